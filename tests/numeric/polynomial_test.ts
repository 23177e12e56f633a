import { parseDomain, satisfies } from "../../domains/numeric/mod.ts";
import { Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { invariant, joinAll, proves, run, textOf } from "./programs.ts";
import { span } from "./samples.ts";

const quadrics = parseDomain("polynomial");

Deno.test("a join of points is the curve through them, and holds no other point", () => {
  const parabola = joinAll(quadrics, span(0, 5).map((x) => run(quadrics, `a = ${x}; b = ${x * x + 1}`)));
  assert.equal(textOf(quadrics, parabola, "ab"), "a² + 1 = b");
  for (const a of span(-4, 4)) {
    for (const b of span(-2, 18)) assert.equal(satisfies(quadrics, parabola, (at) => [a, b][at]), b === a * a + 1);
  }
});

Deno.test("loops get their polynomial invariants, up to the degree", () => {
  const sums = (domain, step) => invariant(domain, "i = 0; s = 0", [`i = i + 1; s = s + ${step}`]);
  assert.ok(proves(quadrics, sums(quadrics, "i"), "2 * s == i * (i + 1)"));
  const cubics = parseDomain("polynomial(3)"), squares = "6 * s == i * (i + 1) * (2 * i + 1)";
  assert.ok(proves(cubics, sums(cubics, "i * i"), squares));
  assert.ok(!proves(quadrics, sums(quadrics, "i * i"), squares));
  // The divisor is free until one path tests it.
  const division = invariant(quadrics, "q = 0; r = 0; n = 0", [
    "r + 1 == d; q = q + 1; r = 0; n = n + 1",
    "r = r + 1; n = n + 1",
  ]);
  assert.ok(proves(quadrics, division, "n == q * d + r"));
});

Deno.test("a projection keeps what followed from the variable", () => {
  assert.ok(
    proves(quadrics, quadrics.forget(run(quadrics, "x = a * a; y = a * b; z = b * b"), [0, 1]), "x * z == y * y"),
  );
});

Deno.test("a product divides exactly by what the others know, and restates tests for them", () => {
  const all = parseDomain("polynomial*polyhedra*congruence");
  assert.ok(proves(all, run(all, "p = x * y; y % 2 == 0; y = y / 2; x = 2 * x"), "p == x * y"));
  assert.ok(!proves(all, run(all, "p = x * y; y = y / 2; x = 2 * x"), "p == x * y"));
  assert.ok(proves(all, run(all, "b = a * y; r >= 2 * b"), "r >= 2 * y * a"));
});

Deno.test("random polynomial programs contain their runs", () => {
  const random = new Random(5), letter = () => random.pick([..."abc"]);
  const term = () => random.pick([letter, () => `${letter()} * ${letter()}`, () => `${random.below(4)}`])();
  let checked = 0;
  for (const domain of [quadrics, parseDomain("polynomial(3)*interval*congruence")]) {
    for (let trial = 0; trial < 25; trial++) {
      const paths = [0, 1].map(() => [0, 1].map(() => [letter(), `${term()} ${random.pick([..."+-"])} ${term()}`]));
      const head = invariant(
        domain,
        "a = 1; b = c",
        paths.map((path) => path.map(([x, e]) => `${x} = ${e}`).join(";")),
      );
      const values = { a: 1n, b: BigInt(trial - 3), c: BigInt(trial - 3) };
      const sum = (text) => text.split(/ (?=[+-])/).reduce((all, part) => all + product(part), 0n);
      const product = (text) =>
        text.match(/\w/g).reduce((all, x) => all * (values[x] ?? BigInt(x)), text[0] === "-" ? -1n : 1n);
      for (let round = 0; round < 5; round++, checked++) {
        assert.ok(satisfies(domain, head, (at) => values["abc"[at]]), JSON.stringify(paths));
        for (const [x, e] of random.pick(paths)) values[x] = sum(e);
      }
    }
  }
  assert.equal(checked, 250);
  assert.throws(() => parseDomain("polynomial(9)"), /from 1 to 8, not 9/);
});
