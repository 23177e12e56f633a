/** Runs notebooks afresh, with no front end. */
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Files } from "../files.ts";
import { findSubcommand, givenPath, Jupyter, KERNEL, NotebookError } from "./jupyter.ts";
import configuration from "./nbconvert_config.py" with { type: "text" };

/** The paths of a folder's notebooks, in reading order. */
export function notebooksIn(folder: string): string[] {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.endsWith(".ipynb"));
  return names.sort().map((name) => join(folder, name));
}

/** The first error among a notebook's outputs. The kernel calls a cell a success even if showing its value throws. */
function errorIn(notebook: string): string | undefined {
  const cells: { outputs?: { traceback?: string[] }[] }[] = JSON.parse(notebook).cells;
  return cells.flatMap(({ outputs = [] }) => outputs).find(({ traceback }) => traceback)?.traceback?.join("\n");
}

/** How often a notebook is run again after its kernel has gone silent. */
const RETRIES = 2;

/** The text of a notebook with new outputs. */
async function execute(jupyter: Jupyter, file: string, retries = RETRIES): Promise<string> {
  const { success, stdout, stderr } = await jupyter.run([
    "nbconvert",
    `--config=${jupyter.keep("marrow_nbconvert.py", configuration)}`,
    "--to=notebook",
    "--execute",
    "--stdout",
    "--log-level=ERROR",
    `--ExecutePreprocessor.kernel_name=${KERNEL}`,
    // A sweep may take hours, and each of its analyses has its own budget.
    "--ExecutePreprocessor.timeout=-1",
    "--ExecutePreprocessor.record_timing=False",
    file,
  ], "piped");
  const [text, log] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success && retries > 0 && log.includes("marrow: the kernel went silent")) {
    console.log("The kernel went silent, so the notebook runs again");
    return execute(jupyter, file, retries - 1);
  }
  // Python's own traceback comes first in the log, and says nothing of the cell.
  const fault = success ? errorIn(text) : log.replace(/^.*\n(nbclient\.exceptions\.|(?=KeyboardInterrupt))/s, "");
  if (fault === undefined) return text;
  throw new NotebookError(
    `${basename(file)} failed, so no notebook was changed.\n${stripVTControlCharacters(fault).trim()}`,
  );
}

/** Runs each notebook in its own folder. Once all have passed, it writes them in place, or else into `folder`. */
export async function refresh(notebooks: readonly string[], folder?: string): Promise<void> {
  const files = new Files({ directory: Deno.cwd(), readInput: () => null });
  const missing = notebooks.find((file) => !files.stat(file)?.isFile);
  if (missing !== undefined) throw new NotebookError(`There is no notebook ${missing}.`);
  await findSubcommand("nbconvert");
  using jupyter = new Jupyter();
  const executed = new Map<string, string>();
  for (const file of notebooks) {
    console.log(`Running ${basename(file)}`);
    executed.set(folder === undefined ? file : join(folder, basename(file)), await execute(jupyter, file));
  }
  for (const [file, text] of executed) files.write(file, text);
}

/** Runs the notebooks that a task's arguments name, or else all of a folder, in place. */
export async function refreshNamed(folder: string, args: readonly string[]): Promise<number> {
  await refresh(args.length > 0 ? args.map(givenPath) : notebooksIn(folder));
  return 0;
}
