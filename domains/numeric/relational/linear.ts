/** Linear forms, and the constraints that they give over the integers. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { floorDivide, gcd, opposite } from "../bound.ts";
import type { Constraint } from "../domain.ts";
import { type Interval, singleton } from "../interval.ts";
import { addIntervals, multiplyIntervals } from "../interval_arithmetic.ts";

/** A sum of `coefficient · variable`, by ascending variable, with no zero coefficient. */
export type Terms = Constraint["terms"];

/** The terms plus any member of the offset. */
export interface Linear {
  /** The part that depends on variables. */
  readonly terms: Terms;
  /** The part that does not. */
  readonly offset: Interval;
}

const ZERO = singleton(0);
const CONTRADICTION: Constraint = { kind: "inequality", terms: [], constant: -1 };

/** The form of one variable. */
export function variableForm(variable: number): Linear {
  return { terms: [[variable, 1]], offset: ZERO };
}

/** The form that is any member of `offset`. */
export function intervalForm(offset: Interval): Linear {
  return { terms: [], offset };
}

/** `a + factor · b`, for a factor other than zero. */
export function addTerms(a: Terms, factor: Integer, b: Terms): Terms {
  if (b.length === 0) return a;
  const sum: Terms[number][] = [];
  let i = 0;
  for (let j = 0; j < b.length; j++) {
    const variable = b[j][0];
    while (i < a.length && a[i][0] < variable) sum.push(a[i++]);
    let coefficient = exact.multiply(factor, b[j][1]);
    if (i < a.length && a[i][0] === variable) coefficient = exact.add(coefficient, a[i++][1]);
    if (coefficient !== 0) sum.push([variable, coefficient]);
  }
  while (i < a.length) sum.push(a[i++]);
  return sum;
}

/** `-terms`. */
export function negateTerms(terms: Terms): Terms {
  return addTerms([], -1, terms);
}

/** Each variable, and its opposite. */
export function unitTerms(variables: readonly number[]): Terms[] {
  return variables.flatMap((variable): Terms[] => [[[variable, 1]], [[variable, -1]]]);
}

/** `a + factor · b`. */
export function addForms(a: Linear, factor: Integer, b: Linear): Linear {
  if (factor === 0) return a;
  const terms = addTerms(a.terms, factor, b.terms);
  if (b.offset === ZERO) return { terms, offset: a.offset };
  return { terms, offset: addIntervals(a.offset, multiplyIntervals(singleton(factor), b.offset)) };
}

/** `factor · form`. */
export function scaleForm(factor: Integer, form: Linear): Linear {
  return addForms(intervalForm(ZERO), factor, form);
}

/** `form + amount`. */
export function shiftForm(form: Linear, amount: Integer): Linear {
  return { terms: form.terms, offset: addIntervals(form.offset, singleton(amount)) };
}

/** The greatest common divisor of the coefficients; zero if there are none. */
export function divisorOf(terms: Terms): Integer {
  let divisor: Integer = 0;
  for (let i = 0; i < terms.length && divisor !== 1; i++) divisor = gcd(divisor, terms[i][1]);
  return divisor;
}

/** The terms over a divisor of every coefficient. */
export function divideTerms(terms: Terms, divisor: Integer): Terms {
  return terms.map((term) => [term[0], exact.divide(term[1], divisor)]);
}

/** The constraint with the same integer solutions whose coefficients have no common divisor. */
export function tightened(constraint: Constraint): Constraint {
  const { kind, terms, constant } = constraint;
  const divisor = divisorOf(terms);
  if (divisor <= 1) return constraint;
  if (kind === "equality" && exact.remainder(constant, divisor) !== 0) return CONTRADICTION;
  return { kind, terms: divideTerms(terms, divisor), constant: floorDivide(constant, divisor) };
}

/** The constraint `terms ≤ bound`; none if the bound is infinite. */
export function atMost(terms: Terms, bound: Integer): Constraint[] {
  return bound === Infinity ? [] : [{ kind: "inequality", terms: negateTerms(terms), constant: bound }];
}

/** What holds of the variables when some value of the form is at least zero. */
export function nonNegative({ terms, offset }: Linear): Constraint[] {
  return offset.high === Infinity ? [] : [tightened({ kind: "inequality", terms, constant: offset.high })];
}

/** What holds of the variables when some value of the form is in `range`. */
export function within(form: Linear, range: Interval): Constraint[] {
  const gap = addForms(form, -1, intervalForm(range));
  const { low, high } = gap.offset;
  if (low === high) return [tightened({ kind: "equality", terms: gap.terms, constant: low })];
  return nonNegative(gap).concat(nonNegative(scaleForm(-1, gap)));
}

/** What holds of the variables when the two forms have a value in common. */
export function equate(a: Linear, b: Linear): Constraint[] {
  return within(addForms(a, -1, b), ZERO);
}

/** An inequality itself, or the two that make an equality. */
export function halves(constraint: Constraint): Constraint[] {
  const { kind, terms, constant } = constraint;
  if (kind === "inequality") return [constraint];
  return [{ kind: "inequality", terms, constant }, ...atMost(terms, opposite(constant))];
}
