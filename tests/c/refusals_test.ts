import { InputError, Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { generateC } from "./generate_program.ts";
import { parse, rejection } from "./support.ts";

const IN_MAIN = [
  ["int *p;", /a pointer \(`p`\)/],
  ["*x = 1;", /pointer dereference/],
  ['scanf("%d", &x);', /pointer made by `&`/],
  ["x = (long)(char *)x;", /a pointer/],
  ["x = sizeof(int *);", /a pointer/],
  ["x = argv;", /a pointer \(`argv`\)/],
  ["x = atoi(argv[1]);", /array subscript/],
  ["int a[3] = {1, 2, 3};", /an array \(`a`\)/],
  ["int y = {1};", /initialiser list/],
  ["struct s { int a; } v;", /a struct/],
  ["union u v;", /a union/],
  ["x.a = 1;", /struct member/],
  ["x = (int){1};", /compound literal/],
  ["double d;", /floating-point type `double`/],
  ["x = 1.5;", /floating-point constant/],
  ["x = 1e3;", /floating-point constant/],
  ["x = (float)x;", /`float`/],
  ["x = __VERIFIER_nondet_float();", /type of `__VERIFIER_nondet_float`/],
  ["double sqrt(double); x = sqrt(2);", /`double`, as the result of `sqrt`/],
  ["void *malloc(long); malloc(4);", /a pointer, as the result of `malloc`/],
  ["void free(void *); free(0);", /a pointer, as a parameter of `free`/],
  ["int (*f)(int);", /a pointer/],
  ["atexit(main);", /function pointer/],
  ['x = "a";', /string literal/],
  ['"a";', /string literal/],
  ['x = strlen("a");', /string literal/],
  ["x = sqrt(2);", /type of `sqrt`/],
  ["x = __builtin_clzg(x);", /`clzg`/],
  ["x = Frama_C_float_interval(0, 1);", /type of `Frama_C_float_interval`/],
  ["x = (long)(void *)0;", /a pointer/],
  ["x = 'ab';", /not one byte/],
  ["x = L'a';", /wide character/],
  ["x = ({ 1; });", /statement expression/],
  ["x = x ?: 1;", /without a middle/],
  ['__asm__("nop");', /inline assembly/],
  ["typeof(x) y;", /`typeof`/],
  ["__int128 y;", /`__int128`/],
  ["goto *x;", /computed goto/],
  ["switch (x) { case 1 ... 3: ; }", /case range/],
  ["int y __attribute__((mode(QI)));", /attribute `mode`/],
  ["int y __attribute__((cleanup(f)));", /attribute `cleanup`/],
  ["enum { BIG = 1L << 40 };", /does not fit/],
  ["x = x++ + x;", /`x`.*unsequenced/],
  ["x = x++;", /unsequenced/],
  ["x += (x = 1);", /unsequenced/],
  ["(x = 1) == (x = 2);", /unsequenced/],
  ["foo(x++, x);", /unsequenced/],
  ["x = g + bump();", /order of evaluation.*`g`/],
  ["x = peek() - indirect();", /order of evaluation/],
  ["x = g++ < peek();", /order of evaluation/],
  ["g += bump();", /order of evaluation/],
  ["//@ loop invariant x > 0;", /`loop invariant`/],
  ["/*@ requires x > 0; */", /`requires`/],
  ["//@ assume x > 0;", /`assume`/],
  ["//@ ghost int y;", /`ghost`/],
  ["/*@ assert x > 0; ensures x > 1; */", /`ensures`/],
  ["//@ assert \\forall integer i; i > 0;", /`\\forall`/],
  ["//@ assert x++;", /cannot assign/],
  ["//@ assert peek();", /call in an annotation/],
  ["//@ assert 0 < x > 2;", /one way/],
  ["//@ assert 0 < (0 < x < 2) < 2;", /middle of another/],
  ["//@ assert x > 0", /expected `;`/],
  ["x = 1 /*@ assert x; */ + 1;", /annotation/],
  ["y = 1;", /`y` is not declared/],
  ["x = later;", /`later` is not declared/],
  ["uint32_t y;", /`uint32_t` is not the name of a type/],
  ["long char y;", /name no type/],
  ["int x;", /already declared/],
  ["const int c = 1; c++;", /`c` is const/],
  ["x + 1 = 2;", /needs a variable/],
  ["x(1);", /not a function/],
  ["x = bump(1);", /takes 0 arguments, not 1/],
  ["assert(x, x);", /takes 1 argument, not 2/],
  ["x = (void)0;", /has no value/],
  ["static int s = x;", /must be an integer constant/],
  ["static_assert(x > 0);", /must be an integer constant/],
  ['_Static_assert(sizeof(long) == 4, "ILP32");', /is false/],
  ["switch (x) { case 1: case 2 - 1: ; }", /already has the case 1/],
  ["case 1: ;", /outside any switch/],
  ["break;", /outside any loop/],
  ["switch (x) { default: continue; }", /outside any loop/],
  ["goto nowhere;", /no label `nowhere`/],
  ["a: a: ;", /already defined/],
  ["x = 08;", /not a number/],
  ["x = 18446744073709551616;", /too large/],
  ["x = 1 x = 2;", /expected `;` but found `x`/],
  ["x = ;", /expected an expression but found `;`/],
  ["x = 1 − 2;", /U\+2212/],
  ["x = 'a;", /no closing quote/],
  ["/* x", /never ends/],
];

const AT_TOP = [
  ["}", /expected a declaration but found `}`/],
  ["float f;", /`float`/],
  ["extern char *name;", /a pointer/],
  ["typedef int row[3];", /an array/],
  ["struct s;", /a struct/],
  ["int f(int *p) { return 0; }", /a pointer \(`p`\)/],
  ["int f(char *p) { return p + 1; }", /a pointer, other than as an argument/],
  ["char *f() { return 0; }", /a pointer, as the result/],
  ["void f() {} void f() {}", /already defined/],
  ["int x; long x;", /another type/],
  ["__attribute__((constructor)) void f() {}", /`constructor`/],
  ["/*@ ensures \\result > 0; */", /`ensures`/],
  ["//@ assert 1;", /outside a function/],
  ["#error too old", /#error too old/],
  ["#include <pthread.h>", /header <pthread.h>/],
  ['#include "absent.h"', /cannot find/],
  ["#if 1", /no `#endif`/],
  ["#else", /without `#if`/],
  ["#if 1 / 0", /integer constant/],
  ["#if 1 +", /expected an expression/],
  ["#define", /needs a name/],
  ["#define F(a, a) a", /new parameter name/],
  ["#define F(a) #b", /needs a parameter/],
  ["#import <a.h>", /`#import`/],
  ['#pragma push_macro("N")', /push_macro/],
  ['_Pragma("pop_macro(\\"N\\")")', /pop_macro/],
  ['_Pragma(ONE("push_macro(\\"N\\")"))', /push_macro/],
  ["#undef N //@ assert 0;", /annotation/],
  ["int x = ONE(1, 2);", /takes 1 argument, not 2/],
];

const HELPERS = "int g; int bump() { return ++g; } int peek() { return g; } int indirect() { return bump(); }";

function refusedOnLine(line, text, message) {
  const error = rejection(text);
  assert.match(error.message, message);
  assert.equal(error.line, line, error.render());
}

for (const [code, message] of IN_MAIN) {
  Deno.test(`refuses ${code}`, () => {
    refusedOnLine(3, `${HELPERS}\nint main(int argc, char **argv) { int x = 0;\n${code}\n}\nint later;`, message);
  });
}

for (const [code, message] of AT_TOP) {
  Deno.test(`refuses ${code}`, () => refusedOnLine(2, `#define ONE(a) a\n${code}\nint main() {}`, message));
}

Deno.test("refuses a file without main", () => {
  for (const text of ["", "int main();", "// nothing"]) refusedOnLine(1, text, /no function `main`/);
});

Deno.test("accepts side effects that are sequenced", () => {
  const sequenced = [
    "x = (x++, 1)",
    "x++ && x++",
    "x = x++ ? x : 0",
    "x = foo(x++)",
    "g = bump()",
    "peek() + peek() + g",
  ];
  for (const code of [...sequenced, "bump() || bump()", "x + bump()", "sizeof(x++ + x) + x"]) {
    assert.ok(parse(`${HELPERS} int main() { int x = 0; ${code}; }`).root, code);
  }
});

Deno.test("any damaged program gives a tree or a located error", () => {
  const random = new Random(1);
  const debris = [..."(){}[];,*&?:=#\"'\\@.\n", "\n#if ", "\n#define f0(", "//@ assert ", "/*", " enum ", " typedef "];
  for (let seed = 0; seed < 1500; seed++) {
    const words = generateC(seed % 100, { inputs: true }).text.split(/\b/);
    for (let edits = 1 + random.below(2); edits > 0; edits--) {
      words.splice(random.below(words.length), random.below(3), random.pick(random.pick([debris, words])));
    }
    try {
      parse(words.join(""));
    } catch (error) {
      assert.ok(error instanceof InputError && error.line >= 1, `${error.stack}\n${words.join("")}`);
    }
  }
});
