/**
 * IEEE 754 floats as integers. The **rank** of a float is its place in the order of its format: +0 is 0, the least
 * positive float is 1, -0 is -1, and NaN comes just after +∞. An interval of ranks is an interval of floats, so every
 * numeric domain can bound a float, and a test refines it wherever it is held.
 */
import { type ChoiceOptions, Choices, exact, type Integer } from "../../lib/mod.ts";
import type { Interval } from "../numeric/interval.ts";
import { integersIn } from "./choices.ts";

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

/** The shortest decimal that has a rank. */
export function showRank(rank: Integer, format: Format): string {
  const value = floatOf(rank, format);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value < 0 ? "-∞" : "+∞";
  let digits = format === 32 ? 1 : 17;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return rank === -1 ? "-0.0" : `${Number(value.toPrecision(digits))}`.replace(/^-?\d+$/, "$&.0");
}

/** What some ranks say of a float, such as `= 0.5` or `∈ [0.0, +∞] or NaN`. */
export function showRanks({ low, high }: Interval, format: Format): string {
  const nan = RANKS[format].high;
  if (low === high || low >= nan) return `= ${showRank(low, format)}`;
  return `∈ [${showRank(low, format)}, ${high < nan ? `${showRank(high, format)}]` : "+∞] or NaN"}`;
}

/** Any float, as a lazy set of ranks that starts from `first`. A random run favours small numbers and the special ones. */
export function ranksIn(format: Format, input?: ChoiceOptions<Integer>["input"], first: Integer = 0): Choices<Integer> {
  const { members, options } = integersIn(RANKS[format], input, first);
  return new Choices(members, {
    ...options,
    input: input && { ...input, show: (rank) => showRank(rank, format) },
    sample(sampling, latest) {
      const { random, spread } = sampling, kind = random.below(8);
      if (kind < 2) return options.sample!(sampling, latest);
      if (kind === 2) return rankOf(random.pick([NaN, Infinity, -Infinity, -0, 0, 1e30, -1e30]), format);
      return rankOf(Math.round((random.fraction() - 0.5) * 2 ** (5 + 20 * spread * random.fraction())) / 4, format);
    },
  });
}
