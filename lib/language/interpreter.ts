import { compileConcrete } from "../concrete/emit.ts";
import { type Compiled, type Ending, Machine, type Observer, type Search } from "../concrete/machine.ts";
import { decodeOutput } from "../concrete/output.ts";
import { judgedIn, NO_RULE, Tracer } from "../concrete/tracer.ts";
import type { Binding } from "../instantiation/binding.ts";
import { Halt } from "../instantiation/signal.ts";
import type { Overflow } from "../instantiation/instantiation.ts";
import type { Derivation, StuckAt } from "../model/derivation.ts";
import { InputError } from "../model/input_error.ts";
import { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { ReadBeside } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import { nearestPoint, type Variant } from "../model/value.ts";
import type { Assumption, Place } from "../model/analysis.ts";
import { withinStack } from "../staging/stage.ts";
import type { Language, Text } from "./language.ts";
import { overflowOf } from "./options.ts";

/** How a program is run. */
export interface RunOptions extends ParseOptions {
  /** Every result, not only the first. */
  readonly all?: boolean;
  /** Makes the choices at random, from this seed. */
  readonly seed?: number;
  /** The most calls of recursive functions. By default 200,000,000, and up to ten times that for a long program. */
  readonly steps?: number;
  /** In seconds. */
  readonly timeout?: number;
  /** "assume": a run goes on with the exact result, and says so. "alarm": it stops. "wrap": the result wraps. */
  readonly overflow?: Overflow;
  /** Also gives the derivation of the path that the run reports. It cannot go with `all`. */
  readonly derivation?: boolean;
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
  /**
   * What was printed by the path that gave the first result. With no result, by the first that was stopped, or else by
   * the one that got furthest or was under way.
   */
  readonly output: string;
  /** The exit status that goes with the first result, in a language that has one. */
  readonly exit?: number;
  /** Present if a path went on although an assumption was false: the first such assumption of each path. */
  readonly broken?: readonly Assumption[];
  /** With no result and no failure: why the path that got furthest is stuck. */
  readonly stuck?: string;
  /** Where that path is stuck. Absent if the budget ran out first. */
  readonly stuckAt?: StuckAt;
  /** If the options ask for it. */
  readonly derivation?: Derivation;
}

/** What compiled code tells its machine: nothing, the values at points, where paths fail, or that and each judgement. */
type Mode = "plain" | "observed" | "traced" | "derived";

/** A short program that runs long most likely never ends, so the default budget grows with the program. */
function defaultSteps({ nodes }: Program): number {
  return Math.min(200_000_000 + 100_000 * nodes.length, 2_000_000_000);
}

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
  readonly #compiled = new Map<Mode, Compiled>();
  #bound?: Binding;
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
    const program = text instanceof Program ? text : this.language.load(text, options.read, options);
    if (options.all && options.derivation) {
      throw new InputError(
        "usage",
        "a derivation is that of one path, so it cannot go with `all`; a seed picks another",
      );
    }
    const [steps, deadline] = [options.steps ?? defaultSteps(program), deadlineAfter(options.timeout)];
    const tracer = (derives: boolean): Tracer => new Tracer(program, steps, deadline, this.#binding, derives);
    const deriver = options.derivation ? tracer(true) : undefined;
    const machine = deriver ?? new Machine(program, steps, deadline);
    let ending: Derivation["ending"] | undefined;
    let output: string | undefined, exit: number | undefined;
    const results = new Set<string>();
    const failures = new Map<string, Failure>();
    const broken = new Map<string, Assumption>();
    for (const { value, breach } of this.#endings(machine, deriver ? "derived" : "plain", options)) {
      ending = value instanceof Halt ? "stopped" : "result";
      if (breach !== undefined) {
        const { at, kind, message } = breach;
        broken.set(`${at.point} ${kind}`, { ...program.placeOf(Math.max(nearestPoint(at), 0)), kind, message });
      }
      if (value instanceof Halt && value.result === undefined) {
        const point = value.at === undefined ? -1 : nearestPoint(value.at);
        failures.set(`${point} ${value.kind}`, { kind: value.kind, ...point < 0 ? {} : program.placeOf(point) });
        output ??= machine.output;
      } else {
        if (results.size === 0) {
          output = machine.output;
          exit = this.language.definition.exit?.(value instanceof Halt ? value.result : value, program);
        }
        results.add(this.show(program, value));
      }
      if (!options.all || results.size === MOST_RESULTS) break;
    }
    if (machine.gaveUp !== undefined) throw new InputError("instantiation error", machine.gaveUp);
    ending ??= machine.exhausted ? "budget" : "stuck";
    let deadEnd = ending === "stuck" ? deriver?.deadEnd() : undefined;
    if (ending === "stuck" && deriver === undefined) {
      // Tracing is slower, so only a run that is stuck is made again with it.
      const again = tracer(false);
      if (this.#endings(again, "traced", options).next().done && !again.exhausted) deadEnd = again.deadEnd();
    }
    return {
      schema: 1,
      file: program.source.file,
      status: machine.exhausted || results.size === MOST_RESULTS ? "budget" : "complete",
      results: [...results],
      failures: [...failures.values()],
      output: decodeOutput(output ?? machine.output),
      ...exit === undefined ? {} : { exit },
      ...broken.size > 0 ? { broken: [...broken.values()] } : {},
      ...results.size + failures.size === 0 && machine.reason !== undefined ? { stuck: machine.reason } : {},
      ...deadEnd,
      ...deriver && { derivation: deriver.derivation(ending) },
    };
  }

  /** @internal Does now what the first run would have to. */
  compile(): void {
    this.#entry("plain");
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
    return this.#explore(machine, search, observed ? "observed" : "plain", root);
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

  #explore(machine: Machine, search: Search, mode: Mode, root = machine.program.nodes[0]): Generator<Ending> {
    const args = this.language.startingValues(() => root, (_, type) => type.initial);
    return machine.explore(this.#entry(mode), machine instanceof Tracer ? [NO_RULE, ...args] : args, search);
  }

  /** Backtracking cannot get past an infinite choice, so each search tries one member of it, and the next another. */
  *#endings(machine: Machine, mode: Mode, { all, seed }: RunOptions): Generator<Ending> {
    if (all) return yield* this.#explore(machine, { commits: "never", merges: true }, mode);
    const random = new Random(seed ?? 0);
    if (seed === undefined) yield* this.#explore(machine, { commits: "open" }, mode);
    while ((seed !== undefined || machine.committed) && !machine.exhausted) {
      machine.committed = false;
      yield* this.#explore(machine, randomSearch(machine.program, random, "open"), mode);
      if (!machine.committed) return;
    }
  }

  get #binding(): Binding {
    return this.#bound ??= this.language.bindingFor(this.#overflow);
  }

  #entry(mode: Mode): Compiled {
    let entry = this.#compiled.get(mode);
    if (entry !== undefined) return entry;
    const { stage } = this.language;
    const binding = this.#binding;
    const observed = mode === "observed"
      ? this.language.observed
      : mode === "derived"
      ? judgedIn(stage)
      : new Set<never>();
    entry = withinStack(
      stage.semantics,
      () => compileConcrete(binding, observed, mode === "traced" || mode === "derived"),
    );
    this.#compiled.set(mode, entry);
    return entry;
  }
}

/** Runs one program. To run many, make an `Interpreter`. */
export function run(language: Language, program: Text | Program, options?: RunOptions): Run {
  return new Interpreter(language).run(program, options);
}
