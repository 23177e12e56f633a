import { analyse, Language } from "../../mod.ts";
import { assert } from "../assert.ts";

function languageOf(helperArgument) {
  const text = `
    type expr = | Leaf | Node expr
    type answer = | Done
    val walk (e: expr): answer = match e with | Leaf -> Done | Node inner -> helper ${helperArgument} end
    val helper (e: expr): answer = branch walk e or Done end`;
  return new Language({ name: "walk", semantics: { file: "walk.sk", text }, entry: "walk" });
}

const heads = ({ stage }) => [...stage.recursion].filter(([, { always }]) => always).map(([{ name }]) => name);

Deno.test("a helper that hands on a smaller point closes no cycle", () => {
  assert.deepEqual(heads(languageOf("inner")), []);
});

Deno.test("a helper that hands back the same point closes one, and the analysis ends", () => {
  const language = languageOf("e");
  assert.deepEqual(heads(language), ["walk"]);
  assert.equal(analyse(language, "Node Leaf", { certify: true }).certified, true);
});
