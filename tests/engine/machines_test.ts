/** Semantics in small steps, against the big-step one. */
import { analyse, Analyser, run, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateWhile } from "../generate_while.ts";
import { assertSound, seeds } from "./support.ts";

const read = (file) => Deno.readTextFileSync(new URL(file, import.meta.url));
const EXAMPLES = [...Deno.readDirSync(new URL("../../examples", import.meta.url))]
  .filter(({ name }) => name.endsWith(".while")).map(({ name }) => read(`../../examples/${name}`));

const counting = (name, body = "skip") => `${name} := 0; while (${name} < 3) { ${body}; ${name} := ${name} + 1 }`;
const NEST = counting("i", counting("j", counting("k")));

const number = (bound) => Number(bound.replace("oo", "Infinity"));

function isAsTight({ bounds: inner = {}, reachable }, { bounds: outer = {} }) {
  return !reachable || Object.entries(inner).every(([name, [low, high]]) => {
    return number(outer[name][0]) <= number(low) && number(high) <= number(outer[name][1]);
  });
}

for (const file of ["while_small_steps.sk", "while_continuations.sk"]) {
  const language = whileLanguage.withSemantics({ file, text: read("files/while_syntax.sk") + read(`files/${file}`) });

  Deno.test(`${file} gives what big steps give on each example, and on three nested loops`, () => {
    assert.ok(EXAMPLES.length >= 3);
    for (const options of [{}, { domain: "octagon" }, { domain: "polyhedra", widening: "up-to+narrow" }]) {
      const [small, big] = [language, whileLanguage].map((each) => new Analyser(each, { ...options, certify: true }));
      for (const text of [...EXAMPLES, NEST]) {
        const { certified, result, notes } = small.analyse(text);
        assert.deepEqual([certified, result, notes], [true, big.analyse(text).result, []], text);
      }
    }
    assert.equal(analyse(language, NEST).result.text, "i ∈ [3, 3], j ∈ [3, 3], k ∈ [3, 3]");
    assert.deepEqual(run(language, NEST).results, ["i = 3, j = 3, k = 3"]);
  });

  Deno.test(`${file} is sound on generated programs, and as precise as big steps`, () => {
    const programs = seeds(0, 10).map(generateWhile);
    const [small, big] = [new Analyser(language), new Analyser(whileLanguage)];
    for (const text of programs) assert.ok(isAsTight(small.analyse(text).result, big.analyse(text).result), text);
    for (const options of [{}, { domain: "octagon", widening: "unroll(1)+partition(2)+warrow" }]) {
      assert.ok(assertSound(language, { ...options, work: 300_000 }, programs.slice(0, 4), { steps: 2000 }) > 10);
    }
  });

  Deno.test(`${file} takes loops in sequence one after the other`, () => {
    const iterations = (count) => analyse(language, Array(count).fill(counting("x")).join("; ")).stats.iterations;
    assert.equal(iterations(40), 40 * iterations(1));
  });
}
