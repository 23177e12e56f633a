import { format } from "../../domains/c/directives.ts";
import { conversions, formatted, LENGTH, PACKING } from "../../domains/c/printing.ts";
import { rankOf } from "../../domains/primitives/ranks.ts";
import { analyse, Language, Random, ready, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { gccTest, linesFromGcc } from "./gcc.ts";

const FLOATS = [0, -0, 1, 0.5, 1.5, 2.5, -0.1, 9.9999996, 99999.95, 999999.5, 1e-4, 1e-5, 1e22, 1e23, 123456.789]
  .concat([5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, Infinity, -Infinity, NaN]);

function literalOf(value) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '__builtin_nan("")' : `${Math.sign(value)} / 0.0`;
  return Object.is(value, -0) ? "-0.0" : value.toExponential();
}

gccTest("a directive gives the text that glibc gives", () => {
  const random = new Random(1);
  const cases = Array.from({ length: 4000 }, () => {
    const letter = random.pick([..."diouxXcpfFeEgGaAfegfeg"]);
    const flags = [..."-+ #0"].filter(() => random.below(4) === 0).join("");
    const [width, precision] = [random.pick([0, 0, 3, 12]), random.pick([undefined, undefined, 0, 1, 3, 17, 40])];
    const spelling = `%${flags}${width || ""}${precision === undefined ? "" : `.${precision}`}`;
    const directive = { flags, width, precision, letter };
    if (/[fega]/i.test(letter)) {
      const value = random.below(2) ? random.pick(FLOATS) : (random.fraction() - 0.5) * 10 ** (random.below(40) - 20);
      return [`"${spelling}${letter}|\\n", ${literalOf(value)}`, format(directive, rankOf(value, 64))];
    }
    const value = letter === "c"
      ? 65
      : random.pick([0, 1, 8, 255, 2 ** 40, ...(/[di]/.test(letter) ? [-1, -4096] : [])]);
    return [`"${spelling}${/[cp]/.test(letter) ? "" : "l"}${letter}|\\n", ${value}L`, format(directive, value)];
  });
  const lines = linesFromGcc(
    `#include <stdio.h>\nint main() {${cases.map(([call]) => `printf(${call});\n`).join("")}}`,
  );
  // With `#`, glibc drops the zeros of `%g` where rounding carries into an exponent, which C does not allow.
  const differing = cases.filter(([, text], i) => `${text}|` !== lines[i] && !/1\.e\+0[1-6]/i.test(lines[i]));
  assert.deepEqual(differing, []);
});

const probe = new Language({
  name: "probe",
  semantics: {
    file: "probe.sk",
    text: `type conversion type lit type int
      type program = | At (conversion, lit, lit, lit, lit)
      val between : (lit, lit) -> int
      val formatted : (conversion, int, int) -> int
      val go (p: program): int =
        let At (c, a, b, i, j) = p in let v = between (a, b) in let k = between (i, j) in formatted (c, v, k)`,
  },
  entry: "go",
  types: { conversion: conversions, lit: ready.literals, int: ready.integers },
  values: {
    formatted,
    between: () => ({
      concrete: (low, high) => ready.integersIn({ low, high }),
      abstract: (low, high) =>
        ready.AbstractInteger.within({ low: low.bounds?.low ?? low, high: high.bounds?.low ?? high }),
    }),
  },
});

/** What runs give, and the bounds that the analysis gives. */
function outcomes(directive, low, high, first, last = first) {
  const term = `At ("${directive}", ${low}, ${high}, ${first}, ${last})`;
  const bounds = analyse(probe, term).result.text.match(/-?\d+|[-+][∞o]+/g).map((end) =>
    Number(end.replace(/[∞o]+/, "Infinity"))
  );
  return { found: run(probe, term, { all: true }).results.map(Number), bounds };
}

Deno.test("the abstract bytes and length contain the concrete ones, on small ranges", () => {
  const ranks = [0, 1e-99, 9.995, -999999.5, 1e100, -Infinity, Infinity].map((value) => BigInt(rankOf(value, 64)));
  for (const directive of ["%d", "%+3d", "%.0d", "%#x", "%2c", "%p", "text", "%.2f", "%.1e", "%g", "%a"]) {
    for (const centre of /[fega]$/.test(directive) ? ranks : [-99n, 0n, 9n]) {
      for (const [reach, first, last] of [[0n, 0, 30], [0n, 1, 1], [3n, LENGTH, LENGTH], [3n, -2, 4], [3n, 9, 9]]) {
        const { found, bounds: [low, high] } = outcomes(directive, centre - reach, centre + reach, first, last);
        assert.deepEqual(found.filter((each) => each < low || each > high), [], `${directive} ${centre} ${first}`);
      }
    }
  }
});

Deno.test("the length of a number is bounded exactly", () => {
  assert.deepEqual(outcomes("%d", -120, 5000, LENGTH).bounds, [1, 4]);
});

Deno.test("a packed value carries its flags, width and precision", () => {
  const packed = (value, precision, width, flags) =>
    value + (precision << BigInt(PACKING.precision)) + (width << BigInt(PACKING.width)) +
    (flags << BigInt(PACKING.flags));
  const textOf = (value) =>
    [0, 1, 2, 3, 4].map((at) => String.fromCharCode(outcomes("%*d", value, value, at).found[0])).join("");
  assert.deepEqual([packed(-7n, -1n, 5n, 16n), packed(7n, 2n, -5n, 2n)].map(textOf), ["-0007", "+07  "]);
  assert.deepEqual(outcomes("%*d", packed(5n, -1n, 0n, 0n), packed(105n, -1n, 0n, 0n), LENGTH).bounds, [1, 3]);
});
