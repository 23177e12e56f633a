/**
 * What a pointer may point to. A **target** stands for one object or, if it is a summary, for several of one origin.
 *
 * - A static origin has one target.
 * - An automatic origin has one for its outermost object, and a summary for those that recursion adds.
 * - An allocator has a target for each of its first objects, for as long as no widening counts them. After those, its
 *   latest object has one and the older ones a summary, told apart by a serial as in `../locations.ts`.
 */
import type { Origin } from "./layout.ts";

/** A target. There is one object for each. */
export interface Target {
  /** Its number, which orders the targets and is its key in a memory. */
  readonly id: number;
  /** Absent if it stands for no object. */
  readonly origin?: Origin;
  /** Which of its origin's it is. */
  readonly slot: number;
}

/** Null, with any offset that arithmetic has added. */
export const NULL: Target = { id: 0, slot: 0 };
/** An automatic object that has ended. */
export const DANGLING: Target = { id: 1, slot: 0 };
/** Whatever an uninitialised pointer holds. */
export const UNSET: Target = { id: 2, slot: 0 };
/** Any object at all. */
export const ANYWHERE: Target = { id: 3, slot: 0 };

/** The slot of the latest object of an allocator, which is also how many have a target before it. */
export const LATEST = 24;
/** The slot of a summary. A pointer to an allocated object names `LATEST` in its place, and its serial decides. */
export const OLDER = LATEST + 1;

const KNOWN = new WeakMap<Origin, Target[]>();

/** One of the targets of an origin. */
export function targetOf(origin: Origin, slot = 0): Target {
  let all = KNOWN.get(origin);
  if (all === undefined) KNOWN.set(origin, all = []);
  return all[slot] ??= { id: 32 * (origin.index + 1) + slot, origin, slot };
}

/** The targets of either list, in order. It is `a` itself if that has them all. */
export function union(a: readonly Target[], b: readonly Target[]): readonly Target[] {
  const added = a === b ? [] : b.filter((target) => !a.includes(target));
  return added.length === 0 ? a : [...a, ...added].sort((x, y) => x.id - y.id);
}
