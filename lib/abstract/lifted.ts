import type { Sort } from "../staging/sort.ts";
import type { AbstractContext } from "../instantiation/context.ts";
import type { Fact } from "./fact.ts";
import type { Lattice, Limits } from "./lattice.ts";

/** How many constructors of recursive types a widening leaves above ⊤. */
const WIDENED_DEPTH = 4;

/** A heavier value is cut, so that every operation on abstract values is quick and may recurse. */
export const HEAVIEST = 300;

/** What a value of a sort may hold, itself included. Each operation skips the sorts that it cannot change. */
export interface Traits {
  /** A value of a recursive type. */
  readonly deep: boolean;
  /** A program point, a closure, or a leaf with a key. */
  readonly keyed: boolean;
  /** A leaf that guards refine. */
  readonly refinable: boolean;
  /** A store. */
  readonly stores: boolean;
  /** `()`, and so a fact. */
  readonly facts: boolean;
  /** A fact, or a leaf with ties to other values. */
  readonly tied: boolean;
}

/** The abstract values of a sort, lifted from those of the unspecified types. */
export abstract class Lifted implements Lattice<unknown> {
  /** The sort. */
  readonly sort: Sort;
  /** What its values may hold. */
  readonly traits: Traits;

  /** Lattices come from `Workshop.lattice`. */
  constructor(sort: Sort, traits: Traits) {
    this.sort = sort;
    this.traits = traits;
  }

  /** Every value of the sort. */
  abstract get top(): unknown;

  /** The order. Ties between values are ignored, so it proves inclusion only in a value that has none. */
  abstract leq(a: unknown, b: unknown): boolean;

  /** Merges position by position: by widening within `limits` if they are given, and by join if not. */
  abstract merge(a: unknown, b: unknown, limits: Limits | undefined): unknown;

  /** An upper bound. */
  join(a: unknown, b: unknown): unknown {
    return a === b ? a : this.merge(a, b, undefined);
  }

  /** Bounds the depth of recursive types, and widens the leaves. */
  widen(previous: unknown, next: unknown, limits: Limits = {}): unknown {
    return previous === next
      ? next
      : this.merge(previous, this.traits.deep ? this.lighten(next, WIDENED_DEPTH) : next, limits);
  }

  /** Rebuilds a value with `change` applied to its parts. It is `undefined` if a part of every alternative is. */
  abstract map(value: unknown, change: (lattice: Lifted, part: unknown) => unknown): unknown;

  /** The same set of values, without facts and ties to other values. */
  forget(value: unknown): unknown {
    return this.traits.tied ? this.map(value, forgetPart) : value;
  }

  /** The value where the fact holds; `undefined` if it cannot. */
  refine(value: unknown, fact: Fact): unknown {
    return this.traits.refinable ? this.map(value, (lattice, part) => lattice.refine(part, fact)) : value;
  }

  /** The value with a fact added to each `()` in it, so that the fact travels with it. */
  attach(value: unknown, fact: unknown): unknown {
    return this.traits.facts ? this.map(value, (lattice, part) => lattice.attach(part, fact)) : value;
  }

  /** The value with ⊤ below `depth` constructors of recursive types. */
  cut(value: unknown, depth: number): unknown {
    return this.traits.deep ? this.map(value, (lattice, part) => lattice.cut(part, depth)) : value;
  }

  /** The value cut at `depth`, or as much higher up as makes it light. */
  lighten(value: unknown, depth: number): unknown {
    const lighter = this.cut(value, depth);
    return depth > 0 && this.weight(lighter) > HEAVIEST / 4 ? this.lighten(lighter, depth - 1) : lighter;
  }

  /** The number of constructors of recursive types in the value, counted as in a tree. */
  weight(_value: unknown): number {
    return 0;
  }

  /** The program points, closures and keys in the value, down to `depth` constructors. */
  abstract key(value: unknown, depth: number): string;

  /** What tells members of a set of tuples apart. A sort has finitely many shapes. */
  abstract shape(value: unknown): string;

  /** An abstract value that contains a concrete one. */
  abstract abstract(value: unknown, context: AbstractContext, depth?: number): unknown;

  /** Whether a concrete value is in γ of an abstract one. */
  abstract contains(abstract: unknown, value: unknown, context: AbstractContext): boolean;
}

function forgetPart(lattice: Lifted, part: unknown): unknown {
  return lattice.forget(part);
}

/** The join of two values that may be ⊥. */
export function joinEither<T>(lattice: Lattice<T>, a: T | undefined, b: T | undefined): T | undefined {
  return a === undefined ? b : b === undefined ? a : lattice.join(a, b);
}

/** The order on values that may be ⊥. */
export function isBelow<T>(lattice: Lattice<T>, a: T | undefined, b: T | undefined): boolean {
  return a === undefined || (b !== undefined && lattice.leq(a, b));
}
