/** What one directive of `printf` makes of a value (C17 7.21.6.1), with the digits that glibc gives. */
import type { Integer } from "../../lib/mod.ts";
import { floatOf } from "../primitives/ranks.ts";

/** A directive with no `*` and no length. */
export interface Directive {
  /** Some of `FLAGS`. */
  readonly flags: string;
  /** The least length. */
  readonly width: number;
  /** Absent if none is given. */
  readonly precision?: number;
  /** One of `diouxXcpfFeEgGaA`. The value of a floating one is the rank of a double. */
  readonly letter: string;
}

/** The flags, in the order of their bits in a packed value. */
export const FLAGS = "-+ #0";

/** A number as it is written, before it is padded. */
interface Numeral {
  /** The sign and the base. */
  readonly prefix: string;
  readonly digits: string;
  /** Whether the flag `0` applies. */
  readonly takesZeros: boolean;
}

/** Whether the directive takes a float. */
export function isFloating({ letter }: Pick<Directive, "letter">): boolean {
  return /[fega]/i.test(letter);
}

function signOf(isNegative: boolean, flags: string): string {
  return isNegative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function integerNumeral({ flags, precision, letter }: Directive, value: bigint): Numeral {
  if (letter === "p" && value === 0n) return { prefix: "", digits: "(nil)", takesZeros: false };
  const isHex = /[xXp]/.test(letter), isMarked = flags.includes("#") || letter === "p";
  const size = value < 0n ? -value : value;
  let digits = size === 0n && precision === 0 ? "" : size.toString(isHex ? 16 : letter === "o" ? 8 : 10);
  digits = digits.padStart(precision ?? 0, "0");
  if (letter === "o" && isMarked && !digits.startsWith("0")) digits = `0${digits}`;
  const sign = /[dip]/.test(letter) ? signOf(value < 0n, flags) : "";
  return { prefix: sign + (isHex && isMarked && size !== 0n ? "0x" : ""), digits, takesZeros: precision === undefined };
}

/** A finite double's magnitude, as `whole · 2^power`. */
interface Magnitude {
  readonly whole: bigint;
  readonly power: number;
}

/** The rank of a positive double is its bits. */
function magnitudeOf(rank: bigint): Magnitude {
  const bits = rank < 0n ? ~rank : rank;
  const [exponent, fraction] = [Number(bits >> 52n), BigInt.asUintN(52, bits)];
  return exponent === 0 ? { whole: fraction, power: -1074 } : { whole: fraction + (1n << 52n), power: exponent - 1075 };
}

/** The nearest integer to a quotient; of two, the even one. */
function rounded(numerator: bigint, denominator: bigint): bigint {
  const [quotient, twice] = [numerator / denominator, 2n * (numerator % denominator)];
  return twice > denominator || (twice === denominator && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** No double has a digit other than 0 past this many places. */
const MOST_PLACES = 1100;

/** The digits of a magnitude that is rounded to so many places after the point. */
function digitsTo({ whole, power }: Magnitude, places: number): string {
  const kept = Math.min(places, MOST_PLACES);
  const scale = (base: bigint, exponent: number): bigint => base ** BigInt(Math.max(exponent, 0));
  const digits = rounded(whole * scale(2n, power) * scale(10n, kept), scale(2n, -power) * scale(10n, -kept));
  return digits + "0".repeat(places - kept);
}

function withPoint(digits: string, places: number, keepsPoint: boolean): string {
  const padded = digits.padStart(places + 1, "0"), point = padded.length - places;
  return padded.slice(0, point) + (places > 0 || keepsPoint ? "." : "") + padded.slice(point);
}

/** The first digit and `places` more, with the power of ten of the first. */
function scientific(size: Magnitude, places: number): { digits: string; exponent: number } {
  if (size.whole === 0n) return { digits: "0", exponent: 0 };
  const exponent = digitsTo(size, MOST_PLACES).length - 1 - MOST_PLACES;
  const digits = digitsTo(size, places - exponent);
  // Rounding may carry into a new digit.
  return { digits: digits.slice(0, places + 1), exponent: exponent + digits.length - places - 1 };
}

function exponentText(mark: string, exponent: number, least: number): string {
  return `${mark}${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(least, "0")}`;
}

function withoutZeros(text: string): string {
  let end = text.length;
  while (text[end - 1] === "0") end--;
  return !text.includes(".") ? text : text.slice(0, text[end - 1] === "." ? end - 1 : end);
}

function decimalDigits(letter: string, size: Magnitude, precision: number, keepsPoint: boolean): string {
  if (letter === "f") return withPoint(digitsTo(size, precision), precision, keepsPoint);
  const places = letter === "e" ? precision : Math.max(precision - 1, 0);
  const { digits, exponent } = scientific(size, places);
  const isFixed = letter === "g" && exponent >= -4 && exponent <= places;
  const text = withPoint(digits, isFixed ? places - exponent : places, keepsPoint);
  return (letter === "g" && !keepsPoint ? withoutZeros(text) : text) + (isFixed ? "" : exponentText("e", exponent, 2));
}

/** A double has this many hexadecimal digits after its first. */
const HEX_PLACES = 13;

function hexDigits({ whole, power }: Magnitude, precision: number | undefined, keepsPoint: boolean): string {
  const places = precision ?? withoutZeros(withPoint(whole.toString(16), HEX_PLACES, true)).slice(2).length;
  const kept = Math.min(places, HEX_PLACES);
  const digits = rounded(whole, 16n ** BigInt(HEX_PLACES - kept)).toString(16) + "0".repeat(places - kept);
  return withPoint(digits, places, keepsPoint) + exponentText("p", whole === 0n ? 0 : power + 4 * HEX_PLACES, 1);
}

function floatNumeral({ flags, precision, letter }: Directive, rank: Integer): Numeral {
  const value = floatOf(rank, 64), prefix = signOf(rank < 0, flags);
  if (!Number.isFinite(value)) return { prefix, digits: Number.isNaN(value) ? "nan" : "inf", takesZeros: false };
  const [size, keepsPoint, style] = [magnitudeOf(BigInt(rank)), flags.includes("#"), letter.toLowerCase()];
  return style === "a"
    ? { prefix: `${prefix}0x`, digits: hexDigits(size, precision, keepsPoint), takesZeros: true }
    : { prefix, digits: decimalDigits(style, size, precision ?? 6, keepsPoint), takesZeros: true };
}

/** The text of a value, in which each character is one byte. */
export function format(directive: Directive, value: Integer): string {
  const { flags, width, letter } = directive;
  const { prefix, digits, takesZeros } = letter === "c"
    ? { prefix: "", digits: String.fromCharCode(Number(BigInt.asUintN(8, BigInt(value)))), takesZeros: false }
    : isFloating(directive)
    ? floatNumeral(directive, value)
    : integerNumeral(directive, BigInt(value));
  const text = flags.includes("-")
    ? (prefix + digits).padEnd(width)
    : (prefix + digits.padStart(takesZeros && flags.includes("0") ? width - prefix.length : 0, "0")).padStart(width);
  return /[A-Z]/.test(letter) ? text.toUpperCase() : text;
}
