/** The functions of the C library whose results are known: exactly, or to lie in a range. The locale is "C". */
import type { Syntax } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/mod.ts";
import type { Premise } from "../host_values.ts";
import type { DataModel } from "./data_model.ts";
import { RAND_MAX } from "./iso_headers.ts";
import { arithmetic, choice } from "./operators.ts";
import type { Expression } from "./tree.ts";
import { INT, type IntegerType, LONG, ofRank } from "./types.ts";
import type { Frame } from "./unit.ts";
import { anyValue, Effect, literal, node, truth, type Value, value } from "./values.ts";

/** An argument that may be read several times. The first reading evaluates it. */
class Operand {
  readonly temporaries: number;
  readonly #type: IntegerType;
  readonly #name: unknown;
  #first: Syntax | undefined;

  constructor(frame: Frame, argument: Value, wrap: (expr: Syntax) => Syntax) {
    // A variable is read in place, so that the tests refine it.
    const isVariable = argument.expr.tag === "Var";
    this.#type = argument.type;
    this.#name = isVariable ? argument.expr.args[0] : frame.temporary(0);
    this.#first = wrap(isVariable ? argument.expr : node("Assign", this.#name, argument.expr));
    this.temporaries = Math.max(argument.temporaries, isVariable ? 0 : 1);
  }

  read(): Value {
    const expr = this.#first ?? node("Var", this.#name);
    this.#first = undefined;
    return value(this.#type, expr, Effect.None);
  }

  /** The test that it lies in one of the ranges, which are written as pairs of characters. */
  isIn(ranges: string): Value {
    const tests = ranges.match(/../gs)!.map((pair) => {
      const [low, high] = [0, 1].map((end) => node("Const", pair.charCodeAt(end)));
      return node("And", node("Compare", "<=", low, this.read().expr), node("Compare", "<=", this.read().expr, high));
    });
    return truth(tests.reduce((a, b) => node("Or", a, b)), this.temporaries, undefined);
  }
}

/** A function of one integer, whose result has the same type and depends on nothing else. */
export interface PureFunction {
  /** Of its argument and of its result. */
  readonly type: IntegerType;
  /** Translates a call. */
  apply(frame: Frame, call: Expression, argument: Value): Value;
}

function absolute(type: IntegerType): PureFunction {
  return {
    type,
    apply(frame, call, argument) {
      const x = new Operand(frame, argument, (expr) => expr);
      const isNegative = truth(node("Compare", "<", x.read().expr, node("Const", 0)), x.temporaries, undefined);
      return choice(isNegative, arithmetic(frame, "-", literal(type, 0), x.read(), call), x.read());
    },
  };
}

/** C leaves the functions of `ctype.h` undefined on other arguments. */
function character(frame: Frame, { text, first, last }: Expression, argument: Value): Operand {
  const message = `that \`${text}\` is given EOF or an unsigned char`;
  const premise: Premise = { kind: "invalid-argument", message, range: { low: -1, high: 255 } };
  return new Operand(frame, argument, (expr) => frame.tokens.node("Given", [premise, expr], first, last));
}

/** C says only that a true result is not zero. An analysis covers any positive one, and a run takes glibc's. */
function characterClass(ranges: string, usual: number): PureFunction {
  const limits = { ...INT.limits, low: 1 };
  return {
    type: INT,
    apply(frame, call, argument) {
      const yes = anyValue(frame.tokens, `${call.text}()`, { limits, range: limits, usual }, call.first, call.last);
      return choice(character(frame, call, argument).isIn(ranges), value(INT, yes, Effect.None), literal(INT, 0));
    },
  };
}

function caseChange(letters: string, shift: number): PureFunction {
  return {
    type: INT,
    apply(frame, call, argument) {
      const x = character(frame, call, argument);
      const isLetter = x.isIn(letters);
      const changed = value(INT, node("Arith", "+", x.read().expr, node("Const", shift)), Effect.None);
      return choice(isLetter, changed, x.read());
    },
  };
}

const PURE: ReadonlyMap<string, PureFunction> = new Map(Object.entries({
  abs: absolute(INT),
  llabs: absolute(ofRank(5, true)),
  isalnum: characterClass("09AZaz", 8),
  isalpha: characterClass("AZaz", 1024),
  isblank: characterClass("\t\t  ", 1),
  iscntrl: characterClass("\0\x1F\x7F\x7F", 2),
  isdigit: characterClass("09", 2048),
  isgraph: characterClass("!~", 32768),
  islower: characterClass("az", 512),
  isprint: characterClass(" ~", 16384),
  ispunct: characterClass("!/:@[`{~", 4),
  isspace: characterClass("\t\r  ", 8192),
  isupper: characterClass("AZ", 256),
  isxdigit: characterClass("09AFaf", 4096),
  tolower: caseChange("AZ", 32),
  toupper: caseChange("az", -32),
}));

/** The pure function of that name, with or without gcc's prefix. */
export function pureFunction(name: string, model: DataModel): PureFunction | undefined {
  const own = name.replace(/^__builtin_/, "");
  if (own === "imaxabs") return absolute(model.long.bits === 64 ? model.long : ofRank(5, true));
  return own === "labs" ? absolute(model.long) : PURE.get(own);
}

const RANGES: readonly (readonly [names: RegExp, range: Interval])[] = [
  [/^(?:rand|random|lrand48)$/, { low: 0, high: RAND_MAX }],
  [/^(?:fflush|usleep)$/, { low: -1, high: 0 }],
  [/^clock$/, { ...LONG.limits, low: -1 }],
  [/^getpid$/, { ...INT.limits, low: 1 }],
  [/^__builtin_constant_p$/, { low: 0, high: 1 }],
];

/** The range that a function's manual gives for its result. */
export function documentedRange(name: string): Interval | undefined {
  return RANGES.find(([names]) => names.test(name))?.[1];
}

/** The result type of one of gcc's built-in functions, if it is known to be an integer or of no account. */
export function builtInResult(name: string): IntegerType | undefined {
  return /^__builtin_(?:clrsb(?:ll?)?|constant_p|abort|trap|assume)$/.test(name) ? INT : undefined;
}
