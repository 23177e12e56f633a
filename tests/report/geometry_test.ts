import * as fc from "npm:fast-check@4.11.1";
import { LinearSystem } from "../../lib/report/linear_system.ts";
import { dotsOf, polygonOf } from "../../lib/report/views/projection.ts";
import { assert } from "../assert.ts";

const NAMES = ["x", "y", "z"];
const XY = ["x", "y"];
const WINDOW = [[-6, 6], [-6, 6]];
const RANGE = Array.from({ length: 13 }, (_, i) => i - 6);

function relation(kind, weights, constant, modulus?) {
  const terms = weights.map((weight, i) => [NAMES[i], `${weight}`]).filter(([, weight]) => weight !== "0");
  return { kind, coefficients: Object.fromEntries(terms), constant: `${constant}`, modulus: modulus?.toString() };
}

const atLeastZero = (...row) => relation("inequality", row.slice(0, -1), row.at(-1));
const valueAt = ({ coefficients, constant }, point) =>
  NAMES.reduce((sum, name, i) => sum + Number(coefficients[name] ?? 0) * point[i], Number(constant));
const weights = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 3, maxLength: 3 }).filter((w) =>
  w.some(Boolean)
);
const constants = fc.integer({ min: -4, max: 12 });
const corners = (polygon) => [...new Set(polygon.map(String))].sort();

/** Whether some rational `z` goes with `x` and `y`. */
function hasShadow(relations, x, y) {
  let [low, high] = [-Infinity, Infinity];
  for (const each of relations) {
    const [weight, rest] = [Number(each.coefficients.z ?? 0), valueAt(each, [x, y, 0])];
    if (weight === 0 && rest < 0) return false;
    if (weight > 0) low = Math.max(low, -rest / weight);
    if (weight < 0) high = Math.min(high, -rest / weight);
  }
  return low <= high;
}

function isInside(polygon, x, y) {
  const within = (value, axis) =>
    polygon.some((corner) => corner[axis] <= value + 1e-6) && polygon.some((corner) => corner[axis] >= value - 1e-6);
  return within(x, 0) && within(y, 1) && polygon.every(([bx, by], i) => {
    const [ax, ay] = polygon.at(i - 1);
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax) >= -1e-6;
  });
}

Deno.test("a polygon holds exactly the shadow of its polyhedron", () => {
  const systems = fc.array(fc.tuple(weights, constants).map(([w, c]) => atLeastZero(...w, c)), { maxLength: 7 });
  fc.assert(
    fc.property(systems, (relations) => {
      // A part that shares no variable with the plane has a solution in any description, so here it gets one too.
      const tied = [...relations, atLeastZero(1, 0, 1, 1000)];
      const polygon = polygonOf(tied, XY, WINDOW);
      for (const x of RANGE) {
        for (const y of RANGE) assert.equal(isInside(polygon, x, y), hasShadow(tied, x, y), `at ${x}, ${y}`);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a relation through a third variable survives projection, clipped to the window", () => {
  const chain = [atLeastZero(-1, 0, 1, 0), atLeastZero(0, 1, -1, 0)];
  assert.deepEqual(corners(polygonOf(chain, XY, WINDOW)), ["-6,-6", "-6,6", "6,6"]);
  assert.deepEqual(corners(polygonOf([relation("equality", [2, 0], -1)], XY, WINDOW)), ["0.5,-6", "0.5,6"]);
  assert.deepEqual(polygonOf([atLeastZero(1, 0, -7)], XY, WINDOW), []);
});

Deno.test("the dots of congruences are those that some whole third value allows", () => {
  const congruence = fc.tuple(weights, constants, fc.integer({ min: 2, max: 4 }))
    .map((parts) => relation("congruence", ...parts));
  fc.assert(
    fc.property(fc.array(congruence, { maxLength: 3 }), (some) => {
      const relations = [...some, relation("congruence", [1, 0, 1], 0, 2)];
      const isAllowed = ([x, y]) =>
        RANGE.some((z) => relations.every((each) => valueAt(each, [x, y, z]) % Number(each.modulus) === 0));
      assert.deepEqual(
        dotsOf(relations, XY, WINDOW).map(String),
        RANGE.flatMap((x) => RANGE.map((y) => [x, y])).filter(isAllowed).map(String),
      );
    }),
    { seed: 2, numRuns: 60 },
  );
});

Deno.test("a congruence reaches the plane through an equality", () => {
  const relations = [
    relation("equality", [1, 0, -2], 0),
    relation("congruence", [0, 0, 1], -1, 2),
    relation("equality", [0, 1], 0),
  ];
  assert.deepEqual(dotsOf(relations, XY, WINDOW).map(String), ["-6,0", "-2,0", "2,0", "6,0"]);
  assert.equal(dotsOf(relations, XY, [[0, 1000], [0, 1000]]), "too many");
  assert.equal(dotsOf([atLeastZero(1, 0, 0)], XY, WINDOW), "all");
});

Deno.test("implication is exact at any size", () => {
  const big = 10n ** 30n;
  const system = new LinearSystem([atLeastZero(-1, 1, 0, big), atLeastZero(0, -1, 1, 1)]);
  assert.equal(system.implies(atLeastZero(-1, 0, 1, big + 1n)), true);
  assert.equal(system.implies(atLeastZero(-1, 0, 1, big)), false);
  assert.equal(system.implies(atLeastZero(1, 0, 0, big)), false);
  assert.equal(system.implies(relation("equality", [-1, 1], big)), false);
});
