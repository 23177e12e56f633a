/** The benchmarks compare like with like: the derived results equal those of the yardsticks. */
import { analyseDirectly, prepare } from "../../bench/direct_analyser.ts";
import { runDirectly } from "../../bench/direct_interpreter.ts";
import { C, nest, sequence, WHILE, wide } from "../../bench/programs.ts";
import { treeOf } from "../../bench/while_tree.ts";
import { analyse, c, Interpreter, numeric, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateWhile } from "../generate_while.ts";
import { seeds } from "./support.ts";

// The yardsticks take every variable to be set.
const GENERATED = seeds(0, 150).map((seed) => `e := 0; ${generateWhile(seed)}`);

Deno.test("the derived interpreter agrees with the direct one", () => {
  const interpreter = new Interpreter(whileLanguage);
  let compared = 0;
  for (const text of [nest(WHILE, 3, 5), ...GENERATED]) {
    // With no choice left, the one result is the first.
    const program = whileLanguage.load(text.replace(/rand\((-?\d+), -?\d+\)/g, "$1"));
    const { status, results } = interpreter.run(program, { steps: 5000 });
    if (status !== "complete") continue;
    const store = runDirectly(treeOf(program));
    assert.equal(
      results[0],
      program.names.map(({ index, text }) => `${text} = ${store[index]}`).sort().join(", "),
      text,
    );
    compared++;
  }
  assert.ok(compared > 50);
});

Deno.test("the derived analyser agrees with the direct one", () => {
  const intervals = numeric.intervalDomain();
  for (const text of [sequence(WHILE, 1000), wide(WHILE, 50, 3), ...GENERATED]) {
    const program = whileLanguage.load(text);
    const direct = analyseDirectly(intervals, prepare(treeOf(program)));
    const derived = analyse(whileLanguage, program, { widening: "narrow(2)" }).result;
    assert.equal(derived.text, numeric.describeState(intervals, direct, program.names).text, text);
  }
});

Deno.test("every assertion of the benchmark programs is proved, in a number of iterations that grows slowly", () => {
  const iterations = [sequence(C, 1000), nest(C, 16), nest(C, 32)].map((text) => {
    const { assertions, stats } = analyse(c, text, { widening: "narrow(2)" });
    assert.ok(assertions.length > 16 && assertions.every(({ verdict }) => verdict === "proved"));
    return stats.iterations;
  });
  assert.ok(iterations[2] < 4 * iterations[1], `${iterations}`);
});
