import { exact, type Integer } from "../../lib/mod.ts";
import { addBounds, divideBounds, floorDivide, HUGE, isFiniteBound, isHuge, max, min } from "./bound.ts";
import { multiplyBounds, opposite } from "./bound.ts";
import { applyExactly, powerOfTwo, SHIFT_COUNTS, sizeOf, wrapExactly } from "./exact_operation.ts";
import type { Arithmetic, Bitwise, Comparator } from "./expression.ts";
import { hull, type Interval, isWithin, meetIntervals, singleton } from "./interval.ts";
import { operateOnBits } from "./interval_bits.ts";

/** The integers from 1. */
export const POSITIVE: Interval = { low: 1, high: Infinity };
/** The integers from 0. */
export const NATURAL: Interval = { low: 0, high: Infinity };

const FALSE = singleton(0), TRUE = singleton(1);
const EITHER: Interval = { low: 0, high: 1 };

/** A remainder is computed divisor by divisor when there are at most so many. */
const FEW_DIVISORS = 16;

/** The interval, loosened where a bound is huge. */
function capped(low: Integer, high: Integer): Interval {
  if (typeof low === "number" && typeof high === "number") return { low, high };
  return {
    low: isHuge(low) ? (low < 0 ? -Infinity : HUGE) : low,
    high: isHuge(high) ? (high > 0 ? Infinity : -HUGE) : high,
  };
}

/** The opposites of the members. */
export function negateInterval(a: Interval): Interval {
  return { low: opposite(a.high), high: opposite(a.low) };
}

/** `a + b`. */
export function addIntervals(a: Interval, b: Interval): Interval {
  return capped(addBounds(a.low, b.low), addBounds(a.high, b.high));
}

/** `a - b`. */
export function subtractIntervals(a: Interval, b: Interval): Interval {
  return capped(addBounds(a.low, opposite(b.high)), addBounds(a.high, opposite(b.low)));
}

/** `a * b`. */
export function multiplyIntervals(a: Interval, b: Interval): Interval {
  const p = multiplyBounds(a.low, b.low), q = multiplyBounds(a.low, b.high);
  const r = multiplyBounds(a.high, b.low), s = multiplyBounds(a.high, b.high);
  return capped(min(min(p, q), min(r, s)), max(max(p, q), max(r, s)));
}

/** Joins `apply` on the part of `a` that is within `side` with its mirror image on the part within `-side`. */
function symmetrically(
  a: Interval,
  side: Interval,
  apply: (part: Interval) => Interval | undefined,
): Interval | undefined {
  if (isWithin(a, side)) return apply(a);
  const part = meetIntervals(a, side), mirrored = meetIntervals(negateInterval(a), side);
  const image = mirrored && apply(mirrored);
  return hull(part && apply(part), image && negateInterval(image));
}

function divideByPositive(a: Interval, b: Interval): Interval {
  return {
    low: divideBounds(a.low, a.low < 0 ? b.low : b.high),
    high: divideBounds(a.high, a.high < 0 ? b.high : b.low),
  };
}

/** For a natural `a` and a positive `b`. */
function naturalRemainder(a: Interval, b: Interval): Interval | undefined {
  const quotient = divideByPositive(a, b);
  if (quotient.low === quotient.high) return subtractIntervals(a, multiplyIntervals(quotient, b));
  const loose = { low: 0, high: min(a.high, addBounds(b.high, -1)) };
  if (b.low === b.high || b.high === Infinity || a.high === Infinity || sizeOf(b) > FEW_DIVISORS) return loose;
  let result: Interval | undefined;
  for (let divisor = b.low; divisor <= b.high; divisor = exact.add(divisor, 1)) {
    result = hull(result, naturalRemainder(a, singleton(divisor)));
  }
  return result;
}

/** The absolute values of the members other than zero. */
export function divisorMagnitudes(b: Interval): Interval | undefined {
  return hull(meetIntervals(b, POSITIVE), meetIntervals(negateInterval(b), POSITIVE));
}

function shift(operator: "<<" | ">>", a: Interval, counts: Interval): Interval {
  const least = powerOfTwo(counts.low), most = powerOfTwo(counts.high);
  if (operator === "<<") return multiplyIntervals(a, { low: least, high: most });
  return { low: floorDivide(a.low, a.low < 0 ? least : most), high: floorDivide(a.high, a.high < 0 ? most : least) };
}

/**
 * The least interval that holds every value of `x operator y` for `x` in `a` and `y` in `b`. It may be looser for a
 * remainder by more than 16 divisors, and past 2^4096.
 */
export function operate(operator: Arithmetic | Bitwise, a: Interval, b: Interval): Interval | undefined {
  if (operator === "+") return addIntervals(a, b);
  if (operator === "-") return subtractIntervals(a, b);
  if (a.low === a.high && b.low === b.high) {
    const value = applyExactly(operator, a.low, b.low);
    return value === undefined ? undefined : capped(value, value);
  }
  switch (operator) {
    case "*":
      return multiplyIntervals(a, b);
    case "/":
      return symmetrically(b, POSITIVE, (part) => divideByPositive(a, part));
    case "%": {
      const divisors = divisorMagnitudes(b);
      return divisors && symmetrically(a, NATURAL, (part) => naturalRemainder(part, divisors));
    }
    case "<<":
    case ">>": {
      const counts = meetIntervals(b, SHIFT_COUNTS);
      return counts && shift(operator, a, counts);
    }
    default:
      return operateOnBits(operator, a, b);
  }
}

/** The least interval that holds each member of `a`, wrapped into the finite `range`. */
export function wrapInterval(a: Interval, range: Interval): Interval {
  if (isWithin(a, range)) return a;
  if (!isFiniteBound(a.low) || !isFiniteBound(a.high) || sizeOf(a) >= sizeOf(range)) return range;
  const low = wrapExactly(a.low, range), high = wrapExactly(a.high, range);
  return low <= high ? { low, high } : range;
}

/** The truth values, as 0 and 1, of `x operator y` for `x` in `a` and `y` in `b`. */
export function compareIntervals(operator: Comparator, a: Interval, b: Interval): Interval {
  if (operator === "<") return a.high < b.low ? TRUE : a.low >= b.high ? FALSE : EITHER;
  if (operator === "<=") return a.high <= b.low ? TRUE : a.low > b.high ? FALSE : EITHER;
  const apart = a.high < b.low || b.high < a.low;
  if (!apart && (a.low !== a.high || b.low !== b.high)) return EITHER;
  return apart === (operator === "!=") ? TRUE : FALSE;
}
