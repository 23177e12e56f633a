import { lambda } from "../../domains/lambda/mod.ts";
import { analyse } from "../../lib/language/analyser.ts";
import { run } from "../../lib/language/interpreter.ts";
import { Language } from "../../lib/language/language.ts";
import { assert } from "../assert.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { callsOfTerm } from "./calls.ts";
import { generateLambda } from "./generate.ts";
import { checkSoundness, generated } from "./soundness.ts";

const PAPER = "(λf. (f (λx. x)) (f (λy. y))) (λg. g)";
const OMEGA = "(λx. x x) (λx. x x)";
const FIRST_CALL = 7;

function closuresAt({ points }, column, kind) {
  return points.find((point) => point.column === column && point.kind === kind).after.closures;
}

function checkPaperRow(language) {
  assert.deepEqual(run(language, PAPER).results, ["λy. y"]);
  for (const preset of ["default", "paper"]) {
    const analysis = analyse(language, PAPER, { preset, points: true });
    assert.equal(analysis.status, "complete");
    assert.deepEqual(analysis.result, { reachable: true, text: "{λx, λy}", closures: ["x", "y"] });
    assert.deepEqual(closuresAt(analysis, PAPER.length - 1, "Var"), ["x", "y"]);
    assert.deepEqual(closuresAt(analysis, FIRST_CALL, "App"), preset === "paper" ? ["x", "y"] : ["x"]);
  }
}

Deno.test("the paper's term gives the paper's results", () => checkPaperRow(lambda));

corpusTest("so does the paper's own semantics", () => {
  const text = Deno.readTextFileSync(new URL("../paper/lambda.sk", CORPORA));
  checkPaperRow(lambda.withSemantics({ file: "lambda.sk", text }));
});

Deno.test("a context keeps the two calls apart", () => {
  assert.deepEqual(analyse(lambda, PAPER, { context: 1 }).result.closures, ["y"]);
  const wrapped = "(λid. (λw. (λu. w (λb. b)) (w (λa. a))) (λv. id v)) (λx. x)";
  assert.deepEqual([1, 2].map((context) => analyse(lambda, wrapped, { context }).result.closures), [["a", "b"], ["b"]]);
});

Deno.test("each call has its callees and its caller", () => {
  const calls = analyse(lambda, PAPER).calls.map((
    { caller, callees },
  ) => [caller?.name, ...callees.map(({ name }) => name)]);
  assert.deepEqual(calls, [[undefined, "λf"], ["λf", "λx"], ["λf", "λg"], ["λf", "λg"]]);
  assert.deepEqual(analyse(lambda, "λx. x x").calls[0].callees, []);
});

Deno.test("the analysis of a term with no value stops", () => {
  assert.equal(run(lambda, OMEGA, { steps: 10_000 }).status, "budget");
  for (const options of [{}, { preset: "paper" }, { preset: "precise" }, { context: 3 }]) {
    const { status, result } = analyse(lambda, OMEGA, options);
    assert.deepEqual([status, result.reachable], ["complete", false]);
  }
});

Deno.test("an edited semantics changes the run and the analysis", () => {
  const { text } = lambda.definition.semantics;
  const edited = lambda.withSemantics({
    file: "edited.sk",
    text: text.replace("(captured, x, v)", "(captured, x, c)"),
  });
  assert.deepEqual(run(edited, "(λx. x) (λy. y)").results, ["λx. x"]);
  assert.deepEqual(analyse(edited, "(λx. x) (λy. y)").result.closures, ["x"]);
});

Deno.test("terms are read and printed", () => {
  for (
    const [text, value] of [
      ["\\x y. x y x", "λx. λy. x y x"],
      ["λx. x (x x) λy. y x", "λx. x (x x) (λy. y x)"],
      ["λx. (λy. y) x", "λx. (λy. y) x"],
      ["(λx y. x) λz. z", "λy. x [x ↦ λz. z]"],
      ["-- a\n# b\n// c\n(* d *) λ__proto__ /* e */.\r\n\t__proto__", "λ__proto__. __proto__"],
      ["(λx. λx. x) (λa. a) (λb'. b')", "λb'. b'"],
    ]
  ) assert.deepEqual(run(lambda, text).results, [value]);
});

Deno.test("a bad term is refused at its place", () => {
  for (
    const [text, message, column] of [
      ["λx. y", /`y` is unbound/, 5],
      ["(λx. x) x", /`x` is unbound/, 9],
      ["", /expected `λ`, a name or `\(`/, 1],
      ["λx.", /but found the end/, 4],
      ["λ. x", /expected a name but found `.`/, 2],
      ["(λx. x", /`\)`/, 7],
      ["λx. x (* a", /comment is not closed/, 11],
      ["(".repeat(1_000_000), /nested more than/, 1202],
    ]
  ) assert.throws(() => lambda.load(text), { name: "InputError", message, column });
});

Deno.test("long and deep terms take no stack", () => {
  for (
    const text of [
      "(λx. x)".repeat(10_000),
      `${"λx. ".repeat(10_000)}x`,
      `${"(λy. y) (".repeat(1000)}λx. x${")".repeat(1000)}`,
    ]
  ) {
    assert.match(run(lambda, text).results[0], /^λx\. /);
    assert.deepEqual(analyse(lambda, text).result.closures, ["x"]);
  }
});

Deno.test("generated terms: each value and each call is covered", () => {
  const options = [{}, { preset: "paper" }, { context: 1 }, { context: 2 }];
  const { compared, calls, complete } = checkSoundness(lambda, generated(generateLambda, 200), options, callsOfTerm);
  assert.ok(compared > 50_000 && calls > 5000 && complete > 750, JSON.stringify({ compared, calls, complete }));
});

Deno.test("k-CFA gives each captured variable its own call string, and covers every run", () => {
  const text = "let hold = λx. λu. λv. x in let open = λh. h h in let a = open (hold (λp. p)) in open (hold (λq. q)) a";
  const results = ["m", "k"].map((cfa) => analyse(lambda, text, { context: 1, cfa }).result.text);
  assert.deepEqual(results, ["{λp, λq}", "λq"]);
  const options = [1, 2].map((context) => ({ context, cfa: "k", certify: true }));
  assert.ok(checkSoundness(lambda, generated(generateLambda, 25), options, callsOfTerm).compared > 500);
});

Deno.test("k-CFA tells a parameter by its own call, also where the solver keeps the call strings", () => {
  const plain = new Language({ ...lambda.definition, sharesCalls: false, updates: undefined });
  const text = "let hold = λx. λu. λv. x in let open = λh. h h in let a = open (hold (λp. p)) in open (hold (λq. q)) a";
  const results = ["m", "k"].map((cfa) => analyse(plain, text, { context: 1, cfa }).result.text);
  assert.deepEqual(results, ["{λp, λq}", "λq"]);
  const options = [1, 2].map((context) => ({ context, cfa: "k", certify: true }));
  assert.ok(checkSoundness(plain, generated(generateLambda, 15), options, () => []).compared > 300);
});
