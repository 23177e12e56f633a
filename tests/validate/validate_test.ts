import { scheme } from "../../domains/scheme/mod.ts";
import { c, InputError, lambda, Language, ready, showValidation, validate, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { marrow, testInFolder } from "../own_language/processes.ts";
import { altered, FAULTS } from "./faults.ts";

const faulty = (name) => FAULTS.find(([each]) => each === name)[1];
const having = ({ properties }, status) => properties.filter((each) => each.status === status);

const SETTINGS = [
  [whileLanguage, { runs: 15 }],
  [whileLanguage, { runs: 8, domain: "octagon", widening: "thresholds+narrow" }],
  [whileLanguage, { runs: 8, domain: "polyhedra", widening: "lookahead" }],
  [c, { runs: 8 }],
  [c, { runs: 8, domain: "octagon", context: 1 }],
  [lambda, { runs: 8 }],
  [lambda, { runs: 8, context: 1 }],
  [scheme, { runs: 12 }],
  [scheme, { runs: 12, context: 1 }],
];

for (const [language, options] of SETTINGS) {
  Deno.test(`${language.name} validates with ${JSON.stringify(options)}`, async () => {
    const validation = await validate(language, options);
    assert.equal(validation.status, "passed", showValidation(validation));
    const { types, values, updates = {} } = language.definition;
    const subjects = (kind) => new Set(validation.properties.filter((p) => p.kind === kind).map((p) => p.subject));
    assert.deepEqual(
      ["type", "value", "update"].map(subjects),
      [types, values, updates].map((t) => new Set(Object.keys(t))),
    );
  });
}

Deno.test("a counterexample is shrunk, and its seed gives it again", async () => {
  const language = faulty("a write that ignores its value");
  const first = await validate(language, { seed: 41, runs: 8 });
  const [primitive, whole] = having(first, "failed").map(({ counterexample }) => counterexample);
  assert.match(
    primitive.text,
    /^write \(\w, \{(?:no variable is set|\w = 0)\}, 0\) gives \{\w = 0\},\n.* gives \{\w ∈ \[1, 1\]\}$/,
  );
  assert.match(whole.program, /^Assign \(\w, Const 0\)$/);
  assert.deepEqual(await validate(language, { seed: whole.seed, runs: 8 }), first);
  assert.notDeepEqual((await validate(language, { seed: 42, runs: 8 })).properties, first.properties);
  assert.match(
    showValidation(first),
    /FAILED value write[^]*Assign[^]*2 failed.* \(seed 41\)\.\n.*evidence, not proof/,
  );
});

const OPAQUE = new Language({
  name: "opaque",
  semantics: {
    file: "opaque.sk",
    text: `type secret
      type box<_>
      type term = | Stop | Peek secret | Again term
      val peek : secret -> ()
      val unused<a> : a -> box<a>
      val run (t: term): () = match t with Stop -> () | Peek s -> peek s | Again u -> run u end`,
  },
  entry: "run",
  types: { secret: ready.tokens(), box: ready.tokens() },
  values: { peek: { concrete: () => [], abstract() {} }, unused: { concrete() {}, abstract() {} } },
});

Deno.test("what cannot be exercised is reported as untested, and never as held", async () => {
  const validation = await validate(OPAQUE, { runs: 5 });
  assert.equal(validation.status, "incomplete");
  assert.deepEqual(having(validation, "held").map(({ kind }) => kind), ["programs"]);
  assert.deepEqual(
    new Set(having(validation, "untested").map((p) => p.subject)),
    new Set(["secret", "box", "peek", "unused"]),
  );
  assert.match(showValidation(validation), /UNTESTED value peek[^]*programs lack some constructors.*`secret`/);
});

Deno.test("a generator, an enumeration, a grammar or a writer of samples each bring a hidden fault to light", async () => {
  const supplies = [
    { types: { secret: { ...ready.tokens(), generate: () => "two words" } } },
    { types: { secret: { ...ready.tokens(), enumerate: () => [1, 2] } } },
    { samples: { program: ["Stop", "Again ($program)", "Peek $word"], word: ['"$5"'] } },
    { samples: (random) => `Again (Again (Peek ${random.below(9)}))` },
  ];
  for (const supply of supplies) {
    const failed = having(await validate(altered(OPAQUE, supply), { runs: 12 }), "failed");
    assert.deepEqual(failed.map(({ subject }) => subject), ["peek", "opaque"]);
    assert.match(failed[1].counterexample.program, /^Peek /);
  }
});

Deno.test("bad options, samples and preconditions are refused", async () => {
  const refusals = [
    [whileLanguage, { runs: 0 }, /number of runs/],
    [whileLanguage, { seed: 0.5 }, /seed/],
    [whileLanguage, { domain: "hexagon" }, /hexagon/],
    [altered(OPAQUE, { samples: { program: ["Again ($program)"] } }), {}, /never ends/],
    [altered(OPAQUE, { samples: { program: [] } }), {}, /no alternative/],
    [altered(OPAQUE, { samples: {} }), {}, /no rule/],
    [altered(OPAQUE, { samples: () => "Halt" }), {}, /no constructor `Halt`/],
    [altered(OPAQUE, { preconditions: ["poke"] }), {}, /`poke`/],
  ];
  for (const [language, options, cause] of refusals) {
    await assert.rejects(
      validate(language, options),
      (error) => error instanceof InputError && cause.test(error.message),
    );
  }
});

testInFolder("the command exits with 0, 1 or 2", (folder) => {
  const passed = marrow(folder, "validate", "--lang", "while", "--runs", "5", "--seed", "7", "--domain", "zone");
  assert.equal(passed.code, 0, passed.err);
  assert.match(passed.out, /^while: \d+ properties held in [\d,]+ cases \(seed 7\)\.\n.*evidence, not proof/);

  const faults = JSON.stringify(new URL("faults.ts", import.meta.url));
  Deno.writeTextFileSync(`${folder}/mod.ts`, `import { FAULTS } from ${faults};\nexport default FAULTS[0][1];\n`);
  const failed = marrow(folder, "validate", "--lang", ".", "--runs", "5", "--json");
  assert.equal(failed.code, 1, failed.err);
  assert.match(having(JSON.parse(failed.out), "failed")[0].counterexample.text, /^add \(0, 0\) gives 0,/);

  const { code, err } = marrow(folder, "validate");
  assert.equal(code, 2);
  assert.match(err, /needs --lang, with the folder of your language or one of while, /);
});

testInFolder("the command follows --semantics", (folder) => {
  const { text } = whileLanguage.definition.semantics;
  Deno.writeTextFileSync(
    `${folder}/edited.sk`,
    text.replace("val eq : (int, int) -> int", "").replace("eq (v1", "lt (v1"),
  );
  const { out } = marrow(folder, "validate", "--lang", "while", "--semantics", "edited.sk", "--runs", "5", "--json");
  const values = JSON.parse(out).properties.filter(({ kind }) => kind === "value").map(({ subject }) => subject);
  assert.deepEqual([values.includes("lt"), values.includes("eq")], [true, false]);
});
