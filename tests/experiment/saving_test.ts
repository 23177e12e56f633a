import { fileURLToPath } from "node:url";
import { compare, readPrograms, readResults, whileLanguage, widening } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNT, folderWith, LOOP, timeless, TWICE, whileThatFirst } from "./support.ts";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const SWEEP = { programs: [COUNT, TWICE], widenings: ["standard", "narrow"], workers: 0 };

/** The results, and how many cells were run for them. */
async function counting(options) {
  let ran = 0;
  return { results: await compare({ ...SWEEP, ...options, onProgress: () => ran++ }), ran };
}

Deno.test("a sweep that is killed and resumed equals one that was not", async () => {
  // The first run stalls at its second program, so the kill always falls in the middle.
  const stall = `if (isWorker && Deno.args.includes("--json") && source.file.endsWith("twice.while")) {
    console.log("stalled");
    for (;;);
  }`;
  using folder = folderWith([COUNT, TWICE, { file: "z.while", text: "z := 1" }, {
    file: "language.js",
    text: whileThatFirst(stall),
  }]);
  const [save, language] = [`${folder.path}/results.jsonl`, `${folder.path}/language.js`];
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-q", "--no-check", "-RW", "--config", pathOf("../../deno.json"), pathOf("../../cli.ts"), "compare"]
      .concat(folder.path, "--lang", language, "--save", save, "--workers", "1", "--json")
      .concat("--widening", "standard", "--widening", "narrow"),
    stdout: "piped",
  }).spawn();
  for await (const _ of child.stdout) break;
  child.kill("SIGKILL");
  assert.equal((await child.status).signal, "SIGKILL");
  assert.equal((await readResults(save)).cells().filter(({ status }) => status === "missing").length, 4);

  const programs = await readPrograms(folder.path, { language });
  const { results, ran } = await counting({ programs, save });
  const whole = timeless(await compare({ ...SWEEP, programs }));
  assert.equal(ran, 4);
  assert.deepEqual(timeless(results), whole);
  assert.deepEqual(timeless(await readResults(save)), whole);
});

Deno.test("a file that is cut anywhere resumes", async () => {
  using folder = folderWith([]);
  const save = `${folder.path}/results.jsonl`;
  const whole = timeless(await compare({ ...SWEEP, save }));
  const bytes = Deno.readFileSync(save);
  const [header, sweep] = [bytes.indexOf(10), bytes.indexOf(10, bytes.indexOf(10) + 1)];
  const inCharacter = bytes.lastIndexOf(0xe2) + 1;
  const cuts = [[0, 4], [9, 4], [header, 4], [header + 30, 4], [sweep, 4], [inCharacter, 1], [bytes.length - 1, 0]];
  for (const [length, expected] of cuts) {
    Deno.writeFileSync(save, bytes.subarray(0, length));
    assert.equal((await counting({ save })).ran, expected, `cut at ${length}`);
    assert.deepEqual(timeless(await readResults(save)), whole);
  }
});

Deno.test("a cell is run again if anything that went into it has changed", async () => {
  const main = { file: "main.c", text: '#include "n.h"\nint main() { assert(N == 1); }' };
  using folder = folderWith([main, { file: "n.h", text: "#define N 1" }]);
  const save = `${folder.path}/results.jsonl`;
  const ranWith = async (options) => (await counting({ save, ...options })).ran;
  const { semantics } = whileLanguage.definition;
  const own = widening("own", (step, inner) => inner(step));
  assert.equal(await ranWith({}), 4);
  assert.equal(await ranWith({ programs: [TWICE, { ...COUNT, file: "moved.while" }], widenings: ["narrow(2)"] }), 0);
  assert.equal(await ranWith({ programs: [COUNT, { ...TWICE, text: `${TWICE.text}; y := 1` }] }), 2);
  assert.equal(await ranWith({ work: 9000 }), 4);
  assert.equal(
    await ranWith({ language: whileLanguage.withSemantics({ ...semantics, text: `${semantics.text} ` }) }),
    4,
  );
  assert.deepEqual([await ranWith({ widenings: [own] }), await ranWith({ widenings: [own] })], [2, 2]);

  const proved = async () =>
    (await compare({ ...SWEEP, programs: await readPrograms(folder.path), save, workers: 1 })).cell(0, 0).proved;
  assert.equal(await proved(), 1);
  Deno.writeTextFileSync(`${folder.path}/n.h`, "#define N 2");
  assert.equal(await proved(), 0);
  assert.deepEqual((await readResults(save)).cells().map(({ proved }) => proved), [0, 0]);
});

Deno.test("merged shards equal the whole, and an absent shard shows as missing", async () => {
  using folder = folderWith([]);
  const options = {
    programs: [COUNT, TWICE, LOOP, { ...COUNT, file: "copy.while" }],
    domains: ["interval", "octagon"],
  };
  const files = [1, 2, 3].map((index) => `${folder.path}/${index}.jsonl`);
  for (const [i, save] of files.entries()) {
    assert.equal((await counting({ ...options, save, shard: [i + 1, 3] })).ran, 4);
  }
  const whole = await compare({ ...SWEEP, ...options });
  assert.deepEqual(timeless(await readResults(files.toReversed())), timeless(whole));
  const part = await readResults(files.slice(1));
  assert.equal(part.cell(0, 0).status, "missing");
  assert.match(part.toText(), /not complete: 6 missing/);
});

Deno.test("a file that is not ours to extend is refused and left as it is", async () => {
  using folder = folderWith([]);
  const save = `${folder.path}/results.jsonl`;
  const good = (await compare(SWEEP)).toJsonLines();
  for (
    const [text, message] of [
      ["my thesis", /not a file of results/],
      ['{"schema":1}\n', /not a file of results/],
      [good.replace('"version":1', '"version":2'), /version 2/],
      [good.replace('{"cell"', '{"cell'), /neither a sweep nor a cell/],
      [good.replace('["0","0"]', '["zero","0"]'), /neither a sweep nor a cell/],
    ]
  ) {
    Deno.writeTextFileSync(save, text);
    await assert.rejects(compare({ ...SWEEP, save }), { name: "InputError", message });
    assert.equal(Deno.readTextFileSync(save), text);
  }
  Deno.writeTextFileSync(save, good);
  using other = Deno.openSync(save);
  other.lockSync(true);
  await assert.rejects(compare({ ...SWEEP, save, work: 9000 }), { message: /another sweep is writing/ });
});

// The fixture is never regenerated: every later release must open it.
Deno.test("results in version 1 of the format open", async () => {
  const results = await readResults(pathOf("version_1.jsonl"));
  assert.deepEqual(results.configurations.map(({ label }) => label), ["interval", "polyhedra*congruence"]);
  assert.deepEqual(results.summary().map(({ complete, proved }) => [complete, proved]), [[3, 1], [3, 2]]);
  assert.equal(results.points("twice.while", 1)[2].standing, "tighter");
  assert.deepEqual([results.cell("twice.while", 1).gap, results.cell("bad.while", 0).status], [0, "error"]);
});

// Nor is this one, whose values were saved as text alone.
Deno.test("results in version 1 still order the values of Scheme", async () => {
  const results = await readResults(pathOf("version_1_scheme.jsonl"));
  assert.deepEqual(results.precision("k=1"), { tighter: 2, looser: 0, equal: 4, incomparable: 0, undecided: 0 });
});
