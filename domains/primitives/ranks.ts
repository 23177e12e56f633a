/**
 * IEEE 754 floats as integers. The **rank** of a float is its place in the order of its format: +0 is 0, the least
 * positive float is 1, -0 is -1, and NaN comes just after +∞. An interval of ranks is an interval of floats, so every
 * numeric domain can bound a float, and a test refines it wherever it is held.
 */
import { exact, type Integer } from "../../lib/mod.ts";
import type { Interval } from "../numeric/mod.ts";

/** The width of a float in bits. */
export type Format = 32 | 64;

const INFINITY = { 32: 0x7f800000, 64: 0x7ff0000000000000n };

/** The ranks of a format: from that of -∞ to that of NaN. */
export const RANKS: Readonly<Record<Format, Interval>> = {
  32: { low: -INFINITY[32] - 1, high: INFINITY[32] + 1 },
  64: { low: -INFINITY[64] - 1n, high: INFINITY[64] + 1n },
};

const scratch = new DataView(new ArrayBuffer(8));

/** The rank of the float that is nearest to a number. */
export function rankOf(value: number, format: Format): Integer {
  if (Number.isNaN(value)) return RANKS[format].high;
  if (format === 32) {
    scratch.setFloat32(0, value);
    const bits = scratch.getInt32(0);
    return bits < 0 ? ~(bits & 0x7fffffff) : bits;
  }
  scratch.setFloat64(0, Math.abs(value));
  const bits = scratch.getBigInt64(0);
  return exact.integer(value < 0 || Object.is(value, -0) ? ~bits : bits);
}

/** The float that has a rank. Any lesser rank than that of -∞ gives -∞, and any greater than that of +∞ gives NaN. */
export function floatOf(rank: Integer, format: Format): number {
  const { low, high } = RANKS[format];
  if (rank >= high) return NaN;
  if (rank <= low) return -Infinity;
  if (format === 32) scratch.setInt32(0, rank < 0 ? ~(rank as number) : rank as number);
  else scratch.setBigInt64(0, rank < 0 ? ~BigInt(rank) : BigInt(rank));
  const size = format === 32 ? scratch.getFloat32(0) : scratch.getFloat64(0);
  return rank < 0 ? -size : size;
}
