/**
 * The frame of every picture: one SVG that holds its title and legend. It paints its own background, light or dark as
 * the reader prefers, so it reads on any page, and as an image too. A tool that ignores CSS draws the light one.
 */
import { escapeMarkup } from "./escape.ts";

/** The colour of text and axes. It follows the theme. */
export const INK = "currentColor";

/** The colour of the background, for halos and hollow marks. It follows the theme. */
export const PAPER = "#fefefe";

/** Colours for series. Each stands out from both backgrounds. */
export const PALETTE = [
  "#3b7dd8",
  "#d9730d",
  "#1a9e77",
  "#c653a8",
  "#8a6fdf",
  "#d64550",
  "#1699b8",
  "#9a8a1c",
] as const;

/** The size of ordinary text, in pixels. */
export const FONT_SIZE = 12;

/** The font of ordinary text. */
const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

const PADDING = 16;
const LINE = 18;
const SWATCH = 22;
const LEAD = 24;
const TITLE_SIZE = 15;

const THEME = "@media (prefers-color-scheme: dark) { .marrow-picture { color: #e6edf3 } " +
  `.marrow-picture [fill="${PAPER}"] { fill: #14181f } .marrow-picture [stroke="${PAPER}"] { stroke: #14181f } }`;

const SWATCHES = {
  square: '<rect x="-6" y="-6" width="12" height="12" rx="2" stroke="none"/>',
  region: '<rect x="-7" y="-5" width="14" height="10" fill-opacity="0.2" stroke-width="1.5"/>',
  line: '<path d="M-8,0H8" stroke-width="2"/>',
  dashed: '<path d="M-8,0H8" stroke-width="1.5" stroke-dasharray="4 3"/>',
  circle: '<circle r="4" stroke="none"/>',
  ring: '<circle r="4" fill="none" stroke-width="1.5"/>',
  triangle: '<path d="M0,-6L6,5H-6Z" stroke="none"/>',
  diamond: '<path d="M0,-6L6,0L0,6L-6,0Z" stroke="none"/>',
  cross: '<path d="M-4.5,-4.5L4.5,4.5M-4.5,4.5L4.5,-4.5" stroke-width="2.5"/>',
};

/** One item of a legend. */
export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  /** By default a square. */
  readonly shape?: keyof typeof SWATCHES;
  /** If given, a line with this `stroke-dasharray` leads up to the shape. */
  readonly dashes?: string;
}

/** What stands above a picture. All of it is plain text, and is wrapped to the picture's width. */
export interface Caption {
  readonly title: string;
  readonly subtitle?: string;
  readonly legend?: readonly LegendEntry[];
}

/** How a picture is drawn. */
export interface PictureOptions {
  /** Whether it has its title and subtitle, which a paper puts in the caption. By default true. The legend stays. */
  readonly title?: boolean;
}

/** SVG elements that fill a box whose top left corner is the origin. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

/** The colour of the series with this index. */
export function colourOf(index: number): string {
  return PALETTE[index % PALETTE.length];
}

/** About the width of a text, in pixels, in the widest of the common fonts. There is no browser to measure it. */
export function textWidth(text: string, size: number = FONT_SIZE): number {
  const narrow = text.match(/[ iljtfr.,:;'|!()[\]]/g)?.length ?? 0;
  const wide = text.match(/[mwMW+=<>≤≥∞∈∧∨−→\u2e80-\ud7ff]/g)?.length ?? 0;
  return Math.ceil(size * (0.64 * text.length - 0.28 * narrow + 0.28 * wide));
}

/** The text, cut to at most `length` characters with an ellipsis. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).toWellFormed()}…`;
}

function wrap(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  const longest = Math.max(1, Math.floor(width / (0.7 * size)));
  for (const word of text.match(new RegExp(`\\S{1,${longest}}`, "gu")) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function drawCaption({ title, subtitle = "", legend = [] }: Caption, width: number, hasTitle: boolean): Drawing {
  const parts: string[] = [];
  let y = 0;
  const write = (lines: readonly string[], x: number, attributes: string): void => {
    for (const line of lines) parts.push(`<text x="${x}" y="${y += LINE}"${attributes}>${escapeMarkup(line)}</text>`);
  };
  if (hasTitle) {
    write(wrap(title, width, TITLE_SIZE * 1.1), 0, ` font-size="${TITLE_SIZE}" font-weight="600"`);
    write(wrap(subtitle, width, FONT_SIZE), 0, ' opacity="0.75"');
    if (legend.length > 0) y += 6;
  }
  let x = Infinity;
  for (const { label, colour, shape = "square", dashes } of legend) {
    const lead = dashes === undefined ? 0 : LEAD;
    const taken = lead + SWATCH + textWidth(label);
    if (x + taken > width) x = 0;
    else y -= LINE;
    const paint = `fill="${escapeMarkup(colour)}" stroke="${escapeMarkup(colour)}"`;
    const line = lead > 0 ? `<path d="M${-8 - lead},0H0" stroke-width="1.5" stroke-dasharray="${dashes}"/>` : "";
    parts.push(`<g transform="translate(${x + lead + 8},${y + LINE - 4})" ${paint}>${line}${SWATCHES[shape]}</g>`);
    write(wrap(label || "–", width - lead - SWATCH, FONT_SIZE), x + lead + SWATCH, "");
    x += taken + 14;
  }
  return { width, height: y + 10, markup: parts.join("") };
}

/** A standalone SVG: the caption, then the drawings, `columns` to a row. */
export function picture(
  caption: Caption,
  drawings: readonly Drawing[],
  { title = true }: PictureOptions,
  columns = 1,
): string {
  const cell = Math.max(...drawings.map(({ width }) => width), 0);
  const inner = Math.max(360, cell * Math.min(columns, drawings.length));
  const head = drawCaption(caption, inner, title);
  const parts = [`<g transform="translate(${PADDING},${PADDING / 2})">${head.markup}</g>`];
  let y = PADDING / 2 + head.height;
  for (let first = 0; first < drawings.length; first += columns) {
    const row = drawings.slice(first, first + columns);
    parts.push(...row.map(({ markup }, i) => `<g transform="translate(${PADDING + i * cell},${y})">${markup}</g>`));
    y += Math.max(...row.map(({ height }) => height));
  }
  const [width, height] = [inner + 2 * PADDING, y + PADDING / 2].map(Math.ceil);
  return `<svg xmlns="http://www.w3.org/2000/svg" class="marrow-picture" role="img" width="${width}" ` +
    `height="${height}" viewBox="0 0 ${width} ${height}" style="max-width:100%;height:auto" color="#1f2328" ` +
    `fill="${INK}" font-family="${FONT}" font-size="${FONT_SIZE}"><title>${escapeMarkup(caption.title)}</title>` +
    `<style>${THEME}</style><rect width="${width}" height="${height}" rx="8" fill="${PAPER}"/>${parts.join("")}</svg>`;
}
