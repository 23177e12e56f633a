/** Every construct of Skel, in both interpreters. */
import { analyse, Language, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { EXPECTED } from "../skel/files/expected.ts";
import { FILES } from "../skel/load.ts";
import { assertSound, seeds, skeletonOver } from "./support.ts";

const read = (file) => ({ file, text: Deno.readTextFileSync(new URL(file, FILES)) });

Deno.test("each sample skeleton has its results, and its analysis contains them", () => {
  for (const { file, skeleton, results } of EXPECTED) {
    const language = Language.ofSkeleton(read(file), skeleton, read);
    assert.deepEqual(run(language, "", { all: true }).results.toSorted(), results.toSorted(), `${file}: ${skeleton}`);
    if (language.stage.erased) continue;
    assert.equal(assertSound(language, {}, [""], { runs: 0 }) > 0, results.length > 0, `${file}: ${skeleton}`);
  }
});

const BITS = "type bit = | O | I  type nat = | Z | S nat  val flip (u: ()): bit = branch O or I end\n";

Deno.test("the first result backtracks through a call that has returned", () => {
  const language = skeletonOver(BITS, "let a = flip () in let b = flip () in let (I, O) = (a, b) in (a, b)");
  assert.deepEqual(run(language, "").results, ["(I, O)"]);
});

Deno.test("a seed fixes a random run, and seeds differ", () => {
  const language = skeletonOver(BITS, "let a = flip () in let b = flip () in (a, b)");
  const results = seeds(0, 40).map((seed) => run(language, "", { seed }).results[0]);
  assert.equal(new Set(results).size, 4);
  assert.equal(run(language, "", { seed: 7 }).results[0], results[7]);
});

Deno.test("a run that does not end is out of budget, with the results so far", () => {
  const language = skeletonOver(`${BITS} val from (n: nat): nat = branch n or from (S n) end`, "from Z");
  const { status, results } = run(language, "", { all: true, steps: 12 });
  assert.deepEqual([status, ...results.slice(0, 2)], ["budget", "Z", "S Z"]);
});

Deno.test("an existential over an infinite type is a located error in a run", () => {
  assert.throws(() => run(skeletonOver(BITS, "let n : nat in n"), ""), { message: /nat is recursive/, line: 1 });
});

Deno.test("polymorphic recursion runs, and is refused by the analyser", () => {
  const semantics = `${BITS} val nest<a> (n: nat) (x: a) (k: a -> bit): bit =
    match n with | Z -> k x | S m -> nest<(a, a)> m (x, x) (λ p : (a, a) → let (y, _) = p in k y) end`;
  const language = skeletonOver(semantics, `nest<bit> ${"(S ".repeat(9)}Z${")".repeat(9)} I (λ b : bit → b)`);
  assert.deepEqual(run(language, "").results, ["I"]);
  assert.throws(() => analyse(language, ""), /`nest` calls itself at ever larger types/);
});

Deno.test("a chain of 2,000 lets compiles", () => {
  const language = skeletonOver(
    `${BITS} val same (b: bit): bit = b`,
    `let x = I in ${"let x = same x in ".repeat(2000)} x`,
  );
  assert.deepEqual([run(language, "").results[0], analyse(language, "").result.text], ["I", "I"]);
});

Deno.test("no name in a semantics becomes code", () => {
  const semantics =
    "type constructor = | Function | Object  val __proto__ (return: constructor) (rt: ()): constructor = return";
  const language = skeletonOver(semantics, "let m' = __proto__ Object () in m'");
  assert.deepEqual([run(language, "").results[0], analyse(language, "").result.text], ["Object", "Object"]);
});
