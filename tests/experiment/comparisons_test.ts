import { compare, readResults } from "../../mod.ts";
import { assert } from "../assert.ts";
import { command, COUNT, folderWith, LOOP } from "./support.ts";

const DOUBLE = {
  file: "b/double.c",
  text: "int main() { int i = 0, j = 0; while (i < 9) { i++; j += 2; } assert(j == 18); }",
};
const trivial = (n) => ({ file: `b/trivial${n}.c`, text: `int main() { assert(${n}); }` });
const results = await compare({
  programs: [{ ...LOOP, file: "a/loop.c" }, DOUBLE, ...[1, 2, 3].map(trivial)],
  domains: ["interval", "octagon", "polyhedra"],
  widenings: ["standard", "narrow"],
  workers: 0,
});
const valuesOf = ({ rows }) => rows.map((row) => row.map((entry) => entry.value ?? entry));

Deno.test("at loop heads, only the invariants are compared", () => {
  const heads = results.at("loops");
  assert.deepEqual(heads.precision("polyhedra · narrow", "octagon · narrow"), {
    tighter: 1,
    looser: 0,
    equal: 1,
    incomparable: 0,
    undecided: 0,
  });
  assert.deepEqual(heads.points("double.c".padStart(10, "b/"), 5, 3).map(({ first }) => first.before.text), [
    "i ∈ [0, 9] ∧ j = 2·i",
  ]);
  assert.ok(results.precision(5, 3).tighter > 1);
  assert.match(heads.against(1).filter({ folder: "b" }).toText(), /against interval · narrow, at 1 loop head\./);
});

Deno.test("every loop head of a large program is kept, although its points are sampled", async () => {
  const text = Array.from({ length: 400 }, (_, i) => i % 100 === 7 ? `while (x < ${i}) x := x + 1` : "x := 0").join(
    ";\n",
  );
  const large = await compare({
    programs: [{ file: "p.while", text }],
    widenings: ["standard", "narrow"],
    points: 10,
    at: "loops",
    workers: 0,
  });
  assert.equal(large.precision("narrow").tighter, 4);
});

Deno.test("the matrix tells apart what the baseline cannot", () => {
  const narrowing = results.filter({ widening: "narrow" }).at("loops");
  assert.deepEqual(narrowing.summary().map(({ precision }) => precision.tighter), [0, 2, 2]);
  assert.deepEqual(valuesOf(narrowing.matrix()).map((row) => row.slice(1)), [["", 0, 0], [2, "", 0], [2, 1, ""]]);
  assert.deepEqual(valuesOf(narrowing.matrix("proved")).map((row) => row.slice(1)), [["", 0, 0], [1, "", 0], [
    2,
    1,
    "",
  ]]);
});

Deno.test("a pivot totals over any two facets, and never adds two configurations", () => {
  assert.deepEqual(results.pivot().header, ["domain", "standard", "narrow"]);
  assert.deepEqual(valuesOf(results.pivot()), [["interval", 3, 4], ["octagon", 4, 5], ["polyhedra", 4, 6]]);
  const byFolder = results.pivot({ rows: "domain", columns: "folder", measure: "programs" });
  assert.deepEqual(byFolder.rows.at(-1), ["polyhedra · narrow", { text: "1/1", value: 1 }, { text: "4/4", value: 4 }]);
  assert.equal(byFolder.rows.length, 6);
  assert.throws(() => results.pivot({ rows: "colour" }), /no facet `colour`/);
});

Deno.test("results are filtered and grouped as they stand", () => {
  const shapeOf = ({ programs, configurations }) => [programs.length, configurations.length];
  assert.deepEqual(shapeOf(results.filter({ program: /trivial[12]/, domain: ["octagon", "interval"] })), [2, 4]);
  assert.deepEqual(shapeOf(results.filter({ program: (file) => file.startsWith("a") })), [1, 6]);
  assert.deepEqual([...results.groupBy("folder")].map(([name, part]) => [name, ...shapeOf(part)]), [["a", 1, 6], [
    "b",
    4,
    6,
  ]]);
  assert.deepEqual([...results.groupBy("domain").keys()], ["interval", "octagon", "polyhedra"]);
  assert.deepEqual([...results.groupBy(({ file }) => file.length > 10).values()].map(shapeOf), [[2, 6], [3, 6]]);
  assert.equal(results.against(3).filter({ widening: "narrow" }).baseline, "octagon · narrow");
  assert.throws(() => results.filter({ domain: "zone" }), /keeps nothing; there are "interval"/);
});

Deno.test("the heat map folds its uniform rows", async () => {
  const [folded, whole] = await Promise.all([
    results.heatMap().svg(),
    results.heatMap("proved", { fold: false }).svg(),
  ]);
  assert.deepEqual([/>3 programs</.test(folded), /trivial/.test(folded), /double\.c/.test(folded)], [
    true,
    false,
    true,
  ]);
  assert.equal(whole.match(/trivial/g).length, 3);
});

Deno.test("the cactus counts the programs proved, and the scatter each program once", async () => {
  assert.match(results.cactus().text, /interval · narrow +3 .*polyhedra · narrow +5 /s);
  const scatter = await results.scatter("interval · narrow", "polyhedra · narrow", "iterations").svg();
  assert.match(scatter, /only polyhedra · narrow proves \(2\).*both prove \(3\)/);
  const endless = { file: "endless.while", text: "x := 0; while (1) x := x + 1" };
  const plain = await compare({
    programs: [COUNT, endless],
    widenings: ["none", "narrow"],
    work: 5000,
    workers: 0,
  });
  assert.match(plain.cactus({ cumulative: false }).text, /analysed.*none +1 .*narrow +2 /s);
  assert.match(await plain.scatter(0, 1).svg(), /one has no result \(1\)/);
  for (
    const view of [
      plain.cactus(),
      plain.filter({ program: "endless", widening: "none" }).cactus(),
      plain.scatter(0, 0, "gap"),
    ]
  ) {
    assert.doesNotMatch(await view.svg(), /NaN|undefined|Infinity/);
  }
});

Deno.test("the command shows each comparison of saved results", async () => {
  using folder = folderWith([{ file: "r.jsonl", text: results.toJsonLines() }]);
  const out = async (...args) => (await command(folder.path, ["--merge", "r.jsonl", ...args])).out;
  assert.equal(await out("--table=matrix", "--at=loops"), results.at("loops").matrix().toText());
  assert.equal(
    await out("--pivot=folder,domain", "--measure=alarms"),
    results.pivot({ rows: "folder", columns: "domain", measure: "alarms" }).toText(),
  );
  assert.equal(
    await out("--only=domain=octagon", "--only=domain=interval", "--columns=configuration,programs"),
    results.filter({ domain: ["interval", "octagon"] }).table("summary", ["configuration", "programs"]).toText(),
  );
});

Deno.test("results that were saved without loop heads say so, and are run again only for them", async () => {
  using folder = folderWith([]);
  const [save, sweep] = [`${folder.path}/r.jsonl`, {
    programs: [COUNT],
    widenings: ["standard", "narrow"],
    workers: 0,
  }];
  Deno.writeTextFileSync(save, (await compare(sweep)).toJsonLines().replace(/,"loops":\[\d*\]/g, ""));
  assert.match((await readResults(save)).at("loops").toText(), /no loop heads were saved/);
  await compare({ ...sweep, save, onProgress: assert.fail });
  assert.equal((await compare({ ...sweep, save, at: "loops" })).precision("narrow").tighter, 1);
});
