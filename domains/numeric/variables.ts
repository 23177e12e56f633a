import type { Expression } from "./expression.ts";

/** Adds the variables that the expression mentions to `found`, and returns it. */
export function variablesOf(expression: Expression, found: Set<number> = new Set()): Set<number> {
  switch (expression.kind) {
    case "variable":
      return found.add(expression.index);
    case "wrap":
      return variablesOf(expression.operand, found);
    case "binary":
    case "compare":
      return variablesOf(expression.right, variablesOf(expression.left, found));
    default:
      return found;
  }
}
