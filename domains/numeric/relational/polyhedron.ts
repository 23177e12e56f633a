/** A convex polyhedron, as the cone over it in one more dimension. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { type Block, checkSize } from "./block.ts";
import { type Cone, minimised, type System } from "./cone.ts";
import { echelon, reduce } from "./equalities.ts";
import { compareRows, dot, independentScopes, moveRows, pivotOf, primitive, type Row, rowsWithin } from "./row.ts";
import { unitRow } from "./row.ts";

/**
 * Both descriptions are minimal, and equal sets have equal constraints. The inequality `1 ≥ 0`, which keeps
 * denominators positive, is among them unless it is redundant.
 */
export interface Polyhedron extends Block, Cone {}

/** A rational number, with a positive denominator. */
interface Fraction {
  /** Above the line. */
  readonly numerator: Integer;
  /** Below the line. */
  readonly denominator: Integer;
}

/** Whether a constraint mentions a variable, as all but `1 ≥ 0` do. */
export function isProper(row: Row): boolean {
  return pivotOf(row) > 0;
}

/** Whether a one-way generator is a point rather than a direction. */
export function isVertex(row: Row): boolean {
  return row[0] !== 0;
}

/** Whether all of a system's generators meet a constraint. */
export function isSatisfied(row: Row, isEquality: boolean, { twoWay: lines, oneWay: rays }: System): boolean {
  return lines.every((line) => dot(row, line) === 0) &&
    rays.every((ray) => isEquality ? dot(row, ray) === 0 : dot(row, ray) >= 0);
}

/** The greatest value that a constraint's row takes, if there is one. */
export function supremum({ twoWay: lines, oneWay: rays }: System, row: Row): Fraction | undefined {
  for (let i = 0; i < lines.length; i++) if (dot(row, lines[i]) !== 0) return undefined;
  let numerator: Integer = 0, denominator: Integer = 0;
  for (let i = 0; i < rays.length; i++) {
    const value = dot(row, rays[i]), weight = rays[i][0];
    if (weight === 0) {
      if (value > 0) return undefined;
    } else if (denominator === 0 || exact.multiply(value, denominator) > exact.multiply(numerator, weight)) {
      numerator = value;
      denominator = weight;
    }
  }
  return { numerator, denominator };
}

/** Rewrites a system over the variables `from` for those of `to`. */
export function moveSystem(system: System, from: readonly number[], to: readonly number[]): System {
  if (from === to) return system;
  return { twoWay: moveRows(system.twoWay, from, to), oneWay: moveRows(system.oneWay, from, to) };
}

/** The proper constraints of all the parts, over a scope that has their variables. */
export function constraintsOver(
  parts: readonly Polyhedron[],
  scope: readonly number[],
): { [K in keyof System]: Row[] } {
  const twoWay: Row[] = [], oneWay: Row[] = [];
  for (const { constraints, variables } of parts) {
    twoWay.push(...moveRows(constraints.twoWay, variables, scope));
    oneWay.push(...moveRows(constraints.oneWay.filter(isProper), variables, scope));
  }
  return { twoWay, oneWay };
}

/** The sum of two points. */
function addPoints(a: Row, b: Row): Row {
  const sum = [exact.multiply(a[0], b[0])];
  for (let i = 1; i < a.length; i++) sum.push(exact.add(exact.multiply(a[i], b[0]), exact.multiply(b[i], a[0])));
  return primitive(sum);
}

/** The product of the parts over a scope that has their variables. It has a vertex for each choice of theirs. */
export function product(parts: readonly Polyhedron[], scope: readonly number[], mostGenerators: number): Cone {
  if (parts.length === 1 && parts[0].variables.length === scope.length) return parts[0];
  const count = parts.reduce((count, part) => count * part.generators.oneWay.filter(isVertex).length, 1);
  checkSize(count, mostGenerators, "generators");
  const width = scope.length + 1, origin = unitRow(width, 0);
  const lines: Row[] = [], directions: Row[] = [];
  let vertices: Row[] = [origin];
  for (const part of parts) {
    const own = moveSystem(part.generators, part.variables, scope), sums: Row[] = [];
    lines.push(...own.twoWay);
    for (const row of own.oneWay) {
      if (isVertex(row)) sums.push(...vertices.map((vertex) => addPoints(vertex, row)));
      else directions.push(row);
    }
    vertices = sums;
  }
  scope.forEach((variable, index) => {
    if (!parts.some((part) => part.variables.includes(variable))) lines.push(unitRow(width, index + 1));
  });
  const constraints = constraintsOver(parts, scope);
  // `1 ≥ 0` is a facet when the directions span the whole polyhedron, and so when they do in each part.
  if (parts.every((part) => !part.constraints.oneWay.every(isProper))) constraints.oneWay.push(origin);
  return { constraints, generators: { twoWay: lines, oneWay: vertices.concat(directions) } };
}

/** The polyhedron of a cone that is minimal and has a vertex. */
export function polyhedronOf(variables: readonly number[], { constraints, generators }: Cone): Polyhedron {
  const twoWay = echelon(constraints.twoWay);
  const oneWay = constraints.oneWay.map((row) => reduce(row, twoWay)).sort(compareRows);
  return { variables, strain: 0, constraints: { twoWay, oneWay }, generators };
}

/** The independent factors of a cone that is minimal and has a vertex. The canonical constraints show them. */
export function factorise(scope: readonly number[], cone: Cone): Polyhedron[] {
  const whole = polyhedronOf(scope, cone);
  const { twoWay, oneWay } = whole.constraints;
  const scopes = independentScopes(scope, twoWay.concat(oneWay));
  if (scopes.length === 1 && scopes[0].length === scope.length) return [whole];
  return scopes.map((part) => {
    const positive = unitRow(part.length + 1, 0);
    const own = { twoWay: rowsWithin(twoWay, scope, part), oneWay: [...rowsWithin(oneWay, scope, part), positive] };
    const generators = minimised(moveSystem(cone.generators, scope, part), own);
    return polyhedronOf(part, { constraints: minimised(own, generators), generators });
  });
}
