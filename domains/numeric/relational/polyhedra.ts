import { exact, type Integer } from "../../../lib/mod.ts";
import { ceilingDivide, floorDivide, magnitude, opposite } from "../bound.ts";
import type { Constraint, DomainHooks } from "../domain.ts";
import { tighterThan } from "./bhrz.ts";
import { type Algebra, ascending, checkSize, type Rounding, sameItems, scopeOf, TooLarge, union } from "./block.ts";
import type { Widened } from "./block.ts";
import { type Cone, dual, intersect, type Meter, slackOf, type System, wholeSpace } from "./cone.ts";
import { hasIntegerSolution } from "./equalities.ts";
import { atMost, divisorOf, type Linear, negateTerms, type Terms, tightened, unitTerms } from "./linear.ts";
import { constraintsOver, factorise, isProper, isVertex, moveSystem, type Polyhedron } from "./polyhedron.ts";
import { isSatisfied, polyhedronOf, product, supremum } from "./polyhedron.ts";
import { cancel, constraintOf, dot, negateRow, primitive, type Row, rowOf, sameRows, unitRow } from "./row.ts";

/** How large one block of polyhedra may grow. Past any of these, relations are dropped and bounds are kept. */
export interface SizeLimit {
  /** The most variables; 48 by default. */
  readonly variables?: number;
  /** The most vertices and rays; 256 by default. */
  readonly generators?: number;
  /** The most inequalities; 96 by default. */
  readonly constraints?: number;
  /** The most bits in a variable's coefficient; 96 by default. Constants may have any size. */
  readonly coefficientBits?: number;
}

/** The defaults in the joins of a crowded state. */
const FRUGAL: SizeLimit = { generators: 24, constraints: 18 };

/** Such a join gives up a hull that has a coefficient larger than this. */
const STEEPEST = 2;

/** So many elementary steps take about a microsecond. */
const STEPS_PER_UNIT = 50;

/** A step on numbers whose products need `bigint` takes as long as so many others. */
const LONG_STEP = 6;

function isLong(row: Row): boolean {
  return row.some((entry) => entry > 2 ** 26 || entry < -(2 ** 26));
}

function countTerms(row: Row): number {
  return row.reduce<number>((count, entry, column) => column > 0 && entry !== 0 ? count + 1 : count, 0);
}

/** Whether a constraint relates variables, with no coefficient other than 1 and -1. */
function isUnitRelation(row: Row): boolean {
  return countTerms(row) > 1 && row.every((entry, column) => column === 0 || magnitude(entry) <= 1);
}

function isSteep(row: Row): boolean {
  return row.some((entry, column) => column > 0 && magnitude(entry) > STEEPEST);
}

/** An inequality that is equivalent under the equalities, with as few terms as a greedy search finds. */
function shortened(row: Row, equalities: readonly Row[]): Row {
  for (const equality of equalities) {
    for (let column = 1; column < row.length; column++) {
      if (row[column] === 0 || equality[column] === 0) continue;
      const oriented = equality[column] > 0 ? equality : negateRow(equality);
      const other = cancel(oriented[column], row, row[column], oriented);
      if (countTerms(other) < countTerms(row)) return shortened(other, equalities);
    }
  }
  return row;
}

/** Whether a constraint over `scope` holds on the product of the parts, which cover the scope. */
function holdsOn(parts: readonly Polyhedron[], scope: readonly number[], row: Row): boolean {
  let numerator = opposite(row[0]), denominator: Integer = 1;
  for (const part of parts) {
    const own = part.variables.map((variable) => scope.includes(variable) ? row[scope.indexOf(variable) + 1] : 0);
    if (own.every((entry) => entry === 0)) continue;
    const depth = supremum(part.generators, negateRow([0, ...own]));
    if (depth === undefined) return false;
    numerator = exact.add(exact.multiply(numerator, depth.denominator), exact.multiply(depth.numerator, denominator));
    denominator = exact.multiply(denominator, depth.denominator);
  }
  return numerator <= 0;
}

/** Convex polyhedra (Cousot and Halbwachs, 1978). */
export class Polyhedra implements Algebra<Polyhedron> {
  readonly name = "polyhedra";
  readonly isOrdered = true;
  readonly frugal?: Polyhedra;
  readonly #isFrugal: boolean;
  readonly #limit: Required<SizeLimit>;
  readonly #largestCoefficient: Integer;
  readonly #hooks: DomainHooks;

  /** Costly work is told to `hooks`. */
  constructor(hooks: DomainHooks, limit: SizeLimit, isFrugal = false) {
    // However low the limit, a block can hold the bounds of one variable.
    const generators = Math.max(limit.generators ?? 256, 2), constraints = Math.max(limit.constraints ?? 96, 2);
    const variables = Math.max(limit.variables ?? 48, 1), coefficientBits = Math.max(limit.coefficientBits ?? 96, 1);
    this.#limit = { variables, generators, constraints, coefficientBits };
    this.#largestCoefficient = 2 ** coefficientBits;
    this.#hooks = hooks;
    this.#isFrugal = isFrugal;
    if (!isFrugal) this.frugal = new Polyhedra(hooks, { ...FRUGAL, ...limit }, true);
  }

  #report(steps: number): void {
    if (steps >= STEPS_PER_UNIT) this.#hooks.onWork?.(Math.floor(steps / STEPS_PER_UNIT));
  }

  /** Watches a conversion, which may pass the limit for a while, since later rows often remove what earlier ones add. */
  #meter(computed: "generators" | "constraints", { generators, constraints }: Cone, added: System): Meter {
    const weight = [generators, constraints, added].some(({ oneWay }) => oneWay.some(isLong)) ? LONG_STEP : 1;
    return (count, steps) => {
      this.#report(weight * steps);
      if (count > 2 * this.#limit[computed]) checkSize(count, this.#limit[computed], computed);
    };
  }

  #withConstraints(cone: Cone, added: System): Cone {
    return intersect(cone, added, this.#meter("generators", cone, added));
  }

  #withGenerators(cone: Cone, added: System): Cone {
    return dual(intersect(dual(cone), added, this.#meter("constraints", cone, added)));
  }

  #product(parts: readonly Polyhedron[], scope: readonly number[]): Cone {
    checkSize(scope.length, this.#limit.variables, "variables");
    return product(parts, scope, this.#limit.generators);
  }

  #blocksOf(scope: readonly number[], cone: Cone): Polyhedron[] {
    const blocks = factorise(scope, cone);
    const isHeavy = (row: Row): boolean =>
      row.some((entry, column) => column > 0 && magnitude(entry) >= this.#largestCoefficient);
    for (const { constraints, generators } of blocks) {
      checkSize(generators.oneWay.length, this.#limit.generators, "generators");
      checkSize(constraints.oneWay.length, this.#limit.constraints, "constraints");
      if (constraints.twoWay.some(isHeavy) || constraints.oneWay.some(isHeavy)) {
        throw new TooLarge(`more than ${this.#limit.coefficientBits} bits in a coefficient`);
      }
    }
    return blocks;
  }

  hasRoom({ variables, constraints, generators }: Polyhedron): boolean {
    const limit = this.#limit;
    return 4 * generators.oneWay.length <= limit.generators && 3 * constraints.oneWay.length <= limit.constraints &&
      4 * variables.length <= 3 * limit.variables;
  }

  upper(block: Polyhedron, terms: Terms, rounding: Rounding): Integer {
    const most = supremum(block.generators, rowOf(block.variables, terms, 0));
    if (most === undefined) return Infinity;
    if (rounding === "outward") return ceilingDivide(most.numerator, most.denominator);
    const step = divisorOf(terms);
    return exact.multiply(step, floorDivide(most.numerator, exact.multiply(step, most.denominator)));
  }

  constrain(parts: readonly Polyhedron[], constraints: readonly Constraint[]): Polyhedron[] | undefined {
    const scope = scopeOf(parts, constraints), start = this.#product(parts, scope);
    const twoWay: Row[] = [], oneWay: Row[] = [];
    for (const { kind, terms, constant } of constraints) {
      (kind === "equality" ? twoWay : oneWay).push(primitive(rowOf(scope, terms, constant)));
    }
    const cone = this.#withConstraints(start, { twoWay, oneWay });
    if (!cone.generators.oneWay.some(isVertex) || !hasIntegerSolution(cone.constraints.twoWay)) return undefined;
    return this.#blocksOf(scope, cone);
  }

  /** An invertible assignment maps each description to a minimal one, with no conversion. */
  assign(parts: readonly Polyhedron[], target: number, form: Linear): Polyhedron[] | undefined {
    if (form.offset.low !== form.offset.high || form.terms.every((term) => term[0] !== target)) return undefined;
    const scope = scopeOf(parts, [form]), { constraints, generators } = this.#product(parts, scope);
    const column = scope.indexOf(target) + 1, value = rowOf(scope, form.terms, form.offset.low);
    const image = (row: Row): Row => primitive(row.with(column, dot(value, row)));
    // With the old value in `column`, and the new one taking its place, this is zero.
    const link = value[column] > 0 ? value : negateRow(value), sign = value[column] > 0 ? 1 : -1;
    const substituted = (row: Row): Row => {
      if (row[column] === 0) return row;
      const scaled = row.map((entry, i) =>
        exact.subtract(exact.multiply(link[column], entry), exact.multiply(row[column], link[i]))
      );
      scaled[column] = exact.multiply(sign, row[column]);
      return primitive(scaled);
    };
    return this.#blocksOf(scope, {
      constraints: { twoWay: constraints.twoWay.map(substituted), oneWay: constraints.oneWay.map(substituted) },
      generators: { twoWay: generators.twoWay.map(image), oneWay: generators.oneWay.map(image) },
    });
  }

  project(block: Polyhedron, kept: readonly number[]): Polyhedron[] {
    const { variables } = block;
    const lines = variables.flatMap((variable, i) =>
      kept.includes(variable) ? [] : [unitRow(variables.length + 1, i + 1)]
    );
    return this.#blocksOf(variables, this.#withGenerators(block, { twoWay: lines, oneWay: [] }));
  }

  rename({ constraints, generators }: Polyhedron, names: readonly number[]): Polyhedron {
    const scope = ascending(names.slice());
    return polyhedronOf(scope, {
      constraints: moveSystem(constraints, names, scope),
      generators: moveSystem(generators, names, scope),
    });
  }

  equal({ constraints: a }: Polyhedron, { constraints: b }: Polyhedron): boolean {
    return sameRows(a.twoWay, b.twoWay) && sameRows(a.oneWay, b.oneWay);
  }

  entails(parts: readonly Polyhedron[], { variables, constraints: { twoWay, oneWay } }: Polyhedron): boolean {
    if (parts.length === 1) {
      const generators = moveSystem(parts[0].generators, parts[0].variables, variables);
      this.#report(generators.oneWay.length * oneWay.length * variables.length);
      return twoWay.every((row) => isSatisfied(row, true, generators)) &&
        oneWay.every((row) => isSatisfied(row, false, generators));
    }
    const holds = (row: Row): boolean => holdsOn(parts, variables, row);
    return twoWay.every((row) => holds(row) && holds(negateRow(row))) && oneWay.every(holds);
  }

  join(a: readonly Polyhedron[], b: readonly Polyhedron[]): Polyhedron[] {
    const scope = union(scopeOf(a), scopeOf(b));
    let larger = this.#product(a, scope), smaller = this.#product(b, scope);
    if (larger.generators.oneWay.length < smaller.generators.oneWay.length) [larger, smaller] = [smaller, larger];
    const hull = this.#blocksOf(scope, this.#withGenerators(larger, smaller.generators));
    if (this.#isFrugal && hull.some(({ constraints }) => constraints.oneWay.some(isSteep))) {
      throw new TooLarge(`a coefficient above ${STEEPEST}, among many variables`);
    }
    return hull;
  }

  /**
   * Halbwachs's widening (1979), as Bagnara, Hill, Ricci and Zaffanella compute it (2005): it keeps the equalities of
   * `next`, and each inequality that touches `previous` in a facet or in the whole. Unless cautious, it also keeps the
   * stable bounds of variables, and inequalities with unit coefficients that touch `previous` at all. A cautious step
   * adds only the signs of variables, of which there are finitely many.
   */
  widen(previous: readonly Polyhedron[], next: readonly Polyhedron[], cautious: boolean): Widened<Polyhedron> {
    const scope = union(scopeOf(previous), scopeOf(next)), width = scope.length + 1;
    const old = this.#product(previous, scope), rays = old.generators.oneWay;
    const facets = old.constraints.oneWay.filter(isProper).map((row) => slackOf(row, rays));
    const { twoWay, oneWay: candidates } = constraintsOver(next, scope);
    this.#report((facets.length + candidates.length + 4 * width) * rays.length * width);
    const oneWay: Row[] = [];
    let isBold = false;
    for (const row of candidates) {
      const slack = slackOf(row, rays);
      if (slack.every((word) => word === 0) || facets.some((facet) => sameItems(facet, slack))) oneWay.push(row);
      else if (!cautious && rays.some((ray) => isVertex(ray) && dot(row, ray) === 0)) {
        if (!isUnitRelation(shortened(row, twoWay))) continue;
        oneWay.push(row);
        isBold = true;
      }
    }
    if (oneWay.length === candidates.length) return { blocks: next, crept: isBold };
    const moved: Row[] = [];
    for (const terms of unitTerms(scope)) {
      const before = this.#upperIn(previous, terms), after = this.#upperIn(next, terms);
      if (after === Infinity) continue;
      if (after > before) moved.push(rowOf(scope, terms, 0));
      else if (!cautious || before <= 0) oneWay.push(rowOf(scope, negateTerms(terms), cautious ? 0 : before));
    }
    const cone = this.#withConstraints(wholeSpace(width), { twoWay, oneWay: [unitRow(width, 0), ...oneWay] });
    const crept = isBold || moved.some((row) => supremum(cone.generators, row));
    return { blocks: this.#blocksOf(scope, cone), crept };
  }

  tighten(
    previous: readonly Polyhedron[],
    next: readonly Polyhedron[],
    widened: readonly Polyhedron[],
  ): Polyhedron[] | undefined {
    const scope = union(scopeOf(previous), scopeOf(next));
    const [standard, before, after] = [widened, previous, next].map((parts) => this.#product(parts, scope));
    const tighter = tighterThan(standard, before, after, {
      withConstraints: (cone, added) => this.#withConstraints(cone, added),
      withGenerators: (cone, added) => this.#withGenerators(cone, added),
    });
    return tighter && this.#blocksOf(scope, tighter);
  }

  /** The outward bound of one term. */
  #upperIn(parts: readonly Polyhedron[], terms: Terms): Integer {
    const part = parts.find(({ variables }) => variables.includes(terms[0][0]));
    return part === undefined ? Infinity : this.upper(part, terms, "outward");
  }

  constraints({ variables, constraints: { twoWay, oneWay } }: Polyhedron): Constraint[] {
    return [
      ...twoWay.map((row) => constraintOf(variables, "equality", row)),
      ...oneWay.filter(isProper).map((row) => constraintOf(variables, "inequality", shortened(row, twoWay))),
    ];
  }

  /** Rounds the bounds of each variable, and the constant of each inequality. */
  integerCuts(block: Polyhedron): Constraint[] {
    if (block.generators.oneWay.every((row) => row[0] <= 1)) return [];
    const cuts = this.constraints(block).filter(({ terms }) => divisorOf(terms) > 1).map(tightened);
    for (const terms of unitTerms(block.variables)) {
      const bound = this.upper(block, terms, "inward");
      if (bound < this.upper(block, terms, "outward")) cuts.push(...atMost(terms, bound));
    }
    return cuts;
  }
}
