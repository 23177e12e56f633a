/** Each construct of C gives what gcc gives, in a run and in an analysis. */
import { analyse, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { allInOne, CONSTRUCTS, textOf } from "./constructs.ts";
import { canRun, gccTest, linesFromGcc } from "./gcc.ts";
import { nodes, parse } from "./support.ts";

const ROWS = Object.values(CONSTRUCTS).flat();
const programOf = (row) => `${textOf(row)}long long v0; int main(void) { v0 = test(); }`;
const valuesOf = ([value]) => Array.isArray(value) ? value : [value, value];

for (const [name, rows] of Object.entries(CONSTRUCTS)) {
  Deno.test(`a run computes ${name} as gcc does`, () => {
    for (const row of rows) {
      const found = ["lp64", "ilp32"].map((dataModel) => {
        const { results, ...rest } = run(c, programOf(row), { dataModel, overflow: "alarm" });
        return results.length === 0 ? JSON.stringify(rest) : Number(/\bv0 = (-?\d+)/.exec(results[0])[1]);
      });
      assert.deepEqual(found, valuesOf(row), `${found} for ${textOf(row)}`);
    }
  });

  Deno.test(`an analysis of ${name} allows gcc's value`, () => {
    for (const row of rows) {
      const [low, high] = analyse(c, programOf(row)).result.bounds.v0;
      const [value] = valuesOf(row);
      assert.ok(
        (low === "-oo" || low <= value) && (high === "+oo" || value <= high),
        `${low}..${high} for ${textOf(row)}`,
      );
    }
  });
}

Deno.test("trees share no node, and origins and calls are numbered densely", () => {
  for (const row of ROWS) {
    const all = nodes(parse(programOf(row)).root);
    assert.equal(new Set(all).size, all.length, textOf(row));
    for (const field of ["storage", "callee"]) {
      const numbered = new Set(all.flatMap(({ args }) => args.filter((arg) => arg?.[field])));
      const indices = [...numbered].map(({ index }) => index).sort((a, b) => a - b);
      assert.deepEqual(indices, [...indices.keys()], textOf(row));
    }
  }
});

gccTest("the values of the constructs are gcc's", () => {
  // The second machine needs gcc's 32-bit libraries. It rounds each operation, as the first does.
  for (const [model, flags] of [[], ["-m32", "-msse2", "-mfpmath=sse"]].entries()) {
    if (model === 1 && !canRun(flags)) continue;
    assert.deepEqual(linesFromGcc(allInOne(ROWS), flags).map(Number), ROWS.map((row) => valuesOf(row)[model]));
  }
});
