/** What a language or a domain may use of the library. The project's `mod.ts` offers all of it. */
export type { Lattice, Limits } from "./abstract/lattice.ts";
export { InputError } from "./program/input_error.ts";
export * as exact from "./program/integer.ts";
export type { Integer } from "./program/integer.ts";
export { Random } from "./program/random.ts";
export type { Position, ReadBeside, Source, Span } from "./program/source.ts";
export type { Name } from "./program/name.ts";
export { type ParseContext, type Parsed, sequence, type Syntax, syntax } from "./program/syntax.ts";
export type * from "./report/analysis.ts";
export { NESTING_LIMIT, parseWith, type PeggyParse } from "./program/parse.ts";
export { LineIndex } from "./program/source.ts";
