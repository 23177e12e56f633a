/** Text as a terminal shows it: its width, its colours, and none of a user's control characters. */

const TAB_STOP = 4;

/** All but printable ASCII. */
const UNUSUAL = /[^ -~]/;

type Ranges = readonly (readonly [number, number])[];

/** Controls, and the marks that hide text or reverse its direction. */
const UNPRINTABLE: Ranges = [[0x7F, 0x9F], [0x200B, 0x200F], [0x2028, 0x202E], [0x2060, 0x2069], [0xFEFF, 0xFEFF]];
const COMBINING: Ranges = [[0x300, 0x36F], [0x1AB0, 0x1AFF], [0x20D0, 0x20FF], [0x3099, 0x309A], [0xFE00, 0xFE0F]];

/** The main blocks of East Asian scripts and emoji. */
const WIDE: Ranges = [
  [0x1100, 0x115F],
  [0x2E80, 0xA4CF],
  [0xAC00, 0xD7A3],
  [0xF900, 0xFAFF],
  [0xFE30, 0xFE6F],
  [0xFF00, 0xFF60],
  [0xFFE0, 0xFFE6],
  [0x1F300, 0x1FAFF],
  [0x20000, 0x3FFFD],
];

function isIn(ranges: Ranges, code: number): boolean {
  return ranges.some(([first, last]) => first <= code && code <= last);
}

function cellsOf(character: string): number {
  const code = character.codePointAt(0)!;
  if (code < 0x300 || code >= 0x2100 && code < 0x2E80) return 1;
  return isIn(COMBINING, code) ? 0 : isIn(WIDE, code) ? 2 : 1;
}

/** How many cells a printable text takes. */
export function widthOf(text: string): number {
  if (!UNUSUAL.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += cellsOf(character);
  return width;
}

/** One line, with its tabs expanded and a visible sign for each character that a terminal would obey. */
export function printable(text: string): string {
  let shift = 0;
  return text.replace(/[^ -~\u00A0-\u200A\u2070-\uFEFE]/g, (character, offset: number) => {
    const code = character.charCodeAt(0);
    if (character !== "\t") {
      return code < 0x20 ? String.fromCharCode(0x2400 + code) : isIn(UNPRINTABLE, code) ? "\uFFFD" : character;
    }
    const spaces = TAB_STOP - (offset + shift) % TAB_STOP;
    shift += spaces - 1;
    return " ".repeat(spaces);
  });
}

/** A printable text, cut to at most `width` cells with an ellipsis. */
export function clipped(text: string, width: number): string {
  if (2 * text.length <= width || widthOf(text) <= width) return text;
  let kept = "";
  let room = width - 1;
  for (const character of text) {
    if ((room -= cellsOf(character)) < 0) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Breaks a value into lines of about `width` cells, between its variables or its conjuncts. */
export function wrapped(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const lines = [""];
  for (const part of text.split(/(?<=[\])}], | [∧∨] )/)) {
    const last = lines[lines.length - 1];
    if (last !== "" && last.length + part.trimEnd().length > width) lines.push(part);
    else lines[lines.length - 1] += part;
  }
  return lines.map((line) => line.trimEnd());
}

/** `1 alarm`, `2 alarms`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const CODES = { strong: 1, faint: 2, bad: 31, good: 32, doubtful: 33, value: 36 };

/** What a piece of a report means, and so its colour. */
export type Tone = keyof typeof CODES;

/** Marks a text with a tone. */
export type Paint = (tone: Tone, text: string) => string;

/** Paints with ANSI colours, or not at all. */
export function painter(colour: boolean): Paint {
  return colour ? (tone, text) => `\x1B[${CODES[tone]}m${text}\x1B[0m` : (_, text) => text;
}
