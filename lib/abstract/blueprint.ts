import type { Binding } from "../instantiation/binding.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import { promisesOf } from "../instantiation/promises.ts";
import { isUnit, type Sort } from "../model/sort.ts";
import { childrenOf, type Code, type PrimitiveUse, type Routine } from "../staging/code.ts";
import { reachOf, type Recursion } from "../staging/recursion.ts";
import type { Stage } from "../staging/stage.ts";
import type { Lifted } from "../values/lifted.ts";
import type { Path } from "../values/path.ts";
import { ClosedLattice } from "../values/unify.ts";
import { type Arguments, withConstants } from "./passing.ts";
import { type Call, PrimitiveCall } from "./primitive_calls.ts";
import { probing, reporting } from "./probes.ts";
import { Progress } from "./progress.ts";
import { type Distinction, Results } from "./results.ts";

/** What an abstract interpreter is made for, beside its instantiation. */
export interface Design {
  /** The routines whose calls the solver may have to see. */
  readonly recursion: ReadonlyMap<Routine, Recursion>;
  /** The routines whose arguments and results are recorded at their program point. */
  readonly observed: ReadonlySet<Routine>;
  readonly updates: ReadonlyMap<Routine, Updates>;
  /** The constructors of assertions. */
  readonly assertions: readonly string[];
  readonly guards: boolean;
  /** Present if progress is checked. It is told which rule may be stuck. */
  readonly onStuck?: (message: string) => void;
  readonly partitions: number;
  /** The options `context` and `cases`, where the solver serves them. */
  readonly context: number;
  readonly cases: number;
  /** Whether the solver writes down its solution. */
  readonly certifies: boolean;
}

/** Paths multiply along a chain of `let`s, so past this many that may fork, each joins its paths. */
const MOST_FORKS = 12;

/** All that the generated interpreter and the plain one have in common: lattices, primitives and options. */
export class Blueprint {
  readonly design: Design;
  readonly stage: Stage;
  /** Those of the stage, and then those that check progress. */
  readonly routines: readonly Routine[];
  /** Whether a primitive asks for the program point under evaluation. */
  readonly needsSites: boolean;
  readonly path: Path;
  readonly latticeOf: (sort: Sort) => Lifted;
  /** Whether the semantics runs a machine, whose paths are kept apart by what steers it. */
  readonly #hasMachine: boolean;
  readonly #binding: Binding;
  readonly #progress?: Progress;
  readonly #distinctions = new Map<Routine, Distinction>();
  readonly #primitives = new Map<PrimitiveUse, Call>();
  /** The `let`s that follow each path of their step, and those that join them. */
  readonly #forks = new Map<Code, "each" | "joined">();
  /** The routines whose `let`s have been entered there. */
  readonly #surveyed = new Set<Routine>();
  readonly #results: Results[] = [];
  readonly #arguments: ClosedLattice<Arguments>[] = [];

  constructor(binding: Binding, design: Design) {
    this.design = design;
    this.stage = binding.stage;
    this.path = binding.lattices.path;
    this.path.labels = design.partitions > 1;
    this.latticeOf = binding.latticeOf;
    this.#binding = binding;
    this.#progress = design.onStuck && new Progress(this.stage, (routine) => this.isWatched(routine));
    this.routines = [...this.stage.routines, ...this.#progress?.routines ?? []];
    this.needsSites = design.onStuck !== undefined ||
      this.stage.primitives.some((use) => promisesOf(binding.primitiveOf(use)).needsSite);
    const machines = [...design.recursion].filter(([, { machine }]) => machine !== undefined);
    this.#hasMachine = machines.length > 0;
    const reach = this.#hasMachine ? reachOf(this.stage.routines) : [];
    for (const helper of machines.flatMap(([{ id }]) => [...reach[id]])) {
      // A recursive helper follows the program's own nesting, so paths kept apart by constants would multiply in it.
      const isNested = reach[helper.id].has(helper);
      const isOwn = machines.some(([, { machine }]) => machine!.has(helper));
      if (!isOwn) this.#distinctions.set(helper, isNested ? "data" : "constants");
    }
  }

  /** The code that is evaluated for a routine. */
  bodyOf(routine: Routine): Code {
    const body = this.#progress?.bodies.get(routine) ?? routine.body;
    if (this.#surveyed.has(routine)) return body;
    const pending: [Code, depth: number][] = [[body, 0]];
    for (const [code, depth] of pending) {
      const mayFork = code.kind === "let" && this.#mayFork(code);
      const isFollowed = mayFork && depth < MOST_FORKS;
      if (mayFork) this.#forks.set(code, isFollowed ? "each" : "joined");
      for (const child of childrenOf(code)) pending.push([child, isFollowed ? depth + 1 : depth]);
    }
    this.#surveyed.add(routine);
    return body;
  }

  /** What a `let` in a `bodyOf` does if its step gives several paths; `undefined` if it never does. */
  forksOf(code: Code): "each" | "joined" | undefined {
    return this.#forks.get(code);
  }

  #mayFork({ local, bound }: Code & { kind: "let" }): boolean {
    if (bound.kind !== "call") return false;
    const { shaped, facts } = this.latticeOf(local.sort).traits;
    if (facts && !isUnit(local.sort)) return true;
    return bound.target.kind === "routine" && (shaped || this.#hasMachine || this.design.partitions > 1);
  }

  /** Whether a call of the routine may go to the solver. */
  isWatched(routine: Routine): boolean {
    return this.design.recursion.has(routine) || this.design.observed.has(routine);
  }

  /**
   * The arguments of a call that the solver sees, with a constant for each integer that the path fixes, so that it can
   * steer the call. A machine is left out: its data would steer too, and each of its loops would be unrolled.
   */
  withConstants(routine: Routine, args: Arguments): Arguments {
    const isMachine = this.design.recursion.get(routine)?.machine !== undefined;
    return isMachine ? args : withConstants(this.argumentsOf(routine).values, args) as Arguments;
  }

  /** The tags of the assertions among the constructors of a sort. */
  assertionsIn(sort: Sort): number[] {
    if (!this.stage.programSorts.has(sort)) return [];
    return sort.cases.filter(({ name }) => this.design.assertions.includes(name)).map(({ tag }) => tag);
  }

  /** Whether a value of the sort is a fact, whose claims a type's own `refine` may read. */
  isClaim(sort: Sort): boolean {
    return this.design.guards && isUnit(sort) && this.#binding.hasRefinable;
  }

  primitiveOf(use: PrimitiveUse): Call {
    if (!this.#primitives.has(use)) this.#primitives.set(use, this.#callOf(use));
    return this.#primitives.get(use)!;
  }

  #callOf(use: PrimitiveUse): Call {
    const probe = this.#progress?.probes.get(use);
    if (probe === undefined) return new PrimitiveCall(this.#binding, use, this.design.guards);
    if (typeof probe === "string") return reporting(probe, this.design.onStuck!);
    return probing(probe, this.primitiveOf(probe), promisesOf(this.#binding.primitiveOf(probe)), this.path);
  }

  resultsOf(routine: Routine): Results {
    const { partitions } = this.design;
    return this.#results[routine.id] ??= new Results(
      this.latticeOf(routine.result),
      partitions,
      this.#distinctions.get(routine),
    );
  }

  argumentsOf({ id, parameters }: Routine): ClosedLattice<Arguments> {
    return this.#arguments[id] ??= new ClosedLattice(
      this.#binding.lattices.ofArguments(parameters.map(({ sort }) => sort)),
    );
  }
}
