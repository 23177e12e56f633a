/**
 * The plain abstract interpreter: one case for each rule of Jensen, Rébiscoul and Schmitt, with no generated code, no
 * cache and no widening. Where their Spec-Loop would answer a repeated call, it takes an invariant from the solver's
 * solution and checks it. So it trusts neither the solver nor the code generator; only the lattices and primitives.
 *
 * Each function yields the calls that it makes, so that a deep program takes no stack.
 */
import { nearestPoint, UNIT, type Variant } from "../model/value.ts";
import { type Atom, type Code, FAIL, type Local, type Routine, type Step } from "../staging/code.ts";
import { type Stepwise, trampoline } from "../staging/trampoline.ts";
import type { Fact } from "../values/fact.ts";
import { type Closed, type Path, Root } from "../values/path.ts";
import { Tuples } from "../values/tuples.ts";
import type { VariantLattice } from "../values/variants.ts";
import type { Blueprint } from "./blueprint.ts";
import { byCases } from "./cases.ts";
import type { Case, Hint, Invariant, Use } from "./certificate.ts";
import { withFacts } from "./claims.ts";
import type { AnalysisContext } from "./findings.ts";
import { type Arguments, pass, resume } from "./passing.ts";
import { type Paths, pathsOf, resultOf, Results } from "./results.ts";
import { updateIn, updateOut } from "./updates.ts";

/** Thrown when the solution does not check. */
export class Rejected extends Error {}

/** The results of one call so far. */
interface Gathered {
  readonly results: Results;
  paths: Paths;
}

/** What holds at a place in the body of one call. */
interface Scope {
  readonly values: ReadonlyMap<Local, unknown>;
  /** The facts with claims that have been learnt in this call. */
  readonly facts: readonly unknown[];
  /** Whether what this call gives is what the case under check gives. */
  readonly isTail: boolean;
  readonly gathered: Gathered;
}

class PlainInterpreter {
  readonly #plan: Blueprint;
  readonly #path: Path;
  readonly #context: AnalysisContext;
  /** The invariants that have been used. Each is checked once. */
  readonly #used = new Map<Invariant, ReadonlySet<Case>>();
  /** For each invariant, those that its cases end by calling, with whether their results were left out. */
  readonly #tailCalls = new Map<Invariant, Use[]>();
  /** The invariants whose `result` has been taken for all that they give. */
  readonly #takenWhole = new Set<Invariant>();
  #current?: Invariant;
  #hints: Iterator<Hint> = [].values();

  constructor(plan: Blueprint, context: AnalysisContext) {
    this.#plan = plan;
    this.#path = plan.path;
    this.#context = context;
    context.onGrow = (lattice, value) => {
      const hint: Hint = this.#hints.next().value;
      if (hint?.kind === "entry" && lattice.leq(value, hint.value)) return hint.value;
      throw new Rejected("a value is outside its entry of the AI-state");
    };
    context.site = () => {
      const hint: Hint = this.#hints.next().value;
      if (hint?.kind === "site") return hint.site;
      throw new Rejected("the solution does not name a site");
    };
  }

  /** The results of the program, once every invariant that they rest on is checked. */
  check(start: () => Arguments | undefined, hints: readonly Hint[]): Paths {
    const { entry } = this.#plan.stage;
    this.#path.begin();
    this.#hints = hints.values();
    const args = start();
    const result = this.#plan.resultsOf(entry).close(args && trampoline(this.#body(entry, args, false)));
    for (const invariant of this.#used.keys()) this.#checkInvariant(invariant);
    this.#checkOmissions();
    return result ?? [];
  }

  /** The post-fixpoint check: from each case, the body gives nothing beyond the invariant's result. */
  #checkInvariant(invariant: Invariant): void {
    const { cases, result: stated = [] } = invariant;
    const results = this.#plan.resultsOf(cases[0].routine);
    this.#tailCalls.set(this.#current = invariant, []);
    const given = cases.map(({ routine, args, hints }) => {
      this.#path.begin(args.condition);
      this.#hints = hints.values();
      return results.close(trampoline(this.#body(routine, args.value, true)));
    }).filter((paths) => paths !== undefined);
    // The order is not complete: it may see that a join is within the result, and not that each of its parts is.
    const joined = (): Paths => given.reduce((a, b) => results.join(a, b));
    if (given.every((paths) => results.leq(paths, stated)) || results.leq(joined(), stated)) return;
    if (results.leq(given.map((paths) => results.collapse(paths)).reduce((a, b) => results.join(a, b)), stated)) return;
    throw new Rejected(`\`${cases[0].routine.name}\` gives a result beyond its summary`);
  }

  /**
   * An invariant that leaves out the result of a tail call to another is incomplete, and so is one that ends by using it,
   * unless it is that other. Only a complete one may be taken for all that it gives.
   */
  #checkOmissions(): void {
    const users = new Map<Invariant, Invariant[]>();
    const pending: [incomplete: Invariant, omitted: Invariant][] = [];
    for (const [user, uses] of this.#tailCalls) {
      for (const { invariant, isOmitted } of uses) {
        if (isOmitted) pending.push([user, invariant]);
        else if (!users.get(invariant)?.push(user)) users.set(invariant, [user]);
      }
    }
    const known = new Map<Invariant, Set<Invariant>>();
    for (const [incomplete, omitted] of pending) {
      if (incomplete === omitted || known.get(incomplete)?.has(omitted)) continue;
      if (this.#takenWhole.has(incomplete)) throw new Rejected("a result is used that leaves out that of a tail call");
      known.set(incomplete, (known.get(incomplete) ?? new Set<Invariant>()).add(omitted));
      for (const user of users.get(incomplete) ?? []) pending.push([user, omitted]);
    }
  }

  // Spec and Clos: closures are constructors here, so applying one is a `match` and a call.
  *#call(routine: Routine, args: Arguments, isTail: boolean): Stepwise {
    const plan = this.#plan;
    if (!plan.isWatched(routine)) return yield this.#body(routine, args, isTail);
    const updates = plan.design.updates.get(routine);
    const { value: hint, done } = this.#hints.next() as { value: Hint; done?: boolean };
    if (done) throw new Rejected(`the solution does not answer a call of \`${routine.name}\``);
    const { condition } = this.#path;
    const { values } = plan.argumentsOf(routine);
    const again = (each: Arguments): Stepwise => this.#call(routine, each, isTail);
    switch (hint?.kind) {
      case undefined:
        return yield this.#body(routine, args, isTail);
      case "body":
        return yield this.#body(routine, plan.withConstants(routine, args), isTail);
      case "points": {
        const points = (args[hint.at] as Variant).alternatives();
        return yield this.#each(
          routine,
          points.map((point) => ({ value: args.with(hint.at, point), condition })),
          again,
        );
      }
      case "cases": {
        const pieces = byCases(values, args, plan.design.cases, hint.most);
        return yield this.#each(routine, pieces.map(({ condition }) => ({ value: args, condition })), again);
      }
      case "updates": {
        const updated = updateIn(updates!, values, args, this.#context);
        const result = updated.args &&
          (yield this.#call(routine, updated.args, isTail && updates!.after === undefined));
        return updateOut(updates!, plan.resultsOf(routine).values, updated.lent, result, this.#context);
      }
      case "invariant":
        return this.#use(routine, plan.withConstants(routine, args), hint, isTail);
      case "entry":
      case "site":
        throw new Rejected(`the solution does not expect a call of \`${routine.name}\``);
    }
  }

  // In place of Spec-Loop.
  #use(routine: Routine, args: Arguments, use: Use, isTail: boolean): unknown {
    const { invariant, cases } = use;
    const lattice = this.#plan.argumentsOf(routine);
    const passed = pass(lattice, args, use.passing);
    if (passed === undefined) return undefined;
    const isCovered = (call: Closed<Arguments>): boolean =>
      cases.some((each) =>
        this.#casesOf(invariant).has(each) && each.routine === routine && lattice.leq(call, each.args)
      );
    const { entry } = invariant;
    if (!isCovered(passed.args) && !(entry !== undefined && lattice.leq(passed.args, entry) && isCovered(entry))) {
      throw new Rejected(`a call of \`${routine.name}\` is outside its invariant`);
    }
    if (isTail && passed.parameters === undefined) {
      this.#tailCalls.get(this.#current!)!.push(use);
    } else if (use.isOmitted) throw new Rejected(`the result of a call of \`${routine.name}\` is left out`);
    else this.#takenWhole.add(invariant);
    return use.isOmitted ? undefined : resume(this.#plan.resultsOf(routine), passed, invariant.result);
  }

  /** The cases of an invariant, which is now due to be checked. */
  #casesOf(invariant: Invariant): ReadonlySet<Case> {
    if (!this.#used.has(invariant)) this.#used.set(invariant, new Set(invariant.cases));
    return this.#used.get(invariant)!;
  }

  /** Makes several calls, each on its own path, and gathers their results. */
  *#each(routine: Routine, calls: readonly Closed<Arguments>[], call: (args: Arguments) => Stepwise): Stepwise {
    const gathered: Gathered = { results: this.#plan.resultsOf(routine), paths: [] };
    for (const [i, { value, condition }] of calls.entries()) {
      this.#path.condition = condition;
      this.#path.decide(i);
      this.#gather(gathered, yield call(value));
    }
    return resultOf(gathered.paths, this.#path);
  }

  *#body(routine: Routine, args: Arguments, isTail: boolean): Stepwise {
    const gathered: Gathered = { results: this.#plan.resultsOf(routine), paths: [] };
    const values = new Map(routine.parameters.map((parameter, i) => [parameter, args[i]]));
    yield this.#skeleton(this.#plan.bodyOf(routine), { values, facts: [], isTail, gathered });
    return resultOf(gathered.paths, this.#path);
  }

  /** Evaluates a skeleton on the current path, and gathers what it gives. */
  *#skeleton(code: Code, scope: Scope | undefined): Stepwise {
    const path = this.#path;
    const { condition } = path;
    if (scope === undefined) return;
    switch (code.kind) {
      case "branch": // Branch
        for (const branch of code.branches) {
          path.condition = condition;
          yield this.#skeleton(branch, scope);
        }
        return;
      case "let": // LetIn
        for (const each of (yield this.#bound(code, scope)) as Paths) {
          path.condition = each.condition;
          yield this.#skeleton(code.body, this.#bind(scope, [[code.local, each.value]], code.body));
        }
        return;
      case "unpack": { // Tuple, as a pattern
        const members = Tuples.membersOf(scope.values.get(code.local));
        for (const [index, member] of members.entries()) {
          path.condition = condition;
          if (members.length > 1) path.decide(index);
          const items = code.items.map((item, i) => [item, member[i]] as const);
          yield this.#skeleton(code.body, this.#bind(scope, [[code.local, member], ...items], code.body));
        }
        return;
      }
      case "switch": // Constr and Unfold, as patterns
        return yield this.#match(code, scope);
      default: { // Ret, or a call in tail position
        const result = yield this.#step(code, scope, scope.isTail);
        const { values } = scope.gathered.results;
        return this.#gather(scope.gathered, result === undefined ? result : withFacts(values, result, scope.facts));
      }
    }
  }

  *#match({ local, cases, otherwise }: Code & { kind: "switch" }, scope: Scope): Stepwise {
    const { condition } = this.#path;
    const lattice = this.#plan.latticeOf(local.sort) as VariantLattice;
    const subject = scope.values.get(local) as Variant;
    for (let cell: Variant | null = lattice.alternativesOf(subject); cell !== null; cell = cell.next) {
      this.#path.condition = condition;
      const alone = lattice.select(subject, cell);
      if (alone === undefined) continue;
      const arm = cases.find(({ tag }) => tag === alone.tag);
      const body = arm?.body ?? otherwise;
      if ((arm || body === FAIL) && this.#plan.assertionsIn(local.sort).includes(alone.tag)) this.#context.reach(alone);
      const payload = arm === undefined ? [] : [[arm.payload, alone.payload] as const];
      yield this.#skeleton(body, this.#bind(scope, [[local, alone], ...payload], body));
    }
    return undefined;
  }

  /** The paths of the step that a `let` binds. What its body reads must outlive the step. */
  *#bound(code: Code & { kind: "let" }, scope: Scope): Stepwise {
    const { local, bound, body } = code;
    const path = this.#path;
    const { roots, condition: { width } } = path;
    for (const live of this.#plan.stage.liveness.without(body, [local])) {
      const lattice = this.#plan.latticeOf(live.sort);
      if (lattice.traits.symbolic) path.roots = new Root(lattice, scope.values.get(live), path.roots);
    }
    let result = yield this.#step(bound, scope, false);
    if (bound.kind === "call" && bound.target.kind === "routine" && this.#plan.design.partitions > 1) {
      result = this.#plan.resultsOf(bound.target).follow(result, width);
    }
    if (this.#plan.forksOf(code) === "joined") result = new Results(this.#plan.latticeOf(local.sort)).merged(result);
    path.roots = roots;
    return pathsOf(result, path.condition);
  }

  *#step(step: Step, scope: Scope, isTail: boolean): Stepwise {
    if (step.kind === "return") return this.#term(step.atom, scope);
    if (step.kind === "exists") {
      const lattice = this.#plan.latticeOf(step.sort);
      return lattice.adopt(lattice.top, this.#path);
    }
    const args = step.args.map((arg) => this.#term(arg, scope));
    if (step.target.kind === "routine") return yield this.#call(step.target, args, isTail);
    return this.#plan.primitiveOf(step.target).call(args, this.#context); // Unspec
  }

  #term(atom: Atom, scope: Scope): unknown {
    if (atom.kind === "local") return scope.values.get(atom); // Var
    if (atom.kind === "tuple") {
      return atom.items.length === 0 ? UNIT : atom.items.map((item) => this.#term(item, scope)); // Tuple
    }
    const origin = atom.origin === undefined ? -1 : nearestPoint(scope.values.get(atom.origin) as Variant);
    return (this.#plan.latticeOf(atom.sort) as VariantLattice).build(atom.tag, this.#term(atom.payload, scope), origin); // Constr
  }

  /** The scope with more variables. A fact among them refines what `body` reads; `undefined` if nothing is left. */
  #bind(scope: Scope, bindings: readonly (readonly [Local, unknown])[], body: Code): Scope | undefined {
    const values = new Map([...scope.values, ...bindings]);
    const facts = bindings.filter(([{ sort }, fact]) => this.#plan.isClaim(sort) && fact !== UNIT).map(([, fact]) =>
      fact
    );
    for (const fact of facts) {
      for (const live of this.#plan.stage.liveness.of(body)) {
        if (this.#plan.stage.programSorts.has(live.sort)) continue;
        values.set(live, this.#plan.latticeOf(live.sort).refine(values.get(live), fact as Fact));
        if (values.get(live) === undefined) return undefined;
      }
    }
    return { ...scope, values, facts: [...scope.facts, ...facts] };
  }

  #gather(gathered: Gathered, result: unknown): void {
    const path = this.#path;
    if (result === undefined) return;
    const [first] = gathered.paths;
    const earlier = first && path.under(path.condition, () => resultOf(gathered.paths, path));
    const all = first === undefined ? result : gathered.results.gather(earlier, first.condition, result);
    gathered.paths = pathsOf(all, path.condition);
  }
}

/**
 * Evaluates the program by the solver's hints, and checks every invariant that they name. It gives the program's
 * results and leaves its findings in the context, or throws `Rejected`.
 */
export function evaluatePlainly(
  plan: Blueprint,
  context: AnalysisContext,
  start: () => Arguments | undefined,
  hints: readonly Hint[],
): Paths {
  return new PlainInterpreter(plan, context).check(start, hints);
}
