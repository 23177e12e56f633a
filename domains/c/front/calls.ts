/** Calls: of functions with a body, of the built-ins, and of functions that we know only by their types. */
import type { Syntax } from "../../../lib/mod.ts";
import type { CallSite, Input } from "../leaves.ts";
import { ABORTS, CHECKS, ERRORS, EXITS, LIBRARY_ERRORS } from "./checks.ts";
import { RAND_MAX } from "./headers.ts";
import { pair, prepared } from "./operators.ts";
import type { Routine } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression, Extent } from "./tree.ts";
import { BOOL, fits, INT, LONG, ofRank, type Type, VOID, WIDEST } from "./types.ts";
import type { Frame } from "./unit.ts";
import {
  after,
  assignment,
  branches,
  condition,
  converted,
  Effect,
  node,
  nothing,
  settled,
  type Value,
  value,
} from "./values.ts";

/** How an expression is used. The operand of `sizeof` is `Unevaluated`. */
export const enum Use {
  Value,
  Discarded,
  Unevaluated,
}

/** The bodiless functions that may be given a string, since all they do with it is show it. */
const OUTPUT = /^(?:(?:__builtin_)?f?(?:printf|puts)|f?putc|fflush|perror|printk|warnx?|__assert(?:_fail|_rtn)?)$/;

const NONDET = "__VERIFIER_nondet_";
const NONDET_TYPES = new Map<string, Type>([["bool", BOOL], ["_Bool", BOOL]]);
[
  ["char schar s8", "uchar unsigned_char u8"],
  ["short s16", "ushort unsigned_short u16"],
  ["int s32", "uint unsigned unsigned_int u32"],
  ["long loff_t s64", "ulong unsigned_long size_t sector_t u64"],
  ["longlong long_long", "ulonglong unsigned_long_long"],
].forEach((row, index) =>
  row.forEach((names, unsigned) => {
    for (const name of names.split(" ")) NONDET_TYPES.set(name, ofRank(index + 1, !unsigned));
  })
);

/** The longest call whose text names an input. */
const LONGEST_INPUT_NAME = 60;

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

/** The operand, which must be an integer. `source` is where it was written. */
export function integer(tokens: Tokens, operand: Value<Type>, source: Extent): Value {
  const { type } = operand;
  if (type.kind === "integer") return operand as Value;
  if (type.kind === "void") tokens.invalid("this expression has no value", source.first, source.last);
  tokens.refuse(`${type.name}, other than as an argument of an output function,`, source.first, source.last);
}

/** An `Assert` or an `Assume` of the operand. */
export function check(tokens: Tokens, kind: "assert" | "assume", operand: Value, { first, last }: Extent): Value<Type> {
  const expr = tokens.node(kind === "assert" ? "Assert" : "Assume", [condition(operand)], first, last);
  return value(VOID, expr, Effect.Changes, operand.temporaries);
}

function requireCount(tokens: Tokens, call: Expression, count: number): void {
  const given = call.operands.length;
  if (given === count) return;
  tokens.invalid(
    `\`${call.text}\` takes ${count} argument${count === 1 ? "" : "s"}, not ${given}`,
    call.first,
    call.last,
  );
}

/** The argument `index`, converted to the parameter's type if that is declared. */
function argument(tokens: Tokens, call: Expression, routine: Routine, actuals: Value<Type>[], index: number): Value {
  const source = call.operands[index];
  const type = routine.signature?.parameters[index];
  const actual = integer(tokens, actuals[index], source);
  if (type?.kind === "foreign") {
    tokens.refuse(`${type.name}, as a parameter of \`${call.text}\`,`, call.first, call.last);
  }
  return type?.kind === "integer" ? converted(actual, type) : settled(actual);
}

function callWithBody(frame: Frame, call: Expression, routine: Routine, actuals: Value<Type>[]): Value<Type> {
  const { tokens } = frame;
  const { result: type, parameters } = routine.signature!;
  requireCount(tokens, call, parameters.length);
  // Temporary 0 takes the result. Each argument goes above all that the later ones use.
  let temporaries = 1;
  let args = node("NoArgs");
  const names = [];
  for (let index = actuals.length - 1; index >= 0; index--) {
    const actual = argument(tokens, call, routine, actuals, index);
    const name = frame.temporary(temporaries);
    const expr = branches(actual)
      ? node("Comma", assignment(name, actual.type, actual), node("Var", name))
      : actual.expr;
    args = node("Arg", name, expr, args);
    names.push(name);
    temporaries = Math.max(temporaries + 1, actual.temporaries);
  }
  const site: CallSite = {
    index: frame.unit.sites++,
    callee: routine.callable!,
    arguments: names.reverse(),
    result: type === VOID ? undefined : frame.temporary(0),
  };
  if (frame.routine) routine.callers.add(frame.routine);
  return value(type, tokens.node("Call", [site, args], call.first, call.last), Effect.Changes, temporaries);
}

function resultType(tokens: Tokens, call: Expression, routine: Routine): Type {
  const { text, first, last } = call;
  const type = routine.signature?.result ??
    (text.startsWith(NONDET) ? NONDET_TYPES.get(text.slice(NONDET.length)) : INT);
  if (!type) tokens.refuse(`the type of \`${text}\``, first, last);
  if (type.kind === "foreign") tokens.refuse(`${type.name}, as the result of \`${text}\`,`, first, last);
  return type;
}

function inputName(tokens: Tokens, { text, operands, first, last }: Expression): string {
  if (operands.length === 0) return `${text}()`;
  const { source, start, end } = tokens.span(first, last);
  return end - start > LONGEST_INPUT_NAME ? `${text}(...)` : source.text.slice(start, end).replace(/\s+/g, " ");
}

/** What a bodiless function does once its arguments have been evaluated. */
function outcome(tokens: Tokens, call: Expression, routine: Routine, use: Use): Value<Type> {
  const { text, first, last } = call;
  const type = resultType(tokens, call, routine);
  if (ERRORS.has(text) || LIBRARY_ERRORS.has(text)) {
    const never = node("Compare", "!=", node("Const", 0), node("Const", 0));
    return value(type, tokens.node("Assert", [never], first, last), Effect.Changes);
  }
  if (ABORTS.has(text) || routine.noreturn) {
    return value(type, tokens.node("Abort", [], first, last), Effect.Observable);
  }
  if (type.kind !== "integer" || use === Use.Discarded) return { ...nothing(), type };
  const range = { low: 0, high: RAND_MAX };
  const values = text === "rand" && fits(INT, type) ? { limits: range, range } : type;
  return value(type, anyValue(tokens, inputName(tokens, call), values, first, last), Effect.Observable);
}

function callWithoutBody(
  frame: Frame,
  call: Expression,
  routine: Routine,
  actuals: Value<Type>[],
  use: Use,
): Value<Type> {
  const { tokens } = frame;
  const { text, first, last } = call;
  const argumentAt = (index: number): Value => argument(tokens, call, routine, actuals, index);
  const kind = CHECKS.get(text);
  if (kind || EXITS.has(text)) {
    requireCount(tokens, call, 1);
    const operand = argumentAt(0);
    if (kind) return check(tokens, kind, operand, call);
    if (frame.routine) frame.routine.exits = true;
    return value(VOID, tokens.node("Exit", [operand.expr], first, last), Effect.Changes, operand.temporaries);
  }
  if (text === "rand" && actuals.length > 0) {
    requireCount(tokens, call, 2);
    const bounds = [argumentAt(0), argumentAt(1)];
    const operands = pair(frame, bounds[0], bounds[1]);
    const expr = prepared(operands, tokens.node("Rand", [operands.left, operands.right], first, last));
    const wide = bounds.find(({ type }) => !fits(type, LONG)) ?? bounds.find(({ type }) => !fits(type, INT));
    const type = !wide ? INT : fits(wide.type, LONG) ? LONG : WIDEST;
    const drawn = value(type, expr, Math.max(operands.effect, Effect.Observable), operands.temporaries);
    const declared = routine.signature?.result;
    return declared?.kind === "integer" ? converted(drawn, declared) : drawn;
  }
  if (text === "__builtin_expect") {
    requireCount(tokens, call, 2);
    return after(argumentAt(1), converted(argumentAt(0), LONG));
  }
  const result = outcome(tokens, call, routine, use);
  const shows = OUTPUT.test(text) || ERRORS.has(text) || routine.noreturn;
  let effects = nothing();
  for (let index = 0; index < actuals.length; index++) {
    effects = after(effects, shows && actuals[index].type.kind === "string" ? actuals[index] : argumentAt(index));
  }
  return after(effects, result);
}

/** Translates a call whose arguments have been translated. */
export function call(frame: Frame, site: Expression, routine: Routine, actuals: Value<Type>[], use: Use): Value<Type> {
  if (!routine.callable) return callWithoutBody(frame, site, routine, actuals, use);
  if (use !== Use.Unevaluated) return callWithBody(frame, site, routine, actuals);
  return value(routine.signature!.result, node("Const", 0), Effect.Changes);
}
