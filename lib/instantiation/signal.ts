import type { Integer } from "../model/integer.ts";
import type { Random } from "../model/random.ts";
import type { Variant } from "../model/value.ts";

/** What a concrete primitive returns in place of a single result. */
export abstract class Signal {}

/** How one random run picks its values. */
export interface Sampling {
  /** The run's source of choices. */
  readonly random: Random;
  /** In `[0, 1)`, and fixed for the run: near 0 prefers small values and short loops. */
  readonly spread: number;
  /** The program's integer literals. */
  readonly constants: readonly Integer[];
}

/** What a set of results can say beyond listing itself. */
export interface ChoiceOptions<T> {
  /** Picks one member, knowing the path's latest input. Without it, a random run shuffles the set. */
  readonly sample?: (sampling: Sampling, latest?: unknown) => T;
  /** The set is infinite, or too large to search through. */
  readonly open?: boolean;
  /** The choice is an input of the program: a witness lists it under this name and place, as `show` writes it. */
  readonly input?: { readonly name: string; readonly at?: Variant; show?(value: T): string };
}

/** A lazy set of results. */
export class Choices<T = unknown> extends Signal {
  /** Lists the members anew at each call. */
  readonly members: () => Iterable<T>;
  /** What else is known of the set. */
  readonly options: ChoiceOptions<T>;

  /** `members` is asked only for as many as the run needs. */
  constructor(members: () => Iterable<T>, options: ChoiceOptions<T> = {}) {
    super();
    this.members = members;
    this.options = options;
  }
}

/** Asks for the continuation of the primitive's call. `use` is given it, and gives the call's result. */
export class Capture extends Signal {
  /** The continuation is only of use to a `Resume`. */
  readonly use: (continuation: unknown) => unknown;

  /** `use` is called once. */
  constructor(use: (continuation: unknown) => unknown) {
    super();
    this.use = use;
  }
}

/** Abandons what the run was doing, and makes the call that a `Capture` came from return again. */
export class Resume extends Signal {
  /** As the `Capture` was given it. */
  readonly continuation: unknown;
  /** What that call returns this time. */
  readonly result: unknown;

  /** A continuation may be resumed any number of times. */
  constructor(continuation: unknown, result: unknown) {
    super();
    this.continuation = continuation;
    this.result = result;
  }
}

/** Ends the run on the spot, with an outcome. A primitive that returns `undefined` only makes its path fail. */
export class Halt extends Signal {
  /** "assertion", "exit", "abort", or the kind of an alarm. */
  readonly kind: string;
  /** The program point at fault. */
  readonly at?: Variant;
  /** For "exit": the program's final value. */
  readonly result?: unknown;

  /** With a `result`, the run counts as having ended well. */
  constructor(kind: string, at?: Variant, result?: unknown) {
    super();
    this.kind = kind;
    this.at = at;
    this.result = result;
  }
}
