/** The headers of ISO C that are about floating types, with the types and values of glibc on x86. */
import { declares, defines, includes, type Model, refusedMacros, structure } from "./header_text.ts";

const UNARY = `acos asin atan cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 expm1 log log10 log1p log2 logb cbrt
  fabs sqrt erf erfc lgamma tgamma ceil floor nearbyint rint round trunc`;
const BINARY = "atan2 hypot pow fmod remainder copysign nextafter fdim fmax fmin";

type Row = readonly [result: string, names: string, parameters: string];

/** Declares each function for the three floating types. `T` stands for the type. */
function floating(rows: readonly Row[]): string {
  return [["", "double"], ["f", "float"], ["l", "long double"]].flatMap(([suffix, type]) =>
    rows.map(([result, names, parameters]) =>
      declares(result.replace("T", type), names.replace(/\w+/g, `$&${suffix}`), parameters.replaceAll("T", type))
    )
  ).join("");
}

const REAL_FUNCTIONS: readonly Row[] = [
  ["T", UNARY, "T"],
  ["T", BINARY, "T, T"],
  ["T", "ldexp scalbn", "T, int"],
  ["T", "scalbln", "T, long"],
  ["T", "nexttoward", "T, long double"],
  ["T", "frexp", "T, int *"],
  ["T", "modf", "T, T *"],
  ["T", "remquo", "T, T, int *"],
  ["T", "fma", "T, T, T"],
  ["T", "nan", "const char *"],
  ["int", "ilogb", "T"],
  ["long", "lrint lround", "T"],
  ["long long", "llrint llround", "T"],
];

function math(): string {
  const tests = "isfinite isinf isnan isnormal signbit".split(" ").map((name) => `${name}(x) __builtin_${name}(x)`);
  const comparisons = "isgreater isgreaterequal isless islessequal islessgreater isunordered".split(" ")
    .map((name) => `${name}(x, y) __builtin_${name}(x, y)`);
  return "typedef float float_t; typedef double double_t;\n" + floating(REAL_FUNCTIONS) + defines(
    `HUGE_VAL __builtin_inf(); HUGE_VALF __builtin_inff(); HUGE_VALL __builtin_infl(); INFINITY __builtin_inff();
    NAN __builtin_nanf(""); FP_NAN 0; FP_INFINITE 1; FP_ZERO 2; FP_SUBNORMAL 3; FP_NORMAL 4;
    FP_ILOGB0 (-2147483647 - 1); FP_ILOGBNAN (-2147483647 - 1); MATH_ERRNO 1; MATH_ERREXCEPT 2; math_errhandling 3;
    fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x);
    M_E ${Math.E}; M_LOG2E ${Math.LOG2E}; M_LOG10E ${Math.LOG10E}; M_LN2 ${Math.LN2}; M_LN10 ${Math.LN10};
    M_PI ${Math.PI}; M_PI_2 ${Math.PI / 2}; M_PI_4 ${Math.PI / 4}; M_1_PI ${1 / Math.PI}; M_2_PI ${2 / Math.PI};
    M_2_SQRTPI 1.1283791670955126; M_SQRT2 ${Math.SQRT2}; M_SQRT1_2 ${Math.SQRT1_2};
    ${[...tests, ...comparisons].join(";").replace("__builtin_isinf", "__builtin_isinf_sign")}`,
  );
}

function complex(): string {
  const unary = "cacos casin catan ccos csin ctan cacosh casinh catanh ccosh csinh ctanh cexp clog csqrt conj cproj";
  return floating([
    ["T _Complex", unary, "T _Complex"],
    ["T _Complex", "cpow", "T _Complex, T _Complex"],
    ["T", "cabs carg cimag creal", "T _Complex"],
  ]) + defines("complex _Complex; _Complex_I 1.0fi; I _Complex_I") + refusedMacros("CMPLX CMPLXF CMPLXL");
}

function float(): string {
  const names = "MANT_DIG DECIMAL_DIG DIG MIN_EXP MIN_10_EXP MAX_EXP MAX_10_EXP MAX EPSILON MIN TRUE_MIN".split(" ");
  const type = (prefix: string, values: string): string =>
    defines(values.split(" ").map((value, i) => `${prefix}_${names[i]} (${value})`).join(";")) +
    defines(`${prefix}_HAS_SUBNORM 1`);
  return defines("FLT_RADIX 2; FLT_ROUNDS 1; FLT_EVAL_METHOD 0; DECIMAL_DIG 21") +
    type("FLT", "24 9 6 -125 -37 128 38 0x1.fffffep127f 0x1p-23f 0x1p-126f 0x1p-149f") +
    type("DBL", "53 17 15 -1021 -307 1024 308 0x1.fffffffffffffp1023 0x1p-52 0x1p-1022 0x1p-1074") +
    type("LDBL", "64 21 18 -16381 -4931 16384 4932 0x1.fffffffffffffffep16383L 0x1p-63L 0x1p-16382L 0x1p-16445L");
}

function fenv({ bits }: Model): string {
  return structure("fenv_t", `unsigned __words[${bits === 64 ? 8 : 7}]`) + "typedef unsigned short fexcept_t;\n" +
    defines(
      `FE_INVALID 1; FE_DIVBYZERO 4; FE_OVERFLOW 8; FE_UNDERFLOW 16; FE_INEXACT 32; FE_ALL_EXCEPT 61; FE_TONEAREST 0;
    FE_DOWNWARD 0x400; FE_UPWARD 0x800; FE_TOWARDZERO 0xc00; FE_DFL_ENV ((const fenv_t *)-1)`,
    ) + declares("int", "feclearexcept feraiseexcept fetestexcept fesetround", "int") +
    declares("int", "fegetround", "void") + declares("int", "fegetexceptflag", "fexcept_t *, int") +
    declares("int", "fesetexceptflag", "const fexcept_t *, int") +
    declares("int", "fegetenv feholdexcept", "fenv_t *") + declares("int", "fesetenv feupdateenv", "const fenv_t *");
}

/** Each macro chooses among the three forms of a function, by the arguments that may be of any of the three types. */
function tgmath(): string {
  const macros = REAL_FUNCTIONS.filter(([, names]) => !/^(?:modf|nan)$/.test(names)).flatMap(
    ([, names, parameters]) => {
      const types = parameters.split(", "), actuals = types.map((_, i) => `x${i}`);
      const zeros = actuals.filter((_, i) => types[i] === "T")
        .map((x) => `_Generic((${x}), float: 0.0f, long double: 0.0L, default: 0.0)`);
      return names.split(/\s+/).map((name) =>
        `${name}(${actuals}) _Generic(${zeros.join(" + ")}, float: ${name}f(${actuals}), ` +
        `long double: ${name}l(${actuals}), default: ${name}(${actuals}))`
      );
    },
  );
  return includes("math.h complex.h") + defines(macros.join(";"));
}

/** The text of each header, made when it is asked for. */
export const FLOAT_HEADERS: Readonly<Record<string, (model: Model) => string>> = {
  "complex.h": complex,
  "fenv.h": fenv,
  "float.h": float,
  "math.h": math,
  "tgmath.h": tgmath,
};
