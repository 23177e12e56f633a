/** One measure for each program and configuration, as a heat map. */
import { FONT_SIZE, INK, type LegendEntry, PALETTE, PAPER, textWidth } from "../report/picture.ts";
import { plotView } from "../report/plot.ts";
import type { View } from "../report/view.ts";
import { type Grid, sumOf } from "./grid.ts";
import { balanceOf, checkChoice, type Measure, MEASURES, PRECISION_KEY, readingOf, titleOf } from "./measures.ts";
import { abridge, FALSE_COLOUR, falseProofLegend } from "./plot_parts.ts";
import { measureTable } from "./tables.ts";

/** Blue against orange, which most colour-blind readers tell apart. */
const [GOOD, BAD] = PALETTE;
const FAULT = PALETTE[4];

/** Fewer rows of one kind keep their names. */
const LEAST_FOLDED = 3;

const ROW_HEIGHT = 20;
const LONGEST_NAME = 40;
const LONGEST_LABEL = 64;
const LONGEST_LINE = 24;
const SLANT = 40;
const TEXT_SIZE = FONT_SIZE - 1;

/** Colours are laid thinly on the background, so that text reads on them in both themes. */
const [FAINTEST, STRONGEST] = [0.18, 0.68];

/** A long label on two lines, parted at the `+` or the space that is nearest to its middle. */
function folded(label: string): string {
  const cuts = [...label.matchAll(/[+ ](?!·)/g)].map(({ index }) => index + 1);
  const [cut] = cuts.sort((a, b) => Math.abs(2 * a - label.length) - Math.abs(2 * b - label.length));
  return label.length <= LONGEST_LINE || cut === undefined ? label : `${label.slice(0, cut)}\n${label.slice(cut)}`;
}

/** From -1, the worst, to 1, the best. Costs are judged against the least in their row. */
function meritOf(grid: Grid, measure: Measure, row: number, column: number, baseline: number): number {
  const cell = grid.cells[row][column];
  if (measure === "proved") return cell.proved === cell.assertions ? 1 : cell.proved / cell.assertions - 1;
  if (measure === "precision") return balanceOf(grid.precisionIn(row, column, baseline));
  if (measure === "gap") return cell.gap === 0 ? 1 : -cell.gap!;
  if (measure === "alarms") return -cell.alarms / Math.max(1, grid.mostIn(row, ({ alarms }) => alarms));
  const least = Math.min(...grid.cells[row].flatMap((each) => each.status === "complete" ? [each[measure]] : []));
  const floor = measure === "ms" ? 0.001 : 1;
  return -Math.min(1, Math.log10(Math.max(cell[measure], floor) / Math.max(least, floor)));
}

function legendOf(measure: Measure): LegendEntry[] {
  const [good, bad] = new Map<Measure, readonly [string | undefined, string]>([
    ["proved", ["all proved", "some not proved; the stronger, the more"]],
    ["precision", ["more points tighter", "more points looser"]],
    ["gap", ["exact", "not exact; the stronger, the wider the gap"]],
    ["alarms", [undefined, "alarms; strongest for the most in a row"]],
  ]).get(measure) ?? [undefined, "above the least in its row; strongest from 10 times"];
  return [...good === undefined ? [] : [{ label: good, colour: GOOD }], { label: bad, colour: BAD }];
}

/** One measure of one cell, as it is drawn. */
interface Tile {
  readonly text: string;
  readonly merit: number;
  readonly isFault: boolean;
  readonly isFlagged: boolean;
}

/** A row of the map. */
interface Line {
  readonly name: string;
  readonly tiles: readonly Tile[];
}

/** The rows that tell configurations apart, then one for each kind of row on which they all agree. */
function foldUniform(lines: readonly Line[], measure: Measure): Line[] {
  // Where every configuration has one number, it matters little which, so such rows fold by their colour.
  const kindOf = ({ tiles: [{ text, merit, isFault }] }: Line): string =>
    /\d/.test(text) && !isFault ? `${Math.sign(merit)}` : text;
  const isUniform = ({ tiles }: Line): boolean =>
    tiles.length > 1 && tiles.every(({ text, isFlagged }) => text === tiles[0].text && !isFlagged);
  const groups = [...Map.groupBy(lines.filter(isUniform), kindOf).values()].filter(({ length }) =>
    length >= LEAST_FOLDED
  );
  const gone = new Set(groups.flat());
  const summed = groups.map((group): Line => {
    const [first] = group[0].tiles;
    const isAlike = group.every(({ tiles }) => tiles[0].text === first.text);
    const text = isAlike ? first.text : measure === "proved" && first.merit > 0 ? "all" : "same";
    const merit = sumOf(group, ({ tiles }) => tiles[0].merit) / group.length;
    return { name: `${group.length} programs`, tiles: group[0].tiles.map(() => ({ ...first, text, merit })) };
  });
  return [...lines.filter((line) => !gone.has(line)), ...summed];
}

/** Programs are rows, since there are more of them and their names are longer. */
export function heatMap(grid: Grid, measure: Measure, baseline: number, fold: boolean): View {
  checkChoice("measure", measure, MEASURES);
  const labels = grid.labels.map((label) => folded(abridge(label, LONGEST_LABEL)));
  const all = grid.cells.map((cells, row): Line => ({
    name: abridge(grid.names[row], LONGEST_NAME),
    tiles: cells.map(({ status }, column) => {
      const { text, value, isFlagged = false } = readingOf(grid, measure, row, column, baseline);
      const merit = typeof value === "number" ? meritOf(grid, measure, row, column, baseline) : 0;
      const isFault = status !== "complete" && status !== "missing";
      return { text: isFlagged ? "×" : text, merit, isFault, isFlagged };
    }),
  }));
  const lines = fold ? foldUniform(all, measure) : all;
  const names = lines.map(({ name }) => name);
  const tiles = lines.flatMap((line, row) => line.tiles.map((tile, column) => ({ ...tile, row, column })));
  const widest = (texts: readonly string[]): number =>
    texts.flatMap((text) => text.split("\n")).reduce((most, text) => Math.max(most, textWidth(text, TEXT_SIZE)), 0);
  const isFolded = labels.some((label) => label.includes("\n"));
  const tight = Math.max(isFolded ? 56 : 44, widest(tiles.map(({ text }) => text)) + 10);
  const isSlanted = widest(labels) + 8 > Math.max(tight, 560 / labels.length);
  const columnWidth = isSlanted ? tight : Math.max(tight, widest(labels) + 8);
  const [rise, run] = [Math.sin, Math.cos].map((part) => isSlanted ? part(SLANT * Math.PI / 180) : 0);
  const overhangs = labels.map((label, i) => run * widest([label]) - (labels.length - i - 0.5) * columnWidth);
  const margins = {
    marginLeft: widest(names) + 10,
    marginTop: Math.ceil(rise * widest(labels)) + (isFolded ? 34 : 20),
    marginRight: Math.ceil(Math.max(0, ...overhangs)) + 6,
    marginBottom: 4,
  };
  const faults = tiles.filter(({ isFault }) => isFault);
  const place = { x: "column", y: "row" };
  return plotView(measureTable(grid, measure, baseline).toText(), {
    title: titleOf(grid, measure, baseline),
    subtitle: measure === "precision" ? PRECISION_KEY : undefined,
    legend: [
      ...legendOf(measure),
      ...faults.length > 0 ? [{ label: "no result", colour: FAULT, shape: "region" as const }] : [],
      ...falseProofLegend(grid),
    ],
    panels: (Plot) => [{
      ...margins,
      width: margins.marginLeft + labels.length * columnWidth + margins.marginRight,
      height: margins.marginTop + names.length * ROW_HEIGHT + margins.marginBottom,
      x: { type: "band", domain: [...labels.keys()], padding: 0 },
      y: { type: "band", domain: [...names.keys()], padding: 0 },
      color: { type: "identity" },
      opacity: { type: "identity" },
      marks: [
        Plot.axisX({
          anchor: "top",
          label: null,
          tickSize: 0,
          tickPadding: isFolded ? 11 : 6,
          tickRotate: isSlanted ? -SLANT : 0,
          tickFormat: (i: number) => labels[i],
        }),
        Plot.axisY({ label: null, tickSize: 0, tickPadding: 6, tickFormat: (i: number) => names[i] }),
        Plot.cell(tiles.filter(({ merit }) => merit === 0), { ...place, fill: INK, fillOpacity: 0.06, stroke: PAPER }),
        Plot.cell(tiles.filter(({ merit }) => merit !== 0), {
          ...place,
          fill: ({ merit }) => merit > 0 ? GOOD : BAD,
          fillOpacity: ({ merit }) =>
            // Among costs a small excess is noise; elsewhere any difference must show.
            Math.abs(merit) * STRONGEST + (measure === "ms" ? 0.04 : (1 - Math.abs(merit)) * FAINTEST),
          stroke: PAPER,
        }),
        Plot.cell(faults, { ...place, fill: FAULT, fillOpacity: 0.12, stroke: FAULT, inset: 1.5 }),
        Plot.cell(tiles.filter(({ isFlagged }) => isFlagged), { ...place, fill: FALSE_COLOUR, stroke: PAPER }),
        Plot.text(tiles, { ...place, text: "text", fill: ({ isFlagged }) => isFlagged ? PAPER : INK }),
      ],
    }],
  });
}
