/** Order, join, meet and widening on products of independent blocks. */
import type { Integer, Limits } from "../../../lib/mod.ts";
import { max, opposite } from "../bound.ts";
import type { Constraint } from "../domain.ts";
import { thresholdAbove, thresholdBelow } from "../interval.ts";
import { type Block, leadersOf, MOST_VARIABLES, sameItems, scopeOf, TooLarge, union, type Widened } from "./block.ts";
import { commonEqualities } from "./equalities.ts";
import { type Factors, simplestFirst } from "./factors.ts";
import { atMost, halves, negateTerms, type Terms } from "./linear.ts";

/** After bounds have crept so often in one block, its widening turns cautious. */
const MOST_STRAIN = 4;

/** Two products, side by side. */
export interface Pair<B> {
  /** The first. */
  readonly a: readonly B[];
  /** The second. */
  readonly b: readonly B[];
}

function ownersOf<B extends Block>(blocks: readonly B[]): Map<number, B> {
  const owners = new Map<number, B>();
  for (const block of blocks) for (const variable of block.variables) owners.set(variable, block);
  return owners;
}

/** `blocks`, with each that equals one of `olds` replaced by that one, so that states go on sharing it. */
export function reusing<B extends Block>(factors: Factors<B>, olds: readonly B[], blocks: readonly B[]): readonly B[] {
  const owners = olds.length > 16 ? ownersOf(olds) : undefined;
  return blocks.map((block) => {
    const first = block.variables[0];
    const old = owners ? owners.get(first) : olds.find((candidate) => candidate.variables[0] === first);
    if (old === undefined || old === block) return block;
    return sameItems(old.variables, block.variables) && factors.algebra.equal(old, block) ? old : block;
  });
}

/** Sets aside the blocks that are in both products. */
function factorOut<B extends Block>(factors: Factors<B>, a: readonly B[], b: readonly B[]): Pair<B> & { both: B[] } {
  const onlyA = new Set(a), onlyB: B[] = [], both: B[] = [];
  for (const block of reusing(factors, a, b)) (onlyA.delete(block) ? both : onlyB).push(block);
  return { a: both.length === 0 ? a : [...onlyA], b: onlyB, both };
}

/** Cuts two products into the smallest pairs that share no variable with one another. */
function groupsOf<B extends Block>(a: readonly B[], b: readonly B[]): Pair<B>[] {
  if (a.length === 1 && b.length === 1 && a[0].variables[0] === b[0].variables[0]) return [{ a, b }];
  const positions = new Map(union(scopeOf(a), scopeOf(b)).map((variable, position) => [variable, position]));
  const blocks = a.concat(b);
  const links = blocks.map((block) => block.variables.map((variable) => positions.get(variable)!));
  const leaders = leadersOf(positions.size, links);
  const groups = new Map<number, { a: B[]; b: B[] }>();
  blocks.forEach((block, index) => {
    const leader = leaders[links[index][0]];
    const group = groups.get(leader) ?? { a: [], b: [] };
    groups.set(leader, group);
    (index < a.length ? group.a : group.b).push(block);
  });
  return [...groups.values()];
}

/** Whether a product, given as the block of each variable, is within `block`. */
export function entails<B extends Block>(
  factors: Factors<B>,
  ownerOf: (variable: number) => B | undefined,
  block: B,
): boolean {
  const parts: B[] = [];
  for (let i = 0; i < block.variables.length; i++) {
    const part = ownerOf(block.variables[i]);
    if (part === undefined) return false;
    if (!parts.includes(part)) parts.push(part);
  }
  return factors.algebra.entails(parts, block);
}

function isWithin<B extends Block>(factors: Factors<B>, owners: Map<number, B>, blocks: readonly B[]): boolean {
  return blocks.every((block) => entails(factors, (variable) => owners.get(variable), block));
}

/** An upper bound of both; the least, unless that passes a size limit. It is `a` or `b` itself if one holds the other. */
export function joinFactors<B extends Block>(factors: Factors<B>, a: readonly B[], b: readonly B[]): readonly B[] {
  const rest = factorOut(factors, a, b);
  const inA = ownersOf(rest.a), inB = ownersOf(rest.b);
  if (isWithin(factors, inB, rest.a)) return a;
  if (isWithin(factors, inA, rest.b)) return b;
  // What is free on one side is free in the hull. Without it, more blocks may be common, and the rest are smaller.
  const isBound = (variable: number): boolean => inA.has(variable) && inB.has(variable);
  const left = factors.project(rest.a, isBound), right = factors.project(rest.b, isBound);
  if (left !== rest.a || right !== rest.b) return rest.both.concat(joinFactors(factors, left, right));
  try {
    return rest.both.concat(reusing(factors, right, factors.algebra.join(left, right)));
  } catch (error) {
    factors.concede(error);
    return rest.both.concat(joinLoosely(factors, left, right));
  }
}

/** Joins each group by itself, or else moves each constraint out until both sides meet it. Equalities are still found. */
function joinLoosely<B extends Block>(factors: Factors<B>, a: readonly B[], b: readonly B[]): readonly B[] {
  const scope = scopeOf(a), groups = groupsOf(a, b);
  const equalities = scope.length > MOST_VARIABLES
    ? []
    : simplestFirst(commonEqualities(scope, factors.constraintsOf(a), factors.constraintsOf(b)));
  if (groups.length > 1) {
    return factors.admit(groups.flatMap((group) => joinFactors(factors, group.a, group.b)), equalities);
  }
  const known = [a, b].flatMap((side) => factors.boundsOf(side).concat(factors.constraintsOf(side)));
  const relaxed = known.flatMap(halves).flatMap((constraint) => {
    const terms = negateTerms(constraint.terms);
    return atMost(terms, max(factors.upper(a, terms, "outward"), factors.upper(b, terms, "outward")));
  });
  return factors.admit([], simplestFirst(equalities.concat(relaxed)));
}

/** The intersection, unless that passes a size limit. */
export function meetFactors<B extends Block>(
  factors: Factors<B>,
  a: readonly B[],
  b: readonly B[],
): readonly B[] | undefined {
  const result: B[] = [];
  for (const group of groupsOf(a, b)) {
    let blocks: readonly B[] | undefined = group.a;
    if (!isWithin(factors, ownersOf(group.a), group.b)) {
      blocks = isWithin(factors, ownersOf(group.b), group.a)
        ? group.b
        : factors.constrain(group.a, factors.constraintsOf(group.b));
    }
    if (blocks === undefined) return undefined;
    result.push(...blocks);
  }
  return result;
}

/** The blocks, with at least the greatest strain among `sources` plus `added`. */
export function strained<B extends Block>(blocks: readonly B[], sources: readonly B[], added: number): readonly B[] {
  const strain = sources.reduce((most, source) => Math.max(most, source.strain), 0) + added;
  return blocks.map((block) => block.strain >= strain ? block : { ...block, strain });
}

/** A heuristic that passes a size limit is just not used. */
function tightened<B extends Block>(
  factors: Factors<B>,
  previous: readonly B[],
  next: readonly B[],
  widened: readonly B[],
): readonly B[] | undefined {
  try {
    return factors.algebra.tighten?.(previous, next, widened);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
}

function widenGroup<B extends Block>(
  factors: Factors<B>,
  { a: previous, b: next }: Pair<B>,
  tightens: boolean,
): Widened<B> {
  const cautious = previous.some((block) => block.strain >= MOST_STRAIN);
  try {
    const widened = factors.algebra.widen(previous, next, cautious);
    const tighter = tightens ? tightened(factors, previous, next, widened.blocks) : undefined;
    return tighter === undefined ? widened : { blocks: tighter, crept: false };
  } catch (error) {
    factors.concede(error);
    const known = (cautious ? [] : factors.boundsOf(previous)).concat(factors.constraintsOf(previous));
    const stable = known.flatMap(halves).filter((constraint) => factors.satisfies(next, constraint));
    return { blocks: factors.admit([], simplestFirst(stable)), crept: true };
  }
}

/** For each bound of a variable in `next`, the nearest threshold beyond it. */
function thresholdsAround<B extends Block>(
  factors: Factors<B>,
  next: readonly B[],
  thresholds: readonly Integer[],
): Constraint[] {
  return scopeOf(next).flatMap((variable) => {
    const up: Terms = [[variable, 1]], down: Terms = [[variable, -1]];
    const high = thresholdAbove(thresholds, factors.upper(next, up, "outward"));
    const low = thresholdBelow(thresholds, opposite(factors.upper(next, down, "outward")));
    return atMost(up, high).concat(atMost(down, opposite(low)));
  });
}

/**
 * Widens each group of blocks by itself. A step that lets bounds creep adds to the group's strain, which its blocks
 * hand on however they split or merge; so every chain either stops creeping or turns cautious, and then stops.
 */
export function widenFactors<B extends Block>(
  factors: Factors<B>,
  previous: readonly B[],
  next: readonly B[],
  { thresholds, bhrz = false }: Limits = {},
): readonly B[] {
  const inNext = ownersOf(next);
  const rest = factorOut(factors, factors.project(previous, (variable) => inNext.has(variable)), next);
  const result = rest.both;
  for (const group of groupsOf(rest.a, rest.b)) {
    if (group.a.length === 0 || group.b.length === 0) continue;
    const { blocks, crept } = widenGroup(factors, group, bhrz);
    const cuts = thresholds === undefined ? [] : thresholdsAround(factors, group.b, thresholds);
    const limited = factors.algebra.isOrdered ? factors.admit(blocks, cuts) : blocks;
    result.push(...strained(limited, group.a, crept ? 1 : 0));
  }
  return result;
}
