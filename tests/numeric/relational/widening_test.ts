import { affineEqualities, polyhedra } from "../../../domains/numeric/relational/mod.ts";
import { assert } from "../../assert.ts";
import { parse, run } from "../programs.ts";
import { bounds, ORDERED, widenedHead } from "./common.ts";

const LEAPFROG = ["x <= y; x = x + 1", "x > y; y = y + 1"];

for (const make of ORDERED) {
  const domain = make();

  Deno.test(`${domain.name}: widening stops although closure brings bounds back`, () => {
    for (const limits of [undefined, { thresholds: [-1, 0, 1, 3], conditions: [parse("x <= y + 5")] }]) {
      for (let delay = 0; delay <= 3; delay++) {
        const head = widenedHead(domain, run(domain, "x = 0; y = 0"), LEAPFROG, { delay, limits });
        assert.equal(bounds(domain, head, "y"), "[0, +∞]");
        if (delay > 0) assert.equal(bounds(domain, head, "x - y"), "[0, 1]");
      }
    }
  });

  Deno.test(`${domain.name}: widening stops while other variables join and leave the block`, () => {
    const bodies = [...LEAPFROG, "a = x; b = 0", "b = y; a = 0", "c < 9; c = c + 1"];
    for (let delay = 2; delay <= 4; delay++) {
      const head = widenedHead(domain, run(domain, "x = 0; y = 0; a = 0; b = 0; c = 0"), bodies, { delay });
      assert.equal(bounds(domain, head, "x - y"), "[0, 1]");
    }
  });

  Deno.test(`${domain.name}: widening keeps a stable bound that other constraints imply`, () => {
    const previous = run(domain, "j >= 0; j <= i; i <= 5"), next = run(domain, "j >= -1; j <= i; i >= 0; i <= 6");
    assert.equal(bounds(domain, domain.widen(previous, next), "i"), "[0, +∞]");
  });

  Deno.test(`${domain.name}: widening keeps a relation that held between constants`, () => {
    const head = widenedHead(domain, run(domain, "i = 0; j = 3"), ["i = i + 1; j = j + 1"]);
    assert.equal(bounds(domain, head, "j - i"), "[3, 3]");
  });

  Deno.test(`${domain.name}: widening stops at thresholds and at conditions`, () => {
    const counted = widenedHead(domain, run(domain, "i = 0"), ["i < 30; i = i + 1"], {
      limits: { thresholds: [7, 40] },
    });
    assert.equal(bounds(domain, counted, "i"), "[0, 40]");
    const limits = { conditions: [parse("i < n")] };
    const guarded = widenedHead(domain, run(domain, "i = 0; n >= 9"), ["i < n; i = i + 1"], { limits });
    assert.equal(bounds(domain, guarded, "n - i"), "[0, +∞]");
  });
}

Deno.test("polyhedra: widening keeps constraints that can replace those of the previous state", () => {
  const domain = polyhedra();
  const head = widenedHead(domain, run(domain, "i = 2; j = 0"), ["i = i + 4", "i = i + 2; j = j + 1"]);
  assert.equal(bounds(domain, head, "i - 2 * j"), "[2, +∞]");
  assert.equal(bounds(domain, head, "j"), "[0, +∞]");
});

Deno.test("polyhedra and affine: a loop keeps an equality of three variables", () => {
  for (const domain of [polyhedra(), affineEqualities()]) {
    const bodies = ["a = a + 1; b = b + 2; i = i + 1", "a = a + 2; b = b + 1; i = i + 1"];
    assert.equal(
      bounds(domain, widenedHead(domain, run(domain, "a = 0; b = 0; i = 0"), bodies), "a + b - 3 * i"),
      "[0, 0]",
    );
  }
});
