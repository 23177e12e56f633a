/** A state of `modes` is a product of independent partitions. This file takes them apart and puts them together. */
import { relatives } from "../product_knowledge.ts";
import { ascending, leadersOf } from "../relational/block.ts";
import { everyDifference, forEach, get, set, setAll, type Vector } from "../../../lib/values/vector.ts";
import type { Usages } from "./labels.ts";
import type { Member, Members, Partition } from "./members.ts";

/** A partition that says nothing of any variable but its own. */
export interface Group<S> {
  /** Ascending. */
  readonly variables: readonly number[];
  /** At least one. */
  readonly members: Partition<S>;
}

/**
 * A state of `modes`: the valuations that are in `base` and in each group. No two groups share a variable, and `base`
 * says nothing of theirs.
 */
export interface ModesState<S> {
  /** What is known of the variables that no mode has a bearing on. */
  readonly base: Member<S>;
  /** The group of each other variable. */
  readonly owners: Vector<Group<S>>;
  /** What decides which variables are modes. */
  readonly usages: Usages;
  /** How many widenings led here since the last test. */
  readonly rounds: number;
}

/** The groups that have some of the variables. */
export function groupsOf<S>({ owners }: ModesState<S>, variables: Iterable<number>): Group<S>[] {
  const groups: Group<S>[] = [];
  for (const index of variables) {
    const group = get(owners, index);
    if (group !== undefined && !groups.includes(group)) groups.push(group);
  }
  return groups;
}

/** Every group of the state. */
export function allGroups<S>({ owners }: ModesState<S>): Group<S>[] {
  const groups: Group<S>[] = [];
  forEach(owners, (group, index) => group.variables[0] === index && groups.push(group));
  return groups;
}

/** The state with a group in place of the one that has the same variables. */
export function withGroup<S>(state: ModesState<S>, group: Group<S>): ModesState<S> {
  const { base, usages, rounds } = state;
  return { base, owners: setAll(state.owners, group.variables, group), usages, rounds };
}

/** The variables whose group is not the same in the two states. */
export function regrouped<S>(a: ModesState<S>, b: ModesState<S>): number[] {
  const variables: number[] = [];
  everyDifference(a.owners, b.owners, (_x, _y, index) => variables.push(index) > 0);
  return variables;
}

/** Operations on the groups of states. A *region* is a set of variables that is tied to no variable outside it. */
export class Groups<S> {
  readonly #members: Members<S>;
  readonly #hulls = new WeakMap<Group<S>, Member<S>>();

  /** Works with these members. */
  constructor(members: Members<S>) {
    this.#members = members;
  }

  /** The variables that are tied to this one by its group, or by a relation in the base. */
  #tiedTo(state: ModesState<S>, index: number): readonly number[] {
    const { inner } = this.#members;
    return get(state.owners, index)?.variables ??
      (inner.knowsOnlyBounds ? [] : relatives(inner, state.base.state, [index]));
  }

  /** The smallest sets that hold the variables and are regions of all the states. Each is ascending. */
  regions(states: readonly ModesState<S>[], variables: Iterable<number>): number[][] {
    const all = [...new Set(variables)], positions = new Map(all.map((index, at) => [index, at]));
    const positionOf = (index: number): number =>
      positions.get(index) ?? (positions.set(index, all.length), all.push(index) - 1);
    const links: number[][] = [], seen = new Set<readonly number[]>();
    for (let at = 0; at < all.length; at++) {
      for (const state of states) {
        const tied = this.#tiedTo(state, all[at]);
        if (tied.length > 0 && !seen.has(tied)) links.push([at, ...tied.map(positionOf)]);
        seen.add(tied);
      }
    }
    const leaders = leadersOf(all.length, links);
    return [...Map.groupBy(all, (_, at) => leaders[at]).values()].map(ascending);
  }

  /** One member that contains the group. */
  hull(group: Group<S>): Member<S> {
    if (!this.#hulls.has(group)) {
      this.#members.charge(2 * group.members.length);
      this.#hulls.set(group, group.members.reduce((a, b) => this.#members.join(a, b)));
    }
    return this.#hulls.get(group)!;
  }

  /** The base, with the hulls of these groups. */
  flattened(base: Member<S>, groups: readonly Group<S>[]): Member<S> {
    return groups.reduce((all, group) => this.#members.meet(all, this.hull(group)) ?? all, base);
  }

  /** How many members `expand` would give, with no limit. */
  sizeOf(state: ModesState<S>, region: readonly number[]): number {
    return groupsOf(state, region).reduce((size, { members }) => size * members.length, 1);
  }

  /** What the state says of a region, as one partition. A group that would take it past `most` members gives its hull. */
  expand(state: ModesState<S>, region: readonly number[], most: number): Partition<S> {
    const members = this.#members, loose = region.filter((index) => get(state.owners, index) === undefined);
    let result: Partition<S> = [loose.length === 0 ? members.top : members.keep(state.base, loose)];
    for (const group of groupsOf(state, region).sort((a, b) => b.members.length - a.members.length)) {
      const others = result.length > 1 && result.length * group.members.length > most
        ? [this.hull(group)]
        : group.members;
      if (result.length === 1 && result[0] === members.top) result = others;
      else {
        members.charge(result.length * others.length);
        const both = members.partition(others.flatMap((other) => result.map((own) => members.meet(other, own))));
        // The inner domain may find out only now that a state is empty. Any partition contains the empty set.
        if (both.length > 0) result = both;
      }
    }
    return result;
  }

  /** The state with these groups, in place of all that it said of `region`. A group of one member joins the base. */
  replace(state: ModesState<S>, region: readonly number[], groups: readonly Group<S>[]): ModesState<S> {
    const loose = region.filter((index) => get(state.owners, index) === undefined), news = new Map<number, Group<S>>();
    let base = loose.length === 0 ? state.base : this.#members.forget(state.base, loose);
    for (const group of groups) {
      if (group.members.length === 1) base = this.#members.meet(base, group.members[0]) ?? base;
      else for (const index of group.variables) news.set(index, group);
    }
    return {
      ...state,
      base,
      owners: region.reduce((owners, index) => set(owners, index, news.get(index)), state.owners),
    };
  }
}
