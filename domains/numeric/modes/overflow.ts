/** What becomes of a group with too many members. The choice affects precision only. */
import { variable } from "../expression.ts";
import { EVERYTHING } from "../interval.ts";
import { leadersOf } from "../relational/block.ts";
import { get } from "../../../lib/values/vector.ts";
import type { Group } from "./groups.ts";
import { hashOf, labelOf, usageOf, type Usages } from "./labels.ts";
import type { Members, Partition } from "./members.ts";

/** For one variable: a small number for each member, which is equal where the variable's bounds are. */
interface Column {
  readonly codes: readonly number[];
  readonly count: number;
}

/** Groups that together contain a larger one, and the variables that are no modes in them any more. */
export interface Shrunk<S> {
  readonly groups: readonly Group<S>[];
  readonly dropped: readonly number[];
}

function columnOf<S>({ inner }: Members<S>, members: Partition<S>, index: number): Column {
  const known = new Map<number, number>();
  const codes = members.map(({ state, labels }) => {
    const hash = hashOf(index, get(labels, index) ?? labelOf(inner.bounds(state, variable(index)) ?? EVERYTHING));
    return known.get(hash) ?? known.set(hash, known.size).size - 1;
  });
  return { codes, count: known.size };
}

/** Whether some value of one variable never comes with some value of the other. */
function areDependent(a: Column, b: Column): boolean {
  let missing = a.count * b.count;
  if (a.count === 1 || b.count === 1 || missing > a.codes.length) return a.count > 1 && b.count > 1;
  const seen = new Uint8Array(missing);
  for (let at = 0; at < a.codes.length && missing > 0; at++) {
    const pair = a.codes[at] * b.count + b.codes[at];
    missing -= 1 - seen[pair];
    seen[pair] = 1;
  }
  return missing > 0;
}

/**
 * The variables, in sets that vary independently of one another. A few that depend on most others, as a counter of
 * flags does, are each set apart, since they would tie all the rest together.
 */
function independentSets<S>(members: Members<S>, group: Group<S>): number[][] {
  const { variables } = group, columns = variables.map((index) => columnOf(members, group.members, index));
  members.charge(variables.length * group.members.length >> 1);
  const links = columns.flatMap((a, i) => columns.slice(0, i).flatMap((b, j) => areDependent(a, b) ? [[i, j]] : []));
  const varying = columns.filter(({ count }) => count > 1).length;
  const hubs = [...columns.keys()].filter((at) => 2 * links.filter((link) => link.includes(at)).length > varying);
  const kept = 4 * hubs.length > varying ? links : links.filter((link) => !link.some((at) => hubs.includes(at)));
  const leaders = leadersOf(variables.length, kept);
  // The variables that are the same in every member need only one set between them.
  return [...Map.groupBy(variables, (_, at) => columns[at].count === 1 ? -1 : leaders[at]).values()];
}

/**
 * The variable that is least likely to be a state of the program: of those that tell members apart, the one that is
 * tested against the fewest constants, and then the one with the fewest labels.
 */
function leastTelling<S>({ variables, members }: Group<S>, usages: Usages): number {
  const ranks = variables.map((index) => {
    const labels = new Set(members.map((member) => hashOf(index, get(member.labels, index))));
    const { values, cuts } = usageOf(usages, index);
    return labels.size === 1 ? Infinity : (values.length + cuts.length) * members.length + labels.size;
  });
  return variables[ranks.indexOf(Math.min(...ranks))];
}

/**
 * Splits the group into independent ones where it can, and gives up modes where it cannot, until each fits `bound`. It
 * then leaves room to spare, or the next join would have to do it all again.
 */
export function shrunk<S>(members: Members<S>, given: Group<S>, bound: number, usages: Usages): Shrunk<S> {
  const dropped: number[] = [];
  if (given.members.length <= bound) return { groups: [given], dropped };
  const without = ({ variables, members: all }: Group<S>, lost: readonly number[]): Group<S> => {
    members.charge(all.length * lost.length >> 2);
    return { variables, members: members.partition(all.map((each) => members.unlabel(each, lost))) };
  };
  // Members that were made before a mode was given up still have its label.
  const whole = without(given, given.variables.filter((index) => usageOf(usages, index).isIgnored));
  if (whole.members.length <= bound) return { groups: [whole], dropped };
  const sets = independentSets(members, whole);
  members.charge(sets.length * whole.members.length);
  const groups = sets.map((variables) => {
    let group: Group<S> = {
      variables,
      members: members.partition(whole.members.map((each) => members.keep(each, variables))),
    };
    for (const most = group.members.length > bound ? Math.ceil(bound / 2) : bound; group.members.length > most;) {
      dropped.push(leastTelling(group, usages));
      group = without(group, dropped.slice(-1));
    }
    return group;
  });
  return { groups, dropped };
}
