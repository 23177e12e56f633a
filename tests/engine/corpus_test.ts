/** Programs that others wrote, with their known answers. */
import { Analyser, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { benchmarkFiles, corpusTest } from "../corpora.ts";
import { DOMAINS, isProved, WIDENINGS } from "./support.ts";

function programsIn(sets, wanted) {
  return benchmarkFiles(sets).filter(({ safe }) => safe === wanted).map(({ source, read }) => c.load(source, read));
}

function countProved(options, programs) {
  const analyser = new Analyser(c, options);
  return programs.filter((program) => analyser.analyse(program).assertions.every(({ verdict }) => isProved(verdict)))
    .length;
}

const SETS = ["code2inv", "svcomp-loops", "svcomp-recursive"];

corpusTest("the presets prove the safe files that they are known to", () => {
  const counts = (preset) => SETS.map((set) => countProved({ preset }, programsIn([set], true)));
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
