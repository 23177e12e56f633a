/**
 * Compiles first-order code to a JavaScript abstract interpreter. A routine returns the join of its results, or
 * `undefined` for ⊥. It takes the runtime `rt`, the depth `d` of the stack, and the frame `h` whose result it gives.
 *
 * The same code is compiled a second time, on demand, to generators; the runtime moves to those when the stack is deep.
 */
import { UNIT, Variant } from "../model/value.ts";
import type { Atom, Code, Local, PrimitiveUse, Routine, Step } from "../staging/code.ts";
import { reachOf, type Recursion } from "../staging/recursion.ts";
import { Script, STACK_LIMIT, stackWeight } from "../staging/script.ts";
import { isUnit, type Sort } from "../staging/sort.ts";
import type { Stage } from "../staging/stage.ts";
import type { Lifted } from "./lifted.ts";

/** What decides the code, beside the stage. */
export interface Blueprint {
  readonly stage: Stage;
  readonly programSorts: ReadonlySet<Sort>;
  /** The routines whose calls the solver may have to see. */
  readonly recursion: ReadonlyMap<Routine, Recursion>;
  /** The routines whose arguments and results are recorded at their program point. */
  readonly observed: ReadonlySet<Routine>;
  readonly guards: boolean;
  readonly partitioned: boolean;
  readonly latticeOf: (sort: Sort) => Lifted;
  readonly primitiveOf: (use: PrimitiveUse) => unknown;
}

/** A subterm with more points than this is worth remembering, if it is evaluated again and again. */
const LARGE_SUBTERM = 24;

/** What holds at a place in a routine. */
interface Scope {
  readonly routine: Routine;
  /** The locals that have been narrowed to one alternative, or refined by a guard. */
  readonly renamed: ReadonlyMap<Local, string>;
  /** The statement that abandons the current alternative. */
  readonly fail: string;
  /** The facts learnt since the routine began. */
  readonly facts: readonly string[];
  /** With partitioning: the label of the path, and the number of paths beside it. */
  readonly trace: string;
  readonly width: string;
}

class Emitter {
  readonly script = new Script();
  readonly #plan: Blueprint;
  /** The routines that are written as generators. */
  readonly #stepwise: ReadonlySet<Routine>;
  #decisions = 0;

  constructor(plan: Blueprint, deep: boolean) {
    this.#plan = plan;
    const { routines } = plan.stage;
    const reach = deep ? reachOf(routines) : [];
    const isUnbounded = (routine: Routine): boolean => this.#isWatched(routine) || reach[routine.id].has(routine);
    this.#stepwise = new Set(deep ? routines.filter((each) => [each, ...reach[each.id]].some(isUnbounded)) : []);
  }

  all(): void {
    const { routines } = this.#plan.stage;
    for (const routine of routines) {
      if (this.#isWatched(routine)) this.#gate(routine);
      this.#body(routine);
    }
    this.script.write(`return [${routines.map(({ id }) => `b${id}`)}];`);
  }

  #isWatched(routine: Routine): boolean {
    return this.#plan.recursion.has(routine) || this.#plan.observed.has(routine);
  }

  /** The tests, on the first program point, that send a call to the solver. `undefined` if every call goes there. */
  #doubts(routine: Routine, args: readonly string[], isCrowded: (point: string) => string): string[] | undefined {
    const { recursion, programSorts } = this.#plan;
    const t = args[routine.parameters.findIndex(({ sort }) => programSorts.has(sort))];
    if (t === undefined || recursion.get(routine)?.always) return undefined;
    const loops = [...recursion.get(routine)?.loops ?? []].map((tag) => `${t}.tag === ${tag}`);
    const crowds = recursion.has(routine) ? [`(${t}.size > ${LARGE_SUBTERM} && ${isCrowded(t)})`] : [];
    return [`${t}.point < 0`, `${t}.next !== null`, ...loops, ...crowds];
  }

  /** Spec. Hands a call to the solver if it may close a cycle, and otherwise makes it and records it. */
  #gate(routine: Routine): void {
    const { id } = routine;
    const args = routine.parameters.map((each) => this.script.local(each));
    const deep = this.#stepwise.has(routine);
    const solve = `return ${deep ? `yield rt.solveStepwise(${id}, h` : `rt.solve(${id}, d, h`}, [${args}]);`;
    const doubts = this.#doubts(routine, args, (t) => `++rt.calls > rt.allowance && rt.isCrowded(${t}.point)`);
    this.script.write(`function${deep ? "*" : ""} f${id}(rt, d, h, ${args}) {`);
    if (!deep) this.script.write(`if (d > ${STACK_LIMIT}) return rt.descend(${id}, h, [${args}]);`);
    if (doubts === undefined) return this.script.write(solve, "}");
    this.script.write(
      `if (${doubts.join(" || ")}) ${solve}`,
      `const r = ${deep ? "yield " : ""}b${id}(rt, d, h, ${args});`,
    );
    if (this.#plan.observed.has(routine)) this.script.write(`if (rt.recording) rt.record(${id}, [${args}], r);`);
    this.script.write("return r;", "}");
  }

  /** A call. One that the gate would only pass on goes straight to the body. */
  #call(routine: Routine, frame: string, values: readonly string[]): string {
    const args = values.map((value) => {
      if (value[0] === "v") return value;
      const name = this.script.fresh("v");
      this.script.write(`const ${name} = ${value};`);
      return name;
    });
    const through = (prefix: string): string => `${prefix}${routine.id}(rt, d, ${frame}, ${args})`;
    if (this.#stepwise.has(routine)) return `yield ${through(this.#isWatched(routine) ? "f" : "b")}`;
    if (!this.#isWatched(routine)) return through("b");
    // Either this or the gate counts the call, never both.
    const doubts = this.#doubts(routine, args, () => "(rt.calls >= rt.allowance || !++rt.calls)");
    if (doubts === undefined) return through("f");
    if (this.#plan.observed.has(routine)) doubts.unshift("rt.recording");
    return `d > ${STACK_LIMIT} || ${doubts.join(" || ")} ? ${through("f")} : ${through("b")}`;
  }

  #body(routine: Routine): void {
    const { script } = this;
    const parameters = routine.parameters.map((each) => this.script.local(each));
    script.write(
      `function${this.#stepwise.has(routine) ? "*" : ""} b${routine.id}(rt, d, h, ${parameters}) {`,
      `d += ${stackWeight(routine)};`,
      "let r, x;",
    );
    if (this.#plan.partitioned) script.write("const trace = rt.trace, width = rt.width;");
    this.#alternative(routine.body, {
      routine,
      renamed: new Map(),
      fail: "",
      facts: [],
      trace: "trace",
      width: "width",
    });
    script.write("return r;", "}");
  }

  /** Code whose failure leaves what follows it to run. */
  #alternative(code: Code, scope: Scope, begin: (scope: Scope) => Scope = (same) => same): void {
    const label = this.script.fresh("L");
    this.script.write(`${label}: {`);
    this.#code(code, begin({ ...scope, fail: `break ${label};` }));
    this.script.write("}");
  }

  #code(first: Code, outer: Scope): void {
    const { script } = this;
    const closers: string[] = [];
    let scope = outer;
    let code = first;
    for (; code.kind === "let" || code.kind === "unpack"; code = code.body) {
      if (code.kind === "unpack") scope = this.#unpack(code, scope, closers);
      else if (code.bound.kind !== "return" || this.#plan.stage.liveness.of(code.body).has(code.local)) {
        scope = this.#let(code, scope, closers);
      }
    }
    if (code.kind === "switch") this.#switch(code, scope);
    else if (code.kind === "branch") code.branches.forEach((branch) => this.#alternative(branch, scope)); // Branch
    else script.write(`if ((x = ${this.#step(code, scope, "h")}) !== undefined) r = ${this.#accumulate("x", scope)};`);
    script.write(...closers);
  }

  #accumulate(value: string, { routine, facts, trace }: Scope): string {
    const { traits } = this.#plan.latticeOf(routine.result);
    const lattice = this.#lattice(routine.result);
    // A result that holds a store already has what the guards said.
    const learnt = traits.facts && !traits.stores ? facts : [];
    if (this.#plan.partitioned) return `rt.gather(${lattice}, r, ${value}, ${trace}, [${learnt}])`;
    const result = learnt.reduce((inner, fact) => `${lattice}.attach(${inner}, ${fact})`, value);
    return `r === undefined ? ${result} : ${lattice}.join(r, ${result})`;
  }

  // LetIn
  #let({ local, bound, body }: Code & { kind: "let" }, outer: Scope, closers: string[]): Scope {
    const { script } = this;
    const value = this.script.local(local);
    let scope = outer;
    script.write(`const ${value} = ${this.#step(bound, outer, "null")};`);
    if (bound.kind === "call") script.write(`if (${value} === undefined) ${scope.fail}`);
    if (this.#plan.partitioned && bound.kind === "call" && bound.target.kind === "routine") {
      const path = script.fresh("v");
      const paths = `rt.split(${this.#lattice(local.sort)}, ${value}, ${scope.trace}, ${scope.width})`;
      const inner = this.#rename(this.#loop(`const ${path} of ${paths}`, scope, closers), local, `${path}.value`);
      scope = { ...inner, trace: `${path}.trace`, width: `${path}.width` };
    }
    return bound.kind === "call" ? this.#learn(local, body, scope) : scope;
  }

  // Tuple: once for each member of the set.
  #unpack({ local, items, body }: Code & { kind: "unpack" }, outer: Scope, closers: string[]): Scope {
    const [set, index, member] = [this.script.fresh("v"), this.script.fresh("v"), this.script.fresh("v")];
    const whole = this.#atom(local, outer);
    this.script.write(`const ${set} = ${whole}.members ?? null;`);
    const scope = this.#loop(
      `let ${index} = 0; ${index} < (${set} === null ? 1 : ${set}.length); ${index}++`,
      outer,
      closers,
    );
    this.script.write(
      `const ${member} = ${set} === null ? ${whole} : ${set}[${index}];`,
      ...items.map((item, i) => `const ${this.script.local(item)} = ${member}[${i}];`),
    );
    const chosen = this.#decide(this.#rename(scope, local, member), `${set} === null`, index);
    return items.reduce((inner, item) => this.#learn(item, body, inner), chosen);
  }

  // Constr and Unfold: once for each alternative, which then is all that the subject stands for.
  #switch({ local, cases, otherwise }: Code & { kind: "switch" }, scope: Scope): void {
    const { script } = this;
    const cell = script.fresh("v");
    const narrow = (body: Code, inner: Scope): Scope => {
      if (!this.#plan.stage.liveness.of(body).has(local)) return inner;
      const alone = script.fresh("v");
      script.write(`const ${alone} = ${cell}.alone();`);
      return this.#rename(inner, local, alone);
    };
    script.write(
      `for (let ${cell} = ${
        this.#atom(local, scope)
      }; ${cell} !== null; ${cell} = ${cell}.next) switch (${cell}.tag) {`,
    );
    for (const { tag, payload, body } of cases) {
      script.write(`case ${tag}:`);
      this.#alternative(body, scope, (inner) => {
        script.write(`const ${this.script.local(payload)} = ${cell}.payload;`);
        const narrowed = narrow(body, inner);
        return this.#learn(payload, body, narrowed);
      });
      script.write("break;");
    }
    script.write("default:");
    this.#alternative(otherwise, scope, (inner) => narrow(otherwise, inner));
    script.write("}");
  }

  /** If `local` is `()`, it may be a fact: refines with it every value that `body` reads. */
  #learn(local: Local, body: Code, outer: Scope): Scope {
    if (!this.#plan.guards || !isUnit(local.sort)) return outer;
    const { script } = this;
    const fact = this.#atom(local, outer);
    const none = `${fact} === ${this.script.value(UNIT)}`;
    let scope: Scope = { ...outer, facts: [...outer.facts, fact] };
    for (const live of this.#plan.stage.liveness.of(body)) {
      if (this.#plan.programSorts.has(live.sort) || !this.#plan.latticeOf(live.sort).traits.refinable) continue;
      const [before, after] = [this.#atom(live, scope), script.fresh("v")];
      script.write(
        `const ${after} = ${none} ? ${before} : ${this.#lattice(live.sort)}.refine(${before}, ${fact});`,
        `if (${after} === undefined) ${scope.fail}`,
      );
      scope = this.#rename(scope, live, after);
    }
    return this.#decide(scope, none, `${++this.#decisions}`);
  }

  /** With partitioning: adds a decision to the label of the path, `unless` there was none to make. */
  #decide(scope: Scope, unless: string, decision: string): Scope {
    if (!this.#plan.partitioned) return scope;
    const trace = this.script.fresh("v");
    this.script.write(`const ${trace} = ${unless} ? ${scope.trace} : rt.extend(${scope.trace}, ${decision});`);
    return { ...scope, trace };
  }

  /** The expression for a step. `frame` is the frame whose result its value is. */
  #step(step: Step, scope: Scope, frame: "h" | "null"): string {
    if (step.kind === "return") return this.#atom(step.atom, scope);
    if (step.kind === "exists") return `${this.#lattice(step.sort)}.top`;
    const { target } = step;
    const args = step.args.map((arg) => this.#atom(arg, scope));
    if (target.kind === "primitive") { // Unspec
      return `${this.script.value(this.#plan.primitiveOf(target))}(${[
        ...args,
        "rt.context",
      ]})`;
    }
    if (this.#plan.partitioned) this.script.write(`rt.trace = ${scope.trace}; rt.width = ${scope.width};`);
    return this.#call(target, frame, args);
  }

  #atom(atom: Atom, scope: Scope): string {
    if (atom.kind === "local") return scope.renamed.get(atom) ?? this.script.local(atom);
    if (atom.kind === "tuple") {
      return atom.items.length === 0
        ? this.script.value(UNIT)
        : `[${atom.items.map((item) => this.#atom(item, scope))}]`;
    }
    const make = this.#plan.latticeOf(atom.sort).traits.deep
      ? `${this.#lattice(atom.sort)}.build`
      : `new ${this.script.value(Variant)}`;
    return `${make}(${atom.tag}, ${this.#atom(atom.payload, scope)})`;
  }

  #loop(header: string, scope: Scope, closers: string[]): Scope {
    const label = this.script.fresh("L");
    this.script.write(`${label}: for (${header}) {`);
    closers.push("}");
    return { ...scope, fail: `continue ${label};` };
  }

  #rename(scope: Scope, local: Local, name: string): Scope {
    return { ...scope, renamed: new Map(scope.renamed).set(local, name) };
  }

  #lattice(sort: Sort): string {
    return this.script.value(this.#plan.latticeOf(sort));
  }
}

/** Compiles the body of each routine, by id: to functions or, if `deep`, mostly to generators. */
export function compileAbstract<Body>(plan: Blueprint, deep: boolean): Body[] {
  const emitter = new Emitter(plan, deep);
  emitter.all();
  return emitter.script.run();
}
