/** Text that was copied out of a PDF. */
import { assert } from "../assert.ts";
import { COUNT, folder, inMain } from "./support.ts";

Deno.test("a typeset character in a program is named, with what to write instead", async () => {
  for (
    const [file, text, message] of [
      ["p.while", "x := 3 − 1", /p\.while:1:8: .*`−` is a typeset character, so write `-`/],
      ["p.while", "while (x ≤ 3) skip", /:1:10: .*write `<=`/],
      ["p.while", "𝑥 := 0", /write `x`/],
      ["p.while", "x :=\u200B 0", /U\+200B is invisible/],
      ["p.c", inMain("int x = ‘a’;"), /:2:9: .*write `'`/],
      ["p.c", inMain("assert(1 ≠ 2);"), /write `!=`/],
      ["p.c", "#include “a.h”\n", /write `"`/],
      ["p.scm", "(+ −1 2)", /write `-`/],
      ["p.scm", "(car ’(1 2))", /write `'`/],
      ["p.scm", "((𝜆 (x) x) 1)", /write `λ`/],
    ]
  ) {
    using here = folder({ [file]: text });
    const { status, err } = await here.run("analyse", file);
    assert.equal(status, 2);
    assert.match(err, message);
    assert.equal(err.match(/typeset|invisible/g).length, 1);
  }
});

Deno.test("a typeset λ is read, and so are typeset options' values", async () => {
  using here = folder({
    "p.lam": "(𝜆x. x) (𝜆y. y)",
    "count.while": COUNT,
    "p.sk": "val f (y: ()): () = (𝜆x: () → x) y",
  });
  assert.deepEqual((await here.run("analyse", "p.lam", "--json")).json[0].result.closures, ["y"]);
  assert.equal((await here.run("check", "p.sk")).status, 0);
  const options = ["--widening", "‘thresholds(−1, 7)’", "--domain", "“interval∗sign”", "--json"];
  assert.deepEqual((await here.run("analyse", "count.while", ...options)).json[0].result.bounds.x, ["3", "7"]);
  assert.match((await here.run("analyse", "count.while", "–domain", "zone")).err, /typeset dash, so write `--domain`/);
});
