import { concreteStates } from "../../language/concrete_states.ts";
import { analyse } from "../../language/analyser.ts";
import type { Language, Text } from "../../language/language.ts";
import { InputError } from "../../model/input_error.ts";
import { Program } from "../../model/program.ts";
import type { Description, PointValues } from "../../model/analysis.ts";
import { casesOf } from "../losses.ts";
import { headline } from "../phrases.ts";
import { colourOf, INK, type LegendEntry, PAPER, shorten, textWidth } from "../picture.ts";
import { type Panel, type PlotLibrary, plotView } from "../plot.ts";
import { counted } from "../terminal.ts";
import type { View } from "../view.ts";
import { boundToNumber, checkVariables, type ComparisonOptions, contendersOf } from "./comparison.ts";
import { showNumber, wholeTicks } from "./comparison.ts";
import { dotsOf, type Pair, polygonOf, type Window } from "./projection.ts";

/** Which invariant is drawn. */
export interface InvariantOptions extends ComparisonOptions {
  /** Those of the horizontal and the vertical axis. By default the first two that vary. */
  readonly variables?: readonly [string, string];
  /** Of the statement. By default "before", which at a loop is its invariant. */
  readonly side?: "before" | "after";
  /** The least and greatest value on each axis. By default the states and the nearby bounds fit. */
  readonly window?: readonly [readonly [number, number], readonly [number, number]];
}

/** What one analysis says of the two variables. */
interface Region {
  readonly legend: LegendEntry;
  readonly polygons: readonly (readonly Pair<number>[])[];
  readonly dots: readonly Pair<number>[];
}

/** More states than this are thinned evenly. */
const MOST_STATES = 2500;

/** How many random runs are made where not every path can be followed. */
const RUNS = 300;

/** A bound is left outside the window if it lies this many times the states' extent away from them. */
const FAR = 3;

const [WIDTH, HEIGHT] = [600, 420];

function choosePoint(points: readonly PointValues[], { line, column }: InvariantOptions): PointValues {
  const own = points.filter((point) =>
    point.file === undefined && (line ?? point.line) === point.line && (column ?? point.column) === point.column
  );
  const point = own.find(({ loop }) => loop) ?? (line === undefined ? undefined : own[0]);
  if (point !== undefined) return point;
  const place = `line ${line}${column === undefined ? "" : `, column ${column}`}`;
  throw new InputError(
    "usage",
    line === undefined ? "the program has no loop; give a `line`" : `nothing starts at ${place}`,
  );
}

function chooseVariables(values: readonly Description[], where: string, given?: Pair<string>): Pair<string> {
  const known = [...new Set(values.flatMap(({ bounds = {} }) => Object.keys(bounds)))];
  const varies = (name: string): number => Number(values.some(({ bounds }) => new Set(bounds?.[name]).size > 1));
  const names = given ?? known.toSorted((a, b) => varies(b) - varies(a)).slice(0, 2);
  if (!values.some(({ reachable }) => reachable)) throw new InputError("usage", `no run reaches the point ${where}`);
  if (names.length !== 2 || names[0] === names[1]) {
    throw new InputError("usage", `the plot needs two different integer variables ${where}`);
  }
  checkVariables(names, known, where);
  return [names[0], names[1]];
}

function rangeFor(states: readonly number[], bounds: readonly number[]): Pair<number> {
  const extent = (values: readonly number[]): Pair<number> =>
    values.length === 0 ? [0, 0] : [Math.min(...values), Math.max(...values)];
  const [low, high] = extent(states);
  const reach = states.length === 0 ? Infinity : FAR * Math.max(10, high - low);
  const near = bounds.filter((bound) => Number.isFinite(bound) && low - reach <= bound && bound <= high + reach);
  const [from, to] = extent([...states, ...near]);
  const margin = (isOpen: boolean): number =>
    Math.ceil(Math.max(4, to - from, Math.abs(to) * 1e-9) * (isOpen ? 0.2 : 0.06));
  return [from - margin(bounds.some((bound) => bound < from)), to + margin(bounds.some((bound) => bound > to))];
}

function regionOf(
  label: string,
  value: Description | string,
  index: number,
  names: Pair<string>,
  window: Window,
): Region {
  const cases = typeof value === "string" ? [] : casesOf(value);
  const dots = cases.map((relations) => dotsOf(relations, names, window));
  const rings = dots.some(Array.isArray) ? " (rings mark its points)" : "";
  const remark = dots.includes("too many") ? " (its congruences need a smaller window)" : rings;
  const text = typeof value === "string" ? value : shorten(value.text, 150);
  return {
    legend: { label: `${label}: ${text}${remark}`, colour: colourOf(index), shape: "region" },
    polygons: cases.map((relations) => polygonOf(relations, names, window)),
    dots: dots.flatMap((each) => typeof each === "string" ? [] : each),
  };
}

function areaOf({ polygons }: Region): number {
  const strips = polygons.flatMap((polygon) =>
    polygon.map(([x, y], i) => (polygon.at(i - 1)![0] - x) * (polygon.at(i - 1)![1] + y) / 2)
  );
  return strips.reduce((sum, strip) => sum + strip, 0);
}

/** The edges that are the region's own. Where it runs off the window it has none. */
function outline(polygon: readonly Pair<number>[], window: Window): Pair<Pair<number>>[] {
  return polygon.map((from, i) => [from, polygon[(i + 1) % polygon.length]] as const)
    .filter(([from, to]) => !window.some((ends, axis) => from[axis] === to[axis] && ends.includes(from[axis])));
}

function panel(
  Plot: PlotLibrary,
  regions: readonly Region[],
  states: readonly Pair<number>[],
  names: Pair<string>,
  window: Window,
): Panel {
  const [x, y] = window.map(([low, high], axis) => ({
    domain: [low, high],
    ticks: wholeTicks(low, high, 8),
    tickFormat: showNumber,
    label: shorten(names[axis], 40),
  }));
  const cell = Math.min(...[WIDTH, HEIGHT].map((size, axis) => size / (window[axis][1] - window[axis][0])));
  const radius = Math.max(states.length > 150 ? 1.2 : 2, Math.min(3, cell / 4));
  // Tints that mix turn grey, so each region hides the larger ones behind it.
  const fills = regions.toSorted((a, b) => areaOf(b) - areaOf(a)).flatMap(({ legend, polygons }) =>
    polygons.flatMap((polygon) => [
      Plot.line(polygon, { fill: PAPER }),
      Plot.line(polygon, { fill: legend.colour, fillOpacity: 0.18 }),
    ])
  );
  const marks = regions.flatMap(({ legend: { colour }, polygons, dots }, index) => {
    // Earlier outlines are wider, so that one which a later one covers still shows.
    const under = regions.length - 1 - index;
    const stroke = {
      stroke: colour,
      strokeWidth: 1.8 + under * Math.min(2, 5 / regions.length),
      strokeLinecap: "round",
    };
    return [
      Plot.link(polygons.flatMap((polygon) => outline(polygon, window)), {
        x1: ([from]) => from[0],
        y1: ([from]) => from[1],
        x2: ([, to]) => to[0],
        y2: ([, to]) => to[1],
        ...stroke,
      }),
      Plot.dot(polygons.filter((polygon) => new Set(polygon.map(String)).size === 1).flat(), { ...stroke, r: 7 }),
      Plot.dot(dots, { stroke: colour, strokeWidth: 1.2, r: Math.min(cell / 2, radius + 2) + under }),
    ];
  });
  const marginLeft = 20 + Math.max(12, ...y.ticks.map((tick) => textWidth(showNumber(tick), 11)));
  return {
    width: WIDTH,
    height: HEIGHT,
    marginLeft,
    marginTop: 28,
    marginBottom: 38,
    x,
    y,
    marks: [...fills, Plot.gridX(x.ticks), Plot.gridY(y.ticks), ...marks, Plot.dot(states, { fill: INK, r: radius })],
  };
}

/**
 * What analyses say of two variables at a point, drawn over the states that concrete runs reach there. The other
 * variables are projected away. Several domains or strategies are overlaid.
 *
 * @example
 * ```ts
 * import { plotInvariant, whileLanguage } from "@marrow/marrow";
 *
 * const program = "x := 0; y := 0; while (x < 9) { x := x + 1; y := y + rand(0, 2) }";
 * const svg = await plotInvariant(whileLanguage, program, { domain: ["interval", "polyhedra"] }).svg();
 * ```
 */
export function plotInvariant(language: Language, text: Text | Program, options: InvariantOptions = {}): View {
  const { side = "before" } = options;
  if (side !== "before" && side !== "after") throw new InputError("usage", `the side is before or after, not ${side}`);
  if (options.window?.some(([low, high]) => !(Number.isInteger(low) && Number.isInteger(high) && low < high))) {
    throw new InputError("usage", "each axis of a window runs from a whole number to a greater one");
  }
  const program = text instanceof Program ? text : language.load(text, options.read, options);
  const contenders = contendersOf(options);
  const analyses = contenders.map(({ options }) => analyse(language, program, { ...options, points: true }));
  const listed = analyses.find(({ points }) => points)?.points;
  if (listed === undefined) {
    throw new InputError("usage", `there is no invariant to draw. ${headline(analyses[0]).text}`);
  }
  const point = choosePoint(listed, options);
  const values = analyses.map((each) => each.points?.find(({ id }) => id === point.id)?.[side] ?? headline(each).text);
  const described = values.filter((value) => typeof value !== "string");
  const where = `${point.loop && side === "before" ? "at the loop on" : side} line ${point.line}`;
  const names = chooseVariables(described, where, options.variables);

  const { complete, points } = concreteStates(language, program, { points: [point.id], runs: RUNS });
  const pairs = (points.get(point.id)?.[side] ?? [])
    .map((state): Pair<number> => [boundToNumber(`${state.get(names[0])}`), boundToNumber(`${state.get(names[1])}`)])
    .filter((pair) => pair.every(Number.isFinite));
  const distinct = [...new Map(pairs.map((pair) => [String(pair), pair])).values()];
  const every = Math.ceil(distinct.length / MOST_STATES);
  const states = distinct.filter((_, i) => i % every === 0);
  const rangeOn = (axis: 0 | 1): Pair<number> =>
    rangeFor(
      states.map((state) => state[axis]),
      described.flatMap(({ bounds }) => bounds?.[names[axis]]?.map(boundToNumber) ?? []),
    );
  const window = options.window ?? [rangeOn(0), rangeOn(1)];
  const shown = states.filter((state) =>
    window.every(([low, high], axis) => low <= state[axis] && state[axis] <= high)
  );

  const title = `${names.join(" and ")} ${where} of ${program.source.file}`;
  const regions = values.map((value, i) => regionOf(contenders[i].label, value, i, names, window));
  const drawn = shown.length < distinct.length ? `, of which ${shown.length} are drawn` : "";
  const seen = `${counted(distinct.length, "concrete state")}, from ${complete ? "all" : "some"} runs${drawn}`;
  return plotView([title, ...regions.map(({ legend }) => `  ${legend.label}`), `  ${seen}`].join("\n"), {
    title,
    legend: [...regions.map(({ legend }) => legend), { label: seen, colour: INK, shape: "circle" }],
    panels: (Plot) => [panel(Plot, regions, shown, names, window)],
  });
}
