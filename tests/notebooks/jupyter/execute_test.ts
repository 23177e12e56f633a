/** Runs notebooks on the real Deno kernel. */
import { basename, join } from "node:path";
import { NotebookError } from "../../../lib/cli/jupyter/jupyter.ts";
import { refresh } from "../../../lib/cli/jupyter/refresh.ts";
import { assert } from "../../assert.ts";
import { allNotebooks, assertCleanRun, codeCells, textOf } from "../support.ts";
import { inTemporaryFolder, runTool } from "./support.ts";

function writeNotebook(file, ...sources) {
  const cell = (source) => ({ cell_type: "code", execution_count: null, metadata: {}, outputs: [], source });
  Deno.writeTextFileSync(
    file,
    JSON.stringify({ cells: sources.map(cell), metadata: {}, nbformat: 4, nbformat_minor: 4 }),
  );
  return file;
}

for (const file of allNotebooks()) {
  Deno.test(`${basename(file)} runs`, () =>
    inTemporaryFolder(async (folder) => {
      const committed = Deno.readTextFileSync(file);
      await refresh([file], folder);
      const fresh = join(folder, basename(file));
      assertCleanRun(fresh);
      const forms = (file) =>
        codeCells(file).map(({ outputs }) => outputs.flatMap(({ data = {} }) => Object.keys(data)));
      assert.deepEqual(forms(fresh), forms(file));
      assert.equal(Deno.readTextFileSync(file), committed);
    }));
}

Deno.test("a notebook that throws fails the task, and no notebook is changed", () =>
  inTemporaryFolder(async (folder) => {
    const good = writeNotebook(join(folder, "good.ipynb"), "console.log(6 * 7)");
    const bad = writeNotebook(join(folder, "bad.ipynb"), "1", 'throw new Error("on " + "purpose")', "2");
    const before = [good, bad].map((file) => Deno.readTextFileSync(file));
    const { code, text } = await runTool("run", [good, bad]);
    assert.equal(code, 1);
    assert.match(text, /bad\.ipynb failed.*Error: on purpose/s);
    assert.deepEqual([good, bad].map((file) => Deno.readTextFileSync(file)), before);

    assert.equal((await runTool("run", [good])).code, 0);
    assert.equal(textOf(codeCells(good)[0].outputs[0].text), "42\n");
    assert.deepEqual([...Deno.readDirSync(folder)].map(({ name }) => name).sort(), ["bad.ipynb", "good.ipynb"]);
  }));

Deno.test("no output is lost or moved, although the kernel may call itself idle before it has sent them", () =>
  inTemporaryFolder(async (folder) => {
    const numbers = Array.from({ length: 30 }, (_, i) => i);
    const source = (i) => `for (let line = 0; line < 40; line++) console.log(${i}); ${i}`;
    const file = writeNotebook(join(folder, "many.ipynb"), ...numbers.map(source));
    await refresh([file]);
    const written = ({ outputs }) => outputs.map(({ text, data }) => textOf(text ?? data["text/plain"])).join("");
    assert.deepEqual(codeCells(file).map(written), numbers.map((i) => `${i}\n`.repeat(40) + i));
    assert.deepEqual(codeCells(file).map((cell) => cell.execution_count), numbers.map((i) => i + 1));
  }));

for (
  const [what, source] of [
    ["a rejected promise", 'await Promise.reject(new Error("on " + "purpose"))'],
    [
      "a view that cannot be drawn",
      '({ [Symbol.for("Jupyter.display")]: () => Promise.reject(new Error("on " + "purpose")) })',
    ],
  ]
) {
  Deno.test(`${what} is a failure too`, () =>
    inTemporaryFolder((folder) =>
      assert.rejects(
        refresh([writeNotebook(join(folder, "bad.ipynb"), source)]),
        (error) => error instanceof NotebookError && error.message.includes("on purpose"),
      )
    ));
}
