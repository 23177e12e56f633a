/** Conversions and operators on values of any type. Each checks its operands' types, and picks the rule for them. */
import { compatible } from "./compatibility.ts";
import { assumeDouble, floatArithmetic, floatComparison, negated, toFloat, truncated } from "./floats.ts";
import { arithmetic, choice, comparison, not, unary } from "./operators.ts";
import { difference, fromInteger, moved, pointerComparison, toInteger } from "./pointers.ts";
import { holding } from "./temporaries.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression, Extent } from "./tree.ts";
import {
  type ArithmeticType,
  BOOL,
  commonArithmeticType,
  describe,
  DOUBLE,
  FLOAT,
  type FloatType,
  isArithmetic,
  isScalar,
  LONG_DOUBLE,
  type PointerType,
  promoted,
  type ScalarType,
  type Type,
} from "./types.ts";
import type { Frame } from "./unit.ts";
import { after, condition, constantTruth, converted, discarded, settled, truth, type Value } from "./values.ts";

/** Whether the value has a type of that kind. */
export function is<Kind extends Type["kind"]>(
  operand: Value<Type>,
  kind: Kind,
): operand is Value<Extract<Type, { kind: Kind }>> {
  return operand.type.kind === kind;
}

function isNumber(operand: Value<Type>): operand is Value<ArithmeticType> {
  return isArithmetic(operand.type);
}

/** Rejects a value that is not what `wanted` names. */
export function mismatch(tokens: Tokens, { type }: Value<Type>, wanted: string, { first, last }: Extent): never {
  const message = type.kind === "void"
    ? "this expression has no value"
    : `expected ${wanted} but found ${describe(type)}`;
  return tokens.invalid(message, first, last);
}

/** The operand, which must be an integer. `source` is where it was written. */
export function integer(tokens: Tokens, operand: Value<Type>, source: Extent): Value {
  return is(operand, "integer") ? operand : mismatch(tokens, operand, "an integer", source);
}

/** The operand, which must be a number or a pointer. */
export function scalar(tokens: Tokens, operand: Value<Type>, source: Extent): Value<ScalarType> {
  if (!isScalar(operand.type)) mismatch(tokens, operand, "a number or a pointer", source);
  return operand as Value<ScalarType>;
}

function conversion(frame: Frame, from: Value<Type>, type: Type, where: Extent): Value<Type> | undefined {
  switch (type.kind) {
    case "void":
      return discarded(from);
    case "integer":
      if (is(from, "integer")) return converted(from, type);
      if (type === BOOL) {
        const operand = scalar(frame.tokens, from, where);
        return converted(truth(condition(operand), operand.temporaries, constantTruth(operand)), type);
      }
      if (is(from, "float")) return truncated(frame, from, type, where);
      return is(from, "pointer") ? toInteger(frame, from, type) : undefined;
    case "float":
      if (type === LONG_DOUBLE && from.type !== type) assumeDouble(frame, where);
      return isNumber(from) ? toFloat(from, type) : undefined;
    case "pointer":
      if (is(from, "integer")) return fromInteger(frame, from, type);
      return is(from, "pointer") ? { ...from, type } : undefined;
    case "record":
      return compatible(from.type, type, true) ? { ...from, type } : undefined;
  }
}

/** Converts as a cast or an assignment does. `where` is the text of `from`. */
export function convert<T extends Type>(frame: Frame, from: Value<Type>, type: T, where: Extent): Value<T> {
  return (conversion(frame, from, type, where) ?? mismatch(frame.tokens, from, describe(type), where)) as Value<T>;
}

/** The default argument promotions. */
export function promote(frame: Frame, operand: Value<Type>, where: Extent): Value<Type> {
  const { type } = operand;
  if (type.kind === "void") mismatch(frame.tokens, operand, "a value", where);
  return convert(frame, operand, type.kind === "integer" ? promoted(type) : type === FLOAT ? DOUBLE : type, where);
}

function cannotTake({ tokens }: Frame, whole: Expression, ...operands: Value<Type>[]): never {
  const index = operands.findIndex(({ type }) => type.kind === "void");
  if (index >= 0) mismatch(tokens, operands[index], "a value", whole.operands[index] ?? whole);
  const types = operands.map(({ type }) => describe(type)).join(" and ");
  return tokens.invalid(`\`${whole.text}\` cannot take ${types}`, whole.at);
}

function asFloats(a: Value<ArithmeticType>, b: Value<ArithmeticType>): [Value<FloatType>, Value<FloatType>] {
  const type = commonArithmeticType(a.type, b.type) as FloatType;
  return [toFloat(a, type), toFloat(b, type)];
}

/** `+`, `-`, `~` or `!` before an operand. */
export function prefixed(frame: Frame, operand: Value<Type>, whole: Expression): Value<Type> {
  if (whole.text === "!") return not(scalar(frame.tokens, operand, whole.operands[0]));
  if (is(operand, "integer")) return unary(frame, operand, whole);
  if (is(operand, "float") && whole.text !== "~") return whole.text === "-" ? negated(operand) : operand;
  return cannotTake(frame, whole, operand);
}

/** `index + pointer`, which evaluates the index first. */
function movedAfter(frame: Frame, index: Value, pointer: Value<PointerType>, where: Extent): Value<PointerType> {
  const { setup, held: [count] } = holding(frame, [index], Math.max(pointer.temporaries, 1));
  return after(setup, moved(frame, pointer, count, 1, where));
}

/** An arithmetic, bitwise or shift operator. */
export function binary(frame: Frame, operator: string, a: Value<Type>, b: Value<Type>, whole: Expression): Value<Type> {
  if (is(a, "integer") && is(b, "integer")) return arithmetic(frame, operator, a, b, whole);
  if (isNumber(a) && isNumber(b) && "+-*/".includes(operator)) {
    return floatArithmetic(frame, operator, ...asFloats(a, b));
  }
  if (is(a, "pointer") && is(b, "integer") && "+-".includes(operator)) {
    return moved(frame, a, b, operator === "+" ? 1 : -1, whole);
  }
  if (is(a, "integer") && is(b, "pointer") && operator === "+") return movedAfter(frame, a, b, whole);
  if (is(a, "pointer") && is(b, "pointer") && operator === "-") return difference(frame, a, b, whole);
  return cannotTake(frame, whole, a, b);
}

/** One of the six comparisons. */
export function compare(frame: Frame, a: Value<Type>, b: Value<Type>, whole: Expression): Value {
  if (is(a, "integer") && is(b, "integer")) return comparison(frame, whole.text, a, b);
  if (isNumber(a) && isNumber(b)) return floatComparison(frame, whole.text, ...asFloats(a, b));
  const type = [a.type, b.type].find((type) => type.kind === "pointer") ?? cannotTake(frame, whole, a, b);
  const [p, q] = [a, b].map((operand, index) => convert(frame, operand, type, whole.operands[index]));
  return pointerComparison(frame, whole.text, p, q, whole);
}

/** The type of `?:` on branches of which one is a pointer (C17 6.5.15). */
function commonPointer(a: Value<Type>, b: Value<Type>): Type {
  const isNull = ({ type, constant }: Value<Type>): boolean =>
    type.kind !== "pointer" || (constant === 0 && type.target.type.kind === "void");
  if (!is(a, "pointer") || !is(b, "pointer")) return is(a, "pointer") ? a.type : b.type;
  if (isNull(a) || isNull(b)) return isNull(a) ? b.type : a.type;
  const [x, y] = [a.type.target, b.type.target];
  const type = y.type.kind === "void" ? y.type : x.type;
  return { kind: "pointer", target: { type, volatile: x.volatile || y.volatile, readOnly: x.readOnly || y.readOnly } };
}

/** `?:`. */
export function conditional(
  frame: Frame,
  test: Value<ScalarType>,
  yes: Value<Type>,
  no: Value<Type>,
  whole: Expression,
): Value<Type> {
  if (is(yes, "void") || is(no, "void")) return choice(test, discarded(yes), discarded(no));
  const type = isNumber(yes) && isNumber(no)
    ? commonArithmeticType(yes.type, no.type)
    : is(yes, "pointer") || is(no, "pointer")
    ? commonPointer(yes, no)
    : yes.type;
  const [first, second] = whole.operands.slice(-2);
  return choice(settled(test), convert(frame, yes, type, first), convert(frame, no, type, second));
}
