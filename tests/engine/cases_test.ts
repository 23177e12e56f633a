/** Small inputs in tests/cases. The first line of each gives its answer, which is model-labelled. */
import { analyse, c, Language, ready, run } from "../../mod.ts";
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

const verdictsOf = ({ assertions }) => assertions.map(({ line, verdict }) => `${line} ${verdict}`).join(", ");

async function analysisOf(file, change = {}) {
  const language = new Language({ ...(await languageIn(file.split("/")[0])).definition, ...change });
  const analysis = analyse(language, textOf(file), { certify: true });
  assert.equal(analysis.certified, true, file);
  return analysis;
}

Deno.test("an assertion or an alarm that a rule builds is reported at the point that built it", async () => {
  assert.equal(verdictsOf(await analysisOf("sugar/check.term")), "2 fails");
  assert.equal(verdictsOf(await analysisOf("sugar/both.term")), "2 proved, 3 fails");
  assert.deepEqual((await analysisOf("sugar/recip.term")).alarms, [{ line: 2, column: 1, kind: "division-by-zero" }]);
  assert.deepEqual(run(await languageIn("sugar"), textOf("sugar/both.term")).failures, [{
    kind: "assertion",
    line: 3,
    column: 1,
  }]);
});

Deno.test("an assertion that the instantiation does not declare is reported", async () => {
  assert.equal(verdictsOf(await analysisOf("sugar/assert.term", { assertions: undefined })), "2 fails");
  assert.equal(verdictsOf(await analysisOf("sugar/both.term", { assertions: undefined })), "2 proved, 3 fails");
});

Deno.test("a failure in a term that no point built is reported at the root", async () => {
  const { semantics } = (await languageIn("sugar")).definition;
  const text = `${semantics.text.replace("eval (Assert u)", "let Num l = u in let a = wrap l in eval a")}
    val wrap (l: lit): term = Assert (Num l)`;
  assert.equal(verdictsOf(await analysisOf("sugar/check.term", { semantics: { ...semantics, text } })), "2 fails");
});

Deno.test("an assertion that is reached and never judged is not proved", async () => {
  assert.equal(verdictsOf(await analysisOf("stuck_assertion/assert.term")), "2 unknown");
  // With no way to fail, the runs that are left all hold.
  const { semantics, values } = (await languageIn("stuck_assertion")).definition;
  const text = `${semantics.text}; holds t  val holds : stmt -> ()`;
  const halfWired = new Language({
    ...(await languageIn("stuck_assertion")).definition,
    semantics: { ...semantics, text },
    values: { ...values, holds: ready.assertionHolds },
  });
  assert.equal(verdictsOf(analyse(halfWired, "Assert 1")), "1 unknown");
});

Deno.test("a guard narrows a variable of an environment, and a list of As gives an A", async () => {
  assert.equal((await analysisOf("environment_guard/guard.term")).result.text, "[0, 4]");
  assert.equal((await analysisOf("list_of_a/go.term")).result.text, "A");
});

Deno.test("the default preset proves the programs of a stack machine", async () => {
  for (const name of ["straight", "loop", "stackloop", "deep"]) {
    const { assertions, notes } = await analysisOf(`stack_machine/${name}.term`);
    assert.deepEqual([new Set(assertions.map(({ verdict }) => verdict)), notes], [new Set(["proved"]), []], name);
  }
});
