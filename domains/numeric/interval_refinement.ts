/** Interval arithmetic run backward: what an operation's result tells of its operands. */
import { exact, type Integer } from "../../lib/mod.ts";
import { addBounds, ceilingDivide, divideBounds, floorDivide, isFiniteBound, magnitude, max, min } from "./bound.ts";
import { multiplyBounds, opposite } from "./bound.ts";
import { powerOfTwo, SHIFT_COUNTS, sizeOf, wrapExactly } from "./exact_operation.ts";
import type { Arithmetic, Bitwise } from "./expression.ts";
import { hull, includes, type Interval, interval, meetIntervals, singleton } from "./interval.ts";
import { addIntervals, divisorMagnitudes, NATURAL, negateInterval, POSITIVE } from "./interval_arithmetic.ts";
import { subtractIntervals } from "./interval_arithmetic.ts";

/** The members from `low` to `high`. */
export function clampInterval(a: Interval, low: Integer, high: Integer): Interval | undefined {
  return low <= a.low && a.high <= high ? a : interval(max(a.low, low), min(a.high, high));
}

/** Drops `excluded` if it is at an end. */
export function trimInterval(a: Interval, excluded: Integer): Interval | undefined {
  if (a.low === excluded) return interval(exact.add(excluded, 1), a.high);
  return a.high === excluded ? interval(a.low, exact.subtract(excluded, 1)) : a;
}

/** The least interval around the members of `a` that wrap into `range` at a member of `result`. */
export function unwrapInterval(a: Interval, range: Interval, result: Interval): Interval | undefined {
  const wanted = meetIntervals(result, range);
  if (wanted === undefined) return undefined;
  let { low, high } = a;
  if (isFiniteBound(low) && !includes(wanted, wrapExactly(low, range))) {
    low = wrapExactly(wanted.low, { low, high: exact.add(low, exact.subtract(sizeOf(range), 1)) });
  }
  if (isFiniteBound(high) && !includes(wanted, wrapExactly(high, range))) {
    high = wrapExactly(wanted.high, { low: exact.subtract(high, exact.subtract(sizeOf(range), 1)), high });
  }
  return clampInterval(a, low, high);
}

/** If `mask` is one number of the form 2^k - 1: the range into which `& mask` wraps. */
export function maskRange(mask: Interval): Interval | undefined {
  if (mask.low !== mask.high || mask.low < 0) return undefined;
  const bits = BigInt(mask.low);
  return (bits & (bits + 1n)) === 0n ? { low: 0, high: mask.low } : undefined;
}

/** The greatest operand that, with some member of the positive `other`, gives at most `result`. */
type Greatest = (result: Integer, other: Interval) => Integer;

const greatestFactor: Greatest = (product, other) => {
  if (product >= 0) return floorDivide(product, other.low);
  return other.high === Infinity ? -1 : floorDivide(product, other.high);
};

const greatestDividend: Greatest = (quotient, divisor) => {
  if (quotient < 0) return multiplyBounds(quotient, divisor.low);
  return addBounds(multiplyBounds(addBounds(quotient, 1), divisor.high), -1);
};

/** Refines `a` through an operation that changes sign with either operand, where `other` is not zero. */
function refineOdd(a: Interval, other: Interval, result: Interval, greatest: Greatest): Interval | undefined {
  const side = (signed: Interval, { low, high }: Interval) => {
    const positive = meetIntervals(signed, POSITIVE);
    return positive && clampInterval(a, opposite(greatest(opposite(low), positive)), greatest(high, positive));
  };
  return hull(side(other, result), side(negateInterval(other), negateInterval(result)));
}

function refineFactor(a: Interval, other: Interval, product: Interval): Interval | undefined {
  return includes(product, 0) && includes(other, 0) ? a : refineOdd(a, other, product, greatestFactor);
}

function refineRemainder(a: Interval, divisor: Interval, result: Interval): Interval | undefined {
  const divisors = divisorMagnitudes(divisor);
  if (divisors === undefined) return undefined;
  const side = (signed: Interval, rest: Interval) => {
    const part = rest.high < 0 ? undefined : clampInterval(signed, max(rest.low, 0), Infinity);
    if (part === undefined || divisors.low !== divisors.high) return part;
    return unwrapInterval(part, { low: 0, high: exact.subtract(divisors.low, 1) }, rest);
  };
  const mirrored = side(negateInterval(a), negateInterval(result));
  const both = hull(side(a, result), mirrored && negateInterval(mirrored));
  return both && meetIntervals(a, both);
}

function refineShifted(operator: "<<" | ">>", a: Interval, count: Interval, result: Interval): Interval | undefined {
  if (count.low !== count.high || !includes(SHIFT_COUNTS, count.low)) return a;
  const scale = powerOfTwo(count.low);
  if (operator === "<<") return clampInterval(a, ceilingDivide(result.low, scale), floorDivide(result.high, scale));
  const high = addBounds(multiplyBounds(addBounds(result.high, 1), scale), -1);
  return clampInterval(a, multiplyBounds(result.low, scale), high);
}

/** Contains the members of `left` with which the operation may give a member of `result`. */
export function refineLeftInterval(
  operator: Arithmetic | Bitwise,
  left: Interval,
  right: Interval,
  result: Interval,
): Interval | undefined {
  switch (operator) {
    case "+":
      return meetIntervals(left, subtractIntervals(result, right));
    case "-":
      return meetIntervals(left, addIntervals(result, right));
    case "*":
      return refineFactor(left, right, result);
    case "/":
      return refineOdd(left, right, result, greatestDividend);
    case "%":
      return refineRemainder(left, right, result);
    case "<<":
    case ">>":
      return refineShifted(operator, left, right, result);
    case "&": {
      const range = maskRange(right);
      return range === undefined ? left : unwrapInterval(left, range, result);
    }
    default:
      return left;
  }
}

function leastMagnitude(a: Interval): Integer {
  return includes(a, 0) ? 0 : min(magnitude(a.low), magnitude(a.high));
}

/** The members of `a` whose magnitude is from `least` to `most`. */
function withMagnitude(a: Interval, least: Integer, most: Integer): Interval | undefined {
  return hull(clampInterval(a, least, most), clampInterval(a, opposite(most), opposite(least)));
}

/** Contains the members of `right` with which the operation may give a member of `result`. */
export function refineRightInterval(
  operator: Arithmetic | Bitwise,
  left: Interval,
  right: Interval,
  result: Interval,
): Interval | undefined {
  switch (operator) {
    case "-":
      return meetIntervals(right, subtractIntervals(left, result));
    case "/": {
      if (includes(result, 0)) return trimInterval(right, 0);
      const most = divideBounds(max(magnitude(left.low), magnitude(left.high)), leastMagnitude(result));
      const sign = left.low >= 0 ? result : left.high <= 0 ? negateInterval(result) : singleton(0);
      const signed = sign.low === 0 ? right : meetIntervals(right, sign.low > 0 ? NATURAL : negateInterval(NATURAL));
      return signed && withMagnitude(signed, 1, most);
    }
    case "%":
      return withMagnitude(right, exact.add(leastMagnitude(result), 1), Infinity);
    case "<<":
    case ">>":
      return meetIntervals(right, SHIFT_COUNTS);
    default:
      return refineLeftInterval(operator, right, left, result);
  }
}
