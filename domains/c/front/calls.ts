/** Calls by name: which sort of function is called, and what the built-in ones do. */
import { builtInCheck, type CheckKind, EXITS, namesAssertion, typeOfInterval, UNSUPPORTED } from "./built_ins.ts";
import { deedOfCall } from "./checks.ts";
import { pureFunction } from "./known_results.ts";
import { libraryCall } from "./library.ts";
import { convert, integer, scalar } from "./operations.ts";
import { choice, pair, prepared } from "./operators.ts";
import { argumentEffects, callOutside, failure, resultType } from "./outside_calls.ts";
import { argument, callWithBody, requireCount } from "./passing.ts";
import { type CheckingFunction, Hazard } from "./scope.ts";
import type { Extent } from "./tree.ts";
import {
  BOOL,
  fits,
  type FunctionType,
  INT,
  type IntegerType,
  type ScalarType,
  type Type,
  VOID,
  WIDEST,
} from "./types.ts";
import type { Call, Frame } from "./unit.ts";
import { after, anyValue, assignment, condition, converted, Effect, node, type Value, value } from "./values.ts";

const CHECK_TAGS = { assert: "Assert", check: "Check", assume: "Assume" };

/** An `Assert`, a `Check` or an `Assume` of the operand. */
export function check(frame: Frame, kind: CheckKind, operand: Value<ScalarType>, { first, last }: Extent): Value<Type> {
  frame.hazards |= kind === "assume" ? Hazard.Quits : Hazard.Asserts;
  const expr = frame.tokens.node(CHECK_TAGS[kind], [condition(operand)], first, last);
  return value(VOID, expr, Effect.Changes, operand.temporaries);
}

/** Any integer between two bounds. */
function between({ frame, site }: Call, type: IntegerType, low: Value, high: Value): Value {
  const operands = pair(frame, low, high);
  const expr = prepared(operands, frame.tokens.node("Rand", [operands.left, operands.right], site.first, site.last));
  return value(type, expr, Math.max(operands.effect, Effect.Observable), operands.temporaries);
}

/** One of two values. Both are evaluated. */
function either({ frame, site }: Call, a: Value, b: Value): Value {
  const free = Math.max(a.temporaries, b.temporaries);
  const names = [frame.temporary(free), frame.temporary(free + 1)];
  const setup = node("Comma", assignment(names[0], INT, a), assignment(names[1], INT, b));
  const coin = anyValue(frame.tokens, `${site.text} gives its first argument`, BOOL, site.first, site.last);
  const [yes, no] = names.map((name) => value(INT, node("Var", name), Effect.None));
  return after(value(VOID, setup, Effect.Changes, free + 2), choice(value(BOOL, coin, Effect.Observable), yes, no));
}

/** The value of a built-in function whose result follows from its arguments; `undefined` for any other function. */
function computed(call: Call): Value | undefined {
  const { frame, site, routine, actuals } = call;
  const { tokens, model } = frame;
  const { text, first, last } = site;
  const { signature } = routine;
  const operands = (count: number, type?: IntegerType): Value[] => {
    requireCount(call, count);
    return site.operands.map((source, index) =>
      type ? convert(frame, argument(call, index), type, source) : integer(tokens, argument(call, index), source)
    );
  };
  const asDeclared = (result: Value): Value =>
    signature?.result.kind === "integer" ? converted(result, signature.result) : result;
  const pure = pureFunction(text, model);
  // A declaration with other types is of another function.
  if (pure && [signature?.result ?? pure.type, ...signature?.parameters ?? []].every((type) => type === pure.type)) {
    return pure.apply(frame, site, operands(1, pure.type)[0]);
  }
  if (text === "rand" && actuals.length > 0) {
    const [low, high] = operands(2);
    const wide = model.ofRank(model.wordSize === 8 ? 4 : 5, true);
    const type = [INT, wide].find((type) => fits(low.type, type) && fits(high.type, type)) ?? WIDEST;
    // The header's `rand` takes no argument, so its type is not that of this one.
    return routine.inLibrary ? between(call, type, low, high) : asDeclared(between(call, type, low, high));
  }
  const named = typeOfInterval(text);
  if (named === null) tokens.refuse(`the type of \`${text}\``, first, last);
  const type = named && model.native(named);
  if (type) return asDeclared(between(call, type, ...operands(2, type) as [Value, Value]));
  if (text === "Frama_C_nondet") return asDeclared(either(call, ...operands(2, INT) as [Value, Value]));
  if (text !== "__builtin_expect") return undefined;
  const [subject, expected] = operands(2, model.long);
  return after(expected, subject);
}

/** A call of a built-in check, or of a function that only spells one out. Other arguments are there to be shown. */
function callOfCheck(call: Call, { kind, index }: CheckingFunction): Value<Type> {
  const { frame, site, routine, actuals } = call;
  const messages = actuals.slice(1).filter(({ type }) => type.kind === "pointer").length;
  requireCount(call, routine.check ? routine.signature!.parameters.length : 1 + messages);
  const others = after(argumentEffects(call, 0, index), argumentEffects(call, index + 1));
  // No two arguments may interfere, so the one that is checked can go last.
  return after(others, check(frame, kind, scalar(frame.tokens, argument(call, index), site.operands[index]), site));
}

function callWithoutBody(call: Call): Value<Type> {
  const { frame, site, routine } = call;
  const { text, first, last } = site;
  const kind = builtInCheck(text);
  const checking = routine.check ?? (kind && { kind, index: 0 });
  if (checking) return callOfCheck(call, checking);
  if (UNSUPPORTED.test(text)) frame.tokens.refuse(`\`${text}\``, first, last);
  if (EXITS.has(text)) {
    requireCount(call, 1);
    const given = argument(call, 0);
    const operand = given.type.kind === "integer" ? given : convert(frame, given, INT, site.operands[0]);
    if (frame.routine) frame.routine.exits = true;
    frame.hazards |= Hazard.Quits | Hazard.Exits;
    return value(VOID, frame.tokens.node("Exit", [operand.expr], first, last), Effect.Changes, operand.temporaries);
  }
  const known = libraryCall(call) ?? computed(call);
  if (known) return known;
  return routine.definition && frame.unit.isLibrary ? callWithBody(call) : callOutside(call);
}

/** Whether the call ends the run from within an assertion that the program spells out in a shape of its own. */
function reportsFailure({ frame: { tokens, unit, routine }, site: { text, at }, actuals }: Call): boolean {
  if (!namesAssertion(tokens.macros.get(at)) && !namesAssertion(routine?.callable?.name)) return false;
  return deedOfCall(unit, text).ending === "stops" && !(EXITS.has(text) && actuals[0]?.constant === 0);
}

/** Translates a call whose arguments have been translated. */
export function translateCall(call: Call): Value<Type> {
  const { frame, site, routine } = call;
  if (routine.refusal && !routine.callable) {
    frame.tokens.fail("unsupported", routine.refusal.message, site.first, site.last);
  }
  if (reportsFailure(call)) return after(argumentEffects(call), failure(call, resultType(call)));
  const result = routine.callable ? callWithBody(call) : callWithoutBody(call);
  const view = frame.unit.views.get(routine) as FunctionType | undefined;
  const isForeign = view !== undefined && view !== routine.signature && result.type === routine.signature!.result;
  return isForeign && result.type !== VOID ? convert(frame, result, view.result, site) : result;
}
