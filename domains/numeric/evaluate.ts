import type { Expression } from "./expression.ts";
import { type Interval, singleton } from "./interval.ts";
import { compareIntervals, operate, wrapInterval } from "./interval_arithmetic.ts";

/** Contains every value of the expression when each variable is within what `lookup` gives for it. */
export function boundsOf(expression: Expression, lookup: (variable: number) => Interval): Interval | undefined {
  switch (expression.kind) {
    case "constant":
      return singleton(expression.value);
    case "range":
      return expression.range;
    case "variable":
      return lookup(expression.index);
    case "wrap": {
      const operand = boundsOf(expression.operand, lookup);
      return operand && wrapInterval(operand, expression.range);
    }
    default: {
      const left = boundsOf(expression.left, lookup), right = boundsOf(expression.right, lookup);
      if (left === undefined || right === undefined) return undefined;
      return expression.kind === "binary"
        ? operate(expression.operator, left, right)
        : compareIntervals(expression.operator, left, right);
    }
  }
}
