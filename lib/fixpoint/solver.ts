/**
 * The solver. It evaluates the program in a closing pass, which takes nothing on trust: at each cycle head it has the
 * iteration guess an invariant, then evaluates the body once more to check it. Only that pass makes findings.
 *
 * Most calls are simply evaluated, on the caller's own path. A call gets a **summary** instead if it heads a cycle, if
 * it has been visited so often that its visits are merged, or if most of that path is of no use to it. The body of a
 * summary is evaluated on a path of its own, with no roots; `passing.ts` says how a call meets it, and `frame.ts` when
 * it may be used again.
 */
import type { Hint, Invariant } from "../abstract/certificate.ts";
import type { AnalysisContext } from "../abstract/findings.ts";
import { type Arguments, pass, type Passed, type Passing, resume } from "../abstract/passing.ts";
import type { Paths } from "../abstract/results.ts";
import type { Description } from "../model/analysis.ts";
import type { Lattice } from "../values/lattice.ts";
import { isBelow, joinEither } from "../values/lifted.ts";
import { dimensionsOf } from "../values/symbols.ts";
import { type Budget, Unverified } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import { type CallOptions, Dispatcher } from "./dispatcher.ts";
import { type Entry, Frame, FRESH_SOLUTIONS } from "./frame.ts";
import type { Partition, Request, Solution, Solving, Summary } from "./frame.ts";
import { type Iterating, Iteration, type Step } from "./iteration.ts";
import { Merging } from "./merging.ts";
import type { Linked } from "./runtime.ts";
import { addTo, ENTRY, isCovered, joinInto } from "./partitions.ts";
import { type Plan, roundsApart } from "./strategy.ts";

/** What a solver is given beside the program. */
export interface Tuning extends CallOptions {
  readonly plan: Plan;
  /** How often a call is analysed on its own in one round of a loop, before its visits are merged. */
  readonly separateVisits: number;
  /** How often what enters a merged call grows by a join, before it is widened. */
  readonly mergedJoins: number;
  /** The conditions that the program tests, as far as they are known. */
  readonly conditions: readonly unknown[];
  readonly describe: (frame: Frame, part: Step["part"], value: unknown) => Description;
  readonly listener?: (step: () => Step) => void;
}

/** A call that makes fewer calls than this is never worth merging. */
const CHEAP = 16;
/** A call that makes this many keeps its latest summary, for a visit with equal arguments. */
const COSTLY = 32;
/** A call whose callers hold more symbols than this, beside its own, gets a path of its own. */
const MOST_UNSEEN = 4;
/** How many solutions of a recursive function are kept for calls with equal arguments. */
const RECENT = 16;
/** After the closing check rejects a guess: how often the strategy tries again, and how often anything does. */
const RETRIES = 2;
const REPAIRS = 200;

const NO_LIMITS = {};

export class Solver extends Dispatcher implements Iterating {
  /** Whether some cycle was closed by a call that is no tail call. */
  hasRecursion = false;
  readonly merging: Merging;
  readonly plan: Plan;
  readonly emit?: (step: () => Step) => void;
  readonly #tuning: Tuning;
  /** Whether all calls with one key share one summary, as in a CFA. */
  readonly #shares: boolean;
  #top: Frame | undefined;
  /** The number of cycle heads on the stack. */
  #heads = 0;
  /** Names the nest of loops under way. Once `#accumulating`, each of its heads keeps one growing solution. */
  #nest = 0;
  #accumulating = false;
  /** The keys that have been given a summary in this nest. */
  #solved: Entry[] = [];

  constructor(linked: Linked, context: AnalysisContext, budget: Budget, tuning: Tuning) {
    super(linked, context, budget, tuning);
    this.#tuning = tuning;
    this.#shares = tuning.separateVisits === 0;
    this.merging = new Merging(context, tuning.mergedJoins, this.#shares);
    this.plan = tuning.plan;
    this.emit = tuning.listener;
  }

  /** The commonest cycle, a loop that ends by calling itself, needs no search. */
  override solve(routine: number, depth: number, tail: Frame | null, args: Arguments): unknown {
    const isLoop = tail !== null && tail.callable.routine.id === routine && tail.callable.isAt(args, tail.point);
    return isLoop ? this.#again(tail, args, true) : super.solve(routine, depth, tail, args);
  }

  protected get outerPoint(): number {
    return this.#top?.caller ?? -1;
  }

  protected keyed(callable: Callable, entry: Entry, args: Arguments, tail: Frame | null): Solving<unknown> {
    if (entry.frame !== undefined) return this.#nested(entry.frame, args, tail);
    if (entry.isHead) return this.#head(callable, entry, args, tail);
    const { separateVisits } = this.#tuning;
    const merges = entry.visit(this.#shares ? 0 : this.period) > separateVisits &&
      (this.#shares || entry.cost >= CHEAP);
    if (merges && this.#mayBeTest(callable, entry, args)) return this.#direct(callable, entry, args, tail);
    if (merges || this.#isBetterApart(callable, entry, args)) {
      return this.#summarised(callable, entry, args, tail, merges);
    }
    return this.#direct(callable, entry, args, tail);
  }

  /**
   * Whether a call may be a test of a value that its caller holds, such as a program's own `leaf?`. It is then evaluated
   * on the caller's path even where calls are shared, so that it narrows that value as a built-in test would.
   */
  #mayBeTest(callable: Callable, entry: Entry, args: Arguments): boolean {
    if (!entry.mayBeTest || this.path.numeric === undefined) return false;
    const { domain, state, reserved } = this.path;
    return dimensionsOf(callable.args.values.symbols(args) & reserved).some((index) => {
      const bounds = domain.bounds(state, { kind: "variable", index });
      return bounds !== undefined && bounds.low !== bounds.high;
    });
  }

  /** Whether a costly call may well come again, or its callers hold so many symbols that they would weigh its path down. */
  #isBetterApart(callable: Callable, entry: Entry, args: Arguments): boolean {
    const { roots, condition } = this.path;
    if (roots === null || !callable.always || !callable.result.isPlain) return false;
    if (entry.visits > 2 && entry.cost >= COSTLY && this.plan.partitions === 1) return true;
    if (this.path.domain?.knowsOnlyBounds) return false;
    let unseen = condition.symbols & this.path.reserved & ~callable.args.values.symbols(args);
    for (let count = 0; count < MOST_UNSEEN && unseen !== 0n; count++) unseen &= unseen - 1n;
    return unseen !== 0n;
  }

  /** A call whose key is on the stack: one more level of an unrolled recursion, or else a cycle. */
  *#nested(frame: Frame, args: Arguments, tail: Frame | null): Solving<unknown> {
    const isTail = frame.isTailOf(tail);
    if (isTail || this.level >= this.plan.unroll || frame.entry.isRead) return this.#again(frame, args, isTail);
    this.level++;
    const result = yield* this.keyed(frame.callable, this.entryOf(frame.callable, args), args, null);
    this.level--;
    return result;
  }

  /** Closes a cycle: the call adds its arguments to what comes round, and is given the result that is assumed. */
  #again(frame: Frame, args: Arguments, isTail: boolean): unknown {
    const { callable, entry, invariant } = frame;
    entry.isHead = true;
    const isVerifying = frame.phase === "verifying";
    entry.isRead ||= !isTail && !isVerifying;
    this.hasRecursion ||= !isTail;
    // What a tail call gives, the head gives anyway. Only the frames and points on the way to it need to be told.
    const isOmitted = isTail && (!isVerifying || (this.#top === frame && !callable.always));
    this.#top!.rely(frame, isOmitted ? frame : undefined);
    const passing = isTail ? "cheapest" : "relational";
    if (invariant) this.hints?.push({ kind: "invariant", invariant, cases: invariant.cases, passing, isOmitted });
    const label = isTail && this.plan.partitions > 1 ? this.path.condition.label : ENTRY;
    const call = pass(callable.args, args, passing);
    if (call === undefined) return undefined;
    if (!isVerifying || (this.context.closing && !isCovered(callable.args, label, call.args, frame.assumed))) {
      frame.back = joinInto(callable.args, frame.back, { label, args: call.args }, this.plan.partitions);
    }
    return isOmitted ? undefined : resume(callable.result, call, frame.result as Paths | undefined);
  }

  /** A call that is not known to close a cycle is just evaluated. If it turns out to close one, it is made again. */
  *#direct(callable: Callable, entry: Entry, args: Arguments, tail: Frame | null): Solving<unknown> {
    const { calls } = this;
    const mark = this.mark();
    const frame = this.#push(callable, entry, args, tail);
    this.hints?.push({ kind: "body" });
    const result = this.isStepwise ? yield { args, frame } : this.body(callable, args, frame);
    entry.cost = this.calls - calls;
    entry.mayBeTest &&= entry.cost < CHEAP;
    if (entry.isHead) frame.round.abandon();
    else if (this.recording && callable.observed) this.record(callable.routine.id, args, mark.condition, result);
    this.#pop(frame);
    if (!entry.isHead) return result;
    this.rewind(mark);
    entry.period = -1;
    return yield* this.#head(callable, entry, args, tail);
  }

  /** A call that is evaluated on a path of its own; if it `merges`, once for all its visits so far. */
  *#summarised(
    callable: Callable,
    entry: Entry,
    given: Arguments,
    tail: Frame | null,
    merges: boolean,
  ): Solving<unknown> {
    const mark = this.mark();
    const call = pass(callable.args, given, "cheapest");
    if (call === undefined) return this.unreachable("cheapest");
    const known = merges
      ? this.merging.summaryFor(entry, callable, call.args)
      : entry.latestFor(callable.args, call.args);
    if (merges) this.merging.note(callable, entry, call.args);
    if (known && this.#serves(known, call, tail)) return this.#reuse(known, callable, call, "cheapest");
    if (!known && this.merging.putsOff(callable, entry, call.args)) {
      return this.#answer(entry.merged!, callable, call, "cheapest");
    }
    const args = merges ? this.merging.merge(callable, entry, call.args) : call.args;
    const frame = this.#push(callable, entry, given, call.parameters ? null : tail);
    const { calls } = this;
    const invariant = this.#invariantOf(frame, [{ label: ENTRY, args }], args);
    this.hints = invariant?.cases[0].hints;
    this.path.begin(args.condition.labelled(0, 1));
    const evaluated = this.isStepwise ? yield { args: args.value, frame } : this.body(callable, args.value, frame);
    const result = callable.result.close(evaluated);
    entry.cost = this.calls - calls;
    if (entry.isHead) frame.round.abandon();
    else if (this.recording && callable.observed) this.points!.add(callable, args.value, args.condition, result ?? []);
    this.#pop(frame);
    this.rewind(mark);
    if (entry.isHead) {
      entry.period = -1;
      return yield* this.#head(callable, entry, given, tail);
    }
    if (invariant) invariant.result = result;
    const summary = this.#summary(frame, { entry: args, unrolled: [args], parts: [], result }, invariant);
    if (merges) entry.merged = summary;
    else if (entry.cost >= COSTLY) entry.latest = summary;
    return this.#answer(summary, callable, call, "cheapest");
  }

  /** A call that heads a cycle: finds its solution, checks it in the closing pass, and keeps it as a summary. */
  *#head(callable: Callable, entry: Entry, given: Arguments, tail: Frame | null): Solving<unknown> {
    if (this.#heads === 0) {
      this.#nest = this.newPeriod();
      this.#accumulating = this.#shares || !this.plan.localised;
    }
    if (entry.visit(this.#shares ? 0 : this.#nest) > FRESH_SOLUTIONS + 4 * roundsApart(this.plan)) {
      this.#accumulating = true;
    }
    const merges = this.#accumulating;
    const mark = this.mark();
    // Calls inside a recursion use its result, which is only of use to them if it is related to the arguments.
    const passing = entry.isRead ? "relational" : "cheapest";
    const call = pass(callable.args, given, passing);
    if (call === undefined) return this.unreachable(passing);
    const known = merges
      ? this.merging.summaryFor(entry, callable, call.args)
      : entry.recentFor(callable.args, call.args);
    if (merges) this.merging.note(callable, entry, call.args);
    if (known && this.#serves(known, call, tail)) return this.#reuse(known, callable, call, passing);
    if (!known && this.merging.putsOff(callable, entry, call.args)) {
      return this.#answer(entry.merged!, callable, call, passing);
    }

    const { period } = this;
    const spare = this.allowance - this.calls;
    const { closing } = this.context;
    const frame = this.#push(callable, entry, given, call.parameters ? null : tail);
    const args = merges ? this.merging.merge(callable, entry, call.args) : call.args;
    this.#heads++;
    this.setClosing(false);
    // The closing pass checks any guess, so one that is out of date will do for a start.
    const isKnown = known && this.#isCurrent(known) && !known.omits;
    const guess = !closing ? undefined : isKnown ? known.solution : entry.guessFor(callable.args, args);
    let solution = guess ? { ...guess, entry: args } : yield* new Iteration(this, frame).solve(
      args,
      merges ? this.#widened(frame, entry.merged?.solution, args) : undefined,
    );
    if (closing) solution = yield* this.#close(frame, solution);
    else if (this.plan.follows && solution.unrolled.length > 1 && !entry.isRead) entry.guesses.push(solution);
    this.setClosing(closing);
    this.#heads--;
    this.period = period;
    this.allowance = this.calls + spare;
    this.#pop(frame);
    this.rewind(mark);
    const summary = this.#summary(frame, solution, frame.invariant);
    this.#remember(entry, summary, merges);
    return this.#answer(summary, callable, call, passing);
  }

  /** The solutions of a loop serve only its own nest, so memory does not grow with the length of the program. */
  #remember(entry: Entry, summary: Summary, isMerged: boolean): void {
    if (entry.recent.length === 0 && entry.merged === undefined) this.#solved.push(entry);
    if (isMerged) entry.merged = summary;
    else entry.recent = entry.isRead ? [summary, ...entry.recent.slice(0, RECENT - 1)] : [summary];
    if (this.#heads > 0) return;
    for (const each of this.#shares ? [] : this.#solved) if (!each.isRead) each.release();
    this.#solved = [];
  }

  /** The post-fixpoint check: the solution must contain all that the body gives from it. One that fails is enlarged. */
  *#close(frame: Frame, guess: Solution): Solving<Solution> {
    const { args: lattice, result: results } = frame.callable;
    let solution = guess;
    for (let attempt = 0; attempt < REPAIRS; attempt++) {
      const { entry, unrolled } = solution;
      const assumed = solution.result as Paths | undefined;
      const parts = unrolled.map((args, i) => ({ label: ENTRY - 1 - i, args })).concat(solution.parts);
      frame.phase = "verifying";
      frame.restart();
      frame.result = assumed;
      if (!isCovered(lattice, ENTRY, entry, parts)) frame.back = [{ label: ENTRY, args: entry }];
      this.setClosing(true);
      const invariant = frame.invariant = this.#invariantOf(frame, parts, entry);
      if (invariant) invariant.result = assumed;
      let result: Paths | undefined;
      for (let i = 0; i < parts.length; i++) {
        // An unrolled round leads to the next, so that one is tried first. On a first attempt no other can be needed.
        frame.assumed = i + 1 >= unrolled.length ? parts : attempt === 0 ? [parts[i + 1]] : [parts[i + 1], ...parts];
        this.hints = invariant?.cases[i].hints;
        const given = this.isStepwise ? yield this.begin(frame, parts[i]) : this.evaluate(frame, parts[i]);
        result = joinEither(results, result, this.end(frame, parts[i], given));
      }
      this.setClosing(false);
      const hasResult = isBelow(results, result, assumed);
      if (frame.back.length === 0 && hasResult) return solution;

      const grow = <T>(within: Lattice<T>, old: T, more: T): T =>
        attempt < RETRIES ? within.join(old, more) : within.widen(old, within.join(old, more));
      let grown = solution.parts;
      for (const partition of frame.back) {
        grown = addTo(grown, partition, Math.max(grown.length, 1), (old) => grow(lattice, old, partition.args));
      }
      const stated = hasResult ? assumed : assumed === undefined ? result : grow(results, assumed, result!);
      solution = { entry, unrolled, parts: grown, result: stated };
      if (attempt < RETRIES && frame.back.length > 0) {
        solution = yield* new Iteration(this, frame).solve(entry, solution);
      }
    }
    throw new Unverified(frame.callable.routine.name);
  }

  evaluate(frame: Frame, partition: Partition): unknown {
    return this.body(frame.callable, this.begin(frame, partition).args, frame);
  }

  begin(frame: Frame, { args }: Partition): Request {
    this.iterations++;
    this.beginRound(frame.point, args.condition.labelled(0, 1));
    return { args: args.value, frame };
  }

  end(frame: Frame, { label, args }: Partition, given: unknown): Paths | undefined {
    const { callable } = frame;
    const result = callable.result.close(given);
    if (this.recording && callable.observed) this.points!.add(callable, args.value, args.condition, result ?? []);
    const isLoop = !frame.entry.isRead && !callable.loops.size && callable.result.values.traits.stores;
    if (this.recording && isLoop) this.points!.loops.add(frame.point);
    // A result that is iterated on is one path for each shape: partitions would multiply at each level of the recursion.
    return result && callable.result.relabel(frame.entry.isRead ? callable.result.collapse(result) : result, label);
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
    if (value !== next && !lattice.leq(value, next)) {
      this.widenings++;
      if (frame.point < 0) this.noteWidening(frame.callable);
    }
    return value;
  }

  /** Without localised widening, what enters a head is widened into its last solution. */
  #widened(frame: Frame, earlier: Solution | undefined, args: Args): Solution | undefined {
    if (earlier === undefined || this.plan.localised) {
      return earlier ?? { entry: args, unrolled: [], parts: [], result: undefined };
    }
    const lattice = frame.callable.args;
    const grow = (old: Args): Args =>
      this.widen(frame, "argument", lattice, old, lattice.join(old, args), frame.entry.growths - 1);
    return { ...earlier, parts: addTo(earlier.parts, { label: ENTRY, args }, Infinity, grow) };
  }

  /** Whether the assumptions under which a summary was computed still stand. */
  #isCurrent({ relies }: Summary): boolean {
    return relies === undefined || relies.round.isValid;
  }

  /** Whether a summary that contains a call's arguments answers it as it is. */
  #serves(summary: Summary, call: Passed, tail: Frame | null): boolean {
    if (!this.#isCurrent(summary) || (this.context.closing && !summary.verified)) return false;
    const { omits } = summary;
    return omits === undefined || (omits.isActive && call.parameters === undefined && omits.isTailOf(tail));
  }

  /** Answers a call by an earlier summary. The caller takes on the assumptions of that summary. */
  #reuse(summary: Summary, callable: Callable, call: Passed, passing: Passing): unknown {
    let frame = summary.relies?.on;
    while (frame !== undefined && !frame.isActive) frame = frame.reliesOn;
    this.#top?.rely(frame, summary.omits);
    return this.#answer(summary, callable, call, passing);
  }

  #answer({ solution, invariant }: Summary, callable: Callable, call: Passed, passing: Passing): unknown {
    if (invariant) {
      this.hints?.push({ kind: "invariant", invariant, cases: invariant.cases, passing, isOmitted: false });
    }
    return resume(callable.result, call, solution.result as Paths | undefined);
  }

  #summary({ reliesOn, omits, round }: Frame, solution: Solution, invariant: Invariant | undefined): Summary {
    const relies = reliesOn && { on: reliesOn, round: this.#top?.round ?? round };
    return { solution, verified: this.context.closing, invariant, relies, omits };
  }

  /** While the solution is written down: an invariant with a case for each partition, and no result yet. */
  #invariantOf({ callable: { routine } }: Frame, parts: readonly Partition[], entry: Args): Invariant | undefined {
    if (!this.isCertifying) return undefined;
    const caseOf = ({ args: { value, condition } }: Partition) => {
      return { routine, args: { value, condition: condition.labelled(0, 1) }, hints: [] as Hint[] };
    };
    return { cases: parts.map(caseOf), entry, result: undefined };
  }

  #push(callable: Callable, entry: Entry, args: Arguments, tail: Frame | null): Frame {
    const frame = entry.frame = new Frame(callable, entry, args, this.#top, tail);
    frame.caller = this.path.at < 0 ? this.outerPoint : this.path.at;
    return this.#top = frame;
  }

  #pop(frame: Frame): void {
    frame.entry.frame = undefined;
    this.#top = frame.parent;
    frame.round.finish(frame.parent?.round);
    frame.parent?.rely(frame.reliesOn, frame.omits);
  }
}
