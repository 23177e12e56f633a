/** A proof states what it assumes, and a program that needs nothing shows nothing. */
import { analyse, Analyser, annotate, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { outlines } from "./support.ts";

outlines("a function without a body", [
  ["g = 1; f(); assert(g == 1);", "proved ~no-body", "int g; void f(void);"],
  ["f(); assert(!s);", "proved ~no-body", "static int s; void set(void) { s = 1; }"],
  ["srand(0);", "~no-body", "extern int optind;"],
  ["assert_equal(x, y);", "~no-body"],
  ["long v = mrand48();", "~undeclared-function", "#include <stdlib.h>"],
  ["x = 1; f(); assert(x == 1);", "proved"],
  ["f(); assert(!s && k);", "proved", "static int s; const int k = 1;"],
  ['g = 1; printf("%d", g); srand(1); x = __VERIFIER_nondet_int(); assert(g == 1);', "proved", "int g;"],
  ["", "", "int g; void unused(void) { f(); }"],
]);

outlines("an undefined macro", [
  ["", "~undefined-macro", "#if LEVEL > 1\n#endif"],
  ["", "~undefined-macro", "#ifdef __GNUC__\n#endif"],
  ["", "~undefined-macro", "#if defined(__x86_64__) && __x86_64__\n#endif"],
  ["", "~undefined-macro", "#ifndef __WORDSIZE\n#define __WORDSIZE 32\n#endif"],
  ["", "~undefined-macro", "#include <limits.h>\n#ifndef PATH_MAX\n#define PATH_MAX 10\n#endif"],
  ["", "", "#ifndef _MINE_H\n#define _MINE_H 1\n#endif\n#ifdef __cplusplus\n#endif"],
  ["", "", "#include <stdio.h>\n#ifndef N\n#define N 3\n#endif\n#if defined DEBUG && DEBUG > N\n#endif"],
  ["", "", "#undef LEVEL\n#if LEVEL\n#if OTHER\n#endif\n#endif"],
]);

const CALLS = `int fails(int a) { assert(a); return 1; } int quits(int a) { if (a) abort(); return 1; }
  int hangs(int a) { while (a); return 1; } int recurs(int a) { return a ? recurs(a) : 1; } int one() { return 1; }
  int indirectly(int a) { return quits(a); } int two(int a, int b) { return 0; }`;

outlines(
  "an order of evaluation",
  [
    ["quits(1) & fails(0);", "proved ~evaluation-order"],
    ["two(indirectly(1), fails(0));", "proved ~evaluation-order"],
    ["hangs(1) & fails(0);", "proved ~evaluation-order"],
    ["recurs(1) & fails(0);", "proved ~evaluation-order"],
    ["hangs(1) & 1u / x;", "proved ~evaluation-order"],
    ["(x + 1) & quits(1);", "proved ~evaluation-order"],
    ["(abort(), 1) & (assert(0), 1);", "proved proved ~evaluation-order"],
    ["fails(x) & quits(1);", "open"],
    ["quits(1) && fails(0);", "proved"],
    ["one() & fails(1); hangs(x) & recurs(y) & one();", "proved"],
  ].map((row) => [...row, CALLS]),
);

outlines("the argument of a character function", [
  ["if (isdigit(x)) assert(x <= '9');", "proved ~invalid-argument"],
  ["x = getchar(); if (isupper(x) != 0) assert(x >= 'A');", "proved"],
  ["toupper(300);", "!invalid-argument"],
  ["if (x > 255) { isalpha(x); reach_error(); }", "open !invalid-argument"],
  ["assert(isdigit('1') == 1);", "witness"],
  ['errno = 0; assert(errno == 0); puts(""); assert(errno == 0);', "proved witness", "#include <errno.h>"],
], { witness: true });

const PROGRAM = "int main() {\n  int x = unknown();\n  if (x > 0) x++;\n  assert(x != 1);\n}";

Deno.test("an assumption stands in the data, on its line, beside each proof and in the summary", () => {
  const text = PROGRAM.replace("x != 1", "2 > 1");
  const analysis = analyse(c, text, { points: true });
  assert.deepEqual(analysis.assumptions, [{
    line: 3,
    column: 14,
    kind: "signed-overflow",
    message: "no signed overflow",
  }]);
  const report = annotate(analysis, text);
  assert.match(report, /x\+\+;.*\n.*~ assumes no signed overflow\n.*✓ proved under 1 assumption\n/);
  assert.match(report, /assumptions:\n {2}no signed overflow \(line 3\)\n.*under 1 assumption \(line 3\)/);
  assert.doesNotMatch(annotate(analyse(c, text, { points: true, overflow: "wrap" }), text), /assum/);
});

Deno.test("an assumption in an included file names it", () => {
  const read = (file) => ({ file, text: "\n#if WIDE\n#endif" });
  const [{ file, line }] = new Analyser(c).analyse('#include "a.h"\nint main() {}', read).assumptions;
  assert.deepEqual([file, line], ["a.h", 2]);
});

Deno.test("an assumption goes once any setting shows it needless", () => {
  const text = "int main() { int i = 0, j = 0; while (i < 9) { i++; j++; } assert(j == 9); }";
  assert.deepEqual(["default", "precise"].map((preset) => analyse(c, text, { preset }).assumptions.length), [1, 0]);
});

Deno.test("a run that breaks an assumption says so", () => {
  const { results, broken } = run(c, "int main() { int x = 2147483647; x++; }");
  assert.match(results[0], /x = 2147483648/);
  assert.deepEqual(broken.map(({ kind, column }) => [kind, column]), [["signed-overflow", 34]]);
  assert.equal(run(c, PROGRAM).broken, undefined);
});

Deno.test("people read that an assertion fails only if a run reaches it", () => {
  const reportOf = (body) => {
    const text = `int main() { int x = unknown(); ${body} }`;
    return annotate(analyse(c, text, { points: true }), text);
  };
  assert.match(reportOf("for (x = 0; x < 5000;) x++; reach_error();"), /✗ fails whenever reached[^]*1 failing/);
  assert.match(reportOf("if (x * x == 2) reach_error();"), /\? unknown[^]*1 unknown/);
  assert.doesNotMatch(reportOf("if (x * x == 2) reach_error();"), /fail/);
});
