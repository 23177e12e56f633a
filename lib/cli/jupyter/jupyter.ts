/** Runs the `jupyter` on PATH with this very Deno as its kernel, whatever kernels the user has. */
import { delimiter, join, resolve } from "node:path";

/** The name by which the notebooks ask for their kernel. */
export const KERNEL = "deno";

const HOW_TO_INSTALL = `Install it in one of these ways, and run this task again:
  sudo apt install jupyter-notebook jupyter-nbconvert   (Debian, Ubuntu)
  brew install jupyterlab                               (macOS)
  pip install jupyterlab                                (in any Python environment)`;

/** A failure that is told without a stack trace. */
export class NotebookError extends Error {}

/** Runs a task's body, and exits with the status that it gives, or with 1 after a `NotebookError`. */
export async function runTask(body: () => Promise<number>): Promise<void> {
  try {
    Deno.exitCode = await body();
  } catch (error) {
    if (!(error instanceof NotebookError)) throw error;
    console.error(error.message);
    Deno.exitCode = 1;
  }
}

/** The first of Jupyter's subcommands that is installed. If none is, the error says how to install one. */
export async function findSubcommand(...choices: string[]): Promise<string> {
  try {
    for (const choice of choices) {
      if ((await new Deno.Command("jupyter", { args: [choice, "--version"] }).output()).success) return choice;
    }
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
  const wanted = choices.map((choice) => `\`jupyter ${choice}\``).join(" or ");
  throw new NotebookError(`This needs Jupyter, but there is no ${wanted} on PATH. ${HOW_TO_INSTALL}`);
}

/** A registration of the kernel in a temporary folder. Only the commands that are run through it see it. */
export class Jupyter implements Disposable {
  readonly #data = Deno.makeTempDirSync({ prefix: "marrow-jupyter-" });

  /** The folder that holds `kernel.json`. */
  readonly kernelFolder = join(this.#data, "kernels", KERNEL);

  /** `deno jupyter --install` is no use here: it writes only to the user's own folder. */
  constructor() {
    const specification = {
      // The whole path, since a Deno that came through `npx` is on no PATH.
      argv: [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"],
      display_name: "Deno",
      language: "typescript",
      env: { NO_COLOR: "1" },
    };
    Deno.mkdirSync(this.kernelFolder, { recursive: true });
    Deno.writeTextFileSync(join(this.kernelFolder, "kernel.json"), JSON.stringify(specification, null, 2));
  }

  /** Writes a file that lasts as long as the registration, and gives its path. */
  keep(name: string, text: string): string {
    Deno.writeTextFileSync(join(this.#data, name), text);
    return join(this.#data, name);
  }

  /** Runs `jupyter` to its end. A signal ends it rather than us, so that the registration is still removed. */
  async run(args: string[], output: "inherit" | "piped"): Promise<Deno.CommandOutput> {
    const env = { JUPYTER_PATH: [this.#data, Deno.env.get("JUPYTER_PATH")].filter(Boolean).join(delimiter) };
    const child = new Deno.Command("jupyter", { args, env, stdout: output, stderr: output }).spawn();
    // Ctrl-C reaches Jupyter from the terminal. A second signal would break into its shutdown.
    const listeners = new Map<Deno.Signal, () => void>([["SIGINT", () => {}]]);
    if (Deno.build.os !== "windows") listeners.set("SIGTERM", () => child.kill("SIGTERM"));
    for (const [signal, listener] of listeners) Deno.addSignalListener(signal, listener);
    try {
      return await child.output();
    } finally {
      for (const [signal, listener] of listeners) Deno.removeSignalListener(signal, listener);
    }
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.#data, { recursive: true });
  }
}

/** A path that was given to a task, as seen from where the task was started. */
export function givenPath(path: string): string {
  return resolve(Deno.env.get("INIT_CWD") ?? ".", path);
}
