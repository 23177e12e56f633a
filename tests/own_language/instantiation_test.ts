import { promisesOf } from "../../lib/instantiation/promises.ts";
import { analyse, c, InputError, Language, primitive, ready, run, scheme, validate, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { tagged } from "./languages.ts";
import { ROOT, testInFolder } from "./processes.ts";

const { types, values } = tagged.definition;

/** The lines that list what is wrong with the tagged language after some changes. */
function misfits(changes) {
  try {
    new Language({ ...tagged.definition, ...changes }).check();
  } catch (error) {
    assert.ok(error instanceof InputError, error);
    return error.message.split("\n").slice(1).map((line) => line.trim()).sort();
  }
  return [];
}

Deno.test("one message lists each missing, surplus and misshapen item", () => {
  const { rand: _rand, ...withoutRand } = values;
  const { lit: _lit, ...withoutLit } = types;
  const lines = misfits({
    types: { ...withoutLit, literal: ready.literals, name: { ...ready.names, join: undefined } },
    values: { ...withoutRand, constructor: ready.between, add: ready.isZero, less: { concrete() {} } },
    updates: { execute: {} },
  });
  assert.deepEqual(lines.map((line) => line.replace(/ does not fit.*/, "")), [
    "misshapen: the type `name` has no `join`",
    "misshapen: the value `add : (int, int) -> value`",
    "misshapen: the value `less : (int, int) -> truth` has no `abstract`",
    "missing: the type `lit`",
    "missing: the value `rand : (lit, lit) -> int`",
    "surplus: `constructor` is no unspecified value of the semantics",
    "surplus: `execute` is no specified function of the semantics",
    "surplus: `literal` is no unspecified type of the semantics",
  ]);
  assert.deepEqual(misfits({}), []);
});

Deno.test("a store of integers where the semantics keeps tagged values is told what to write", () => {
  const lines = misfits({ types: { ...types, store: ready.stores() } });
  assert.equal(lines.length, 2);
  for (const line of lines) assert.match(line, /`(read|write) .*write `stores\("value"\)`/);
});

Deno.test("the shapes of a hand-written primitive are checked against the semantics", () => {
  const sides = { concrete: (low) => low, abstract: (low) => ready.integers.abstract(low) };
  const withRand = (...shapes) => ({
    values: { ...values, rand: primitive(shapes.slice(0, -1), shapes.at(-1), sides) },
  });
  const { literals, integers, Stores } = ready;
  assert.match(misfits(withRand(literals, integers))[0], /expects 1 argument$/);
  assert.match(misfits(withRand(literals, integers, integers))[0], /another type than lit as argument 2$/);
  assert.match(misfits(withRand("variant", literals, integers))[0], /as argument 1$/);
  for (const result of [Stores, "()"]) assert.match(misfits(withRand(literals, literals, result))[0], /as its result$/);
  const language = new Language({ ...tagged.definition, ...withRand(literals, literals, integers) });
  assert.deepEqual(run(language, "Assign (x, Rand (2, 5))", { all: true }).results, ["x = Number 2"]);
  assert.equal(analyse(language, "Assign (x, Rand (2, 5))").result.text, "x ∈ [2, 2]");
});

testInFolder("the reference's own type, primitives and samples validate", async (folder) => {
  const page = Deno.readTextFileSync(new URL("docs/languages.md", ROOT));
  const code = [...page.matchAll(/^```ts\n([^]*?)^```$/gm)].map(([, block]) => block).join("");
  Deno.writeTextFileSync(`${folder}/page.ts`, code.replaceAll("@marrow/marrow", new URL("mod.ts", ROOT).href));
  const { stacks, push, isEmpty, samples } = await import(`file://${folder}/page.ts`);
  const text = `type stack  type int  type code = | Push int | Empty | Then (code, code)
    val push : (stack, int) -> stack
    val isEmpty : stack -> ()
    val go (s: stack) (c: code): stack =
      match c with Push n -> push (s, n) | Empty -> isEmpty s; s | Then (a, b) -> let t = go s a in go t b end`;
  const language = new Language({
    name: "stacks",
    semantics: { file: "stacks.sk", text },
    entry: "go",
    types: { stack: stacks, int: ready.integers },
    values: { push, isEmpty },
  });
  assert.equal(analyse(language, "Then (Empty, Push 1)").result.text, "not empty");
  assert.equal((await validate(language, { runs: 10 })).status, "passed");
  const sampled = await validate(new Language({ ...whileLanguage.definition, samples }), { runs: 10 });
  assert.equal(sampled.properties.at(-1).cases, 10);
});

Deno.test("a shape may be a tuple, a function that makes a type, or any type", () => {
  const text = `type int  type box  type pair = (left: int, right: box)  type code = | Go int
    val pack : int -> pair
    val swap : pair -> (box, int)
    val go (c: code): (box, int) = let Go n = c in let p = pack n in swap p`;
  const { integers, tokens } = ready;
  const boxes = () => tokens((text) => `[${text}]`);
  const turned = ([n, box]) => [box, n];
  const swap = (from, to) => primitive([from], to, { concrete: turned, abstract: turned });
  const pack = primitive([integers], [integers, boxes], ({ result }) => {
    const side = (n) => [n, result.declaration.name];
    return { concrete: side, abstract: side };
  });
  const languageWith = (swap) =>
    new Language({
      name: "boxes",
      semantics: { file: "boxes.sk", text },
      entry: "go",
      types: { int: integers, box: boxes },
      values: { pack, swap },
    });
  const language = languageWith(swap([integers, "any"], [boxes, integers]));
  assert.deepEqual(run(language, "Go 4").results, ["([pair], 4)"]);
  assert.equal(analyse(language, "Go 4").result.text, "([pair], [4, 4])");
  for (const result of [[integers, boxes], [boxes], [boxes, integers, "any"], [() => tokens(), integers], boxes]) {
    assert.throws(() => languageWith(swap("any", result)).check(), /another type than \(box, int\) as its result/);
  }
  // A function also fits a type that shares the order of what it makes.
  languageWith(swap("any", [boxes, () => integers])).check();
});

Deno.test("every primitive of C promises `onPath`, and an input is used once", () => {
  const { stage, binding } = c;
  const having = (promise) =>
    stage.primitives.filter((use) => promisesOf(binding.primitiveOf(use))[promise]).map((use) => use.declaration.name);
  assert.deepEqual([...new Set(having("onPath"))].sort(), Object.keys(c.definition.values).sort());
  assert.deepEqual(having("usedOnce"), ["anyValue"]);
});

Deno.test("the primitives of C and Scheme refuse a semantics that gives them other types", () => {
  const edits = [[c, "val least : limits", "val least : label"], [
    scheme,
    "val sameProcedure : (clos,",
    "val sameProcedure : (env,",
  ]];
  for (const [language, before, after] of edits) {
    const { file, text } = language.definition.semantics;
    const [name] = /(?<=val )\w+/.exec(before);
    const unused = text.replaceAll(name, "kept").replace(
      /val kept : .*/,
      (line) => `${line}\n${line.replace("kept", name)}`,
    );
    const values = { ...language.definition.values, kept: language.definition.values[name] };
    const edited = new Language({
      ...language.definition,
      values,
      semantics: { file, text: unused.replace(before, after) },
    });
    assert.throws(() => edited.check(), new RegExp(`misshapen: the value \`${name} .* as argument 1`));
  }
});
