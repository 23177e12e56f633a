/** What a language supplies for an unspecified type: the few members that every one has, and capabilities. */
import type { Description } from "../model/analysis.ts";
import type { Integer } from "../model/integer.ts";
import type { Loading } from "../model/load.ts";
import type { Program } from "../model/program.ts";
import type { Random } from "../model/random.ts";
import type { Sort } from "../model/sort.ts";
import type { AbstractContext } from "./context.ts";
import type { Lattice, Limits } from "./lattice.ts";
import type { IntegerChange, Unifier } from "./lifted.ts";
import type { Numeric } from "./path.ts";
import type { Settings } from "./settings.ts";
import type { Symbols } from "./symbols.ts";
import type { Vector } from "./vector.ts";

/** Concrete values `C`, a lattice of abstract values `A`, and what relates the two. */
export interface Abstraction<C, A> extends Lattice<A> {
  /** An abstract value that contains `value`. */
  abstract(value: C, context: AbstractContext): A;
  /** Membership in γ. It is monotonic in `abstract` and in the AI-state. */
  contains(abstract: A, value: C, context: AbstractContext): boolean;
  /** A concrete value as text. Equal texts mean equal results of a run. */
  show(value: C, program: Program): string;
  /** An abstract value, for reports. */
  describe(abstract: A, program: Program): Description;
}

/** The entry function may take a value of the type. */
export interface Startable<C, A> {
  /** The value with which a run starts. */
  readonly initial: C;
  /** What an analysis starts with, where it is more than the abstraction of `initial`. */
  abstractInitial?(context: AbstractContext): A;
}

/** Programs may hold values of the type. */
export interface Loadable<C> {
  /** The value that a parser's host value stands for; `undefined` if it is none. Without it, the host value itself. */
  load?(raw: unknown, loading: Loading): C | undefined;
  /** Every concrete value is its own abstraction, so the program needs no abstract copy. */
  readonly exact?: boolean;
}

/** Existentials and `validate` can make values of the type. */
export interface Generable<C> {
  /** A random value. */
  generate(random: Random, program: Program): C;
  /** Every value, if there are few. */
  enumerate?(program: Program): Iterable<C>;
}

/** Abstract values of the type can stand for just a few concrete ones. `lift`, maps and equality then use those. */
export interface Listable<C, A> {
  /** All that an abstract value stands for, if that is little. */
  constants(abstract: A): readonly C[] | undefined;
}

/** Values of the type tell calls apart. */
export interface Keyed<A> {
  /** Calls and tuples whose keys differ are kept apart. A program may give only finitely many keys. */
  key(abstract: A): string | number;
}

/** The type's abstract values are `AbstractInteger`s or, in a container, hold them. */
export interface Symbolic {
  /** Makes the numeric domain. The engine calls it once for each analyser, whichever types name it. */
  readonly numeric: (settings: Settings) => Numeric;
}

/**
 * How to walk the members of a container. Its abstract value stands for the concrete ones that have members only at
 * the keys of its cells, each in its cell. The engine then refines, relates, joins and widens the members; the type's
 * own `leq`, `join` and `widen` need only deal with whatever else its values hold.
 */
export interface Container<A> {
  /** The type of the members. Absent if they are plain integers. Any cell may hold an integer instead, such as a length. */
  readonly members?: Sort;
  /** The type of a member that is no integer, in a container whose members are of several types. */
  sortOf?(member: unknown): Sort;
  /** The cells, by key. Absent if any key may have any member. */
  cells(value: A): Vector<unknown> | undefined;
  /** The value with other cells. */
  withCells(value: A, cells: Vector<unknown> | undefined): A;
  /** Whether a cell stands for several members at once. Each read of it then gives a symbol of its own. */
  isSummary?(value: A, key: number): boolean;
}

/**
 * For a type whose values hold integers at places that differ from value to value, so that two must be aligned before
 * they are merged. Each member has the contract of its namesake in `Lifted`. A `Container` is easier to get right.
 */
export interface Compound<A> {
  /** With `isLoose`, the symbols of `b` have no meaning yet, and any integer fits one. */
  leq(a: A, b: A, isLoose: boolean): boolean;
  /** It may be repeated, and must then give the unifier the same integers in the same order. */
  merge(a: A, b: A, limits: Limits | undefined, unifier: Unifier | undefined): A;
  /** It must reach each integer that mentions a symbol, and may leave the others. */
  mapIntegers(value: A, change: IntegerChange, position?: string): A | undefined;
  /** All that a value mentions. */
  symbols(value: A): Symbols;
}

/** Tests that are not numeric refine values of the type. */
export interface Refinable<A> {
  /** `abstract` where the `claim` of a `Fact` is known to hold; `undefined` if it cannot. */
  refine(abstract: A, claim: unknown): A | undefined;
  /** The same set of values, with nothing that a claim could name. It is called wherever a value outlives its path. */
  detach(abstract: A): A;
}

/** The type is a map from variables to values, from which reports and experiments take their numbers. */
export interface StoreLike<C> {
  /** Reports take their bounds from it, and each of its variables has a symbol of its own. */
  readonly isStore: boolean;
  /** The integer in each visible variable that holds one, under the name that `describe` gives it. */
  valuation?(value: C, program: Program): ReadonlyMap<string, Integer>;
  /** Whether all that `inner` describes is in `outer`; `undefined` if it cannot tell. Neither is ⊥. */
  entails?(inner: Description, outer: Description): boolean | undefined;
  /** How many valuations of `names` a description allows, up to `most`; `undefined` if it cannot tell. */
  count?(description: Description, names: readonly string[], most: number): number | undefined;
}

/** The type is part of a memory, which reports draw and show in part. */
export interface MemoryLike<A> {
  /** Its descriptions list `objects`. */
  readonly isHeap?: boolean;
  /** For an address: the names of the objects that it may point to. */
  targets?(abstract: A, program: Program): readonly string[];
}

/** The instantiation of an unspecified type: an `Abstraction`, with any of the capabilities. */
export interface BaseType<C = unknown, A = unknown>
  extends
    Abstraction<C, A>,
    Partial<Startable<C, A>>,
    Loadable<C>,
    MemoryLike<A>,
    Partial<Generable<C>>,
    Partial<Listable<C, A>>,
    Partial<Keyed<A>>,
    Partial<Symbolic>,
    Partial<Refinable<A>>,
    Partial<StoreLike<C>> {
  /** Present if its values hold other values. */
  readonly container?: Container<A>;
  /** Present if its values hold integers, and it is no container. */
  readonly compound?: Compound<A>;
  /** @deprecated The name of `detach` in the first release. */
  forget?(abstract: A): A;
}

/** @internal Applies the `detach` of a type or of a table's lattice, if it has one. */
export function detachBy<A>(owner: { detach?(value: A): A; forget?(value: A): A }, value: A): A {
  return owner.forget?.(value) ?? owner.detach?.(value) ?? value;
}
