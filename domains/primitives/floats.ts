/**
 * IEEE 754 doubles, rounded to nearest. An abstract one is an interval that may reach the infinities, and perhaps NaN.
 * Rounding is monotonic, so an operation takes its least and its greatest value at the corners of its operands.
 */
import type { AbstractContext, BaseType, ConcreteContext, Integer, Primitive, Signature } from "../../lib/mod.ts";
import { AbstractInteger, exact, type ValueItem } from "../../lib/mod.ts";
import { decided, integerArguments, integerResult, isLike, readyMade, truthResult } from "./fitting.ts";

/** The floats from `low` to `high`, with both zeros if it has either, and NaN if `nan`. It has no other if `low > high`. */
export interface AbstractFloat {
  /** The least. */
  readonly low: number;
  /** The greatest. */
  readonly high: number;
  /** Whether it has NaN. */
  readonly nan: boolean;
}

function hull(values: readonly number[], nan = false): AbstractFloat {
  const numbers = values.filter((value) => !Number.isNaN(value));
  return { low: Math.min(...numbers), high: Math.max(...numbers), nan: nan || numbers.length < values.length };
}

function isEmpty({ low, high }: AbstractFloat): boolean {
  return low > high;
}

function has({ low, high }: AbstractFloat, value: number): boolean {
  return low <= value && value <= high;
}

function show(value: number): string {
  return Object.is(value, -0) ? "-0.0" : `${value}`.replace(/^-?\d+$/, "$&.0");
}

/** Floats. A program gives each as a number, or as a string that spells one. */
export const floats: BaseType<number, AbstractFloat> = {
  top: { low: -Infinity, high: Infinity, nan: true },
  leq: (a, b) => (b.nan || !a.nan) && (isEmpty(a) || (b.low <= a.low && a.high <= b.high)),
  join: (a, b) => ({ low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), nan: a.nan || b.nan }),
  widen: (previous, { low, high, nan }) =>
    isEmpty(previous) ? { low, high, nan } : {
      low: low >= previous.low ? previous.low : low >= 0 ? 0 : -Infinity,
      high: high <= previous.high ? previous.high : high <= 0 ? 0 : Infinity,
      nan,
    },
  abstract: (value) => hull([value]),
  contains: (abstract, value) => Number.isNaN(value) ? abstract.nan : has(abstract, value),
  constants: ({ low, high, nan }) => low !== high || nan ? undefined : low === 0 ? [0, -0] : [low],
  show,
  describe(abstract) {
    const parts = [
      ...isEmpty(abstract) ? [] : [`[${show(abstract.low)}, ${show(abstract.high)}]`],
      ...abstract.nan ? ["NaN"] : [],
    ];
    return { reachable: true, text: parts.join(" or ") };
  },
  load(raw) {
    const isSpelt = typeof raw === "string" && /^(NaN|-?(Infinity|\d+(\.\d*)?(e[-+]?\d+)?))$/i.test(raw);
    return isSpelt || typeof raw === "number" || typeof raw === "bigint" ? Number(raw) : undefined;
  },
  generate: (random) => random.pick([0, 1, -1, 0.1, -0, 2.5, 1e308, -5e-324, Infinity, -Infinity, NaN]),
};

function requireFloats(signature: Signature, count: number, givesOne: boolean): void {
  const { parameters, result } = signature;
  const sorts = givesOne ? [...parameters, result] : parameters;
  if (parameters.length === count && sorts.every((sort) => isLike(signature, sort, floats))) return;
  signature.misfit(`${count === 1 ? "one float" : "two floats"}${givesOne ? ", and a float as its result" : ""}`);
}

const OPERATIONS = {
  "+": (a: number, b: number): number => a + b,
  "-": (a: number, b: number): number => a - b,
  "*": (a: number, b: number): number => a * b,
  "/": (a: number, b: number): number => a / b,
};

/** The ends of an interval, with the finite floats and the zeros next to which an operation may give NaN or jump. */
function cornersOf(range: AbstractFloat): number[] {
  const inner = [-Number.MAX_VALUE, -Number.MIN_VALUE, -0, 0, Number.MIN_VALUE, Number.MAX_VALUE];
  return [range.low, range.high, ...inner].filter((value) => has(range, value));
}

/** `(float, float) -> float`. */
export function floatArithmetic(operator: "+" | "-" | "*" | "/"): ValueItem {
  const operate = OPERATIONS[operator];
  return (signature) => {
    requireFloats(signature, 2, true);
    return readyMade({
      concrete: (a: number, b: number) => operate(a, b),
      abstract: (a: AbstractFloat, b: AbstractFloat) =>
        hull(cornersOf(a).flatMap((x) => cornersOf(b).map((y) => operate(x, y))), a.nan || b.nan),
    });
  };
}

const TESTS = {
  "<": (a: number, b: number): boolean => a < b,
  "<=": (a: number, b: number): boolean => a <= b,
  ">": (a: number, b: number): boolean => a > b,
  ">=": (a: number, b: number): boolean => a >= b,
  "==": (a: number, b: number): boolean => a === b,
  "!=": (a: number, b: number): boolean => a !== b,
};

/** A test of two floats, of which only `!=` holds of NaN. It refines neither. */
export function floatComparison(operator: "<" | "<=" | ">" | ">=" | "==" | "!="): ValueItem {
  const test = TESTS[operator];
  return (signature) => {
    requireFloats(signature, 2, false);
    const result = truthResult(signature);
    return readyMade({
      concrete: (a: number, b: number) => result.concrete(test(a, b)),
      abstract(a: AbstractFloat, b: AbstractFloat, context: AbstractContext): unknown {
        const among = (range: AbstractFloat): number[] =>
          [a.low, a.high, b.low, b.high].filter((value) => has(range, value)).concat(range.nan ? [NaN] : []);
        const answers = among(a).flatMap((x) => among(b).map((y) => test(x, y)));
        return decided(result, answers.includes(true), answers.includes(false), context);
      },
    });
  };
}

/** `int -> float`: the nearest float. */
export function toFloat(signature: Signature): Primitive {
  const [read] = integerArguments(signature, 1);
  if (!isLike(signature, signature.result, floats)) signature.misfit("a float as its result");
  return readyMade({
    concrete: (value: Integer) => Number(value),
    abstract(value: never): AbstractFloat {
      const { low, high } = read(value).bounds;
      return hull([Number(low), Number(high)]);
    },
  });
}

/** `float -> int`, toward zero. It fails on NaN and on the infinities. */
export function truncate(signature: Signature): Primitive {
  requireFloats(signature, 1, false);
  const result = integerResult(signature);
  const whole = (value: number): Integer => Number.isFinite(value) ? exact.integer(BigInt(Math.trunc(value))) : value;
  return readyMade({
    concrete: (value: number, context: ConcreteContext) =>
      Number.isFinite(value) ? result(whole(value)) : context.stuck(`${value} is no integer`),
    abstract({ low, high, nan }: AbstractFloat, context: AbstractContext): unknown {
      if (nan || low === -Infinity || high === Infinity) context.mayBeStuck?.();
      if (low === Infinity || high === -Infinity) return undefined;
      return result(AbstractInteger.within({ low: whole(low), high: whole(high) }));
    },
  });
}
