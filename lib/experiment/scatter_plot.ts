/** Two configurations against each other, with a dot for each program. */
import { INK, type LegendEntry, PALETTE } from "../report/picture.ts";
import { plotView } from "../report/plot.ts";
import type { View } from "../report/view.ts";
import { wholeTicks } from "../report/views/comparison.ts";
import type { Grid } from "./grid.ts";
import { checkChoice, type Measure, MEASURES, placesOf, readingOf } from "./measures.ts";
import { abridge, CROSS, falseProofLegend, logAxis, spanOf } from "./plot_parts.ts";
import { Table } from "./table.ts";
import { count, warningsOf } from "./tables.ts";

const LONGEST_LABEL = 32;

/** Which of the two prove a program, by 1 for the first plus 2 for the second; then that one has no result. */
const OUTCOMES = [
  { colour: "#8b929b", shape: "circle" },
  { colour: PALETTE[1], shape: "square" },
  { colour: PALETTE[2], shape: "triangle" },
  { colour: PALETTE[0], shape: "circle" },
  { colour: PALETTE[4], shape: "diamond" },
] as const;
const UNFINISHED = 4;

/** The measure under one configuration; `undefined` if it has none. For precision, the points where it is the tighter. */
function amountOf(grid: Grid, measure: Measure, row: number, column: number, other: number): number | undefined {
  const cell = grid.cells[row][column];
  if (cell.status !== "complete") return undefined;
  return measure === "precision" ? grid.precisionIn(row, column, other).tighter : cell[measure];
}

/** A cell that is not complete stands beyond all the others, on its own side. Dots that coincide grow into one. */
export function scatterPlot(grid: Grid, first: number, second: number, measure: Measure): View {
  checkChoice("measure", measure, MEASURES);
  const isLog = measure === "ms" || measure === "iterations";
  const scaled = (amount: number): number =>
    isLog ? Math.log10(Math.max(amount, measure === "ms" ? 0.001 : 1)) : measure === "gap" ? 100 * amount : amount;
  const programs = grid.rows.flatMap((row) => {
    const cells = [grid.cells[row][first], grid.cells[row][second]];
    const amounts = [amountOf(grid, measure, row, first, second), amountOf(grid, measure, row, second, first)];
    const isRefuted = cells.some(({ falseProof }) => falseProof !== undefined);
    const isUnfinished = cells.some(({ status }) => status !== "complete");
    const isDrawn = isRefuted || (measure !== "proved" || grid.isScored(row)) &&
        (isUnfinished ? amounts.some((each) => each !== undefined) : !amounts.includes(undefined));
    const outcome = isUnfinished ? UNFINISHED : Number(grid.solves(row, first)) + 2 * Number(grid.solves(row, second));
    return isDrawn
      ? [{ row, amounts: amounts.map((each) => each === undefined ? each : scaled(each)), outcome, isRefuted }]
      : [];
  });
  const known = programs.flatMap(({ amounts }) => amounts.filter((each) => each !== undefined));
  const [low, beyond] = spanOf(isLog ? known : [0, 1, ...known], 0.08, isLog ? 0.1 : 0);
  const domain = [
    low,
    programs.some(({ amounts }) => amounts.includes(undefined)) ? beyond + (beyond - low) / 25 : beyond,
  ];
  const placed = programs.map(({ amounts: [x = beyond, y = beyond], outcome, isRefuted }) => ({
    x,
    y,
    outcome,
    isRefuted,
  }));
  const dots = [...Map.groupBy(placed, (dot) => JSON.stringify(dot)).values()]
    .map((same) => ({ ...same[0], r: Math.min(14, 2.5 + 0.8 * Math.sqrt(same.length)) }))
    .sort((a, b) => b.r - a.r);

  const [a, b] = [first, second].map((column) => abridge(grid.labels[column], LONGEST_LABEL));
  const hasTasks = grid.rows.some((row) => grid.isTask(row));
  const names = [
    hasTasks ? "neither proves" : "programs",
    `only ${a} proves`,
    `only ${b} proves`,
    "both prove",
    "one has no result",
  ];
  const legend = OUTCOMES.flatMap((style, outcome): LegendEntry[] => {
    const number = placed.filter((dot) => dot.outcome === outcome && !dot.isRefuted).length;
    return number === 0 ? [] : [{ ...style, label: `${names[outcome]} (${number})` }];
  });
  const unit = {
    proved: "assertions proved",
    alarms: "alarms",
    precision: `${placesOf(grid.scope)} where it is tighter`,
    gap: "gap in %",
    iterations: "iterations",
    widenings: "widenings",
    ms: "milliseconds",
  }[measure];
  const axis = (label: string): object =>
    isLog ? logAxis(domain, `${label}: ${unit}`) : {
      domain,
      ticks: wholeTicks(0, Math.max(1, ...known)),
      tickFormat: String,
      label: `${label}: ${unit}`,
      grid: true,
    };
  const rows = programs.map(({ row }) => [
    grid.names[row],
    ...[[first, second], [second, first]].map(([own, other]) => {
      const reading = readingOf(grid, measure, row, own, other);
      return measure === "precision" && typeof reading.value === "number"
        ? count(amountOf(grid, measure, row, own, other)!)
        : reading;
    }),
  ]);
  const header = ["program", grid.labels[first], grid.labels[second]];
  return plotView(new Table(header, rows, [`Each number: ${unit}.`, ...warningsOf(grid)]).toText(), {
    title: `${a} against ${b}`,
    subtitle: "A dot for each program. A larger one stands for several.",
    legend: [...legend, ...falseProofLegend(grid, [first, second])],
    panels: (Plot) => [{
      width: 420,
      height: 420,
      marginLeft: 48,
      marginTop: 28,
      marginBottom: 40,
      x: axis(a),
      y: axis(b),
      r: { type: "identity" },
      marks: [
        Plot.line(domain.map((end) => [end, end]), { stroke: INK, strokeOpacity: 0.5, strokeWidth: 1 }),
        ...OUTCOMES.map(({ colour, shape }, outcome) =>
          Plot.dot(dots.filter((dot) => dot.outcome === outcome && !dot.isRefuted), {
            x: "x",
            y: "y",
            r: "r",
            symbol: shape === "diamond" ? "diamond2" : shape,
            fill: colour,
            fillOpacity: 0.45,
            stroke: colour,
            strokeWidth: 1,
          })
        ),
        Plot.dot(dots.filter(({ isRefuted }) => isRefuted), CROSS),
      ],
    }],
  });
}
