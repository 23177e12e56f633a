import type { Language, Text } from "../../language/language.ts";
import { InputError } from "../../model/input_error.ts";
import { Program } from "../../model/program.ts";
import type { Analysis, TraceStep } from "../../model/analysis.ts";
import { followed } from "../followed.ts";
import { loosenedSides } from "../losses.ts";
import { INK, type LegendEntry, PALETTE, PAPER, shorten, textWidth } from "../picture.ts";
import { type Panel, type PlotLibrary, plotView } from "../plot.ts";
import type { View } from "../view.ts";
import { boundToNumber, checkVariables, type ComparisonOptions, contendersOf } from "./comparison.ts";
import { showNumber, wholeTicks } from "./comparison.ts";

/** Which bounds are plotted. */
export interface BoundsOptions extends ComparisonOptions {
  /** By default the first three whose bounds change. */
  readonly variables?: readonly string[];
}

/** The steps of one analysis at one head. */
interface History {
  readonly label: string;
  readonly status: Analysis["status"];
  readonly steps: readonly TraceStep[];
  readonly isCut: boolean;
}

/** The vertical axis of one variable, which all analyses share. Infinity lies a gap beyond the finite bounds. */
interface Axis {
  readonly low: number;
  readonly high: number;
  readonly bottom: number;
  readonly top: number;
}

const MOST_STEPS = 120;

/** A step that has this many pixels has its bounds written beside it. */
const LABEL_ROOM = 30;

const [BLUE, ORANGE, GREEN, , VIOLET] = PALETTE;
const GREY = "#868e99";

const COLOURS = { enter: GREY, unroll: VIOLET, join: BLUE, widen: ORANGE, narrow: GREEN, stable: INK };

/** Keeps the first steps on the argument of each head. */
class StepsByHead {
  readonly heads = new Map<number, TraceStep[]>();

  add(step: TraceStep): void {
    if (step.point === undefined || step.part !== "argument") return;
    const steps = this.heads.get(step.point) ?? [];
    this.heads.set(step.point, steps);
    if (steps.length <= MOST_STEPS) steps.push(step);
  }
}

function chooseHead(logs: readonly StepsByHead[], { line, column }: BoundsOptions): TraceStep {
  const heads = logs.flatMap(({ heads }) => [...heads.values()].map(([first]) => first))
    .filter(({ file }) => file === undefined)
    .sort((a, b) => a.line! - b.line! || a.column! - b.column!);
  const head = heads.find((each) => (line ?? each.line) === each.line && (column ?? each.column) === each.column);
  if (head !== undefined) return head;
  const places = [...new Set(heads.map(({ line, column }) => `${line}:${column}`))].join(", ");
  throw new InputError(
    "usage",
    places === ""
      ? "the analysis takes no step at a loop, so there are no bounds to plot"
      : `no loop is iterated at that place; there are some at ${places}`,
  );
}

function rangeOf({ bounds }: TraceStep["value"], variable: string): number[] {
  return bounds?.[variable]?.map(boundToNumber) ?? [];
}

function axisOf(steps: readonly TraceStep[], variable: string): Axis {
  const ends = steps.flatMap(({ value, joined = value }) => [value, joined].flatMap((each) => rangeOf(each, variable)));
  const finite = ends.filter(Number.isFinite);
  const [low, high] = finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  const gap = Math.max(1, high - low, Math.abs(high) * 1e-9) * 0.3;
  const [bottom, top] = [ends.includes(-Infinity) ? low - gap : low, ends.includes(Infinity) ? high + gap : high];
  return { low, high, bottom, top };
}

function showRange({ bounds }: TraceStep["value"], variable: string): string {
  return bounds?.[variable] ? `[${bounds[variable].join(", ").replaceAll("oo", "∞")}]` : "unset";
}

function endingOf({ status, steps, isCut }: History, variable: string): string {
  if (status !== "complete") return status === "budget" ? "out of budget" : status;
  if (isCut) return `the first ${MOST_STEPS} steps`;
  return steps.length === 0 ? "never reached" : `last step: ${showRange(steps.at(-1)!.value, variable)}`;
}

function panel(Plot: PlotLibrary, history: History, variable: string, axis: Axis, width: number): Panel {
  const { low, high, bottom, top } = axis;
  const { steps } = history;
  const drawn = (value: number): number => Math.min(top, Math.max(bottom, value));
  const bars = steps.flatMap((step, x) => {
    const [from, to] = rangeOf(step.value, variable);
    return from === undefined ? [] : [{ x, step, from, to, colour: COLOURS[step.kind] }];
  });
  const ends = bars.flatMap((bar) =>
    [bar.from, bar.to].map((value, side) => ({ ...bar, value, side, y: drawn(value) }))
  );
  const lost = steps.flatMap(({ joined, value }, x) =>
    (joined ? loosenedSides(variable, joined, value) : []).map((side) => ({
      x,
      value: rangeOf(joined!, variable)[side],
    }))
  );
  const ticks = [...bottom < low ? [bottom] : [], ...wholeTicks(low, high, 4), ...top > high ? [top] : []];
  const tickFormat = (y: number): string => showNumber(y > high ? Infinity : y < low ? -Infinity : y);
  const marginLeft = 14 + Math.max(12, ...ticks.map((y) => textWidth(tickFormat(y), 11)));
  const room = (width - marginLeft - 12) / Math.max(1, steps.length);
  const isLabelled = room >= LABEL_ROOM;
  const size = Math.max(1.5, Math.min(7, room / 2));
  const halo = { stroke: PAPER, strokeWidth: 3, fill: INK };
  const written = (side: number): typeof ends =>
    ends.filter((end) =>
      isLabelled && end.side === side && Number.isFinite(end.value) && (side > 0 || end.from < end.to)
    );
  const label = { x: "x", text: ({ value }: { value: number }) => showNumber(value), ...halo };
  const heading = { frameAnchor: "top-left", textAnchor: "start" } as const;
  return {
    width,
    height: 250,
    marginLeft,
    marginRight: 12,
    marginTop: 44,
    marginBottom: 38,
    x: {
      domain: [-0.5, Math.max(1, steps.length) - 0.5],
      ticks: isLabelled ? [...steps.keys()] : wholeTicks(0, steps.length - 1),
      tickFormat: (x: number) => isLabelled ? steps[x].kind : String(x),
      tickRotate: isLabelled && room < 44 ? -40 : 0,
      tickSize: 0,
      label: isLabelled ? null : "step",
      labelArrow: "none",
    },
    y: {
      domain: bottom < top ? [bottom, top] : [low - 1, high + 1],
      inset: 18,
      ticks,
      tickFormat,
      tickSize: 0,
      label: null,
    },
    color: { type: "identity" },
    marks: [
      Plot.gridY(ticks.filter((y) => low <= y && y <= high)),
      Plot.ruleY(ticks.filter((y) => y < low || y > high), { strokeDasharray: "2 4", strokeOpacity: 0.5 }),
      Plot.text([shorten(`${shorten(variable, 16)} · ${history.label}`, width / 8.5)], {
        ...heading,
        dy: -34,
        fontWeight: 600,
        fontSize: 12,
      }),
      Plot.text([shorten(endingOf(history, variable), width / 8)], { ...heading, dy: -18, fillOpacity: 0.75 }),
      Plot.areaY(bars, { x: "x", y1: (bar) => drawn(bar.from), y2: (bar) => drawn(bar.to), fillOpacity: 0.06 }),
      Plot.ruleX(bars, {
        x: "x",
        y1: (bar) => drawn(bar.from),
        y2: (bar) => drawn(bar.to),
        stroke: "colour",
        strokeWidth: size,
        title: ({ step }) => `${step.kind}: ${variable} ∈ ${showRange(step.value, variable)}`,
      }),
      Plot.dot(ends.filter(({ value }) => Number.isFinite(value)), { x: "x", y: "y", fill: "colour", r: size * 0.6 }),
      Plot.dot(ends.filter(({ value }) => !Number.isFinite(value)), {
        x: "x",
        y: "y",
        fill: "colour",
        symbol: "triangle",
        r: size * 0.8,
        rotate: ({ side }) => side === 0 ? 180 : 0,
      }),
      Plot.dot(lost, { x: "x", y: ({ value }) => drawn(value), stroke: INK, fill: PAPER, r: Math.max(2, size * 0.6) }),
      Plot.text(written(0), { ...label, y: "y", dy: 12 }),
      Plot.text(written(1), { ...label, y: "y", dy: -12 }),
      Plot.text(isLabelled ? lost : [], { ...label, y: ({ value }) => drawn(value), dx: 9, textAnchor: "start" }),
    ],
  };
}

function historyText(history: History, variables: readonly string[]): string {
  const line = ({ kind, value, joined }: TraceStep): string => {
    const show = (each: TraceStep["value"], names: readonly string[]): string =>
      names.map((name) => `${name} ∈ ${showRange(each, name)}`).join(", ");
    const lost = variables.filter((name) => joined && loosenedSides(name, joined, value).length > 0);
    return `  ${kind.padEnd(6)} ${show(value, variables)}${
      lost.length > 0 ? `  (a join gives ${show(joined!, lost)})` : ""
    }`;
  };
  const isWhole = history.status === "complete" && !history.isCut;
  return [`${history.label}${isWhole ? "" : ` (${endingOf(history, "")})`}`, ...history.steps.map(line)].join("\n");
}

/**
 * The bounds of some variables at a loop, step by step, with what each widening gave up. Several domains or strategies
 * stand side by side.
 *
 * @example
 * ```ts
 * import { plotBounds, whileLanguage } from "@marrow/marrow";
 *
 * const program = "x := 0; while (x < 100) x := x + 1";
 * console.log(plotBounds(whileLanguage, program, { widening: ["standard", "narrow"] }).text);
 * ```
 */
export function plotBounds(language: Language, text: Text | Program, options: BoundsOptions = {}): View {
  const program = text instanceof Program ? text : language.load(text, options.read, options);
  const runs = contendersOf(options).map(({ label, options }) => ({
    label,
    ...followed(language, program, options, () => new StepsByHead()),
  }));
  const head = chooseHead(runs.map(({ listener }) => listener), options);
  const histories = runs.map(({ label, analysis: { status }, listener }): History => {
    const steps = listener.heads.get(head.point!) ?? [];
    return { label, status, steps: steps.slice(0, MOST_STEPS), isCut: steps.length > MOST_STEPS };
  });
  const steps = histories.flatMap(({ steps }) => steps);
  const known = [...new Set(steps.flatMap(({ value }) => Object.keys(value.bounds ?? {})))];
  const changing = known.filter((name) => new Set(steps.map(({ value }) => showRange(value, name))).size > 1);
  const variables = options.variables ?? (changing.length > 0 ? changing : known).slice(0, 3);
  checkVariables(variables, known, `at line ${head.line}`);
  if (variables.length === 0) {
    throw new InputError("usage", `there is no integer variable to plot at line ${head.line}`);
  }

  const title = `Bounds at line ${head.line} of ${program.source.file}, step by step`;
  const columns = histories.length === 1
    ? Math.min(3, variables.length)
    : histories.length === 4
    ? 2
    : Math.min(3, histories.length);
  const legend = Object.entries(COLOURS)
    .filter(([kind]) => steps.some((step) => step.kind === kind))
    .map(([label, colour]): LegendEntry => ({ label, colour }));
  if (steps.some(({ joined }) => joined)) {
    legend.push({ label: "the bound that a widening gave up", colour: INK, shape: "ring" });
  }
  return plotView([title, ...histories.map((history) => historyText(history, variables))].join("\n"), {
    title,
    legend,
    columns,
    panels: (Plot) =>
      variables.flatMap((variable) => {
        const axis = axisOf(steps, variable);
        return histories.map((history) => panel(Plot, history, variable, axis, [560, 380, 300][columns - 1]));
      }),
  });
}
