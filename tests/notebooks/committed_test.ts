/** The notebooks as they are committed. No Jupyter is needed. */
import { basename } from "node:path";
import * as marrow from "../../mod.ts";
import { assert } from "../assert.ts";
import { allNotebooks, assertCleanRun, codeCells, NOTEBOOKS, textOf } from "./support.ts";

Deno.test("the manual lists exactly the notebooks that there are", () => {
  const manual = Deno.readTextFileSync(new URL("../../docs/notebooks.md", import.meta.url));
  const listed = [...manual.matchAll(/\(\.\.\/notebooks\/(.+?)\)/g)].map(([, name]) => name);
  assert.ok(listed.length > 0);
  assert.deepEqual(allNotebooks().map((file) => basename(file)), listed);
});

for (const file of allNotebooks()) {
  const name = basename(file);
  const sources = codeCells(file).map(({ source }) => textOf(source));
  const code = sources.join("\n");

  Deno.test(`${name} has its outputs, and no error among them`, () => assertCleanRun(file));

  Deno.test(`${name} imports only what mod.ts exports`, () => {
    const allowed = /\bimport \{([^}]+)\} from "\.\.\/mod\.ts";/g;
    const names = [...code.matchAll(allowed)].flatMap(([, list]) => list.match(/\w+/g));
    assert.ok(names.length > 0);
    assert.deepEqual(names.filter((each) => !(each in marrow)), []);
    assert.doesNotMatch(code.replace(allowed, ""), /\b(import|require)\b/);
  });

  Deno.test(`${name} names its folder once, at the top`, () => {
    assert.match(sources[0], /^const folder = "(\.\.\/examples|programs)";/);
    assert.match(code, /readPrograms\(folder[,)]/);
    assert.doesNotMatch(sources.slice(1).join("\n"), /examples/);
  });

  Deno.test(`${name} is small, and holds no colour code and no absolute path`, () => {
    const text = Deno.readTextFileSync(file);
    assert.ok(text.length < 200_000);
    assert.doesNotMatch(text, /\\u001b|file:\/\/|[\s"'(]\/(home|Users|root|tmp|usr)\//i);
    assert.ok(!text.includes(NOTEBOOKS));
  });
}

Deno.test("the verdicts of the notebooks' programs agree with proofs and with failing runs", async () => {
  const folder = `${NOTEBOOKS}/programs`;
  const analyser = new marrow.Analyser(marrow.c, { preset: "precise" });
  for (const program of await marrow.readPrograms(folder, { expect: `${folder}/verdicts.tsv` })) {
    const { assertions } = program.expected === "safe"
      ? analyser.analyse(program)
      : marrow.analyse(marrow.c, program, { witness: true });
    const isProved = assertions.every(({ verdict }) => verdict === "proved");
    assert.equal(
      program.expected,
      isProved ? "safe" : assertions.some(({ witness }) => witness) ? "unsafe" : "open",
      program.file,
    );
  }
});
