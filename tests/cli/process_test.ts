/** What only a real process shows. */
import { assert } from "../assert.ts";
import { COUNT, folder, ROOT, spawn } from "./support.ts";

const MARROW = ["run", "--no-check", "--no-prompt", "--allow-read", `${ROOT}/cli.ts`];

function start(cwd: string, ...args: string[]) {
  return new Deno.Command(Deno.execPath(), { args: [...MARROW, ...args], cwd, stdout: "piped", stderr: "piped" })
    .spawn();
}

Deno.test("a task resolves paths against the caller's directory, and prints only its own output", async () => {
  using here = folder({ "p.while": COUNT });
  const args = ["task", "--config", `${ROOT}/deno.json`, "analyse", "p.while", "--json"];
  const { status, out } = await spawn(Deno.execPath(), args, {
    cwd: here.directory,
    env: { INIT_CWD: here.directory },
  });
  assert.deepEqual([status, JSON.parse(out).result.text], [0, "x ∈ [3, 3]"]);
});

Deno.test("outside a task an inherited INIT_CWD is ignored, and a pipe gets no colour", async () => {
  using here = folder({ "p.while": COUNT, "stale/p.while": "x := 99" });
  const env = { INIT_CWD: `${here.directory}/stale`, NO_COLOR: "" };
  const { out } = await spawn(Deno.execPath(), [...MARROW.toSpliced(1, 0, "--allow-env"), "analyse", "p.while"], {
    cwd: here.directory,
    env,
  });
  assert.match(out, /^result: x ∈ \[3, 3\]$/m);
});

Deno.test("a closed pipe ends the command quietly", async () => {
  using here = folder({ "long.while": "x := 1;\n".repeat(10_000) });
  const child = start(here.directory, "analyse", "long.while");
  await child.stdout.cancel();
  assert.deepEqual([await new Response(child.stderr).text(), (await child.status).code], ["", 141]);
});

Deno.test("Ctrl-C ends an analysis that is under way, and what was done has been printed", async () => {
  using here = folder({ "a.while": COUNT, "b.while": "x := 0; while (1) x := x + 1" });
  const child = start(here.directory, "analyse", ".", "--json", "--widening", "none", "--timeout", "60");
  const reader = child.stdout.getReader();
  assert.equal(JSON.parse(new TextDecoder().decode((await reader.read()).value)).status, "complete");
  child.kill("SIGINT");
  assert.deepEqual([await new Response(child.stderr).text(), (await child.status).signal], ["", "SIGINT"]);
  assert.ok((await reader.read()).done);
});
