/** Tight bounds of `&`, `|` and `^`, after Warren, Hacker's Delight, section 4-3. */
import { exact, type Integer } from "../../lib/mod.ts";
import { isFiniteBound, magnitude, max } from "./bound.ts";
import type { Interval } from "./interval.ts";

/** Finite, and its members have one sign. */
type Span = readonly [low: bigint, high: bigint];

function complement([low, high]: Span): Span {
  return [~high, ~low];
}

/** Here and below, `top` is a power of two from which on all bits of the operands are sign bits. */
function leastOr([a, b]: Span, [c, d]: Span, top: bigint): bigint {
  for (let bit = top, differing = a ^ c; bit > 0n; bit >>= 1n) {
    if ((differing & bit) === 0n) continue;
    if ((c & bit) !== 0n) {
      const raised = (a | bit) & -bit;
      if (raised <= b) return raised | c;
    } else {
      const raised = (c | bit) & -bit;
      if (raised <= d) return a | raised;
    }
  }
  return a | c;
}

function greatestOr([a, b]: Span, [c, d]: Span, top: bigint): bigint {
  for (let bit = top, shared = b & d; bit > 0n; bit >>= 1n) {
    if ((shared & bit) === 0n) continue;
    if (((b - bit) | (bit - 1n)) >= a || ((d - bit) | (bit - 1n)) >= c) return b | d | (bit - 1n);
  }
  return b | d;
}

function or(x: Span, y: Span, top: bigint): Span {
  return [leastOr(x, y, top), greatestOr(x, y, top)];
}

function and(x: Span, y: Span, top: bigint): Span {
  return complement(or(complement(x), complement(y), top));
}

function xor(x: Span, y: Span, top: bigint): Span {
  if (x[0] < 0n) return complement(xor(complement(x), y, top));
  if (y[0] < 0n) return complement(xor(x, complement(y), top));
  const onlyX = and(x, complement(y), top), onlyY = and(complement(x), y, top);
  return [onlyX[0] | onlyY[0], greatestOr([0n, onlyX[1]], [0n, onlyY[1]], top)];
}

/** The negative part and the rest, with an infinite bound cut at `top`. */
function splitBySign({ low, high }: Interval, top: bigint): Span[] {
  const from = low === -Infinity ? -top : BigInt(low), to = high === Infinity ? top - 1n : BigInt(high);
  return from < 0n && to >= 0n ? [[from, -1n], [0n, to]] : [[from, to]];
}

/** The least interval that holds `x operator y` for all `x` in `a` and `y` in `b`. */
export function operateOnBits(operator: "&" | "|" | "^", a: Interval, b: Interval): Interval {
  let largest: Integer = 0;
  for (const bound of [a.low, a.high, b.low, b.high]) {
    if (isFiniteBound(bound)) largest = max(largest, magnitude(bound));
  }
  const finite = 1n << BigInt(largest.toString(2).length);
  // Above the finite bounds, a position holds one of four pairs of bits. The signs show one; three more show the rest.
  const top = finite << 3n;
  const apply = operator === "&" ? and : operator === "|" ? or : xor;
  let low = top, high = -top;
  for (const x of splitBySign(a, top)) {
    for (const y of splitBySign(b, top)) {
      const [from, to] = apply(x, y, top);
      if (from < low) low = from;
      if (to > high) high = to;
    }
  }
  return { low: low < -finite ? -Infinity : exact.integer(low), high: high >= finite ? Infinity : exact.integer(high) };
}
