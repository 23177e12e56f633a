import { exact, type Integer } from "../../../lib/mod.ts";
import { isFiniteBound, magnitude, min, opposite } from "../bound.ts";
import type { Constraint } from "../domain.ts";
import { powerOfTwo, wrapExactly } from "../exact_operation.ts";
import type { Arithmetic, Bitwise, Comparison, Expression } from "../expression.ts";
import { type Interval, interval, meetIntervals, singleton } from "../interval.ts";
import { compareIntervals, NATURAL, operate, wrapInterval } from "../interval_arithmetic.ts";
import type { Block } from "./block.ts";
import { joinFactors } from "./factor_lattice.ts";
import { type Factors, NEW_VALUE } from "./factors.ts";
import { addForms, divideTerms, divisorOf, equate, intervalForm, type Linear, nonNegative } from "./linear.ts";
import { scaleForm, shiftForm, variableForm, within } from "./linear.ts";

/** A bound of a factor becomes a coefficient only up to this size. Larger ones cost much and prove little. */
const LARGEST_SLOPE = 1 << 16;

/** A form, and bounds on its value. */
interface Operand {
  readonly form: Linear;
  readonly range: Interval;
}

/** Each `[sign, bound]` with `sign · (value - bound) ≥ 0` for all values in the range, and a bound of modest size. */
function slopesOf({ low, high }: Interval): [sign: number, bound: Integer][] {
  const slopes: [number, Integer][] = [];
  if (low >= -LARGEST_SLOPE) slopes.push([1, min(low, LARGEST_SLOPE)]);
  if (high <= LARGEST_SLOPE) slopes.push([-1, opposite(min(opposite(high), LARGEST_SLOPE))]);
  return slopes;
}

/** Whether the two forms certainly have the same value. */
function coincide(a: Linear, b: Linear): boolean {
  const { terms, offset } = addForms(a, -1, b);
  return terms.length === 0 && offset.low === 0 && offset.high === 0;
}

/**
 * Turns the expressions of one operation into linear forms, using what the state knows (Miné, "Symbolic methods to
 * enhance the precision of numerical abstract domains", 2006). A product or a quotient becomes a temporary variable,
 * tied to its operands by linear constraints. A method returns `undefined` when the expression has no value.
 */
export class Lineariser<B extends Block> {
  /** The state, with the temporaries made so far. */
  blocks: readonly B[];
  /** False once a form says less than the expression that it stands for. Until then there is no temporary. */
  isExact = true;
  readonly #factors: Factors<B>;
  readonly #quotients: { dividend: Linear; divisor: Integer; quotient: Linear }[] = [];
  #lastTemporary = NEW_VALUE;

  /** `blocks` has all that the state says of the variables that the expressions mention. */
  constructor(factors: Factors<B>, blocks: readonly B[]) {
    this.#factors = factors;
    this.blocks = blocks;
  }

  /** A form that can take every value of the expression. */
  form(expression: Expression): Linear | undefined {
    switch (expression.kind) {
      case "constant":
        return intervalForm(singleton(expression.value));
      case "range":
        return intervalForm(expression.range);
      case "variable":
        return this.#variable(expression.index);
      case "wrap":
        return this.#wrap(expression.operand, expression.range);
      case "compare": {
        const gap = this.#measure(this.difference(expression));
        this.isExact = false;
        return gap && intervalForm(compareIntervals(expression.operator, gap.range, singleton(0)));
      }
      case "binary": {
        const { operator } = expression;
        const left = this.form(expression.left), right = left && this.form(expression.right);
        if (left === undefined || right === undefined) return undefined;
        if (operator === "+" || operator === "-") return addForms(left, operator === "+" ? 1 : -1, right);
        const a = this.#measure(left), b = this.#measure(right);
        return a && b && this.#nonLinear(operator, a, b);
      }
    }
  }

  /** The form of `left - right`. */
  difference(test: Comparison): Linear | undefined {
    const left = this.form(test.left), right = left && this.form(test.right);
    return left && right && addForms(left, -1, right);
  }

  /** A constant is replaced by its value, so that its block is left alone. */
  #variable(index: number): Linear {
    const form = variableForm(index);
    const block = this.blocks.find(({ variables }) => variables.length === 1 && variables[0] === index);
    const range = block && this.#factors.range([block], form);
    return range !== undefined && range.low === range.high ? intervalForm(range) : form;
  }

  #measure(form: Linear | undefined): Operand | undefined {
    const range = form && this.#factors.range(this.blocks, form);
    return form && range && { form, range };
  }

  #wrap(expression: Expression, target: Interval): Linear | undefined {
    const operand = this.#measure(this.form(expression));
    if (operand === undefined) return undefined;
    const { low, high } = operand.range;
    if (isFiniteBound(low) && isFiniteBound(high)) {
      const shift = exact.subtract(wrapExactly(low, target), low);
      if (exact.add(high, shift) <= target.high) return shiftForm(operand.form, shift);
    }
    this.isExact = false;
    return intervalForm(wrapInterval(operand.range, target));
  }

  #nonLinear(operator: Arithmetic | Bitwise, a: Operand, b: Operand): Linear | undefined {
    const range = operate(operator, a.range, b.range);
    if (range === undefined) return undefined;
    const left = a.range.low === a.range.high ? a.range.low : undefined;
    const right = b.range.low === b.range.high ? b.range.low : undefined;
    if (left !== undefined && right !== undefined) return intervalForm(range);
    if (operator === "*" && left !== undefined) return scaleForm(left, b.form);
    if (operator === "*" && right !== undefined) return scaleForm(right, a.form);
    if (operator === "<<" && right !== undefined) return scaleForm(powerOfTwo(right), a.form);
    this.isExact = false;
    if (range.low === range.high) return intervalForm(range);
    if (operator === "*") return this.#product(a, b, range);
    if (operator === ">>" && right !== undefined) return this.#shifted(a.form, powerOfTwo(right), range);
    if (operator !== "/" && operator !== "%") return intervalForm(range);
    if (right === undefined) return this.#divisionByUnknown(operator, a, b, range);
    return operator === "/" ? this.#quotient(a, right) : this.#remainder(a, right, range);
  }

  /** A new temporary in `range` that meets one of the systems which `cases` gives for it. */
  #define(range: Interval, cases: (value: Linear) => Constraint[][]): Linear | undefined {
    if (!this.#factors.algebra.isOrdered || range.low === range.high) return intervalForm(range);
    const value = variableForm(--this.#lastTemporary);
    const bounded = this.#factors.constrain(this.blocks, within(value, range))!;
    let result: readonly B[] | undefined;
    for (const system of cases(value)) {
      const blocks = this.#factors.constrain(bounded, system);
      if (blocks !== undefined) result = result === undefined ? blocks : joinFactors(this.#factors, result, blocks);
    }
    if (result === undefined) return undefined;
    this.blocks = result;
    return value;
  }

  /** McCormick's envelope (1976): the product of two distances from bounds is not negative. */
  #product(a: Operand, b: Operand, range: Interval): Linear | undefined {
    const signed = coincide(a.form, b.form) ? meetIntervals(range, NATURAL)! : range;
    return this.#define(signed, (product) => [
      slopesOf(a.range).flatMap(([signA, boundA]) =>
        slopesOf(b.range).flatMap(([signB, boundB]) => {
          const cross = addForms(scaleForm(boundA, b.form), boundB, shiftForm(a.form, opposite(boundA)));
          return nonNegative(scaleForm(signA * signB, addForms(product, -1, cross)));
        })
      ),
    ]);
  }

  #shifted(operand: Linear, divisor: Integer, range: Interval): Linear | undefined {
    const rests = { low: 0, high: exact.subtract(divisor, 1) };
    return this.#define(range, (result) => [within(addForms(operand, opposite(divisor), result), rests)]);
  }

  #quotient({ form: dividend, range }: Operand, divisor: Integer): Linear | undefined {
    const { terms, offset } = dividend;
    const divides = (value: Integer): boolean => exact.remainder(value, divisor) === 0;
    if (offset.low === offset.high && divides(offset.low) && divides(divisorOf(terms))) {
      return { terms: divideTerms(terms, divisor), offset: singleton(exact.divide(offset.low, divisor)) };
    }
    const known = this.#quotients.find((entry) => entry.divisor === divisor && coincide(entry.dividend, dividend));
    if (known !== undefined) return known.quotient;
    const most = exact.subtract(magnitude(divisor), 1);
    const signs = range.low >= 0 ? [1] : range.high <= 0 ? [-1] : [1, -1];
    const quotient = this.#define(operate("/", range, singleton(divisor))!, (result) =>
      signs.map((sign) => [
        ...nonNegative(scaleForm(sign, dividend)),
        ...nonNegative(scaleForm(divisor < 0 ? -sign : sign, result)),
        ...within(scaleForm(sign, addForms(dividend, opposite(divisor), result)), { low: 0, high: most }),
      ]));
    if (quotient !== undefined) this.#quotients.push({ dividend, divisor, quotient });
    return quotient;
  }

  #remainder(dividend: Operand, divisor: Integer, range: Interval): Linear | undefined {
    const quotient = this.#quotient(dividend, divisor);
    if (quotient === undefined) return undefined;
    const rest = addForms(dividend.form, opposite(divisor), quotient);
    const isSharp = rest.offset.low === rest.offset.high;
    if (isSharp && (rest.terms.length === 0 || quotient.terms.length === 0)) return rest;
    return this.#define(range, (result) => [equate(result, rest)]);
  }

  /** Neither result is larger than the dividend, and the remainder is smaller than the divisor, in magnitude. */
  #divisionByUnknown(operator: "/" | "%", a: Operand, b: Operand, range: Interval): Linear | undefined {
    const signOf = ({ low, high }: Interval): number => low >= 0 ? 1 : high <= 0 ? -1 : 0;
    const signA = signOf(a.range), signB = signOf(b.range), sign = signA * signB;
    const ratio = sign === 0 ? undefined : this.#ratio(scaleForm(signA, a.form), scaleForm(signB, b.form));
    const quotients = ratio && scaleForm(sign, intervalForm(ratio)).offset;
    const values = operator === "/" && quotients ? meetIntervals(range, quotients) : range;
    return values && this.#define(values, (result) => {
      const system: Constraint[] = [];
      for (const sign of [1, -1]) {
        if (signA !== 0) system.push(...nonNegative(addForms(scaleForm(signA, a.form), sign, result)));
        if (signB === 0 || operator === "/") continue;
        system.push(...nonNegative(addForms(shiftForm(scaleForm(signB, b.form), -1), sign, result)));
      }
      if (operator === "/" || ratio === undefined) return [system];
      // The remainder is what is left after taking the divisor off as often as the quotient says.
      const taken = scaleForm(signA, addForms(a.form, -1, result)), step = scaleForm(signB, b.form);
      const often = nonNegative(addForms(taken, opposite(ratio.low), step));
      if (ratio.low === ratio.high) return [system.concat(equate(taken, scaleForm(ratio.low, step)))];
      if (ratio.low > 0) return [system.concat(often)];
      return [
        system.concat(equate(taken, intervalForm(singleton(0)))),
        system.concat(nonNegative(addForms(taken, -1, step))),
      ];
    });
  }

  /** Contains `⌊a / b⌋`, for a natural `a` and a positive `b`. Bisection finds the multiples of `b` around `a`. */
  #ratio(a: Linear, b: Linear): Interval | undefined {
    const excess = (times: number) => this.#factors.range(this.blocks, addForms(a, 0 - times, b)) ?? NATURAL;
    const firstWhere = (holds: (times: number) => boolean): number => {
      let from = 1, to = 1;
      while (to <= LARGEST_SLOPE && !holds(to)) [from, to] = [to + 1, 2 * to];
      while (from < to && to <= LARGEST_SLOPE) {
        const middle = (from + to) >>> 1;
        if (holds(middle)) to = middle;
        else from = middle + 1;
      }
      return to <= LARGEST_SLOPE ? to : Infinity;
    };
    const low = Math.min(firstWhere((times) => excess(times).low < 0) - 1, LARGEST_SLOPE);
    return interval(low, excess(LARGEST_SLOPE).high < 0 ? firstWhere((times) => excess(times).high < 0) - 1 : Infinity);
  }
}
