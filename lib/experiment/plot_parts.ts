/** What the plots of a sweep share. */
import { type LegendEntry, PALETTE } from "../report/picture.ts";
import { type Grid, sumOf } from "./grid.ts";
import { FALSE_PROOF } from "./measures.ts";

/** The colour of false proofs. */
export const FALSE_COLOUR = PALETTE[5];

/** The options of the dot that marks a false proof, for data with `x` and `y`. */
export const CROSS = { x: "x", y: "y", r: 6, symbol: "times", stroke: FALSE_COLOUR, strokeWidth: 2.5 } as const;

/** A legend names this many of the configurations that have false proofs. */
const MOST_NAMED = 5;

/** Names that differ tend to do so at their ends, so the middle goes. */
export function abridge(text: string, length: number): string {
  const characters = [...text.replace(/\s/g, " ")];
  if (characters.length <= length) return characters.join("");
  const tail = Math.floor(length / 3);
  return `${characters.slice(0, length - tail - 1).join("")}…${characters.slice(-tail).join("")}`;
}

/** The legend's entry for false proofs, if some of the configurations have any. */
export function falseProofLegend(grid: Grid, columns: readonly number[] = [...grid.labels.keys()]): LegendEntry[] {
  const domainOf = (column: number): unknown => grid.data.configurations[column].options.domain ?? column;
  const named = [...Map.groupBy(new Set(columns), domainOf)].flatMap(([domain, group]) => {
    const refuted = group.filter((column) => grid.falseProofs(column) > 0);
    const total = sumOf(refuted, (column) => grid.falseProofs(column));
    // A domain that fails with every strategy is named once.
    return refuted.length > 1 && refuted.length === group.length
      ? [`${abridge(`${domain}`, 48)} (${total})`]
      : refuted.map((column) => `${abridge(grid.labels[column], 48)} (${grid.falseProofs(column)})`);
  });
  const more = named.length > MOST_NAMED ? `, and ${named.length - MOST_NAMED} more` : "";
  const label = `${FALSE_PROOF}: ${named.slice(0, MOST_NAMED).join(", ")}${more}`;
  return named.length === 0 ? [] : [{ label, colour: FALSE_COLOUR, shape: "cross" }];
}

/** The span of some values, with a share of it as room on both sides, or at least `least`. */
export function spanOf(values: readonly number[], room: number, least: number): [number, number] {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0] ?? 0));
  const extra = Math.max(room * (high - low), least);
  return [low - extra, high + extra];
}

/** The logarithms of some round numbers. */
function logTicks([low, high]: readonly number[]): number[] {
  const steps = high - low > 3 ? [1] : high - low > 1 ? [1, 2, 5] : high - low > 0.4 ? [1, 1.5, 2, 3, 5, 7] : undefined;
  const powers = Array.from({ length: Math.ceil(high) - Math.floor(low) }, (_, i) => 10 ** (Math.floor(low) + i));
  return powers.flatMap((power) => (steps ?? [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8]).map((step) => step * power))
    .map(Math.log10).filter((tick) => low <= tick && tick <= high);
}

/** An axis for data that are decimal logarithms. Plot's own logarithmic axis would leave some ticks without a label. */
export function logAxis(domain: readonly number[], label: string): object {
  const tickFormat = (tick: number): string => Number((10 ** tick).toPrecision(2)).toLocaleString("en");
  return { domain, ticks: logTicks(domain), tickFormat, label: `${label} (log scale)`, grid: true };
}
