/** Small inputs in tests/cases. The first line of each gives its answer, which is model-labelled. */
import { analyse, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { DOMAINS, isProved } from "./support.ts";

const CASES = new URL("../cases/", import.meta.url);
const textOf = (file) => Deno.readTextFileSync(new URL(file, CASES));
const languageIn = async (folder) => (await import(new URL(`${folder}/mod.ts`, CASES).href)).default;

for (const file of ["dropped_temporary.c", "checkpoints/captured.term", "two_stores/same.term"]) {
  Deno.test(`${file} can fail, and nothing proves it`, async () => {
    const language = file.endsWith(".c") ? c : await languageIn(file.split("/")[0]);
    for (const options of [{}, { preset: "precise" }, ...DOMAINS.map((domain) => ({ domain }))]) {
      const { status, assertions } = analyse(language, textOf(file), options);
      assert.deepEqual([status, assertions.map(({ verdict }) => isProved(verdict))], ["complete", [false]]);
    }
  });
}
