/** Generated languages over the ready-made items, against their concrete runs. */
import { analyse, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateLanguage } from "./generate_language.ts";
import { generateHeapLanguage } from "./generate_heap_language.ts";
import { assertSound, seeds } from "./support.ts";

const SETTINGS = [
  { domain: "interval" },
  { domain: "octagon", widening: "partition(3)+thresholds+narrow" },
  { domain: "polyhedra", widening: "unroll(1)+up-to+narrow" },
  { domain: "affine*congruence" },
];

for (const [row, options] of SETTINGS.entries()) {
  Deno.test(`generated languages are contained under ${options.domain}`, () => {
    let compared = 0;
    for (const seed of seeds(100 * row, 6)) {
      const { language, programs } = generateLanguage(seed, 6);
      compared += assertSound(language, { ...options, work: 100_000 }, programs, { seed, runs: 12, steps: 200 });
    }
    assert.ok(compared > 10_000, `only ${compared} values were compared`);
  });
}

for (const [domain, first, count] of [["interval", 0, 6], ["polyhedra", 10, 2]]) {
  Deno.test(`generated languages with heaps, maps, strings and floats are contained under ${domain}`, () => {
    let compared = 0;
    for (const seed of seeds(first, count)) {
      const { language, programs } = generateHeapLanguage(seed, 4);
      const options = { domain, work: 50_000, stuck: seed % 2 === 0 };
      compared += assertSound(language, options, programs, { seed, runs: 12, steps: 200 });
    }
    assert.ok(compared > 10_000, `only ${compared} values were compared`);
  });
}

Deno.test("a generated program that gets stuck has an alarm, and nearly no other does", () => {
  const counts = { stuck: 0, quiet: 0, falseAlarms: 0 };
  for (const seed of seeds(0, 10)) {
    const { language, programs } = generateHeapLanguage(seed, 10, true);
    for (const program of programs) {
      const isStuck = run(language, program).results.length === 0;
      const { alarms, certified } = analyse(language, program, { stuck: true, certify: true });
      assert.ok(certified && (!isStuck || alarms.length > 0), `seed ${seed}: ${program}`);
      counts[isStuck ? "stuck" : alarms.length === 0 ? "quiet" : "falseAlarms"]++;
    }
  }
  assert.ok(counts.stuck > 20 && counts.quiet > 20 && counts.falseAlarms < 5, JSON.stringify(counts));
});
