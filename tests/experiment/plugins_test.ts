import { compare } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder as folderOf } from "../cli/support.ts";
import { COUNT, LOOP } from "./support.ts";

const IMPORT = `import { numeric, widening } from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};\n`;

const MINE = `${IMPORT}import { isMainThread } from "node:worker_threads";
import { bound } from "./bound.js";
const upTo = (limit) => widening("to", (step, inner) => inner({ ...step, limits: { thresholds: [limit] } }));
const where = widening("where", () => { throw new Error(isMainThread ? "in the caller" : "in a worker"); });
export const domains = { Mine: numeric.zones, signs2: numeric.signDomain() };
export const strategies = { to: upTo, fixed: upTo(bound), where };`;

Deno.test("a module's names serve in `analyse`, alone and among shipped ones", async () => {
  using folder = folderOf({
    "mine.js": MINE,
    "bound.js": "export const bound = 7;",
    "count.while": COUNT.text,
    "loop.c": LOOP.text,
  });
  const analyse = async (file, ...args) =>
    (await folder.run("analyse", file, "--json", "--use=mine.js", ...args)).json[0];
  assert.deepEqual((await analyse("count.while", "--widening=to(50)")).result.bounds.x, ["3", "50"]);
  assert.deepEqual((await analyse("count.while", "--widening=delay(1)+fixed")).result.bounds.x, ["3", "7"]);
  const { assertions } = await analyse("loop.c", "--domain=disjunction(mine*signs2, 2)");
  assert.deepEqual(assertions.map(({ verdict }) => verdict), ["proved", "proved"]);
  assert.match((await analyse("loop.c", "--domain=mien")).error.message, /The domains are .*mine, signs2/);
  assert.equal((await folder.run("validate", "--lang=while", "--use=mine.js", "--domain=mine", "--runs=2")).status, 0);
});

Deno.test("its cells run in workers and resume, until a file of the module changes", async () => {
  using folder = folderOf({ "mine.js": MINE, "bound.js": "export const bound = 7;" });
  const [use, save] = [`${folder.directory}/mine.js`, `${folder.directory}/r.jsonl`];
  const sweep = async (widenings, workers = 1) => {
    const ran = [];
    const results = await compare({
      programs: [COUNT],
      widenings,
      use,
      save,
      workers,
      onProgress: ({ label }) => ran.push(label),
    });
    return { results, ran };
  };
  const boundIn = ({ results }) => results.points(0, "fixed")[1].first.after.bounds.x[1];
  assert.match((await sweep(["where"])).results.cell(0, 0).notes[0], /in a worker/);
  assert.match((await sweep(["where"], 0)).results.cell(0, 0).notes[0], /in the caller/);
  assert.equal(boundIn(await sweep(["narrow", "fixed", "to(4)"])), "7");
  assert.deepEqual((await sweep(["narrow", "fixed", "to(4)", "to(5)"])).ran, ["to(5)"]);
  Deno.writeTextFileSync(`${folder.directory}/bound.js`, "export const bound = 8;");
  const edited = await sweep(["narrow", "fixed"]);
  assert.deepEqual([edited.ran, boundIn(edited)], [["fixed"], "8"]);
});

Deno.test("a module that cannot serve is refused", async () => {
  for (
    const [text, message] of [
      ["export const x = 1;", /exports no `domains` and no `strategies`/],
      ["export const domains = [1];", /`domains` is an object/],
      ["export const domains = { oct: {} };", /the name `oct` is taken/],
      ["export const strategies = { narrowing: {} };", /the name `narrowing` is taken/],
      ['export const domains = { "a b": {} };', /the name `a b` is not/],
      [`${IMPORT}export const domains = { mine: { ...numeric.signDomain(), meet: 1 } };`, /`mine` lacks meet/],
      ["export const domains = { mine: () => undefined };", /`mine` lacks name, top, leq/],
      ['throw new Error("on purpose");', /cannot use m\.js: Error: on purpose/],
    ]
  ) {
    using folder = folderOf({ "m.js": text, "count.while": COUNT.text });
    const { status, out, err } = await folder.run("compare", "count.while", "--use=m.js", "--domain=mine");
    assert.deepEqual([status, out], [2, ""]);
    assert.match(err, message);
  }
});
