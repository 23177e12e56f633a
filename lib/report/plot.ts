/** Observable Plot, drawn without a browser. It and its DOM are loaded when the first plot is rendered. */
import * as packages from "../model/packages.ts";
import { escapeMarkup } from "./escape.ts";
import { type Caption, type Drawing, FONT_SIZE, PALETTE, picture, type PictureOptions } from "./picture.ts";
import { View } from "./view.ts";

/** The library, as a chart's `panels` is given it. */
export type PlotLibrary = Awaited<ReturnType<typeof packages.plot>>;

type PlotOptions = NonNullable<Parameters<PlotLibrary["plot"]>[0]>;

/** The options of one plot. The chart's caption takes the place of Plot's own title, legend and tips. */
export type Panel = Omit<PlotOptions, "title" | "subtitle" | "caption" | "figure" | "document" | "style">;

/** One or more plots under one caption. */
interface Chart extends Caption {
  /** How many panels stand in a row. By default one. */
  readonly columns?: number;
  /** Use the colours of `picture.ts`, which read on both themes. */
  panels(Plot: PlotLibrary): readonly Panel[];
}

/** As much of a DOM node as is needed to write it out. */
interface DomNode {
  readonly localName: string;
  readonly textContent: string | null;
  readonly attributes?: Iterable<{ readonly name: string; readonly value: string }>;
  readonly childNodes: Iterable<DomNode>;
}

/** Geometry, whose digits past a hundredth of a pixel only add bulk. */
const COORDINATES = new Set(["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "r", "width", "height"]);

/** linkedom's own `outerHTML` leaves `<` and `&` in attributes, which is not XML. */
function serialise({ localName, textContent, attributes = [], childNodes }: DomNode): string {
  if (localName === "#text") return escapeMarkup(textContent ?? "");
  if (localName === "style") return "";
  const written = [...attributes].map(({ name, value }) => {
    const short = COORDINATES.has(name) ? String(value).replace(/(\.\d\d)\d+/g, "$1") : String(value);
    return ` ${name}="${escapeMarkup(short)}"`;
  });
  return `<${localName}${written.join("")}>${[...childNodes].map(serialise).join("")}</${localName}>`;
}

async function render(chart: Chart, options: PictureOptions): Promise<string> {
  const [Plot, { parseHTML }] = await Promise.all([packages.plot(), packages.linkedom()]);
  const { document } = parseHTML("<html></html>") as unknown as Pick<PlotOptions, "document">;
  const drawings = chart.panels(Plot).map((panel): Drawing => {
    const { scheme, range, interpolate } = panel.color ?? {};
    const color = { ...scheme ?? range ?? interpolate ? {} : { range: PALETTE }, ...panel.color, legend: false };
    const svg = Plot.plot({ ...panel, ...panel.color ? { color } : {}, document, figure: false });
    const content = [...(svg as DomNode).childNodes].map(serialise).join("");
    return {
      width: Number(svg.getAttribute("width")),
      height: Number(svg.getAttribute("height")),
      markup: `<g text-anchor="middle" font-size="${FONT_SIZE - 1}">${content}</g>`,
    };
  });
  return picture(chart, drawings, options, chart.columns);
}

/** A chart as one standalone SVG, with `text` as its plain-text form. */
export function plotView(text: string, chart: Chart): View {
  return new View(text, "svg", (options) => render(chart, options));
}
