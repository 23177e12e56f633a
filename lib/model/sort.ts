import { InputError } from "./input_error.ts";
import type { Span } from "./source.ts";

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

/** Whether the sort is `()`. */
export function isUnit(sort: Sort): boolean {
  return sort.kind === "tuple" && sort.items.length === 0;
}

/** The first constructor with no argument, with which a variant starts. */
export function firstConstant({ kind, cases }: Sort): Case | undefined {
  return kind === "variant" ? cases.find(({ payload }) => isUnit(payload)) : undefined;
}

/** Whether the sort is a tuple, `()` too, and no record. Calls pass the components of such an argument one by one. */
export function isPlainTuple(sort: Sort): boolean {
  return sort.kind === "tuple" && sort.declaration === undefined;
}

/** The components of a plain tuple, or else the sort alone. */
export function spread(sort: Sort): readonly Sort[] {
  return isPlainTuple(sort) ? sort.items : [sort];
}

/**
 * The sorts of all that a value of `root` may hold. It has `root` only if that is recursive. `heldBy` says what an
 * unspecified type holds.
 */
export function sortsWithin(root: Sort, heldBy: (sort: Sort) => Sort[] = () => []): Set<Sort> {
  const partsOf = (sort: Sort): Sort[] =>
    sort.kind === "leaf" ? heldBy(sort) : [...sort.items, ...sort.cases.map((each) => each.payload)];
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
