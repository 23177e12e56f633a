import { assert } from "../assert.ts";
import { generateC } from "./generate_program.ts";
import { functionOf, nodes, parse, show, translate } from "./support.ts";

const PRELUDE = `int x, y; unsigned u, v; long l; unsigned long ul; char c; _Bool b; volatile short port;
  int f(int a) { return a; } void two(char a, long b) {}`;
const NAMED_RANGES = [["0..4294967295", "U32"], ["-2147483648..2147483647", "I32"], ["0..18446744073709551615", "U64"]];
const FAILURE = "Assert(Compare(!=, 0, 0))";

function translates(code, expected, prelude = "") {
  const text = translate(code, `${PRELUDE}\n${prelude}`);
  assert.equal(NAMED_RANGES.reduce((short, [range, name]) => short.replaceAll(range, name), text), expected, code);
}

function table(name, rows) {
  Deno.test(name, () => rows.forEach((row) => translates(...row)));
}

table("signed arithmetic has its limits where it may overflow, and unsigned arithmetic has one Wrap", [
  ["x = -x * 2 + ~y;", "Assign(x, Signed(+, I32, Signed(*, I32, Signed(-, I32, 0, x), 2), Arith(-, -1, y)))"],
  [
    "c * c; (long)x * y; x / 2; x & y; 3 << 4;",
    "Arith(*, c, c); Arith(*, x, y); Divide(/, x, 2); Arith(&, x, y); Shift(<<, 32, 3, 4)",
  ],
  ["x % y; x << 1;", "SignedDivide(%, I32, x, y); SignedShift(<<, I32, 32, x, 1)"],
  ["u = u * v - x;", "Assign(u, Wrap(U32, Arith(-, Arith(*, u, v), x)))"],
  ["u = (u + 1) / x;", "Assign(u, Divide(/, Wrap(U32, Arith(+, u, 1)), Wrap(U32, x)))"],
  ["ul = ul + (u + v);", "Assign(ul, Wrap(U64, Arith(+, ul, Wrap(U32, Arith(+, u, v)))))"],
  ["u = u << l;", "Assign(u, Wrap(U32, Shift(<<, 32, u, l)))"],
  ["l = l >> c;", "Assign(l, Shift(>>, 64, l, c))"],
]);

table("a conversion wraps only where the source type does not fit", [
  ["l = u; x = c; u = b;", "Assign(l, u); Assign(x, c); Assign(u, b)"],
  ["x = l; x = u + 1;", "Assign(x, Wrap(I32, l)); Assign(x, Wrap(I32, Arith(+, u, 1)))"],
  ["c += 1;", "Assign(c, Wrap(-128..127, Arith(+, c, 1)))"],
  ["u = -1; c = 200; b = 4; l = -1u;", "Assign(u, 4294967295); Assign(c, -56); Assign(b, 1); Assign(l, 4294967295)"],
  ["b = x;", "Choose(Compare(!=, x, 0), Assign(b, 1), Assign(b, 0))"],
  ["x < u; l < u;", "Test(Compare(<, Wrap(U32, x), u)); Test(Compare(<, l, u))"],
  ["x < 0x80000000; x < 2147483648;", "Test(Compare(<, Wrap(U32, x), 2147483648)); Test(Compare(<, x, 2147483648))"],
  ["enum e z = x; z = B;", "Assign(z, Wrap(U32, x)); Assign(z, 6)", "enum e { A = 2 + 3, B, };"],
  ["byte z = x;", "Assign(z, Wrap(0..255, x))", "typedef unsigned char byte;"],
]);

table("literals and sizeof", [
  [
    "010; 0x1F; 0b11; 'a'; '\\n'; '\\377'; '\\''; true; 9007199254740993;",
    "8; 31; 3; 97; 10; -1; 39; 1; 9007199254740993",
  ],
  ["sizeof(long); sizeof c; sizeof(c + c); sizeof 'a'; sizeof(f(x++)); sizeof 1ull;", "8; 1; 4; 4; 4; 8"],
]);

table("effects are moved out from between operands", [
  [
    "x++; y = x--;",
    "Assign(x, Signed(+, I32, x, 1)); Assign(y, Undo(I32, Arith(+, Assign(x, Signed(-, I32, x, 1)), 1)))",
  ],
  ["v = u++;", "Block([t0], Assign(v, Comma(Assign(t0, u), Comma(Assign(u, Wrap(U32, Arith(+, u, 1))), t0))))"],
  ["x + (y = 1);", "Block([t0], Comma(Assign(t0, Assign(y, 1)), Signed(+, I32, x, t0)))"],
  [
    "x++ && y;",
    "Test(And(Compare(!=, Undo(I32, Arith(-, Assign(x, Signed(+, I32, x, 1)), 1)), 0), Compare(!=, y, 0)))",
  ],
  [
    "f(1) < f(2);",
    "Block([t0 t1 t2], Test(Compare(<, Comma(Assign(t2, Call(f, Arg(t1, 1, NoArgs))), " +
    "Comma(Assign(t0, Call(f, Arg(t1, 2, NoArgs))), t2)), t0)))",
  ],
  [
    "two(x, f(y));",
    "Block([t0 t1 t2], Call(two, Arg(t2, Wrap(-128..127, x), Arg(t1, Call(f, Arg(t1, y, NoArgs)), NoArgs))))",
  ],
  ["x > y; port > 1;", "Test(Compare(<, y, x)); Test(Not(Compare(<=, Volatile(-32768..32767, port), 1)))"],
  ["x = y ? l : 1;", "Choose(Compare(!=, y, 0), Assign(x, Wrap(I32, l)), Assign(x, 1))"],
]);

table("declarations and blocks", [
  ["int z, w = w;", "Assign(z, Any(-..)); Assign(w, Any(-..)); Assign(w, w)"],
  ["{ int x = 1; { bool x = 0; } }", "Block([x#2], Assign(x#2, 1); Block([x#3], Assign(x#3, 0)))"],
  [
    "{ int T = 1; (T) - 1; } (T) - 1;",
    "Block([T], Assign(T, 1); Signed(-, I32, T, 1)); 255",
    "typedef unsigned char T;",
  ],
  ["int __proto__ = 1, constructor = __proto__;", "Assign(__proto__, 1); Assign(constructor, __proto__)"],
  [
    "for (int i = 0;; i++) continue;",
    "Block([i], Assign(i, 0); Loop(Compare(!=, 1, 0), Continue, Assign(i, Signed(+, I32, i, 1))))",
  ],
]);

table("gotos and switches", [
  ["1; goto A; 2; A: 3;", "1; Catch(0, Goto(0); 2; Label(0, Skip)); 3"],
  ["1; A: 2; goto A; 3;", "1; Catch(0, Label(0, Skip); 2; Goto(0)); 3"],
  ["goto A; goto B; A: B: ;", "Catch(1, Catch(0, Goto(0); Goto(1); Label(0, Skip)); Label(1, Skip)); Skip"],
  [
    "int a = 1; goto A; int z = 2; A: ;",
    "Assign(a, 1); Catch(0, Assign(z, Any(-..)); Goto(0); Assign(z, 2); Label(0, Skip)); Skip",
  ],
  [
    "goto A; { int z = 2; A: goto A; }",
    "Catch(0, Assign(z, Any(-..)); Goto(0); Block([z], Assign(z, 2); Catch(0, Label(0, Skip); Goto(0))))",
  ],
  [
    "switch (u) { int z = 1; default: case -1: break; }",
    "Block([z], Assign(z, Any(-..)); Switch(u, Case(4294967295, 1, Default(0)), " +
    "Block([z], Assign(z, 1); Label(0, Skip); Label(1, Skip); Break)))",
  ],
]);

table("built-ins", [
  ["sassert(x); __VERIFIER_assume(x < y);", "Assert(Compare(!=, x, 0)); Assume(Compare(<, x, y))"],
  [
    "abort(); exit(x); die(x++);",
    "Abort; Exit(x); Comma(Undo(I32, Arith(-, Assign(x, Signed(+, I32, x, 1)), 1)), Abort)",
    "_Noreturn void die();",
  ],
  ["x = rand(); x = rand(1, y);", "Assign(x, Any(0..2147483647)); Assign(x, Rand(1, y))", "#include <stdlib.h>"],
  ["l = __VERIFIER_nondet_uint(); x = unknown();", "Assign(l, Any(U32)); Assign(x, Any(-..))"],
  ["x = __VERIFIER_nondet_int();", "Assign(x, Any(0..1))", "extern _Bool __VERIFIER_nondet_int(void);"],
  ['note(x ? 1 : 2, "a" "b", 1 / y);', "Comma(Comma(Choose(Compare(!=, x, 0), 1, 2), Divide(/, 1, y)), 0)"],
  ["reach_error();", FAILURE, "void reach_error() { ({ char *p; }); }"],
]);

table("the usual definitions of checks are recognised", [
  [
    "assume_abort_if_not(x); __VERIFIER_assert(l);",
    "Assume(Compare(!=, x, 0)); Assert(Compare(!=, Wrap(I32, l), 0))",
    `extern void abort(void);
    extern void __assert_fail(const char *, const char *, unsigned int, const char *)
      __attribute__ ((__nothrow__ , __leaf__)) __attribute__ ((__noreturn__));
    void reach_error() { __assert_fail("0", "f.c", 3, "reach_error"); }
    void assume_abort_if_not(int cond) { if (!cond) { abort(); } }
    void __VERIFIER_assert(int cond) { if (!(cond)) { ERROR: { reach_error(); abort(); } } return; }`,
  ],
  ["assert(x);", "Assert(Compare(!=, x, 0))", "void assert(int c) { if (c == 0) { ERROR: goto ERROR; } }"],
  ["assert(x < y);", "Assert(Compare(<, x, y)); Skip", "#define assert(e) if (!(e)) { ERROR: reach_error(); }"],
  [
    "assert(x);",
    "Assert(Compare(!=, x, 0))",
    "#define assert(e) ((e) ? (void)0 : __assert_fail(#e, __FILE__, __LINE__, 0))",
  ],
  ["sassert(x);", "Assert(Compare(!=, x, 0))", "#define sassert(X) (void)((X) || (__VERIFIER_error(), 0))"],
  ["assume(x);", "Assume(Compare(!=, x, 0))", "#define assume(e) if (!(e)) exit(0)"],
]);

Deno.test("any other definition of a check is ordinary", () => {
  const bodies = [
    "if (c) reach_error();",
    "if (!x) reach_error();",
    "if (!c) reach_error(); x++;",
    "if (!c) { x++; reach_error(); }",
    "if (!c) reach_error(); else x++;",
  ];
  for (const body of bodies) {
    translates("assert(1);", "Block([t0 t1], Call(assert, Arg(t1, 1, NoArgs)))", `void assert(int c) { ${body} }`);
  }
  const macro = "#define assert(e) if (!(e)) reach_error()";
  translates(
    "if (y) assert(x); else y;",
    `If(Compare(!=, y, 0), If(Not(Compare(!=, x, 0)), ${FAILURE}, y), Skip)`,
    macro,
  );
});

table("ACSL assertions are over mathematical integers", [
  ["//@ assert u - 1 < x;", "Assert(Compare(<, Arith(-, u, 1), x))"],
  [
    "/*@ assert 0 <= x == y < N; */",
    "Assert(And(And(Compare(<=, 0, x), Compare(==, x, y)), Compare(<, y, 9)))",
    "#define N 9",
  ],
  ["//@ assert sizeof(u) == 4;", "Assert(Compare(==, 4, 4))"],
  ["//@ assert (x < y) == b;", "Assert(Compare(==, Test(Compare(<, x, y)), b))"],
  [
    "//@ assert x ==> y ==> \\false;",
    "Assert(Or(Not(Compare(!=, x, 0)), Or(Not(Compare(!=, y, 0)), Compare(!=, 0, 0))))",
  ],
  [
    "/*@ assert one: \\true;\n  @ assert (x);\n  @*/",
    "Assert(Compare(!=, 1, 0)); Assert(Compare(!=, x, 0))",
    "#define assert(e)",
  ],
  ["if (x) /*@ assert y; */ 1; 2;", "If(Compare(!=, x, 0), Assert(Compare(!=, y, 0)); 1, Skip); 2"],
  ["//@author someone\n/*@{*/ 1;", "1"],
]);

Deno.test("the setup gives values to globals, static locals and main's parameters", () => {
  const { root } = parse(`const int N = 4; int a, b = N * 2; extern char e; extern int d; int d = 1;
    void f() { static unsigned char n = -1; } main(argc, argv) int argc; char *argv[]; { int n; }`);
  assert.equal(
    show(root.args[0]),
    "Assign(N, 4); Assign(a, 0); Assign(b, 8); Assign(e, Any(-128..127)); Assign(d, 1); Assign(n#2, 255); " +
      "Assign(argc, Any(0..))",
  );
});

Deno.test("a function that gives no result gives any, and main gives 0", () => {
  const parsed = parse("char f(int a) { if (a) return; } int main() {}");
  const any = "Assign(result, Any(-128..127))";
  assert.equal(show(functionOf(parsed, "f").args[1]), `If(Compare(!=, a, 0), Return(${any}), Skip); ${any}`);
  assert.equal(show(functionOf(parsed, "main").args[1]), "Skip; Assign(result, 0)");
});

Deno.test("a callable lists the globals of all that it may call", () => {
  const parsed = parse(`int r, w, unused; void even(int n) { if (n) odd(n - r); }
    void odd(int n) { static int s; w = s; even(n); } int main() { even(2); }`);
  const [even, odd] = ["even", "odd"].map((name) => functionOf(parsed, name).args[0]);
  assert.equal(show(even.globals), "[r w s]");
  assert.equal(show(even.written), "[w]");
  assert.equal(show(odd.written), "[w]");
});

Deno.test("each of the user's statements has one span, and a macro's assertion stands at its use", () => {
  const text = `#define CHECK(e) do { x++; assert(e); } while (0)
    int main() { int x = 0, y; for (x = 1; x;) { L: if (x) y = (x + 1) / x; else if (y) goto L; } CHECK(x >\n1); }`;
  const spans = nodes(functionOf(parse(text), "main").args[1]).filter(({ start, end }) => end > start);
  assert.deepEqual(spans.map(({ tag, start, end }) => `${tag} ${text.slice(start, end)}`), [
    "Seq int x = 0, y;",
    "Any y",
    "Loop for (x = 1; x;) { L: if (x) y = (x + 1) / x; else if (y) goto L; }",
    "If if (x) y = (x + 1) / x; else if (y) goto L;",
    "Eval y = (x + 1) / x;",
    "SignedDivide (x + 1) / x",
    "Signed x + 1",
    "If if (y) goto L;",
    "Goto goto L;",
    "DoWhile CHECK(x >\n1);",
    "Signed CHECK(x >\n1)",
    "Assert CHECK(x >\n1)",
  ]);
});

Deno.test("trees share no node, and names and calls are numbered densely", () => {
  for (let seed = 0; seed < 200; seed++) {
    const { root, names } = parse(generateC(seed, { inputs: true }).text);
    const all = nodes(root);
    assert.equal(new Set(all).size, all.length);
    assert.ok(names.every(({ index }, position) => index === position));
    assert.ok(all.every(({ tag, args }) => (tag !== "Var" && tag !== "Assign") || names[args[0].index] === args[0]));
    const sites = all.filter(({ tag }) => tag === "Call").map(({ args }) => args[0].index).sort((a, b) => a - b);
    assert.deepEqual(sites, [...sites.keys()], `seed ${seed}`);
  }
});
