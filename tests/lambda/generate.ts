import { Random } from "../../lib/model/random.ts";

/** Few names, so that binders often hide one another. */
const NAMES = ["x", "y", "z", "f", "g", "h"];

/** A closed lambda term. Some runs of these do not end. */
export function generateLambda(seed: number): string {
  const random = new Random(seed);

  function abstraction(size: number, scope: readonly string[]): string {
    const name = random.pick(NAMES);
    return `(${random.pick(["λ", "\\"])}${name}. ${term(size - 1, [...scope, name])})`;
  }

  function term(size: number, scope: readonly string[]): string {
    if (size <= 1) return scope.length > 0 && random.below(6) > 0 ? random.pick(scope) : abstraction(1, scope);
    const roll = scope.length === 0 ? 2 + random.below(8) : random.below(10);
    if (roll < 2) return abstraction(size, scope);
    const left = 1 + random.below(size - 1);
    return `(${roll < 6 ? abstraction(left, scope) : term(left, scope)} ${term(size - left, scope)})`;
  }

  return term(4 + random.below(36), []);
}
