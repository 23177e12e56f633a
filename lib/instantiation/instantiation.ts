import type { Lifted } from "../values/lifted.ts";
import type { Program } from "../model/program.ts";
import type { Description } from "../model/analysis.ts";
import type { Sort } from "../model/sort.ts";
import type { AbstractContext } from "../values/context.ts";
import type { BaseType } from "../values/base_type.ts";
import type { Manner } from "../values/manner.ts";
import type { Settings } from "../values/settings.ts";

export type { Cfa, HeapMode, Overflow, Settings } from "../values/settings.ts";

/** What an item of an instantiation can ask while it is made. */
export interface Resolver {
  /** The options of the analysis. */
  readonly settings: Settings;
  /** `make(settings)`, made once for the analyser, however many items ask for it. */
  shared<T>(make: (settings: Settings) => T): T;
  /** The sort of a type of the semantics that has no parameter. */
  sort(name: string): Sort;
  /** The instantiation of a sort, if it is an unspecified type. */
  baseType(sort: Sort): BaseType | undefined;
  /** The item that `baseType` is made from. */
  typeItem(sort: Sort): TypeItem | undefined;
  /** @deprecated The name of `baseType` in the first release. */
  leaf(sort: Sort): BaseType | undefined;
  /** The abstract values of any sort. */
  lattice(sort: Sort): Lifted;
  /** A concrete value of any sort, as text. */
  show(sort: Sort, value: unknown, program: Program): string;
  /** An abstract value of any sort, for reports. */
  describe(sort: Sort, value: unknown, program: Program): Description;
  /** Refuses the item: it does not fit what the semantics declares. */
  misfit(expected: string): never;
}

/** The type of a value. Its arguments are in one list, whether they are curried or in a tuple. */
export interface Signature extends Resolver {
  /** The sorts of the arguments. */
  readonly parameters: readonly Sort[];
  /** The sort of the result. */
  readonly result: Sort;
}

/** The instantiation of an unspecified value. Each side takes the arguments, then a context. */
export interface Primitive {
  /** Gives the one result, `undefined` for none, `Choices` for several, or a `Halt`. It has no other effect. */
  readonly concrete: (...args: never[]) => unknown;
  /** Gives a value that contains every concrete result; `undefined` if there is none. */
  readonly abstract: (...args: never[]) => unknown;
}

/** The paper's update functions, around each call of a specified function. They may only make values grow. */
export interface Updates {
  /** `update_in`: the arguments to go on with. */
  before?(args: readonly unknown[], context: AbstractContext): readonly unknown[];
  /** `update_out`: the result to go on with. */
  after?(args: readonly unknown[], result: unknown, context: AbstractContext): unknown;
}

/** An unspecified type, or a function that makes it for the settings and the type arguments at hand. */
export type TypeItem = BaseType | ((resolver: Resolver, sort: Sort) => BaseType);

/** An unspecified value, or a function that fits it to the type that the semantics declares. */
export type ValueItem = Primitive | ((signature: Signature) => Primitive);

/** Update functions, or a function that fits them to the type of the function that they go around. */
export type UpdatesItem = Updates | ((signature: Signature) => Updates);

/** The meaning of all that a semantics leaves unspecified, by name. */
export interface Instantiation {
  /** One for each unspecified type. */
  readonly types?: Readonly<Record<string, TypeItem>>;
  /** One for each unspecified value. */
  readonly values?: Readonly<Record<string, ValueItem>>;
  /** For some of the specified variant types: how they are written, and which constructors keep paths apart. */
  readonly manners?: Readonly<Record<string, (resolver: Resolver, sort: Sort) => Manner>>;
  /** For some of the specified functions. */
  readonly updates?: Readonly<Record<string, UpdatesItem>>;
}
