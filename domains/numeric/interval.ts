import type { Integer, Interval, Lattice, Limits } from "../../lib/mod.ts";
import { max, min } from "./bound.ts";

export type { Interval };

/** All integers. */
export const EVERYTHING: Interval = { low: -Infinity, high: Infinity };

/** The integers from `low` to `high`, if there are any. */
export function interval(low: Integer, high: Integer): Interval | undefined {
  return low <= high && low !== Infinity && high !== -Infinity ? { low, high } : undefined;
}

/** The interval of one integer. */
export function singleton(value: Integer): Interval {
  return { low: value, high: value };
}

/** Whether `value` is a member. */
export function includes(range: Interval, value: Integer): boolean {
  return range.low <= value && value <= range.high;
}

/** Whether all of `a` is in `b`. */
export function isWithin(a: Interval, b: Interval): boolean {
  return b.low <= a.low && a.high <= b.high;
}

/** The intersection. It is `a` itself, or else `b` itself, where it equals one. */
export function meetIntervals(a: Interval, b: Interval): Interval | undefined {
  if (isWithin(a, b)) return a;
  return isWithin(b, a) ? b : interval(max(a.low, b.low), min(a.high, b.high));
}

/** The least interval that holds both. It is `a` itself, or else `b` itself, where it equals one. */
export function joinIntervals(a: Interval, b: Interval): Interval {
  if (isWithin(b, a)) return a;
  return isWithin(a, b) ? b : { low: min(a.low, b.low), high: max(a.high, b.high) };
}

/** The join of two intervals that may be empty. */
export function hull(a: Interval | undefined, b: Interval | undefined): Interval | undefined {
  return a === undefined ? b : b === undefined ? a : joinIntervals(a, b);
}

/** How many of the ascending `thresholds` are less than `bound`. */
function countBelow(thresholds: readonly Integer[], bound: Integer): number {
  let from = 0;
  for (let to = thresholds.length; from < to;) {
    const middle = (from + to) >>> 1;
    if (thresholds[middle] < bound) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The least of the ascending `thresholds` that is at least `bound`, or `Infinity`. */
export function thresholdAbove(thresholds: readonly Integer[] | undefined, bound: Integer): Integer {
  return thresholds?.[countBelow(thresholds, bound)] ?? Infinity;
}

/** The greatest of the ascending `thresholds` that is at most `bound`, or `-Infinity`. */
export function thresholdBelow(thresholds: readonly Integer[] | undefined, bound: Integer): Integer {
  if (thresholds === undefined) return -Infinity;
  const count = countBelow(thresholds, bound);
  if (thresholds[count] === bound) return bound;
  return count === 0 ? -Infinity : thresholds[count - 1];
}

function widenIntervals(previous: Interval, next: Interval, limits?: Limits): Interval {
  if (isWithin(next, previous)) return previous;
  return {
    low: next.low < previous.low ? thresholdBelow(limits?.thresholds, next.low) : previous.low,
    high: next.high > previous.high ? thresholdAbove(limits?.thresholds, next.high) : previous.high,
  };
}

/** The lattice of intervals (Cousot and Cousot, 1976). A bound that moves is widened to the next threshold. */
export const intervals: Lattice<Interval> = {
  top: EVERYTHING,
  leq: isWithin,
  join: joinIntervals,
  widen: widenIntervals,
};

/** As `[0, +∞]`. */
export function showInterval({ low, high }: Interval): string {
  return `[${low === -Infinity ? "-∞" : low}, ${high === Infinity ? "+∞" : high}]`;
}
