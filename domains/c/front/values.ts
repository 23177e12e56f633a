/** Translated expressions, and the conversions between their types and their uses. */
import { type Integer, type Name, type Syntax, syntax } from "../../../lib/mod.ts";
import type { Interval } from "../../numeric/mod.ts";
import type { Input } from "../host_values.ts";
import type { Tokens } from "./tokens.ts";
import { BOOL, fits, INT, type IntegerType, type Type, VOID, wrapped } from "./types.ts";

/** How much an expression does beside giving a value. */
export const enum Effect {
  /** It only reads variables. */
  None,
  /** It takes an input, or may end the run. */
  Observable,
  /** It assigns, calls or tests: the analysis has another store after it. */
  Changes,
}

/** A translated expression. */
export interface Value<T extends Type = IntegerType> {
  /** Its type in C. */
  readonly type: T;
  /** Of the semantics' type `expr`. */
  readonly expr: Syntax;
  /** What else it does. */
  readonly effect: Effect;
  /** It uses the function's temporaries below this number, and needs none of them once it has its value. */
  readonly temporaries: number;
  /** Its value, if it is a constant expression. */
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
export function literal(type: IntegerType, constant: Integer): Value {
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

/** An `Any` node. */
export function anyValue(
  tokens: Tokens,
  name: string,
  values: Omit<Input, "name">,
  first: number,
  last: number = first,
): Syntax {
  const input: Input = { name, limits: values.limits, range: values.range, usual: values.usual };
  return tokens.node("Any", [input], first, last);
}

/** Converts, but leaves the `Wrap` to be added later, so that one serves a whole tree of `+`, `-` and `*`. */
export function loosely(from: Value, type: IntegerType): Value {
  if (from.type === type) return from;
  const operand = type.size > from.type.size || type === BOOL ? settled(from) : from;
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

/** The `cond` that holds when the value is not zero. */
export function condition(operand: Value): Syntax {
  const { expr } = settled(operand);
  if (isTest(expr)) return expr.args[0] as Syntax;
  const [first, last] = expr.args as Syntax[];
  if (expr.tag === "Comma" && isTest(last)) {
    const always = node("Compare", "==", node("Comma", first, node("Const", 0)), node("Const", 0));
    return node("And", always, last.args[0]);
  }
  return node("Compare", "!=", expr, node("Const", 0));
}

/** The `int` that tells whether the `cond` holds. */
export function truth(cond: Syntax, temporaries: number, constant: boolean | undefined): Value {
  return value(INT, node("Test", cond), Effect.Changes, temporaries, constant === undefined ? constant : +constant);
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

/** Evaluates `first` for its effects, and then `last`. */
export function after<T extends Type>(first: Value<Type>, last: Value<T>): Value<T> {
  if (first.expr.tag === "Const") return last;
  const expr = node("Comma", first.expr, last.expr);
  const temporaries = Math.max(first.temporaries, last.temporaries);
  return value(last.type, expr, Math.max(first.effect, last.effect), temporaries, undefined, last.loose);
}
