import { lookahead, parseDomain, showInterval } from "../../domains/numeric/mod.ts";
import { assert } from "../assert.ts";
import { fixpoint, indexOf, invariant, joinAll, parse, proves, run, textOf } from "./programs.ts";

/** A domain, a program, the variables shown, and what is known of them. */
const STRAIGHT = [
  ["constant", "x = 6; y = x * 7; z = [0, 1]", "yz", "y ∈ [42, 42], z ∈ [-∞, +∞]"],
  ["constant", "2 * x + 1 == 7", "x", "x ∈ [3, 3]"],
  ["sign", "x = 5 - 3; y < -4; z = x * y", "xyz", "x ∈ [1, +∞], y ∈ [-∞, -1], z ∈ [-∞, -1]"],
  ["congruence", "x % 2 == 0; x % 3 == 1", "x", "x ≡ 4 (mod 6)"],
  ["congruence", "x % 2 != 0; (y & 3) == 2", "xy", "x ≡ 1 (mod 2) ∧ y ≡ 2 (mod 4)"],
  ["congruence", "x % 2 != 1", "x", "x ∈ [-∞, +∞]"],
  ["congruence", "x = 8 * a + 4; y = x / 4; z = byte(x) | 1", "yz", "y ≡ 1 (mod 2) ∧ z ≡ 5 (mod 8)"],
  ["congruence", "x = 2 * a; x == 2 * b + 1", "x", "⊥"],
  ["interval", "x = [0, 9]; y = [0, 9]; x + y >= 16", "xy", "x ∈ [7, 9], y ∈ [7, 9]"],
  ["interval", "y = [2, 5]; x * y <= 21; 1 - x < 0", "x", "x ∈ [2, 10]"],
  ["interval", "x / 4 == -2; y / -3 == 0", "xy", "x ∈ [-11, -8], y ∈ [-2, 2]"],
  ["interval", "x = [-20, 20]; x % 8 == 5; y >= 0; 7 % y == 3", "xy", "x ∈ [5, 13], y ∈ [4, +∞]"],
  ["interval", "x = [250, 300]; byte(x) < 10", "x", "x ∈ [256, 265]"],
  ["interval", "x = [0, 9]; x != 0; 9 != x; x != 5", "x", "x ∈ [1, 8]"],
  ["interval", "((x < 3) == 0) + (y <= 1) == 2", "xy", "x ∈ [3, +∞], y ∈ [-∞, 1]"],
  ["interval", "(x >> 2) == -1", "x", "x ∈ [-4, -1]"],
  ["interval", "r = -7 % 3; s = 7 % -3; d = [4, 6]; q = -7 / d", "qrs", "q ∈ [-1, -1], r ∈ [-1, -1], s ∈ [1, 1]"],
  ["interval", "d = [-2, 3]; q = 12 / d", "q", "q ∈ [-12, 12]"],
  ["interval", "a <= 0; b >= 0; p = a * b; z = 0 * b", "pz", "p ∈ [-∞, 0], z ∈ [0, 0]"],
  ["interval", "x = 9007199254740992; y = x + 1; d = y - x", "d", "d ∈ [1, 1]"],
  ["interval*congruence", "x = 4 * a + 1; x >= 2; x <= 20", "x", "x ∈ [5, 17] ∧ x ≡ 1 (mod 4)"],
  ["interval*congruence", "x = 4 * [-3, -1] + 1; r = x % 4", "r", "r ∈ [-3, -3]"],
  ["interval*congruence", "x >= 0; x % 2 != 1", "x", "x ∈ [0, +∞] ∧ x ≡ 0 (mod 2)"],
  ["interval*affine", "x + y == 10; x >= 7; z = y", "z", "z ∈ [-∞, 3]"],
  ["octagon*affine", "x + y == n; y >= 0; x > n", "x", "⊥"],
  ["octagon*congruence", "x = 2 * a; y = 2 * b; x < y; d = y - x; d < 3", "d", "d ∈ [2, 2]"],
  ["octagon*congruence", "x == y; y % 4 == 1; x >= 0; r = byte(x) % 4", "r", "r ∈ [1, 1]"],
  ["polyhedra*congruence", "x + y == 2 * n + 1; (x + y) % 2 == 0", "x", "⊥"],
  ["polyhedra*congruence", "x >= 0; y >= 0; x == y + 6 * k; x % 3 != y % 3", "x", "⊥"],
  ["polyhedra*congruence", "x = 4 * a + 2; x > 0; z = y * (x % 4)", "yz", "z = 2·y"],
  ["disjunction(interval)", "x = [-5, 5]; x != 0", "x", "(x ∈ [-5, -1]) ∨ (x ∈ [1, 5])"],
  ["disjunction(interval)", "b = x < 3; b == 1", "x", "x ∈ [-∞, 2]"],
  [
    "disjunction(polyhedra)",
    "x = [0, 255]; y = byte(x + 1)",
    "xy",
    "(x ∈ [0, 254] ∧ x = y - 1) ∨ (x ∈ [255, 255] ∧ y ∈ [0, 0])",
  ],
];

for (const [name, program, shown, expected] of STRAIGHT) {
  Deno.test(`${name}: ${program}`, () => {
    const domain = parseDomain(name);
    assert.equal(textOf(domain, run(domain, program), shown), expected);
  });
}

Deno.test("an operation that changes nothing gives the same state", () => {
  for (const name of ["interval", "congruence", "interval*congruence", "disjunction(interval)"]) {
    const domain = parseDomain(name), state = run(domain, "x = [0, 9]; y = 4"), less = run(domain, "x == 1", state);
    assert.equal(run(domain, "x < 10; y = 2 + 2; y != 5; x <= y + 5", state), state);
    assert.equal(domain.join(state, less), state);
    assert.equal(domain.widen(state, state), state);
    assert.equal(domain.forget(state, [0]), state);
    assert.deepEqual(domain.changed(state, less), [indexOf("x")]);
  }
});

Deno.test("widening stops at the conditions that hold, in their strict and loose forms", () => {
  const domain = parseDomain("interval");
  const widened = (next, ...conditions) => {
    const limits = { conditions: [null, "x", ...conditions.map(parse)] };
    const state = domain.widen(run(domain, "n = 10; x = 0"), run(domain, `n = 10; x = ${next}`), limits);
    return showInterval(domain.bounds(state, parse("x")));
  };
  assert.equal(widened("[0, 1]", "x < n"), "[0, 9]");
  assert.equal(widened("[0, 10]", "x < n"), "[0, 10]");
  assert.equal(widened("[0, 11]", "x < n"), "[0, +∞]");
  assert.equal(widened("[0, 10]", "x != n", "x > 50"), "[0, 10]");
  assert.equal(widened("[-1, 0]", "x <= -8", "y < 3"), "[-7, 0]");
});

Deno.test("a product's widening stops, and keeps the class", () => {
  const domain = parseDomain("interval*congruence");
  const head = invariant(domain, "i = 0", ["i = i + 4; i > 40; i = 0", "i = i + 4; i <= 40"], { descents: 1 });
  assert.equal(textOf(domain, head, "i"), "i ∈ [0, 40] ∧ i ≡ 0 (mod 4)");
});

Deno.test("a disjunction over its bound prefers the merge that loses nothing", () => {
  const domain = parseDomain("disjunction(interval, 2)");
  const state = joinAll(domain, ["x = [0, 4]", "x = 20", "x = [5, 9]", "x = 7"].map((text) => run(domain, text)));
  assert.equal(textOf(domain, state, "x"), "(x ∈ [20, 20]) ∨ (x ∈ [0, 9])");
});

for (const step of [1, 2]) {
  for (
    const name of [
      "disjunction(polyhedra*congruence)",
      ...step === 1 ? ["disjunction(polyhedra)", "disjunction(zone)"] : [],
    ]
  ) {
    Deno.test(`${name} keeps the phases of a loop apart, with steps of ${step}`, () => {
      const paths = [`x < 100; x >= 50; y = y + ${step}; x = x + ${step}`, `x < 100; x < 50; x = x + ${step}`];
      for (const [domain, options] of [[parseDomain(name), { upTo: true }], [lookahead(parseDomain(name)), {}]]) {
        const exit = run(domain, "x >= 100", invariant(domain, "x = 0; y = 50", paths, options));
        assert.equal(textOf(domain, exit, "xy"), "x ∈ [100, 100], y ∈ [100, 100]");
      }
    });
  }
}

Deno.test("a disjunction keeps apart a loop that never ran", () => {
  const domain = parseDomain("disjunction(polyhedra)");
  for (const upTo of [false, true]) {
    const head = invariant(domain, "x = 0; m = 0", ["x < n; m = x; x = x + 1", "x < n; x = x + 1"], { upTo });
    assert.ok(proves(domain, run(domain, "x >= n; n > 0", head), "m < n"));
  }
});

Deno.test("a disjunction finds the summary of McCarthy's 91 function", () => {
  const domain = parseDomain("disjunction(polyhedra)");
  const [n, r, a, b, c] = [..."nrabc"].map(indexOf);
  const step = (summary) => {
    const call = (state, from, to) => state && domain.meet(state, domain.rename(summary, [[n, from], [r, to]]));
    const end = call(call(run(domain, "n <= 100; a = n + 11"), a, b), b, c);
    return [end && domain.keep(run(domain, "r = c", end), [n, r])];
  };
  const summary = fixpoint(domain, run(domain, "n > 100; r = n - 10"), step);
  assert.equal(textOf(domain, summary, "nr"), "(n ∈ [101, +∞] ∧ n = r + 10) ∨ (n ∈ [-∞, 100] ∧ r ∈ [91, 91])");
});

Deno.test("lookahead solves Gopan and Reps's loop, which the standard widening does not", () => {
  const paths = ["x <= 50; y = y + 1; y >= 0; x = x + 1", "x > 50; y = y - 1; y >= 0; x = x + 1"];
  const plain = parseDomain("polyhedra"), ahead = lookahead(plain);
  assert.equal(textOf(ahead, invariant(ahead, "x = 0; y = 0", paths), "xy"), "x + y ≤ 102 ∧ 0 ≤ y ≤ x");
  assert.ok(!proves(plain, invariant(plain, "x = 0; y = 0", paths, { descents: 2 }), "x + y <= 102"));
});

Deno.test("lookahead stops on a loop that opens a new phase for ever", () => {
  const domain = lookahead(parseDomain("interval"));
  const head = invariant(domain, "x = 0; n = 1", ["x < n; x = x + 1", "x >= n; x < 1000000; n = x % 1000000 + 1"]);
  assert.ok(proves(domain, head, "x >= 0"));
});

Deno.test("widening sees conditions that were added to a list it has met", () => {
  const domain = parseDomain("interval"), limits = { conditions: [parse("x < 50"), parse("x < 50")] };
  const widened = () => textOf(domain, domain.widen(run(domain, "x = 0"), run(domain, "x = [0, 1]"), limits), "x");
  assert.equal(widened(), "x ∈ [0, 49]");
  limits.conditions.push(parse("x <= 7"));
  assert.equal(widened(), "x ∈ [0, 7]");
});
