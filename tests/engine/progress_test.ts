/** The option `stuck`. */
import { analyse, Language, ready, run, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";

const DECLARATIONS = `type lit
type int
type bool = | True | False
type program = | Between (lit, lit)
val rand : (lit, lit) -> int
val zero : int
val div : (int, int) -> int
val less : (int, int) -> ()
val atMost : (int, int) -> ()
val isLess : (int, int) -> bool
val own : int -> int
val isTrue (b: bool): () = let True = b in ()
val isFalse (b: bool): () = let False = b in ()
val main (p: program): int = let Between (a, b) = p in let x = rand (a, b) in
`;

function languageOf(body) {
  return new Language({
    name: "progress",
    semantics: { file: "progress.sk", text: DECLARATIONS + body },
    entry: "main",
    types: { lit: ready.literals, int: ready.integers },
    values: {
      rand: ready.between,
      zero: ready.integerConstant(0),
      div: ready.arithmetic("/"),
      less: ready.comparison("<"),
      atMost: ready.comparison("<="),
      isLess: ready.comparison("<"),
      own: { concrete: (x) => x, abstract: (x) => x },
    },
  });
}

const BODIES = {
  "a filter": "less (zero, x); x",
  "a division": "div (x, x)",
  "a pattern": "let True = isLess (x, zero) in x",
  "an empty branch": "match isLess (x, zero) with True -> x | False -> (branch end: int) end",
  "filters that cover each other": "branch less (x, zero); x or atMost (zero, x); zero end",
  "filters that leave a gap": "branch less (x, zero); x or less (zero, x); zero end",
  "three filters": "branch less (x, zero); x or less (zero, x); x or atMost (x, zero); atMost (zero, x); x end",
  "specified filters": "let t = isLess (x, zero) in branch isTrue t; x or isFalse t; zero end",
  "a failure past a filter": "branch less (x, zero); x or atMost (zero, x); div (x, x) end",
  "a way out": "branch div (x, x) or zero end",
  "nested branches": "branch (branch less (x, zero) or less (zero, x) end); x or atMost (zero, x); x end",
};

for (const [name, body] of Object.entries(BODIES)) {
  Deno.test(`${name}: there is an alarm just where some input is stuck`, () => {
    const language = languageOf(body);
    const isStuck = (x) => run(language, `Between (${x}, ${x})`).results.length === 0;
    for (let low = -2; low <= 2; low++) {
      for (let high = low; high <= 2; high++) {
        const { alarms, certified, assumptions } = analyse(language, `Between (${low}, ${high})`, {
          stuck: true,
          certify: true,
        });
        const expected = [-2, -1, 0, 1, 2].some((x) => low <= x && x <= high && isStuck(x));
        assert.deepEqual([alarms.length > 0, certified, assumptions], [expected, true, []], `from ${low} to ${high}`);
      }
    }
  });
}

Deno.test("the alarm names the rule, and is raised only when it is asked for", () => {
  const language = languageOf("\ndiv (x, x)");
  const { alarms, notes } = analyse(language, "Between (0, 1)", { stuck: true });
  assert.deepEqual([alarms, notes], [[{ line: 1, column: 1, kind: "stuck" }], [
    "`main` may be stuck at progress.sk:16",
  ]]);
  assert.deepEqual(analyse(language, "Between (0, 1)").alarms, []);
});

Deno.test("a proof of progress says that it trusts a primitive which promises nothing", () => {
  const { alarms, assumptions } = analyse(languageOf("own x"), "Between (0, 1)", { stuck: true });
  assert.deepEqual([alarms, assumptions.map(({ kind }) => kind)], [[], ["progress"]]);
});

Deno.test("a variable that only one path sets may be stuck, in a loop too", () => {
  const linesOf = (text) => analyse(whileLanguage, text, { stuck: true, certify: true }).alarms.map(({ line }) => line);
  assert.deepEqual(linesOf("x := rand(0, 1);\nif (x < 1) y := 1 else y := 2;\nz := y"), []);
  assert.deepEqual(linesOf("x := rand(0, 1);\nif (x < 1) y := 1 else skip;\nz := y"), [3]);
  assert.deepEqual(linesOf("x := rand(0, 1);\nwhile (x < 1) { y := 1; x := x + 1 };\nz := y"), [3]);
});
