import { analyse } from "../../language/analyser.ts";
import type { Language, Text } from "../../language/language.ts";
import type { AnalysisOptions } from "../../language/options.ts";
import type { Description, Pointer } from "../../model/analysis.ts";
import { InputError } from "../../model/input_error.ts";
import * as packages from "../../model/packages.ts";
import type { Program } from "../../model/program.ts";
import { escapeMarkup } from "../escape.ts";
import { headline } from "../phrases.ts";
import { type Drawing, INK, PALETTE, PAPER, picture, shorten, textWidth } from "../picture.ts";
import { counted } from "../terminal.ts";
import { View } from "../view.ts";
import { arrow, coordinates, type Point } from "./arrows.ts";

/** A variable, or the objects of one site. */
interface Box {
  readonly key: string;
  readonly lines: readonly string[];
  readonly pointers: readonly Pointer[];
  readonly isObject: boolean;
}

/** A picture of more is unreadable, and slow to lay out. */
const MOST_BOXES = 80;
const LONGEST_LINE = 64;
const [SIZE, LINE, LOOP] = [12, 18, 26];

function boxesOf({ objects = [], pointers: outside = [] }: Description): Box[] {
  const variables = [...Map.groupBy(outside, ({ label }) => label)].map(([label, pointers]): Box => ({
    key: `variable ${label}`,
    lines: [label || "the value"],
    pointers: pointers.map(({ to }) => ({ label: "", to })),
    isObject: false,
  }));
  return [
    ...objects.map(({ name, texts, pointers }) => ({ key: name, lines: texts, pointers, isObject: true })),
    ...variables,
  ];
}

async function draw(boxes: readonly Box[]): Promise<Drawing> {
  if (boxes.length === 0) return { width: 0, height: 0, markup: "" };
  const { Graph, layout } = await packages.dagre();
  const graph = new Graph().setGraph({ rankdir: "TB", nodesep: 28, ranksep: 40, marginx: 8, marginy: 8 });
  const ids = new Map(boxes.map(({ key }, i) => [key, `n${i}`]));
  const shown = ({ lines }: Box): string[] => lines.map((line) => shorten(line, LONGEST_LINE));
  const edges = boxes.flatMap(({ key, pointers }) =>
    [...Map.groupBy(pointers.filter(({ to }) => ids.has(to)), ({ to }) => to)].map(([to, all]) => ({
      from: ids.get(key)!,
      to: ids.get(to)!,
      label: shorten([...new Set(all.map(({ label }) => label))].join(", "), 24),
    }))
  );
  for (const box of boxes) {
    const width = Math.max(...shown(box).map((line) => textWidth(line, SIZE))) + 24;
    graph.setNode(ids.get(box.key)!, { width, height: LINE * box.lines.length + 14 });
  }
  for (const { from, to, label } of edges) {
    graph.setEdge(from, to, { width: textWidth(label, SIZE) + (from === to ? LOOP : 1), height: 12, labelpos: "c" });
  }
  layout(graph);

  const links = edges.map(({ from, to, label }) => {
    const node = graph.node(from);
    const right = node.x + node.width / 2;
    // The layout leaves room for an arrow back to the same box, but routes it badly.
    const loop = [[0, -8], [LOOP - 4, -10], [LOOP - 4, 10], [0, 8]].map(([dx, dy]) => ({
      x: right + dx,
      y: node.y + dy,
    }));
    const { points, x, y }: Point & { points: Point[] } = from === to
      ? { points: loop, x: right + LOOP + 4 + textWidth(label, SIZE) / 2, y: node.y }
      : graph.edge(from, to);
    return arrow(points, INK, "none") +
      `<text transform="translate(${coordinates({ x, y: y + 4 })})" font-size="${SIZE}" stroke="${PAPER}" ` +
      `stroke-width="5" stroke-linejoin="round" paint-order="stroke">${escapeMarkup(label)}</text>`;
  });
  const drawn = boxes.map((box) => {
    const node = graph.node(ids.get(box.key)!);
    const { width, height } = node;
    const colour = box.isObject ? PALETTE[0] : INK;
    const texts = shown(box).map((line, i) =>
      `<text y="${LINE * (i + 1) + 2 - height / 2}" font-size="${SIZE}">${escapeMarkup(line)}</text>`
    );
    return `<g transform="translate(${coordinates(node)})"><title>${escapeMarkup(box.lines.join("\n"))}</title>` +
      `<rect x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}" rx="${box.isObject ? 3 : 14}" ` +
      `fill="${colour}" fill-opacity="0.1" stroke="${colour}"/>${texts.join("")}</g>`;
  });
  const { width, height } = graph.graph();
  return { width, height, markup: `<g text-anchor="middle">${[...links, ...drawn].join("")}</g>` };
}

/**
 * The abstract heap as a points-to graph: at the end of the program or, with `line`, after the last point that
 * lies on that line. A box holds the objects of one allocation site.
 */
export function plotHeap(
  language: Language,
  program: Text | Program,
  { line, ...options }: AnalysisOptions & { readonly line?: number } = {},
): View {
  const analysis = analyse(language, program, { ...options, points: line !== undefined });
  const { file, status, result, points = [] } = analysis;
  const starting = points.filter((point) => point.line === line && point.file === undefined);
  const point = starting.findLast(({ end }) => end.line === line) ?? starting[0];
  const state = line === undefined ? result : point?.after;
  if (status === "complete" && state === undefined) {
    throw new InputError("usage", `nothing starts on line ${line} of ${file}`);
  }
  if (status === "complete" && state?.reachable && state.objects === undefined) {
    throw new InputError(
      "usage",
      `the language \`${language.name}\` gives no ready-made heap there, so there is none to draw`,
    );
  }
  const boxes = status === "complete" ? boxesOf(state!) : [];
  const title = `The heap ${line === undefined ? "at the end" : `after line ${line}`} of ${file}`;
  const sites = state?.reachable ? counted(state.objects?.length ?? 0, "allocation site") : "unreachable";
  const cut = boxes.length > MOST_BOXES ? `. Only the first ${MOST_BOXES} boxes are drawn` : "";
  const summary = status === "complete" ? sites : headline(analysis).text;
  const lines = boxes.flatMap(({ lines, pointers, isObject }) =>
    isObject ? lines : [`${lines[0]} → ${pointers.map(({ to }) => to).join(", ")}`]
  );
  return new View(
    [title, summary, ...lines.map((each) => `  ${each}`)].join("\n"),
    "svg",
    async (style) =>
      picture({ title, subtitle: summary + cut, legend: [] }, [await draw(boxes.slice(0, MOST_BOXES))], style),
  );
}
