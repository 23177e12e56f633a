import type { Integer } from "../model/integer.ts";

/** Where a widening may stop short of ⊤. A lattice that has no use for a field ignores it. */
export interface Limits {
  /** Candidate bounds, ascending. */
  readonly thresholds?: readonly Integer[];
  /** Conditions that the program tests, in the form that its primitives gave them. */
  readonly conditions?: readonly unknown[];
  /** Conditions likewise: go on at the present speed until the nearest of them changes its answer. */
  readonly landmarks?: readonly unknown[];
  /** Try the heuristics of Bagnara, Hill, Ricci and Zaffanella before the standard widening. */
  readonly bhrz?: boolean;
  /**
   * What to compute from the operations that led from `previous` to `next`, in a lattice that records them. A "seed" is
   * the one result that need not contain `next`: it lies between the two, and lacks the bounds that only feed themselves.
   */
  readonly solve?: "acceleration" | "policies" | "seed";
}

/**
 * A lattice of immutable values. Its bottom is `undefined`, which no operation is given: an operation whose result
 * may be empty returns `T | undefined`.
 */
export interface Lattice<T> {
  /** The greatest element. */
  readonly top: T;
  /** If it holds, all that `a` stands for is in `b`. */
  leq(a: T, b: T): boolean;
  /** An upper bound of both. */
  join(a: T, b: T): T;
  /** Needs `leq(previous, next)`. An upper bound of both; any chain built with it and no `limits` stops growing. */
  widen(previous: T, next: T, limits?: Limits): T;
}
