import { affineEqualities, octagons, polyhedra } from "../../../domains/numeric/relational/mod.ts";
import { assert } from "../../assert.ts";
import { indexOf, run } from "../programs.ts";
import { ALL, bounds, ORDERED } from "./common.ts";

const LINEAR = [polyhedra, affineEqualities];

/** Domains, steps, an expression, and its bounds after the steps. */
const BOUNDS = [
  [ALL, "x = 9007199254740992; y = x + 1; d = y - x", "d", "[1, 1]"],
  [ALL, "y = x + 9007199254740991; z = y + 2; w = z - 9007199254740992", "w - x", "[1, 1]"],
  [ALL, "k = 1; y = k * x + (k < 2)", "y - x", "[1, 1]"],
  [ALL, "r = -7 % 3; s = 7 % -3", "10 * r + s", "[-9, -9]"],
  [ALL, "z = 0 * b", "z", "[0, 0]"],
  [LINEAR, "y = x << 3", "y - 8 * x", "[0, 0]"],
  [LINEAR, "y = (6 * x + 3) / -3", "y + 2 * x", "[-1, -1]"],
  [LINEAR, "s = x + y; x = x - 3 * y; y = 2 * y", "x + 2 * y - s", "[0, 0]"],
  [ORDERED, "x = [0, 200]; y = byte(x + 55)", "y - x", "[55, 55]"],
  [ORDERED, "x = [0, 200]; y = byte(x + 256)", "y - x", "[0, 0]"],
  [ORDERED, "x = [0, 200]; y = byte(x + 56)", "y", "[0, 255]"],
  [ORDERED, "x >= 0; y = [1, 3] * x", "y - x", "[0, +∞]"],
  [ORDERED, "a <= 0; b >= 0; p = a * b", "p", "[-∞, 0]"],
  [ORDERED, "y = x * x", "y", "[0, +∞]"],
  [ORDERED, "d = [-2, 3]; q = 12 / d", "q", "[-12, 12]"],
  [ORDERED, "x < y; b = x < y", "b", "[1, 1]"],
  [ORDERED, "x <= y; x != y", "y - x", "[1, +∞]"],
  [ORDERED, "(x < y) == 0", "x - y", "[0, +∞]"],
  [ORDERED, "3 * x <= 10; 2 * x > -3", "x", "[-1, 3]"],
  [ORDERED, "x == y; x + y <= 5", "x", "[-∞, 2]"],
  [ORDERED, "x <= n; y = [0, 4]; x = x + y", "x - n", "[-∞, 4]"],
  [ORDERED, "z >= 2; x + z <= y", "y - x", "[2, +∞]"],
  [ORDERED, "x <= y; d = y - x", "d", "[0, +∞]"],
  [ORDERED, "x >= 0; n > 0; r = x % n", "n - r", "[1, +∞]"],
  [ORDERED, "n >= 0; j < n / 2", "n - j", "[1, +∞]"],
  [[octagons, polyhedra], "y = 5 - x", "x + y", "[5, 5]"],
  [[polyhedra], "x >= 0; y = [1, 3] * x", "3 * x - y", "[0, +∞]"],
  [[polyhedra], "e >= 0; q = e / 4", "e - 4 * q", "[0, 3]"],
  [[polyhedra], "e <= 0; q = e / -4", "e + 4 * q", "[-3, 0]"],
  [[polyhedra], "q = e / 4", "e - 4 * q", "[-3, 3]"],
  [[polyhedra], "q = e >> 2", "e - 4 * q", "[0, 3]"],
  [[polyhedra], "y = x / 3 * 3 + x % 3", "y - x", "[0, 0]"],
  [[polyhedra], "n >= 0; j < n / 2", "n - 2 * j", "[2, +∞]"],
  [[polyhedra], "x == 2 * y; x >= 1", "x", "[2, +∞]"],
];

/** Domains, and steps that no integers pass. */
const IMPOSSIBLE = [
  [ALL, "2 * x == 2 * y + 1"],
  [ALL, "y = x; x != y"],
  [ALL, "y = x + 1; y <= x"],
  [ORDERED, "x < y; y < z; z < x + 2"],
  [[octagons, ...LINEAR], "x == y; x + y == 1"],
  [LINEAR, "z == 2 * x; z == 2 * y + 1"],
  [LINEAR, "x == 2 * y; x == 2 * z + 1"],
  [[polyhedra], "x = 2 * y; x % 2 != 0"],
];

Deno.test("assignments and tests keep the relations that the domain can hold", () => {
  for (const [makers, steps, expression, expected] of BOUNDS) {
    for (const domain of makers.map((make) => make())) {
      assert.equal(bounds(domain, run(domain, steps), expression), expected, `${domain.name}: ${steps}`);
    }
  }
});

Deno.test("tests with no integer solution give the empty set", () => {
  for (const [makers, steps] of IMPOSSIBLE) {
    for (const make of makers) assert.equal(run(make(), steps), undefined, `${make.name}: ${steps}`);
  }
});

Deno.test("no temporary outlives its operation", () => {
  for (const domain of ALL.map((make) => make())) {
    for (
      const steps of ["x = a / b", "x = a * b", "x = x + a % b", "x < a * b", "x != a / b", "x = a / 3", "x = a >> 1"]
    ) {
      const state = run(domain, steps);
      assert.equal(domain.forget(state, [..."abx"].map(indexOf)), domain.top, `${domain.name}: ${steps}`);
    }
  }
});

Deno.test("repeated squaring does not exhaust memory", () => {
  for (const domain of ALL.map((make) => make())) {
    const state = run(domain, `x = 3; y = z${"; x = x * x; y = y * x".repeat(60)}`);
    assert.equal(domain.leq(state, run(domain, "x = 3")), false);
  }
});
