/** Generated languages over the ready-made items, against their concrete runs. */
import { assert } from "../assert.ts";
import { generateLanguage } from "./generate_language.ts";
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
