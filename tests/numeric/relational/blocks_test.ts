import { sumOfTerms } from "../../../domains/numeric/constraint_tests.ts";
import { anyOf, compare, constant, variable } from "../../../domains/numeric/expression.ts";
import { polyhedra } from "../../../domains/numeric/relational/mod.ts";
import { assert } from "../../assert.ts";
import { indexOf, run } from "../programs.ts";
import { span } from "../samples.ts";
import { ALL, bounds, ORDERED } from "./common.ts";

/** A state in which each of the first `count` variables is in its range. */
function box(domain, count, rangeOf) {
  return span(0, count - 1).reduce((state, index) => domain.assign(state, index, anyOf(rangeOf(index))), domain.top);
}

function watched(make, sizeLimit) {
  const losses = [];
  return { losses, domain: make({ onLoss: (message) => losses.push(message) }, sizeLimit) };
}

for (const make of ALL) {
  const domain = make();
  const touched = (state, steps) => domain.changed(state, run(domain, steps, state));

  Deno.test(`${domain.name}: an operation touches only related variables`, () => {
    const state = run(domain, "b = a; d = c; e = 1");
    assert.deepEqual(touched(state, "a = a + 1"), [0, 1]);
    assert.deepEqual(touched(state, "a = a + e"), [0, 1]);
    assert.deepEqual(touched(run(domain, "a == 3", state), "a = a + 1"), [0]);
    assert.deepEqual(touched(domain.join(state, run(domain, "e = 2", state)), "c = c + 1"), [2, 3]);
  });

  Deno.test(`${domain.name}: a state that does not change is the same object`, () => {
    const state = run(domain, "b = a + 1; c = 4; d = [0, 9]"), smaller = run(domain, "a == 0", state);
    for (const steps of ["a < b", "c = 4", "b = a + 1", "a = a", "d = [0, 9]", "d / 2 < 9", "d != 5", "z != y"]) {
      assert.equal(run(domain, steps, state), state, steps);
    }
    assert.equal(domain.join(state, smaller), state);
    assert.equal(domain.join(smaller, state), state);
    assert.equal(domain.meet(smaller, state), smaller);
    assert.equal(domain.widen(state, run(domain, "c = 0; c = 4", state)), state);
    assert.equal(domain.forget(state, [9]), state);
    assert.equal(domain.keep(state, [0, 1, 2, 3, 9]), state);
    assert.equal(domain.rename(state, [[0, 0], [8, 9]]), state);
  });

  Deno.test(`${domain.name}: a join relates blocks that differ`, () => {
    const joined = domain.join(run(domain, "x = 0; y = 0"), run(domain, "x = 1; y = 1"));
    const equalities = domain.constraints(joined)[0].filter(({ kind }) => kind === "equality");
    assert.deepEqual(equalities, [{ kind: "equality", terms: [[indexOf("x"), -1], [indexOf("y"), 1]], constant: 0 }]);
  });

  Deno.test(`${domain.name}: a summary survives keep, rename and meet`, () => {
    const summary = domain.keep(run(domain, "b = a + 1; c = b + 2"), [0, 2]);
    const applied = domain.meet(run(domain, "y = x + 4"), domain.rename(summary, [[0, indexOf("y")], [2, 0]]));
    assert.equal(bounds(domain, applied, "a - x"), "[7, 7]");
    assert.equal(bounds(domain, applied, "c - a"), "[-∞, +∞]");
    const copied = domain.rename(run(domain, "b = 7; d = a + 1"), [[0, 1], [0, 2]]);
    assert.deepEqual(["d - b", "d - c"].map((gap) => bounds(domain, copied, gap)), ["[1, 1]", "[1, 1]"]);
  });

  Deno.test(`${domain.name}: a join of thousands of variables keeps what they share, and tells of the loss`, () => {
    const { domain, losses } = watched(make);
    const [a, b] = [0, 1].map((step) => box(domain, 3000, (index) => ({ low: step * index, high: step * index })));
    const joined = domain.join(a, b);
    assert.ok(domain.leq(a, joined) && domain.leq(b, joined) && domain.leq(joined, domain.widen(a, joined)));
    assert.equal(bounds(domain, joined, "a"), "[0, 0]");
    if (ORDERED.includes(make)) assert.equal(bounds(domain, joined, "z"), "[0, 25]");
    assert.match(losses[0], /more than \d+ variables/);
  });

  Deno.test(`${domain.name}: an operation that the budget ends leaves its operands whole`, () => {
    let budget = Infinity;
    const domain = make({
      onWork(units) {
        if ((budget -= units) < 0) throw new RangeError("out of budget");
      },
    });
    const corner = (axis) => box(domain, 20, (index) => ({ low: +(index === axis), high: +(index === axis) }));
    const simplex = span(0, 11).map(corner).reduce((a, b) => domain.join(a, b)), apex = corner(12);
    const before = domain.constraints(simplex), expected = domain.constraints(domain.join(simplex, apex));
    budget = 0;
    assert.throws(() => domain.join(simplex, apex), /out of budget/);
    budget = Infinity;
    assert.deepEqual(domain.constraints(simplex), before);
    assert.deepEqual(domain.constraints(domain.join(simplex, apex)), expected);
  });
}

Deno.test("a relation that the bounds imply splits its block", () => {
  for (const domain of ORDERED.map((make) => make())) {
    const state = run(domain, "a <= b; a <= 0; b >= 0");
    assert.deepEqual(domain.changed(state, run(domain, "a = a - 1", state)), [0]);
  }
});

Deno.test("polyhedra: a join of large boxes keeps bounds and equalities", () => {
  const { domain, losses } = watched(polyhedra);
  const [a, b] = [0, 1].map((step) =>
    run(domain, `a = ${step}; b = ${2 * step}`, box(domain, 30, (index) => ({ low: step, high: index + 5 * step })))
  );
  const joined = domain.join(a, b);
  assert.ok(domain.leq(a, joined) && domain.leq(b, joined));
  assert.equal(bounds(domain, joined, "z"), "[0, 30]");
  assert.equal(bounds(domain, joined, "b - 2 * a"), "[0, 0]");
  assert.match(losses[0], /^polyhedra: .* more than 24 generators$/);
});

Deno.test("polyhedra: a sum over a large box still gives bounds", () => {
  const { domain, losses } = watched(polyhedra);
  const state = box(domain, 30, () => ({ low: 0, high: 9 })), sum = sumOfTerms(span(0, 29).map((index) => [index, 1]));
  assert.equal(bounds(domain, domain.assume(state, compare("<=", sum, constant(5))), "c"), "[0, 5]");
  assert.deepEqual(domain.bounds(domain.assign(state, 0, sum), variable(0)), { low: 0, high: 270 });
  assert.equal(domain.assume(state, compare("<", sum, constant(0))), undefined);
  assert.equal(losses.length, 2);
});

Deno.test("polyhedra: each size limit costs a relation, and only when it is passed", () => {
  const steps = "a = [0, 9]; b = [0, 9]; c = [0, 9]; d = a + 100 * b + c";
  for (const limit of [{}, { variables: 3 }, { generators: 7 }, { constraints: 5 }, { coefficientBits: 6 }]) {
    const { domain, losses } = watched(polyhedra, limit);
    const state = run(domain, steps), isLimited = Object.keys(limit).length > 0;
    assert.equal(bounds(domain, state, "d"), "[0, 918]");
    assert.equal(bounds(domain, state, "d - a - 100 * b - c") !== "[0, 0]", isLimited);
    assert.equal(losses.length > 0, isLimited);
  }
});

Deno.test("polyhedra: among many variables a join keeps bounds and equalities, and makes up no steep relation", () => {
  const joinAmong = (others) => {
    const { losses, domain } = watched(polyhedra);
    const start = span(100, 99 + others).reduce((state, index) => domain.assign(state, index, constant(1)), domain.top);
    const sides = ["a = 0; b = 0; c = 0", "a = 1; b = 100; c = 7", "a = 2; b = 100; c = 14"];
    const hull = sides.map((steps) => run(domain, steps, start)).reduce((a, b) => domain.join(a, b));
    const [a, b, c] = ["a", "b", "c"].map(indexOf);
    const sums = [[[b, 1]], [[a, 7], [c, -1]], [[a, 50], [b, -1]]];
    return [losses.length > 0, ...sums.map((terms) => domain.bounds(hull, sumOfTerms(terms)).high)];
  };
  assert.deepEqual(joinAmong(10), [false, 100, 0, 0]);
  const [hasLost, b, equality, steep] = joinAmong(20);
  assert.deepEqual([hasLost, b, equality, steep > 0], [true, 100, 0, true]);
});
