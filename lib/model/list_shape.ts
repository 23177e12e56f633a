/** The types that brackets can write: variants such as `Nil | Cons (a, list)`, whatever their names. */

/** How a type makes its lists. */
export interface ListShape {
  /** The tag of the constructor with no argument. */
  readonly empty: number;
  /** The tag of the other. Its argument is a tuple: a list, and one or more components that make a member. */
  readonly link: number;
  /** Where that tuple has the list. If it is first, the member is the list's last; otherwise it is the first. */
  readonly rest: number;
}

/** The shape of a variant, if it is a list. `payloads` has the components of each argument that is a plain tuple. */
export function listShape<T>(
  payloads: readonly (readonly T[] | undefined)[],
  isItself: (component: T) => boolean,
): ListShape | undefined {
  const empty = payloads.findIndex((components) => components?.length === 0);
  const components = payloads.length === 2 ? payloads[1 - empty] : undefined;
  if (components?.filter(isItself).length !== 1) return undefined;
  return { empty, link: 1 - empty, rest: components.findIndex(isItself) };
}

/** Builds a list from its members, in a loop. `link` is given each member, its index, and the list that it joins. */
export function buildList<Member, List>(
  { rest }: ListShape,
  members: readonly Member[],
  empty: List,
  link: (list: List, member: Member, index: number) => List,
): List {
  return rest === 0 ? members.reduce(link, empty) : members.reduceRight(link, empty);
}
