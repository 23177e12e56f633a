/**
 * Progress, as a transformation of first-order code: wherever the code may have no result, the new code reports it.
 * Both abstract interpreters then check progress without knowing of it.
 *
 * Only `branch` needs care, since one of its alternatives may fail while another goes on. The **prefix** of an
 * alternative is all that it does before it calls a recursive function. If a `branch` is stuck, then either every prefix
 * fails, or some alternative is stuck after its prefix. So a prefix reports nothing itself, and one more alternative
 * reports where all the prefixes can fail together.
 */
import { LineIndex, type Span } from "../model/source.ts";
import type { Sort } from "../model/sort.ts";
import { type Code, FAIL, isStep, local, type PrimitiveUse, type Routine, type Step } from "../staging/code.ts";
import { reachOf } from "../staging/recursion.ts";
import type { Stage } from "../staging/stage.ts";

/** The code with `change` applied to what follows its first step or pattern. */
function continued(code: Code & { kind: "unpack" | "switch" }, change: (rest: Code) => Code): Code {
  if (code.kind === "unpack") return { ...code, body: change(code.body) };
  const cases = code.cases.map((each) => ({ ...each, body: change(each.body) }));
  return { ...code, cases, otherwise: change(code.otherwise) };
}

function either(...branches: Code[]): Code {
  const live = branches.filter((branch) => branch !== FAIL);
  return live.length < 2 ? live[0] ?? FAIL : { kind: "branch", branches: live };
}

/** The code that checks the progress of a stage. */
export class Progress {
  /** The new body of each routine of the stage. */
  readonly bodies = new Map<Routine, Code>();
  /** The routines that those call, beside the stage's own. */
  readonly routines: Routine[] = [];
  /** The primitives that they add. Each passes where another may have no result, or else reports with a message. */
  readonly probes = new Map<PrimitiveUse, PrimitiveUse | string>();
  readonly #stage: Stage;
  readonly #unit: Sort;
  /** The routines that a prefix may call: they lead to no recursion, and the solver never sees them. */
  readonly #simple: ReadonlySet<Routine>;
  readonly #quiet = new Map<Routine, Routine>();
  readonly #negated = new Map<Routine | PrimitiveUse, Routine | PrimitiveUse>();

  constructor(stage: Stage, isWatched: (routine: Routine) => boolean) {
    this.#stage = stage;
    this.#unit = stage.sorts.tuple([]);
    const reach = reachOf(stage.routines);
    const isPlain = (routine: Routine): boolean => !isWatched(routine) && !reach[routine.id].has(routine);
    this.#simple = new Set(stage.routines.filter((routine) => [routine, ...reach[routine.id]].every(isPlain)));
    for (const routine of stage.routines) this.bodies.set(routine, this.#checked(routine.body, routine, routine.span));
  }

  /** Gives what `code` gives, and reports where that may be nothing. `span` is the nearest place in the semantics. */
  #checked(code: Code, owner: Routine, span: Span | undefined): Code {
    const here = ("span" in code ? code.span : undefined) ?? span;
    if (code.kind === "unpack" || code.kind === "switch") {
      return continued(code, (rest) => this.#checked(rest, owner, here));
    }
    if (code.kind === "branch") {
      const report = this.#report(owner, here);
      const alternatives = code.branches.map((branch) => this.#pastPrefix(branch, owner, here));
      return either(...alternatives, this.#whereFails(code, report, owner.result));
    }
    const step = isStep(code) ? code : code.bound;
    const rest = isStep(code) ? code : { ...code, body: this.#checked(code.body, owner, here) };
    if (step.kind !== "call" || step.target.kind === "routine") return rest;
    return either(this.#whereFails(step, this.#report(owner, step.span ?? here), owner.result), rest);
  }

  /** An alternative of a `branch`: it is checked only past its prefix. */
  #pastPrefix(code: Code, owner: Routine, span: Span | undefined): Code {
    const again = (rest: Code): Code => this.#pastPrefix(rest, owner, span);
    if (code.kind === "unpack" || code.kind === "switch") return continued(code, again);
    if (code.kind === "branch") return either(...code.branches.map(again));
    if (this.#endsPrefix(isStep(code) ? code : code.bound)) return this.#checked(code, owner, span);
    return isStep(code) ? this.#quietly(code) : { ...code, bound: this.#quietly(code.bound), body: again(code.body) };
  }

  /** Goes on to `next`, whose sort is `result`, wherever the prefix of `code` may fail. */
  #whereFails(code: Code, next: Step, result: Sort): Code {
    const again = (rest: Code): Code => this.#whereFails(rest, next, result);
    if (code.kind === "unpack" || code.kind === "switch") return continued(code, again);
    if (code.kind === "branch") {
      return code.branches.reduceRight<Step>(
        (rest, each) => this.#part(this.#whereFails(each, rest, result), result),
        next,
      );
    }
    const step = isStep(code) ? code : code.bound;
    if (this.#endsPrefix(step)) return FAIL;
    const later = isStep(code) ? FAIL : again(code.body);
    return either(
      step.kind === "call"
        ? { kind: "let", local: local(this.#unit), bound: { ...step, target: this.#negation(step.target) }, body: next }
        : FAIL,
      isStep(code) || later === FAIL ? FAIL : { ...code, bound: this.#quietly(step), body: later },
    );
  }

  #endsPrefix(step: Step): boolean {
    return step.kind === "call" && step.target.kind === "routine" && !this.#simple.has(step.target);
  }

  /** The same step, with a callee that reports nothing. */
  #quietly(step: Step): Step {
    if (step.kind !== "call" || step.target.kind !== "routine") return step;
    const { target } = step;
    if (!this.#quiet.has(target)) {
      this.#quiet.set(target, this.#add({ ...target, body: this.#pastPrefix(target.body, target, target.span) }));
    }
    return { ...step, target: this.#quiet.get(target)! };
  }

  /** What takes the same arguments, and gives `()` wherever `target` may give nothing. */
  #negation(target: Routine | PrimitiveUse): Routine | PrimitiveUse {
    const result = this.#unit;
    const passes: Step = { kind: "return", atom: { kind: "tuple", sort: result, items: [] } };
    if (!this.#negated.has(target)) {
      const negation = target.kind === "routine"
        ? this.#add({ ...target, result, body: this.#whereFails(target.body, passes, result) })
        : this.#probe({ ...target, result }, target);
      this.#negated.set(target, negation);
    }
    return this.#negated.get(target)!;
  }

  #report({ result }: Routine, span: Span | undefined): Step {
    const owner = [...this.#stage.semantics.values.values()].findLast(({ span: { source, start } }) =>
      source.file === span?.source.file && start <= span.start
    );
    const place = span && `${span.source.file}:${new LineIndex(span.source.text).position(span.start).line}`;
    const rule = owner === undefined ? "the semantics" : `\`${owner.name}\``;
    const message = `${rule} may be stuck${place === undefined ? "" : ` at ${place}`}`;
    const use = { kind: "primitive", parameters: [], result } as unknown as PrimitiveUse;
    return { kind: "call", target: this.#probe(use, message), args: [] };
  }

  /** A call of a new routine with this body, so that the code is not copied to each place that leads to it. */
  #part(body: Code, result: Sort): Step {
    const parameters = [...this.#stage.liveness.of(body)];
    const target = this.#add({ kind: "routine", name: "progress", role: "part", result, parameters, body });
    return { kind: "call", target, args: parameters };
  }

  #probe(use: PrimitiveUse, meaning: PrimitiveUse | string): PrimitiveUse {
    this.probes.set(use, meaning);
    return use;
  }

  #add(fields: Omit<Routine, "id">): Routine {
    const routine = { ...fields, id: this.#stage.routines.length + this.routines.length };
    this.routines.push(routine);
    return routine;
  }
}
