/** C's integer types as gcc has them on LP64, and the conversions between them (C17 6.3.1). */
import { exact, type Integer } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/mod.ts";

/** An integer type. There is one object for each. */
export interface IntegerType {
  /** Tells it from other types. */
  readonly kind: "integer";
  /** As C spells it. */
  readonly name: string;
  /** Its conversion rank. */
  readonly rank: number;
  /** In bytes. */
  readonly size: number;
  /** Whether it has negative values. */
  readonly signed: boolean;
  /** What the machine's type holds, and so where conversions wrap. */
  readonly limits: Interval;
  /** What a variable may hold where overflow is assumed away: every integer, for `int` and the wider signed types. */
  readonly range: Interval;
}

/** A type with no values that we can compute with. */
export interface OtherType {
  /** `foreign` is outside the subset. */
  readonly kind: "void" | "string" | "foreign";
  /** How a refusal names it. */
  readonly name: string;
}

/** The type of an expression or of a declared name. */
export type Type = IntegerType | OtherType;

function integerType(name: string, rank: number, size: number, signed: boolean, bits = 8 * size): IntegerType {
  const count = 1n << BigInt(bits);
  const low = signed ? -count / 2n : 0n;
  const limits = { low: exact.integer(low), high: exact.integer(low + count - 1n) };
  const range = signed && size >= 4 ? { low: -Infinity, high: Infinity } : limits;
  return { kind: "integer", name, rank, size, signed, limits, range };
}

const STANDARD = ([["char", 1], ["short", 2], ["int", 4], ["long", 8], ["long long", 8]] as const).flatMap((
  [name, size],
  index,
) => [integerType(name, index + 1, size, true), integerType(`unsigned ${name}`, index + 1, size, false)]);

/** The standard type of a rank, from 1 for `char` to 5 for `long long`. */
export function ofRank(rank: number, signed: boolean): IntegerType {
  return STANDARD[2 * rank - (signed ? 2 : 1)];
}

/** `_Bool`. */
export const BOOL: IntegerType = integerType("_Bool", 0, 1, false, 1);
/** `char`. */
export const CHAR: IntegerType = ofRank(1, true);
/** `int`. */
export const INT: IntegerType = ofRank(3, true);
/** `unsigned int`. */
export const UNSIGNED: IntegerType = ofRank(3, false);
/** `long`. */
export const LONG: IntegerType = ofRank(4, true);
/** `size_t`. */
export const SIZE: IntegerType = ofRank(4, false);
/** Holds every standard type: for a decimal literal that is too large for `long long`. */
export const WIDEST: IntegerType = integerType("__int128", 6, 16, true);
/** ACSL's integers, which have no limits. */
export const MATHEMATICAL: IntegerType = { ...WIDEST, name: "integer", rank: 7, limits: WIDEST.range };
/** `void`. */
export const VOID: OtherType = { kind: "void", name: "void" };
/** The type of a string literal. */
export const STRING: OtherType = { kind: "string", name: "a string literal" };
/** The type of a parameter `char *`, which can only hold a string literal or a null pointer, and of `NULL`. */
export const TEXT: OtherType = { kind: "string", name: "a pointer" };

/** Whether converting from one type to the other never changes a value. */
export function fits(from: IntegerType, to: IntegerType): boolean {
  return from === to || (from.limits.low >= to.limits.low && from.limits.high <= to.limits.high);
}

/** Whether the machine's type holds `value`. */
export function holds({ limits }: IntegerType, value: Integer): boolean {
  return value >= limits.low && value <= limits.high;
}

/** What `value` becomes when it is forced into the machine's type. */
export function wrapped(type: IntegerType, value: Integer): Integer {
  if (type === BOOL) return value === 0 ? 0 : 1;
  if (holds(type, value)) return value;
  return exact.integer((type.signed ? BigInt.asIntN : BigInt.asUintN)(8 * type.size, BigInt(value)));
}

/** The integer promotion. */
export function promoted(type: IntegerType): IntegerType {
  return type.rank < INT.rank ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(first: IntegerType, second: IntegerType): IntegerType {
  const a = promoted(first);
  const b = promoted(second);
  if (a.signed === b.signed) return a.rank >= b.rank ? a : b;
  const signed = a.signed ? a : b;
  const unsigned = a.signed ? b : a;
  return signed.size > unsigned.size ? signed : ofRank(Math.max(a.rank, b.rank), false);
}
