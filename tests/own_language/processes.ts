export const ROOT = new URL("../../", import.meta.url);

/** Runs Deno in a folder. */
export function deno(cwd, ...args) {
  const env = { NO_COLOR: "1", MARROW_CWD: "" };
  const { code, stdout, stderr } = new Deno.Command(Deno.execPath(), { args, cwd, env }).outputSync();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, err };
}

/** Runs the command line in a folder, with no more permission than its tasks have. */
export function marrow(cwd, ...args) {
  const permissions = ["--allow-read", ...args[0] === "new" ? ["--allow-write"] : []];
  return deno(cwd, "run", "-q", "--no-check", "--no-prompt", ...permissions, new URL("cli.ts", ROOT).href, ...args);
}

/** A test that gets an empty folder outside the checkout. */
export function testInFolder(name, body) {
  Deno.test(name, async () => {
    const folder = Deno.makeTempDirSync();
    try {
      await body(folder);
    } finally {
      Deno.removeSync(folder, { recursive: true });
    }
  });
}
