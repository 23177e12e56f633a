import type { AbstractContext } from "./context.ts";
import type { Limits } from "./lattice.ts";
import { type Change, Lifted, oneSided, onSide, type Side, type Unifier } from "./lifted.ts";
import type { Symbols } from "./symbols.ts";

type Tuple = readonly unknown[];

/** Past this many members, only program points and keys keep the members of a set apart. */
export const MOST_SHAPES = 32;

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
  #items?: readonly Lifted[];
  #top?: unknown[];

  get items(): readonly Lifted[] {
    return this.#items ??= this.sort.items.map((item) => this.family.of(item));
  }

  get top(): unknown {
    if (this.#top === undefined) {
      // Stored before it is filled: the ⊤ of a recursive type is cyclic.
      const top: unknown[] = this.#top = [];
      for (const item of this.items) top.push(item.top);
    }
    return this.#top;
  }

  leq(a: unknown, b: unknown, isLoose = false): boolean {
    if (a === b) return true;
    // A merge pairs the members that have the same shape, and no others.
    const byShape = isLoose && this.traits.symbolic;
    const fits = (member: Tuple, bound: Tuple): boolean =>
      (!byShape || this.#belongTogether(member, bound)) && this.isWithin(member, bound, isLoose);
    if (!(a instanceof Tuples || b instanceof Tuples)) return fits(a as Tuple, b as Tuple);
    const bounds = Tuples.membersOf(b);
    if (
      byShape && Math.min(new Set(bounds.map((bound) => this.shape(bound, true))).size, MOST_SHAPES) < bounds.length
    ) {
      return false;
    }
    return Tuples.membersOf(a).every((member) => bounds.some((bound) => fits(member, bound)));
  }

  merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier, depth = 0): unknown {
    if (a === b) return a;
    if (!(a instanceof Tuples || b instanceof Tuples) && this.#belongTogether(a, b)) {
      return this.mergeMembers(a as Tuple, b as Tuple, limits, unifier, depth);
    }
    const [left, right] = [Tuples.membersOf(a), Tuples.membersOf(b)];
    const isFew = new Set([...left, ...right].map((member) => this.shape(member, true))).size <= MOST_SHAPES;
    const groupOf = (member: Tuple): string => isFew ? this.shape(member, true) : this.key(member, 0);
    const lefts = onSide(unifier, "left", () => this.#group(left, groupOf));
    const rights = onSide(unifier, "right", () => this.#group(right, groupOf));
    const alone = (member: Tuple, side: Side): Tuple => oneSided(this, member, side, limits, unifier, depth) as Tuple;
    const members = [...lefts].map(([group, member]) => {
      const other = rights.get(group);
      rights.delete(group);
      if (other === undefined) return alone(member, "left");
      // A widening needs its second operand to be the larger.
      const next = limits === undefined || unifier !== undefined ? other : this.mergeMembers(member, other, undefined);
      return this.mergeMembers(member, next, limits, unifier, depth);
    });
    for (const member of rights.values()) members.push(alone(member, "right"));
    return Tuples.of(unifier !== undefined && this.traits.symbolic ? members : this.#dropSubsumed(members));
  }

  /** Merges two tuples component by component, whatever their shapes. */
  mergeMembers(a: Tuple, b: Tuple, limits: Limits | undefined, unifier?: Unifier, depth = 0): Tuple {
    const { items } = this;
    let merged: unknown[] | undefined;
    for (let i = 0; i < items.length; i++) {
      const item = a[i] === b[i] ? a[i] : items[i].merge(a[i], b[i], limits, unifier, depth);
      if (item !== a[i]) (merged ??= a.slice())[i] = item;
    }
    return merged ?? a;
  }

  map(value: unknown, change: Change): unknown {
    if (value instanceof Tuples) {
      const members = value.members.map((member) => this.map(member, change) as Tuple | undefined);
      if (members.every((member, i) => member === value.members[i])) return value;
      return Tuples.of(members.filter((member) => member !== undefined));
    }
    const { items } = this;
    const tuple = value as Tuple;
    let changed: unknown[] | undefined;
    for (let i = 0; i < items.length; i++) {
      const item = change(items[i], tuple[i], i);
      if (item === undefined) return undefined;
      if (item !== tuple[i]) (changed ??= tuple.slice())[i] = item;
    }
    return changed ?? tuple;
  }

  override symbols(value: unknown): Symbols {
    if (value instanceof Tuples || !this.traits.symbolic) return super.symbols(value);
    const { items } = this;
    let symbols = 0n;
    for (let i = 0; i < items.length; i++) {
      if (!items[i].traits.symbolic) continue;
      const own = items[i].symbols((value as Tuple)[i]);
      symbols = symbols === 0n ? own : symbols | own;
    }
    return symbols;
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

  shape(value: unknown, isCoarse = false): string {
    return this.#text(value, (item, part) => item.shape(part, isCoarse));
  }

  override isAlike(a: unknown, b: unknown): boolean {
    if (a instanceof Tuples || b instanceof Tuples) return super.isAlike(a, b);
    const { items } = this;
    for (let i = 0; i < items.length; i++) if (!items[i].isAlike((a as Tuple)[i], (b as Tuple)[i])) return false;
    return true;
  }

  override outline(value: unknown, constants: boolean): string {
    return this.#text(value, (item, part) => item.outline(part, constants));
  }

  abstract(value: unknown, context: AbstractContext, depth?: number): unknown {
    return this.items.map((item, i) => item.abstract((value as Tuple)[i], context, depth));
  }

  contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    const holds = (member: Tuple): boolean =>
      this.items.every((item, i) => item.contains(member[i], (value as Tuple)[i], context));
    if (!(abstract instanceof Tuples)) return holds(abstract as Tuple);
    // Each member is tried with values for the symbols that are its own.
    const { path } = this.family;
    return abstract.members.some((member) => path.admitting(path.condition, () => holds(member)));
  }

  #text(value: unknown, textOf: (item: Lifted, part: unknown) => string): string {
    if (value instanceof Tuples) {
      return [...new Set(value.members.map((member) => this.#text(member, textOf)))].sort().join(";");
    }
    return this.items.reduce((text, item, i) => `${text}${textOf(item, (value as Tuple)[i])},`, "");
  }

  #belongTogether(a: unknown, b: unknown): boolean {
    return this.isAlike(a, b) || this.shape(a, true) === this.shape(b, true);
  }

  protected isWithin(a: Tuple, b: Tuple, isLoose: boolean): boolean {
    const { items } = this;
    for (let i = 0; i < items.length; i++) if (a[i] !== b[i] && !items[i].leq(a[i], b[i], isLoose)) return false;
    return true;
  }

  #group(members: readonly Tuple[], groupOf: (member: Tuple) => string): Map<string, Tuple> {
    const groups = new Map<string, Tuple>();
    for (const member of members) {
      const group = groupOf(member);
      const earlier = groups.get(group);
      groups.set(group, earlier === undefined ? member : this.mergeMembers(earlier, member, undefined));
    }
    return groups;
  }

  /** A subsumed member is joined into its bound, not just dropped: their symbols and facts may differ. */
  #dropSubsumed(members: Tuple[]): Tuple[] {
    for (let i = members.length - 1; i >= 0 && members.length <= MOST_SHAPES; i--) {
      const bound = members.findIndex((other, j) => j !== i && this.isWithin(members[i], other, false));
      if (bound < 0) continue;
      members[bound] = this.mergeMembers(members[bound], members[i], undefined);
      members.splice(i, 1);
    }
    return members;
  }
}

/** The arguments of a call. They are one tuple, never a set, since the solver keeps calls apart by their keys. */
export class ArgumentsLattice extends TupleLattice {
  override leq(a: unknown, b: unknown, isLoose = false): boolean {
    return this.isWithin(a as Tuple, b as Tuple, isLoose);
  }

  override merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier): unknown {
    return this.mergeMembers(a as Tuple, b as Tuple, limits, unifier);
  }

  override bounded(value: unknown): unknown {
    return this.traits.deep ? this.map(value, (lattice, part) => lattice.bounded(part)) : value;
  }
}
