/** The rules about who imports whom, and that generated files are fresh. */
import { generatedParsers, generatedSnapshots } from "../tools/grammars.ts";
import * as library from "../lib/mod.ts";
import * as api from "../mod.ts";
import { assert } from "./assert.ts";

const ROOT = new URL("../", import.meta.url);

function* filesIn(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(new URL(folder, ROOT))) {
    if (isDirectory) yield* filesIn(`${folder}${name}/`);
    else if (name.endsWith(".ts")) yield folder + name;
  }
}

const FILES = ["mod.ts", "cli.ts", "experiments.ts", "shipped.ts", ...filesIn("lib/"), ...filesIn("domains/")];
const TEXTS = new Map(FILES.map((file) => [file, Deno.readTextFileSync(new URL(file, ROOT))]));

const resolved = (path, file) => new URL(path, new URL(file, ROOT)).href.slice(ROOT.href.length);

/** The project's files that each file names in a static import or export, of types too. */
const IMPORTS = new Map(FILES.map((file) => {
  const paths = [...TEXTS.get(file).matchAll(/^(?:import|export)\s[^;]*?from "(\.[^"]+\.ts)"/gm)].map((match) =>
    match[1]
  );
  return [file, paths.map((path) => resolved(path, file))];
}));

const edges = (from, isWrong) =>
  FILES.filter((file) => file.startsWith(from)).flatMap((file) =>
    IMPORTS.get(file).filter(isWrong).map((to) => `${file} → ${to}`)
  );

Deno.test("lib/ imports nothing outside itself", () => {
  assert.ok(edges("lib/", () => true).length > 300);
  assert.deepEqual(edges("lib/", (to) => !to.startsWith("lib/")), []);
});

/** From the top down. Folders on one floor do not import each other. */
const FLOORS =
  "cli; experiment; report validate; language; fixpoint; concrete abstract; instantiation; values; staging; skel; model"
    .split("; ").map((floor) => floor.split(" "));

Deno.test("a folder of lib/ imports only from the floors below it, types too", () => {
  const folderOf = (file) => file.split("/")[1];
  const floorOf = (file) => FLOORS.findIndex((floor) => floor.includes(folderOf(file)));
  const files = FILES.filter((file) => file.startsWith("lib/") && file !== "lib/mod.ts");
  assert.deepEqual(files.filter((file) => floorOf(file) < 0), []);
  const upward = files.flatMap((file) => {
    const lazy = [...TEXTS.get(file).matchAll(/import\("(\.[^"]+\.ts)"\)/g)].map(([, path]) => resolved(path, file));
    return [...IMPORTS.get(file), ...lazy]
      .filter((to) => folderOf(to) !== folderOf(file) && floorOf(to) <= floorOf(file))
      .map((to) => `${file} → ${to}`);
  });
  assert.deepEqual(upward, []);
});

Deno.test("only mod.ts imports what is deprecated", () => {
  const users = edges("", (to) => to.startsWith("domains/deprecated/")).map((edge) => edge.split(" ")[0]);
  assert.deepEqual([...new Set(users)].filter((file) => !file.startsWith("domains/deprecated/")), ["mod.ts"]);
});

Deno.test("domains/ uses only what mod.ts offers to any user", () => {
  // `ready.vector` offers the second whole. The deprecated aliases must reach the classes that they add to.
  const isOffered = (to) => to.startsWith("domains/") || to === "lib/mod.ts" || to === "lib/values/vector.ts";
  assert.deepEqual(
    edges("domains/", (to) => !isOffered(to))
      // Drafting reads a semantics before any language is made of it.
      .filter((edge) =>
        !/^domains\/(deprecated\/|drafting\/.* lib\/(skel\/|staging\/code|language\/draft))/.test(edge)
      ),
    [],
  );
  for (const name of Object.keys(library)) assert.equal(api[name], library[name], name);
  // `ready` has all of core.ts. The last two are offered whole, as `ready.vector` and `ready.addresses`.
  const offered = [
    "lib/mod.ts",
    "domains/numeric/mod.ts",
    "domains/primitives/core.ts",
    "domains/primitives/memory/mod.ts",
    "domains/primitives/ranks.ts",
    "domains/primitives/rank_arithmetic.ts",
    "lib/values/vector.ts",
    "domains/primitives/closures_addresses.ts",
  ];
  for (const folder of ["while", "lambda", "c", "scheme"].map((name) => `domains/${name}/`)) {
    assert.deepEqual(edges(folder, (to) => !to.startsWith(folder) && !offered.includes(to)), []);
  }
});

Deno.test("no import is part of a cycle", () => {
  const done = new Set();
  const visit = (file, path) => {
    assert.ok(!path.includes(file), [...path.slice(path.indexOf(file)), file].join(" → "));
    if (!done.has(file)) { for (const next of IMPORTS.get(file) ?? []) visit(next, [...path, file]); }
    done.add(file);
  };
  for (const file of FILES) visit(file, []);
});

Deno.test("only lib/cli/system.ts uses the Deno namespace, so that the rest runs under Node", () => {
  const users = FILES.filter((file) => /^(?!\s*(\/?\*|\/\/)).*(?<!")\bDeno\.[a-z]/m.test(TEXTS.get(file)));
  assert.ok(users.includes("lib/cli/system.ts"));
  // What is left serves Jupyter, whose kernel is Deno.
  assert.deepEqual(users.filter((file) => !/^lib\/cli\/(system\.ts|progress\.ts|jupyter\/)/.test(file)), []);
});

Deno.test("the library runs with no permission", async () => {
  const script = `import { analyse, c, run } from ${JSON.stringify(new URL("mod.ts", ROOT).href)};
    const program = "int main() { int x = 1; assert(x == 1); }";
    console.log(analyse(c, program, { preset: "precise" }).assertions[0].verdict, run(c, program).status);`;
  const args = ["run", "--no-check", "--no-prompt", "-"];
  const child = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stdin: "piped", stdout: "piped" }).spawn();
  await new Response(script).body.pipeTo(child.stdin);
  assert.equal(new TextDecoder().decode((await child.output()).stdout), "proved complete\n");
});

Deno.test("the generated files are those of their sources", async () => {
  const parsers = [...generatedParsers(), ...await Array.fromAsync(generatedSnapshots())];
  assert.ok(parsers.length >= 6);
  for (const { file, text } of parsers) {
    assert.ok(Deno.readTextFileSync(file) === text, `${file} is stale: run \`deno task grammars\``);
  }
});

Deno.test("an edit to C's semantics overrides its snapshot", () => {
  const { file, text } = api.c.definition.semantics;
  const edited = api.c.withSemantics({ file, text: text.replace("| Yes s1 -> (s1, one)", "| Yes s1 -> (s1, zero)") });
  const program = "int main() { return 1 + (1 < 2); }";
  assert.deepEqual([api.c, edited].map((language) => api.run(language, program).results[0].at(-1)), ["2", "1"]);
});
