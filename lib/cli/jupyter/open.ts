/** Opens Jupyter on some notebooks. */
import { dirname } from "node:path";
import { findSubcommand, givenPath, Jupyter, KERNEL, NotebookError } from "./jupyter.ts";

/** `jupyter kernelspec`, which sees only the user's own kernels. */
async function kernelspec(...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command("jupyter", { args: ["kernelspec", ...args] }).output();
  if (success) return new TextDecoder().decode(stdout);
  throw new NotebookError(`\`jupyter kernelspec ${args[0]}\` failed:\n${new TextDecoder().decode(stderr)}`);
}

/** The lasting registration is for editors, and for a Jupyter that is started in another way. */
async function register({ kernelFolder }: Jupyter): Promise<string> {
  const existing: { resource_dir: string } | undefined =
    JSON.parse(await kernelspec("list", "--json")).kernelspecs[KERNEL];
  if (existing !== undefined) {
    return `The kernel \`${KERNEL}\` in ${existing.resource_dir} is left as it is. This Jupyter uses ${Deno.execPath()}.`;
  }
  await kernelspec("install", "--user", kernelFolder);
  return `Registered the kernel \`${KERNEL}\`. To remove it: jupyter kernelspec remove ${KERNEL}`;
}

function isFolder(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    throw new NotebookError(`There is no folder or notebook ${path}. To start one: deno task new DIR --notebook`);
  }
}

/**
 * Registers the Deno kernel, unless the user has one, and runs Jupyter on a folder or a notebook: the first argument if
 * that is no option, and otherwise `usual`. The other arguments go to Jupyter. Gives Jupyter's exit status.
 */
export async function open(usual: string, args: readonly string[]): Promise<number> {
  const [target, ...options] = args.length > 0 && !args[0].startsWith("-")
    ? [givenPath(args[0]), ...args.slice(1)]
    : [usual, ...args];
  const place = isFolder(target) ? [`--notebook-dir=${target}`] : [`--notebook-dir=${dirname(target)}`, target];
  const frontEnd = await findSubcommand("lab", "notebook");
  using jupyter = new Jupyter();
  console.log(await register(jupyter));
  return (await jupyter.run([frontEnd, ...place, ...options], "inherit")).code;
}
