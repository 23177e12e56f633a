import { analyse } from "../../language/analyser.ts";
import type { Language, Text } from "../../language/language.ts";
import type { AnalysisOptions } from "../../language/options.ts";
import { InputError } from "../../model/input_error.ts";
import type { Program } from "../../model/program.ts";
import type { Call, Callee } from "../../model/analysis.ts";
import { escapeMarkup } from "../escape.ts";
import { headline } from "../phrases.ts";
import { type Drawing, INK, type LegendEntry, PALETTE, PAPER, picture, shorten, textWidth } from "../picture.ts";
import { counted } from "../terminal.ts";
import { showCallee, showPlace } from "../text.ts";
import * as packages from "../../model/packages.ts";
import { View } from "../view.ts";
import { arrow, coordinates, type Point } from "./arrows.ts";

/** All the calls from one function to another. */
interface Edge {
  readonly from: string;
  readonly to: string;
  readonly sites: Call[];
}

interface CallGraph {
  /** By their text, which tells namesakes apart. */
  readonly functions: ReadonlyMap<string, Callee>;
  readonly edges: readonly Edge[];
}

const TOP_LEVEL: Callee = { name: "top level" };

/** A picture of more is unreadable, and slow to lay out. */
const MOST_EDGES = 150;

const [BLUE, ORANGE] = PALETTE;
const NODE_HEIGHT = 38;
const LOOP = 24;
const SMALL = 10;

const LEGEND: readonly LegendEntry[] = [
  { label: "the call's only callee", colour: INK, shape: "line" },
  { label: "one of several callees", colour: ORANGE, shape: "dashed" },
];

function graphOf(calls: readonly Call[]): CallGraph {
  const functions = new Map<string, Callee>();
  const keyOf = (callee: Callee): string => {
    functions.set(showCallee(callee), callee);
    return showCallee(callee);
  };
  const edges = new Map<string, Edge>();
  for (const call of calls) {
    for (const callee of call.callees) {
      const [from, to] = [keyOf(call.caller ?? TOP_LEVEL), keyOf(callee)];
      const key = JSON.stringify([from, to]);
      if (!edges.get(key)?.sites.push(call)) edges.set(key, { from, to, sites: [call] });
    }
  }
  return { functions, edges: [...edges.values()] };
}

function sitesOf({ sites }: Edge, most = Infinity): string {
  const places = [...new Set(sites.map(showPlace))];
  return [...places.slice(0, most), ...places.length > most ? ["…"] : []].join(", ");
}

async function draw({ functions, edges }: CallGraph): Promise<Drawing> {
  if (edges.length === 0) return { width: 0, height: 0, markup: "" };
  const { Graph, layout } = await packages.dagre();
  const graph = new Graph().setGraph({ rankdir: "TB", nodesep: 28, ranksep: 44, marginx: 8, marginy: 8 });
  // The layout keeps its nodes in plain objects, so it is given numbers for names.
  const keys = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  const idOf = (key: string): string => `n${keys.indexOf(key)}`;
  const loops = new Map(edges.filter(({ from, to }) => from === to).map((edge) => [edge.from, edge]));
  const labelWidth = (edge: Edge): number => textWidth(sitesOf(edge, 2), SMALL);
  const nodes = keys.map((key) => {
    const callee = functions.get(key)!;
    const [name, place] = [shorten(callee.name, 28), shorten(showPlace(callee), 28)];
    const width = Math.max(textWidth(name, 13), textWidth(place, SMALL), 24) + 24;
    graph.setNode(idOf(key), { width, height: NODE_HEIGHT });
    if (loops.has(key)) graph.setEdge(idOf(key), idOf(key), { width: LOOP + labelWidth(loops.get(key)!), height: 12 });
    return { key, name, place, width };
  });
  for (const edge of edges.filter(({ from, to }) => from !== to)) {
    graph.setEdge(idOf(edge.from), idOf(edge.to), { width: labelWidth(edge), height: 12, labelpos: "c" });
  }
  layout(graph);

  // The layout leaves room for a function's call of itself, but routes it badly.
  const routeOf = (edge: Edge): Point & { points: Point[] } => {
    if (edge.from !== edge.to) return graph.edge(idOf(edge.from), idOf(edge.to));
    const { x, y, width } = graph.node(idOf(edge.from));
    const right = x + width / 2;
    const points = [[0, -8], [LOOP - 4, -10], [LOOP - 4, 10], [0, 8]].map(([dx, dy]) => ({ x: right + dx, y: y + dy }));
    return { points, x: right + LOOP + 4 + labelWidth(edge) / 2, y };
  };
  const links = edges.map((edge) => {
    const { points, x, y } = routeOf(edge);
    const isCertain = edge.sites.some(({ callees }) => callees.length === 1);
    return `<g><title>${escapeMarkup(`${edge.from} → ${edge.to} at ${sitesOf(edge, 20)}`)}</title>` +
      arrow(points, isCertain ? INK : ORANGE, isCertain ? "none" : "5 3") +
      `<text transform="translate(${coordinates({ x, y: y + 3 })})" font-size="${SMALL}" stroke="${PAPER}" ` +
      `stroke-width="5" stroke-linejoin="round" paint-order="stroke">${escapeMarkup(sitesOf(edge, 2))}</text></g>`;
  });
  const boxes = nodes.map(({ key, name, place, width }) => {
    const colour = place === "" ? INK : BLUE;
    return `<g transform="translate(${coordinates(graph.node(idOf(key)))})"><title>${escapeMarkup(key)}</title>` +
      `<rect x="${-width / 2}" y="${-NODE_HEIGHT / 2}" width="${width}" height="${NODE_HEIGHT}" rx="7" ` +
      `fill="${colour}" fill-opacity="0.1" stroke="${colour}"/>` +
      `<text y="${place === "" ? 4 : -2}" font-size="13" font-weight="600">${escapeMarkup(name)}</text>` +
      `<text y="12" font-size="${SMALL}" opacity="0.75">${escapeMarkup(place)}</text></g>`;
  });
  const { width, height } = graph.graph();
  return { width, height, markup: `<g text-anchor="middle">${[...links, ...boxes].join("")}</g>` };
}

/**
 * The call graph that an analysis finds. An arrow is labelled with the places of its calls.
 *
 * @example
 * ```ts
 * import { lambda, plotCalls } from "@marrow/marrow";
 *
 * const svg = await plotCalls(lambda, "(λf. f f) (λx. x)", { context: 1 }).svg();
 * ```
 */
export function plotCalls(language: Language, program: Text | Program, options: AnalysisOptions = {}): View {
  if (language.definition.calls === undefined) {
    throw new InputError("usage", `the language \`${language.name}\` has no calls, so there is no call graph`);
  }
  const analysis = analyse(language, program, options);
  const { calls = [], file, status } = analysis;
  const { functions, edges } = graphOf(calls);
  const having = (test: (callees: number) => boolean): number =>
    calls.filter((call) => test(call.callees.length)).length;
  const title = `Calls in ${file}${options.context === undefined ? "" : `, with context ${options.context}`}`;
  const summary = status !== "complete"
    ? headline(analysis).text
    : `${counted(calls.length, "call")}: ${having((n) => n > 1)} with several callees, ${
      having((n) => n === 0)
    } never made`;
  const cut = edges.length > MOST_EDGES ? `. Only the first ${MOST_EDGES} of ${edges.length} arrows are drawn` : "";
  return new View(
    [title, summary, ...edges.map((edge) => `  ${edge.from} → ${edge.to} at ${sitesOf(edge)}`)].join("\n"),
    "svg",
    async (style) =>
      picture({ title, subtitle: summary + cut, legend: having((n) => n > 1) > 0 ? LEGEND : [] }, [
        await draw({ functions, edges: edges.slice(0, MOST_EDGES) }),
      ], style),
  );
}
