import { describe } from "../abstract/describe.ts";
import { type Blueprint, compileAbstract } from "../abstract/emit.ts";
import { AnalysisContext } from "../abstract/findings.ts";
import { isBelow, joinEither } from "../abstract/lifted.ts";
import { widenAtEveryPoint } from "../abstract/paper_updates.ts";
import { type Budget, OutOfBudget } from "../fixpoint/budget.ts";
import { type Args, ArgsLattice, Callable } from "../fixpoint/callable.ts";
import type { Frame } from "../fixpoint/frame.ts";
import type { Step } from "../fixpoint/iteration.ts";
import { PaperSolver } from "../fixpoint/paper_solver.ts";
import { collapse } from "../fixpoint/paths.ts";
import { PointRecord } from "../fixpoint/point_record.ts";
import type { Body, Linked } from "../fixpoint/runtime.ts";
import { Solver, Unverified } from "../fixpoint/solver.ts";
import { type Plan, planOf } from "../fixpoint/strategy.ts";
import type { Binding } from "../instantiation/binding.ts";
import { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import type { Description, TraceStep } from "../model/analysis.ts";
import { findRecursion } from "../staging/recursion.ts";
import { type Sort, sortsWithin } from "../staging/sort.ts";
import { withinStack } from "../staging/stage.ts";
import type { Language } from "./language.ts";
import type { Configuration } from "./options.ts";

/** What one configuration found in one program, as abstract values. */
export interface Outcome {
  readonly engine: Engine;
  readonly status: "complete" | "unverified" | "budget";
  readonly context: AnalysisContext;
  readonly result: unknown;
  readonly points?: PointRecord;
  readonly notes: readonly string[];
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
const PATIENCE = 100;

/** The abstract interpreter of a language, compiled for one configuration. */
export class Engine {
  readonly language: Language;
  readonly configuration: Configuration;
  readonly binding: Binding;
  readonly #plan: Plan;
  readonly #linked: Linked;
  readonly #focus?: Sort;
  /** Where the instantiation's notes and work go. */
  #running?: { readonly budget: Budget; readonly notes: Set<string> };

  constructor(language: Language, configuration: Configuration) {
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
      cases: configuration.cases,
      overflow: configuration.overflow,
      lookahead: this.#plan.lookahead,
      records: this.#plan.records,
      note: (message) => void this.#running?.notes.add(message),
      work: (units) => this.#running?.budget.spend(units),
    });
    this.#focus = definition.focus === undefined ? undefined : this.binding.sortNamed(definition.focus);
    this.#linked = withinStack(stage.semantics, () => this.#link());
  }

  /** The functions whose arguments and results are the values at a point. */
  get observed(): Callable[] {
    return this.#linked.callables.filter((callable) => callable.observed);
  }

  analyse(job: Job): Outcome {
    const { language, binding } = this;
    const notes = new Set<string>();
    const context = new AnalysisContext(this.abstractProgram(job.program));
    const conditions: unknown[] = [];
    const solver = new Solver(this.#linked, context, job.budget, {
      plan: this.#plan,
      patience: language.definition.sharesCalls
        ? 0
        : this.configuration.cases > 0
        ? 1
        : PATIENCE + 4 * this.#plan.unroll,
      conditions,
      describe: (frame, part, value) => this.#describeAt(frame, part, value, context.program),
      listener: job.listener &&
        ((step) => job.listener?.(() => this.#aside(() => this.#traceStep(step(), context.program)))),
    });
    const paper = this.configuration.paper ? new PaperSolver(this.#linked, context, job.budget) : undefined;
    const { id, parameters, result: sort } = language.stage.entry;
    const results = binding.latticeOf(sort);
    let status: Outcome["status"] = "complete";
    let result: unknown;
    this.#running = { budget: job.budget, notes };
    try {
      // The starting values may read the AI-state, so each pass asks for them.
      const start = (): Args =>
        language.startingValues(
          () => context.program.nodes[0],
          (_, leaf) => leaf.abstractInitial?.(context) ?? leaf.abstract(leaf.initial, context),
          binding,
        );
      if (paper !== undefined) {
        const lattice = new ArgsLattice(parameters.map(({ sort }) => binding.latticeOf(sort)));
        let args: Args;
        do result = paper.answer(id, args = start()); while (!lattice.leq(start(), args));
      }
      if (this.#plan.gathers) {
        for (const condition of context.gatherConditions(() => solver.pass(id, start, false))) {
          conditions.push(condition);
        }
      }
      let checked: unknown;
      do {
        solver.points = job.points
          ? new PointRecord(job.program.nodes.length, (compute) => this.#aside(compute))
          : undefined;
        checked = collapse(results, solver.pass(id, start, true));
      } while (context.stale);
      if (paper === undefined) result = checked;
      else if (!isBelow(results, checked, result)) throw new Unverified("the closing check rejects the paper's answer");
      for (const exit of context.findings.exits) result = joinEither(results, result, exit);
    } catch (error) {
      if (!(error instanceof OutOfBudget || error instanceof Unverified)) throw error;
      status = error instanceof OutOfBudget ? "budget" : "unverified";
      notes.add(error.message);
    } finally {
      this.#running = undefined;
    }
    return {
      engine: this,
      status,
      context,
      result: status === "unverified" && paper === undefined ? results.top : result,
      points: status === "complete" ? solver.points : undefined,
      notes: [...notes],
      iterations: (paper ?? solver).iterations,
      widenings: solver.widenings + context.widenings,
    };
  }

  describe(sort: Sort, value: unknown, program: Program): Description {
    return describe(this.binding.latticeOf(sort), value, program, this.#focus);
  }

  /** Describes the arguments of a call, its program points aside. */
  describeArguments({ routine, points }: Callable, args: Args, program: Program): Description {
    const isShown = (_: unknown, i: number): boolean => !points.includes(i);
    const sorts = routine.parameters.filter(isShown).map(({ sort }) => sort);
    const values = args.filter(isShown);
    if (sorts.length === 1) return this.describe(sorts[0], values[0], program);
    return this.describe(this.language.stage.sorts.tuple(sorts), values, program);
  }

  #describeAt({ callable }: Frame, part: Step["part"], value: unknown, program: Program): Description {
    if (part === "argument") return this.describeArguments(callable, value as Args, program);
    return this.describe(callable.routine.result, collapse(callable.result.values, value), program);
  }

  /** Computes something for a listener or a report. Its work and notes are not the analysis's. */
  #aside<T>(compute: () => T): T {
    const running = this.#running;
    this.#running = undefined;
    const result = compute();
    this.#running = running;
    return result;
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

  /** The program with its leaves abstracted. Most programs are their own abstraction. */
  abstractProgram(program: Program): Program {
    const { leafOf } = this.binding;
    const root = this.language.programSort;
    if (root === undefined || [...sortsWithin(root)].every((sort) => sort.kind !== "leaf" || leafOf(sort).exact)) {
      return program;
    }
    const context = new AnalysisContext(program);
    return program.mapLeaves((sort, value) => leafOf(sort).abstract(value, context));
  }

  #link(): Linked {
    const { binding, configuration } = this;
    const { stage, programSorts, latticeOf } = binding;
    const { observed } = this.language;
    const { partitions } = this.#plan;
    const recursion = findRecursion(stage.routines, programSorts);
    const callables: Callable[] = [];
    for (const routine of stage.routines) {
      const updates = binding.updatesOf(
        routine,
        configuration.paper && observed.has(routine) ? widenAtEveryPoint : undefined,
      );
      const { loops = new Set<number>() } = recursion.get(routine) ?? {};
      if (updates !== undefined) recursion.set(routine, { always: true, loops });
      if (!recursion.has(routine) && !observed.has(routine)) continue;
      const role = { loops, always: recursion.get(routine)?.always ?? false, observed: observed.has(routine), updates };
      callables[routine.id] = new Callable(routine, latticeOf, programSorts, partitions, role);
    }
    const { guards } = configuration;
    const blueprint: Blueprint = {
      stage,
      programSorts,
      recursion,
      observed,
      guards,
      partitioned: partitions > 1,
      latticeOf,
      primitiveOf: (use) => binding.abstractOf(use),
    };
    let deep: Body[] | undefined;
    return {
      callables,
      partitions,
      bodies: compileAbstract<Body>(blueprint, false),
      deepBodies: () => deep ??= compileAbstract<Body>(blueprint, true),
    };
  }
}
