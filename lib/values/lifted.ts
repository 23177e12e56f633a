import type { Sort } from "../model/sort.ts";
import type { Manner } from "./manner.ts";
import type { AbstractContext } from "./context.ts";
import type { Fact } from "./fact.ts";
import type { AbstractInteger, StateView } from "./integer.ts";
import type { Lattice, Limits } from "./lattice.ts";
import type { Path } from "./path.ts";
import type { Symbols } from "./symbols.ts";

/** A heavier value is folded, so that every operation on abstract values is quick and may recurse. */
export const HEAVIEST = 300;

/** What a value of a sort may hold, itself included. Each operation skips the sorts that it cannot change. */
export interface Traits {
  /** A value of a recursive type. */
  readonly deep: boolean;
  /** A program point, a closure, or a base type with a key. */
  readonly keyed: boolean;
  /** Something that tells the results of paths apart: a constructor, or a key. */
  readonly shaped: boolean;
  /** A symbol: in an integer, in the length of a list, or for the choice among constructors. */
  readonly symbolic: boolean;
  /** A base type with a `refine` of its own. */
  readonly refinable: boolean;
  /** A store. */
  readonly stores: boolean;
  /** A heap. */
  readonly heaps: boolean;
  /** A container, such as a store. */
  readonly containers: boolean;
  /** `()`, and so a fact. */
  readonly facts: boolean;
  /** A fact, or a base type that a claim could name. */
  readonly claims: boolean;
  /** @deprecated Whether `detach` may change a value: `claims` or `symbolic`. */
  readonly tied: boolean;
}

/** What the lattices of one instantiation share. */
export interface Family {
  /** The path that gives symbols their meaning. */
  readonly path: Path;
  /** The lattice of the integers that the engine itself adds. Only a language with integers has one. */
  readonly integers: Lifted | undefined;
  /** The lattice of a sort. */
  of(sort: Sort): Lifted;
  /** What the language says of a variant. */
  mannerOf(sort: Sort): Manner;
  /** Charges the running analysis, in units of about a microsecond. */
  work(units: number): void;
}

/** Merges values that come from two different paths, where the same symbol may mean two different things. */
export interface Unifier {
  /** Whether lists of different lengths are folded, so that their length is a number. */
  readonly folds: boolean;
  /** The integer for a position. One side is absent if only the other has the position. */
  integers(left: AbstractInteger | undefined, right: AbstractInteger | undefined): AbstractInteger;
  /** Computes something under the path condition of one side. */
  on<T>(side: Side, compute: () => T): T;
}

/** One of the two operands of a merge. */
export type Side = "left" | "right";

/** Gives the new value of a part, which has the key `key` within its whole; `undefined` if it is empty. */
export type Change = (lattice: Lifted, part: unknown, key: number) => unknown;

/** Gives the new value of an integer. `position` names its place, if the walk was given a name to start from. */
export type IntegerChange = (integer: AbstractInteger, position?: string) => AbstractInteger | undefined;

/**
 * The abstract values of a sort, lifted from those of the base types. As a lattice it is meant for detached values,
 * and for values of one path; `ClosedLattice` relates the values of two paths.
 */
export abstract class Lifted implements Lattice<unknown> {
  /** The sort. */
  readonly sort: Sort;
  /** What its values may hold. */
  readonly traits: Traits;
  /** @internal */
  readonly family: Family;

  /** Lattices come from `Resolver.lattice`. */
  constructor(sort: Sort, traits: Traits, family: Family) {
    this.sort = sort;
    this.traits = traits;
    this.family = family;
  }

  /** Every value of the sort. */
  abstract get top(): unknown;

  /**
   * The order, which compares integers by their bounds. With `isLoose` it asks instead whether a merge would add nothing
   * to `b` but its integers.
   */
  abstract leq(a: unknown, b: unknown, isLoose?: boolean): boolean;

  /**
   * Merges position by position: by widening within `limits` if they are given, and by join if not. `depth` counts the
   * constructors of recursive types above the two values.
   */
  abstract merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier, depth?: number): unknown;

  /** An upper bound. */
  join(a: unknown, b: unknown): unknown {
    return a === b ? a : this.bounded(this.merge(a, b, undefined));
  }

  /** Folds recursive data that grows, and widens the rest. */
  widen(previous: unknown, next: unknown, limits: Limits = {}): unknown {
    return previous === next ? next : this.merge(previous, next, limits);
  }

  /** Rebuilds a value with `change` applied to its parts. It is `undefined` if a part of every alternative is. */
  abstract map(value: unknown, change: Change): unknown;

  /** @internal Rebuilds a value with `change` applied to each integer that may mention a symbol. */
  mapIntegers(value: unknown, change: IntegerChange, position?: string): unknown {
    if (!this.traits.symbolic) return value;
    return this.map(value, (lattice, part, key) => lattice.mapIntegers(part, change, position && `${position}.${key}`));
  }

  /** @internal The symbols that a value mentions. */
  symbols(value: unknown): Symbols {
    let symbols = 0n;
    if (this.traits.symbolic) {
      this.map(value, (lattice, part) => {
        symbols |= lattice.symbols(part);
        return part;
      });
    }
    return symbols;
  }

  /** The same set of values, in a form that means the same on any path: with no symbol of the path, and no fact. */
  detach(value: unknown): unknown {
    return this.traits.claims || this.traits.symbolic
      ? this.map(value, (lattice, part) => lattice.detach(part))
      : value;
  }

  /** The value with its symbols, but with no fact and nothing that a claim could name. */
  withoutClaims(value: unknown): unknown {
    return this.traits.claims ? this.map(value, (lattice, part) => lattice.withoutClaims(part)) : value;
  }

  /** @internal The value as code outside the engine may hold it: over `loan`, a copy of the path, and not folded. */
  lend(value: unknown, loan: StateView): unknown {
    const { symbolic, deep } = this.traits;
    return symbolic || deep ? this.map(value, (lattice, part) => lattice.lend(part, loan)) : value;
  }

  /**
   * @internal The value as the path holds it. What mentions the symbols of `loan` keeps them, and all else that is not
   * a constant gets a new symbol, so that guards can refine it. With `namesAll`, so does each sum or product.
   */
  adopt(value: unknown, loan: StateView, namesAll = false): unknown {
    return this.traits.symbolic ? this.map(value, (lattice, part) => lattice.adopt(part, loan, namesAll)) : value;
  }

  /** The value without the alternatives that the path rules out, and with its first level unfolded. */
  possible(value: unknown): unknown {
    return value;
  }

  /** The value where the claims of a fact hold; `undefined` if they cannot. */
  refine(value: unknown, fact: Fact): unknown {
    return this.traits.refinable ? this.map(value, (lattice, part) => lattice.refine(part, fact)) : value;
  }

  /** The value with a fact added to each `()` in it, so that the fact travels with it. */
  attach(value: unknown, fact: unknown): unknown {
    return this.traits.facts ? this.map(value, (lattice, part) => lattice.attach(part, fact)) : value;
  }

  /** The value with all that lies below `depth` constructors of recursive types folded. */
  cut(value: unknown, depth: number): unknown {
    return this.traits.deep ? this.map(value, (lattice, part) => lattice.cut(part, depth)) : value;
  }

  /** The value cut at `depth`, or as much higher up as makes it light. */
  lighten(value: unknown, depth: number): unknown {
    const lighter = this.cut(value, depth);
    return depth > 0 && this.weight(lighter) > HEAVIEST / 4 ? this.lighten(lighter, depth - 1) : lighter;
  }

  /** @internal The value, lightened if it is too heavy. */
  bounded(value: unknown): unknown {
    return this.traits.deep && this.weight(value) > HEAVIEST ? this.lighten(value, DEPTH_WHEN_CUT) : value;
  }

  /** The number of constructors of recursive types in the value, counted as in a tree. */
  weight(_value: unknown): number {
    return 0;
  }

  /** The program points, closures and keys in the value, down to `depth` constructors. */
  abstract key(value: unknown, depth: number): string;

  /**
   * What tells the results of paths apart. A sort has finitely many shapes. The members of a set of tuples are told apart
   * by a shape that `isCoarse`: it leaves out recursive data, which must meet in order to be folded.
   */
  abstract shape(value: unknown, isCoarse?: boolean): string;

  /** @internal Whether two values have the same shape. */
  isAlike(a: unknown, b: unknown): boolean {
    return a === b || !this.traits.shaped || this.shape(a) === this.shape(b);
  }

  /** @internal A shape of any depth, with the `constants` that lie outside recursive data and containers. */
  outline(value: unknown, _constants: boolean): string {
    return this.shape(value);
  }

  /** An abstract value that contains a concrete one. */
  abstract abstract(value: unknown, context: AbstractContext, depth?: number): unknown;

  /** Whether a concrete value is in γ of an abstract one. */
  abstract contains(abstract: unknown, value: unknown, context: AbstractContext): boolean;
}

/** The lattice of a base type that has a `container`. */
export interface ContainerLattice extends Lifted {
  /**
   * The container with a member in a cell. With the `path` of a primitive that is `onPath`, an integer gets the cell's
   * own dimension if nothing else still needs it, and dead symbols are dropped. With `copies`, even a symbol does.
   */
  write(value: unknown, key: number, member: unknown, path?: Path, copies?: boolean): unknown;
}

/** How many constructors deep a value that was too heavy is kept. */
const DEPTH_WHEN_CUT = 4;

/** Below this many constructors of recursive types, a widening folds whatever is new. */
export const WIDENED_DEPTH = 2;

/** Computes something about one operand of a merge. */
export function onSide<T>(unifier: Unifier | undefined, side: Side, compute: () => T): T {
  return unifier === undefined ? compute() : unifier.on(side, compute);
}

/** What a merge makes of a part that only one operand has. */
export function oneSided(
  lattice: Lifted,
  part: unknown,
  side: Side,
  limits: Limits | undefined,
  unifier: Unifier | undefined,
  depth: number,
): unknown {
  const kept = limits === undefined || side === "left" || !lattice.traits.deep
    ? part
    : onSide(unifier, side, () => lattice.lighten(part, Math.max(WIDENED_DEPTH - depth, 0)));
  if (unifier === undefined) return kept;
  return lattice.mapIntegers(
    kept,
    (x) => side === "left" ? unifier.integers(x, undefined) : unifier.integers(undefined, x),
  );
}

/** The join of two values that may be ⊥. */
export function joinEither<T>(lattice: Lattice<T>, a: T | undefined, b: T | undefined): T | undefined {
  return a === undefined ? b : b === undefined ? a : lattice.join(a, b);
}

/** The order on values that may be ⊥. */
export function isBelow<T>(lattice: Lattice<T>, a: T | undefined, b: T | undefined): boolean {
  return a === undefined || (b !== undefined && lattice.leq(a, b));
}
