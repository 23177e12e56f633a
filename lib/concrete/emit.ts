/**
 * Compiles first-order code to a JavaScript interpreter in direct style.
 *
 * A routine returns its value, `undefined` if the path fails, or `SUSPENDED` when it needs the machine: at a choice, or
 * when the stack is deep. Each caller then hands the machine a function that resumes it, and returns in turn
 * (Pettyjohn et al., "Continuations from generalized stack inspection", 2005).
 *
 * Traced code runs on a `Tracer`. It makes the same choices in the same order, passes the rule under evaluation along
 * as `p`, and tells the machine of each call and of each way in which a path fails.
 */
import type { Binding } from "../instantiation/binding.ts";
import type { Program } from "../model/program.ts";
import { BUILT, nearestPoint, UNIT, Variant } from "../model/value.ts";
import { type Atom, type Code, FAIL, type Local, type Routine, type Step } from "../staging/code.ts";
import { reachOf } from "../staging/recursion.ts";
import { Script, STACK_LIMIT, stackWeight } from "../staging/script.ts";
import { isUnit } from "../model/sort.ts";
import type { Stage } from "../staging/stage.ts";
import { anyValue } from "./existential.ts";
import { type Compiled, type Machine, SUSPENDED } from "./machine.ts";
import { subjectOf } from "./tracer.ts";
import { type Choices, Signal } from "../instantiation/signal.ts";

/** Where code is written: in a routine, or in a function that resumes one and ends at the next suspension point. */
interface Site {
  readonly routine: Routine;
  readonly resumed: boolean;
  /** The locals that the function has so far. */
  readonly defined: Set<Local>;
}

class Emitter {
  readonly script = new Script();
  readonly #binding: Binding;
  readonly #stage: Stage;
  readonly #observed: ReadonlySet<Routine>;
  readonly #isTraced: boolean;
  readonly #resumers = new Map<unknown, string[]>();
  readonly #later: (() => void)[] = [];
  readonly #suspended = this.script.value(SUSPENDED);

  constructor(binding: Binding, observed: ReadonlySet<Routine>, isTraced: boolean) {
    this.#isTraced = isTraced;
    this.#binding = binding;
    this.#stage = binding.stage;
    this.#observed = observed;
  }

  all(): void {
    const { routines, entry } = this.#stage;
    const reach = reachOf(routines);
    for (const routine of routines) this.#routine(routine, reach[routine.id].has(routine));
    for (const emit of this.#later) emit();
    this.script.write(`return f${entry.id};`);
  }

  #routine(routine: Routine, isRecursive: boolean): void {
    const parameters = this.#list(routine.parameters);
    const isObserved = this.#observed.has(routine);
    const own = `${isObserved ? "b" : "f"}${routine.id}`;
    if (isObserved) {
      this.script.write(
        `function f${routine.id}(m, d, ${parameters}) { return m.observe(${routine.id}, ${own}, d + 4, [${parameters}]); }`,
      );
    }
    this.script.write(`function ${own}(m, d, ${parameters}) {`, `d += ${stackWeight(routine)};`, "again: for (;;) {");
    if (isRecursive) {
      this.script.write(`if (--m.fuel < 0 || d > ${STACK_LIMIT}) return m.pause(${own}, [${parameters}]);`);
    }
    if (this.#isTraced) {
      const term: Local | undefined = routine.parameters[subjectOf(routine, this.#stage)];
      const subject = term ? [this.script.value(routine), this.script.value(term.sort), this.script.local(term)] : [];
      this.script.write(`p = m.enter(p, ${subject});`);
    }
    this.#code(routine.body, { routine, resumed: false, defined: new Set(routine.parameters) });
    this.script.write("} }");
  }

  #code(first: Code, site: Site): void {
    const { script } = this;
    let code = first;
    for (;; code = code.body) {
      if (code.kind === "unpack") {
        this.#unpack(code);
        for (const item of code.items) site.defined.add(item);
      } else if (code.kind !== "let") break;
      else if (code.bound.kind === "return") {
        if (!this.#stage.liveness.of(code.body).has(code.local)) continue;
        site.defined.add(code.local);
        script.write(`const ${this.script.local(code.local)} = ${this.#atom(code.bound.atom)};`); // LetIn
      } else {
        const held = this.script.local(code.local);
        const live = this.#stage.liveness.without(code.body, [code.local]);
        const [resumer] = this.#resumersOf(code, [code.body], [...live, code.local], site);
        const keep = `m.keep(${resumer}, [${this.#list(live)}])`;
        site.defined.add(code.local);
        script.write(
          `const ${held} = ${this.#step(code.bound, "m.awaited(p)")};`,
          `if (${held} === undefined) return;`,
        ); // LetIn
        if (this.#suspends(code.bound)) {
          script.write(`if (${held} === ${this.#suspended}) return ${keep};`);
        } else script.write(`if (${this.#isSignal(held)}) { m.raise(${held}); return ${keep}; }`);
        if (site.resumed) return script.write(`return ${resumer}(m, d + 4, ${this.#list([...live, code.local])});`);
      }
    }
    if (code.kind === "switch") {
      const match = code;
      for (const { payload } of match.cases) site.defined.add(payload);
      this.#switch(match, (body) => body === FAIL ? this.#mismatch(site, match) : this.#code(body, site));
    } else if (code === FAIL) this.#mismatch(site);
    else if (code.kind === "branch") this.#branch(code, site);
    else this.#tail(code, site);
  }

  /** Traced code names the whole value that was matched if it still has it, and otherwise the part at fault. */
  #mismatch({ routine, defined }: Site, match?: Code & { kind: "switch" }): void {
    const { script } = this;
    if (!this.#isTraced) return script.write("return;");
    if (match === undefined) return script.write(`return m.mismatch(p, ${script.value(routine.span)});`);
    const { span, local, matched = local } = match;
    const reads = this.#stage.liveness.of({ kind: "return", atom: matched });
    const shown = [...reads].every((each) => defined.has(each)) ? matched : local;
    script.write(`return m.mismatch(p, ${script.value(span)}, ${script.value(shown.sort)}, ${this.#atom(shown)});`);
  }

  /** Whether a step gives `SUSPENDED` where it needs the machine. Otherwise it gives a `Signal`. */
  #suspends(step: Step): boolean {
    return this.#isTraced || (step.kind === "call" && step.target.kind === "routine");
  }

  #unpack({ local, items }: Code & { kind: "unpack" }): void {
    this.script.write(
      ...items.map((item, i) => `const ${this.script.local(item)} = ${this.script.local(local)}[${i}];`),
    );
  }

  #switch({ local, cases, otherwise }: Code & { kind: "switch" }, emit: (body: Code) => void): void {
    const subject = this.script.local(local);
    this.script.write(`switch (${subject}.tag) {`);
    for (const { tag, payload, body } of cases) {
      this.script.write(`case ${tag}: {`, `const ${this.script.local(payload)} = ${subject}.payload;`); // Unfold
      emit(body);
      this.script.write("}");
    }
    this.script.write("default: {");
    emit(otherwise);
    this.script.write("} }");
  }

  #tail(step: Step, { routine, resumed }: Site): void {
    if (step.kind === "call" && step.target === routine && !resumed && !this.#observed.has(routine)) {
      const values = step.args.map(() => this.script.fresh("v"));
      this.script.write(
        ...step.args.map((arg, i) => `const ${values[i]} = ${this.#atom(arg)};`),
        ...routine.parameters.map((parameter, i) => `${this.script.local(parameter)} = ${values[i]};`),
        "continue again;",
      );
    } else if (step.kind === "return" || this.#suspends(step)) {
      this.script.write(`return ${this.#step(step)};`);
    } else this.script.write(`const r = ${this.#step(step)};`, `return ${this.#isSignal("r")} ? m.raise(r) : r;`);
  }

  /** Branch. Only the branches whose leading filters pass are left as choices, so most leave none. */
  #branch({ branches, span }: Code & { kind: "branch" }, site: Site): void {
    const { script } = this;
    const fail = this.#isTraced ? `return m.noBranch(p, ${script.value(span)});` : "return;";
    if (this.#isTraced) script.write("m.reason = undefined;");
    if (branches.length === 0) return script.write(fail);
    const live = [...new Set(branches.flatMap((branch) => [...this.#stage.liveness.of(branch)]))];
    // A filter runs again in its branch, so what it prints here is taken back.
    const output = branches.some(canRefuseEarly) ? script.fresh("v") : undefined;
    if (output !== undefined) script.write(`const ${output} = m.output;`);
    const open = branches.map((branch) => {
      const isOpen = script.fresh("v");
      script.write(`const ${isOpen} = ${this.#guard(branch, live)} ? 1 : 0;`);
      return isOpen;
    });
    if (output !== undefined) script.write(`m.output = ${output};`);
    const resumers = this.#resumersOf(branches, branches, live, site);
    script.write(`if (${open.join(" + ")} > 1) return m.branch([${open}], [${resumers}], [${this.#list(live)}]);`);
    for (const [i, branch] of branches.entries()) {
      script.write(`if (${open[i]} === 1) {`);
      if (site.resumed) script.write(`return ${resumers[i]}(m, d + 4, ${this.#list(live)});`);
      else this.#code(branch, site);
      script.write("}");
    }
    script.write(fail);
  }

  /** An expression that is false only if the branch fails before it calls a routine. */
  #guard(branch: Code, live: readonly Local[]): string {
    if (!canRefuseEarly(branch)) return "true";
    const guard = this.script.fresh("k");
    const emit = (code: Code): void => {
      if (!canRefuseEarly(code)) return this.script.write("return true;");
      if (code.kind === "switch") return this.#switch(code, emit);
      if (code.kind === "unpack") this.#unpack(code);
      else if (code.kind === "let") {
        const held = this.script.local(code.local);
        this.script.write(
          `const ${held} = ${this.#step(code.bound, null)};`,
          `if (${held} === undefined) return false;`,
          `if (${this.#isSignal(held)}) return true;`,
        );
      } else return this.script.write("return false;");
      emit(code.body);
    };
    this.#later.push(() => {
      this.script.write(`function ${guard}(m, ${this.#list(live)}) {`);
      emit(branch);
      this.script.write("}");
    });
    return `${guard}(m, ${this.#list(live)})`;
  }

  /** The functions that go on with each of `bodies`, written once for each `owner`. */
  #resumersOf(owner: unknown, bodies: readonly Code[], parameters: readonly Local[], { routine }: Site): string[] {
    const names = this.#resumers.get(owner) ?? bodies.map((body) => {
      const name = this.script.fresh("k");
      this.#later.push(() => {
        this.script.write(`function ${name}(m, d, ${this.#list(parameters)}) {`);
        this.#code(body, { routine, resumed: true, defined: new Set(parameters) });
        this.script.write("}");
      });
      return name;
    });
    this.#resumers.set(owner, names);
    return names;
  }

  /** `rule` is what traced code passes to a routine. With `null`, as in a guard, the step is not traced. */
  #step(step: Step, rule: string | null = "p"): string {
    const isTraced = this.#isTraced && rule !== null;
    const { script } = this;
    if (step.kind === "return") return this.#atom(step.atom);
    if (step.kind === "exists") {
      const choices = (program: Program): Choices => anyValue(step.sort, this.#binding.typeOf, program, step.span);
      const all = `${script.value((machine: Machine) => machine.program.derive(choices))}(m)`;
      return isTraced ? `m.pick(p, ${script.value(step.sort)}, ${script.value(step.span)}, ${all})` : all;
    }
    const { target } = step;
    const args = step.args.map((arg) => this.#atom(arg));
    if (target.kind === "routine") return `f${target.id}(m, d, ${isTraced ? [rule, ...args] : args})`; // Spec, Clos
    if (isTraced) return `m.call(p, ${script.value(target)}, ${script.value(step.span)}, [${args}])`;
    return `${this.script.value(this.#binding.primitiveOf(target).concrete)}(${[...args, "m"]})`; // Unspec
  }

  #atom(atom: Atom): string {
    if (atom.kind === "local") return this.script.local(atom);
    if (atom.kind === "construct") {
      const origin = atom.origin &&
        `, ${BUILT}, 1, null, ${this.script.value(nearestPoint)}(${this.#atom(atom.origin)})`;
      return `new ${this.script.value(Variant)}(${atom.tag}, ${this.#atom(atom.payload)}${origin ?? ""})`;
    }
    return atom.items.length === 0 ? this.script.value(UNIT) : `[${atom.items.map((item) => this.#atom(item))}]`;
  }

  #isSignal(name: string): string {
    return `${name} instanceof ${this.script.value(Signal)}`;
  }

  /** What a routine, or a function that resumes one, takes or is given. */
  #list(locals: readonly Local[]): string {
    return [...this.#isTraced ? ["p"] : [], ...locals.map((each) => this.script.local(each))].join();
  }
}

/** Whether a filter or a pattern may stop the code before it calls a routine. */
function canRefuseEarly(first: Code): boolean {
  let code = first;
  for (; code.kind === "let" || code.kind === "unpack"; code = code.body) {
    if (code.kind === "unpack" || code.bound.kind === "return") continue;
    if (code.bound.kind === "exists" || code.bound.target.kind === "routine") return false;
    if (isUnit(code.local.sort)) return true;
  }
  if (code.kind === "switch") return [...code.cases.map((each) => each.body), code.otherwise].some(canRefuseEarly);
  return code.kind === "branch" && code.branches.length === 0;
}

/** Compiles a stage. Each call of an `observed` routine is reported to the machine. A traced entry takes a `Rule` first. */
export function compileConcrete(binding: Binding, observed: ReadonlySet<Routine>, isTraced = false): Compiled {
  const emitter = new Emitter(binding, observed, isTraced);
  emitter.all();
  return emitter.script.run();
}
