/** Calls through pointers. Each becomes a choice among the functions whose address is taken and whose type fits. */
import type { Syntax } from "../../../lib/mod.ts";
import { translateCall } from "./calls.ts";
import { canCall } from "./compatibility.ts";
import { convert, mismatch, promote } from "./operations.ts";
import { requireCount } from "./passing.ts";
import { copied } from "./places.ts";
import { incomplete } from "./pointers.ts";
import { Hazard, newRoutine, type Variable } from "./scope.ts";
import { again, scratchObject, withStorage } from "./temporaries.ts";
import { type Type, VOID } from "./types.ts";
import { type Call, Frame, type IndirectCall } from "./unit.ts";
import {
  after,
  assigning,
  Effect,
  effectsOf,
  inTurn,
  isAddress,
  node,
  reading,
  Use,
  type Value,
  value,
} from "./values.ts";

/** Translates the call but for its targets: so far it can only fail. The operands of `site` are the arguments. */
export function callThrough(call: Omit<Call, "routine">, callee: Value<Type>): Value<Type> {
  const { frame, site, use } = call;
  const { tokens, linker } = frame;
  const signature = callee.type.kind === "pointer" ? callee.type.target.type : undefined;
  if (signature?.kind !== "function") return mismatch(tokens, callee, "a function", site);
  const { result: type, parameters, isPrototype, isVariadic } = signature;
  if (use === Use.Unevaluated) return value(type, isAddress(type) ? node("Null") : node("Const", 0), Effect.Changes);
  if (isPrototype) requireCount(call, parameters.length, isVariadic);
  if (type.kind === "record" && !type.body) incomplete(frame, type, site);
  const given = call.actuals.map((actual, index) =>
    index < parameters.length
      ? convert(frame, actual, parameters[index], site.operands[index])
      : promote(frame, actual, site.operands[index])
  );
  // The targets are translated later, so what they read has names that no other code uses.
  const names = [callee, ...given].map((operand, index) => frame.hidden(`operand${index}`, operand.type));
  const setup = inTurn([callee, ...given].map((operand, index) => assigning(names[index], operand)));
  const returned = type.kind === "record" ? scratchObject(frame, `${site.text}()`, type) : undefined;
  const kept = returned || type === VOID || use === Use.Discarded ? undefined : frame.temporary(0, type);
  const keep = (inner: Frame, result: Value<Type>): Value<Type> => {
    if (returned) return copied(inner, returned, convert(inner, result, type, site), site);
    return kept ? assigning(kept, convert(inner, result, type, site)) : result;
  };
  const failure = tokens.node("BadCall", [node("PointerVar", names[0])], site.first, site.last);
  const dispatcher = newRoutine(frame.routine?.text ?? "");
  const actuals = given.map((operand, index) => reading(names[index + 1], operand.type));
  linker.indirectCalls.set(failure, {
    ...call,
    actuals,
    signature,
    pointer: names[0],
    keep,
    dispatcher,
    branches: new Map(),
  });
  frame.calls(dispatcher);
  frame.hazards |= Hazard.Traps;
  const body = node("Block", names, node("Eval", node("Comma", setup.expr, failure)));
  const calling = value(VOID, node("Do", body, node("Const", 0)), Effect.Changes, Math.max(setup.temporaries, 1));
  return returned ? after(calling, { ...again(returned), type }) : kept ? after(calling, reading(kept, type)) : calling;
}

/** Adds the function at `target` to those that the call may reach, if its type fits. Gives the `expr` that calls it. */
export function addTarget(call: IndirectCall, target: Variable): Syntax | undefined {
  const { frame: outer, site, actuals, signature, dispatcher } = call;
  const routine = target.routine!;
  const own = routine.signature!;
  // A function that is only declared, and without its parameters, may take any.
  const parameters = own.isPrototype || routine.definition ? own.parameters : actuals.map(({ type }) => type);
  if (!canCall(outer.model, signature, actuals.map(({ type }) => type), { ...own, parameters })) return undefined;
  const frame = new Frame(outer.unit, dispatcher, outer.tokens);
  const direct = { ...call, frame, routine, site: { ...site, text: routine.text }, actuals: actuals.map(again) };
  const result = call.keep(frame, translateCall(direct));
  frame.risks(frame.hazards);
  const statement = withStorage(frame.scratch, node("Eval", effectsOf(result)));
  const branch = node("Do", node("Block", frame.temporaries(result.temporaries), statement), node("Const", 0));
  call.branches.set(target, branch);
  return branch;
}

/** Turns the node `failure`, in place, into the choice among the call's targets. */
export function dispatch(failure: Syntax, { branches, pointer }: IndirectCall): void {
  const targets = [...branches].sort(([a], [b]) => a.origin!.index - b.origin!.index);
  const chain = targets.reduceRight(
    (rest, [{ origin }, branch]) =>
      node("Choose", node("Same", node("PointerVar", pointer), node("Static", origin)), branch, rest),
    { ...failure },
  );
  Object.assign(failure, { source: undefined }, chain);
}
