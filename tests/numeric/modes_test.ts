import { parseDomain } from "../../domains/numeric/mod.ts";
import { analyse, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { indexOf, invariant, joinAll, proves, run, textOf } from "./programs.ts";
import { span } from "./samples.ts";

const isProved = ({ assertions }) => assertions.every(({ verdict }) => ["proved", "unreachable"].includes(verdict));

/** `count` pairs of a request and a flag. All are declared first, then set, and then checked. */
function flags(count, alongside = "") {
  const each = (write) => span(1, count).map(write).join("\n");
  return `int main() { int n = 0;
    ${each((i) => `int want${i} = unknown();`)} ${each((i) => `int held${i} = 0;`)}
    ${each((i) => `if (want${i}) { held${i} = 1; ${alongside} }`)}
    ${each((i) => `if (want${i}) assert(held${i});`)} }`;
}

function workOf(text) {
  let work = 0;
  const domain = parseDomain("modes(interval)", { onWork: (units) => work += units });
  assert.ok(isProved(analyse(c, text, { domain, widening: "narrow" })));
  return work;
}

Deno.test("independent flags cost their sum", () => {
  assert.ok(workOf(flags(40)) <= 2.2 * workOf(flags(20)));
});

Deno.test("flags that share a counter are set apart again", () => {
  assert.ok(workOf(flags(60, "n++;")) <= 3 * workOf(flags(30, "n++;")));
});

Deno.test("each mode has its own state, and a flag with no bearing leaves no trace", () => {
  const domain = parseDomain("modes(interval)");
  const both = joinAll(domain, [run(domain, "m = 1; x = [0, 3]"), run(domain, "m = 2; x = [7, 9]")]);
  assert.deepEqual(textOf(domain, both, "mx").split(" ∨ ").sort(), [
    "(m ∈ [1, 1] ∧ x ∈ [0, 3])",
    "(m ∈ [2, 2] ∧ x ∈ [7, 9])",
  ]);
  const sets = parseDomain("modes(set)"), start = run(sets, "f = [-5, 5]");
  assert.equal(
    textOf(sets, joinAll(sets, [run(sets, "f == 0", start), run(sets, "f != 0", start)]), "f"),
    "f ∈ [-5, 5]",
  );
});

Deno.test("a variable that is compared with several constants is partitioned by range", () => {
  const paths = [
    "x < 0; x = 100 - x; y = 1 + y * 0",
    "x >= 0; x < 50; x = 0 - 1 - x; y = 2 + y * 0",
    "x >= 50; x = x % 50; y = 3 + y * 0",
  ];
  for (const [name, expected] of [["modes(interval)", true], ["interval", false]]) {
    const domain = parseDomain(name), head = invariant(domain, "x = 7; y = 3", paths, { descents: 1 });
    assert.equal(proves(domain, run(domain, "x < 0", head), "y == 2"), expected);
  }
});

Deno.test("named variables are split into their values, and no others", () => {
  const nameOf = (index) => String.fromCharCode(65 + index);
  const domain = parseDomain("modes(interval, K)", { nameOf });
  assert.equal(domain.name, "modes(interval, K)");
  assert.ok(proves(domain, run(domain, "k = [-3, 3]; s = k * k"), "s >= 0"));
  assert.ok(!proves(domain, run(domain, "j = [-3, 3]; s = j * j"), "s >= 0"));
  assert.equal(nameOf(indexOf("k")), "K");
});

Deno.test("past the bound a mode is given up, and that is told", () => {
  const losses = [], domain = parseDomain("modes(interval, 4)", { onLoss: (message) => losses.push(message) });
  const all = joinAll(domain, span(1, 9).map((n) => run(domain, `a = ${n}; b = ${n * n}`)));
  assert.ok(proves(domain, all, "b <= 81") && run(domain, "a == 3; b == 9", all) !== undefined);
  assert.match(losses[0], /more than 4 members/);
  assert.throws(() => parseDomain("modes(interval, 0)"), /from 1 to 65536, not 0/);
  assert.throws(() => parseDomain("modes(interval, 4, 5)"), /expected a variable's name/);
});
