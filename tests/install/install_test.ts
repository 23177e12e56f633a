/** Installs the committed project elsewhere, as a user would. It needs git, npm and the npm registry. */
import { fileUrlOf } from "../../lib/cli/paths.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, inMain, ROOT, spawn } from "../cli/support.ts";

const deno = Deno.execPath();

const PROJECT = {
  "project/count.while": COUNT,
  "project/safe.c": inMain("int i = 1;\nassert(i == 1);"),
  "project/id.lam": "(λx. x) (λy. y)",
  "project/sum.scm": "(+ 1 2)",
  "project/mine/mod.ts": 'export { whileLanguage } from "@marrow/marrow";',
};

async function succeed(cwd: string, program: string, ...args: string[]) {
  const { status, out, err } = await spawn(program, args, { cwd });
  assert.equal(status, 0, `${program} ${args.join(" ")}\n${out}${err}`);
  return out;
}

async function clone(directory: string) {
  await succeed(directory, "git", "clone", "--quiet", fileUrlOf(ROOT), "marrow");
  return `${directory}/marrow`;
}

/** Between them these need every kind of file that is shipped: semantics, parsers, the page's assets and a worker. */
async function exercise(project: string, program: string, ...first: string[]) {
  const marrow = (...args: string[]) => succeed(project, program, ...first, ...args);
  const files = ["count.while", "safe.c", "id.lam", "sum.scm"];
  const analyses = (await marrow("analyse", "--json", ...files)).trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual(analyses.map(({ status }) => status), files.map(() => "complete"));
  assert.equal(analyses[0].result.text, "x ∈ [3, 3]");
  assert.equal(await marrow("run", "count.while", "--lang", "./mine"), "x = 3\n");
  await marrow("analyse", "count.while", "--html", "page.html");
  assert.match(Deno.readTextFileSync(`${project}/page.html`), /<\/html>/);
  assert.match(await marrow("compare", "safe.c", "--domain", "interval", "--domain", "octagon"), /octagon/);
  await marrow("compare", "safe.c", "--domain", "interval", "--cactus", "cactus.pdf", "--plot", "cost.png");
  await marrow("new", "study", "--notebook");
  const own = ["--use", "study/mine.ts", "--widening", "powers(2)+narrow", "--expect", "study/programs/verdicts.tsv"];
  assert.match(await marrow("compare", "study/programs/count.c", ...own), /1\/1 +1\/1 +1\/1/);
  const { err } = await spawn(deno, ["task", "notebooks", "absent.ipynb"], { cwd: `${project}/study` });
  assert.match(err, /There is no notebook/);
  await marrow("new", "fresh");
  await marrow("validate", "--lang", "./fresh");
}

Deno.test("deno install -g, from a clone", async () => {
  using here = folder(PROJECT, "marrow-install-");
  const install = "install -g -n marrow --config deno.json -R -W --allow-env=MARROW_DEBUG".split(" ");
  await succeed(await clone(here.directory), deno, ...install, "--root", `${here.directory}/root`, "cli.ts");
  await exercise(`${here.directory}/project`, `${here.directory}/root/bin/marrow`);
});

Deno.test("the tarball of deno pack, in another project", async () => {
  using here = folder({
    ...PROJECT,
    "project/package.json": '{ "type": "module" }',
    "project/main.ts": `import { analyse, whileLanguage } from "@marrow/marrow";
      const text: string | undefined = analyse(whileLanguage, "x := 1 + 2").result?.text;
      console.log(text);`,
  }, "marrow-pack-");
  const project = `${here.directory}/project`;
  await succeed(await clone(here.directory), deno, "pack", "--output", `${project}/marrow.tgz`);
  await succeed(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "./marrow.tgz");
  assert.equal(await succeed(project, deno, "run", "--check", "--no-prompt", "main.ts"), "x ∈ [3, 3]\n");
  await exercise(project, deno, "run", "-R", "-W", "node_modules/@marrow/marrow/cli.js");
});
