/** Exact rational numbers. An abstract one is a single rational, or any. */
import { type BaseType, type ConcreteContext, exact, type Integer, type ValueItem } from "../../lib/mod.ts";
import { lift } from "./constants.ts";

/** In lowest terms. */
export interface Rational {
  /** It has the sign. */
  readonly numerator: bigint;
  /** Above zero. */
  readonly denominator: bigint;
}

/** One rational, or any. */
export type AbstractRational = Rational | "any";

/** A rational with a longer denominator or numerator is taken for any, so that an analysis stays quick. */
const MOST_BITS = 4096n;
/** A run that computes with a longer one is out of budget. */
const MOST_BITS_IN_A_RUN = 65_536n;

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function isLonger({ numerator, denominator }: Rational, bits: bigint): boolean {
  return (magnitude(numerator) | denominator) >> bits > 0n;
}

/** The quotient of two integers; `undefined` if the second is zero. */
export function ratio(dividend: Integer, divisor: Integer = 1): Rational | undefined {
  const [numerator, denominator] = [BigInt(dividend), BigInt(divisor)];
  if (denominator === 0n) return undefined;
  let [a, b] = [magnitude(numerator), magnitude(denominator)];
  while (b !== 0n) [a, b] = [b, a % b];
  const common = denominator < 0n ? -a : a;
  return { numerator: numerator / common, denominator: denominator / common };
}

function calculateRatio(operator: "+" | "-" | "*" | "/", a: Rational, b: Rational): Rational | undefined {
  const [left, right] = [a.numerator * b.denominator, b.numerator * a.denominator];
  if (operator === "/") return ratio(left, right);
  const numerator = operator === "*" ? a.numerator * b.numerator : operator === "+" ? left + right : left - right;
  return ratio(numerator, a.denominator * b.denominator);
}

/** The rational that a float is; `undefined` for NaN and the infinities. */
export function ratioOfFloat(value: number): Rational | undefined {
  if (!Number.isFinite(value)) return undefined;
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return ratio(BigInt(value), denominator);
}

/** The nearest float. One that is subnormal is rounded twice. */
export function floatOfRatio({ numerator, denominator }: Rational): number {
  // A quotient of 64 bits or more, with its last bit set if anything is left over, rounds as the exact one does.
  const shift = 65 - magnitude(numerator).toString(2).length + denominator.toString(2).length;
  const dividend = magnitude(numerator) << BigInt(Math.max(shift, 0));
  const divisor = denominator << BigInt(Math.max(-shift, 0));
  const quotient = Number(dividend / divisor | (dividend % divisor === 0n ? 0n : 1n));
  const half = Math.trunc(shift / 2);
  return (numerator < 0n ? -quotient : quotient) * 2 ** -half * 2 ** (half - shift);
}

function isSame(a: AbstractRational, b: AbstractRational): boolean {
  return a === b || (a !== "any" && b !== "any" && a.numerator === b.numerator && a.denominator === b.denominator);
}

function leq(a: AbstractRational, b: AbstractRational): boolean {
  return b === "any" || isSame(a, b);
}

function join(a: AbstractRational, b: AbstractRational): AbstractRational {
  return isSame(a, b) ? a : "any";
}

function show({ numerator, denominator }: Rational): string {
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

/** Rationals. A program gives each as an integer, or as a string such as `-2/3`. `lift` makes their primitives. */
export const rationals: BaseType<Rational, AbstractRational> = {
  top: "any",
  leq,
  join,
  widen: join,
  abstract: (value) => isLonger(value, MOST_BITS) ? "any" : value,
  contains: (abstract, value) => leq(value, abstract),
  constants: (abstract) => abstract === "any" ? undefined : [abstract],
  show,
  describe: (abstract) => ({ reachable: true, text: abstract === "any" ? "⊤" : show(abstract) }),
  load(raw) {
    const [, numerator, denominator = "1"] = /^(-?\d+)(?:\/(\d+))?$/.exec(typeof raw === "object" ? "" : `${raw}`) ??
      [];
    return numerator === undefined ? undefined : ratio(exact.integer(numerator), exact.integer(denominator));
  },
  generate: (random) => ratio(random.below(13) - 6, 1 + random.below(4))!,
};

/** `(rational, rational) -> rational`. A division by zero has no result. */
export function rationalArithmetic(operator: "+" | "-" | "*" | "/"): ValueItem {
  return (signature) => ({
    abstract: lift((a: Rational, b: Rational) => calculateRatio(operator, a, b))(signature).abstract,
    concrete: (a: Rational, b: Rational, context: ConcreteContext) =>
      isLonger(a, MOST_BITS_IN_A_RUN) || isLonger(b, MOST_BITS_IN_A_RUN)
        ? context.giveUp()
        : calculateRatio(operator, a, b),
  });
}
