/** The task `notebook`, on the real `jupyter`, but with a front end that only says what it was given. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { assert } from "../../assert.ts";
import { ROOT, spawn } from "../../cli/support.ts";
import { NOTEBOOKS } from "../support.ts";
import { inTemporaryFolder, runTool } from "./support.ts";

const FRONT_END = `#!/bin/sh
[ "$1" = --version ] && exit
echo "arguments: $*"
cat "\${JUPYTER_PATH%%:*}/kernels/deno/kernel.json"
`;

function open(folder) {
  Deno.writeTextFileSync(join(folder, "jupyter-lab"), FRONT_END, { mode: 0o755 });
  const PATH = folder + delimiter + Deno.env.get("PATH");
  return runTool("open", ["--no-browser"], { PATH, JUPYTER_DATA_DIR: folder, JUPYTER_PATH: "", TMPDIR: folder });
}

Deno.test("the kernel is registered where there is none, and one that exists is kept", () =>
  inTemporaryFolder(async (folder) => {
    const kernel = join(folder, "kernels", "deno", "kernel.json");
    const first = await open(folder);
    assert.equal(first.code, 0, first.text);
    assert.ok(first.text.includes(`arguments: --notebook-dir=${NOTEBOOKS} --no-browser`), first.text);
    assert.equal(JSON.parse(Deno.readTextFileSync(kernel)).argv[0], Deno.execPath());

    const own = JSON.stringify({ argv: ["another-deno"], display_name: "Mine", language: "typescript" });
    Deno.writeTextFileSync(kernel, own);
    const second = await open(folder);
    assert.match(second.text, /is left as it is/);
    assert.ok(second.text.includes(JSON.stringify(Deno.execPath())), second.text);
    assert.equal(Deno.readTextFileSync(kernel), own);
    assert.deepEqual([...Deno.readDirSync(folder)].filter(({ name }) => name.startsWith("marrow-")), []);
  }));

Deno.test("the task opens a folder from `new --notebook`, from inside it and from the checkout", () =>
  inTemporaryFolder(async (folder) => {
    Deno.writeTextFileSync(join(folder, "jupyter-lab"), FRONT_END, { mode: 0o755 });
    const env = { PATH: folder + delimiter + Deno.env.get("PATH"), JUPYTER_DATA_DIR: folder };
    const task = async (cwd, ...args) => (await spawn(Deno.execPath(), ["task", "-q", ...args], { cwd, env })).out;
    const study = join(Deno.realPathSync(folder), "my study");
    await task(ROOT, "new", study, "--notebook");
    assert.ok(
      (await task(study, "notebook", "--x")).includes(`--notebook-dir=${study} ${join(study, "study.ipynb")} --x`),
    );
    assert.ok((await task(ROOT, "notebook", study)).includes(`arguments: --notebook-dir=${study}\n`));
  }));

Deno.test("without Jupyter, each task says how to install it", () =>
  inTemporaryFolder(async (folder) => {
    for (const tool of ["open", "run"]) {
      const { code, text } = await runTool(tool, [], { PATH: folder, JUPYTER_DATA_DIR: folder });
      assert.equal(code, 1);
      assert.match(text, /^This needs Jupyter.*pip install jupyterlab/s);
    }
    assert.ok(!existsSync(join(folder, "kernels")));
  }));
