/** C's operators and conversions on pointers, and the sizes that they need. */
import { exact, type Integer, type Syntax } from "../../../lib/mod.ts";
import { negation, ordered, pair, prepared } from "./operators.ts";
import { Hazard } from "./scope.ts";
import type { Extent } from "./tree.ts";
import { describe, type IntegerType, type PointerType, type Type, WIDEST, wrapped } from "./types.ts";
import type { Frame } from "./unit.ts";
import { converted, Effect, literal, node, pointerIn, settled, truth, type Value, value } from "./values.ts";

/** The null pointer. */
export function nullPointer(type: PointerType): Value<PointerType> {
  return value(type, node("Null"), Effect.None, 0, 0);
}

/** Rejects a use of a type that has no size. */
export function incomplete({ tokens }: Frame, type: Type, { first, last }: Extent): never {
  while (type.kind === "array" && type.length !== undefined) type = type.element;
  if (type.kind === "record" && type.refusal) tokens.fail("unsupported", type.refusal, first, last);
  return tokens.invalid(`the size of ${describe(type)} is not known here`, first, last);
}

/** The size of a type in bytes, which is exact even where `size_t` cannot hold it. */
export function sizeOf(frame: Frame, type: Type, where: Extent): Value {
  const lengths: Syntax[] = [];
  let [element, count] = [type, 1];
  for (; element.kind === "array" && element.length !== undefined; element = element.element) {
    if (typeof element.length === "number") count *= element.length;
    else lengths.push(node("Var", element.length));
  }
  const size = count * (frame.model.sizeOf(element) ?? incomplete(frame, type, where));
  if (lengths.length === 0) return literal(frame.model.size, size);
  if (size !== 1) lengths.push(node("Const", size));
  return value(WIDEST, lengths.reduce((a, b) => node("Arith", "*", a, b)), Effect.None);
}

/** The pointer, further by a constant number of bytes, and with another type. */
export function displaced(from: Value<Type>, bytes: Integer, type: PointerType): Value<PointerType> {
  const constant = from.constant === undefined ? undefined : exact.add(from.constant, bytes);
  let { expr } = from;
  const [inner, count, stride] = expr.args as [Syntax, Syntax, Integer];
  if (expr.tag === "Move" && count.tag === "Const") {
    bytes = exact.add(bytes, exact.multiply(count.args[0] as Integer, stride));
    expr = inner;
  }
  if (bytes !== 0) expr = node("Move", expr, node("Const", bytes), 1);
  return value(type, expr, from.effect, from.temporaries, constant);
}

/** `pointer + index`, or with the `sign` -1, `pointer - index`. */
export function moved(
  frame: Frame,
  pointer: Value<PointerType>,
  by: Value,
  sign: 1 | -1,
  where: Extent,
): Value<PointerType> {
  const { type } = pointer;
  const index = settled(by);
  const size = sizeOf(frame, type.target.type, where);
  const bytes = index.constant === undefined || size.constant === undefined
    ? undefined
    : exact.multiply(index.constant, exact.multiply(sign, size.constant));
  // Only an expression that may overflow needs to stay, for the semantics to judge.
  if (bytes !== undefined && index.expr.tag !== "Signed") return displaced(pointer, bytes, type);
  const operands = pair(frame, pointer, index);
  let count = size.constant === undefined ? node("Arith", "*", operands.right, size.expr) : operands.right;
  if (sign < 0) count = node("Arith", "-", node("Const", 0), count);
  const expr = prepared(operands, node("Move", operands.left, count, size.constant ?? 1), "After");
  return value(type, expr, operands.effect, operands.temporaries);
}

/** How many bytes `a` is beyond `b`. */
function distance(frame: Frame, a: Value<PointerType>, b: Value<PointerType>, { first, last }: Extent): Value {
  const type = frame.model.difference;
  if (a.constant !== undefined && b.constant !== undefined) {
    return literal(type, exact.subtract(a.constant, b.constant));
  }
  const operands = pair(frame, a, b);
  frame.hazards |= Hazard.Traps;
  const expr = prepared(operands, frame.tokens.node("Distance", [operands.left, operands.right], first, last));
  return value(type, expr, Math.max(operands.effect, Effect.Observable), operands.temporaries);
}

/** `a - b`. */
export function difference(frame: Frame, a: Value<PointerType>, b: Value<PointerType>, where: Extent): Value {
  const bytes = distance(frame, a, b, where);
  const size = sizeOf(frame, a.type.target.type, where);
  if (size.constant === 1) return bytes;
  const expr = frame.tokens.node("Divide", ["/", bytes.expr, size.expr], where.first, where.last);
  return value(bytes.type, expr, Math.max(bytes.effect, Effect.Observable), bytes.temporaries);
}

/** One of the six comparisons. */
export function pointerComparison(
  frame: Frame,
  operator: string,
  a: Value<PointerType>,
  b: Value<PointerType>,
  where: Extent,
): Value {
  const constant = ordered(operator, a.constant, b.constant);
  if (operator === "==" || operator === "!=") {
    const operands = pair(frame, a, b);
    const same = node("Same", prepared(operands, operands.left, "After"), operands.right);
    return truth(operator === "==" ? same : negation(same), operands.temporaries, constant);
  }
  const { expr, temporaries } = distance(frame, a, b, where);
  const isBelow = operator[0] === "<";
  const cond = node("Compare", isBelow ? operator : operator === ">" ? "<=" : "<", expr, node("Const", 0));
  return truth(isBelow ? cond : negation(cond), temporaries, constant);
}

/** Converts a pointer to an integer type other than `_Bool`. As in gcc, a wider type extends its sign. */
export function toInteger({ model }: Frame, from: Value<PointerType>, type: IntegerType): Value {
  const address = from.constant === undefined
    ? value(
      model.size,
      node("Address", model.size.limits, from.expr),
      Math.max(from.effect, Effect.Observable),
      from.temporaries,
    )
    : literal(model.size, wrapped(model.size, from.constant));
  return converted(type.bits > model.size.bits ? converted(address, model.difference) : address, type);
}

/** The `ptr` of `(unsigned long) p + n`, which is how CIL reaches a member. */
function movedAddress({ model }: Frame, from: Value): Syntax | undefined {
  const steps: Syntax[] = [];
  let { expr } = from;
  const isWide = ({ args }: Syntax): boolean => args[0] === from.type.limits;
  for (;;) {
    const [operator, left, right] = expr.args as [string, Syntax, Syntax];
    if (expr.tag === "Wrap" && isWide(expr)) expr = left;
    else if (expr.tag === "Arith" && (operator === "+" || operator === "-") && !pointerIn(right)) {
      steps.push(operator === "+" ? right : node("Arith", "-", node("Const", 0), right));
      expr = left;
    } else break;
  }
  const base = from.type.bits >= model.size.bits ? pointerIn(expr) : undefined;
  if (!base || steps.length === 0) return base;
  const sum = steps.reduceRight((a, b) => node("Arith", "+", a, b));
  const bytes = sum.tag === "Const"
    ? node("Const", wrapped(model.difference, sum.args[0] as Integer))
    : node("Wrap", model.difference.limits, sum);
  return node("Move", base, bytes, 1);
}

/** Converts an integer to a pointer. */
export function fromInteger(frame: Frame, from: Value, type: PointerType): Value<PointerType> {
  const { expr, effect, temporaries, constant } = converted(from, frame.model.size);
  if (constant === 0) return nullPointer(type);
  return value(type, movedAddress(frame, from) ?? node("FromInteger", expr), effect, temporaries, constant);
}
