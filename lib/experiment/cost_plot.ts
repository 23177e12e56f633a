/** The configurations of a sweep, by what they achieve and what they cost. */
import { colourOf, FONT_SIZE, INK, type LegendEntry, PALETTE, PAPER, textWidth } from "../report/picture.ts";
import { plotView } from "../report/plot.ts";
import type { View } from "../report/view.ts";
import { LABEL_SEPARATOR } from "./configurations.ts";
import type { Grid, Summary } from "./grid.ts";
import { type Box, placeLabels } from "./label_placement.ts";
import { balanceOf, checkChoice, placesOf, usualMeasure } from "./measures.ts";
import { abridge, CROSS, falseProofLegend, logAxis, spanOf } from "./plot_parts.ts";
import { summaryTable } from "./tables.ts";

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
const WIDTH = 600;
const LONGEST_LABEL = 48;

/** Higher is better, so the gap is turned round. */
function gainOf({ proved, precision, gap }: Summary, measure: CostAxes["measure"]): number {
  return measure === "proved" ? proved : 100 * (measure === "precision" ? balanceOf(precision) : 1 - (gap ?? 1));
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
      x: Math.log10(Math.max(summary[cost], cost === "ms" ? 0.01 : 1)),
      y: gainOf(summary, measure),
      colour: colourOf(isColoured ? domains.indexOf(domainOf[i]) : 0),
      label: abridge(isColoured && label.startsWith(prefix) ? label.slice(prefix.length) : label, LONGEST_LABEL),
      isRefuted: summary.falseProofs > 0,
      isWhole: summary.complete === Math.max(...summaries.map(({ complete }) => complete)),
    };
  });
  const sound = dots.filter(({ isRefuted }) => !isRefuted);
  const frontier = sound.filter((dot) =>
    !sound.some(({ x, y }) => x <= dot.x && y >= dot.y && (x < dot.x || y > dot.y))
  )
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
      width: textWidth(label, FONT_SIZE - 1),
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
    ...falseProofLegend(grid),
  ];
  const yLabel = {
    proved: `assertions proved, of ${summaries[0].assertions}`,
    precision: `% of ${placesOf(grid.scope)} tighter, less those looser, than with ${
      abridge(grid.labels[baseline], LONGEST_LABEL)
    }`,
    gap: "% of the allowed states that some run reaches",
  }[measure];
  const ceiling = measure === "proved" ? summaries[0].assertions : 100;
  const isPossible = (y: number): boolean =>
    y <= ceiling && (measure === "precision" || y >= 0) && (measure !== "proved" || Number.isInteger(y));
  return plotView(summaryTable(grid, baseline).toText(), {
    title: "Precision against cost",
    subtitle: `Over ${grid.names.length} program${grid.names.length === 1 ? "" : "s"}. Up and to the left is better.`,
    legend,
    panels: (Plot) => [{
      ...MARGINS,
      width: WIDTH,
      height,
      color: { type: "identity" },
      x: logAxis(logs, `${cost === "ms" ? "time in milliseconds" : "iterations"}, in all`),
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
        Plot.dot(sound.filter(({ isWhole }) => isWhole), { x: "x", y: "y", r: 5, fill: "colour", stroke: PAPER }),
        Plot.dot(sound.filter(({ isWhole }) => !isWhole), { x: "x", y: "y", r: 4.5, stroke: "colour", strokeWidth: 2 }),
        Plot.dot(dots.filter(({ isRefuted }) => isRefuted), CROSS),
      ],
    }],
  });
}
