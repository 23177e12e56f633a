/** Reads the formats of `printf` and `scanf` (C17 7.21.6). In a format and in a text, each character is one byte. */
import type { DataModel } from "./data_model.ts";
import { type ArithmeticType, DOUBLE, FLOAT, type IntegerType, LONG_DOUBLE } from "./types.ts";

/** A directive of `printf`. A width or a precision is empty if it is not given, and `*` if it is an argument. */
export interface Printed {
  /** As it is written. */
  readonly spelling: string;
  /** Without `'`, which does nothing in the "C" locale. */
  readonly flags: string;
  /** Digits, `*` or nothing. */
  readonly width: string;
  /** Likewise. */
  readonly precision: string;
  /** Such as `ll`. */
  readonly length: string;
  /** Any character, or none at the end of the format. */
  readonly letter: string;
}

const PRINTED = /[^%]+|%([-+ #0']*)(\*|\d*)(?:(\.)(\*|\d*))?(hh|ll|[hljztLq]?)(.?)/gs;

/** The texts and the directives of a format of `printf`. */
export function printedIn(format: string): (string | Printed)[] {
  return [...format.matchAll(PRINTED)].map(([spelling, flags, width, point, precision, length, letter]) =>
    flags === undefined || letter === "%"
      ? letter ?? spelling
      : { spelling, flags: flags.replaceAll("'", ""), width, precision: point ? precision || "0" : "", length, letter }
  );
}

/** A directive of `scanf`. White space has the letter " ", and a byte that must match has the letter "=". */
export interface Scanned {
  /** As it is written. */
  readonly spelling: string;
  /** Whether it stores what it reads. */
  readonly assigns: boolean;
  /** 0 if none is given. */
  readonly width: number;
  /** Such as `ll`. */
  readonly length: string;
  /** Any character, or none at the end of the format. */
  readonly letter: string;
  /** For `[`: what stands between the brackets. For `=`: the byte. */
  readonly set: string;
}

const SCANNED = /([ \t-\r]+)|([^%])|%(\*?)(\d*)(hh|ll|[hljztLq]?)(?:\[(\^[^][^\]]*|[^^][^\]]*)\]|(.?))/gs;

/** The directives of a format of `scanf`. */
export function scannedIn(format: string): Scanned[] {
  return [...format.matchAll(SCANNED)].flatMap(([spelling, space, byte, star, width, length, set, letter = "["]) => {
    const plain = (letter: string, set = ""): Scanned => ({
      spelling,
      assigns: false,
      width: 0,
      length: "",
      letter,
      set,
    });
    if (space !== undefined) return plain(" ");
    if (byte !== undefined) return plain("=", byte);
    if (letter === "%") return [plain(" "), plain("=", "%")];
    const isValid = /^[a-zA-Z]$/.test(letter) || set !== undefined;
    return {
      spelling,
      assigns: star === "",
      width: Number(width),
      length,
      letter: isValid ? letter : "",
      set: set ?? "",
    };
  });
}

const RANKS: Readonly<Record<string, number>> = { hh: 1, h: 2, "": 3, l: 4, ll: 5, q: 5, L: 5, j: 5 };

/** The integer type that a length names. */
export function integerOf(model: DataModel, length: string, signed: boolean): IntegerType {
  return model.ofRank(RANKS[length] ?? model.size.rank, signed);
}

/** The type that a directive of `scanf` stores, if it reads a number. */
export function scannedType(model: DataModel, { length, letter }: Scanned): ArithmeticType | undefined {
  if (/[diouxXn]/.test(letter)) return integerOf(model, length, /[din]/.test(letter));
  if (/[fega]/i.test(letter)) return length === "" ? FLOAT : length === "l" ? DOUBLE : LONG_DOUBLE;
}
