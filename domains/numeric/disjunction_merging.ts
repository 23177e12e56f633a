/** Chooses which members of a disjunction to join. The choice affects precision only. */
import { addBounds } from "./bound.ts";
import { testOf } from "./constraint_tests.ts";
import type { Constraint, NumericDomain } from "./domain.ts";
import { compare, negate, variable } from "./expression.ts";
import { EVERYTHING, type Interval } from "./interval.ts";

/** Joins are costly, so only so many of the pairs whose bounds are nearest are tried for one merge. */
const TRIED_PAIRS = 3;

/** What joining two members does. */
interface Merge<S> {
  readonly joined: S;
  /** The join has no valuation that both lack. */
  readonly isExact: boolean;
  /** The join has more dimensions than either. */
  readonly addsDimension: boolean;
  /** Both have equally many dimensions. */
  readonly isEven: boolean;
}

interface Pair<S> {
  readonly a: S;
  readonly b: S;
  /** Where they differ. */
  readonly variables: readonly number[];
  readonly distance: number;
  merge?: Merge<S>;
}

/** Drops each member that another contains. Of equal members the first stays. */
export function withoutSubsumed<S>(domain: NumericDomain<S>, members: readonly S[]): S[] {
  let kept: S[] = [];
  for (const member of members) {
    if (kept.some((other) => other === member || domain.leq(member, other))) continue;
    kept = [...kept.filter((other) => !domain.leq(other, member)), member];
  }
  return kept;
}

/** How unlike two ranges of a variable are. The size of a gap does not count: a counter's steps may grow. */
function unlikeness(a: Interval, b: Interval): number {
  if (a.low === b.low && a.high === b.high) return 0;
  const hasGap = addBounds(a.high, 1) < b.low || addBounds(b.high, 1) < a.low;
  const lostEnds = Number((a.low === -Infinity) !== (b.low === -Infinity)) +
    Number((a.high === Infinity) !== (b.high === Infinity));
  return 2 + Number(hasGap) + 2 * lostEnds;
}

function countEqualities(constraints: readonly Constraint[]): number {
  return constraints.filter(({ kind }) => kind === "equality").length;
}

/** The members of one disjunction while they are being merged, oldest first. */
export class Merger<S> {
  readonly #domain: NumericDomain<S>;
  readonly #bounds = new Map<S, Map<number, Interval>>();
  #members: S[] = [];
  #pairs: Pair<S>[] = [];

  /** No member contains another. */
  constructor(domain: NumericDomain<S>, members: readonly S[]) {
    this.#domain = domain;
    for (const member of members) this.#add(member);
  }

  /** Merges the closest pairs until there are at most `bound` members. */
  downTo(bound: number): S[] {
    while (this.#members.length > bound) {
      const pairs = this.#nearest();
      let best = pairs[0];
      for (const pair of pairs) {
        if (harm(this.#try(best)) > 0 && harm(this.#try(pair)) < harm(this.#try(best))) best = pair;
      }
      this.#merge(best);
    }
    return this.#members;
  }

  /** Merges the members that continue one another, as the rounds of one phase of a loop do. */
  byPhase(): S[] {
    for (;;) {
      const pair = this.#nearest(Infinity).find((pair) => harm(this.#try(pair)) <= 1);
      if (pair === undefined) return this.#members;
      this.#merge(pair);
    }
  }

  #merge(pair: Pair<S>): void {
    this.#members = this.#members.filter((member) => member !== pair.a && member !== pair.b);
    this.#add(this.#try(pair).joined);
  }

  /** Adds a member in place of those that it contains. */
  #add(member: S): void {
    const domain = this.#domain;
    const others = this.#members.filter((other) => !domain.leq(other, member));
    const pairs = others.map((other) => {
      const variables = domain.changed(other, member);
      let distance = 0;
      for (const index of variables) {
        distance += unlikeness(this.#boundsOf(other, index), this.#boundsOf(member, index));
      }
      return { a: other, b: member, variables, distance };
    });
    // The newest pairs come first and win ties: merging them is what lets a widening see where a loop is going.
    this.#pairs = [...pairs.reverse(), ...this.#pairs.filter(({ a, b }) => others.includes(a) && others.includes(b))];
    this.#members = [...others, member];
  }

  #nearest(count = TRIED_PAIRS): Pair<S>[] {
    return this.#pairs.toSorted((p, q) => p.distance - q.distance).slice(0, count);
  }

  #boundsOf(member: S, index: number): Interval {
    const known = this.#bounds.get(member) ?? new Map<number, Interval>();
    const range = known.get(index) ?? this.#domain.bounds(member, variable(index)) ?? EVERYTHING;
    this.#bounds.set(member, known.set(index, range));
    return range;
  }

  #try(pair: Pair<S>): Merge<S> {
    if (pair.merge !== undefined) return pair.merge;
    const domain = this.#domain, joined = domain.join(pair.a, pair.b);
    const [first, second, both] = [pair.a, pair.b, joined].map((state) =>
      domain.constraints(domain.keep(state, pair.variables)).flat()
    );
    // The join is exact if whatever in it breaks a constraint of one member lies in the other.
    const isExact = first.every((constraint) => {
      const broken = negate(testOf(constraint)), { left, right } = broken;
      const ways = constraint.kind === "equality" ? [compare("<", left, right), compare("<", right, left)] : [broken];
      return ways.every((way) => {
        const rest = domain.assume(joined, way);
        return rest === undefined || domain.leq(rest, pair.b);
      });
    });
    const [a, b] = [countEqualities(first), countEqualities(second)];
    return pair.merge = { joined, isExact, addsDimension: countEqualities(both) < Math.min(a, b), isEven: a === b };
  }
}

/**
 * Ranks a merge; up to 1, the members are of one phase. A segment and a point beside its end may have an exact join, a
 * thin triangle, but the point starts a new phase.
 */
function harm({ isExact, addsDimension, isEven }: Merge<unknown>): number {
  if (!addsDimension) return isExact ? 0 : 2;
  return isEven ? (isExact ? 1 : 3) : 4;
}
