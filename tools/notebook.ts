/** Registers the Deno kernel, unless the user has one, and opens Jupyter on the notebooks. Arguments go to Jupyter. */
import { findSubcommand, Jupyter, KERNEL, NotebookError, NOTEBOOKS, runTask } from "./notebook_jupyter.ts";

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

await runTask(async () => {
  const frontEnd = await findSubcommand("lab", "notebook");
  using jupyter = new Jupyter();
  console.log(await register(jupyter));
  return (await jupyter.run([frontEnd, `--notebook-dir=${NOTEBOOKS}`, ...Deno.args], "inherit")).code;
});
