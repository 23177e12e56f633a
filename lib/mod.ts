/** What a language or a domain may use of the library. The project's `mod.ts` offers all of it. */
export type { ContainerLattice } from "./values/lifted.ts";
export { Fact, Guard } from "./values/fact.ts";
export { AbstractInteger, hasPart, isSameExpression, type StateView, substituted } from "./values/integer.ts";
export type { Symbols } from "./values/symbols.ts";
export type { Vector } from "./values/vector.ts";
export type { Numeric, Path } from "./values/path.ts";
export { type Assignment, isWithinPadded, padded, projected, widenedWithNew } from "./values/transfers.ts";
export type { Lattice, Limits } from "./values/lattice.ts";
export type { Change, IntegerChange, Lifted, Side, Traits, Unifier } from "./values/lifted.ts";
export type * from "./values/numeric.ts";
export { Tuples } from "./values/tuples.ts";
export {
  Capture,
  type ChoiceOptions,
  Choices,
  Halt,
  Resume,
  type Sampling,
  type Signal,
} from "./instantiation/signal.ts";
export type { AbstractContext, ConcreteContext, Site, StateTable, Truth } from "./values/context.ts";
export type * from "./instantiation/instantiation.ts";
export { onPath, type Promisable, type Promises, promising } from "./instantiation/promises.ts";
export type * from "./values/base_type.ts";
export { VectorSum } from "./values/vector_sum.ts";
export type { Manner } from "./values/manner.ts";
export {
  type AbstractOf,
  type ConcreteOf,
  optional,
  primitive,
  type Shape,
  type Sides,
} from "./instantiation/primitive.ts";
export type * from "./language/definition.ts";
export { Language, type Text } from "./language/language.ts";
export type * from "./model/derivation.ts";
export { withShortErrors } from "./model/expectations.ts";
export { asTyped, InputError } from "./model/input_error.ts";
/** Exact arithmetic on integers of any size. */
export * as exact from "./model/integer.ts";
export type { Integer } from "./model/integer.ts";
export type { LawCheck, LawOptions } from "./model/law_check.ts";
export type { Loading } from "./model/load.ts";
export type { Name } from "./model/name.ts";
export { NESTING_LIMIT, parseWith, type PeggyParse } from "./model/parse.ts";
export type { Program } from "./model/program.ts";
export { Random } from "./model/random.ts";
export { LineIndex, type Position, type ReadBeside, type Source, type Span } from "./model/source.ts";
export {
  type ParseContext,
  type Parsed,
  type ParseOptions,
  type ParserAssumption,
  sequence,
  type Syntax,
  syntax,
} from "./model/syntax.ts";
export { nearestPoint, UNIT, Variant } from "./model/value.ts";
export type * from "./model/analysis.ts";
export { type Case, isUnit, type Sort, type SortDeclaration } from "./model/sort.ts";
export { pointersIn } from "./values/pointers.ts";
export { EMPTY_STORE } from "./model/analysis.ts";
