import { fileURLToPath } from "node:url";
import { NOTEBOOKS } from "../support.ts";

export async function inTemporaryFolder(use) {
  const folder = Deno.makeTempDirSync({ prefix: "marrow notebooks " });
  try {
    await use(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Runs the launcher with an action, as the tasks do, and gives its exit status with all that it wrote. */
export async function runTool(action, args, env = {}) {
  const script = fileURLToPath(new URL("../../../lib/cli/jupyter/main.ts", import.meta.url));
  const command = new Deno.Command(Deno.execPath(), {
    args: ["run", "-qA", "--no-check", script, action, NOTEBOOKS, ...args],
    env,
  });
  const { code, stdout, stderr } = await command.output();
  return { code, text: [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("") };
}
