/** Facts about a state, as tests that another state can assume. */
import type { Integer } from "../../lib/mod.ts";
import { isFiniteBound, opposite } from "./bound.ts";
import type { Constraint, NumericDomain } from "./domain.ts";
import { binary, compare, type Comparison, constant, type Expression, variable } from "./expression.ts";
import type { Interval } from "./interval.ts";

/** The sum of a constraint's terms, without its constant. */
export function sumOfTerms(terms: Constraint["terms"]): Expression {
  if (terms.length === 0) return constant(0);
  if (terms.length === 1) return binary("*", constant(terms[0][1]), variable(terms[0][0]));
  const half = terms.length >> 1;
  return binary("+", sumOfTerms(terms.slice(0, half)), sumOfTerms(terms.slice(half)));
}

/** The test that `value` is `remainder` plus a multiple of `modulus`. */
export function congruenceTest(value: Expression, modulus: Integer, remainder: Integer): Comparison {
  return compare("==", binary("%", binary("-", value, constant(remainder)), constant(modulus)), constant(0));
}

/** The test that a constraint holds. */
export function testOf({ kind, terms, constant: offset, modulus }: Constraint): Comparison {
  const sum = sumOfTerms(terms), bound = opposite(offset);
  if (modulus !== undefined) return congruenceTest(sum, modulus, bound);
  return compare(kind === "equality" ? "==" : "<=", constant(bound), sum);
}

/** Keeps the valuations where `value` may be in `range`. Bounds that `known` has already are not assumed. */
export function confine<S>(
  domain: NumericDomain<S>,
  state: S,
  value: Expression,
  range: Interval,
  known?: Interval,
): S | undefined {
  const raises = isFiniteBound(range.low) && (known === undefined || known.low < range.low);
  const lowers = isFiniteBound(range.high) && (known === undefined || known.high > range.high);
  if (!raises && !lowers) return state;
  if (range.low === range.high) return domain.assume(state, compare("==", value, constant(range.low)));
  const raised = raises ? domain.assume(state, compare("<=", constant(range.low), value)) : state;
  return raised !== undefined && lowers ? domain.assume(raised, compare("<=", value, constant(range.high))) : raised;
}
