/** A paper's evaluation, from an empty folder to the PDF: `new --notebook`, the real kernel, and pdfLaTeX. */
import { fileURLToPath } from "node:url";
import { assert } from "../../assert.ts";
import { folder as folderOf, spawn } from "../../cli/support.ts";
import { CORPORA, corpusTest } from "../../corpora.ts";
import { compile } from "../../latex/pdflatex.ts";
import { assertCleanRun, codeCells, textOf } from "../support.ts";

/** Runs the starter notebook, on other programs if a folder is given. Gives the texts of its outputs and of the paper. */
async function study(programs?: string) {
  using folder = folderOf({}, "marrow study ");
  const file = `${folder.directory}/study.ipynb`;
  assert.equal((await folder.run("new", ".", "--notebook")).status, 0);
  if (programs !== undefined) {
    Deno.writeTextFileSync(file, folder.read("study.ipynb").replace('folder = \\"programs', `folder = \\"${programs}`));
  }
  const { status, out, err } = await spawn(Deno.execPath(), ["task", "notebooks"], { cwd: folder.directory });
  assert.equal(status, 0, out + err);
  assertCleanRun(file);
  const outputs = codeCells(file).flatMap(({ outputs }) => outputs).map(({ text, data }) =>
    textOf(text ?? data["text/plain"])
  );
  return { shown: outputs.join("\n"), paper: (await compile(folder.directory, "paper")).join("\n") };
}

function assertIsStudy({ shown, paper }, programs: number) {
  assert.match(shown, new RegExp(`█ ${15 * programs} of ${15 * programs} cells`));
  assert.match(shown, /15\. polyhedra · unroll\(1\)\+narrow( +\d+){14} +–\n\nHow often .* at \d+ loop heads/);
  assert.match(shown, /\(hasty · narrow\): /);
  assert.match(shown, /False proofs: 0 in the study, and [1-9]\d* with mine\.ts/);
  for (const text of [/15\. polyhedra/, /proved, of \d+ safe programs/, /false proofs/]) assert.match(paper, text);
}

Deno.test("a new folder's notebook makes the study, flags the unsound domain, and its exports compile", async () => {
  const made = await study();
  assertIsStudy(made, 13);
  assert.match(made.shown, /bug_last\.c \(hasty · narrow\): the program is proved, but is expected to be unsafe/);
});

corpusTest("so it does on Code2Inv", async () => {
  const made = await study(fileURLToPath(new URL("code2inv", CORPORA)));
  assertIsStudy(made, 133);
  assert.match(made.shown, /Scores count the 124 safe programs/);
});
