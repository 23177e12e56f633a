/** The functions of `math.h` that are operations of the semantics, and gcc's tests of floats. */
import { rankOf } from "../../primitives/ranks.ts";
import { floatComparison } from "./floats.ts";
import { atCall, given, int, type Lowering, type Lowerings, settingErrno, shaped, Steps } from "./library_calls.ts";
import { bytesOf } from "./library_memory.ts";
import { convert } from "./operations.ts";
import { choice, logical, not, pair, prepared } from "./operators.ts";
import {
  commonArithmeticType,
  DOUBLE,
  FLOAT,
  type FloatType,
  INT,
  isArithmetic,
  LONG_DOUBLE,
  type Type,
} from "./types.ts";
import type { Call } from "./unit.ts";
import { literal, node, type Value, value } from "./values.ts";

const SUFFIXES: readonly (readonly [string, FloatType])[] = [["", DOUBLE], ["f", FLOAT], ["l", LONG_DOUBLE]];

/** The operation of each function whose name is not that of one. The rounding is always to nearest. */
const ALIASES = { nearbyint: "rint", scalbn: "ldexp", scalbln: "ldexp" };

const UNARY =
  `sqrt fabs floor ceil trunc round rint logb sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp
  exp2 expm1 log log2 log10 log1p cbrt`.split(/\s+/);
const BINARY = "fmod remainder fmin fmax fdim ldexp nextafter copysign atan2 pow hypot".split(" ");

/** These report no error. */
const TOTAL = /^(?:fabs|floor|ceil|trunc|round|rint|fmin|fmax|copysign)$/;

function operation(name: string, own: string, type: FloatType): Lowering {
  const unary: Lowering = (call) => {
    const { expr, effect, temporaries } = given(call, 0, type);
    return value(type, atCall(call, "FloatUnary", name, type.format, expr), effect, temporaries);
  };
  const binary: Lowering = (call) => {
    const { frame, site } = call;
    const second = name === "ldexp" ? given(call, 1, own === "scalbln" ? frame.model.long : INT) : given(call, 1, type);
    const operands = pair(frame, given(call, 0, type), convert(frame, second, type, site));
    const expr = atCall(call, "FloatBinary", name, type.format, operands.left, operands.right);
    return value(type, prepared(operands, expr), operands.effect, operands.temporaries);
  };
  const lowering = BINARY.includes(name) ? shaped("nn>n", binary) : shaped("n>n", unary);
  return TOTAL.test(name) ? lowering : settingErrno(lowering);
}

function constant(type: FloatType, number: number): Value<FloatType> {
  return literal(type, rankOf(number, type.format));
}

/** Compares the floats that a call is given, by their positions, with each other and with constants. */
class Tests {
  readonly steps: Steps;
  readonly type: FloatType;
  readonly #call: Call;

  constructor(call: Call, from = 0) {
    const common = call.actuals.slice(from).map(({ type }) => type).filter(isArithmetic).reduce(commonArithmeticType);
    this.type = common.kind === "float" ? common : DOUBLE;
    this.steps = new Steps(
      call.frame,
      call.actuals.map((_, index) => given(call, index, index < from ? INT : this.type)),
    );
    this.#call = call;
  }

  between(first: number, operator: string, second: number): Value {
    return floatComparison(this.#call.frame, operator, this.#at(first), this.#at(second));
  }

  against(index: number, operator: string, number: number): Value {
    return floatComparison(this.#call.frame, operator, this.#at(index), constant(this.type, number));
  }

  /** Whether its magnitude is below a bound. */
  isBelow(index: number, bound: number): Value {
    return this.join(this.against(index, ">", -bound), "&&", this.against(index, "<", bound));
  }

  isTiny(index: number): Value {
    return this.isBelow(index, this.type.format === 32 ? 2 ** -126 : 2 ** -1022);
  }

  /** A NaN may have either sign. */
  isSigned(): Value {
    const { format } = this.type;
    const sign = node("FloatBinary", "copysign", format, constant(this.type, 1).expr, this.#at(0).expr);
    return floatComparison(
      this.#call.frame,
      "<",
      { ...this.#at(0), expr: sign, constant: undefined },
      constant(this.type, 0),
    );
  }

  join(a: Value, operator: "&&" | "||", b: Value): Value {
    return logical(this.#call.frame, operator, a, b);
  }

  #at(index: number): Value<FloatType> {
    return this.steps.at(index) as Value<FloatType>;
  }
}

function test(count: number, decide: (tests: Tests) => Value<Type>, from = 0): Lowering {
  return shaped(`${"n".repeat(count)}>n`, (call) => {
    const tests = new Tests(call, from);
    return tests.steps.giving(decide(tests));
  });
}

const isNaN = test(1, (x) => x.between(0, "!=", 0));
const isFinite = test(1, (x) => x.isBelow(0, Infinity));
const signOfInfinity = test(1, (x) => choice(x.against(0, "==", -Infinity), int(-1), x.against(0, "==", Infinity)));
const signBit = test(1, (x) => x.isSigned());

const TESTS: Lowerings = {
  isnan: isNaN,
  __isnan: isNaN,
  __isnanf: isNaN,
  isfinite: isFinite,
  finite: isFinite,
  __finite: isFinite,
  __finitef: isFinite,
  isinf: signOfInfinity,
  __isinf: signOfInfinity,
  __isinff: signOfInfinity,
  __builtin_isinf_sign: signOfInfinity,
  __builtin_isinf: test(1, (x) => x.join(x.against(0, "==", -Infinity), "||", x.against(0, "==", Infinity))),
  signbit: signBit,
  signbitf: signBit,
  isnormal: test(1, (x) => x.join(x.isBelow(0, Infinity), "&&", not(x.isTiny(0)))),
  isgreater: test(2, (x) => x.between(0, ">", 1)),
  isgreaterequal: test(2, (x) => x.between(0, ">=", 1)),
  isless: test(2, (x) => x.between(0, "<", 1)),
  islessequal: test(2, (x) => x.between(0, "<=", 1)),
  islessgreater: test(2, (x) => x.join(x.between(0, "<", 1), "||", x.between(0, ">", 1))),
  isunordered: test(2, (x) => x.join(x.between(0, "!=", 0), "||", x.between(1, "!=", 1))),
  __builtin_fpclassify: test(6, (x) => {
    const [nan, infinite, normal, subnormal, zero] = [0, 1, 2, 3, 4].map((index) => x.steps.at(index));
    const finite = choice(x.against(5, "==", 0), zero, choice(x.isTiny(5), subnormal, normal));
    return choice(x.between(5, "!=", 5), nan, choice(x.isBelow(5, Infinity), finite, infinite));
  }, 5),
};

function forEachType([suffix, type]: readonly [string, FloatType]): [string, Lowering][] {
  const names = [...[...UNARY, ...BINARY].map((name) => [name, name]), ...Object.entries(ALIASES)];
  const infinity = shaped(">n", () => constant(type, Infinity));
  const nan = shaped("p>n", (call) => bytesOf(call, call.actuals[0]) === undefined ? undefined : constant(type, NaN));
  return [
    ...names.map(([own, name]): [string, Lowering] => [own + suffix, operation(name, own, type)]),
    [`__builtin_inf${suffix}`, infinity],
    [`__builtin_huge_val${suffix}`, infinity],
    [`nan${suffix}`, nan],
  ];
}

/** By the names of the functions. */
export const MATH: Lowerings = { ...Object.fromEntries(SUFFIXES.flatMap(forEachType)), ...TESTS };
