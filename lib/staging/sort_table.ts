import type { Case, Sort } from "../model/sort.ts";
import type { Type, TypeDeclaration } from "../skel/core.ts";

const KINDS = { unspecified: "leaf", variant: "variant", record: "tuple" } as const;

/** A declared type. It is a class so that all share their getters, without which V8 reads each of them slowly. */
class NamedSort implements Sort {
  readonly id: number;
  readonly kind: Sort["kind"];
  readonly declaration: TypeDeclaration;
  readonly args: readonly Sort[];
  readonly #table: SortTable;
  #items?: readonly Sort[];
  #cases?: readonly Case[];

  constructor(id: number, declaration: TypeDeclaration, args: readonly Sort[], table: SortTable) {
    this.id = id;
    this.kind = KINDS[declaration.kind];
    this.declaration = declaration;
    this.args = args;
    this.#table = table;
  }

  get items(): readonly Sort[] {
    return this.#items ??= this.kind === "tuple" ? this.#members().map(({ payload }) => payload) : [];
  }

  get cases(): readonly Case[] {
    return this.#cases ??= this.kind === "variant" ? this.#members() : [];
  }

  #members(): Case[] {
    return this.declaration.members.map(({ name, type }, tag) => ({
      tag,
      name,
      payload: this.#table.of(type, this.args),
    }));
  }
}

/** Makes the sorts of one semantics. */
export class SortTable {
  readonly #sorts = new Map<string, Sort>();
  readonly #declarations = new Map<TypeDeclaration, number>();
  /** `()`. */
  readonly unit: Sort = this.tuple([]);
  /** Stands for the type arguments of polymorphic recursion, which would grow without end. */
  readonly erased: Sort = this.#intern("erased", (id) => ({ id, kind: "leaf", args: [], items: [], cases: [] }));

  /** Those that have been made so far. */
  get all(): Sort[] {
    return [...this.#sorts.values()];
  }

  /** The sort of `type`, with `args` for its parameters. */
  of(type: Type, args: readonly Sort[] = []): Sort {
    switch (type.kind) {
      case "parameter":
        return args[type.index];
      case "tuple":
        return this.tuple(type.items.map((item) => this.of(item, args)));
      case "arrow":
        return this.arrow(this.of(type.from, args), this.of(type.to, args));
      case "named":
        return this.named(type.declaration, type.args.map((arg) => this.of(arg, args)));
    }
  }

  /** A plain tuple. */
  tuple(items: readonly Sort[]): Sort {
    return this.#intern(`(${idsOf(items)}`, (id) => ({ id, kind: "tuple", args: [], items, cases: [] }));
  }

  /** A function. Its first case stands for functions that come from outside the semantics. */
  arrow(from: Sort, to: Sort): Sort {
    const cases = [{ tag: 0, name: "⊤", payload: this.unit }];
    return this.#intern(`>${from.id},${to.id}`, (id) => ({ id, kind: "function", args: [from, to], items: [], cases }));
  }

  /** Adds a kind of closure to a function sort. */
  addCase(sort: Sort, added: Case): void {
    (sort.cases as Case[]).push(added);
  }

  /** A declared type. Its members are made on demand, since it may be recursive. */
  named(declaration: TypeDeclaration, args: readonly Sort[]): Sort {
    if (!this.#declarations.has(declaration)) this.#declarations.set(declaration, this.#declarations.size);
    const key = `${this.#declarations.get(declaration)}<${idsOf(args)}`;
    return this.#intern(key, (id) => new NamedSort(id, declaration, args, this));
  }

  #intern(key: string, make: (id: number) => Sort): Sort {
    let sort = this.#sorts.get(key);
    if (sort === undefined) this.#sorts.set(key, sort = make(this.#sorts.size));
    return sort;
  }
}

function idsOf(sorts: readonly Sort[]): string {
  return sorts.map((sort) => sort.id).join();
}
