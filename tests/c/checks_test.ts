/** No assertion is lost, however it is spelt. */
import { analyse, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { outlines } from "./support.ts";

const STDIO = "#include <stdio.h>\n#include <stdlib.h>\n";
const DIE = `${STDIO}static void die(const char *why, int line) { fprintf(stderr, "%s %d", why, line); exit(1); }\n`;

const OWN = [
  '#define A(c) do { if (!(c)) { fprintf(stderr, "%s:%d", __FILE__, __LINE__); exit(EXIT_FAILURE); } } while (0)',
  "#define A(c) if (c) ; else abort()",
  '#define A(c) ((c) ? (void)0 : (puts("no"), abort()))',
  "#define A(c) (void)((c) || (abort(), 0))",
  "#define A(c) (void)(!(c) && (abort(), 0))",
  '#define A(c) if (c) puts("ok"); else { puts(#c); fflush(stdout); __builtin_trap(); }',
  "#define A(c) if (!(c)) die(#c, __LINE__)",
  "#define STOP do { puts(0); abort(); } while (0)\n#define A(c) if (!(c)) STOP",
  "#define CHECK_IT(c) if (!(c)) abort()\n#define A(c) CHECK_IT(c)",
  '#define A(c) if (!(c)) printf("failed: %s", #c)',
  "#define A(c) if (!(c)) raise(6)",
  "#define A(c) if (!(c)) y = 1",
  "#define A(c) if (!(c)) return 1",
  "#define A(c) if (!(c)) report(__LINE__ + 1)",
  "#define A(c) while (!(c)) abort()",
  "#define A(c) if (!(c)) { y = 0; die(#c, 1); }",
  'void A(int c) { if (!c) { printf("failed %d", c); abort(); } }',
  'void A(int c) { if (c) return; die("failed", 0); }',
];

for (const name of ["assert", "MY_ASSERT"]) {
  outlines(
    `a program's own \`${name}\` is an assertion at each use`,
    OWN.map((text) => [
      `if (x > 5) { ${name}(x > 0); } ${name}(x > 0);`,
      "proved witness",
      DIE + text.replace(/\bA\(/, `${name}(`),
    ]),
    { witness: true },
  );
}

outlines("an assertion of another shape is reported where it ends the run", [
  ["assert_equal(x, 1);", "witness", `${STDIO}void assert_equal(int a, int b) { if (a != b) exit(2); }`],
  ["assert(x);", "witness", `${STDIO}int seen; void assert(int c) { seen = 1; if (!c) abort(); }`],
  ["assert(x);", "witness", "static int seen; void assert(int c) { if (!c) seen = 1; }"],
  ["if (x) assertion_failed();", "witness", `${STDIO}void assertion_failed(void) { abort(); }`],
  [
    'assertThat("x", 1); assertThat("x", x);',
    "proved witness",
    `${DIE}void assertThat(char *m, int c) { if (!c) die(m, 0); }`,
  ],
], { witness: true });

outlines("other ways to end a run are no assertions", [
  ['if (x) die("usage", 0);', "", DIE],
  ["CHECK(x);", "open", `${DIE}#define CHECK(c) if (!(c)) die(#c, 0)`],
  ["require(x > 0); assert(x > 0);", "proved", "void require(int c) { if (!c) abort(); }"],
  ["test_assert();", "", "void test_assert() { exit(0); }"],
  ["ASSERT_SAYS(x);", "", '#define ASSERT_SAYS(c) if (c) puts("holds")'],
]);

outlines(
  "the assertions and assumptions of other verifiers",
  [
    ["__ikos_assume", "__ikos_assert", "#include <ikos/analyzer/intrinsic.h>"],
    ["__CRAB_assume", "__CRAB_assert", '#include "clam/clam.h"'],
    ["__goblint_assume", "__goblint_assert", "#include <goblint.h>"],
    ["__ESBMC_assume", "__goblint_check"],
    ["__CPROVER_assume", "__CPROVER_assert"],
    ["klee_assume", "klee_assert"],
  ].map((
    [assume, check, prelude],
  ) => [`${assume}(x > 0); ${check}(x >= 0); ${check}(x > 1);`, "proved witness", prelude]),
  { witness: true },
);

outlines("a run goes on after a check that does not stop it", [
  ["__goblint_check(x > 0); __goblint_check(x > 0);", "witness witness"],
  ['__CPROVER_assert(0, "first"); __CPROVER_assert(x, "second");', "witness witness"],
  ["//@ check x > 0;\n//@ admit x > 1;\n//@ assert x > 0;", "witness proved"],
  ["__goblint_assert(x > 0); __goblint_assert(x > 0);", "witness proved"],
], { witness: true });

outlines("annotations", [
  ["/*@ // one\n  @ // two\n  @ assert x; */", "open"],
  ["//@ /* why */ assert x;", "open"],
  ["/*@ assert y == y || 1; // why\n assert x; */", "proved open"],
  ["x = 3;\n//@ assert (x << 100) >> 99 == 6 && -x >> 70 == -1;", "proved"],
  ["assume(y >= 0);\n//@ assert 1 << y > 0;", "proved"],
  ["//@ assert 1 << y > 0;", "proved !invalid-shift"],
  ["x = 2147483647;\n//@ assert x + 1 > x && x * x * x * x * x > 0;", "proved"],
]);

Deno.test("the inputs and ranges of other verifiers", () => {
  const valuesOf = (call, prelude = "") =>
    analyse(c, `${prelude}\nint g; int main() { long v = ${call}; Frama_C_show_each_v("v", v); }`, {
      overflow: "alarm",
    });
  for (
    const [call, bounds, prelude] of [
      ["Frama_C_interval(-3, 8)", "-3,8", "#include <__fc_builtin.h>"],
      ["Frama_C_unsigned_char_interval(1, -1)", "1,255"],
      ["Frama_C_long_interval(0, 1L << 40)", "0,1099511627776"],
      ["Frama_C_nondet(4, 2)", "2,4"],
      ["__ikos_nondet_uint()", "0,4294967295"],
      ["nd_uint8_t()", "0,255", "#include <clam/clam.h>"],
      ["nondet_short()", "-32768,32767", "short nondet_short();"],
    ]
  ) {
    const { result, assumptions } = valuesOf(call, prelude);
    assert.deepEqual([`${result.bounds.v}`, assumptions], [bounds, []], call);
  }
});
