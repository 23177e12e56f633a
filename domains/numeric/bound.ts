/** Arithmetic on the ends of intervals: integers, `-Infinity` and `Infinity`. */
import { exact, type Integer } from "../../lib/mod.ts";

/** Whether the bound is an integer. */
export function isFiniteBound(a: Integer): boolean {
  return a !== Infinity && a !== -Infinity;
}

/** The lesser bound. */
export function min(a: Integer, b: Integer): Integer {
  return a <= b ? a : b;
}

/** The greater bound. */
export function max(a: Integer, b: Integer): Integer {
  return a >= b ? a : b;
}

/** `-a`. */
export function opposite(a: Integer): Integer {
  return typeof a === "number" ? 0 - a : -a;
}

/** `|a|`. */
export function magnitude(a: Integer): Integer {
  return a < 0 ? opposite(a) : a;
}

/** `a + b`. They are not opposite infinities. */
export function addBounds(a: Integer, b: Integer): Integer {
  if (!isFiniteBound(a)) return a;
  return isFiniteBound(b) ? exact.add(a, b) : b;
}

/** `a * b`, where zero times an infinity is zero. */
export function multiplyBounds(a: Integer, b: Integer): Integer {
  if (isFiniteBound(a) && isFiniteBound(b)) return exact.multiply(a, b);
  if (a === 0 || b === 0) return 0;
  return (a < 0) === (b < 0) ? Infinity : -Infinity;
}

/** `a / b` toward zero, for a positive `b`. An infinite `a` stays as it is. */
export function divideBounds(a: Integer, b: Integer): Integer {
  if (!isFiniteBound(a)) return a;
  return b === Infinity ? 0 : exact.divide(a, b);
}

/** `⌊a / b⌋`, for a finite positive `b`. */
export function floorDivide(a: Integer, b: Integer): Integer {
  if (!isFiniteBound(a)) return a;
  const quotient = exact.divide(a, b);
  return exact.remainder(a, b) < 0 ? exact.subtract(quotient, 1) : quotient;
}

/** `⌈a / b⌉`, for a finite positive `b`. */
export function ceilingDivide(a: Integer, b: Integer): Integer {
  return opposite(floorDivide(opposite(a), b));
}

/** The member of `[0, modulus)` that is congruent to the finite `a`. */
export function modulo(a: Integer, modulus: Integer): Integer {
  const rest = exact.remainder(a, modulus);
  return rest < 0 ? exact.add(rest, modulus) : rest;
}

/** The greatest common divisor of two integers; never negative. */
export function gcd(a: Integer, b: Integer): Integer {
  while (b !== 0) {
    const rest = exact.remainder(a, b);
    a = b;
    b = rest;
  }
  return magnitude(a);
}

/** Past this magnitude, domains let a number go, so that repeated squaring cannot exhaust memory. */
export const HUGE: bigint = 1n << 4096n;

/** Whether a number is finite and past `HUGE`. */
export function isHuge(a: Integer): boolean {
  return typeof a === "bigint" && magnitude(a) > HUGE;
}
