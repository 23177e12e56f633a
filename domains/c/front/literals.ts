/** Numbers, characters and strings as they are written (C17 6.4.4 and 6.4.5). */
import { exact } from "../../../lib/mod.ts";
import { type Format, rankOf } from "../../primitives/ranks.ts";
import type { DataModel } from "./data_model.ts";
import type { Tokens } from "./tokens.ts";
import {
  type ArithmeticType,
  CHAR,
  DOUBLE,
  FLOAT,
  type FloatType,
  holds,
  INT,
  type IntegerType,
  LONG_DOUBLE,
  ofRank,
  UNSIGNED,
  WIDEST,
  wrapped,
} from "./types.ts";
import { literal, type Value } from "./values.ts";

const SMALL_DECIMAL = /^(?:0|[1-9]\d{0,8})$/;
const INTEGER = /^(?:(0[xX][\da-fA-F]+|0[bB][01]+)|(0[0-7]*)|([1-9]\d*))([uU]?(?:ll|LL|[lL])?|(?:ll|LL|[lL])[uU])$/;
const DECIMAL_FLOAT = /^(?=\d*[.e])(\d*)\.?(\d*)(?:e([+-]?\d+))?([a-z]\w*)?$/i;
const HEXADECIMAL_FLOAT = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([a-z]\w*)?$/i;
/** More characters than the exact value of any `double` needs. */
const LONGEST_NUMBER = 1200;
/** With an exponent beyond this, any number that is short enough is zero or infinite. */
const LARGEST_EXPONENT = 10_000;

const FLOAT_SUFFIXES = new Map<string, FloatType>([
  ["", DOUBLE],
  ["f", FLOAT],
  ["l", LONG_DOUBLE],
  ["f32", FLOAT],
  ["f64", DOUBLE],
  ["f32x", DOUBLE],
  ["f64x", LONG_DOUBLE],
]);

/** The float that is nearest to a fraction that is not negative. It is rounded once, with ties to even. */
export function nearest(numerator: bigint, denominator: bigint, format: Format): number {
  const [precision, least] = format === 32 ? [24, -149] : [53, -1074];
  const scaled = (by: number): bigint[] =>
    by < 0 ? [numerator << BigInt(-by), denominator] : [numerator, denominator << BigInt(by)];
  let exponent = numerator.toString(2).length - denominator.toString(2).length;
  if (scaled(exponent)[0] < scaled(exponent)[1]) exponent--;
  const unit = Math.max(exponent - precision + 1, least);
  const [top, bottom] = scaled(unit);
  const [quotient, twice] = [top / bottom, 2n * (top % bottom)];
  const rounded = quotient + (twice > bottom || (twice === bottom && quotient % 2n === 1n) ? 1n : 0n);
  // Two steps keep the power of two within the normal range.
  const result = Number(rounded) * 2 ** Math.ceil(unit / 2) * 2 ** Math.floor(unit / 2);
  return format === 32 ? Math.fround(result) : result;
}

function floatLiteral(tokens: Tokens, at: number): Value<FloatType> {
  const text = tokens.texts[at];
  const isHexadecimal = /^0x/i.test(text);
  const [, whole, fraction, power = "0", suffix = ""] =
    (isHexadecimal ? HEXADECIMAL_FLOAT : DECIMAL_FLOAT).exec(text) ??
      [];
  const type = FLOAT_SUFFIXES.get(suffix.toLowerCase());
  if (/^(?:[fl]?[ij]|[ij][fl])$/i.test(suffix)) tokens.refuse("a `_Complex` constant", at);
  if (/^(?:[qw]|f16|f128|d[fdl])$/i.test(suffix)) tokens.refuse(`a constant with the suffix \`${suffix}\``, at);
  if (whole === undefined || !type) tokens.invalid(`\`${text.slice(0, 40)}\` is not a number`, at);
  const digits = BigInt(`${isHexadecimal ? "0x" : ""}${whole}${fraction}`);
  const exponent = Number(power) - fraction.length * (isHexadecimal ? 4 : 1);
  const scale = (isHexadecimal ? 2n : 10n) ** BigInt(Math.min(Math.abs(exponent), LARGEST_EXPONENT));
  const number = exponent < 0 ? nearest(digits, scale, type.format) : nearest(digits * scale, 1n, type.format);
  return literal(type, rankOf(number, type.format));
}

/** The number at a token. An integer has the first type that its form allows and that holds it. */
export function numberLiteral(tokens: Tokens, model: DataModel, at: number): Value<ArithmeticType> {
  const text = tokens.texts[at];
  if (SMALL_DECIMAL.test(text)) return literal(INT, Number(text));
  if (text.length > LONGEST_NUMBER) tokens.invalid("this number is too long", at);
  const match = INTEGER.exec(text);
  if (!match) return floatLiteral(tokens, at);
  const [, prefixed, octal, decimal, suffix] = match;
  const value = exact.integer(prefixed ?? decimal ?? `0o${octal}`);
  if (!holds(ofRank(5, false), value)) tokens.invalid("this number is too large for any integer type", at);
  const unsigned = /u/i.test(suffix);
  for (let rank = INT.rank + suffix.length - Number(unsigned); rank < WIDEST.rank; rank++) {
    if (!unsigned && holds(model.ofRank(rank, true), value)) return literal(model.ofRank(rank, true), value);
    if ((unsigned || !decimal) && holds(model.ofRank(rank, false), value)) {
      return literal(model.ofRank(rank, false), value);
    }
  }
  // Only a 64-bit machine has `__int128`.
  return literal(model.wordSize === 8 ? WIDEST : ofRank(5, false), value);
}

const ESCAPES = new Map(Object.entries({ a: 7, b: 8, e: 27, E: 27, f: 12, n: 10, r: 13, t: 9, v: 11 }));
const PIECE = /\\([0-7]{1,3})|\\x([\da-fA-F]*)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)|[^\\]+/gsu;

/** The type of the characters of a literal with that spelling. */
function characterType(model: DataModel, text: string): IntegerType {
  return text[0] === "L" ? model.wide : text[0] === "U" ? UNSIGNED : /^u["']/.test(text) ? ofRank(2, false) : CHAR;
}

/** Appends the code units of the literal at a token, in UTF-8, UTF-16 or UTF-32. */
function decode(tokens: Tokens, at: number, type: IntegerType, units: number[]): void {
  const text = tokens.texts[at];
  const encode = (piece: string): void => {
    if (type.size === 1) { for (const byte of new TextEncoder().encode(piece)) units.push(byte); }
    else for (const part of type.size === 2 ? piece.split("") : piece) units.push(part.codePointAt(0)!);
  };
  for (const [piece, octal, hex, universal, other] of text.slice(text.search(/["']/) + 1, -1).matchAll(PIECE)) {
    const digits = octal ?? hex ?? universal?.slice(1);
    if (digits === undefined) {
      if (ESCAPES.has(other)) units.push(ESCAPES.get(other)!);
      else encode(other ?? piece);
      continue;
    }
    const code = parseInt(digits, octal ? 8 : 16);
    if (!(code < (universal ? 0x110000 : 2 ** type.bits))) {
      tokens.invalid(`the escape \`${piece.slice(0, 20)}\` is out of range`, at);
    }
    if (universal) encode(String.fromCodePoint(code));
    else units.push(code);
  }
}

/** The character constant at a token. Several characters are read as gcc reads them. */
export function characterLiteral(tokens: Tokens, model: DataModel, at: number): Value {
  const type = characterType(model, tokens.texts[at]);
  const units: number[] = [];
  decode(tokens, at, type, units);
  if (units.length === 0) tokens.invalid("this character constant is empty", at);
  if (type !== CHAR) return literal(type, wrapped(type, units.at(-1)!));
  return literal(INT, units.length === 1 ? wrapped(CHAR, units[0]) : units.reduce((all, unit) => all << 8 | unit));
}

/** The contents of a string literal. */
export interface Text {
  /** The type of its characters. */
  readonly type: IntegerType;
  /** Its characters as values of that type, without the zero that ends it. */
  readonly units: readonly number[];
}

/** The string that the tokens from `first` to `last` make together. `__func__` stands for `functionName`. */
export function stringLiteral(tokens: Tokens, model: DataModel, first: number, last: number, functionName = ""): Text {
  const types = new Set(tokens.texts.slice(first, last + 1).map((text) => characterType(model, text)));
  types.delete(CHAR);
  if (types.size > 1) tokens.invalid("these strings have different prefixes", first, last);
  const [type = CHAR] = types;
  const units: number[] = [];
  for (let at = first; at <= last; at++) {
    if (tokens.texts[at][0] !== "_") decode(tokens, at, type, units);
    else for (const byte of new TextEncoder().encode(functionName)) units.push(byte);
  }
  return { type, units: units.map((unit) => Number(wrapped(type, unit))) };
}
