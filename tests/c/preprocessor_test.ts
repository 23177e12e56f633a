import { preprocess } from "../../domains/c/front/preprocessor.ts";
import { assert } from "../assert.ts";
import { nodes, parse, rejection, translate } from "./support.ts";

function expand(text) {
  return preprocess({ file: "main.c", text }, () => undefined, () => assert.fail("no #if here")).texts.join(" ");
}

const EXPANSIONS = [
  ["an object-like macro", "#define N 1 + 2\nN * N", "1 + 2 * 1 + 2"],
  ["parameters", "#define F(a, b) b - a\nF((1, 2), g(3, 4))", "g ( 3 , 4 ) - ( 1 , 2 )"],
  ["a space before the parenthesis", "#define F (a) a\nF(1)", "( a ) a ( 1 )"],
  ["a name without arguments", "#define F(a) a\nF + F\n(2)", "F + 2"],
  ["no parameters, and an empty argument", "#define F() 1\n#define G(a) [a]\nF() G()", "1 [ ]"],
  ["a macro that names itself", "#define x x + y\n#define y x\nx y", "x + x x + y"],
  ["a painted name in an argument", "#define id(a) a\n#define z z + 1\nid(id(z))", "z + 1"],
  ["arguments that follow the expansion", "#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"],
  ["stringizing", '#define S(a) #a\n#define N 3\nS( N  +"q\\n" )', '"N +\\"q\\\\n\\""'],
  [
    "pasting before expansion",
    "#define C(a, b) a ## b\n#define D(a, b) C(a, b)\n#define N 3\nC(N, 1) D(N, 1)",
    "N1 31",
  ],
  [
    "pasting empty arguments",
    "#define T(a, b, c) - a ## b ## c\nT(, 4, 5) T(6, , 7) T(, , ) T(<, <, =)",
    "- 45 - 67 - - <<=",
  ],
  ["variadic arguments", "#define V(a, ...) f(__VA_ARGS__) a\nV(1, 2, 3) V(4)", "f ( 2 , 3 ) 1 f ( ) 4"],
  ["GNU's variadic forms", "#define V(a, r...) f(a, ## r)\nV(1) V(1, 2)", "f ( 1 ) f ( 1 , 2 )"],
  ["a keyword as a macro", "#define int long\nint x", "long x"],
  ["#undef", "#define N 1\nN\n#undef N\nN", "1 N"],
  ["splices", "#def\\\nine F\\\r\n(a) a \\ \n + 1\nF(x\\\ny) // c \\\n hidden", "xy + 1"],
  ["comments", "/* a\n */ # /* b */ define N /* c\n */ 1 // d\nN/**/N '/*' \"//\"", "1 1 '/*' \"//\""],
  ["line markers and pragmas", '# 7 "a.c" 2\n__LINE__\n#pragma pack\n#\n#line 40\n_Pragma("x") __LINE__', "7 40"],
  ["__LINE__ in and around arguments", "#define L __LINE__\n#define F(x) L x\nF(\nL\n__LINE__\n)", "3 4 5"],
  ["__COUNTER__ without any directive", "__COUNTER__ __COUNTER__", "0 1"],
  ["names of Object's members", "#define __proto__ constructor\n__proto__ toString", "constructor toString"],
  ["a skipped group that is not C", "#ifdef X\ndon't @ `\n#bogus\n#if (\n#endif\n#else\n1\n#endif", "1"],
];
for (const [name, text, tokens] of EXPANSIONS) {
  Deno.test(`the preprocessor handles ${name}`, () => assert.equal(expand(text), tokens));
}

Deno.test("#if computes as C does, in 64 bits", () => {
  const holds = (test) => translate(`#if ${test}\n1;\n#else\n0;\n#endif`, "#define N 3\n#define D defined(N)") === "1";
  const truths = ["N == 3", "defined N && !defined(M)", "D", "!M", "1 << 40 > 0", "-1 > 0u", "0xffffffff + 1 > 0"];
  for (
    const test of [
      ...truths,
      "1 || 1 / 0",
      "(0 ? 1 / 0 : 'a') == 97",
      "-7 / 2 == -3",
      "~0 == -1",
      "!int",
      "'a' << 40 > 0",
    ]
  ) {
    assert.ok(holds(test), test);
    assert.ok(!holds(`!(${test})`), test);
  }
});

Deno.test("only the first group that holds is kept", () => {
  assert.equal(translate("#if 0\n1;\n#elif 1\n#ifndef X\n2;\n#endif\n#elif 1 / 0\n3;\n#else\n4;\n#endif"), "2");
});

Deno.test("a local header comes before a standard one, which is the fallback", () => {
  const prelude = '#include "limits.h"\n#define NAME "stdint.h"\n#include NAME';
  assert.equal(translate("INT_MAX; UINT8_MAX;", prelude, { "limits.h": "#define INT_MAX 5" }), "5; 255");
});

Deno.test("guards and #pragma once stop a second reading", () => {
  const files = {
    "a.h": '#ifndef A\n#define A\n#include "b.h"\nint a = 1;\n#endif',
    "b.h": '#pragma once\n#include "a.h"\nint b = 2;',
  };
  assert.equal(
    translate("a + b;", '#include "a.h"\n#include "b.h"\n#include "a.h"', files),
    "Signed(+, -2147483648..2147483647, a, b)",
  );
});

Deno.test("every standard header parses, alone and twice", () => {
  const names =
    "assert ctype errno inttypes iso646 limits math stdarg stdbool stddef stdint stdio stdlib stdnoreturn " +
    "string sys/types time unistd";
  const lines = names.split(" ").map((name) => `#include <${name}.h>`);
  for (const prelude of [...lines, [...lines, ...lines].join("\n")]) assert.equal(translate("1;", prelude), "1");
});

Deno.test("NDEBUG turns assert off", () => {
  assert.equal(translate("assert(0);", "#define NDEBUG\n#include <assert.h>"), "0");
});

Deno.test("nodes and faults in a header carry its name", () => {
  const files = { "f.h": "void f(int x) {\n  assert(x);\n}", "bad.h": "\nint *p;" };
  const check = nodes(parse('#include "f.h"\nint main() {}', files).root).find(({ tag }) => tag === "Assert");
  assert.deepEqual([check.source.file, check.source.text.slice(check.start, check.end)], ["f.h", "assert(x)"]);
  const { file, line } = rejection('#include "bad.h"', files);
  assert.deepEqual([file, line], ["bad.h", 2]);
});

Deno.test("files are read however they were saved", () => {
  const clean = "#define N 2\nint main() { // one\n  int x = N;\n  assert(x == \\\n2);\n}\n";
  const variants = [
    `\ufeff${clean}`,
    clean.replaceAll("\n", "\r\n"),
    clean.replaceAll("\n", "\r"),
    clean.replaceAll(" ", "\t"),
    clean.replaceAll(" ", "\u00a0"),
    clean.replaceAll("\n", "\n\f"),
    clean.trimEnd(),
  ];
  const tags = (text) => nodes(parse(text).root).map(({ tag }) => tag);
  for (const text of variants) {
    assert.deepEqual(tags(text), tags(clean));
    const { start, end } = nodes(parse(text).root).find(({ tag }) => tag === "Assert");
    assert.match(text.slice(start, end), /^assert\([^]*2\)$/);
  }
});
