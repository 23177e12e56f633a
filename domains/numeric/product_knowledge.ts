import { exact } from "../../lib/mod.ts";
import type { Constraint } from "./domain.ts";
import { wrapExactly } from "./exact_operation.ts";
import { binary, type Comparator, compare, constant, type Expression } from "./expression.ts";
import { classOverSolutions } from "./integer_solutions.ts";
import { EVERYTHING, type Interval, isWithin, singleton } from "./interval.ts";
import { compareIntervals } from "./interval_arithmetic.ts";
import { ANY_RESIDUE, meetResidues, type Residue } from "./residue.ts";
import type { CapableDomain } from "./capabilities.ts";
import { congruenceValues as strides, type Stride, stride, strideOf } from "./stride.ts";
import { variablesOf } from "./variables.ts";

/** An expression that has all the values of another in some state, and a set that contains those values. */
interface Simplified {
  readonly expression: Expression;
  readonly value: Stride;
}

/** Whether it is built of sums and of products by constants. */
export function isLinear(expression: Expression): boolean {
  if (expression.kind !== "binary") return expression.kind !== "wrap" && expression.kind !== "compare";
  const { operator, left, right } = expression;
  const scales = operator === "*" && (left.kind === "constant" || right.kind === "constant");
  return (scales || operator === "+" || operator === "-") && isLinear(left) && isLinear(right);
}

/** The members of `gap`, a set of differences `left - right`, for which `left operator right` holds. */
export function passing(operator: Comparator, gap: Stride): Stride | undefined {
  if (operator === "!=") return strides.without(gap, 0);
  return strides.clamp(gap, operator === "==" ? 0 : -Infinity, operator === "<" ? -1 : 0);
}

/** The equalities between two or more of the variables. */
export function equalitiesAmong<S>(domain: CapableDomain<S>, state: S, variables: readonly number[]): Constraint[] {
  if (variables.length < 2 || domain.knowsOnlyBounds) return [];
  const cases = domain.constraints(domain.keep(state, variables));
  return cases.length === 1 ? cases[0].filter(({ kind, terms }) => kind === "equality" && terms.length > 1) : [];
}

/** Includes the variables that the state relates to one of `variables`. */
export function relatives<S>(domain: CapableDomain<S>, state: S, variables: readonly number[]): number[] {
  return domain.changed(state, domain.forget(state, variables));
}

function pinned({ expression, value }: Simplified): Expression {
  return value.modulus === 0 ? constant(value.low) : expression;
}

/** The wrap as a subtraction, if all of the operand is in one period. */
function unwrapped({ expression, value }: Simplified, range: Interval): Expression {
  if (isWithin(value, range)) return expression;
  if (value.low !== -Infinity && value.high !== Infinity) {
    const offset = exact.subtract(value.low, wrapExactly(value.low, range));
    if (exact.subtract(value.high, offset) <= range.high) return binary("-", expression, constant(offset));
  }
  return { kind: "wrap", operand: expression, range };
}

/** What the factors of a product know together about expressions, in one state of each. */
export class Knowledge {
  readonly #domains: readonly CapableDomain[];
  readonly #states: readonly unknown[];

  constructor(domains: readonly CapableDomain[], states: readonly unknown[]) {
    this.#domains = domains;
    this.#states = states;
  }

  /** The class that the factors give the expression. */
  residue(expression: Expression): Residue | undefined {
    let result: Residue | undefined = ANY_RESIDUE;
    for (let at = 0; result !== undefined && at < this.#domains.length; at++) {
      const domain = this.#domains[at];
      const known: Residue | undefined = domain.residue ? domain.residue(this.#states[at], expression) : ANY_RESIDUE;
      result = known && meetResidues(result, known);
    }
    return result;
  }

  /** Each factor's bounds and class for the expression, met with `known`. */
  measure(expression: Expression, known: Stride | undefined): Stride | undefined {
    for (let at = 0; known !== undefined && at < this.#domains.length; at++) {
      const range = this.#domains[at].bounds(this.#states[at], expression);
      known = range && strides.clamp(known, range.low, range.high);
    }
    return this.#inClass(known, this.residue(expression));
  }

  /** Puts what any factor knows in place of the parts that the others could not follow. */
  simplify(expression: Expression): Simplified | undefined {
    if (expression.kind === "constant") return { expression, value: strideOf(singleton(expression.value)) };
    if (expression.kind === "range" || expression.kind === "variable" || isLinear(expression)) {
      const value = this.measure(expression, strides.top);
      return value && { expression, value };
    }
    if (expression.kind === "wrap") {
      const operand = this.simplify(expression.operand);
      if (operand === undefined) return undefined;
      const rewritten = unwrapped(operand, expression.range);
      const value = strides.wrap(operand.value, expression.range);
      return rewritten.kind === "wrap" ? this.#finish(rewritten, value) : value && { expression: rewritten, value };
    }
    const left = this.simplify(expression.left), right = this.simplify(expression.right);
    if (left === undefined || right === undefined) return undefined;
    if (expression.kind === "compare") {
      const { operator } = expression, gap = this.gap(left, right);
      if (gap === undefined) return undefined;
      const never = strides.clamp(gap, 0, 0) === undefined && (operator === "==" || operator === "!=");
      const truth = never ? singleton(operator === "==" ? 0 : 1) : compareIntervals(operator, gap, singleton(0));
      const value = strideOf(truth);
      return { expression: pinned({ expression: compare(operator, left.expression, right.expression), value }), value };
    }
    const { operator } = expression;
    return this.#finish(
      binary(operator, pinned(left), pinned(right)),
      strides.operate(operator, left.value, right.value),
    );
  }

  /** Contains the values of `left - right`. */
  gap(left: Simplified, right: Simplified): Stride | undefined {
    const apart = strides.operate("-", left.value, right.value);
    if (left.value.modulus === 0 || right.value.modulus === 0) return apart;
    return this.#finish(binary("-", left.expression, right.expression), apart)?.value;
  }

  #finish(expression: Expression, known: Stride | undefined): Simplified | undefined {
    let value = this.measure(expression, known);
    if (value !== undefined && value.modulus !== 0 && isModular(expression)) {
      value = this.#inClass(value, this.#classFromEqualities(expression));
    }
    return value && { expression: pinned({ expression, value }), value };
  }

  #inClass(value: Stride | undefined, members: Residue | undefined): Stride | undefined {
    const wholeClass = stride(EVERYTHING, members);
    return value && wholeClass && strides.meet(value, wholeClass);
  }

  #classFromEqualities(expression: Expression): Residue | undefined {
    const variables = [...variablesOf(expression)];
    const equalities = this.#domains.flatMap((domain, at) =>
      equalitiesAmong(domain, this.#states[at], relatives(domain, this.#states[at], variables))
    );
    return classOverSolutions(expression, equalities, (part) => this.residue(part) ?? ANY_RESIDUE);
  }
}

/** Whether it is a remainder, a mask or a wrap, or a sum with one. */
function isModular(expression: Expression): boolean {
  if (expression.kind !== "binary") return expression.kind === "wrap";
  const { operator, left, right } = expression;
  if (operator === "+" || operator === "-") return isModular(left) || isModular(right);
  return (operator === "%" || operator === "&") && right.kind === "constant";
}
