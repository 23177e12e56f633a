/**
 * Bounds on the sums of pairs of nodes, where node `2i` is a block's variable `i` and node `2i + 1` is its opposite.
 * This is Miné's matrix for octagons (2006) in a symmetric form, of which the lower triangle is stored. It is *closed*
 * when each entry is the greatest value of its sum at an integer point (Bagnara, Hill and Zaffanella, 2008).
 */
import type { Integer } from "../../../lib/mod.ts";
import { addBounds, floorDivide } from "../bound.ts";

/** Entry `cell(u, v)` bounds `u + v` from above. V8 stores it as raw doubles until an entry passes 2^53. */
export type Sums = Integer[];

/** Where the bound of `u + v` is stored. */
export function cell(u: number, v: number): number {
  return u >= v ? (u * (u + 1) >> 1) + v : (v * (v + 1) >> 1) + u;
}

/** The sum of two upper bounds. */
export function plus(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (Math.abs(sum) <= Number.MAX_SAFE_INTEGER || sum === Infinity) return sum;
  }
  return addBounds(a, b);
}

/** Half of an upper bound, rounded down. */
export function half(a: Integer): Integer {
  return typeof a === "number" ? Math.floor(a / 2) : floorDivide(a, 2);
}

/** So many infinite bounds. */
export function unbounded(count: number): Integer[] {
  return new Array<Integer>(count).fill(Infinity);
}

/** The upper bound of a node. */
export function highOf(sums: Sums, u: number): Integer {
  return half(sums[cell(u, u)]);
}

/** The upper bound of each node. */
export function highsOf(sums: Sums, nodes: number): Integer[] {
  const highs = unbounded(nodes);
  for (let u = 0; u < nodes; u++) highs[u] = highOf(sums, u);
  return highs;
}

/** The bound of `u + v` for each `v`. */
export function lineOf(sums: Sums, nodes: number, u: number): Integer[] {
  const line = unbounded(nodes);
  for (let v = 0; v < nodes; v++) line[v] = sums[cell(u, v)];
  return line;
}

/** Lowers the bound of each `u + v` to `base + line[v]`. */
function lowerLine(sums: Sums, u: number, base: Integer, line: readonly Integer[]): void {
  for (let v = 0; v < line.length; v++) {
    const bound = plus(base, line[v]), at = cell(u, v);
    if (bound < sums[at]) sums[at] = bound;
  }
}

/**
 * Adds `a + b ≤ bound` to a closed matrix and closes it again, in quadratic time at worst (Chawdhary, Robbins and
 * King, 2019). The bound is even if `a` is `b`. False if no integer point is left.
 */
export function addSum(sums: Sums, nodes: number, a: number, b: number, bound: Integer): boolean {
  if (sums[cell(a, b)] <= bound) return true;
  if (plus(sums[cell(a ^ 1, b ^ 1)], bound) < 0) return false;
  const lessA = lineOf(sums, nodes, a ^ 1), lessB = lineOf(sums, nodes, b ^ 1), highs = highsOf(sums, nodes);
  const depthA = highs[a ^ 1], depthB = highs[b ^ 1];
  const nearer: number[] = [], lowered: number[] = [];
  for (let u = 0; u < nodes; u++) {
    const withB = plus(lessA[u], bound), withA = plus(lessB[u], bound);
    if (a !== b && withB < sums[cell(u, b)]) nearer.push(u);
    let high = half(plus(withB, lessB[u]));
    if (plus(withB, depthB) < high) high = plus(withB, depthB);
    if (plus(withA, depthA) < high) high = plus(withA, depthA);
    if (high >= highs[u]) continue;
    highs[u] = high;
    lowered.push(u);
  }
  for (const u of lowered) if (plus(highs[u], highs[u ^ 1]) < 0) return false;
  for (const u of nearer) lowerLine(sums, u, plus(lessA[u], bound), lessB);
  for (const u of lowered) lowerLine(sums, u, highs[u], highs);
  return true;
}

/**
 * Closes a matrix whose entries are tight but for those of the `loose` pairs of nodes, listed flat. It has an integer
 * point. Returns the number of steps taken.
 */
export function closeLoose(sums: Sums, nodes: number, loose: readonly number[]): number {
  let steps = 0;
  for (let isChanging = true; isChanging; steps += loose.length * nodes) {
    isChanging = false;
    for (let i = 0; i < loose.length; i += 2) {
      const u = loose[i], v = loose[i + 1];
      let best = plus(highOf(sums, u), highOf(sums, v));
      for (let k = 0; k < nodes; k++) {
        const first = sums[cell(u, k)];
        if (first === Infinity) continue;
        const path = plus(first, sums[cell(k ^ 1, v)]);
        if (path < best) best = path;
        if (u !== v) continue;
        const direct = plus(first, highOf(sums, k ^ 1));
        if (plus(direct, direct) < best) best = plus(direct, direct);
      }
      if (u === v) best = plus(half(best), half(best));
      if (best >= sums[cell(u, v)]) continue;
      sums[cell(u, v)] = best;
      isChanging = true;
    }
  }
  return steps;
}

/** Whether the bound of `u + v` says more than those of `u` and `v`. */
function isRelation(sums: Sums, highs: readonly Integer[], u: number, v: number): boolean {
  return sums[cell(u, v)] < plus(highs[u], highs[v]);
}

/** The smallest sets of variables with no relation between them, less the variables that are free. */
export function relatedSets(sums: Sums, count: number): number[][] {
  const highs = highsOf(sums, 2 * count), sets: number[][] = [], unseen: number[] = [];
  for (let i = count - 1; i >= 0; i--) unseen.push(i);
  while (unseen.length > 0) {
    const set = [unseen.pop()!];
    for (let visited = 0; visited < set.length && unseen.length > 0; visited++) {
      const u = 2 * set[visited];
      let left = 0;
      for (let i = 0; i < unseen.length; i++) {
        const v = 2 * unseen[i];
        const isRelated = isRelation(sums, highs, u, v + 1) || isRelation(sums, highs, u + 1, v) ||
          isRelation(sums, highs, u, v) || isRelation(sums, highs, u + 1, v + 1);
        if (isRelated) set.push(unseen[i]);
        else unseen[left++] = unseen[i];
      }
      while (unseen.length > left) unseen.pop();
    }
    if (set.length > 1 || highs[2 * set[0]] !== Infinity || highs[2 * set[0] + 1] !== Infinity) sets.push(set);
  }
  return sets;
}
