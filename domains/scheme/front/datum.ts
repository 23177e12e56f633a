/** Reads a program's text as data. */
import { exact, type Integer, parseWith, type Source, withShortErrors } from "../../../lib/mod.ts";
import { parse } from "./parser.generated.js";

type Atom =
  | { readonly kind: "symbol"; readonly name: string }
  | { readonly kind: "literal"; readonly value: Integer | boolean }
  | { readonly kind: "refused"; readonly what: string };

/** The offsets of a piece of text. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface List extends Extent {
  readonly kind: "list";
  readonly items: readonly Datum[];
  /** What follows the dot, if there is one. */
  readonly tail?: Datum;
}

export type Datum = List | (Atom & Extent);

/** Whether a datum is a string, by the name that the grammar gives one. */
export function isString(datum: Datum): boolean {
  return datum.kind === "refused" && datum.what === "a string";
}

const BOOLEANS = new Map([["#t", true], ["#true", true], ["#f", false], ["#false", false]]);

/** The decimal numbers of R7RS (7.1.1), with the `#` digits and the exponent markers of earlier reports. */
const UNSIGNED = String.raw`(?:\d+#*/\d+#*|(?:\d+#*(?:\.[\d#]*)?|\.\d+#*)(?:[esfdl][+-]?\d+)?)`;
const INFINITE = String.raw`[+-](?:inf|nan)\.0`;
const REAL = `(?:[+-]?${UNSIGNED}|${INFINITE})`;
const IMAGINARY = `(?:[+-]${UNSIGNED}?|${INFINITE})i`;
const OTHER_NUMBER = new RegExp(`^(?:${REAL}(?:@${REAL}|${IMAGINARY})?|${IMAGINARY})$`, "i");

function atom(word: string): Atom | { kind: "dot" } {
  if (word === ".") return { kind: "dot" };
  if (/^[+-]?\d+$/.test(word)) return { kind: "literal", value: exact.integer(word.length < 15 ? Number(word) : word) };
  if (OTHER_NUMBER.test(word)) {
    return { kind: "refused", what: "a number that is not an exact integer" };
  }
  if (!word.startsWith("#")) return { kind: "symbol", name: word };
  const value = BOOLEANS.get(word.toLowerCase());
  return value === undefined ? { kind: "refused", what: `\`${word.slice(0, 40)}\`` } : { kind: "literal", value };
}

export function readData(source: Source): Datum[] {
  return parseWith(withShortErrors(parse), source, { atom });
}
