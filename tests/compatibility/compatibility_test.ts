/**
 * What version 0.1.0 offered still works. The files in 0.1.0/ were written by that version, or list what it exported
 * and printed, and are never regenerated. `%MARROW%` in them stands for the URL of the checkout.
 */
import * as api from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder } from "../cli/support.ts";
import { deno, marrow, ROOT, testInFolder } from "../own_language/processes.ts";

const OLD = new URL("0.1.0/", import.meta.url);
const read = (file) => Deno.readTextFileSync(new URL(file, OLD));
const words = (text) => text.split(" ").filter(Boolean);
const surface = JSON.parse(read("surface.json"));

/** The files of one of the old folders, by their own names. */
function filesIn(name) {
  return Object.fromEntries([...Deno.readDirSync(new URL(name, OLD))].map((file) => [
    file.name.replace(/\.txt$/, ""),
    read(`${name}/${file.name}`).replaceAll("%MARROW%", ROOT.href),
  ]));
}

function restore(name, target) {
  for (const [file, text] of Object.entries(filesIn(name))) Deno.writeTextFileSync(`${target}/${file}`, text);
}

Deno.test("every value is still exported", () => {
  const isMissing = (path) => path.split(".").reduce((inner, name) => inner?.[name], api) === undefined;
  assert.ok(words(surface.values).length > 150);
  assert.deepEqual(words(surface.values).filter(isMissing), []);
});

testInFolder("every type, and every public member of a class, is still there", (target) => {
  const values = new Set(words(surface.values));
  const members = Object.entries(surface.members).flatMap(([name, list]) =>
    words(list).map((member) => {
      const [own, isStatic] = [member.replace("static:", ""), member.startsWith("static:")];
      if (!values.has(name)) return isStatic ? "never" : `api.${name}["${own}"]`;
      return `(typeof api.${name})${isStatic ? "" : '["prototype"]'}["${own}"]`;
    })
  );
  const lines = [
    `import * as api from ${JSON.stringify(new URL("mod.ts", ROOT).href)};`,
    ...words(surface.types).map((name, i) => `export type Type${i} = api.${name};`),
    ...members.map((type, i) => `export type Member${i} = ${type};`),
  ];
  Deno.writeTextFileSync(`${target}/uses.ts`, lines.join("\n"));
  const { code, err } = deno(ROOT, "check", "-q", "--config", "deno.json", `${target}/uses.ts`);
  assert.equal(code, 0, err);
});

Deno.test("every flag is still there, with or without its value as before", async () => {
  using place = folder();
  for (const [command, flags] of Object.entries(surface.flags)) {
    const { out } = await place.run(command, "--help");
    for (const [flag, value] of flags.split(", ").map(words)) {
      assert.match(out, new RegExp(`^ {2}${flag}${value ? " \\S" : " {2}"}`, "m"), `${command} ${flag}`);
    }
  }
});

Deno.test("every preset, domain, strategy and language keeps its name", async () => {
  using place = folder({ "a.while": "x := 1", "a.lambda": "\\x. x", "a.c": "int main() {}", "a.scheme": "1" });
  for (const [option, names] of Object.entries(surface.choices)) {
    for (const name of words(names)) {
      const { status, err } = await place.run(
        "analyse",
        `a.${option === "lang" ? name : "while"}`,
        `--${option}`,
        name,
      );
      assert.equal(status, 0, `--${option} ${name}: ${err}`);
    }
  }
});

/** Each path in a JSON value, with its type. The keys of `bounds` and `coefficients` are a user's names. */
function fieldsOf(value, path = "") {
  if (Array.isArray(value)) return [`${path}:array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== "object" || value === null) return [`${path}:${value === null ? "null" : typeof value}`];
  const inner = /\.(?:bounds|coefficients)$/.test(path) ? [] : Object.entries(value);
  return [`${path}:object`, ...inner.flatMap(([key, item]) => fieldsOf(item, path ? `${path}.${key}` : key))];
}

for (const { command, status, fields } of surface.json) {
  Deno.test(`\`${command} --json\` keeps its fields and its exit status`, async () => {
    using place = folder(filesIn("programs"));
    const now = await place.run(...words(command), "--json");
    const found = new Set(now.json.flatMap((line) => fieldsOf(line)));
    assert.deepEqual([now.status, words(fields).filter((field) => !found.has(field))], [status, []]);
  });
}

Deno.test("a results file opens, with the same cells", async () => {
  using place = folder({ "results.jsonl": read("results.jsonl") });
  const { json } = await place.run("compare", "--merge", "results.jsonl", "--json");
  const cells = JSON.parse(read("cells.json"));
  // A later version may say more of a cell, and of its precision.
  const shared = (old, now) =>
    typeof old === "object" && old !== null
      ? Object.fromEntries(Object.entries(old).map(([key, value]) => [key, shared(value, now?.[key])]))
      : now ?? null;
  assert.deepEqual(json.map((cell, i) => shared(cells[i], cell)), cells);
});

testInFolder("a folder that `new` wrote still runs, analyses and validates", (target) => {
  restore("starter", target);
  assert.match(deno(target, "task", "-q", "run", "--lang", ".", "example.term").out, /^i = 10\n$/);
  assert.match(
    marrow(target, "analyse", "--lang", ".", "example.term").out,
    /i ∈ \[10, 12\]\n.*1 of 1 assertion proved/,
  );
  assert.equal(marrow(target, "validate", "--lang", ".", "--runs", "10").code, 0);
});

testInFolder("the tutorial's language, with its own primitive, gives the same answers", (target) => {
  restore("tutorial", target);
  const output = (...args) => marrow(target, ...args, "--lang", ".").out;
  assert.match(output("run", "divide.term", "--all"), /^Ok \{d = 0, q = -1\}\n(?:.*\n){2}Ok \{d = 3, q = 4\}\n$/);
  assert.match(output("analyse", "divide.term"), /result: Ok \{d ∈ \[0, 3\], q ∈ \[-1, 12\]\}/);
  assert.match(output("analyse", "count.term", "--domain", "octagon"), /1 of 1 assertion proved/);
  const validation = marrow(target, "validate", "--lang", ".", "--runs", "20");
  assert.equal(validation.code, 0, validation.out);
  const { code, err } = deno(target, "check", "-q", "mod.ts");
  assert.equal(code, 0, err);
});
