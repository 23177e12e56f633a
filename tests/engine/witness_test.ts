import { analyse, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";

const main = (body) => `int main() { int x = unknown(), y = unknown(); ${body} }`;
const witnessOf = (body) => analyse(c, main(body), { witness: true }).assertions[0].witness?.map(({ value }) => value);

Deno.test("a witness may need a literal of the program, and one input close to another", () => {
  assert.deepEqual(witnessOf("if (x == 12345 && y == x + 7) reach_error();"), ["12345", "12352"]);
});

Deno.test("an assertion that is unproved but true has no witness", () => {
  assert.equal(witnessOf("assume(x * x == y); assert(y != 2);"), undefined);
});

Deno.test("a run gets past an assumption on an unbounded input", () => {
  assert.match(run(c, main("assume(x > 126);")).results[0], /^x = \d{3,}/);
});
