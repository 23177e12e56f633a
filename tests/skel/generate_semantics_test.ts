import { assert } from "../assert.ts";
import { generateSemantics } from "./generate_semantics.ts";
import { load, skeletonIn } from "./load.ts";
import { resultsOf } from "./reference.ts";

Deno.test("generated semantics are well typed and closed, and most of their skeletons have results", () => {
  const outcomes = [];
  for (let seed = 0; seed < 150; seed++) {
    const { text, skeletons } = generateSemantics(seed);
    const semantics = load(text);
    assert.ok([...semantics.values.values()].every((value) => value.body));
    assert.ok([...semantics.types.values()].every((type) => type.kind !== "unspecified"));
    for (const skeleton of skeletons) outcomes.push(resultsOf(skeletonIn(semantics, skeleton)));
  }
  const share = (holds) => outcomes.filter(holds).length / outcomes.length;
  assert.ok(share(({ results }) => results.size > 0) > 0.8);
  assert.ok(share(({ results }) => results.size > 1) > 0.15);
  assert.ok(share(({ results, complete }) => complete && results.size === 0) > 0);
  assert.ok(share(({ complete }) => !complete) > 0);
});

Deno.test("a seed decides the semantics", () => {
  assert.deepEqual(generateSemantics(7), generateSemantics(7));
  assert.notEqual(generateSemantics(7).text, generateSemantics(8).text);
});
