/** The measures that a table or a heat map can show for each program and configuration. */
import { InputError } from "../model/input_error.ts";
import { type Grid, sumOf } from "./grid.ts";
import type { Precision } from "./precision.ts";

/** What is shown of each cell. "precision" is against the baseline. */
export type Measure = "proved" | "alarms" | "precision" | "gap" | "iterations" | "widenings" | "ms";

/** Every measure. */
export const MEASURES: readonly Measure[] = ["proved", "alarms", "precision", "gap", "iterations", "widenings", "ms"];

/** One measure of one cell. */
interface Reading {
  readonly text: string;
  /** For CSV: the number, or else the cell's status, or nothing where the measure does not apply. */
  readonly value: number | string;
}

/** Refuses a name that is not among the choices. */
export function checkChoice(what: string, name: string, choices: readonly string[]): void {
  if (!choices.includes(name)) {
    throw new InputError("usage", `there is no ${what} \`${name}\`; choose ${choices.join(", ")}`);
  }
}

/** Assertions if at least half of the programs have some, and otherwise precision. */
export function usualMeasure({ cells }: Grid): "proved" | "precision" {
  const asserting = cells.filter((row) => row.some(({ assertions }) => assertions > 0));
  return 2 * asserting.length >= cells.length ? "proved" : "precision";
}

/** What a measure is, as a title. */
export function titleOf(measure: Measure, baseline: string): string {
  return {
    proved: "Assertions proved",
    alarms: "Alarms",
    precision: `Points tighter (+) and looser (−) than with ${baseline}`,
    gap: "Gap: the share of the allowed states that no run reaches",
    iterations: "Iterations",
    widenings: "Widenings",
    ms: "Time in milliseconds",
  }[measure];
}

/** A time, to about two digits. */
export function showTime(ms: number): string {
  return ms.toFixed(ms >= 10 ? 0 : ms >= 1 ? 1 : 2);
}

/** A share, in percent. Only 0 is shown as 0%, and only 1 as 100%. */
export function showShare(share: number): string {
  return `${share === 0 || share === 1 ? 100 * share : Math.min(99, Math.max(1, Math.round(100 * share)))}%`;
}

/** The tighter points less the looser, as a share of all. */
export function balanceOf(precision: Precision): number {
  return (precision.tighter - precision.looser) / Math.max(1, sumOf(Object.values(precision), Number));
}

function showPrecision({ tighter, looser, incomparable, undecided }: Precision): string {
  const parts = [["+", tighter], ["−", looser], ["~", incomparable], ["?", undecided]] as const;
  return parts.filter(([, count]) => count > 0).map((part) => part.join("")).join(" ") || "=";
}

/** What the signs of the measure "precision" mean. */
export const PRECISION_KEY = "+ tighter, − looser, ~ incomparable, ? undecided, = all equal";

const INAPPLICABLE: Reading = { text: "–", value: "" };

/** A measure of a cell. Of one that is not complete, it is the status. */
export function readingOf(grid: Grid, measure: Measure, row: number, column: number, baseline: number): Reading {
  const cell = grid.cells[row][column];
  if (cell.status !== "complete") return { text: cell.status, value: cell.status };
  if (measure === "proved") {
    return cell.assertions === 0 ? INAPPLICABLE : { text: `${cell.proved}/${cell.assertions}`, value: cell.proved };
  }
  if (measure === "precision") {
    const precision = grid.precisionIn(row, column, baseline);
    if (precision.undecided === sumOf(Object.values(precision), Number)) return INAPPLICABLE;
    return { text: showPrecision(precision), value: precision.tighter - precision.looser };
  }
  const value = cell[measure];
  if (value === undefined) return INAPPLICABLE;
  return { text: measure === "gap" ? showShare(value) : measure === "ms" ? showTime(value) : String(value), value };
}
