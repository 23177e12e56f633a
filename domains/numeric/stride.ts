/** Intervals and residue classes together, each tightened by the other. */
import { exact, type Integer } from "../../lib/mod.ts";
import { floorDivide, gcd, isFiniteBound, magnitude, modulo, opposite } from "./bound.ts";
import { applyExactly, powerOfTwo, SHIFT_COUNTS, sizeOf } from "./exact_operation.ts";
import type { Arithmetic, Bitwise } from "./expression.ts";
import { EVERYTHING, includes, type Interval, isWithin, meetIntervals } from "./interval.ts";
import { operate, wrapInterval } from "./interval_arithmetic.ts";
import { clampInterval, maskRange, refineLeftInterval, refineRightInterval } from "./interval_refinement.ts";
import { trimInterval, unwrapInterval } from "./interval_refinement.ts";
import { addResidues, ANY_RESIDUE, divides, isSubclass, joinResidues, meetResidues } from "./residue.ts";
import { multiplyResidues, type Residue, residue, solveProduct, subtractResidues, upToMultiples } from "./residue.ts";
import type { ValueDomain } from "./value_domain.ts";

/** The members of a class within an interval. Finite bounds are members; the modulus is 0 just if there is one. */
export interface Stride extends Interval, Residue {}

/** The members of `members` within `range`. */
export function stride(range: Interval | undefined, members: Residue | undefined): Stride | undefined {
  if (range === undefined || members === undefined) return undefined;
  const { modulus, remainder } = members;
  let { low, high } = range;
  if (modulus === 0) {
    if (!includes(range, remainder)) return undefined;
    low = high = remainder;
  } else if (modulus !== 1) {
    if (isFiniteBound(low)) low = exact.add(low, modulo(exact.subtract(remainder, low), modulus));
    if (isFiniteBound(high)) high = exact.subtract(high, modulo(exact.subtract(high, remainder), modulus));
    if (low > high) return undefined;
  }
  return low === high ? { low, high, modulus: 0, remainder: low } : { low, high, modulus, remainder };
}

/** All of an interval. */
export function strideOf({ low, high }: Interval): Stride {
  return low === high ? { low, high, modulus: 0, remainder: low } : { low, high, modulus: 1, remainder: 0 };
}

function isSubstride(a: Stride, b: Stride): boolean {
  return isWithin(a, b) && isSubclass(a, b);
}

/** The members of `a` in `range` and `members`; `a` itself if that is all of them. */
function narrowed(a: Stride, range: Interval | undefined, members: Residue | undefined): Stride | undefined {
  if (range === undefined || members === undefined) return undefined;
  return isWithin(a, range) && isSubclass(a, members) ? a : stride(meetIntervals(a, range), meetResidues(a, members));
}

/** What divides every member. */
function commonFactor(a: Residue): Integer {
  return gcd(a.modulus, a.remainder);
}

/** Low bits are followed up to this modulus. */
const WORD = 1n << 64n;

function complement(a: Residue): Residue {
  return residue(a.modulus, exact.subtract(-1, a.remainder));
}

/** The low bits that both operands fix, or that one of them forces. */
function lowBits(operator: "&" | "|" | "^", a: Residue, b: Residue): Residue | undefined {
  if (operator === "|") {
    const inverted = lowBits("&", complement(a), complement(b));
    return inverted && complement(inverted);
  }
  const known = residue(gcd(gcd(a.modulus, b.modulus), WORD), applyExactly(operator, a.remainder, b.remainder) ?? 0);
  if (operator === "^") return known;
  const zeros = meetResidues(residue(gcd(commonFactor(a), WORD), 0), residue(gcd(commonFactor(b), WORD), 0));
  return zeros && meetResidues(known, zeros);
}

/** The class of `⌊a / divisor⌋`, for a positive divisor. */
function floorQuotients(a: Residue, divisor: Integer): Residue {
  if (!divides(divisor, a.modulus)) return ANY_RESIDUE;
  return residue(exact.divide(a.modulus, divisor), floorDivide(a.remainder, divisor));
}

function quotients(a: Stride, divisor: Integer): Residue {
  const isFloor = a.low >= 0 || divides(divisor, a.remainder);
  if (!isFloor && a.high > 0) return ANY_RESIDUE;
  const { modulus, remainder } = floorQuotients(
    isFloor ? a : residue(a.modulus, opposite(a.remainder)),
    magnitude(divisor),
  );
  return residue(modulus, isFloor === (divisor > 0) ? remainder : opposite(remainder));
}

/** The class of the operation's values, where it has some. */
function resultClass(operator: Arithmetic | Bitwise, a: Stride, b: Stride): Residue | undefined {
  switch (operator) {
    case "+":
      return addResidues(a, b);
    case "-":
      return subtractResidues(a, b);
    case "*":
      return multiplyResidues(a, b);
    case "/":
      return b.modulus === 0 ? quotients(a, b.low) : ANY_RESIDUE;
    case "%":
      return upToMultiples(a, commonFactor(b));
    case "<<":
      return multiplyResidues(a, b.modulus === 0 ? residue(0, powerOfTwo(b.low)) : ANY_RESIDUE);
    case ">>":
      return b.modulus === 0 ? floorQuotients(a, powerOfTwo(b.low)) : ANY_RESIDUE;
    default:
      return lowBits(operator, a, b);
  }
}

/** The class of the left operands that may give `result`. */
function leftClass(operator: Arithmetic | Bitwise, right: Stride, result: Stride): Residue | undefined {
  switch (operator) {
    case "+":
      return subtractResidues(result, right);
    case "-":
      return addResidues(result, right);
    case "*":
      return right.modulus === 0 ? solveProduct(right.low, result) : ANY_RESIDUE;
    case "%":
      return upToMultiples(result, commonFactor(right));
    case "<<":
      if (right.modulus !== 0 || !includes(SHIFT_COUNTS, right.low)) return ANY_RESIDUE;
      return solveProduct(powerOfTwo(right.low), result);
    case "&": {
      const range = maskRange(right);
      return range === undefined ? ANY_RESIDUE : upToMultiples(result, sizeOf(range));
    }
    default:
      return ANY_RESIDUE;
  }
}

function rightClass(operator: Arithmetic | Bitwise, left: Stride, result: Stride): Residue | undefined {
  if (operator === "-") return subtractResidues(left, result);
  return operator === "+" || operator === "*" || operator === "&" ? leftClass(operator, left, result) : ANY_RESIDUE;
}

function without(a: Stride, excluded: Integer): Stride | undefined {
  // Of three members, the outer two make a class of their own.
  if (a.modulus !== 0 && exact.add(excluded, a.modulus) === a.high && exact.subtract(excluded, a.modulus) === a.low) {
    return stride(a, residue(exact.multiply(2, a.modulus), a.low));
  }
  return narrowed(a, trimInterval(a, excluded), a);
}

function wrap(a: Stride, range: Interval): Stride | undefined {
  return isWithin(a, range) ? a : stride(wrapInterval(a, range), upToMultiples(a, sizeOf(range)));
}

const ANY_STRIDE = strideOf(EVERYTHING);

function wholeClass(members: Residue): Stride {
  return stride(EVERYTHING, members) ?? ANY_STRIDE;
}

function join(a: Stride, b: Stride): Stride {
  return isSubstride(b, a) ? a : wholeClass(joinResidues(a, b));
}

/** Residue classes (Granger, 1989). Expressions are computed with bounds too, which variables then forget. */
export const congruenceValues: ValueDomain<Stride> = {
  name: "congruence",
  top: ANY_STRIDE,
  leq: isSubstride,
  join,
  widen: join,
  of: strideOf,
  bounds: ({ low, high }) => ({ low, high }),
  residue: (value) => value,
  coarsen: wholeClass,
  meet: (a, b) => narrowed(a, b, b),
  clamp: (value, low, high) => narrowed(value, clampInterval(value, low, high), value),
  without,
  operate(operator, left, right) {
    const range = operate(operator, left, right);
    return range && stride(range, resultClass(operator, left, right));
  },
  wrap,
  refineLeft: (operator, left, right, result) =>
    narrowed(left, refineLeftInterval(operator, left, right, result), leftClass(operator, right, result)),
  refineRight: (operator, left, right, result) =>
    narrowed(right, refineRightInterval(operator, left, right, result), rightClass(operator, left, result)),
  unwrap: (value, range, result) =>
    narrowed(value, unwrapInterval(value, range, result), upToMultiples(result, sizeOf(range))),
};
