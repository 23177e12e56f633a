/**
 * The abstract heap. It stands for the part of a concrete heap that the call under way can reach: each such object is
 * described at its address, and an address that is not `isMany` has at most one of them. A pointer may also list
 * addresses that the heap lacks; no run has it point there.
 */
import type { BaseType, Container, Description, Lifted, Limits, Numeric, Program } from "../../../lib/mod.ts";
import type { Resolver, Settings, Sort, StateTable, TypeItem } from "../../../lib/mod.ts";
import { combine, EMPTY, everyDifference, get, type Vector } from "../../../lib/values/vector.ts";
import { type Address, isSubset, membersOf, union } from "../closures_addresses.ts";
import { contentsOf } from "../fitting.ts";
import { numeric } from "../numeric.ts";
import { type Finder, finderOf, type References, type Referring } from "../references.ts";
import type { Heap } from "./objects.ts";
import { placeName } from "./pointers.ts";

/** The objects at one address. */
export interface AbstractObject {
  /** Where they are. */
  readonly address: Address;
  /** Whether there may be several. */
  readonly isMany: boolean;
  /** Detached. The one at `mostApart` stands for all from there on. What a cell holds is in the heap's `cells`. */
  readonly members: readonly unknown[];
  /** What the members refer to, once that has been asked for. */
  references: References | undefined;
}

/** An abstract heap. Its three sets say what has happened since it was lent to the call under way. */
export interface AbstractHeap {
  /** By the index of their addresses. Absent for ⊤. */
  readonly objects: Vector<AbstractObject> | undefined;
  /** What each cell holds, by the same index. These are on the path, so guards refine them. */
  readonly cells: Vector<unknown> | undefined;
  /** The addresses that were lent. The callers may still use them, so they are not collected. */
  readonly borrowed: Vector<Address>;
  /** The addresses at which an object has been allocated. */
  readonly fresh: Vector<Address>;
  /** Those, and the addresses that have been written to. */
  readonly written: Vector<Address>;
  /** Present in the heap that a caller holds during a call: the addresses that it has lent. */
  readonly lent: Vector<Address> | undefined;
}

/** How often an object of a global heap grows by a join, before it is widened. */
const JOINS = 3;
/** What it costs to compare two members, in units of the budget. */
const MEMBER_COST = 0.5;
/** How many objects a description lists. */
const MOST_DESCRIBED = 12;

/** The objects at an address. */
export function objectAt(address: Address, isMany: boolean, members: readonly unknown[]): AbstractObject {
  return { address, isMany, members, references: undefined };
}

/** The type of counted heaps. Its own order is that of the objects; the engine deals with the cells. */
export class Heaps implements BaseType<Heap, AbstractHeap>, Referring<AbstractHeap> {
  /** The heap with no object. */
  readonly empty: AbstractHeap = {
    objects: EMPTY,
    cells: EMPTY,
    borrowed: EMPTY,
    fresh: EMPTY,
    written: EMPTY,
    lent: undefined,
  };
  /** Any heap. */
  readonly top: AbstractHeap = { ...this.empty, objects: undefined, cells: undefined };
  /** That of the ready-made integers. */
  readonly numeric: (settings: Settings) => Numeric = numeric;
  /** The sort of the members. */
  readonly contents: Sort;
  /** Its cells. */
  readonly container: Container<AbstractHeap>;
  /** Finds what a member refers to. */
  readonly find: Finder;
  /** Under the setting "global", the AI-state holds every object, and a cell is an object with one member. */
  readonly global: StateTable<AbstractObject> | undefined;
  readonly #resolver: Resolver;
  #members?: Lifted;

  /** Heaps come from `heaps`. */
  constructor(resolver: Resolver, contents: Sort) {
    this.#resolver = resolver;
    this.contents = contents;
    this.find = finderOf(resolver, contents);
    this.container = {
      members: contents,
      cells: ({ cells }) => cells,
      withCells: (heap, cells) => heap.objects && cells ? { ...heap, cells } : this.top,
      isSummary: ({ objects }, key) => get(objects ?? EMPTY, key)?.isMany ?? true,
    };
    const lattice = {
      top: objectAt({ index: -1, point: -1, calls: "", label: "" }, true, []),
      leq: (a: AbstractObject, b: AbstractObject) => this.#isWithin(a, b),
      join: (a: AbstractObject, b: AbstractObject) => this.merged(a, b),
      widen: (a: AbstractObject, b: AbstractObject) => this.merged(a, b, {}),
    };
    this.global = resolver.settings.heap === "global" ? { lattice, joins: JOINS } : undefined;
  }

  /** The abstract members. */
  get members(): Lifted {
    return this.#members ??= this.#resolver.lattice(this.contents);
  }

  /** Any: a value that holds a heap keeps every object alive. */
  references(): References {
    return "any";
  }

  /** An upper bound of two detached members: their widening if there are `limits`. It is `a` if that holds `b`. */
  mergedMember(a: unknown, b: unknown, limits?: Limits): unknown {
    const { members } = this;
    if (a === undefined || b === undefined || members.leq(b, a)) return a ?? b;
    return limits === undefined ? members.join(a, b) : members.widen(a, members.join(a, b), limits);
  }

  /** The same, for the objects at one address. */
  merged(a: AbstractObject, b: AbstractObject, limits?: Limits): AbstractObject {
    if (this.#isWithin(b, a)) return a;
    const longer = a.members.length < b.members.length ? b : a;
    const members = longer.members.map((_, i) => this.mergedMember(a.members[i], b.members[i], limits));
    return objectAt(a.address, a.isMany || b.isMany, members);
  }

  /** Address by address. */
  leq(a: AbstractHeap, b: AbstractHeap): boolean {
    if (a.objects === undefined || b.objects === undefined) return b.objects === undefined;
    return haveSameLoan(a, b) && isSubset(a.written, b.written) && isSubset(a.fresh, b.fresh) &&
      isSubset(a.borrowed, b.borrowed) &&
      everyDifference(a.objects, b.objects, (x, y) => x === undefined || (y !== undefined && this.#isWithin(x, y)));
  }

  /** Address by address. */
  join(a: AbstractHeap, b: AbstractHeap): AbstractHeap {
    return this.#merge(a, b, undefined);
  }

  /** Address by address. */
  widen(previous: AbstractHeap, next: AbstractHeap, limits: Limits = {}): AbstractHeap {
    return this.#merge(previous, next, limits);
  }

  /** ⊤: a concrete heap does not list its objects. */
  abstract(): AbstractHeap {
    return this.top;
  }

  /** Always true, for the same reason. What a run loads from it is tested as any other value is. */
  contains(): boolean {
    return true;
  }

  /** A dot. The values show what they point to. */
  show(_heap: Heap): string {
    return "·";
  }

  /** As `{@1:9 ↦ [0, 9], many @3:14 ↦ (1, Nil)}`. */
  describe({ objects, cells }: AbstractHeap, program: Program): Description {
    if (objects === undefined || this.global) return { reachable: true, text: objects ? "·" : "⊤" };
    const textOf = (member: unknown): string => this.#resolver.describe(this.contents, member, program).text;
    const all = membersOf(objects).sort((a, b) => b.address.point - a.address.point);
    const texts = all.slice(0, MOST_DESCRIBED).reverse().map(({ address, isMany, members }) => {
      const cell = get(cells!, address.index);
      const held = cell === undefined ? `(${members.map(textOf).join(", ")})` : textOf(cell);
      return `${isMany ? "many " : ""}${placeName(program, address.point)} ↦ ${held}`;
    });
    return { reachable: true, text: `{${all.length > MOST_DESCRIBED ? "…, " : ""}${texts.join(", ")}}` };
  }

  #isWithin(a: AbstractObject, b: AbstractObject): boolean {
    if ((a.isMany && !b.isMany) || a.members.length > b.members.length) return false;
    this.#resolver.settings.work(MEMBER_COST * (1 + a.members.length));
    return a.members.every((member, i) => this.members.leq(member, b.members[i]));
  }

  #merge(a: AbstractHeap, b: AbstractHeap, limits: Limits | undefined): AbstractHeap {
    if (a.objects === undefined || b.objects === undefined || !haveSameLoan(a, b)) return this.top;
    const objects = combine(a.objects, b.objects, (x, y) => x && y ? this.merged(x, y, limits) : x ?? y);
    const borrowed = both(a.borrowed, b.borrowed), fresh = both(a.fresh, b.fresh), written = both(a.written, b.written);
    const isSame = objects === a.objects && borrowed === a.borrowed && fresh === a.fresh && written === a.written;
    return isSame ? a : { ...a, objects, borrowed, fresh, written };
  }
}

/** The union of two sets, neither of which is "any". */
export function both(a: Vector<Address>, b: Vector<Address>): Vector<Address> {
  return union(a, b) as Vector<Address>;
}

function haveSameLoan({ lent: a }: AbstractHeap, { lent: b }: AbstractHeap): boolean {
  return a === b || (a !== undefined && b !== undefined && isSubset(a, b) && isSubset(b, a));
}

/** Counted heaps whose objects hold values of the type that `holding` names or, without it, of their last type argument. */
export function heaps(holding?: string): TypeItem {
  return (resolver, sort) => new Heaps(resolver, contentsOf(resolver, sort, holding));
}
