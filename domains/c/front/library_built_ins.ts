/** Those of gcc's built-in functions that are neither in the C library nor written in C. */
import type { Premise } from "../host_values.ts";
import { atCall, callInC, given, type Lowering, type Lowerings, shaped, Steps } from "./library_calls.ts";
import { comparison } from "./operators.ts";
import { argumentEffects } from "./outside_calls.ts";
import { argument } from "./passing.ts";
import { placeAt, store } from "./places.ts";
import { Hazard } from "./scope.ts";
import { BOOL, MATHEMATICAL, type PointerType, type Type, VOID, VOID_POINTER } from "./types.ts";
import type { Call } from "./unit.ts";
import { converted, Effect, node, type Value, value } from "./values.ts";

/** Assumes that a truth is 1. If it never is, that is an alarm of this kind. */
export function requiring(call: Call, kind: string, message: string, truth: Value): Value<Type> {
  const premise: Premise = { kind, message, range: { low: 1, high: 1 } };
  return value(
    VOID,
    atCall(call, "Given", premise, truth.expr),
    Math.max(truth.effect, Effect.Observable),
    truth.temporaries,
  );
}

function unreachable(call: Call): Value<Type> {
  call.frame.hazards |= Hazard.Quits;
  const never = value(BOOL, node("Const", 0), Effect.None);
  const { expr } = requiring(call, "unreachable-reached", "that `__builtin_unreachable` is not reached", never);
  return value(VOID, node("Comma", expr, atCall(call, "Abort")), Effect.Observable);
}

/** Stores the wrapped result of an exact operation, and tells whether the two differ. */
function overflowing(operator: string): Lowering {
  return shaped("nnp>n", (call) => {
    const { frame, site } = call;
    const values = [0, 1, 2].map((index) => argument(call, index));
    const type = (values[2].type as PointerType).target?.type;
    if (type?.kind !== "integer" || values.slice(0, 2).some(({ type }) => type.kind !== "integer")) {
      return frame.tokens.invalid(`\`${site.text}\` takes two integers and a pointer to one`, site.first, site.last);
    }
    const steps = new Steps(frame, values, 1);
    steps.add(
      steps.assigning(0, value(MATHEMATICAL, node("Arith", operator, steps.at(0).expr, steps.at(1).expr), Effect.None)),
    );
    const result = (): Value => steps.read(0, MATHEMATICAL);
    const wrapped = (): Value => ({ ...result(), type, expr: node("Wrap", type.limits, result().expr) });
    steps.add(store(frame, placeAt(steps.at(2) as Value<PointerType>, site), wrapped()));
    return steps.giving(converted(comparison(frame, "!=", result(), { ...wrapped(), type: MATHEMATICAL }), BOOL));
  });
}

/** By the names of the functions. */
export const BUILT_INS: Lowerings = {
  __builtin_unreachable: shaped(">v", unreachable),
  __builtin_prefetch: shaped("p.>v", (call) => argumentEffects(call)),
  __builtin_add_overflow: overflowing("+"),
  __builtin_sub_overflow: overflowing("-"),
  __builtin_mul_overflow: overflowing("*"),
  // With a null pointer it only gives any value, and needs no memory.
  time: shaped(
    "p>n",
    (call) => call.actuals[0].constant === 0 ? undefined : callInC(call, "time", [given(call, 0, VOID_POINTER)]),
  ),
};
