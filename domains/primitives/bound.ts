/** The variables that a store or an environment surely has. They are tracked only while progress is checked. */
import { combine, EMPTY, everyDifference, get, set, type Vector } from "../../lib/values/vector.ts";

/** By the index of each name. Absent if none is known. */
export type Bound = Vector<true> | undefined;

export function isBound(bound: Bound, index: number): boolean {
  return bound !== undefined && get(bound, index) !== undefined;
}

export function withBound(bound: Bound, index: number): Bound {
  return set(bound ?? EMPTY, index, true);
}

/** Whether a vector has an entry for each bound variable. */
export function bindsAll(vector: Vector<unknown> | undefined, bound: Bound): boolean {
  return bound === undefined || everyDifference(vector ?? EMPTY, bound, (entry) => entry !== undefined);
}

/** Those that both have. It is `a` itself if that is all of them. */
export function boundInBoth(a: Bound, b: Bound): Bound {
  return a && b && combine<true>(a, b, () => undefined);
}
