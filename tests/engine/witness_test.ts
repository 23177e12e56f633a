import { analyse, annotate, c, run } from "../../mod.ts";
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

Deno.test("an alarm has a witness if a run raises it", () => {
  const body = "int q = 10 / (x - 77); assume(x * x == y); return q / (y - 2);";
  const analysis = analyse(c, main(body), { witness: true, timeout: 1 });
  assert.deepEqual(analysis.alarms.map(({ witness }) => witness?.[0].value), ["77", undefined]);
  assert.match(annotate(analysis, ""), /! alarm: division-by-zero; witness: fails with \S+ = 77/);
  assert.ok(analyse(c, main(body)).alarms.every((alarm) => !("witness" in alarm)));
});

Deno.test("an overflow that is certain has the witness that reaches it", () => {
  const { alarms } = analyse(c, main("if (x == 2147483647) x++;"), { witness: true });
  assert.deepEqual(alarms.map(({ kind, witness }) => [kind, witness[0].value]), [["signed-overflow", "2147483647"]]);
});
