/** What the engine may take for granted about the abstract side of a primitive. */
export interface Promises {
  /**
   * It keeps no argument but in its result, and none inside a type that is no `Container`. It is then given the path
   * and the path's own integers, and not copies, which is faster and lets it write to a container in place. What it
   * has written over is gone, so it must use each container once.
   */
  readonly onPath?: boolean;
  /** With `onPath`: a range that it gives is stored before it is used twice, so it needs no symbol until then. */
  readonly usedOnce?: boolean;
  /** It never reports that an assertion fails. */
  readonly neverFails?: boolean;
  /**
   * Wherever its concrete side may have no result, its abstract side gives ⊥ or calls `context.mayBeStuck`. Without this
   * promise, a proof of progress states that as an assumption.
   */
  readonly reportsStuck?: boolean;
  /** It ends the run, so its ⊥ does not mean that the run is stuck. */
  readonly halts?: boolean;
  /** It calls `context.site`. */
  readonly needsSite?: boolean;
}

/** The two sides of a primitive, or a function that makes them. */
export type Promisable = { readonly abstract: object } | ((signature: never) => { readonly abstract: object });

/** The same sides, with promises. These belong to the abstract function, so one that wraps it makes none. */
export function promising<S extends Promisable>(promises: Promises, sides: S): S {
  if (typeof sides === "function") return ((signature: never) => promising(promises, sides(signature))) as S;
  Object.assign(sides.abstract, { promises: { ...promisesOf(sides), ...promises } });
  return sides;
}

/** The same sides, with the promise `onPath`. */
export function onPath<S extends Promisable>(sides: S): S {
  return promising({ onPath: true }, sides);
}

/** What was promised of a primitive. */
export function promisesOf({ abstract }: { readonly abstract: object }): Promises {
  return (abstract as { promises?: Promises }).promises ?? {};
}
