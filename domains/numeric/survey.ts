/** Tells what kind of arithmetic a program does, so that a portfolio can choose its settings. */
import type { CapableDomain } from "./capabilities.ts";
import type { Comparison, Expression } from "./expression.ts";
import { isWithin } from "./interval.ts";

/**
 * What a survey counts. An operation counts only where it is reached, and only if its operands vary there.
 *
 * - "product": a product of two integers. "degree": each degree from 1 up to the highest in an expression.
 * - "bitwise": `&`, `|`, `^` or a shift. "modular": a division, a remainder, or a wrap that may take effect.
 * - "divisor": a division by an integer that varies.
 * - "value set" and "value tested": each variable with each constant that it is given, or is tested to equal.
 */
export type Trait = "product" | "degree" | "bitwise" | "modular" | "divisor" | "value set" | "value tested";

/** Whether an expression only adds, subtracts and compares, as most do. Such a one has no trait of arithmetic. */
function isAdditive(expression: Expression): boolean {
  if (expression.kind !== "binary" && expression.kind !== "compare") return expression.kind !== "wrap";
  const { kind, operator, left, right } = expression;
  return (kind === "compare" || operator === "+" || operator === "-") && isAdditive(left) && isAdditive(right);
}

/** The same domain, which tells `found` of each trait that it meets. Equal keys stand for the same occurrence. */
export function surveying<S>(inner: CapableDomain<S>, found: (trait: Trait, key: string) => void): CapableDomain<S> {
  /** Reports the traits of an expression, and gives its degree in what varies. */
  function visit(state: S, expression: Expression): number {
    if (expression.kind === "constant" || expression.kind === "range") return Number(expression.kind === "range");
    if (expression.kind === "variable") {
      const range = inner.bounds(state, expression);
      return Number(range?.low !== range?.high);
    }
    if (expression.kind === "wrap") {
      const degree = visit(state, expression.operand),
        range = degree > 0 ? inner.bounds(state, expression.operand) : undefined;
      if (range !== undefined && !isWithin(range, expression.range)) found("modular", "wrap");
      return degree;
    }
    const { operator } = expression, left = visit(state, expression.left), right = visit(state, expression.right);
    if (left + right === 0) return 0;
    if (operator === "/" || operator === "%") found("modular", operator);
    if ((operator === "/" || operator === "%") && right > 0) found("divisor", operator);
    if (["&", "|", "^", "<<", ">>"].includes(operator)) found("bitwise", operator);
    if (operator !== "*" || left === 0 || right === 0) return Math.max(left, right);
    found("product", operator);
    for (let degree = 1; degree <= left + right; degree++) found("degree", `${degree}`);
    return left + right;
  }

  function visitTest(state: S, test: Comparison): void {
    const [subject, other] = test.left.kind === "constant" ? [test.right, test.left] : [test.left, test.right];
    if (visit(state, test) === 0 || test.operator !== "==") return;
    if (subject.kind === "variable" && other.kind === "constant") {
      found("value tested", `${subject.index} ${other.value}`);
    }
  }

  return {
    name: inner.name,
    knowsOnlyBounds: inner.knowsOnlyBounds,
    top: inner.top,
    leq: (a, b) => inner.leq(a, b),
    join: (a, b) => inner.join(a, b),
    widen: (previous, next, limits) => inner.widen(previous, next, limits),
    meet: (a, b) => inner.meet(a, b),
    assign(state, target, value) {
      if (value.kind === "constant") found("value set", `${target} ${value.value}`);
      else if (!isAdditive(value)) visit(state, value);
      return inner.assign(state, target, value);
    },
    assume(state, test) {
      if (test.operator === "==" || !isAdditive(test)) visitTest(state, test);
      return inner.assume(state, test);
    },
    bounds: (state, value) => inner.bounds(state, value),
    residue: inner.residue?.bind(inner),
    forget: (state, variables) => inner.forget(state, variables),
    keep: (state, variables) => inner.keep(state, variables),
    rename: (state, moves) => inner.rename(state, moves),
    changed: (a, b) => inner.changed(a, b),
    constraints: (state) => inner.constraints(state),
    conjunctions: inner.conjunctions?.bind(inner),
  };
}
