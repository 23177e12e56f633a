import { analyse, Interpreter, lambda, Random, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSound } from "../engine/support.ts";

const file = new URL("../compatibility/0.1.0/semantics/lambda.sk", import.meta.url);
const withoutLet = lambda.withSemantics({ file: "lambda.sk", text: Deno.readTextFileSync(file) });
const valueOf = (text, language = lambda) => run(language, text).results[0];

Deno.test("`let` binds a term or a function, under a semantics with `Let` or without", () => {
  for (const language of [lambda, withoutLet]) {
    assert.equal(valueOf("let id = λx. x in id id (λy. y)", language), "λy. y");
    assert.equal(valueOf("let first a b = a in first (λx. x) (λy. y)", language), "λx. x");
    assert.equal(valueOf("let x = λa. a in let x = let y = x in y (λb. b) in x", language), "λb. b");
    assert.equal(valueOf("(λf. f) let g = λz. z in g", language), "λz. z");
  }
});

Deno.test("a `let` is no call, and is shown as it is written", () => {
  const analysis = analyse(lambda, "let id x = x in id (λy. y)");
  assert.deepEqual([analysis.result.closures, analysis.calls.length], [["y"], 1]);
  assert.equal(valueOf("λa. (let b = a in b) a"), "λa. (let b = a in b) a");
});

Deno.test("`let` and `in` are still names", () => {
  assert.equal(valueOf("(λlet in. let in) (λx. x) (λy. y)"), "λy. y");
  assert.equal(valueOf("(λin. let x = (in) in x in) (λinner. inner)"), "λinner. inner");
});

Deno.test("a faulty `let` is refused in place", () => {
  const refusals = [
    ["let f = λx. f in f", 13, /`f` is unbound/],
    ["let f x = x in x", 16, /`x` is unbound/],
    ["(let x = λy. y in x) x", 22, /`x` is unbound/],
    ["let x = λy. y", 14, /`in`/],
    ["let x in x", 1, /is written `let x = t in u`/],
  ];
  for (const [text, column, message] of refusals) assert.throws(() => lambda.load(text), { column, message }, text);
});

Deno.test("a chain of `let` has any length", () => {
  assert.equal(valueOf(`let x = λy. y in ${"let x = x in ".repeat(20_000)}x`), "λy. y");
  assert.throws(() => lambda.load("let x = ".repeat(5000)), /nested more than/);
});

Deno.test("random terms with `let` end as their expansions do, and their analyses contain their runs", () => {
  const random = new Random(3);
  function term(size, scope) {
    const name = random.pick(["x", "y", "z"]);
    if (size <= 1) return scope.length > 0 && random.below(4) > 0 ? random.pick(scope) : `(λ${name}. ${name})`;
    const left = 1 + random.below(size - 1);
    const roll = random.below(4);
    if (roll === 0) return `(λ${name}. ${term(size - 1, [...scope, name])})`;
    if (roll === 1) return `(${term(left, scope)} ${term(size - left, scope)})`;
    return `(let ${name} = ${term(left, scope)} in ${term(size - left, [...scope, name])})`;
  }
  const programs = Array.from({ length: 40 }, () => `let x = λa. a in ${term(12, ["x"])} x`);
  const interpreters = [lambda, withoutLet].map((language) => new Interpreter(language));
  for (const text of programs) {
    const [own, expanded] = interpreters.map((each) => each.run(text, { steps: 5000 }).results[0]?.slice(0, 3));
    assert.equal(own, expanded, text);
  }
  for (const context of [0, 1]) {
    assert.ok(assertSound(lambda, { context }, programs, { seed: 0, runs: 1, steps: 500 }) > 300);
  }
});
