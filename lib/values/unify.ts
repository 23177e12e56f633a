/**
 * Where paths meet. Two values from two paths are unified: wherever their integers differ, one symbol takes the place
 * of both, and each side's state assigns it that side's integer. The two states then speak of the same value, so the
 * numeric domain can join, widen or compare them (Chang and Rival, 2008).
 *
 * A position keeps the symbol that it has on the left whenever nothing else needs that symbol. So the names at a cycle
 * head stay the same from round to round, and states go on sharing their structure.
 */
import { type AbstractInteger, ANY_INTEGER, isSameExpression } from "./integer.ts";
import type { Lattice, Limits } from "./lattice.ts";
import type { Lifted, Side, Unifier } from "./lifted.ts";
import type { Closed, Condition, Path } from "./path.ts";
import { bitOf, dimensionsOf, type Symbols } from "./symbols.ts";
import { isWithinPadded, padded, widenedWithNew } from "./transfers.ts";

const NONE: readonly never[] = [];

/** The integers that the two sides have at one position, or at several that hold the same two symbols. */
interface Difference {
  readonly left?: AbstractInteger;
  readonly right?: AbstractInteger;
  /** The dimension of the symbol that takes their place; negative until it is chosen. */
  target: number;
}

/** A merge that lists the differences. Once their targets are chosen, the same merge again puts them in place. */
class Differences implements Unifier {
  readonly folds: boolean;
  readonly all: Difference[] = [];
  readonly #path: Path;
  readonly #conditions: Readonly<Record<Side, Condition>>;
  /** The difference at each position that has one, in the order of the walk. */
  readonly #met: Difference[] = [];
  #bySymbols?: Map<string, Difference>;
  #replayed = -1;

  constructor(path: Path, left: Condition, right: Condition, folds: boolean) {
    this.#path = path;
    this.#conditions = { left, right };
    this.folds = folds;
  }

  integers(left: AbstractInteger | undefined, right: AbstractInteger | undefined): AbstractInteger {
    const only = left ?? right!;
    if (left && right ? isSameExpression(left.expression, right.expression) : only.view === undefined) return only;
    if (this.#replayed >= 0) return this.#path.symbol(this.#met[this.#replayed++].target);
    const key = left?.dimension === -1 || right?.dimension === -1 ? "" : `${left?.dimension} ${right?.dimension}`;
    let difference = this.#bySymbols?.get(key);
    if (difference === undefined) this.all.push(difference = { left, right, target: -1 });
    if (key !== "") (this.#bySymbols ??= new Map()).set(key, difference);
    this.#met.push(difference);
    return ANY_INTEGER;
  }

  on<T>(side: Side, compute: () => T): T {
    return this.#path.under(this.#conditions[side], compute);
  }

  replay(): this {
    this.#replayed = 0;
    return this;
  }
}

/** Gives each difference that has no target the symbol that it has on one side, if that is free. Gives what is taken. */
function claim(differences: readonly Difference[], side: Side, taken: Symbols): Symbols {
  for (const difference of differences) {
    const dimension = difference[side]?.dimension ?? -1;
    if (difference.target >= 0 || dimension < 0 || (taken & bitOf(dimension)) !== 0n) continue;
    difference.target = dimension;
    taken |= bitOf(dimension);
  }
  return taken;
}

/**
 * One side's state, with each target assigned that side's integer, all at once. It keeps only the targets and `kept`,
 * and says nothing of the targets of the positions that the side lacks; these are listed.
 */
function assigned(
  path: Path,
  condition: Condition,
  differences: readonly Difference[],
  side: Side,
  kept: Symbols,
): { state: unknown; unset: number[] } | undefined {
  const { domain } = path;
  let { state, symbols } = condition;
  const unset: number[] = [];
  const moves: [from: number, to: number][] = [];
  let needed = kept;
  let targets = 0n;
  for (const { target, [side]: value } of differences) {
    targets |= bitOf(target);
    if (value?.dimension === target) needed |= bitOf(target);
  }
  for (const { target, [side]: value } of differences) {
    if (value === undefined) unset.push(target);
    if (value === undefined || value.dimension === target) continue;
    let source = value.dimension;
    if (source < 0 || (needed & bitOf(source)) !== 0n) {
      source = (symbols & bitOf(target)) === 0n ? target : path.dimensions.temporary(symbols | targets | kept);
      state = domain.assign(state, source, value.expression);
      if (state === undefined) return undefined;
      symbols |= bitOf(source);
    }
    needed |= bitOf(source);
    if (source !== target) moves.push([source, target]);
  }
  const dead = symbols & ~needed;
  if (dead !== 0n) state = domain.forget(state, dimensionsOf(dead));
  return { state: moves.length === 0 ? state : domain.rename(state, moves), unset };
}

/** The values of one sort, each with its own path condition. */
export class ClosedLattice<T = unknown> implements Lattice<Closed<T>> {
  /** The values alone. */
  readonly values: Lifted;
  readonly #path: Path;

  constructor(values: Lifted) {
    this.values = values;
    this.#path = values.family.path;
  }

  get top(): Closed<T> {
    return { value: this.values.top as T, condition: this.#path.start };
  }

  /** A value of the current path, with just the symbols that it mentions and the parameters. */
  close(value: T, condition: Condition = this.#path.condition): Closed<T> {
    const { values } = this;
    const symbols = values.symbols(value);
    return {
      value: values.withoutClaims(value) as T,
      condition: condition.symbols === symbols
        ? condition
        : this.#path.restricted(condition, symbols | this.#path.dimensions.parameters),
    };
  }

  /** Whether all that `a` stands for is in `b`, with the same value for each parameter. */
  leq(a: Closed<T>, b: Closed<T>): boolean {
    const { values } = this;
    const path = this.#path;
    if (a.value === b.value) return this.#isWithin(a.condition, b.condition);
    if (!values.traits.symbolic) return values.leq(a.value, b.value) && this.#isWithin(a.condition, b.condition);
    if (!path.under(a.condition, () => values.leq(a.value, b.value, true))) return false;
    const differences = new Differences(path, b.condition, a.condition, false);
    const merged = values.merge(b.value, a.value, undefined, differences);
    if (differences.all.length === 0) return this.#isWithin(a.condition, b.condition);
    const kept = values.symbols(merged) | path.dimensions.parameters;
    const shared = differences.all.filter(({ right }) => right !== undefined);
    claim(differences.all, "left", claim(shared, "left", kept));
    for (const { left, right, target } of shared) {
      if (target >= 0) continue;
      if (left === undefined || left.view !== undefined) return false;
      if (!path.under(a.condition, () => values.family.integers!.leq(right, left))) return false;
    }
    const moved = assigned(path, a.condition, differences.all.filter(({ target }) => target >= 0), "right", kept);
    return moved === undefined || isWithinPadded(path.domain, moved.state, moved.unset, b.condition.state);
  }

  /** An upper bound, in the partition of `a`. The symbols in `reserved` mean the same on both sides, and stay. */
  join(a: Closed<T>, b: Closed<T>, reserved?: Symbols): Closed<T> {
    return a === b ? a : this.#merge(a, b, undefined, reserved);
  }

  widen(previous: Closed<T>, next: Closed<T>, limits: Limits = {}): Closed<T> {
    return previous === next ? next : this.#merge(previous, next, limits, undefined);
  }

  #isWithin({ state: a }: Condition, { state: b }: Condition): boolean {
    return a === b || this.#path.domain.leq(a, b);
  }

  #merge(a: Closed<T>, b: Closed<T>, limits: Limits | undefined, reserved: Symbols | undefined): Closed<T> {
    const { values } = this;
    const path = this.#path;
    const { domain } = path;
    let value: unknown = a.value;
    let differences: Differences | undefined;
    if (a.value !== b.value) {
      if (values.traits.symbolic) differences = new Differences(path, a.condition, b.condition, true);
      value = values.merge(a.value, b.value, limits, differences);
    }
    const own = values.symbols(value);
    let left = a.condition.state, right = b.condition.state;
    let symbols = own;
    let unset: readonly number[] = NONE;
    if (differences?.all.length || a.condition.symbols !== own || b.condition.symbols !== own) {
      const all = differences?.all ?? [];
      const used = a.condition.symbols | b.condition.symbols;
      const kept = own | (used & (reserved ?? path.dimensions.parameters));
      const shared = all.filter((each) => each.left && each.right);
      symbols = claim(all, "right", claim(all, "left", claim(shared, "left", kept)));
      for (const difference of all) {
        if (difference.target < 0) symbols |= bitOf(difference.target = path.dimensions.temporary(used | symbols));
      }
      const first = assigned(path, a.condition, all, "left", kept);
      const second = assigned(path, b.condition, all, "right", kept);
      if (first === undefined || second === undefined) return first === undefined ? b : a;
      [left, unset] = [first.state, first.unset];
      right = padded(domain, second.state, second.unset, left);
      if (limits === undefined) left = padded(domain, left, unset, second.state);
      if (all.length > 0) value = values.merge(a.value, b.value, limits, differences!.replay());
    }
    let state: unknown;
    if (left === right) state = left;
    else if (limits === undefined) state = domain.join(left, right);
    else if (left === a.condition.state && unset.length === 0) state = domain.widen(left, right, limits);
    else state = widenedWithNew(domain, left, unset, right, limits);
    const condition = a.condition.with(state, symbols);
    if (values.traits.deep && limits === undefined) value = path.under(condition, () => values.bounded(value));
    return { value: value as T, condition };
  }
}
