/** Programs that others wrote, with their known answers. */
import { analyse, Analyser, c, scheme } from "../../mod.ts";
import { assert } from "../assert.ts";
import { benchmarkFiles, CORPORA, corpusTest } from "../corpora.ts";
import { DOMAINS, isProved, WIDENINGS } from "./support.ts";

function programsIn(sets, wanted) {
  return benchmarkFiles(sets).filter(({ safe }) => safe === wanted).map(({ source, read }) => c.load(source, read));
}

function countProved(options, programs) {
  const analyser = new Analyser(c, options);
  return programs.filter((program) => {
    const { status, certified, assertions } = analyser.analyse(program);
    if (options.certify && status !== "budget") assert.equal(certified, true, program.source.file);
    return assertions.every(({ verdict }) => isProved(verdict));
  }).length;
}

const SETS = ["code2inv", "svcomp-loops", "svcomp-recursive"];

corpusTest("the presets prove the safe files that they are known to, and each solution is certified", () => {
  const counts = (preset) => SETS.map((set) => countProved({ preset, certify: true }, programsIn([set], true)));
  assert.deepEqual(counts("default"), [59, 3, 2]);
  assert.deepEqual(counts("precise"), [124, 32, 16]);
});

corpusTest("no unsafe file is proved, under any preset, domain or strategy", () => {
  const unsafe = programsIn(SETS, false);
  const pairs = DOMAINS.flatMap((domain) => WIDENINGS.map((widening) => ({ domain, widening, work: 10_000 })));
  assert.equal(unsafe.length, 18);
  for (const options of [{ preset: "paper" }, {}, { preset: "precise" }, { cases: 8 }, { context: 3 }, ...pairs]) {
    assert.equal(countProved(options, unsafe), 0, JSON.stringify(options));
  }
});

corpusTest("each unsafe file has a witness", () => {
  const analyser = new Analyser(c, { witness: true });
  for (const program of programsIn(SETS, false)) {
    assert.ok(analyser.analyse(program).assertions.some(({ witness }) => witness !== undefined), program.source.file);
  }
});

corpusTest("the analysis of each CFA benchmark is certified", () => {
  const folder = new URL("cfa/", CORPORA);
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.endsWith(".scm"));
  assert.equal(names.length, 12);
  for (const name of names) {
    const text = Deno.readTextFileSync(new URL(name, folder));
    for (const preset of ["default", "precise"]) {
      assert.equal(analyse(scheme, text, { preset, certify: true }).certified, true, name);
    }
  }
});
