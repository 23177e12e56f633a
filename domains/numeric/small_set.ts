/** Small sets of values: a few disjoint intervals for each variable. */
import { exact, InputError, type Integer, type Limits } from "../../lib/mod.ts";
import { addBounds, isFiniteBound, max } from "./bound.ts";
import type { CapableDomain, Formula } from "./capabilities.ts";
import { sizeOf } from "./exact_operation.ts";
import type { Arithmetic, Bitwise } from "./expression.ts";
import { EVERYTHING, includes, type Interval, interval, intervals, isWithin } from "./interval.ts";
import { meetIntervals, showInterval, singleton } from "./interval.ts";
import { operate, wrapInterval } from "./interval_arithmetic.ts";
import { refineLeftInterval, refineRightInterval, unwrapInterval } from "./interval_refinement.ts";
import { nonrelational } from "./nonrelational.ts";
import type { ValueDomain } from "./value_domain.ts";
import type { Vector } from "../../lib/values/vector.ts";

/** One or more intervals, ascending, with a gap between each and the next. */
export type SmallSet = readonly Interval[];

type Operator = Arithmetic | Bitwise;

/** How many intervals a set has at most, unless it is given a bound. */
const DEFAULT_PIECES = 8;

/** The greatest bound. An operation costs its square. */
const MOST_PIECES = 64;

function hullOf(set: SmallSet): Interval {
  return set.length === 1 ? set[0] : { low: set[0].low, high: set[set.length - 1].high };
}

function has(set: SmallSet, value: Integer): boolean {
  return set.some((piece) => includes(piece, value));
}

function isSubset(a: SmallSet, b: SmallSet): boolean {
  let at = 0;
  for (let i = 0; i < a.length; i++) {
    while (at < b.length && b[at].high < a[i].low) at++;
    if (at === b.length || !isWithin(a[i], b[at])) return false;
  }
  return true;
}

/** The runs of integers that lie between the pieces. */
function gapsOf(set: SmallSet): Interval[] {
  return set.slice(1).map((piece, at) => ({ low: addBounds(set[at].high, 1), high: addBounds(piece.low, -1) }));
}

/** The range without the gaps, which ascend and lie strictly inside it. */
function punched({ low, high }: Interval, gaps: readonly Interval[]): SmallSet {
  const starts = [low, ...gaps.map((gap) => addBounds(gap.high, 1))];
  return starts.map((start, at) => ({ low: start, high: at < gaps.length ? addBounds(gaps[at].low, -1) : high }));
}

/** The union of some intervals, in at most `bound` pieces. The narrowest gaps are filled, and that around zero last. */
function unionOf(ranges: readonly (Interval | undefined)[], bound: number): SmallSet | undefined {
  if (ranges.length === 1) return ranges[0] && [ranges[0]];
  const pieces: Interval[] = [];
  for (const range of ranges.filter((each) => each !== undefined).sort((a, b) => a.low < b.low ? -1 : 1)) {
    const last = pieces.at(-1);
    if (last === undefined || addBounds(last.high, 1) < range.low) pieces.push(range);
    else pieces[pieces.length - 1] = { low: last.low, high: max(last.high, range.high) };
  }
  if (pieces.length <= bound) return pieces.length === 0 ? undefined : pieces;
  const worth = (gap: Interval): Integer => includes(gap, 0) ? Infinity : sizeOf(gap);
  const gaps = gapsOf(pieces),
    kept = new Set(gaps.toSorted((a, b) => worth(a) > worth(b) ? -1 : 1).slice(0, bound - 1));
  return punched(hullOf(pieces), gaps.filter((gap) => kept.has(gap)));
}

/** Each member as an interval of its own, if there are at most `bound`. */
function membersOf(set: SmallSet, bound: number): SmallSet | undefined {
  const members: Interval[] = [];
  for (const { low, high } of set) {
    if (!isFiniteBound(low) || !isFiniteBound(high) || sizeOf({ low, high }) > bound - members.length) return undefined;
    for (let value = low; value <= high; value = exact.add(value, 1)) members.push(singleton(value));
  }
  return members;
}

/** A range that crosses one end of `range` wraps to two pieces. */
function wrapPiece(piece: Interval, range: Interval): Interval[] {
  const whole = wrapInterval(piece, range);
  if (!isFiniteBound(piece.low) || !isFiniteBound(piece.high) || sizeOf(piece) >= sizeOf(range)) return [whole];
  const [first, last] = [piece.low, piece.high].map((end) => wrapInterval(singleton(end), range).low);
  return first <= last ? [whole] : [{ low: range.low, high: last }, { low: first, high: range.high }];
}

function formulaOf(set: SmallSet, variable: number): Formula | undefined {
  if (set.length === 1) return undefined;
  const gaps = gapsOf(set), members = membersOf(set, 2 * set.length);
  const show = (name: string): string => {
    if (members !== undefined) return `${name} ∈ {${members.map(({ low }) => low).join(", ")}}`;
    return gaps.map((gap) => gap.low === gap.high ? `${name} ≠ ${gap.low}` : `${name} ∉ ${showInterval(gap)}`).join(
      " ∧ ",
    );
  };
  return {
    variables: [variable],
    holds: (valueOf) => has(set, valueOf(variable)),
    show: (nameOf) => show(nameOf(variable)),
  };
}

/** Unions of at most `bound` intervals. A set of at most that many integers is computed with exactly. */
export function setValues(bound: number): ValueDomain<SmallSet> {
  const split = (set: SmallSet): SmallSet => membersOf(set, bound) ?? set;
  const operands = (operator: Operator, set: SmallSet) => operator === "+" || operator === "-" ? set : split(set);

  function meet(a: SmallSet, b: SmallSet): SmallSet | undefined {
    if (isSubset(a, b)) return a;
    const both = a.flatMap((x) => b.map((y) => meetIntervals(x, y))).filter((piece) => piece !== undefined);
    if (both.length > bound) return meet(a, [hullOf(both)]);
    return both.length === 0 ? undefined : both;
  }

  /** The members of `set` that lie in some of `ranges`. */
  function within(set: SmallSet, ranges: readonly (Interval | undefined)[]): SmallSet | undefined {
    const allowed = unionOf(ranges, Infinity);
    return allowed && meet(set, allowed);
  }

  /** Keeps what `refine` keeps of each piece of `own`, for some piece of `other` and some of `result`. */
  function refined(
    own: SmallSet,
    other: SmallSet,
    result: SmallSet,
    refine: (own: Interval, other: Interval, result: Interval) => Interval | undefined,
  ): SmallSet | undefined {
    const pieces = split(own),
      others = pieces.length * other.length * result.length > 4 * bound ? [hullOf(other)] : other;
    return within(own, pieces.flatMap((x) => others.flatMap((y) => result.map((z) => refine(x, y, z)))));
  }

  const reaches = (operator: Operator, left: Interval, right: Interval, result: Interval): boolean => {
    const values = operate(operator, left, right);
    return values !== undefined && meetIntervals(values, result) !== undefined;
  };

  /**
   * A small finite set grows member by member. Any other has its bounds widened, and keeps only the gaps that stayed as
   * they were, and zero. So no gap is new but that at zero, and every chain stops.
   */
  function widen(previous: SmallSet, next: SmallSet, limits?: Limits): SmallSet {
    if (isSubset(next, previous)) return previous;
    if (membersOf(next, bound) !== undefined) return next;
    const range = intervals.widen(hullOf(previous), hullOf(next), limits);
    const gaps = gapsOf(previous).filter((gap) => next.every((piece) => meetIntervals(piece, gap) === undefined));
    const widened = punched(range, gaps);
    return has(next, 0) ? widened : without(widened, 0) ?? widened;
  }

  function without(set: SmallSet, excluded: Integer): SmallSet | undefined {
    return within(set, [interval(-Infinity, addBounds(excluded, -1)), interval(addBounds(excluded, 1), Infinity)]);
  }

  return {
    name: bound === DEFAULT_PIECES ? "set" : `set(${bound})`,
    top: [EVERYTHING],
    leq: isSubset,
    join: (a, b) => isSubset(b, a) ? a : isSubset(a, b) ? b : unionOf([...a, ...b], bound)!,
    widen,
    of: (range) => [range],
    bounds: hullOf,
    formula: formulaOf,
    meet,
    clamp: (set, low, high) => within(set, [interval(low, high)]),
    without,
    operate(operator, left, right) {
      const rights = operands(operator, right);
      return unionOf(operands(operator, left).flatMap((x) => rights.map((y) => operate(operator, x, y))), bound);
    },
    wrap: (set, range) => isWithin(hullOf(set), range) ? set : unionOf(set.flatMap((x) => wrapPiece(x, range)), bound),
    refineLeft: (operator, left, right, result) =>
      refined(
        left,
        right,
        result,
        (x, y, z) => reaches(operator, x, y, z) ? refineLeftInterval(operator, x, y, z) : undefined,
      ),
    refineRight: (operator, left, right, result) =>
      refined(
        right,
        left,
        result,
        (y, x, z) => reaches(operator, x, y, z) ? refineRightInterval(operator, x, y, z) : undefined,
      ),
    unwrap: (set, range, result) => within(set, set.flatMap((x) => result.map((z) => unwrapInterval(x, range, z)))),
  };
}

/** Each variable is in a union of at most `bound` intervals, such as `{1, 5, 9}` or all integers but zero. */
export function setDomain(bound: number = DEFAULT_PIECES): CapableDomain<Vector<SmallSet>> {
  if (!Number.isInteger(bound) || bound < 1 || bound > MOST_PIECES) {
    throw new InputError("usage", `the bound of a set is a whole number from 1 to ${MOST_PIECES}, not ${bound}`);
  }
  return nonrelational(setValues(bound));
}
