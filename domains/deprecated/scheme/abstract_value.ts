/** Scheme's abstract values: an interval, and a set for each other kind of value. */
import type { Lattice } from "../../../lib/mod.ts";
import { EVERYTHING, type Interval, intervals, meetIntervals } from "../../numeric/mod.ts";
import { EMPTY } from "../../../lib/values/vector.ts";
import { type Address, type IndexedSet, isSubset, union } from "../../primitives/closures_addresses.ts";
import type { AbstractEnvironment } from "../../primitives/core.ts";
import { Builtin, isInteger, NIL, Pair, Sym, type Value, VOID } from "./data.ts";

/** The kinds of values. Each is a bit, so a number is a set of kinds. */
export const Kind = {
  true: 1,
  false: 2,
  nil: 4,
  void: 8,
  integer: 16,
  symbol: 32,
  builtin: 64,
  pair: 128,
  closure: 256,
} as const;

/** The kinds that have one value each. */
export const ATOMS: number = Kind.true | Kind.false | Kind.nil | Kind.void;

/** A variable that nothing assigns, in the one abstract environment that it was read from. */
interface Origin {
  readonly environment: AbstractEnvironment;
  readonly variable: number;
}

/** The variable's value has one of these kinds and, if it is an integer, lies in the range. */
export interface Claim extends Origin {
  readonly kinds: number;
  readonly range: Interval;
}

/** What a value says of the variables of the call that computed it. */
interface Provenance {
  /** It is the value of this variable. */
  readonly origin?: Origin;
  readonly whenTrue: readonly Claim[];
  readonly whenFalse: readonly Claim[];
}

export interface AbstractValue {
  /** A subset of `ATOMS`. */
  readonly atoms: number;
  readonly integers: Interval | undefined;
  readonly symbols: IndexedSet<Sym>;
  readonly builtins: IndexedSet<Builtin>;
  readonly pairs: IndexedSet<Address>;
  readonly closures: IndexedSet<Address>;
  readonly provenance: Provenance | undefined;
}

/** The value that has these parts and no other. At least one is not empty. */
export function valueOf(parts: Partial<AbstractValue>): AbstractValue {
  const { atoms = 0, integers, symbols = EMPTY, builtins = EMPTY, pairs = EMPTY, closures = EMPTY, provenance } = parts;
  return { atoms, integers, symbols, builtins, pairs, closures, provenance };
}

export function kindOf(value: Value): number {
  if (isInteger(value)) return Kind.integer;
  if (typeof value === "boolean") return value ? Kind.true : Kind.false;
  if (value instanceof Pair) return Kind.pair;
  if (value === NIL || value === VOID) return value === NIL ? Kind.nil : Kind.void;
  return value instanceof Sym ? Kind.symbol : value instanceof Builtin ? Kind.builtin : Kind.closure;
}

export function kindsOf({ atoms, integers, symbols, builtins, pairs, closures }: AbstractValue): number {
  return atoms | (integers ? Kind.integer : 0) | (symbols === EMPTY ? 0 : Kind.symbol) |
    (builtins === EMPTY ? 0 : Kind.builtin) | (pairs === EMPTY ? 0 : Kind.pair) |
    (closures === EMPTY ? 0 : Kind.closure);
}

/** The members that have one of these kinds and, if they are integers, lie in the range. */
export function only(value: AbstractValue, kinds: number, range: Interval = EVERYTHING): AbstractValue | undefined {
  const integers = kinds & Kind.integer ? value.integers && meetIntervals(value.integers, range) : undefined;
  if (integers === value.integers && (kindsOf(value) & ~kinds) === 0) return value;
  const part = valueOf({
    atoms: value.atoms & kinds,
    integers,
    symbols: kinds & Kind.symbol ? value.symbols : EMPTY,
    builtins: kinds & Kind.builtin ? value.builtins : EMPTY,
    pairs: kinds & Kind.pair ? value.pairs : EMPTY,
    closures: kinds & Kind.closure ? value.closures : EMPTY,
  });
  return kindsOf(part) === 0 ? undefined : part;
}

export function detached(value: AbstractValue): AbstractValue {
  return value.provenance === undefined ? value : { ...value, provenance: undefined };
}

/** The result of a test. At least one outcome is possible. */
export function truthValue(mayHold: boolean, mayFail: boolean, provenance?: Provenance): AbstractValue {
  return valueOf({ atoms: (mayHold ? Kind.true : 0) | (mayFail ? Kind.false : 0), provenance });
}

/** The claim on the variable that a value was read from, if there is one. */
export function claimOn({ provenance }: AbstractValue, kinds: number, range: Interval = EVERYTHING): Claim[] {
  return provenance?.origin === undefined ? [] : [{ ...provenance.origin, kinds, range }];
}

/** The join of a lattice, on values that may be ⊥. */
function withBottom<T>({ join }: Lattice<T>): (a: T | undefined, b: T | undefined) => T | undefined {
  return (a, b) => a && b ? join(a, b) : a ?? b;
}

export const hull = withBottom(intervals);

function leq(a: AbstractValue, b: AbstractValue): boolean {
  return (a.atoms & ~b.atoms) === 0 &&
    (a.integers === undefined || (b.integers !== undefined && intervals.leq(a.integers, b.integers))) &&
    isSubset(a.closures, b.closures) && isSubset(a.pairs, b.pairs) && isSubset(a.symbols, b.symbols) &&
    isSubset(a.builtins, b.builtins);
}

function merge(a: AbstractValue, b: AbstractValue, integers: Interval | undefined): AbstractValue {
  if (integers === a.integers && a.provenance === undefined && leq(b, a)) return a;
  return {
    atoms: a.atoms | b.atoms,
    integers,
    symbols: union(a.symbols, b.symbols),
    builtins: union(a.builtins, b.builtins),
    pairs: union(a.pairs, b.pairs),
    closures: union(a.closures, b.closures),
    provenance: undefined,
  };
}

/** Part by part. Only the interval needs widening. */
export const abstractValues: Lattice<AbstractValue> & { detach(value: AbstractValue): AbstractValue } = {
  top: valueOf({ atoms: ATOMS, integers: EVERYTHING, symbols: "any", builtins: "any", pairs: "any", closures: "any" }),
  leq,
  join: (a, b) => merge(a, b, hull(a.integers, b.integers)),
  widen: (a, b, limits) =>
    merge(
      a,
      b,
      a.integers && b.integers ? intervals.widen(a.integers, b.integers, limits) : hull(a.integers, b.integers),
    ),
  detach: detached,
};

export const either = withBottom(abstractValues);

/** How often an entry of the AI-state grows by a join, before it is widened. */
export const JOINS = 4;
