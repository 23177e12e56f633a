/** Polynomials with integer coefficients, in numbered variables. */

/** A product of variables, by descending index, each as often as its exponent. */
export type Monomial = readonly number[];

/** A monomial with a coefficient other than zero. */
export type Term = readonly [monomial: Monomial, coefficient: bigint];

/** A sum of terms, by strictly descending monomial. The first is the leading term. */
export type Polynomial = readonly Term[];

/** The polynomial 1. */
export const ONE: Polynomial = [[[], 1n]];

/** The graded lexicographic order: by degree, then by the later variables. It is positive if `a` is the greater. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  if (a.length !== b.length) return a.length - b.length;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return 0;
}

/** `a · b`. */
export function multiplyMonomials(a: Monomial, b: Monomial): Monomial {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const product: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    product.push(j === b.length || (i < a.length && a[i] >= b[j]) ? a[i++] : b[j++]);
  }
  return product;
}

/** Whether `divisor` divides `monomial`. */
export function divides(divisor: Monomial, monomial: Monomial): boolean {
  let i = 0;
  for (let j = 0; i < divisor.length && j < monomial.length; j++) if (divisor[i] === monomial[j]) i++;
  return i === divisor.length;
}

/** `a` without the factors that it shares with `b`. */
export function quotientOf(a: Monomial, b: Monomial): Monomial {
  const rest: number[] = [];
  let j = 0;
  for (const factor of a) {
    while (j < b.length && b[j] > factor) j++;
    if (b[j] === factor) j++;
    else rest.push(factor);
  }
  return rest;
}

/** The greatest common divisor; never negative. */
export function gcdOf(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** The polynomial of one integer. */
export function constantPolynomial(value: bigint): Polynomial {
  return value === 0n ? [] : [[[], value]];
}

/** The polynomial of one variable. */
export function variablePolynomial(index: number): Polynomial {
  return [[[index], 1n]];
}

/** The degree; 0 for a constant. */
export function degreeOf(p: Polynomial): number {
  return p.length === 0 ? 0 : p[0][0].length;
}

/** `s · p + t · shift · q`, for `s` and `t` other than zero. */
export function combined(s: bigint, p: Polynomial, t: bigint, q: Polynomial, shift: Monomial = []): Polynomial {
  const sum: Term[] = [];
  let i = 0;
  const copy = (): number => sum.push(s === 1n ? p[i++] : [p[i][0], s * p[i++][1]]);
  for (let j = 0; j < q.length; j++) {
    const monomial = multiplyMonomials(shift, q[j][0]);
    let order = -1;
    while (i < p.length && (order = compareMonomials(p[i][0], monomial)) > 0) copy();
    const coefficient = order === 0 ? s * p[i++][1] + t * q[j][1] : t * q[j][1];
    if (coefficient !== 0n) sum.push([monomial, coefficient]);
  }
  while (i < p.length) copy();
  return sum;
}

/** `p · q`. */
export function multiply(p: Polynomial, q: Polynomial): Polynomial {
  return p.reduce<Polynomial>((sum, [monomial, coefficient]) => combined(1n, sum, coefficient, q, monomial), []);
}

/** The greatest common divisor of the coefficients and of `start`. */
export function contentOf(p: Polynomial, start = 0n): bigint {
  for (let i = 0; i < p.length && start !== 1n; i++) start = gcdOf(p[i][1], start);
  return start;
}

/** `p / divisor`, for a divisor of every coefficient. */
export function dividedBy(p: Polynomial, divisor: bigint): Polynomial {
  return divisor === 1n ? p : p.map(([monomial, coefficient]) => [monomial, coefficient / divisor]);
}

/** The one multiple whose coefficients have no common divisor, and whose first is positive. */
export function primitive(p: Polynomial): Polynomial {
  return p.length === 0 ? p : dividedBy(p, p[0][1] < 0n ? -contentOf(p) : contentOf(p));
}

/** Whether the two have the same terms. */
export function areEqual(p: Polynomial, q: Polynomial): boolean {
  return p === q ||
    (p.length === q.length && p.every(([m, c], at) => c === q[at][1] && compareMonomials(m, q[at][0]) === 0));
}

/** Whether some term has the variable. */
export function mentions(p: Polynomial, index: number): boolean {
  return p.some(([monomial]) => monomial.includes(index));
}

/** The variables of some polynomials, ascending. */
export function variablesIn(polynomials: readonly Polynomial[]): number[] {
  const found = new Set<number>();
  for (const p of polynomials) for (const [monomial] of p) for (const index of monomial) found.add(index);
  return [...found].sort((a, b) => a - b);
}

/** The polynomial with other names for its variables. No two may get one name. */
export function renamed(p: Polynomial, nameOf: (variable: number) => number): Polynomial {
  return p.map(([monomial, coefficient]): Term => [monomial.map(nameOf).sort((a, b) => b - a), coefficient])
    .sort(([a], [b]) => compareMonomials(b, a));
}

/** A multiple of `p`, not by zero, with `value / denominator` in place of a variable. */
export function substituted(p: Polynomial, index: number, value: Polynomial, denominator: bigint): Polynomial {
  const byPower: Term[][] = [];
  for (const [monomial, coefficient] of p) {
    const rest = monomial.filter((factor) => factor !== index);
    (byPower[monomial.length - rest.length] ??= []).push([rest, coefficient]);
  }
  // Horner's rule, with each lower power scaled up to the common denominator.
  let result: Polynomial = [], scale = 1n;
  for (let power = byPower.length - 1; power >= 0; power--, scale *= denominator) {
    result = combined(1n, multiply(result, value), scale, byPower[power] ?? []);
  }
  return result;
}

/** The value at a point. */
export function valueAt(p: Polynomial, valueOf: (variable: number) => bigint): bigint {
  return p.reduce(
    (sum, [monomial, coefficient]) => sum + monomial.reduce((term, at) => term * valueOf(at), coefficient),
    0n,
  );
}
