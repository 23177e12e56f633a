/** The configurations of a sweep, by what they achieve and what they cost. */
import { colourOf, FONT_SIZE, INK, type LegendEntry, PALETTE, PAPER, textWidth } from "../report/picture.ts";
import { plotView } from "../report/plot.ts";
import type { View } from "../report/view.ts";
import { LABEL_SEPARATOR } from "./configurations.ts";
import type { Grid, Summary } from "./grid.ts";
import { abridge } from "./heat_map.ts";
import { type Box, placeLabels } from "./label_placement.ts";
import { balanceOf, checkChoice, usualMeasure } from "./measures.ts";
import { tableOf } from "./tables.ts";

/** The axes of the plot of precision against cost. */
export interface CostAxes {
  /** By default assertions, or precision against the baseline if most programs have none. */
  readonly measure?: "proved" | "precision" | "gap";
  /** By default time. Iterations are the same on every machine. */
  readonly cost?: "ms" | "iterations";
}

/** The measures that can stand against cost. */
export const GAINS: readonly string[] = ["proved", "precision", "gap"];

const MARGINS = { marginLeft: 48, marginRight: 12, marginTop: 28, marginBottom: 42 };
const WIDTH = 760;
const LONGEST_LABEL = 48;

/** Higher is better, so the gap is turned round. */
function gainOf({ proved, precision, gap }: Summary, measure: CostAxes["measure"]): number {
  return measure === "proved" ? proved : 100 * (measure === "precision" ? balanceOf(precision) : 1 - (gap ?? 1));
}

/** The span of some values, with room for labels on both sides. */
function spanOf(values: readonly number[], room: number, least: number): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const extra = Math.max(room * (high - low), least);
  return [low - extra, high + extra];
}

/** The logarithms of some round numbers. */
function logTicks([low, high]: readonly number[]): number[] {
  const steps = high - low > 4 ? [1] : high - low > 1 ? [1, 2, 5] : high - low > 0.4 ? [1, 1.5, 2, 3, 5, 7] : undefined;
  const powers = Array.from({ length: Math.ceil(high) - Math.floor(low) }, (_, i) => 10 ** (Math.floor(low) + i));
  return powers.flatMap((power) => (steps ?? [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8]).map((step) => step * power))
    .map(Math.log10).filter((tick) => low <= tick && tick <= high);
}

/** Where there are several domains, the colour says which, and the label says the rest. */
export function costPlot(grid: Grid, axes: CostAxes, baseline: number): View {
  const { measure = usualMeasure(grid), cost = "ms" } = axes;
  checkChoice("measure of precision", measure, GAINS);
  checkChoice("cost", cost, ["ms", "iterations"]);
  const summaries = grid.summaries(baseline);
  const domainOf = grid.data.configurations.map(({ options }) => `${options.domain ?? "other"}`);
  const domains = [...new Set(domainOf)];
  const isColoured = domains.length > 1 && domains.length <= PALETTE.length && domains.length < summaries.length;
  const dots = summaries.map((summary, i) => {
    const prefix = domainOf[i] + LABEL_SEPARATOR;
    const label = summary.configuration;
    return {
      // Plot's own logarithmic axis would leave some of the ticks without a label.
      x: Math.log10(Math.max(summary[cost], cost === "ms" ? 0.01 : 1)),
      y: gainOf(summary, measure),
      colour: colourOf(isColoured ? domains.indexOf(domainOf[i]) : 0),
      label: abridge(isColoured && label.startsWith(prefix) ? label.slice(prefix.length) : label, LONGEST_LABEL),
      isWhole: summary.complete === Math.max(...summaries.map(({ complete }) => complete)),
    };
  });
  const frontier = dots.filter((dot) => !dots.some(({ x, y }) => x <= dot.x && y >= dot.y && (x < dot.x || y > dot.y)))
    .sort((a, b) => a.x - b.x);

  const height = Math.max(400, 260 + 16 * dots.length);
  const frame: Box = {
    left: MARGINS.marginLeft,
    right: WIDTH - MARGINS.marginRight,
    top: MARGINS.marginTop,
    bottom: height - MARGINS.marginBottom,
  };
  const logs = spanOf(dots.map(({ x }) => x), 0.15, 0.1);
  const gains = spanOf(dots.map(({ y }) => y), 0.15, 1);
  const between = (value: number, [low, high]: readonly number[], from: number, to: number): number =>
    from + (value - low) / (high - low) * (to - from);
  const placed = placeLabels(
    dots.map(({ x, y, label }) => ({
      x: between(x, logs, frame.left, frame.right),
      y: between(y, gains, frame.bottom, frame.top),
      width: 0.9 * textWidth(label, FONT_SIZE - 1),
    })),
    frame,
  );
  const inData = (x: number, y: number): number[] => [
    between(x, [frame.left, frame.right], ...logs),
    between(y, [frame.bottom, frame.top], ...gains),
  ];
  const legend: LegendEntry[] = [
    ...isColoured ? domains.map((label, i): LegendEntry => ({ label, colour: colourOf(i), shape: "circle" })) : [],
    { label: "the best for its cost", colour: INK, shape: "dashed" },
    ...dots.every(({ isWhole }) => isWhole)
      ? []
      : [{ label: "completes fewer programs", colour: INK, shape: "ring" } as const],
  ];
  const yLabel = {
    proved: `assertions proved, of ${summaries[0].assertions}`,
    precision: `% of points tighter, less those looser, than with ${abridge(grid.labels[baseline], LONGEST_LABEL)}`,
    gap: "% of the allowed states that some run reaches",
  }[measure];
  const ceiling = measure === "proved" ? summaries[0].assertions : 100;
  const isPossible = (y: number): boolean =>
    y <= ceiling && (measure === "precision" || y >= 0) && (measure !== "proved" || Number.isInteger(y));
  return plotView(tableOf(grid, "summary", baseline).toText(), {
    title: "Precision against cost",
    subtitle: `Over ${grid.names.length} program${grid.names.length === 1 ? "" : "s"}. Up and to the left is better.`,
    legend,
    panels: (Plot) => [{
      ...MARGINS,
      width: WIDTH,
      height,
      color: { type: "identity" },
      x: {
        domain: logs,
        ticks: logTicks(logs),
        tickFormat: (tick: number) => Number((10 ** tick).toPrecision(2)).toLocaleString("en"),
        label: `${cost === "ms" ? "time in milliseconds" : "iterations"}, in all (log scale)`,
        grid: true,
      },
      y: {
        domain: gains,
        label: yLabel,
        grid: true,
        tickSize: 0,
        tickFormat: (y: number) => isPossible(y) ? `${y}` : "",
      },
      marks: [
        Plot.line(frontier, { x: "x", y: "y", curve: "step-after", strokeDasharray: "4 3", strokeOpacity: 0.5 }),
        ...placed.map(({ x, y, isFar }, i) =>
          isFar ? Plot.line([[dots[i].x, dots[i].y], inData(x, y)], { stroke: dots[i].colour, strokeWidth: 1 }) : null
        ),
        ...placed.map(({ x, y, anchor }, i) =>
          Plot.text([inData(x, y)], { text: () => dots[i].label, textAnchor: anchor, fill: INK, stroke: PAPER })
        ),
        Plot.dot(dots.filter(({ isWhole }) => isWhole), { x: "x", y: "y", r: 5, fill: "colour", stroke: PAPER }),
        Plot.dot(dots.filter(({ isWhole }) => !isWhole), { x: "x", y: "y", r: 4.5, stroke: "colour", strokeWidth: 2 }),
      ],
    }],
  });
}
