/** The members of a partition by value: states of the inner domain, each labelled with the values of its modes. */
import type { Integer, Limits } from "../../../lib/mod.ts";
import type { CapableDomain } from "../capabilities.ts";
import { confine } from "../constraint_tests.ts";
import type { DomainHooks } from "../domain.ts";
import { variable } from "../expression.ts";
import { isWithin, meetIntervals } from "../interval.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "../../../lib/values/vector.ts";
import { hashOf, isSameLabel, isSublabel, type Label, labelOf, rangeOf } from "./labels.ts";

/** The valuations of `state` in which each labelled variable is within its label. */
export interface Member<S> {
  /** A state of the inner domain. */
  readonly state: S;
  /** The values of the variables that are modes here. */
  readonly labels: Vector<Label>;
  /** A hash of the labels. Members with one key are joined, so a collision only costs precision. */
  readonly key: number;
}

/** One or more members, by strictly ascending key. It stands for their union. */
export type Partition<S> = readonly Member<S>[];

/** In a partition of at most so many members, one that another contains is dropped. */
const FEW = 12;

/** The member with these labels. */
export function memberOf<S>(state: S, labels: Vector<Label>): Member<S> {
  let key = 0;
  forEach(labels, (value, index) => key = key + hashOf(index, value) | 0);
  return { state, labels, key };
}

/** The member with another state, and with `value` as the label of one variable; none if it is `undefined`. */
export function relabelled<S>(member: Member<S>, state: S, index: number, value: Label | undefined): Member<S> {
  const old = get(member.labels, index);
  if (isSameLabel(old, value)) return withState(member, state);
  return {
    state,
    labels: set(member.labels, index, value),
    key: member.key - hashOf(index, old) + hashOf(index, value) | 0,
  };
}

/** The member with another state and the same labels. */
export function withState<S>(member: Member<S>, state: S): Member<S> {
  return state === member.state ? member : { state, labels: member.labels, key: member.key };
}

/** The member of a partition with this key. */
export function withKey<S>(members: Partition<S>, key: number): Member<S> | undefined {
  let from = 0;
  for (let to = members.length; from < to;) {
    const middle = (from + to) >>> 1;
    if (members[middle].key < key) from = middle + 1;
    else to = middle;
  }
  return members[from]?.key === key ? members[from] : undefined;
}

/** Operations on members and partitions. */
export class Members<S> {
  /** The domain of the members' states. */
  readonly inner: CapableDomain<S>;
  /** Any valuation. */
  readonly top: Member<S>;
  readonly #hooks: DomainHooks;

  /** Work is told to `hooks`. */
  constructor(inner: CapableDomain<S>, hooks: DomainHooks) {
    this.inner = inner;
    this.top = memberOf(inner.top, EMPTY);
    this.#hooks = hooks;
  }

  /** Accounts for so many operations of the inner domain. */
  charge(operations: number): void {
    this.#hooks.onWork?.(1 + (operations >> 1));
  }

  /** The one value that the variable has in the state, if it has but one. */
  valueIn(state: S, index: number): Integer | undefined {
    const range = this.inner.bounds(state, variable(index));
    return range !== undefined && range.low === range.high ? range.low : undefined;
  }

  /** The order on members. */
  leq(a: Member<S>, b: Member<S>): boolean {
    const isLabelled = (own: Label | undefined, label: Label | undefined, index: number): boolean => {
      if (label === undefined || own !== undefined) return label === undefined || isSublabel(own!, label);
      const range = this.inner.bounds(a.state, variable(index));
      return range !== undefined && isWithin(range, rangeOf(label));
    };
    return a === b || (everyDifference(a.labels, b.labels, isLabelled) && this.inner.leq(a.state, b.state));
  }

  /** An upper bound, with the labels that the two share. */
  join(a: Member<S>, b: Member<S>): Member<S> {
    return a === b ? a : this.#sharing(a, b, this.inner.join(a.state, b.state));
  }

  /** The inner widening, which does not need `next` to contain `previous`. It stays within the labels. */
  widen(previous: Member<S>, next: Member<S>, limits?: Limits): Member<S> {
    const { inner } = this;
    if (this.leq(next, previous)) return previous;
    const grown = inner.leq(previous.state, next.state) ? next.state : inner.join(previous.state, next.state);
    const widened = this.#sharing(previous, next, inner.widen(previous.state, grown, limits));
    let { state } = widened;
    forEach(widened.labels, (label, index) => {
      const cut = typeof label === "object" ? confine(inner, state, variable(index), label) : undefined;
      if (cut !== undefined && inner.leq(grown, cut)) state = cut;
    });
    return withState(widened, state);
  }

  #sharing(a: Member<S>, b: Member<S>, state: S): Member<S> {
    const labels = combine(a.labels, b.labels, (x, y) => isSameLabel(x, y) ? x : undefined);
    return labels === a.labels ? withState(a, state) : memberOf(state, labels);
  }

  /** Contains the intersection. */
  meet(a: Member<S>, b: Member<S>): Member<S> | undefined {
    if (a === this.top || b === this.top) return a === this.top ? b : a;
    const both = (x: Label | undefined, y: Label | undefined): Label | undefined => {
      if (x === undefined || y === undefined || isSublabel(x, y)) return x ?? y;
      const range = typeof x === "object" ? meetIntervals(x, rangeOf(y)) : undefined;
      return range && labelOf(range);
    };
    if (!everyDifference(a.labels, b.labels, (x, y) => both(x, y) !== undefined)) return undefined;
    const state = this.inner.meet(a.state, b.state), labels = combine(a.labels, b.labels, both);
    if (state === undefined) return undefined;
    return labels === a.labels ? withState(a, state) : memberOf(state, labels);
  }

  /** Lets the variables take any value. */
  forget(member: Member<S>, variables: readonly number[]): Member<S> {
    return this.unlabel(withState(member, this.inner.forget(member.state, variables)), variables);
  }

  /** The member in which the variables are no modes. */
  unlabel(member: Member<S>, variables: readonly number[]): Member<S> {
    return variables.reduce((now, index) => relabelled(now, now.state, index, undefined), member);
  }

  /** Lets every other variable take any value. */
  keep(member: Member<S>, variables: readonly number[]): Member<S> {
    const state = this.inner.keep(member.state, variables);
    const labels = variables.reduce<Vector<Label>>((kept, at) => set(kept, at, get(member.labels, at)), EMPTY);
    return labels === EMPTY && this.inner.leq(this.inner.top, state) ? this.top : memberOf(state, labels);
  }

  /** As `NumericDomain.rename`. */
  rename(member: Member<S>, moves: readonly (readonly [number, number])[]): Member<S> {
    return memberOf(this.inner.rename(member.state, moves), moved(member.labels, moves));
  }

  /** The partition of some members: those with one key are joined. It may be empty. */
  partition(given: readonly (Member<S> | undefined)[]): Partition<S> {
    const members = given.filter((member) => member !== undefined), result: Member<S>[] = [];
    this.charge(given.length);
    if (members.every((member, at) => at === 0 || members[at - 1].key < member.key)) return members;
    for (const member of members.sort((a, b) => a.key - b.key)) {
      const last = result.length - 1;
      if (last >= 0 && result[last].key === member.key) result[last] = this.join(result[last], member);
      else result.push(member);
    }
    // A join after a collision has fewer labels, and so another key.
    return result.every((member, at) => at === 0 || result[at - 1].key < member.key) ? result : this.partition(result);
  }

  /**
   * `labelled`, in which a member has lost a label if `others` has a twin that differs from it in that variable alone.
   * The two are then joined, so a test of a flag that has no bearing on anything leaves no trace.
   */
  #untested(labelled: Partition<S>, others: Partition<S>): Partition<S> {
    const { inner } = this;
    let result = labelled;
    everyDifference(labelled[0].labels, others[0].labels, (label, other, index) => {
      if (label !== 0 || other !== undefined || others.some(({ labels }) => get(labels, index) !== undefined)) {
        return true;
      }
      result = this.partition(result.map((member) => {
        const bare = this.unlabel(member, [index]), twin = withKey(others, bare.key);
        return twin !== undefined && inner.leq(member.state, inner.forget(twin.state, [index])) ? bare : member;
      }));
      return true;
    });
    return result;
  }

  /** The union. */
  union(left: Partition<S>, right: Partition<S>): Partition<S> {
    const a = this.#untested(left, right), b = this.#untested(right, left);

    const merged: Member<S>[] = [];
    let j = 0;
    for (const member of a) {
      while (j < b.length && b[j].key < member.key) merged.push(b[j++]);
      merged.push(j < b.length && b[j].key === member.key ? this.join(member, b[j++]) : member);
    }
    while (j < b.length) merged.push(b[j++]);
    let members = this.partition(merged);
    for (const member of members.length > FEW ? [] : members) {
      if (members.some((other) => other !== member && this.leq(member, other))) {
        members = members.filter((other) => other !== member);
      }
    }
    return members;
  }

  /** Whether each member of `a` is within one of `b`. The one with its key is the likeliest. */
  isCovered(a: Partition<S>, b: Partition<S>): boolean {
    return a === b || a.every((member) => {
      const own = withKey(b, member.key);
      this.charge(0);
      if (own !== undefined && this.leq(member, own)) return true;
      this.charge(b.length >> 2);
      return b.some((other) => other !== own && this.leq(member, other));
    });
  }

  /**
   * Contains the intersection. Members are matched by the values that all of them have, so most pairs are never tried.
   * If more than `most` remain, each member of `b` meets just the hull of its matches.
   */
  intersection(a: Partition<S>, b: Partition<S>, most: number): Partition<S> {
    const common: number[] = [];
    forEach(a[0].labels, (_, index) => {
      const hasValue = ({ labels }: Member<S>): boolean => !["undefined", "object"].includes(typeof get(labels, index));
      if (b.every(hasValue) && a.every(hasValue)) common.push(index);
    });
    const keyOf = ({ labels }: Member<S>): number =>
      common.reduce((key, at) => key + hashOf(at, get(labels, at)) | 0, 0);
    const matches = Map.groupBy(a, keyOf), keys = b.map(keyOf);
    if (keys.reduce((pairs, key) => pairs + (matches.get(key)?.length ?? 0), 0) > most) {
      for (const [key, members] of matches) matches.set(key, [members.reduce((x, y) => this.join(x, y))]);
    }
    return this.partition(b.flatMap((member, at) => {
      const others = matches.get(keys[at]) ?? [];
      this.charge(2 * others.length);
      return others.map((other) => this.meet(other, member));
    }));
  }
}

/** The vector with each entry at a `from` moved to its `to`, all at once. */
function moved<T>(vector: Vector<T>, moves: readonly (readonly [number, number])[]): Vector<T> {
  const cleared = moves.reduce((rest, [from]) => set(rest, from, undefined), vector);
  return moves.reduce((result, [from, to]) => set(result, to, get(vector, from)), cleared);
}
