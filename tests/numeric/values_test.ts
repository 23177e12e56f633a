/** The operators of small sets and of known bits, against enumeration. */
import { leastFrom, pattern } from "../../domains/numeric/bit_pattern.ts";
import { applyExactly, wrapExactly } from "../../domains/numeric/exact_operation.ts";
import { isWithin, singleton } from "../../domains/numeric/interval.ts";
import { operate } from "../../domains/numeric/interval_arithmetic.ts";
import { bitValues } from "../../domains/numeric/known_bits.ts";
import { parseDomain } from "../../domains/numeric/mod.ts";
import { setValues } from "../../domains/numeric/small_set.ts";
import { exact, Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { invariant, proves, run, textOf } from "./programs.ts";
import { OPERATORS, span } from "./samples.ts";

const has = (values, value, n) => value !== undefined && values.leq(values.of(singleton(n)), value);
const abstraction = (values, members) =>
  members.map((n) => values.of(singleton(n))).reduce((a, b) => values.join(a, b));

/** Every range within [-4, 4], some scattered sets, and some near the ends of machine words. */
const random = new Random(1);
const SETS = [
  ...span(-4, 4).flatMap((low) => span(low, 4).map((high) => span(low, high))),
  ...span(1, 16).map(() => span(0, 1 + random.below(3)).map(() => random.below(80) - 30)),
  ...[2n ** 31n, 2n ** 53n, -(2n ** 64n)].map((n) => [-1, 0, 4].map((by) => exact.add(n, by))),
];

for (const values of [setValues(8), setValues(2), bitValues]) {
  const samples = SETS.map((members) => ({ members, value: abstraction(values, members) }));

  Deno.test(`${values.name}: each operator contains its values, forward and backward, and is within intervals`, () => {
    for (const operator of OPERATORS) {
      for (const a of samples) {
        for (const b of samples) {
          const result = values.operate(operator, a.value, b.value), where = `${a.members} ${operator} ${b.members}`;
          const triples = a.members.flatMap((x) => b.members.map((y) => [x, y, applyExactly(operator, x, y)]))
            .filter(([, , z]) => z !== undefined);
          if (triples.length === 0) continue;
          if (!triples.every(([, , z]) => has(values, result, z))) assert.fail(where);
          const plain = operate(operator, values.bounds(a.value), values.bounds(b.value));
          if (!isWithin(values.bounds(result), plain)) assert.fail(`${where} is looser than intervals`);
          const chosen = [random.pick(triples), random.pick(triples)],
            wanted = abstraction(values, chosen.map(([, , z]) => z));
          const left = values.refineLeft(operator, a.value, b.value, wanted);
          const right = values.refineRight(operator, a.value, b.value, wanted);
          if (!chosen.every(([x, y]) => has(values, left, x) && has(values, right, y))) {
            assert.fail(`${where}, backward`);
          }
        }
      }
    }
  });

  Deno.test(`${values.name}: wraps, meets and exclusions keep what they must`, () => {
    for (const { members, value } of samples) {
      for (
        const range of [{ low: 0, high: 7 }, { low: -4, high: 3 }, { low: 1, high: 6 }, { low: 0, high: 2 ** 32 - 1 }]
      ) {
        for (const n of members) {
          const wrapped = wrapExactly(n, range);
          assert.ok(has(values, values.wrap(value, range), wrapped));
          assert.ok(has(values, values.unwrap(value, range, values.of(singleton(wrapped))), n));
        }
      }
      for (const other of samples) {
        const both = values.meet(value, other.value), rest = values.without(value, other.members[0]);
        assert.ok(members.every((n) => !other.members.includes(n) || has(values, both, n)));
        assert.ok(members.every((n) => n === other.members[0] || has(values, rest, n)));
        assert.ok([both, rest].every((each) => each === undefined || values.leq(each, value)));
      }
    }
  });
}

Deno.test("the least member of a bit pattern from a bound is exact", () => {
  for (let unknown = -16n; unknown < 16n; unknown++) {
    for (let ones = -16n; ones < 16n; ones++) {
      if ((ones & unknown) !== 0n) continue;
      for (let low = -20n; low <= 20n; low++) {
        const expected = span(Number(low), 64).map(BigInt).find((n) => (n & ~unknown) === ones);
        assert.equal(leastFrom(pattern(ones, unknown), low), expected);
      }
    }
  }
});

Deno.test("small sets keep holes and members", () => {
  const sets = parseDomain("set");
  assert.equal(textOf(sets, run(sets, "d = [-9, 9]; d != 0"), "d"), "d ∈ [-9, 9], d ≠ 0");
  assert.equal(textOf(sets, run(sets, "x = 4 * [0, 2] + 1"), "x"), "x ∈ [1, 9], x ∈ {1, 5, 9}");
  assert.ok(proves(sets, invariant(sets, "s = 1", ["s == 1; s = 7", "s == 7; s = 3", "s == 3; s = 1"]), "s != 5"));
  assert.ok(proves(sets, invariant(sets, "x = 1", ["x = 2 * x", "x = 0 - x"]), "x != 0"));
  assert.throws(() => parseDomain("set(0)"), /from 1 to 64, not 0/);
});

Deno.test("known bits follow masks through tests and loops", () => {
  const bits = parseDomain("bits");
  assert.ok(proves(bits, run(bits, "(m & 6) == 6"), "(m & 2) == 2"));
  assert.ok(proves(bits, run(bits, "(m & 8) != 0; m = m >> 3"), "(m & 1) == 1"));
  const flags = invariant(bits, "f = 0", ["f = f | 1", "f = f | 8", "f = f & -2"]);
  assert.equal(textOf(bits, flags, "f"), "f ∈ [0, 9], f & 6 = 0");
});
