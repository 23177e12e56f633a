import { Machine, type Observer } from "../concrete/machine.ts";
import { Interpreter, randomSearch } from "../language/interpreter.ts";
import type { Language, Text } from "../language/language.ts";
import type { Integer } from "../model/integer.ts";
import { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Variant } from "../model/value.ts";
import type { Sort } from "../staging/sort.ts";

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
      const state = binding.leafOf(sort).valuation?.(value, program);
      if (state !== undefined) yield state;
    } else if (sort.kind === "tuple") sort.items.forEach((item, i) => pending.push([item, (value as unknown[])[i]]));
    else {
      const { tag, payload } = value as Variant;
      const chosen = sort.cases.find((each) => each.tag === tag);
      if (chosen !== undefined) pending.push([chosen.payload, payload]);
    }
  }
}

/** Follows every path, and tells whether that showed all that the program can do. */
function followAll(interpreter: Interpreter, program: Program, steps: number, observer?: Observer): boolean {
  const machine = new Machine(program, steps, Infinity, observer);
  for (const _ of interpreter.explore(machine, { commits: "never" }, true));
  // A run that reads a variable before it is set gets stuck, where an analysis takes the variable for an input.
  return !machine.exhausted && machine.reason === undefined;
}

/** `concreteStates`, on an interpreter that is already compiled. */
export function statesSeenBy(interpreter: Interpreter, program: Program, search: StateSearch): ConcreteStates {
  const { steps = DEFAULT_STEPS, runs = DEFAULT_RUNS, seed = 0 } = search;
  const { language } = interpreter;
  const watched = search.points && new Set(search.points);
  const seen = new Map<number, Record<keyof StatesAround, Map<string, ConcreteState>>>();
  const routines = new Map([...language.observed].map((routine) => [routine.id, routine]));

  const observer: Observer = (id, args, result) => {
    const routine = routines.get(id)!;
    const sorts = routine.parameters.map(({ sort }) => sort);
    const { point } = args[sorts.findIndex((sort) => language.binding.programSorts.has(sort))] as Variant;
    if (point < 0 || watched?.has(point) === false) return;
    if (!seen.has(point)) seen.set(point, { before: new Map(), after: new Map() });
    const states = seen.get(point)![result === undefined ? "before" : "after"];
    const found = result === undefined
      ? sorts.flatMap((sort, i) => [...statesIn(language, program, sort, args[i])])
      : statesIn(language, program, routine.result, result);
    for (const state of found) states.set([...state].join(), state);
  };

  // Watching costs far more than running, so a first pass finds out whether the paths can be followed at all.
  const complete = followAll(interpreter, program, steps);
  if (complete) followAll(interpreter, program, steps, observer);
  const random = new Random(seed);
  for (let run = 0, left = steps; !complete && run < runs && left > 0; run++) {
    // One endless run must leave steps for the others.
    const allowed = Math.ceil(left / Math.min(4, runs - run));
    const machine = new Machine(program, allowed, Infinity, observer);
    const [_ending] = interpreter.explore(machine, randomSearch(program, random, "sampled"), true);
    left -= allowed - machine.steps;
  }
  const points = new Map<number, StatesAround>();
  for (const [id, { before, after }] of seen) {
    points.set(id, { before: [...before.values()], after: [...after.values()] });
  }
  return { complete, points };
}

/**
 * The states that concrete runs reach at each point: all of them if every path can be followed within the steps, and
 * otherwise those of some seeded random runs.
 */
export function concreteStates(language: Language, program: Text | Program, search: StateSearch = {}): ConcreteStates {
  return statesSeenBy(new Interpreter(language), program instanceof Program ? program : language.load(program), search);
}
