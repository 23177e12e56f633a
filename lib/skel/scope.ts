/** What the names of one file mean. */
import { alternatives } from "../model/expectations.ts";
import type { Span } from "../model/source.ts";
import type { Type, TypeDeclaration, ValueDeclaration } from "./core.ts";
import { attempt, Consequence, count, type Faults, refuse, suggestion } from "./errors.ts";
import { type Reference, showReference, type TypeSyntax } from "./syntax_tree.ts";
import { listShapeOf, substitute, UNIT } from "./types.ts";
import { FAULTY, Settler } from "./unify.ts";

/** What a type's name stands for: a declared type or an alias. */
export interface TypeEntry {
  /** As declared. */
  readonly name: string;
  /** How many arguments it takes. */
  readonly arity: number;
  /** In terms of its parameters. An alias's is set once those that it uses are. */
  type: Type;
}

/** A constructor or a field. */
interface MemberEntry {
  /** Its type. */
  readonly owner: TypeDeclaration;
  /** Its place among the owner's members. */
  readonly index: number;
}

/** Constructors and fields may share their name with those of other types. */
interface Entries {
  type: TypeEntry;
  value: ValueDeclaration;
  binder: ValueDeclaration;
  member: MemberEntry[];
}

/** Refuses a reference with the wrong number of type arguments. */
export function checkArity(reference: Reference, arity: number): void {
  const given = reference.typeArgs?.length ?? 0;
  if (given === arity) return;
  const takes = `\`${showReference(reference)}\` takes ${count(arity, "type argument")}`;
  refuse(`${takes} but is given ${given === 0 ? "none" : given}`, reference.span);
}

/** A file's declarations, and the modules that it sees. */
export class Scope {
  /** Its own declarations, by name space. Constructors and fields differ in their first letter. */
  readonly own: { readonly [Space in keyof Entries]: Map<string, Entries[Space]> } = {
    type: new Map(),
    value: new Map(),
    binder: new Map(),
    member: new Map(),
  };
  /** What goes before its names in the core: `m::`, or nothing in the main file. */
  readonly prefix: string;
  /** Present if the check goes on after an error. */
  readonly faults?: Faults;
  readonly #modules: ReadonlyMap<string, Scope>;
  /** Where unqualified names are sought: here, then in what is opened, the latest first. */
  readonly #visible: readonly Scope[];
  readonly #settler = new Settler();
  readonly #places = new Map<TypeDeclaration, ReadonlyMap<string, number>>();

  /** `modules` holds those that are required or opened; `opened` is in the order of the source. */
  constructor(prefix: string, modules: ReadonlyMap<string, Scope>, opened: readonly Scope[], faults?: Faults) {
    this.faults = faults;
    this.prefix = prefix;
    this.#modules = modules;
    const direct = opened.toReversed();
    this.#visible = [...new Set([this, ...direct, ...direct.flatMap((scope) => scope.#visible)])];
  }

  /** The scopes to search. Constructors, fields and binders of a required module need no qualifier. */
  #searched(space: keyof Entries, module: string | null, span: Span): readonly Scope[] {
    if (module === null) {
      const qualified = space === "type" || space === "value" || this.#modules.size === 0;
      return qualified ? this.#visible : [...new Set([...this.#visible, ...this.#modules.values()])];
    }
    const scope = this.#modules.get(module);
    if (scope !== undefined) return scope.#visible;
    const advice = suggestion(module, this.#modules.keys()) || `; add \`require ${module}\``;
    return refuse(`unknown module \`${module}\`${advice}`, span);
  }

  /** What a name means. If nothing, the error calls it a `noun`, and may suggest one of `locals`. */
  find<Space extends keyof Entries>(
    space: Space,
    { module, name, span }: Pick<Reference, "module" | "name" | "span">,
    noun: string = space,
    locals: Iterable<string> = [],
  ): Entries[Space] {
    const scopes = this.#searched(space, module, span);
    for (const scope of scopes) {
      const entry = scope.own[space].get(name);
      if (entry !== undefined) return entry;
    }
    const names = scopes.flatMap((scope) => [...scope.own[space].keys()]);
    if (module !== null) refuse(`the module \`${module}\` has no ${noun} \`${name}\`${suggestion(name, names)}`, span);
    const qualified = [...this.#modules.values()].filter((scope) => scope.own[space].has(name));
    const near = suggestion(name, [...qualified.map((scope) => scope.prefix + name), ...locals, ...names]);
    return refuse(`unknown ${noun} \`${name}\`${near}`, span);
  }

  /** The index of each of a type's members, by name. */
  placesIn(owner: TypeDeclaration): ReadonlyMap<string, number> {
    const places = this.#places.get(owner) ?? new Map(owner.members.map(({ name }, index) => [name, index]));
    this.#places.set(owner, places);
    return places;
  }

  /**
   * The constructor or field that a reference names. The `expected` type decides if it has one of that name;
   * otherwise the nearest file that declares the name must have only one that `fits`.
   */
  member(
    noun: "constructor" | "field",
    reference: Reference,
    expected: Type | undefined,
    fits: (entry: MemberEntry) => boolean = () => true,
  ): MemberEntry {
    const { module, name, span } = reference;
    const scopes = this.#searched("member", module, span);
    const owner = expected?.kind === "named" ? expected.declaration : undefined;
    if (owner !== undefined) {
      for (const scope of scopes) {
        const entry = scope.own.member.get(name)?.find((each) => each.owner === owner);
        if (entry !== undefined) return entry;
      }
      const index = module === null ? this.placesIn(owner).get(name) : undefined;
      if (index !== undefined) return { owner, index };
      if (module === null && owner.members.length > 0 && !scopes.some((scope) => scope.own.member.has(name))) {
        const near = suggestion(name, this.placesIn(owner).keys());
        refuse(`the type ${owner.name} has no ${noun} \`${name}\`${near}`, span);
      }
    }
    const nearest = this.find("member", reference, noun);
    const fitting = scopes.map((scope) => scope.own.member.get(name)?.filter(fits) ?? []);
    const first = fitting.findIndex((entries) => entries.length > 0);
    if (first < 0) return nearest[0];
    // Modules that are only required do not hide one another.
    const entries = module === null && first >= this.#visible.length ? fitting.flat() : fitting[first];
    if (entries.length === 1 || owner !== undefined) return entries[0];
    if (expected === FAULTY) throw new Consequence();
    const owners = alternatives(entries.map((entry) => entry.owner.name));
    return refuse(`the ${noun} \`${name}\` may belong to ${owners}; say which with an annotation \`(... : t)\``, span);
  }

  /** The type of a list in brackets that nothing else decides: the only list-shaped one that the file sees. */
  onlyList(span: Span): TypeDeclaration {
    const members = this.#searched("member", null, span).flatMap((scope) => [...scope.own.member.values()].flat());
    const lists = [...new Set(members.map(({ owner }) => owner))].filter(listShapeOf);
    if (lists.length === 1) return lists[0];
    if (lists.length === 0) {
      refuse("no type here is a list; declare one, as in `type list<a> = Nil | Cons (a, list<a>)`", span);
    }
    const names = alternatives(lists.map(({ name }) => name));
    return refuse(`this list may be of the type ${names}; say which with an annotation \`(... : t)\``, span);
  }

  /** The type that `syntax` writes, in a declaration with these type parameters. */
  type(syntax: TypeSyntax, parameters: readonly string[]): Type {
    return attempt(
      this.faults,
      () => this.#settler.settle(this.#expand(syntax, parameters), syntax.span),
      () => FAULTY,
    );
  }

  #expand(syntax: TypeSyntax, parameters: readonly string[]): Type {
    if (syntax.kind === "arrow") {
      return { kind: "arrow", from: this.#expand(syntax.from, parameters), to: this.#expand(syntax.to, parameters) };
    }
    if (syntax.kind === "tuple") {
      if (syntax.items.length === 0) return UNIT;
      return { kind: "tuple", items: syntax.items.map((item) => this.#expand(item, parameters)) };
    }
    return attempt(this.faults, () => this.#named(syntax.reference, parameters), () => FAULTY);
  }

  #named(reference: Reference, parameters: readonly string[]): Type {
    const { module, name, typeArgs, span } = reference;
    const index = module === null && name !== "_" ? parameters.indexOf(name) : -1;
    if (index >= 0) {
      checkArity(reference, 0);
      return { kind: "parameter", index, name };
    }
    const { arity, type } = this.find("type", reference, "type", parameters);
    checkArity(reference, arity);
    if (typeArgs === null) return type;
    return this.#settler.settle(substitute(type, typeArgs.map((arg) => this.#expand(arg, parameters))), span);
  }
}
