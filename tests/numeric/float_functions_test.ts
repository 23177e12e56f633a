import { FLOAT_FUNCTIONS } from "../../domains/primitives/float_functions.ts";
import { floats } from "../../domains/primitives/floats.ts";
import { Random } from "../../mod.ts";
import { assert } from "../assert.ts";
import { gccTest, linesFromGcc } from "../c/gcc.ts";

const BINARY = /^(?:fmod|remainder|fmin|fmax|fdim|ldexp|nextafter|copysign|atan2|pow|hypot)$/;
const EXACT = /^(?:sqrt|fabs|floor|ceil|trunc|round|rint|logb|fmod|remainder|fdim|ldexp|nextafter)$/;
const SIZES = [
  0,
  5e-324,
  1e-310,
  1e-40,
  0.3,
  0.5,
  1,
  1.5,
  Math.PI / 2,
  2,
  2.5,
  3,
  Math.PI,
  5,
  7,
  100,
  1074,
  1e22,
  1.7e308,
];
const VALUES = [...SIZES, Infinity].flatMap((size) => [size, -size]).sort((a, b) => a - b);
const inFormat = (value, format) => format === 32 ? Math.fround(value) : value;

Deno.test("the abstract side contains the concrete one, on small ranges", () => {
  const random = new Random(2);
  const draw = (format) => {
    const start = random.below(VALUES.length);
    const ends = VALUES.slice(start, start + random.pick([0, 1, 1, 2, 3, 8, 40]));
    const inner = ends.slice(1).map((end, i) => end + random.fraction() * (ends[i] - end)).filter(Number.isFinite);
    const members = [...ends, ...inner, ...ends.includes(0) ? [0, -0] : [], ...random.below(5) ? [] : [NaN]]
      .map((value) => inFormat(value, format));
    return members.length === 0 ? draw(format) : { members, range: members.map(floats.abstract).reduce(floats.join) };
  };
  for (const [name, { concrete, abstract }] of Object.entries(FLOAT_FUNCTIONS)) {
    for (let trial = 0; trial < 400; trial++) {
      const format = trial % 2 ? 32 : 64, [a, b] = [draw(format), draw(format)];
      const range = abstract(a.range, b.range, format);
      for (const x of a.members) {
        for (const y of BINARY.test(name) ? b.members : [0]) {
          if (floats.contains(range, concrete(x, y, format))) continue;
          assert.fail(`${name}(${x}, ${y}) in ${format} bits is outside ${Deno.inspect([range, a.range, b.range])}`);
        }
      }
    }
  }
});

Deno.test("the bounds are tight enough to be of use", () => {
  const over = (name, low, high, b = 0) =>
    FLOAT_FUNCTIONS[name].abstract({ low, high, nan: false }, floats.abstract(b), 64);
  assert.deepEqual(over("sin", -1e9, 1e9), { low: -1, high: 1, nan: false });
  assert.deepEqual(over("sqrt", 4, 9), { low: 2, high: 3, nan: false });
  assert.deepEqual([over("fmod", 0, 1e9, 10).high < 10, over("log", 1, 5).low, over("pow", -3, 2, 2).low], [
    true,
    0,
    0,
  ]);
  assert.ok(over("cos", 0.1, 1).low > 0.54 && over("cos", 0.1, 1).high < 0.996);
});

gccTest("the system's results are the exact ones, or lie within the abstract ones", () => {
  const random = new Random(3);
  const pick = () => random.below(2) ? random.pick([...VALUES, NaN]) : (random.fraction() - 0.5) * 2 ** random.below(8);
  const literal = (value) =>
    Object.is(value, -0) ? "-0.0" : Number.isNaN(value) ? "NAN" : value.toExponential().replace("Infinity", "INFINITY");
  const cases = Object.keys(FLOAT_FUNCTIONS).flatMap((name) =>
    Array.from({ length: BINARY.test(name) ? 200 : 60 }, (_, i) => {
      const format = i % 2 ? 32 : 64, b = name === "ldexp" ? random.pick([-1074, -140, -3, 0, 60, 1100]) : pick();
      return { name, format, a: inFormat(pick(), format), b: inFormat(b, format) };
    })
  );
  const calls = cases.map(({ name, format, a, b }) =>
    `printf("%.17g\\n", ${name}${format === 32 ? "f" : ""}(${(BINARY.test(name) ? [a, b] : [a]).map(literal)}));\n`
  );
  const text = `#include <math.h>\n#include <stdio.h>\nint main() {${calls.join("")}}`;
  for (const [i, line] of linesFromGcc(text, ["-fno-builtin", "-Wl,--no-as-needed", "-lm"]).entries()) {
    const { name, format, a, b } = cases[i], { concrete, abstract } = FLOAT_FUNCTIONS[name];
    const theirs = Number(line.replace("inf", "Infinity"));
    if (EXACT.test(name)) assert.equal(concrete(a, b, format), theirs, calls[i]);
    assert.ok(floats.contains(abstract(floats.abstract(a), floats.abstract(b), format), theirs), calls[i]);
  }
});
