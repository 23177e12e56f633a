/** The depth of a program is never depth of the JavaScript stack. */
import { analyse, c, Language, run, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";

function assertGives(language, text, value, options) {
  const program = language.load(text);
  assert.match(run(language, program).results[0], new RegExp(`x = ${value}\\b`));
  assert.deepEqual(analyse(language, program, options).result.bounds.x, [`${value}`, `${value}`]);
}

const inMain = (body) => `int main() { int x = 0; ${body} }`;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("");

Deno.test("100,000 statements", () => {
  assertGives(whileLanguage, `x := 0${"; x := x + 1".repeat(100_000)}`, 100_000);
  assertGives(c, inMain("x = x + 1;".repeat(100_000)), 100_000);
});

Deno.test("a sequence nested 30,000 deep, with its points, and under the paper's algorithm", () => {
  const terms = new Language({ ...whileLanguage.definition, parse: undefined });
  const text = `Seq(Assign(x, Const 0), ${"Seq(Assign(x, Plus(Var x, Const 1)), ".repeat(30_000)}Skip${
    ")".repeat(30_001)
  }`;
  for (const options of [{ points: true }, { preset: "paper" }]) assertGives(terms, text, 30_000, options);
});

Deno.test("a loop of 1,000,000 rounds", () => {
  assertGives(whileLanguage, "x := 0; while (x < 1000000) x := x + 1", 1_000_000);
});

Deno.test("a recursion 100,000 deep runs", () => {
  const text = `int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); } ${inMain("x = depth(100000);")}`;
  assertGives(c, text, 100_000, { domain: "polyhedra" });
});

Deno.test("10,000 else if", () => {
  assertGives(whileLanguage, `x := 9999; ${times(10_000, (i) => `if (x == ${i}) x := x + 1 else `)} skip`, 10_000);
  assertGives(c, inMain(`x = 9999; ${times(10_000, (i) => `if (x == ${i}) x++; else `)};`), 10_000);
});

Deno.test("a sum of 10,000 terms", () => {
  assertGives(whileLanguage, `y := 1; x := y${" + y".repeat(9999)}`, 10_000);
  assertGives(c, inMain(`int y = 1; x = y${" + y".repeat(9999)};`), 10_000);
});

Deno.test("1,000 nested blocks, brackets and loops", () => {
  assertGives(
    whileLanguage,
    `${"{ skip; ".repeat(1000)}x := ${"(".repeat(100)}1${")".repeat(100)}${"}".repeat(1000)}`,
    1,
  );
  assertGives(whileLanguage, `x := ${"(".repeat(1000)}1${")".repeat(1000)}`, 1);
  assertGives(whileLanguage, `x := 0; ${"while (x < 1) { ".repeat(1000)}x := 1${"}".repeat(1000)}`, 1);
  assertGives(c, inMain(`${"{ int y = 1; ".repeat(1000)}x = y;${"}".repeat(1000)}`), 1);
});

Deno.test("deeper nesting is refused with its place", () => {
  assert.throws(() => whileLanguage.load(`x := ${"(".repeat(1_000_000)}`), {
    message: /nested more than 1200 deep/,
    line: 1,
  });
});

Deno.test("an error deep inside conditionals costs no backtracking", () => {
  const text = `${"if (1) if (1) skip else if (1) { ".repeat(60)}?${"}".repeat(60)}`;
  assert.throws(() => whileLanguage.load(text), { column: text.indexOf("?") + 1 });
});

Deno.test("calls that double at each of 40 levels are merged", () => {
  const functions = times(40, (i) => `void f${i + 1}() { f${i}(); f${i}(); }\n`);
  const { status, assertions } = analyse(
    c,
    `int g; void f0() { g++; }\n${functions}${inMain("f40(); assert(g > 0);")}`,
  );
  assert.deepEqual([status, assertions[0].verdict], ["complete", "proved"]);
});
