/** `run` with `all` follows equal states once. Budgets in steps show it. */
import { Machine } from "../../lib/concrete/machine.ts";
import { Halt } from "../../lib/instantiation/signal.ts";
import { c, Choices, Interpreter, Language, ready, run, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { inMain } from "../cli/support.ts";
import { corpusTest } from "../corpora.ts";
import { generateWhile } from "../generate_while.ts";
import { concurrent } from "../own_language/corpus_languages.ts";
import { increment, seq } from "../own_language/languages.ts";
import { generateSemantics } from "../skel/generate_semantics.ts";
import { skeletonOver } from "./support.ts";

function allOf(language, program, steps) {
  const { status, results } = run(language, program, { all: true, steps });
  assert.equal(status, "complete");
  return results;
}

Deno.test("2 to the 60 paths take few steps if they meet", () => {
  const program = "i := 0; x := 0; while (i < 60) { x := x + rand(0, 1); i := i + 1 }";
  assert.equal(allOf(whileLanguage, program, 200_000).length, 61);
});

Deno.test("so do paths that first meet far into a run", () => {
  const program = "i := 0; while (i < 9000) { x := rand(0, 1); x := 0; i := i + 1 }";
  assert.deepEqual(allOf(whileLanguage, program, 2_000_000), ["i = 9000, x = 0"]);
});

Deno.test("a choice that comes round to its own state ends", () => {
  assert.deepEqual(allOf(whileLanguage, "x := 0; while (rand(0, 1)) x := 1 - x", 1000), ["x = 0", "x = 1"]);
});

Deno.test("paths that have broken different assumptions stay apart", () => {
  const body = "int m = 2147483647;\nif (rand(0, 1)) m + 1;\nelse m + 2;\nint x = rand(0, 1);";
  assert.deepEqual(run(c, inMain(body), { all: true }).broken.map(({ line }) => line).sort(), [3, 4]);
});

Deno.test("objects that differ only by identity stay apart", () => {
  const text = `type ref  type bit = | O | I  type p = | Go  val fresh : () -> ref  val same : (ref, ref) -> ()
    val coin : () -> ref
    val go (x: p): bit =
      let a = fresh () in let b = branch fresh () or a end in let _ = coin () in branch same (a, b); I or O end`;
  const side = (concrete) => ({ concrete, abstract() {} });
  const values = {
    fresh: side(() => ({})),
    same: side((a, b) => a === b ? [] : undefined),
    coin: side(() => new Choices(() => [1])),
  };
  const language = new Language({
    name: "refs",
    semantics: { file: "refs.sk", text },
    entry: "go",
    types: { ref: ready.tokens() },
    values,
  });
  assert.deepEqual(allOf(language, "Go"), ["O", "I"]);
});

/** Compares `all` with a search that follows every path, and tells whether that ended. */
function agreesWithEveryPath(interpreter, text) {
  const program = interpreter.language.load(text);
  const machine = new Machine(program, 5000, Infinity);
  const endings = [...interpreter.explore(machine, { commits: "never" })].filter(({ value }) =>
    !(value instanceof Halt)
  );
  if (machine.exhausted) return false;
  const expected = new Set(endings.map(({ value }) => interpreter.show(program, value)));
  assert.deepEqual(interpreter.run(program, { all: true }).results, [...expected], text);
  return true;
}

Deno.test("merging keeps every result, and their order", () => {
  const interpreter = new Interpreter(whileLanguage);
  let compared = 0;
  for (let seed = 0; seed < 60; seed++) compared += agreesWithEveryPath(interpreter, generateWhile(seed));
  for (let seed = 0; seed < 15; seed++) {
    const { text, skeletons } = generateSemantics(seed);
    for (const skeleton of skeletons) {
      compared += agreesWithEveryPath(new Interpreter(skeletonOver(text, skeleton)), "");
    }
  }
  assert.ok(compared > 50, `${compared}`);
});

corpusTest("concurrent_ss.sk counts to 10, alone and in a race", () => {
  const count = (name) => `While (Not (Equal (Var ${name}, Const 10)), ${increment(name)})`;
  const start = ["Assign (x, Const 0)", "Assign (y, Const 0)"];
  assert.deepEqual(allOf(concurrent(), seq(...start, count("x")), 10_000), ["x = 10, y = 0"]);
  assert.deepEqual(allOf(concurrent(), seq(...start, `Parallel (${count("x")}, ${count("y")})`), 5_000_000), [
    "x = 10, y = 10",
  ]);
});
