/** What tells the members of a partition apart, and what decides which variables do so. */
import type { Integer } from "../../../lib/mod.ts";
import { addBounds } from "../bound.ts";
import { type Interval, isWithin, singleton } from "../interval.ts";
import { combine, get, set, type Vector } from "../../../lib/values/vector.ts";

/** The value of a mode, or a range of several values that no test of the program has told apart. */
export type Label = Integer | Interval;

/** The values that a label stands for. */
export function rangeOf(label: Label): Interval {
  return typeof label === "object" ? label : singleton(label);
}

/** The label that stands for a range. */
export function labelOf(range: Interval): Label {
  return range.low === range.high ? range.low : range;
}

/** Whether all of `a` is in `b`. */
export function isSublabel(a: Label, b: Label): boolean {
  return a === b || (typeof b === "object" && isWithin(rangeOf(a), b));
}

/** Whether the two stand for the same values. */
export function isSameLabel(a: Label | undefined, b: Label | undefined): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && a.low === b.low && a.high === b.high);
}

function lowBits(value: Integer): number {
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}

/** A hash of one variable's label; 0 for none. */
export function hashOf(index: number, label: Label | undefined): number {
  if (label === undefined) return 0;
  const bits = typeof label === "object"
    ? Math.imul(lowBits(label.low), 0x01000193) + ~lowBits(label.high)
    : lowBits(label);
  const mixed = Math.imul(Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(bits, 0x85ebca6b), 0xc2b2ae35);
  return Math.imul(mixed ^ mixed >>> 15, 0x27d4eb2f) ^ mixed >>> 13;
}

/** What the program has been seen to do with a variable. It says nothing of its values, and only grows. */
export interface Usage {
  /** The constants that it was tested to equal, ascending. */
  readonly values: readonly Integer[];
  /** Each `k` for which it was tested to be at most `k`, ascending. */
  readonly cuts: readonly Integer[];
  /** It was assigned a constant, or split into its values. */
  readonly isSet: boolean;
  /** Its value was used. */
  readonly isRead: boolean;
  /** A crowded loop went round without reading it, so it is no mode until it is read. */
  readonly isIdle: boolean;
  /** It made too many members, and is no mode any more. */
  readonly isIgnored: boolean;
}

/** The usage of each variable. */
export type Usages = Vector<Usage>;

const UNUSED: Usage = { values: [], cuts: [], isSet: false, isRead: false, isIdle: false, isIgnored: false };

const FLAGS = ["isSet", "isRead", "isIdle", "isIgnored"] as const;

/** No more constants than this are remembered of one variable. */
const MOST_CONSTANTS = 16;

/** The usage of one variable. */
export function usageOf(usages: Usages, index: number): Usage {
  return get(usages, index) ?? UNUSED;
}

/** Whether the variable may be given a label. */
export function mayBeMode({ isRead, isIdle, isIgnored }: Usage): boolean {
  return !isIgnored && (isRead || !isIdle);
}

function merged(a: readonly Integer[], b: readonly Integer[] = []): readonly Integer[] {
  if (a === b || a.length >= MOST_CONSTANTS || b.every((value) => a.includes(value))) return a;
  return [...new Set([...a, ...b])].slice(0, MOST_CONSTANTS).sort((x, y) => x < y ? -1 : 1);
}

function grown(usage: Usage, more: Partial<Usage>): Usage {
  const values = merged(usage.values, more.values), cuts = merged(usage.cuts, more.cuts);
  const raised = FLAGS.filter((flag) => more[flag] && !usage[flag]);
  if (values === usage.values && cuts === usage.cuts && raised.length === 0) return usage;
  return raised.reduce((result, flag) => ({ ...result, [flag]: true }), { ...usage, values, cuts });
}

/** The usages, with more of one variable. They are the same if it is nothing new. */
export function noted(usages: Usages, index: number, more: Partial<Usage>): Usages {
  const usage = usageOf(usages, index), result = grown(usage, more);
  return result === usage ? usages : set(usages, index, result);
}

/** All that either says. */
export function allUsages(a: Usages, b: Usages): Usages {
  return combine(a, b, (x, y) => x === undefined || y === undefined ? x ?? y : grown(y, x) === y ? y : grown(x, y));
}

/** The ranges between the cuts that have a member of `range`. */
export function cellsOf(cuts: readonly Integer[], range: Interval): Interval[] {
  return [...cuts, Infinity].map((high, at) => ({ low: at === 0 ? -Infinity : addBounds(cuts[at - 1], 1), high }))
    .filter(({ low, high }) => low <= range.high && range.low <= high);
}
