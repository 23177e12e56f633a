/**
 * The concrete heap. An object holds its members as they are in the heap that was used last, and each other heap records
 * how it differs from a later one (Baker, "Shallow binding makes functional arrays fast", 1991). So backtracking can
 * return to any heap, and JavaScript frees the objects and the heaps that a run has left behind.
 */

/** A concrete pointer, which is the object itself. */
export class Pointer {
  /** The program point that allocated it. */
  readonly point: number;
  /** Its fields or elements, in the heap that was used last. A cell has one member, which no index names. */
  readonly members: unknown[];
  /** Whether it is a cell. */
  readonly isCell: boolean;

  /** Pointers come from the primitives that allocate. */
  constructor(point: number, members: unknown[], isCell: boolean) {
    this.point = point;
    this.members = members;
    this.isCell = isCell;
  }
}

/** A concrete heap. */
export interface Heap {
  /** Absent for the heap that the objects hold now. Otherwise this heap is that one, with `value` at `index`. */
  later: Heap | undefined;
  /** The members of the object that differs. */
  members: unknown[] | undefined;
  /** The member that differs. */
  index: number;
  /** What that member is in this heap. */
  value: unknown;
}

/** A heap that nothing has been written to. */
export function newHeap(): Heap {
  return { later: undefined, members: undefined, index: 0, value: undefined };
}

/** Makes the objects hold `to`, which differs in one member from `from`, the heap that they hold now. */
function move(from: Heap, to: Heap, members: unknown[], index: number, value: unknown): Heap {
  from.later = to;
  from.members = members;
  from.index = index;
  from.value = members[index];
  members[index] = value;
  to.later = to.members = to.value = undefined;
  return to;
}

/** Makes the `members` of each object those that it has in this heap. */
export function restore(heap: Heap): void {
  if (heap.later === undefined) return;
  const path: Heap[] = [];
  for (let each = heap; each.later !== undefined; each = each.later) path.push(each);
  for (const each of path.reverse()) move(each.later!, each, each.members!, each.index, each.value);
}

/** The heap with another value for one member. */
export function written(heap: Heap, { members }: Pointer, index: number, value: unknown): Heap {
  restore(heap);
  return move(heap, newHeap(), members, index, value);
}
