/** Calls of functions that have a body: how arguments go in and how the result comes back. */
import type { Name } from "../../../lib/mod.ts";
import type { CallSite } from "../host_values.ts";
import { convert } from "./operations.ts";
import { copied } from "./places.ts";
import { incomplete } from "./pointers.ts";
import { newRoutine, type Routine } from "./scope.ts";
import { again, scratchObject, withStorage } from "./temporaries.ts";
import type { Parameters } from "./tree.ts";
import { describe, type Type, VOID } from "./types.ts";
import type { Call, Linker } from "./unit.ts";
import {
  after,
  assignment,
  branches,
  Effect,
  isAddress,
  node,
  reading,
  settled,
  Use,
  type Value,
  value,
} from "./values.ts";
import { furtherArguments } from "./variadic.ts";

/** Rejects a call that does not have `count` arguments, or with `orMore`, at least that many. */
export function requireCount({ frame, site }: Pick<Call, "frame" | "site">, count: number, orMore = false): void {
  const given = site.operands.length;
  if (given === count || (orMore && given > count)) return;
  const wanted = `${orMore ? "at least " : ""}${count} argument${count === 1 ? "" : "s"}`;
  frame.tokens.invalid(`\`${site.text}\` takes ${wanted}, not ${given}`, site.first, site.last);
}

/** The argument `index`, converted to `type`, which is by default that of the parameter if that is declared. */
export function argument(call: Call, index: number, type = call.routine.signature?.parameters[index]): Value<Type> {
  const { frame, site, actuals } = call;
  const actual = actuals[index];
  if (actual.type === VOID) {
    frame.tokens.invalid("this expression has no value", site.operands[index].first, site.operands[index].last);
  }
  return type ? convert(frame, actual, type, site.operands[index]) : settled(actual);
}

/** Makes calls of the function run its body. */
export function makeCallable(linker: Linker, routine: Routine): void {
  const { text: name, signature } = routine;
  const type = signature!.result;
  const result = type.kind === "void" || type.kind === "record" ? undefined : linker.name(`${name}.result`, type, true);
  if (result && !linker.homes.get(routine)!.call) result.isResult = true;
  routine.callable = { name, parameters: [], result, globals: [], written: [] };
  if (linker.homes.get(routine)!.call) routine.callable.isInstance = true;
  linker.callables.set(routine.callable, routine);
}

/** The call in the user's own text that has led to this one, which may be in an instance. */
export function usersCall(call: Call): Call {
  for (let outer; (outer = call.frame.linker.homes.get(call.frame.routine!)?.call);) call = outer;
  return call;
}

/**
 * A copy of a function of the library for one call. It is translated if a run can reach it, with hidden variables, and
 * with the span of the call on every node that can raise an alarm. A function that calls itself gets its own copy.
 */
export function instantiate(call: Call, template: Routine): Routine {
  const { linker } = call.frame;
  for (let outer = call.frame.routine; outer; outer = linker.homes.get(outer)?.call?.frame.routine) {
    if (outer.definition === template.definition) return outer;
  }
  const { signature, definition } = template;
  const instance = Object.assign(newRoutine(template.text), { signature, definition, internal: true });
  linker.homes.set(instance, { unit: linker.homes.get(template)!.unit, call });
  makeCallable(linker, instance);
  return instance;
}

/** What the parameters of the `Callable` are given, after the hidden one for a structure that is returned. */
function passed(call: Call): Value<Type>[] {
  const { frame, site, routine } = call;
  const { parameters, isVariadic, isPrototype } = routine.signature!;
  const formals = (routine.definition!.declarator.derivations[0] as Parameters).parameters;
  const values = parameters.map((type, index) => {
    if (!isPrototype && (type.kind === "float") !== (call.actuals[index].type.kind === "float")) {
      const { first, last } = site.operands[index];
      frame.tokens.invalid(
        `\`${site.text}\` has no prototype, so this is not converted to ${describe(type)}`,
        first,
        last,
      );
    }
    const actual = argument(call, index);
    if (type.kind !== "record") return actual;
    const { tokens, isLibrary } = frame.linker.homes.get(routine)!.unit;
    const copy = scratchObject(frame, tokens.texts[formals[index].declarator.name!], type, isLibrary);
    return copied(frame, copy, actual, site.operands[index]);
  });
  return isVariadic ? [...values, furtherArguments(call, parameters.length)] : values;
}

/** Calls a function that has a definition. One of the library is first instantiated. */
export function callWithBody(call: Call): Value<Type> {
  const { frame, site: text } = call;
  const { result: type, parameters, isVariadic } = call.routine.signature!;
  if (call.use === Use.Unevaluated) {
    return value(type, isAddress(type) ? node("Null") : node("Const", 0), Effect.Changes);
  }
  requireCount(call, parameters.length, isVariadic);
  const routine = call.routine.callable ? call.routine : instantiate(call, call.routine);
  if (type.kind === "record" && !type.body) incomplete(frame, type, text);
  const returned = type.kind === "record" ? scratchObject(frame, `${routine.text}()`, type) : undefined;
  const earlier = frame.scratch.length;
  const values = returned ? [again(returned), ...passed(call)] : passed(call);
  // The copies of structures are the function's parameters, so they end with the call.
  const copies = parameters.some(({ kind }) => kind === "record") ? frame.scratch.splice(earlier) : [];
  // Temporary 0 takes the result. Each argument goes above all that the later ones use.
  let temporaries = 1;
  let args = node("NoArgs");
  const names: Name[] = [];
  for (const actual of values.reverse()) {
    const name = frame.temporary(temporaries, actual.type);
    const expr = actual.type.kind === "integer" && branches(actual as Value)
      ? node("Comma", assignment(name, actual.type, actual as Value), node("Var", name))
      : actual.expr;
    args = node(isAddress(actual.type) ? "PointerArg" : "Arg", name, expr, args);
    names.push(name);
    temporaries = Math.max(temporaries + 1, actual.temporaries);
  }
  const callee = routine.callable!;
  const result = callee.result && frame.temporary(0, type);
  const site: CallSite = { index: frame.linker.sites++, callee, arguments: names.reverse(), result };
  frame.calls(routine);
  let expr = frame.tokens.node("Call", [site, args], text.first, text.last);
  if (copies.length > 0) {
    const outcome = result && !isAddress(type) ? node("Var", result) : node("Const", 0);
    expr = node("Do", withStorage(copies, node("Eval", expr)), outcome);
  }
  const calling = value(isAddress(type) ? VOID : type, expr, Effect.Changes, temporaries);
  return isAddress(type) ? after(calling, returned ? { ...returned, type } : reading(result!, type)) : calling;
}
