import { c } from "../../domains/c/mod.ts";
import { Interpreter } from "../../mod.ts";
import { assert } from "../assert.ts";
import { gccTest, linesFromGcc } from "./gcc.ts";
import { generateC } from "./generate_program.ts";

/** For a longer run: `deno test --no-check -A tests/c/gcc_test.ts -- FIRST_SEED COUNT`. */
const [FIRST_SEED = 0, COUNT = 150] = Deno.args.map(Number);

/** What the generator does not write. Each leaves its answers in `a`, `b` and `c`. */
const WRITTEN = [
  "enum e { A, B = 5 } u = -1; enum { M = -1 } s = -1; a = u > 0; b = s > 0; c = B - sizeof u - 2 > 0;",
  "a = -1 < 0x7fffffff; b = -1 < 0xffffffff; c = (-1L < 1u) + 2 * (-1LL < 1ul);",
  "a = INT_MIN; b = (uint_fast16_t)-1 == UINT_FAST16_MAX; c = (int8_t)UINT32_C(200) + (SIZE_MAX > -1) + LLONG_MIN / 3;",
  "bool t = 0; t--; a = t; b = t++ + 2; t += -1; c = t;",
  "unsigned char u = 255; a = u++; b = --u; u /= -1; c = u;",
  "int n = 7; switch (n % 3) { case 0: do { a++; case 2: b++; case 1: c++; } while ((n -= 3) > 0); }",
  "switch ((char)200) { int z; case 200: z = 1; break; case -56: z = 2; default: a = z; }",
  "a = (b = 3, c++, b > 2) ? 1u - 2 : -1; if (b--, b < c) c = 9; else if ((b ? c : a) && (c += 2, 1)) b = -b;",
].map((code) => ({
  text: `int main(void) { long a = 0, b = 0, c = 0; ${code}\nreturn 0;\n}\n`,
  observed: ["a", "b", "c"],
}));

const HEADERS = ["limits", "stdbool", "stdint", "stdio"].map((name) => `#include <${name}.h>\n`).join("");

/** Compiles the programs as one, with a trap on undefined behaviour. Gives each one's observed values. */
function runWithGcc(programs) {
  const parts = programs.map(({ text, observed }, index) =>
    text.replace(/return 0;\n}\n$/, `${observed.map((name) => `SHOW(${name});`).join("")} return puts(""); }\n`)
      .replace(/\b(?:[fg]\d+|main)\b/g, `$&_${index}`)
  );
  const show = '#define SHOW(x) (x < 0 ? printf("%lld ", (long long)x) : printf("%llu ", (unsigned long long)x))\n';
  const main = `int main(void) { ${programs.map((_, index) => `main_${index}();`).join(" ")} }`;
  const flags = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"];
  return linesFromGcc(HEADERS + show + parts.join("") + main, flags).map((line) => line.trim().split(" "));
}

gccTest("the derived interpreter agrees with gcc", () => {
  const programs = [...WRITTEN, ...Array.from({ length: COUNT }, (_, index) => generateC(FIRST_SEED + index))];
  const expected = runWithGcc(programs);
  const interpreter = new Interpreter(c);
  programs.forEach(({ text, observed }, index) => {
    const { results: [result = ""], failures } = interpreter.run(HEADERS + text);
    const values = new Map([...result.matchAll(/([\w#]+) = (-?\d+)/g)].map(([, name, value]) => [name, value]));
    assert.deepEqual(failures, [], text);
    assert.deepEqual(observed.map((name) => values.get(name)), expected[index], `${observed} of\n${text}`);
  });
});
