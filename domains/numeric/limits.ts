import { exact, type Integer, type Limits } from "../../lib/mod.ts";
import { addBounds, ceilingDivide, isFiniteBound, min, opposite } from "./bound.ts";
import { sumOfTerms } from "./constraint_tests.ts";
import type { NumericDomain } from "./domain.ts";
import { compare, type Comparison, constant, type Expression, negate, variable } from "./expression.ts";
import { type Interval, showInterval, thresholdAbove, thresholdBelow } from "./interval.ts";
import { type Boundary, boundaryOf } from "./normal_form.ts";
import { variablesOf } from "./variables.ts";

/** What `withinLimits` needs of a domain. With `constraints` and `keep`, landmarks move its relations too. */
export type Limitable<S> =
  & Pick<NumericDomain<S>, "changed" | "bounds" | "assume" | "leq">
  & Partial<Pick<NumericDomain<S>, "constraints" | "keep">>;

function isComparison(condition: unknown): condition is Comparison {
  return typeof condition === "object" && condition !== null && "kind" in condition && condition.kind === "compare";
}

/** Equal for equal expressions. */
function keyOf(expression: Expression): string {
  switch (expression.kind) {
    case "constant":
      return `${expression.value}`;
    case "range":
      return showInterval(expression.range);
    case "variable":
      return `v${expression.index}`;
    case "wrap":
      return `(${keyOf(expression.operand)} in ${showInterval(expression.range)})`;
    default:
      return `(${keyOf(expression.left)} ${expression.operator} ${keyOf(expression.right)})`;
  }
}

/** The distinct limits among the first `count` of a list of conditions, by the variables that they mention. */
interface LimitIndex {
  count: number;
  readonly keys: Set<string>;
  readonly byVariable: Map<number, Boundary[]>;
}

/** A memo only: it lives as long as its list, which may grow at its end between two widenings. */
const INDEXES = new WeakMap<readonly unknown[], LimitIndex>();

function limitsOn(conditions: readonly unknown[], variables: readonly number[]): Set<Boundary> {
  const index: LimitIndex = INDEXES.get(conditions) ?? { count: 0, keys: new Set(), byVariable: new Map() };
  INDEXES.set(conditions, index);
  for (; index.count < conditions.length; index.count++) {
    const test = conditions[index.count];
    if (!isComparison(test)) continue;
    const limit = boundaryOf(test);
    const key = `${keyOf(limit.value)} ${limit.below} ${limit.above}`;
    if (index.keys.has(key)) continue;
    index.keys.add(key);
    for (const variable of variablesOf(limit.value)) {
      const known = index.byVariable.get(variable);
      if (known === undefined) index.byVariable.set(variable, [limit]);
      else known.push(limit);
    }
  }
  return new Set(variables.flatMap((variable) => index.byVariable.get(variable) ?? []));
}

/** The tests that say no more than that `value` is in `range`. */
function testsOf(value: Expression, { low, high }: Interval): Comparison[] {
  return [
    ...high === Infinity ? [] : [compare("<=", value, constant(high))],
    ...low === -Infinity ? [] : [compare("<=", constant(low), value)],
  ];
}

/** The nearest bounds at the limit's boundary that hold in all of `state`; or else `≠`, for an equality. */
function satisfiedForms<S>(domain: Limitable<S>, state: S, { value, below, above }: Boundary): Comparison[] {
  const range = domain.bounds(state, value);
  if (range === undefined) return [];
  const isEquality = below === above;
  const low = thresholdBelow([below, isEquality ? addBounds(above, 1) : above], range.low);
  const forms = testsOf(value, {
    low,
    high: thresholdAbove([isEquality ? addBounds(below, -1) : below, above], range.high),
  });
  if (forms.length > 0 || !isEquality) return forms;
  const equal = compare("==", value, constant(below));
  return domain.assume(state, equal) === undefined ? [negate(equal)] : [];
}

/** How many more steps like the one from `previous` to `next` it takes to reach the nearest landmark. */
function stepsToLandmark<S>(domain: Limitable<S>, previous: S, next: S, landmarks: Iterable<Boundary>): Integer {
  let fewest: Integer = Infinity;
  const approach = (before: Integer, after: Integer, target: Integer): void => {
    if (!isFiniteBound(before) || after <= before || after >= target) return;
    fewest = min(fewest, ceilingDivide(exact.subtract(target, after), exact.subtract(after, before)));
  };
  for (const { value, below, above } of landmarks) {
    const before = domain.bounds(previous, value), after = domain.bounds(next, value);
    if (before === undefined || after === undefined) continue;
    approach(before.high, after.high, above);
    approach(opposite(before.low), opposite(after.low), opposite(below));
  }
  return fewest;
}

/** Widening with landmarks (Simon and King, 2006): each bound, where it will be when the nearest landmark is reached. */
function extrapolated<S>(domain: Limitable<S>, previous: S, next: S, landmarks: readonly unknown[]): Comparison[] {
  const moved = domain.changed(previous, next);
  const steps = stepsToLandmark(domain, previous, next, limitsOn(landmarks, moved));
  if (steps === Infinity) return [];
  const ahead = (before: Integer, after: Integer): Integer =>
    isFiniteBound(before) && isFiniteBound(after)
      ? exact.add(after, exact.multiply(steps, exact.subtract(after, before)))
      : after;
  const relations = (domain.constraints?.(domain.keep?.(previous, moved) ?? previous).flat() ?? [])
    .filter(({ kind, terms }) => kind !== "congruence" && terms.length > 1);
  return [...moved.map(variable), ...relations.map(({ terms }) => sumOfTerms(terms))].flatMap((value) => {
    const before = domain.bounds(previous, value), after = domain.bounds(next, value);
    if (before === undefined || after === undefined) return [];
    return testsOf(value, { low: ahead(before.low, after.low), high: ahead(before.high, after.high) });
  });
}

/**
 * Widening "up to" (Halbwachs, 1993): cuts `widened` back by each of `limits.conditions` that all of `next`
 * satisfies. A condition offers a bound on either side of its boundary, however it is spelt. Given `previous`, it also
 * applies `limits.landmarks`. The result still contains `next`. Conditions on variables that the widening left alone are
 * skipped. Passing the same list each time saves indexing it anew.
 */
export function withinLimits<S>(
  domain: Limitable<S>,
  next: S,
  widened: S,
  limits: Limits | undefined,
  previous?: S,
): S {
  if (limits === undefined || next === widened) return widened;
  const { conditions, landmarks } = limits;
  const forms = landmarks?.length && previous !== undefined ? extrapolated(domain, previous, next, landmarks) : [];
  for (const limit of conditions?.length ? limitsOn(conditions, domain.changed(next, widened)) : []) {
    forms.push(...satisfiedForms(domain, next, limit));
  }
  let result = widened;
  for (const form of forms) {
    const cut = domain.assume(result, form);
    // `assume` also drops the valuations where an operand has no value, and `next` may have some.
    if (cut !== undefined && cut !== result && domain.leq(next, cut)) result = cut;
  }
  return result;
}
