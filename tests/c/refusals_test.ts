import { InputError, Random } from "../../lib/mod.ts";
import { assert } from "../assert.ts";
import { generateC } from "./generate_program.ts";
import { parse, rejection } from "./support.ts";

const IN_MAIN = [
  ["x = __builtin_clzg(x);", /`clzg`/],
  ['__asm__("nop");', /inline assembly/],
  ['asm volatile("" : "=r"(x));', /inline assembly/],
  ["void hook(void) __attribute__((weak)); if (hook) hook();", /weak function/],
  ["extern int hook __attribute__((weak));", /weak `extern`/],
  ["__int128 y;", /`__int128`/],
  ["_Float128 y;", /`_Float128`/],
  ["double _Complex z;", /`_Complex`/],
  ["x = 2.0i;", /`_Complex`/],
  ["x = __real__ x;", /`__real__`/],
  ["goto *&x;", /computed goto/],
  ["a: x = &&a != 0;", /address of a label/],
  ["pthread_create(&x, 0, bump, 0);", /`pthread_create`/],
  ["_setjmp(&x);", /`_setjmp`/],
  ["longjmp(&x, 1);", /`longjmp`/],
  ["for (;;) x = ({ break; 1; });", /jump out of a statement expression/],
  ["x = ({ return 1; 2; });", /jump out of a statement expression/],
  ["x = ({ goto a; 1; }); a: ;", /jump out of a statement expression/],
  ["int y __attribute__((mode(TI)));", /attribute `mode\(TI\)`/],
  ["int y __attribute__((cleanup(f)));", /attribute `cleanup`/],
  ["int y __attribute__((vector_size(16)));", /attribute `vector_size`/],
  ["struct { int a[x]; } v;", /member of variable length/],
  ["extern int a[]; x = a[0];", /no length and no definition \(`a`\)/],
  ["int a[2] = { [0 ... 1] = bump() };", /effects for a range/],
  ["*x = 1;", /expected a pointer but found `int`/],
  ["x[1] = 1;", /only an array or a pointer/],
  ["x.a = 1;", /expected a structure or a union before `a`/],
  ["struct s { int a; } v; v.b = 1;", /`struct s` has no member `b`/],
  ["struct s { int a; } v; x = v;", /expected `int` but found `struct s`/],
  ["struct s { int a; } v; if (v);", /expected a number or a pointer/],
  ["struct s { int a, a; };", /two members `a`/],
  ["struct s { int a; }; struct s { int a; };", /already defined/],
  ["struct s { struct s a; };", /size of `struct s` is not known/],
  ["struct { int a : 33; } v;", /width/],
  ["struct { int a : 3; } v; &v.a;", /no address/],
  ["union u v;", /size of `union u` is not known/],
  ["int a[];", /size of an array is not known/],
  ["int a[-1];", /negative/],
  ["char a[1L << 60];", /too large/],
  ["int a[2], b[2]; a = b;", /cannot change an array/],
  ["int a[2] = 1;", /needs a list/],
  ["int a[2] = { 1, 2, 3 };", /too many values/],
  ["int a[2] = { [2] = 1 };", /outside the array/],
  ['char a[2] = "abc";', /too long/],
  ["int a[x] = { 1 };", /variable length has no initialiser/],
  ["static int a[x];", /must be a constant/],
  ["static int *p = &x;", /must be a constant/],
  ["goto a; int v[x]; a: ;", /jumps into the scope of `v`/],
  ["switch (x) { int v[x]; case 1: ; }", /jumps into the scope of `v`/],
  ["switch (x) { case 1 ... 5: case 3: ; }", /already has the case 3/],
  ["&1;", /needs a variable/],
  ["x = 1.5 % 2;", /`%` cannot take `double` and `int`/],
  ["&x + &x;", /cannot take a pointer and a pointer/],
  ["double d = &x;", /expected `double` but found a pointer/],
  ["const int *p = &x; *p = 1;", /`\*p` is const/],
  ["(&x)();", /expected a function/],
  ["int (*f)(int) = 0; f();", /takes 1 argument, not 0/],
  ["x = _Generic(x, long: 1);", /no choice/],
  ["__builtin_va_list l; __builtin_va_start(l, x);", /needs a function with `...`/],
  ["_Alignas(3) int y;", /power of 2/],
  ["x = '\\x100';", /out of range/],
  ["x = 1.5e;", /not a number/],
  ["&x; x = x++;", /unsequenced/],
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
  ["int f(x) double x; { return f(1); }", /no prototype, so this is not converted to `double`/],
  ['int a; extern int b asm("a");', /another name for `a`/],
  ['_Pragma("pack(1)")', /`pack`/],
  ["int n; int a[n];", /must be an integer constant/],
  ["int a[2]; int a[3];", /another type/],
  ["void unused() { y = 1; }", /`y` is not declared/],
  ["void f() {} void f() {}", /already defined/],
  ["int x; long x;", /another type/],
  ["__attribute__((constructor)) void f() {}", /`constructor`/],
  ["/*@ ensures \\result > 0; */", /`ensures`/],
  ["//@ assert 1;", /outside a function/],
  ["#error too old", /#error too old/],
  ["#include <sys/socket.h>", /header <sys.socket.h>/],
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
