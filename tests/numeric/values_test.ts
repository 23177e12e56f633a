/** The operators of small sets and of known bits, against enumeration. */
import { leastFrom, pattern } from "../../domains/numeric/bit_pattern.ts";
import { applyExactly, wrapExactly } from "../../domains/numeric/exact_operation.ts";
import { isWithin, singleton } from "../../domains/numeric/interval.ts";
import { operate } from "../../domains/numeric/interval_arithmetic.ts";
import { bitValues } from "../../domains/numeric/known_bits.ts";
import { binary, constant, parseDomain, satisfies, variable } from "../../domains/numeric/mod.ts";
import { setValues } from "../../domains/numeric/small_set.ts";
import { exact, Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { invariant, joinAll, parse, proves, run, textOf } from "./programs.ts";
import { OPERATORS, span, valuesOf } from "./samples.ts";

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

Deno.test("bit-equalities: each operator keeps every run, over small ranges and at the width of a word", () => {
  const domain = parseDomain("bit-equalities");
  const ranges = [[0, 0], [4, 4], [-1, -1], [63, 63], [0, 3], [-4, 3], [5, 7], [-3, -1], [
    2n ** 64n - 2n,
    2n ** 64n + 1n,
  ], [-(2n ** 64n), 1n - 2n ** 64n]];
  const operands = [parse("b"), parse("a"), parse("byte(a)"), parse("a << 62"), parse("0 - 1 - a")];
  let checked = 0;
  for (const [a, b] of ranges.flatMap((first) => ranges.map((second) => [first, second]))) {
    const start = run(domain, `a = [${a.join()}]; b = [${b.join()}]`);
    for (const operator of OPERATORS) {
      const value = binary(
        operator,
        random.pick([variable(0), ...operands.slice(2), constant(8)]),
        random.pick(operands),
      );
      const state = domain.assign(start, 2, value);
      for (const point of span(...a).flatMap((x) => span(...b).map((y) => [x, y]))) {
        for (const result of valuesOf(value, point)) {
          if (!satisfies(domain, state, (at) => [...point, result][at])) assert.fail(`${point} under ${operator}`);
          checked++;
        }
      }
    }
  }
  assert.ok(checked > 4000);
});

Deno.test("bit-equalities follow packing, and bits that a branch copies", () => {
  const domain = parseDomain("bit-equalities");
  const swapped = run(domain, "x = [0, 65535]; y = ((x & 255) << 8) + (x >> 8)");
  assert.match(textOf(domain, swapped, "xy"), /y\[0..7\] = x\[8..15\] ∧ y\[8..15\] = x\[0..7\]$/);
  assert.ok(proves(domain, swapped, "((y >> 8) | (byte(y) * 256)) == x") && !proves(domain, swapped, "y == x"));
  const start = run(domain, "x = [0, 255]");
  const copied = joinAll(domain, [
    run(domain, "(x & 4) != 0; y = 1", start),
    run(domain, "(x & 4) == 0; y = 0", start),
  ]);
  assert.ok(proves(domain, copied, "y == ((x >> 2) & 1)"));
});
