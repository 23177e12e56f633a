import { Blueprint } from "../abstract/blueprint.ts";
import { compileAbstract } from "../abstract/emit.ts";
import { AnalysisContext } from "../abstract/findings.ts";
import { widenAtEveryPoint } from "../abstract/paper_updates.ts";
import type { Arguments } from "../abstract/passing.ts";
import { Rejected } from "../abstract/plain.ts";
import type { Paths, Results } from "../abstract/results.ts";
import { type Budget, OutOfBudget, Unverified } from "../fixpoint/budget.ts";
import { type Args, Callable } from "../fixpoint/callable.ts";
import { type Frame, MERGED_JOINS } from "../fixpoint/frame.ts";
import type { Step } from "../fixpoint/iteration.ts";
import { PaperSolver } from "../fixpoint/paper_solver.ts";
import { PointRecord } from "../fixpoint/point_record.ts";
import type { Body, Linked } from "../fixpoint/runtime.ts";
import { Solver } from "../fixpoint/solver.ts";
import { type Plan, planOf, roundsApart } from "../fixpoint/strategy.ts";
import type { Binding } from "../instantiation/binding.ts";
import type { Updates } from "../instantiation/instantiation.ts";
import { promisesOf } from "../instantiation/promises.ts";
import type { Description, TraceStep } from "../model/analysis.ts";
import { InputError } from "../model/input_error.ts";
import type { Name } from "../model/name.ts";
import type { Program } from "../model/program.ts";
import { type Sort, sortsWithin } from "../model/sort.ts";
import type { Routine } from "../staging/code.ts";
import { withinStack } from "../staging/stage.ts";
import { describe } from "../values/describe.ts";
import { Dimensions } from "../values/symbols.ts";
import { certify } from "./certify.ts";
import type { Language } from "./language.ts";
import type { Configuration } from "./options.ts";

/** What one configuration found in one program, as abstract values. */
export interface Outcome {
  readonly engine: Engine;
  readonly status: "complete" | "unverified" | "budget";
  readonly context: AnalysisContext;
  readonly result: Paths;
  /** Whether the plain interpreter has accepted it; absent if it was not asked. */
  readonly isCertified?: boolean;
  readonly points?: PointRecord;
  readonly notes: readonly string[];
  /** The points of the functions whose calls were merged at a loss. */
  readonly merged: readonly number[];
  /** How often each trait of the program was found. */
  readonly traits: ReadonlyMap<string, number>;
  readonly iterations: number;
  readonly widenings: number;
}

/** What is asked of one analysis. */
interface Job {
  readonly program: Program;
  readonly budget: Budget;
  readonly points: boolean;
  /** Is given each step, as a function that describes it. */
  readonly listener?: (step: () => TraceStep) => void;
}

/** How often a call is analysed on its own in one round of a loop. */
const SEPARATE_VISITS = 100;

/** The abstract interpreter of a language, compiled for one configuration. */
export class Engine {
  readonly language: Language;
  readonly configuration: Configuration;
  readonly binding: Binding;
  /** Whether some primitive could report that an assertion fails. If none can, that none did proves nothing. */
  readonly judges: boolean;
  readonly #plan: Plan;
  readonly #linked: Linked;
  readonly #focus?: Sort;
  /** Those of the latest program. */
  #names: readonly Name[] = [];
  /** Where the instantiation's notes and work go. */
  #running?: { readonly budget: Budget; readonly notes: Set<string>; readonly traits: Map<string, Set<string>> };

  /** One that `surveys` asks the instantiation for the traits of each program. */
  constructor(language: Language, configuration: Configuration, surveys = false) {
    const { stage, definition } = language;
    if (stage.erased !== undefined) {
      const { name, span } = stage.erased;
      throw new InputError(
        "unsupported",
        `\`${name}\` calls itself at ever larger types, so it cannot be analysed`,
        span,
      );
    }
    this.language = language;
    this.configuration = configuration;
    this.#plan = planOf(configuration.strategy);
    this.binding = language.bind({
      domain: configuration.domain,
      context: configuration.context,
      cfa: configuration.cfa,
      heap: configuration.heap,
      cases: configuration.cases,
      overflow: configuration.overflow,
      lookahead: this.#plan.lookahead,
      records: this.#plan.records,
      survey: surveys ? (trait, key) => this.#found(trait, key) : undefined,
      nameOf: (dimension) => this.#names[dimension]?.text,
      stuck: configuration.stuck,
      note: (message) => void this.#running?.notes.add(message),
      work: (units) => this.#running?.budget.spend(units),
    });
    this.#focus = definition.focus === undefined ? undefined : this.binding.sortNamed(definition.focus);
    this.judges = stage.primitives.some((use) =>
      use.parameters.some((sort) => stage.programSorts.has(sort)) &&
      !promisesOf(this.binding.primitiveOf(use)).neverFails
    );
    this.#linked = withinStack(stage.semantics, () => this.#link());
  }

  /** The functions whose arguments and results are the values at a point. */
  get observed(): Callable[] {
    return this.#linked.callables.filter((callable) => callable.observed);
  }

  /** Its lattices and primitives. */
  get blueprint(): Blueprint {
    return this.#linked.blueprint;
  }

  /** The AI-state and the findings of a new analysis. */
  contextFor(program: Program): AnalysisContext {
    this.#names = program.names;
    this.blueprint.path.dimensions = new Dimensions(program.names.length);
    return new AnalysisContext(this.#abstractProgram(program), this.#results.closed);
  }

  analyse(job: Job): Outcome {
    const { definition } = this.language;
    const notes = new Set<string>(), traits = new Map<string, Set<string>>();
    const context = this.contextFor(job.program);
    const conditions: unknown[] = [];
    const isTabulating = this.configuration.cases > 0;
    const solver = new Solver(this.#linked, context, job.budget, {
      plan: this.#plan,
      separateVisits: definition.sharesCalls ? 0 : isTabulating ? 1 : SEPARATE_VISITS + 4 * roundsApart(this.#plan),
      // A row of a table must soon serve every call with the same case, whatever else differs between them.
      mergedJoins: isTabulating ? 0 : MERGED_JOINS,
      sites: definition.calls?.sites,
      conditions,
      note: (message) => void notes.add(message),
      describe: (frame, part, value) => this.#describeAt(frame, part, value, context.program),
      listener: job.listener &&
        ((step) => job.listener?.(() => this.#aside(() => this.#traceStep(step(), context.program)))),
    });
    const paper = this.configuration.paper ? new PaperSolver(this.#linked, context, job.budget) : undefined;
    const results = this.#results;
    const start = (): Arguments | undefined => this.#start(context);
    let status: Outcome["status"] = "complete";
    let result: Paths | undefined;
    let isCertified: boolean | undefined;
    this.#running = { budget: job.budget, notes, traits };
    try {
      if (paper !== undefined) result = this.#answer(paper, context);
      if (this.#plan.gathers) {
        for (const each of context.gatherConditions(() => solver.pass(start, false))) conditions.push(each);
      }
      let checked: ReturnType<Solver["pass"]>;
      do {
        solver.points = job.points ? new PointRecord(job.program.nodes.length, this.#asNow()) : undefined;
        solver.merging.points.clear();
        checked = solver.pass(start, true);
      } while (context.stale);
      if (result !== undefined && !this.#isWithinAnswer(checked.result, result)) {
        throw new Rejected("the closing check rejects the paper's answer");
      }
      const { hints } = checked;
      // The check is not part of the analysis, so asking for it changes no verdict.
      if (hints !== undefined) {
        isCertified = false;
        this.#aside(() => certify(this.blueprint, context, start, { ...checked, hints }));
        isCertified = true;
      }
      result = this.#aside(() => results.collapse([...result ?? checked.result, ...context.findings.exits], 0n));
    } catch (error) {
      if (!(error instanceof OutOfBudget || error instanceof Unverified || error instanceof Rejected)) throw error;
      status = error instanceof OutOfBudget ? "budget" : "unverified";
      notes.add(error.message);
    } finally {
      if (solver.iterations > 0) this.#found("cycle", "");
      if (solver.hasRecursion) this.#found("recursion", "");
      this.#running = undefined;
    }
    return {
      engine: this,
      status,
      context,
      result: result ?? results.top,
      isCertified,
      points: status === "complete" ? solver.points : undefined,
      notes: [...notes],
      merged: [...solver.merging.points],
      traits: new Map([...traits].map(([trait, keys]) => [trait, keys.size])),
      iterations: (paper ?? solver).iterations,
      widenings: solver.widenings + context.widenings,
    };
  }

  describe(sort: Sort, paths: Paths, program: Program): Description {
    return describe(this.binding.latticeOf(sort), paths, program, this.#focus);
  }

  /** Describes the arguments of a call, its program points aside. */
  describeArguments({ routine, points }: Callable, { value, condition }: Args, program: Program): Description {
    const isShown = (_: unknown, i: number): boolean => !points.includes(i);
    const sorts = routine.parameters.filter(isShown).map(({ sort }) => sort);
    const values = value.filter(isShown);
    if (sorts.length === 1) return this.describe(sorts[0], [{ value: values[0], condition }], program);
    return this.describe(this.language.stage.sorts.tuple(sorts), [{ value: values, condition }], program);
  }

  get #results(): Results {
    return this.blueprint.resultsOf(this.language.stage.entry);
  }

  /** The arguments of the entry. They may read the AI-state, so each pass asks for them. */
  #start(context: AnalysisContext): Arguments | undefined {
    const { blueprint } = this.#linked;
    const args = this.language.startingValues(
      () => context.program.nodes[0],
      (_, type) => type.abstractInitial?.(context) ?? type.abstract(type.initial, context),
      this.binding,
    );
    return blueprint.argumentsOf(blueprint.stage.entry).values.adopt(args, blueprint.path) as Arguments | undefined;
  }

  /** What the paper's algorithm gives, once the starting values have stopped growing. */
  #answer(paper: PaperSolver, context: AnalysisContext): Paths {
    const { blueprint } = this.#linked;
    const { path, stage: { entry } } = blueprint;
    const lattice = blueprint.argumentsOf(entry);
    const startOf = (): Args => path.under(path.start, () => lattice.close(this.#start(context)!));
    for (;;) {
      const args = startOf();
      const answer = this.#results.close(paper.answer(entry.id, () => this.#start(context))) ?? [];
      if (lattice.leq(startOf(), args)) return answer;
    }
  }

  /** The paper's algorithm relates nothing outside a store, so only detached values are compared. */
  #isWithinAnswer(checked: Paths, answer: Paths): boolean {
    const { values } = this.#results;
    const detached = (paths: Paths): unknown[] =>
      paths.map(({ value, condition }) => values.family.path.under(condition, () => values.detach(value)));
    const bounds = detached(answer);
    const whole = bounds.length === 0 ? undefined : bounds.reduce((a, b) => values.join(a, b));
    return detached(checked).every((value) => whole !== undefined && values.leq(value, whole));
  }

  #describeAt({ callable }: Frame, part: Step["part"], value: unknown, program: Program): Description {
    if (part === "argument") return this.describeArguments(callable, value as Args, program);
    return this.describe(callable.routine.result, callable.result.collapse(value as Paths ?? [], 0n), program);
  }

  #found(trait: string, key: string): void {
    const traits = this.#running?.traits;
    if (!traits?.get(trait)?.add(key)) traits?.set(trait, new Set([key]));
  }

  /** Computes something for a listener or a report. Its work and notes are not the analysis's. */
  #aside<T>(compute: () => T): T {
    const running = this.#running;
    this.#running = undefined;
    try {
      return compute();
    } finally {
      this.#running = running;
    }
  }

  /** Gives a way to compute aside with the symbols of this analysis, even once another has begun. */
  #asNow(): <T>(compute: () => T) => T {
    const { path } = this.blueprint, names = this.#names, { dimensions } = path;
    return (compute) => {
      const outer = { names: this.#names, dimensions: path.dimensions };
      [this.#names, path.dimensions] = [names, dimensions];
      try {
        return this.#aside(compute);
      } finally {
        [this.#names, path.dimensions] = [outer.names, outer.dimensions];
      }
    };
  }

  #traceStep({ kind, frame, part, round, value, joined }: Step, whole: Program): TraceStep {
    const program = part === "result" ? whole.showingResults() : whole;
    return {
      kind,
      ...frame.point < 0 ? {} : { point: frame.point, ...program.placeOf(frame.point) },
      function: frame.callable.routine.name,
      part,
      round,
      value: this.#describeAt(frame, part, value, program),
      ...joined === undefined ? {} : { joined: this.#describeAt(frame, part, joined, program) },
    };
  }

  /** The program with its values of base types abstracted. Most programs are their own abstraction. */
  #abstractProgram(program: Program): Program {
    const { typeOf } = this.binding;
    const root = this.language.programSort;
    if (root === undefined || [...sortsWithin(root)].every((sort) => sort.kind !== "leaf" || typeOf(sort).exact)) {
      return program;
    }
    const context = new AnalysisContext(program, this.#results.closed);
    return program.mapLeaves((sort, value) => typeOf(sort).abstract(value, context));
  }

  #link(): Linked {
    const { binding, configuration } = this;
    const { stage } = binding;
    const { observed, definition } = this.language;
    const recursion = new Map([...stage.recursion].map(([routine, each]) => [routine, { ...each }]));
    const updates = new Map<Routine, Updates>();
    for (const routine of stage.routines) {
      const own = binding.updatesOf(
        routine,
        configuration.paper && observed.has(routine) ? widenAtEveryPoint : undefined,
      );
      if (own === undefined) continue;
      updates.set(routine, own);
      // A call between update functions is no jump, so its routines are no machine.
      const { loops = new Set<number>(), machine = [] } = recursion.get(routine) ?? {};
      for (const member of machine) delete recursion.get(member)?.machine;
      recursion.set(routine, { always: true, loops });
    }
    const blueprint = new Blueprint(binding, {
      recursion,
      observed,
      updates,
      assertions: definition.assertions ?? [],
      guards: configuration.guards,
      onStuck: configuration.stuck ? (message) => void this.#running?.notes.add(message) : undefined,
      partitions: this.#plan.partitions,
      // A CFA keeps its contexts in its environments.
      context: definition.sharesCalls ? 0 : configuration.context,
      cases: configuration.cases,
      certifies: configuration.certify,
    });
    const callables: Callable[] = [];
    for (const routine of stage.routines) {
      if (blueprint.isWatched(routine)) callables[routine.id] = new Callable(routine, blueprint);
    }
    let deep: Body[] | undefined;
    return {
      blueprint,
      callables,
      bodies: compileAbstract<Body>(blueprint, false),
      deepBodies: () => deep ??= compileAbstract<Body>(blueprint, true),
    };
  }
}
