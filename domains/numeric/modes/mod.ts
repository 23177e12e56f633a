import { InputError } from "../../../lib/mod.ts";
import { opposite } from "../bound.ts";
import { type CapableDomain, conjoin, type Conjunction, conjunctionsOf, type Formula } from "../capabilities.ts";
import type { Constraint, DomainHooks } from "../domain.ts";
import { type Expression, variable } from "../expression.ts";
import { hull, isWithin } from "../interval.ts";
import { meets } from "../membership.ts";
import { atMost } from "../relational/linear.ts";
import { joinResidues } from "../residue.ts";
import { variablesOf } from "../variables.ts";
import { EMPTY, forEach } from "../../../lib/values/vector.ts";
import { allGroups, type Group, Groups, groupsOf, type ModesState } from "./groups.ts";
import { type Label, rangeOf, type Usage } from "./labels.ts";
import { ModesLattice } from "./lattice.ts";
import { type Member, Members } from "./members.ts";
import { ModesTransfer } from "./transfer.ts";

export type { Group, Label, Member, ModesState, Usage };

/** How `modes` partitions. */
export interface ModesOptions {
  /** The most members of one group; 256 by default. */
  readonly bound?: number;
  /** The names of the variables to partition by. With none, the modes are found. */
  readonly names?: readonly string[];
}

const DEFAULT_MEMBERS = 256;
const MOST_MEMBERS = 65_536;

/** No more variables than this are searched for a name. */
const MOST_NAMES = 1 << 20;

/** A state is written out as a disjunction of at most so many conjunctions. Further groups give their hulls. */
const MOST_SHOWN = 16;

/**
 * Partitioning by value (Bourdoncle, 1992; Mauborgne and Rival, 2005): a state of `inner` for each combination of the
 * values of some variables, the modes. Modes that have no bearing on one another stay in separate groups, so they cost
 * their sum and not their product. Names are told from variables by `hooks.nameOf`.
 */
export function modes<S>(
  inner: CapableDomain<S>,
  { bound = DEFAULT_MEMBERS, names = [] }: ModesOptions = {},
  hooks: DomainHooks = {},
): CapableDomain<ModesState<S>> {
  if (!Number.isInteger(bound) || bound < 1 || bound > MOST_MEMBERS) {
    throw new InputError("usage", `the bound of \`modes\` is a whole number from 1 to ${MOST_MEMBERS}, not ${bound}`);
  }
  const members = new Members(inner, hooks), groups = new Groups(members);
  const lattice = new ModesLattice(members, groups, bound, hooks);
  // A variable that shadows `x` is called `x#2`.
  const wordOf = (index: number): string | undefined => hooks.nameOf?.(index)?.split("#")[0];
  const isNamed = (index: number): boolean => names.includes(wordOf(index) ?? "");
  const transfer = new ModesTransfer(members, groups, lattice, bound, names.length > 0 ? isNamed : undefined);

  /** At the start of an analysis, tells of each name that the program lacks. */
  function checked(state: ModesState<S>): ModesState<S> {
    const missing = new Set(state.usages === EMPTY ? names : []);
    for (let index = 0; missing.size > 0 && wordOf(index) !== undefined && index < MOST_NAMES; index++) {
      missing.delete(wordOf(index)!);
    }
    for (const name of missing) hooks.onLoss?.(`modes: the program has no variable \`${name}\``);
    return state;
  }

  /** The inner states that together contain all that the state says of the expression's variables. */
  function statesFor(state: ModesState<S>, value: Expression): S[] {
    const variables = variablesOf(value);
    const all = groupsOf(state, variables).length === 0 ? [state.base] : transfer.gather(state, variables).members;
    members.charge(all.length);
    return all.map((member) => member.state);
  }

  /** The labels are stated too, since the inner domain may be unable to. */
  function conjunctionsIn({ state, labels }: Member<S>): Conjunction[] {
    const constraints: Constraint[] = [];
    forEach(labels, (label, index) => {
      const range = rangeOf(label), known = inner.bounds(state, variable(index));
      if (known !== undefined && isWithin(known, range)) return;
      constraints.push(...atMost([[index, 1]], range.high), ...atMost([[index, -1]], opposite(range.low)));
    });
    return conjoin(conjunctionsOf(inner, state), [{ constraints, formulas: [] }]);
  }

  function formulaOf(group: Group<S>): Formula {
    let cases: Conjunction[] | undefined;
    return {
      variables: group.variables,
      holds: (valueOf) => (cases ??= group.members.flatMap(conjunctionsIn)).some((each) => meets(each, valueOf)),
      show: (nameOf) => `(${group.variables.map(nameOf).sort().join(", ")}) is in one of ${group.members.length} modes`,
    };
  }

  function conjunctions(state: ModesState<S>): Conjunction[] {
    return allGroups(state).reduce((all, group) => {
      if (all.length * group.members.length <= MOST_SHOWN) return conjoin(all, group.members.flatMap(conjunctionsIn));
      return conjoin(conjoin(all, conjunctionsIn(groups.hull(group))), [{
        constraints: [],
        formulas: [formulaOf(group)],
      }]);
    }, conjunctionsIn(state.base));
  }

  const residue = inner.residue?.bind(inner);
  return {
    name: `modes(${[inner.name, ...bound === DEFAULT_MEMBERS ? [] : [bound], ...names].join(", ")})`,
    top: { base: members.top, owners: EMPTY, usages: EMPTY, rounds: 0 },
    leq: (a, b) => a === b || lattice.leq(a, b),
    join: (a, b) => lattice.join(a, b),
    widen: (previous, next, limits) => lattice.widen(previous, next, limits),
    meet: (a, b) => lattice.meet(a, b),
    assign: (state, target, value) => transfer.assign(checked(state), target, value),
    assume: (state, test) => transfer.assume(state, test),
    bounds: (state, value) => statesFor(state, value).map((each) => inner.bounds(each, value)).reduce(hull),
    residue: residue &&
      ((state, value) =>
        statesFor(state, value).map((each) => residue(each, value)).reduce((a, b) =>
          a && b ? joinResidues(a, b) : a ?? b
        )),
    forget: (state, variables) => transfer.forget(state, variables),
    keep: (state, variables) => transfer.keep(state, variables),
    rename: (state, moves) => transfer.rename(state, moves),
    changed: (a, b) => lattice.changed(a, b),
    constraints: (state) => conjunctions(state).map(({ constraints }) => [...constraints]),
    conjunctions,
  };
}
