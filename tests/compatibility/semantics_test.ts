/** A user's copy of a semantics of version 0.1.0 still serves `--semantics`. */
import { analyse, c, Interpreter, lambda, Language, run, scheme, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder, inMain } from "../cli/support.ts";
import { generateC } from "../c/generate_program.ts";

const OLD = new URL("0.1.0/", import.meta.url);
const read = (file) => Deno.readTextFileSync(new URL(file, OLD));
const released = ({ name }) => ({ file: `${name}.sk`, text: read(`semantics/${name}.sk`) });
const oldC = c.withSemantics(released(c));
const verdictsOf = ({ assertions }) => assertions.map(({ verdict }) => verdict);

const PROGRAMS = [
  [c, "all.c", read("programs/all.c")],
  [whileLanguage, "count.while", read("programs/count.while")],
  [scheme, "twice.scm", read("programs/twice.scm")],
  [lambda, "identity.lam", "(λf. (f (λx. x)) (f (λy. y))) (λg. g)"],
];

for (const [language, file, text] of PROGRAMS) {
  Deno.test(`the released semantics of ${language.name} gives what the present one does`, async () => {
    using place = folder({ [file]: text, "part.h": read("programs/part.h"), "old.sk": released(language).text });
    for (const command of ["run", "analyse"]) {
      const outcome = async (...options) => {
        const { status, json: [{ results, failures, result, assertions, alarms, error }] } = await place
          .run(command, file, "--json", ...options);
        return { status, results, failures, result, assertions, alarms, error };
      };
      const old = await outcome("--semantics", "old.sk");
      assert.ok(
        old.error === undefined && (old.result ?? old.results[0] ?? old.failures[0]) !== undefined,
        JSON.stringify(old),
      );
      assert.deepEqual(old, await outcome());
    }
  });

  Deno.test(`the tables of ${language.name} still fit its released semantics`, () => {
    const { types, values, updates, entry } = language.definition;
    new Language({ name: "copy", semantics: released(language), entry, types, values, updates }).check();
  });
}

Deno.test("an edit to the released semantics of C takes effect", () => {
  const { file, text } = released(c);
  const edited = c.withSemantics({ file, text: text.replaceAll("arith (op, v1, v2)", "arith (op, v2, v1)") });
  const program = inMain("int a = 7, b = 2; int d = a - b; return 0;");
  assert.match(run(edited, program).results[0], /d = -5/);
  assert.match(analyse(edited, program).result.text, /d ∈ \[-5, -5\]/);
});

Deno.test("under it, generated C programs run as under the present one", () => {
  const interpreters = [oldC, c].map((language) => new Interpreter(language));
  for (let seed = 0; seed < 15; seed++) {
    const program = generateC(seed).text;
    const [before, now] = interpreters.map((each) => each.run(program, { steps: 100_000 }));
    assert.deepEqual([before.results, before.failures], [now.results, now.failures], program);
  }
});

Deno.test("under it, each operation that may overflow is a stated assumption", () => {
  const program = inMain("int x = unknown(), y = unknown();\nx + y;\nif (y) x / y;\nx << 3;\nx++ > 0;\nx & y;");
  const { assumptions } = analyse(oldC, program);
  assert.deepEqual(assumptions.map(({ line, kind }) => [line, kind]), [3, 4, 5, 6].map((n) => [n, "signed-overflow"]));
  assert.match(assumptions[0].message, /this semantics does not model/);
  assert.deepEqual(analyse(oldC, inMain("unsigned u = 1; u++;")).assumptions, []);
});

Deno.test("under it, --overflow alarm and wrap are refused", async () => {
  using place = folder({ "a.c": inMain("int x = 2147483647; x++; assert(x > 0);"), "old.sk": released(c).text });
  for (const command of ["run", "analyse"]) {
    for (const mode of ["alarm", "wrap"]) {
      const { status, out, err } = await place.run(command, "a.c", "--semantics", "old.sk", "--overflow", mode);
      assert.deepEqual([status, out], [2, ""]);
      assert.match(err, new RegExp(`old.sk does not model signed overflow.*leave out --overflow ${mode}`));
    }
  }
});

Deno.test("under it, a check that fails hides no later failure", () => {
  const program = inMain("int x = rand(0, 9);\n__goblint_check(x < 10);\n__goblint_check(x < 5);\nassert(x < 5);");
  assert.deepEqual(verdictsOf(analyse(oldC, program)), verdictsOf(analyse(c, program)));
  assert.deepEqual(verdictsOf(analyse(oldC, program)).map((each) => each === "proved"), [true, false, false]);
  assert.deepEqual(run(oldC, program, { all: true }).failures.map(({ line }) => line), [4, 5]);
});

Deno.test("under it, a premise is an assumption, and an annotation may shift", () => {
  const program = "#include <ctype.h>\n" + inMain("int n = 3;\nint d = isdigit(unknown());\n//@ assert (1 << n) == 8;");
  const analysis = analyse(oldC, program);
  assert.deepEqual(analysis.assumptions.map(({ line, kind }) => [line, kind]), [[4, "invalid-argument"]]);
  assert.deepEqual(verdictsOf(analysis), ["proved"]);
});
