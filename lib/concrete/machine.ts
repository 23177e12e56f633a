import type { ConcreteContext } from "../values/context.ts";
import type { Program } from "../model/program.ts";
import type { Random } from "../model/random.ts";
import { UNIT, type Variant } from "../model/value.ts";
import { byteAsOutput, LONGEST_OUTPUT } from "./output.ts";
import { Capture, Choices, Halt, Resume, type Sampling, type Signal } from "../instantiation/signal.ts";
import { SeenStates } from "./seen_states.ts";

/** What compiled code returns when it has handed its continuation to the machine. */
export const SUSPENDED: unique symbol = Symbol("suspended");

/** A compiled routine, or the rest of one. */
export type Compiled = (machine: Machine, depth: number, ...args: unknown[]) => unknown;

/** A continuation. It is immutable, so that backtracking can run it again. */
interface Frame {
  readonly resume: Compiled;
  readonly locals: readonly unknown[];
  readonly next: Frame | undefined;
  readonly depth: number;
}

/** The inputs that a path has chosen, latest first. */
export interface InputLog {
  readonly input: NonNullable<Choices["options"]["input"]>;
  readonly value: unknown;
  readonly earlier: InputLog | undefined;
}

/** An assumption that is false on a path. */
export interface Breach {
  readonly at: Variant;
  readonly kind: string;
  readonly message: string;
}

interface ChoicePoint {
  readonly rest: Iterator<unknown>;
  /** Takes one of `rest`. */
  readonly take: (alternative: unknown) => unknown;
  readonly stack: Frame | undefined;
  readonly inputs: InputLog | undefined;
  readonly breach: Breach | undefined;
  readonly output: string;
  readonly trail: unknown;
  /** What the alternatives are given, beside the continuation. */
  readonly locals: readonly unknown[];
  next: unknown;
}

/** The end of one path. */
export interface Ending {
  /** The program's final value, or what stopped it. */
  readonly value: unknown;
  readonly inputs: InputLog | undefined;
  /** The first on the path. */
  readonly breach: Breach | undefined;
}

/** How the machine treats a set of results. */
export interface Search {
  /** Takes choices in a random order. */
  readonly sampling?: Sampling;
  /** The sets of which one member is tried and no other: none, the open ones, or all that have a sampler. */
  readonly commits: "never" | "open" | "sampled";
  /** Drops a path that makes a choice which another has made in the same state. Only its inputs and its output would differ. */
  readonly merges?: boolean;
}

/** Told of each call of an observed routine, and then of each of its results. */
export type Observer = (routine: number, args: readonly unknown[], result?: unknown) => void;

/** Bounds on the continuation and on the open choices, which keep a run's memory under about 1 GB. */
const MOST_FRAMES = 4_000_000;
const MOST_CHOICES = 1_500_000;

/** How many steps pass between two looks at the clock. */
const SLICE = 100_000;

/** How many members of a set are read ahead, to take them in a random order. */
const SHUFFLE_WINDOW = 1024;

function* shuffled<T>(items: Iterable<T>, random: Random): Generator<T> {
  const window: T[] = [];
  const draw = (): T => window.splice(random.below(window.length), 1)[0];
  for (const item of items) if (window.push(item) === SHUFFLE_WINDOW) yield draw();
  while (window.length > 0) yield draw();
}

function* startingWith(first: unknown, members: () => Iterable<unknown>): Generator<unknown> {
  yield first;
  for (const member of members()) if (member !== first) yield member;
}

/** Runs compiled code, depth first, with its continuation and its open choices on the heap. */
export class Machine<Trail = unknown> implements ConcreteContext {
  readonly program: Program;
  /** The steps left before compiled code must pause. */
  fuel = 0;
  /** Why the latest path that gave a reason failed. */
  reason?: string;
  /** Whether a search left members of a set untried. */
  committed = false;
  /** Whether the steps, the time or the memory ran out. */
  exhausted = false;
  /** What the current path has printed, for `decodeOutput`. Backtracking restores it. */
  output = "";
  /** What a subclass notes of the current path. Backtracking restores it. */
  protected trail: Trail | undefined;
  #seen?: SeenStates;
  readonly #observer?: Observer;
  readonly #deadline: number;
  #reserve: number;
  #search: Search = { commits: "never" };
  #stack: Frame | undefined;
  #inputs: InputLog | undefined;
  #breach: Breach | undefined;
  #choices: ChoicePoint[] = [];
  /** The frames handed over since the last suspension, innermost first. */
  readonly #kept: [Compiled, readonly unknown[]][] = [];
  #request: () => unknown = () => undefined;

  constructor(program: Program, steps: number, deadline: number, observer?: Observer) {
    this.program = program;
    this.#reserve = steps;
    this.#deadline = deadline;
    this.#observer = observer;
  }

  /** Why a primitive ended the search, if that was not for its size. */
  gaveUp?: string;

  /** The steps that are left. */
  get steps(): number {
    return this.#reserve + Math.max(this.fuel, 0);
  }

  stuck(reason: string): undefined {
    this.reason = reason;
    return undefined;
  }

  giveUp(reason?: string): undefined {
    this.gaveUp = reason;
    this.#reserve = this.fuel = 0;
    return undefined;
  }

  breaks(at: Variant, kind: string, message: string): void {
    this.#breach ??= { at, kind, message };
  }

  print(text: string | number): void {
    if (this.output.length > LONGEST_OUTPUT) this.giveUp();
    else this.output += typeof text === "string" ? text : byteAsOutput(text & 0xFF);
  }

  /** The endings of the paths from a call, lazily. */
  *explore(entry: Compiled, args: readonly unknown[], search: Search): Generator<Ending> {
    this.#search = search;
    this.#stack =
      this.#inputs =
      this.#breach =
      this.trail =
        undefined;
    this.output = "";
    this.#seen = search.merges ? new SeenStates() : undefined;
    this.#choices = [];
    let value = this.pause(entry, args) as unknown;
    while (this.#refuel()) {
      if (value === SUSPENDED) {
        this.#stackKept();
        value = this.#request();
      } else if (value === undefined) {
        if (this.#choices.length === 0) return;
        value = this.#backtrack();
      } else if (this.#stack === undefined || value instanceof Halt) {
        yield { value, inputs: this.#inputs, breach: this.#breach };
        value = undefined;
      } else {
        const { resume, locals, next }: Frame = this.#stack;
        this.#stack = next;
        value = resume(this, 0, ...locals, value);
      }
    }
  }

  /** For compiled code: adds a frame to the continuation that is being handed over. */
  keep(resume: Compiled, locals: readonly unknown[]): typeof SUSPENDED {
    this.#kept.push([resume, locals]);
    return SUSPENDED;
  }

  /** For compiled code: makes a call later, on an empty stack. */
  pause(routine: Compiled, args: readonly unknown[]): typeof SUSPENDED {
    this.#request = () => routine(this, 0, ...args);
    return SUSPENDED;
  }

  /** For compiled code: chooses among the branches that are open. */
  branch(open: readonly number[], branches: readonly Compiled[], locals: readonly unknown[]): typeof SUSPENDED {
    const { sampling } = this.#search;
    const candidates = branches.filter((_, i) => open[i] === 1);
    const order = sampling === undefined ? candidates : shuffled(candidates, sampling.random);
    this.#request = () => this.#choose(order, (branch) => (branch as Compiled)(this, 0, ...locals), locals);
    return SUSPENDED;
  }

  /** For compiled code: acts on what a primitive gave in place of a result. */
  raise(signal: Signal): typeof SUSPENDED {
    this.#request = () => {
      if (signal instanceof Capture) return signal.use(this.#stack);
      if (signal instanceof Resume) {
        this.#stack = signal.continuation as Frame | undefined;
        return signal.result;
      }
      if (!(signal instanceof Choices)) return signal;
      const { input } = signal.options;
      return this.#choose(this.#order(signal), (value) => {
        if (input !== undefined) this.#inputs = { input, value, earlier: this.#inputs };
        return value;
      });
    };
    return SUSPENDED;
  }

  /** For compiled code: calls a routine in view of the observer. */
  observe(routine: number, body: Compiled, depth: number, args: readonly unknown[]): unknown {
    const leave = (_machine: Machine, _depth: number, result: unknown): unknown => {
      this.#observer?.(routine, args, result);
      return result;
    };
    this.#observer?.(routine, args);
    const result = body(this, depth, ...args);
    return result === SUSPENDED ? this.keep(leave, []) : result === undefined ? undefined : leave(this, 0, result);
  }

  #stackKept(): void {
    for (let kept = this.#kept.pop(); kept !== undefined; kept = this.#kept.pop()) {
      this.#stack = { resume: kept[0], locals: kept[1], next: this.#stack, depth: (this.#stack?.depth ?? 0) + 1 };
    }
  }

  #order({ members, options: { sample, open } }: Choices): Iterable<unknown> {
    const { sampling, commits } = this.#search;
    if (commits === "never" || !(open || (commits === "sampled" && sample))) {
      if (sampling === undefined) return members();
      return sample
        ? startingWith(sample(sampling, this.#inputs?.value), members)
        : shuffled(members(), sampling.random);
    }
    this.committed = true;
    if (sampling && sample) return [sample(sampling, this.#inputs?.value)];
    const [first] = members();
    return first === undefined ? [] : [first];
  }

  #choose(
    alternatives: Iterable<unknown>,
    take: (alternative: unknown) => unknown,
    locals: readonly unknown[] = UNIT,
  ): unknown {
    const rest = alternatives[Symbol.iterator]();
    const first = rest.next();
    if (first.done) return undefined;
    this.#choices.push({
      rest,
      take,
      stack: this.#stack,
      inputs: this.#inputs,
      breach: this.#breach,
      output: this.output,
      trail: this.trail,
      locals,
      next: first.value,
    });
    return this.#backtrack();
  }

  /** Takes the next alternative of the latest choice, and drops the choice with its last. */
  #backtrack(): unknown {
    const choice = this.#choices[this.#choices.length - 1];
    const taken = choice.next;
    const following = choice.rest.next();
    if (following.done) this.#choices.pop();
    else choice.next = following.value;
    this.#stack = choice.stack;
    this.#inputs = choice.inputs;
    this.#breach = choice.breach;
    this.output = choice.output;
    this.trail = choice.trail as Trail | undefined;
    const { locals, breach, stack } = choice;
    return this.#seen?.repeats([taken, locals, breach?.at, breach?.kind], stack) ? undefined : choice.take(taken);
  }

  /** Charges one step, and tells whether the run may go on. */
  #refuel(): boolean {
    if (--this.fuel > 0) return true;
    this.exhausted = this.#reserve <= 0 || performance.now() > this.#deadline ||
      (this.#stack?.depth ?? 0) > MOST_FRAMES || this.#choices.length > MOST_CHOICES;
    this.fuel = Math.min(this.#reserve, SLICE);
    this.#reserve -= this.fuel;
    if (this.exhausted) this.#kept.length = 0;
    return !this.exhausted;
  }
}
