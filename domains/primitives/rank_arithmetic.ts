/** Primitives on floats that are held as their ranks. Each rounds to nearest, in the format that it is given. */
import { AbstractInteger, type BaseType, exact, type Integer, primitive, UNIT, type ValueItem } from "../../lib/mod.ts";
import type { AbstractContext, Comparator } from "../../lib/mod.ts";
import { EVERYTHING, type Interval } from "../numeric/interval.ts";
import { FLOAT_FUNCTIONS } from "./float_functions.ts";
import type { AbstractFloat } from "./floats.ts";
import { integers } from "./integers.ts";
import { floatOf, type Format, rankOf, RANKS } from "./ranks.ts";
import { ANY_TOKEN, type Token, tokens } from "./tokens.ts";
import { allOf, keeping, knowing, oneOf, verdicts } from "./verdicts.ts";

/** Formats. A parser gives each as its width, 32 or 64. */
export const formats: BaseType<Format, Token<Format>> = {
  ...tokens<Format>(),
  load: (raw) => raw === 32 || raw === 64 ? raw : undefined,
  generate: (random) => random.pick([32, 64]),
};

/** The operations that are monotonic in each operand, on either side of zero. */
const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  neg: (a) => -a,
};

const OPERATIONS: readonly string[] = [...Object.keys(ARITHMETIC), ...Object.keys(FLOAT_FUNCTIONS)];

/** Operations on floats: `+`, `-`, `*`, `/`, `neg`, and the functions of C's math.h by their names. */
export const floatOperations: BaseType<string, Token<string>> = {
  ...tokens<string>(),
  load: (raw) => OPERATIONS.find((name) => name === raw),
  generate: (random) => random.pick(OPERATIONS),
};

/** The ranks of the floats other than NaN, if there are any, and whether there is NaN too. */
function split({ low, high }: Interval, format: Format): { numbers: Interval | undefined; nan: boolean } {
  const { low: least, high: nan } = RANKS[format];
  const numbers = low >= nan
    ? undefined
    : { low: low < least ? least : low, high: high >= nan ? exact.subtract(nan, 1) : high < least ? least : high };
  return { numbers, nan: high >= nan };
}

/** The floats of some ranks at which an operation may be least or greatest, or give NaN. */
function cornersOf(range: Interval, format: Format): number[] {
  const { numbers, nan } = split(range, format), corners = nan ? [NaN] : [];
  if (numbers === undefined) return corners;
  const { low, high } = numbers, [first, last] = [floatOf(low, format), floatOf(high, format)];
  if (low === high) return [first, ...corners];
  if (first === -Infinity) corners.push(floatOf(exact.add(low, 1), format));
  if (last === Infinity) corners.push(floatOf(exact.subtract(high, 1), format));
  for (let rank = -2; rank <= 1; rank++) if (low < rank && rank < high) corners.push(floatOf(rank, format));
  return [first, last, ...corners];
}

/** The ranks from that of the least of some numbers to that of the greatest. */
function hull(values: readonly number[], format: Format): AbstractInteger {
  const numbers = values.filter((value) => !Number.isNaN(value)), { high } = RANKS[format];
  if (numbers.length === 0) return AbstractInteger.of(high);
  const low = rankOf(Math.min(...numbers), format);
  return AbstractInteger.within({
    low,
    high: numbers.length < values.length ? high : rankOf(Math.max(...numbers), format),
  });
}

function floatsOf({ bounds }: AbstractInteger, format: Format): AbstractFloat {
  const { numbers, nan } = split(bounds, format);
  return numbers
    ? { low: floatOf(numbers.low, format), high: floatOf(numbers.high, format), nan }
    : { low: Infinity, high: -Infinity, nan };
}

function operated(name: string, format: Format, a: AbstractInteger, b: AbstractInteger): AbstractInteger {
  const operate = ARITHMETIC[name];
  if (operate === undefined) {
    const { low, high, nan } = FLOAT_FUNCTIONS[name].abstract(floatsOf(a, format), floatsOf(b, format), format);
    const ends = low > high ? [] : [low === 0 ? -0 : low, high === 0 ? 0 : high];
    return hull(nan ? [...ends, NaN] : ends, format);
  }
  const xs = cornersOf(a.bounds, format), ys = cornersOf(b.bounds, format);
  const isSquare = name === "*" && a.dimension >= 0 && a.dimension === b.dimension;
  return hull(isSquare ? xs.map((x) => x * x) : xs.flatMap((x) => ys.map((y) => operate(x, y))), format);
}

/** `(operation, format, int, int) -> int`. An operation of one operand ignores the second. */
export const operateOnRanks: ValueItem = primitive(
  [floatOperations, formats, integers, integers],
  integers,
  keeping({
    concrete(name, format, a, b) {
      const [x, y] = [floatOf(a, format), floatOf(b, format)];
      return rankOf(ARITHMETIC[name]?.(x, y) ?? FLOAT_FUNCTIONS[name].concrete(x, y, format), format);
    },
    abstract: (name, format, a, b) =>
      name === ANY_TOKEN || format === ANY_TOKEN ? integers.top : operated(name, format, a, b),
  }),
);

/** The rank of the float that is nearest to an integer, or to an infinite bound. */
function nearestTo(value: Integer, format: Format): Integer {
  if (typeof value === "number" || format === 64) return rankOf(Number(value), format);
  // Rounding twice could go wrong, so the bits that a double would drop are kept as one odd bit.
  const size = value < 0n ? -value : value, dropped = BigInt(size.toString(2).length - 40);
  const kept = (size >> dropped | (size % (1n << dropped) === 0n ? 0n : 1n)) << dropped;
  return rankOf(Number(value < 0n ? -kept : kept), format);
}

/** `(format, int) -> int`: the float that is nearest to an integer. */
export const rankOfInteger: ValueItem = primitive(
  [formats, integers],
  integers,
  keeping({
    concrete: (format, value) => nearestTo(value, format),
    abstract: (format, { bounds: { low, high } }) =>
      format === ANY_TOKEN
        ? integers.top
        : AbstractInteger.within({ low: nearestTo(low, format), high: nearestTo(high, format) }),
  }),
);

/** `(format, format, int) -> int`: a float of the first format, in the second. */
export const convertRank: ValueItem = primitive(
  [formats, formats, integers],
  integers,
  keeping({
    concrete: (from, to, rank) => rankOf(floatOf(rank, from), to),
    abstract: (from, to, { bounds }) =>
      from === ANY_TOKEN || to === ANY_TOKEN ? integers.top : hull(cornersOf(bounds, from), to),
  }),
);

/** Greater than any finite float. */
const HUGE = 2n ** 1024n;

function whole(rank: Integer, format: Format): Integer {
  const value = Math.trunc(floatOf(rank, format));
  return Number.isFinite(value) ? exact.integer(value) : value < 0 ? -HUGE : HUGE;
}

/** `(format, int) -> int`: a float without its fraction. NaN and the infinities give integers beyond every float. */
export const truncateRank: ValueItem = primitive(
  [formats, integers],
  integers,
  keeping({
    concrete: (format, rank) => whole(rank, format),
    abstract: (format, { bounds: { low, high } }) =>
      AbstractInteger.within(
        format === ANY_TOKEN ? EVERYTHING : { low: whole(low, format), high: whole(high, format) },
      ),
  }),
);

/** The fact that `a < b`, or `a ≤ b`, as floats. Neither is then NaN, and the two zeros are equal. */
function ordered(
  a: AbstractInteger,
  b: AbstractInteger,
  isStrict: boolean,
  format: Format,
  context: AbstractContext,
): unknown {
  const [x, y] = [split(a.bounds, format).numbers, split(b.bounds, format).numbers];
  if (x === undefined || y === undefined) return undefined;
  const most = y.high === 0 || y.high === -1 ? isStrict ? -2 : 0 : exact.subtract(y.high, Number(isStrict));
  const least = x.low === 0 || x.low === -1 ? isStrict ? 1 : -1 : exact.add(x.low, Number(isStrict));
  const atMost = (left: AbstractInteger, right: AbstractInteger): unknown => knowing("<=", left, right, context);
  return allOf(
    atMost(a, AbstractInteger.of(most)),
    least <= RANKS[format].low ? UNIT : atMost(AbstractInteger.of(least), b),
    atMost(b, AbstractInteger.of(y.high)),
  );
}

const TESTS: Readonly<Record<Comparator, (a: number, b: number) => boolean>> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** `(comparator, format, int, int) -> boolean`, where a comparator is `<`, `<=`, `==` or `!=`. Only the last holds of NaN. */
export const compareRanks: ValueItem = primitive(["any", formats, integers, integers], "variant", (signature) => {
  const result = verdicts(signature);
  return keeping({
    concrete: (operator, format, a, b) =>
      result.concrete(TESTS[operator as Comparator](floatOf(a, format), floatOf(b, format))),
    abstract(operator, format, a, b, context) {
      if (operator === ANY_TOKEN || format === ANY_TOKEN) return result.abstract(UNIT, UNIT);
      const nan = AbstractInteger.of(RANKS[format].high);
      const unordered = oneOf(knowing("<=", nan, a, context), knowing("<=", nan, b, context));
      const below = (x: AbstractInteger, y: AbstractInteger, isStrict: boolean): unknown =>
        ordered(x, y, isStrict, format, context);
      if (operator === "<" || operator === "<=") {
        return result.abstract(below(a, b, operator === "<"), oneOf(below(b, a, operator !== "<"), unordered));
      }
      const equal = allOf(below(a, b, false), below(b, a, false));
      const isOne = a.dimension >= 0 && a.dimension === b.dimension;
      const unequal = isOne ? unordered : oneOf(below(a, b, true), below(b, a, true), unordered);
      return operator === "==" ? result.abstract(equal, unequal) : result.abstract(unequal, equal);
    },
  });
});
