/** The operators and the assertions of While, and what becomes of them under a semantics that lacks them. */
import { analyse, Interpreter, Random, run, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder, ROOT } from "../cli/support.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { assertSound } from "../engine/support.ts";

const interpreter = new Interpreter(whileLanguage);
const valueOf = (expression) => Number(interpreter.run(`x := ${expression}`).results[0].slice("x = ".length));
const OPERATORS = ["+", "-", "*", "<", "<=", ">", ">=", "==", "!="];

function expressionOf(random, operands, size) {
  if (size <= 1) return random.pick(operands);
  const left = 1 + random.below(size - 1);
  const [a, b] = [left, size - left].map((part) => expressionOf(random, operands, part));
  const text = `${a} ${random.pick(OPERATORS)} ${b}`;
  return random.pick([text, text, `(${text})`, `-(${text})`]);
}

Deno.test("operators mean, bind and associate as JavaScript's do", () => {
  const random = new Random(1);
  for (let i = 0; i < 300; i++) {
    const text = expressionOf(random, ["0", "1", "2", "-3", "5"], 2 + random.below(6));
    assert.equal(valueOf(text), Number(new Function(`return ${text}`)()) + 0, text);
  }
  assert.deepEqual(["5-1", "5 -1", "5 + -1", "5--1", "- -5", "- 5 * 2"].map(valueOf), [4, 4, 4, 6, 5, -10]);
  assert.equal(valueOf(`${"- ".repeat(20_001)}1`), -1);
});

Deno.test("an assertion ends the runs in which it fails, and gets a verdict", () => {
  const program = "x := rand(0, 9);\nif (x > 4) x := x - 5;\nassert(x <= 4);\nassert x != 4;\nassert x * 2 < 7";
  const { results, failures } = run(whileLanguage, program, { all: true });
  assert.deepEqual(results, ["x = 0", "x = 1", "x = 2", "x = 3"]);
  assert.deepEqual(failures, [{ kind: "assertion", line: 4, column: 1 }]);
  const { assertions } = analyse(whileLanguage, program);
  assert.deepEqual(assertions.map(({ line, verdict }) => [line, verdict === "proved"]), [[3, true], [4, false], [
    5,
    true,
  ]]);
});

Deno.test("`assert` still names a variable", () => {
  assert.deepEqual(run(whileLanguage, "assert := 2; assert assert; assert := assert * 3").results, ["assert = 6"]);
});

Deno.test("analyses of random operators and assertions contain their runs", () => {
  const random = new Random(2);
  const e = () => expressionOf(random, ["a", "b", "a", "b", "1", "-2", "3"], 2 + random.below(3));
  const programs = Array.from(
    { length: 25 },
    () =>
      `a := rand(-3, 3); b := rand(-2, 2); if (${e()}) a := ${e()}; i := 0; ` +
      `while (i != 2) { if (${e()}) b := b - a; i := i + 1 }; assert ${e()}`,
  );
  for (const domain of ["interval", "polyhedra"]) {
    assert.ok(assertSound(whileLanguage, { domain }, programs, { seed: 0, runs: 12, steps: 2000 }) > 1000);
  }
});

async function checkSmallerSemantics(text) {
  const uses = { "-": "Minus", "*": "Times", "<=": "Le", ">": "Gt", ">=": "Ge", "!=": "NotEqual" };
  using place = folder({
    "other.sk": text,
    "old.while": "x := 0; while (x < 3) x := x + 1; if (x < 9) x := x + -1",
    "assert.while": "x := 1;\n  assert x",
    ...Object.fromEntries(Object.entries(uses).map(([word, tag]) => [`${tag}.while`, `x := 1;\nx := x ${word} 2`])),
  });
  const under = (...args) => place.run(...args, "--semantics", "other.sk");
  assert.equal((await under("run", "old.while")).out, "x = 2\n");
  assert.match((await under("analyse", "old.while")).out, /result: x ∈ \[2, 2\]/);
  assert.match((await under("analyse", "assert.while")).err, /^assert.while:2:3: unsupported: `assert` needs/);
  for (const [word, tag] of Object.entries(uses)) {
    const { status, err } = await under("run", `${tag}.while`);
    assert.equal(status, 2);
    assert.ok(err.startsWith(`${tag}.while:2:8: unsupported: \`${word}\` needs the constructor \`${tag}\``), err);
  }
}

const read = (path) => Deno.readTextFileSync(`${ROOT}/tests/${path}`);

Deno.test("the released semantics runs what it has, and refuses the rest in place", () =>
  checkSmallerSemantics(read("compatibility/0.1.0/semantics/while.sk")));

for (const machine of ["small_steps", "continuations"]) {
  Deno.test(`so does the machine with ${machine}`, () =>
    checkSmallerSemantics(
      read("engine/files/while_syntax.sk") + read(`engine/files/while_${machine}.sk`).replace(/^open .*/m, ""),
    ));
}

corpusTest(
  "so does the paper's semantics",
  () => checkSmallerSemantics(Deno.readTextFileSync(new URL("../paper/while.sk", CORPORA))),
);
