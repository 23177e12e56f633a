/**
 * Ideals of polynomials over the rationals, computed up to a degree. Every polynomial that this file derives is a
 * member of the ideal that it was derived from, so cutting a computation short loses equalities and never adds one.
 */
import type { DomainHooks } from "../domain.ts";
import { combined, compareMonomials, contentOf, degreeOf, dividedBy, divides, gcdOf, mentions } from "./polynomial.ts";
import { type Monomial, multiplyMonomials, type Polynomial, primitive, quotientOf, substituted } from "./polynomial.ts";
import { variablesIn } from "./polynomial.ts";

/** `scale · p` and `rest` differ by a member of the ideal. The scale is positive. */
export interface Remainder {
  readonly rest: Polynomial;
  readonly scale: bigint;
}

/** A polynomial with more terms, or a larger coefficient, is dropped. */
const MOST_TERMS = 400;
const LARGEST_COEFFICIENT = 1n << 512n;

/** A completion stops after so many pairs, or at so many polynomials. */
const MOST_PAIRS = 400;
const MOST_POLYNOMIALS = 120;

/** A search for common equalities stops at a degree that has more candidate monomials than this. */
const MOST_MONOMIALS = 320;

/** So many operations on terms take about a microsecond. */
const TERMS_PER_UNIT = 6;

/** Whether a polynomial is within the size limits. */
export function isModest(p: Polynomial): boolean {
  return p.length <= MOST_TERMS && p.every(([, c]) => c < LARGEST_COEFFICIENT && c > -LARGEST_COEFFICIENT);
}

function byLeadingTerm(p: Polynomial, q: Polynomial): number {
  return compareMonomials(p[0][0], q[0][0]);
}

/** If `p` is `c·x - value`, where `value` lacks `x`: the value and `c`. */
function solvedFor(p: Polynomial, index: number): [value: Polynomial, denominator: bigint] | undefined {
  const own = p.filter(([monomial]) => monomial.includes(index));
  if (own.length !== 1 || own[0][0].length !== 1) return undefined;
  return [p.filter((term) => term !== own[0]), -own[0][1]];
}

/** Computations in ideals, with their work told to the analysis. */
export class Ideals {
  /** The highest degree that a join looks for. */
  readonly degree: number;
  readonly #hooks: DomainHooks;
  #terms = 0;

  /** Work and losses are told to `hooks`. */
  constructor(degree: number, hooks: DomainHooks) {
    this.degree = degree;
    this.#hooks = hooks;
  }

  /** Accounts for work on so many terms. */
  charge(terms: number): void {
    if ((this.#terms += terms) < 100 * TERMS_PER_UNIT) return;
    const units = Math.floor(this.#terms / TERMS_PER_UNIT);
    this.#terms = 0;
    this.#hooks.onWork?.(units);
  }

  /** Divides by the basis. Each monomial is always rewritten by the same member, so the remainder is linear in `p`. */
  reduce(p: Polynomial, basis: readonly Polynomial[]): Remainder {
    let rest = p, scale = 1n;
    for (let at = 0; at < rest.length;) {
      const [monomial, coefficient] = rest[at], divisor = basis.find((each) => divides(each[0][0], monomial));
      this.charge(1 + (basis.length >> 2));
      if (divisor === undefined) at++;
      else {
        const common = gcdOf(coefficient, divisor[0][1]), factor = divisor[0][1] / common;
        rest = combined(factor, rest, -coefficient / common, divisor, quotientOf(monomial, divisor[0][0]));
        scale *= factor;
        this.charge((rest.length + divisor.length) * (scale > LARGEST_COEFFICIENT ? 8 : 1));
      }
    }
    const content = contentOf(rest, scale);
    return { rest: dividedBy(rest, content), scale: scale / content };
  }

  /**
   * A Gröbner basis, by Buchberger's algorithm (1965), as far as the pairs of low degree and the size limits allow. Its
   * members are primitive, ascend, and do not reduce one another.
   */
  complete(generators: readonly Polynomial[]): Polynomial[] {
    const highest = this.degree + 1;
    let basis: Polynomial[] = [], pairs: [Polynomial, Polynomial, number][] = [];
    const waiting = generators.filter((p) => p.length > 0).sort(byLeadingTerm).reverse();
    for (
      let fuel = MOST_PAIRS;
      waiting.length > 0 || (pairs.length > 0 && fuel-- > 0 && basis.length < MOST_POLYNOMIALS);
    ) {
      const p = primitive(this.reduce(waiting.pop() ?? criticalOf(pairs.pop()!), basis).rest);
      if (p.length === 0 || !isModest(p)) continue;
      if (degreeOf(p) === 0) return [p];
      const lead = p[0][0], displaced = basis.filter((other) => divides(lead, other[0][0]));
      waiting.push(...displaced);
      basis = basis.filter((other) => !displaced.includes(other));
      pairs = pairs.filter(([a, b]) => !displaced.includes(a) && !displaced.includes(b));
      for (const other of basis) {
        const extra = quotientOf(other[0][0], lead).length, degree = lead.length + extra;
        // Leading terms with no common factor give nothing new.
        if (extra < degreeOf(other) && degree <= highest) pairs.push([p, other, degree]);
      }
      pairs.sort((a, b) => b[2] - a[2]);
      this.charge(pairs.length);
      basis.push(p);
    }
    const result: Polynomial[] = [];
    for (const p of basis.sort(byLeadingTerm)) result.push(primitive(this.reduce(p, result).rest));
    return result;
  }

  /**
   * The polynomials over `variables`, up to a degree, that every one of the bases reduces to zero. As in the algorithm of
   * Buchberger and Möller (1982), monomials are taken in ascending order, and one whose remainders depend linearly on
   * those of the earlier ones leads a new polynomial. Over one basis this is a projection, and over two a join.
   */
  common(bases: readonly (readonly Polynomial[])[], variables: readonly number[], degree: number): Polynomial[] {
    const found: Polynomial[] = [];
    // A row is a polynomial, after its remainders. The pivots are the rows by their first term.
    const pivots = new Map<string, readonly Polynomial[]>();
    let monomials: Monomial[] = [[]];
    for (let level = 0; level <= degree && monomials.length > 0; level++) {
      if (level > 1 && monomials.length > MOST_MONOMIALS) {
        this.#hooks.onLoss?.(
          `polynomial: looked for no equality of degree ${level} among ${variables.length} variables`,
        );
        break;
      }
      const independent = monomials.filter((monomial) => {
        const relation = this.#eliminate(this.#rowOf(monomial, bases), pivots);
        if (relation !== undefined) found.push(primitive(relation));
        return relation === undefined;
      });
      monomials = independent
        .flatMap((monomial) =>
          variables.filter((index) => index >= (monomial[0] ?? -Infinity)).map((index) =>
            multiplyMonomials([index], monomial)
          )
        )
        .filter((monomial) => !found.some((p) => divides(p[0][0], monomial))).sort(compareMonomials);
    }
    return found.filter(isModest);
  }

  #rowOf(monomial: Monomial, bases: readonly (readonly Polynomial[])[]): Polynomial[] {
    const remainders = bases.map((basis) => this.reduce([[monomial, 1n]], basis));
    const scale = remainders.reduce((all, each) => all * each.scale / gcdOf(all, each.scale), 1n);
    return [...remainders.map((each) => combined(scale / each.scale, each.rest, 1n, [])), [[monomial, scale]]];
  }

  /** Gauss's elimination of one row. It gives the row's polynomial if its remainders vanish, and else keeps it as a pivot. */
  #eliminate(given: readonly Polynomial[], pivots: Map<string, readonly Polynomial[]>): Polynomial | undefined {
    for (let row = given;;) {
      const part = row.findIndex((each) => each.length > 0);
      if (part === row.length - 1) return row[part];
      const key = `${part} ${row[part][0][0]}`, pivot = pivots.get(key);
      if (pivot === undefined) return void pivots.set(key, row);
      const [own, other] = [row[part][0][1], pivot[part][0][1]], common = gcdOf(own, other);
      const sum = row.map((each, at) => combined(other / common, each, -own / common, pivot[at]));
      const content = sum.reduce((all, each) => contentOf(each, all), 0n);
      this.charge(sum.reduce((terms, each) => terms + 2 * each.length, 8));
      row = sum.map((each) => dividedBy(each, content));
    }
  }

  /** Members of the ideal that lack the variables. One that some polynomial is solved for is just substituted. */
  project(basis: readonly Polynomial[], lost: readonly number[]): readonly Polynomial[] {
    let rest = basis;
    const unsolved = lost.filter((index) => {
      const solutions = rest.map((p) => solvedFor(p, index)), at = solutions.findIndex((each) => each !== undefined);
      if (at < 0) return true;
      const [value, denominator] = solutions[at]!;
      rest = this.substitute(rest.filter((_, other) => other !== at), index, value, denominator);
      return false;
    }).filter((index) => rest.some((p) => mentions(p, index)));
    const isFree = (p: Polynomial): boolean => !unsolved.some((index) => mentions(p, index));
    if (rest.filter((p) => !isFree(p)).length <= 1) return rest.filter(isFree);
    const kept = variablesIn(rest).filter((index) => !unsolved.includes(index));
    return [...rest.filter(isFree), ...this.common([this.complete(rest)], kept, this.degree)];
  }

  /** The polynomials with `value / denominator` in place of a variable, less those that would grow too large. */
  substitute(polynomials: readonly Polynomial[], index: number, value: Polynomial, denominator: bigint): Polynomial[] {
    return polynomials.flatMap((p) => {
      const power = p.reduce((most, [monomial]) => Math.max(most, monomial.filter((each) => each === index).length), 0);
      if (power === 0) return [p];
      if (degreeOf(p) + power * (degreeOf(value) - 1) > 2 * this.degree + 2) return [];
      const result = primitive(substituted(p, index, value, denominator));
      this.charge((p.length + result.length) * (1 + value.length) * power);
      return result.length > 0 && isModest(result) ? [result] : [];
    });
  }
}

/** The S-polynomial: the combination of the two in which their leading terms cancel. */
function criticalOf([p, q]: readonly [Polynomial, Polynomial, number]): Polynomial {
  const [[a, s], [b, t]] = [p[0], q[0]];
  return combined(t, combined(1n, [], 1n, p, quotientOf(b, a)), -s, q, quotientOf(a, b));
}
