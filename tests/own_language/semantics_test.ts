import { checkContainment } from "../../lib/validate/containment.ts";
import { programsOf } from "../../lib/validate/programs.ts";
import { analyse, Analyser, Interpreter, Language, Random, run, validate } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertContained, boundsOf, curried, increment, nat, natsIn, own, seq } from "./languages.ts";
import { stale, tagged, threads, withRecord } from "./languages.ts";

const countTo = (name, limit, ...body) =>
  seq(`Assign (${name}, Const 0)`, `While (Less (Var ${name}, ${limit}), ${seq(...body, increment(name))})`);

for (const language of [tagged, curried, withRecord]) {
  Deno.test(`${language.name}: loops run, and are analysed as precisely as in While`, () => {
    const loop = countTo("x", "Const 3");
    assert.match(run(language, loop).results[0], /x = (Number )?3\b/);
    assert.deepEqual(boundsOf(language, loop), { x: "3..3" });
    assert.deepEqual(boundsOf(language, countTo("x", "Const 3", countTo("y", "Const 5"))), { x: "3..3", y: "5..5" });
    const twins = seq("Assign (n, Rand (0, 9))", "Assign (y, Const 0)", countTo("x", "Var n", increment("y")));
    assert.equal(boundsOf(language, twins).y, "0..+oo");
    assert.equal(boundsOf(language, twins, { domain: "octagon" }).y, "0..9");
    assert.equal(analyse(language, "While (Less (Const 0, Const 1), Skip)").result.reachable, false);
  });
}

Deno.test("a record in the state keeps its other fields", () => {
  assert.equal(analyse(withRecord, "Skip").result.text, "(variables = {no variable is set}, flag = Clean)");
  assert.deepEqual(run(withRecord, "Assign (x, Const 1)").results, ["(variables = {x = 1}, flag = Dirty)"]);
});

Deno.test("guards on tagged values refine through Not and And", () => {
  const between = "And (Less (Const 2, Var x), Not (Less (Const 6, Var x)))";
  const clamp = seq("Assign (x, Rand (0, 9))", `If (${between}, Skip, Assign (x, Const 4))`);
  assert.deepEqual(boundsOf(tagged, clamp), { x: "3..6" });
  assert.deepEqual(boundsOf(tagged, clamp, { guards: false }), { x: "0..9" });
});

Deno.test("a variable that may hold an integer or a boolean is described as both", () => {
  const mixed = "If (Equal (Rand (0, 1), Const 0), Assign (x, Const 7), Assign (x, Less (Const 0, Const 1)))";
  assert.equal(analyse(tagged, mixed).result.text, "x ∈ [7, 7], x may also be Flag Yes");
  assertContained(tagged, mixed);
});

Deno.test("a test refines neither a later store nor another one", () => {
  const start = "Assign (x, Rand (0, 9))";
  const small = "Less (Var x, Const 3)";
  const copy = "Assign (y, Var x)";
  const cases = [
    [`Late (${small}, Assign (x, Rand (0, 9)), ${copy}, Assign (y, Const 0))`, { x: "0..9", y: "0..9" }],
    [`Late (${small}, ${increment("x", 5)}, ${copy}, Assign (y, Const 5))`, { x: "5..14", y: "5..14" }],
    [`Probe (Assign (x, Rand (0, 9)), ${small}, ${copy}, Assign (y, Const 0))`, { x: "0..9", y: "0..9" }],
    [`Either (Assign (x, Const 0), Assign (x, Const 9), ${small})`, { x: "0..9" }],
    [`Undo (Assign (x, Const 20), ${small})`, { x: "3..20" }],
    [`Grew (Var x, ${increment("x")}, Assign (x, Const 50))`, { x: "1..50" }],
  ];
  for (const [statement, bounds] of cases) {
    assert.deepEqual(boundsOf(stale, seq(start, statement)), bounds, statement);
    for (const domain of ["interval", "octagon"]) assertContained(stale, seq(start, statement), { domain });
  }
});

Deno.test("generated programs with stale and rival stores are analysed soundly", () => {
  const interpreter = new Interpreter(stale);
  const random = new Random(1);
  const source = programsOf(interpreter);
  const inputs = ["x", "y", "z"].map((name) => `Assign (${name}, Rand (-3, 4))`);
  const programs = Array.from({ length: 60 }, () => stale.load(seq(...inputs, source.next(random).source.text)));
  for (const { name } of stale.programSort.cases) {
    assert.ok(programs.some((each) => each.pointsWith([name]).length), name);
  }
  for (const options of [{}, { domain: "octagon" }, { widening: "partition(4)+unroll(1)" }]) {
    const analyser = new Analyser(stale, options);
    for (const [seed, program] of programs.entries()) {
      const { compared, violation } = checkContainment(analyser, interpreter, program, { seed, runs: 8, steps: 300 });
      assert.equal(violation, undefined, `${violation}\nin ${program.source.text}`);
      assert.ok(compared > 0);
    }
  }
});

Deno.test("a small-step semantics gives every interleaving, and its analysis contains them", () => {
  const add = (n) => `Set (x, Plus (Var x, Const ${n}))`;
  const race = `Then (Set (x, Const 0), Both (${add(1)}, Both (${add(2)}, ${add(4)})))`;
  const results = run(threads, race, { all: true }).results.toSorted();
  assert.deepEqual(results, [1, 2, 3, 4, 5, 6, 7].map((n) => `x = ${n}`));
  assertContained(threads, race);
});

Deno.test("a semantics that leaves nothing unspecified finds the queens by backtracking", () => {
  const queens = (size) => {
    const language = Language.ofSkeleton(own("queens.sk").semantics, `let n = ${nat(size)} in queens n n`);
    return run(language, "", { all: true }).results.map((text) => natsIn(text).join(""));
  };
  assert.deepEqual(queens(4).toSorted(), ["1302", "2031"]);
  assert.deepEqual([3, 5, 6].map((size) => queens(size).length), [0, 10, 4]);
});

for (const language of [tagged, curried, withRecord, stale, threads]) {
  Deno.test(`${language.name} validates`, async () => {
    const { status, properties, coverage } = await validate(language, { runs: 12 });
    assert.equal(status, "passed", JSON.stringify([coverage, properties.filter((each) => each.status !== "held")]));
  });
}
