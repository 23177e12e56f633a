import type { Strategy } from "../../fixpoint/strategy.ts";
import type { AnalysisOptions } from "../../language/options.ts";
import { InputError } from "../../model/input_error.ts";
import { nameOf } from "../phrases.ts";

/** The options of an analysis, where a list of domains or of strategies asks for one analysis with each. */
export interface ComparisonOptions
  extends Omit<AnalysisOptions, "domain" | "widening" | "points" | "trace" | "onStep"> {
  /** One numeric domain, or several. */
  readonly domain?: string | object | readonly (string | object)[];
  /** One strategy, or several. */
  readonly widening?: string | Strategy | readonly (string | Strategy)[];
  /** The line of the program to look at. By default that of the first loop. */
  readonly line?: number;
  /** Chooses among several on that line. */
  readonly column?: number;
}

/** One of the analyses that are compared. */
interface Contender {
  readonly label: string;
  readonly options: AnalysisOptions;
}

/** Every domain with every strategy. */
export function contendersOf(options: ComparisonOptions): Contender[] {
  const contenders = [options.domain].flat().flatMap((domain) =>
    [options.widening].flat().map((widening) => {
      const names = [domain, widening].filter((each) => each !== undefined).map(nameOf);
      return { label: names.join(", ") || (options.preset ?? "default"), options: { ...options, domain, widening } };
    })
  );
  if (contenders.length === 0) throw new InputError("usage", "a list of domains or of strategies cannot be empty");
  return contenders;
}

/** Refuses a variable that is not among those `known` at a place. */
export function checkVariables(variables: readonly string[], known: readonly string[], where: string): void {
  const missing = variables.find((name) => !known.includes(name));
  if (missing === undefined) return;
  const choice = known.length === 0 ? "there is none" : `choose among ${known.join(", ")}`;
  throw new InputError("usage", `\`${missing}\` is not an integer variable ${where}; ${choice}`);
}

/** A bound as a number to draw. One too large for that counts as infinite. */
export function boundToNumber(bound: string): number {
  const value = Number(bound.replace("oo", "Infinity"));
  return Math.abs(value) > 1e300 ? value * Infinity : value;
}

/** A number on an axis. */
export function showNumber(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "+∞" : "−∞";
  return (Math.abs(value) < 1e10 ? String(value) : value.toExponential(2).replace("+", "")).replace("-", "−");
}

/** About five round whole numbers within a range. */
export function wholeTicks(low: number, high: number, count = 5): number[] {
  const rough = Math.max(1, (high - low) / count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough)!;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step + 0);
}
