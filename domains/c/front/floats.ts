/** C's operators and conversions on floats. A float's `constant` is its rank. */
import { exact, type Integer } from "../../../lib/mod.ts";
import { floatOf, rankOf } from "../../primitives/ranks.ts";
import { nearest } from "./literals.ts";
import { pair, prepared } from "./operators.ts";
import { Hazard } from "./scope.ts";
import { holding, isRepeatable } from "./temporaries.ts";
import type { Extent } from "./tree.ts";
import { type ArithmeticType, type FloatType, holds, type IntegerType } from "./types.ts";
import type { Frame } from "./unit.ts";
import { after, Effect, literal, node, settled, truth, type Value, value } from "./values.ts";

function numberOf({ constant, type }: Value<FloatType>): number | undefined {
  return constant === undefined ? undefined : floatOf(constant, type.format);
}

function rankOfInteger(integer: Integer, { format }: FloatType): Integer {
  const size = nearest(BigInt(integer < 0 ? -integer : integer), 1n, format);
  return rankOf(integer < 0 ? -size : size, format);
}

/** States that a `long double` is computed as a `double`, unless that has just been stated within the same text. */
export function assumeDouble(frame: Frame, where: Extent): void {
  const { source, start, end } = frame.tokens.span(where.first, where.last);
  const { kind, span } = frame.assumptions.at(-1) ?? {};
  if (kind === "long-double" && span!.source === source && span!.start < end && start < span!.end) return;
  frame.assume("long-double", "that `long double` is no more precise than `double`", where);
}

/** Converts a number to a floating type. */
export function toFloat(from: Value<ArithmeticType>, type: FloatType): Value<FloatType> {
  const { type: source, expr, effect, temporaries, constant: known } = settled(from);
  if (source.kind === "float" && source.format === type.format) return value(type, expr, effect, temporaries, known);
  const constant = known === undefined
    ? undefined
    : source.kind === "float"
    ? rankOf(floatOf(known, source.format), type.format)
    : rankOfInteger(known, type);
  if (expr.tag === "Const" && constant !== undefined) return literal(type, constant);
  const converting = source.kind === "float"
    ? node("Reformat", source.format, type.format, expr)
    : node("ToFloat", type.format, expr);
  return value(type, converting, effect, temporaries, constant);
}

/** Converts a float to an integer type other than `_Bool`. */
export function truncated(frame: Frame, from: Value<FloatType>, type: IntegerType, { first, last }: Extent): Value {
  const number = numberOf(from);
  const whole = Number.isFinite(number) ? exact.integer(BigInt(Math.trunc(number!))) : undefined;
  const constant = whole !== undefined && holds(type, whole) ? whole : undefined;
  if (from.expr.tag === "Const" && constant !== undefined) return literal(type, constant);
  if (constant === undefined) frame.hazards |= Hazard.Traps;
  const expr = frame.tokens.node("Truncate", [from.type.format, type.limits, from.expr], first, last);
  return value(type, expr, Math.max(from.effect, Effect.Observable), from.temporaries, constant);
}

/** `-` before a float. */
export function negated(operand: Value<FloatType>): Value<FloatType> {
  const { type, expr, effect, temporaries } = operand;
  const constant = operand.constant === undefined ? undefined : rankOf(-numberOf(operand)!, type.format);
  if (expr.tag === "Const" && constant !== undefined) return literal(type, constant);
  return value(type, node("FloatUnary", "neg", type.format, expr), effect, temporaries, constant);
}

/** `+`, `-`, `*` or `/` on floats of one type. */
export function floatArithmetic(
  frame: Frame,
  operator: string,
  a: Value<FloatType>,
  b: Value<FloatType>,
): Value<FloatType> {
  const { type } = a;
  const operands = pair(frame, a, b);
  const expr = prepared(operands, node("FloatBinary", operator, type.format, operands.left, operands.right));
  const [x, y] = [numberOf(a), numberOf(b)];
  // A double has so many more digits than a float that rounding twice gives the same as rounding once.
  const constant = x === undefined || y === undefined
    ? undefined
    : rankOf(operator === "+" ? x + y : operator === "-" ? x - y : operator === "*" ? x * y : x / y, type.format);
  return value(type, expr, operands.effect, operands.temporaries, constant);
}

/** One of the six comparisons, on floats of one type. */
export function floatComparison(frame: Frame, operator: string, a: Value<FloatType>, b: Value<FloatType>): Value {
  if (operator[0] === ">") {
    // With NaN, `a > b` is not the negation of `a <= b`. The operands change places, so `a` may have to go first.
    const reversed = operator.replace(">", "<");
    if (a.effect === Effect.None || b.effect === Effect.None || (isRepeatable(a) && isRepeatable(b))) {
      return floatComparison(frame, reversed, b, a);
    }
    const { setup, held: [left] } = holding(frame, [a], Math.max(b.temporaries, 1));
    return floatComparison(frame, reversed, after(setup, b), left);
  }
  const operands = pair(frame, a, b);
  const cond = node("FloatCompare", operator, a.type.format, prepared(operands, operands.left), operands.right);
  const [x, y] = [numberOf(a), numberOf(b)];
  const constant = x === undefined || y === undefined
    ? undefined
    : { "<": x < y, "<=": x <= y, "==": x === y, "!=": x !== y }[operator];
  return truth(cond, operands.temporaries, constant);
}
