/** The strategies that live in the domains, and the domains beyond linear ones, on whole programs. */
import { analyse, c, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateC } from "../c/generate_program.ts";
import { assertSound, seeds } from "../engine/support.ts";
import { generateWhile } from "../generate_while.ts";

/** The invariant of the first loop of a body of `main`. */
function headOf(body, options) {
  return analyse(c, `int main() { ${body} }`, { ...options, points: true }).points.find(({ loop }) => loop).before;
}

Deno.test("up-to does not depend on how a guard is spelt", () => {
  for (
    const guard of [
      "n < 60",
      "n <= 59",
      "!(n >= 60)",
      "59 >= n",
      "n + 1 <= 60",
      "2 * n <= 118",
      "n - 60 < 0",
      "n != 60",
    ]
  ) {
    for (const domain of ["interval", "polyhedra"]) {
      const body = `int n = 0; while (unknown()) { if (unknown()) n = 0; else if (${guard}) n++; }`;
      assert.equal(headOf(body, { domain, widening: "up-to" }).text, "n ∈ [0, 60]", guard);
    }
  }
});

const IDLE = "int n = 0; while (unknown()) if (unknown()) { if (n < 60) n++; else n = 0; }";
const NESTED = "int i = 0, j = -100; while (i <= 100) { i++; while (j < 20) j = i + j; }";

Deno.test("a bound that an idle path hides from the descent is found", () => {
  assert.equal(headOf(IDLE, { widening: "narrow(8)" }).text, "n ∈ [0, +∞]");
  for (
    const widening of [
      "landmarks",
      "policy",
      "accelerate",
      "restart",
      "lookahead+policy",
      "partition(2)+narrow+restart",
    ]
  ) {
    assert.equal(headOf(IDLE, { widening }).text, "n ∈ [0, 60]", widening);
  }
});

Deno.test("a bound that an inner loop hides from the descent is found, in any domain with bounds", () => {
  assert.deepEqual(headOf(NESTED, { widening: "narrow(8)" }).bounds.j, ["-100", "+oo"]);
  for (const domain of ["interval", "zone", "set"]) {
    for (const widening of ["policy", "narrow+restart"]) {
      assert.deepEqual(headOf(NESTED, { domain, widening }).bounds.j, ["-100", "120"], `${domain} ${widening}`);
    }
  }
});

Deno.test("policy iteration improves a first policy that is too large", () => {
  const body = "int x = 0, y = 0; while (unknown()) { if (x < 10) x++; if (x < 1000) y = x; }";
  assert.equal(headOf(body, { widening: "policy" }).text, "x ∈ [0, 10], y ∈ [0, 10]");
});

Deno.test("acceleration finds the speed limit of a car, and works in another language", () => {
  const car =
    "int t = 0, d = 0, s = 0; while (unknown()) { if (unknown()) { t++; s = 0; } else if (s <= 3) { d++; s++; } }";
  assert.equal(headOf(car, { domain: "polyhedra", widening: "accelerate" }).text, "0 ≤ s ≤ d ≤ s + 4·t ∧ s ≤ 4");
  const program = "n := 0; while (0 < rand(0, 1)) { if (n < 60) n := n + 1 else skip }";
  for (const widening of ["accelerate", "policy", "restart", "landmarks"]) {
    assert.equal(analyse(whileLanguage, program, { widening }).result.text, "n ∈ [0, 60]", widening);
  }
});

Deno.test("a quotient is bounded by how its operands are related", () => {
  const body =
    "int t = rand(1, 6), a = rand(0, 400), m = rand(1, 400); assume(a <= m); int one = t / t, s = a * 20 / m;";
  const { bounds } = analyse(c, `int main() { ${body} }`, { domain: "polyhedra" }).result;
  assert.deepEqual([bounds.one, bounds.s], [["1", "1"], ["0", "20"]]);
});

const SETTINGS = [
  ["set", "thresholds+narrow"],
  ["set(2)", "policy+restart"],
  ["bits", "landmarks+narrow"],
  ["bits*polyhedra", "bhrz+up-to"],
  ["bits*bit-equalities", "unroll(3)+narrow"],
  ["polynomial", "standard"],
  ["polynomial(3)*interval*congruence", "unroll(1)+narrow"],
  ["modes(set(2))", "thresholds"],
  ["modes(interval, 3)", "partition(2)+warrow+restart"],
  ["modes(interval, 8, a, b)", "landmarks+narrow"],
  ["modes(polyhedra)", "accelerate+bhrz+narrow"],
  ["disjunction(modes(bits))", "lookahead+policy"],
];

for (const [row, [domain, widening]] of SETTINGS.entries()) {
  Deno.test(`generated While and C programs are contained under ${domain} with ${widening}`, () => {
    const options = { domain, widening, work: 60_000 },
      programs = seeds(100 * row, 4).map((seed) => generateC(seed, { inputs: true }).text);
    const compared =
      assertSound(whileLanguage, options, seeds(100 * row, 8).map(generateWhile), { runs: 2, steps: 400 }) +
      assertSound(c, options, programs, { runs: 2 });
    assert.ok(compared > 1000, `only ${compared} values were compared`);
  });
}
