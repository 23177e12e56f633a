/** The shadow of a conjunction of relations on the plane of two variables, computed exactly. */
import type { Relation } from "../../model/analysis.ts";
import { formOf, LinearSystem, relationsAround, type Vertex } from "../linear_system.ts";

/** Something for each of the two axes. */
export type Pair<T> = readonly [T, T];

/** The part of the plane that is drawn: for each axis, its least and greatest whole number. */
export type Window = Pair<Pair<number>>;

/** The integer points `origin + k₁·steps[0] + k₂·steps[1] + …`. */
interface Grid {
  readonly origin: readonly bigint[];
  readonly steps: readonly (readonly bigint[])[];
}

/** Each whole point of a window is tested, so it can have no more than this. */
const MOST_CELLS = 15_000;

function within(window: Window, names: Pair<string>): Relation[] {
  return names.flatMap((name, axis) =>
    [1n, -1n].map((sign, side): Relation => ({
      kind: "inequality",
      coefficients: { [name]: `${sign}` },
      constant: `${-sign * BigInt(window[axis][side])}`,
    }))
  );
}

/** The corners, anticlockwise. An edge is split at the point furthest beyond it, until none is (Lassez and Lassez 1992). */
function cornersOf(relations: readonly Relation[], names: Pair<string>, window: Window): Vertex[] {
  const system = new LinearSystem([...relationsAround(relations, names), ...within(window, names)]);
  if (!system.isFeasible) return [];
  const [x, y] = names;
  const furthest = (a: bigint, b: bigint): Vertex => system.maximise(new Map([[x, a], [y, b]]))!;
  const between = (from: Vertex, to: Vertex): Vertex[] => {
    const [dx, dy] = names.map((name) => difference(to, from, name));
    const beyond = furthest(dy, -dx);
    if (dy * difference(beyond, from, x) <= dx * difference(beyond, from, y)) return [];
    return [...between(from, beyond), beyond, ...between(beyond, to)];
  };
  let [first, second] = [furthest(-1n, 0n), furthest(1n, 0n)];
  if (difference(first, second, x) === 0n) [first, second] = [furthest(0n, -1n), furthest(0n, 1n)];
  return [first, ...between(first, second), second, ...between(second, first)];
}

/** A coordinate of `a - b`, times both denominators. */
function difference(a: Vertex, b: Vertex, name: string): bigint {
  return a.numerators.get(name)! * b.denominator - b.numerators.get(name)! * a.denominator;
}

/** The polygon of the rational solutions within the window. It may be a segment, a point or empty. */
export function polygonOf(relations: readonly Relation[], names: Pair<string>, window: Window): Pair<number>[] {
  const toNumber = ({ numerators, denominator }: Vertex, name: string): number => {
    const numerator = numerators.get(name)!;
    return Number(numerator / denominator) + Number((numerator % denominator << 32n) / denominator) / 2 ** 32;
  };
  return cornersOf(relations, names, window).map((corner) => [toNumber(corner, names[0]), toNumber(corner, names[1])]);
}

/** The points of a grid at which `weights · point + constant` is a multiple of `modulus`, by Euclid's algorithm. */
function restrict(grid: Grid, weights: readonly bigint[], constant: bigint, modulus = 0n): Grid | undefined {
  const valueOf = (vector: readonly bigint[]): bigint => vector.reduce((sum, each, i) => sum + each * weights[i], 0n);
  const less = (a: readonly bigint[], times: bigint, b: readonly bigint[]): bigint[] =>
    a.map((each, i) => each - times * b[i]);
  // The one step that changes the value, and by how much. A multiple of the modulus can be added without moving.
  let [mover, change]: [readonly bigint[], bigint] = [grid.origin.map(() => 0n), modulus];
  const steps = grid.steps.map((step) => {
    for (let own = valueOf(step); own !== 0n;) {
      [mover, change, step, own] = [step, own, less(mover, change / own, step), change % own];
    }
    return step;
  }).filter((step) => step.some((each) => each !== 0n));
  const excess = valueOf(grid.origin) + constant;
  if (change === 0n ? excess !== 0n : excess % change !== 0n) return undefined;
  return { origin: change === 0n ? grid.origin : less(grid.origin, excess / change, mover), steps };
}

/** The values of the two variables in the integer solutions of the equalities and congruences. */
function gridOf(relations: readonly Relation[], names: Pair<string>): Grid | undefined {
  const all = [...new Set([...names, ...relations.flatMap(({ coefficients }) => Object.keys(coefficients))])];
  let grid: Grid | undefined = { origin: all.map(() => 0n), steps: all.map((a) => all.map((b) => BigInt(a === b))) };
  for (const relation of relations) {
    const form = formOf(relation);
    const weights = all.map((name) => form.get(name) ?? 0n);
    grid &&= restrict(grid, weights, BigInt(relation.constant), BigInt(relation.modulus ?? 0));
  }
  return grid && { origin: grid.origin.slice(0, 2), steps: grid.steps.map((step) => step.slice(0, 2)) };
}

/**
 * The whole points of the polygon that its congruences allow: "all" if they rule none out, and "too many" if the
 * window is too large to list them.
 */
export function dotsOf(
  relations: readonly Relation[],
  names: Pair<string>,
  window: Window,
): Pair<number>[] | "all" | "too many" {
  const exact = relationsAround(relations.filter(({ kind }) => kind !== "inequality"), names);
  if (!exact.some(({ kind }) => kind === "congruence")) return "all";
  const [[left, right], [bottom, top]] = window;
  const isExact = window.flat().every((end) => Number.isSafeInteger(end));
  if (!isExact || (right - left + 1) * (top - bottom + 1) > MOST_CELLS) return "too many";
  const grid = gridOf(exact, names);
  const dots: Pair<number>[] = [];
  for (let x = left; grid !== undefined && x <= right; x++) {
    const line = restrict(grid, [1n, 0n], BigInt(-x));
    const heights = line ? polygonOf(relations, names, [[x, x], window[1]]).map(([, y]) => y) : [];
    for (let y = Math.ceil(Math.min(...heights)); y <= Math.max(...heights); y++) {
      if (restrict(line!, [0n, 1n], BigInt(-y))) dots.push([x, y]);
    }
  }
  return dots;
}
