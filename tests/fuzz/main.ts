/** `deno task fuzz parsers|soundness [SECONDS [FIRST_SEED]]`: by default ten minutes, from a new seed. */
import { fuzzParsers } from "./parsers.ts";
import { fuzzSoundness } from "./soundness.ts";

const [which, seconds = 600, first = Date.now() % 1e9] = Deno.args;
const fuzz = new Map([["parsers", fuzzParsers], ["soundness", fuzzSoundness]]).get(which);
if (fuzz === undefined || !(seconds > 0 && first >= 0)) {
  console.error("usage: deno task fuzz parsers|soundness [SECONDS [FIRST_SEED]]");
  Deno.exit(2);
}

const counts = {};
let seed = Number(first);
while (performance.now() < 1000 * seconds) fuzz(seed++, counts);
console.log(`No fault in the seeds ${first} to ${seed - 1}.`, counts);
