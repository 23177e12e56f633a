import type { Integer } from "../../lib/mod.ts";
import type { Interval } from "./interval.ts";

/** `/` rounds toward zero and `%` takes the dividend's sign; both have no value at a zero divisor. */
export type Arithmetic = "+" | "-" | "*" | "/" | "%";

/** On two's complement of unbounded width. A shift has no value unless its count is in `[0, 64)`. */
export type Bitwise = "&" | "|" | "^" | "<<" | ">>";

/** `>` and `≥` are written by swapping the operands. */
export type Comparator = "<" | "<=" | "==" | "!=";

/** A test. As an expression it is 1 or 0. */
export interface Comparison {
  /** Tells it from other expressions. */
  readonly kind: "compare";
  /** The relation tested. */
  readonly operator: Comparator;
  /** The left operand. */
  readonly left: Expression;
  /** The right operand. */
  readonly right: Expression;
}

/** An integer expression over numbered variables. It has at most a few hundred nodes, so recursion on it is safe. */
export type Expression =
  | { readonly kind: "constant"; readonly value: Integer }
  /** Any member of the interval, chosen anew at each occurrence. */
  | { readonly kind: "range"; readonly range: Interval }
  | { readonly kind: "variable"; readonly index: number }
  | {
    readonly kind: "binary";
    readonly operator: Arithmetic | Bitwise;
    readonly left: Expression;
    readonly right: Expression;
  }
  /** The member of the finite interval that is congruent to the operand, modulo the interval's size. */
  | { readonly kind: "wrap"; readonly operand: Expression; readonly range: Interval }
  | Comparison;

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
