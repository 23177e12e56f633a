/** The experiment API, bound to the shipped languages. `mod.ts` offers all of it. */
import { shipped } from "./shipped.ts";
import {
  type CompareOptions,
  type LanguageChoice,
  programsIn,
  type ProgramsOptions,
  type ReadOptions,
  resultsIn,
} from "./lib/cli/experiments.ts";
import { runSweep, surroundingsOf } from "./lib/cli/experiments.ts";
import { type Exportable, saveAs, type SaveOptions } from "./lib/cli/exports.ts";
import { withNotebookProgress } from "./lib/cli/progress.ts";
import type { Results } from "./lib/experiment/results.ts";
import type { SweepProgram } from "./lib/experiment/sweep.ts";
import type { Strategy } from "./lib/fixpoint/strategy.ts";
import type { LawCheck, LawOptions } from "./lib/model/law_check.ts";
import { strategyLaws } from "./lib/validate/strategy_laws.ts";
import { c } from "./domains/c/mod.ts";

export type { CompareOptions, LanguageChoice, ProgramsOptions, ReadOptions };
export type { Exportable, SaveOptions };
export { type ConcreteState, type ConcreteStates, concreteStates } from "./lib/language/concrete_states.ts";
export type { StatesAround, StateSearch } from "./lib/language/concrete_states.ts";
export type { Axes, CellLimits, Variation } from "./lib/experiment/configurations.ts";
export type { CactusOptions } from "./lib/experiment/cactus_plot.ts";
export type { MatrixMeasure, PivotOptions } from "./lib/experiment/cross_tables.ts";
export type { Facet, Filter, Wanted } from "./lib/experiment/facets.ts";
export type { CostAxes } from "./lib/experiment/cost_plot.ts";
export type { Summary } from "./lib/experiment/grid.ts";
export type { Measure } from "./lib/experiment/measures.ts";
export type { PointComparison, Precision, Scope, Standing, ValuesAround } from "./lib/experiment/precision.ts";
export type { Cell, ConfigurationRecord, Measurement, PointSample, ProgramRecord } from "./lib/experiment/records.ts";
export type { Expected } from "./lib/experiment/records.ts";
export type { CellReport, Results, TableKind } from "./lib/experiment/results.ts";
export type { Progress, SweepOptions, SweepProgram } from "./lib/experiment/sweep.ts";
export { type LatexOptions, Table, type TableEntry } from "./lib/experiment/table.ts";

/**
 * Analyses each program under each configuration. A cell that fails or runs out is kept as such; bad options are
 * refused with an `InputError` before anything runs. In a notebook it shows its progress, unless `onProgress` is given.
 *
 * @example
 * ```ts
 * import { compare } from "@marrow/marrow";
 *
 * const programs = [{ file: "count.while", text: "x := 0; while (x < 3) x := x + 1" }];
 * const results = await compare({ programs, widenings: ["standard", "narrow"] });
 * console.log(results.precision("narrow", "standard").looser); // 0
 * ```
 */
export async function compare(options: CompareOptions): Promise<Results> {
  const surroundings = surroundingsOf(shipped, options);
  const onUnsaved = ({ message }: Error): void => console.warn(`${message}. Keep these results with \`save\`.`);
  return await withNotebookProgress(
    options.onProgress,
    (onProgress) => runSweep({ ...options, onProgress }, surroundings, { onUnsaved }),
  );
}

/** Reads files, and the programs below directories. One that cannot be read stays in the list, with its error. */
export async function readPrograms(
  paths: string | readonly string[],
  choice: ProgramsOptions = {},
): Promise<SweepProgram[]> {
  return await programsIn([paths].flat(), choice, surroundingsOf(shipped, choice));
}

/** Reads saved results. Those of several files, such as the shards of a sweep, are merged. */
export async function readResults(paths: string | readonly string[], choice: ReadOptions = {}): Promise<Results> {
  return await resultsIn([paths].flat(), choice, surroundingsOf(shipped, choice));
}

/**
 * Writes a plot, a table or results to a file, in the format that its extension names: `.svg`, `.pdf` or `.png` for a
 * plot; `.tex`, `.csv`, `.md`, `.html` or `.txt` for a table or a summary; `.jsonl` for results. It makes the file's
 * folder if need be.
 */
export async function save(file: string, content: Exportable, options: SaveOptions = {}): Promise<void> {
  await saveAs(file, content, options, surroundingsOf(shipped, {}).files);
}

/**
 * Tests a strategy on random C programs, by default with intervals: each step gives a value that includes `next`, and
 * the steps stop.
 *
 * @example
 * ```ts
 * import { checkStrategyLaws, widening } from "@marrow/marrow";
 *
 * console.log(checkStrategyLaws(widening("stubborn", ({ previous }) => previous)).counterexample);
 * ```
 */
export function checkStrategyLaws(
  strategy: Strategy,
  options: LawOptions & { readonly domain?: string | object } = {},
): LawCheck {
  return strategyLaws(c, strategy, options);
}
