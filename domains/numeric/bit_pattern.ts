/**
 * Integers of which some bits are known, in two's complement of unbounded width. The sums are those of tristate numbers
 * (Vishwanathan, Shachnai, Narayana and Nagarakatte, 2022).
 */

/** The integers that equal `ones` at every bit outside `unknown`. The two have no bit in common. */
export interface BitPattern {
  /** The bits that are set in every member. */
  readonly ones: bigint;
  /** The bits that may be either. It is negative if the sign may. */
  readonly unknown: bigint;
}

/** All integers. */
export const ANY_BITS: BitPattern = { ones: 0n, unknown: -1n };

/** The integers that agree with `value` outside `unknown`. */
export function pattern(value: bigint, unknown: bigint): BitPattern {
  return { ones: value & ~unknown, unknown };
}

/** The bits that are clear in every member. */
export function zerosOf({ ones, unknown }: BitPattern): bigint {
  return ~(ones | unknown);
}

/** The lowest bit that is set, or zero. */
export function lowestBit(bits: bigint): bigint {
  return bits & -bits;
}

/** Every bit up to the highest that is set in a natural number. */
export function smeared(bits: bigint): bigint {
  return bits === 0n ? 0n : (1n << BigInt(bits.toString(2).length)) - 1n;
}

/** Whether all of `a` is in `b`. */
export function isSubpattern(a: BitPattern, b: BitPattern): boolean {
  return ((a.unknown | (a.ones ^ b.ones)) & ~b.unknown) === 0n;
}

/** The least pattern that holds both. */
export function joinPatterns(a: BitPattern, b: BitPattern): BitPattern {
  return pattern(a.ones, a.unknown | b.unknown | (a.ones ^ b.ones));
}

/** The intersection. */
export function meetPatterns(a: BitPattern, b: BitPattern): BitPattern | undefined {
  const clash = (a.ones ^ b.ones) & ~a.unknown & ~b.unknown;
  return clash === 0n ? { ones: a.ones | b.ones, unknown: a.unknown & b.unknown } : undefined;
}

/** `~a`. */
export function invert(a: BitPattern): BitPattern {
  return { ones: zerosOf(a), unknown: a.unknown };
}

/** The least member that is at least `low`, if there is one. */
export function leastFrom(bits: BitPattern, low: bigint): bigint | undefined {
  const { ones, unknown } = bits, clash = (low ^ ones) & ~unknown;
  if (clash === 0n) return low;
  // The members that are not negative start at `ones`.
  const natural = low < 0n && ones >= 0n ? ones : undefined;
  if (clash < 0n) return natural;
  const below = smeared(clash), highest = (below + 1n) >> 1n;
  // Some bit must be raised: the highest wrong one if it should be set, or else a free one above it.
  const raised = (ones & highest) !== 0n ? highest : lowestBit(unknown & ~low & ~below);
  return raised === 0n ? natural : (low & -raised) | raised | (ones & (raised - 1n));
}

/** The members with any multiple of `period` added. Only the bits below its lowest stay known. */
export function moduloMultiples(a: BitPattern, period: bigint): BitPattern {
  return pattern(a.ones, a.unknown | -lowestBit(period));
}

/** Contains the sums. A carry is known where it is the same for the least operands and for the greatest. */
export function addPatterns(a: BitPattern, b: BitPattern): BitPattern {
  const least = a.ones + b.ones, greatest = least + a.unknown + b.unknown;
  return pattern(least, (least ^ greatest) | a.unknown | b.unknown);
}

/** Contains the differences. */
export function subtractPatterns(a: BitPattern, b: BitPattern): BitPattern {
  return invert(addPatterns(invert(a), b));
}

/** `a << count`, or `a >> -count`. */
export function shiftPattern({ ones, unknown }: BitPattern, count: bigint): BitPattern {
  return { ones: ones << count, unknown: unknown << count };
}

/** Contains the products. Each operand is its `ones` plus a multiple of its lowest unknown bit. */
export function multiplyPatterns(a: BitPattern, b: BitPattern): BitPattern {
  for (const [factor, other] of [[a, b], [b, a]]) {
    if (factor.unknown === 0n && factor.ones > 0n && factor.ones === lowestBit(factor.ones)) {
      return { ones: other.ones * factor.ones, unknown: other.unknown * factor.ones };
    }
  }
  const [p, q] = [lowestBit(a.unknown), lowestBit(b.unknown)];
  return moduloMultiples({ ones: a.ones * b.ones, unknown: 0n }, (p * q) | (p * b.ones) | (q * a.ones));
}

/** Exactly the values of `a operator b`. */
export function combinePatterns(operator: "&" | "|" | "^", a: BitPattern, b: BitPattern): BitPattern {
  const unknown = a.unknown | b.unknown;
  if (operator === "^") return pattern(a.ones ^ b.ones, unknown);
  if (operator === "|") return { ones: a.ones | b.ones, unknown: unknown & ~(a.ones | b.ones) };
  return { ones: a.ones & b.ones, unknown: unknown & ~(zerosOf(a) | zerosOf(b)) };
}

/** Contains each `x` for which `x operator y` is in `result`, for some `y` in `other`. */
export function operandPattern(operator: "&" | "|" | "^", other: BitPattern, result: BitPattern): BitPattern {
  if (operator === "^") return combinePatterns("^", result, other);
  if (operator === "|") return invert(operandPattern("&", invert(other), invert(result)));
  return { ones: result.ones, unknown: ~(result.ones | (zerosOf(result) & other.ones)) };
}
