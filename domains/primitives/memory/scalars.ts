/** The values of scalars, and the bits that stand for them. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { EVERYTHING, type Interval } from "../../numeric/interval.ts";
import { type Format, RANKS } from "../ranks.ts";
import type { Scalar } from "./layout.ts";

/** One byte. */
export const BYTE: Scalar = { kind: "unsigned", bits: 8, shift: 0 };

const LIMITS = (["signed", "unsigned"] as const).map((kind) =>
  Array.from({ length: 65 }, (_, bits): Interval => {
    const size = 1n << BigInt(bits), low = kind === "signed" ? -size / 2n : 0n;
    return { low: exact.integer(low), high: exact.integer(low + size - 1n) };
  })
);

/** The values that the bits of an integer or a float can stand for. */
export function limitsOf({ kind, bits }: Scalar): Interval {
  return kind === "float" ? RANKS[bits as Format] : LIMITS[kind === "signed" ? 0 : 1][bits];
}

/**
 * The values that a scalar may be given. Where overflow is assumed away, a run goes on with the exact result, so a wide
 * signed integer then holds any.
 */
export function valuesOf(scalar: Scalar, isExact: boolean): Interval {
  return isExact && scalar.kind === "signed" && scalar.bits >= 32 ? EVERYTHING : limitsOf(scalar);
}

/** Whether two scalars at one offset are made of the same bits. */
export function isSameBits(a: Scalar, b: Scalar): boolean {
  return a.bits === b.bits && a.shift === b.shift;
}

/** The bits of an integer or a float. */
export function bitsOf(value: Integer, { kind, bits }: Scalar): bigint {
  const whole = BigInt(value);
  if (kind !== "float") return BigInt.asUintN(bits, whole);
  // Every NaN is written as the quiet one.
  if (value >= RANKS[bits as Format].high) return bits === 32 ? 0x7fc00000n : 0x7ff8n << 48n;
  return whole < 0n ? ~whole | 1n << BigInt(bits - 1) : whole;
}

/** The integer or the float that the lowest bits of `pattern` stand for. */
export function valueOf(pattern: bigint, { kind, bits }: Scalar): Integer {
  if (kind !== "float") return exact.integer((kind === "signed" ? BigInt.asIntN : BigInt.asUintN)(bits, pattern));
  const size = BigInt.asUintN(bits - 1, pattern), { high } = RANKS[bits as Format];
  return size >= high ? high : exact.integer(BigInt.asIntN(bits, pattern) < 0n ? ~size : size);
}
