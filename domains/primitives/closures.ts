/**
 * Closures, as in the paper's CFA: an abstract closure is a set of functions of the program, and the AI-state holds
 * what each has captured. With a context, m-CFA keeps a function apart for each call string under which it is closed
 * (Might, Smaragdakis and Van Horn, 2010), and k-CFA for each choice of the call strings under which its variables were
 * bound (Shivers, 1991, in the uniform version of Nielson, Nielson and Hankin, 1999).
 */
import type { AbstractContext, BaseType, Description, Lifted, Name, Program, Random } from "../../lib/mod.ts";
import type { Resolver, Signature, Sort, StateTable, TypeItem, Variant } from "../../lib/mod.ts";
import { EMPTY, get, restricted } from "../../lib/values/vector.ts";
import { type Address, addressOf, type CallString, type IndexedSet, inSourceOrder } from "./closures_addresses.ts";
import { isSubset, membersOf, setOf, union } from "./closures_addresses.ts";
import {
  type AbstractEnvironment,
  type Environment,
  environmentAmong,
  type Environments,
} from "./closures_environments.ts";
import { Membership } from "./closures_membership.ts";
import { isLike } from "./fitting.ts";
import { type Finder, finderOf, type References } from "./references.ts";
import { ANY_TOKEN, names, type Token } from "./tokens.ts";

/** A concrete closure. */
export class Closure {
  /** Its code, its environment and whatever else it was made from, in an order that its type fixes. */
  readonly parts: readonly unknown[];

  /** Closures come from `makeClosure`. */
  constructor(parts: readonly unknown[]) {
    this.parts = parts;
  }
}

/** An abstract closure. */
export interface AbstractClosure {
  /** The point of each address is a function, and its label is that function's first parameter. */
  readonly functions: IndexedSet<Address>;
  /** The objects of a counted heap that it refers to, through what it has captured. Absent for none. */
  readonly holds?: References;
  /** The call that is about to open it, and the call string inside that call. */
  readonly call?: { readonly site: Variant; readonly calls: CallString };
}

/** The text of the function at a point. */
export type ShowFunction = (program: Program, point: number) => string;

/** The free variables of the function at a point. */
export type FreeVariables = (program: Program, point: number) => readonly Name[];

/** How often what a function captures grows by a join, before it is widened. */
const JOINS = 4;
/** How many closures within closures `abstract` follows. */
const ABSTRACTED_DEPTH = 3;
/** Sharing can make the text of a closure exponentially long, so it lists no more captured values than this. */
const MOST_SHOWN = 200;

function sourceText(program: Program, point: number): string {
  const { source, start, end } = program.spanOf(point);
  return source.text.slice(start, end).replace(/\s+/g, " ") || program.constructorOf(point);
}

/** The text of the first name at or below a point. */
function firstNameIn(program: Program, point: number): string {
  for (let inner = point; inner < point + program.nodes[point].size; inner++) {
    const name = (program.unfold(inner) as Name[]).find((part) => program.names[part.index] === part);
    if (name !== undefined) return name.text;
  }
  return "()";
}

/** As `λx`, after the first name in the function at a point. It suits `calls.nameOf`. */
export function functionName(program: Program, point: number): string {
  return `λ${firstNameIn(program, point)}`;
}

/** The type of closures. */
export class Closures implements BaseType<Closure, AbstractClosure> {
  /** Every closure. */
  readonly top: AbstractClosure = { functions: "any", holds: "any" };
  /** Shared with any type whose values and closures hold one another. */
  readonly membership: Membership = new Membership();
  /** Present if its closures are flat. */
  readonly freeIn: FreeVariables | undefined;
  readonly #resolver: Resolver;
  readonly #showFunction: ShowFunction;
  #sorts: readonly Sort[] = [];
  #lattices: readonly Lifted[] = [];
  #finders: readonly Finder[] = [];
  #environmentAt = -1;
  #nameAt = -1;
  /** How many closures the `abstract` or the `show` under way is inside of, and how many values `show` has listed. */
  #depth = 0;
  #shown = 0;
  readonly #captured: StateTable<readonly unknown[]> = {
    joins: JOINS,
    lattice: {
      top: [],
      leq: (a, b) => this.#lattices.every((each, i) => each.leq(a[i], b[i])),
      join: (a, b) => this.#lattices.map((each, i) => each.join(a[i], b[i])),
      widen: (a, b) => this.#lattices.map((each, i) => each.widen(a[i], b[i])),
    },
  };

  /** By default a function is shown as the program writes it. */
  constructor(resolver: Resolver, showFunction: ShowFunction = sourceText, freeIn?: FreeVariables) {
    this.freeIn = freeIn;
    this.#resolver = resolver;
    this.#showFunction = showFunction;
  }

  /** Learns the parts from a primitive that lists them, and gives each part's position in that list. */
  fit(signature: Signature, listed: readonly Sort[]): number[] {
    const order = [...listed.keys()].sort((a, b) => listed[a].id - listed[b].id);
    const sorts = order.map((i) => listed[i]);
    if (environmentAmong(signature, sorts) < 0 || !sorts.some(({ kind }) => kind === "variant")) {
      signature.misfit("a part of the program and an environment among the parts of a closure");
    }
    if (this.#sorts.length > 0 && this.#sorts.map(({ id }) => id).join() !== sorts.map(({ id }) => id).join()) {
      signature.misfit("the same parts wherever a closure is made or opened");
    }
    this.#sorts = sorts;
    this.#lattices = sorts.map(signature.lattice);
    this.#finders = sorts.map((sort) => finderOf(signature, sort));
    this.#environmentAt = environmentAmong(signature, sorts);
    this.#nameAt = sorts.findIndex((sort) => isLike(signature, sort, names));
    return order;
  }

  /** Inclusion. */
  leq(a: AbstractClosure, b: AbstractClosure): boolean {
    return isSubset(a.functions, b.functions) && isSubset(this.references(a), this.references(b));
  }

  /** Union. */
  join(a: AbstractClosure, b: AbstractClosure): AbstractClosure {
    const functions = union(a.functions, b.functions);
    const holds = union(this.references(a), this.references(b));
    return functions === a.functions && holds === this.references(a) && a.call === b.call
      ? a
      : { functions, holds, call: a.call === b.call ? a.call : undefined };
  }

  /** Union: a program has finitely many functions and call strings. */
  widen(previous: AbstractClosure, next: AbstractClosure): AbstractClosure {
    return this.join(previous, next);
  }

  /** Without its call. */
  detach(closure: AbstractClosure): AbstractClosure {
    return closure.call === undefined ? closure : { functions: closure.functions, holds: closure.holds };
  }

  /** What it holds. */
  references({ functions, holds = EMPTY }: AbstractClosure): References {
    return functions === "any" ? functions : holds;
  }

  /** The address of the closures with these abstract parts, whose code is part of the program. */
  addressOf(parts: readonly unknown[], program: Program): Address {
    const point = this.functionOf(parts, program);
    const name = parts[this.#nameAt] as Token<Name> | undefined;
    const label = name === undefined || name === ANY_TOKEN ? firstNameIn(program, point) : name.text;
    const environment = this.#timed(parts, program)[this.#environmentAt] as AbstractEnvironment;
    return addressOf(program, point, this.#environments.key(environment), label);
  }

  /** The abstract closure of some abstract parts, which the AI-state then holds. */
  close(given: readonly unknown[], context: AbstractContext): AbstractClosure {
    const { program } = context;
    if (this.functionOf(given, program) < 0) return this.top;
    const parts = given.map((part, i) => this.#lattices[i].detach(part));
    const address = this.addressOf(parts, program);
    context.grow(this.#captured, address.index, this.#timed(parts, program));
    return { functions: setOf(address), holds: parts.map((part, i) => this.#finders[i](part)).reduce(union) };
  }

  /** The abstract parts of each function, with the call string of the call that opens it. */
  open({ functions, call }: AbstractClosure, context: AbstractContext): (readonly unknown[])[] {
    if (functions === "any") return [this.#lattices.map(({ top }) => top)];
    return inSourceOrder(functions).flatMap(({ index }) => {
      const parts = context.read(this.#captured, index);
      if (parts === undefined) return [];
      const environment = parts[this.#environmentAt] as AbstractEnvironment;
      // An entry stands for many closures, so each read gives parts that no claim names yet.
      const own = parts.map((part, i) => this.#lattices[i].detach(part));
      return [own.with(this.#environmentAt, { ...environment, calls: call?.calls ?? environment.calls })];
    });
  }

  /**
   * The point of the function that some parts come from; negative if their code is no part of the program. Code that
   * is alone with its environment is the whole function; otherwise it is a part of the function, such as the body.
   */
  functionOf(parts: readonly unknown[], program: Program): number {
    const code = (parts as Variant[]).find((part, i) => this.#sorts[i].kind === "variant" && part.point >= 0);
    if (code === undefined) return -1;
    return parts.length === 2 ? code.point : program.parentOf(code.point) ?? code.point;
  }

  /** Puts what the closure captures in the AI-state. */
  abstract({ parts }: Closure, context: AbstractContext): AbstractClosure {
    if (this.#depth === ABSTRACTED_DEPTH) return this.top;
    return this.close(this.#inside(() => parts.map((part, i) => this.#lattices[i].abstract(part, context))), context);
  }

  /** Its function must be in the set, and its parts in what the AI-state holds for that function. */
  contains({ functions }: AbstractClosure, closure: Closure, context: AbstractContext): boolean {
    if (functions === "any") return true;
    const point = this.functionOf(closure.parts, context.program);
    return membersOf(functions).some((address) =>
      address.point === point && this.membership.holds(closure, address, () => {
        const parts = context.read(this.#captured, address.index);
        return parts !== undefined &&
          closure.parts.every((part, i) => this.#lattices[i].contains(parts[i], part, context));
      })
    );
  }

  /** The function, then the values that it captures for the names in it: `λy. x [x ↦ λz. z]`. */
  show({ parts }: Closure, program: Program): string {
    const point = this.functionOf(parts, program);
    const { show } = this.#resolver;
    if (this.#depth === 0) this.#shown = 0;
    if (point < 0) {
      return `<${parts.map((part, i) => this.#shownPart(() => show(this.#sorts[i], part, program))).join(", ")}>`;
    }
    const { contents } = this.#environments;
    const bindings = program.namesIn(point).flatMap((name) => {
      const value = name === parts[this.#nameAt]
        ? undefined
        : get(parts[this.#environmentAt] as Environment, name.index);
      return value === undefined ? [] : [`${name.text} ↦ ${this.#shownPart(() => show(contents, value, program))}`];
    });
    return this.#showFunction(program, point) + (bindings.length === 0 ? "" : ` [${bindings.join(", ")}]`);
  }

  /** Each function by its first parameter: `{λx, λy}`. */
  describe({ functions }: AbstractClosure): Description {
    if (functions === "any") return { reachable: true, text: "⊤" };
    const closures = [...new Map(membersOf(functions).map(({ point, label }) => [point, label])).values()].sort();
    const texts = closures.map((parameter) => `λ${parameter}`);
    return { reachable: true, text: texts.length === 1 ? texts[0] : `{${texts.join(", ")}}`, closures };
  }

  /** Code from anywhere in the program, with random other parts. */
  generate(random: Random, program: Program): Closure {
    return new Closure(this.#sorts.map((sort) =>
      this.#resolver.baseType(sort)?.generate?.(random, program) ??
        random.pick(program.nodes.filter(({ point }) => program.sortOf(point) === sort))
    ));
  }

  get #environments(): Environments {
    return this.#resolver.baseType(this.#sorts[this.#environmentAt]) as Environments;
  }

  /** Under k-CFA, the parts with no call string but those of the function's own variables. */
  #timed(parts: readonly unknown[], program: Program): readonly unknown[] {
    if (!this.#environments.isTimed) return parts;
    const environment = parts[this.#environmentAt] as AbstractEnvironment;
    const point = this.functionOf(parts, program);
    const own = this.freeIn?.(program, point) ?? program.namesIn(point);
    return parts.with(this.#environmentAt, {
      ...environment,
      calls: "",
      times: restricted(environment.times ?? EMPTY, own),
    });
  }

  #shownPart(show: () => string): string {
    return ++this.#shown > MOST_SHOWN ? "…" : this.#inside(show);
  }

  #inside<T>(action: () => T): T {
    this.#depth++;
    try {
      return action();
    } finally {
      this.#depth--;
    }
  }
}

/**
 * The paper's `clos`. `showFunction` gives the text of a function in the result of a run. With `freeIn`, they
 * can be flat.
 */
export function closures(showFunction?: ShowFunction, freeIn?: FreeVariables): TypeItem {
  return (resolver) => new Closures(resolver, showFunction, freeIn);
}
