/** Bounds at a loop's head, found by evaluating the recorded equations of the loop over boxes. */
import type { Integer } from "../../lib/mod.ts";
import { max, min } from "./bound.ts";
import { confine } from "./constraint_tests.ts";
import type { DomainHooks, NumericDomain } from "./domain.ts";
import { type Comparison, variable } from "./expression.ts";
import { isTransfer, type Recorded, replay } from "./history.ts";
import { EVERYTHING, type Interval, interval, isWithin } from "./interval.ts";
import { intervalDomain } from "./nonrelational.ts";
import { variablesOf } from "./variables.ts";
import { combine, EMPTY, get, set, type Vector } from "../../lib/values/vector.ts";

/** Bounds on each variable. */
type Box = Vector<Interval>;

const BOXES = intervalDomain();

/** The most times that a policy is improved. Each one's solution is a post-fixpoint, so stopping early is safe. */
const MOST_POLICIES = 8;

/** The most rounds of plain iteration under one policy, before a bound that still moves is taken to be infinite. */
const MOST_SWEEPS = 16;

/** The most operations that a seed is traced back through. */
const MOST_TRACED = 4096;

function rangeIn(box: Box, index: number): Interval {
  return get(box, index) ?? EVERYTHING;
}

function withRange(box: Box, index: number, range: Interval): Box {
  return set(box, index, isWithin(EVERYTHING, range) ? undefined : range);
}

function joinEither(a: Box | undefined, b: Box | undefined, join = BOXES.join): Box | undefined {
  return a === undefined ? b : b === undefined ? a : join(a, b);
}

/** The variables that the operations mention. */
function variablesIn<S>(states: readonly Recorded<S>[]): number[] {
  const found = new Set<number>();
  for (const { operation } of states) {
    if (operation.kind === "assign") variablesOf(operation.value, found).add(operation.target);
    else if (operation.kind === "assume") variablesOf(operation.test, found);
    else if (operation.kind === "rename") { for (const index of operation.moves.flat()) found.add(index); }
  }
  return [...found];
}

function boxOf<S>(domain: NumericDomain<S>, state: S, variables: readonly number[]): Box {
  return variables.reduce<Box>(
    (box, at) => withRange(box, at, domain.bounds(state, variable(at)) ?? EVERYTHING),
    EMPTY,
  );
}

/** `state`, cut to the box as far as it still contains `floor`. */
function cutTo<S>(domain: NumericDomain<S>, state: S, box: Box, variables: readonly number[], floor: S): S {
  const cut = variables.reduce((now, at) => confine(domain, now, variable(at), rangeIn(box, at)) ?? now, state);
  return domain.leq(floor, cut) ? cut : domain.join(floor, cut);
}

/** For one guard: whether each variable takes its lower and its upper bound from the guard, or from what reaches it. */
type Choice = Map<number, readonly [low: boolean, high: boolean]>;

/** The interval equations of a loop. A guard is an intersection, and a policy picks one side of it for each bound. */
class Equations<S> {
  readonly #body: readonly Recorded<S>[];
  readonly #boxOf: (state: Recorded<S>) => Box;
  readonly #hooks: DomainHooks;
  readonly #policy = new Map<Recorded<S>, Choice>();
  /** What each inner loop's head is fed by, beside what enters it. */
  readonly #feeds = new Map<Recorded<S>, Recorded<S>>();

  constructor(body: readonly Recorded<S>[], boxOf: (state: Recorded<S>) => Box, hooks: DomainHooks) {
    this.#body = body;
    this.#boxOf = boxOf;
    this.#hooks = hooks;
    for (const { operation, operands } of body.slice(1)) {
      if (operation.kind === "widen") this.#feeds.set(operands[0], operands[1]);
    }
    this.#feeds.set(body[0], body[body.length - 1]);
  }

  /** The bounds at the head under the best policy found. */
  solve(sweeps: number): Box | undefined {
    let best: Box | undefined;
    for (let count = 0; count < MOST_POLICIES; count++) {
      const values = this.#leastSolution(sweeps), head = values.get(this.#body[0]);
      best = best === undefined || head === undefined ? head : BOXES.meet(best, head);
      if (!this.#improve(values)) break;
    }
    return best;
  }

  /**
   * With the policy fixed, only joins and sums are left. As in the algorithm of Bellman and Ford, a bound that still
   * moves after it has had time to go through every variable lies on a cycle that raises it for ever.
   */
  #leastSolution(sweeps: number): Map<Recorded<S>, Box | undefined> {
    const values = new Map<Recorded<S>, Box | undefined>(), heads = new Map<Recorded<S>, Box | undefined>();
    for (let sweep = 0, isStable = false; !isStable; sweep++) {
      this.#hooks.onWork?.(this.#body.length);
      for (const state of this.#body) values.set(state, joinEither(this.#evaluate(state, values), heads.get(state)));
      isStable = true;
      for (const [head, feed] of this.#feeds) {
        const old = values.get(head), fed = values.get(feed);
        if (old === undefined || fed === undefined || BOXES.leq(fed, old)) continue;
        const next = BOXES.join(old, fed);
        heads.set(head, sweep < sweeps ? next : BOXES.widen(old, next));
        isStable = false;
      }
    }
    return values;
  }

  #evaluate(state: Recorded<S>, values: ReadonlyMap<Recorded<S>, Box | undefined>): Box | undefined {
    if (state === this.#body[0]) return this.#boxOf(state);
    const { operation, operands } = state;
    const [a, b] = operands.map((operand) => values.has(operand) ? values.get(operand) : this.#boxOf(operand));
    if (operation.kind === "assume") return a && this.#guard(state, operation.test, a);
    if (isTransfer(operation)) return a && replay(BOXES, a, operation);
    return operation.kind === "meet" ? a && b && BOXES.meet(a, b) : joinEither(a, b);
  }

  /** The first policy takes each bound that the guard has, since what reaches it may be the loop's own. */
  #guard(state: Recorded<S>, test: Comparison, box: Box): Box | undefined {
    const choice: Choice = this.#policy.get(state) ?? new Map();
    this.#policy.set(state, choice);
    let result = box;
    for (const index of variablesOf(test)) {
      const own = rangeIn(box, index), guard = allowedBy(test, box, index);
      if (guard === undefined) return undefined;
      const [low, high] = choice.get(index) ?? [guard.low !== -Infinity, guard.high !== Infinity];
      choice.set(index, [low, high]);
      const range = interval(low ? guard.low : own.low, high ? guard.high : own.high);
      if (range === undefined) return undefined;
      result = withRange(result, index, range);
    }
    return result;
  }

  /** Switches each choice to the other side where that is strictly tighter in the solution. True if any was. */
  #improve(values: ReadonlyMap<Recorded<S>, Box | undefined>): boolean {
    let isImproved = false;
    for (const [{ operation, operands }, choice] of this.#policy) {
      const box = values.get(operands[0]);
      if (box === undefined || operation.kind !== "assume") continue;
      for (const [index, [low, high]] of choice) {
        const own = rangeIn(box, index), guard = allowedBy(operation.test, box, index) ?? own;
        const better = [
          guard.low === own.low ? low : guard.low > own.low,
          guard.high === own.high ? high : guard.high < own.high,
        ] as const;
        isImproved ||= better[0] !== low || better[1] !== high;
        choice.set(index, better);
      }
    }
    return isImproved;
  }
}

/** The bounds that a test puts on one variable, given those of the others. */
function allowedBy(test: Comparison, box: Box, index: number): Interval | undefined {
  const passing = BOXES.assume(set(box, index, undefined), test);
  return passing && rangeIn(passing, index);
}

/**
 * Policy iteration on intervals (Costan, Gaubert, Goubault, Martel and Putot, 2005): `widened`, cut to the solution of
 * the equations of `body`. The result contains the last state of `body`.
 */
export function solvedByPolicies<S>(
  domain: NumericDomain<S>,
  body: readonly Recorded<S>[],
  widened: S,
  hooks: DomainHooks,
): S {
  const next = body[body.length - 1].value, moved = domain.changed(body[0].value, next);
  const variables = [...new Set([...variablesIn(body), ...moved])], boxes = new Map<Recorded<S>, Box>();
  const boxAt = (state: Recorded<S>): Box => {
    if (!boxes.has(state)) boxes.set(state, boxOf(domain, state.value, variables));
    return boxes.get(state)!;
  };
  const solution = new Equations(body, boxAt, hooks).solve(Math.min(2 * variables.length + 1, MOST_SWEEPS));
  return solution === undefined ? widened : cutTo(domain, widened, solution, variables, next);
}

/** The join, but a bound that only one side has is kept. */
function joinOfBounded(a: Box, b: Box): Box {
  const outer = (x: Integer, y: Integer, none: number, pick: typeof min) =>
    x === none ? y : y === none ? x : pick(x, y);
  return combine(a, b, (x = EVERYTHING, y = EVERYTHING) => {
    const low = outer(x.low, y.low, -Infinity, min), high = outer(x.high, y.high, Infinity, max);
    return { low: min(low, high), high: max(low, high) };
  });
}

/**
 * The seed of a new ascent (Halbwachs and Henry, 2012). `next` is the join of `entry` with what comes round from a
 * post-fixpoint. A bound that was widened away comes round missing on each path that leaves it alone, so no descent
 * finds it again; the seed takes it from the other paths only.
 */
export function seedOf<S>(domain: NumericDomain<S>, entry: Recorded<S>, next: Recorded<S>, hooks: DomainHooks): S {
  const traced = new Set([next]);
  for (const { operation, operands } of traced) {
    if (operation.kind === "widen" || traced.size > MOST_TRACED) continue;
    for (const operand of operands) if (operand.depth > entry.depth) traced.add(operand);
  }
  const states = [...traced].sort((a, b) => a.depth - b.depth), moved = domain.changed(entry.value, next.value);
  const variables = [...new Set([...variablesIn(states), ...moved])], values = new Map<Recorded<S>, Box | undefined>();
  hooks.onWork?.(states.length);
  const valueOf = (state: Recorded<S>): Box | undefined =>
    values.has(state) ? values.get(state) : boxOf(domain, state.value, variables);
  for (const state of states) {
    const { operation, operands } = state;
    if (operation.kind === "given" || operation.kind === "widen") continue;
    const [a, b] = operands.map(valueOf);
    if (isTransfer(operation)) values.set(state, a && replay(BOXES, a, operation));
    else values.set(state, operation.kind === "meet" ? a && b && BOXES.meet(a, b) : joinEither(a, b, joinOfBounded));
  }
  const seed = joinEither(valueOf(next), valueOf(entry));
  return seed === undefined ? next.value : cutTo(domain, next.value, seed, moved, entry.value);
}
