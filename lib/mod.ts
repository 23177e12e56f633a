/** What a language or a domain may use of the library. The project's `mod.ts` offers all of it. */
export { Fact } from "./abstract/fact.ts";
export type { Lattice, Limits } from "./abstract/lattice.ts";
export type { Lifted, Traits } from "./abstract/lifted.ts";
export { Tuples } from "./abstract/tuples.ts";
export { type ChoiceOptions, Choices, Halt, type Sampling, type Signal } from "./concrete/signal.ts";
export type { AbstractContext, ConcreteContext, StateTable, Truth } from "./instantiation/context.ts";
export type * from "./instantiation/instantiation.ts";
export type { Leaf } from "./instantiation/leaf.ts";
export { type AbstractOf, type ConcreteOf, primitive, type Shape, type Sides } from "./instantiation/primitive.ts";
export type * from "./language/definition.ts";
export { Language, type Text } from "./language/language.ts";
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
  type ParserAssumption,
  sequence,
  type Syntax,
  syntax,
} from "./model/syntax.ts";
export { UNIT, Variant } from "./model/value.ts";
export type * from "./model/analysis.ts";
export { type Case, isUnit, type Sort, type SortDeclaration } from "./staging/sort.ts";
