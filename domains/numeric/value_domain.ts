import type { Integer, Lattice } from "../../lib/mod.ts";
import type { Formula } from "./capabilities.ts";
import type { Arithmetic, Bitwise } from "./expression.ts";
import type { Interval } from "./interval.ts";
import type { Residue } from "./residue.ts";

/**
 * Sets of integers. `nonrelational` makes a `NumericDomain` of them. `undefined` is the empty set.
 * An operation that leaves its first set as it is should return that very object.
 */
export interface ValueDomain<V> extends Lattice<V> {
  /** As `--domain` spells it. */
  readonly name: string;
  /** Contains the interval. */
  of(range: Interval): V;
  /** Contains the value. */
  bounds(value: V): Interval;
  /** Contains the value. Without it, a value says no more than its bounds. */
  residue?(value: V): Residue;
  /** What the value says of a variable beyond its bounds and its residue class, if anything. */
  formula?(value: V, variable: number): Formula | undefined;
  /** What a variable remembers of a value, where that is less than what expressions are computed with. Monotonic. */
  coarsen?(value: V): V;
  /** Contains all that is in both, and is within `a`. */
  meet(a: V, b: V): V | undefined;
  /** Contains the members from `low` to `high`, and is within `value`. */
  clamp(value: V, low: Integer, high: Integer): V | undefined;
  /** Contains all members but `excluded`, and is within `value`. */
  without(value: V, excluded: Integer): V | undefined;
  /** Contains every value of the operation. */
  operate(operator: Arithmetic | Bitwise, left: V, right: V): V | undefined;
  /** Contains each member, wrapped into `range`. */
  wrap(value: V, range: Interval): V | undefined;
  /** Contains the members of `left` with which the operation may give a member of `result`. */
  refineLeft(operator: Arithmetic | Bitwise, left: V, right: V, result: V): V | undefined;
  /** Contains the members of `right` with which the operation may give a member of `result`. */
  refineRight(operator: Arithmetic | Bitwise, left: V, right: V, result: V): V | undefined;
  /** Contains the members of `value` that wrap to a member of `result`. */
  unwrap(value: V, range: Interval, result: V): V | undefined;
}
