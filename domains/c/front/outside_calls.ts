/** Calls of functions that we know only by their types and their names. */
import { ABORTS, DIRECTIVES, ERRORS, INPUTS, LIBRARY_ERRORS, OUTPUT, typeInName } from "./built_ins.ts";
import { isMathName } from "./headers.ts";
import { builtInResult, documentedRange } from "./known_results.ts";
import { argument } from "./passing.ts";
import { forgetting, textOf } from "./places.ts";
import { incomplete } from "./pointers.ts";
import { Hazard } from "./scope.ts";
import { again, holding, scratchObject } from "./temporaries.ts";
import { holds, INT, isArithmetic, ofRank, type Type, VOID } from "./types.ts";
import type { Call } from "./unit.ts";
import {
  after,
  anyValue,
  Effect,
  inTurn,
  isAddress,
  node,
  nothing,
  Use,
  type Value,
  value,
  valuesOf,
} from "./values.ts";

/** The functions, other than those of output, that write to no stream that they are given. */
const ON_STREAMS = /^(?:f?getc|ungetc|feof|ferror|clearerr)$/;

/** The longest call whose text names an input. */
const LONGEST_INPUT_NAME = 60;

/** The effects of the arguments from `from` up to `to`. */
export function argumentEffects(call: Call, from = 0, to = call.actuals.length): Value<Type> {
  let effects = nothing();
  for (let index = from; index < to; index++) effects = after(effects, argument(call, index));
  return effects;
}

/** The type of the result: as declared, or as the name says, or `int`. */
export function resultType({ frame: { tokens, model }, site, routine }: Call): Type {
  const { text, first, last } = site;
  if (routine.signature) return routine.signature.result;
  let type = typeInName(text);
  if (type === undefined && text.startsWith("__builtin_")) {
    type = builtInResult(text) ?? tokens.refuse(`\`${text.slice("__builtin_".length)}\``, first, last);
  }
  if (type === null || (type === undefined && !INPUTS.test(text) && isMathName(text))) {
    tokens.refuse(`the type of \`${text}\``, first, last);
  }
  if (type?.kind !== "integer") return type ?? INT;
  return model.wordSize === 4 && /(?:64|loff_t)$/.test(text) ? ofRank(5, type.signed) : model.native(type);
}

/** How a witness names what the call gives. */
export function inputName({ frame, site: { text, operands, first, last } }: Call): string {
  if (operands.length === 0) return `${text}()`;
  const { source, start, end } = frame.tokens.span(first, last);
  return end - start > LONGEST_INPUT_NAME ? `${text}(...)` : source.text.slice(start, end).replace(/\s+/g, " ");
}

/** Gives an `expr` after which no run goes on the type of the call. */
function ending(type: Type, end: Value<Type>): Value<Type> {
  return isAddress(type) ? after(end, value(type, node("Null"), Effect.None)) : { ...end, type };
}

/** An assertion that fails if it is reached. */
export function failure({ frame, site: { first, last } }: Call, type: Type): Value<Type> {
  frame.hazards |= Hazard.Asserts;
  const never = node("Compare", "!=", node("Const", 0), node("Const", 0));
  return ending(type, value(VOID, frame.tokens.node("Assert", [never], first, last), Effect.Changes));
}

/** Any value of the type. */
function anyResult(call: Call, type: Type): Value<Type> {
  const { frame, site, use } = call;
  const { tokens } = frame;
  if (type.kind === "record") {
    if (!type.body) incomplete(frame, type, site);
    const object = scratchObject(frame, `${site.text}()`, type);
    return after(forgetting(again(object)), { ...object, type });
  }
  if (type.kind === "pointer") {
    return value(type, tokens.node("AnyPointer", [], site.first, site.last), Effect.Observable);
  }
  if (!isArithmetic(type) || use === Use.Discarded) return { ...nothing(), type };
  const range = documentedRange(site.text);
  const isDocumented = range && type.kind === "integer" && holds(type, range.low) && holds(type, range.high);
  const values = isDocumented ? { limits: range, range } : valuesOf(type);
  return value(type, anyValue(tokens, inputName(call), values, site.first, site.last), Effect.Observable);
}

/** What the function does once its arguments have been evaluated. */
function outcome(call: Call): Value<Type> {
  const { frame, site: { text, first, last }, routine, use } = call;
  const { tokens, linker } = frame;
  const type = resultType(call);
  if (ERRORS.has(text) || LIBRARY_ERRORS.has(text)) return failure(call, type);
  if (ABORTS.has(text) || routine.noreturn) {
    frame.hazards |= Hazard.Quits;
    return ending(type, value(VOID, tokens.node("Abort", [], first, last), Effect.Observable));
  }
  const result = anyResult(call, type);
  if (INPUTS.test(text) || DIRECTIVES.test(text) || text.startsWith("__builtin_") || use === Use.Unevaluated) {
    return result;
  }
  linker.outsideCalls.push(call);
  const { errno } = linker;
  if (errno === undefined) return result;
  // C lets any function of the library set `errno`.
  frame.writes(errno);
  const setting = errno.inMemory
    ? node("Forget", node("Static", errno.origin))
    : node("Assign", errno.name, anyValue(tokens, "errno", INT, first, last));
  return after(value(VOID, setting, Effect.Changes), result);
}

function holdsPointer(type: Type): boolean {
  const pending = new Set([type]);
  for (const next of pending) {
    if (next.kind === "pointer") return true;
    if (next.kind === "array") pending.add(next.element);
    if (next.kind === "record") { for (const field of next.body?.fields ?? []) pending.add(field.type); }
  }
  return false;
}

/** Evaluates the arguments, and lets each object that one points to hold anything, unless the pointer is to `const`. */
function givenPointers(call: Call): Value<Type> {
  const { frame, site, routine, actuals, use } = call;
  const { text } = site;
  const leadsOut = (actual: Value<Type>): boolean =>
    actual.constant === undefined && holdsPointer(actual.type) && !textOf(frame, actual);
  const isHarmless = OUTPUT.test(text) || ON_STREAMS.test(text) || DIRECTIVES.test(text) || ERRORS.has(text) ||
    LIBRARY_ERRORS.has(text) || routine.noreturn === true;
  if (!actuals.some(leadsOut) || isHarmless || use === Use.Unevaluated) return argumentEffects(call);
  const claim =
    "only uses the objects that its arguments point to, within their bounds, and keeps and calls no pointer";
  frame.assume("no-body", `that \`${text}\`, which has no body, ${claim}`, site);
  frame.hazards |= Hazard.Loads;
  const given = actuals.map((_, index) => argument(call, index));
  const isWritten = ({ type }: Value<Type>, index: number): boolean =>
    leadsOut(actuals[index]) && type.kind === "pointer" && !type.target.readOnly &&
    type.target.type.kind !== "function";
  if (!given.some(isWritten)) return inTurn(given);
  frame.hazards |= Hazard.Stores;
  const { setup, held } = holding(frame, given);
  return inTurn([setup, ...held.filter(isWritten).map(forgetting)]);
}

/** Translates the call. */
export function callOutside(call: Call): Value<Type> {
  const result = outcome(call);
  return after(givenPointers(call), result);
}
