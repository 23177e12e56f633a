/** Calls: of functions with a body, of the built-ins, and of functions that we know only by their types. */
import type { CallSite } from "../host_values.ts";
import {
  ABORTS,
  builtInCheck,
  type CheckKind,
  DIRECTIVES,
  ERRORS,
  EXITS,
  INPUTS,
  LIBRARY_ERRORS,
  namesAssertion,
  OUTPUT,
  typeInName,
  typeOfInterval,
} from "./built_ins.ts";
import { deedOfCall } from "./checks.ts";
import { isMathName } from "./headers.ts";
import { builtInResult, documentedRange, pureFunction } from "./library.ts";
import { choice, pair, prepared } from "./operators.ts";
import { type CheckingFunction, Hazard, type Routine } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Expression, Extent } from "./tree.ts";
import { BOOL, fits, holds, INT, type IntegerType, LONG, ofRank, TEXT, type Type, VOID, WIDEST } from "./types.ts";
import type { Frame } from "./unit.ts";
import {
  after,
  anyValue,
  assignment,
  branches,
  condition,
  converted,
  Effect,
  literal,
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

/** The functions, other than those of output, that may be given a stream or a null pointer. They write to neither. */
const ON_STREAMS = /^(?:f?getc|ungetc|feof|ferror|clearerr|setv?buf|time)$/;

/** The functions that give back the character that they are given. */
const ECHOES = /^(?:putchar|f?putc|ungetc)$/;

/** The longest call whose text names an input. */
const LONGEST_INPUT_NAME = 60;

const CHECK_TAGS = { assert: "Assert", check: "Check", assume: "Assume" };

/** The operand, which must be an integer. `source` is where it was written. */
export function integer(tokens: Tokens, operand: Value<Type>, source: Extent): Value {
  const { type } = operand;
  if (type.kind === "integer") return operand as Value;
  if (type.kind === "void") tokens.invalid("this expression has no value", source.first, source.last);
  tokens.refuse(`${type.name}, other than as an argument of an output function,`, source.first, source.last);
}

/** An `Assert`, a `Check` or an `Assume` of the operand. */
export function check(frame: Frame, kind: CheckKind, operand: Value, { first, last }: Extent): Value<Type> {
  frame.hazards |= kind === "assume" ? Hazard.Quits : Hazard.Asserts;
  const expr = frame.tokens.node(CHECK_TAGS[kind], [condition(operand)], first, last);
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

/** The argument `index`, which must be a string or a null pointer. */
function text(tokens: Tokens, call: Expression, actuals: Value<Type>[], index: number): Value<Type> {
  const actual = actuals[index];
  if (actual.type.kind === "string" || actual.constant === 0) return actual;
  const { first, last } = call.operands[index];
  tokens.refuse(`a pointer, as a parameter of \`${call.text}\`,`, first, last);
}

/** The effects of the arguments from `from` up to `to`. With `takesText`, any may be a string or a null pointer. */
function effectsOf(
  tokens: Tokens,
  call: Expression,
  routine: Routine,
  actuals: Value<Type>[],
  takesText: boolean,
  from = 0,
  to = actuals.length,
): Value<Type> {
  let effects = nothing();
  for (let index = from; index < to; index++) {
    const actual = actuals[index];
    const isText = takesText && (actual.type.kind === "string" || actual.constant === 0);
    effects = after(effects, isText ? actual : argument(tokens, call, routine, actuals, index));
  }
  return effects;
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
    if (parameters[index] === TEXT) continue;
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
  const texts = [...actuals.keys()].filter((index) => parameters[index] === TEXT);
  const effects = texts.reduce((before, index) => after(before, text(tokens, call, actuals, index)), nothing());
  return after(
    effects,
    value(type, tokens.node("Call", [site, args], call.first, call.last), Effect.Changes, temporaries),
  );
}

function resultType(tokens: Tokens, call: Expression, routine: Routine): Type {
  const { text, first, last } = call;
  let type: Type | null | undefined = routine.signature?.result ?? typeInName(text);
  if (type === undefined && text.startsWith("__builtin_")) {
    type = builtInResult(text) ?? tokens.refuse(`\`${text.slice("__builtin_".length)}\``, first, last);
  }
  if (type === null || (type === undefined && !INPUTS.test(text) && isMathName(text))) {
    tokens.refuse(`the type of \`${text}\``, first, last);
  }
  if (type?.kind === "foreign") tokens.refuse(`${type.name}, as the result of \`${text}\`,`, first, last);
  return type ?? INT;
}

function inputName(tokens: Tokens, { text, operands, first, last }: Expression): string {
  if (operands.length === 0) return `${text}()`;
  const { source, start, end } = tokens.span(first, last);
  return end - start > LONGEST_INPUT_NAME ? `${text}(...)` : source.text.slice(start, end).replace(/\s+/g, " ");
}

/** An assertion that fails if it is reached. */
function failure(frame: Frame, type: Type, { first, last }: Expression): Value<Type> {
  frame.hazards |= Hazard.Asserts;
  const never = node("Compare", "!=", node("Const", 0), node("Const", 0));
  return value(type, frame.tokens.node("Assert", [never], first, last), Effect.Changes);
}

/** What a bodiless function does once its arguments have been evaluated. */
function outcome(frame: Frame, call: Expression, routine: Routine, use: Use): Value<Type> {
  const { tokens, unit } = frame;
  const { text, first, last } = call;
  const type = resultType(tokens, call, routine);
  if (ERRORS.has(text) || LIBRARY_ERRORS.has(text)) return failure(frame, type, call);
  if (ABORTS.has(text) || routine.noreturn) {
    frame.hazards |= Hazard.Quits;
    return value(type, tokens.node("Abort", [], first, last), Effect.Observable);
  }
  let result: Value<Type> = { ...nothing(), type };
  if (type.kind === "integer" && use !== Use.Discarded) {
    const range = documentedRange(text);
    const values = range && holds(type, range.low) && holds(type, range.high) ? { limits: range, range } : type;
    result = value(type, anyValue(tokens, inputName(tokens, call), values, first, last), Effect.Observable);
  }
  if (INPUTS.test(text) || DIRECTIVES.test(text) || text.startsWith("__builtin_") || use === Use.Unevaluated) {
    return result;
  }
  unit.outsideCalls.push({ call, within: frame.routine, isUsed: use === Use.Value });
  const { errno } = unit;
  if (errno === undefined) return result;
  // C lets any function of the library set `errno`.
  frame.routine?.touched.add(errno);
  frame.routine?.written.add(errno);
  const setting = node("Assign", errno.name, anyValue(tokens, "errno", INT, first, last));
  return after(value(VOID, setting, Effect.Changes), result);
}

/** Any integer between two bounds. */
function between(frame: Frame, call: Expression, type: IntegerType, low: Value, high: Value): Value {
  const operands = pair(frame, low, high);
  const expr = prepared(operands, frame.tokens.node("Rand", [operands.left, operands.right], call.first, call.last));
  return value(type, expr, Math.max(operands.effect, Effect.Observable), operands.temporaries);
}

/** One of two values. Both are evaluated. */
function either(frame: Frame, call: Expression, a: Value, b: Value): Value {
  const free = Math.max(a.temporaries, b.temporaries);
  const names = [frame.temporary(free), frame.temporary(free + 1)];
  const setup = node("Comma", assignment(names[0], INT, a), assignment(names[1], INT, b));
  const coin = anyValue(frame.tokens, `${call.text} gives its first argument`, BOOL, call.first, call.last);
  const [yes, no] = names.map((name) => value(INT, node("Var", name), Effect.None));
  return after(value(VOID, setup, Effect.Changes, free + 2), choice(value(BOOL, coin, Effect.Observable), yes, no));
}

/** The value of a built-in function whose result follows from its arguments; `undefined` for any other function. */
function computed(frame: Frame, call: Expression, routine: Routine, actuals: Value<Type>[]): Value | undefined {
  const { tokens } = frame;
  const { text, first, last } = call;
  const { signature } = routine;
  const operands = (count: number, type?: IntegerType): Value[] => {
    requireCount(tokens, call, count);
    return actuals.map((_, index) => argument(tokens, call, routine, actuals, index))
      .map((operand) => type ? converted(operand, type) : operand);
  };
  const asDeclared = (result: Value): Value =>
    signature?.result.kind === "integer" ? converted(result, signature.result) : result;
  const pure = pureFunction(text);
  // A declaration with other types is of another function.
  if (pure && [signature?.result ?? pure.type, ...signature?.parameters ?? []].every((type) => type === pure.type)) {
    return pure.apply(frame, call, operands(1, pure.type)[0]);
  }
  if (text === "rand" && actuals.length > 0) {
    const [low, high] = operands(2);
    const wide = [low, high].find(({ type }) => !fits(type, LONG)) ?? [low, high].find(({ type }) => !fits(type, INT));
    const drawn = between(frame, call, !wide ? INT : fits(wide.type, LONG) ? LONG : WIDEST, low, high);
    // The header's `rand` takes no argument, so its type is not that of this one.
    return routine.inLibrary ? drawn : asDeclared(drawn);
  }
  const type = typeOfInterval(text);
  if (type === null) tokens.refuse(`the type of \`${text}\``, first, last);
  if (type) return asDeclared(between(frame, call, type, ...operands(2, type) as [Value, Value]));
  if (text === "Frama_C_nondet") return asDeclared(either(frame, call, ...operands(2, INT) as [Value, Value]));
  if (text !== "__builtin_expect") return undefined;
  const [subject, expected] = operands(2, LONG);
  return after(expected, subject);
}

/** A call of a built-in check, or of a function that only spells one out. Other arguments are there to be shown. */
function callOfCheck(
  frame: Frame,
  call: Expression,
  routine: Routine,
  actuals: Value<Type>[],
  { kind, index }: CheckingFunction,
): Value<Type> {
  const { tokens } = frame;
  const messages = actuals.slice(1).filter(({ type }) => type.kind === "string").length;
  requireCount(tokens, call, routine.check ? routine.signature!.parameters.length : 1 + messages);
  const before = effectsOf(tokens, call, routine, actuals, true, 0, index);
  const later = effectsOf(tokens, call, routine, actuals, true, index + 1);
  // No two arguments may interfere, so the one that is checked can go last.
  return after(after(before, later), check(frame, kind, argument(tokens, call, routine, actuals, index), call));
}

/** A call that gives back its first argument as an `unsigned char`, or EOF if it fails. */
function echo(frame: Frame, call: Expression, routine: Routine, actuals: Value<Type>[]): Value {
  const { tokens } = frame;
  const free = actuals.reduce((most, { temporaries }) => Math.max(most, temporaries), 0);
  const kept = frame.temporary(free);
  const keeping = assignment(kept, ofRank(1, false), argument(tokens, call, routine, actuals, 0));
  const effects = after(
    value(VOID, keeping, Effect.Changes, free + 1),
    effectsOf(tokens, call, routine, actuals, true, 1),
  );
  const fails = anyValue(tokens, `${inputName(tokens, call)} fails`, BOOL, call.first, call.last);
  const result = choice(
    value(BOOL, fails, Effect.Observable),
    literal(INT, -1),
    value(INT, node("Var", kept), Effect.None),
  );
  return after(after(effects, outcome(frame, call, routine, Use.Discarded)), result);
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
  const kind = builtInCheck(text);
  const checking = routine.check ?? (kind && { kind, index: 0 });
  if (checking) return callOfCheck(frame, call, routine, actuals, checking);
  if (EXITS.has(text)) {
    requireCount(tokens, call, 1);
    const operand = argument(tokens, call, routine, actuals, 0);
    if (frame.routine) frame.routine.exits = true;
    frame.hazards |= Hazard.Quits | Hazard.Exits;
    return value(VOID, tokens.node("Exit", [operand.expr], first, last), Effect.Changes, operand.temporaries);
  }
  const known = computed(frame, call, routine, actuals);
  if (known) return known;
  if (ECHOES.test(text) && use === Use.Value && actuals.length > 0 && resultType(tokens, call, routine) === INT) {
    return echo(frame, call, routine, actuals);
  }
  const result = outcome(frame, call, routine, use);
  const takesText = OUTPUT.test(text) || ON_STREAMS.test(text) || DIRECTIVES.test(text) || ERRORS.has(text) ||
    LIBRARY_ERRORS.has(text) || routine.noreturn === true;
  return after(effectsOf(tokens, call, routine, actuals, takesText), result);
}

/** Whether the call ends the run from within an assertion that the program spells out in a shape of its own. */
function reportsFailure({ tokens, unit, routine }: Frame, { text, at }: Expression, actuals: Value<Type>[]): boolean {
  if (!namesAssertion(tokens.macros.get(at)) && !namesAssertion(routine?.callable?.name)) return false;
  return deedOfCall(unit, text).ending === "stops" && !(EXITS.has(text) && actuals[0]?.constant === 0);
}

/** Translates a call whose arguments have been translated. */
export function call(frame: Frame, site: Expression, routine: Routine, actuals: Value<Type>[], use: Use): Value<Type> {
  if (reportsFailure(frame, site, actuals)) {
    const type = resultType(frame.tokens, site, routine);
    return after(effectsOf(frame.tokens, site, routine, actuals, true), failure(frame, type, site));
  }
  if (!routine.callable) return callWithoutBody(frame, site, routine, actuals, use);
  if (use !== Use.Unevaluated) return callWithBody(frame, site, routine, actuals);
  return value(routine.signature!.result, node("Const", 0), Effect.Changes);
}
