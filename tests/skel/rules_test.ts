import { inferenceRules, PATH_LIMIT } from "../../lib/skel/rules.ts";
import { assert } from "../assert.ts";
import { generateSemantics } from "./generate_semantics.ts";
import { FILES, load, textsIn } from "./load.ts";

const SAMPLES = textsIn(FILES);

function lines(text, name) {
  const rules = inferenceRules(load(text, SAMPLES)).filter((rule) => rule.function === name);
  return rules.map((rule) => `${rule.name}: ${[...rule.premises, ""].join("; ")}so ${rule.conclusion}`);
}

Deno.test("each path is a rule, with the matched constructor in its conclusion", () => {
  const text = `
    type store type int type expr type stmt = Skip | While (expr, stmt)
    val value : (store, expr) -> int  val isZero : int -> ()  val isNotZero : int -> ()
    val exec ((s, t): (store, stmt)): store =
      match t with
      | Skip -> s
      | While (e, body) ->
        let v = value (s, e) in
        branch isNotZero v; let s = exec (s, body) in exec (s, t) or isZero v; s or branch end end
      end`;
  assert.deepEqual(lines(text, "exec"), [
    "Skip: so exec (s, Skip) ⇓ s",
    "While-1: value (s, e) ⇓ v; isNotZero v; exec (s, body) ⇓ s'; exec (s', While (e, body)) ⇓ r; " +
    "so exec (s, While (e, body)) ⇓ r",
    "While-2: value (s, e) ⇓ v; isZero v; so exec (s, While (e, body)) ⇓ s",
  ]);
  assert.deepEqual(lines(text, "value"), []);
});

Deno.test("an arm that overlaps with an earlier one has a side condition", () => {
  assert.deepEqual(lines(SAMPLES.get("existentials.sk"), "xor"), [
    "O-O: so xor (O, O) ⇓ O",
    "I-I: so xor (I, I) ⇓ O",
    "otherwise: (a, b) ≠ (O, O); (a, b) ≠ (I, I); so xor (a, b) ⇓ I",
  ]);
});

Deno.test("a path that no value takes has no rule", () => {
  const text = "type t = A | B val f (x: t): t = let A = x in match x with B -> A | A -> B | _ -> A end";
  assert.deepEqual(lines(text, "f"), ["A: so f A ⇓ B"]);
});

Deno.test("binders, returned functions, existentials and records read as they are written", () => {
  const monad = SAMPLES.get("state_monad.sk");
  assert.deepEqual(lines(monad, "tick"), ["tick: n ←@ get; put (S n) ⇓ r; so tick () ⇓ r"]);
  assert.deepEqual(lines(monad, "put"), ["put: so put n _ ⇓ ((), n)"]);
  assert.deepEqual(lines(SAMPLES.get("existentials.sk"), "any"), ["any: x ∈ a; so any () ⇓ x"]);
  assert.deepEqual(lines(SAMPLES.get("records.sk"), "mirror"), ["mirror: so mirror p ⇓ (x = p.y, y = p.x)"]);
});

Deno.test("the rules of a function are bounded, and say when some are left out", () => {
  const rules = inferenceRules(load(`val f (): () = ${"branch () or () end; ".repeat(60)} ()`));
  assert.equal(rules.length, PATH_LIMIT + 1);
  assert.match(rules.at(-1).conclusion, /the rest are not shown/);
});

Deno.test("no two rules of a function share a name", () => {
  for (let seed = 0; seed < 20; seed++) {
    const names = inferenceRules(load(generateSemantics(seed).text)).map((rule) => `${rule.function} ${rule.name}`);
    assert.equal(new Set(names).size, names.length);
  }
});
