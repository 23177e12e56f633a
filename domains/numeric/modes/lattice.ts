/** Order, join, meet and widening on the states of `modes`. Each works only on the regions where two states differ. */
import type { Limits } from "../../../lib/mod.ts";
import type { DomainHooks } from "../domain.ts";
import { ascending } from "../relational/block.ts";
import { EMPTY, everyDifference, get } from "../../../lib/values/vector.ts";
import { allGroups, type Group, type Groups, groupsOf, type ModesState, regrouped, withGroup } from "./groups.ts";
import { allUsages, noted, usageOf } from "./labels.ts";
import { type Members, withKey } from "./members.ts";
import { shrunk } from "./overflow.ts";

/** Within one operation a partition may pass its bound by this factor, since a projection often follows. */
export const SLACK = 4;

/** A group with more members than this is crowded. */
const CROWD = 32;

/** The lattice operations. */
export class ModesLattice<S> {
  readonly #members: Members<S>;
  readonly #groups: Groups<S>;
  readonly #bound: number;
  readonly #most: number;
  readonly #hooks: DomainHooks;

  /** A group has at most `bound` members after a join. */
  constructor(members: Members<S>, groups: Groups<S>, bound: number, hooks: DomainHooks) {
    this.#members = members;
    this.#groups = groups;
    this.#bound = bound;
    this.#most = SLACK * bound;
    this.#hooks = hooks;
  }

  /** The state with the group in place of what it said of those variables, shrunk to `bound` members if need be. */
  install(state: ModesState<S>, group: Group<S>, bound: number = this.#most): ModesState<S> {
    const { groups, dropped } = shrunk(this.#members, group, bound, state.usages);
    if (
      groups[0] === group && group.members.length > 1 &&
      get(state.owners, group.variables[0])?.variables === group.variables
    ) {
      return withGroup(state, group);
    }
    if (dropped.length > 0) {
      this.#hooks.onLoss?.(`modes: gave up a mode that needs more than ${this.#bound} members`);
    }
    const usages = dropped.reduce((all, index) => noted(all, index, { isIgnored: true }), state.usages);
    return this.#groups.replace({ ...state, usages }, group.variables, groups);
  }

  /** Includes every variable of which the two states say different things. */
  changed(a: ModesState<S>, b: ModesState<S>): number[] {
    const variables = new Set([...regrouped(a, b), ...this.#members.inner.changed(a.base.state, b.base.state)]);
    everyDifference(a.base.labels, b.base.labels, (_x, _y, index) => variables.add(index).size > 0);
    return [...variables];
  }

  leq(a: ModesState<S>, b: ModesState<S>): boolean {
    const members = this.#members, groups = this.#groups, variables = regrouped(a, b);
    const isCovered = (group: Group<S>): boolean => {
      const region = groups.regions([a], group.variables).flat();
      return members.isCovered(groups.expand(a, region, this.#most), group.members);
    };
    if (!groupsOf(b, variables).every(isCovered)) return false;
    return members.leq(a.base, b.base) || members.leq(groups.flattened(a.base, groupsOf(a, variables)), b.base);
  }

  /**
   * The regions where the states differ become one group, which remembers that they differ together. A region that is
   * equal on both sides stays apart, and so do all of them if one state contains the other or the group would not fit.
   */
  join(a: ModesState<S>, b: ModesState<S>): ModesState<S> {
    if (a === b) return a;
    const members = this.#members, groups = this.#groups;
    const notes = { usages: allUsages(a.usages, b.usages), rounds: Math.max(a.rounds, b.rounds) };
    const differing = regrouped(a, b), [own, other] = [a, b].map((state) => get(state.owners, differing[0] ?? 0));
    if (differing.length === 0 && a.base.key === b.base.key) {
      return { ...a, ...notes, base: members.join(a.base, b.base) };
    }
    // The commonest case: a test has divided one group, and its parts come together again.
    if (a.base === b.base && own?.variables.length === differing.length && own.variables === other?.variables) {
      const both = { variables: own.variables, members: members.union(own.members, other.members) };
      return this.install({ ...a, ...notes }, both, this.#bound);
    }
    let regions = groups.regions([a, b], this.changed(a, b));
    if (regions.length > 1) {
      const compared = regions.map((region) => {
        const left = groups.expand(a, region, this.#most), right = groups.expand(b, region, this.#most);
        const isExact = Math.max(groups.sizeOf(a, region), groups.sizeOf(b, region)) <= this.#most;
        return {
          region,
          inA: isExact && members.isCovered(right, left),
          inB: isExact && members.isCovered(left, right),
        };
      });
      // One side that has several groups is better kept as it is, than multiplied out to hold a part of itself.
      const isFactored = (state: ModesState<S>) => groupsOf(state, regions.flat()).length > 1;
      if (isFactored(a) && compared.every(({ inA }) => inA)) return { ...a, ...notes };
      if (isFactored(b) && compared.every(({ inB }) => inB)) return { ...b, ...notes };
      regions = compared.filter(({ inA, inB }) => !inA || !inB).map(({ region }) => region);
      const whole = ascending(regions.flat());
      const fits = (state: ModesState<S>) => groups.sizeOf(state, whole) <= this.#bound || !isFactored(state);
      if (whole.length > 0 && fits(a) && fits(b)) regions = [whole];
    }
    return regions.reduce((state, variables) => {
      const both = members.union(groups.expand(a, variables, this.#most), groups.expand(b, variables, this.#most));
      return this.install(state, { variables, members: both }, this.#bound);
    }, { ...a, ...notes });
  }

  meet(a: ModesState<S>, b: ModesState<S>): ModesState<S> | undefined {
    const members = this.#members, groups = this.#groups;
    const regions = groups.regions([a, b], regrouped(a, b));
    const [left, right] = [a, b].map((state) => groups.replace(state, regions.flat(), []));
    const base = members.meet(left.base, right.base);
    if (base === undefined) return undefined;
    let result = { ...left, base, usages: allUsages(a.usages, b.usages) };
    for (const variables of regions) {
      const both = members.intersection(
        groups.expand(a, variables, this.#most),
        groups.expand(b, variables, this.#most),
        SLACK * this.#most,
      );
      if (both.length === 0) return undefined;
      result = this.install(result, { variables, members: both });
    }
    return result;
  }

  /** The state in which a crowded group no longer tells members apart by the variables that nothing has read. */
  #thinned(state: ModesState<S>, { variables, members }: Group<S>): ModesState<S> {
    const idle = members.length > CROWD ? variables.filter((index) => !usageOf(state.usages, index).isRead) : [];
    if (idle.length === 0) return state;
    const usages = idle.reduce((all, index) => noted(all, index, { isIdle: true }), state.usages);
    const fewer = this.#members.partition(members.map((member) => this.#members.unlabel(member, idle)));
    return this.install({ ...state, usages }, { variables, members: fewer });
  }

  /**
   * Each member is widened from the one that had its labels, and a member with new labels is taken as it is. After more
   * rounds than a group can have members, the hull of the whole state is widened instead, so that every chain stops.
   */
  widen(previous: ModesState<S>, given: ModesState<S>, limits?: Limits): ModesState<S> {
    if (this.leq(given, previous)) return previous;
    const next = groupsOf(given, regrouped(previous, given)).reduce(
      (state, group) => this.#thinned(state, group),
      given,
    );
    const members = this.#members, groups = this.#groups, rounds = previous.rounds + 1;
    if (rounds > 32 + this.#bound) {
      const [before, after] = [previous, next].map((state) => groups.flattened(state.base, allGroups(state)));
      return { base: members.widen(before, after, limits), owners: EMPTY, usages: next.usages, rounds };
    }
    const variables = regrouped(previous, next), grown = groupsOf(next, variables);
    const owned = grown.flatMap((group) => group.variables),
      freed = groupsOf(previous, variables)
        .filter((group) => !group.variables.every((index) => owned.includes(index)));
    const before = members.forget(groups.flattened(previous.base, freed), owned);
    return grown.reduce((state, group) => {
      const region = groups.regions([previous], group.variables).flat();
      const all = groups.expand(previous, region, this.#most);
      const olds = region.length === group.variables.length
        ? all
        : members.partition(all.map((each) => members.keep(each, group.variables)));
      const widened = group.members.map((member) => {
        const old = withKey(olds, member.key);
        return old === undefined ? member : members.widen(old, member, limits);
      });
      return this.install(state, { variables: group.variables, members: members.partition(widened) });
    }, { ...next, base: members.widen(before, next.base, limits), rounds });
  }
}
