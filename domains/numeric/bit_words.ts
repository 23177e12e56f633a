/** Integers as words of symbolic bits. Two bits are equal where they are the same literal. */
import { exact, type Integer } from "../../lib/mod.ts";
import { isFiniteBound } from "./bound.ts";
import { applyExactly, sizeOf, wrapExactly } from "./exact_operation.ts";
import type { Arithmetic, Bitwise } from "./expression.ts";
import { EVERYTHING, type Interval, isWithin } from "./interval.ts";

/** 0, 1, or an unknown bit: twice its number, plus 1 if it is negated. */
export type Literal = number;

/** The low bits of an integer, from the least significant. */
export interface Word {
  /** There are `WIDTH` of them. */
  readonly bits: readonly Literal[];
  /** Whether each higher bit equals the last. If not, nothing is known of them. */
  readonly isClosed: boolean;
}

/** The bits of an unsigned 64-bit integer, and a sign. */
export const WIDTH = 65;

/** The opposite bit. */
export function not(literal: Literal): Literal {
  return literal % 2 === 0 ? literal + 1 : literal - 1;
}

/** Whether the two certainly have the same value. */
export function areSameWords(a: Word, b: Word): boolean {
  return a.isClosed && b.isClosed && a.bits.every((bit, at) => bit === b.bits[at]);
}

/** Contains the values of a word. */
export function boundsOfWord({ bits, isClosed }: Word): Interval {
  if (!isClosed) return EVERYTHING;
  let top = WIDTH - 1;
  while (top > 0 && bits[top - 1] === bits[top]) top--;
  let low = bits[top] === 0 ? 0n : -1n, high = bits[top] === 1 ? -1n : 0n;
  for (let at = top - 1; at >= 0; at--) {
    [low, high] = [2n * low + BigInt(bits[at] === 1), 2n * high + BigInt(bits[at] !== 0)];
  }
  return { low: exact.integer(low), high: exact.integer(high) };
}

function valueOf(word: Word): Integer | undefined {
  return word.isClosed && word.bits.every((bit) => bit < 2) ? boundsOfWord(word).low : undefined;
}

/** The operations on words. A bit that is no copy of another becomes a new unknown. */
export class Words {
  #unknowns = 0;

  /** A bit that nothing is known of. */
  fresh(): Literal {
    return 2 * ++this.#unknowns;
  }

  #word(isClosed: boolean, bitAt: (position: number) => Literal): Word {
    const bits: Literal[] = [];
    for (let at = 0; at < WIDTH; at++) bits.push(bitAt(at));
    return { bits, isClosed };
  }

  /** Any member of a range. Its bits are unknown up to where the two ends agree, or are both all sign. */
  within({ low, high }: Interval): Word {
    if (!isFiniteBound(low) || !isFiniteBound(high)) return this.#word(false, () => this.fresh());
    const [from, to] = [BigInt(low), BigInt(high)], sign = this.fresh();
    const isClosed = BigInt.asIntN(WIDTH, from) === from && BigInt.asIntN(WIDTH, to) === to;
    return this.#word(isClosed, (at) => {
      const [a, b] = [from >> BigInt(at), to >> BigInt(at)];
      return a === b ? Number(a & 1n) : a === -1n && b === 0n ? sign : this.fresh();
    });
  }

  /** The word, wrapped into the range of a machine type; any member of another range. */
  wrap(word: Word, range: Interval): Word {
    const value = valueOf(word), size = BigInt(sizeOf(range)), width = size.toString(2).length - 1;
    if (value !== undefined) return this.within({ low: wrapExactly(value, range), high: wrapExactly(value, range) });
    if (isWithin(boundsOfWord(word), range)) return word;
    const isSigned = BigInt(range.low) * -2n === size;
    if (size !== 1n << BigInt(width) || width >= WIDTH || (range.low !== 0 && !isSigned)) return this.within(range);
    return this.#word(true, (at) => at < width ? word.bits[at] : isSigned ? word.bits[width - 1] : 0);
  }

  #and(a: Literal, b: Literal): Literal {
    return a === 0 || b === 0 || a === not(b) ? 0 : a === 1 || a === b ? b : b === 1 ? a : this.fresh();
  }

  #xor(a: Literal, b: Literal): Literal {
    if (a < 2 || b < 2) return Math.min(a, b) === 0 ? Math.max(a, b) : not(Math.max(a, b));
    return a === b ? 0 : a === not(b) ? 1 : this.fresh();
  }

  /** A sum is followed for as long as its carry is a constant. */
  #add(a: Word, b: Word, carried: Literal): Word {
    let carry: Literal | undefined = carried, lastCarry = carried;
    const { bits } = this.#word(false, (at) => {
      if (carry === undefined) return this.fresh();
      const [x, y] = [a.bits[at], b.bits[at]], sum = this.#xor(this.#xor(x, y), carry);
      lastCarry = carry;
      carry = x === carry || y === carry || x === not(y) ? carry : x === y && x < 2 ? x : undefined;
      return sum;
    });
    return { bits, isClosed: a.isClosed && b.isClosed && carry === lastCarry };
  }

  /** `word << count`, or `word >> -count`. */
  #shift({ bits, isClosed }: Word, count: number): Word {
    const sign = bits[WIDTH - 1],
      fits = count <= 0 || bits.slice(Math.max(WIDTH - 1 - count, 0)).every((bit) => bit === sign);
    return this.#word(isClosed && fits, (at) => at < count ? 0 : bits[at - count] ?? (isClosed ? sign : this.fresh()));
  }

  /** A word that can take every value of the operation; `undefined` if it has none. */
  operate(operator: Arithmetic | Bitwise, a: Word, b: Word): Word | undefined {
    const [left, right] = [valueOf(a), valueOf(b)], isClosed = a.isClosed && b.isClosed;
    const value = right === undefined ? 0 : applyExactly(operator, left ?? 0, right);
    if (value === undefined) return undefined;
    if (left !== undefined && right !== undefined) return this.within({ low: value, high: value });
    const power = right !== undefined && /^10*$/.test(right.toString(2)) ? right.toString(2).length - 1 : undefined;
    switch (operator) {
      case "&": {
        const isCleared = [a, b].some((word) => word.isClosed && word.bits[WIDTH - 1] === 0);
        return this.#word(isClosed || isCleared, (at) => this.#and(a.bits[at], b.bits[at]));
      }
      case "|":
        return this.#word(isClosed, (at) => not(this.#and(not(a.bits[at]), not(b.bits[at]))));
      case "^":
        return this.#word(isClosed, (at) => this.#xor(a.bits[at], b.bits[at]));
      case "+":
        return this.#add(a, b, 0);
      case "-":
        return this.#add(a, { bits: b.bits.map(not), isClosed: b.isClosed }, 1);
      case "<<":
      case ">>":
        return right === undefined
          ? this.within(EVERYTHING)
          : this.#shift(a, operator === "<<" ? Number(right) : -Number(right));
      case "*":
        if (left !== undefined) return this.operate("*", b, a);
        return power === undefined ? this.within(EVERYTHING) : this.#shift(a, power);
      default:
        if (power === undefined || boundsOfWord(a).low < 0) return this.within(EVERYTHING);
        return operator === "/" ? this.#shift(a, -power) : this.#word(true, (at) => at < power ? a.bits[at] : 0);
    }
  }
}
