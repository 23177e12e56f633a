import { fileUrlOf } from "../../lib/cli/paths.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, inMain, ROOT } from "./support.ts";

/** A module that exports While under another name and extension. */
function moduleOf(library: string, exporting: string, changes = "") {
  return `import { Language, whileLanguage } from "${library}";
    ${exporting} new Language({ ...whileLanguage.definition, name: "mine", extensions: [".mine"], ${changes} });`;
}

const LIBRARY = fileUrlOf(`${ROOT}/mod.ts`);

Deno.test("--lang takes a folder or a module, with a default export or one language", async () => {
  using here = folder({
    "one/mod.ts": moduleOf("@marrow/marrow", "export const n = 1, mine ="),
    "two.js": `${moduleOf(LIBRARY, "export default")} export { whileLanguage };`,
    "programs/p.mine": COUNT,
    "programs/other.c": "not taken",
  });
  for (const path of ["one", "./one/", "two.js", `${here.directory}/one/mod.ts`]) {
    const { json } = await here.run("analyse", "programs", "--lang", path, "--json");
    assert.deepEqual(json.map(({ language, result }) => [language, result?.text]), [["mine", "x ∈ [3, 3]"]]);
  }
});

Deno.test("a module that is no language gives a short message", async () => {
  using here = folder({
    "p.mine": COUNT,
    "none.ts": "export const n = 1;",
    "both.ts": `${moduleOf(LIBRARY, "export const mine =")} export { whileLanguage };`,
    "throws.ts": 'throw new Error("at import");',
    "unfinished.ts": "export const = ;",
    "parser.ts": moduleOf(LIBRARY, "export default", 'parse() { throw new TypeError("in the parser"); }'),
    "bare/readme.md": "",
  });
  const cases = [
    ["none.ts", /exports no Language/],
    ["both.ts", /several languages \(mine, whileLanguage\)/],
    ["throws.ts", /cannot load throws.ts: .*at import/],
    ["unfinished.ts", /cannot load unfinished.ts: /],
    ["parser.ts", /^p.mine: unexpected error: TypeError: in the parser/],
    ["bare", /bare\/mod.ts: there is no such file/],
  ] as const;
  for (const [path, message] of cases) {
    const { status, err } = await here.run("analyse", "p.mine", "--lang", path);
    assert.equal(status, 2);
    assert.match(err, message);
    assert.doesNotMatch(err, /^\s+at \S+ \(/m);
  }
  assert.match((await here.runWith({ debug: true }, "run", "p.mine", "--lang", "parser.ts")).err, /at .*parser.ts:2/);
});

function copyFolder(from: string, to: string) {
  Deno.mkdirSync(to, { recursive: true });
  for (const { name, isDirectory } of Deno.readDirSync(from)) {
    (isDirectory ? copyFolder : Deno.copyFileSync)(`${from}/${name}`, `${to}/${name}`);
  }
}

Deno.test("a language from another copy of the library is run by that copy", async () => {
  using here = folder({ "p.c": inMain("int n = rand(0, 1);\nassert(n);"), "bad.c": "int main( {" });
  for (const part of ["lib", "domains"]) copyFolder(`${ROOT}/${part}`, `${here.directory}/copy/${part}`);
  for (const args of [["analyse", "p.c", "--witness"], ["run", "p.c", "--all"], ["analyse", "bad.c"]]) {
    const own = await here.run(...args);
    const other = await here.run(...args, "--lang", "copy/domains/c");
    assert.deepEqual([other.status, other.out, other.err], [own.status, own.out, own.err]);
    assert.notEqual(own.status, 0);
  }
});

Deno.test("the modules beside a language's semantics are found with no reader", async () => {
  using here = folder({
    "mine/mod.ts": `import { Language } from ${JSON.stringify(new URL("../../mod.ts", import.meta.url).href)};
      const text = "open boolean  type p = | Go  val main (x: p): boolean = neg True";
      export default new Language({ name: "mine", semantics: { file: "sk/main.sk", text }, entry: "main" });`,
    "mine/sk/boolean.sk": "open truth  val neg (b: boolean): boolean = match b with True -> False | False -> True end",
    "mine/sk/truth.sk": "type boolean = | True | False",
    "sk/boolean.sk": "not the one",
    "go.term": "Go",
  });
  assert.equal((await here.run("run", "--lang", "mine", "go.term")).out, "False\n");
  assert.match((await here.run("analyse", "--lang", "mine/mod.ts", "go.term")).out, /result: False/);
  assert.equal((await here.run("run", "--lang", "mine", "--eval", "neg False")).out, "True\n");
  assert.equal((await here.run("validate", "--lang", "mine", "--runs", "2")).status, 0);
  Deno.removeSync(`${here.directory}/mine/sk/truth.sk`);
  assert.match((await here.run("run", "--lang", "mine", "go.term")).err, /boolean.sk:1:6: module error: .* truth.sk/);
});
