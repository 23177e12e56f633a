import type { Blueprint } from "../abstract/blueprint.ts";
import type { Hint } from "../abstract/certificate.ts";
import type { AnalysisContext } from "../abstract/findings.ts";
import type { Arguments } from "../abstract/passing.ts";
import { pathsOf } from "../abstract/results.ts";
import { updateIn, updateOut } from "../abstract/updates.ts";
import type { Variant } from "../model/value.ts";
import { type Stepwise, trampoline } from "../staging/trampoline.ts";
import type { Condition, Path } from "../values/path.ts";
import { type Budget, CALL_COST } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import type { Frame, Solving } from "./frame.ts";
import type { PointRecord } from "./point_record.ts";

/** The compiled body of a routine. */
export type Body = (runtime: Runtime, depth: number, frame: Frame | null, ...args: unknown[]) => unknown;

/** A semantics, compiled and linked with its instantiation. */
export interface Linked {
  readonly blueprint: Blueprint;
  /** By routine; only for those whose calls the solver may see. */
  readonly callables: readonly Callable[];
  readonly bodies: readonly Body[];
  /** The bodies as generators. */
  deepBodies(): readonly Body[];
}

/** What the solver's own frames take of the stack, for each call that it sees. */
const SOLVER_WEIGHT = 28;

/** A subterm evaluated more often than this in one round of a loop is shown to the solver. */
const CROWD = 8;

/** What compiled code calls. A subclass decides what a call that may close a cycle returns. */
export abstract class Runtime {
  readonly context: AnalysisContext;
  /** Whether the values at program points are wanted, and are final. */
  recording = false;
  /** While the solution is written down: the hints of the body under check. */
  hints?: Hint[];
  /** Evaluations of a cycle head's body. */
  iterations = 0;
  widenings = 0;
  /** Where the closing pass records the values at program points, if they are wanted. */
  points?: PointRecord;
  /** Whether the stack is deep, so that `call` yields for each body in place of evaluating it. */
  isStepwise = false;
  /** Counts the calls that the solver sees, and those on large subterms. */
  calls = 0;
  /** Until `calls` passes this, the round under way has made no more of them than its code has points. */
  allowance = 0;
  protected readonly budget: Budget;
  protected readonly path: Path;
  /** Names the round of the innermost cycle head. */
  protected period = 0;
  readonly #linked: Linked;
  #visits?: Int32Array;
  #depth = 0;

  constructor(linked: Linked, context: AnalysisContext, budget: Budget) {
    this.#linked = linked;
    this.path = linked.blueprint.path;
    this.context = context;
    this.budget = budget;
  }

  /** The result of a call whose program points are single. */
  protected abstract call(callable: Callable, args: Arguments, tail: Frame | null): Solving<unknown>;

  /** Evaluates a routine that nothing calls, on a new path. */
  protected enter(routine: number, start: () => Arguments | undefined): unknown {
    this.path.begin();
    const args = start();
    this.allowance = this.calls + this.context.program.nodes.length;
    return args && this.#linked.bodies[routine](this, 0, null, ...args);
  }

  solve(routine: number, depth: number, tail: Frame | null, args: Arguments): unknown {
    const outer = this.#depth;
    this.#depth = depth + SOLVER_WEIGHT;
    const result = this.#spec(this.#linked.callables[routine], args, tail).next().value;
    this.#depth = outer;
    return result;
  }

  /** Evaluates a routine's body on the stack. */
  protected body({ routine }: Callable, args: Arguments, frame: Frame | null): unknown {
    const body = this.#linked.bodies[routine.id];
    return args.length === 2
      ? body(this, this.#depth, frame, args[0], args[1])
      : body(this, this.#depth, frame, ...args);
  }

  *solveStepwise(routine: number, tail: Frame | null, args: Arguments): Stepwise {
    const body = this.#linked.deepBodies()[routine];
    const solving = this.#spec(this.#linked.callables[routine], args, tail);
    let step = solving.next();
    while (!step.done) step = solving.next(yield body(this, 0, step.value.frame, ...step.value.args) as Stepwise);
    return step.value;
  }

  /** Makes a call, and all below it, on the heap. */
  descend(routine: number, tail: Frame | null, args: Arguments): unknown {
    this.isStepwise = true;
    const result = trampoline(this.solveStepwise(routine, tail, args));
    this.isStepwise = false;
    return result;
  }

  isCrowded(point: number): boolean {
    const visits = this.#visits ??= new Int32Array(2 * this.context.program.nodes.length);
    this.budget.spend(CALL_COST);
    if (visits[2 * point] !== this.period) {
      visits[2 * point] = this.period;
      visits[2 * point + 1] = 0;
    }
    return ++visits[2 * point + 1] > CROWD;
  }

  /** Records a call that began under `condition`, and has just given `result`. */
  record(routine: number, args: Arguments, condition: Condition, result: unknown): void {
    this.points?.add(this.#linked.callables[routine], args, condition, pathsOf(result, this.path.condition));
  }

  /** Makes several calls, each on its own path, and gathers their results. */
  protected *each(
    callable: Callable,
    calls: readonly Args[],
    call: (args: Arguments, index: number) => Solving<unknown>,
  ): Solving<unknown> {
    const { path } = this;
    const { at } = path;
    let gathered: unknown;
    let { condition } = path;
    for (const [index, each] of calls.entries()) {
      [path.condition, path.at] = [each.condition, at];
      path.decide(index);
      const result = yield* call(each.value, index);
      if (result === undefined) continue;
      gathered = gathered === undefined ? result : callable.result.gather(gathered, condition, result);
      condition = path.condition;
    }
    path.condition = condition;
    return gathered;
  }

  /** Spec: one call for each program point, between the update functions. */
  #spec(callable: Callable, args: Arguments, tail: Frame | null): Solving<unknown> {
    this.calls++;
    this.budget.spend(CALL_COST);
    const { points } = callable;
    for (let i = 0; i < points.length; i++) {
      if ((args[points[i]] as Variant).next !== null) return this.#eachPoint(callable, args, points[i], tail);
    }
    return callable.updates === undefined ? this.call(callable, args, tail) : this.#update(callable, args, tail);
  }

  #eachPoint(callable: Callable, args: Arguments, at: number, tail: Frame | null): Solving<unknown> {
    const { condition } = this.path;
    const calls = (args[at] as Variant).alternatives().map((point) => ({ value: args.with(at, point), condition }));
    this.hints?.push({ kind: "points", at });
    return this.each(callable, calls, (each) => this.#spec(callable, each, tail));
  }

  *#update(callable: Callable, given: Arguments, tail: Frame | null): Solving<unknown> {
    const updates = callable.updates!;
    this.hints?.push({ kind: "updates" });
    const { args, lent } = updateIn(updates, callable.args.values, given, this.context);
    // What `after` adds is part of the result, so the call is no tail call.
    const result = args && (yield* this.call(callable, args, updates.after === undefined ? tail : null));
    return updateOut(updates, callable.result.values, lent, result, this.context);
  }
}
