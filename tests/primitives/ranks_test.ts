/** Floats as ranks: the order, and each operator on every small range around the values at which floats turn. */
import { AbstractInteger, exact } from "../../lib/mod.ts";
import { floatOf, rankOf, RANKS, showRank } from "../../domains/primitives/ranks.ts";
import { c } from "../../mod.ts";
import { assert } from "../assert.ts";

const TURNS = [-Infinity, -3e38, -2.5, -1, -1e-45, -0, 0, 1e-45, 0.1, 1, 7, 3e38, Infinity, NaN];

function sideOf(name) {
  const { binding, stage } = c;
  return binding.primitiveOf(stage.primitives.find(({ declaration }) => declaration.name === name));
}

/** Each range between two turns, with the turns in it and their neighbours. */
function rangesOf(format) {
  const ranks = TURNS.map((value) => rankOf(value, format));
  return ranks.flatMap((low) =>
    ranks.filter((high) => low <= high).map((high) => ({
      value: AbstractInteger.within({ low, high }),
      members: [exact.add(low, 1), exact.subtract(high, 1), ...ranks].filter((rank) => low <= rank && rank <= high),
    }))
  );
}

for (const format of [32, 64]) {
  Deno.test(`the ranks of ${format} bits are ordered as their floats, and give them back`, () => {
    const ranks = TURNS.map((value) => rankOf(value, format));
    assert.ok(ranks.every((rank, i) => i === 0 || ranks[i - 1] < rank));
    assert.deepEqual([ranks[0], ranks.at(-1)], [RANKS[format].low, RANKS[format].high]);
    assert.deepEqual(ranks.map((rank) => floatOf(rank, format)), format === 32 ? TURNS.map(Math.fround) : TURNS);
    assert.equal(showRank(rankOf(0.1, format), format), "0.1");
  });

  Deno.test(`arithmetic and tests on ${format} bits cover every pair of floats in two ranges`, () => {
    const [operate, compare] = [sideOf("operate"), sideOf("compareFloats")];
    const ranges = rangesOf(format);
    for (const [i, a] of ranges.entries()) {
      for (const b of ranges.filter((_, j) => (i + j) % 3 === 0)) {
        const pairs = a.members.flatMap((x) => b.members.map((y) => [x, y]));
        for (const name of ["+", "-", "*", "/", "neg"]) {
          const result = operate.abstract(name, format, a.value, b.value);
          const missed = pairs.find(([x, y]) => !result.admits(operate.concrete(name, format, x, y)));
          assert.equal(missed?.map((rank) => showRank(rank, format)).join(` ${name} `), undefined);
        }
        for (const name of ["<", "<=", "==", "!="]) {
          const tags = compare.abstract(name, format, a.value, b.value, {}).alternatives().map(({ tag }) => tag);
          const found = new Set(pairs.map(([x, y]) => compare.concrete(name, format, x, y).tag));
          assert.deepEqual(tags, [...found].sort(), `${name} on ${a.members} and ${b.members}`);
        }
      }
    }
  });

  Deno.test(`conversions from ${format} bits cover every float in a range`, () => {
    for (const { value, members } of rangesOf(format)) {
      for (const [name, ...formats] of [["truncate", format], ["reformat", format, 96 - format]]) {
        const side = sideOf(name), result = side.abstract(...formats, value);
        assert.ok(members.every((rank) => result.admits(side.concrete(...formats, rank))), name);
      }
    }
  });
}

Deno.test("a wide integer is rounded to a float once", () => {
  // Through a double, the lowest bit would be lost, and the tie would go to even.
  const rounded = sideOf("toFloat").concrete(32, 2n ** 60n + 2n ** 36n + 1n);
  assert.equal(floatOf(rounded, 32), 2 ** 60 + 2 ** 37);
});
