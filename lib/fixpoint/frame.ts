/**
 * The solver's bookkeeping: the calls on its stack, and what it remembers of those that have returned.
 *
 * A summary that was computed inside a cycle may have used what the head of that cycle assumed at the time: the result
 * so far, or that a tail call needs no answer. So each frame notes the outermost frame whose assumptions it has used,
 * and its summary stays valid only until that frame evaluates its body again under other assumptions.
 */
import type { Invariant } from "../abstract/certificate.ts";
import type { Arguments } from "../abstract/passing.ts";
import type { Lattice } from "../values/lattice.ts";
import type { Args, Callable } from "./callable.ts";

/** How often the heads of one nest of loops are solved from nothing, before each reuses its last solution. */
export const FRESH_SOLUTIONS = 128;

/** How often what enters a merged call grows by a join, before it is widened. */
export const MERGED_JOINS = 64;

/** One evaluation of a frame's body. What was computed in it stays valid until a frame around it starts again. */
export class Round {
  #abandoned = false;
  #within?: Round;

  /** The frame evaluates its body again, under other assumptions. */
  abandon(): void {
    this.#abandoned = true;
  }

  /** The frame has returned, in the round `outer` of its caller. An abandoned round stays the end of its chain. */
  finish(outer: Round | undefined): void {
    if (!this.#abandoned) this.#within = outer;
  }

  get isValid(): boolean {
    let last = this.#within;
    if (last === undefined) return !this.#abandoned;
    while (last.#within !== undefined) last = last.#within;
    this.#within = last;
    return !this.#abandoned && !last.#abandoned;
  }
}

/** The arguments that a head holds for one label: a partition, or an unrolled round. */
export interface Partition {
  readonly label: number;
  readonly args: Args;
}

/** A guess at a call's invariant and result. Only the closing pass relies on none. */
export interface Solution {
  /** What entered from outside. */
  readonly entry: Args;
  /** The rounds that were unrolled, in order. */
  readonly unrolled: readonly Args[];
  readonly parts: readonly Partition[];
  readonly result: unknown;
}

/** A solution, with what decides whether it can be used again. */
export interface Summary {
  readonly solution: Solution;
  /** Whether the closing pass has checked it. */
  readonly verified: boolean;
  /** The outermost frame whose assumptions it used, and the round in which it did. */
  readonly relies?: { readonly on: Frame; readonly round: Round };
  /**
   * Set when the body ends in a tail call to this enclosing loop. The stored result then omits what the loop returns, so
   * it may be reused only while that loop is still being solved, and only in tail position of it.
   */
  readonly omits?: Frame;
  /** What the plain interpreter is to check of it, if the solution is written down. */
  readonly invariant?: Invariant;
}

const NONE: readonly never[] = [];

function isFor({ entry }: Solution, lattice: Lattice<Args>, args: Args): boolean {
  return lattice.leq(args, entry) && lattice.leq(entry, args);
}

/** All that the solver keeps for one key. */
export class Entry {
  /** The call with this key that is on the stack. */
  frame?: Frame;
  /** Whether it is known to close a cycle. */
  isHead: boolean;
  /** Whether its result is needed inside its own cycle, as in a recursion that is no loop. */
  isRead = false;
  /** The number of its visits in `period`, which names one round of the innermost loop, or one nest of loops. */
  visits = 0;
  period = -1;
  /** How many calls its latest evaluation made. */
  cost = 0;
  /** False once an evaluation on a caller's path has been long. */
  mayBeTest = true;
  /** Its latest solutions, newest first. */
  recent: readonly Summary[] = NONE;
  /** One solution for all its visits, once there have been too many, and how often that has grown. */
  merged?: Summary;
  growths = 0;
  /** If it heads no cycle: the summary of its latest visit that had one. */
  latest?: Summary;
  /** Solutions with many unrolled rounds, in the order in which the closing pass will want them again. */
  readonly guesses: Solution[] = [];
  #taken = 0;
  /** The arguments of the calls that were put off, and how often they have grown. It outlives the pass. */
  backlog?: { readonly args: Args; readonly growths: number };

  constructor(isHead: boolean, backlog?: Entry["backlog"]) {
    this.isHead = isHead;
    this.backlog = backlog;
  }

  /** The recent solution for just these arguments. */
  recentFor(lattice: Lattice<Args>, args: Args): Summary | undefined {
    for (const summary of this.recent) {
      if (isFor(summary.solution, lattice, args)) return summary;
    }
  }

  /** The latest summary, if it is for just these arguments. */
  latestFor(lattice: Lattice<Args>, args: Args): Summary | undefined {
    return this.latest && isFor(this.latest.solution, lattice, args) ? this.latest : undefined;
  }

  /** Takes the guess that an enclosing loop's search found for just these arguments, and drops those before it. */
  guessFor(lattice: Lattice<Args>, args: Args): Solution | undefined {
    while (this.#taken < this.guesses.length) {
      const solution = this.guesses[this.#taken++];
      if (isFor(solution, lattice, args)) return solution;
    }
    this.guesses.length = this.#taken = 0;
  }

  /** Drops its solutions. */
  release(): void {
    this.recent = NONE;
    this.guesses.length = this.#taken = 0;
    this.merged = undefined;
  }

  /** Counts a visit; all that was merged in an earlier period is dropped. */
  visit(period: number): number {
    if (this.period !== period) {
      this.period = period;
      this.visits = this.growths = 0;
      this.merged = undefined;
    }
    return ++this.visits;
  }
}

/** A call on the solver's stack. */
export class Frame {
  /** The program point that made the call, where that is tracked. */
  caller = -1;
  readonly callable: Callable;
  readonly entry: Entry;
  /** Its program point; negative if it has none. */
  readonly point: number;
  readonly parent: Frame | undefined;
  readonly depth: number;
  /** The frame whose result this call gives, if it is a tail call. */
  readonly tailOf: Frame | null;
  /** "direct": not known to be a head. "solving": iterating to a guess. "verifying": checking one. */
  phase: "direct" | "solving" | "verifying" = "direct";
  round: Round = new Round();
  /** The arguments and the result that the body is evaluated under. */
  assumed: readonly Partition[] = [];
  result: unknown;
  /** What has come round the cycle in this round. While verifying: what the assumption does not cover. */
  back: Partition[] = [];
  /** The outermost frame, this one aside, whose assumptions have been used under this one. */
  reliesOn?: Frame;
  /** The outermost frame, this one aside, that a tail call has gone to without being given its result. */
  omits?: Frame;
  /** The guess under check, if the solution is written down. */
  invariant?: Invariant;

  constructor(callable: Callable, entry: Entry, args: Arguments, parent: Frame | undefined, tailOf: Frame | null) {
    this.callable = callable;
    this.point = callable.pointOf(args)?.point ?? -1;
    this.entry = entry;
    this.parent = parent;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.tailOf = tailOf;
  }

  get isActive(): boolean {
    return this.entry.frame === this;
  }

  /** Starts to evaluate the body again. */
  restart(): void {
    this.round.abandon();
    this.round = new Round();
    this.back = [];
  }

  /** Notes that what is computed under this frame used the assumptions of `other`, and perhaps left out its result. */
  rely(other: Frame | undefined, omitted: Frame | undefined): void {
    this.reliesOn = this.#outermost(this.reliesOn, other);
    this.omits = this.#outermost(this.omits, omitted);
  }

  /** Whether a call in tail position of `tail` gives this frame's result, with no frame between that needs it. */
  isTailOf(tail: Frame | null): boolean {
    let each = tail;
    while (each !== null && each.depth > this.depth && !each.entry.isRead) each = each.tailOf;
    return each === this;
  }

  #outermost(known: Frame | undefined, other: Frame | undefined): Frame | undefined {
    return other !== undefined && other.depth < (known ?? this).depth ? other : known;
  }
}

/** Asks the runtime to evaluate a frame's body. */
export interface Request {
  readonly args: Arguments;
  readonly frame: Frame | null;
}

/** A computation that is given the result of each body that it asks for. It leaves the stack to the runtime. */
export type Solving<T> = Generator<Request, T, unknown>;
