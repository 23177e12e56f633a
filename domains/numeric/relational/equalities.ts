/** Systems of linear equalities, by Gauss's elimination without fractions. */
import { exact } from "../../../lib/mod.ts";
import type { Constraint } from "../domain.ts";
import { constant } from "../expression.ts";
import { classOverSolutions } from "../integer_solutions.ts";
import { ANY_RESIDUE } from "../residue.ts";
import { cancel, constraintOf, negateRow, pivotOf, type Row, rowOf, unitRow } from "./row.ts";

/** A positive multiple of the row, plus members of an `echelon` basis, that is zero at each of their pivots. */
export function reduce(row: Row, basis: readonly Row[]): Row {
  for (let i = 0; i < basis.length; i++) {
    const pivot = pivotOf(basis[i]);
    if (row[pivot] !== 0) row = cancel(basis[i][pivot], row, row[pivot], basis[i]);
  }
  return row;
}

/**
 * The one basis of the span of primitive rows in which pivots ascend, are positive, and are alone in their columns.
 * As equalities, the rows have no solution exactly when the first pivot is column 0.
 */
export function echelon(rows: readonly Row[]): Row[] {
  const basis: Row[] = [];
  for (let r = 0; r < rows.length; r++) {
    let row = reduce(rows[r], basis);
    const pivot = pivotOf(row);
    if (pivot < 0) continue;
    if (row[pivot] < 0) row = negateRow(row);
    let place = basis.length;
    for (; place > 0 && pivotOf(basis[place - 1]) > pivot; place--) {
      const later = basis[place - 1];
      basis[place] = later[pivot] === 0 ? later : cancel(row[pivot], later, later[pivot], row);
    }
    basis[place] = row;
  }
  return basis;
}

/** A basis of the rows that are orthogonal to all of an `echelon` basis. */
function orthogonal(basis: readonly Row[], width: number): Row[] {
  const pivots = basis.map(pivotOf);
  const result: Row[] = [];
  for (let column = 0; column < width; column++) {
    if (pivots.includes(column)) continue;
    let row: Row = unitRow(width, column);
    basis.forEach((other, index) => {
      if (other[column] === 0) return;
      const excess = exact.multiply(other[column], row[column]);
      row = cancel(other[pivots[index]], row, excess, unitRow(width, pivots[index]));
    });
    result.push(row);
  }
  return result;
}

/** The equalities that follow from each of two solvable systems (Karr, 1976). */
export function affineHull(a: readonly Row[], b: readonly Row[], width: number): Row[] {
  const generators = orthogonal(echelon(a), width).concat(orthogonal(echelon(b), width));
  return echelon(orthogonal(echelon(generators), width));
}

/** The `affineHull` of the equalities among two lists of constraints. */
export function commonEqualities(
  scope: readonly number[],
  a: readonly Constraint[],
  b: readonly Constraint[],
): Constraint[] {
  const rowsOf = (system: readonly Constraint[]): Row[] =>
    system.filter(({ kind }) => kind === "equality").map(({ terms, constant }) => rowOf(scope, terms, constant));
  return affineHull(rowsOf(a), rowsOf(b), scope.length + 1).map((row) => constraintOf(scope, "equality", row));
}

/** Whether an `echelon` system has an integer solution. A row whose pivot is 1 has one whatever the others say. */
export function hasIntegerSolution(basis: readonly Row[]): boolean {
  if (basis.length > 0 && pivotOf(basis[0]) === 0) return false;
  const rows = basis.filter((row) => row[pivotOf(row)] !== 1);
  if (rows.length === 0) return true;
  const columns = rows[0].map((_, column) => column);
  const equalities = rows.map((row) => constraintOf(columns, "equality", row));
  return classOverSolutions(constant(0), equalities, () => ANY_RESIDUE) !== undefined;
}
