import { exact, type Integer } from "../../lib/mod.ts";
import { gcd, opposite } from "./bound.ts";
import type { Constraint } from "./domain.ts";
import { sizeOf } from "./exact_operation.ts";
import type { Expression } from "./expression.ts";
import { maskRange } from "./interval_refinement.ts";
import { singleton } from "./interval.ts";
import { divides, type Residue, residue } from "./residue.ts";

/** `constant` plus a combination of unknown integers. An unknown is a variable's index, or negative if it is fresh. */
interface Row {
  readonly factors: Map<number, Integer>;
  constant: Integer;
}

function addTo(row: Row, unknown: number, factor: Integer): void {
  const sum = exact.add(row.factors.get(unknown) ?? 0, factor);
  if (sum === 0) row.factors.delete(unknown);
  else row.factors.set(unknown, sum);
}

/** If the expression differs from one of its operands by a multiple of a constant: that operand and the constant. */
function periodic(expression: Expression): [operand: Expression, period: Integer] | undefined {
  if (expression.kind === "wrap") return [expression.operand, sizeOf(expression.range)];
  if (expression.kind !== "binary" || expression.right.kind !== "constant") return undefined;
  if (expression.operator === "%") return [expression.left, expression.right.value];
  const range = expression.operator === "&" ? maskRange(singleton(expression.right.value)) : undefined;
  return range && [expression.left, sizeOf(range)];
}

/** Makes `row` zero by a change of unknowns in the `others`. False if no integers make it zero. */
function eliminate(row: Row, others: readonly Row[]): boolean {
  // Euclid's algorithm on two columns at a time. Its steps are unimodular, so no integer solution is lost or gained.
  while (row.factors.size > 1) {
    let [a, b] = row.factors.keys();
    for (; row.factors.has(b); [a, b] = [b, a]) {
      const quotient = exact.divide(row.factors.get(a) ?? 0, row.factors.get(b) ?? 1);
      for (const each of [row, ...others]) addTo(each, a, exact.multiply(opposite(quotient), each.factors.get(b) ?? 0));
    }
  }
  for (const [unknown, factor] of row.factors) {
    if (!divides(factor, row.constant)) return false;
    const value = exact.divide(opposite(row.constant), factor);
    for (const each of others) {
      each.constant = exact.add(each.constant, exact.multiply(value, each.factors.get(unknown) ?? 0));
      each.factors.delete(unknown);
    }
    return true;
  }
  return row.constant === 0;
}

/**
 * Contains the values of `value` over the integer solutions of `equalities`, where `classOf` contains those of each
 * variable and of each part that is not linear. With `x = 2·y + z` and an odd `z`, it finds that `x` is odd.
 */
export function classOverSolutions(
  value: Expression,
  equalities: readonly Constraint[],
  classOf: (part: Expression) => Residue,
): Residue | undefined {
  let fresh = 0;
  const accumulate = (row: Row, part: Expression, scale: Integer): void => {
    const cycle = periodic(part);
    if (cycle !== undefined) {
      addTo(row, --fresh, exact.multiply(scale, cycle[1]));
      return accumulate(row, cycle[0], scale);
    }
    if (part.kind === "binary") {
      const { operator, left, right } = part;
      if (operator === "+" || operator === "-") {
        accumulate(row, left, scale);
        return accumulate(row, right, operator === "+" ? scale : opposite(scale));
      }
      if (operator === "*" && left.kind === "constant") {
        return accumulate(row, right, exact.multiply(scale, left.value));
      }
      if (operator === "*" && right.kind === "constant") {
        return accumulate(row, left, exact.multiply(scale, right.value));
      }
    }
    const { modulus, remainder } = part.kind === "constant" ? { modulus: 0, remainder: part.value } : classOf(part);
    row.constant = exact.add(row.constant, exact.multiply(scale, remainder));
    addTo(row, part.kind === "variable" ? part.index : --fresh, exact.multiply(scale, modulus));
  };

  const rows = equalities.map(({ terms, constant }) => {
    const row: Row = { factors: new Map(), constant };
    for (const [index, coefficient] of terms) accumulate(row, { kind: "variable", index }, coefficient);
    return row;
  });
  const goal: Row = { factors: new Map(), constant: 0 };
  accumulate(goal, value, 1);
  for (let row = rows.pop(); row !== undefined; row = rows.pop()) {
    if (!eliminate(row, [...rows, goal])) return undefined;
  }
  return residue([...goal.factors.values()].reduce(gcd, 0), goal.constant);
}
