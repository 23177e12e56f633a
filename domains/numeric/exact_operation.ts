/** What the operators of an `Expression` mean on single integers. */
import { exact, type Integer } from "../../lib/mod.ts";
import { floorDivide, modulo } from "./bound.ts";
import type { Arithmetic, Bitwise, Comparator } from "./expression.ts";
import { includes, type Interval } from "./interval.ts";

/** The counts at which a shift has a value. */
export const SHIFT_COUNTS: Interval = { low: 0, high: 63 };

/** `2 ** count`, for one of the `SHIFT_COUNTS`. */
export function powerOfTwo(count: Integer): Integer {
  return exact.integer(2 ** Number(count));
}

/** How many members a finite interval has. */
export function sizeOf(range: Interval): Integer {
  return exact.add(exact.subtract(range.high, range.low), 1);
}

function applyToBits(operator: "&" | "|" | "^", a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b) {
    return operator === "&" ? a & b : operator === "|" ? a | b : a ^ b;
  }
  const x = BigInt(a), y = BigInt(b);
  return exact.integer(operator === "&" ? x & y : operator === "|" ? x | y : x ^ y);
}

/** `a operator b`, if it has a value. */
export function applyExactly(operator: Arithmetic | Bitwise, a: Integer, b: Integer): Integer | undefined {
  switch (operator) {
    case "+":
      return exact.add(a, b);
    case "-":
      return exact.subtract(a, b);
    case "*":
      return exact.multiply(a, b);
    case "/":
      return b === 0 ? undefined : exact.divide(a, b);
    case "%":
      return b === 0 ? undefined : exact.remainder(a, b);
    case "<<":
      return includes(SHIFT_COUNTS, b) ? exact.multiply(a, powerOfTwo(b)) : undefined;
    case ">>":
      return includes(SHIFT_COUNTS, b) ? floorDivide(a, powerOfTwo(b)) : undefined;
    default:
      return applyToBits(operator, a, b);
  }
}

/** The member of the finite `range` that is congruent to `a`, modulo the range's size. */
export function wrapExactly(a: Integer, range: Interval): Integer {
  return includes(range, a) ? a : exact.add(range.low, modulo(exact.subtract(a, range.low), sizeOf(range)));
}

/** Whether `a operator b` holds. */
export function compareExactly(operator: Comparator, a: Integer, b: Integer): boolean {
  return operator === "<" ? a < b : operator === "<=" ? a <= b : (a === b) === (operator === "==");
}
