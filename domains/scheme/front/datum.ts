/** Reads a program's text as data. */
import { parseWith, type Source, withShortErrors } from "../../../lib/mod.ts";
import { CHARACTER_NAMES, isCodePoint } from "../notation.ts";
import { looksLikeNumber, readNumeral } from "../numerals.ts";
import { type Constant, FALSE, TRUE } from "../tokens.ts";
import { parse } from "./parser.generated.js";

type Atom =
  | { readonly kind: "symbol"; readonly name: string }
  | { readonly kind: "literal"; readonly value: Constant }
  | { readonly kind: "refused"; readonly what: string };

/** The offsets of a piece of text. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface List extends Extent {
  readonly kind: "list";
  readonly items: readonly Datum[];
  /** What follows the dot, if there is one. It is no list. */
  readonly tail?: Datum;
}

export interface VectorDatum extends Extent {
  readonly kind: "vector";
  readonly items: readonly Datum[];
}

export type Datum = List | VectorDatum | (Atom & Extent);

const BOOLEANS = new Map([["#t", TRUE], ["#true", TRUE], ["#f", FALSE], ["#false", FALSE]]);
const ESCAPES = new Map(
  Object.entries({ n: "\n", t: "\t", r: "\r", a: "\x07", b: "\b", '"': '"', "\\": "\\", "|": "|" }),
);

function literal(value: Constant | undefined, what: string): Atom {
  return value === undefined ? { kind: "refused", what } : { kind: "literal", value };
}

function atom(word: string): Atom | { kind: "dot" } {
  if (word === ".") return { kind: "dot" };
  const value = /^[-+.#\d]/.test(word) ? BOOLEANS.get(word.toLowerCase()) ?? readNumeral(word) : undefined;
  if (value === undefined && !word.startsWith("#") && !looksLikeNumber(word)) return { kind: "symbol", name: word };
  return literal(value, `${looksLikeNumber(word) ? "the number " : ""}\`${word.slice(0, 40)}\``);
}

function codeIn(hexadecimal: string): number | undefined {
  const code = parseInt(hexadecimal, 16);
  return isCodePoint(code) ? code : undefined;
}

/** `name` is what follows `#\`. */
function character(name: string): Atom {
  const payload = [...name].length === 1
    ? name.codePointAt(0)
    : CHARACTER_NAMES.get(name.toLowerCase()) ?? (/^x[\da-f]+$/i.test(name) ? codeIn(name.slice(1)) : undefined);
  return literal(
    payload === undefined ? payload : { tag: "Char", payload },
    `the character \`#\\${name.slice(0, 40)}\``,
  );
}

/** `body` is what stands between the quotes. */
function string(body: string): Atom {
  let unknown: string | undefined;
  const payload = body.replace(/\\(?:x([\da-fA-F]+);|[ \t]*\r?\n[ \t]*|(.))/gs, (escape, hexadecimal, letter) => {
    const code = hexadecimal && codeIn(hexadecimal);
    const meaning = hexadecimal
      ? code === undefined ? code : String.fromCodePoint(code)
      : letter
      ? ESCAPES.get(letter)
      : "";
    if (meaning === undefined) unknown ??= escape;
    return meaning ?? "";
  });
  return literal(
    unknown ? undefined : { tag: "String", payload },
    `a string with the escape \`${unknown?.slice(0, 40)}\``,
  );
}

export function readData(source: Source): Datum[] {
  return parseWith(withShortErrors(parse), source, { atom, character, string });
}
