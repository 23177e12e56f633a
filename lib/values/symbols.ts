/** Sets of symbols. A symbol is known by its dimension in the numeric state, and a set is a mask with one bit for each. */
import type { Expression } from "./numeric.ts";

/** A set of symbols. */
export type Symbols = bigint;

/** The sets of the lowest symbols, which would otherwise be made anew at nearly every step. */
const SINGLETONS = Array.from({ length: 256 }, (_, dimension) => 1n << BigInt(dimension));

/** The set of one symbol. */
export function bitOf(dimension: number): Symbols {
  return dimension >= 0 && dimension < SINGLETONS.length ? SINGLETONS[dimension] : 1n << BigInt(dimension);
}

/** The members of a set, ascending. */
export function dimensionsOf(symbols: Symbols): number[] {
  // Most often it is the one temporary that has just died. A float holds a power of two exactly.
  const highest = Math.round(Math.log2(Number(symbols)));
  if (highest >= 0 && highest < SINGLETONS.length && SINGLETONS[highest] === symbols) return [highest];
  const digits = symbols.toString(32);
  const dimensions: number[] = [];
  for (let at = digits.length - 1; at >= 0; at--) {
    if (digits[at] === "0") continue;
    for (let bits = parseInt(digits[at], 32), bit = 0; bits > 0; bits >>= 1, bit++) {
      if (bits & 1) dimensions.push(5 * (digits.length - 1 - at) + bit);
    }
  }
  return dimensions;
}

/** The least member of a set that has one. */
function lowestOf(symbols: Symbols): number {
  const lowest = symbols & -symbols, size = Number(lowest);
  return size === Infinity ? dimensionsOf(lowest)[0] : Math.round(Math.log2(size));
}

/** The symbols that an expression mentions. */
export function symbolsIn(expression: Expression): Symbols {
  switch (expression.kind) {
    case "variable":
      return bitOf(expression.index);
    case "wrap":
      return symbolsIn(expression.operand);
    case "binary":
    case "compare":
      return symbolsIn(expression.left) | symbolsIn(expression.right);
    default:
      return 0n;
  }
}

/**
 * Gives out the dimensions of one analysis. Each has one role for good:
 *
 * - A **home** belongs to one cell of one type of container, such as the variable `x` of a store.
 * - A **parameter** holds the value that a position in the arguments had when the call was entered. It is never
 *   assigned or dropped while that call is analysed.
 * - A **temporary** serves anything else.
 */
export class Dimensions {
  /** All the parameters given out so far. */
  parameters: Symbols = 0n;
  #temporaries: Symbols = 0n;
  readonly #named = new Map<string, number>();
  /** The homes of the first container that asks are the indices of the program's names. */
  readonly #names: number;
  #first?: object;
  readonly #homes = new Map<object, number[]>();
  #next: number;

  /** `names` is the number of the program's names. */
  constructor(names: number) {
    this.#names = this.#next = names;
  }

  /** The home of a cell. */
  home(container: object, key: number): number {
    if (container === (this.#first ??= container) && key < this.#names) return key;
    let homes = this.#homes.get(container);
    if (homes === undefined) this.#homes.set(container, homes = []);
    return homes[key] ??= this.#next++;
  }

  /** The parameter of a position. */
  parameter(position: string): number {
    let dimension = this.#named.get(position);
    if (dimension === undefined) {
      this.#named.set(position, dimension = this.#next++);
      this.parameters |= bitOf(dimension);
    }
    return dimension;
  }

  /** The lowest temporary that is not taken. */
  temporary(taken: Symbols): number {
    const free = this.#temporaries & ~taken;
    if (free !== 0n) return lowestOf(free);
    while ((taken & bitOf(this.#next)) !== 0n) this.#next++;
    this.#temporaries |= bitOf(this.#next);
    return this.#next++;
  }
}
