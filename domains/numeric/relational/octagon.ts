/** One block of zones or octagons: how to build it, bound a linear form in it, and read it. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { magnitude, min, multiplyBounds, opposite } from "../bound.ts";
import type { Constraint } from "../domain.ts";
import type { Block } from "./block.ts";
import { addTerms, atMost, type Terms } from "./linear.ts";
import { cell, half, highOf, highsOf, plus, relatedSets, type Sums, unbounded } from "./sum_matrix.ts";

/** A set of points with bounds on each `±x ± y`. */
export interface Octagon extends Block {
  /** Closed, so equal sets have equal entries. */
  readonly sums: Sums;
  /** The matrix that a cautious widening gave, of which `sums` is the closure. Only the next widening reads it. */
  readonly unclosed: Sums | undefined;
}

/** The terms of a longer form are bounded one by one, without looking for pairs. */
export const MOST_PAIRED_TERMS = 8;

/** The node of a term's variable that has the sign of its coefficient. */
export function nodeOf(scope: readonly number[], term: Terms[number]): number {
  return 2 * scope.indexOf(term[0]) + (term[1] < 0 ? 1 : 0);
}

/** A node, as terms. */
export function termsOf(scope: readonly number[], node: number): Terms {
  return [[scope[node >> 1], node & 1 ? -1 : 1]];
}

/** A fresh matrix for the product of the parts, over any list of variables. It is closed if theirs are. */
export function gather(parts: readonly Octagon[], scope: readonly number[]): Sums {
  if (parts.length === 1 && parts[0].variables === scope) return parts[0].sums.slice();
  const nodes = 2 * scope.length, sums = unbounded(cell(nodes, 0)), highs = unbounded(nodes);
  const owners: number[] = [], origins: number[] = [];
  for (let i = 0; i < scope.length; i++) {
    let owner = parts.length, index = -1;
    while (index < 0 && --owner >= 0) index = parts[owner].variables.indexOf(scope[i]);
    owners.push(owner);
    origins.push(2 * index);
    if (owner < 0) continue;
    highs[2 * i] = highOf(parts[owner].sums, 2 * index);
    highs[2 * i + 1] = highOf(parts[owner].sums, 2 * index + 1);
  }
  for (let u = 0, at = 0; u < nodes; at += ++u) {
    const owner = owners[u >> 1];
    if (owner >= 0) {
      const source = parts[owner].sums, origin = origins[u >> 1] + (u & 1), high = highs[u];
      for (let v = 0; v <= u; v++) {
        sums[at + v] = owners[v >> 1] === owner
          ? source[cell(origin, origins[v >> 1] + (v & 1))]
          : plus(high, highs[v]);
      }
    }
    if (u & 1) sums[at + u - 1] = 0;
  }
  return sums;
}

/** The block of a closed matrix. */
export function octagonOf(variables: readonly number[], sums: Sums): Octagon {
  return { variables, strain: 0, sums, unclosed: undefined };
}

/** The independent factors of a closed matrix. A relation that the bounds imply is no relation. */
export function factorise(scope: readonly number[], sums: Sums): Octagon[] {
  const whole = [octagonOf(scope, sums)];
  const sets = relatedSets(sums, scope.length);
  if (sets.length === 1 && sets[0].length === scope.length) return whole;
  return sets.map((set) => {
    const part = set.length === 1 ? [scope[set[0]]] : scope.filter((_, index) => set.includes(index));
    return octagonOf(part, gather(whole, part));
  });
}

/**
 * An upper bound of terms over the scope. It is exact for one or two terms. Otherwise it pairs off nodes greedily,
 * unbounded ones first, so it is never above the sum of the terms' own bounds.
 */
export function upperOf(scope: readonly number[], sums: Sums, terms: Terms): Integer {
  if (terms.length === 1) return multiplyBounds(magnitude(terms[0][1]), highOf(sums, nodeOf(scope, terms[0])));
  const nodes = terms.map((term) => nodeOf(scope, term)), weights = terms.map((term) => magnitude(term[1]));
  const highs = nodes.map((node) => highOf(sums, node));
  let total: Integer = 0;
  while (terms.length <= MOST_PAIRED_TERMS) {
    let first = -1, second = -1, bestRescued = 0, bestGain: Integer = 0;
    for (let i = 0; i < nodes.length; i++) {
      for (let j = 0; j < i; j++) {
        const bound = sums[cell(nodes[i], nodes[j])];
        if (weights[i] === 0 || weights[j] === 0 || bound === Infinity) continue;
        const rescued = Number(highs[i] === Infinity) + Number(highs[j] === Infinity);
        const apart = plus(highs[i] === Infinity ? 0 : highs[i], highs[j] === Infinity ? 0 : highs[j]);
        const gain = exact.subtract(apart, bound);
        if (rescued < bestRescued || (rescued === bestRescued && gain <= bestGain)) continue;
        first = i, second = j, bestRescued = rescued, bestGain = gain;
      }
    }
    if (first < 0) break;
    const weight = min(weights[first], weights[second]);
    total = plus(total, exact.multiply(weight, sums[cell(nodes[first], nodes[second])]));
    weights[first] = exact.subtract(weights[first], weight);
    weights[second] = exact.subtract(weights[second], weight);
  }
  for (let i = 0; i < nodes.length; i++) total = plus(total, multiplyBounds(weights[i], highs[i]));
  return total;
}

/**
 * A system with no member that the others imply over the rationals: the strong reduction of Bagnara, Hill, Mazzi and
 * Zaffanella (2005). No variable may be constant, unless it is alone.
 */
export function reducedSystem({ variables, sums }: Octagon): Constraint[] {
  const count = 2 * variables.length, highs = highsOf(sums, count);
  const isFixed = (u: number, v: number): boolean => plus(sums[cell(u, v)], sums[cell(u ^ 1, v ^ 1)]) === 0;
  const sumOf = (u: number, v: number): Terms => addTerms(termsOf(variables, u), 1, termsOf(variables, v));
  if (isFixed(0, 0)) return [{ kind: "equality", terms: termsOf(variables, 0), constant: opposite(highs[0]) }];
  const system: Constraint[] = [], leaders: number[] = [];
  for (let u = 0; u < count; u += 2) {
    const v = leaders.find((leader) => isFixed(u, leader));
    if (v === undefined) leaders.push(u, u + 1);
    else system.push({ kind: "equality", terms: sumOf(u, v), constant: opposite(sums[cell(u, v)]) });
  }
  for (const u of leaders) {
    for (const v of leaders) {
      const bound = sums[cell(u, v)];
      if (v > u || v === (u ^ 1) || bound === Infinity || (u !== v && plus(highs[u], highs[v]) <= bound)) continue;
      const isImplied = leaders.some((k) =>
        k >> 1 !== u >> 1 && k >> 1 !== v >> 1 &&
        (plus(sums[cell(u, k)], sums[cell(k ^ 1, v)]) <= bound ||
          (u === v && plus(sums[cell(u, k)], highs[k ^ 1]) <= highs[u]))
      );
      if (!isImplied) system.push(...u === v ? atMost(termsOf(variables, u), half(bound)) : atMost(sumOf(u, v), bound));
    }
  }
  return system;
}
