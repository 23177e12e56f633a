import { restore, snapshotOf } from "../../lib/staging/snapshot.ts";
import { analyse, c, lambda, Language, scheme, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";

const freshOf = ({ definition }) => new Language({ ...definition, snapshot: undefined });

for (const shipped of [whileLanguage, lambda, c, scheme]) {
  Deno.test(`the stage of ${shipped.name} comes back from its snapshot as it was`, () => {
    const { semantics, entry } = shipped.definition;
    const snapshot = snapshotOf(freshOf(shipped).stage, entry);
    assert.ok(snapshotOf(restore(snapshot, semantics, { file: "entry", text: entry }), entry) === snapshot);
    assert.equal(
      restore(snapshot, { ...semantics, text: `${semantics.text} ` }, { file: "entry", text: entry }),
      undefined,
    );
    assert.equal(restore(snapshot, semantics, { file: "entry", text: "other" }), undefined);
  });
}

Deno.test("a restored stage analyses as a fresh one does, closures and machines too", () => {
  const text = `
    type nat = | Z | S nat
    type step = | Go
    val twice (f: nat -> nat) (n: nat): nat = let m = f n in f m
    val even (n: nat): nat = match n with | Z -> Z | S m -> odd m end
    val odd (n: nat): nat = match n with | Z -> S Z | S m -> even m end
    val main (p: step): nat = let n = twice (λk: nat -> S k) (S Z) in even n`;
  const fresh = new Language({ name: "parity", semantics: { file: "parity.sk", text }, entry: "main" });
  const restored = new Language({ ...fresh.definition, snapshot: snapshotOf(fresh.stage, "main") });
  const machines = new Set([...restored.stage.recursion.values()].map(({ machine }) => machine));
  assert.deepEqual([...machines].map(({ size }) => size), [2]);
  assert.ok(restored.stage.entry.callees);
  const results = [fresh, restored].map((language) => analyse(language, "Go", { certify: true }).result.text);
  assert.deepEqual(results, ["S Z", "S Z"]);
});
