/** Known bits and bounds together, each tightened by the other (Miné, 2012). */
import { exact, type Integer, type Limits } from "../../lib/mod.ts";
import { addPatterns, ANY_BITS, type BitPattern, combinePatterns, invert, isSubpattern } from "./bit_pattern.ts";
import { joinPatterns, leastFrom, lowestBit, meetPatterns, moduloMultiples, multiplyPatterns } from "./bit_pattern.ts";
import { operandPattern, pattern, shiftPattern, smeared, subtractPatterns } from "./bit_pattern.ts";
import { isFiniteBound, isHuge } from "./bound.ts";
import type { CapableDomain, Formula } from "./capabilities.ts";
import { SHIFT_COUNTS, sizeOf } from "./exact_operation.ts";
import type { Arithmetic, Bitwise } from "./expression.ts";
import { EVERYTHING, type Interval, intervals, isWithin, meetIntervals } from "./interval.ts";
import { operate, wrapInterval } from "./interval_arithmetic.ts";
import { clampInterval, refineLeftInterval, refineRightInterval } from "./interval_refinement.ts";
import { trimInterval, unwrapInterval } from "./interval_refinement.ts";
import { nonrelational } from "./nonrelational.ts";
import { type Residue, residue } from "./residue.ts";
import type { ValueDomain } from "./value_domain.ts";
import type { Vector } from "../../lib/values/vector.ts";

/** The members of a bit pattern within an interval. Finite bounds are members, and the bits that they fix are known. */
export interface KnownBits extends Interval, BitPattern {}

type Operator = Arithmetic | Bitwise;

/** A widening follows the bits below this one by one, and gives up those above it all at once. */
const WORD = 1n << 64n;

/** The bits that all members of an interval share. */
function commonBits({ low, high }: Interval): BitPattern {
  if (!isFiniteBound(low) || !isFiniteBound(high)) return ANY_BITS;
  const differing = BigInt(low) ^ BigInt(high);
  return differing < 0n ? ANY_BITS : pattern(BigInt(low), smeared(differing));
}

/** The members of `given` within `range`. */
function reduced(range: Interval | undefined, given: BitPattern | undefined): KnownBits | undefined {
  if (range === undefined || given === undefined) return undefined;
  const bits = isHuge(given.ones) || isHuge(given.unknown) ? moduloMultiples(given, WORD) : given;
  const { ones, unknown } = bits, hasSign = unknown >= 0n;
  const least = range.low === -Infinity ? (hasSign ? ones : -Infinity) : leastFrom(bits, BigInt(range.low));
  const mirrored = range.high === Infinity
    ? (hasSign ? ~(ones | unknown) : -Infinity)
    : leastFrom(invert(bits), ~BigInt(range.high));
  if (least === undefined || mirrored === undefined) return undefined;
  const low = typeof least === "bigint" ? exact.integer(least) : -Infinity;
  const high = typeof mirrored === "bigint" ? exact.integer(~mirrored) : Infinity;
  const all = low <= high ? meetPatterns(bits, commonBits({ low, high })) : undefined;
  return all && { low, high, ones: all.ones, unknown: all.unknown };
}

function of(range: Interval): KnownBits {
  const { ones, unknown } = commonBits(range);
  return { low: range.low, high: range.high, ones, unknown };
}

function leq(a: KnownBits, b: KnownBits): boolean {
  return isWithin(a, b) && isSubpattern(a, b);
}

/** The members of `a` in `range` and `bits`; `a` itself if that is all of them. */
function narrowed(a: KnownBits, range: Interval | undefined, bits: BitPattern): KnownBits | undefined {
  if (range === undefined) return undefined;
  return isWithin(a, range) && isSubpattern(a, bits) ? a : reduced(meetIntervals(a, range), meetPatterns(a, bits));
}

/** The one count by which the operation shifts, if it amounts to a shift. A count to the right is negative. */
function shiftOf(operator: Operator, left: KnownBits, right: KnownBits): bigint | undefined {
  if (right.unknown !== 0n) return undefined;
  if (operator === "<<" || operator === ">>") {
    return isWithin(right, SHIFT_COUNTS) ? (operator === "<<" ? right.ones : -right.ones) : undefined;
  }
  const isPower = right.ones > 0n && right.ones === lowestBit(right.ones);
  return operator === "/" && isPower && left.low >= 0 ? BigInt(1 - right.ones.toString(2).length) : undefined;
}

/** Contains the values of a shift by each count that `counts` allows. */
function shifted(operator: "<<" | ">>", a: BitPattern, counts: KnownBits): BitPattern | undefined {
  let result: BitPattern | undefined;
  for (
    let count = counts.low > 0 ? BigInt(counts.low) : 0n;
    count <= counts.high && count <= SHIFT_COUNTS.high;
    count++
  ) {
    if (!isSubpattern({ ones: count, unknown: 0n }, counts)) continue;
    const each = shiftPattern(a, operator === "<<" ? count : -count);
    result = result === undefined ? each : joinPatterns(result, each);
  }
  return result;
}

function resultPattern(operator: Operator, a: KnownBits, b: KnownBits): BitPattern | undefined {
  switch (operator) {
    case "+":
      return addPatterns(a, b);
    case "-":
      return subtractPatterns(a, b);
    case "*":
      return multiplyPatterns(a, b);
    case "/": {
      const count = shiftOf(operator, a, b);
      return count === undefined ? ANY_BITS : shiftPattern(a, count);
    }
    case "%":
      return moduloMultiples(a, b.ones | b.unknown);
    case "<<":
    case ">>":
      return shifted(operator, a, b);
    default:
      return combinePatterns(operator, a, b);
  }
}

/** Contains the left operands that may give `result`. */
function leftPattern(operator: Operator, left: KnownBits, right: KnownBits, result: KnownBits): BitPattern {
  if (operator === "+") return subtractPatterns(result, right);
  if (operator === "-") return addPatterns(result, right);
  if (operator === "%") return moduloMultiples(result, right.ones | right.unknown);
  if (operator === "&" || operator === "|" || operator === "^") return operandPattern(operator, right, result);
  const count = shiftOf(operator, left, right);
  if (count === undefined) return ANY_BITS;
  const { ones, unknown } = shiftPattern(result, -count);
  return { ones, unknown: count < 0n ? unknown | ((1n << -count) - 1n) : unknown };
}

function rightPattern(operator: Operator, left: KnownBits, right: KnownBits, result: KnownBits): BitPattern {
  if (operator === "-") return subtractPatterns(left, result);
  return ["+", "&", "|", "^"].includes(operator) ? leftPattern(operator, right, left, result) : ANY_BITS;
}

/**
 * A bit that is lost just above one that was unknown is a carry, as in a counter, so all above it are given up too.
 * Other bits go one at a time, as flags do, and there are only 64 of those.
 */
function widen(previous: KnownBits, next: KnownBits, limits?: Limits): KnownBits {
  if (leq(next, previous)) return previous;
  const lost = next.unknown & ~previous.unknown;
  const runaway = (lost & (previous.unknown << 1n)) | ((lost & -WORD) === 0n ? 0n : WORD);
  return reduced(intervals.widen(previous, next, limits), moduloMultiples(next, runaway))!;
}

function residueOf({ ones, unknown }: BitPattern): Residue {
  return residue(exact.integer(lowestBit(unknown)), exact.integer(ones));
}

/** The known bits that neither the bounds nor the residue class show. */
function formulaOf(value: KnownBits, variable: number): Formula | undefined {
  const mask = ~value.unknown & commonBits(value).unknown & -lowestBit(value.unknown);
  if (mask === 0n) return undefined;
  const hexadecimal = (bits: bigint): string =>
    bits < 0n ? `~${hexadecimal(~bits)}` : bits < 10n ? `${bits}` : `0x${bits.toString(16)}`;
  return {
    variables: [variable],
    holds: (valueOf) => (BigInt(valueOf(variable)) & mask) === (value.ones & mask),
    show: (nameOf) => `${nameOf(variable)} & ${hexadecimal(mask)} = ${hexadecimal(value.ones & mask)}`,
  };
}

/** Bounds, and the bits that are the same in every member. */
export const bitValues: ValueDomain<KnownBits> = {
  name: "bits",
  top: of(EVERYTHING),
  leq,
  join: (a, b) => leq(b, a) ? a : reduced(intervals.join(a, b), joinPatterns(a, b))!,
  widen,
  of,
  bounds: ({ low, high }) => ({ low, high }),
  residue: residueOf,
  formula: formulaOf,
  meet: (a, b) => narrowed(a, b, b),
  clamp: (value, low, high) => narrowed(value, clampInterval(value, low, high), value),
  without: (value, excluded: Integer) => narrowed(value, trimInterval(value, excluded), value),
  operate: (operator, left, right) => reduced(operate(operator, left, right), resultPattern(operator, left, right)),
  wrap: (value, range) =>
    isWithin(value, range) ? value : reduced(wrapInterval(value, range), moduloMultiples(value, BigInt(sizeOf(range)))),
  refineLeft: (operator, left, right, result) =>
    narrowed(left, refineLeftInterval(operator, left, right, result), leftPattern(operator, left, right, result)),
  refineRight: (operator, left, right, result) =>
    narrowed(right, refineRightInterval(operator, left, right, result), rightPattern(operator, left, right, result)),
  unwrap: (value, range, result) =>
    narrowed(value, unwrapInterval(value, range, result), moduloMultiples(result, BigInt(sizeOf(range)))),
};

/** Each variable has bounds, and some of its bits are known. */
export function bitsDomain(): CapableDomain<Vector<KnownBits>> {
  return nonrelational(bitValues);
}
