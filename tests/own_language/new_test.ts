import { assert } from "../assert.ts";
import { deno, marrow, ROOT, testInFolder } from "./processes.ts";

const listing = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

testInFolder("what `new` writes runs, is analysed, validates and type-checks", (parent) => {
  const name = `a "small" längu$&ge`;
  assert.equal(marrow(parent, "new", `below/${name}`).code, 0);
  const folder = `${parent}/below/${name}`;
  const { results } = JSON.parse(marrow(folder, "run", "--lang", ".", "example.term", "--all", "--json").out);
  assert.deepEqual(results.sort(), ["i = 10", "i = 11", "i = 12"]);

  const analysed = marrow(parent, "analyse", "--lang", folder, `${folder}/example.term`, "--json");
  const { language, result, assertions } = JSON.parse(analysed.out);
  assert.deepEqual([analysed.code, language, result.text], [0, "a-small-längu-ge", "i ∈ [10, 12]"]);
  assert.deepEqual(assertions.map(({ line, verdict }) => [line, verdict]), [[5, "proved"]]);

  const validated = deno(folder, "task", "--quiet", "validate", "--lang", ".", "--runs", "10", "--json");
  assert.equal(JSON.parse(validated.out).status, "passed", validated.err);

  Deno.copyFileSync(new URL("files/mistakes.ts.txt", import.meta.url), `${folder}/mistakes.ts`);
  const checked = deno(folder, "check", "mod.ts", "mistakes.ts");
  assert.equal(checked.code, 0, checked.err);
});

testInFolder("`new` writes nothing if anything is in the way", (folder) => {
  const refused = (...args) => {
    const { code, err } = marrow(folder, "new", ...args);
    assert.equal(code, 2);
    return err;
  };
  Deno.writeTextFileSync(`${folder}/README.md`, "mine");
  Deno.mkdirSync(`${folder}/mod.ts`);
  assert.match(refused("."), /never overwrites: \.\/mod\.ts, \.\/README\.md\n$/);
  assert.match(refused("README.md"), /never overwrites: README\.md\n$/);
  assert.match(refused("README.md/inner"), /cannot make the directory/);
  assert.match(refused(), /needs one directory/);
  assert.deepEqual(listing(folder), ["README.md", "mod.ts"]);
  assert.equal(Deno.readTextFileSync(`${folder}/README.md`), "mine");

  Deno.mkdirSync(`${folder}/linked`);
  assert.ok(
    new Deno.Command("ln", { args: ["-s", "../nowhere", `${folder}/linked/semantics.sk`] }).outputSync().success,
  );
  assert.match(refused("linked"), /never overwrites: linked\/semantics\.sk/);
  assert.deepEqual(listing(`${folder}/linked`), ["semantics.sk"]);
});

testInFolder("an installed `marrow` writes a language that it can load", (folder) => {
  const [configuration, cli] = ["deno.json", "cli.ts"].map((file) => decodeURIComponent(new URL(file, ROOT).pathname));
  const permissions = ["--allow-read", "--allow-write"];
  const installed = deno(
    folder,
    "install",
    "-g",
    "--root",
    folder,
    "-n",
    "marrow",
    "-c",
    configuration,
    ...permissions,
    cli,
  );
  assert.equal(installed.code, 0, installed.err);
  const env = { PATH: `${Deno.execPath().replace(/[^/]*$/, "")}:${Deno.env.get("PATH")}` };
  const call = (...args) => new Deno.Command(`${folder}/bin/marrow`, { args, cwd: folder, env }).outputSync();
  assert.ok(call("new", "mine").success);
  const { stdout, stderr } = call("analyse", "--lang", "mine", "mine/example.term");
  assert.match(new TextDecoder().decode(stdout), /i ∈ \[10, 12\]/, new TextDecoder().decode(stderr));
});
