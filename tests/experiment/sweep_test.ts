import { compare, narrow, numeric, readPrograms, whileLanguage, widening } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNT, folderWith, LOOP, timeless, TWICE, whileThatFirst } from "./support.ts";

const statuses = (results) => results.cells().map(({ status }) => status);

Deno.test("workers and the calling thread agree", async () => {
  const programs = [COUNT, LOOP, { file: "names.while", text: "__proto__ := 1; constructor := __proto__" }, {
    file: "id.lam",
    text: "(λx. x) (λy. y)",
  }];
  const options = { programs, domains: ["interval", "octagon"], presets: ["paper"], work: 50_000 };
  const [there, here] = [await compare({ ...options, workers: 2 }), await compare({ ...options, workers: 0 })];
  assert.deepEqual(new Set(statuses(here)), new Set(["complete"]));
  assert.deepEqual(timeless(there), timeless(here));
  assert.deepEqual(there.cell(2, 1).points, here.cell(2, 1).points);
});

Deno.test("a worker that hangs or dies fails its cell alone", async () => {
  const faults = `if (isWorker && source.file.endsWith("hangs.while")) for (;;);
    if (isWorker && source.file.endsWith("dies.while")) process.exit(7);`;
  using folder = folderWith([
    { file: "a hangs.while", text: "x := 1" },
    { file: "b dies.while", text: "x := 2" },
    COUNT,
    { file: "language.js", text: whileThatFirst(faults) },
  ]);
  const programs = await readPrograms(folder.path, { language: `${folder.path}/language.js` });
  const sweep = { widenings: ["narrow"], workers: 1 };
  const hung = await compare({ ...sweep, programs: programs.slice(0, 1), timeout: 0.1, grace: 0.2 });
  const died = await compare({ ...sweep, programs: programs.slice(1) });
  assert.deepEqual([statuses(hung), statuses(died)], [["failed"], ["failed", "complete"]]);
  assert.match(hung.cell(0, 0).notes[0], /gave no answer/);
  assert.match(died.cell(0, 0).notes[0], /died.*status 7/);
});

Deno.test("what cannot be sent to a worker runs in the calling thread", async () => {
  const toTen = widening("ten", (step, inner) => inner({ ...step, limits: { thresholds: [10] } }));
  const own = await compare({ programs: [COUNT], domains: [numeric.parseDomain("zone")], widenings: [toTen] });
  assert.deepEqual(own.points(0, 0)[1].first.after.bounds.x, ["3", "10"]);

  const { file, text } = whileLanguage.definition.semantics;
  const language = whileLanguage.withSemantics({ file, text: text.replace(/\badd \((\w+), \w+\)/, "add ($1, $1)") });
  const edited = await compare({ programs: [{ file: "p", text: "x := 1 + 5" }], language, widenings: ["narrow"] });
  assert.deepEqual(edited.points(0, 0)[0].first.after.bounds.x, ["2", "2"]);
});

Deno.test("a cell that fails or runs out is shown as such", async () => {
  const throwing = widening("throws", () => {
    throw new RangeError("planted");
  });
  const programs = [
    { file: "endless.while", text: "x := 0; while (1) x := x + 1" },
    { file: "bad.while", text: "x := ;" },
    { file: "notes.txt", text: "" },
    ...await readPrograms("no such file.c"),
  ];
  const seen = [];
  const onProgress = ({ done, total }) => seen.push([done, total]);
  const results = await compare({
    programs,
    widenings: ["narrow", "none", throwing],
    work: 5000,
    workers: 0,
    onProgress,
  });
  assert.deepEqual(statuses(results), ["complete", "budget", "failed", ...Array(9).fill("error")]);
  assert.deepEqual(seen, Array.from({ length: 12 }, (_, i) => [i + 1, 12]));
  assert.deepEqual(results.precision("none"), { tighter: 0, looser: 0, equal: 0, incomparable: 0, undecided: 3 });
  for (
    const reason of [/1 budget, 1 failed, 9 error/, /RangeError: planted/, /1:6: syntax error/, /cannot read no such/]
  ) {
    assert.match(results.toText(), reason);
  }
  assert.match(await results.heatMap().svg(), />budget<.*>failed<.*>error</);
});

Deno.test("bad options are refused before anything runs or is written", async () => {
  using folder = folderWith([]);
  const refusals = [
    [{ domains: ["interval", "octogon"] }, /cannot read the domain "octogon"/],
    [{ widenings: [narrow(), "narrow+warrow"] }, /cannot be combined/],
    [{ widenings: [narrow] }, /a text or a strategy/],
    [{ widenings: "narrow" }, /takes a list/],
    [{ presets: ["best"] }, /no preset/],
    [{ contexts: [-1] }, /the context is/],
    [{ timeout: 0 }, /above 0/],
    [{ shard: [0, 2] }, /no shard 0\/2/],
    [{ baseline: "zone" }, /no configuration "zone"/],
    [{ workers: -1 }, /whole number/],
    [{ language: "cobol" }, /cobol/],
    [{ programs: ["count.while"] }, /readPrograms/],
  ];
  for (const [options, message] of refusals) {
    const sweep = compare({ programs: [TWICE], save: `${folder.path}/r`, onProgress: assert.fail, ...options });
    await assert.rejects(sweep, { name: "InputError", message });
  }
  assert.deepEqual([...Deno.readDirSync(folder.path)], []);
});

Deno.test({ name: "a sweep of texts needs no permission", permissions: "none" }, async () => {
  assert.deepEqual(statuses(await compare({ programs: [COUNT], widenings: ["narrow"] })), ["complete"]);
});
