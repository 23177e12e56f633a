import { compare, numeric, readPrograms, readResults } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder as folderOf } from "../cli/support.ts";
import { COUNT, HASTY, LOOP, OFF_BY_ONE } from "./support.ts";

const here = (options) => compare({ workers: 0, ...options });
const task = (file, verdict, property = "unreach-call") =>
  `format_version: '2.0'\ninput_files: '${file}'\nproperties:\n  - property_file: ../properties/termination.prp\n` +
  `    expected_verdict: true\n  - property_file: ../properties/${property}.prp\n    expected_verdict: ${verdict}\n`;

Deno.test("a run refutes a bound, a relation, a congruence, an unreachable point and a proof", async () => {
  const shifted = (name) => {
    const sound = numeric.parseDomain(name);
    const shift = (value) => value.kind === "binary" ? numeric.binary("+", value, numeric.constant(1)) : value;
    return { ...sound, assign: (state, target, value) => sound.assign(state, target, shift(value)) };
  };
  for (
    const [domain, body, reason, points] of [
      [shifted("interval"), "int x = 1; int y = x + 1; y++;", /y ∈ \[3, 3\], but a run has x = 1, y = 2/],
      [shifted("octagon"), "int x = unknown(); int y = x + 1; y++;", /but a run has x = -?\d+, y = /],
      [shifted("congruence"), "int x = unknown(); int y = x * 2; x++;", /mod 2.*but a run has/],
      [HASTY, "int x = 0; if (x <= 0) { while (1); }", /is ⊥, but a run comes there/],
      [
        HASTY,
        "int x = rand(2, 3); assert(x < 3);",
        /assertion at 1:\d+ is called (proved|unreachable), but a run fails it/,
        0,
      ],
    ]
  ) {
    for (const gap of [true, false]) {
      const programs = [{ file: "p.c", text: `int main() { ${body} }` }];
      const results = await here({ programs, domains: ["polyhedra*congruence", domain], gap, points });
      assert.equal(results.cell(0, 0).falseProof, undefined);
      assert.match(results.cell(0, 1).falseProof ?? `not flagged: ${body}`, reason);
    }
  }
});

Deno.test("no sound configuration is accused", async () => {
  const programs = await readPrograms(new URL("../../examples", import.meta.url).pathname);
  const configurations = [{ domain: "octagon*congruence", widening: "partition(2)+unroll(1)+narrow", context: 1 }];
  const results = await here({ programs, presets: ["default"], configurations, work: 30_000, gap: false });
  assert.deepEqual(results.falseProofs(), []);
  assert.ok(results.summary().every(({ complete }) => complete > programs.length / 2));
});

Deno.test("a false proof scores nothing, and every table and plot flags it", async () => {
  const programs = [{ ...LOOP, expected: "safe" }, { ...OFF_BY_ONE, expected: "unsafe" }, COUNT];
  const results = await here({ programs, domains: ["octagon", HASTY], gap: false });
  assert.match(results.cell("bug.c", "hasty").falseProof, /expected to be unsafe/);
  assert.deepEqual(
    results.summary().map((
      { assertions, proved, programs, falseProofs },
    ) => [assertions, proved, programs, falseProofs]),
    [[2, 2, 1, 0], [2, 0, 0, 3]],
  );
  assert.equal(results.precision("hasty", "octagon").tighter, 0);
  const measures = ["proved", "alarms", "precision", "gap", "iterations", "widenings", "ms"];
  const tables = [
    ...["summary", "cells", "matrix", "pivot", ...measures].map((kind) => results.table(kind)),
    results.matrix("proved"),
    results.table("summary", ["configuration", "ms"]),
    results.table("proved", ["program", "octagon"]),
  ];
  for (const table of tables) {
    const body = table.toLatex().replace(/^%.*/gm, "");
    for (const text of [table.toText(), table.toCsv(), table.toMarkdown(), table.toHtml(), body]) {
      assert.match(text, /false proof/);
    }
  }
  const plots = [
    results.cactus(),
    results.precisionAgainstCost(),
    ...measures.flatMap((measure) => [results.heatMap(measure), results.scatter(0, 1, measure)]),
  ];
  for (const plot of plots) {
    assert.match(await plot.svg({ title: false }), />false proof: hasty \(3\)</);
    assert.doesNotMatch(await plot.svg(), /NaN|undefined/);
    assert.match(plot.text, /false proof/);
  }
});

Deno.test("verdicts come from tables and tasks, however the programs are named", async () => {
  using folder = folderOf({
    "set/a/1.c": LOOP.text,
    "set/b/1.c": OFF_BY_ONE.text,
    "set/b/2.c": "int main() {}",
    "set/verdicts.tsv": "file\tverdict\na/1.c\tsafe\nb/1.c\tunsafe\nb/2.c\tunknown\ngone.c\tsafe\n",
    "set/a/1.yml": task("1.c", true),
    "set/b/1.yml": task("1.c", false).replaceAll("verdict: ", "verdict:\u00A0"),
    "set/b/2.yml": task("2.c", false, "no-overflow"),
    "set/other.yml": "steps: [1]",
    "elsewhere/plain.txt": "# A comment\n./a/1.c  TRUE\nb\\1.c false\n",
    "elsewhere/sheet.csv":
      'My set;;\r\n\r\nnote;Expected verdict;Program\r\n"a;b";safe;"a/1.c"\r\n;Unsafe; b/1.c\r\n;;\r\n',
    "elsewhere/tasks.tsv": "../set/a/1.yml\ttrue\n../set/b/1.yml\tfalse(unreach-call)\n",
  });
  const verdictsOf = async (...args) =>
    (await folder.run("compare", "--workers=0", "--domain=octagon", "--json", ...args)).json.map(({ expected }) =>
      expected
    );
  for (
    const source of ["set/verdicts.tsv", "set", "elsewhere/plain.txt", "elsewhere/sheet.csv", "elsewhere/tasks.tsv"]
  ) {
    assert.deepEqual(await verdictsOf("set", "--expect", source), ["safe", "unsafe", undefined], source);
  }
  assert.deepEqual(await verdictsOf("set/b/1.yml", "set/a/1.yml", "set/b/2.yml"), ["unsafe", "safe", undefined]);
  // The table's `1.c` is the file beside it, and not another of that name.
  Deno.writeTextFileSync(`${folder.directory}/set/a/own.tsv`, "1.c\tsafe\n");
  assert.deepEqual(await verdictsOf("set", "--expect", "set/a/own.tsv"), ["safe", undefined, undefined]);
});

Deno.test("verdicts that cannot be read are refused, with their place", async () => {
  for (
    const [name, text, message] of [
      ["v.tsv", "file\tverdict\na/1.c\tsave\n", /v\.tsv:2:7: verdict error: `save` is no verdict/],
      ["v.tsv", "file\tverdict\na/1.c\n", /v\.tsv:2:1: .*a file and its verdict/],
      ["v.tsv", "a/1.c\tsafe\na/1.c\tunsafe\n", /v\.tsv:2:1: .*unsafe here, but also safe/],
      ["v.tsv", "1.c\tsafe\n", /v\.tsv:1:1: .*could be .*a\/1\.c or .*b\/1\.c/],
      ["v.tsv", "file\tresult\texpected\na/1.c\tsafe\tunsafe\n", /v\.tsv:1:13: .*keep one/],
      ["v.tsv", "9.c\tsafe\n", /no verdict .* for any of the programs/],
      ["v.tsv", "", /gives no verdict/],
      ["v.yml", "input_files: [a/1.c\nproperties:", /v\.yml:\d+:\d+: .*not YAML/],
      ["v.yml", "properties: []", /v\.yml:1:1: .*`input_files`/],
      ["v.yml", task("a/1.c", "perhaps"), /v\.yml:\d+:\d+: .*true or false/],
    ]
  ) {
    using folder = folderOf({ "a/1.c": LOOP.text, "b/1.c": LOOP.text, [name]: text });
    const { status, out, err } = await folder.run("compare", "a", "b", "--expect", name, "--save", "r.jsonl");
    assert.deepEqual([status, out, folder.list()], [2, "", ["a", "b", name]]);
    assert.match(err, message);
  }
});

Deno.test("a false proof fails the command, and a corrected verdict clears it without a new run", async () => {
  using folder = folderOf({
    "loop.c": LOOP.text,
    "bug.c": OFF_BY_ONE.text,
    "right.tsv": "loop.c\tsafe\nbug.c\tunsafe\n",
    "wrong.tsv": "loop.c\tunsafe\nbug.c\tunsafe\n",
  });
  const sweep = (...args) => folder.run("compare", ".", "--workers=0", "--domain=octagon", "--save=r.jsonl", ...args);
  assert.equal((await sweep()).status, 1);
  assert.equal((await sweep("--expect=right.tsv")).status, 0);
  const wrong = await sweep("--expect=wrong.tsv");
  assert.deepEqual([wrong.status, /UNSOUND: 1 false proof\./.test(wrong.out)], [4, true]);
  const hidden = await folder.run("compare", "--merge", "r.jsonl", "--only", "program=bug", "--save", "copy.jsonl");
  assert.deepEqual([hidden.status, /hides 1 false proof/.test(hidden.err)], [4, true]);
  assert.equal((await folder.run("compare", "--merge", "copy.jsonl", "--expect=right.tsv")).status, 0);
  const results = await readResults(`${folder.directory}/copy.jsonl`);
  assert.deepEqual([results.falseProofs().length, results.expecting(() => undefined).falseProofs().length], [1, 0]);
  assert.equal(folder.read("r.jsonl").match(/"cell"/g).length, 2);
});

Deno.test("runs treat overflow as the analysis does, and a table says what its proofs assume", async () => {
  const text = "int main() { int x = rand(2147483646, 2147483647); x++; assert(x > 0); }";
  const found = [];
  for (const overflow of ["assume", "alarm", "wrap"]) {
    const results = await here({ programs: [{ file: "p.c", text }], widenings: ["narrow"], overflow });
    assert.deepEqual(results.falseProofs(), []);
    found.push(/rest on assumptions: signed-overflow in 1 program/.test(results.toText()));
  }
  assert.deepEqual(found, [true, false, false]);
});
