/** Streams. Each is an object of one byte, its number: that of a standard stream, or 3 for a file. */
import { callInC, int } from "./library_calls.ts";
import { comparison } from "./operators.ts";
import type { Variable } from "./scope.ts";
import type { Expression } from "./tree.ts";
import { ofRank, type Type, unqualified } from "./types.ts";
import type { Call, Frame } from "./unit.ts";
import { Effect, node, Use, type Value, value } from "./values.ts";

const STANDARD = ["stdin", "stdout", "stderr"];

/** The value of the variable, if it is one of the standard streams, which the program declares but does not define. */
export function standardStream(
  frame: Frame,
  { type, external, definedIn }: Variable,
  { text, at }: Expression,
): Value<Type> | undefined {
  if (type.kind !== "pointer" || !external || definedIn || !STANDARD.includes(text)) return undefined;
  const { streams, layouts } = frame.linker, byte = ofRank(1, false);
  if (!streams.has(text)) {
    const object = frame.variable(`*${text}`, at, unqualified(byte), true, true);
    Object.assign(object.origin!, { initial: [[0, layouts.scalar(byte), STANDARD.indexOf(text)]], hidden: true });
    streams.set(text, Object.assign(object, { definedIn: frame.tokens, readOnly: true }));
  }
  return value(type, node("Static", streams.get(text)!.origin), Effect.None);
}

/** Checks that the argument is an open stream, and tells whether it is `stdout`. A standard stream needs no memory. */
export function isShown(call: Call, index: number): Value {
  const { frame, actuals } = call;
  const { tag, args: [origin] } = actuals[index].expr;
  const name = tag === "Static"
    ? STANDARD.find((name) => frame.linker.streams.get(name)?.origin === origin)
    : undefined;
  if (name !== undefined) return int(Number(name === "stdout"));
  const use = call.use === Use.Unevaluated ? call.use : Use.Value;
  return comparison(frame, "==", callInC(call, "__number", [actuals[index]], { use }) as Value, int(1));
}
