import { analyse, c, Language, run } from "../../mod.ts";
import { assert } from "../assert.ts";

const terms = new Language({ ...c.definition, parse: undefined });
const program = (expression) => `Program (Skip, main, Define (Function (main, Eval (${expression})), NoFunctions))`;

Deno.test("a C program can be given as a Skel term", () => {
  const text = program('Assign (x, Wrap ((0, 7), Arith ("+", Const 9, Any y)))');
  assert.deepEqual([run(terms, text).results[0], analyse(terms, text).result.text], ["x = 1", "x ∈ [0, 7]"]);
});

Deno.test("a value that the front end would never give is refused with its place", () => {
  for (const expression of ['Arith ("**", Const 1, Const 1)', "Wrap ((7, 0), Const 1)", "Call (f, NoArgs)"]) {
    assert.throws(() => terms.load(program(expression)), {
      message: /^expected (operator|range|site) but found/,
      column: 52,
    });
  }
});
