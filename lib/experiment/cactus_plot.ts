/** How many programs each configuration proves, against what they cost. */
import { INK, type LegendEntry, PALETTE } from "../report/picture.ts";
import { plotView } from "../report/plot.ts";
import { counted } from "../report/terminal.ts";
import type { View } from "../report/view.ts";
import { wholeTicks } from "../report/views/comparison.ts";
import type { Grid } from "./grid.ts";
import { checkChoice } from "./measures.ts";
import { abridge, CROSS, FALSE_COLOUR, falseProofLegend, logAxis, spanOf } from "./plot_parts.ts";
import { Table } from "./table.ts";
import { count, scoringOf, time, warningsOf } from "./tables.ts";

/** The axes of a cactus plot. */
export interface CactusOptions {
  /** By default time. Iterations are the same on every machine. */
  readonly cost?: "ms" | "iterations";
  /** Whether a curve gives the cost of its programs so far, or that of each alone. By default true. */
  readonly cumulative?: boolean;
}

/** The two lengths have no common factor, so 30 curves in a row differ, in grey print too. */
const DASHES = ["none", "7 3", "2 2", "8 2 2 2", "4 4", "12 3"];
const SHAPES = ["circle", "square", "triangle", "diamond", "ring"] as const;

const COLOURS = PALETTE.filter((colour) => colour !== FALSE_COLOUR);
const LONGEST_LABEL = 48;

/** How a curve is drawn. */
type Style = Required<LegendEntry> & { readonly shape: typeof SHAPES[number] };

function styleOf(label: string, colour: string, pattern: number): Style {
  const [dashes, shape] = [DASHES[pattern % DASHES.length], SHAPES[pattern % SHAPES.length]];
  return { label: abridge(label, LONGEST_LABEL), colour, dashes, shape };
}

/** Where the sweep is domains by strategies, the colour tells the domain and the pattern the strategy. */
function stylesOf({ data: { configurations }, labels }: Grid): { styles: Style[]; legend: LegendEntry[] } {
  const pairs = configurations.map(({ options: { domain, widening } }) => [domain, widening]);
  const [domains, widenings] = [0, 1].map((part) => [...new Set(pairs.map((pair) => pair[part]))]);
  const isGrid = pairs.flat().every((part) => part !== undefined) && domains.length > 1 && widenings.length > 1 &&
    domains.length <= COLOURS.length && new Set(pairs.map((pair) => JSON.stringify(pair))).size === pairs.length;
  if (!isGrid) {
    const styles = labels.map((label, i) => styleOf(label, COLOURS[i % COLOURS.length], i));
    return { styles, legend: styles };
  }
  return {
    styles: pairs.map(([domain, widening]) =>
      styleOf("", COLOURS[domains.indexOf(domain)], widenings.indexOf(widening))
    ),
    legend: [
      ...domains.map((name, i): LegendEntry => ({
        label: abridge(`${name}`, LONGEST_LABEL),
        colour: COLOURS[i],
        shape: "line",
      })),
      ...widenings.map((name, i) => styleOf(`${name}`, INK, i)),
    ],
  };
}

/** Where there is nothing to prove, a program counts once its analysis is complete. */
export function cactusPlot(grid: Grid, { cost = "ms", cumulative = true }: CactusOptions): View {
  checkChoice("cost", cost, ["ms", "iterations"]);
  const tasks = grid.rows.filter((row) => grid.isTask(row));
  const isProving = tasks.length > 0 || grid.hasVerdicts;
  const [verb, total] = isProving ? ["proved", tasks.length] : ["analysed", grid.rows.length];
  const { styles, legend } = stylesOf(grid);
  const curves = styles.map((style, column) => {
    const counts = (row: number): boolean => {
      const { status, falseProof } = grid.cells[row][column];
      return isProving ? grid.solves(row, column) : status === "complete" && falseProof === undefined;
    };
    let sum = 0;
    const costs = grid.rows.filter(counts).map((row) => grid.cells[row][column][cost]).sort((a, b) => a - b);
    const dots = costs.map((each, i) => {
      sum += each;
      return { x: i + 1, y: Math.log10(Math.max(cumulative ? sum : each, cost === "ms" ? 0.01 : 1)) };
    });
    return { ...style, dots, sum, falseProofs: grid.falseProofs(column) };
  });
  const logs = spanOf(curves.flatMap(({ dots }) => dots.map(({ y }) => y)), 0.05, 0.1);
  // A configuration that proves nothing has no curve, and its mark stands on the axis.
  const endOf = ({ dots }: typeof curves[number]): { x: number; y: number } => dots.at(-1) ?? { x: 0, y: logs[0] };
  const most = Math.max(1, ...curves.map(({ dots }) => dots.length));
  const rows = curves.map((
    { dots, sum, falseProofs },
    i,
  ) => [grid.labels[i], count(dots.length), cost === "ms" ? time(sum) : count(sum), count(falseProofs)]);
  const notes = [...scoringOf(grid), ...warningsOf(grid)];
  const unit = cost === "ms" ? "time in milliseconds" : "iterations";
  return plotView(new Table(["configuration", verb, cost, "false proofs"], rows, notes).toText(), {
    title: `Programs ${verb} against cost`,
    subtitle: "The cheapest come first. Down and to the right is better.",
    legend: [...legend, ...falseProofLegend(grid)],
    panels: (Plot) => [{
      width: 480,
      height: 320,
      marginLeft: 48,
      marginTop: 28,
      marginBottom: 38,
      x: {
        domain: [0, 1.03 * most],
        ticks: wholeTicks(0, 1.03 * most, 8),
        tickFormat: String,
        label: `${verb}, of ${counted(total, grid.hasVerdicts ? "safe program" : "program")}`,
        grid: true,
      },
      y: logAxis(logs, `${unit}, ${cumulative ? "in all" : "for each"}`),
      marks: [
        ...curves.map(({ dots, colour, dashes }) =>
          Plot.line(dots, {
            x: "x",
            y: "y",
            stroke: colour,
            strokeWidth: 1.3,
            strokeDasharray: dashes,
            strokeLinecap: "butt",
          })
        ),
        ...curves.map((curve) => {
          const { shape, colour, falseProofs } = curve;
          if (falseProofs > 0) return Plot.dot([endOf(curve)], CROSS);
          const paint = shape === "ring"
            ? { stroke: colour }
            : { fill: colour, symbol: shape === "diamond" ? "diamond2" as const : shape };
          return Plot.dot([endOf(curve)], { x: "x", y: "y", r: 4, ...paint });
        }),
      ],
    }],
  });
}
