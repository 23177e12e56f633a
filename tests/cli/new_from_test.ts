/** `new --from`, on the semantics in tests/cases. The first line of each program gives its answer, which is model-labelled. */
import { fileUrlOf } from "../../lib/cli/paths.ts";
import { plotHeap, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder, ROOT } from "./support.ts";

const CASES = `${ROOT}/tests/cases`;

async function drafted(here, name) {
  const { status, out, err } = await here.run("new", name, "--from", `${CASES}/${name}/semantics.sk`);
  assert.equal(status, 0, err);
  return out;
}

/** The programs of a case in which something is left unproved. */
async function unproved(here, name, ...options) {
  const { json } = await here.run("analyse", `${CASES}/${name}`, "--lang", name, "--json", "--certify", ...options);
  assert.ok(json.length > 0 && json.every(({ certified }) => certified));
  const isOpen = ({ verdict }) => verdict !== "proved" && verdict !== "unreachable";
  return json.filter(({ alarms, assertions }) => alarms.length > 0 || assertions.some(isOpen))
    .map(({ file }) => file.replace(/.*\//, ""));
}

Deno.test("a language with closures and references is analysed with no edit", async () => {
  using here = folder();
  assert.match(await drafted(here, "miniml"), /type heap +ready\.heaps\("value"\)/);
  assert.deepEqual(await unproved(here, "miniml"), []);
  const { json: [{ calls }] } = await here.run("analyse", `${CASES}/miniml/map.term`, "--lang", "miniml", "--json");
  const callees = calls.map(({ callees }) => callees.map(({ name }) => name).join());
  assert.deepEqual(callees, ["λmk", "λa", "λall", "λall", "λmk"]);
  assert.deepEqual(await unproved(here, "miniml", "--preset", "precise", "--stuck"), ["stuck.term"]);
  assert.equal(
    (await here.run("run", `${CASES}/miniml/refs.term`, "--lang", "miniml")).out,
    "(VUnit, {@0 ↦ VInt 2, @1 ↦ VInt 5})\n",
  );
});

Deno.test("a monadic language with records and arrays is analysed with no edit", async () => {
  using here = folder();
  await drafted(here, "heap");
  assert.deepEqual(await unproved(here, "heap"), ["arrayn.term", "rec.term"]);
  assert.deepEqual(await unproved(here, "heap", "--preset", "precise", "--stuck"), []);
  const { out } = await here.run("analyse", `${CASES}/heap/pointsto.term`, "--lang", "heap");
  assert.match(out, /While .* │ invariant: i ∈ \[0, 5\]/);
  assert.match(out, /Add \(Var i, Num 1\).* │ i ∈ \[1, 5\]\n/, "a line shows no object that it does not touch");
});

Deno.test("a language with polymorphic heaps and maps is analysed with no edit, and validates", async () => {
  using here = folder();
  assert.doesNotMatch(await drafted(here, "objects"), /gap/);
  assert.deepEqual(await unproved(here, "objects"), ["deleted.term"]);
  const { json: [{ properties, coverage }] } = await here.run("validate", "--lang", "objects", "--runs", "8", "--json");
  assert.deepEqual(properties.filter(({ status }) => status === "failed"), []);
  assert.ok(coverage.ended > 0 && coverage.unreached.length < coverage.rules / 2, JSON.stringify(coverage));
});

Deno.test("what has no item is a gap: ⊤ under an assumption, and an error in a run", async () => {
  using here = folder({ "hash.term": "Hash (Lit 1)" });
  assert.match(await drafted(here, "own_closures"), /Each is a gap.*\n {2}val scramble : z -> z\nWrote/);
  assert.match(here.read("own_closures/mod.ts"), /scramble: ready\.gap\("scramble"\), \/\/ GAP/);
  assert.deepEqual(await unproved(here, "own_closures"), []);
  const { json: [{ result, assumptions }] } = await here.run(
    "analyse",
    "hash.term",
    "--lang",
    "own_closures",
    "--json",
  );
  assert.deepEqual([result.rest, assumptions.map(({ kind }) => kind)], ["Z [-∞, +∞]", ["gap"]]);
  const { status, err } = await here.run("run", "hash.term", "--lang", "own_closures");
  assert.deepEqual([status, /`scramble` is a gap/.test(err)], [2, true]);
});

Deno.test("the modules of a semantics are copied with it", async () => {
  using here = folder({
    "a/main.sk":
      "open truth\ntype p = | Not p | Yes\nval main (t: p): truth = match t with Yes -> T | Not u -> let b = main u in flip b end",
    "a/truth.sk": "type truth = | T | F\nval flip (b: truth): truth = match b with T -> F | F -> T end",
    "p.term": "Not Yes",
  });
  assert.equal((await here.run("new", "b", "--from", "a/main.sk")).status, 0);
  Deno.removeSync(`${here.directory}/a`, { recursive: true });
  assert.match((await here.run("run", "p.term", "--lang", "b")).out, /F\n/);
});

Deno.test("a file that is no language, or a folder that is not empty, is refused and nothing is written", async () => {
  using here = folder({ "notes.sk": "Dear reader,", "types.sk": "type t", "p.c": "int main() {}", "full/x": "mine" });
  const refusals = [
    ["new", "notes.sk", /^notes\.sk:1:1: syntax error/],
    ["new", "types.sk", /types\.sk defines no language/],
    ["new", "p.c", /p\.c/],
    ["new", "absent.sk", /cannot read absent\.sk/],
    ["full", `${CASES}/miniml/semantics.sk`, /full is not empty/],
  ];
  for (const [target, file, message] of refusals) {
    const { status, err } = await here.run("new", target, "--from", file);
    assert.equal(status, 2);
    assert.match(err, message);
  }
  assert.deepEqual([here.list(), here.list("full")], [["full", "notes.sk", "p.c", "types.sk"], ["x"]]);
});

Deno.test("the heap is drawn as a graph, in which a program's text stays text", async () => {
  using here = folder();
  await drafted(here, "objects");
  const language = (await import(fileUrlOf(`${here.directory}/objects/mod.ts`))).default;
  const view = plotHeap(language, 'SSeq (SAssign (s, EStr "<b>"),\nSClass (c, SPass))');
  const svg = await view.svg();
  assert.deepEqual([svg.includes("&lt;b&gt;"), svg.includes("<b>"), svg.match(/<rect x=/g).length >= 2], [
    true,
    false,
    true,
  ]);
  assert.match(
    plotHeap(language, "SSeq (SAssign (s, EInt 1),\nSClass (c, SPass))", { line: 1 }).text,
    /1 allocation site\n/,
  );
  assert.throws(() => plotHeap(whileLanguage, "x := 1"), /no ready-made heap/);
});
