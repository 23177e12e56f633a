import type { Lifted } from "../values/lifted.ts";
import { Forks } from "./results.ts";

/**
 * A routine's result, with the facts that it has learnt added to each `()` in it. Guards on integers are in the path
 * condition already; this carries the claims that only a type's own `refine` reads back to the caller.
 */
export function withFacts(lattice: Lifted, result: unknown, facts: readonly unknown[]): unknown {
  const attach = (value: unknown): unknown => facts.reduce((inner, fact) => lattice.attach(inner, fact), value);
  if (!(result instanceof Forks)) return attach(result);
  return new Forks(result.paths.map(({ value, condition }) => ({ value: attach(value), condition })));
}
