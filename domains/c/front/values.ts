/** Translated expressions, and the conversions between their types and their uses. */
import { type Integer, type Name, sequence, type Syntax, syntax } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/mod.ts";
import { RANKS } from "../../primitives/ranks.ts";
import type { Input } from "../host_values.ts";
import { split } from "./outcomes.ts";
import type { Tokens } from "./tokens.ts";
import {
  type ArithmeticType,
  BOOL,
  fits,
  INT,
  type IntegerType,
  type ScalarType,
  type Type,
  VOID,
  wrapped,
} from "./types.ts";

/** How an expression is used. The operand of `sizeof` is `Unevaluated`. */
export const enum Use {
  Value,
  Discarded,
  Unevaluated,
}

/** How much an expression does beside giving a value. */
export const enum Effect {
  /** It only reads variables. */
  None,
  /** It takes an input, reads the memory, or may end the run. */
  Observable,
  /** It assigns, calls or tests: the analysis has another store after it. */
  Changes,
}

/** A translated expression. */
export interface Value<T extends Type = IntegerType> {
  /** Its type in C. */
  readonly type: T;
  /** Of the semantics' type `expr`; or `ptr` for a pointer, and for a structure, which is given by its address. */
  readonly expr: Syntax;
  /** What else it does. */
  readonly effect: Effect;
  /** It uses the function's temporaries below this number, and needs none of them once it has its value. */
  readonly temporaries: number;
  /** Its value, if it is a constant expression: the rank of a float, or the address of a pointer to no object. */
  readonly constant: Integer | undefined;
  /** `expr` is only congruent to the value, and still needs its `Wrap`. */
  readonly loose: boolean;
  /** The limits of a narrower type that it was converted from. */
  readonly narrower: Interval | undefined;
}

/** A node with no text of its own. */
export function node(tag: string, ...args: unknown[]): Syntax {
  return syntax(tag, args);
}

/** Builds a value. */
export function value<T extends Type>(
  type: T,
  expr: Syntax,
  effect: Effect,
  temporaries = 0,
  constant?: Integer,
  loose = false,
  narrower?: Interval,
): Value<T> {
  return { type, expr, effect, temporaries, constant, loose, narrower };
}

/** A constant that `type` holds. */
export function literal<T extends ArithmeticType>(type: T, constant: Integer): Value<T> {
  return value(type, node("Const", constant), Effect.None, 0, constant);
}

/** The `void` expression that does nothing. */
export function nothing(): Value<Type> {
  return value(VOID, node("Const", 0), Effect.None);
}

/** The value with its `Wrap`, if it lacked one. */
export function settled<T extends Type>(operand: Value<T>): Value<T> {
  const { type, expr, effect, temporaries, constant } = operand;
  if (!operand.loose || type.kind !== "integer") return operand;
  const exact = expr.tag === "Const"
    ? node("Const", wrapped(type, expr.args[0] as Integer))
    : node("Wrap", type.limits, expr);
  return value(type, exact, effect, temporaries, constant);
}

/** Whether the values of the type are of the semantics' type `ptr`. */
export function isAddress({ kind }: Type): boolean {
  return kind === "pointer" || kind === "record";
}

/** The value that a variable of the store holds. */
export function reading<T extends Type>(name: Name, type: T, temporaries = 0): Value<T> {
  return value(type, node(isAddress(type) ? "PointerVar" : "Var", name), Effect.None, temporaries);
}

/** The inputs that are all the values of a type. */
export function valuesOf(type: ArithmeticType): Omit<Input, "name"> {
  if (type.kind === "integer") return type;
  return { limits: RANKS[type.format], range: RANKS[type.format], format: type.format };
}

/** An input. */
export function inputOf(name: string, { limits, range, usual, format }: Omit<Input, "name">): Input {
  return format === undefined ? { name, limits, range, usual } : { name, limits, range, usual, format };
}

/** What an uninitialised scalar holds. It stands at the token `at`. */
export function indeterminate(tokens: Tokens, name: string, type: ScalarType, at: number): Value<ScalarType> {
  const expr = type.kind === "pointer" ? node("Unset") : anyValue(tokens, name, valuesOf(type), at);
  return value(type, expr, Effect.Observable);
}

/** An `Any` node. */
export function anyValue(
  tokens: Tokens,
  name: string,
  values: Omit<Input, "name">,
  first: number,
  last: number = first,
): Syntax {
  return tokens.node("Any", [inputOf(name, values)], first, last);
}

/** Converts, but leaves the `Wrap` to be added later, so that one serves a whole tree of `+`, `-` and `*`. */
export function loosely(from: Value, type: IntegerType): Value {
  if (from.type === type) return from;
  const operand = type.bits > from.type.bits || type === BOOL ? settled(from) : from;
  const { expr, effect, temporaries } = operand;
  const exact = !operand.loose && (fits(operand.type, type) || expr.tag === "Test");
  const constant = exact || operand.constant === undefined ? operand.constant : wrapped(type, operand.constant);
  if (exact) {
    const narrower = fits(operand.type, type) ? operand.narrower ?? operand.type.limits : undefined;
    return value(type, expr, effect, temporaries, constant, false, narrower);
  }
  if (type !== BOOL) return value(type, expr, effect, temporaries, constant, true);
  if (expr.tag === "Const") return literal(type, constant!);
  return value(type, node("Test", condition(operand)), Effect.Changes, temporaries, constant);
}

/** Converts as an assignment or a cast does. */
export function converted(operand: Value, type: IntegerType): Value {
  return settled(loosely(operand, type));
}

/** Whether the first argument of the node is the `cond` under which its value is not zero, as for `isdigit`. */
export function isTest({ tag, args }: Syntax): boolean {
  if (tag !== "Choose") return tag === "Test";
  const [, yes, no] = args as Syntax[];
  return yes.tag === "Any" && (yes.args[0] as Input).limits.low > 0 && no.tag === "Const" && no.args[0] === 0;
}

function span({ low, high }: Interval): bigint {
  return BigInt(high) - BigInt(low);
}

/** The `ptr` that an integer was made from, if no bit of it has been lost since. */
export function pointerIn(expr: Syntax): Syntax | undefined {
  let inner = expr;
  while (inner.tag === "Wrap") inner = inner.args[1] as Syntax;
  if (inner.tag !== "Address") return undefined;
  const needed = span(inner.args[0] as Interval);
  for (; expr !== inner; expr = expr.args[1] as Syntax) if (span(expr.args[0] as Interval) < needed) return undefined;
  return inner.args[1] as Syntax;
}

/** Whether a constant is other than zero. The rank -1 is that of -0. */
export function constantTruth({ type, constant }: Value<ScalarType>): boolean | undefined {
  return constant === undefined ? undefined : constant !== 0 && !(constant === -1 && type.kind === "float");
}

/** The `cond` that holds when the value is not zero. */
export function condition(operand: Value<ScalarType>): Syntax {
  const { expr, type } = settled(operand);
  if (type.kind === "float") return node("FloatCompare", "!=", type.format, expr, node("Const", 0));
  const pointer = type.kind === "pointer" ? expr : pointerIn(expr);
  if (pointer) return node("Not", split(node("Same", pointer, node("Null"))));
  if (isTest(expr)) return expr.args[0] as Syntax;
  const [first, last] = expr.args as Syntax[];
  if (expr.tag === "Comma" && isTest(last)) {
    const always = node("Compare", "==", node("Comma", first, node("Const", 0)), node("Const", 0));
    return node("And", always, last.args[0]);
  }
  return split(node("Compare", "!=", expr, node("Const", 0)));
}

/** The `int` that tells whether the `cond` holds. */
export function truth(cond: Syntax, temporaries: number, constant: boolean | undefined): Value {
  return value(
    INT,
    node("Test", split(cond)),
    Effect.Changes,
    temporaries,
    constant === undefined ? constant : +constant,
  );
}

/** Whether the value comes from one of several branches. */
export function branches({ expr }: Value): boolean {
  while (expr.tag === "Comma") expr = expr.args[1] as Syntax;
  return expr.tag === "Choose" || expr.tag === "Test";
}

/**
 * Converts `from` and assigns it. Where it branches, each branch assigns, so that what the branch knows is kept in the
 * variable. Takes over the nodes of `from`.
 */
export function assignment(target: Name, type: IntegerType, from: Value): Syntax {
  const whole = branches(from) ? settled(from) : converted(from, type);
  if (!branches(whole)) return node("Assign", target, whole.expr);
  const root = [whole.expr];
  const slots: [unknown[], number][] = [[root, 0]];
  for (let slot; (slot = slots.pop());) {
    const [holder, index] = slot;
    const expr = holder[index] as Syntax;
    const args = expr.args as unknown[];
    if (expr.tag === "Choose") slots.push([args, 1], [args, 2]);
    else if (expr.tag === "Comma") slots.push([args, 1]);
    else {
      const constant = expr.tag === "Const" ? args[0] as Integer : undefined;
      const tail = converted(value(whole.type, expr, Effect.None, 0, constant), type).expr;
      const assign = (result: Syntax): Syntax => node("Assign", target, result);
      holder[index] = tail.tag === "Test"
        ? node("Choose", tail.args[0], assign(node("Const", 1)), assign(node("Const", 0)))
        : assign(tail);
    }
  }
  return root[0];
}

/** Assigns a value, which must have the variable's type. The result has that type too. */
export function assigning<T extends Type>(target: Name, from: Value<T>): Value<T> {
  const { type } = from;
  const expr = type.kind === "integer"
    ? assignment(target, type, from as Value<Type> as Value)
    : node(isAddress(type) ? "AssignPointer" : "Assign", target, from.expr);
  return value(type, expr, Effect.Changes, from.temporaries);
}

/** Whether the `ptr` is a leaf, whose evaluation does nothing. */
function isInert({ args, tag }: Syntax): boolean {
  return args.length === 0 || tag === "PointerVar" || tag === "Static";
}

/** The `expr` that evaluates a value of any type for its effects. */
export function effectsOf({ type, expr, effect }: Value<Type>): Syntax {
  if (!isAddress(type)) return expr;
  if (effect === Effect.None || isInert(expr)) return node("Const", 0);
  const [first, second, third] = expr.args as Syntax[];
  if (expr.tag === "After" && isInert(second)) return first;
  if (expr.tag === "ChoosePointer" && isInert(second) && isInert(third)) return node("Test", first);
  return node("Effect", expr);
}

/** The value as `void`. */
export function discarded(operand: Value<Type>): Value<Type> {
  return value(VOID, effectsOf(operand), operand.effect, operand.temporaries);
}

/** Evaluates `first` for its effects, and then `last`. */
export function after<T extends Type>(first: Value<Type>, last: Value<T>): Value<T> {
  const effects = effectsOf(first);
  if (effects.tag === "Const") return last;
  const expr = node(isAddress(last.type) ? "After" : "Comma", effects, last.expr);
  const temporaries = Math.max(first.temporaries, last.temporaries);
  return value(last.type, expr, Math.max(first.effect, last.effect), temporaries, undefined, last.loose);
}

/** Evaluates each for its effects, in a tree that is not deep. */
export function inTurn(steps: readonly Value<Type>[]): Value<Type> {
  const parts = steps.map(effectsOf).filter(({ tag }) => tag !== "Const");
  if (parts.length === 0) return nothing();
  const most = (field: "effect" | "temporaries"): number => steps.reduce((a, step) => Math.max(a, step[field]), 0);
  return value(VOID, sequence("Comma", parts), most("effect"), most("temporaries"));
}
