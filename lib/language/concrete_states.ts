import { Machine, type Observer } from "../concrete/machine.ts";
import { Halt } from "../instantiation/signal.ts";
import { Interpreter, randomSearch } from "./interpreter.ts";
import type { Language, Text } from "./language.ts";
import type { Integer } from "../model/integer.ts";
import { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Variant } from "../model/value.ts";
import type { Sort } from "../model/sort.ts";

/** The integer variables that are set in one concrete state, by name. */
export type ConcreteState = ReadonlyMap<string, Integer>;

/** The distinct states around a program point, in the order found. */
export interface StatesAround {
  /** Those that reach it. */
  readonly before: readonly ConcreteState[];
  /** Those that it gives. */
  readonly after: readonly ConcreteState[];
}

/** What concrete runs saw of a program. */
export interface ConcreteStates {
  /** Whether these are all the states: every path was followed to its end, and none got stuck for a stated reason. */
  readonly complete: boolean;
  /** By the `id` of a point. A point that no run reached is absent. */
  readonly points: ReadonlyMap<number, StatesAround>;
}

/** How far `concreteStates` looks. */
export interface StateSearch {
  /** The `id`s of the points to watch. By default all. */
  readonly points?: Iterable<number>;
  /** The steps for following every path, and again for all the random runs together. By default 100,000. */
  readonly steps?: number;
  /** The random runs that are made instead, if not every path can be followed. By default 50. */
  readonly runs?: number;
  /** For the random runs. */
  readonly seed?: number;
}

const DEFAULT_STEPS = 100_000;
const DEFAULT_RUNS = 50;

/** The valuations of the stores in a concrete value. */
function* statesIn({ binding }: Language, program: Program, sort: Sort, value: unknown): Generator<ConcreteState> {
  const pending: [Sort, unknown][] = [[sort, value]];
  for (const [sort, value] of pending) {
    if (!binding.latticeOf(sort).traits.stores) continue;
    if (sort.kind === "leaf") {
      const state = binding.typeOf(sort).valuation?.(value, program);
      if (state !== undefined) yield state;
    } else if (sort.kind === "tuple") sort.items.forEach((item, i) => pending.push([item, (value as unknown[])[i]]));
    else {
      const { tag, payload } = value as Variant;
      const chosen = sort.cases.find((each) => each.tag === tag);
      if (chosen !== undefined) pending.push([chosen.payload, payload]);
    }
  }
}

/** Gathers what concrete runs do: the states around points, the points that give a result, and the failed assertions. */
export class RunLog {
  /** The points that some run got past. */
  readonly passed = new Set<number>();
  /** The assertions, by point, that some run failed. */
  readonly failed = new Set<number>();
  readonly #interpreter: Interpreter;
  readonly #program: Program;
  readonly #watched?: ReadonlySet<number>;
  readonly #seen = new Map<number, Record<keyof StatesAround, Map<string, ConcreteState>>>();

  /** It watches the `points` with these ids, or else all. */
  constructor(interpreter: Interpreter, program: Program, points?: Iterable<number>) {
    this.#interpreter = interpreter;
    this.#program = program;
    this.#watched = points && new Set(points);
  }

  /** The distinct states so far, by point. */
  points(): Map<number, StatesAround> {
    const listed = ([id, { before, after }]: [number, Record<keyof StatesAround, Map<string, ConcreteState>>]) =>
      [id, { before: [...before.values()], after: [...after.values()] }] as const;
    return new Map(this.#seen.entries().map(listed));
  }

  /** Follows every path if that takes at most `steps`, and tells whether it did. Otherwise it records nothing. */
  followAll(steps: number): boolean {
    // Watching costs far more than running, so a first pass finds out whether the paths can be followed at all.
    const trial = new Machine(this.#program, steps, Infinity);
    for (const _ of this.#interpreter.explore(trial, { commits: "open" }, true)) if (trial.committed) break;
    // A run that reads a variable before it is set gets stuck, where an analysis takes the variable for an input.
    if (trial.committed || trial.exhausted || trial.reason !== undefined) return false;
    const machine = new Machine(this.#program, steps, Infinity, this.#observer(false));
    for (const { value } of this.#interpreter.explore(machine, { commits: "never" }, true)) this.#end(value);
    return true;
  }

  /** Makes random runs, in `steps` altogether. If `isSparse`, a run records only its 1st, 2nd, 4th, ... visit of a point. */
  sample(runs: number, steps: number, seed: number, isSparse = false): this {
    const random = new Random(seed);
    for (let run = 0, left = steps; run < runs && left > 0; run++) {
      // One endless run must leave steps for the others.
      const allowed = Math.ceil(left / Math.min(4, runs - run));
      const machine = new Machine(this.#program, allowed, Infinity, this.#observer(isSparse));
      const [ending] = this.#interpreter.explore(machine, randomSearch(this.#program, random, "sampled"), true);
      this.#end(ending?.value);
      left -= allowed - machine.steps;
    }
    return this;
  }

  #end(value: unknown): void {
    if (value instanceof Halt && value.kind === "assertion" && value.at !== undefined) this.failed.add(value.at.point);
  }

  #observer(isSparse: boolean): Observer {
    const [{ language }, program] = [this.#interpreter, this.#program];
    const routines = new Map([...language.observed].map(({ id, parameters, result }) => {
      const sorts = parameters.map(({ sort }) => sort);
      return [id, { sorts, result, at: sorts.findIndex((sort) => language.binding.programSorts.has(sort)) }];
    }));
    const visits = new Map<number, number>();
    return (id, args, result) => {
      const { sorts, at, result: resultSort } = routines.get(id)!;
      const { point } = args[at] as Variant;
      if (point < 0 || this.#watched?.has(point) === false) return;
      if (!this.#seen.has(point)) this.#seen.set(point, { before: new Map(), after: new Map() });
      if (result !== undefined) this.passed.add(point);
      if (isSparse) {
        const key = 2 * point + Number(result !== undefined), earlier = visits.get(key) ?? 0;
        visits.set(key, earlier + 1);
        if ((earlier & (earlier + 1)) !== 0) return;
      }
      const states = this.#seen.get(point)![result === undefined ? "before" : "after"];
      const found = result === undefined
        ? sorts.flatMap((sort, i) => [...statesIn(language, program, sort, args[i])])
        : statesIn(language, program, resultSort, result);
      for (const state of found) states.set([...state].join(), state);
    };
  }
}

/** `concreteStates`, on an interpreter that is already compiled. */
export function statesSeenBy(interpreter: Interpreter, program: Program, search: StateSearch): ConcreteStates {
  const { steps = DEFAULT_STEPS, runs = DEFAULT_RUNS, seed = 0 } = search;
  const log = new RunLog(interpreter, program, search.points);
  const complete = log.followAll(steps);
  return { complete, points: (complete ? log : log.sample(runs, steps, seed)).points() };
}

/**
 * The states that concrete runs reach at each point: all of them if every path can be followed within the steps, and
 * otherwise those of some seeded random runs.
 */
export function concreteStates(language: Language, program: Text | Program, search: StateSearch = {}): ConcreteStates {
  return statesSeenBy(new Interpreter(language), program instanceof Program ? program : language.load(program), search);
}
