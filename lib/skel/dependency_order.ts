import type { Span } from "../model/source.ts";

/** A use of `target`. */
export interface Dependency<T> {
  /** What is needed. */
  readonly target: T;
  /** Where it is named. */
  readonly span: Span;
}

/** How many members of a long cycle a message names at each end. */
const SHOWN = 5;

/**
 * All that `roots` need, each once and after what it needs. On a cycle, calls `refuse` with its text (`a -> b -> a`)
 * and the use that closes it.
 */
export function dependencyOrder<T extends { readonly name: string }>(
  roots: Iterable<T>,
  dependenciesOf: (item: T) => readonly Dependency<T>[],
  refuse: (cycle: string, span: Span) => never,
): T[] {
  const done = new Set<T>();
  const entered = new Set<T>();
  const path: { item: T; pending: Dependency<T>[] }[] = [];
  const enter = (item: T): void => {
    entered.add(item);
    path.push({ item, pending: dependenciesOf(item).toReversed() });
  };
  for (const root of roots) {
    if (!done.has(root)) enter(root);
    while (path.length > 0) {
      const { item, pending } = path[path.length - 1];
      const next = pending.pop();
      if (next === undefined) {
        done.add(item);
        path.pop();
      } else if (!entered.has(next.target)) {
        enter(next.target);
      } else if (!done.has(next.target)) {
        const names = path.slice(path.findIndex((step) => step.item === next.target)).map((step) => step.item.name);
        if (names.length > 2 * SHOWN) names.splice(SHOWN, names.length - 2 * SHOWN, "...");
        refuse([...names, next.target.name].join(" -> "), next.span);
      }
    }
  }
  return [...done];
}
