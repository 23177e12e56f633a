/**
 * The first half of the solver: it gives each call its key. Calls of a routine with equal keys are the same call, and
 * one whose key is on the stack closes a cycle. A key is made of the program points in the arguments, what steers the
 * call, and its context. Calls within a machine go to `MachineSolver`, and all others to the subclass.
 */
import { byCases } from "../abstract/cases.ts";
import type { Hint } from "../abstract/certificate.ts";
import type { AnalysisContext } from "../abstract/findings.ts";
import { type Arguments, pass, type Passing, resume } from "../abstract/passing.ts";
import type { Paths } from "../abstract/results.ts";
import { nearestPoint } from "../model/value.ts";
import type { Routine } from "../staging/code.ts";
import type { Lattice } from "../values/lattice.ts";
import type { Condition, Root } from "../values/path.ts";
import { type Budget, CALL_COST } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import { Entry, type Frame, type Solving } from "./frame.ts";
import type { Step } from "./iteration.ts";
import { type Check, type Jump, MachineSolver, type Stepped, type Stepping } from "./machine_solver.ts";
import { type Linked, Runtime } from "./runtime.ts";
import { Steering } from "./steering.ts";
import type { Plan } from "./strategy.ts";

/** What the solver is told about calls. */
export interface CallOptions {
  /** The constructors of the program's calls, if the language names them. */
  readonly sites?: readonly string[];
  /** Adds a note to the analysis. */
  readonly note: (message: string) => void;
}

/** Where an evaluation stood, so that it can go on from there after a summary or a false start. */
interface Mark {
  readonly condition: Condition;
  readonly roots: Root | null;
  readonly hints: Hint[] | undefined;
  readonly length: number;
}

/** A machine under way. */
interface Run {
  readonly machine: ReadonlySet<Routine>;
  /** While its calls are simply followed: their keys, until one comes twice. */
  followed?: Set<Entry>;
  /** While it is being solved: the jumps of the step under way. */
  readonly jumps?: Jump[];
  readonly check?: Check;
}

/** The most cases into which one call is split. */
const MOST_PIECES = 160;

export abstract class Dispatcher extends Runtime implements Stepping {
  abstract readonly plan: Plan;
  /** The level of unrolled recursion. Each has keys of its own. */
  protected level = 0;
  readonly #linked: Linked;
  readonly #options: CallOptions;
  readonly #steering: Steering;
  /** By level, by routine, by key. */
  #entries: Map<number | string, Entry>[][] = [];
  /** The latest call sites and, after a comma, the cases of the latest call's arguments. */
  #context = "";
  #run?: Run;
  #periods = 0;

  constructor(linked: Linked, context: AnalysisContext, budget: Budget, options: CallOptions) {
    super(linked, context, budget);
    this.#linked = linked;
    this.#options = options;
    this.#steering = new Steering(context.program.nodes.length, options.note);
    context.site = () => {
      const isShared = this.path.at < 0;
      const site = { point: isShared ? this.outerPoint : this.path.at, isShared, calls: this.#context.split(",")[0] };
      this.hints?.push({ kind: "site", site });
      return site;
    };
    if (linked.blueprint.design.certifies) {
      context.onGrow = (_, __, value) => void this.hints?.push({ kind: "entry", value });
    }
  }

  abstract widen<T>(frame: Frame, part: Step["part"], lattice: Lattice<T>, previous: T, next: T, round: number): T;

  /** The program point that was under evaluation when the innermost frame was entered. */
  protected abstract get outerPoint(): number;

  /** The result of a call that has its key. */
  protected abstract keyed(callable: Callable, entry: Entry, args: Arguments, tail: Frame | null): Solving<unknown>;

  /** One pass over the program. It is final if it is `closing`, and leaves the AI-state not stale. */
  pass(start: () => Arguments | undefined, closing: boolean): { result: Paths; hints?: readonly Hint[] } {
    const { blueprint } = this.#linked;
    const { entry } = blueprint.stage;
    this.context.beginPass();
    for (const table of this.#entries.flat()) {
      for (const [key, { isHead, backlog }] of table) {
        if (backlog === undefined) table.delete(key);
        else table.set(key, new Entry(isHead, backlog));
      }
    }
    this.period = this.newPeriod();
    this.setClosing(closing);
    const hints = this.hints = this.isCertifying ? [] : undefined;
    return { result: blueprint.resultsOf(entry).close(this.enter(entry.id, start)) ?? [], hints };
  }

  protected call(callable: Callable, args: Arguments, tail: Frame | null): Solving<unknown> {
    return this.path.at >= 0 && this.#isCall(callable, args)
      ? this.#inContext(callable, args, tail)
      : this.#dispatch(callable, args, tail);
  }

  protected entryOf(callable: Callable, args: Arguments): Entry {
    const table = (this.#entries[this.level] ??= [])[callable.routine.id] ??= new Map();
    let key = callable.keyOf(args);
    if (callable.isSteered(args)) key += `/${this.#steering.keyOf(callable, args)}`;
    if (this.#context !== "") key += `/${this.#context}`;
    let entry = table.get(key);
    if (entry === undefined) table.set(key, entry = new Entry(callable.loops.has(callable.pointOf(args)?.tag ?? -1)));
    return entry;
  }

  /** Whether the closing pass is under way, and writes its solution down. */
  protected get isCertifying(): boolean {
    return this.context.closing && this.#linked.blueprint.design.certifies;
  }

  protected setClosing(closing: boolean): void {
    this.context.closing = closing;
    this.recording = closing && this.points !== undefined;
    if (!closing) this.hints = undefined;
  }

  protected newPeriod(): number {
    return ++this.#periods;
  }

  /** Starts to evaluate the body of a summary, whose program point is `point`, on a path of its own. */
  protected beginRound(point: number, condition: Condition): void {
    this.calls++;
    this.budget.spend(CALL_COST);
    this.period = this.newPeriod();
    this.allowance = this.calls + (point < 0 ? 0 : this.context.program.nodes[point].size);
    this.path.begin(condition);
  }

  protected mark(): Mark {
    const { path: { condition, roots }, hints } = this;
    return { condition, roots, hints, length: hints?.length ?? 0 };
  }

  protected rewind({ condition, roots, hints, length }: Mark): void {
    this.path.condition = condition;
    this.path.roots = roots;
    this.hints = hints;
    if (hints !== undefined) hints.length = length;
  }

  /** The result of a call that has an argument with no value. */
  protected unreachable(passing: Passing): undefined {
    this.hints?.push({
      kind: "invariant",
      invariant: { cases: [], result: undefined },
      cases: [],
      passing,
      isOmitted: false,
    });
  }

  /** Says so when a widening hits a recursion of the semantics itself, and not a loop of the program. */
  protected noteWidening({ routine, points, parameters }: Callable): void {
    if (points.length > 0 || parameters.some(({ traits }) => traits.keyed) || this.context.program.nodes.length === 0) {
      return;
    }
    this.#options.note(
      `\`${routine.name}\` recurses on values that are not constants, so it is widened as a loop would be; ` +
        "a relational domain, or `unroll`, may keep more of what it computes",
    );
  }

  /** For `MachineSolver`. */
  step(callable: Callable, args: Args, isHead: boolean, check?: Check): Stepped {
    const jumps: Jump[] = [];
    if (isHead) this.iterations++;
    this.#run = { machine: callable.machine!, jumps, check };
    this.setClosing(check !== undefined);
    if (this.isCertifying) this.hints = check!.hints;
    this.beginRound(callable.pointOf(args.value)?.point ?? -1, args.condition);
    return { result: callable.result.close(this.body(callable, args.value, null)), jumps };
  }

  #dispatch(callable: Callable, given: Arguments, tail: Frame | null): Solving<unknown> {
    const args = callable.isSteered(given) ? this.#linked.blueprint.withConstants(callable.routine, given) : given;
    const entry = this.entryOf(callable, args);
    return callable.machine ? this.#inMachine(callable, entry, args) : this.keyed(callable, entry, args, tail);
  }

  /** Whether a call of the semantics is a call in the program: it leaves the point under evaluation for other code. */
  #isCall(callable: Callable, args: Arguments): boolean {
    const { program } = this.context;
    const { at } = this.path;
    const callee = callable.always && callable.machine === undefined ? callable.pointOf(args) : undefined;
    const point = callee === undefined ? -1 : nearestPoint(callee);
    if (point < 0 || (at <= point && point < at + program.nodes[at].size)) return false;
    return this.#options.sites?.includes(program.constructorOf(at)) ?? true;
  }

  /** A call of the program: it starts a context, and is split by the cases of its arguments. */
  *#inContext(callable: Callable, args: Arguments, tail: Frame | null): Solving<unknown> {
    const { context: length, cases } = this.#linked.blueprint.design;
    const outer = this.#context;
    const sites = [this.path.at, ...outer.split(",")[0].split(" ")].slice(0, length).join(" ");
    let result: unknown;
    if (cases === 0 || this.path.numeric === undefined) {
      this.#context = sites;
      result = yield* this.#dispatch(callable, args, tail);
    } else {
      // Inside a table, splitting again would multiply the work at each level.
      const most = outer.includes(",") ? 1 : MOST_PIECES;
      const pieces = byCases(callable.args.values, args, cases, most);
      this.hints?.push({ kind: "cases", most });
      result = yield* this.each(callable, pieces.map(({ condition }) => ({ value: args, condition })), (each, i) => {
        this.#context = sites + pieces[i].values;
        return this.#dispatch(callable, each, tail);
      });
    }
    this.#context = outer;
    return result;
  }

  /** A call of a machine is followed like any other, until some key comes twice. Then the whole machine is solved. */
  *#inMachine(callable: Callable, entry: Entry, args: Arguments): Solving<unknown> {
    const machine = callable.machine!;
    const outer = this.#run;
    if (outer?.machine === machine) {
      return outer.jumps ? this.#jump(outer, callable, entry, args) : yield* this.#follow(outer, callable, entry, args);
    }
    const mark = this.mark();
    if (!entry.isHead) {
      const run: Run = this.#run = { machine, followed: new Set() };
      const result = yield* this.#follow(run, callable, entry, args);
      this.#run = outer;
      if (run.followed !== undefined) return result;
      entry.isHead = true;
      this.rewind(mark);
    }
    const call = pass(callable.args, args, "steered");
    if (call === undefined) return this.unreachable("steered");
    const { period, allowance, calls, isStepwise, context: { closing } } = this;
    this.isStepwise = false;
    const { invariant, cases } = new MachineSolver(this, { callable, entry, args: call.args }).solve(closing);
    [this.#run, this.period, this.allowance, this.isStepwise] = [
      outer,
      period,
      allowance + this.calls - calls,
      isStepwise,
    ];
    this.setClosing(closing);
    this.rewind(mark);
    for (const { routine, args: { value, condition } } of this.recording ? invariant.cases : []) {
      const each = this.#linked.callables[routine.id];
      if (each.observed) this.points!.add(each, value, condition, invariant.result ?? []);
    }
    this.hints?.push({ kind: "invariant", invariant, cases, passing: "steered", isOmitted: false });
    return resume(callable.result, call, invariant.result);
  }

  *#follow(run: Run, callable: Callable, entry: Entry, args: Arguments): Solving<unknown> {
    if (run.followed?.has(entry)) run.followed = undefined;
    if (run.followed === undefined) return undefined;
    const { condition } = this.path;
    run.followed.add(entry);
    this.hints?.push({ kind: "body" });
    const result = this.isStepwise ? yield { args, frame: null } : this.body(callable, args, null);
    if (this.recording && callable.observed) this.record(callable.routine.id, args, condition, result);
    return result;
  }

  #jump({ jumps, check }: Run, callable: Callable, entry: Entry, args: Arguments): undefined {
    const jump = { callable, entry, args: callable.args.close(args) };
    jumps!.push(jump);
    this.hints?.push(check!.use(jump));
  }
}
