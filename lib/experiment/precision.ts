/** The order between the values of two analyses, and their distance from the exact states. */
import type { Leaf } from "../instantiation/leaf.ts";
import type { Language } from "../language/language.ts";
import type { Description, Place } from "../model/analysis.ts";
import type { ConcreteState, ConcreteStates } from "./concrete_states.ts";
import { membersWithin } from "./members.ts";
import type { PointSample } from "./records.ts";

/** How a value stands to another. "undecided": an analysis did not end, or the language cannot order the two. */
export type Standing = "tighter" | "looser" | "equal" | "incomparable" | "undecided";

/** Each standing, in the order of tables. */
export const STANDINGS: readonly Standing[] = ["tighter", "looser", "equal", "incomparable", "undecided"];

/** The number of points with each standing. */
export type Precision = Readonly<Record<Standing, number>>;

/** The values around a program point. */
export interface ValuesAround {
  /** What reaches it. */
  readonly before: Description;
  /** What it gives. */
  readonly after: Description;
}

/** One point of a program under two configurations. */
export interface PointComparison extends Place {
  /** The point's number, as in an analysis. */
  readonly id: number;
  /** How `first` stands to `second`, before and after taken together. */
  readonly standing: Standing;
  /** Under the first configuration. */
  readonly first: ValuesAround;
  /** Under the second. */
  readonly second: ValuesAround;
}

/** The instantiations of a language's unspecified types. */
export function leavesOf({ binding, semantics }: Language): Leaf[] {
  const sorts = [...semantics.types.keys()].map((name) => binding.sortNamed(name));
  return sorts.flatMap((sort) => sort?.kind === "leaf" ? [binding.leafOf(sort)] : []);
}

/** Whether all of `inner` is in `outer`; `undefined` if that cannot be told. */
export type Inclusion = (inner: Description, outer: Description) => boolean | undefined;

/** Whether a value is known only by its text, as an environment is. */
function isOpaque({ reachable, bounds, closures }: Description): boolean {
  return reachable && bounds === undefined && closures === undefined;
}

function includedIn(leaves: readonly Leaf[], inner: Description, outer: Description): boolean | undefined {
  if (!inner.reachable || !outer.reachable) return !inner.reachable;
  const isTop = (value: Description): boolean => isOpaque(value) && value.text === "⊤";
  if (isTop(inner) || isTop(outer)) return isTop(outer);
  for (const leaf of leaves) {
    const answer = leaf.entails?.(inner, outer);
    if (answer !== undefined) return answer;
  }
  return inner.closures && outer.closures && membersWithin(inner.text, outer.text);
}

/** Inclusion in a language, which remembers its answers. Without the language, only ⊥ and closures are ordered. */
export function inclusionIn(language: Language | undefined): Inclusion {
  const leaves = language === undefined ? [] : leavesOf(language);
  const answers = new Map<string, boolean | undefined>();
  return (inner, outer) => {
    const [left, right] = [JSON.stringify(inner), JSON.stringify(outer)];
    if (left === right) return true;
    if (!answers.has(left + right)) answers.set(left + right, includedIn(leaves, inner, outer));
    return answers.get(left + right);
  };
}

function standingOf(first: ValuesAround, second: ValuesAround, isIncluded: Inclusion): Standing {
  const isWithin = (a: ValuesAround, b: ValuesAround): boolean | undefined => {
    // In a functional language, an environment that cannot be ordered leaves the result to decide.
    const isLeftOut = isOpaque(a.before) && isOpaque(b.before) && !isOpaque(a.after) && !isOpaque(b.after);
    const answers = [isIncluded(a.before, b.before) ?? (isLeftOut || undefined), isIncluded(a.after, b.after)];
    return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
  };
  const [below, above] = [isWithin(first, second), isWithin(second, first)];
  if (below === undefined || above === undefined) return "undecided";
  return below ? (above ? "equal" : "tighter") : above ? "looser" : "incomparable";
}

/** The points that two samples of one program share. */
export function comparePoints(one: PointSample, other: PointSample, isIncluded: Inclusion): PointComparison[] {
  const others = new Map(other.at.map((point) => [point[0], point]));
  return one.at.filter(([id]) => others.has(id)).map((point) => {
    const [id, line, column] = point;
    const [first, second] = ([[one, point], [other, others.get(id)!]] as const).map((
      [{ values }, [, , , before, after]],
    ) => ({ before: values[before], after: values[after] }));
    return { id, line, column, standing: standingOf(first, second, isIncluded), first, second };
  });
}

/** Counting stops at this many allowed states for each real one, where the gap is as good as 1. */
const MOST_PER_STATE = 1000;

function gapAt(value: Description, states: readonly ConcreteState[], store: Leaf): number | undefined {
  if (!value.reachable || states.length === 0) return Number(value.reachable);
  const names = Object.keys(value.bounds ?? {}).filter((name) => states.every((state) => state.has(name)));
  const exact = new Set(states.map((state) => names.map((name) => state.get(name)).join())).size;
  const allowed = store.count!(value, names, MOST_PER_STATE * exact);
  if (allowed === undefined) return undefined;
  if (allowed < exact) throw new Error(`the value ${value.text} allows fewer states than concrete runs reach`);
  return allowed === MOST_PER_STATE * exact ? 1 : 1 - exact / allowed;
}

/**
 * The share of the states that a value allows and no run reaches, averaged over the values before and after the points.
 * It is `undefined` if they cannot be counted. `store` has `count`.
 */
export function gapOf({ values, at }: PointSample, { points }: ConcreteStates, store: Leaf): number | undefined {
  let [sum, count] = [0, 0];
  for (const [id, , , before, after] of at) {
    for (const [side, value] of [["before", values[before]], ["after", values[after]]] as const) {
      if (value.reachable && value.bounds === undefined) continue;
      const gap = gapAt(value, points.get(id)?.[side] ?? [], store);
      if (gap === undefined) return undefined;
      sum += gap;
      count++;
    }
  }
  return count === 0 ? undefined : Math.round(1e4 * sum / count) / 1e4;
}
