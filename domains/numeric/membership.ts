import { exact, type Integer } from "../../lib/mod.ts";
import type { Constraint, NumericDomain } from "./domain.ts";
import { divides } from "./residue.ts";

/** Gives the variables' values; `undefined` for one that has none. */
export type Valuation = (variable: number) => Integer | undefined;

/** Whether the constraint holds; it does if one of its variables has no value. */
export function holds({ kind, terms, constant, modulus }: Constraint, valuation: Valuation): boolean {
  let sum = constant;
  for (const [index, coefficient] of terms) {
    const value = valuation(index);
    if (value === undefined) return true;
    sum = exact.add(sum, exact.multiply(coefficient, value));
  }
  return kind === "inequality" ? sum >= 0 : divides(kind === "congruence" ? modulus ?? 0 : 0, sum);
}

/** Whether the state contains the valuation, once the variables that have no value are projected away. */
export function satisfies<S>(domain: NumericDomain<S>, state: S, valuation: Valuation): boolean {
  let cases = domain.constraints(state);
  const related = cases.flat().flatMap(({ terms }) => terms.length > 1 ? terms.map(([index]) => index) : []);
  const absent = new Set(related.filter((index) => valuation(index) === undefined));
  if (absent.size > 0) cases = domain.constraints(domain.forget(state, [...absent]));
  return cases.some((conjunction) => conjunction.every((constraint) => holds(constraint, valuation)));
}
