/** Assignments, tests and projections on the states of `modes`. They decide which variables are modes. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { isFiniteBound } from "../bound.ts";
import { confine } from "../constraint_tests.ts";
import { sizeOf } from "../exact_operation.ts";
import { type Comparison, type Expression, variable } from "../expression.ts";
import { type Interval, singleton } from "../interval.ts";
import { compareIntervals } from "../interval_arithmetic.ts";
import { sameItems } from "../relational/block.ts";
import { variablesOf } from "../variables.ts";
import { EMPTY, get, set } from "../../../lib/values/vector.ts";
import { type Group, type Groups, groupsOf, type ModesState, withGroup } from "./groups.ts";
import { cellsOf, isSameLabel, type Label, labelOf, mayBeMode, noted, rangeOf, type Usage, usageOf } from "./labels.ts";
import { type ModesLattice, SLACK } from "./lattice.ts";
import { type Member, type Members, type Partition, relabelled, withState } from "./members.ts";

/** A variable is split into its values only if it has at most so many. */
const MOST_VALUES = 256;

/** The variables that the expression divides or shifts by. With each value apart, those operations are linear. */
function divisorsOf(expression: Expression): number[] {
  if (expression.kind === "wrap") return divisorsOf(expression.operand);
  if (expression.kind !== "binary" && expression.kind !== "compare") return [];
  const { operator, left, right } = expression;
  const own = right.kind === "variable" && ["/", "%", "<<", ">>"].includes(operator) ? [right.index] : [];
  return [...divisorsOf(left), ...divisorsOf(right), ...own];
}

function withUsage<S>(state: ModesState<S>, index: number, more: Partial<Usage>): ModesState<S> {
  const usages = noted(state.usages, index, more);
  return usages === state.usages ? state : { ...state, usages };
}

function reading<S>(state: ModesState<S>, variables: Set<number>): ModesState<S> {
  for (const index of variables) {
    if (!usageOf(state.usages, index).isRead) state = withUsage(state, index, { isRead: true });
  }
  return state;
}

/** The variable, and what the test tells of its usage, if it compares just that variable with a constant. */
function subjectOf({ operator, left, right }: Comparison): { index: number; usage: Partial<Usage> } | undefined {
  const [subject, other] = left.kind === "variable" ? [left, right] : [right, left];
  if (subject.kind !== "variable" || other.kind !== "constant") return undefined;
  if (operator === "==" || operator === "!=") return { index: subject.index, usage: { values: [other.value] } };
  const isBelow = (operator === "<") === (subject === left);
  return { index: subject.index, usage: { cuts: [isBelow ? exact.subtract(other.value, 1) : other.value] } };
}

/**
 * The transfer functions. Where the user names the modes, each of them is split into its values whenever it has few.
 * Otherwise a variable is a mode while it holds a constant that it was given, directly or from another mode; once a
 * test has found it zero; and once it is a divisor with few values. One that is compared with two or more constants
 * is labelled by the range between them that it lies in.
 */
export class ModesTransfer<S> {
  readonly #members: Members<S>;
  readonly #groups: Groups<S>;
  readonly #lattice: ModesLattice<S>;
  readonly #bound: number;
  readonly #isNamed?: (variable: number) => boolean;

  /** Without `isNamed`, the modes are found. */
  constructor(
    members: Members<S>,
    groups: Groups<S>,
    lattice: ModesLattice<S>,
    bound: number,
    isNamed?: (variable: number) => boolean,
  ) {
    this.#members = members;
    this.#groups = groups;
    this.#lattice = lattice;
    this.#bound = bound;
    this.#isNamed = isNamed;
  }

  /** The smallest region that has the variables, with what the state says of it. */
  gather(state: ModesState<S>, variables: Iterable<number>): Group<S> {
    const given = [...variables], own = get(state.owners, given[0]);
    if (own !== undefined && given.every((index) => get(state.owners, index) === own)) return own;
    const region = this.#groups.regions([state], given).flat().sort((a, b) => a - b);
    return { variables: region, members: this.#groups.expand(state, region, SLACK * this.#bound) };
  }

  /** Applies a step that touches only `variables` to each member. */
  #step(
    state: ModesState<S>,
    variables: Set<number>,
    apply: (member: Member<S>) => Member<S> | undefined,
  ): ModesState<S> | undefined {
    if (groupsOf(state, variables).length === 0) {
      const base = apply(state.base);
      return base === state.base ? state : base && { ...state, base };
    }
    const group = this.gather(state, variables), members = this.#members.partition(group.members.map(apply));
    if (sameItems(members, group.members)) return state;
    if (members.length === 0) return undefined;
    const isWhole = get(state.owners, group.variables[0]) === group, result = { variables: group.variables, members };
    // A group stays one, even with a single member, since what the test left out will probably join it again.
    return isWhole ? withGroup(state, result) : this.#lattice.install(state, result);
  }

  /** The state in which each member is cut into the ranges of a variable that `piecesOf` gives, if there is room. */
  #divide(
    state: ModesState<S>,
    index: number,
    piecesOf: (range: Interval, label: Label | undefined) => Interval[] | undefined,
  ): ModesState<S> {
    const { inner } = this.#members, group = this.gather(state, [index]), subject = variable(index);
    let count = 0;
    const ranges = group.members.map(({ state, labels }) => {
      const label = get(labels, index),
        isFinal = count > SLACK * this.#bound || (label !== undefined && typeof label !== "object");
      const range = isFinal ? undefined : inner.bounds(state, subject), pieces = range && piecesOf(range, label);
      count += pieces?.length ?? 1;
      return pieces;
    });
    this.#members.charge(count);
    if (count > this.#bound || ranges.every((pieces) => pieces === undefined)) return state;
    const members = this.#members.partition(group.members.flatMap((member, at) =>
      ranges[at]?.map((range) => {
        const piece = confine(inner, member.state, subject, range);
        return piece === undefined ? undefined : relabelled(member, piece, index, labelOf(range));
      }) ?? [member]
    ));
    return members.length === 0 ? state : this.#lattice.install(state, { variables: group.variables, members });
  }

  /** A member for each value of the variable, if it has few. */
  #split(state: ModesState<S>, index: number): ModesState<S> {
    if (usageOf(state.usages, index).isIgnored) return state;
    return this.#divide(withUsage(state, index, { isSet: true }), index, (range) => {
      if (!isFiniteBound(range.low) || !isFiniteBound(range.high) || sizeOf(range) > MOST_VALUES) return undefined;
      return Array.from({ length: Number(sizeOf(range)) }, (_, at) => singleton(exact.add(range.low, at)));
    });
  }

  /** A member for each range between the variable's cuts, if it has several. */
  #classify(state: ModesState<S>, index: number): ModesState<S> {
    const { cuts, isIgnored } = usageOf(state.usages, index);
    if (cuts.length < 2 || isIgnored || this.#isNamed?.(index) === false) return state;
    return this.#divide(state, index, (range, label) => {
      const cells = cellsOf(cuts, range);
      return cells.length === 1 && isSameLabel(label, cells[0]) ? undefined : cells;
    });
  }

  #splitBefore(state: ModesState<S>, expression: Expression): ModesState<S> {
    return this.#isNamed ? state : divisorsOf(expression).reduce((now, index) => this.#split(now, index), state);
  }

  #splitAfter(state: ModesState<S> | undefined, variables: Iterable<number>): ModesState<S> | undefined {
    const isNamed = this.#isNamed;
    return state && isNamed ? [...variables].filter(isNamed).reduce((now, at) => this.#split(now, at), state) : state;
  }

  assign(given: ModesState<S>, target: number, value: Expression): ModesState<S> | undefined {
    const read = variablesOf(value), source = value.kind === "wrap" ? value.operand : value;
    let state = this.#splitBefore(reading(given, read), value);
    if (!read.has(target) && get(state.owners, target) !== undefined) state = this.forget(state, [target]);
    // A copy is used as its source is, and the other way round.
    if (source.kind === "variable") {
      const [own, other] = [target, source.index].map((index) => usageOf(state.usages, index));
      state = withUsage(withUsage(state, target, { cuts: other.cuts, isSet: other.isSet }), source.index, {
        values: own.values,
      });
    } else if (value.kind === "constant") state = withUsage(state, target, { isSet: true });
    const usage = usageOf(state.usages, target), isMode = mayBeMode(usage) && (this.#isNamed?.(target) ?? true);
    const labelAfter = (member: Member<S>, result: S): Label | undefined => {
      const copied = source.kind === "variable" ? get(member.labels, source.index) : undefined;
      if (source === value && copied !== undefined) return copied;
      const isGiven = read.size === 0 || copied !== undefined;
      const known = isGiven || usage.values.length > 1 ? this.#members.valueIn(result, target) : undefined;
      return known !== undefined && (isGiven || usage.values.includes(known)) ? known : undefined;
    };
    const after = this.#step(state, new Set([...read, target]), (member) => {
      const result = this.#members.inner.assign(member.state, target, value);
      return result === undefined
        ? undefined
        : relabelled(member, result, target, isMode ? labelAfter(member, result) : undefined);
    });
    return this.#splitAfter(after && this.#classify(after, target), [target]);
  }

  assume(given: ModesState<S>, test: Comparison): ModesState<S> | undefined {
    const subject = subjectOf(test), variables = variablesOf(test), { operator, left, right } = test;
    let state = this.#splitBefore(reading(given.rounds === 0 ? given : { ...given, rounds: 0 }, variables), test);
    const used = subject === undefined ? state : withUsage(state, subject.index, subject.usage);
    if (subject !== undefined && used !== state) state = this.#classify(used, subject.index);
    const value = operator === "==" ? subject?.usage.values?.[0] : undefined;
    const pins = subject !== undefined && value !== undefined && this.#isPinned(state, subject.index, value);
    const after = this.#step(state, variables, (member) => {
      const label = subject && get(member.labels, subject.index);
      if (label !== undefined) {
        const truth = compareIntervals(
          operator,
          rangeOf(left.kind === "constant" ? left.value : label),
          rangeOf(right.kind === "constant" ? right.value : label),
        );
        if (truth.low === truth.high) return truth.low === 1 ? member : undefined;
      }
      const result = this.#members.inner.assume(member.state, test);
      if (result === undefined) return undefined;
      return pins && label === undefined ? relabelled(member, result, subject.index, value) : withState(member, result);
    });
    return this.#splitAfter(after, variables);
  }

  /** Whether a test that finds the variable equal to `value` makes it a mode: it is a flag, or is set to constants. */
  #isPinned({ usages }: ModesState<S>, index: number, value: Integer): boolean {
    const { isIgnored, isSet } = usageOf(usages, index);
    return !isIgnored && this.#isNamed === undefined && (value === 0 || isSet);
  }

  /** The state with each of `groups` cut down to the variables that `isKept` accepts. */
  #project(state: ModesState<S>, groups: readonly Group<S>[], isKept: (variable: number) => boolean): ModesState<S> {
    return groups.reduce((now, { variables, members }) => {
      const kept = variables.filter(isKept), lost = variables.filter((index) => !isKept(index));
      if (lost.length === 0) return now;
      const rest: Partition<S> = kept.length === 0
        ? []
        : this.#members.partition(members.map((each) => this.#members.forget(each, lost)));
      this.#members.charge(rest.length * lost.length >> 1);
      return this.#groups.replace(now, variables, kept.length === 0 ? [] : [{ variables: kept, members: rest }]);
    }, state);
  }

  forget(state: ModesState<S>, variables: readonly number[]): ModesState<S> {
    const base = this.#members.forget(state.base, variables), lost = new Set(variables);
    return this.#project(
      base === state.base ? state : { ...state, base },
      groupsOf(state, lost),
      (index) => !lost.has(index),
    );
  }

  keep(state: ModesState<S>, variables: readonly number[]): ModesState<S> {
    const groups = groupsOf(state, variables), kept = new Set(variables);
    let owners: ModesState<S>["owners"] = EMPTY;
    for (const group of groups) for (const index of group.variables) owners = set(owners, index, group);
    return this.#project(
      { ...state, base: this.#members.keep(state.base, variables), owners },
      groups,
      (index) => kept.has(index),
    );
  }

  rename(given: ModesState<S>, moves: readonly (readonly [number, number])[]): ModesState<S> {
    if (moves.length === 0) return given;
    const sources = new Set(moves.map(([from]) => from));
    const state = this.forget(given, moves.map(([, to]) => to).filter((to) => !sources.has(to)));
    const movesOf = (group: Group<S> | undefined) => moves.filter(([from]) => get(state.owners, from) === group);
    const groups = groupsOf(state, sources);
    let { owners } = state;
    for (const { variables } of groups) for (const index of variables) owners = set(owners, index, undefined);
    for (const group of groups) {
      const own = movesOf(group);
      const variables = [...group.variables.filter((index) => !sources.has(index)), ...own.map(([, to]) => to)].sort((
        a,
        b,
      ) => a - b);
      this.#members.charge(group.members.length * own.length);
      const renamed = {
        variables,
        members: this.#members.partition(group.members.map((each) => this.#members.rename(each, own))),
      };
      for (const index of variables) owners = set(owners, index, renamed);
    }
    const usages = moves.reduce((all, [from, to]) => noted(all, to, usageOf(state.usages, from)), state.usages);
    return { ...state, base: this.#members.rename(state.base, movesOf(undefined)), owners, usages };
  }
}
