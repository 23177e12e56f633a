/**
 * Follows one concrete path of a program through its semantics, with an abstract value beside each concrete one. Each
 * primitive so meets arguments that keep the language's invariants, and values that nothing can generate, such as
 * closures, are harvested.
 */
import type { Fact } from "../values/fact.ts";
import { anyValue } from "../concrete/existential.ts";
import { InputError } from "../model/input_error.ts";
import type { Random } from "../model/random.ts";
import type { Variant } from "../model/value.ts";
import type { Atom, Code, Local, Routine, Step } from "../staging/code.ts";
import { firstConstant, type Sort } from "../model/sort.ts";
import { apply, someOf, updateIn, updateOut } from "./calls.ts";
import type { RuleCounter } from "./coverage.ts";
import type { Fixture, Sample } from "./fixture.ts";

/** The calls that one walk may make: enough to get to the end of a long sample. */
const LEAST_CALLS = 500;
const CALLS_PER_POINT = 5;

/** How deep they may nest. */
const DEEPEST = 500;

/** Walks differ in how often they join a result with another value, as an analysis does where paths meet. */
const LOOSENESS = [0, 0.1, 0.3];

type Scope = Map<Local, Sample>;

class Walker {
  readonly #fixture: Fixture;
  readonly #random: Random;
  readonly #looseness: number;
  readonly #counter?: RuleCounter;
  readonly #facts: Fact[] = [];
  #callsLeft: number;
  #depth = 0;

  constructor(fixture: Fixture, random: Random, counter?: RuleCounter) {
    this.#counter = counter;
    this.#fixture = fixture;
    this.#random = random;
    this.#callsLeft = Math.max(LEAST_CALLS, CALLS_PER_POINT * fixture.program.nodes.length);
    this.#looseness = random.pick(LOOSENESS);
  }

  call(routine: Routine, given: readonly Sample[]): Sample | undefined {
    const updates = this.#fixture.binding.updatesOf(routine);
    const args = updates ? updateIn(this.#fixture, routine, updates, given) : given;
    this.#depth++;
    const result = this.#code(routine.body, new Map(routine.parameters.map((local, i) => [local, args[i]])));
    this.#depth--;
    return result && updates ? updateOut(this.#fixture, routine, updates, args, result) : result;
  }

  #code(first: Code, scope: Scope): Sample | undefined {
    for (let code = first;;) {
      if (code.kind === "let") {
        const value = this.#step(code.bound, scope);
        if (value === undefined) return undefined;
        scope.set(code.local, value);
        code = code.body;
      } else if (code.kind === "unpack") {
        const parts = this.#fixture.parts(scope.get(code.local)!);
        code.items.forEach((item, i) => scope.set(item, parts[i]));
        code = code.body;
      } else if (code.kind === "switch") {
        const subject = scope.get(code.local)!;
        const taken = code.cases.find(({ tag }) => tag === (subject.concrete as Variant).tag);
        if (taken) scope.set(taken.payload, this.#fixture.parts(subject)[0]);
        if (taken) this.#counter?.take(taken);
        code = taken?.body ?? code.otherwise;
      } else return code.kind === "branch" ? this.#branch(code.branches, scope) : this.#step(code, scope);
    }
  }

  #branch(branches: readonly Code[], scope: Scope): Sample | undefined {
    const start = this.#random.below(branches.length);
    for (const i of branches.keys()) {
      const result = this.#code(branches[(start + i) % branches.length], new Map(scope));
      if (result !== undefined) return result;
    }
  }

  #step(step: Step, scope: Scope): Sample | undefined {
    if (step.kind === "return") return this.#atom(step.atom, scope);
    if (step.kind === "exists") return this.#any(step.sort);
    if (this.#callsLeft-- <= 0 || this.#depth >= DEEPEST) return undefined;
    const [fixture, random] = [this.#fixture, this.#random];
    const args = step.args.map((arg) => this.#atom(arg, scope));
    if (step.target.kind === "routine") return this.call(step.target, args);
    const applied = apply(fixture, step.target, args, { live: [...scope.values()], facts: this.#facts }, random);
    if (applied === undefined) return undefined;
    for (const [local, sample] of scope) scope.set(local, applied.refined.get(sample) ?? sample);
    const { result } = applied;
    for (const sample of [result, ...applied.refined.values()]) fixture.keep(sample);
    if (random.fraction() >= this.#looseness || fixture.binding.programSorts.has(result.sort)) return result;
    return fixture.adopted(fixture.join(result, random.pick(fixture.kept(result.sort)), random.below(2) === 1));
  }

  #any(sort: Sort): Sample | undefined {
    const fixture = this.#fixture;
    try {
      const choices = anyValue(sort, fixture.binding.typeOf, fixture.program);
      const concrete = this.#random.pick(someOf(choices, fixture, this.#random));
      return concrete === undefined ? undefined : { sort, concrete, abstract: fixture.lattice(sort).top };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  #atom(atom: Atom, scope: Scope): Sample {
    if (atom.kind === "local") return scope.get(atom)!;
    if (atom.kind === "construct") return this.#fixture.construct(atom.sort, atom.tag, this.#atom(atom.payload, scope));
    return this.#fixture.tuple(atom.sort, atom.items.map((item) => this.#atom(item, scope)));
  }
}

/** Walks one path from the entry. The fixture keeps the program's own values, and those that the primitives gave. */
export function walk(fixture: Fixture, random: Random, counter?: RuleCounter): void {
  const { language } = fixture.engine;
  const start = (sort: Sort): Sample => {
    const constant = firstConstant(sort);
    if (constant !== undefined) return fixture.construct(sort, constant.tag, start(constant.payload));
    return sort.kind === "tuple" ? fixture.tuple(sort, sort.items.map(start)) : fixture.initial(sort);
  };
  for (const point of fixture.program.nodes.keys()) {
    fixture.keep(fixture.node(point));
    for (const part of fixture.within(fixture.parts(fixture.node(point))[0])) {
      if (part.sort.kind === "leaf") fixture.keep(part);
    }
  }
  const { entry } = language.stage;
  const args = entry.parameters.map(({ sort }) => sort === language.programSort ? fixture.node(0) : start(sort));
  for (const arg of args) fixture.keep(arg);
  new Walker(fixture, random, counter).call(entry, args.map((arg) => fixture.adopted(arg)));
}
