import { InputError, type Limits } from "../../lib/mod.ts";
import { Splitter } from "./disjunction_cases.ts";
import { Merger, withoutSubsumed } from "./disjunction_merging.ts";
import type { DomainHooks } from "./domain.ts";
import { hull } from "./interval.ts";
import { joinResidues } from "./residue.ts";
import { type CapableDomain, conjunctionsOf } from "./capabilities.ts";

/** A state of `disjunction`. It stands for the union of its members. */
export interface DisjunctionState<S> {
  /** At least one, oldest first. None contains another. */
  readonly members: readonly S[];
  /** How many widenings in a row led here. */
  readonly rounds: number;
}

/** How many members a disjunction has at most, unless it is given a bound. */
const DEFAULT_MEMBERS = 4;

/** The greatest bound. Merging costs its square. */
const MOST_MEMBERS = 64;

/**
 * Unions of at most `bound` states of `inner`. The widening extrapolates each member from the earlier ones that it
 * contains, and lets a member that continues none start a phase of its own (after Bagnara, Hill and Zaffanella, 2006).
 * If that has not settled after some rounds, it widens the join of all members, so that every chain stops.
 */
export function disjunction<S>(
  inner: CapableDomain<S>,
  bound = DEFAULT_MEMBERS,
  hooks: DomainHooks = {},
): CapableDomain<DisjunctionState<S>> {
  if (!Number.isInteger(bound) || bound < 1 || bound > MOST_MEMBERS) {
    throw new InputError(
      "usage",
      `the bound of a disjunction is a whole number from 1 to ${MOST_MEMBERS}, not ${bound}`,
    );
  }
  type State = DisjunctionState<S>;
  const separateRounds = 16 + 4 * bound;
  const joinAll = (members: readonly S[]) => members.reduce((a, b) => inner.join(a, b));
  const covers = (state: State, member: S) => state.members.some((own) => own === member || inner.leq(member, own));
  const leq = (a: State, b: State) => a === b || a.members.every((member) => covers(b, member));

  /** The union of `members`, of which there are some; `origin` itself if they are its own. */
  function union(origin: State, members: readonly S[], rounds: number): State {
    if (members.length === origin.members.length && members.every((member, at) => member === origin.members[at])) {
      return rounds === origin.rounds ? origin : { members, rounds };
    }
    hooks.onWork?.(1 + (members.length ** 2 >> 3));
    const kept = withoutSubsumed(inner, members);
    if (kept.length > bound) hooks.onWork?.(kept.length ** 2);
    return { members: kept.length > bound ? new Merger(inner, kept).downTo(bound) : kept, rounds };
  }

  /** Projections and moves keep the count of rounds; a step of the program starts it anew. */
  const reshape = (state: State, apply: (member: S) => S) => union(state, state.members.map(apply), state.rounds);

  function step(state: State, apply: (member: S) => (S | undefined)[], rounds = 0): State | undefined {
    const members = state.members.flatMap(apply).filter((member) => member !== undefined);
    return members.length === 0 ? undefined : union(state, members, rounds);
  }

  /** Widens the join of `earlier` toward `member`, which contains them all. */
  function extrapolate(earlier: readonly S[], member: S, limits?: Limits): S {
    const start = joinAll(earlier);
    return inner.widen(start, inner.leq(start, member) ? member : inner.join(start, member), limits);
  }

  function widen(previous: State, next: State, limits?: Limits): State {
    if (leq(next, previous)) return previous;
    const rounds = previous.rounds + 1;
    if (rounds > separateRounds) {
      return { members: [extrapolate(previous.members, joinAll(next.members), limits)], rounds };
    }
    const members = new Merger(inner, next.members).byPhase().map((member) => {
      const earlier = previous.members.filter((old) => inner.leq(old, member));
      return earlier.length === 0 || earlier.includes(member) ? member : extrapolate(earlier, member, limits);
    });
    return union(previous, members, rounds);
  }

  const residue = inner.residue?.bind(inner);
  return {
    name: bound === DEFAULT_MEMBERS ? `disjunction(${inner.name})` : `disjunction(${inner.name}, ${bound})`,
    top: { members: [inner.top], rounds: 0 },
    leq,
    join: (a, b) =>
      union(a, [...a.members, ...b.members.filter((member) => !covers(a, member))], Math.max(a.rounds, b.rounds)),
    widen,
    meet: (a, b) =>
      step(a, (own) => covers(b, own) ? [own] : b.members.map((other) => inner.meet(own, other)), a.rounds),
    assign: (state, target, value) =>
      step(
        state,
        (member) =>
          new Splitter(inner, bound).cases(member, value).map(([piece, simple]) => inner.assign(piece, target, simple)),
      ),
    assume: (state, test) => step(state, (member) => new Splitter(inner, bound).assume(member, test)),
    bounds: (state, value) => state.members.map((member) => inner.bounds(member, value)).reduce(hull),
    residue: residue &&
      ((state, value) =>
        state.members.map((member) => residue(member, value)).reduce((a, b) => a && b ? joinResidues(a, b) : a ?? b)),
    forget: (state, variables) => reshape(state, (member) => inner.forget(member, variables)),
    keep: (state, variables) => reshape(state, (member) => inner.keep(member, variables)),
    rename: (state, moves) => reshape(state, (member) => inner.rename(member, moves)),
    changed(a, b) {
      const differences = a.members.length === b.members.length
        ? a.members.flatMap((member, at) => inner.changed(member, b.members[at]))
        : [...a.members, ...b.members].flatMap((member) => inner.changed(a.members[0], member));
      return [...new Set(differences)];
    },
    constraints: (state) => state.members.flatMap((member) => inner.constraints(member)),
    conjunctions: (state) => state.members.flatMap((member) => conjunctionsOf(inner, member)),
  };
}
