/** The functions of the library that make, free, copy, fill and measure objects. */
import type { Origin } from "../../primitives/memory/mod.ts";
import { allocationOrigin } from "./allocation.ts";
import { atCall, given, type Lowering, type Lowerings, settingErrno, shaped, Steps } from "./library_calls.ts";
import { pair, prepared } from "./operators.ts";
import { usersCall } from "./passing.ts";
import { textOf } from "./places.ts";
import { exact } from "../../../lib/mod.ts";
import { Hazard } from "./scope.ts";
import { holding } from "./temporaries.ts";
import { INT, MATHEMATICAL, type Type, VOID, VOID_POINTER } from "./types.ts";
import type { Call } from "./unit.ts";
import { after, Effect, literal, node, type Value, value } from "./values.ts";

/** A new object of a size, or null. It has an origin of its own, at the user's call. */
export function allocation(call: Call, size: Value, traits?: Partial<Origin>): Value<Type> {
  const origin = Object.assign(allocationOrigin(usersCall(call), size.constant), traits);
  return value(VOID_POINTER, atCall(call, "Allocate", origin, size.expr), Effect.Changes, size.temporaries);
}

/** The same, but glibc gives no object so large that the distance between its ends would overflow. */
function fromHeap(call: Call, size: Value, traits?: Partial<Origin>): Value<Type> {
  const isTooLarge = size.constant !== undefined && size.constant > call.frame.model.difference.limits.high;
  return isTooLarge ? value(VOID_POINTER, node("Null"), Effect.None) : allocation(call, size, traits);
}

/** An allocation, where it does not fail. */
export function succeeding(call: Call, made: Value<Type>): Value<Type> {
  const steps = new Steps(call.frame, [made]);
  steps.add(value(VOID, node("Assume", node("Not", node("Same", steps.at(0).expr, node("Null")))), Effect.Changes));
  return steps.giving(steps.at(0));
}

function size(call: Call, index: number): Value {
  return given(call, index, call.frame.model.size);
}

/** The product is exact, so that one which `size_t` cannot hold gives no small object. */
function calloc(call: Call): Value<Type> {
  const { setup, held: [a, b] } = holding(call.frame, [size(call, 0), size(call, 1)]);
  const total = a.constant !== undefined && b.constant !== undefined
    ? literal(MATHEMATICAL, exact.multiply(a.constant, b.constant))
    : value(MATHEMATICAL, node("Arith", "*", a.expr, b.expr), Effect.None, setup.temporaries);
  return after(setup, fromHeap(call, total, { initial: [] }));
}

function alloca(call: Call): Value<Type> {
  const { frame, site } = call;
  frame.assume("alloca", "that what `alloca` gives is not used after its function returns", site);
  return succeeding(call, allocation(call, size(call, 0), { isLent: true }));
}

/** `Copy` or `Fill`, whose second argument has this type. */
function block(tag: string, type: Type): Lowering {
  return (call) => {
    const steps = new Steps(call.frame, [given(call, 0, VOID_POINTER), given(call, 1, type), size(call, 2)]);
    call.frame.hazards |= Hazard.Stores | Hazard.Traps | (tag === "Copy" ? Hazard.Loads : 0);
    steps.add(value(VOID, atCall(call, tag, ...[0, 1, 2].map((index) => steps.at(index).expr)), Effect.Changes));
    return steps.giving(steps.at(0));
  };
}

/** The bytes of the string literal that a value plainly is, up to its first 0, each as one character. */
export function bytesOf({ frame }: Call, operand: Value<Type>): string | undefined {
  const text = operand.type.kind === "pointer" ? textOf(frame, operand) : undefined;
  return text?.type.size === 1
    ? text.units.map((unit) => String.fromCharCode(unit & 0xFF)).join("").split("\0")[0]
    : undefined;
}

/** The length of a string, or `most` if that is less. That of a literal is a constant. */
export function lengthOf(call: Call, string: Value<Type>, most?: Value): Value {
  const { frame } = call, { size } = frame.model;
  const text = most === undefined ? bytesOf(call, string) : undefined;
  if (text !== undefined) return literal(size, text.length);
  frame.hazards |= Hazard.Loads | Hazard.Traps;
  const operands = pair(frame, string, most ?? literal(size, size.limits.high));
  const expr = prepared(operands, atCall(call, "Length", operands.left, operands.right));
  return value(size, expr, Math.max(operands.effect, Effect.Observable), operands.temporaries);
}

/** By the names of the functions. */
export const MEMORY: Lowerings = {
  malloc: shaped("n>p", settingErrno((call) => fromHeap(call, size(call, 0)))),
  calloc: shaped("nn>p", settingErrno(calloc)),
  aligned_alloc: shaped("nn>p", settingErrno((call) => after(size(call, 0), allocation(call, size(call, 1))))),
  alloca: shaped("n>p", alloca),
  free: shaped("p>v", (call) => {
    const { expr, temporaries } = given(call, 0, VOID_POINTER);
    call.frame.hazards |= Hazard.Stores | Hazard.Traps;
    return value(VOID, atCall(call, "Free", expr), Effect.Changes, temporaries);
  }),
  memcpy: shaped("ppn>p", block("Copy", VOID_POINTER)),
  memmove: shaped("ppn>p", block("Copy", VOID_POINTER)),
  memset: shaped("pnn>p", block("Fill", INT)),
  strlen: shaped("p>n", (call) => lengthOf(call, given(call, 0, VOID_POINTER))),
  strnlen: shaped("pn>n", (call) => lengthOf(call, given(call, 0, VOID_POINTER), size(call, 1))),
};
