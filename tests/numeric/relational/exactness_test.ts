import { sumOfTerms, testOf } from "../../../domains/numeric/constraint_tests.ts";
import { anyOf, binary, constant, variable } from "../../../domains/numeric/expression.ts";
import { isWithin } from "../../../domains/numeric/interval.ts";
import { holds } from "../../../domains/numeric/membership.ts";
import { intervalDomain } from "../../../domains/numeric/nonrelational.ts";
import { affineEqualities, octagons, polyhedra, zones } from "../../../domains/numeric/relational/mod.ts";
import { exact, Random } from "../../../lib/mod.ts";
import { assert } from "../../assert.ts";
import { randomExpression, randomRange, randomTest, show, span, VARIABLES } from "../samples.ts";

const AXES = [0, 1, 2, 3];
const gridOf = (values) => AXES.reduce((points) => points.flatMap((point) => values.map((n) => [...point, n])), [[]]);
const GRID = gridOf(span(-3, 3));
const termsOf = (vector) => vector.flatMap((factor, axis) => factor === 0 ? [] : [[axis, factor]]);
const valueAt = (terms, point) => terms.reduce((sum, [axis, factor]) => sum + factor * point[axis], 0);
const meets = (point) => (constraint) => holds(constraint, (axis) => point[axis]);

const OCTAGONAL = gridOf([-1, 0, 1]).map(termsOf).filter(({ length }) => length === 1 || length === 2);
const ZONAL = OCTAGONAL.filter(([first, second]) => second === undefined || first[1] !== second[1]);
const SLANTED = gridOf(span(-2, 2)).map(termsOf).filter(({ length }) => length > 0);

function stateOf(domain, constraints) {
  return constraints.reduce((state, constraint) => state && domain.assume(state, testOf(constraint)), domain.top);
}

function hullOf(domain, points) {
  return points
    .map((point) => point.reduce((state, n, axis) => domain.assign(state, axis, constant(n)), domain.top))
    .reduce((a, b) => domain.join(a, b));
}

/** Some constraints within the grid's box, in a random order. */
function randomSystem(random, directions) {
  const system = AXES.flatMap((axis) =>
    [1, -1].map((sign) => ({ kind: "inequality", terms: [[axis, sign]], constant: 3 }))
  );
  for (let count = random.below(7); count >= 0; count--) {
    const kind = random.below(8) === 0 ? "equality" : "inequality";
    const added = { kind, terms: random.pick(directions), constant: random.below(6) - 2 };
    system.splice(random.below(system.length + 1), 0, added);
  }
  return system;
}

function assertTight(domain, state, points, directions, message) {
  assert.equal(state === undefined, points.length === 0, message);
  for (const terms of state === undefined ? [] : directions) {
    const most = Math.max(...points.map((point) => valueAt(terms, point))) + 0;
    assert.equal(domain.bounds(state, sumOfTerms(terms)).high, most, `${message}: ${JSON.stringify(terms)}`);
  }
}

/** The system describes the state, and no shorter one does. */
function assertReduced(domain, state, message) {
  const [system] = domain.constraints(state);
  assert.ok(domain.leq(stateOf(domain, system), state), message);
  for (const left of system) {
    const rest = system.filter((other) => other !== left).map((other) => ({
      ...other,
      // In a finer grid, rounding cannot stand in for a constraint.
      constant: 840 * other.constant,
    }));
    const relaxed = stateOf(domain, rest), sum = domain.bounds(relaxed, sumOfTerms(left.terms));
    assert.ok(sum.low < -840 * left.constant || (left.kind === "equality" && sum.high > sum.low), message);
  }
}

for (const [make, directions] of [[zones, ZONAL], [octagons, OCTAGONAL]]) {
  Deno.test(`${make.name}: closure, join, meet, projection and copies are tight on the integers`, () => {
    const domain = make();
    for (let seed = 1; seed <= 120; seed++) {
      const random = new Random(seed), message = `seed ${seed}`;
      const systems = [randomSystem(random, directions), randomSystem(random, directions)];
      const [a, b] = systems.map((system) => stateOf(domain, system));
      const [inA, inB] = systems.map((system) => GRID.filter((point) => system.every(meets(point))));
      assertTight(domain, a, inA, directions, message);
      if (a === undefined || b === undefined) continue;
      const both = inA.filter((point) => systems[1].every(meets(point))), hull = domain.join(a, b);
      assertTight(domain, hull, [...inA, ...inB], directions, message);
      assertTight(domain, domain.meet(a, b), both, directions, message);
      assertTight(domain, domain.forget(a, [1]), inA, directions.filter((t) => t.every(([x]) => x !== 1)), message);
      assert.equal(domain.leq(a, b), both.length === inA.length, message);
      const from = random.pick(AXES), sign = make === zones ? 1 : random.pick([1, -1]);
      const copy = domain.assign(a, 2, binary("+", sumOfTerms([[from, sign]]), anyOf({ low: 1, high: 2 })));
      const copies = inA.flatMap((point) => [1, 2].map((shift) => point.with(2, sign * point[from] + shift)));
      assertTight(domain, copy, copies, directions, message);
      assertReduced(domain, hull, message);
      const widened = domain.widen(a, hull), rebuilt = stateOf(domain, domain.constraints(widened)[0]);
      assert.ok(domain.leq(widened, rebuilt) && domain.leq(rebuilt, widened), `${message}: not closed`);
    }
  });
}

Deno.test("polyhedra: hulls, projections and linear assignments reach their extremes at the points", () => {
  const domain = polyhedra();
  for (let seed = 1; seed <= 100; seed++) {
    const random = new Random(seed), message = `seed ${seed}`;
    const points = Array.from({ length: 1 + random.below(9) }, () => random.pick(GRID));
    const directions = Array.from({ length: 25 }, () => random.pick(SLANTED));
    const hull = hullOf(domain, points);
    assertTight(domain, hull, points, directions, message);
    assertTight(
      domain,
      domain.keep(hull, [0, 3]),
      points,
      SLANTED.filter((t) => t.every(([x]) => x % 3 === 0)),
      message,
    );
    const terms = random.pick(SLANTED), images = points.map((point) => point.with(1, valueAt(terms, point)));
    const image = domain.assign(hull, 1, sumOfTerms(terms));
    assertTight(domain, image, images, directions, message);
    assert.deepEqual(domain.constraints(image), domain.constraints(hullOf(domain, images.reverse())), message);
    const swapped = points.map(([w, x, y, z]) => [z, x, y, w]);
    assertTight(domain, domain.rename(hull, [[0, 3], [3, 0]]), swapped, directions, message);
    assertReduced(domain, hull, message);
  }
});

Deno.test("polyhedra: tests and meets keep exactly the integer points that pass", () => {
  const domain = polyhedra();
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(seed), systems = [randomSystem(random, SLANTED), randomSystem(random, SLANTED)];
    const [a, b] = systems.map((system) => stateOf(domain, system));
    const both = a && b && domain.meet(a, b), found = both && domain.constraints(both)[0];
    const passing = GRID.filter((point) => systems.flat().every(meets(point)));
    assert.deepEqual(GRID.filter((point) => found?.every(meets(point))), passing, `seed ${seed}`);
  }
});

Deno.test("affine: a form is constant on a hull exactly when it is on the points", () => {
  const domain = affineEqualities();
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(seed), points = Array.from({ length: 1 + random.below(4) }, () => random.pick(GRID));
    const value = random.pick(SLANTED), images = points.map((point) => point.with(1, valueAt(value, point)));
    const state = domain.assign(hullOf(domain, points), 1, sumOfTerms(value));
    for (const terms of SLANTED) {
      const values = new Set(images.map((point) => valueAt(terms, point) + 0));
      assert.equal(domain.bounds(state, sumOfTerms(terms)).high, values.size > 1 ? Infinity : [...values][0]);
    }
    assertReduced(domain, state, `seed ${seed}`);
  }
});

for (const make of [zones, octagons, polyhedra]) {
  Deno.test(`${make.name}: no operation is less precise than on intervals`, () => {
    const domains = [make(), intervalDomain()];
    for (let seed = 1; seed <= 1500; seed++) {
      const random = new Random(seed), ranges = VARIABLES.map(() => randomRange(random));
      const test = randomTest(random, random.below(3)), value = randomExpression(random, 3);
      const boxes = domains.map((domain) =>
        VARIABLES.reduce((state, index, at) => domain.assign(state, index, anyOf(ranges[at])), domain.top)
      );
      for (const apply of [(domain, box) => domain.assume(box, test), (domain, box) => domain.assign(box, 0, value)]) {
        const states = domains.map((domain, at) => apply(domain, boxes[at]));
        for (const index of VARIABLES) {
          const [ours, theirs] = domains.map((domain, at) => states[at] && domain.bounds(states[at], variable(index)));
          const message = `seed ${seed}: v${index} after ${show(test)} or v0 = ${show(value)}`;
          assert.ok(ours === undefined || (theirs !== undefined && isWithin(ours, theirs)), message);
        }
      }
    }
  });
}

Deno.test("closure is the same on either side of 2^53", () => {
  for (const make of [zones, octagons]) {
    const domain = make(), directions = make === zones ? ZONAL : OCTAGONAL;
    for (let seed = 1; seed <= 60; seed++) {
      const random = new Random(seed), system = randomSystem(random, directions);
      const origin = AXES.map(() => random.pick([1n, -1n, 2n]) * 2n ** 52n + BigInt(random.below(3)));
      const shiftOf = (terms) => terms.reduce((sum, [axis, factor]) => sum + BigInt(factor) * origin[axis], 0n);
      const moved = system.map((one) => ({ ...one, constant: exact.subtract(one.constant, shiftOf(one.terms)) }));
      const near = stateOf(domain, system), far = stateOf(domain, moved);
      assert.equal(far === undefined, near === undefined);
      for (const terms of near ? directions : []) {
        const [low, high] = [near, far].map((state) => domain.bounds(state, sumOfTerms(terms)).high);
        assert.equal(high, exact.add(low, shiftOf(terms)), `seed ${seed}`);
      }
    }
  }
});
