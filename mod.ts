/**
 * Marrow: write a language's semantics once, in Skel, and get an interpreter and a sound static analyser.
 *
 * @example
 * ```ts
 * import { analyse, run, whileLanguage } from "@marrow/marrow";
 *
 * const program = "x := 0; while (x < 3) x := x + 1";
 * console.log(run(whileLanguage, program).results); // [ "x = 3" ]
 * console.log(analyse(whileLanguage, program).result?.text); // x ∈ [3, 3]
 * ```
 *
 * @module
 */
export * from "./lib/mod.ts";
export { Analyser } from "./lib/language/analyser.ts";
export { type Failure, Interpreter, type Run, type RunOptions } from "./lib/language/interpreter.ts";
export type { AnalysisOptions } from "./lib/language/options.ts";
export type { Ascent, Plan, Strategy, Widen } from "./lib/fixpoint/strategy.ts";
export { accelerate, bhrz, landmarks, policy, restart } from "./lib/fixpoint/strategy.ts";
export { compose, delay, localised, lookahead, narrow, none, partition, plain } from "./lib/fixpoint/strategy.ts";
export { follow, standard, thresholds, unroll, upTo, warrow, widening } from "./lib/fixpoint/strategy.ts";
export { parseStrategy, STRATEGIES, type StrategyEntry } from "./lib/fixpoint/strategy_text.ts";
export { validate, type ValidationOptions } from "./lib/validate/validate.ts";
export {
  type Counterexample,
  type Coverage,
  type Property,
  showValidation,
  type Validation,
} from "./lib/validate/validation.ts";
export { checkDomainLaws } from "./domains/numeric/laws/mod.ts";
export * from "./lib/report/views/mod.ts";
export type { PictureOptions } from "./lib/report/picture.ts";
export { type MediaBundle, View } from "./lib/report/view.ts";
/** Numeric domains, their combinators, and what is needed to write another. */
export * as numeric from "./domains/numeric/mod.ts";
/** Ready-made types and primitives, each with its concrete and its abstract side. */
export * as ready from "./domains/deprecated/ready.ts";
export type * from "./domains/deprecated/mod.ts";
export { c } from "./domains/c/mod.ts";
export { lambda } from "./domains/lambda/mod.ts";
export { scheme } from "./domains/deprecated/scheme/mod.ts";
export { whileLanguage } from "./domains/while/mod.ts";
export { annotate, type AnnotateOptions } from "./lib/report/text.ts";
export * from "./experiments.ts";
