/**
 * A table as LaTeX that fits a given width. It takes the first layout that fits: as it is, in smaller type, with its
 * headings turned, with its texts broken into lines, and last in several parts that each repeat the first column.
 */
import { InputError } from "../model/input_error.ts";
import { latexText, latexWidth } from "./latex_text.ts";

/** An entry of a table. */
interface Entry {
  readonly text: string;
  readonly isBold: boolean;
}

/** What is set. */
interface Content {
  readonly header: readonly string[];
  readonly rows: readonly (readonly Entry[])[];
  /** For each column, whether it is set to the right. */
  readonly numeric: readonly boolean[];
  readonly notes: readonly string[];
}

/** How it is set. All lengths are in points. */
interface Style {
  readonly size: number;
  /** How much wider than at 10 points a text is. Smaller sizes of Computer Modern are wider in proportion. */
  readonly scale: number;
  /** The space on each side of a column. */
  readonly padding: number;
  /** Whether the headings of numbers, and any that is wider than its entries, are turned to read upwards. */
  readonly turns: boolean;
}

/** A column in some style. */
interface Column {
  readonly index: number;
  readonly width: number;
  readonly isTurned: boolean;
}

/** The text width of `article` at 10 points. */
const ARTICLE_WIDTH = 345;

/** A table that keeps the document's type must also fit at 12 points, and after the indent of a paragraph. */
const PLAIN_SHARE = 0.9;
const PLAIN: Style = { size: 10, scale: 1, padding: 6, turns: false };

const STYLES: readonly Style[] = [
  { size: 9, scale: 0.93, padding: 4, turns: false },
  { size: 8, scale: 0.855, padding: 3, turns: false },
  { size: 8, scale: 0.855, padding: 3, turns: true },
  { size: 7, scale: 0.8, padding: 2, turns: true },
];

/** How much wider bold type is. */
const BOLD = 1.16;

/** A column is not narrowed below this to make room, and a turned heading is no taller than the second. */
const [NARROWEST, TALLEST] = [56, 130];

/** The indent of an entry's further lines. */
const HANG = 6;

/** A table with more lines than this may break over pages. */
const MOST_UNBROKEN_LINES = 36;

/** Makes `\marrowtable` a `longtable` where the document has that package and one column, and otherwise a `tabular`. */
const CHOOSE_ENVIRONMENT = [
  "\\def\\marrowtable{longtable}\\def\\marrowunbroken{\\def\\marrowtable{tabular}\\def\\endhead{}}%",
  "\\ifdefined\\longtable\\else\\marrowunbroken\\fi\\csname if@twocolumn\\endcsname\\marrowunbroken\\fi",
];

function widthOf({ text, isBold }: Entry, { scale }: Style): number {
  return latexWidth(text) * scale * (isBold ? BOLD : 1);
}

/** The columns, none of them wider than `most`. */
function columnsOf({ header, rows, numeric }: Content, style: Style, most = Infinity): Column[] {
  return header.map((text, index) => {
    const entries = rows.reduce((widest, row) => Math.max(widest, widthOf(row[index], style)), 0);
    const heading = widthOf({ text, isBold: false }, style);
    // One more line allows for what a ragged edge wastes.
    const turned = 1.2 * style.size * (heading <= TALLEST ? 1 : Math.ceil(heading / TALLEST) + 1);
    const limit = numeric[index] && entries < NARROWEST ? 2 * turned : Math.min(entries, most) + turned;
    const isTurned = style.turns && heading > limit;
    return { index, isTurned, width: Math.max(Math.min(entries, most), isTurned ? turned : Math.min(heading, most)) };
  });
}

function totalOf(columns: readonly Column[], { padding }: Style): number {
  return columns.reduce((sum, { width }) => sum + width + 2 * padding, 0);
}

/** The style, and the columns of each part. */
function layOut(content: Content, room: number): [Style, Column[][]] {
  for (const style of [PLAIN, ...STYLES]) {
    const columns = columnsOf(content, style);
    if (totalOf(columns, style) <= (style === PLAIN ? PLAIN_SHARE * room : room)) return [style, [columns]];
  }
  const style = STYLES.at(-1)!;
  const narrowest = Math.min(NARROWEST, room / 3);
  for (let most = room; most >= narrowest; most -= 10) {
    const columns = columnsOf(content, style, most);
    if (totalOf(columns, style) <= room) return [style, [columns]];
  }
  const [first, ...others] = columnsOf(content, style, room / 3);
  const parts = [[first]];
  for (const column of others) {
    if (totalOf([...parts.at(-1)!, column], style) > room && parts.at(-1)!.length > 1) parts.push([first]);
    parts.at(-1)!.push(column);
  }
  return [style, parts];
}

/** An entry, in a box of several lines if it is wider than `width`. `anchor` is the line that stands on the row. */
function set(entry: Entry, width: number, style: Style, anchor: "t" | "b" = "t"): string {
  const fits = widthOf(entry, style) <= width;
  const text = latexText(entry.text, fits ? Infinity : (width - HANG) / style.scale / BOLD);
  const content = entry.isBold ? `\\textbf{${text}}` : text;
  return fits
    ? content
    : `\\parbox[${anchor}]{${width.toFixed(1)}pt}{\\raggedright\\hangindent${HANG}pt\\strut ${content}\\strut}`;
}

/** The lines of one part. `environment` names what holds it, and `afterHead` ends the heading that each page repeats. */
function partOf(
  content: Content,
  columns: readonly Column[],
  style: Style,
  environment: string,
  afterHead = "",
): string[] {
  const heading = ({ index, width, isTurned }: Column): string => {
    const entry = { text: content.header[index], isBold: false };
    return isTurned ? `\\rotatebox{90}{${set(entry, TALLEST, style)}}` : set(entry, width, style, "b");
  };
  const rows = content.rows.map((row) => columns.map(({ index, width }) => set(row[index], width, style)));
  const lengths = columns.map((_, i) => rows.reduce((most, row) => Math.max(most, Math.min(row[i].length, 60)), 0));
  const line = (entries: readonly string[]): string => {
    const padded = entries.map((text, i) =>
      text[content.numeric[columns[i].index] ? "padStart" : "padEnd"](lengths[i])
    );
    return `  ${padded.join(" & ")} \\\\`;
  };
  return [
    `\\begin{${environment}}{${columns.map(({ index }) => content.numeric[index] ? "r" : "l").join("")}}`,
    "  \\toprule",
    line(columns.map(heading)),
    `  \\midrule${afterHead}`,
    ...rows.map(line),
    "  \\bottomrule",
    `\\end{${environment}}`,
  ];
}

/** The table, with its notes as comments. Without `graphicx` or `longtable` it still compiles, but may not fit. */
export function latexTable(content: Content, room: number = ARTICLE_WIDTH): string {
  if (!(room >= 100 && room < Infinity)) {
    throw new InputError("usage", `a table's width is 100 points or more, not ${room}`);
  }
  const [style, parts] = layOut(content, room);
  const linesIn = (row: readonly Entry[], columns: readonly Column[]): number =>
    Math.max(1, ...columns.map(({ index, width }) => Math.ceil(widthOf(row[index], style) / (width || 1))));
  const lines = parts.flatMap((columns) => content.rows.map((row) => linesIn(row, columns))).reduce((a, b) => a + b, 0);
  const isLong = lines > MOST_UNBROKEN_LINES;
  const notes = content.notes.map((note) => `% ${latexText(note)}`);
  if (style === PLAIN && !isLong) return [...partOf(content, parts[0], style, "tabular"), ...notes, ""].join("\n");
  const body = parts.map((columns) =>
    (isLong
      ? partOf(content, columns, style, "\\marrowtable", " \\endhead")
      : partOf(content, columns, style, "tabular")).join("\n")
  );
  return [
    "\\begingroup",
    `\\fontsize{${style.size}}{${(1.2 * style.size).toFixed(1)}}\\selectfont`,
    `\\setlength{\\tabcolsep}{${style.padding}pt}\\setlength{\\parindent}{0pt}%`,
    ...parts.flat().some(({ isTurned }) => isTurned) ? ["\\providecommand{\\rotatebox}[2]{#2}%"] : [],
    ...isLong ? CHOOSE_ENVIRONMENT : [],
    body.join("\\par\\medskip\n"),
    "\\par\\endgroup",
    ...notes,
    "",
  ].join("\n");
}
