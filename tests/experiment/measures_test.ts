import { membersWithin } from "../../lib/experiment/precision.ts";
import { c, compare, concreteStates, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNT, LOOP, TWICE } from "./support.ts";

const here = (options) => compare({ workers: 0, ...options });
const atTheEnd = (results, first, second) => results.points(0, first, second).at(-1).standing;

Deno.test("assertions and alarms are counted, and narrowing is tighter where it acts", async () => {
  const divides = { file: "divides.c", text: "int main() { return 1 / unknown(); }" };
  const results = await here({ programs: [COUNT, LOOP, divides], widenings: ["standard", "narrow"] });
  assert.deepEqual(results.summary().map(({ proved, assertions, alarms }) => [proved, assertions, alarms]), [
    [0, 2, 1],
    [1, 2, 1],
  ]);
  const points = results.points("count.while", "narrow");
  assert.deepEqual(points.map(({ standing }) => standing), ["equal", "tighter", "equal"]);
  assert.deepEqual([points[1].first.after.text, points[1].second.after.text], ["x ∈ [3, 3]", "x ∈ [3, +∞]"]);
  const { tighter, looser, ...rest } = results.precision("narrow");
  assert.deepEqual(results.against("narrow").precision("standard"), { tighter: looser, looser: tighter, ...rest });
});

Deno.test("precision is inclusion, across domains with equal bounds", async () => {
  const programs = [{ file: "p.while", text: "x := rand(0, 4); y := x + x" }];
  const results = await here({ programs, domains: ["interval", "polyhedra", "congruence", "polyhedra*congruence"] });
  assert.equal(atTheEnd(results, "polyhedra", "interval"), "tighter");
  assert.equal(atTheEnd(results, "congruence", "polyhedra"), "looser");
  assert.equal(atTheEnd(results, "polyhedra*congruence", "polyhedra"), "equal");
  const steps = [{ file: "p.while", text: "if (rand(0, 1)) x := 0 else x := 2" }];
  const parity = await here({ programs: steps, domains: ["interval", "congruence"] });
  assert.equal(parity.points(0, "congruence")[0].standing, "incomparable");
});

Deno.test("closures are ordered by inclusion, and a language without numbers sweeps contexts", async () => {
  const results = await here({ programs: [{ file: "p.lam", text: "(λf. (λu. f (λb. b)) (f (λa. a))) (λx. x)" }] });
  assert.deepEqual(results.configurations.map(({ label }) => label), ["k=0", "k=1", "k=2"]);
  const [{ standing, first, second }] = results.points(0, "k=1", "k=0");
  assert.deepEqual([standing, first.after.closures, second.after.closures], ["tighter", ["b"], ["a", "b"]]);
  assert.equal(results.precision("k=1").undecided, 0);
});

Deno.test("the members of a functional language's values are ordered one by one", async () => {
  // Each program gives its first value with contexts, and both without.
  const standingOf = async (first, second) => {
    const text = `(define (id x) x) (define a (id ${first})) (id ${second}) (id ${first})`;
    const results = await here({ programs: [{ file: "p.scm", text }], contexts: [0, 1] });
    const { standing, first: { after } } = results.points(0, "k=1", "k=0").at(-3);
    assert.ok(after.members.length > 0);
    return standing;
  };
  for (const other of ["7", "#f", "'a", "car", "(lambda (y) y)", "(cons 1 2)"]) {
    assert.equal(await standingOf("1", other), "tighter", other);
  }
  const member = (kind, name) => ({ kind, name }), range = (...range) => ({ kind: "integer", range });
  for (
    const [inner, outer, expected] of [
      [[member("atom", "#t"), range("1", "2")], [member("atom", "#t"), member("atom", "#f"), range("-oo", "2")], true],
      [[range("-1", "+oo")], [range("-1", "7")], false],
      [[range("0", "9007199254740993")], [range("0", "9007199254740992")], false],
      [[member("closure", "λx"), member("closure", "λx")], [member("closure", "λx"), member("closure", "λy")], false],
      [[member("symbol", "'a")], [member("symbol")], true],
      [[member("symbol")], [member("symbol", "'a"), member("pair")], false],
    ]
  ) assert.equal(membersWithin(inner, outer), expected, JSON.stringify([inner, outer]));
});

Deno.test("the gap is the share of allowed states that no run reaches", async () => {
  const programs = [
    { file: "pair.while", text: "x := rand(0, 3); y := x" },
    { file: "open.c", text: "int main() { int x = unknown(); return x; }" },
    { file: "input.while", text: "x := y" },
    TWICE,
  ];
  const results = await here({ programs, domains: ["interval", "polyhedra"] });
  // Of four values, the one that holds y allows 16 states, of which 4 are real.
  assert.deepEqual([results.cell(0, 0).gap, results.cell(0, 1).gap], [0.75 / 4, 0]);
  assert.deepEqual([results.cell(1, 0).gap, results.cell(2, 0).gap], [undefined, undefined]);
  assert.ok(results.cell(3, 0).gap > 0.3 && results.cell(3, 1).gap === 0);
});

Deno.test("concrete states are complete only if every path was followed", () => {
  const { complete, points } = concreteStates(whileLanguage, "x := rand(1, 2); __proto__ := x + x");
  assert.ok(complete);
  assert.deepEqual(points.get(0).after.map((state) => [state.get("x"), state.get("__proto__")]), [[1, 2], [2, 4]]);
  const sampled = concreteStates(c, "int main() { int x = unknown(); while (1); }", { steps: 2000 });
  assert.ok(!sampled.complete && [...sampled.points.values()].some(({ before }) => before.length > 1));
});

Deno.test("a large program keeps an even sample of its points, and says so", async () => {
  const text = Array.from({ length: 3000 }, (_, i) => `v${i % 500} := ${i}`).join(";\n");
  const results = await here({ programs: [{ file: "long.while", text }], widenings: ["standard"] });
  const { at, total } = results.cell(0, 0).points;
  assert.ok(total >= 3000 && at.length === 4 && at[3][1] > 2000);
  assert.ok(results.toJsonLines().length < 200_000);
  assert.match(results.toText(), /at 4 of \d+ points/);
});
