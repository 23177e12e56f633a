/** Skel as it is written: what grammar.peggy gives. A part that is left out is `null`. */
import type { Span } from "../model/source.ts";

/** Anything with a place. */
interface Located {
  /** Its text. */
  readonly span: Span;
}

/** A name where it is declared. */
export interface Word extends Located {
  /** The name. */
  readonly text: string;
}

/** A name where it is used: `x`, `m::C`, `list<t>`. */
export interface Reference extends Located {
  /** Tells it from other expressions. */
  readonly kind: "reference";
  /** What stands before `::`. */
  readonly module: string | null;
  /** The name itself. */
  readonly name: string;
  /** What stands between `<` and `>`. */
  readonly typeArgs: readonly TypeSyntax[] | null;
}

/** A type. */
export type TypeSyntax =
  & Located
  & (
    | { readonly kind: "named"; readonly reference: Reference }
    | { readonly kind: "tuple"; readonly items: readonly TypeSyntax[] }
    | { readonly kind: "arrow"; readonly from: TypeSyntax; readonly to: TypeSyntax }
  );

/** `field = value`, in a record, an update or a record pattern. */
export interface Field<T> {
  /** The field's name. */
  readonly field: Reference;
  /** A term or a pattern. */
  readonly value: T;
}

/** A pattern. */
export type PatternSyntax =
  & Located
  & (
    | { readonly kind: "wildcard" }
    | { readonly kind: "variable"; readonly name: string }
    | { readonly kind: "construct"; readonly reference: Reference; readonly payload: PatternSyntax | null }
    | { readonly kind: "tuple"; readonly items: readonly PatternSyntax[] }
    | { readonly kind: "record"; readonly fields: readonly Field<PatternSyntax>[] }
    | { readonly kind: "list"; readonly items: readonly PatternSyntax[] }
    | { readonly kind: "or"; readonly choices: readonly PatternSyntax[] }
    | { readonly kind: "annotated"; readonly inner: PatternSyntax; readonly type: TypeSyntax }
  );

/** The `@` of `=@`, or the `%bind` of `=%bind`. */
export type BinderUse =
  & Located
  & ({ readonly kind: "symbol"; readonly name: string } | { readonly kind: "function"; readonly target: Reference });

/** `let pattern = bound in`, or `bound;` with a wildcard for its pattern. */
export interface Step extends Located {
  /** What the result must match. */
  readonly pattern: PatternSyntax;
  /** What follows the `=` or the `;`. */
  readonly binder: BinderUse | null;
  /** What runs first. */
  readonly bound: Expression;
}

/** A term or a skeleton. `C x` is an `apply`. */
export type Expression =
  | Reference
  | Located
    & (
      | { readonly kind: "tuple"; readonly items: readonly Expression[] }
      | { readonly kind: "record"; readonly fields: readonly Field<Expression>[] }
      | { readonly kind: "list"; readonly items: readonly Expression[] }
      | { readonly kind: "field"; readonly target: Expression; readonly field: Reference }
      | { readonly kind: "component"; readonly target: Expression; readonly position: number }
      | { readonly kind: "update"; readonly target: Expression; readonly fields: readonly Field<Expression>[] }
      | { readonly kind: "lambda"; readonly parameter: PatternSyntax; readonly body: Expression }
      | { readonly kind: "annotated"; readonly inner: Expression; readonly type: TypeSyntax }
      | { readonly kind: "apply"; readonly callee: Expression; readonly args: readonly Expression[] }
      | { readonly kind: "chain"; readonly steps: readonly Step[]; readonly last: Expression }
      | { readonly kind: "exists" }
      | { readonly kind: "branch"; readonly branches: readonly Expression[] }
      | {
        readonly kind: "match";
        readonly scrutinee: Expression;
        readonly arms: readonly { readonly pattern: PatternSyntax; readonly body: Expression }[];
      }
    );

/** The nodes of one kind. */
export type OfKind<Node, Kind> = Extract<Node, { readonly kind: Kind }>;

/** What follows the name of a declared type. */
type TypeDefinition =
  | { readonly kind: "unspecified" }
  | { readonly kind: "alias"; readonly type: TypeSyntax }
  | {
    readonly kind: "variant" | "record";
    readonly members: readonly { readonly name: Word; readonly type: TypeSyntax | null }[];
  };

/** A declaration. The `type` of a value with `patterns` is its result's. */
export type Declaration =
  & { readonly name: Word }
  & (
    | { readonly kind: "type"; readonly parameters: readonly Word[]; readonly definition: TypeDefinition }
    | {
      readonly kind: "value";
      readonly parameters: readonly Word[];
      readonly patterns: readonly PatternSyntax[];
      readonly type: TypeSyntax;
      readonly body: Expression | null;
    }
    | { readonly kind: "binder"; readonly target: Reference }
    | { readonly kind: "require" }
    | { readonly kind: "open" }
  );

/** Whether a reference names a constructor. */
export function isConstructor({ name }: Reference): boolean {
  return name[0] !== name[0].toLowerCase();
}

/** A reference as it is written, without its type arguments. */
export function showReference({ module, name }: Reference): string {
  return module === null ? name : `${module}::${name}`;
}
