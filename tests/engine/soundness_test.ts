/** Whole programs against the derived concrete interpreter. `deno task fuzz soundness` runs the same on new seeds. */
import { c, Interpreter, Language, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateC } from "../c/generate_program.ts";
import { generateWhile } from "../generate_while.ts";
import { generateSemantics } from "../skel/generate_semantics.ts";
import { generateCrowded } from "./generate_crowded.ts";
import { assertSound, DOMAINS, seeds, skeletonOver, WIDENINGS } from "./support.ts";

for (const [row, domain] of DOMAINS.entries()) {
  Deno.test(`generated While and C programs are contained under ${domain}, with every strategy`, () => {
    let compared = 0;
    for (const [column, widening] of WIDENINGS.entries()) {
      const seed = row * WIDENINGS.length + column;
      const options = { domain, widening, work: 30_000 };
      compared += assertSound(whileLanguage, options, seeds(2 * seed, 2).map(generateWhile), {
        seed,
        runs: 2,
        steps: 400,
      });
      const tuning = { context: seed % 3, cases: seed % 7 === 0 ? 3 : 0 };
      compared += assertSound(c, { ...options, ...tuning }, [generateC(seed, { inputs: true }).text], {
        seed,
        runs: 1,
      });
    }
    assert.ok(compared > 5000, `only ${compared} values were compared`);
  });
}

Deno.test("C programs with more visits than the solver keeps apart are contained", () => {
  let finished = 0;
  for (const [seed, widening] of WIDENINGS.filter((each) => each !== "none").entries()) {
    const options = { domain: "interval", widening, context: seed % 2, work: 400_000 };
    const text = generateCrowded(seed, { loops: 8, levels: 8 });
    if (assertSound(c, options, [text], { seed, runs: 6, steps: 3000 }) > 0) finished++;
  }
  assert.ok(finished >= 8, `only ${finished} analyses were complete`);
});

for (const preset of ["paper", "default", "precise"]) {
  Deno.test(`generated While programs are contained under the preset ${preset}`, () => {
    assert.ok(
      assertSound(whileLanguage, { preset, work: 30_000 }, seeds(1000, 20).map(generateWhile), { steps: 400 }) > 2000,
    );
  });
}

Deno.test("generated semantics with recursion and closures are contained", () => {
  let compared = 0;
  for (const { text, skeletons } of seeds(0, 25).map(generateSemantics)) {
    for (const [i, skeleton] of skeletons.entries()) {
      const options = [{}, { widening: "unroll(2)+partition(3)+warrow" }, { preset: "paper", work: 20_000 }][i % 3];
      compared += assertSound(skeletonOver(text, skeleton), options, [""], { runs: 0, steps: 300 });
    }
  }
  assert.ok(compared > 300);
});

Deno.test("an unsound analysis is noticed", () => {
  const { definition } = whileLanguage;
  const subtracts = (signature) => ({ ...definition.values.add(signature), concrete: (a, b) => a - b });
  const broken = new Language({ ...definition, values: { ...definition.values, add: subtracts } });
  assert.deepEqual(new Interpreter(broken).run("x := 1 + 1").results, ["x = 0"]);
  assert.throws(() => assertSound(broken, {}, ["x := 1 + 1"]), /a run has .x = 0., but the analysis has .x ∈ \[2, 2\]/);
});
