/**
 * The solver. It evaluates the program in a closing pass, which takes nothing on trust: at each cycle head it has the
 * iteration guess an invariant, then evaluates the body once more to check it. Only that pass makes findings.
 */
import type { AnalysisContext } from "../abstract/findings.ts";
import type { Lattice } from "../abstract/lattice.ts";
import { isBelow, joinEither } from "../abstract/lifted.ts";
import type { Description } from "../model/analysis.ts";
import { type Budget, CALL_COST } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import { Entry, Frame, type Request, type Slot, type Solution, type Solving, type Summary } from "./frame.ts";
import { type Iterating, Iteration, type Step } from "./iteration.ts";
import { collapse } from "./paths.ts";
import { type Linked, Runtime } from "./runtime.ts";
import { addTo, ENTRY, isCovered, joinInto } from "./slots.ts";
import type { Plan } from "./strategy.ts";

/** Thrown when no guess at some head passes the closing check. */
export class Unverified extends Error {}

/** What a solver is given beside the program. */
export interface Tuning {
  readonly plan: Plan;
  /** How often a call is analysed on its own in one round of a loop, before its visits are merged. */
  readonly patience: number;
  /** The conditions that the program tests, as far as they are known. */
  readonly conditions: readonly unknown[];
  readonly describe: (frame: Frame, part: Step["part"], value: unknown) => Description;
  readonly listener?: (step: () => Step) => void;
}

/** How often the heads of one nest of loops are solved from nothing, before each reuses its last solution. */
const FRESH_SOLUTIONS = 128;
/** A call that makes fewer calls than this is never worth merging. */
const CHEAP = 16;
/** How often what enters a merged call grows by a join, before it is widened. */
const MERGED_JOINS = 64;
/** How many solutions of a recursive function are kept for calls with equal arguments. */
const RECENT = 16;
/** After the closing check rejects a guess: how often the strategy tries again, and how often anything does. */
const RETRIES = 2;
const REPAIRS = 200;

const NO_LIMITS = {};

export class Solver extends Runtime implements Iterating {
  readonly plan: Plan;
  readonly emit?: (step: () => Step) => void;
  readonly #tuning: Tuning;
  /** By level of unrolled recursion, by routine, by key. */
  #entries: Map<number | string, Entry>[][] = [];
  #level = 0;
  #top: Frame | undefined;
  #heads = 0;
  #periods = 0;
  /** Names the nest of loops under way. Once `#accumulating`, each of its heads keeps one growing solution. */
  #nest = 0;
  #accumulating = false;
  #solved: Entry[] = [];

  constructor(linked: Linked, context: AnalysisContext, budget: Budget, tuning: Tuning) {
    super(linked, context, budget);
    this.#tuning = tuning;
    this.plan = tuning.plan;
    this.emit = tuning.listener;
  }

  /** One pass over the program. It is final if it is `closing`, and leaves the AI-state not stale. */
  pass(routine: number, start: () => Args, closing: boolean): unknown {
    this.context.beginPass();
    this.#entries = [];
    this.period = ++this.#periods;
    this.#setClosing(closing);
    return this.enter(routine, start());
  }

  protected call(callable: Callable, args: Args, tail: Frame | null): Solving<unknown> {
    const table = (this.#entries[this.#level] ??= [])[callable.routine.id] ??= new Map();
    const key = callable.keyOf(args);
    let entry = table.get(key);
    if (entry === undefined) table.set(key, entry = new Entry(callable.loops.has(callable.pointOf(args)?.tag ?? -1)));
    if (entry.frame !== undefined) return this.#nested(entry.frame, args, tail);
    return entry.isHead ? this.#head(callable, entry, args, tail) : this.#direct(callable, entry, args, tail);
  }

  /** The commonest cycle, a loop that ends by calling itself, needs no search. */
  override solve(routine: number, depth: number, tail: Frame | null, args: Args): unknown {
    const isLoop = tail !== null && tail.callable.routine.id === routine && tail.callable.isAt(args, tail.point);
    return isLoop ? this.#again(tail, args, true) : super.solve(routine, depth, tail, args);
  }

  /** A call whose key is on the stack: one more level of an unrolled recursion, or else a cycle. */
  *#nested(frame: Frame, args: Args, tail: Frame | null): Solving<unknown> {
    const isTail = frame.isTailOf(tail);
    if (isTail || this.#level >= this.plan.unroll || frame.entry.isRead) return this.#again(frame, args, isTail);
    this.#level++;
    const result = yield* this.call(frame.callable, args, null);
    this.#level--;
    return result;
  }

  /** Closes a cycle. */
  #again(frame: Frame, args: Args, isTail: boolean): unknown {
    const { callable, entry } = frame;
    entry.isHead = true;
    const isVerifying = frame.phase === "verifying";
    entry.isRead ||= !isTail && !isVerifying;
    // A tail call adds nothing to the head's result. Only frames and points on the way to it need that result.
    const isLeftOut = isTail && (!isVerifying || (this.#top === frame && !callable.always));
    this.#top!.rely(frame, isLeftOut ? frame : undefined);
    const label = isTail && this.plan.partitions > 1 ? this.trace : ENTRY;
    if (!isVerifying || (this.context.closing && !isCovered(callable.args, label, args, frame.assumed))) {
      frame.back = joinInto(
        callable.args,
        frame.back,
        { label, args: callable.args.forget(args) },
        this.plan.partitions,
      );
    }
    return isLeftOut ? undefined : this.#untied(callable, frame.result);
  }

  /** A call that is not known to close a cycle is just evaluated. */
  *#direct(callable: Callable, entry: Entry, given: Args, tail: Frame | null): Solving<unknown> {
    const { patience } = this.#tuning;
    const merges = entry.visit(patience === 0 ? 0 : this.period) > patience && (patience === 0 || entry.cost >= CHEAP);
    const known = merges ? this.#mergedFor(entry, callable, given) : undefined;
    if (known && this.#serves(known, tail)) return this.#reuse(known, callable);
    const args = merges ? this.#merge(callable, entry, given) : given;
    const frame = this.#push(callable, entry, given, tail);
    const calls = this.calls;
    const result = this.isStepwise ? yield { args, frame } : this.body(callable, args, frame);
    entry.cost = this.calls - calls;
    if (entry.isHead) frame.round.abandon();
    else if (this.recording && callable.observed) this.record(callable.routine.id, args, result);
    this.#pop(frame);
    if (entry.isHead) {
      entry.period = -1;
      return yield* this.#head(callable, entry, given, tail);
    }
    if (!merges) return result;
    entry.merged = this.#summary(frame, { entry: args, unrolled: [args], slots: [], result });
    return this.#untied(callable, result);
  }

  *#head(callable: Callable, entry: Entry, given: Args, tail: Frame | null): Solving<unknown> {
    const isShared = this.#tuning.patience === 0;
    if (this.#heads === 0) {
      this.#nest = ++this.#periods;
      this.#accumulating = isShared || !this.plan.localised;
    }
    if (entry.visit(isShared ? 0 : this.#nest) > FRESH_SOLUTIONS + 4 * this.plan.unroll) this.#accumulating = true;
    const merges = this.#accumulating;
    const lattice = callable.args;
    const untied = lattice.forget(given);
    const known = merges ? this.#mergedFor(entry, callable, given) : entry.recentFor(lattice, untied);
    if (known && this.#serves(known, tail)) return this.#reuse(known, callable);

    const { period, trace } = this;
    const spare = this.allowance - this.calls;
    const { closing } = this.context;
    const frame = this.#push(callable, entry, given, tail);
    const args = merges ? this.#merge(callable, entry, given) : untied;
    this.#heads++;
    this.#setClosing(false);
    // The closing pass checks any guess, so one that is out of date will do for a start.
    let solution = closing && known && this.#isCurrent(known) && !known.lacks
      ? { entry: args, unrolled: known.solution.unrolled, slots: known.solution.slots, result: known.solution.result }
      : yield* new Iteration(this, frame).solve(
        args,
        merges ? this.#widened(frame, entry.merged?.solution, args) : undefined,
      );
    if (closing) solution = yield* this.#close(frame, solution);
    this.#setClosing(closing);
    this.#heads--;
    this.period = period;
    this.allowance = this.calls + spare;
    this.#pop(frame);
    this.#remember(entry, this.#summary(frame, solution), merges);
    return callable.result.relabel(this.#untied(callable, solution.result), trace);
  }

  /** The solutions of a loop serve only its own nest, so memory does not grow with the length of the program. */
  #remember(entry: Entry, summary: Summary, isMerged: boolean): void {
    if (entry.recent.length === 0 && entry.merged === undefined) this.#solved.push(entry);
    if (isMerged) entry.merged = summary;
    else entry.recent = entry.isRead ? [summary, ...entry.recent.slice(0, RECENT - 1)] : [summary];
    if (this.#heads > 0) return;
    for (const each of this.#tuning.patience === 0 ? [] : this.#solved) if (!each.isRead) each.release();
    this.#solved = [];
  }

  /** The closing check: the solution must contain all that the body gives from it. One that fails is enlarged. */
  *#close(frame: Frame, guess: Solution): Solving<Solution> {
    const { args: lattice, result: results } = frame.callable;
    let solution = guess;
    for (let attempt = 0; attempt < REPAIRS; attempt++) {
      const { entry, unrolled } = solution;
      const slots = unrolled.map((args, i) => ({ label: ENTRY - 1 - i, args })).concat(solution.slots);
      frame.phase = "verifying";
      frame.restart();
      frame.result = solution.result;
      if (!isCovered(lattice, ENTRY, entry, slots)) frame.back = [{ label: ENTRY, args: entry }];
      this.#setClosing(true);
      let result: unknown;
      for (let i = 0; i < slots.length; i++) {
        // An unrolled round leads to the next, so that one is tried first.
        frame.assumed = i + 1 < unrolled.length ? [slots[i + 1], ...slots] : slots;
        const given = this.isStepwise ? yield this.begin(frame, slots[i]) : this.evaluate(frame, slots[i]);
        result = joinEither(results, result, this.end(frame, slots[i], given));
      }
      this.#setClosing(false);
      const hasResult = isBelow(results, result, solution.result);
      if (frame.back.length === 0 && hasResult) return solution;

      const grow = <T>(within: Lattice<T>, old: T, more: T): T =>
        attempt < RETRIES ? within.join(old, more) : within.widen(old, within.join(old, more));
      let grown = solution.slots;
      for (const slot of frame.back) {
        grown = addTo(grown, slot, Math.max(grown.length, 1), (old) => grow(lattice, old, slot.args));
      }
      const stated = hasResult
        ? solution.result
        : solution.result === undefined
        ? result
        : grow(results, solution.result, result);
      solution = { entry, unrolled, slots: grown, result: stated };
      if (attempt < RETRIES && frame.back.length > 0) {
        solution = yield* new Iteration(this, frame).solve(entry, solution);
      }
    }
    throw new Unverified(`no invariant of \`${frame.callable.routine.name}\` passed the closing check`);
  }

  evaluate(frame: Frame, slot: Slot): unknown {
    return this.body(frame.callable, this.begin(frame, slot).args, frame);
  }

  begin(frame: Frame, { args }: Slot): Request {
    this.iterations++;
    this.calls++;
    this.budget.spend(CALL_COST);
    this.period = ++this.#periods;
    this.allowance = this.calls + (frame.point < 0 ? 0 : this.context.program.nodes[frame.point].size);
    this.trace = 0;
    this.width = 1;
    return { args, frame };
  }

  end(frame: Frame, { label, args }: Slot, result: unknown): unknown {
    const { callable } = frame;
    if (this.recording && callable.observed) this.record(callable.routine.id, args, result);
    // A result that is iterated on is one value: paths would multiply at each level of the recursion.
    const given = frame.entry.isRead ? collapse(callable.result.values, result) : result;
    return callable.result.relabel(this.#untied(callable, given), label);
  }

  widen<T>(frame: Frame, part: Step["part"], lattice: Lattice<T>, previous: T, next: T, round: number): T {
    const { conditions } = this.#tuning;
    const { constants } = this.context.program;
    const describe = (each: T): Description => this.#tuning.describe(frame, part, each);
    const value = this.plan.widen({
      lattice,
      previous,
      next,
      round,
      limits: NO_LIMITS,
      constants,
      conditions,
      describe,
    });
    if (value !== next && !lattice.leq(value, next)) this.widenings++;
    return value;
  }

  /** Without localised widening, what enters a head is widened into its last solution. */
  #widened(frame: Frame, earlier: Solution | undefined, args: Args): Solution | undefined {
    if (earlier === undefined || this.plan.localised) {
      return earlier ?? { entry: args, unrolled: [], slots: [], result: undefined };
    }
    const lattice = frame.callable.args;
    const grow = (old: Args): Args =>
      this.widen(frame, "argument", lattice, old, lattice.join(old, args), frame.entry.growths - 1);
    return { ...earlier, slots: addTo(earlier.slots, { label: ENTRY, args }, Infinity, grow) };
  }

  /** The arguments of a call together with those of its earlier visits. */
  #merge({ args: lattice }: Callable, entry: Entry, args: Args): Args {
    const earlier = entry.merged?.solution.entry;
    if (earlier === undefined) return lattice.forget(args);
    if (lattice.leq(args, earlier)) return earlier;
    const joined = lattice.join(earlier, lattice.forget(args));
    return ++entry.growths > MERGED_JOINS ? lattice.widen(earlier, joined) : joined;
  }

  /** The one solution for all visits, if it contains these arguments. */
  #mergedFor({ merged }: Entry, { args: lattice }: Callable, args: Args): Summary | undefined {
    if (merged === undefined) return undefined;
    const { entry, slots } = merged.solution;
    return lattice.leq(args, entry) || isCovered(lattice, ENTRY, args, slots) ? merged : undefined;
  }

  #isCurrent({ relies }: Summary): boolean {
    return relies === undefined || relies.round.isValid;
  }

  /** Whether a summary that contains a call's arguments answers it as it is. */
  #serves(summary: Summary, tail: Frame | null): boolean {
    if (!this.#isCurrent(summary) || (this.context.closing && !summary.verified)) return false;
    return summary.lacks === undefined || (summary.lacks.isActive && summary.lacks.isTailOf(tail));
  }

  #reuse({ solution, relies, lacks }: Summary, callable: Callable): unknown {
    let frame = relies?.on;
    while (frame !== undefined && !frame.isActive) frame = frame.reliesOn;
    this.#top?.rely(frame, lacks);
    return callable.result.relabel(this.#untied(callable, solution.result), this.trace);
  }

  #summary({ reliesOn, lacks, round }: Frame, solution: Solution): Summary {
    return {
      solution,
      verified: this.context.closing,
      relies: reliesOn && { on: reliesOn, round: this.#top?.round ?? round },
      lacks,
    };
  }

  #untied(callable: Callable, result: unknown): unknown {
    return result === undefined ? undefined : callable.result.forget(result);
  }

  #push(callable: Callable, entry: Entry, args: Args, tail: Frame | null): Frame {
    return this.#top = entry.frame = new Frame(callable, entry, args, this.#top, tail);
  }

  #pop(frame: Frame): void {
    frame.entry.frame = undefined;
    this.#top = frame.parent;
    frame.round.finish(frame.parent?.round);
    frame.parent?.rely(frame.reliesOn, frame.lacks);
  }

  #setClosing(closing: boolean): void {
    this.context.closing = closing;
    this.recording = closing && this.points !== undefined;
  }
}
