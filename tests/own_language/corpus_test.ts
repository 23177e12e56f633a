import { analyse, Language, run, validate } from "../../mod.ts";
import { assert } from "../assert.ts";
import { corpusTest } from "../corpora.ts";
import { concurrent, necro, necroWhile } from "./corpus_languages.ts";
import { assertContained, boundsOf, increment, nat, natsIn, seq } from "./languages.ts";

const COUNT = seq(
  "Assign (x, Const 0)",
  "Assign (y, Const 0)",
  `While (Not (Equal (Var x, Const 3)), ${seq(increment("x"), increment("y"))})`,
);

corpusTest("Necro's while.sk runs, and its guards refine the store through Not", () => {
  const language = necroWhile();
  assert.deepEqual(run(language, COUNT).results, ["x = Int 3, y = Int 3"]);
  assert.deepEqual(boundsOf(language, COUNT), { x: "3..3", y: "0..+oo" });
  assert.deepEqual(boundsOf(language, COUNT, { guards: false }), { x: "0..+oo", y: "0..+oo" });
  assert.deepEqual(boundsOf(language, COUNT, { domain: "octagon" }), { x: "3..3", y: "3..3" });
  const reset = "If (Not (Not (Equal (Var x, Const 3))), Skip, Assign (x, Const 3))";
  const unknown = `While (Not (Equal (Var y, Const 9)), ${seq(increment("x"), increment("y", 3))})`;
  assert.equal(boundsOf(language, seq("Assign (x, Const 0)", "Assign (y, Const 0)", unknown, reset)).x, "3..3");
});

corpusTest("Necro's while.sk keeps booleans in variables, and is stuck on a type error", () => {
  const language = necroWhile();
  const flag = seq("Assign (x, Const 1)", "Assign (b, Equal (Var x, Const 1))");
  assert.equal(analyse(language, flag).result.text, "x ∈ [1, 1], b ∈ Bool True");
  assert.deepEqual(run(language, seq(flag, increment("b"))).results, []);
  assert.equal(analyse(language, seq(flag, increment("b"))).result.reachable, false);
});

corpusTest("the instantiation of Necro's while.sk validates, with intervals and with octagons", async () => {
  for (const domain of ["interval", "octagon"]) {
    assert.equal((await validate(necroWhile(), { domain, runs: 15 })).status, "passed");
  }
});

corpusTest("sudoku.sk solves a 4×4 grid by backtracking", () => {
  const { semantics, modules } = necro("sudoku.sk");
  const list = (items) => items.reduceRight((rest, item) => `list::Cons (${item}, ${rest})`, "list::Nil");
  const solutions = (rows) => {
    const grid = list(rows.split(" ").map((row) => list([...row].map((digit) => nat(Number(digit), "nat::")))));
    const language = Language.ofSkeleton(semantics, `solve (${nat(2, "nat::")}, ${grid})`, modules);
    return run(language, "", { all: true }).results.map((text) =>
      natsIn(text).slice(1).join("").match(/..../g).join(" ")
    );
  };
  assert.deepEqual(solutions("0010 4000 0002 0100"), []);
  assert.deepEqual(solutions("0010 4000 0002 0300"), ["3214 4123 1432 2341"]);
});

corpusTest("concurrent_ss.sk gives every interleaving of a race, and its analysis contains them", () => {
  const language = concurrent();
  const race = seq("Assign (x, Const 0)", `Parallel (${increment("x")}, ${increment("x", 2)})`);
  assert.deepEqual(run(language, race, { all: true }).results.toSorted(), ["x = 1", "x = 2", "x = 3"]);
  assertContained(language, race);
});
