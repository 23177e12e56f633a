/** C's operators on translated integers, and those that test any scalar. */
import { exact, type Integer, type Name, type Syntax } from "../../../lib/mod.ts";
import { type Arithmetic, type Interval, operate, singleton } from "../../numeric/mod.ts";
import type { DataModel } from "./data_model.ts";
import { Hazard } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression } from "./tree.ts";
import {
  commonType,
  holds,
  type IntegerType,
  MATHEMATICAL,
  promoted,
  type ScalarType,
  type Type,
  wrapped,
} from "./types.ts";
import {
  assigning,
  condition,
  constantTruth,
  converted,
  Effect,
  effectsOf,
  isAddress,
  isTest,
  literal,
  loosely,
  node,
  pointerIn,
  reading,
  settled,
  truth,
  type Value,
  value,
} from "./values.ts";

/** What an operator needs of the function that it is in. */
export interface Workspace {
  /** The program's tokens. */
  readonly tokens: Tokens;
  /** The machine. */
  readonly model: DataModel;
  /** The `Hazard`s of the part of an expression that is being translated. */
  hazards: number;
  /** Counts the signed operations on constants that overflow. */
  constantOverflows: number;
  /** The function's temporary of that number, for a value of `type` or else for an integer. */
  temporary(index: number, type?: Type): Name;
}

/** Two operands that the analysis can hold in one store, once `setup` has run. */
export interface Pair {
  /** Assignments to temporaries, if any are needed. */
  readonly setup: readonly Syntax[];
  /** The left operand. */
  readonly left: Syntax;
  /** The right operand. */
  readonly right: Syntax;
  /** Of it all. */
  readonly effect: Effect;
  /** Of it all. */
  readonly temporaries: number;
}

const NO_SETUP: readonly Syntax[] = [];
/** Past this size a value is not taken for a constant: no type of C holds it, and folding must stay cheap. */
const LARGEST_CONSTANT = 2 ** 200;

/** Moves the effects of `b` out from between the two operands. */
export function pair(space: Workspace, a: Value<Type>, b: Value<Type>): Pair {
  const effect = Math.max(a.effect, b.effect);
  const temporaries = Math.max(a.temporaries, b.temporaries);
  if (b.effect !== Effect.Changes || a.expr.tag === "Const" || a.expr.tag === "Null") {
    return { setup: NO_SETUP, left: a.expr, right: b.expr, effect, temporaries };
  }
  const keep = (index: number, operand: Value<Type>): Syntax =>
    effectsOf(assigning(space.temporary(index, operand.type), { ...operand, loose: false }));
  const right = reading(space.temporary(0, b.type), b.type).expr;
  // An operand that only reads may as well be read last: sequencing.ts refuses a `b` that writes what it reads.
  if (a.effect === Effect.None) {
    return { setup: [keep(0, b)], left: a.expr, right, effect, temporaries: Math.max(temporaries, 1) };
  }
  const index = Math.max(b.temporaries, 1);
  const left = reading(space.temporary(index, a.type), a.type).expr;
  return { setup: [keep(index, a), keep(0, b)], left, right, effect, temporaries: Math.max(temporaries, index + 1) };
}

/** `expr`, after the setup of its operands. `tag` is `After` if it is a `ptr`. */
export function prepared({ setup }: Pair, expr: Syntax, tag: "Comma" | "After" = "Comma"): Syntax {
  for (let index = setup.length - 1; index >= 0; index--) expr = node(tag, setup[index], expr);
  return expr;
}

function compute(operator: string, a: bigint, b: bigint, width: number): bigint | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "/":
    case "%":
      return b === 0n ? undefined : operator === "/" ? a / b : a % b;
    default:
      return b < 0 || b >= width ? undefined : operator === "<<" ? a << b : a >> b;
  }
}

function shiftWidth(type: IntegerType): number {
  return Math.min(type.bits, 64);
}

/** The exact result of an operation on constants. */
function folded(operator: string, type: IntegerType, a?: Integer, b?: Integer): Integer | undefined {
  if (a === undefined || b === undefined) return undefined;
  const result = compute(operator, BigInt(a), BigInt(b), shiftWidth(type));
  if (result === undefined || result > LARGEST_CONSTANT || result < -LARGEST_CONSTANT) return undefined;
  return exact.integer(result);
}

/** The values that an operand can have, by its text alone. */
function possible({ constant, narrower, type }: Value): Interval {
  return constant === undefined ? narrower ?? type.limits : singleton(constant);
}

/** Whether the types of the operands leave room for a signed overflow, or for a left shift of a negative value. */
function mayOverflow(operator: string, type: IntegerType, a: Value, b: Value): boolean {
  if (!type.signed || type === MATHEMATICAL || "&|^>>".includes(operator)) return false;
  const isFull = (operand: Value): boolean => operand.constant === undefined && operand.narrower === undefined;
  // The commonest case needs no arithmetic.
  if ((operator === "+" || operator === "-") && isFull(a)) return b.constant !== 0;
  if (operator === "<<" && possible(a).low < 0) return true;
  const result = operate(operator === "%" ? "/" : operator as Arithmetic | "<<", possible(a), possible(b));
  return result !== undefined && !(holds(type, result.low) && holds(type, result.high));
}

/** An arithmetic, bitwise or shift operator. `whole` is where an alarm is reported. */
export function arithmetic(space: Workspace, operator: string, left: Value, right: Value, whole: Expression): Value {
  const shifts = operator === "<<" || operator === ">>";
  const type = shifts ? promoted(left.type) : commonType(left.type, right.type);
  const modular = !type.signed && (operator === "+" || operator === "-" || operator === "*");
  const a = modular ? loosely(left, type) : converted(left, type);
  const b = shifts ? settled(right) : modular ? loosely(right, type) : converted(right, type);
  const operands = pair(space, a, b);
  let { effect } = operands;
  const risky = mayOverflow(operator, type, a, b);
  const { first, last } = whole;
  let expr: Syntax;
  if (shifts || operator === "/" || operator === "%") {
    const tag = !shifts ? "Divide" : type === MATHEMATICAL ? "Scale" : "Shift";
    const width = tag === "Shift" ? [shiftWidth(type)] : [];
    const args = [operator, ...risky ? [type.limits] : [], ...width, operands.left, operands.right];
    expr = space.tokens.node(risky ? `Signed${tag}` : tag, args, first, last);
    if (folded(operator, type, 1, b.constant) === undefined) {
      effect = Math.max(effect, Effect.Observable);
      space.hazards |= Hazard.Traps;
    }
  } else if (risky) {
    expr = space.tokens.node("Signed", [operator, type.limits, operands.left, operands.right], first, last);
  } else expr = node("Arith", operator, operands.left, operands.right);
  const result = folded(operator, type, a.constant, b.constant);
  if (risky) space.hazards |= Hazard.Overflows;
  if (risky && result !== undefined && (operator !== "<<" || !holds(type, result))) space.constantOverflows++;
  // Where C needs a constant, gcc wraps one that overflows.
  const constant = result === undefined ? undefined : wrapped(type, result);
  const loose = modular || (!type.signed && operator === "<<");
  return value(type, prepared(operands, expr), effect, operands.temporaries, constant, loose);
}

/** `!`. */
export function not(operand: Value<ScalarType>): Value {
  const holds = constantTruth(operand);
  return truth(negation(condition(operand)), operand.temporaries, holds === undefined ? holds : !holds);
}

/** `+`, `-` or `~` before an integer. */
export function unary(space: Workspace, operand: Value, whole: Expression): Value {
  const type = promoted(operand.type);
  if (whole.text === "+") return loosely(operand, type);
  const minuend = whole.text === "-" ? 0 : -1;
  const result = arithmetic(space, "-", value(type, node("Const", minuend), Effect.None, 0, minuend), operand, whole);
  const negativeLiteral = whole.text === "-" && operand.expr.tag === "Const" && result.expr.tag === "Arith" &&
    result.constant !== undefined;
  return negativeLiteral ? literal(type, result.constant!) : result;
}

/** The `cond` that holds when the given one does not. */
export function negation(cond: Syntax): Syntax {
  return cond.tag === "Not" ? cond.args[0] as Syntax : node("Not", cond);
}

/** The result of comparing two integers, if both are known. */
export function ordered(operator: string, a?: Integer, b?: Integer): boolean | undefined {
  if (a === undefined || b === undefined) return undefined;
  if (operator === "!=") return a !== b;
  return a === b ? operator.endsWith("=") : operator[0] === (a < b ? "<" : ">");
}

/** One of the six comparisons. */
export function comparison(space: Workspace, operator: string, left: Value, right: Value): Value {
  const type = commonType(left.type, right.type);
  const a = converted(left, type);
  const b = converted(right, type);
  const constant = ordered(operator, a.constant, b.constant);
  if (isTest(a.expr) && b.expr.tag === "Const" && b.constant === 0 && (operator === "==" || operator === "!=")) {
    return truth(operator === "==" ? negation(condition(a)) : condition(a), a.temporaries, constant);
  }
  const operands = pair(space, a, b);
  if (operator === "==" || operator === "!=") {
    // CIL compares pointers as integers.
    const p = pointerIn(operands.left);
    const q = pointerIn(operands.right);
    // In a wider type, one pointer may have had its sign extended and the other not.
    if (p && q ? type.bits === space.model.size.bits : (p && b.constant === 0) || (q && a.constant === 0)) {
      const same = node("Same", prepared(operands, p ?? node("Null"), "After"), q ?? node("Null"));
      return truth(operator === "==" ? same : negation(same), operands.temporaries, undefined);
    }
  }
  const first = prepared(operands, operands.left);
  let cond: Syntax;
  if (operator[0] !== ">") cond = node("Compare", operator, first, operands.right);
  else if (operands.effect === Effect.None) {
    cond = node("Compare", operator === ">" ? "<" : "<=", operands.right, first);
  } else cond = node("Not", node("Compare", operator === ">" ? "<=" : "<", first, operands.right));
  return truth(cond, operands.temporaries, constant);
}

/** `&&` and `||`, and ACSL's `==>`, `<==>` and `^^`. */
export function logical(space: Workspace, operator: string, left: Value<ScalarType>, right: Value<ScalarType>): Value {
  if (operator === "<==>" || operator === "^^") {
    const [a, b] = [left, right].map((operand) => truth(condition(operand), operand.temporaries, undefined));
    return comparison(space, operator === "^^" ? "!=" : "==", a, b);
  }
  const first = operator === "==>" ? negation(condition(left)) : condition(left);
  const cond = node(operator === "&&" ? "And" : "Or", first, condition(right));
  let constant = operator === "==>" ? undefined : constantTruth(left);
  if (constant === (operator === "&&")) constant = constantTruth(right);
  return truth(cond, Math.max(left.temporaries, right.temporaries), constant);
}

/** `?:`, on branches that have one type. */
export function choice<T extends Type>(test: Value<ScalarType>, yes: Value<T>, no: Value<T>): Value<T> {
  const expr = node(isAddress(yes.type) ? "ChoosePointer" : "Choose", condition(test), yes.expr, no.expr);
  const holds = constantTruth(test);
  const constant = holds === undefined ? undefined : (holds ? yes : no).constant;
  return value(yes.type, expr, Effect.Changes, Math.max(test.temporaries, yes.temporaries, no.temporaries), constant);
}
