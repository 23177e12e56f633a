import type { Limits } from "../../lib/mod.ts";
import type { NumericDomain } from "./domain.ts";
import { binary, compare, type Comparison, type Expression } from "./expression.ts";

/** What `withinLimits` needs of a domain. */
export type Limitable<S> = Pick<NumericDomain<S>, "changed" | "bounds" | "assume" | "leq">;

function isComparison(condition: unknown): condition is Comparison {
  return typeof condition === "object" && condition !== null && "kind" in condition && condition.kind === "compare";
}

function mentionsAny(expression: Expression, variables: ReadonlySet<number>): boolean {
  switch (expression.kind) {
    case "variable":
      return variables.has(expression.index);
    case "wrap":
      return mentionsAny(expression.operand, variables);
    case "binary":
    case "compare":
      return mentionsAny(expression.left, variables) || mentionsAny(expression.right, variables);
    default:
      return false;
  }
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
 */
export function withinLimits<S>(domain: Limitable<S>, next: S, widened: S, limits: Limits | undefined): S {
  const conditions = limits?.conditions;
  if (conditions === undefined || conditions.length === 0 || next === widened) return widened;
  const loosened = new Set(domain.changed(next, widened));
  if (loosened.size === 0) return widened;
  let result = widened;
  for (const condition of conditions) {
    if (!isComparison(condition) || !mentionsAny(condition, loosened)) continue;
    for (const form of satisfiedForms(domain, next, condition)) {
      const cut = domain.assume(result, form);
      // `assume` also drops the valuations where an operand has no value, and `next` may have some.
      if (cut !== undefined && cut !== result && domain.leq(next, cut)) result = cut;
    }
  }
  return result;
}
