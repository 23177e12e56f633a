import { exact, type Integer } from "../../lib/mod.ts";
import { type Conjunction, conjunctionsOf } from "./capabilities.ts";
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

/** Whether the conjunction holds. As in `holds`, a part that mentions a variable with no value does. */
export function meets({ constraints, formulas }: Conjunction, valuation: Valuation): boolean {
  const hasValue = (index: number): boolean => valuation(index) !== undefined;
  return constraints.every((constraint) => holds(constraint, valuation)) &&
    formulas.every((formula) => !formula.variables.every(hasValue) || formula.holds((index) => valuation(index)!));
}

function relatedIn({ constraints, formulas }: Conjunction): number[] {
  return [...constraints.map(({ terms }) => terms.map(([index]) => index)), ...formulas.map((each) => each.variables)]
    .flatMap((variables) => variables.length > 1 ? variables : []);
}

/** Whether the state contains the valuation, once the variables that have no value are projected away. */
export function satisfies<S>(domain: NumericDomain<S>, state: S, valuation: Valuation): boolean {
  let cases = conjunctionsOf(domain, state);
  const absent = new Set(cases.flatMap(relatedIn).filter((index) => valuation(index) === undefined));
  if (absent.size > 0) cases = conjunctionsOf(domain, domain.forget(state, [...absent]));
  return cases.some((conjunction) => meets(conjunction, valuation));
}
