/** Runs notebooks afresh, in place: those that the arguments name, or else all. If one fails, none is changed. */
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { Files } from "../lib/cli/files.ts";
import { findSubcommand, Jupyter, KERNEL, NotebookError, NOTEBOOKS, runTask } from "./notebook_jupyter.ts";

const SECONDS_FOR_A_CELL = 600;

/** The paths of the project's notebooks, in reading order. */
export function allNotebooks(): string[] {
  const names = [...Deno.readDirSync(NOTEBOOKS)].map(({ name }) => name).filter((name) => name.endsWith(".ipynb"));
  return names.sort().map((name) => join(NOTEBOOKS, name));
}

/** The first error among a notebook's outputs. The kernel calls a cell a success even if showing its value throws. */
function errorIn(notebook: string): string | undefined {
  const cells: { outputs?: { traceback?: string[] }[] }[] = JSON.parse(notebook).cells;
  return cells.flatMap(({ outputs = [] }) => outputs).find(({ traceback }) => traceback)?.traceback?.join("\n");
}

/** The text of a notebook with new outputs. */
async function execute(jupyter: Jupyter, file: string): Promise<string> {
  const { success, stdout, stderr } = await jupyter.run([
    "nbconvert",
    `--config=${fileURLToPath(new URL("notebook_config.py", import.meta.url))}`,
    "--to=notebook",
    "--execute",
    "--stdout",
    "--log-level=ERROR",
    `--ExecutePreprocessor.kernel_name=${KERNEL}`,
    `--ExecutePreprocessor.timeout=${SECONDS_FOR_A_CELL}`,
    "--ExecutePreprocessor.record_timing=False",
    file,
  ], "piped");
  const [text, log] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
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

if (import.meta.main) {
  await runTask(async () => {
    const named = Deno.args.map((file) => resolve(Deno.env.get("INIT_CWD") ?? ".", file));
    await refresh(named.length > 0 ? named : allNotebooks());
    return 0;
  });
}
