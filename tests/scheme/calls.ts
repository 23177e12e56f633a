import { scheme } from "../../domains/scheme/mod.ts";
import { Interpreter } from "../../lib/language/interpreter.ts";
import { spying } from "../lambda/soundness.ts";

/** Makes the function that gives the calls of a run, each as its point and a point or the name of a built-in. */
export function callRecorder() {
  const calls = new Map();
  const interpreter = new Interpreter(spying(scheme, "calleeOf", ([site, , value]) => {
    const callee = value.parts?.find((part) => part.point >= 0).point ??
      (value.constructor.name === "Builtin" && value.name);
    if (callee !== false) calls.set(`${site.point} ${callee}`, [site.point, callee]);
  }));
  return (text, steps) => {
    calls.clear();
    interpreter.run(text, { steps });
    return [...calls.values()];
  };
}
