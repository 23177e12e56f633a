import { parseHTML } from "npm:linkedom@0.18.15";
import { factsOf } from "../../lib/report/html/value_table.ts";
import { analyse, analyseToHtml, c, InputError, Language, scheme, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNTING, HOSTILE, longProgram } from "./programs.ts";

function report(source, options = {}, read?) {
  const { analysis, html } = analyseToHtml(c, source, options, read);
  const { document } = parseHTML(html);
  const data = JSON.parse(document.getElementById("data").textContent);
  const facts = (node) =>
    typeof data.values[node] === "string" ? [data.values[node]] : data.values[node].flatMap(facts);
  return { analysis, html, document, data, facts };
}

const untimed = (analysis) => JSON.stringify({ ...analysis, stats: { ...analysis.stats, ms: 0 } });
const blamed = (data) => data.findings.flatMap(({ blame }) => blame?.losses.map(({ text }) => text) ?? []);

Deno.test("the analysis is the one that the options ask for", () => {
  for (const options of [{}, { points: true }, { trace: 2 }, { preset: "precise", witness: true }]) {
    const [withPage, plain] = [report(COUNTING, options).analysis, analyse(c, COUNTING, options)].map(untimed);
    assert.deepEqual(JSON.parse(withPage), JSON.parse(plain));
  }
  const heard = [];
  report(COUNTING, { widening: "standard", onStep: ({ kind }) => heard.push(kind) });
  assert.deepEqual(heard.slice(0, 3), ["enter", "widen", "stable"]);
  assert.throws(() => analyseToHtml(whileLanguage, { file: "bad.while", text: "x :=" }, {}), InputError);
});

Deno.test("writing out every step spends no more work than writing out one", () => {
  const text = `int main() {
    int a = 0, b = 0, c = 0, d = 0, e = 0;
    while (a < 100) {
      a++;
      if (unknown()) b++; else c += 2;
      if (unknown()) d = d + a;
      for (int k = 0; k < b; k++) e++;
    }
  }`;
  const statuses = new Set();
  for (let work = 1; work < 4500; work += 500) {
    const options = { domain: "polyhedra", widening: "narrow", work };
    const { status, stats } = analyse(c, text, { ...options, points: true, trace: 1 });
    assert.equal(report({ file: "work.c", text }, options).analysis.stats.iterations, stats.iterations);
    statuses.add(status);
  }
  assert.deepEqual([...statuses], ["budget", "complete"]);
});

Deno.test("the page holds every value, and the steps of the setting that gave them", () => {
  for (const options of [{}, { domain: "disjunction(octagon)" }, { preset: "precise" }]) {
    const { analysis, data, facts } = report(COUNTING, { ...options, points: true, trace: true });
    assert.deepEqual(data.points.before.map(facts), analysis.points.map(({ before }) => factsOf(before.text)));
    assert.deepEqual(data.points.after.map(facts), analysis.points.map(({ after }) => factsOf(after.text)));
    assert.deepEqual(data.steps.value.map(facts), analysis.trace.map(({ value }) => factsOf(value.text)));
  }
});

Deno.test("a value is cut only into facts that hold on their own", () => {
  assert.deepEqual(factsOf("x ∈ [0, 1], y ∈ {‹f (a, ›, b} ∧ z = 1"), ["x ∈ [0, 1]", "y ∈ {‹f (a, ›, b}", "z = 1"]);
  assert.deepEqual(factsOf("(x = 1 ∧ y = 2) ∨ (x = 3)"), ["(x = 1 ∧ y = 2)\n∨ (x = 3)"]);
});

Deno.test("environments and heaps are cut into their bindings", () => {
  assert.deepEqual(
    factsOf('({s ↦ "(a, b", c ↦ #\\(}, Tail, {…, many @1:2 ↦ (#t, ()), @3:4 ↦ (), @3:4 ↦ (#f)})'),
    ['s ↦ "(a, b"', "c ↦ #\\(", "Tail", "…", "many @1:2 ↦ (#t, ())", "@3:4 ↦ ()", "@3:4 ↦ (#f)"],
  );
  for (const whole of ["([0, 1], [2, 3])", "({x ↦ λa}, {x ↦ λb})", "{({x ↦ λa}, Tail), ({x ↦ λb}, Inner)}"]) {
    assert.deepEqual(factsOf(whole), [whole]);
  }
});

Deno.test("the header names the kind of CFA, and sets the names in a note as code", () => {
  const source = { file: "a.scm", text: "(define (<b> x) x) (define (f x) (<b> x)) (f #t) (+ (f 1) 1)" };
  const options = { context: 1, cfa: "k", heap: "uncollected", domain: "octagon" };
  const { document } = parseHTML(analyseToHtml(scheme, source, options).html);
  assert.match(document.querySelector(".settings").textContent, /domain octagon.*context 1, as k-CFAheap uncollected/);
  assert.equal(document.querySelector(".notes code").textContent, "<b>");
});

Deno.test("a loss leads to its widening", () => {
  const { data, facts } = report(COUNTING);
  const [{ step, row }] = data.findings.find(({ row }) => row === 6).blame.losses;
  assert.deepEqual([row, data.steps.kind[step]], [2, "widen"]);
  assert.deepEqual(["previous", "joined", "value"].map((side) => facts(data.steps[side][step])[1]), [
    "j ∈ [10, 10]",
    "j ∈ [10, 12]",
    "j ∈ [10, +∞]",
  ]);
});

Deno.test("a relation that a widening gave up is blamed, and one that it kept is not", () => {
  const text = "int main() { int x = unknown(), y = x; while (unknown()) y++; assert(y <= x + 1); }";
  const losses = blamed(report({ file: "drift.c", text }, { domain: "octagon", widening: "narrow" }).data);
  assert.deepEqual(losses, ["gave up x - y ≥ -1."]);
});

Deno.test("the loop nearest above an assertion is blamed first", () => {
  const loop = (start) => `x = ${start}; while (unknown()) x++;\n`;
  const text = `int main() { int x;\n${loop(10)}${loop(20)}assert(x < 25);\n${loop(30)}}`;
  const losses = blamed(report({ file: "three.c", text }, { widening: "narrow" }).data);
  assert.deepEqual(losses.map((loss) => /\d+/.exec(loss)[0]), ["21", "11", "31"]);
});

Deno.test("an analysis that ran out claims nothing", () => {
  const { document, data } = report(COUNTING, { widening: "none", work: 500 });
  assert.match(document.getElementById("headline").textContent, /Out of budget/);
  assert.deepEqual([data.points, data.result], [{}, -1]);
  assert.deepEqual(data.findings.map(({ kind }) => kind), ["unknown", "unknown", "unknown"]);
});

Deno.test("an answer that the closing check rejects is not shown as complete", () => {
  const semantics = {
    file: "swap.sk",
    text: `type t = | Go
      type ab = | A | B
      val f (p: t): ab = branch A or let A = f p in B end`,
  };
  const language = new Language({ name: "swap", semantics, entry: "f" });
  const { analysis, html } = analyseToHtml(language, { file: "go", text: "Go" }, { preset: "paper" });
  assert.equal(analysis.status, "unverified");
  assert.match(
    parseHTML(html).document.querySelector("header").textContent,
    /Unverified: nothing is proved[^]*rejected/,
  );
});

Deno.test("an included file follows the program, with its findings", () => {
  const header = { file: "half.h", text: "int half(int n) {\r\n  return 2 / n;\r\n}\r\n" };
  const main = { file: "main.c", text: '#include "half.h"\nint main() { return half(unknown()); }\n' };
  const { data } = report(main, {}, () => header);
  assert.deepEqual(data.files, [{ name: "main.c", firstRow: 0 }, { name: "half.h", firstRow: 2 }]);
  assert.deepEqual(data.findings.map(({ row, label }) => [data.lines[row], label]), [[
    "  return 2 / n;",
    "division-by-zero",
  ]]);
});

Deno.test("markup in a program or its name stays text, and the policy allows nothing from outside", () => {
  const { html, document, data } = report(HOSTILE);
  assert.equal(document.querySelector("h1").textContent, HOSTILE.file);
  assert.equal(data.lines.join("\n"), HOSTILE.text);
  assert.deepEqual(html.match(/<\/?script|<!--|<img/g), ["<script", "</script", "<script", "</script"]);
  assert.match(html, /content="default-src 'none'; script-src 'sha256-[^' ]+'; style-src 'sha256-[^' ]+';/);
});

Deno.test("a page is far smaller than its values", () => {
  const { html, analysis } = report(longProgram(1500), { points: true, widening: "narrow" });
  const whole = analysis.points.reduce((sum, { before, after }) => sum + before.text.length + after.text.length, 0);
  assert.ok(html.length < whole / 4, `${html.length} against ${whole}`);
});

Deno.test("a lost bound is blamed on its own variable, not on a namesake", () => {
  const text = `int other(void) { int i = 0; while (unknown()) i += 3; return i; }
    int main() {
      other();
      for (int i = 0; unknown(); i -= 7);
      int i = 0;
      while (unknown()) i += 2;
      { int i = 5; while (unknown()) i--; assert(i > 0); }
      assert(i < 100);
    }`;
  const { findings } = report({ file: "namesakes.c", text }, { widening: "narrow" }).data;
  const rows = findings.filter(({ blame }) => blame).map(({ blame }) => blame.losses.map(({ row }) => row + 1));
  assert.deepEqual(rows, [[7], [6]]);
});

Deno.test("the header counts the steps and the widenings that the stepper holds", () => {
  const text = "int main() { int i = 0, j = 0; while (i < 9) { i++; j++; } assert(j == 9); }";
  const { html, data, analysis } = report({ file: "two_settings.c", text });
  const widenings = data.steps.kind.filter((kind) => kind === "widen").length;
  assert.ok(analysis.stats.widenings > widenings);
  assert.match(html, new RegExp(`<li>${data.totalSteps} steps</li><li>${widenings} widenings?</li>`));
});
