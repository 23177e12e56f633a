/** What the grammar gives. Every number here is the index of a token. */

/** An expression. All have one shape, which keeps the walks over them fast. */
export interface Expression {
  /** `assert`, `check` and `assume` come from annotations and from macros; `foreign` is outside the subset. */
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
    | "call"
    | "binary"
    | "comparison"
    | "logical"
    | "conditional"
    | "assignment"
    | "comma"
    | "assert"
    | "check"
    | "assume"
    | "foreign";
  /** The name, the literal, the operator, the function called, or the name of a foreign construct. */
  readonly text: string;
  /** The token that `text` comes from. */
  readonly at: number;
  /** Its first token. */
  readonly first: number;
  /** Its last token. */
  readonly last: number;
  /** From left to right. */
  readonly operands: readonly Expression[];
  /** The type in a cast or a `sizeof`. */
  readonly type: Typed | undefined;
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
): Expression {
  return { kind, text, at, first, last, operands, type };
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
}

/** One of the words that open a declaration. */
export type Specifier =
  | { readonly kind: "type" | "qualifier" | "alias" | "aggregate" | "attribute"; readonly at: number }
  | Enumeration;

/** A step from a declared name toward its specifiers. */
export type Derivation =
  | { readonly kind: "pointer" | "array"; readonly at: number }
  | { readonly kind: "function"; readonly at: number; readonly parameters: readonly Typed[] };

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
  | Extent & { readonly kind: "return" | "case"; readonly value: Expression | null }
  | Extent & { readonly kind: "label" | "goto"; readonly name: string }
  | Extent & { readonly kind: "plain" | "empty" | "break" | "continue" }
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
