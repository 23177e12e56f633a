import type { AnalysisContext } from "../abstract/findings.ts";
import { joinEither, type Lifted } from "../abstract/lifted.ts";
import type { Variant } from "../model/value.ts";
import { type Budget, CALL_COST } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import type { Frame, Solving } from "./frame.ts";
import { collapse, extend, follow, type Followed, Paths, ResultLattice } from "./paths.ts";
import type { PointRecord } from "./point_record.ts";

/** The compiled body of a routine. */
export type Body = (runtime: Runtime, depth: number, frame: Frame | null, ...args: unknown[]) => unknown;

/** A computation that yields each of its calls to a trampoline, in place of making it. */
type Stepwise = Generator<Stepwise, unknown, unknown>;

/** A semantics, compiled and linked with its instantiation. */
export interface Linked {
  /** By routine; only for those whose calls the solver may see. */
  readonly callables: readonly Callable[];
  readonly bodies: readonly Body[];
  /** The bodies as generators. */
  deepBodies(): readonly Body[];
  readonly partitions: number;
}

/** What the solver's own frames take of the stack, for each call that it sees. */
const SOLVER_WEIGHT = 24;

/** What it costs, in units of the budget, to keep the results of paths apart. */
const GATHER_COST = 0.4;

/** A subterm evaluated more often than this in one round of a loop is shown to the solver. */
const CROWD = 8;

function trampoline(first: Stepwise): unknown {
  const stack = [first];
  let value: unknown;
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next(value);
    value = step.done ? step.value : undefined;
    if (step.done) stack.pop();
    else stack.push(step.value);
  }
  return value;
}

/** What compiled code calls. A subclass decides what a call that may close a cycle returns. */
export abstract class Runtime {
  readonly context: AnalysisContext;
  /** Whether the values at program points are wanted, and are final. */
  recording = false;
  /** With partitioning: the label of the path that makes a call, and the number of paths beside it. */
  trace = 0;
  width = 1;
  readonly extend: typeof extend = extend;
  /** Evaluations of a cycle head's body. */
  iterations = 0;
  widenings = 0;
  /** Where the closing pass records the values at program points, if they are wanted. */
  points?: PointRecord;
  /** Whether the stack is deep, so that `call` yields for each body in place of evaluating it. */
  isStepwise = false;
  protected readonly budget: Budget;
  /** Counts the calls that the solver sees, and those on large subterms. */
  calls = 0;
  /** Until `calls` passes this, the round under way has made no more of them than its code has points. */
  allowance = 0;
  /** Names the round of the innermost cycle head. */
  protected period = 0;
  readonly #linked: Linked;
  #visits?: Int32Array;
  #depth = 0;

  constructor(linked: Linked, context: AnalysisContext, budget: Budget) {
    this.#linked = linked;
    this.context = context;
    this.budget = budget;
  }

  /** The result of a call whose program points are single. */
  protected abstract call(callable: Callable, args: Args, tail: Frame | null): Solving<unknown>;

  /** Evaluates a routine that nothing calls. */
  protected enter(routine: number, args: Args): unknown {
    [this.trace, this.width] = [0, 1];
    this.allowance = this.calls + this.context.program.nodes.length;
    return this.#linked.bodies[routine](this, 0, null, ...args);
  }

  solve(routine: number, depth: number, tail: Frame | null, args: Args): unknown {
    const outer = this.#depth;
    this.#depth = depth + SOLVER_WEIGHT;
    const result = this.#spec(this.#linked.callables[routine], args, tail).next().value;
    this.#depth = outer;
    return result;
  }

  /** Evaluates a routine's body on the stack. */
  protected body({ routine }: Callable, args: Args, frame: Frame | null): unknown {
    const body = this.#linked.bodies[routine.id];
    return args.length === 2
      ? body(this, this.#depth, frame, args[0], args[1])
      : body(this, this.#depth, frame, ...args);
  }

  *solveStepwise(routine: number, tail: Frame | null, args: Args): Stepwise {
    const body = this.#linked.deepBodies()[routine];
    const solving = this.#spec(this.#linked.callables[routine], args, tail);
    let step = solving.next();
    while (!step.done) step = solving.next(yield body(this, 0, step.value.frame, ...step.value.args) as Stepwise);
    return step.value;
  }

  /** Makes a call, and all below it, on the heap. */
  descend(routine: number, tail: Frame | null, args: Args): unknown {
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

  record(routine: number, args: Args, result: unknown): void {
    this.points?.add(this.#linked.callables[routine], args, result);
  }

  /** Adds the result of a path, with the facts learnt on it, to those of a routine. */
  gather(lattice: Lifted, gathered: unknown, result: unknown, trace: number, facts: readonly unknown[]): unknown {
    this.budget.spend(GATHER_COST);
    const attach = (value: unknown): unknown => facts.reduce((inner, fact) => lattice.attach(inner, fact), value);
    const paths = new Paths(Paths.of(result, trace).map((path) => ({ trace: path.trace, value: attach(path.value) })));
    return joinEither(new ResultLattice(lattice, this.#linked.partitions), gathered, paths);
  }

  /** The paths of a result, each of which the code after a `let` is evaluated for. */
  split(lattice: Lifted, result: unknown, trace: number, width: number): Followed[] {
    return follow(lattice, Paths.of(result, trace), width, this.#linked.partitions);
  }

  /** Spec: one call for each program point, between the update functions. */
  #spec(callable: Callable, args: Args, tail: Frame | null): Solving<unknown> {
    this.calls++;
    this.budget.spend(CALL_COST);
    const { points } = callable;
    for (let i = 0; i < points.length; i++) {
      if ((args[points[i]] as Variant).next !== null) return this.#each(callable, args, points[i], tail);
    }
    return callable.updates === undefined ? this.call(callable, args, tail) : this.#update(callable, args, tail);
  }

  *#each(callable: Callable, args: Args, at: number, tail: Frame | null): Solving<unknown> {
    let result: unknown;
    for (const point of (args[at] as Variant).alternatives()) {
      result = joinEither(callable.result, result, yield* this.#spec(callable, args.with(at, point), tail));
    }
    return result;
  }

  *#update(callable: Callable, given: Args, tail: Frame | null): Solving<unknown> {
    const { updates, result: results } = callable;
    const args = updates?.before?.(given, this.context) ?? given;
    // What `after` adds is part of the result, so the call is no tail call.
    const result = yield* this.call(callable, args, updates?.after === undefined ? tail : null);
    if (result === undefined || updates?.after === undefined) return result;
    return updates.after(args, collapse(results.values, result), this.context);
  }
}
