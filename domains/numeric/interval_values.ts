/** The value domains that compute with intervals, and differ in what a variable remembers. */
import type { Integer } from "../../lib/mod.ts";
import { EVERYTHING, type Interval, intervals, joinIntervals, meetIntervals } from "./interval.ts";
import { operate, wrapInterval } from "./interval_arithmetic.ts";
import { clampInterval, refineLeftInterval, refineRightInterval } from "./interval_refinement.ts";
import { trimInterval, unwrapInterval } from "./interval_refinement.ts";
import type { ValueDomain } from "./value_domain.ts";

/** Intervals (Cousot and Cousot, 1976). */
export const intervalValues: ValueDomain<Interval> = {
  ...intervals,
  name: "interval",
  of: (range) => range,
  bounds: (value) => value,
  meet: meetIntervals,
  clamp: clampInterval,
  without: trimInterval,
  operate,
  wrap: wrapInterval,
  refineLeft: refineLeftInterval,
  refineRight: refineRightInterval,
  unwrap: unwrapInterval,
};

/** `coarsen` has a range of finite height, so that the join is a widening. */
function coarseIntervals(name: string, coarsen: (value: Interval) => Interval): ValueDomain<Interval> {
  const join = (a: Interval, b: Interval) => coarsen(joinIntervals(a, b));
  return { ...intervalValues, name, coarsen, join, widen: join };
}

/** One integer, or all (Kildall, 1973). */
export const constantValues: ValueDomain<Interval> = coarseIntervals(
  "constant",
  (value) => value.low === value.high ? value : EVERYTHING,
);

/** `< 0`, `≤ 0`, `= 0`, `≥ 0`, `> 0`, or all (Cousot and Cousot, 1977). */
export const signValues: ValueDomain<Interval> = coarseIntervals("sign", (value) => {
  const low: Integer = value.low > 0 ? 1 : value.low === 0 ? 0 : -Infinity;
  const high: Integer = value.high < 0 ? -1 : value.high === 0 ? 0 : Infinity;
  return low === value.low && high === value.high ? value : { low, high };
});
