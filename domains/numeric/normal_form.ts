/** Forms of expressions and tests that do not depend on how the program spells them. */
import type { Integer } from "../../lib/mod.ts";
import { ceilingDivide, floorDivide, opposite } from "./bound.ts";
import { sumOfTerms } from "./constraint_tests.ts";
import { compareExactly } from "./exact_operation.ts";
import { binary, type Comparison, type Expression, negate } from "./expression.ts";
import { singleton } from "./interval.ts";
import { addForms, divideTerms, divisorOf, intervalForm, type Linear } from "./relational/linear.ts";
import { scaleForm, variableForm } from "./relational/linear.ts";

/** Replaces a test of a truth value, such as `(a < b) != 0`, by the test that it amounts to. */
export function unnested(test: Comparison): Comparison {
  const { operator, left, right } = test;
  const inner = left.kind === "compare" ? left : right, other = inner === left ? right : left;
  if (inner.kind !== "compare" || other.kind !== "constant") return test;
  const passes = (truth: number): boolean =>
    inner === left ? compareExactly(operator, truth, other.value) : compareExactly(operator, other.value, truth);
  return passes(0) === passes(1) ? test : unnested(passes(1) ? inner : negate(inner));
}

function constantOf({ terms, offset }: Linear): Integer | undefined {
  return terms.length === 0 && offset.low === offset.high ? offset.low : undefined;
}

/** The expression as a linear form, if it is built of sums and of products by constants. */
export function linearForm(expression: Expression): Linear | undefined {
  if (expression.kind === "constant") return intervalForm(singleton(expression.value));
  if (expression.kind === "range") return intervalForm(expression.range);
  if (expression.kind === "variable") return variableForm(expression.index);
  if (expression.kind !== "binary") return undefined;
  const { operator } = expression, left = linearForm(expression.left), right = left && linearForm(expression.right);
  if (left === undefined || right === undefined) return undefined;
  if (operator === "+" || operator === "-") return addForms(left, operator === "+" ? 1 : -1, right);
  const factor = operator === "*" ? constantOf(left) ?? constantOf(right) : undefined;
  return factor === undefined ? undefined : scaleForm(factor, constantOf(left) === undefined ? left : right);
}

/**
 * Where a test changes its answer as `value` moves: on reaching `above` from below, and on reaching `below` from above.
 * They are neighbours for an order, and one number for an equality.
 */
export interface Boundary {
  /** The quantity that the test is about. */
  readonly value: Expression;
  /** The first value with another answer, going down. */
  readonly below: Integer;
  /** The first value with another answer, going up. */
  readonly above: Integer;
}

/** The boundary of a test. `n < 60`, `n <= 59`, `!(n >= 60)` and `2 * n + 1 < 120` all have the same. */
export function boundaryOf(given: Comparison): Boundary {
  const { operator, left, right } = unnested(given);
  const gap = binary("-", left, right), form = linearForm(gap);
  const [below, above] = [operator === "<" ? -1 : 0, operator === "<=" ? 1 : 0];
  if (form === undefined || form.terms.length === 0 || form.offset.low !== form.offset.high) {
    return { value: gap, below, above };
  }
  const divisor = divisorOf(form.terms), flips = form.terms[0][1] < 0;
  const { offset: ends } = addForms(intervalForm({ low: below, high: above }), -1, form);
  const [low, high] = [floorDivide(ends.low, divisor), ceilingDivide(ends.high, divisor)];
  const value = sumOfTerms(divideTerms(form.terms, flips ? opposite(divisor) : divisor));
  return flips ? { value, below: opposite(high), above: opposite(low) } : { value, below: low, above: high };
}
