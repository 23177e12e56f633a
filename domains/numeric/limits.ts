import type { Limits } from "../../lib/mod.ts";
import type { NumericDomain } from "./domain.ts";
import { binary, compare, type Comparison, type Expression } from "./expression.ts";
import { showInterval } from "./interval.ts";
import { variablesOf } from "./variables.ts";

/** What `withinLimits` needs of a domain. */
export type Limitable<S> = Pick<NumericDomain<S>, "changed" | "bounds" | "assume" | "leq">;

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

/** The distinct comparisons among the first `count` of a list of conditions, by the variables that they mention. */
interface ConditionIndex {
  count: number;
  readonly keys: Set<string>;
  readonly byVariable: Map<number, Comparison[]>;
}

/** A memo only: it lives as long as its list, which may grow at its end between two widenings. */
const INDEXES = new WeakMap<readonly unknown[], ConditionIndex>();

function conditionsOn(conditions: readonly unknown[], variables: readonly number[]): Set<Comparison> {
  const index: ConditionIndex = INDEXES.get(conditions) ?? { count: 0, keys: new Set(), byVariable: new Map() };
  INDEXES.set(conditions, index);
  for (; index.count < conditions.length; index.count++) {
    const condition = conditions[index.count];
    if (!isComparison(condition)) continue;
    const key = keyOf(condition);
    if (index.keys.has(key)) continue;
    index.keys.add(key);
    for (const variable of variablesOf(condition)) {
      const known = index.byVariable.get(variable);
      if (known === undefined) index.byVariable.set(variable, [condition]);
      else known.push(condition);
    }
  }
  return new Set(variables.flatMap((variable) => index.byVariable.get(variable) ?? []));
}

/** The strongest of `<`, `≤`, `≥`, `>` and `≠` between the condition's operands that hold in all of `state`. */
function satisfiedForms<S>(domain: Limitable<S>, state: S, { operator, left, right }: Comparison): Comparison[] {
  const gap = domain.bounds(state, binary("-", left, right));
  if (gap === undefined) return [];
  const forms: Comparison[] = [];
  if (gap.high <= 0) forms.push(compare(gap.high < 0 ? "<" : "<=", left, right));
  if (gap.low >= 0) forms.push(compare(gap.low > 0 ? "<" : "<=", right, left));
  if (forms.length > 0 || operator === "<" || operator === "<=") return forms;
  return domain.assume(state, compare("==", left, right)) === undefined ? [compare("!=", left, right)] : [];
}

/**
 * Widening "up to" (Halbwachs, 1993): cuts `widened` back by each of `limits.conditions` that all of `next`
 * satisfies. A condition also offers its negation, and the strict and loose orders between its operands. The result
 * still contains `next`. Conditions on variables that the widening left alone are skipped.
 * Passing the same list each time saves indexing it anew.
 */
export function withinLimits<S>(domain: Limitable<S>, next: S, widened: S, limits: Limits | undefined): S {
  const conditions = limits?.conditions;
  if (conditions === undefined || conditions.length === 0 || next === widened) return widened;
  let result = widened;
  for (const condition of conditionsOn(conditions, domain.changed(next, widened))) {
    for (const form of satisfiedForms(domain, next, condition)) {
      const cut = domain.assume(result, form);
      // `assume` also drops the valuations where an operand has no value, and `next` may have some.
      if (cut !== undefined && cut !== result && domain.leq(next, cut)) result = cut;
    }
  }
  return result;
}
