/** The primitives behind `printf` and its family. */
import {
  type BaseType,
  exact,
  type Integer,
  onPath,
  primitive,
  promising,
  UNIT,
  type ValueItem,
} from "../../lib/mod.ts";
import { includes, type Interval } from "../numeric/mod.ts";
import * as ready from "../primitives/core.ts";
import { AbstractInteger, ANY_TOKEN, integers } from "../primitives/core.ts";
import { rankOf, RANKS } from "../primitives/ranks.ts";
import { type Directive, FLAGS, format, isFloating } from "./directives.ts";
import type { Conversion } from "./host_values.ts";

/**
 * A directive such as `%*d` has only its letter. The rest comes packed with its value, which has the lowest bits: above
 * it are the precision, the width and the flags, each multiplied by 2 to the power given here. As in C, a negative
 * precision is none, and a negative width is the flag `-`.
 */
export const PACKING = { precision: 66, width: 99, flags: 132 } as const;

/** The index at which `formatted` gives the length of the text. */
export const LENGTH = -1;

/** A run that prints a wider field is out of budget. An analysis does not look into one that is wider than the second. */
const WIDEST_FIELD = 2 ** 24;
const WIDEST_KNOWN = 4096;

const DIRECTIVE = /^%(?:(\*)|([-+ #0]*)(\d*)(?:\.(\d*))?)([diouxXcpfFeEgGaA])$/;

/** For `validate`. */
const SAMPLES: readonly Conversion[] = [
  { text: "a\n" },
  ...["%d", "%+05d", "%#x", "%-3c", "%.2f", "%e", "%g", "%a"].map((directive) => ({ directive })),
];

function load(raw: unknown): Conversion | undefined {
  if (typeof raw === "string") return DIRECTIVE.test(raw) ? { directive: raw } : { text: raw };
  return typeof raw === "object" && raw !== null && ("text" in raw || "directive" in raw)
    ? raw as Conversion
    : undefined;
}

/** The type `conversion`. In a text, each character is one byte. */
export const conversions: BaseType<Conversion, ready.Token<Conversion>> = {
  ...ready.tokens<Conversion>((each) => "text" in each ? JSON.stringify(each.text) : each.directive),
  load,
  generate: (random) => random.pick(SAMPLES),
};

/** The directive that a conversion is at a value, and the value without what is packed with it. */
function resolved(spelling: string, given: Integer): { directive: Directive; value: Integer } {
  const [, isPacked, flags, width, precision, letter] = DIRECTIVE.exec(spelling)!;
  if (!isPacked) {
    const directive = {
      flags,
      width: Number(width),
      precision: precision === undefined ? precision : +precision,
      letter,
    };
    return { directive, value: given };
  }
  let rest = BigInt(given);
  const take = (bits: number): Integer => {
    const part = BigInt.asIntN(bits, rest);
    rest = (rest - part) >> BigInt(bits);
    return exact.integer(part);
  };
  const value = take(PACKING.precision);
  const places = Number(take(PACKING.width - PACKING.precision)), least = Number(take(PACKING.flags - PACKING.width));
  const chosen = [...FLAGS].filter((_, bit) => (rest >> BigInt(bit)) & 1n).join("") + (least < 0 ? "-" : "");
  return {
    directive: { flags: chosen, width: Math.abs(least), precision: places < 0 ? undefined : places, letter },
    value,
  };
}

function sizeOf({ width, precision = 0 }: Directive): number {
  return Math.max(width, precision);
}

/** `undefined` if it is too long to hold. */
function textOf(conversion: Conversion, given: Integer): string | undefined {
  if ("text" in conversion) return conversion.text;
  const { directive, value } = resolved(conversion.directive, given);
  return sizeOf(directive) > WIDEST_FIELD ? undefined : format(directive, value);
}

/** Adds to the run's output. An analysis keeps none. */
export const print: ValueItem = primitive(
  [conversions, integers],
  "()",
  promising({ onPath: true, neverFails: true }, {
    concrete(conversion, value, context) {
      const text = textOf(conversion, value) ?? context.giveUp();
      if (text === undefined) return undefined;
      if (!/[\x80-\xFF]/.test(text)) context.print(text);
      else for (let at = 0; at < text.length; at++) context.print(text.charCodeAt(at));
      return UNIT;
    },
    abstract: () => UNIT,
  }),
);

const ANY_LENGTH: Interval = { low: 0, high: Infinity };

/** Between two of these, the length of what `%d`, `%f` or `%e` makes only grows or only shrinks. */
const TURNING_INTEGERS = [-1, 0, 1];
const TURNING_RANKS = [Infinity, Number.MAX_VALUE, 1, Number.MIN_VALUE, 0]
  .flatMap((value) => [rankOf(value, 64), rankOf(-value, 64)]);

/** What `%g` and `%a` add to their digits at most, as in `-0x1.p-1022`; and the most digits that they choose. */
const MOST_MARKS = 11;
const MOST_DIGITS = 13;

/** A NaN has a sign, which its rank does not tell. `-inf` is as long as `-nan`. */
function mayBeNaN(directive: Directive, { high }: Interval): boolean {
  return isFloating(directive) && high >= RANKS[64].high;
}

function lengthsOf(directive: Directive, values: Interval): Interval {
  const { low, high } = values, { width, precision = MOST_DIGITS, letter } = directive;
  if (low !== high && /[ga]/i.test(letter)) {
    return { low: Math.max(width, 1), high: Math.max(width, precision + MOST_MARKS) };
  }
  const turns = (isFloating(directive) ? TURNING_RANKS : TURNING_INTEGERS).filter((each) => includes(values, each));
  const samples = [low, high, ...turns, ...mayBeNaN(directive, values) ? [RANKS[64].low] : []];
  const isEndless = (value: Integer): boolean => !isFloating(directive) && (value === Infinity || value === -Infinity);
  const lengths = samples.map((value) => isEndless(value) ? Infinity : format(directive, value).length);
  return { low: Math.min(...lengths), high: Math.max(...lengths) };
}

/** What is known of the texts of some values: the one text, or else their lengths. */
function textsOf(conversion: ready.Token<Conversion>, { low, high }: Interval): string | Interval {
  if (conversion === ANY_TOKEN) return ANY_LENGTH;
  if ("text" in conversion) return conversion.text;
  if (conversion.directive.includes("*") && (low === -Infinity || high === Infinity)) return ANY_LENGTH;
  const [first, last] = [low, high].map((end) => resolved(conversion.directive, end));
  const { directive } = first, values = { low: first.value, high: last.value };
  // The ends have one directive, and so has all between them, if their values are as far apart as they are.
  const isOne = first.value === low && last.value === high ||
    exact.subtract(last.value, first.value) === exact.subtract(high, low);
  if (!isOne || sizeOf(directive) > WIDEST_KNOWN) return ANY_LENGTH;
  return low === high && !mayBeNaN(directive, values) ? format(directive, first.value) : lengthsOf(directive, values);
}

/** The range of what `formatted` gives at some indices. */
function partsOf(texts: string | Interval, { low, high }: Interval): Interval {
  const lengths = typeof texts === "string" ? { low: texts.length, high: texts.length } : texts;
  const parts: Integer[] = [];
  if (low <= LENGTH && LENGTH <= high) parts.push(lengths.low, lengths.high);
  if (low < LENGTH || (high > LENGTH && high >= lengths.low)) parts.push(0);
  if (typeof texts === "string") {
    const within = texts.slice(Math.max(Number(low), 0), Math.max(Number(high) + 1, 0));
    for (const character of new Set(within)) parts.push(character.charCodeAt(0));
  } else if (high >= 0 && low < lengths.high) parts.push(0, 255);
  return { low: Math.min(...parts.map(Number)), high: Math.max(...parts.map(Number)) };
}

/** The byte at an index of what a conversion makes of a value; 0 past its end, and its length at `LENGTH`. */
export const formatted: ValueItem = primitive(
  [conversions, integers, integers],
  integers,
  onPath({
    concrete(conversion, value, index, context) {
      const text = textOf(conversion, value) ?? context.giveUp();
      return text === undefined ? undefined : index === LENGTH ? text.length : text.charCodeAt(Number(index)) || 0;
    },
    abstract: (conversion, value, index) =>
      AbstractInteger.within(partsOf(textsOf(conversion, value.bounds), index.bounds)),
  }),
);
