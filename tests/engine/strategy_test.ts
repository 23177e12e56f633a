import {
  analyse,
  Analyser,
  c,
  compose,
  delay,
  narrow,
  parseStrategy,
  thresholds,
  whileLanguage,
  widening,
} from "../../mod.ts";
import { assert } from "../assert.ts";

const COUNT = "x := 0; while (x < 30) x := x + 1";
const resultOf = (strategy, options) => analyse(whileLanguage, COUNT, { widening: strategy, ...options });

Deno.test("text and values spell the same strategy", () => {
  const strategy = compose(delay(2), thresholds(40, -1), narrow(3));
  assert.equal(strategy.text, "delay(2)+thresholds(-1, 40)+narrow(3)");
  assert.equal(parseStrategy(strategy.text).text, strategy.text);
  assert.equal(parseStrategy(" Delay( 2 ), thresholds(40,-1) , narrowing(3)").text, strategy.text);
  assert.equal(resultOf("thresholds(40)").result.text, "x ∈ [30, 40]");
});

Deno.test("what cannot work is refused with the reason", () => {
  const causes = {
    "none+delay(2)": /`none` never widens/,
    "narrow+warrow": /each decides when to descend/,
    "plain+localised": /opposites/,
    "narrow(1)+narrow(2)": /given twice/,
    "delay(-1)": /whole number from 0/,
    "delay(1, 2)": /takes a count/,
    "wide": /`wide` is not one of none, standard/,
    "delay+": /expected NAME/,
    "": /expected NAME/,
  };
  for (const [text, cause] of Object.entries(causes)) assert.throws(() => parseStrategy(text), cause, text);
  assert.throws(() => resultOf("narrow", { preset: "paper" }), /takes no strategy/);
});

Deno.test("a widening of one's own sees the values, and composes", () => {
  const seen = [];
  const decades = widening("decades", (step, inner) => {
    seen.push(step.describe(step.next).text);
    return inner({ ...step, limits: { thresholds: [10, 100] } });
  });
  assert.equal(resultOf(compose(delay(1), decades)).result.text, "x ∈ [30, 100]");
  assert.deepEqual(seen, ["x ∈ [0, 2]", "x ∈ [0, 11]"]);
});

Deno.test("a widening that gives no upper bound proves nothing", () => {
  const { status, result } = resultOf(widening("stuck", ({ previous }) => previous), { work: 1000 });
  assert.deepEqual([status, result], ["budget", undefined]);
});

Deno.test("the closing check mends a guess that is no post-fixpoint", () => {
  // The second analysis is handed the invariant of the first. It is stable, but leaves out what enters the loop.
  let invariant;
  const borrowed = widening("borrowed", (step) => invariant ??= step.next);
  const analyser = new Analyser(whileLanguage, { widening: borrowed, points: true });
  analyser.analyse("x := 7; while (rand(0, 1)) x := 8");
  const { status, result } = analyser.analyse("x := 0; while (rand(0, 1)) x := 8");
  assert.deepEqual([status, result.text], ["complete", "x ∈ [0, 8]"]);
});

Deno.test("an analysis that is cut short proves nothing", () => {
  const text = "int main() { assert(1); int i = 0; while (unknown()) i++; }";
  for (const budget of [{ work: 1000 }, { timeout: 0.01 }]) {
    const { status, assertions, notes } = analyse(c, text, { widening: "none", ...budget });
    assert.deepEqual([status, assertions[0].verdict, notes.length], ["budget", "unknown", 1]);
  }
});

Deno.test("the trace tells each step at a head", () => {
  const { trace, stats } = resultOf("delay(1)+narrow", { trace: true });
  assert.deepEqual(trace.map(({ kind, value }) => `${kind} ${value.text}`), [
    "enter x ∈ [0, 0]",
    "join x ∈ [0, 1]",
    "widen x ∈ [0, +∞]",
    "narrow x ∈ [0, 30]",
    "stable x ∈ [0, 30]",
  ]);
  assert.deepEqual([trace[2].joined.text, trace[2].column, stats.widenings], ["x ∈ [0, 2]", 9, 1]);
});

Deno.test("asking for the points costs no work, so it changes no verdict", () => {
  const text = `int f(int n) { return n < 2 ? n : f(n - 1) + f(n - 2); }
    int main() { int i = 0; while (i < 3) i++; assert(f(rand(5, 9)) >= 5); }`;
  const options = { domain: "polyhedra", widening: "partition(16)", cases: 9 };
  const leastWork = (points) => {
    let work = 500;
    while (analyse(c, text, { ...options, points, work }).status === "budget") work = Math.ceil(work * 1.1);
    return work;
  };
  assert.equal(leastWork(true), leastWork(false));
});
