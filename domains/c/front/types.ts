/** C's types as gcc has them, and the conversions between the arithmetic ones (C17 6.3.1). */
import { exact, type Integer, type Name } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/mod.ts";
import type { Format } from "../../primitives/ranks.ts";

/** An integer type. There is one object for each, but for those of bit-fields. */
export interface IntegerType {
  /** Tells it from other types. */
  readonly kind: "integer";
  /** As C spells it. */
  readonly name: string;
  /** Its conversion rank. */
  readonly rank: number;
  /** In bytes. */
  readonly size: number;
  /** How many bits its values have. */
  readonly bits: number;
  /** Whether it has negative values. */
  readonly signed: boolean;
  /** What the machine's type holds, and so where conversions wrap. */
  readonly limits: Interval;
  /** What a variable may hold where overflow is assumed away: every integer, for `int` and the wider signed types. */
  readonly range: Interval;
}

/** A real floating type. There is one object for each. */
export interface FloatType {
  /** Tells it from other types. */
  readonly kind: "float";
  /** As C spells it. */
  readonly name: string;
  /** Of two operands, the type with the greater rank is the result's. */
  readonly rank: number;
  /** What it is computed in. */
  readonly format: Format;
}

/** A type with its qualifiers. Those of an array are those of its elements. */
export interface Qualified<T extends Type = Type> {
  /** Without qualifiers. */
  readonly type: T;
  /** `volatile`. */
  readonly volatile: boolean;
  /** `const`. */
  readonly readOnly: boolean;
  /** Present where a `typedef` has changed it. */
  readonly alignment?: number;
}

/** A pointer type. */
export interface PointerType {
  /** Tells it from other types. */
  readonly kind: "pointer";
  /** What it points to. */
  readonly target: Qualified;
}

/** An array type. */
export interface ArrayType {
  /** Tells it from other types. */
  readonly kind: "array";
  /** The type of its elements. */
  readonly element: Type;
  /** A constant, or the hidden variable that holds it. Absent if it is not stated. */
  readonly length: number | Name | undefined;
}

/** Where a bit-field lies, from the byte that holds its first bit. */
export interface BitField {
  /** In bits. */
  readonly width: number;
  /** How many bits of that byte come before it. */
  readonly shift: number;
}

/** A member of a structure or a union. */
export interface Field extends Qualified {
  /** Empty for an anonymous structure or union. */
  readonly name: string;
  /** In bytes. */
  readonly offset: number;
  /** Present if it is a bit-field. */
  readonly bitField?: BitField;
}

/** What the definition of a structure or a union settles. */
export interface RecordBody {
  /** In order, without the bit-fields that have no name. */
  readonly fields: readonly Field[];
  /** In bytes. */
  readonly size: number;
  /** In bytes. */
  readonly alignment: number;
}

/** A structure or a union. */
export interface RecordType {
  /** Tells it from other types. */
  readonly kind: "record";
  /** Such as `struct node`, or only `struct`. */
  readonly name: string;
  /** Whether its members overlap. */
  readonly isUnion: boolean;
  /** Absent while it is incomplete. */
  body?: RecordBody;
  /** Why it stays incomplete, if its definition is outside the subset. */
  refusal?: string;
}

/** The types that a function takes and gives. */
export interface FunctionType {
  /** Tells it from other types. */
  readonly kind: "function";
  /** `void` for none. */
  readonly result: Type;
  /** Empty also where they are not stated. */
  readonly parameters: readonly Type[];
  /** Whether the parameters are stated. */
  readonly isPrototype: boolean;
  /** Whether it takes further arguments. */
  readonly isVariadic: boolean;
}

/** A type that C computes with. */
export type ArithmeticType = IntegerType | FloatType;

/** A type whose values can be tested. */
export type ScalarType = ArithmeticType | PointerType;

/** The type of an expression or of a declared name. */
export type Type = ScalarType | ArrayType | RecordType | FunctionType | { readonly kind: "void" };

function integerType(name: string, rank: number, size: number, signed: boolean, bits = 8 * size): IntegerType {
  const count = 1n << BigInt(bits);
  const low = signed ? -count / 2n : 0n;
  const limits = { low: exact.integer(low), high: exact.integer(low + count - 1n) };
  const range = signed && bits >= 32 ? { low: -Infinity, high: Infinity } : limits;
  return { kind: "integer", name, rank, size, bits, signed, limits, range };
}

function bothSigns(name: string, rank: number, size: number): IntegerType[] {
  return [integerType(name, rank, size, true), integerType(`unsigned ${name}`, rank, size, false)];
}

const STANDARD = ([["char", 1], ["short", 2], ["int", 4], ["long", 8], ["long long", 8]] as const)
  .flatMap(([name, size], index) => bothSigns(name, index + 1, size));
const NARROW_LONG = bothSigns("long", 4, 4);

/** The standard type of a rank, from 1 for `char` to 5 for `long long`. `longBits` is the width of `long`. */
export function ofRank(rank: number, signed: boolean, longBits = 64): IntegerType {
  return rank === 4 && longBits === 32 ? NARROW_LONG[Number(!signed)] : STANDARD[2 * rank - (signed ? 2 : 1)];
}

/** `_Bool`. */
export const BOOL: IntegerType = integerType("_Bool", 0, 1, false, 1);
/** `char`. */
export const CHAR: IntegerType = ofRank(1, true);
/** It has the values of `char`, but is another type. */
export const SIGNED_CHAR: IntegerType = { ...CHAR, name: "signed char" };
/** `int`. */
export const INT: IntegerType = ofRank(3, true);
/** `unsigned int`. */
export const UNSIGNED: IntegerType = ofRank(3, false);
/** `long` on LP64. */
export const LONG: IntegerType = ofRank(4, true);
/** Holds every standard type: for a decimal literal that is too large for `long long`. */
export const WIDEST: IntegerType = integerType("__int128", 6, 16, true);
/** ACSL's integers, which have no limits. */
export const MATHEMATICAL: IntegerType = { ...WIDEST, name: "integer", rank: 7, limits: WIDEST.range };
/** `float`. */
export const FLOAT: FloatType = { kind: "float", name: "float", rank: 1, format: 32 };
/** `double`. */
export const DOUBLE: FloatType = { kind: "float", name: "double", rank: 2, format: 64 };
/** It has its real size, but is computed as a `double`. */
export const LONG_DOUBLE: FloatType = { kind: "float", name: "long double", rank: 3, format: 64 };
/** `void`. */
export const VOID: Type = { kind: "void" };

/** As in gcc, a bit-field has a type of just its width. */
export function bitFieldType(declared: IntegerType, width: number): IntegerType {
  if (width === declared.bits) return declared;
  if (width === 32) return declared.signed ? INT : UNSIGNED;
  const { name, size, signed } = declared;
  return integerType(`${name} : ${width}`, width < 32 ? 2 : 3.5, size, signed, width);
}

/** The type with no qualifier. */
export function unqualified<T extends Type>(type: T): Qualified<T> {
  return { type, volatile: false, readOnly: false };
}

/** The type of a pointer to an object, or to an unqualified type. */
export function pointerTo(target: Qualified | Type): PointerType {
  if (!("type" in target)) return { kind: "pointer", target: unqualified(target) };
  return { kind: "pointer", target: { type: target.type, volatile: target.volatile, readOnly: target.readOnly } };
}

/** `void *`. */
export const VOID_POINTER: PointerType = pointerTo(VOID);

/** Whether it is an integer or a floating type. */
export function isArithmetic(type: Type): type is ArithmeticType {
  return type.kind === "integer" || type.kind === "float";
}

/** Whether it is an arithmetic or a pointer type. */
export function isScalar(type: Type): type is ScalarType {
  return type.kind === "integer" || type.kind === "float" || type.kind === "pointer";
}

/** How a message names a type. */
export function describe(type: Type): string {
  if ("name" in type) return `\`${type.name}\``;
  return { void: "`void`", pointer: "a pointer", array: "an array", function: "a function" }[type.kind];
}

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
  return exact.integer((type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, BigInt(value)));
}

/** The integer promotion. */
export function promoted(type: IntegerType): IntegerType {
  return type.rank < INT.rank ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(first: IntegerType, second: IntegerType): IntegerType {
  const a = promoted(first);
  const b = promoted(second);
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  if (a.signed === b.signed) return a.rank >= b.rank ? a : b;
  const signed = a.signed ? a : b;
  const unsigned = a.signed ? b : a;
  return unsigned.rank >= signed.rank ? unsigned : ofRank(signed.rank, false, signed.bits);
}

/** The same, where either type may be floating. */
export function commonArithmeticType(a: ArithmeticType, b: ArithmeticType): ArithmeticType {
  if (a.kind === "integer") return b.kind === "integer" ? commonType(a, b) : b;
  return b.kind === "float" && b.rank > a.rank ? b : a;
}
