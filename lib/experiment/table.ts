/** A table of texts and numbers, in each format that a paper or a script wants. A user's text stays text in all. */
import { InputError } from "../model/input_error.ts";
import { escapeMarkup } from "../report/escape.ts";
import { textWidth } from "../report/picture.ts";
import type { MediaBundle } from "../report/view.ts";
import { latexTable } from "./latex_table.ts";

/** A text, or a number as it is shown, with its exact value for CSV. */
export type TableEntry = string | {
  readonly text: string;
  readonly value: number | string;
  /** It tells of a false proof. It is set in bold, and its column is kept whatever columns are chosen. */
  readonly isFlagged?: boolean;
};

/** How a table is written as LaTeX. */
export interface LatexOptions {
  /** The columns to keep, by their names, in this order. By default all. */
  readonly columns?: readonly string[];
  /** The width to fit, in points. By default 345, the text width of `article`. */
  readonly width?: number;
}

const isFlagged = (entry: TableEntry): boolean => typeof entry !== "string" && entry.isFlagged === true;

/** The pixels that a notebook's output has in a window of usual width, and those that a column adds to its text. */
const [NOTEBOOK_WIDTH, COLUMN_PADDING] = [760, 12];

const textOf = (entry: TableEntry): string =>
  (typeof entry === "string" ? entry : entry.text).replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ");

/** A spreadsheet takes a text that starts with one of `= + - @` for a formula, unless a quote goes first. */
function csvField(entry: TableEntry): string {
  const value = typeof entry === "string" ? entry : entry.value;
  if (typeof value === "number") return String(value);
  const text = textOf(value).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]|~$]/g, "\\$&").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(
    ">",
    "&gt;",
  );
}

/** A table. It shows itself in Jupyter. */
export class Table {
  /** The names of the columns. */
  readonly header: readonly string[];
  /** Each has one entry for each column. */
  readonly rows: readonly (readonly TableEntry[])[];
  /** What is said under the table, a line each. CSV has no place for it. */
  readonly notes: readonly string[];

  /** A column that holds numbers is set to the right. */
  constructor(header: readonly string[], rows: readonly (readonly TableEntry[])[], notes: readonly string[] = []) {
    this.header = header;
    this.rows = rows;
    this.notes = notes;
  }

  /** The table with these columns, in this order. One that tells of a false proof is kept too, at the end. */
  select(columns: readonly string[]): Table {
    const chosen = columns.map((name) => this.header.indexOf(name));
    if (chosen.length === 0 || chosen.includes(-1)) {
      const fault = chosen.length === 0
        ? "no column is chosen"
        : `there is no column \`${columns[chosen.indexOf(-1)]}\``;
      throw new InputError("usage", `${fault}; choose among ${this.header.join(", ")}`);
    }
    const flagged = [...this.header.keys()].filter((i) => this.rows.some((row) => isFlagged(row[i])));
    const kept = [...new Set([...chosen, ...flagged])];
    return new Table(kept.map((i) => this.header[i]), this.rows.map((row) => kept.map((i) => row[i])), this.notes);
  }

  /** In aligned columns, for a terminal. */
  toText(): string {
    const lines = this.#aligned((text) => text).map((line) => line.join("  ").trimEnd());
    return [...lines, ...this.notes.length > 0 ? [""] : [], ...this.notes.map(textOf), ""].join("\n");
  }

  /** With plain numbers. A text that a spreadsheet would take for a formula gets a `'` before it. */
  toCsv(): string {
    return [this.header, ...this.rows].map((row) => `${row.map(csvField).join(",")}\n`).join("");
  }

  /** As GitHub and Pandoc read it. */
  toMarkdown(): string {
    const [header, ...rows] = this.#aligned(markdownText, 3);
    const rule = this.#numeric().map((isNumeric, i) => "-".repeat(header[i].length - 1) + (isNumeric ? ":" : "-"));
    const lines = [header, rule, ...rows].map((line) => `| ${line.join(" | ")} |\n`);
    return lines.join("") + this.notes.map((note) => `\n${markdownText(textOf(note))}\n`).join("");
  }

  /**
   * LaTeX that fits the text width. It needs `booktabs`; a wide table also uses `graphicx`, and a long one breaks over
   * pages with `longtable`. The notes are comments.
   */
  toLatex({ columns, width }: LatexOptions = {}): string {
    if (columns !== undefined) return this.select(columns).toLatex({ width });
    return latexTable({
      header: this.header.map(textOf),
      rows: this.rows.map((row) => row.map((entry) => ({ text: textOf(entry), isBold: isFlagged(entry) }))),
      numeric: this.#numeric(),
      notes: this.notes.map(textOf),
    }, width);
  }

  /** A fragment that takes its colours from the page, and still reads where its styles are stripped. */
  toHtml(): string {
    return this.#html([[...this.header.keys()]]);
  }

  /** The plain text, and HTML in which a table that is too wide for a notebook stands in several parts. */
  bundle(): MediaBundle {
    return { "text/plain": this.toText(), "text/html": this.#html(this.#parts()) };
  }

  /** What Jupyter shows. */
  [Symbol.for("Jupyter.display")](): MediaBundle {
    return this.bundle();
  }

  /** What `console.log` prints. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toText();
  }

  /** The columns of each part, which all start with the first. The parts are about equally wide. */
  #parts(): number[][] {
    // Lines break at spaces, so a column needs the width of its longest word.
    const widths = this.header.map((heading, i) =>
      [heading, ...this.rows.map((row) => row[i])].flatMap((entry) => textOf(entry).split(" "))
        .reduce((most, word) => Math.max(most, textWidth(word)), 0) + COLUMN_PADDING
    );
    const [room, total] = [Math.max(1, NOTEBOOK_WIDTH - widths[0]), widths.slice(1).reduce((a, b) => a + b, 0)];
    const [share, parts] = [total / Math.ceil(total / room), [[0]]];
    for (let i = 1, used = 0; i < widths.length; used += widths[i++]) {
      if (used > 0 && (used + widths[i] > room || used >= share)) {
        parts.push([0]);
        used = 0;
      }
      parts.at(-1)!.push(i);
    }
    return widths.length === 0 ? [[]] : parts;
  }

  #html(parts: readonly (readonly number[])[]): string {
    const numeric = this.#numeric();
    const cell = (tag: string, entry: TableEntry, i: number): string => {
      const [text, side] = [textOf(entry), numeric[i] ? "right" : "left"];
      const flow = tag === "th" ? "vertical-align:bottom" : `white-space:${numeric[i] ? "nowrap" : "normal"}`;
      const content = isFlagged(entry) ? `<b style="color:#d64550">${escapeMarkup(text)}</b>` : escapeMarkup(text);
      return `<${tag} style="text-align:${side};padding:2px 5px;max-width:none;${flow}">${content}</${tag}>`;
    };
    const row = (tag: string, entries: readonly TableEntry[], columns: readonly number[]): string =>
      `<tr>${columns.map((i) => cell(tag, entries[i], i)).join("")}</tr>`;
    const tables = parts.map((columns) =>
      `<table style="border-collapse:collapse;table-layout:auto;font-variant-numeric:tabular-nums">` +
      `<thead>${row("th", this.header, columns)}</thead>` +
      `<tbody>${this.rows.map((entries) => row("td", entries, columns)).join("\n")}</tbody></table>`
    );
    const notes = this.notes.map((note) => `<div style="opacity:0.75;font-size:90%">${escapeMarkup(note)}</div>`);
    // The classes keep MathJax from reading the text between two `$` as a formula.
    return `<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">${
      [...tables, ...notes].join("")
    }</div>\n`;
  }

  #numeric(): boolean[] {
    const isFlaggedText = (entry: TableEntry): boolean =>
      typeof entry !== "string" && isFlagged(entry) && typeof entry.value === "string";
    return this.header.map((_, i) => this.rows.some((row) => typeof row[i] !== "string" && !isFlaggedText(row[i])));
  }

  /** The header and the rows, each column padded to one width. */
  #aligned(escape: (text: string) => string, least = 0): string[][] {
    const lines = [this.header, ...this.rows].map((row) => row.map((entry) => escape(textOf(entry))));
    const widths = this.header.map((_, i) => lines.reduce((most, line) => Math.max(most, line[i].length), least));
    const numeric = this.#numeric();
    return lines.map((line) => line.map((text, i) => numeric[i] ? text.padStart(widths[i]) : text.padEnd(widths[i])));
  }
}
