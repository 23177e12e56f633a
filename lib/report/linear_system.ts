/**
 * Exact linear programming over the relations of a description: the simplex method with the least-index rule (Bland
 * 1977) and fraction-free pivots (Edmonds 1967).
 */
import type { Relation } from "../model/analysis.ts";

/** Coefficients, by variable name. */
type LinearForm = ReadonlyMap<string, bigint>;

/** A rational point: each coordinate over one positive denominator. */
export interface Vertex {
  readonly numerators: ReadonlyMap<string, bigint>;
  readonly denominator: bigint;
}

/** A variable's name, or the number of an inequality whose slack it is. Only a slack must not be negative. */
type Unknown = string | number;

/** The coefficients of a relation, times `sign`. */
export function formOf({ coefficients }: Relation, sign = 1n): LinearForm {
  return new Map(Object.entries(coefficients).map(([name, each]) => [name, sign * BigInt(each)]));
}

/** The relations that are tied to the variables, directly or through others. */
export function relationsAround(relations: readonly Relation[], variables: readonly string[]): Relation[] {
  const mentions = Map.groupBy(
    relations.flatMap((relation) => Object.keys(relation.coefficients).map((name) => ({ name, relation }))),
    ({ name }) => name,
  );
  const reached = new Set(variables);
  const found = new Set<Relation>();
  for (const variable of reached) {
    for (const { relation } of mentions.get(variable) ?? []) {
      found.add(relation);
      for (const name of Object.keys(relation.coefficients)) reached.add(name);
    }
  }
  return [...found];
}

/** The rational solutions of some equalities and inequalities. Congruences are ignored. */
export class LinearSystem {
  readonly isFeasible: boolean;
  /** Row `i` says: `#denominator · #basic[i]` is the sum of `row[j] · #others[j]` and the last entry. */
  readonly #rows: bigint[][] = [];
  readonly #basic: Unknown[] = [];
  readonly #others: Unknown[];
  #denominator = 1n;

  constructor(relations: readonly Relation[]) {
    const linear = relations.filter(({ kind }) => kind !== "congruence");
    const names = [...new Set(linear.flatMap(({ coefficients }) => Object.keys(coefficients)))];
    this.#others = [...names];
    for (const relation of linear) {
      for (const sign of relation.kind === "equality" ? [1n, -1n] : [1n]) {
        const form = formOf(relation, sign);
        this.#basic.push(this.#rows.length);
        this.#rows.push([...names.map((name) => form.get(name) ?? 0n), sign * BigInt(relation.constant)]);
      }
    }
    for (const column of names.keys()) {
      const [row] = this.#slacks(this.#basic, (i) => this.#rows[i][column] !== 0n);
      if (row !== undefined) this.#pivot(row, column);
    }
    this.isFeasible = this.#findSolution();
  }

  /** A solution at which the form is greatest; `undefined` if it has no bound. Needs `isFeasible`. */
  maximise(form: LinearForm): Vertex | undefined {
    const rows = this.#rows;
    const last = this.#others.length;
    const isKnown = (name: string): boolean => this.#basic.includes(name) || this.#others.includes(name);
    if ([...form].some(([name, weight]) => weight !== 0n && !isKnown(name))) return undefined;
    const weightOf = (unknown: Unknown): bigint => typeof unknown === "string" ? form.get(unknown) ?? 0n : 0n;
    for (;;) {
      const gains = this.#others.map((unknown, j) =>
        rows.reduce((sum, row, i) => sum + weightOf(this.#basic[i]) * row[j], weightOf(unknown) * this.#denominator)
      );
      if (this.#others.some((unknown, j) => typeof unknown === "string" && gains[j] !== 0n)) return undefined;
      const [column] = this.#slacks(this.#others, (j) => gains[j] > 0n);
      if (column === undefined) break;
      const limits = this.#slacks(this.#basic, (i) => rows[i][column] < 0n);
      if (limits.length === 0) return undefined;
      const isNearer = (a: number, b: number): boolean =>
        rows[a][last] * rows[b][column] > rows[b][last] * rows[a][column];
      this.#pivot(limits.reduce((best, i) => isNearer(i, best) ? i : best), column);
    }
    const numerators = new Map([...form.keys()].map((name) => [name, rows[this.#basic.indexOf(name)]?.[last] ?? 0n]));
    return { numerators, denominator: this.#denominator };
  }

  /** Whether every solution meets an equality or inequality, given that its form takes only whole values. */
  implies(relation: Relation): boolean {
    return !this.isFeasible || (relation.kind === "equality" ? [1n, -1n] : [1n]).every((sign) => {
      const form = formOf(relation, -sign);
      const worst = this.maximise(form);
      if (worst === undefined) return false;
      const value = [...form].reduce((sum, [name, weight]) => sum + weight * worst.numerators.get(name)!, 0n);
      return value < (sign * BigInt(relation.constant) + 1n) * worst.denominator;
    });
  }

  #findSolution(): boolean {
    for (;;) {
      const [row] = this.#slacks(this.#basic, (i) => this.#rows[i][this.#others.length] < 0n);
      if (row === undefined) return true;
      const [column] = this.#slacks(this.#others, (j) => this.#rows[row][j] > 0n);
      if (column === undefined) return false;
      this.#pivot(row, column);
    }
  }

  /** The positions of the slacks that pass the test, the slack with the least number first. */
  #slacks(unknowns: readonly Unknown[], test: (position: number) => boolean): number[] {
    return [...unknowns.keys()]
      .filter((position) => typeof unknowns[position] === "number" && test(position))
      .sort((a, b) => Number(unknowns[a]) - Number(unknowns[b]));
  }

  #pivot(row: number, column: number): void {
    const chosen = this.#rows[row];
    const pivot = chosen[column];
    const sign = pivot < 0n ? -1n : 1n;
    const old = this.#denominator;
    for (const [i, each] of this.#rows.entries()) {
      this.#rows[i] = each.map((entry, j) => {
        if (i === row) return sign * (j === column ? old : -entry);
        return sign * (j === column ? entry : (entry * pivot - each[column] * chosen[j]) / old);
      });
    }
    this.#denominator = sign * pivot;
    [this.#basic[row], this.#others[column]] = [this.#others[column], this.#basic[row]];
  }
}
