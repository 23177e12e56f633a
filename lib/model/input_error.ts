import { LineIndex, type Span } from "./source.ts";

/** How much of a long line is quoted on each side of the fault. */
const EXCERPT_MARGIN = 60;

/** Characters that typesetting puts in place of plain ones, under what a keyboard gives for them. */
const TYPESET: readonly (readonly [plain: string, typeset: string])[] = [
  ["-", "−‐‑‒–—"],
  ["<=", "≤⩽"],
  [">=", "≥⩾"],
  ["!=", "≠"],
  [":=", "≔"],
  ["'", "‘’′"],
  ['"', "“”„"],
  ["*", "∗×·⋅"],
  ["/", "∕⁄÷"],
  ["|", "∣"],
  ["^", "ˆ"],
  ["~", "˜∼"],
  ["&&", "∧"],
  ["||", "∨"],
  ["!", "¬"],
  ["", "\u00AD\u200B\u200C\u200D\u2060"],
];

/** A text that was pasted from a PDF, as it would have been typed: `−` becomes `-`, `≤` becomes `<=`, `𝑥` becomes `x`. */
export function asTyped(text: string): string {
  return text.replace(
    /[^\0-~]/gu,
    (character) => TYPESET.find(([, typeset]) => typeset.includes(character))?.[0] ?? character.normalize("NFKC"),
  );
}

/** What to write instead, if the word at fault or the one after it starts with a character that was pasted. */
function remedyAt({ source: { text }, start, end }: Span): string {
  const starts = [start, ...text[end] === " " && end - start < EXCERPT_MARGIN ? [end + 1] : []];
  const pasted = starts.map((at) => [...text.slice(at, at + 2)][0] ?? "").find((each) => asTyped(each) !== each);
  if (pasted === undefined) return "";
  const code = `U+${pasted.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  const plain = asTyped(pasted);
  if (plain === "") return `; ${code} is invisible, so delete it`;
  if (plain === " ") return `; ${code} is a typeset space, so write a plain one`;
  return `; \`${pasted}\` is a typeset character, so write \`${plain}\``;
}

/** A fault in what the user gave: a file, an option or an instantiation. Shown without a stack trace. */
export class InputError extends Error {
  /** The kind of fault, such as "syntax error". */
  readonly kind: string;
  /** Where the fault is, if it has a place. */
  readonly span?: Span;
  /** The file of `span`. */
  readonly file?: string;
  /** The line of `span`, from 1. */
  readonly line?: number;
  /** The column of `span`, from 1. */
  readonly column?: number;

  /** `message` names the cause; it does not repeat the kind or the place. */
  constructor(kind: string, message: string, span?: Span) {
    // Every front end reports through here, so each names the remedy for a pasted character.
    const remedy = span !== undefined && /^(syntax|preprocessor) error$/.test(kind) ? remedyAt(span) : "";
    super(message.endsWith(remedy) ? message : message + remedy);
    this.name = "InputError";
    this.kind = kind;
    if (span === undefined) return;
    // Hidden, so that printing the error does not print the whole source.
    Object.defineProperty(this, "span", { value: span, enumerable: false });
    const { line, column } = new LineIndex(span.source.text).position(span.start);
    this.file = span.source.file;
    this.line = line;
    this.column = column;
  }

  /** The place, the kind and the cause, then the quoted line with the fault underlined. */
  render(): string {
    const { span, line, column } = this;
    if (span === undefined || line === undefined || column === undefined) return `${this.kind}: ${this.message}`;
    const text = new LineIndex(span.source.text).line(line);
    const from = Math.max(0, column - 1 - EXCERPT_MARGIN);
    const width = Math.max(1, Math.min(span.end - span.start, text.length - column + 1, EXCERPT_MARGIN));
    const excerpt = text.slice(from, column - 1 + width + EXCERPT_MARGIN).replace(/[^ -~\xa0-\uffff]/g, " ");
    const gutter = String(line).padStart(5);
    return `${span.source.file}:${line}:${column}: ${this.kind}: ${this.message}\n` +
      `${gutter} | ${excerpt}\n` +
      `${" ".repeat(gutter.length)} | ${" ".repeat(column - 1 - from)}${"^".repeat(width)}`;
  }
}
