import { checkContainment } from "../../lib/validate/containment.ts";
import { analyse, Analyser, c, Interpreter, Random } from "../../mod.ts";
import { assert } from "../assert.ts";
import { gccTest, linesFromGcc } from "./gcc.ts";
import { outlines } from "./support.ts";

const LIMITS = "#include <limits.h>";

outlines("by default a possible overflow is an assumption, and a certain one an alarm", [
  ["if (x > 0) assert(x + 1 > 0);", "proved ~signed-overflow"],
  ["-x; abs(x); x << 1;", "~signed-overflow ~signed-overflow ~signed-overflow"],
  ["if (y) x % y;", "~signed-overflow"],
  ["if (x > 0) x - 1; if (x < 9) x++; ~x; x / 2; (long)x * y; for (y = 0; y < 9; y++);", ""],
  ["x = 1 << 31;", "!signed-overflow"],
  ["switch (x) case -1 << 2: assert(x == -2 << 1);", "proved"],
  ["x = INT_MAX; x++; x++;", "!signed-overflow", LIMITS],
  ["assert(g > 0);", "proved !signed-overflow", "int g = 2147483647 + 1;"],
  ["switch (x) case 1 << 31: assert(x < 0);", "proved ~signed-overflow"],
  ["next(1); next(INT_MAX);", "~signed-overflow", `${LIMITS}\nint next(int a) { return a + 1; }`],
  ["if (0) x = INT_MAX + 1;", "", LIMITS],
]);

outlines("a run that overflows is no witness", [
  ["if (x > 0 && (long)(x + 1) > INT_MAX) reach_error();", "open ~signed-overflow", LIMITS],
  ["if (x == INT_MAX) reach_error();", "witness", LIMITS],
  ["if (x < INT_MIN) reach_error();", "open", LIMITS],
], { witness: true });

outlines("with `alarm` each possible overflow is an alarm", [
  ["x++; assert(x <= INT_MAX);", "proved !signed-overflow", LIMITS],
  ["for (int i = 0; i < x; i++);", ""],
  ["for (x = 0; unknown();) x++; x - 1;", "!signed-overflow"],
  ["x = LONG_MAX > y;", "", LIMITS],
  ["x = rand(-3, 3); x << 1; assert(x >= 0);", "proved !signed-overflow"],
  ["signed char small = x; small << 1;", "!signed-overflow"],
  ["x = rand(0, 3); x << 1; -x >> 1;", ""],
], { overflow: "alarm" });

outlines("with `wrap` arithmetic wraps, and division still traps", [
  ["if (x > 0) assert(x + 1 > 0);", "witness"],
  ["x = INT_MAX; y = x++; assert(x == INT_MIN && y == INT_MAX);", "proved", LIMITS],
  ["assert(g == INT_MIN && abs(g) == g && 1 << 31 == g);", "proved", `${LIMITS}\nint g = INT_MAX + 1;`],
  ["x = INT_MIN; x / -1;", "!signed-overflow", LIMITS],
], { overflow: "wrap", witness: true });

Deno.test("an unknown way to treat overflow is refused", () => {
  assert.throws(() => analyse(c, "int main() {}", { overflow: "trap" }), /choose assume, alarm, wrap/);
  assert.throws(() => new Interpreter(c).run("int main() {}", { overflow: "trap" }), /choose assume, alarm, wrap/);
});

const EDGES = ["0", "1", "-1", "2", "46341", "-65536", "2147483647", "2147483646", "(-2147483647 - 1)", "-2147483647"];
const LONG_EDGES = [...EDGES, "9223372036854775807", "(-9223372036854775807 - 1)", "3037000500"];

/** The body of a function on values at the edges of their types. gcc cannot fold its one operation a statement. */
function statements(random, input = () => undefined) {
  const name = () => random.pick(["a", "b", "c", "d"]);
  const forms = [
    () => `${name()} = ${name()} ${random.pick([..."+-*"])} ${name()};`,
    () => `${name()} ${random.pick([..."+-*"])}= ${random.pick(["2", "3", "1000"])};`,
    () => `${random.pick("ab")} = ${random.pick("cd")}${random.pick(["++", "--"])};`,
    () => `${random.pick("cd")} = ${random.pick("ab")}${random.pick(["++", "--"])};`,
    () => `${name()} = -${name()};`,
    () => `if (b != 0 && b != -1) a ${random.pick([..."/%"])}= b;`,
    () => `a <<= ${random.below(32)};`,
  ];
  // Each result goes through a variable of its own type, since gcc narrows an operation whose result is narrowed.
  const body = Array.from({ length: 3 }, () => random.pick(forms)().replace(/^(\w) = (.*);$/, "r = $2; $1 = r;"));
  const values = [EDGES, EDGES, LONG_EDGES, LONG_EDGES].map((edges) => input() ?? random.pick(edges));
  return `int a = ${values[0]}, b = ${values[1]}; long c = ${values[2]}, d = ${values[3]}, r; ${body.join(" ")}`;
}

gccTest("runs agree with gcc: `wrap` with -fwrapv, and `alarm` with its sanitiser", () => {
  const random = new Random(1);
  const bodies = Array.from({ length: 300 }, () => statements(random));
  const text = `#include <setjmp.h>\n#include <signal.h>\n#include <stdio.h>
    sigjmp_buf back; void trapped(int number) { siglongjmp(back, 1); }
    ${bodies.map((body, i) => `void f${i}() { ${body} printf("%d %d %ld %ld\\n", a, b, c, d); }`).join("\n")}
    int main() { signal(SIGILL, trapped); signal(SIGTRAP, trapped);
    ${bodies.map((_, i) => `if (sigsetjmp(back, 1)) puts("signed-overflow"); else f${i}();`).join("\n")} }`;
  const sanitiser = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"];
  const interpreter = new Interpreter(c);
  for (const [overflow, flags] of [["wrap", ["-fwrapv"]], ["alarm", sanitiser]]) {
    const expected = linesFromGcc(text, flags);
    assert.equal(expected.filter((line) => line === "signed-overflow").length > 50, overflow === "alarm");
    bodies.forEach((body, i) => {
      const { results: [result], failures } = interpreter.run(`int main() { ${body} }`, { overflow });
      const values = result && [..."abcd"].map((name) => new RegExp(`\\b${name} = (-?\\d+)`).exec(result)[1]).join(" ");
      assert.equal(values ?? failures[0].kind, expected[i], `${overflow}: ${body}`);
    });
  }
});

Deno.test("analyses cover the runs, and report each overflow that a run meets first", () => {
  const random = new Random(2);
  const input = () => random.pick([undefined, "unknown()", "rand(2147483640, 2147483647)"]);
  const programs = Array.from({ length: 60 }, () => c.load(`int main() { ${statements(random, input)} }`));
  let met = 0;
  for (const overflow of ["assume", "alarm", "wrap"]) {
    const interpreter = new Interpreter(c, { overflow });
    for (const domain of ["interval", "polyhedra"]) {
      const analyser = new Analyser(c, { overflow, domain });
      for (const program of programs) {
        assert.equal(checkContainment(analyser, interpreter, program).violation, undefined, program.source.text);
        const { alarms, assumptions } = analyser.analyse(program);
        for (const { column } of [0, 1, 2].flatMap((seed) => interpreter.run(program, { seed }).broken ?? [])) {
          assert.ok([...alarms, ...assumptions].some((each) => each.column === column), program.source.text);
          met++;
        }
      }
    }
  }
  assert.ok(met > 50);
});
