/** The primitives of C that are not ready-made, calls aside. */
import {
  type AbstractContext,
  type ConcreteContext,
  type ContainerLattice,
  Halt,
  type Integer,
  type Name,
  type Primitive,
  type Program,
  promising,
  type Signature,
  UNIT,
  Variant,
} from "../../lib/mod.ts";
import {
  type Arithmetic,
  type Bitwise,
  type Comparator,
  compareExactly,
  type Interval,
  wrapExactly,
} from "../numeric/mod.ts";
import * as ready from "../primitives/mod.ts";
import {
  AbstractInteger,
  type AbstractStore,
  ANY_TOKEN,
  integers,
  type Store,
  type Token,
  vector,
} from "../primitives/mod.ts";
import type { Callable, Input } from "./leaves.ts";

type Operator = Arithmetic | Bitwise;

/** `(expr, input) -> int`. */
export function anyValue({ settings }: Signature): Primitive {
  const values = settings.overflow === "assume" ? "range" : "limits";
  return promising({ usedOnce: true }, {
    concrete: (at: Variant, { name, limits, usual }: Input) => usual ?? ready.integersIn(limits, { name, at }),
    abstract: (_at: Variant, input: Token<Input>) =>
      input === ANY_TOKEN ? integers.top : AbstractInteger.within(input[values]),
  });
}

/** `(expr, int, int) -> int`. */
export const between: Primitive = {
  concrete: (at: Variant, low: Integer, high: Integer) => ready.chooseBetween(low, high, at),
  abstract: (_at: Variant, low: AbstractInteger, high: AbstractInteger) => ready.anyBetween(low, high),
};

/** `(operator, int, int) -> int`. */
export const arith: Primitive = {
  concrete: ready.calculate,
  abstract: (operator: Token<Operator>, a: AbstractInteger, b: AbstractInteger) =>
    operator === ANY_TOKEN ? integers.top : ready.combine(operator, a, b),
};

/** The greatest count that `arith` shifts by, and the greatest that `scale` follows exactly in an analysis. */
const WIDEST_SHIFT = 63;
const WIDEST_SCALE = 1024;

/** `(operator, int, int) -> int`: a shift by any count from 0, made of shifts that `arith` can do. */
export const scale: Primitive = {
  concrete(operator: Operator, value: Integer, count: Integer, context: ConcreteContext): Integer | undefined {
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
  abstract(operator: Token<Operator>, value: AbstractInteger, count: AbstractInteger): unknown {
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
};

/** `(range, int) -> int`, and the same for `limits`. */
export const wrap: Primitive = {
  concrete: (range: Interval, value: Integer) => wrapExactly(value, range),
  abstract: (range: Token<Interval>, { expression, view, size }: AbstractInteger) =>
    range === ANY_TOKEN
      ? integers.top
      : ready.integerOver({ kind: "wrap", operand: expression, range }, view, size + 1),
};

/** `(comparator, int, int) -> boolean`. */
export function compare(signature: Signature): Primitive {
  const result = ready.truthResult(signature);
  return {
    concrete: (operator: Comparator, a: Integer, b: Integer) => result.concrete(compareExactly(operator, a, b)),
    abstract: (operator: Token<Comparator>, a: AbstractInteger, b: AbstractInteger, context: AbstractContext) =>
      operator === ANY_TOKEN
        ? signature.lattice(signature.result).top
        : ready.testBoth(result, operator, a, b, context),
  };
}

/** `(vars, store) -> store`. */
export function discard({ baseType, result }: Signature): Primitive {
  const stores = baseType(result) as ready.Stores;
  const without = <T>(all: vector.Vector<T>, names: readonly Name[]): vector.Vector<T> =>
    names.reduce((rest, { index }) => vector.set(rest, index, undefined), all);
  return {
    concrete: (names: readonly Name[], store: Store) => without(store, names),
    abstract: (names: Token<readonly Name[]>, { cells }: AbstractStore) =>
      names === ANY_TOKEN ? stores.top : stores.of(cells && without(cells, names)),
  };
}

/** A test of the program's text. `decide` gives `undefined` where an abstract argument leaves it open. */
function syntactic<A, B>(
  decide: (a: A, b: B, program: Program) => boolean | undefined,
): (signature: Signature) => Primitive {
  return ({ lattice, result, misfit }) => {
    const [yes, no] = (ready.truthTags(result) ?? misfit("a boolean as its result")).map((tag) =>
      new Variant(tag, UNIT)
    );
    const side = (a: A, b: B, { program }: ConcreteContext | AbstractContext): unknown => {
      const answer = decide(a, b, program);
      return answer === undefined ? lattice(result).top : answer ? yes : no;
    };
    return { concrete: side, abstract: side };
  };
}

/** `(label, label) -> boolean`. */
export const sameLabel: (signature: Signature) => Primitive = syntactic((a: Token<number>, b: Token<number>) =>
  a === ANY_TOKEN || b === ANY_TOKEN ? undefined : a === b
);

function labelsOf(program: Program): Map<unknown, number> {
  return new Map(program.pointsWith(["Label"]).map((point) => [program.unfold(point)[0], point]));
}

/** `(stmt, label) -> boolean`. A subterm is a range of points. */
export const holdsLabel: (signature: Signature) => Primitive = syntactic(
  ({ point, size }: Variant, label: Token<number>, program) => {
    const target = program.derive(labelsOf).get(label);
    return point < 0 || target === undefined ? undefined : point <= target && target < point + size;
  },
);

/** The variable that holds the program's exit status. */
export function statusOf(program: Program): Name | undefined {
  return (program.unfold(0)[1] as Callable).result;
}

/** `(store, int) -> t`, for any `t`. */
export function exit({ lattice, parameters }: Signature): Primitive {
  const stores = lattice(parameters[0]) as ContainerLattice;
  return {
    concrete(store: Store, value: Integer, { program }: ConcreteContext): Halt {
      const status = statusOf(program);
      return new Halt("exit", undefined, status ? vector.set(store, status.index, value) : store);
    },
    abstract(store: AbstractStore, value: AbstractInteger, context: AbstractContext): undefined {
      const status = statusOf(context.program);
      const final = status ? stores.write(store, status.index, value) : store;
      if (final !== undefined) context.exit(final);
    },
  };
}
