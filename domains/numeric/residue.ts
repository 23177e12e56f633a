import { exact, type Integer } from "../../lib/mod.ts";
import { gcd, isHuge, magnitude, modulo } from "./bound.ts";

/** The integers `remainder + k·modulus` (Granger, 1989). */
export interface Residue {
  /** 0 for a single integer, and 1 for all. */
  readonly modulus: Integer;
  /** In `[0, modulus)`, unless the modulus is 0. */
  readonly remainder: Integer;
}

/** All integers. */
export const ANY_RESIDUE: Residue = { modulus: 1, remainder: 0 };

/** The class of `member`, loosened if its numbers are huge. */
export function residue(modulus: Integer, member: Integer): Residue {
  if (modulus === 0) return isHuge(member) ? ANY_RESIDUE : { modulus, remainder: member };
  if (modulus === 1 || isHuge(modulus)) return ANY_RESIDUE;
  return { modulus: magnitude(modulus), remainder: modulo(member, magnitude(modulus)) };
}

/** Whether `value` is a multiple of `divisor`. */
export function divides(divisor: Integer, value: Integer): boolean {
  return divisor === 0 ? value === 0 : exact.remainder(value, divisor) === 0;
}

/** Whether all of `a` is in `b`. */
export function isSubclass(a: Residue, b: Residue): boolean {
  return divides(b.modulus, a.modulus) && divides(b.modulus, exact.subtract(a.remainder, b.remainder));
}

/** The least class that holds both. */
export function joinResidues(a: Residue, b: Residue): Residue {
  if (isSubclass(b, a)) return a;
  return residue(gcd(gcd(a.modulus, b.modulus), exact.subtract(a.remainder, b.remainder)), a.remainder);
}

/** The inverse of `a` modulo the positive `modulus`, to which it is coprime. */
function inverse(a: Integer, modulus: Integer): Integer {
  let [rest, nextRest, factor, nextFactor]: Integer[] = [modulus, modulo(a, modulus), 0, 1];
  while (nextRest !== 0) {
    const quotient = exact.divide(rest, nextRest);
    [rest, nextRest] = [nextRest, exact.remainder(rest, nextRest)];
    [factor, nextFactor] = [nextFactor, exact.subtract(factor, exact.multiply(quotient, nextFactor))];
  }
  return factor;
}

/** The `x` for which `factor·x` is in `product`. */
export function solveProduct(factor: Integer, product: Residue): Residue | undefined {
  const common = gcd(factor, product.modulus);
  if (!divides(common, product.remainder)) return undefined;
  if (factor === 0) return ANY_RESIDUE;
  if (product.modulus === 0) return residue(0, exact.divide(product.remainder, factor));
  const modulus = exact.divide(product.modulus, common);
  const undo = inverse(exact.divide(factor, common), modulus);
  return residue(modulus, exact.multiply(exact.divide(product.remainder, common), undo));
}

/** Contains the intersection, found by the Chinese remainder theorem, and is within `a`. */
export function meetResidues(a: Residue, b: Residue): Residue | undefined {
  if (isSubclass(a, b)) return a;
  if (isSubclass(b, a)) return b;
  const steps = solveProduct(a.modulus, { modulus: b.modulus, remainder: exact.subtract(b.remainder, a.remainder) });
  if (steps === undefined) return undefined;
  const member = exact.add(a.remainder, exact.multiply(a.modulus, steps.remainder));
  const both = residue(exact.multiply(a.modulus, steps.modulus), member);
  return both === ANY_RESIDUE ? a : both;
}

/** Contains the sums. */
export function addResidues(a: Residue, b: Residue): Residue {
  return residue(gcd(a.modulus, b.modulus), exact.add(a.remainder, b.remainder));
}

/** Contains the differences. */
export function subtractResidues(a: Residue, b: Residue): Residue {
  return residue(gcd(a.modulus, b.modulus), exact.subtract(a.remainder, b.remainder));
}

/** Contains the products. */
export function multiplyResidues(a: Residue, b: Residue): Residue {
  const crossed = gcd(exact.multiply(a.modulus, b.remainder), exact.multiply(b.modulus, a.remainder));
  return residue(gcd(exact.multiply(a.modulus, b.modulus), crossed), exact.multiply(a.remainder, b.remainder));
}

/** Contains the members of `a`, moved by any multiple of `period`. */
export function upToMultiples(a: Residue, period: Integer): Residue {
  return residue(gcd(a.modulus, period), a.remainder);
}
