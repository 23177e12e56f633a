/**
 * The typed core: what the type checker gives and both interpreters take. Aliases are expanded and names resolved.
 * Binders, `;`, local functions, parameter lists and record updates are spelt out with the forms below.
 */
import type { Source, Span } from "../model/source.ts";

/** A type. `()` is the tuple of no items; no tuple has one item. */
export type Type =
  | { readonly kind: "named"; readonly declaration: TypeDeclaration; readonly args: readonly Type[] }
  | { readonly kind: "tuple"; readonly items: readonly Type[] }
  | { readonly kind: "arrow"; readonly from: Type; readonly to: Type }
  /** The `index`th type parameter of the enclosing declaration. */
  | { readonly kind: "parameter"; readonly index: number; readonly name: string };

/** A constructor with the type of its argument, or a field with its type. */
export interface Member {
  /** As declared. */
  readonly name: string;
  /** It may mention the declaration's parameters. */
  readonly type: Type;
}

/** A declared type other than an alias. Identity is object identity. */
export interface TypeDeclaration {
  /** An unspecified type has no members. */
  readonly kind: "unspecified" | "variant" | "record";
  /** `t` in the main file, `m::t` in the module `m`. */
  readonly name: string;
  /** The names of its type parameters. */
  readonly parameters: readonly string[];
  /** Constructors or fields, in the order of the source. */
  readonly members: readonly Member[];
  /** The name in the source. */
  readonly span: Span;
}

/** A declared value. `val f (x: a) (y: b): c = S` has the body `λx → λy → S`. */
export interface ValueDeclaration {
  /** `f` in the main file, `m::f` in the module `m`. */
  readonly name: string;
  /** The names of its type parameters. */
  readonly parameters: readonly string[];
  /** Its whole type. */
  readonly type: Type;
  /** Absent if the value is unspecified. */
  readonly body?: Term;
  /** The name in the source. */
  readonly span: Span;
}

/** A local variable. Identity is object identity; both sides of an or-pattern bind the same objects. */
export interface Variable {
  /** As written. */
  readonly name: string;
  /** Its type. */
  readonly type: Type;
}

/** What every term, pattern and skeleton has. */
interface Typed {
  /** The type of the value that it gives or matches. */
  readonly type: Type;
  /** Its text. */
  readonly span: Span;
}

/** A term. A record is a `tuple` of its fields in declaration order, whose type is the record's. */
export type Term =
  & Typed
  & (
    | { readonly kind: "variable"; readonly variable: Variable }
    | { readonly kind: "global"; readonly declaration: ValueDeclaration; readonly typeArgs: readonly Type[] }
    | { readonly kind: "construct"; readonly index: number; readonly payload: Term }
    | { readonly kind: "tuple"; readonly items: readonly Term[] }
    | { readonly kind: "project"; readonly tuple: Term; readonly index: number }
    | { readonly kind: "lambda"; readonly parameter: Pattern; readonly body: Skeleton }
  );

/** A pattern. A record pattern is a `tuple` with a wildcard for each field left out; `C` alone is `C ()`. */
export type Pattern =
  & Typed
  & (
    | { readonly kind: "wildcard" }
    | { readonly kind: "variable"; readonly variable: Variable }
    | { readonly kind: "construct"; readonly index: number; readonly payload: Pattern }
    | { readonly kind: "tuple"; readonly items: readonly Pattern[] }
    | { readonly kind: "or"; readonly left: Pattern; readonly right: Pattern }
  );

/** An arm of a `match`. */
export interface Arm {
  /** What it matches. */
  readonly pattern: Pattern;
  /** What it then runs. */
  readonly body: Skeleton;
}

/** A skeleton. */
export type Skeleton =
  & Typed
  & (
    | { readonly kind: "return"; readonly term: Term }
    | { readonly kind: "apply"; readonly callee: Term; readonly args: readonly Term[] }
    | { readonly kind: "let"; readonly pattern: Pattern; readonly bound: Skeleton; readonly body: Skeleton }
    /** Any value of its type: `let p : t in S` is a `let` that binds this. */
    | { readonly kind: "exists" }
    | { readonly kind: "branch"; readonly branches: readonly Skeleton[] }
    | { readonly kind: "match"; readonly scrutinee: Skeleton; readonly arms: readonly Arm[] }
  );

/** A well-typed semantics, with all the modules that it needs. */
export interface Semantics {
  /** The main file. */
  readonly source: Source;
  /** By their `name`. */
  readonly types: ReadonlyMap<string, TypeDeclaration>;
  /** By their `name`. */
  readonly values: ReadonlyMap<string, ValueDeclaration>;
  /** Parses and checks a closed skeleton in the scope of the main file. Throws an `InputError`. */
  skeleton(source: Source): Skeleton;
}
