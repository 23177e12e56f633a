/** Between expressions and polynomials. */
import { exact } from "../../../lib/mod.ts";
import type { Formula, Oracle } from "../capabilities.ts";
import type { Constraint } from "../domain.ts";
import { applyExactly, compareExactly, SHIFT_COUNTS, wrapExactly } from "../exact_operation.ts";
import { binary, constant, type Expression } from "../expression.ts";
import { includes } from "../interval.ts";
import { isModest } from "./ideal.ts";
import { combined, constantPolynomial, degreeOf, type Monomial, multiply, type Polynomial } from "./polynomial.ts";
import { type Term, valueAt, variablePolynomial, variablesIn } from "./polynomial.ts";

/** `numerator / denominator`, with a positive denominator. */
export interface Fraction {
  readonly numerator: Polynomial;
  readonly denominator: bigint;
}

/** A product of higher degree is taken to be any integer. */
const HIGHEST_DEGREE = 12;

function whole(numerator: Polynomial): Fraction {
  return { numerator, denominator: 1n };
}

/** `a + sign · b`. */
export function addFractions(a: Fraction, sign: bigint, b: Fraction): Fraction {
  return {
    numerator: combined(b.denominator, a.numerator, sign * a.denominator, b.numerator),
    denominator: a.denominator * b.denominator,
  };
}

/** The value, if it is one integer. */
export function integerOf({ numerator, denominator }: Fraction): bigint | undefined {
  const value = degreeOf(numerator) > 0 ? undefined : numerator[0]?.[1] ?? 0n;
  return value !== undefined && value % denominator === 0n ? value / denominator : undefined;
}

/** Turns the expressions of one operation into polynomials. A part that is no polynomial becomes a negative variable. */
export class Translator {
  readonly #simplify: (value: Fraction) => Fraction;
  readonly #oracle?: Oracle;
  /** The negative variables made so far. */
  readonly unknowns: number[] = [];

  /** `simplify` gives an equal fraction, which is a constant where the state says so. */
  constructor(simplify: (value: Fraction) => Fraction, oracle?: Oracle) {
    this.#simplify = simplify;
    this.#oracle = oracle;
  }

  /** A variable that stands for some integer, and for no other expression. */
  unknown(): number {
    this.unknowns.push(-1 - this.unknowns.length);
    return -this.unknowns.length;
  }

  #anything(): Fraction {
    return whole(variablePolynomial(this.unknown()));
  }

  /** A fraction that equals the expression for some values of the unknowns; `undefined` if it has no value. */
  translate(expression: Expression): Fraction | undefined {
    if (expression.kind === "constant") return whole(constantPolynomial(BigInt(expression.value)));
    if (expression.kind === "variable") return whole(variablePolynomial(expression.index));
    if (expression.kind === "range") return this.#anything();
    if (expression.kind === "wrap") {
      const operand = this.translate(expression.operand), value = operand && integerOf(this.#simplify(operand));
      if (value === undefined) return operand && this.#anything();
      return this.translate(constant(wrapExactly(exact.integer(value), expression.range)));
    }
    const left = this.translate(expression.left), right = left && this.translate(expression.right);
    if (left === undefined || right === undefined) return undefined;
    if (expression.kind === "compare") {
      const gap = integerOf(this.#simplify(addFractions(left, -1n, right)));
      if (gap === undefined) return this.#anything();
      return this.translate(constant(Number(compareExactly(expression.operator, exact.integer(gap), 0))));
    }
    const { operator } = expression;
    if (operator === "+" || operator === "-") return addFractions(left, operator === "+" ? 1n : -1n, right);
    if (operator === "*") return this.#product(left, right);
    const [a, b] = [left, right].map((operand) => integerOf(this.#simplify(operand)));
    if (b === undefined) return this.#anything();
    const value = applyExactly(operator, exact.integer(a ?? 0n), exact.integer(b));
    if (value === undefined || a !== undefined) {
      return value === undefined ? undefined : this.translate(constant(value));
    }
    if (operator === "/") return this.#quotient(left, b, binary("%", expression.left, constant(exact.integer(b))));
    if ((operator !== "<<" && operator !== ">>") || !includes(SHIFT_COUNTS, b)) return this.#anything();
    if (operator === "<<") return this.#product(left, whole(constantPolynomial(1n << b)));
    return this.#quotient(left, 1n << b, binary("&", expression.left, constant(exact.integer((1n << b) - 1n))));
  }

  #product(a: Fraction, b: Fraction): Fraction {
    const isLow = degreeOf(a.numerator) + degreeOf(b.numerator) <= HIGHEST_DEGREE;
    const numerator = isLow && a.numerator.length * b.numerator.length <= 4096
      ? multiply(a.numerator, b.numerator)
      : undefined;
    return numerator && isModest(numerator)
      ? { numerator, denominator: a.denominator * b.denominator }
      : this.#anything();
  }

  /** A division is exact once its remainder is taken off, which another domain may know. */
  #quotient(dividend: Fraction, divisor: bigint, remainder: Expression): Fraction {
    const rests = this.#oracle?.(remainder);
    if (rests === undefined || rests.low !== rests.high) return this.#anything();
    const { numerator, denominator } = addFractions(dividend, -1n, whole(constantPolynomial(BigInt(rests.low))));
    const sign = divisor < 0n ? -1n : 1n;
    return { numerator: combined(sign, numerator, 1n, []), denominator: sign * divisor * denominator };
  }
}

/** The constraint that a polynomial of degree 1 or less is zero. */
export function equalityOf(p: Polynomial): Constraint {
  const terms = p.filter(([monomial]) => monomial.length > 0).map(([[index], c]) => [index, exact.integer(c)] as const);
  const constant = exact.integer(p.find(([monomial]) => monomial.length === 0)?.[1] ?? 0n);
  return { kind: "equality", terms: terms.reverse(), constant };
}

function showMonomial(monomial: Monomial, nameOf: (variable: number) => string): string[] {
  return [...Map.groupBy(monomial, nameOf)].sort(([a], [b]) => a < b ? -1 : 1).map(([name, { length }]) =>
    length === 1 ? name : name + [...`${length}`].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")
  );
}

/** The formula that a polynomial is zero, written with no negative coefficient. */
export function formulaOf(p: Polynomial): Formula {
  const side = (terms: readonly Term[], nameOf: (variable: number) => string): string =>
    terms.map(([monomial, c]) => {
      const size = c < 0n ? -c : c;
      return [...size === 1n && monomial.length > 0 ? [] : [size], ...showMonomial(monomial, nameOf)].join("·");
    }).join(" + ") || "0";
  return {
    variables: variablesIn([p]),
    holds: (valueOf) => valueAt(p, (index) => BigInt(valueOf(index))) === 0n,
    show: (nameOf) => `${side(p.filter(([, c]) => c > 0n), nameOf)} = ${side(p.filter(([, c]) => c < 0n), nameOf)}`,
  };
}
