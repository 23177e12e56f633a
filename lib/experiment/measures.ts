/** The measures that a table or a heat map can show for each program and configuration. */
import { InputError } from "../model/input_error.ts";
import { type Grid, sumOf } from "./grid.ts";
import type { Precision, Scope } from "./precision.ts";

/** What is shown of each cell. "precision" is against the baseline. */
export type Measure = "proved" | "alarms" | "precision" | "gap" | "iterations" | "widenings" | "ms";

/** Every measure. */
export const MEASURES: readonly Measure[] = ["proved", "alarms", "precision", "gap", "iterations", "widenings", "ms"];

/** One measure of one cell. */
interface Reading {
  readonly text: string;
  /** For CSV: the number, or else the cell's status, or nothing where the measure does not apply. */
  readonly value: number | string;
  readonly isFlagged?: boolean;
}

/** What stands for any measure of a cell that is refuted. */
export const FALSE_PROOF = "false proof";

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

/** What is compared in a scope, in the plural. */
export function placesOf(scope: Scope, startsSentence = false): string {
  const name = scope === "loops" ? "loop heads" : "points";
  return startsSentence ? name[0].toUpperCase() + name.slice(1) : name;
}

/** What a measure is, as a title. */
export function titleOf({ labels, scope }: Grid, measure: Measure, baseline: number): string {
  return {
    proved: "Assertions proved",
    alarms: "Alarms",
    precision: `${placesOf(scope, true)} tighter (+) and looser (−) than with ${labels[baseline]}`,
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

/** The counts that are not zero, each after its sign. */
export function showPrecision({ tighter, looser, incomparable, undecided }: Precision): string {
  const parts = [["+", tighter], ["−", looser], ["~", incomparable], ["?", undecided]] as const;
  return parts.filter(([, count]) => count > 0).map((part) => part.join("")).join(" ") || "=";
}

/** What the signs of the measure "precision" mean. */
export const PRECISION_KEY = "+ tighter, − looser, ~ incomparable, ? undecided, = all equal";

const INAPPLICABLE: Reading = { text: "–", value: "" };

/** A measure of a cell. Of one that is not complete it is the status, and of one that is refuted it says so. */
export function readingOf(grid: Grid, measure: Measure, row: number, column: number, baseline: number): Reading {
  const cell = grid.cells[row][column];
  if (cell.status !== "complete") return { text: cell.status, value: cell.status };
  if (cell.falseProof !== undefined) return { text: FALSE_PROOF, value: FALSE_PROOF, isFlagged: true };
  if (measure === "proved") {
    // Not to prove an unsafe program is right, and no score.
    if (grid.data.programs[row].expected === "unsafe") return { text: "unsafe", value: "" };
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
