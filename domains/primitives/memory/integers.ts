/** Arithmetic on the offsets, sizes and indices of a memory, and how the integers in one are ordered and merged. */
import { AbstractInteger, exact, type Expression, type Integer, type Limits, type Side } from "../../../lib/mod.ts";
import type { Path, Unifier } from "../../../lib/mod.ts";
import { binary, constant } from "../../numeric/expression.ts";
import { EVERYTHING, type Interval, isWithin } from "../../numeric/interval.ts";
import { combine } from "../arithmetic.ts";
import { ranges } from "../numeric.ts";

/** Zero. */
export const ZERO: AbstractInteger = AbstractInteger.of(0);

/** Its one value, if the path fixes it. */
export function fixed(integer: AbstractInteger): Integer | undefined {
  const { low, high } = integer.bounds;
  return low === high ? low : undefined;
}

/** Its value, if it is a constant on every path. */
export function literal({ expression }: AbstractInteger): Integer | undefined {
  return expression.kind === "constant" ? expression.value : undefined;
}

/** `integer + amount`. */
export function plus(integer: AbstractInteger, amount: Integer): AbstractInteger {
  return amount === 0 ? integer : combine("+", integer, AbstractInteger.of(amount)) ?? integer;
}

/** Bounds on `a - b`. */
export function difference(a: AbstractInteger, b: AbstractInteger): Interval {
  if (a.dimension >= 0 && a.dimension === b.dimension && a.view === b.view) return { low: 0, high: 0 };
  return combine("-", a, b)?.bounds ?? EVERYTHING;
}

/** Whether two integers are surely equal. */
export function areEqual(a: AbstractInteger, b: AbstractInteger): boolean {
  const { low, high } = difference(a, b);
  return low === 0 && high === 0;
}

/** Whether the domain of a path can relate two integers. */
export function isRelational({ domain }: Path): boolean {
  return !domain.knowsOnlyBounds;
}

/** The greatest common divisor, where that of 0 and `b` is the size of `b`. */
export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

/** `a` modulo a positive `b`, from 0. */
export function modulo(a: number, b: number): number {
  return (a % b + b) % b;
}

/** Some integers: `remainder` plus any multiple of `modulus`. With a modulus of 0 it is just the remainder. */
export interface Residue {
  readonly modulus: number;
  readonly remainder: number;
}

const ANY_RESIDUE: Residue = { modulus: 1, remainder: 0 };
/** Larger numbers are not followed, so that the arithmetic on residues stays exact. */
const LARGEST = 2 ** 40;

/** A residue in normal form. */
export function residue(modulus: number, remainder: number): Residue {
  if (modulus > LARGEST || Math.abs(remainder) > LARGEST) return ANY_RESIDUE;
  return { modulus, remainder: modulus === 0 ? remainder + 0 : modulo(remainder, modulus) };
}

/** The residue of a sum. */
export function sumOf(a: Residue, b: Residue): Residue {
  return residue(gcd(a.modulus, b.modulus), a.remainder + b.remainder);
}

/** The residue of a multiple. */
export function multipleOf({ modulus, remainder }: Residue, factor: number): Residue {
  return residue(Math.abs(modulus * factor), remainder * factor);
}

/** What the form of an integer, and the domain, say of its residue. */
export function residueOf({ expression, view }: AbstractInteger): Residue {
  function visit(part: Expression): Residue {
    if (part.kind === "binary" && "+-*".includes(part.operator)) {
      const [left, right] = [visit(part.left), visit(part.right)];
      if (part.operator !== "*") return sumOf(left, part.operator === "+" ? right : multipleOf(right, -1));
      if (left.modulus === 0) return multipleOf(right, left.remainder);
      return right.modulus === 0 ? multipleOf(left, right.remainder) : ANY_RESIDUE;
    }
    const value = fixed(new AbstractInteger(part, view));
    if (value !== undefined) return residue(0, Number(value));
    const known = view?.domain.residue?.(view.state, part);
    return known === undefined ? ANY_RESIDUE : residue(Number(known.modulus), Number(known.remainder));
  }
  return visit(expression);
}

/** `integer / divisor`, with no division if the form of the integer allows. A linear domain then loses nothing. */
export function quotient(integer: AbstractInteger, divisor: number): AbstractInteger | undefined {
  const { view, size } = integer;
  let offset: Integer = 0;
  let sum: Expression | undefined;
  function add(part: Expression, factor: Integer): boolean {
    if (part.kind === "binary" && (part.operator === "+" || part.operator === "-")) {
      return add(part.left, factor) && add(part.right, exact.multiply(factor, part.operator === "+" ? 1 : -1));
    }
    if (part.kind === "binary" && part.operator === "*") {
      if (part.right.kind === "constant") return add(part.left, exact.multiply(factor, part.right.value));
      if (part.left.kind === "constant") return add(part.right, exact.multiply(factor, part.left.value));
    }
    if (part.kind !== "constant" && exact.remainder(factor, divisor) === 0) {
      const term = factor === divisor ? part : binary("*", constant(exact.divide(factor, divisor)), part);
      sum = sum === undefined ? term : binary("+", sum, term);
      return true;
    }
    const value = fixed(new AbstractInteger(part, view));
    if (value !== undefined) offset = exact.add(offset, exact.multiply(factor, value));
    return value !== undefined;
  }
  if (!add(integer.expression, 1) || exact.remainder(offset, divisor) !== 0) return undefined;
  const rest = exact.divide(offset, divisor);
  return sum === undefined ? AbstractInteger.of(rest) : plus(new AbstractInteger(sum, view, size), rest);
}

/** One merge of two values: a widening if it has limits, and across two paths if it has a unifier. */
export class Merge {
  readonly limits: Limits | undefined;
  readonly #unifier: Unifier | undefined;

  constructor(limits: Limits | undefined, unifier: Unifier | undefined) {
    this.limits = limits;
    this.#unifier = unifier;
  }

  /** Whether the right value is known to have a place in the left, which must then keep its form. */
  get isTest(): boolean {
    return this.#unifier?.folds === false;
  }

  /** Whether integers that differ may get a symbol. */
  get isSymbolic(): boolean {
    return this.#unifier !== undefined;
  }

  /** The same merge, of parts that mention no symbol and are to get none. */
  get detached(): Merge {
    return this.#unifier === undefined ? this : new Merge(this.limits, undefined);
  }

  /** Computes something under the path condition of one side. */
  on<T>(side: Side, compute: () => T): T {
    return this.#unifier === undefined ? compute() : this.#unifier.on(side, compute);
  }

  /** Merges the integers at one place. A side is absent if it lacks the place. */
  integers(a: AbstractInteger | undefined, b: AbstractInteger | undefined): AbstractInteger {
    if (a === undefined || b === undefined) return this.#unifier?.integers(a, b) ?? a ?? b!;
    if (a === b || (this.isTest && a.view === undefined)) return a;
    const isRange = a.view === undefined && b.view === undefined &&
      (literal(a) === undefined || literal(b) === undefined);
    if (this.#unifier !== undefined && !isRange) return this.#unifier.integers(a, b);
    if (a.view === undefined && ranges.leq(b, a)) return a;
    const joined = ranges.join(a, b);
    return this.limits === undefined ? joined : ranges.widen(a, joined, this.limits);
  }
}

/** The order on the integers at one place, as `Compound.leq` has it. */
export function isIntegerWithin(a: AbstractInteger, b: AbstractInteger, isLoose: boolean): boolean {
  return a === b || (isLoose && b.view !== undefined) || isWithin(a.bounds, b.bounds);
}
