import { InputError } from "../model/input_error.ts";
import type { Span } from "../model/source.ts";
import type { Type, TypeDeclaration } from "../skel/core.ts";

/** A constructor of a variant or, for a function, one kind of closure with what it captures. */
export interface Case {
  /** What a value of this case holds in `tag`. */
  readonly tag: number;
  /** The constructor's or the function's name. */
  readonly name: string;
  /** The sort of its argument. */
  readonly payload: Sort;
}

/** Where a sort comes from. */
export interface SortDeclaration {
  /** `t` in the main file, `m::t` in the module `m`. */
  readonly name: string;
  /** Its constructors or fields, in order. */
  readonly members: readonly { readonly name: string }[];
  /** The name in the source. */
  readonly span: Span;
}

/** A type with no parameter left in it. Equal sorts are one object. */
export interface Sort {
  /** Unique among the sorts of a semantics. */
  readonly id: number;
  /** A "leaf" is an unspecified type. A record is a "tuple" with a declaration. */
  readonly kind: "leaf" | "variant" | "tuple" | "function";
  /** Absent for a function and for a plain tuple. */
  readonly declaration?: SortDeclaration;
  /** Its type arguments; for a function, its argument and its result. */
  readonly args: readonly Sort[];
  /** The components of a tuple. */
  readonly items: readonly Sort[];
  /** The alternatives of a variant or a function, by ascending tag. */
  readonly cases: readonly Case[];
}

/** More sorts than any real semantics reaches from one type; a nested data type reaches infinitely many. */
const MOST_REACHABLE = 5000;

/** Makes the sorts of one semantics. */
export class SortTable {
  readonly #sorts = new Map<string, Sort>();
  readonly #declarations = new Map<TypeDeclaration, number>();
  /** `()`. */
  readonly unit: Sort = this.tuple([]);
  /** Stands for the type arguments of polymorphic recursion, which would grow without end. */
  readonly erased: Sort = this.#intern("erased", (id) => ({ id, kind: "leaf", args: [], items: [], cases: [] }));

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
    return this.#intern(`${this.#declarations.get(declaration)}<${idsOf(args)}`, (id) => {
      const kind = ({ unspecified: "leaf", variant: "variant", record: "tuple" } as const)[declaration.kind];
      let made: Case[] | undefined;
      let items: Sort[] | undefined;
      const members = (): Case[] =>
        made ??= declaration.members.map(({ name, type }, tag) => ({ tag, name, payload: this.of(type, args) }));
      return {
        id,
        kind,
        declaration,
        args,
        get items(): Sort[] {
          return items ??= kind === "tuple" ? members().map((field) => field.payload) : [];
        },
        get cases(): Case[] {
          return kind === "variant" ? members() : [];
        },
      };
    });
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

/** Whether the sort is `()`. */
export function isUnit(sort: Sort): boolean {
  return sort.kind === "tuple" && sort.items.length === 0;
}

/** Whether the sort is a tuple, `()` too, and no record. Calls pass the components of such an argument one by one. */
export function isPlainTuple(sort: Sort): boolean {
  return sort.kind === "tuple" && sort.declaration === undefined;
}

/** The components of a plain tuple, or else the sort alone. */
export function spread(sort: Sort): readonly Sort[] {
  return isPlainTuple(sort) ? sort.items : [sort];
}

/** The sorts of all that a value of `root` may hold. It has `root` only if that is recursive. */
export function sortsWithin(root: Sort): Set<Sort> {
  const partsOf = (sort: Sort): Sort[] => [...sort.items, ...sort.cases.map((each) => each.payload)];
  const found = new Set(partsOf(root));
  for (const sort of found) {
    for (const part of partsOf(sort)) found.add(part);
    if (found.size > MOST_REACHABLE && sort.declaration !== undefined) {
      const { name, span } = sort.declaration;
      throw new InputError("unsupported", `\`${name}\` holds ever larger types, so it cannot be analysed`, span);
    }
  }
  return found;
}

/** The sort as Skel writes it. */
export function showSort(sort: Sort): string {
  const list = (sorts: readonly Sort[]): string => sorts.map(showSort).join(", ");
  if (sort.declaration) return sort.declaration.name + (sort.args.length > 0 ? `<${list(sort.args)}>` : "");
  if (sort.kind !== "function") return sort.kind === "tuple" ? `(${list(sort.items)})` : "_";
  const [from, to] = sort.args;
  return `${from.kind === "function" ? `(${showSort(from)})` : showSort(from)} -> ${showSort(to)}`;
}
