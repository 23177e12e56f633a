import { analyse, annotate, c, lambda, type Language, whileLanguage } from "../../mod.ts";
import { widthOf } from "../../lib/report/terminal.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, inMain } from "./support.ts";

function report(language: Language, text: string, options = {}) {
  return annotate(analyse(language, text, { points: true, witness: true }), text, options);
}

/** The listing, as pairs of code and what stands beside it. */
function rows(language: Language, text: string) {
  const lines = report(language, text).split("\n").filter((line) => line.includes("│"));
  return lines.map((line) => line.slice(5).split("│").map((part) => part.trim()));
}

Deno.test("the value of each statement stands beside it, and the invariant beside a loop", () => {
  assert.deepEqual(report(whileLanguage, COUNT).replace(/ \(\d+ iterations.*/, "").split("\n"), [
    "  1  x := 0;       │ x ∈ [0, 0]",
    "  2  while (x < 3) │ invariant: x ∈ [0, 3]",
    "  3    x := x + 1  │ x ∈ [1, 3]",
    "",
    "result: x ∈ [3, 3]",
    "program: complete; no assertions, no alarms",
    "",
  ]);
});

Deno.test("a line of several statements is cut between them", () => {
  assert.deepEqual(rows(whileLanguage, "x := 0; while (x < 3) x := x + 1; x := 9"), [
    ["x := 0;", "x ∈ [0, 0]"],
    ["while (x < 3) x := x + 1;", "invariant: x ∈ [0, 3]"],
    ["", "after: x ∈ [3, 3]"],
    ["x := 9", "x ∈ [9, 9]"],
  ]);
});

Deno.test("branches show what enters and what leaves them, and dead code is marked", () => {
  const body = "int x = rand(0, 9);\nif (x < 5) {\nx = 0;\n} else {\nx = 1;\n}\nreturn 0;\nx = 2;";
  assert.deepEqual(rows(c, inMain(body)).slice(2, 9).map(([, value]) => value), [
    "x ∈ [0, 4]",
    "x ∈ [0, 0]",
    "x ∈ [5, 9]",
    "x ∈ [1, 1]",
    "x ∈ [0, 1]",
    "x ∈ [0, 1]",
    "unreachable",
  ]);
});

Deno.test("verdicts, witnesses and alarms stand at their lines", () => {
  const text = inMain("int n = rand(0, 9);\nassert(n < 10);\nassert(n != 7);\nn = 1 / n;");
  assert.deepEqual(rows(c, text).slice(2, 6), [
    ["assert(n < 10);", "✓ proved"],
    ["assert(n != 7);", "? unknown; witness: fails with rand(0, 9) = 7"],
    ["", "given: n ∈ [0, 9]"],
    ["n = 1 / n;", "! alarm: division-by-zero; witness: fails with rand(0, 9) = 0"],
  ]);
  assert.match(report(c, text), /1 of 2 assertions proved, 1 unknown \(line 4\), 1 alarm \(line 5\)/);
});

Deno.test("of a large store, a line shows what it mentions and what its calls change", () => {
  const globals = Array.from({ length: 30 }, (_, i) => `g${i}`).join(", ");
  const text = `int ${globals};\nvoid f(void) { g9 = 9; }\n${inMain("g1 = g2 + 1;\nf();")}`;
  assert.deepEqual(rows(c, text).slice(-3, -1), [["g1 = g2 + 1;", "g1 ∈ [1, 1], g2 ∈ [0, 0]"], [
    "f();",
    "g9 ∈ [9, 9]",
  ]]);
});

Deno.test("the size of a listing follows the program, not the store or the longest line", () => {
  const text = Array.from({ length: 2000 }, (_, i) => `v${i} := ${i}`).join("; ") + `; s := 1${" + 1".repeat(2000)}`;
  const listed = report(whileLanguage, text).split("\nresult:")[0].split("\n");
  assert.match(listed[1999], /v1999 := 1999; │ v1999 ∈ \[1999, 1999\]$/);
  assert.match(listed[2000], /…$/);
  assert.ok(listed.every((line) => line.length < 200));
});

Deno.test("tabs and wide characters keep the column straight, and control characters are shown", () => {
  const text = "x := 1; /* 日本語 😀 */\n\ty := 2; /* e\u0301 \x1B[2J \u202E */\nz := 3";
  const lines = report(whileLanguage, text).split("\n").slice(0, 3).map((line) => line.split("│")[0]);
  assert.equal(widthOf("日本語 😀e\u0301"), 10);
  assert.equal(new Set(lines.map(widthOf)).size, 1);
  assert.equal(lines[1].trimEnd(), "  2      y := 2; /* e\u0301 ␛[2J \uFFFD */");
});

Deno.test("values are wrapped to a terminal, and lose nothing", () => {
  const text = "alpha := 1000;\nbeta := 2000;\ngamma := 3000;\ndelta := 4000";
  const narrow = report(whileLanguage, text, { columns: 64 });
  const words = (output: string) => output.split(/[\s│]+/);
  assert.ok(narrow.split("\n").slice(0, -2).every((line) => line.length <= 64));
  assert.deepEqual(words(narrow), words(report(whileLanguage, text)));
});

Deno.test("a functional program shows its values and its calls", () => {
  assert.match(report(lambda, "(λx. x) (λy. y)"), /│ \{?λy\}?\n[^]*calls:\n {2}1:1 → λx \(1:2\)\n/);
});

Deno.test("colours, the trace and the points appear only when asked for", async () => {
  using here = folder({ "p.while": COUNT });
  const { out } = await here.run("analyse", "p.while");
  assert.ok(!out.includes("\x1B") && !/trace:|points:/.test(out));
  const coloured = (await here.runWith({ colour: true }, "analyse", "p.while")).out;
  assert.notEqual(coloured, out);
  assert.equal(coloured.replaceAll("\x1B", "").replace(/\[\d+m/g, ""), out);
  const more = (await here.run("analyse", "p.while", "--trace", "--points")).out;
  assert.match(more, /2:1 While\n +before: x ∈ \[0, 3\]\n +after: +x ∈ \[3, 3\]/);
  assert.match(more, /widen +x ∈ \[0, \+∞\]/);
});
