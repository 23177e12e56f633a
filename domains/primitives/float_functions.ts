/**
 * The functions of C's `math.h`, by the names of their `double` forms, with the special cases of C17 annex F. Where IEEE
 * 754 does not fix a result, a run takes JavaScript's, and the abstract side allows for another library's.
 */
import { exact } from "../../lib/mod.ts";
import type { AbstractFloat } from "./floats.ts";
import { floatOf, type Format, rankOf } from "./ranks.ts";

/** Both sides of a function of one or two floats. A unary one ignores `b`. */
export interface FloatFunction {
  /** The result, rounded to the format. */
  concrete(a: number, b: number, format: Format): number;
  /** Contains every result that a library may give. */
  abstract(a: AbstractFloat, b: AbstractFloat, format: Format): AbstractFloat;
}

type Operation = (a: number, b: number, format: Format) => number;

/** How many floats may lie between JavaScript's result and another library's. */
const TOLERANCE = 8;

function inFormat(operation: Operation): Operation {
  return (a, b, format) => format === 32 ? Math.fround(operation(a, b, format)) : operation(a, b, format);
}

function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

function has({ low, high }: AbstractFloat, value: number): boolean {
  return low <= value && value <= high;
}

function hull(values: readonly number[], nan = false): AbstractFloat {
  const numbers = values.filter((value) => !Number.isNaN(value));
  return { low: Math.min(...numbers), high: Math.max(...numbers), nan: nan || numbers.length < values.length };
}

function join(a: AbstractFloat, b: AbstractFloat): AbstractFloat {
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), nan: a.nan || b.nan };
}

/** The ends of a range, its NaN, and the points in it at which one of these functions may turn, jump or end. */
function cornersOf(range: AbstractFloat): number[] {
  return [range.low, range.high, -1, -0, 0, 1].filter((value) => has(range, value)).concat(range.nan ? [NaN] : []);
}

/** The float that is so many places further from zero, or nearer to it. It keeps its sign. */
function outward(value: number, places: number, format: Format): number {
  const rank = exact.add(rankOf(Math.abs(value), format), places);
  const size = rank < 0 ? 0 : rank > rankOf(Infinity, format) ? Infinity : floatOf(rank, format);
  return Number.isNaN(value) ? value : isNegative(value) ? -size : size;
}

/** What a library may give in place of a result. Annex F fixes the zeros and the poles at an argument 0, 1 or ∞. */
function around(result: number, argument: number, format: Format): number[] {
  const isFixed = [0, Infinity].includes(Math.abs(result)) && [0, 1, Infinity].includes(Math.abs(argument));
  return isFixed ? [result] : [outward(result, -TOLERANCE, format), outward(result, TOLERANCE, format)];
}

/** A function that is monotonic in each argument between corners, and so takes its extremes at them. */
function byCorners(operation: Operation, isExact: boolean): FloatFunction {
  const concrete = inFormat(operation);
  const abstract: FloatFunction["abstract"] = (a, b, format) =>
    hull(
      cornersOf(a).flatMap((x) =>
        (operation.length === 1 ? [0] : cornersOf(b)).flatMap((y) => {
          const result = concrete(x, y, format);
          return isExact ? result : around(result, x, format);
        })
      ),
    );
  return { concrete, abstract };
}

const exactly = (operation: Operation): FloatFunction => byCorners(operation, true);
const nearly = (operation: Operation): FloatFunction => byCorners(operation, false);

/** The same function, which no library takes beyond these bounds. */
function bounded({ concrete, abstract }: FloatFunction, least: number, most: number): FloatFunction {
  return {
    concrete,
    abstract(a, b, format) {
      const { low, high, nan } = abstract(a, b, format);
      return { low: Math.max(low, least), high: Math.min(high, most), nan };
    },
  };
}

/** The same function, which may also give the values of `others`. */
function alsoGiving({ concrete, abstract }: FloatFunction, others: FloatFunction["abstract"]): FloatFunction {
  return { concrete, abstract: (a, b, format) => join(abstract(a, b, format), others(a, b, format)) };
}

/** Whether a range of several floats may hold `phase + k · period`. The margin covers the rounding of the quotients. */
function mayPass({ low, high }: AbstractFloat, phase: number, period: number): boolean {
  const margin = 1e-14 * (1 + Math.max(Math.abs(low), Math.abs(high)));
  return low < high && Math.ceil((low - phase) / period - margin) <= (high - phase) / period + margin;
}

/** A sine that is greatest at `crest`. */
function wave(operation: Operation, crest: number): FloatFunction {
  const extremes = (a: AbstractFloat): AbstractFloat =>
    hull([1, -1].filter((height) => mayPass(a, height === 1 ? crest : crest + Math.PI, 2 * Math.PI)));
  return bounded(alsoGiving(nearly(operation), extremes), -1, 1);
}

/** No float is near enough to a pole for its tangent to be as great as this. */
const STEEPEST = 2 ** 64;

function power(a: number, b: number): number {
  return a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : a ** b;
}

/** A negative base gives either sign, or NaN, unless the exponent is one integer. */
function signedPowers(a: AbstractFloat, b: AbstractFloat, format: Format): AbstractFloat {
  if (a.low > 0 || b.low >= b.high) return hull([]);
  const sizes = { low: Math.max(-a.high, 0), high: -a.low, nan: false };
  const { high } = nearly(power).abstract(sizes, b, format);
  // The only zero here is the negative one, whose powers are zeros, ones and infinities.
  return a.low === 0
    ? hull([b.low <= -1 ? -Infinity : NaN, b.high >= 1 ? -0 : NaN].filter((each) => each <= 0))
    : hull([-high, high], true);
}

function nearestEven(a: number): number {
  const nearest = Math.round(a);
  return nearest - a === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

function withSignOf(size: number, sign: number): number {
  return isNegative(sign) ? -Math.abs(size) : Math.abs(size);
}

/** What is left of `a` by the nearest multiple of `b`; of two, the even one. Each step is exact. */
function remainder(a: number, b: number): number {
  const divisor = Math.abs(b), twice = Math.abs(a) % (2 * divisor);
  const isOdd = twice >= divisor, left = isOdd ? twice - divisor : twice;
  const size = 2 * left > divisor || (2 * left === divisor && isOdd) ? left - divisor : left;
  return isNegative(a) ? -size : size;
}

/** A remainder. It is no greater than its dividend, and less than its divisor. */
function residue(operation: Operation, keepsSign: boolean): FloatFunction {
  const { concrete, abstract } = exactly(operation);
  const sizeOf = ({ low, high }: AbstractFloat): number => Math.max(-low, high);
  return {
    concrete,
    abstract(a, b, format) {
      const corners = abstract(a, b, format);
      if (a.low > a.high || b.low > b.high || (a.low === a.high && b.low === b.high)) return corners;
      const most = Math.min(sizeOf(a), outward(sizeOf(b), -1, format));
      const [low, high] = keepsSign ? [Math.min(a.low, 0), Math.max(a.high, 0)] : [-most, most];
      return { low: Math.max(low, -most), high: Math.min(high, most), nan: corners.nan };
    },
  };
}

/** The exponent of the leading bit. */
function logb(a: number): number {
  const size = Math.abs(a), guess = Math.floor(Math.log2(size));
  return !Number.isFinite(guess)
    ? guess
    : guess > 1023 || 2 ** guess > size
    ? guess - 1
    : size >= 2 * 2 ** guess
    ? guess + 1
    : guess;
}

/** `a · 2^b`. It is first scaled exactly, so that a subnormal result is rounded only once. */
function ldexp(a: number, b: number): number {
  if (a === 0 || !Number.isFinite(a)) return a;
  const own = logb(a), exponent = own + Math.trunc(b);
  const fraction = a / 2 ** own;
  return exponent >= -1022 ? fraction * 2 ** exponent : fraction * 2 ** Math.max(exponent + 1000, -200) * 2 ** -1000;
}

function nextafter(a: number, b: number, format: Format): number {
  if (Number.isNaN(a) || Number.isNaN(b)) return NaN;
  if (a === b) return b;
  return a === 0 ? outward(withSignOf(0, b), 1, format) : outward(a, (a < b) === (a > 0) ? 1 : -1, format);
}

function ignoringNaN(choose: (a: number, b: number) => number): FloatFunction {
  return exactly((a, b) => Number.isNaN(a) ? b : Number.isNaN(b) ? a : choose(a, b));
}

/** Each is applied to floats of one format, and gives one. The second argument of `ldexp` is a whole number. */
export const FLOAT_FUNCTIONS: Readonly<Record<string, FloatFunction>> = {
  sqrt: exactly(Math.sqrt),
  fabs: exactly(Math.abs),
  floor: exactly(Math.floor),
  ceil: exactly(Math.ceil),
  trunc: exactly(Math.trunc),
  round: exactly((a) => withSignOf(Math.round(Math.abs(a)), a)),
  rint: exactly((a) => withSignOf(nearestEven(a), a)),
  logb: exactly(logb),
  fmod: residue((a, b) => a % b, true),
  remainder: residue(remainder, false),
  fmin: ignoringNaN(Math.min),
  fmax: ignoringNaN(Math.max),
  fdim: exactly((a, b) => a <= b ? 0 : a - b),
  ldexp: exactly(ldexp),
  nextafter: exactly(nextafter),
  // A NaN has a sign too, which is not kept.
  copysign: alsoGiving(exactly(withSignOf), (a, b) => hull(b.nan ? cornersOf(a).map((x) => -Math.abs(x)) : [])),
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: alsoGiving(nearly(Math.tan), (a) => hull(mayPass(a, Math.PI / 2, Math.PI) ? [-STEEPEST, STEEPEST] : [])),
  asin: nearly(Math.asin),
  acos: nearly(Math.acos),
  atan: nearly(Math.atan),
  atan2: nearly(Math.atan2),
  sinh: nearly(Math.sinh),
  cosh: bounded(nearly(Math.cosh), 1, Infinity),
  tanh: bounded(nearly(Math.tanh), -1, 1),
  asinh: nearly(Math.asinh),
  acosh: nearly(Math.acosh),
  atanh: nearly(Math.atanh),
  exp: nearly(Math.exp),
  exp2: nearly((a) => 2 ** a),
  expm1: bounded(nearly(Math.expm1), -1, Infinity),
  log: nearly(Math.log),
  log2: nearly(Math.log2),
  log10: nearly(Math.log10),
  log1p: nearly(Math.log1p),
  pow: alsoGiving(nearly(power), signedPowers),
  cbrt: nearly(Math.cbrt),
  hypot: nearly((a, b) => Math.hypot(a, b)),
};
