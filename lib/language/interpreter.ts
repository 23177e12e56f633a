import { compileConcrete } from "../concrete/emit.ts";
import { type Compiled, type Ending, Machine, type Observer, type Search } from "../concrete/machine.ts";
import { Halt } from "../instantiation/signal.ts";
import type { Overflow } from "../instantiation/instantiation.ts";
import { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { ReadBeside } from "../model/source.ts";
import { nearestPoint, type Variant } from "../model/value.ts";
import type { Assumption, Place } from "../model/analysis.ts";
import { withinStack } from "../staging/stage.ts";
import type { Language, Text } from "./language.ts";
import { overflowOf } from "./options.ts";

/** How a program is run. */
export interface RunOptions {
  /** Every result, not only the first. */
  readonly all?: boolean;
  /** Makes the choices at random, from this seed. */
  readonly seed?: number;
  /** The most calls of recursive functions. By default 200,000,000. */
  readonly steps?: number;
  /** In seconds. */
  readonly timeout?: number;
  /** "assume": a run goes on with the exact result, and says so. "alarm": it stops. "wrap": the result wraps. */
  readonly overflow?: Overflow;
  /** Serves the files that the program includes. */
  readonly read?: ReadBeside;
}

/** What stopped a run short. */
export interface Failure extends Partial<Place> {
  /** "assertion", "abort", or the kind of an alarm. */
  readonly kind: string;
}

/** What running a program gave. `run --json` prints it as it is. */
export interface Run {
  /** The version of this format. */
  readonly schema: 1;
  /** As it was named. */
  readonly file: string;
  /** "budget": there may be results beyond those listed. */
  readonly status: "complete" | "budget";
  /** The distinct results, as text, in the order found. */
  readonly results: readonly string[];
  /** The distinct ways in which a path was stopped. */
  readonly failures: readonly Failure[];
  /** Present if a path went on although an assumption was false: the first such assumption of each path. */
  readonly broken?: readonly Assumption[];
  /** With no result and no failure: why the last path got stuck, if a primitive said. */
  readonly stuck?: string;
}

const DEFAULT_STEPS = 200_000_000;

/** `run --all` keeps no more results than this. */
const MOST_RESULTS = 1_000_000;

/** The moment, on the clock of `performance.now()`, at which a timeout in seconds ends. */
export function deadlineAfter(timeout: number | undefined): number {
  return timeout === undefined ? Infinity : performance.now() + 1000 * timeout;
}

/** A search whose choices are random. */
export function randomSearch(
  program: Program,
  random: Random,
  commits: Search["commits"],
  spread = random.fraction(),
): Search {
  return { sampling: { random, spread, constants: program.constants }, commits };
}

/** The concrete big-step interpreter that a language's semantics defines. */
export class Interpreter {
  /** The language that it runs. */
  readonly language: Language;
  readonly #overflow: Overflow;
  readonly #compiled = new Map<boolean, Compiled>();
  /** The interpreters of the runs that treat overflow in another way. */
  readonly #others = new Map<Overflow, Interpreter>();

  /** It is compiled when it first runs, and serves any number of programs. `defaults` hold where a run says nothing. */
  constructor(language: Language, defaults: Pick<RunOptions, "overflow"> = {}) {
    this.language = language;
    this.#overflow = overflowOf(defaults);
  }

  /** Runs a program: to its first result, with backtracking, unless the options say otherwise. */
  run(text: Text | Program, options: RunOptions = {}): Run {
    const { overflow = this.#overflow } = options;
    if (overflow !== this.#overflow) {
      if (!this.#others.has(overflow)) this.#others.set(overflow, new Interpreter(this.language, { overflow }));
      return this.#others.get(overflow)!.run(text, options);
    }
    const program = text instanceof Program ? text : this.language.load(text, options.read);
    const machine = new Machine(program, options.steps ?? DEFAULT_STEPS, deadlineAfter(options.timeout));
    const results = new Set<string>();
    const failures = new Map<string, Failure>();
    const broken = new Map<string, Assumption>();
    const endings = options.all ? this.explore(machine, { commits: "never" }) : this.#first(machine, options.seed);
    for (const { value, breach } of endings) {
      if (breach !== undefined) {
        const { at, kind, message } = breach;
        broken.set(`${at.point} ${kind}`, { ...program.placeOf(Math.max(nearestPoint(at), 0)), kind, message });
      }
      if (value instanceof Halt && value.result === undefined) {
        const point = value.at === undefined ? -1 : nearestPoint(value.at);
        failures.set(`${point} ${value.kind}`, { kind: value.kind, ...point < 0 ? {} : program.placeOf(point) });
      } else results.add(this.show(program, value));
      if (!options.all || results.size === MOST_RESULTS) break;
    }
    return {
      schema: 1,
      file: program.source.file,
      status: machine.exhausted || results.size === MOST_RESULTS ? "budget" : "complete",
      results: [...results],
      failures: [...failures.values()],
      ...broken.size > 0 ? { broken: [...broken.values()] } : {},
      ...results.size + failures.size === 0 && machine.reason !== undefined ? { stuck: machine.reason } : {},
    };
  }

  /** @internal Does now what the first run would have to. */
  compile(): void {
    this.#entry(false);
  }

  /** @internal The text of a path's final value. */
  show(program: Program, value: unknown): string {
    return this.language.binding.show(
      this.language.stage.entry.result,
      value instanceof Halt ? value.result : value,
      program,
    );
  }

  /** @internal The endings of a program's paths, lazily. `root` may be a plain term in place of the program. */
  explore(
    machine: Machine,
    search: Search,
    observed = false,
    root: Variant = machine.program.nodes[0],
  ): Iterable<Ending> {
    const args = this.language.startingValues(() => root, (_, type) => type.initial);
    return machine.explore(this.#entry(observed), args, search);
  }

  /** @internal The endings of some runs, which `observer` watches: all of them, or `runs` random ones. */
  *watch(program: Program, observer: Observer, steps: number, random?: Random, runs = 1): Generator<Ending, boolean> {
    let complete = true;
    for (let run = 0; run < runs; run++) {
      const machine = new Machine(program, steps, Infinity, observer);
      for (
        const ending of this.explore(
          machine,
          random ? randomSearch(program, random, "sampled") : { commits: "never" },
          true,
        )
      ) {
        yield ending;
      }
      complete &&= !machine.exhausted && !machine.committed;
    }
    return complete;
  }

  /** Backtracking cannot get past an infinite choice, so each search tries one member of it, and the next another. */
  *#first(machine: Machine, seed: number | undefined): Generator<Ending> {
    const random = new Random(seed ?? 0);
    if (seed === undefined) yield* this.explore(machine, { commits: "open" });
    while ((seed !== undefined || machine.committed) && !machine.exhausted) {
      machine.committed = false;
      yield* this.explore(machine, randomSearch(machine.program, random, "open"));
      if (!machine.committed) return;
    }
  }

  #entry(observed: boolean): Compiled {
    let entry = this.#compiled.get(observed);
    if (entry !== undefined) return entry;
    const { stage } = this.language;
    const binding = this.language.bindingFor(this.#overflow);
    entry = withinStack(stage.semantics, () => compileConcrete(binding, observed ? this.language.observed : new Set()));
    this.#compiled.set(observed, entry);
    return entry;
  }
}

/** Runs one program. To run many, make an `Interpreter`. */
export function run(language: Language, program: Text | Program, options?: RunOptions): Run {
  return new Interpreter(language).run(program, options);
}
