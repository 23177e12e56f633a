/**
 * A persistent map from small natural numbers to values: a radix trie whose nodes are as short as their contents.
 * Operations on two vectors skip the subtrees that they share.
 */

/**
 * An immutable map; an absent entry reads as `undefined`. Read it only through this module: item 0 is a shift, and the
 * others are values if it is 0, or else vectors of any lesser shift, for the indices with that slot above the shift.
 */
export type Vector<T> = readonly (number | T | undefined | Vector<T>)[];

type Node<T> = (number | T | undefined | Vector<T>)[];

const BITS = 4;
const WIDTH = 1 << BITS;

/** The vector with no entry. Cut from a mixed array, so that V8 need not convert its copies to hold objects. */
export const EMPTY: Vector<never> = [0, undefined].slice(0, 1);

/** The entry at `index`. */
export function get<T>(vector: Vector<T>, index: number): T | undefined {
  for (;;) {
    const shift = vector[0] as number;
    const slot = (index >>> shift) + 1;
    if (slot >= vector.length) return undefined;
    if (shift === 0) return vector[slot] as T | undefined;
    vector = vector[slot] as Vector<T>;
    index &= (1 << shift) - 1;
  }
}

/** What a node of that shift holds where it has nothing. */
function filler(shift: number): Vector<never> | undefined {
  return shift === 0 ? undefined : EMPTY;
}

/** The item at `slot` of the vector seen as a node of `shift`, which is at least its own. */
function itemAt<T>(vector: Vector<T>, shift: number, slot: number): Node<T>[number] {
  if (vector[0] !== shift) return slot === 1 ? vector : EMPTY;
  return slot < vector.length ? vector[slot] : filler(shift);
}

/** For a short node, a literal is several times as fast as `slice`. */
function copy<T>(node: Vector<T>): Node<T> {
  switch (node.length) {
    case 2:
      return [node[0], node[1]];
    case 3:
      return [node[0], node[1], node[2]];
    case 4:
      return [node[0], node[1], node[2], node[3]];
    case 5:
      return [node[0], node[1], node[2], node[3], node[4]];
    default:
      return node.slice();
  }
}

/** A fresh copy of the vector as a node of `shift`, which is at least its own. */
function copyAs<T>(vector: Vector<T>, shift: number): Node<T> {
  return vector[0] === shift ? copy(vector) : [shift, vector];
}

/** Writes into a fresh node. */
function put<T>(node: Node<T>, slot: number, item: Node<T>[number]): void {
  while (node.length <= slot) node.push(filler(node[0] as number));
  node[slot] = item;
}

/** A fresh node, without the room that it does not use. */
function trimmed<T>(node: Node<T>): Vector<T> {
  const shift = node[0] as number, nothing = filler(shift);
  while (node[node.length - 1] === nothing) node.pop();
  if (node.length === 1) return EMPTY;
  return shift > 0 && node.length === 2 ? node[1] as Vector<T> : node;
}

/** The vector with `value` at `index`; `undefined` removes the entry. It is the same vector if nothing changes. */
export function set<T>(vector: Vector<T>, index: number, value: T | undefined): Vector<T> {
  let shift = vector[0] as number;
  if (shift === 0 && index + 1 < vector.length && value !== undefined) {
    if (vector[index + 1] === value) return vector;
    const leaf = copy(vector);
    leaf[index + 1] = value;
    return leaf;
  }
  while (index >>> shift >= WIDTH) shift += BITS;
  const slot = (index >>> shift) + 1;
  const old = itemAt(vector, shift, slot);
  const item = shift === 0 ? value : set(old as Vector<T>, index & ((1 << shift) - 1), value);
  if (item === old) return vector;
  const node = copyAs(vector, shift);
  put(node, slot, item);
  return value === undefined ? trimmed(node) : node;
}

/** The vector with one value at each of some ascending indices. It copies each node on the way just once. */
export function setAll<T>(vector: Vector<T>, indices: readonly number[], value: T): Vector<T> {
  for (let at = 0; at < indices.length;) {
    const base = indices[at] & -WIDTH, grown = set(vector, indices[at++], value);
    // `set` has just copied the path to this leaf, unless nothing changed.
    let leaf = grown === vector ? undefined : grown;
    while (leaf !== undefined && leaf[0] !== 0) {
      const shift = leaf[0] as number;
      leaf = leaf[((base >>> shift) & (WIDTH - 1)) + 1] as Vector<T>;
    }
    while (leaf !== undefined && indices[at] < base + WIDTH) put(leaf as Node<T>, indices[at++] - base + 1, value);
    vector = grown;
  }
  return vector;
}

/** The entries at just the indices of some items. It shares each node that loses nothing, and is quickest if they ascend. */
export function restricted<T>(vector: Vector<T>, kept: readonly { readonly index: number }[]): Vector<T> {
  const ascends = kept.every(({ index }, i) => i === 0 || kept[i - 1].index <= index);
  return restrictedFrom(vector, ascends ? kept : kept.toSorted((a, b) => a.index - b.index), 0, 0);
}

/** The items from `at` on have indices of at least `base`. */
function restrictedFrom<T>(
  vector: Vector<T>,
  kept: readonly { readonly index: number }[],
  at: number,
  base: number,
): Vector<T> {
  const shift = vector[0] as number, nothing = filler(shift);
  let node: Node<T> | undefined;
  for (let slot = 1; slot < vector.length; slot++) {
    const item = vector[slot], start = base + ((slot - 1) << shift);
    if (item === nothing) continue;
    while (at < kept.length && kept[at].index < start) at++;
    const isWanted = at < kept.length && kept[at].index < start + (1 << shift);
    const left = !isWanted ? nothing : shift === 0 ? item : restrictedFrom(item as Vector<T>, kept, at, start);
    if (left !== item) (node ??= copy(vector))[slot] = left;
  }
  return node === undefined ? vector : trimmed(node);
}

/** Visits the entries by ascending index. */
export function forEach<T>(vector: Vector<T>, visit: (value: T, index: number) => void): void {
  visitFrom(vector, visit, 0);
}

function visitFrom<T>(vector: Vector<T>, visit: (value: T, index: number) => void, base: number): void {
  const shift = vector[0] as number;
  for (let slot = 1; slot < vector.length; slot++) {
    const item = vector[slot];
    if (shift > 0) visitFrom(item as Vector<T>, visit, base + ((slot - 1) << shift));
    else if (item !== undefined) visit(item as T, base + slot - 1);
  }
}

/** Visits the entries from index `low` to `high`, ascending. */
export function forEachIn<T>(
  vector: Vector<T>,
  low: number,
  high: number,
  visit: (value: T, index: number) => void,
  base = 0,
): void {
  const shift = vector[0] as number, width = 1 << shift;
  const last = Math.min(vector.length - 2, Math.floor((high - base) / width));
  for (let slot = Math.max(0, Math.floor((low - base) / width)); slot <= last; slot++) {
    const item = vector[slot + 1];
    if (shift > 0) forEachIn(item as Vector<T>, low, high, visit, base + slot * width);
    else if (item !== undefined) visit(item as T, base + slot);
  }
}

/** Passes quickly over the slots, from `slot` on, where two nodes of one shift have the same item. */
function skipShared<T>(a: Vector<T>, b: Vector<T>, slot: number): number {
  const end = a[0] === b[0] ? Math.min(a.length, b.length) : 0;
  while (slot < end && a[slot] === b[slot]) slot++;
  return slot;
}

/** Is given the two entries at an index where they are not identical. At most one is absent. */
export type OnDifference<T, R> = (a: T | undefined, b: T | undefined, index: number) => R;

/**
 * Has what `merge` gives where the two differ, and their common entry elsewhere. It is `a` itself when it has the same
 * entries as `a`, and shares what it can with `b`.
 */
export function combine<T>(a: Vector<T>, b: Vector<T>, merge: OnDifference<T, T | undefined>): Vector<T> {
  return a === b ? a : combineFrom(a, b, merge, 0);
}

function combineFrom<T>(a: Vector<T>, b: Vector<T>, merge: OnDifference<T, T | undefined>, base: number): Vector<T> {
  const shift = Math.max(a[0] as number, b[0] as number);
  const end = Math.max(a[0] === shift ? a.length : 2, b[0] === shift ? b.length : 2);
  let node: Node<T> | undefined;
  let isB = true;
  for (let slot = skipShared(a, b, 1); slot < end; slot = skipShared(a, b, slot + 1)) {
    const x = itemAt(a, shift, slot), y = itemAt(b, shift, slot);
    if (x === y) continue;
    const index = base + ((slot - 1) << shift);
    const item = shift === 0
      ? merge(x as T | undefined, y as T | undefined, index)
      : combineFrom(x as Vector<T>, y as Vector<T>, merge, index);
    if (item !== y) isB = false;
    if (item !== x) put(node ??= copyAs(a, shift), slot, item);
  }
  return node === undefined ? a : isB ? b : trimmed(node);
}

/** Whether `holds` is true wherever the two differ. It goes by ascending index and stops at the first false. */
export function everyDifference<T>(a: Vector<T>, b: Vector<T>, holds: OnDifference<T, boolean>): boolean {
  return a === b || everyFrom(a, b, holds, 0);
}

function everyFrom<T>(a: Vector<T>, b: Vector<T>, holds: OnDifference<T, boolean>, base: number): boolean {
  const shift = Math.max(a[0] as number, b[0] as number);
  const end = Math.max(a[0] === shift ? a.length : 2, b[0] === shift ? b.length : 2);
  for (let slot = skipShared(a, b, 1); slot < end; slot = skipShared(a, b, slot + 1)) {
    const x = itemAt(a, shift, slot), y = itemAt(b, shift, slot);
    if (x === y) continue;
    const index = base + ((slot - 1) << shift);
    const held = shift === 0
      ? holds(x as T | undefined, y as T | undefined, index)
      : everyFrom(x as Vector<T>, y as Vector<T>, holds, index);
    if (!held) return false;
  }
  return true;
}
