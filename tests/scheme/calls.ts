import { scheme } from "../../domains/scheme/mod.ts";
import { headerAt } from "../../domains/scheme/tokens.ts";
import { Interpreter } from "../../lib/language/interpreter.ts";
import { spying } from "../lambda/soundness.ts";

/** Makes the function that gives the calls of a run, each as its point and a point or the name of a built-in. */
export function callRecorder() {
  const calls = new Map();
  function record([site, , , { program }], [{ point }]) {
    const { builtIn, name } = headerAt(program, point), { start, end } = program.spanOf(site.point);
    // The calls that the library makes of itself are not reported.
    if (!builtIn || start < end) calls.set(`${site.point} ${point}`, [site.point, builtIn ? name : point]);
  }
  const interpreter = new Interpreter(spying(spying(scheme, "callFrom", record), "callNearby", record));
  return (text, steps) => {
    calls.clear();
    interpreter.run(text, { steps });
    return [...calls.values()];
  };
}
