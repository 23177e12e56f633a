import { fileURLToPath } from "node:url";
import { notebooksIn } from "../../lib/cli/jupyter/refresh.ts";
import { assert } from "../assert.ts";

/** The folder of the project's notebooks. */
export const NOTEBOOKS = fileURLToPath(new URL("../../notebooks", import.meta.url));

export const allNotebooks = () => notebooksIn(NOTEBOOKS);

/** A notebook's texts are strings, or lists of lines. */
export const textOf = (text) => [text].flat().join("");

/** The start of a statement that shows something. */
const SHOWING = /^(new Table|show|plot|results\b|console\.log|run\(|invariants\(|\(await)/m;

export function codeCells(file) {
  return JSON.parse(Deno.readTextFileSync(file)).cells.filter(({ cell_type }) => cell_type === "code");
}

/** Asserts that a notebook ran from top to bottom without complaint, and shows pictures or tables and an answer. */
export function assertCleanRun(file) {
  const cells = codeCells(file);
  assert.deepEqual(cells.map((cell) => cell.execution_count), cells.map((_, i) => i + 1), `${file}: not run in order`);
  const outputs = cells.flatMap((cell) => cell.outputs);
  assert.deepEqual(outputs.filter(({ output_type, name }) => output_type === "error" || name === "stderr"), [], file);
  for (const { source, outputs } of cells.filter(({ source }) => SHOWING.test(textOf(source)))) {
    assert.ok(outputs.length > 0, `${file}: no output for\n${textOf(source)}`);
  }
  const shown = outputs.flatMap(({ data }) => data ?? []);
  assert.ok(shown.length > 0, `${file}: nothing is shown`);
  for (const data of shown) {
    assert.ok(data["text/html"], `${file}: not a view: ${textOf(data["text/plain"])}`);
    assert.ok(data["text/plain"], `${file}: a view has no plain text`);
  }
  const answer = textOf(cells.at(-1).outputs.map(({ text }) => textOf(text)));
  assert.match(answer, /\d/, `${file}: the last cell gives no answer`);
  assert.doesNotMatch(answer, /undefined|NaN|Infinity/, file);
}
