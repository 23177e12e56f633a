/** What the grammar gives. Every number here is the index of a token. */

/** An expression. All have one shape, which keeps the walks over them fast. */
export interface Expression {
  /** `assert`, `check` and `assume` come from annotations and from macros; `unsupported` is refused if reached. */
  readonly kind:
    | "name"
    | "number"
    | "character"
    | "string"
    | "group"
    | "unary"
    | "prefix"
    | "postfix"
    | "cast"
    | "sizeof"
    | "alignof"
    | "offsetof"
    | "compatible"
    | "generic"
    | "va_arg"
    | "index"
    | "member"
    | "dereference"
    | "address"
    | "list"
    | "compound"
    | "statements"
    | "call"
    | "indirect"
    | "binary"
    | "comparison"
    | "logical"
    | "conditional"
    | "assignment"
    | "comma"
    | "assert"
    | "check"
    | "assume"
    | "unsupported";
  /** The name, the literal, the operator, the member, the function called, or the name of a construct. */
  readonly text: string;
  /** The token that `text` comes from. */
  readonly at: number;
  /** Its first token. */
  readonly first: number;
  /** Its last token. */
  readonly last: number;
  /** From left to right. */
  readonly operands: readonly Expression[];
  /** The type in a cast, a `sizeof` or the like. */
  readonly type: Typed | undefined;
  /** What only a few kinds have. */
  readonly detail: Detail | undefined;
}

/** `.name`, `[index]` or `[index ... last]`. */
export interface Designator {
  /** The member's name, or the bracket. */
  readonly at: number;
  /** Absent for a member. */
  readonly index: Expression | null;
  /** The end of a range. */
  readonly last: Expression | null;
}

/** The parts of an expression that are not operands. */
export interface Detail {
  /** For each item of a `list`, what it initialises. An `offsetof` has one such path. */
  readonly designators?: readonly (readonly Designator[])[];
  /** The two types of `compatible`; or those of the choices of a `generic`, where `null` is `default`. */
  readonly types?: readonly (Typed | null)[];
  /** The block of `statements`. */
  readonly body?: Body;
}

const NONE: readonly Expression[] = [];

/** Builds an expression. */
export function expression(
  kind: Expression["kind"],
  text: string,
  at: number,
  first: number = at,
  last: number = at,
  operands: readonly Expression[] = NONE,
  type?: Typed,
  detail?: Detail,
): Expression {
  return { kind, text, at, first, last, operands, type, detail };
}

/** The expression inside any parentheses. */
export function ungrouped(node: Expression): Expression {
  while (node.kind === "group") node = node.operands[0];
  return node;
}

/** Every part of an expression, each after its operands. Operands are left out where `enters` says so. */
export function postorder(root: Expression, enters?: (parent: Expression) => boolean): Expression[] {
  const order: Expression[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    order.push(node);
    if (!enters || enters(node)) { for (const operand of node.operands) pending.push(operand); }
  }
  return order.reverse();
}

/** `enum`, with a tag, members or both. */
export interface Enumeration {
  /** Tells it from other specifiers. */
  readonly kind: "enum";
  /** The keyword. */
  readonly at: number;
  /** Its tag. */
  readonly tag: number | null;
  /** Its members, where it is defined. */
  readonly members: readonly { readonly name: number; readonly value: Expression | null }[] | null;
  /** Those of the type itself. */
  readonly attributes: readonly Specifier[];
}

/** `struct` or `union`, with a tag, members or both. */
export interface Aggregate {
  /** Tells it from other specifiers. */
  readonly kind: "aggregate";
  /** The keyword. */
  readonly at: number;
  /** Its tag. */
  readonly tag: number | null;
  /** Its members, where it is defined. The `value` of a member is its width in bits. */
  readonly members: readonly (Declaration | StaticAssertion)[] | null;
  /** Those of the type itself. */
  readonly attributes: readonly Specifier[];
}

/** One of the words that open a declaration. `_Alignas` and a label `asm` count as attributes. */
export type Specifier =
  | { readonly kind: "type" | "qualifier" | "alias"; readonly at: number }
  | { readonly kind: "attribute"; readonly at: number; readonly value: Expression | null }
  | { readonly kind: "typeof"; readonly at: number; readonly value: Expression | null; readonly type: Typed | null }
  | Enumeration
  | Aggregate;

/** The parameters in a function's declarator. */
export interface Parameters {
  /** Tells it from other steps. */
  readonly kind: "function";
  /** The opening parenthesis. */
  readonly at: number;
  /** In the old style, they have no specifiers. */
  readonly parameters: readonly Typed[];
  /** Whether they end in `...`. */
  readonly isVariadic: boolean;
}

/** A step from a declared name toward its specifiers. */
export type Derivation =
  | { readonly kind: "pointer"; readonly at: number; readonly qualifiers: readonly Specifier[] }
  | { readonly kind: "array"; readonly at: number; readonly length: Expression | null }
  | Parameters;

/** A name, with what makes it more than a plain variable. */
export interface Declarator {
  /** Absent in a cast, and perhaps for a parameter. */
  readonly name: number | null;
  /** The nearest to the name first. */
  readonly derivations: readonly Derivation[];
  /** The attributes written within it or after it. */
  readonly attributes: readonly Specifier[];
}

/** A parameter, or a type in an expression. */
export interface Typed {
  /** Its first token. */
  readonly first: number;
  /** Empty for an implicit `int`. */
  readonly specifiers: readonly Specifier[];
  /** The rest. */
  readonly declarator: Declarator;
}

/** The tokens that a statement covers. */
export interface Extent {
  /** Its first token. */
  readonly first: number;
  /** Its last token. */
  readonly last: number;
}

/** A declaration of any number of names. */
export interface Declaration extends Extent {
  /** Tells it from statements. */
  readonly kind: "declaration";
  /** Shared by all the names. */
  readonly specifiers: readonly Specifier[];
  /** The names. */
  readonly items: readonly { readonly declarator: Declarator; readonly value: Expression | null }[];
}

/** `_Static_assert`. */
export interface StaticAssertion extends Extent {
  /** Tells it from statements. */
  readonly kind: "static assertion";
  /** Must be a constant other than zero. */
  readonly value: Expression;
}

/** The statements of a block or of a branch. A label is an item of its own, before what it labels. */
export type Body = readonly Statement[];

/** `if`, with every `else if` that follows. */
export interface Choice extends Extent {
  /** Tells it from other statements. */
  readonly kind: "if";
  /** One for each `if`. */
  readonly clauses: readonly { readonly first: number; readonly test: Expression; readonly body: Body }[];
  /** The last `else`. */
  readonly otherwise: Body | null;
}

/** `while`, `do`, or `for` without its first clause. */
export interface Loop extends Extent {
  /** `do` tests after the body. */
  readonly kind: "loop" | "do";
  /** Absent means true. */
  readonly test: Expression | null;
  /** The third clause of a `for`. */
  readonly step: Expression | null;
  /** What is repeated. */
  readonly body: Body;
}

/** `switch`. */
export interface Selection extends Extent {
  /** Tells it from other statements. */
  readonly kind: "switch";
  /** What is compared with the cases. */
  readonly value: Expression;
  /** Holds the cases, at any depth. */
  readonly body: Body;
}

/** An item of a block. A `case` without a value is `default`; `plain` is names and numbers between operators. */
export type Statement =
  | Declaration
  | StaticAssertion
  | Choice
  | Loop
  | Selection
  | Extent & { readonly kind: "expression" | "annotation"; readonly value: Expression }
  | Extent & { readonly kind: "return"; readonly value: Expression | null }
  | Extent & { readonly kind: "case"; readonly value: Expression | null; readonly end: Expression | null }
  | Extent & { readonly kind: "label" | "goto"; readonly name: string }
  | Extent & { readonly kind: "plain" | "empty" | "assembly" | "break" | "continue" }
  | Extent & { readonly kind: "block"; readonly body: Body }
  | Extent & { readonly kind: "for"; readonly start: Statement; readonly loop: Loop };

/** A function with its body. */
export interface Definition extends Typed, Extent {
  /** Tells it from declarations. */
  readonly kind: "definition";
  /** The declarations of the parameters, in the style of Kernighan and Ritchie. */
  readonly oldStyle: readonly Declaration[];
  /** Its outermost block. */
  readonly body: Body;
}

/** An item of a file. */
export type External = Declaration | StaticAssertion | Definition;

/** The variables whose address is taken. */
export interface Addressed {
  /** Those of a block and parameters, by the token that declares them. */
  readonly locals: Set<number>;
  /** All others, by name. */
  readonly globals: Set<string>;
}

/** A translation unit. */
export interface File {
  /** In order. */
  readonly items: readonly External[];
  /** What stands after a `&` in them. */
  readonly addressed: Addressed;
}
