/** The state of checking one body: its local variables, and the nodes whose types are not yet final. */
import type { ListShape } from "../model/list_shape.ts";
import type { Span } from "../model/source.ts";
import type { Term, Type, TypeDeclaration, ValueDeclaration, Variable } from "./core.ts";
import { attempt, Consequence, refuse, suggestion } from "./errors.ts";
import { checkArity, type Scope } from "./scope.ts";
import type { Field, OfKind, Reference, TypeSyntax } from "./syntax_tree.ts";
import { listShapeOf, partsOf, substitute } from "./types.ts";
import { describe, FAULTY, isUnknown, known, Settler, unify, unknown } from "./unify.ts";

/** A declared type with its arguments. */
export type NamedType = OfKind<Type, "named">;

/** The type of a member of `type`. */
export function memberType(type: NamedType, index: number): Type {
  return substitute(type.declaration.members[index].type, type.args);
}

/** The type of a list in brackets. */
export interface ListType {
  readonly type: NamedType;
  readonly shape: ListShape;
  /** The types of the components that make a member. */
  readonly components: readonly Type[];
  /** The one component, or the tuple of them. */
  readonly member: Type;
}

/** What terms, patterns and skeletons share while they are checked. */
export class Inference {
  /** The file's names. */
  readonly scope: Scope;
  readonly #parameters: readonly string[];
  readonly #locals = new Map<string, Variable>();
  readonly #hidden: { name: string; variable: Variable | undefined }[] = [];
  readonly #unsettled: { type: Type; readonly span: Span }[] = [];
  readonly #typeArgs: { args: Type[]; span: Span }[] = [];

  /** `parameters` are the type parameters of the declaration. */
  constructor(scope: Scope, parameters: readonly string[]) {
    this.scope = scope;
    this.#parameters = parameters;
  }

  /** The type that `syntax` writes. */
  type(syntax: TypeSyntax): Type {
    return this.scope.type(syntax, this.#parameters);
  }

  /** Every node and variable passes through here, so that `finish` can settle its type. */
  node<const Node extends { readonly type: Type; readonly span: Span }>(node: Node): Node {
    if (node.type.kind !== "named" || node.type.args.length > 0) this.#unsettled.push(node);
    return node;
  }

  /** A new variable, not yet in scope. */
  variable(name: string, type: Type, span: Span): Variable {
    return this.node({ name, type, span });
  }

  /** Gives every node its final type. */
  finish(): void {
    const settler = new Settler();
    for (const node of this.#unsettled) node.type = settler.settle(node.type, node.span);
    for (const { args, span } of this.#typeArgs) args.forEach((arg, index) => args[index] = settler.settle(arg, span));
  }

  /** A point that `leave` can go back to. */
  mark(): number {
    return this.#hidden.length;
  }

  /** What `action` gives or, after an error that the check goes on from, what `instead` gives in the same scope. */
  attempt<T>(action: () => T, instead: () => T): T {
    const mark = this.mark();
    return attempt(this.scope.faults, action, () => {
      this.leave(mark);
      return instead();
    });
  }

  /** Brings a variable into scope. */
  bind(variable: Variable): void {
    this.#hidden.push({ name: variable.name, variable: this.#locals.get(variable.name) });
    this.#locals.set(variable.name, variable);
  }

  /** Forgets the variables bound since `mark`. */
  leave(mark: number): void {
    while (this.#hidden.length > mark) {
      const { name, variable } = this.#hidden[this.#hidden.length - 1];
      this.#hidden.pop();
      if (variable === undefined) this.#locals.delete(name);
      else this.#locals.set(name, variable);
    }
  }

  /** The variable or declared value that a reference names. */
  value(reference: Reference): Term {
    const { module, name, span } = reference;
    const variable = module === null ? this.#locals.get(name) : undefined;
    if (variable === undefined) {
      const declaration = this.scope.find("value", reference, "name", this.#locals.keys());
      return this.global(declaration, span, this.#written(reference, declaration.parameters.length));
    }
    if (reference.typeArgs !== null) checkArity(reference, 0);
    return this.node({ kind: "variable", variable, type: variable.type, span });
  }

  /** A use of a declared value. Its type arguments are inferred unless they are given. */
  global(declaration: ValueDeclaration, span: Span, args: Type[] = declaration.parameters.map(unknown)): Term {
    if (args.length > 0) this.#typeArgs.push({ args, span });
    return this.node({ kind: "global", declaration, typeArgs: args, type: substitute(declaration.type, args), span });
  }

  #written(reference: Reference, arity: number): Type[] | undefined {
    if (reference.typeArgs === null) return undefined;
    checkArity(reference, arity);
    return reference.typeArgs.map((arg) => this.type(arg));
  }

  /** `owner` with the written type arguments, or those of `expected`, or unknown ones. */
  #instance(owner: TypeDeclaration, reference: Reference, expected: Type | undefined): NamedType {
    const args = this.#written(reference, owner.parameters.length);
    if (args === undefined && expected?.kind === "named" && expected.declaration === owner) return expected;
    return { kind: "named", declaration: owner, args: args ?? owner.parameters.map(unknown) };
  }

  /** The constructor that a reference names, and the type that it builds. `bare` says that it has no argument. */
  variant(reference: Reference, expected: Type | undefined, bare: boolean): { type: NamedType; index: number } {
    const head = expected && known(expected);
    const { owner, index } = this.scope.member("constructor", reference, head, ({ owner, index }) => {
      const { type } = owner.members[index];
      return bare === (type.kind === "tuple" && type.items.length === 0);
    });
    return { type: this.#instance(owner, reference, head), index };
  }

  /** The type of the list at `span`: the expected one, or else the only one. */
  list(expected: Type | undefined, span: Span): ListType {
    let type = expected && known(expected);
    if (type === FAULTY) throw new Consequence();
    if (type === undefined || isUnknown(type)) {
      const declaration = this.scope.onlyList(span);
      type = { kind: "named", declaration, args: declaration.parameters.map(unknown) };
    }
    const shape = type.kind === "named" ? listShapeOf(type.declaration) : undefined;
    if (type.kind !== "named" || shape === undefined) {
      refuse(`this is a list but ${describe(type, span)} is expected`, span);
    }
    const components = partsOf(memberType(type, shape.link)).toSpliced(shape.rest, 1);
    return {
      type,
      shape,
      components,
      member: components.length === 1 ? components[0] : { kind: "tuple", items: components },
    };
  }

  /** The record type that has these fields, and the index of each. `whole` says that they should be all it has. */
  record(
    fields: readonly Pick<Field<unknown>, "field">[],
    expected: Type | undefined,
    whole = false,
  ): { type: NamedType; indices: number[] } {
    const head = expected && known(expected);
    const { field: lead } = fields.find(({ field }) => field.module !== null) ?? fields[0];
    const { owner } = this.scope.member("field", lead, head, (candidate) => {
      const names = this.scope.placesIn(candidate.owner);
      return (!whole || names.size === fields.length) && fields.every(({ field }) => names.has(field.name));
    });
    const type = this.#instance(owner, lead, head);
    const places = this.scope.placesIn(owner);
    const seen = new Set<string>();
    const indices = fields.map(({ field }) => {
      const { module, name, span } = field;
      if (seen.has(name)) refuse(`the field \`${name}\` is given twice`, span);
      seen.add(name);
      const foreign = module !== null && this.scope.member("field", field, type).owner !== owner;
      const index = places.get(name);
      if (index !== undefined && !foreign) return index;
      if (foreign) refuse(`\`${module}::${name}\` is not a field of ${owner.name}`, span);
      return refuse(`the type ${owner.name} has no field \`${name}\`${suggestion(name, places.keys())}`, span);
    });
    return { type, indices };
  }
}

/** Makes `actual` the `expected` type, or refuses the text at `span` with what `explain` says of the two. */
export function expectType(
  actual: Type,
  expected: Type,
  span: Span,
  explain: (actual: string, expected: string) => string,
): void {
  if (!unify(actual, expected, span)) refuse(explain(describe(actual, span), describe(expected, span)), span);
}
