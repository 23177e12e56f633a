/** The search for a post-fixpoint at one cycle head: unroll, ascend, descend. It only guesses; the solver checks. */
import type { Lattice } from "../values/lattice.ts";
import { isBelow, joinEither } from "../values/lifted.ts";
import type { TraceStep } from "../model/analysis.ts";
import type { Args } from "./callable.ts";
import type { Frame, Partition, Request, Solution, Solving } from "./frame.ts";
import { addTo, areCovered, ENTRY, isCovered, joinInto } from "./partitions.ts";
import type { Plan } from "./strategy.ts";

/** One step at a head, as the solver emits it. */
export interface Step {
  readonly kind: TraceStep["kind"];
  readonly frame: Frame;
  readonly part: TraceStep["part"];
  readonly round: number;
  readonly value: unknown;
  readonly joined?: unknown;
}

/** What the iteration needs from the solver. */
export interface Iterating {
  readonly plan: Plan;
  /** The number of rounds so far, at all heads. */
  readonly iterations: number;
  /** Whether a body must be asked for, by yielding what `begin` gives. If not, `evaluate` is quicker. */
  readonly isStepwise: boolean;
  begin(frame: Frame, partition: Partition): Request;
  evaluate(frame: Frame, partition: Partition): unknown;
  /** Takes what the body gave either way, and gives it as paths that outlive the body. */
  end(frame: Frame, partition: Partition, result: unknown): unknown;
  /** The strategy's step upward. */
  widen<T>(frame: Frame, part: Step["part"], lattice: Lattice<T>, previous: T, next: T, round: number): T;
  /** Absent when no one listens. A step is made only if the listener asks for it. */
  readonly emit?: (step: () => Step) => void;
}

/** The value at a head, with what its body gives from it. */
interface State {
  readonly parts: readonly Partition[];
  /** What calls inside the cycle are told that the head returns. */
  readonly assumed: unknown;
  readonly back: readonly Partition[];
  readonly result: unknown;
}

/** One visit of a head. */
export class Iteration {
  readonly #solver: Iterating;
  readonly #frame: Frame;
  readonly #lattice: Lattice<Args>;
  readonly #results: Lattice<unknown>;
  /** How many steps upward the entry's partition has taken, and each other partition and the result. */
  #entryAscents = 0;
  #ascents?: Map<number | "result", number>;
  #round = 0;

  constructor(solver: Iterating, frame: Frame) {
    this.#solver = solver;
    this.#frame = frame;
    this.#lattice = frame.callable.args;
    this.#results = frame.callable.result;
  }

  /** Solves the head for what enters it: from nothing, or upward from an `earlier` solution. */
  *solve(entry: Args, earlier?: Solution): Solving<Solution> {
    const frame = this.#frame;
    frame.phase = "solving";
    frame.result = undefined;
    const unrolled: Args[] = [];
    let exits: unknown;
    let first: Args | undefined = entry;
    this.#emit("enter", "argument", entry);
    const { plan: { unroll, follows = 0 }, iterations: before } = this.#solver;
    const mayUnroll = (): boolean =>
      unrolled.length < unroll || (exits === undefined && this.#solver.iterations - before < follows);
    while (earlier === undefined && first !== undefined && !frame.entry.isRead && mayUnroll()) {
      const parts: Partition[] = [{ label: ENTRY - 1 - unrolled.length, args: first }];
      const { back, result }: State = this.#evaluate(parts, undefined) ?? (yield* this.#evaluateStepwise(parts));
      unrolled.push(first);
      exits = joinEither(this.#results, exits, result);
      const next: Args | undefined = back.reduce<Args | undefined>(
        (all, { args }) => joinEither(this.#lattice, all, args),
        undefined,
      );
      first = isBelow(this.#lattice, next, first) ? undefined : next;
      if (first !== undefined) this.#emit("unroll", "argument", first);
    }
    // A result that is needed inside the cycle must cover every round, so none is kept apart.
    if (frame.entry.isRead) [first, exits, unrolled.length] = [entry, undefined, 0];
    if (first === undefined) {
      this.#emit("stable", "argument", unrolled[unrolled.length - 1]);
      return { entry, unrolled, parts: [], result: exits };
    }
    const start = joinInto(this.#lattice, earlier?.parts ?? [], { label: ENTRY, args: first }, Infinity);
    const assumed = frame.entry.isRead ? earlier?.result : undefined;
    let state = yield* this.#ascend(this.#evaluate(start, assumed) ?? (yield* this.#evaluateStepwise(start)));
    if (frame.entry.isRead && unrolled.length > 0) return yield* this.solve(entry);
    if (this.#solver.plan.descents > 0) state = yield* this.#descend(state, first);
    if (this.#solver.plan.restarts) state = yield* this.#restart(state, first);
    this.#emitParts("stable", state.parts);
    const result = frame.entry.isRead ? state.assumed : joinEither(this.#results, exits, state.result);
    return { entry, unrolled, parts: state.parts, result };
  }

  /** Evaluates the body for each partition. `undefined` if the stack is deep: `#evaluateStepwise` must then do it. */
  #evaluate(parts: readonly Partition[], assumed: unknown): State | undefined {
    const frame = this.#frame;
    const solver = this.#solver;
    frame.restart();
    frame.result = assumed;
    this.#round++;
    if (solver.isStepwise) return undefined;
    let result: unknown;
    for (let i = 0; i < parts.length; i++) {
      result = joinEither(this.#results, result, solver.end(frame, parts[i], solver.evaluate(frame, parts[i])));
    }
    return { parts, assumed, back: frame.back, result };
  }

  *#evaluateStepwise(parts: readonly Partition[]): Solving<State> {
    const frame = this.#frame;
    let result: unknown;
    for (const partition of parts) {
      result = joinEither(
        this.#results,
        result,
        this.#solver.end(frame, partition, yield this.#solver.begin(frame, partition)),
      );
    }
    return { parts, assumed: frame.result, back: frame.back, result };
  }

  #hasResult({ assumed, result }: State): boolean {
    return !this.#frame.entry.isRead || isBelow(this.#results, result, assumed);
  }

  #isStable(state: State): boolean {
    return this.#hasResult(state) && areCovered(this.#lattice, state.back, state.parts);
  }

  *#ascend(from: State): Solving<State> {
    for (let state = from;;) {
      let { parts, assumed } = state;
      for (const partition of state.back) {
        if (isCovered(this.#lattice, partition.label, partition.args, parts)) continue;
        parts = addTo(
          parts,
          partition,
          this.#bound,
          (old, label) => this.#step(label, this.#lattice, old, partition.args),
        );
      }
      if (!this.#hasResult(state)) {
        // While the arguments grow the result follows them, so it is not widened yet.
        const follows = assumed === undefined || parts !== state.parts;
        assumed = follows
          ? joinEither(this.#results, assumed, state.result)
          : this.#step("result", this.#results, assumed, state.result);
        if (follows) this.#emit("join", "result", assumed);
      } else if (parts === state.parts) return state;
      state = this.#evaluate(parts, assumed) ?? (yield* this.#evaluateStepwise(parts));
    }
  }

  /** With partitions, what enters has a partition beside them. */
  get #bound(): number {
    const { partitions } = this.#solver.plan;
    return partitions > 1 ? partitions + 1 : 1;
  }

  #step<T>(which: number | "result", lattice: Lattice<T>, previous: T, arrived: T): T {
    const round = which === ENTRY ? this.#entryAscents++ : this.#ascents?.get(which) ?? 0;
    const part = which === "result" ? which : "argument";
    if (which !== ENTRY) (this.#ascents ??= new Map()).set(which, round + 1);
    const next = lattice.join(previous, arrived);
    const value = this.#solver.widen(this.#frame, part, lattice, previous, next, round);
    this.#solver.emit?.(() =>
      lattice.leq(value, next) ? this.#event("join", part, value) : this.#event("widen", part, value, next)
    );
    return value;
  }

  /** Replaces the value by what the body gives from it, for as long as that is smaller and still a post-fixpoint. */
  *#descend(from: State, entry: Args): Solving<State> {
    let { descents, resumes } = this.#solver.plan;
    let best = from;
    while (descents-- > 0) {
      let parts: Partition[] = [{ label: ENTRY, args: entry }];
      for (const partition of best.back) parts = joinInto(this.#lattice, parts, partition, this.#bound);
      const assumed = this.#frame.entry.isRead ? best.result : undefined;
      if (this.#isWithin(best, parts, assumed)) break;
      this.#emitParts("narrow", parts);
      if (assumed !== undefined) this.#emit("narrow", "result", assumed);
      let state = this.#evaluate(parts, assumed) ?? (yield* this.#evaluateStepwise(parts));
      if (!this.#isStable(state)) {
        const resumed: State | undefined = resumes-- > 0 ? yield* this.#ascend(state) : undefined;
        if (resumed === undefined || this.#isWithin(best, resumed.parts, resumed.assumed)) {
          this.#frame.restart();
          // A reader of the result that only a rejected step has met: the result so far is no guess for it.
          return this.#hasResult(best) ? best : yield* this.#ascend(best);
        }
        state = resumed;
      }
      best = state;
    }
    return best;
  }

  /** Ascends and descends again from a seed, for as long as that gives a smaller post-fixpoint. */
  *#restart(from: State, entry: Args): Solving<State> {
    const lattice = this.#lattice;
    let best = from;
    for (let times = this.#solver.plan.restarts ?? 0; times > 0 && !this.#frame.entry.isRead; times--) {
      const seedOf = (args: Args): Args => lattice.widen(entry, lattice.join(entry, args), { solve: "seed" });
      const seed = best.back.reduce((all, { args }) => lattice.join(all, seedOf(args)), entry);
      let parts: Partition[] = [{ label: ENTRY, args: seed }];
      if (areCovered(lattice, best.parts, parts)) break;
      this.#emit("narrow", "argument", seed);
      // One join lets the bounds that the seed has kept reach the variables that depend on them.
      let state = this.#evaluate(parts, undefined) ?? (yield* this.#evaluateStepwise(parts));
      for (const partition of state.back) parts = joinInto(lattice, parts, partition, this.#bound);
      this.#emitParts("join", parts);
      state = yield* this.#ascend(this.#evaluate(parts, undefined) ?? (yield* this.#evaluateStepwise(parts)));
      state = yield* this.#descend(state, entry);
      // As in a descent, a reader of the result that only this ascent has met makes the earlier value no guess.
      if (!this.#frame.entry.isRead && !areCovered(lattice, state.parts, best.parts)) {
        this.#frame.restart();
        break;
      }
      best = state;
    }
    return best;
  }

  #isWithin(state: State, parts: readonly Partition[], assumed: unknown): boolean {
    return isBelow(this.#results, state.assumed, assumed) &&
      areCovered(this.#lattice, state.parts, parts);
  }

  #emitParts(kind: Step["kind"], parts: readonly Partition[]): void {
    const whole = (): Args => parts.map(({ args }) => args).reduce((a, b) => this.#lattice.join(a, b));
    this.#solver.emit?.(() => this.#event(kind, "argument", whole()));
  }

  #emit(kind: Step["kind"], part: Step["part"], value: unknown): void {
    this.#solver.emit?.(() => this.#event(kind, part, value));
  }

  #event(kind: Step["kind"], part: Step["part"], value: unknown, joined?: unknown): Step {
    return { kind, frame: this.#frame, part, round: this.#round, value, joined };
  }
}
