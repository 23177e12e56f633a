/** The primitives of C that are not ready-made, calls aside. */
import {
  type AbstractContext,
  Choices,
  type ContainerLattice,
  Halt,
  type Integer,
  onPath,
  primitive,
  type Program,
  promising,
  type Signature,
  UNIT,
  type ValueItem,
  Variant,
} from "../../lib/mod.ts";
import { type CapableDomain, compareExactly, includes, wrapExactly } from "../numeric/mod.ts";
import * as ready from "../primitives/core.ts";
import { AbstractInteger, ANY_TOKEN, integers, Stores, type Token, vector } from "../primitives/core.ts";
import { ranksIn } from "../primitives/ranks.ts";
import type { Input } from "./host_values.ts";
import { statusOf, without } from "./stores.ts";
import { comparators, inputs, labels, nameLists, operators, ranges } from "./types.ts";

function choicesOf(at: Variant, { name, limits, format }: Input, first?: Integer): Choices<Integer> {
  return format === undefined ? ready.integersIn(limits, { name, at }, first) : ranksIn(format, { name, at }, first);
}

function valuesOf(input: Token<Input>, { settings }: Signature): AbstractInteger {
  if (input === ANY_TOKEN) return integers.top;
  return AbstractInteger.within(settings.overflow === "assume" ? input.range : input.limits);
}

/** The value of an input, at a point. */
export const anyValue: ValueItem = primitive(
  ["variant", inputs],
  integers,
  (signature) =>
    promising({ onPath: true, usedOnce: true }, {
      concrete: (at, input) => input.usual ?? choicesOf(at, input),
      abstract: (_at, input) => valuesOf(input, signature),
    }),
);

/** The value of a volatile read at a point. A run first tries the one that is stored. */
export const volatileValue: ValueItem = primitive(["variant", inputs, integers], integers, (signature) =>
  onPath({
    concrete(at, input, stored) {
      const { members, options } = choicesOf(at, input, includes(input.limits, stored) ? stored : undefined);
      return new Choices(members, { ...options, open: true });
    },
    abstract: (_at, input) => valuesOf(input, signature),
  }));

/** Any integer from the first to the second, as an input at a point. */
export const between: ValueItem = primitive(
  ["variant", integers, integers],
  integers,
  onPath({
    concrete: (at, low, high) => ready.chooseBetween(low, high, at) as Integer | Choices<Integer> | undefined,
    abstract: (_at, low, high) => ready.anyBetween(low, high),
  }),
);

/** A multiple of an input has a stride, which its bounds would lose. A domain with congruences gets a symbol for it. */
function factorOf(value: AbstractInteger, { path }: AbstractContext): AbstractInteger {
  const hasStrides = (path?.domain as CapableDomain | undefined)?.residue !== undefined;
  return (hasStrides && value.expression.kind === "range" ? path?.name(value) : undefined) ?? value;
}

/** The exact result of an operator. */
export const arith: ValueItem = primitive(
  [operators, integers, integers],
  integers,
  onPath({
    concrete: ready.calculate,
    abstract(operator, a, b, context) {
      if (operator === ANY_TOKEN) return integers.top;
      if (operator !== "*" && operator !== "<<") return ready.combine(operator, a, b);
      return ready.combine(operator, factorOf(a, context), factorOf(b, context));
    },
  }),
);

/** The greatest count that `arith` shifts by, and the greatest that `scale` follows exactly in an analysis. */
const WIDEST_SHIFT = 63;
const WIDEST_SCALE = 1024;

/** A shift by any count from 0, made of shifts that `arith` can do. */
export const scale: ValueItem = primitive(
  [operators, integers, integers],
  integers,
  onPath({
    concrete(operator, value, count, context) {
      if (count < 0 || (operator !== "<<" && operator !== ">>")) return undefined;
      let result: Integer | undefined = value;
      // A shift to the right soon comes to rest, and one to the left soon makes `calculate` give up.
      for (let left = Number(count); left > 0 && result !== undefined; left -= WIDEST_SHIFT) {
        const next: Integer | undefined = ready.calculate(operator, result, Math.min(left, WIDEST_SHIFT), context);
        if (next === result) break;
        result = next;
      }
      return result;
    },
    abstract(operator, value, count) {
      if (operator !== "<<" && operator !== ">>") return integers.top;
      const { low, high } = count.bounds;
      if (high <= WIDEST_SHIFT) return ready.combine(operator, value, count);
      let result: AbstractInteger | undefined = value;
      for (let left = Math.min(Number(low), WIDEST_SCALE); left > 0 && result !== undefined; left -= WIDEST_SHIFT) {
        result = ready.combine(operator, result, AbstractInteger.of(Math.min(left, WIDEST_SHIFT)));
      }
      if (result === undefined || (low === high && low <= WIDEST_SCALE)) return result;
      // The rest of the count moves the value away from zero, or toward it.
      return operator === "<<"
        ? ready.combine("*", result, AbstractInteger.within({ low: 1, high: Infinity }))
        : integers.join(result, AbstractInteger.of(result.bounds.high < 0 ? -1 : 0));
    },
  }),
);

/** The integer in the range that is congruent to the given one. */
export const wrap: ValueItem = primitive(
  [ranges, integers],
  integers,
  onPath({
    concrete: (range, value) => wrapExactly(value, range),
    abstract: (range, { expression, view, size }) =>
      range === ANY_TOKEN
        ? integers.top
        : ready.integerOver({ kind: "wrap", operand: expression, range }, view, size + 1),
  }),
);

/** A test of two integers. Its result is any truth that a ready-made test may give. */
export const compare: ValueItem = primitive([comparators, integers, integers], "any", (signature) => {
  const result = ready.truthResult(signature);
  return onPath({
    concrete: (operator, a, b) => result.concrete(compareExactly(operator, a, b)),
    abstract: (operator, a, b, context) =>
      operator === ANY_TOKEN
        ? signature.lattice(signature.result).top
        : ready.testBoth(result, operator, a, b, context),
  });
});

/** The store without some variables. */
export const discard: ValueItem = primitive([nameLists, Stores], Stores, ({ baseType, result }) => {
  const stores = baseType(result) as Stores;
  return onPath({
    concrete: (names, store) => without(store, names),
    abstract: (names, { cells }) => names === ANY_TOKEN ? stores.top : stores.of(cells && without(cells, names)),
  });
});

/** Both sides of a test of the program's text. `decide` gives `undefined` where an abstract argument leaves it open. */
function syntactic<A, B>(
  { lattice, result, misfit }: Signature,
  decide: (a: A, b: B, program: Program) => boolean | undefined,
): Record<"concrete" | "abstract", (a: A, b: B, context: { readonly program: Program }) => Variant> {
  const [yes, no] = (ready.truthTags(result) ?? misfit("a boolean as its result")).map((tag) => new Variant(tag, UNIT));
  const side = (a: A, b: B, { program }: { readonly program: Program }): Variant => {
    const answer = decide(a, b, program);
    return answer === undefined ? lattice(result).top as Variant : answer ? yes : no;
  };
  return { concrete: side, abstract: side };
}

function isSame(a: Token<number>, b: Token<number>): boolean | undefined {
  return a === ANY_TOKEN || b === ANY_TOKEN ? undefined : a === b;
}

/** Whether two labels are one. */
export const sameLabel: ValueItem = primitive(
  [labels, labels],
  "variant",
  (signature) => onPath(syntactic(signature, isSame)),
);

function labelsOf(program: Program): Map<unknown, number> {
  return new Map(program.pointsWith(["Label"]).map((point) => [program.unfold(point)[0], point]));
}

/** A subterm is a range of points. */
function encloses({ point, size }: Variant, label: Token<number>, program: Program): boolean | undefined {
  const target = program.derive(labelsOf).get(label);
  return point < 0 || target === undefined ? undefined : point <= target && target < point + size;
}

/** Whether a statement holds a label. */
export const holdsLabel: ValueItem = primitive(
  ["variant", labels],
  "variant",
  (signature) => onPath(syntactic(signature, encloses)),
);

/** Ends the run with a store and an exit status. */
export const exit: ValueItem = primitive([Stores, integers], "any", ({ lattice, parameters }) => {
  const stores = lattice(parameters[0]) as ContainerLattice;
  return onPath({
    concrete(store, value, { program }) {
      const status = statusOf(program);
      return new Halt("exit", undefined, status ? vector.set(store, status.index, value) : store);
    },
    abstract(store, value, context) {
      const status = statusOf(context.program);
      const final = status ? stores.write(store, status.index, value) : store;
      if (final !== undefined) context.exit(final);
    },
  });
});
