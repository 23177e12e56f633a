/** Pairs and lists. */
import { type AbstractValue, abstractValues, either, Kind, kindsOf, truthValue, valueOf } from "../abstract_value.ts";
import { itemsOf, listOf, NIL, Pair, type Value } from "../data.ts";
import { allocate, DISTINCT_PAIRS, type Field, fieldOf, pairAt, spineOf } from "../pairs.ts";
import { type AbstractCall, expect, type Operation, type Operations } from "./operation.ts";

const EMPTY_LIST = valueOf({ atoms: Kind.nil });

/** A few calls of `append` can fill the memory, so a run that copies a longer list is out of budget. */
const LONGEST_APPENDED = 4_000_000;

/** `path` is the letters between `c` and `r`. */
function selector(path: string): [string, Operation] {
  const fields = [...path].reverse().map((letter): Field => letter === "a" ? "car" : "cdr");
  return [`c${path}r`, {
    arity: [1, 1],
    concrete([value], call) {
      for (const field of fields) {
        if (!(value instanceof Pair)) return call.fail("not-a-pair");
        value = value[field];
      }
      return value;
    },
    abstract: ([whole], call) =>
      fields.reduce<AbstractValue | undefined>((value, field) => {
        const pairs = value && expect(value, Kind.pair, "not-a-pair", call);
        return pairs && fieldOf(pairs, field, call.context);
      }, whole),
  }];
}

/** The paths of up to `length` letters. */
function paths(length: number): string[] {
  return length === 0 ? [] : ["", ...paths(length - 1)].flatMap((rest) => [`a${rest}`, `d${rest}`]);
}

/** One or more of the items, in front of `tail`. */
function repeated(call: AbstractCall, position: number, items: AbstractValue, tail: AbstractValue): AbstractValue {
  return allocate(call, position, items, abstractValues.join(pairAt(call, position), tail));
}

/** The items of the proper lists in a value. Any other member is a fault. */
function properItems(list: AbstractValue, call: AbstractCall): AbstractValue | undefined {
  const { items, ends } = spineOf(list, call.context);
  return ends && expect(ends, Kind.nil, "not-a-list", call) && items;
}

/** The items of `list`, in any order, in front of `tail`. */
function copied(
  call: AbstractCall,
  position: number,
  list: AbstractValue,
  tail: AbstractValue | undefined,
): AbstractValue | undefined {
  const items = properItems(list, call);
  return tail && either(list.atoms & Kind.nil ? tail : undefined, items && repeated(call, position, items, tail));
}

export const LISTS: Operations = {
  ...Object.fromEntries(paths(4).map(selector)),
  cons: {
    arity: [2, 2],
    concrete: ([car, cdr]) => new Pair(car, cdr),
    abstract: ([car, cdr], call) => allocate(call, 0, car, cdr),
  },
  list: {
    arity: [0, Infinity],
    concrete: (args) => listOf(args),
    abstract(args, call) {
      const others = args.slice(DISTINCT_PAIRS).reduce(either, undefined);
      const tail = others ? repeated(call, DISTINCT_PAIRS, others, EMPTY_LIST) : EMPTY_LIST;
      return args.slice(0, DISTINCT_PAIRS).reduceRight((rest, item, i) => allocate(call, i, item, rest), tail);
    },
  },
  "list?": {
    arity: [1, 1],
    concrete: ([list]) => itemsOf(list) !== undefined,
    abstract([list], { context }) {
      const { ends } = spineOf(list, context);
      return ends && truthValue((ends.atoms & Kind.nil) !== 0, kindsOf(ends) !== Kind.nil);
    },
  },
  length: {
    arity: [1, 1],
    concrete: ([list], call) => itemsOf(list)?.length ?? call.fail("not-a-list"),
    abstract([list], call) {
      const [low, high] = [list.atoms & Kind.nil ? 0 : 1, properItems(list, call) ? Infinity : 0];
      return low <= high ? valueOf({ integers: { low, high } }) : undefined;
    },
  },
  reverse: {
    arity: [1, 1],
    concrete([list], call) {
      const items = itemsOf(list);
      return items === undefined ? call.fail("not-a-list") : listOf(items.reverse());
    },
    abstract: ([list], call) => copied(call, 0, list, EMPTY_LIST),
  },
  append: {
    arity: [0, Infinity],
    concrete(args, call) {
      let whole: Value = args.at(-1) ?? NIL;
      for (const list of args.slice(0, -1).reverse()) {
        const items = itemsOf(list);
        if (items === undefined) return call.fail("not-a-list");
        if (items.length > LONGEST_APPENDED) return call.context.giveUp();
        whole = listOf(items, whole);
      }
      return whole;
    },
    abstract: (args, call) =>
      args.slice(0, -1).reduceRight<AbstractValue | undefined>(
        (tail, list, i) => copied(call, i, list, tail),
        args.at(-1) ?? EMPTY_LIST,
      ),
  },
};
