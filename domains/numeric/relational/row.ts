/** Dense integer vectors over the variables of a block. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { gcd, opposite } from "../bound.ts";
import type { Constraint } from "../domain.ts";
import { leadersOf, sameItems } from "./block.ts";
import type { Terms } from "./linear.ts";

/**
 * Column `i + 1` belongs to the block's variable `i`. Column 0 is the constant of a constraint, or the denominator of
 * a point, which is zero for a direction.
 */
export type Row = readonly Integer[];

/** The row with `value` at `column`, and zero elsewhere. */
export function unitRow(width: number, column: number, value: Integer = 1): Integer[] {
  const row: Integer[] = [];
  for (let i = 0; i < width; i++) row.push(i === column ? value : 0);
  return row;
}

/** The scalar product. */
export function dot(a: Row, b: Row): Integer {
  let sum = 0, size = 0;
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    if (x === 0) continue;
    const y = b[i];
    const product = typeof x === "number" && typeof y === "number" ? x * y : Infinity;
    sum += product;
    size += Math.abs(product);
  }
  if (size <= Number.MAX_SAFE_INTEGER) return sum;
  let total = 0n;
  for (let i = 0; i < a.length; i++) if (a[i] !== 0 && b[i] !== 0) total += BigInt(a[i]) * BigInt(b[i]);
  return exact.integer(total);
}

/** Divides a fresh row by the greatest common divisor of its entries. */
export function primitive(row: Integer[]): Row {
  let divisor: Integer = 0;
  for (let i = row.length - 1; i >= 0; i--) {
    if (row[i] !== 0 && (divisor = gcd(row[i], divisor)) === 1) return row;
  }
  for (let i = 0; i < row.length; i++) if (row[i] !== 0) row[i] = exact.divide(row[i], divisor);
  return row;
}

/** The primitive row in the direction of `p · a - q · b`. */
export function cancel(p: Integer, a: Row, q: Integer, b: Row): Row {
  const row: Integer[] = [], common = gcd(p, q);
  if (common !== 1) p = exact.divide(p, common), q = exact.divide(q, common);
  for (let i = 0; i < a.length; i++) {
    const x = a[i], y = b[i];
    row.push(x === 0 && y === 0 ? 0 : exact.subtract(exact.multiply(p, x), exact.multiply(q, y)));
  }
  return primitive(row);
}

/** `-row`. */
export function negateRow(row: Row): Row {
  const negated: Integer[] = [];
  for (let i = 0; i < row.length; i++) negated.push(opposite(row[i]));
  return negated;
}

/** The last column that is not zero, or -1. */
export function pivotOf(row: Row): number {
  let column = row.length - 1;
  while (column >= 0 && row[column] === 0) column--;
  return column;
}

/** A total order on rows of one width. */
export function compareRows(a: Row, b: Row): number {
  for (let i = a.length - 1; i >= 0; i--) if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

/** Whether two lists have equal rows in the same order. */
export function sameRows(a: readonly Row[], b: readonly Row[]): boolean {
  return a.length === b.length && a.every((row, index) => sameItems(row, b[index]));
}

/** The row of `terms + constant`, over a scope that has all their variables. */
export function rowOf(scope: readonly number[], terms: Terms, constant: Integer): Integer[] {
  const row = unitRow(scope.length + 1, 0, constant);
  for (let i = 0; i < terms.length; i++) row[scope.indexOf(terms[i][0]) + 1] = terms[i][1];
  return row;
}

/** The constraint that a row states. */
export function constraintOf(scope: readonly number[], kind: Constraint["kind"], row: Row): Constraint {
  const terms: Terms[number][] = [];
  for (let i = 1; i < row.length; i++) if (row[i] !== 0) terms.push([scope[i - 1], row[i]]);
  return { kind, terms, constant: row[0] };
}

/** Rewrites rows over the variables `from` for those of `to`. A new column is zero; one that `to` lacks is dropped. */
export function moveRows(rows: readonly Row[], from: readonly number[], to: readonly number[]): Row[] {
  const moved: Row[] = [];
  if (rows.length === 0) return moved;
  const sources = to.map((variable) => from.indexOf(variable) + 1);
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r], copy = [row[0]];
    for (let i = 0; i < sources.length; i++) copy.push(sources[i] === 0 ? 0 : row[sources[i]]);
    moved.push(to.length < from.length ? primitive(copy) : copy);
  }
  return moved;
}

/** The smallest sets of variables such that each row is within one. A variable that no row mentions is in none. */
export function independentScopes(scope: readonly number[], rows: readonly Row[]): number[][] {
  const isUsed = scope.map(() => false);
  const supports = rows.map((row) => {
    const support: number[] = [];
    for (let i = 1; i < row.length; i++) {
      if (row[i] === 0) continue;
      support.push(i - 1);
      isUsed[i - 1] = true;
    }
    return support;
  });
  const leaders = leadersOf(scope.length, supports);
  const scopes: number[][] = [];
  for (let i = 0; i < scope.length; i++) {
    if (isUsed[i] && leaders[i] === i) scopes.push(scope.filter((_, j) => leaders[j] === i));
  }
  return scopes;
}

/** Those of the rows that belong to `part`, one of their `independentScopes`, rewritten for it. */
export function rowsWithin(rows: readonly Row[], scope: readonly number[], part: readonly number[]): Row[] {
  return moveRows(rows.filter((row) => part.includes(scope[pivotOf(row) - 1])), scope, part);
}
