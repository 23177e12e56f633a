/**
 * First-order code: the form that both interpreters compile. It has no polymorphism, no nested pattern and no
 * function value; a closure is a constructor that holds what it captures (Reynolds's defunctionalisation).
 */
import type { Span } from "../model/source.ts";
import type { ValueDeclaration } from "../skel/core.ts";
import type { Sort } from "../model/sort.ts";

/** A variable. Identity is object identity. */
export interface Local {
  readonly kind: "local";
  readonly sort: Sort;
}

/** A term, which cannot fail. */
export type Atom =
  | Local
  | {
    readonly kind: "construct";
    readonly sort: Sort;
    readonly tag: number;
    readonly payload: Atom;
    /** For a term of the program's own types: the term under evaluation, where any failure in it is reported. */
    readonly origin?: Local;
  }
  | { readonly kind: "tuple"; readonly sort: Sort; readonly items: readonly Atom[] };

/** An unspecified value at one choice of type arguments. Plain tuples among its arguments are spread. */
export interface PrimitiveUse {
  readonly kind: "primitive";
  readonly declaration: ValueDeclaration;
  readonly parameters: readonly Sort[];
  readonly result: Sort;
}

/** A function. Plain tuples among its arguments are spread. */
export interface Routine {
  readonly kind: "routine";
  /** Its place among the routines of a stage. */
  readonly id: number;
  readonly name: string;
  /** A "part" is a piece of another routine; "apply" dispatches on a closure. */
  readonly role: "named" | "lambda" | "part" | "apply" | "entry";
  readonly result: Sort;
  /** The name of a named function in the semantics, or the text of a lambda. */
  span?: Span;
  parameters: readonly Local[];
  body: Code;
  /** The routines that its body calls, if a snapshot has them. They spare reading the body. */
  readonly callees?: readonly Routine[];
}

/** What a `let` can bind. */
export type Step =
  | { readonly kind: "return"; readonly atom: Atom }
  | {
    readonly kind: "call";
    readonly target: Routine | PrimitiveUse;
    readonly args: readonly Atom[];
    /** The application in the semantics. Absent for a call that staging made up. */
    readonly span?: Span;
  }
  | { readonly kind: "exists"; readonly sort: Sort; readonly span?: Span };

export interface SwitchCase {
  readonly tag: number;
  readonly payload: Local;
  readonly body: Code;
}

export type Code =
  | Step
  | { readonly kind: "let"; readonly local: Local; readonly bound: Step; readonly body: Code }
  | { readonly kind: "unpack"; readonly local: Local; readonly items: readonly Local[]; readonly body: Code }
  | {
    readonly kind: "switch";
    readonly local: Local;
    readonly cases: readonly SwitchCase[];
    readonly otherwise: Code;
    /** The `match`, or the pattern of a `let` or a parameter. Absent for a dispatch on closures. */
    readonly span?: Span;
    /** The whole value that those patterns are tried on. It is for messages, and its locals may be dead here. */
    readonly matched?: Atom;
  }
  | { readonly kind: "branch"; readonly branches: readonly Code[]; readonly span?: Span };

/** The code with no result, where no pattern matches. The abstract interpreters know it by its identity. */
export const FAIL: Code = { kind: "branch", branches: [] };

export function local(sort: Sort): Local {
  return { kind: "local", sort };
}

export function isStep(code: Code): code is Step {
  return code.kind === "return" || code.kind === "call" || code.kind === "exists";
}

/** The code directly inside `code`. */
export function childrenOf(code: Code): readonly Code[] {
  switch (code.kind) {
    case "let":
      return [code.bound, code.body];
    case "unpack":
      return [code.body];
    case "switch":
      return [...code.cases.map((each) => each.body), code.otherwise];
    case "branch":
      return code.branches;
    default:
      return [];
  }
}

function localsOf(atom: Atom): Local[] {
  if (atom.kind === "local") return [atom];
  if (atom.kind === "tuple") return atom.items.flatMap(localsOf);
  return atom.origin === undefined ? localsOf(atom.payload) : [atom.origin, ...localsOf(atom.payload)];
}

/** Finds the locals that code reads and does not bind. */
export class Liveness {
  readonly #known = new Map<Code, ReadonlySet<Local>>();

  of(code: Code): ReadonlySet<Local> {
    // A chain of lets is walked from its end, so that its length is not depth of the stack.
    const chain: Code[] = [];
    for (let link = code; !this.#known.has(link); link = link.body) {
      chain.push(link);
      if (link.kind !== "let") break;
    }
    for (const link of chain.reverse()) this.#known.set(link, new Set(this.#read(link)));
    return this.#known.get(code)!;
  }

  /** What `code` reads apart from `bound`. */
  without(code: Code, bound: readonly Local[]): Local[] {
    return [...this.of(code)].filter((each) => !bound.includes(each));
  }

  #read(code: Code): Local[] {
    switch (code.kind) {
      case "return":
        return localsOf(code.atom);
      case "call":
        return code.args.flatMap(localsOf);
      case "exists":
        return [];
      case "let":
        return [...this.of(code.bound), ...this.without(code.body, [code.local])];
      case "unpack":
        return [code.local, ...this.without(code.body, code.items)];
      case "switch":
        return [
          code.local,
          ...code.cases.flatMap((each) => this.without(each.body, [each.payload])),
          ...this.of(code.otherwise),
        ];
      case "branch":
        return code.branches.flatMap((each) => [...this.of(each)]);
    }
  }
}
