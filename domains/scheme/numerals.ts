/** Numbers as Scheme spells them. */
import { exact, type Integer } from "../../lib/mod.ts";
import { floatOfRatio, ratio, type Rational } from "../primitives/core.ts";

/** A number, by its constructor in the semantics. */
export type Numeral =
  | { readonly tag: "Int"; readonly payload: Integer }
  | { readonly tag: "Ratio"; readonly payload: Rational }
  | { readonly tag: "Float"; readonly payload: number };

const RADIXES = new Map([["b", 2], ["o", 8], ["d", 10], ["x", 16]]);
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*#*)(?:\.([\d#]*))?(?:[esfdl]([+-]?\d+))?$/;
const INFINITE = new Map([["+inf.0", Infinity], ["-inf.0", -Infinity], ["+nan.0", NaN], ["-nan.0", NaN]]);

/** An exact decimal may have an exponent up to this. */
const GREATEST_EXPONENT = 10_000;

/** The decimal numbers of R7RS (7.1.1), with the `#` digits and the exponent markers of earlier reports. */
const UNSIGNED = String.raw`(?:\d+#*/\d+#*|(?:\d+#*(?:\.[\d#]*)?|\.\d+#*)(?:[esfdl][+-]?\d+)?)`;
const SPECIAL = String.raw`[+-](?:inf|nan)\.0`;
const REAL = `(?:[+-]?${UNSIGNED}|${SPECIAL})`;
const IMAGINARY = `(?:[+-]${UNSIGNED}?|${SPECIAL})i`;
const ANY_NUMBER = new RegExp(`^(?:#[eid]){0,2}(?:${REAL}(?:@${REAL}|${IMAGINARY})?|${IMAGINARY})$`, "i");

/** Whether a word has the form of a decimal number, complex ones included. */
export function looksLikeNumber(word: string): boolean {
  return ANY_NUMBER.test(word);
}

function wholeIn(digits: string, radix: number): bigint | undefined {
  if (digits === "" || [...digits].some((digit) => Number.isNaN(parseInt(digit, radix)))) return undefined;
  if (radix === 10) return BigInt(digits);
  return [...digits].reduce((total, digit) => total * BigInt(radix) + BigInt(parseInt(digit, radix)), 0n);
}

function numeralOf(value: Rational | undefined, isExact: boolean): Numeral | undefined {
  if (value === undefined) return undefined;
  if (!isExact) return { tag: "Float", payload: floatOfRatio(value) };
  return value.denominator === 1n
    ? { tag: "Int", payload: exact.integer(value.numerator) }
    : { tag: "Ratio", payload: value };
}

/** The real number that a text spells, if it spells one. */
export function readNumeral(text: string, radix = 10): Numeral | undefined {
  const [, first, second, body] = /^(?:#([bodxei]))?(?:#([bodxei]))?(.*)$/s.exec(text.toLowerCase())!;
  if (second !== undefined && RADIXES.has(first) === RADIXES.has(second)) return undefined;
  radix = RADIXES.get(first) ?? RADIXES.get(second) ?? radix;
  const exactness = [first, second].find((prefix) => prefix === "e" || prefix === "i");
  if (INFINITE.has(body)) return exactness === "e" ? undefined : { tag: "Float", payload: INFINITE.get(body)! };
  const [, sign, over = "", under = "1"] = /^([+-]?)(\w+)(?:\/(\w+))?$/.exec(body) ?? [];
  const [numerator, denominator] = [wholeIn(over, radix), wholeIn(under, radix)];
  if (numerator !== undefined && denominator !== undefined) {
    return numeralOf(ratio(sign === "-" ? -numerator : numerator, denominator), exactness !== "i");
  }
  const decimal = radix === 10 ? DECIMAL.exec(body) : null;
  if (decimal === null) return undefined;
  const [, minus, whole, fraction = "", exponent = "0"] = decimal;
  const digits = `${minus}${whole}${fraction}`.replaceAll("#", "0"), power = BigInt(exponent) - BigInt(fraction.length);
  if (exactness !== "e") return { tag: "Float", payload: Number(`${digits}e${power}`) };
  if (Math.abs(Number(power)) > GREATEST_EXPONENT) return undefined;
  return numeralOf(power < 0 ? ratio(BigInt(digits), 10n ** -power) : ratio(BigInt(digits) * 10n ** power), true);
}

/** A float always has a point, so that it reads back as one. */
export function writeFloat(value: number, radix = 10): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "+nan.0" : value > 0 ? "+inf.0" : "-inf.0";
  const text = Object.is(value, -0) ? "-0" : value.toString(radix);
  const [digits, exponent] = radix === 10 ? text.split(/e\+?/) : [text];
  return `${digits.includes(".") ? digits : `${digits}.0`}${exponent === undefined ? "" : `e${exponent}`}`;
}

/** The text that `readNumeral` reads as this number. */
export function writeNumeral({ tag, payload }: Numeral, radix = 10): string {
  if (tag === "Ratio") return `${payload.numerator.toString(radix)}/${payload.denominator.toString(radix)}`;
  return tag === "Int" ? payload.toString(radix) : writeFloat(payload, radix);
}
