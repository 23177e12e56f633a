import type { Arithmetic, Bitwise, Comparator, Comparison, Expression, Integer, Interval } from "../../lib/mod.ts";

export type { Arithmetic, Bitwise, Comparator, Comparison, Expression };

/** The expression with one value. */
export function constant(value: Integer): Expression {
  return { kind: "constant", value };
}

/** The expression that may be any member of `range`. */
export function anyOf(range: Interval): Expression {
  return range.low === range.high ? constant(range.low) : { kind: "range", range };
}

/** The value of a variable. */
export function variable(index: number): Expression {
  return { kind: "variable", index };
}

/** `left operator right`. */
export function binary(operator: Arithmetic | Bitwise, left: Expression, right: Expression): Expression {
  return { kind: "binary", operator, left, right };
}

/** The test `left operator right`. */
export function compare(operator: Comparator, left: Expression, right: Expression): Comparison {
  return { kind: "compare", operator, left, right };
}

/** The test that holds when `test` does not. */
export function negate({ operator, left, right }: Comparison): Comparison {
  if (operator === "<") return compare("<=", right, left);
  if (operator === "<=") return compare("<", right, left);
  return compare(operator === "==" ? "!=" : "==", left, right);
}
