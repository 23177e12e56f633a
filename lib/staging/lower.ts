/** Lowers the typed core to first-order code, one routine for each function at each choice of type arguments. */
import type { Arm, Skeleton, Term, ValueDeclaration, Variable } from "../skel/core.ts";
import { type Atom, type Code, isStep, type Local, local } from "./code.ts";
import { type Bindings, matchTree } from "./match_tree.ts";
import { type Curried, receive, type Routines, withLocal } from "./routines.ts";
import type { Span } from "../model/source.ts";
import { type Sort, spread } from "../model/sort.ts";
import type { SortTable } from "./sort_table.ts";

/** A step that waits for the code that follows it. */
type Prefix = (body: Code) => Code;

function enclose(prefixes: readonly Prefix[], body: Code): Code {
  return prefixes.reduceRight((inner, prefix) => prefix(inner), body);
}

/** Whether values of the sort hold values of an unspecified type, as a monad's state does. */
function holdsLeaf(root: Sort): boolean {
  const seen = new Set([root]);
  for (const sort of seen) {
    if (sort.kind === "leaf") return true;
    if (sort.kind === "tuple") sort.items.forEach((item) => seen.add(item));
    if (sort.kind === "variant") sort.args.forEach((arg) => seen.add(arg));
  }
  return false;
}

/** What the lowering of one value needs from the whole. */
export interface Surroundings {
  readonly sorts: SortTable;
  readonly routines: Routines;
  /** The variants that programs are made of. */
  readonly programSorts: ReadonlySet<Sort>;
  /** Is told whenever the semantics builds a term of those. */
  onTerm(): void;
  instance(declaration: ValueDeclaration, typeArgs: readonly Sort[]): Curried;
}

/**
 * Lowers the body of one value. `pending` holds arguments that the result is still to be applied to: they are pushed
 * into every tail position, so that a function of a state monad sees its state.
 */
export class Lowering {
  readonly #around: Surroundings;
  readonly #routines: Routines;
  readonly #typeArgs: readonly Sort[];
  readonly #values = new Map<Variable, Local>();

  readonly #subject?: Local;

  constructor(around: Surroundings, typeArgs: readonly Sort[], parameters: readonly Local[]) {
    this.#subject = parameters.find(({ sort }) => around.programSorts.has(sort));
    this.#around = around;
    this.#routines = around.routines;
    this.#typeArgs = typeArgs;
  }

  skeleton(first: Skeleton, pending: readonly Atom[]): Code {
    const prefixes: Prefix[] = [];
    let skeleton = first;
    // A chain of lets that cannot fail to match is a loop, however long it is.
    while (skeleton.kind === "let" && (skeleton.pattern.kind === "variable" || skeleton.pattern.kind === "wildcard")) {
      const value = this.#value(skeleton.bound, prefixes);
      if (skeleton.pattern.kind === "variable") this.#bind([[skeleton.pattern.variable, value]], prefixes);
      skeleton = skeleton.body;
    }
    return enclose(prefixes, this.#tail(skeleton, pending, prefixes));
  }

  /** `term` applied to `args`, which may be none. `span` is the text of the application. */
  application(term: Term, args: readonly Atom[], span: Span = term.span): Code {
    const prefixes: Prefix[] = [];
    if (term.kind === "lambda" && args.length > 0) {
      return this.#match(args[0], [{ pattern: term.parameter, body: term.body }], args.slice(1), term.parameter.span);
    }
    if (term.kind !== "global") return enclose(prefixes, this.#applyValue(this.#atom(term, prefixes), args, prefixes));
    const curried = this.#instance(term);
    const arity = curried.args.length;
    if (args.length < arity) return { kind: "return", atom: this.#routines.close(curried, args) };
    const call = this.#routines.call(curried, args.slice(0, arity), span);
    if (args.length === arity) return call;
    const result = this.#hold(call, this.#after(this.#sort(term), arity), prefixes);
    return enclose(prefixes, this.#applyValue(result, args.slice(arity), prefixes));
  }

  #tail(skeleton: Skeleton, pending: readonly Atom[], prefixes: Prefix[]): Code {
    switch (skeleton.kind) {
      case "return":
        return this.application(skeleton.term, pending);
      case "apply":
        return this.application(skeleton.callee, [
          ...skeleton.args.map((arg) => this.#atom(arg, prefixes)),
          ...pending,
        ], skeleton.span);
      case "let":
        return this.#match(this.#value(skeleton.bound, prefixes), [skeleton], pending, skeleton.pattern.span);
      case "match":
        return this.#match(this.#value(skeleton.scrutinee, prefixes), skeleton.arms, pending, skeleton.span);
      case "branch":
        return {
          kind: "branch",
          branches: skeleton.branches.map((each) => this.skeleton(each, pending)),
          span: skeleton.span,
        };
      case "exists": {
        const sort = this.#sort(skeleton);
        const exists: Code = { kind: "exists", sort, span: skeleton.span };
        return pending.length === 0 ? exists : this.#applyValue(this.#hold(exists, sort, prefixes), pending, prefixes);
      }
    }
  }

  #match(subject: Atom, arms: readonly Arm[], pending: readonly Atom[], span: Span): Code {
    const { tree, leaves } = matchTree(subject, arms.map((arm) => arm.pattern), span);
    const shared = new Map<number, { call: Code; locals: Map<Variable, Local> }>();
    return tree((arm, bindings) => {
      const { body } = arms[arm];
      const prefixes: Prefix[] = [];
      if (leaves[arm] === 1) {
        this.#bind(bindings, prefixes);
        return enclose(prefixes, this.skeleton(body, pending));
      }
      // Several leaves share the arm: each binds the same locals, and calls it.
      let part = shared.get(arm);
      if (part === undefined) {
        const locals = new Map(bindings.map(([variable, atom]) => [variable, local(atom.sort)]));
        locals.forEach((held, variable) => this.#values.set(variable, held));
        const code = this.skeleton(body, pending);
        const call = isStep(code) ? code : this.#routines.lift(code, this.#after(this.#sort(body), pending.length));
        shared.set(arm, part = { call, locals });
      }
      const { call, locals } = part;
      return bindings.reduceRight<Code>(
        (inner, [variable, atom]) => ({
          kind: "let",
          local: locals.get(variable)!,
          bound: { kind: "return", atom },
          body: inner,
        }),
        call,
      );
    });
  }

  #bind(bindings: Bindings, prefixes: Prefix[]): void {
    for (const [variable, atom] of bindings) {
      this.#values.set(
        variable,
        atom.kind === "local" ? atom : this.#hold({ kind: "return", atom }, atom.sort, prefixes),
      );
    }
  }

  #value(skeleton: Skeleton, prefixes: Prefix[]): Atom {
    if (skeleton.kind === "return") return this.#atom(skeleton.term, prefixes);
    return this.#hold(this.skeleton(skeleton, []), this.#sort(skeleton), prefixes);
  }

  #hold(code: Code, sort: Sort, prefixes: Prefix[]): Local {
    // `let x = (let y = a in b) in c` is `let y = a in let x = b in c`.
    while (code.kind === "let") {
      const outer = code;
      prefixes.push((body) => ({ ...outer, body }));
      code = code.body;
    }
    const bound = isStep(code) ? code : this.#routines.lift(code, sort);
    const held = local(sort);
    prefixes.push((body) => ({ kind: "let", local: held, bound, body }));
    return held;
  }

  #applyValue(callee: Atom, args: readonly Atom[], prefixes: Prefix[]): Code {
    if (args.length === 0) return { kind: "return", atom: callee };
    const call = this.#routines.apply(callee, args[0]);
    if (args.length === 1) return call;
    return this.#applyValue(this.#hold(call, callee.sort.args[1], prefixes), args.slice(1), prefixes);
  }

  #atom(term: Term, prefixes: Prefix[]): Atom {
    const sort = this.#sort(term);
    switch (term.kind) {
      case "variable":
        return this.#values.get(term.variable)!;
      case "construct": {
        const isTerm = this.#around.programSorts.has(sort);
        if (isTerm) this.#around.onTerm();
        const origin = isTerm ? this.#subject : undefined;
        return { kind: "construct", sort, tag: term.index, payload: this.#atom(term.payload, prefixes), origin };
      }
      case "tuple":
        return { kind: "tuple", sort, items: term.items.map((item) => this.#atom(item, prefixes)) };
      case "global":
        return this.#hold(this.application(term, []), sort, prefixes);
      case "lambda":
        return this.#lambda(term, sort);
      case "project": {
        const whole = this.#atom(term.tuple, prefixes);
        if (whole.kind === "tuple") return whole.items[term.index];
        const items = whole.sort.items.map(local);
        prefixes.push((body) => withLocal(whole, (held) => ({ kind: "unpack", local: held, items, body })));
        return items[term.index];
      }
    }
  }

  /** A lambda takes the arguments of the lambdas directly inside it, then any that look like a monad's state. */
  #lambda(term: Term, sort: Sort): Atom {
    const args: Sort[] = [];
    let result = sort;
    let inner: Term | undefined = term;
    while (result.kind === "function" && (inner?.kind === "lambda" || holdsLeaf(result.args[0]))) {
      args.push(result.args[0]);
      result = result.args[1];
      const isTotal: boolean = inner?.kind === "lambda" && ["variable", "wildcard"].includes(inner.parameter.kind);
      inner = isTotal && inner?.kind === "lambda" && inner.body.kind === "return" ? inner.body.term : undefined;
    }
    const { parameters, atoms } = receive(args);
    const body = this.application(term, atoms);
    const captured = this.#routines.liveness.without(body, parameters);
    const target = this.#routines.add("λ", "lambda", result, [...captured, ...parameters], body);
    target.span = term.span;
    return this.#routines.close({ name: "λ", target, captured: captured.map((each) => each.sort), args }, captured);
  }

  #instance(term: Term & { kind: "global" }): Curried {
    const typeArgs = term.typeArgs.map((type) => this.#around.sorts.of(type, this.#typeArgs));
    return this.#around.instance(term.declaration, typeArgs);
  }

  #sort(node: Term | Skeleton): Sort {
    return this.#around.sorts.of(node.type, this.#typeArgs);
  }

  /** The sort of a function's result after `count` arguments. */
  #after(sort: Sort, count: number): Sort {
    return count === 0 ? sort : this.#after(sort.args[1], count - 1);
  }
}

/** The arguments and the result of a value: it has one argument for each arrow of its declared type. */
export function signatureOf(
  declaration: ValueDeclaration,
  sorts: SortTable,
  typeArgs: readonly Sort[],
): { args: Sort[]; parameters: Sort[]; result: Sort } {
  const args: Sort[] = [];
  let type = declaration.type;
  for (; type.kind === "arrow"; type = type.to) args.push(sorts.of(type.from, typeArgs));
  return { args, parameters: args.flatMap(spread), result: sorts.of(type, typeArgs) };
}
