import { assert } from "../assert.ts";
import { COUNT, folder, inMain, WHILE_SK } from "./support.ts";

const PROGRAMS = {
  "count.while": COUNT,
  "safe.c": inMain("int i = 0; while (i < 5) i++;\nassert(i == 5);"),
  "open.c": inMain("int n = unknown();\nassert(n != 7);"),
  "alarm.c": inMain("int n = unknown();\nreturn 1 / n;"),
  "pair.c": inMain("int i = 0, j = 0; while (unknown()) { i++; j++; }\nassert(i == j);"),
  "broken.while": "x := 1;\ny := ;",
  "endless.while": "x := 0; while (1) x := x + 1",
  "merge.lam": "(λf. (f (λx. x)) (f (λy. y))) (λg. g)",
};

Deno.test("--json gives the documented object", async () => {
  using here = folder(PROGRAMS);
  const { status, json: [analysis], err } = await here.run("analyse", "count.while", "--json");
  assert.deepEqual([status, err], [0, ""]);
  const { schema, file, language, result, assertions, alarms, stats } = analysis;
  assert.deepEqual({ schema, file, language, status: analysis.status, result, assertions, alarms }, {
    schema: 1,
    file: "count.while",
    language: "while",
    status: "complete",
    result: { reachable: true, text: "x ∈ [3, 3]", bounds: { x: ["3", "3"] } },
    assertions: [],
    alarms: [],
  });
  assert.ok(stats.iterations > 0 && !("points" in analysis) && !("trace" in analysis));
});

Deno.test("the exit status tells the outcomes apart, and the highest counts", async () => {
  using here = folder(PROGRAMS);
  const statusOf = async (...args: string[]) => (await here.run("analyze", ...args)).status;
  const cut = ["--widening", "none", "--timeout", "0.05"];
  assert.equal(await statusOf("safe.c"), 0);
  assert.equal(await statusOf("open.c"), 1);
  assert.equal(await statusOf("alarm.c"), 1);
  assert.equal(await statusOf("broken.while"), 2);
  assert.equal(await statusOf("endless.while", ...cut), 3);
  assert.equal(await statusOf("open.c", "safe.c"), 1);
  assert.equal(await statusOf("open.c", "missing.c", "safe.c"), 2);
  assert.equal(await statusOf("endless.while", "broken.while", ...cut), 3);
});

Deno.test("an answer that the closing check rejects is unverified, with the status 1", async () => {
  using here = folder({
    "flip.sk": `type t = | A | B
      val f (x: t): t = branch A or let A = f x in B end`,
  });
  const args = ["analyse", "flip.sk", "--eval", "f A"];
  const sound = await here.run(...args, "--json");
  assert.deepEqual([sound.status, sound.json[0].result.text], [0, "{A, B}"]);
  const paper = await here.run(...args, "--preset", "paper");
  assert.equal(paper.status, 1);
  assert.match(paper.out, /^unverified result: A$[^]*nothing is proved/m);
});

Deno.test("each file gives one line of JSON, and a bad one does not stop the others", async () => {
  using here = folder(PROGRAMS);
  const { json, err } = await here.run("analyse", "--json", "broken.while", "missing.c", "safe.c", "merge.lam");
  assert.deepEqual(json.map(({ file, status }) => `${file} ${status}`), [
    "broken.while error",
    "missing.c error",
    "safe.c complete",
    "merge.lam complete",
  ]);
  assert.deepEqual([json[0].error.line, json[0].error.column], [2, 6]);
  assert.deepEqual(json[3].result.closures, ["x", "y"]);
  assert.match(err, /^broken.while:2:6: syntax error/);
});

Deno.test("a fault that all files share is shown once, and is in the JSON of each", async () => {
  using here = folder(PROGRAMS);
  for (const option of [["--domain", "nope"], ["--lang", "nope"], ["--semantics", "nope.sk"], ["--context", "nope"]]) {
    const { status, json, err } = await here.run("analyse", "safe.c", "open.c", "--json", ...option);
    assert.equal(status, 2);
    assert.deepEqual(json.map(({ error }) => error.message.includes("nope")), [true, true]);
    assert.equal(err.trimEnd().split("\n").length, 1);
  }
});

Deno.test("each option reaches the analyser", async () => {
  using here = folder(PROGRAMS);
  const analysed = async (...args: string[]) => (await here.run("analyse", "--json", ...args)).json[0];
  assert.equal((await analysed("pair.c")).assertions[0].verdict, "unknown");
  assert.equal((await analysed("pair.c", "--domain=octagon")).assertions[0].verdict, "proved");
  assert.equal((await analysed("pair.c", "--preset", "precise")).assertions[0].verdict, "proved");
  assert.deepEqual((await analysed("count.while", "--widening", "standard")).result.bounds.x, ["3", "+oo"]);
  assert.deepEqual((await analysed("merge.lam", "--context", "1")).result.closures, ["y"]);
  assert.equal((await analysed("open.c", "--witness")).assertions[0].witness[0].value, "7");
  assert.ok((await analysed("count.while", "--trace")).trace.some(({ kind }) => kind === "widen"));
  const loop = (await analysed("count.while", "--points")).points.find(({ loop }) => loop);
  assert.deepEqual([loop.line, loop.before.text, loop.after.text], [2, "x ∈ [0, 3]", "x ∈ [3, 3]"]);
});

Deno.test("--semantics changes the interpreter and the analyser alike", async () => {
  using here = folder({
    "sum.while": "x := 2 + 5",
    "twice.sk": WHILE_SK.replace("add (v1, v2)", "let v = add (v1, v2) in add (v, v)"),
  });
  for (const [options, value] of [[[], 7], [["--semantics", "twice.sk"], 14]] as const) {
    assert.equal((await here.run("run", "sum.while", ...options)).out, `x = ${value}\n`);
    const { json } = await here.run("analyse", "sum.while", "--json", ...options);
    assert.equal(json[0].result.text, `x ∈ [${value}, ${value}]`);
  }
});

Deno.test("--html writes a page, and leaves the usual output as it is", async () => {
  using here = folder({ "a/count.while": COUNT, "b/count.while": "other := 1" });
  const { json: [analysis] } = await here.run("analyse", "a/count.while", "--json", "--html", "page.html");
  assert.ok(analysis.status === "complete" && !("points" in analysis) && !("trace" in analysis));
  assert.match(here.read("page.html"), /^<!doctype html>[^]*<\/html>\s*$/i);
  assert.equal((await here.run("analyse", "a", "--html", "page.html")).out, (await here.run("analyse", "a")).out);

  assert.equal((await here.run("analyse", "a", "b", "--html", "pages/")).status, 0);
  assert.deepEqual(here.list("pages"), ["count.while-2.html", "count.while.html"]);
  assert.match(here.read("pages/count.while-2.html"), /other := 1/);
  assert.deepEqual(here.list(), ["a", "b", "page.html", "pages"]);
});

Deno.test("--html replaces no input, and a failed analysis leaves an old page", async () => {
  using here = folder({
    ...PROGRAMS,
    "w.sk": WHILE_SK,
    "h.h": "int g;",
    "h.c": `#include "h.h"\n${inMain("")}`,
    old: "old",
  });
  Deno.symlinkSync("count.while", `${here.directory}/link`);
  const cases = [
    [["count.while", "--html", "./count.while"], /one of the input files/],
    [["count.while", "--html", "link"], /one of the input files/],
    [["count.while", "--semantics", "w.sk", "--html", "w.sk"], /one of the input files/],
    [["h.c", "--html", "h.h"], /one of the input files/],
    [["--html", "count.while", "safe.c"], /would replace the program count.while/],
    [["count.while", "safe.c", "--html", "page.html"], /needs a directory for 2 files/],
    [["count.while", "--html", "no/page.html"], /its directory does not exist/],
    [["broken.while", "--html", "old"], /syntax error/],
  ] as const;
  const contents = () => here.list().map(here.read);
  const before = contents();
  for (const [args, message] of cases) {
    const { status, err } = await here.run("analyse", ...args);
    assert.equal(status, 2);
    assert.match(err, message);
    assert.deepEqual(contents(), before);
  }
});
