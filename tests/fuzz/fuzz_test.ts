import { assert } from "../assert.ts";
import { fuzzParsers } from "./parsers.ts";
import { fuzzSoundness } from "./soundness.ts";

Deno.test("damaged texts give a tree or a located error", () => {
  const counts = {};
  for (let seed = 0; seed < 60; seed++) fuzzParsers(seed, counts);
  assert.equal(Object.keys(counts).length, 16, "each parser accepts some and refuses some");
});

Deno.test("programs of every language are contained under mixed settings", () => {
  const counts = {};
  for (let seed = 0; seed < 15; seed++) fuzzSoundness(seed, counts);
  assert.ok(Object.values(counts).every((compared) => compared > 0), JSON.stringify(counts));
});
