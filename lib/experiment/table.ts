/** A table of texts and numbers, in each format that a paper or a script wants. A user's text stays text in all. */
import { escapeMarkup } from "../report/escape.ts";
import type { MediaBundle } from "../report/view.ts";

/** A text, or a number as it is shown, with its exact value for CSV. */
export type TableEntry = string | { readonly text: string; readonly value: number | string };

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

const LATEX_NAMES = new Map(Object.entries({
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "·": "\\textperiodcentered{}",
  "–": "--",
  "−": "$-$",
  "λ": "$\\lambda$",
  "×": "$\\times$",
  // After `\\`, these two would be read as its options.
  "[": "{[}",
  "*": "{*}",
}));

function latexText(text: string): string {
  return text.replace(/[#$%&_{}\\~^<>|·–−λ×[*]/g, (character) => LATEX_NAMES.get(character) ?? `\\${character}`);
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

  /** A `tabular` for the package `booktabs`. The notes are comments. */
  toLatex(): string {
    const [header, ...rows] = this.#aligned(latexText).map((line) => `  ${line.join(" & ")} \\\\`);
    return [
      `\\begin{tabular}{${this.#numeric().map((isNumeric) => isNumeric ? "r" : "l").join("")}}`,
      "  \\toprule",
      header,
      "  \\midrule",
      ...rows,
      "  \\bottomrule",
      "\\end{tabular}",
      ...this.notes.map((note) => `% ${latexText(textOf(note))}`),
      "",
    ].join("\n");
  }

  /** A fragment that takes its colours from the page. */
  toHtml(): string {
    const styles = this.#numeric().map((isNumeric) =>
      `text-align:${isNumeric ? "right" : "left"};padding:2px 8px;white-space:nowrap`
    );
    const row = (tag: string, entries: readonly TableEntry[]): string =>
      `<tr>${
        entries.map((entry, i) => `<${tag} style="${styles[i]}">${escapeMarkup(textOf(entry))}</${tag}>`).join("")
      }</tr>`;
    const notes = this.notes.map((note) => `<div style="opacity:0.75;font-size:90%">${escapeMarkup(note)}</div>`);
    // The classes keep MathJax from reading the text between two `$` as a formula.
    return '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">' +
      `<table style="border-collapse:collapse;font-variant-numeric:tabular-nums">` +
      `<thead>${row("th", this.header)}</thead>` +
      `<tbody>${this.rows.map((entries) => row("td", entries)).join("\n")}</tbody></table>${notes.join("")}</div>\n`;
  }

  /** What Jupyter shows. */
  [Symbol.for("Jupyter.display")](): MediaBundle {
    return { "text/plain": this.toText(), "text/html": this.toHtml() };
  }

  /** What `console.log` prints. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toText();
  }

  #numeric(): boolean[] {
    return this.header.map((_, i) => this.rows.some((row) => typeof row[i] !== "string"));
  }

  /** The header and the rows, each column padded to one width. */
  #aligned(escape: (text: string) => string, least = 0): string[][] {
    const lines = [this.header, ...this.rows].map((row) => row.map((entry) => escape(textOf(entry))));
    const widths = this.header.map((_, i) => lines.reduce((most, line) => Math.max(most, line[i].length), least));
    const numeric = this.#numeric();
    return lines.map((line) => line.map((text, i) => numeric[i] ? text.padStart(widths[i]) : text.padEnd(widths[i])));
  }
}
