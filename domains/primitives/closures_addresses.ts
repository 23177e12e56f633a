/**
 * The names that an analysis gives to what a program allocates, and sets of them.
 *
 * @module
 */
import type { Lattice, Program, Variant } from "../../lib/mod.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "../../lib/values/vector.ts";

/** Something that its `index` identifies within one program. */
export interface Indexed {
  /** Small and dense. */
  readonly index: number;
}

/** Some items, each at its index, or "any" of their kind. */
export type IndexedSet<T extends Indexed> = Vector<T> | "any";

/** The set of these items. */
export function setOf<T extends Indexed>(...items: T[]): Vector<T> {
  return items.reduce<Vector<T>>(withItem, EMPTY);
}

function withItem<T extends Indexed>(items: Vector<T>, item: T): Vector<T> {
  return has(items, item) ? items : set(items, item.index, item);
}

/** The entries of a vector, by ascending index. */
export function membersOf<T>(vector: Vector<T>): T[] {
  const members: T[] = [];
  forEach(vector, (member) => members.push(member));
  return members;
}

/** Whether an item is in a set. */
export function has<T extends Indexed>(items: IndexedSet<T>, { index }: T): boolean {
  return items === "any" || get(items, index) !== undefined;
}

/** Comparing two vectors costs as much as they differ, so a set this small is taken item by item. */
const FEW = 4;

function isSmall<T>(items: Vector<T>): boolean {
  let count = 0;
  return everyDifference(items, EMPTY, () => ++count <= FEW);
}

/** Whether all of `a` is in `b`. */
export function isSubset<T extends Indexed>(a: IndexedSet<T>, b: IndexedSet<T>): boolean {
  if (a === b || a === "any" || b === "any") return a === b || b === "any";
  return everyDifference<T>(a, isSmall(a) ? EMPTY : b, (item) => item === undefined || has(b, item));
}

/** All of `a` and `b`. It is `a` itself if that holds `b`. */
export function union<T extends Indexed>(a: IndexedSet<T>, b: IndexedSet<T>): IndexedSet<T> {
  if (a === b || a === "any" || b === "any") return a === b ? a : "any";
  if (a === EMPTY || b === EMPTY) return a === EMPTY ? b : a;
  return isSmall(b) ? membersOf(b).reduce(withItem, a) : combine<T>(a, b, (x, y) => x ?? y);
}

/** The lattice of sets. A program has finitely many items, so it widens by union. */
export function sets<T extends Indexed>(): Lattice<IndexedSet<T>> {
  return { top: "any", leq: isSubset, join: union, widen: union };
}

/** The points of the latest calls that have not returned, innermost first, each followed by a space. */
export type CallString = string;

/** The call string inside a call, cut to `length` sites. */
export function pushCall(site: Variant, outer: CallString, length: number): CallString {
  if (length === 0) return "";
  let end = 0;
  for (let count = 1; count < length && end < outer.length; count++) end = outer.indexOf(" ", end) + 1;
  return `${site.point} ${outer.slice(0, end)}`;
}

/** Stands for all that is allocated at one point, under one call string. */
export interface Address extends Indexed {
  /** Negative if the allocation is at no point of the program. */
  readonly point: number;
  /** Under which it is allocated. */
  readonly calls: CallString;
  /** Tells apart the things that one point allocates. */
  readonly label: string;
}

function noAddresses(): Map<string, Address> {
  return new Map();
}

/** The program's one address with these parts. */
export function addressOf(program: Program, point: number, calls: CallString, label = ""): Address {
  const addresses = program.derive(noAddresses);
  const key = `${point}:${calls}:${label}`;
  let address = addresses.get(key);
  if (address === undefined) addresses.set(key, address = { index: addresses.size, point, calls, label });
  return address;
}

/** The members in source order. Their indices depend on what was analysed before, and this order does not. */
export function inSourceOrder(addresses: Vector<Address>): Address[] {
  return membersOf(addresses).sort((a, b) => a.point - b.point || (a.calls + a.label < b.calls + b.label ? -1 : 1));
}
