import type { AbstractContext } from "../instantiation/context.ts";
import type { Sort } from "../staging/sort.ts";
import type { Limits } from "./lattice.ts";
import { Lifted, type Traits } from "./lifted.ts";

type Tuple = readonly unknown[];

/** Past this many members, only program points and keys keep the members of a set apart. */
const MOST_SHAPES = 32;

/** An abstract tuple with several members. One with a single member is just the array. */
export class Tuples {
  /** Two or more. */
  readonly members: readonly (readonly unknown[])[];

  private constructor(members: readonly (readonly unknown[])[]) {
    this.members = members;
  }

  /** The abstract tuple with these members; `undefined` if there is none. */
  static of(members: readonly (readonly unknown[])[]): unknown {
    return members.length > 1 ? new Tuples(members) : members[0];
  }

  /** The members of any abstract tuple. */
  static membersOf(value: unknown): readonly (readonly unknown[])[] {
    return value instanceof Tuples ? value.members : [value as Tuple];
  }
}

/** Tuples and records: sets of tuples, with at most one member of each shape. */
export class TupleLattice extends Lifted {
  readonly #latticeOf: (sort: Sort) => Lifted;
  #items?: readonly Lifted[];
  #top?: unknown[];

  constructor(sort: Sort, traits: Traits, latticeOf: (sort: Sort) => Lifted) {
    super(sort, traits);
    this.#latticeOf = latticeOf;
  }

  get items(): readonly Lifted[] {
    return this.#items ??= this.sort.items.map(this.#latticeOf);
  }

  get top(): unknown {
    if (this.#top === undefined) {
      // Stored before it is filled: the ⊤ of a recursive type is cyclic.
      const top: unknown[] = this.#top = [];
      for (const item of this.items) top.push(item.top);
    }
    return this.#top;
  }

  leq(a: unknown, b: unknown): boolean {
    if (a === b) return true;
    if (!(a instanceof Tuples || b instanceof Tuples)) return this.#isWithin(a as Tuple, b as Tuple);
    const bounds = Tuples.membersOf(b);
    return Tuples.membersOf(a).every((member) => bounds.some((bound) => this.#isWithin(member, bound)));
  }

  merge(a: unknown, b: unknown, limits: Limits | undefined): unknown {
    if (a === b) return a;
    if (!(a instanceof Tuples || b instanceof Tuples) && this.#isAlike(a as Tuple, b as Tuple)) {
      return this.#mergeMembers(a as Tuple, b as Tuple, limits);
    }
    const all = [...Tuples.membersOf(a), ...Tuples.membersOf(b)];
    let members = this.#group(all, (member) => this.shape(member), limits);
    if (members.length > MOST_SHAPES) members = this.#group(members, (member) => this.key(member, 0), limits);
    return Tuples.of(this.#dropSubsumed(members));
  }

  map(value: unknown, change: (lattice: Lifted, part: unknown) => unknown): unknown {
    if (value instanceof Tuples) {
      const members = value.members.map((member) => this.map(member, change) as Tuple | undefined);
      return Tuples.of(members.filter((member) => member !== undefined));
    }
    const { items } = this;
    const tuple = value as Tuple;
    let changed: unknown[] | undefined;
    for (let i = 0; i < items.length; i++) {
      const item = change(items[i], tuple[i]);
      if (item === undefined) return undefined;
      if (item !== tuple[i]) (changed ??= tuple.slice())[i] = item;
    }
    return changed ?? tuple;
  }

  override weight(value: unknown): number {
    let total = 0;
    for (const member of this.traits.deep ? Tuples.membersOf(value) : []) {
      for (const [i, item] of this.items.entries()) total += item.weight(member[i]);
    }
    return total;
  }

  key(value: unknown, depth: number): string {
    return this.traits.keyed ? this.#text(value, (item, part) => item.key(part, depth)) : "";
  }

  shape(value: unknown): string {
    return this.#text(value, (item, part) => item.shape(part));
  }

  abstract(value: unknown, context: AbstractContext, depth?: number): unknown {
    return this.items.map((item, i) => item.abstract((value as Tuple)[i], context, depth));
  }

  contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    return Tuples.membersOf(abstract).some((member) =>
      this.items.every((item, i) => item.contains(member[i], (value as Tuple)[i], context))
    );
  }

  #text(value: unknown, textOf: (item: Lifted, part: unknown) => string): string {
    if (value instanceof Tuples) {
      return [...new Set(value.members.map((member) => this.#text(member, textOf)))].sort().join(";");
    }
    return this.items.reduce((text, item, i) => `${text}${textOf(item, (value as Tuple)[i])},`, "");
  }

  #isWithin(a: Tuple, b: Tuple): boolean {
    const { items } = this;
    for (let i = 0; i < items.length; i++) if (!items[i].leq(a[i], b[i])) return false;
    return true;
  }

  #isAlike(a: Tuple, b: Tuple): boolean {
    const { items } = this;
    for (let i = 0; i < items.length; i++) {
      if (a[i] !== b[i] && items[i].shape(a[i]) !== items[i].shape(b[i])) return false;
    }
    return true;
  }

  #mergeMembers(a: Tuple, b: Tuple, limits: Limits | undefined): Tuple {
    return this.items.map((item, i) => item.merge(a[i], b[i], limits));
  }

  #group(members: readonly Tuple[], groupOf: (member: Tuple) => string, limits: Limits | undefined): Tuple[] {
    const groups = new Map<string, Tuple>();
    for (const member of members) {
      const group = groupOf(member);
      const earlier = groups.get(group);
      const joined = earlier && this.#mergeMembers(earlier, member, undefined);
      groups.set(group, earlier && joined ? limits ? this.#mergeMembers(earlier, joined, limits) : joined : member);
    }
    return [...groups.values()];
  }

  /** A subsumed member is joined into its bound, not just dropped: their ties to other values may differ. */
  #dropSubsumed(members: Tuple[]): Tuple[] {
    for (let i = members.length - 1; i >= 0 && members.length <= MOST_SHAPES; i--) {
      const bound = members.findIndex((other, j) => j !== i && this.#isWithin(members[i], other));
      if (bound < 0) continue;
      members[bound] = this.#mergeMembers(members[bound], members[i], undefined);
      members.splice(i, 1);
    }
    return members;
  }
}
