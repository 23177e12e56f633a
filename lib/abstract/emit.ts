/**
 * Compiles first-order code to a JavaScript abstract interpreter, which does what `plain.ts` does. A routine takes the
 * runtime `rt`, the depth `d` of the stack, and the frame `h` whose result it gives. It starts from the condition in
 * the path `p`, and returns as `Forks` says.
 *
 * A routine is compiled when it is first called, so a program pays only for the part of the semantics that it uses.
 * The same code is compiled a second time, on demand, to generators; the runtime moves to those when the stack is deep.
 */
import type { Sort } from "../model/sort.ts";
import { BUILT, nearestPoint, UNIT, Variant } from "../model/value.ts";
import { type Atom, type Code, FAIL, type Local, type PrimitiveUse, type Routine, type Step } from "../staging/code.ts";
import { reachOf } from "../staging/recursion.ts";
import { Script, STACK_LIMIT, stackWeight } from "../staging/script.ts";
import { withinStack } from "../staging/stage.ts";
import { Root } from "../values/path.ts";
import type { Blueprint } from "./blueprint.ts";
import { withFacts } from "./claims.ts";
import { Forks, Results } from "./results.ts";

/** A subterm with more points than this is worth remembering, if it is evaluated again and again. */
const LARGE_SUBTERM = 24;

/** What holds at a place in a routine. */
interface Scope {
  readonly routine: Routine;
  /** The locals that have been narrowed to one alternative, or refined by a claim. */
  readonly renamed: ReadonlyMap<Local, string>;
  /** The statement that abandons the current alternative. */
  readonly fail: string;
  /** The facts with claims that have been learnt since the routine began. */
  readonly facts: readonly string[];
}

/** A routine as JavaScript: its body `b`, and its gate `f` if the solver may see its calls. */
interface Compiled<Body> {
  readonly b: Body;
  readonly f?: Body;
}

/** Writes the script of one routine. */
class Emitter {
  readonly script = new Script();
  readonly #plan: Blueprint;
  /** The routines that are written as generators. */
  readonly #stepwise: ReadonlySet<Routine>;
  /** Whether the solver or a primitive needs to know the program point that makes each call. */
  readonly #tracksSites: boolean;
  readonly #own: Routine;
  /** The script's identifier of the function that compiles the routine with an id. */
  readonly #link: string;
  /** The variables that hold the functions of other routines, each from its first call on. */
  readonly #callees = new Set<string>();

  constructor(plan: Blueprint, stepwise: ReadonlySet<Routine>, routine: Routine, link: (id: number) => unknown) {
    const { script } = this;
    this.#plan = plan;
    this.#stepwise = stepwise;
    this.#tracksSites = plan.design.context > 0 || plan.design.cases > 0 || plan.needsSites;
    this.#own = routine;
    this.#link = script.value(link);
    script.write(`const p = ${script.value(plan.path)};`);
    if (plan.isWatched(routine)) this.#gate(routine);
    this.#body(routine);
    if (this.#callees.size > 0) script.write(`var ${[...this.#callees]};`);
    script.write(`return { b: b${routine.id}, f: ${plan.isWatched(routine) ? `f${routine.id}` : "undefined"} };`);
  }

  /** The expression for the body or the gate of a routine. */
  #callee(part: keyof Compiled<unknown>, routine: Routine): string {
    const name = `${part}${routine.id}`;
    if (routine === this.#own) return name;
    this.#callees.add(name);
    return `(${name} ??= ${this.#link}(${routine.id}).${part})`;
  }

  #pointIn(routine: Routine, args: readonly string[]): string | undefined {
    return args[routine.parameters.findIndex(({ sort }) => this.#plan.stage.programSorts.has(sort))];
  }

  /** The tests, on the first program point, that send a call to the solver. `undefined` if every call goes there. */
  #doubts(routine: Routine, args: readonly string[], isCrowded: (point: string) => string): string[] | undefined {
    const recursion = this.#plan.design.recursion.get(routine);
    const t = this.#pointIn(routine, args);
    if (t === undefined || recursion?.always) return undefined;
    const loops = [...recursion?.loops ?? []].map((tag) => `${t}.tag === ${tag}`);
    const crowds = recursion ? [`(${t}.size > ${LARGE_SUBTERM} && ${isCrowded(t)})`] : [];
    return [`${t}.point < 0`, `${t}.next !== null`, ...loops, ...crowds];
  }

  /** Spec. Hands a call to the solver if it may close a cycle, and otherwise makes it and records it. */
  #gate(routine: Routine): void {
    const { script } = this;
    const { observed, certifies } = this.#plan.design;
    const { id } = routine;
    const args = routine.parameters.map((each) => script.local(each));
    const deep = this.#stepwise.has(routine);
    const solve = `return ${deep ? `yield rt.solveStepwise(${id}, h` : `rt.solve(${id}, d, h`}, [${args}]);`;
    const doubts = this.#doubts(routine, args, (t) => `++rt.calls > rt.allowance && rt.isCrowded(${t}.point)`);
    script.write(`function${deep ? "*" : ""} f${id}(rt, d, h, ${args}) {`);
    if (!deep) script.write(`if (d > ${STACK_LIMIT}) return rt.descend(${id}, h, [${args}]);`);
    if (doubts === undefined) return script.write(solve, "}");
    script.write(`if (${doubts.join(" || ")}) ${solve}`);
    if (certifies) script.write("rt.hints?.push(undefined);");
    script.write(`const c = p.condition, r = ${deep ? "yield " : ""}b${id}(rt, d, h, ${args});`);
    if (observed.has(routine)) script.write(`if (rt.recording) rt.record(${id}, [${args}], c, r);`);
    script.write("return r;", "}");
  }

  /** A call. One that the gate would only pass on goes straight to the body. */
  #call(routine: Routine, frame: string, args: readonly string[]): string {
    const { observed, certifies } = this.#plan.design;
    const through = (part: "b" | "f"): string => `${this.#callee(part, routine)}(rt, d, ${frame}, ${args})`;
    const isWatched = this.#plan.isWatched(routine);
    if (this.#stepwise.has(routine)) return `yield ${through(isWatched ? "f" : "b")}`;
    if (!isWatched) return through("b");
    // Either this or the gate counts the call, never both.
    const doubts = this.#doubts(routine, args, () => "(rt.calls >= rt.allowance || !++rt.calls)");
    if (doubts === undefined || certifies) return through("f");
    if (observed.has(routine)) doubts.unshift("rt.recording");
    return `d > ${STACK_LIMIT} || ${doubts.join(" || ")} ? ${through("f")} : ${through("b")}`;
  }

  #body(routine: Routine): void {
    const { script } = this;
    const parameters = routine.parameters.map((each) => script.local(each));
    script.write(
      // The brackets make V8 compile the function at once, in place of parsing it twice.
      `const b${routine.id} = (function${this.#stepwise.has(routine) ? "*" : ""} (rt, d, h, ${parameters}) {`,
      `d += ${stackWeight(routine)};`,
      // The results so far and their condition, the latest result, and the callers' roots.
      "let r, rc, x; const roots = p.roots;",
    );
    if (this.#tracksSites) {
      const t = routine.role === "named" ? this.#pointIn(routine, parameters) : undefined;
      script.write(`const at = ${t === undefined ? "p.at" : `${script.value(nearestPoint)}(${t})`};`);
    }
    this.#alternative(this.#plan.bodyOf(routine), { routine, renamed: new Map(), fail: "", facts: [] });
    script.write("if (r !== undefined) p.condition = rc;", "return r;", "});");
  }

  /** Code whose failure leaves what follows it to run. */
  #alternative(code: Code, scope: Scope, begin: (scope: Scope) => Scope = (same) => same): void {
    const label = this.script.fresh("L");
    this.script.write(`${label}: {`);
    this.#code(code, begin({ ...scope, fail: `break ${label};` }));
    this.script.write("}");
  }

  #code(first: Code, outer: Scope): void {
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
    else if (code.kind === "branch") this.#branch(code.branches, scope);
    else this.#return(code, scope);
    this.script.write(...closers);
  }

  // Branch
  #branch(branches: readonly Code[], scope: Scope): void {
    const condition = branches.length > 1 ? this.#hold("p.condition") : "";
    for (const [i, branch] of branches.entries()) {
      if (i > 0) this.script.write(`p.condition = ${condition};`);
      this.#alternative(branch, scope);
    }
  }

  // Ret, and a call in tail position.
  #return(step: Step, scope: Scope): void {
    const { script } = this;
    const results = this.#plan.resultsOf(scope.routine);
    script.write(`if ((x = ${this.#step(step, scope, "h")}) !== undefined) {`);
    if (scope.facts.length > 0 && results.values.traits.facts) {
      script.write(`x = ${script.value(withFacts)}(${script.value(results.values)}, x, [${scope.facts}]);`);
    }
    script.write(`r = r === undefined ? x : ${script.value(results)}.gather(r, rc, x);`, "rc = p.condition; }");
  }

  // LetIn: once for each path of the bound step.
  #let(code: Code & { kind: "let" }, outer: Scope, closers: string[]): Scope {
    const { local, bound, body } = code;
    const { script } = this;
    const plan = this.#plan;
    const value = script.local(local);
    const step = this.#step(bound, outer, "null");
    if (bound.kind !== "call") {
      script.write(`const ${value} = ${step};`);
      return outer;
    }
    const { target } = bound;
    const isRoutine = target.kind === "routine";
    const forks = plan.forksOf(code);
    const live = isRoutine || plan.primitiveOf(target).writes || forks === "joined"
      ? plan.stage.liveness.without(body, [local])
      : [];
    const roots = live.filter(({ sort }) => plan.latticeOf(sort).traits.symbolic).reduce(
      (below, each) => `new ${script.value(Root)}(${this.#lattice(each.sort)}, ${this.#atom(each, outer)}, ${below})`,
      "roots",
    );
    const follows = isRoutine && plan.design.partitions > 1;
    const width = follows ? this.#hold("p.condition.width") : "";
    if (roots !== "roots") script.write(`p.roots = ${roots};`);
    script.write(`let ${value} = ${step};`);
    if (follows) script.write(`${value} = ${script.value(plan.resultsOf(target))}.follow(${value}, ${width});`);
    if (forks === "joined") {
      script.write(`${value} = ${script.value(new Results(plan.latticeOf(local.sort)))}.merged(${value});`);
    }
    if (roots !== "roots") script.write("p.roots = roots;");
    script.write(`if (${value} === undefined) ${outer.fail}`);
    if (forks !== "each") return this.#learn(local, body, outer);
    const paths = this.#hold(`${value} instanceof ${script.value(Forks)} ? ${value}.paths : null`);
    const [scope, index] = this.#each(paths, outer, closers);
    script.write(
      `if (${paths} !== null) { ${value} = ${paths}[${index}].value; p.condition = ${paths}[${index}].condition; }`,
    );
    return this.#learn(local, body, scope);
  }

  // Tuple: once for each member of the set.
  #unpack({ local, items, body }: Code & { kind: "unpack" }, outer: Scope, closers: string[]): Scope {
    const { script } = this;
    const whole = this.#atom(local, outer);
    const [set, condition] = [this.#hold(`${whole}.members ?? null`), this.#hold("p.condition")];
    const [inner, index] = this.#each(set, outer, closers);
    script.write(`if (${set} !== null) { p.condition = ${condition}; p.decide(${index}); }`);
    const member = this.#hold(`${set} === null ? ${whole} : ${set}[${index}]`);
    const scope = this.#rename(inner, local, member);
    script.write(...items.map((item, i) => `const ${script.local(item)} = ${member}[${i}];`));
    return items.reduce((each, item) => this.#learn(item, body, each), scope);
  }

  // Constr and Unfold: once for each alternative, which then is all that the subject stands for.
  #switch({ local, cases, otherwise }: Code & { kind: "switch" }, outer: Scope): void {
    const { script } = this;
    const [subject, lattice] = [this.#atom(local, outer), this.#lattice(local.sort)];
    const [cell, alone] = [script.fresh("v"), script.fresh("v")];
    const isSingle = this.#hold(`${subject}.next === null && ${subject}.point >= ${BUILT}`);
    const condition = this.#hold("p.condition");
    const scope = this.#rename(outer, local, alone);
    const assertions = this.#plan.assertionsIn(local.sort);
    script.write(
      `for (let ${cell} = ${isSingle} ? ${subject} : ${lattice}.alternativesOf(${subject}); ${cell} !== null; ${cell} = ${cell}.next) {`,
      `const ${alone} = ${isSingle} ? ${cell} : (p.condition = ${condition}, ${lattice}.select(${subject}, ${cell}));`,
      `if (${alone} !== undefined) switch (${alone}.tag) {`,
    );
    for (const { tag, payload, body } of cases) {
      script.write(`case ${tag}:`);
      if (assertions.includes(tag)) script.write(`rt.context.reach(${alone});`);
      this.#alternative(body, scope, (inner) => {
        script.write(`const ${script.local(payload)} = ${alone}.payload;`);
        return this.#learn(payload, body, inner);
      });
      script.write("break;");
    }
    for (const tag of otherwise === FAIL ? assertions : []) {
      if (!cases.some((each) => each.tag === tag)) script.write(`case ${tag}: rt.context.reach(${alone}); break;`);
    }
    script.write("default:");
    this.#alternative(otherwise, scope);
    script.write("} }");
  }

  /** If `local` is a fact with claims: refines with it every value that `body` reads. */
  #learn(local: Local, body: Code, outer: Scope): Scope {
    if (!this.#plan.isClaim(local.sort)) return outer;
    const fact = this.#hold(this.#atom(local, outer));
    let scope: Scope = { ...outer, facts: [...outer.facts, fact] };
    for (const live of this.#plan.stage.liveness.of(body)) {
      if (this.#plan.stage.programSorts.has(live.sort) || !this.#plan.latticeOf(live.sort).traits.refinable) continue;
      const before = this.#atom(live, scope);
      const after = this.#hold(
        `${fact} === ${this.script.value(UNIT)} ? ${before} : ${this.#lattice(live.sort)}.refine(${before}, ${fact})`,
      );
      this.script.write(`if (${after} === undefined) ${scope.fail}`);
      scope = this.#rename(scope, live, after);
    }
    return scope;
  }

  /** The expression for a step. `frame` is the frame whose result its value is. */
  #step(step: Step, scope: Scope, frame: "h" | "null"): string {
    if (step.kind === "return") return this.#atom(step.atom, scope);
    if (step.kind === "exists") return `${this.#lattice(step.sort)}.adopt(${this.#lattice(step.sort)}.top, p)`;
    const args = step.args.map((arg) =>
      arg.kind === "local" ? this.#atom(arg, scope) : this.#hold(this.#atom(arg, scope))
    );
    if (this.#tracksSites) this.script.write("p.at = at;");
    if (step.target.kind === "primitive") return this.#primitive(step.target, args);
    return this.#call(step.target, frame, args);
  }

  // Unspec
  #primitive(use: PrimitiveUse, args: readonly string[]): string {
    const { script } = this;
    const call = this.#plan.primitiveOf(use);
    const lent = `${script.value(call)}.lent([${args}], rt.context)`;
    if (call.direct === undefined) return lent;
    const given = `${script.value(call.direct)}(${[...args, "rt.context"]})`;
    const direct = call.finish === undefined ? given : `${script.value(call.finish)}(${given})`;
    const areSingle = call.points.map((i) => `${args[i]}.next === null`).join(" && ");
    return areSingle === "" ? direct : `${areSingle} ? ${direct} : ${lent}`;
  }

  #atom(atom: Atom, scope: Scope): string {
    const { script } = this;
    if (atom.kind === "local") return scope.renamed.get(atom) ?? script.local(atom);
    if (atom.kind === "tuple") {
      return atom.items.length === 0 ? script.value(UNIT) : `[${atom.items.map((item) => this.#atom(item, scope))}]`;
    }
    const payload = this.#atom(atom.payload, scope);
    if (atom.origin === undefined && !this.#plan.latticeOf(atom.sort).traits.deep) {
      return `new ${script.value(Variant)}(${atom.tag}, ${payload})`;
    }
    const origin = atom.origin ? `${script.value(nearestPoint)}(${this.#atom(atom.origin, scope)})` : "-1";
    return `${this.#lattice(atom.sort)}.build(${atom.tag}, ${payload}, ${origin})`;
  }

  /** Opens a loop over the indices of a list, which runs once if the list is `null`. */
  #each(list: string, scope: Scope, closers: string[]): [Scope, index: string] {
    const [label, index] = [this.script.fresh("L"), this.script.fresh("v")];
    this.script.write(
      `${label}: for (let ${index} = 0; ${index} < (${list} === null ? 1 : ${list}.length); ${index}++) {`,
    );
    closers.push("}");
    return [{ ...scope, fail: `continue ${label};` }, index];
  }

  /** Gives a name to the value of an expression. */
  #hold(expression: string): string {
    const name = this.script.fresh("v");
    this.script.write(`const ${name} = ${expression};`);
    return name;
  }

  #rename(scope: Scope, local: Local, name: string): Scope {
    return { ...scope, renamed: new Map(scope.renamed).set(local, name) };
  }

  #lattice(sort: Sort): string {
    return this.script.value(this.#plan.latticeOf(sort));
  }
}

/** The body of each routine, by id: as functions or, if `deep`, mostly as generators. */
export function compileAbstract<Body extends (...args: never[]) => unknown>(plan: Blueprint, deep: boolean): Body[] {
  const { routines, stage } = plan;
  const reach = deep ? reachOf(routines) : [];
  const isUnbounded = (routine: Routine): boolean => plan.isWatched(routine) || reach[routine.id].has(routine);
  const stepwise = new Set(deep ? routines.filter((each) => [each, ...reach[each.id]].some(isUnbounded)) : []);
  const compiled = new Map<number, Compiled<Body>>();
  const bodies = routines.map(({ id }) => ((...args) => link(id).b(...args)) as Body);

  function link(id: number): Compiled<Body> {
    if (!compiled.has(id)) {
      const compile = (): Compiled<Body> => new Emitter(plan, stepwise, routines[id], link).script.run();
      compiled.set(id, withinStack(stage.semantics, compile));
      bodies[id] = compiled.get(id)!.b;
    }
    return compiled.get(id)!;
  }
  return bodies;
}
