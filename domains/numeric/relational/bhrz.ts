/**
 * The precise widening of Bagnara, Hill, Ricci and Zaffanella (2005). It tries upper bounds that are tighter than the
 * standard widening, and takes the first that makes progress in a measure which cannot fall for ever.
 */
import { exact } from "../../../lib/mod.ts";
import type { Cone, System } from "./cone.ts";
import { echelon, reduce } from "./equalities.ts";
import { isProper, isSatisfied, isVertex } from "./polyhedron.ts";
import { cancel, dot, negateRow, primitive, type Row } from "./row.ts";

/** Conversions between the two descriptions of a cone. */
export interface Converter {
  withConstraints(cone: Cone, added: System): Cone;
  withGenerators(cone: Cone, added: System): Cone;
}

function verticesOf({ generators }: Cone): Row[] {
  return generators.oneWay.filter(isVertex);
}

/** The rays, each reduced by the lines so that it has one form. */
function raysOf({ generators }: Cone): Row[] {
  const lines = echelon(generators.twoWay);
  return generators.oneWay.filter((row) => !isVertex(row)).map((row) => reduce(row, lines));
}

/** Compared from the left: equalities, missing lines, constraints, vertices, then rays by their non-zero entries. */
function measureOf(cone: Cone): number[] {
  const { constraints, generators } = cone;
  const weights = raysOf(cone).map((ray) => ray.filter((entry) => entry !== 0).length).sort((a, b) => b - a);
  const counts = [constraints.twoWay.length, -generators.twoWay.length, constraints.oneWay.filter(isProper).length];
  return [...counts, verticesOf(cone).length, ...weights, 0];
}

function isBelow(a: readonly number[], b: readonly number[]): boolean {
  const at = a.findIndex((entry, i) => entry !== b[i]);
  return at >= 0 && a[at] < b[at];
}

function holdsIn({ generators }: Cone, row: Row): boolean {
  return isSatisfied(row, false, generators);
}

function contains({ constraints }: Cone, generator: Row): boolean {
  return constraints.twoWay.every((row) => dot(row, generator) === 0) &&
    constraints.oneWay.every((row) => dot(row, generator) >= 0);
}

/** At each old vertex that the standard widening lets go of, the sum of the new constraints that pass through it. */
function combinedConstraints(previous: Cone, next: Cone, standard: Cone): Row[] {
  const dropped = next.constraints.oneWay.filter((row) => isProper(row) && !holdsIn(standard, row));
  return verticesOf(previous).flatMap((vertex) => {
    const passes = (row: Row): boolean => dot(row, vertex) === 0;
    const through = standard.constraints.oneWay.some(passes) ? [] : dropped.filter(passes);
    return through.length === 0 ? [] : [through.reduce((sum, row) => cancel(1, sum, -1, row))];
  });
}

/** The directions from the old vertices to each new one. */
function evolvingPoints(previous: Cone, next: Cone): Row[] {
  return verticesOf(next).filter((vertex) => !contains(previous, vertex))
    .flatMap((vertex) => verticesOf(previous).map((old) => cancel(old[0], vertex, vertex[0], old)));
}

/** Each new ray, turned further the way that it turned from an old one, until it meets an axis. */
function evolvingRays(previous: Cone, next: Cone): Row[] {
  return raysOf(next).filter((ray) => !contains(previous, ray)).flatMap((ray) =>
    raysOf(previous).map((old) => {
      const turned = ray.slice();
      for (let i = 1; i < ray.length; i++) {
        for (let j = i + 1; j < ray.length; j++) {
          if (turned[i] === 0 || turned[j] === 0) continue;
          const turn = exact.subtract(exact.multiply(ray[i], old[j]), exact.multiply(ray[j], old[i]));
          if (turn !== 0) turned[(turn < 0) === ((ray[i] > 0) === (ray[j] > 0)) ? i : j] = 0;
        }
      }
      return primitive(turned);
    })
  );
}

/**
 * A cone from `next` up to, and not including, `standard`, which is the standard widening of `previous` by `next`;
 * `undefined` if no heuristic gives one whose measure is below that of `previous`.
 */
export function tighterThan(standard: Cone, previous: Cone, next: Cone, converter: Converter): Cone | undefined {
  const withRays = (oneWay: Row[]): Cone =>
    converter.withConstraints(converter.withGenerators(next, { twoWay: [], oneWay }), standard.constraints);
  const heuristics = [
    () => next,
    () => converter.withConstraints(standard, { twoWay: [], oneWay: combinedConstraints(previous, next, standard) }),
    () => withRays(evolvingPoints(previous, next)),
    () => withRays(evolvingRays(previous, next)),
  ];
  const before = measureOf(previous);
  for (const heuristic of heuristics) {
    const candidate = heuristic(), { twoWay, oneWay } = candidate.constraints;
    const isTighter = ![...oneWay, ...twoWay, ...twoWay.map(negateRow)].every((row) => holdsIn(standard, row));
    if (isTighter && isBelow(measureOf(candidate), before)) return candidate;
  }
  return undefined;
}
