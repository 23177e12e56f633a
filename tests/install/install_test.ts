/** Installs the committed project elsewhere, as a user would. It needs git, npm and the npm registry. */
import { fileUrlOf } from "../../lib/cli/paths.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, inMain, ROOT, spawn } from "../cli/support.ts";

const deno = Deno.execPath();
const NPM_INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];
const BUNDLE = "node_modules/@marrow/marrow/dist";

const PROJECT = {
  "project/package.json": '{ "type": "module" }',
  "project/count.while": COUNT,
  "project/safe.c": inMain("int i = 1;\nassert(i == 1);"),
  "project/id.lam": "(λx. x) (λy. y)",
  "project/sum.scm": "(+ 1 2)",
  "project/mine/mod.ts": 'export { whileLanguage } from "@marrow/marrow";',
  "project/main.js": `import { analyse, plotCalls, lambda, whileLanguage } from "@marrow/marrow";
    const picture = await plotCalls(lambda, "(λx. x) (λy. y)").svg();
    console.log(analyse(whileLanguage, "x := 1 + 2").result.text, picture.startsWith("<svg"));`,
  "project/typed.ts": `import { analyse, whileLanguage } from "@marrow/marrow";
    export const text: string | undefined = analyse(whileLanguage, "skip").result?.text;
    // @ts-expect-error A preset is one of three words.
    analyse(whileLanguage, "skip", { preset: 1 });`,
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

const jsonLines = (text: string) => text.trimEnd().split("\n").map((line) => JSON.parse(line));

/** Between them these need every kind of file that is shipped: semantics, parsers, the page's assets and a worker. */
async function exercise(project: string, program: string, ...first: string[]) {
  const marrow = (...args: string[]) => succeed(project, program, ...first, ...args);
  const files = ["count.while", "safe.c", "id.lam", "sum.scm"];
  const analyses = jsonLines(await marrow("analyse", "--json", ...files));
  assert.deepEqual(analyses.map(({ status }) => status), files.map(() => "complete"));
  assert.equal(analyses[0].result.text, "x ∈ [3, 3]");
  assert.equal(await marrow("run", "count.while", "--lang", "./mine"), "x = 3\n");
  assert.deepEqual(await spawn(program, [...first, "analyse", "absent.c"], { cwd: project }), {
    status: 2,
    out: "",
    err: "file error: cannot read absent.c: no such file or directory\n",
  });
  await marrow("analyse", "count.while", "--html", "page.html");
  assert.match(Deno.readTextFileSync(`${project}/page.html`), /<\/html>/);
  const sweep = ["compare", "safe.c", "--domain", "interval", "--domain", "octagon", "--save", "sweep.jsonl"];
  assert.match(await marrow(...sweep), /octagon/);
  await marrow(...sweep, "--cactus", "cactus.pdf", "--plot", "cost.png");
  await marrow("new", "study", "--notebook");
  const own = ["--use", "study/mine.ts", "--widening", "powers(2)+narrow", "--expect", "study/programs/verdicts.tsv"];
  assert.match(await marrow("compare", "study/programs/count.c", ...own), /1\/1 +1\/1 +1\/1/);
  const { err } = await spawn(deno, ["task", "notebooks", "absent.ipynb"], { cwd: `${project}/study` });
  assert.match(err, /There is no notebook/);
  await marrow("new", "fresh");
  await marrow("validate", "--lang", "./fresh");
  for (const made of ["study", "fresh", "sweep.jsonl"]) Deno.removeSync(`${project}/${made}`, { recursive: true });
}

/** The command and the library of an installed package, under Node and under Deno. */
async function exercisePackage(project: string) {
  await exercise(project, `${project}/node_modules/.bin/marrow`);
  await exercise(project, deno, "run", "-R", "-W", `${BUNDLE}/cli.js`);
  assert.equal(await succeed(project, "node", "main.js"), "x ∈ [3, 3] true\n");
  assert.equal(await succeed(project, deno, "run", "--no-prompt", "main.js"), "x ∈ [3, 3] true\n");
  await succeed(project, deno, "check", "typed.ts");
}

Deno.test("the README's first command fetches no package, and prints only its result", async () => {
  using here = folder({}, "marrow-first-");
  const env = { DENO_DIR: `${here.directory}/cache` };
  const args = ["task", "-q", "analyse", "examples/count.while"];
  const cwd = await clone(here.directory);
  const { out, err } = await spawn(deno, args, { cwd, env: { ...env, INIT_CWD: cwd } });
  assert.match(out, /^result: x ∈ \[3, 3\]$/m);
  assert.equal(err, "");
  assert.deepEqual(here.list("cache").includes("npm") ? here.list("cache/npm") : [], []);
});

Deno.test("deno install -g, from a clone", async () => {
  using here = folder(PROJECT, "marrow-install-");
  const install = "install -g -n marrow --config deno.json -R -W --allow-env=MARROW_DEBUG".split(" ");
  await succeed(await clone(here.directory), deno, ...install, "--root", `${here.directory}/root`, "cli.ts");
  await exercise(`${here.directory}/project`, `${here.directory}/root/bin/marrow`);
});

Deno.test("deno task install, from a clone", async () => {
  using here = folder(PROJECT, "marrow-bundle-");
  const env = { DENO_INSTALL_ROOT: `${here.directory}/root` };
  const { status, err } = await spawn(deno, ["task", "install"], { cwd: await clone(here.directory), env });
  assert.equal(status, 0, err);
  await exercise(`${here.directory}/project`, `${here.directory}/root/bin/marrow`);
});

Deno.test("npm install, from a tarball", async () => {
  using here = folder(PROJECT, "marrow-pack-");
  const project = `${here.directory}/project`;
  await succeed(await clone(here.directory), "npm", "pack", "--pack-destination", project);
  await succeed(project, "npm", ...NPM_INSTALL, `./${here.list("project").find((name) => name.endsWith(".tgz"))}`);
  await exercisePackage(project);

  // Node 20 has an older JavaScript, so each example is analysed under both.
  const verdicts = async (program: string, ...first: string[]) => {
    const args = [...first, "analyse", `${ROOT}/examples`, "--json", "--points", "--preset", "precise"];
    return jsonLines((await spawn(program, args, { cwd: project })).out).map((each) => ({ ...each, stats: undefined }));
  };
  const underNode = await verdicts("node", `${BUNDLE}/marrow.js`);
  assert.ok(underNode.filter(({ status }) => status === "complete").length > 10);
  assert.deepEqual(underNode, await verdicts(deno, "run", "-R", "--no-config", `${BUNDLE}/cli.js`));
});

Deno.test("npm install, from a git URL", async () => {
  using here = folder(PROJECT, "marrow-git-");
  const project = `${here.directory}/project`;
  await succeed(project, "npm", ...NPM_INSTALL, `git+${fileUrlOf(await clone(here.directory))}`);
  await exercisePackage(project);
});
