/** Finds the objects of a counted heap that an abstract value refers to, whatever its type. */
import {
  AbstractInteger,
  type BaseType,
  type Resolver,
  type Sort,
  Tuples,
  type Variant,
  VectorSum,
} from "../../lib/mod.ts";
import { EMPTY } from "../../lib/values/vector.ts";
import { type Address, type IndexedSet, union } from "./closures_addresses.ts";

/** Some addresses of a counted heap, or any. */
export type References = IndexedSet<Address>;

/** A base type whose values refer to objects, and not through the cells of a container. */
export interface Referring<A> {
  /** Contains the address of each object that a concrete value refers to. */
  references(abstract: A): References;
}

/** Gives the references of an abstract value of one sort. */
export type Finder = (value: unknown) => References;

/** The `point` of a constructor that the semantics built. Any lower one stands for values that are not spelt out. */
const BUILT = -1;

function none(): References {
  return EMPTY;
}

/** The finders of one analyser. */
export class Finders {
  /** Whether the language has pointers. If not, nothing refers to anything. */
  hasPointers = false;
  readonly #finders = new Map<Sort, Finder>();

  /** The finder of a sort. It is made when it is first used, since types may hold one another. */
  of(resolver: Resolver, sort: Sort): Finder {
    let finder = this.#finders.get(sort);
    let made: Finder | undefined;
    if (finder === undefined) this.#finders.set(sort, finder = (value) => (made ??= this.#make(resolver, sort))(value));
    return finder;
  }

  #make(resolver: Resolver, sort: Sort): Finder {
    if (!this.hasPointers || !mayRefer(resolver, sort)) return none;
    if (sort.kind === "leaf") return this.#ofBaseType(resolver, resolver.baseType(sort)!);
    if (sort.kind === "tuple") {
      const items = sort.items.map((item) => this.of(resolver, item));
      return (value) =>
        Tuples.membersOf(value).flatMap((member) => items.map((find, i) => find(member[i]))).reduce(union);
    }
    const payloads: (Finder | undefined)[] = [];
    for (const { tag, payload } of sort.cases) {
      if (mayRefer(resolver, payload)) payloads[tag] = this.of(resolver, payload);
    }
    return (value) => {
      let found: References = EMPTY;
      for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
        const find = payloads[cell.tag];
        if (cell.point < BUILT && (find !== undefined || cell.tag < 0)) return "any";
        if (cell.point === BUILT && find !== undefined) found = union(found, find(cell.payload));
      }
      return found;
    };
  }

  #ofBaseType(resolver: Resolver, type: BaseType & Partial<Referring<unknown>>): Finder {
    const { container } = type;
    if (type.references !== undefined) return (value) => type.references!(value);
    const find = this.of(resolver, container!.members!);
    const measure = new VectorSum<References>(EMPTY, union);
    return (value) => {
      const cells = container!.cells(value);
      // A cell may hold an integer in place of a member.
      const inMember = (member: unknown): References => member instanceof AbstractInteger ? EMPTY : find(member);
      return cells === undefined ? "any" : measure.of(cells, inMember);
    };
  }
}

function mayRefer(resolver: Resolver, whole: Sort): boolean {
  const sorts = new Set([whole]);
  for (const sort of sorts) {
    const type = resolver.baseType(sort);
    if (type !== undefined && "references" in type) return true;
    const parts = [...sort.items, ...sort.cases.map(({ payload }) => payload), type?.container?.members];
    for (const part of parts) if (part !== undefined) sorts.add(part);
  }
  return false;
}

/** For `Resolver.shared`. */
export function noFinders(): Finders {
  return new Finders();
}

/** The finder of a sort, among those that the analyser shares. */
export function finderOf(resolver: Resolver, sort: Sort): Finder {
  return resolver.shared(noFinders).of(resolver, sort);
}
