import { assert } from "../assert.ts";
import { command, COUNT, folderWith, LOOP } from "./support.ts";

const HERE = ["--workers", "0"];

Deno.test("compare prints a table or JSON, writes each export, and shows progress only on a terminal", async () => {
  using folder = folderWith([COUNT, LOOP]);
  const sweep = [
    ".",
    ...HERE,
    "--domain",
    "octagon",
    "--widening",
    "standard",
    "--widening",
    "thresholds(3, 20)+narrow",
  ];
  const exports = { csv: /^program,/, markdown: /^\| program/, latex: /^\\begin/, html: /<table.*<svg.*<svg/s };
  const all = Object.entries({ ...exports, "heat-map": /^<svg.*Assertions proved/, plot: /^<svg.*against cost/ });
  const text = await command(folder.path, [
    ...sweep,
    "--table",
    "proved",
    ...all.flatMap(([name]) => [`--${name}`, name]),
  ]);
  assert.match(text.out, /loop\.c +1\/2 +2\/2/);
  assert.deepEqual([text.status, text.err], [1, ""]);
  for (const [name, start] of all) assert.match(Deno.readTextFileSync(`${folder.path}/${name}`), start);

  const json = await command(folder.path, [...sweep, "--json", "--baseline", "2"], true);
  const cells = json.out.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(cells.map(({ proved, precision }) => [proved, precision.looser > 0]), [[0, true], [0, false], [
    1,
    true,
  ], [2, false]]);
  assert.match(json.err, /4 of 4 cells/);
});

Deno.test("the exit status is the highest of the cells", async () => {
  using folder = folderWith([COUNT, LOOP, { file: "endless.while", text: "x := 0; while (1) x := x + 1" }]);
  const statusOf = async (...args) => (await command(folder.path, [...HERE, "--domain", "octagon", ...args])).status;
  assert.equal(await statusOf("loop.c"), 0);
  assert.equal(await statusOf("loop.c", "--domain", "interval"), 1);
  assert.equal(await statusOf("loop.c", "absent.c"), 2);
  assert.equal(await statusOf("endless.while", "absent.c", "--widening", "none", "--work", "2000"), 3);
});

Deno.test("shards are run and merged from the command line", async () => {
  using folder = folderWith([COUNT, LOOP]);
  const run = (...args) => command(folder.path, args);
  for (const i of [1, 2]) {
    assert.equal((await run(".", ...HERE, "--domain", "zone", "--shard", `${i}/2`, "--save", `${i}.jsonl`)).status, 0);
  }
  const half = await run("--merge", "1.jsonl", "--save", "all.jsonl");
  assert.deepEqual([half.status, /1 missing/.test(half.out)], [3, true]);
  await run("--merge", "2.jsonl", "--save", "all.jsonl");
  assert.deepEqual(await run("--merge", "all.jsonl"), await run("--merge", "1.jsonl", "2.jsonl"));

  for (
    const [args, message] of [
      [["--merge", "1.jsonl", "--csv", "2.jsonl"], /holds saved results/],
      [["--merge", "1.jsonl", "--save", "loop.c"], /not a file of results/],
      [["--merge", "1.jsonl", "--domain", "zone"], /takes no --domain/],
      [[".", "--csv", "loop.c"], /one of the input files/],
      [[".", "--csv", "out", "--save", "./out"], /two outputs/],
      [[".", "--shard", "1/2"], /needs --save/],
      [[".", "--shard", "half", "--save", "out"], /takes I\/N/],
      [[".", "--table", "all"], /no table `all`/],
      [[], /needs a file/],
    ]
  ) {
    const { status, out, err } = await run(...args);
    assert.deepEqual([status, out], [2, ""]);
    assert.match(err, message);
  }
});
