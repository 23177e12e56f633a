import { boundsOf } from "../../domains/numeric/evaluate.ts";
import { applyExactly, compareExactly, wrapExactly } from "../../domains/numeric/exact_operation.ts";
import { binary, compare, constant, variable } from "../../domains/numeric/expression.ts";
import { includes, intervals, showInterval, singleton } from "../../domains/numeric/interval.ts";
import { compareIntervals, operate, wrapInterval } from "../../domains/numeric/interval_arithmetic.ts";
import { intervalValues } from "../../domains/numeric/interval_values.ts";
import { divides, residue } from "../../domains/numeric/residue.ts";
import { congruenceValues, stride } from "../../domains/numeric/stride.ts";
import { exact, Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { COMPARATORS, membersOf, OPERATORS, randomRange, span } from "./samples.ts";

const rangesIn = (from, to) => span(from, to).flatMap((low) => span(low, to).map((high) => ({ low, high })));
const SMALL = rangesIn(-6, 6);
const UNBOUNDED = span(-4, 4).flatMap((n) => [{ low: n, high: Infinity }, { low: -Infinity, high: n }]);
const LARGE = [2n ** 53n, -(2n ** 53n), 2n ** 31n, 2n ** 64n, 94906266n].flatMap((n) =>
  rangesIn(exact.subtract(n, 2), exact.add(n, 1))
);

function hullOf(values) {
  const defined = values.filter((value) => value !== undefined);
  if (defined.length === 0) return undefined;
  return { low: defined.reduce((a, b) => a < b ? a : b), high: defined.reduce((a, b) => a > b ? a : b) };
}

const images = (a, b, apply) => membersOf(a).flatMap((x) => membersOf(b).map((y) => apply(x, y)));
const same = (a, b) => a?.low === b?.low && a?.high === b?.high;

Deno.test("exact operations agree with BigInt", () => {
  const numbers = [...span(-9, 9), 63, 64, ...LARGE.map(({ low }) => low)];
  const reference = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "/": (a, b) => b === 0n ? undefined : a / b,
    "%": (a, b) => b === 0n ? undefined : a % b,
    "&": (a, b) => a & b,
    "|": (a, b) => a | b,
    "^": (a, b) => a ^ b,
    "<<": (a, b) => b < 0n || b > 63n ? undefined : a << b,
    ">>": (a, b) => b < 0n || b > 63n ? undefined : a >> b,
  };
  for (const a of numbers) {
    assert.equal(wrapExactly(a, { low: -128, high: 127 }), Number(BigInt.asIntN(8, BigInt(a))));
    assert.equal(wrapExactly(a, { low: 0, high: 2n ** 64n - 1n }), exact.integer(BigInt.asUintN(64, BigInt(a))));
    for (const b of numbers) {
      for (const operator of OPERATORS) {
        const expected = reference[operator](BigInt(a), BigInt(b));
        assert.equal(applyExactly(operator, a, b), expected === undefined ? undefined : exact.integer(expected));
      }
    }
  }
});

for (const operator of OPERATORS) {
  Deno.test(`interval ${operator} is the hull of its values, on small and on large numbers`, () => {
    for (const [lefts, rights] of [[SMALL, SMALL], [LARGE, [...LARGE, ...rangesIn(-2, 3), ...rangesIn(62, 64)]]]) {
      for (const a of lefts) {
        for (const b of rights) {
          const expected = hullOf(images(a, b, (x, y) => applyExactly(operator, x, y)));
          if (!same(operate(operator, a, b), expected)) assert.fail(`${showInterval(a)} and ${showInterval(b)}`);
        }
      }
    }
  });

  Deno.test(`interval ${operator} is the limit of finite ranges, at infinite bounds`, () => {
    const far = 2n ** 200n;
    const cut = ({ low, high }) => ({ low: low === -Infinity ? -far : low, high: high === Infinity ? far : high });
    const uncut = ({ low, high }) => ({ low: low < -1e30 ? -Infinity : low, high: high > 1e30 ? Infinity : high });
    for (const unbounded of [...UNBOUNDED, intervals.top]) {
      for (const other of [...UNBOUNDED, ...rangesIn(-2, 2)]) {
        for (const [a, b] of [[unbounded, other], [other, unbounded]]) {
          const limit = operate(operator, cut(a), cut(b));
          assert.ok(same(operate(operator, a, b), limit && uncut(limit)), `${showInterval(a)} and ${showInterval(b)}`);
        }
      }
    }
  });
}

Deno.test("comparisons and wraps of intervals are the hulls of their values", () => {
  for (const a of [...rangesIn(-4, 4), ...LARGE]) {
    for (const b of rangesIn(-3, 3)) {
      assert.deepEqual(wrapInterval(a, b), hullOf(membersOf(a).map((x) => wrapExactly(x, b))));
      for (const operator of COMPARATORS) {
        assert.deepEqual(
          compareIntervals(operator, a, b),
          hullOf(images(a, b, (x, y) => +compareExactly(operator, x, y))),
        );
      }
    }
  }
});

function randomStride(random) {
  const { low, high } = randomRange(random), modulus = 1 + random.below(8);
  const start = random.pick([0, 0, 0, 3, -7, 2n ** 53n]);
  const place = (bound) => Math.abs(bound) === Infinity ? bound : exact.add(start, bound * modulus);
  return stride({ low: place(low), high: place(high) }, residue(modulus, start));
}

for (const [values, draw] of [[intervalValues, randomRange], [congruenceValues, randomStride]]) {
  const has = (value, n) =>
    value !== undefined && includes(value, n) && divides(value.modulus ?? 1, exact.subtract(n, value.remainder ?? 0));
  const members = (value) => membersOf(value).filter((n) => has(value, n));

  Deno.test(`${values.name} values lose no member, forward or backward`, () => {
    const random = new Random(2);
    for (let trial = 0; trial < 12000; trial++) {
      const [a, b, wanted] = [draw(random), draw(random), draw(random)], operator = random.pick(OPERATORS);
      const check = (condition) => condition || assert.fail(Deno.inspect({ operator, a, b, wanted }));
      const result = values.operate(operator, a, b), both = values.meet(a, b), either = values.join(a, b);
      const left = values.refineLeft(operator, a, b, wanted), right = values.refineRight(operator, a, b, wanted);
      const range = { low: -random.below(4), high: random.below(8) };
      const wrapped = values.wrap(a, range), unwrapped = values.unwrap(a, range, wanted), rights = members(b);
      for (const x of members(a)) {
        check(has(both, x) === has(b, x) && has(either, x) && has(wrapped, wrapExactly(x, range)));
        check(!has(wanted, wrapExactly(x, range)) || has(unwrapped, x));
        for (const y of rights) {
          check(x === y || has(values.without(a, y), x));
          const z = applyExactly(operator, x, y);
          check(z === undefined || has(result, z) && (!has(wanted, z) || has(left, x) && has(right, y)));
        }
      }
    }
  });
}

Deno.test("repeated squaring is loosened before it exhausts memory", () => {
  let range = singleton(3), members = congruenceValues.of(range);
  for (let count = 0; count < 100; count++) {
    range = operate("*", range, range);
    members = congruenceValues.operate("*", members, members);
  }
  assert.deepEqual(range, { low: 2n ** 4096n, high: Infinity });
  assert.equal(members.high, Infinity);
  assert.deepEqual(operate("*", range, singleton(-2)), { low: -Infinity, high: -(2n ** 4096n) });
});

Deno.test("an interval widens to the next threshold", () => {
  const widen = (low, high) => showInterval(intervals.widen(singleton(0), { low, high }, { thresholds: [-5, 3, 9] }));
  assert.deepEqual([widen(0, 1), widen(-5, 3), widen(-1, 4), widen(-6, 10)], [
    "[0, 3]",
    "[-5, 3]",
    "[-5, 9]",
    "[-∞, +∞]",
  ]);
});

Deno.test("boundsOf evaluates over the bounds of variables", () => {
  const lookup = (index) => ({ low: index, high: 10 });
  const sum = binary("+", variable(2), compare("<", variable(1), constant(5)));
  assert.deepEqual(boundsOf({ kind: "wrap", operand: sum, range: { low: 20, high: 39 } }, lookup), {
    low: 22,
    high: 31,
  });
  assert.equal(boundsOf(binary("%", sum, constant(0)), lookup), undefined);
});
