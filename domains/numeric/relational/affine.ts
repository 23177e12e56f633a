import { exact, type Integer } from "../../../lib/mod.ts";
import { ceilingDivide, floorDivide, isHuge, opposite } from "../bound.ts";
import type { Constraint, DomainHooks } from "../domain.ts";
import { type Algebra, ascending, type Block, checkSize, MOST_VARIABLES, type Rounding, scopeOf } from "./block.ts";
import { TooLarge, union, type Widened } from "./block.ts";
import { affineHull, echelon, hasIntegerSolution, reduce } from "./equalities.ts";
import type { Terms } from "./linear.ts";
import { constraintOf, independentScopes, moveRows, pivotOf, primitive, type Row, rowOf } from "./row.ts";
import { rowsWithin, sameRows } from "./row.ts";

/** The solutions of a system of equalities. */
interface AffineSpace extends Block {
  /** In `echelon` form, so equal sets have equal rows. */
  readonly rows: readonly Row[];
}

function factorise(scope: readonly number[], rows: readonly Row[]): AffineSpace[] {
  if (rows.some((row) => row.some((entry, column) => column > 0 && isHuge(entry)))) {
    throw new TooLarge("a huge coefficient");
  }
  return independentScopes(scope, rows).map((part) => ({
    variables: part,
    strain: 0,
    rows: part.length === scope.length ? rows : rowsWithin(rows, scope, part),
  }));
}

function rowsOver(parts: readonly AffineSpace[], scope: readonly number[]): Row[] {
  return parts.flatMap((part) => moveRows(part.rows, part.variables, scope));
}

/** Affine equalities (Karr, 1976). Chains are finite, so the widening is the join. */
export class AffineSpaces implements Algebra<AffineSpace> {
  readonly name = "affine";
  readonly isOrdered = false;
  readonly #hooks: DomainHooks;

  /** Costly work is told to `hooks`. */
  constructor(hooks: DomainHooks) {
    this.#hooks = hooks;
  }

  /** Accounts for an elimination over the scope. */
  #charge({ length }: readonly number[]): void {
    checkSize(length, MOST_VARIABLES, "variables");
    if (length >= 8) this.#hooks.onWork?.(length * length >> 3);
  }

  hasRoom(block: AffineSpace): boolean {
    return 2 * block.variables.length <= MOST_VARIABLES;
  }

  /** Terms have a bound only if they are a combination of the equalities, and then the pivots tell which. */
  upper({ variables, rows }: AffineSpace, terms: Terms, rounding: Rounding): Integer {
    const row = rowOf(variables, terms, 0);
    if (pivotOf(reduce(row, rows)) > 0) return Infinity;
    let numerator: Integer = 0, denominator: Integer = 1;
    for (const equality of rows) {
      const pivot = pivotOf(equality);
      if (row[pivot] === 0) continue;
      const share = exact.multiply(exact.multiply(row[pivot], opposite(equality[0])), denominator);
      numerator = exact.add(exact.multiply(numerator, equality[pivot]), share);
      denominator = exact.multiply(denominator, equality[pivot]);
    }
    return (rounding === "inward" ? floorDivide : ceilingDivide)(numerator, denominator);
  }

  constrain(parts: readonly AffineSpace[], constraints: readonly Constraint[]): AffineSpace[] | undefined {
    const scope = scopeOf(parts, constraints);
    this.#charge(scope);
    const added = constraints.filter(({ kind }) => kind === "equality");
    const rows = echelon([
      ...rowsOver(parts, scope),
      ...added.map(({ terms, constant }) => primitive(rowOf(scope, terms, constant))),
    ]);
    return hasIntegerSolution(rows) ? factorise(scope, rows) : undefined;
  }

  /** With the lost variables in the last columns, elimination takes them for pivots first. */
  project({ variables, rows }: AffineSpace, kept: readonly number[]): AffineSpace[] {
    this.#charge(variables);
    const order = kept.concat(variables.filter((variable) => !kept.includes(variable)));
    const rest = echelon(moveRows(rows, variables, order)).filter((row) => pivotOf(row) <= kept.length);
    return factorise(kept, moveRows(rest, order, kept));
  }

  rename({ rows }: AffineSpace, names: readonly number[]): AffineSpace {
    const variables = ascending(names.slice());
    return { variables, strain: 0, rows: echelon(moveRows(rows, names, variables)) };
  }

  equal(a: AffineSpace, b: AffineSpace): boolean {
    return sameRows(a.rows, b.rows);
  }

  entails(parts: readonly AffineSpace[], block: AffineSpace): boolean {
    const scope = scopeOf(parts), known = rowsOver(parts, scope);
    return rowsOver([block], scope).every((row) => pivotOf(reduce(row, known)) < 0);
  }

  join(a: readonly AffineSpace[], b: readonly AffineSpace[]): AffineSpace[] {
    const scope = union(scopeOf(a), scopeOf(b));
    this.#charge(scope);
    return factorise(scope, affineHull(rowsOver(a, scope), rowsOver(b, scope), scope.length + 1));
  }

  widen(_previous: readonly AffineSpace[], next: readonly AffineSpace[]): Widened<AffineSpace> {
    return { blocks: next, crept: false };
  }

  constraints({ variables, rows }: AffineSpace): Constraint[] {
    return rows.map((row) => constraintOf(variables, "equality", row));
  }
}
