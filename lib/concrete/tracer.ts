/** A machine that explains a run: it notes where paths get stuck and, if asked, the derivation of each. */
import type { Binding } from "../instantiation/binding.ts";
import { Choices, Signal } from "../instantiation/signal.ts";
import type { Derivation, Judgement, StuckAt } from "../model/derivation.ts";
import type { Program } from "../model/program.ts";
import { showSort, type Sort } from "../model/sort.ts";
import { LineIndex, type Span } from "../model/source.ts";
import { nearestPoint, type Variant } from "../model/value.ts";
import type { PrimitiveUse, Routine } from "../staging/code.ts";
import type { Stage } from "../staging/stage.ts";
import { excerptOf, placeNear, showBriefly } from "./brief_text.ts";
import { type Compiled, Machine, SUSPENDED } from "./machine.ts";
import { decodeOutput } from "./output.ts";

/**
 * The rule under evaluation, which traced code passes to each routine as its first argument. It is an array, so that
 * `SeenStates` compares it by its contents. `isAwaited` says that the enclosing judgement has more to do after the call.
 */
export type Rule = readonly [routine: Routine | undefined, constructor: string, point: number, isAwaited: boolean];

/** The rule with which a run starts. */
export const NO_RULE: Rule = [undefined, "", -1, true];

/** A derivation keeps no more judgements than this. */
export const MOST_JUDGEMENTS = 100_000;

type Call = Omit<Judgement, "depth" | "result">;

/** The calls of a path and their results, latest first. */
interface Log {
  readonly entry: Call | string;
  readonly earlier: Log | undefined;
}

interface Trail {
  /** How far the path has got: the routines that it has entered, and the primitives that gave it a result. */
  readonly progress: number;
  /** How many judgements it has, kept or not. */
  readonly judgements: number;
  readonly log: Log | undefined;
}

const START: Trail = { progress: 0, judgements: 0, log: undefined };

interface DeadEnd {
  readonly trail: Trail;
  readonly rule: Rule;
  readonly span: Span | undefined;
  readonly cause: () => string;
  readonly output: string;
}

/** Where a routine takes the part of the program that it evaluates; -1 if it takes none. */
export function subjectOf({ role, parameters }: Routine, { programSorts }: Stage): number {
  return role === "named" ? parameters.findIndex(({ sort }) => programSorts.has(sort)) : -1;
}

function isFunction({ semantics }: Stage, name: string): boolean {
  return semantics.values.get(name)?.type.kind === "arrow";
}

/** The routines whose calls are judgements. A combinator such as `bind` is none, so its premises are its caller's. */
export function judgedIn(stage: Stage): Set<Routine> {
  return new Set(stage.routines.filter((routine) =>
    routine.role === "named" && isFunction(stage, routine.name) &&
    (subjectOf(routine, stage) >= 0 || routine.parameters.every(({ sort }) => sort.kind !== "function"))
  ));
}

/** Runs traced code. Of all the paths that get stuck, it keeps the one that got furthest. */
export class Tracer extends Machine<Trail> {
  readonly #binding: Binding;
  readonly #derives: boolean;
  #furthest?: DeadEnd;

  /** If it `derives`, the code must observe the routines of `judgedIn`. */
  constructor(program: Program, steps: number, deadline: number, binding: Binding, derives: boolean) {
    super(program, steps, deadline);
    this.#binding = binding;
    this.#derives = derives;
  }

  /** Why and where the furthest path got stuck, if any did, and what it had printed. */
  deadEnd(): { output: string; stuck: string; stuckAt: StuckAt } | undefined {
    if (this.#furthest === undefined) return undefined;
    const { semantics } = this.#binding.stage;
    const { rule: [routine, name, point], cause } = this.#furthest;
    const span = this.#furthest.span ?? routine?.span ?? { source: semantics.source, start: 0, end: 0 };
    // A snapshot does not say where a body ends, so the owner is the last that starts before the span.
    const owner = [...semantics.values.values()]
      .filter(({ body, span: { source, start } }) =>
        body !== undefined && source === span.source && start <= span.start
      )
      .sort((a, b) => a.span.start - b.span.start).at(-1);
    const place = { file: span.source.file, ...new LineIndex(span.source.text).position(span.start) };
    return {
      output: decodeOutput(this.#furthest.output),
      stuck: cause(),
      stuckAt: {
        ...placeNear(this.program, point),
        ...routine && { rule: { function: routine.name, name } },
        semantics: { ...place, ...owner && { function: owner.name }, text: excerptOf(span) },
      },
    };
  }

  /** The derivation of the current path or, for the ending "stuck", of the furthest. It uses no recursion. */
  derivation(ending: Derivation["ending"]): Derivation {
    const trail = (ending === "stuck" ? this.#furthest?.trail : this.trail) ?? START;
    const entries: Log["entry"][] = [];
    for (let log = trail.log; log !== undefined; log = log.earlier) entries.push(log.entry);
    const judgements: Judgement[] = [];
    const open: { result?: string }[] = [];
    for (const entry of entries.reverse()) {
      if (typeof entry === "string") open.pop()!.result = entry;
      else {
        const judgement: Judgement = { depth: open.length, ...entry };
        judgements.push(judgement);
        open.push(judgement);
      }
    }
    return { ending, judgements, omitted: trail.judgements - judgements.length };
  }

  /** For compiled code: starts a routine, and gives the rule under which its body runs. */
  enter(outer: Rule, routine?: Routine, sort?: Sort, term?: Variant): Rule {
    this.#advance();
    return term === undefined ? outer : [routine, sort!.cases[term.tag].name, pointOf(term, outer), outer[3]];
  }

  /** For compiled code: the rule to pass to a call that is not in tail position. */
  awaited(rule: Rule): Rule {
    return rule[3] ? rule : [rule[0], rule[1], rule[2], true];
  }

  /** For compiled code: calls a routine whose call is a judgement. */
  override observe(id: number, body: Compiled, depth: number, given: readonly unknown[]): unknown {
    const { stage } = this.#binding;
    const routine = stage.routines[id];
    const [outer, ...args] = given as [Rule, ...unknown[]];
    const sorts = routine.parameters.map(({ sort }) => sort);
    const at = subjectOf(routine, stage);
    const term = args[at] as Variant | undefined;
    const point = term === undefined ? outer[2] : pointOf(term, outer);
    const isKept = this.#open(routine.name, sorts, args, point, {
      ...term && { rule: sorts[at].cases[term.tag].name },
      ...!outer[3] && { isTailCall: true },
    });
    const result = body(this, depth, [outer[0], outer[1], outer[2], false], ...args);
    return isKept ? this.#closing(routine.result, result) : result;
  }

  /** For compiled code: calls a primitive. Like a routine, it may suspend. */
  call(rule: Rule, use: PrimitiveUse, span: Span | undefined, args: readonly unknown[]): unknown {
    const { declaration: { name }, parameters } = use;
    const isKept = this.#derives && isFunction(this.#binding.stage, name) &&
      this.#open(name, parameters, args, rule[2]);
    this.reason = undefined;
    const outcome: unknown = Reflect.apply(this.#binding.primitiveOf(use).concrete, undefined, [...args, this]);
    const { reason } = this;
    const cause = (): string =>
      reason ?? `\`${name} (${args.map((arg, i) => this.#show(parameters[i], arg)).join(", ")})\` has no result`;
    const result = this.#take(rule, span, outcome, cause);
    return isKept ? this.#closing(use.result, result) : result;
  }

  /** For compiled code: picks a value for an existential. */
  pick(rule: Rule, sort: Sort, span: Span | undefined, choices: Choices): unknown {
    return this.#take(rule, span, choices, () => `${showSort(sort)} has no value`);
  }

  /** For compiled code: no pattern matches the value. */
  mismatch(rule: Rule, span?: Span, sort?: Sort, value?: unknown): undefined {
    return this.#fail(rule, span, () => `no pattern matches${sort ? ` \`${this.#show(sort, value)}\`` : ""}`);
  }

  /** For compiled code: no branch is open. A primitive that closed one may have said why. */
  noBranch(rule: Rule, span?: Span): undefined {
    const { reason = "no branch applies" } = this;
    return this.#fail(rule, span, () => reason);
  }

  #take(rule: Rule, span: Span | undefined, outcome: unknown, cause: () => string): unknown {
    const isEmpty = outcome instanceof Choices && outcome.members()[Symbol.iterator]().next().done;
    if (outcome === undefined || isEmpty) return this.#fail(rule, span, cause);
    this.#advance();
    return outcome instanceof Signal ? this.raise(outcome) : outcome;
  }

  #fail(rule: Rule, span: Span | undefined, cause: () => string): undefined {
    const { trail = START, output } = this;
    if (trail.progress >= (this.#furthest?.trail.progress ?? 0)) this.#furthest = { trail, rule, span, cause, output };
    return undefined;
  }

  #advance(): void {
    const { progress, judgements, log } = this.trail ?? START;
    this.trail = { progress: progress + 1, judgements, log };
  }

  /** Starts a judgement, and tells whether it is kept. Values are shown at once, since a type may reuse its storage. */
  #open(name: string, sorts: readonly Sort[], args: readonly unknown[], point: number, more?: Partial<Call>): boolean {
    const { progress, judgements, log } = this.trail ?? START;
    const entry = judgements < MOST_JUDGEMENTS && {
      function: name,
      ...more,
      ...placeNear(this.program, point),
      arguments: args.map((arg, i) => this.#show(sorts[i], arg)),
    };
    this.trail = { progress, judgements: judgements + 1, log: entry ? { entry, earlier: log } : log };
    return entry !== false;
  }

  /** Ends the latest open judgement with each result of a call, now or once the machine resumes it. */
  #closing(sort: Sort, outcome: unknown): unknown {
    const close: Compiled = (_machine, _depth, result) => {
      const { progress, judgements, log } = this.trail!;
      this.trail = { progress, judgements, log: { entry: this.#show(sort, result), earlier: log } };
      return result;
    };
    return outcome === SUSPENDED ? this.keep(close, []) : outcome === undefined ? undefined : close(this, 0, outcome);
  }

  #show(sort: Sort, value: unknown): string {
    return showBriefly(this.#binding, this.program, sort, value);
  }
}

/** A term that the semantics built from nothing is placed where its caller is. */
function pointOf(term: Variant, outer: Rule): number {
  const point = nearestPoint(term);
  return point < 0 ? outer[2] : point;
}
