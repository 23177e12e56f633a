import { fileURLToPath } from "node:url";

export async function inTemporaryFolder(use) {
  const folder = Deno.makeTempDirSync({ prefix: "marrow notebooks " });
  try {
    await use(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Runs a script of tools/, and gives its exit status with all that it wrote. */
export async function runTool(name, args, env = {}) {
  const script = fileURLToPath(new URL(`../../../tools/${name}`, import.meta.url));
  const command = new Deno.Command(Deno.execPath(), { args: ["run", "-qA", "--no-check", script, ...args], env });
  const { code, stdout, stderr } = await command.output();
  return { code, text: [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("") };
}
