/** What the analysis of C knows of memory. The answers are model-labelled. */
import { findRecursion } from "../../lib/staging/recursion.ts";
import { analyse, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSound, seeds } from "../engine/support.ts";
import { generateMemoryC, generateScans } from "./generate_memory.ts";
import { outline, outlines } from "./support.ts";

const HEAP = "#include <stdlib.h>\n#include <string.h>\nstruct node { int v; struct node *next; };";
const NEW = "int *p = malloc(2 * sizeof *p); if (!p) return 0;";

outlines("each fault of memory has its alarm, and its neighbour has none", [
  ["int a[4]; a[3] = 1;", ""],
  ["int a[4]; a[4] = 1;", "!out-of-bounds"],
  ["int a[4], *p = a; p[-1] = 1;", "!out-of-bounds"],
  ["int a[4], *p = a + 4; p[-1] = 1;", ""],
  ["struct { int a[2], b; } s; s.a[2] = 1;", "!out-of-bounds"],
  ["short h; *(int *) &h = 1;", "!out-of-bounds"],
  ["int *p; *p = 1;", "!out-of-bounds"],
  ["int *p = x ? &y : 0; *p = 1; *p = 2;", "!null-dereference"],
  ["int *p = x ? &y : 0; if (p) *p = 1;", ""],
  ["int *p = x ? &y : 0, *q = p; if (q != 0) *p = 1;", ""],
  ["int *p = malloc(4); *p = 1;", "!null-dereference", HEAP],
  [`${NEW} p[1] = 1; free(p); free(0);`, "", HEAP],
  [`${NEW} p[2] = 1;`, "!out-of-bounds", HEAP],
  [`${NEW} free(p); *p = 1;`, "!use-after-free", HEAP],
  [`${NEW} if (x) free(p); *p = 1;`, "!use-after-free", HEAP],
  [`${NEW} free(p); free(p);`, "!invalid-free", HEAP],
  [`${NEW} free(p + 1);`, "!invalid-free", HEAP],
  ["free(&x);", "!invalid-free", HEAP],
  ["int *p; { int z; p = &z; } *p = 1;", "!use-after-free"],
  ["int *p = 0; for (int i = 0; i < 2; i++) { int z = 0; if (p) *p = 1; p = &z; }", "!use-after-free"],
  ["return *leak();", "!use-after-free", "int *leak(void) { int z = 1; int *p = &z; return p; }"],
  ["down(&y, 3);", "", "void down(int *p, int n) { int z = *p; if (n > 0) down(&z, n - 1); *p = z; }"],
  ["y = *leak((struct node){1});", "!use-after-free", `${HEAP} int *leak(struct node n) { return &n.v; }`],
  ["y = *next((struct node){1, &n});", "", `${HEAP} struct node n; int *next(struct node n) { return &n.next->v; }`],
  ['char *s = "ab"; s[0] = 1;', "!read-only-write"],
  ["*(int **) &t[1] = 0;", "!read-only-write", "int a[2], *const t[] = {a, a + 1};"],
  ["*t[1] = 0; t[0] = 0;", "", "int a[2], *t[] = {a, a + 1};"],
  ["*t[1] = 0;", "!out-of-bounds", "int a[2], *const t[] = {a, a + 2};"],
  ["int (*f)(void) = x ? one : 0; f();", "!null-dereference", "int one(void) { return 1; }"],
  ["double d = x; if (d > -1e9 && d < 1e9) y = d;", ""],
  ["y = 1e10;", "!float-to-integer"],
  ["double zero = 0; y = zero / zero;", "!float-to-integer"],
]);

outlines("cells are updated strongly where the pointer is sure, and weakly elsewhere", [
  ["int a = 0, *p = &a; *p = 2; assert(a == 2);", "proved"],
  ["int a = 0, b = 0, *p = x ? &a : &b; *p = 2; assert(a <= 2); assert(a == 2);", "proved open"],
  ["int a[3] = {0}; a[rand(0, 1)] = 5; assert(a[2] == 0); assert(a[0] == 0);", "proved open"],
  ["struct { int k, v; } t[200] = {0}; t[rand(0, 199)].v = 5; assert(t[rand(0, 199)].k == 0);", "proved"],
  [
    "union { unsigned u; unsigned char c[4]; } w; w.u = 258; assert(w.c[1] == 1); w.c[0] = 0; assert(w.u == 256);",
    "proved proved",
  ],
  ["union { float f; unsigned u; } w = {1.0f}; assert(w.u == 0x3f800000);", "proved"],
  ["struct { unsigned a : 3, b : 5; } s; s.a = 9; s.b = x; assert(s.a == 1);", "proved"],
  ["struct node a = {1, 0}, b; b = a; assert(b.v == 1 && !b.next);", "proved", HEAP],
  ["int a[900]; memset(a, 0, sizeof a); assert(a[rand(0, 899)] == 0);", "proved", HEAP],
  ["int a[900], i = rand(0, 899); if (a[i] > 0) y = 10 / a[i];", ""],
  ["int a[900], i = rand(0, 899); if (a[i] > 0) { a[rand(0, 899)] = 0; y = 10 / a[i]; }", "!division-by-zero"],
  [
    "while (unknown()) { struct node *n = malloc(sizeof *n); if (!n) break; n->v = 3; assert(n->v == 3); free(n); }",
    "proved",
    HEAP,
  ],
]);

const MAKE = `${HEAP}
struct node *make(void) { struct node *n = malloc(sizeof *n); if (!n) return 0; n->v = 1; n->next = 0; return n; }`;

outlines("an allocation that fails leaves no object to be confused with one that is filled", [
  ["struct node *n = make(); if (n && n->next) n->next->v = 2;", "", MAKE],
  ["struct node *n = make(); if (n) n->next->v = 2;", "!null-dereference", MAKE],
  [
    "struct node *l = 0, *n; while (unknown() && (n = make())) n->next = l, l = n; for (; l; l = l->next) y = 9 / l->v;",
    "",
    MAKE,
  ],
  [
    "int *p = calloc(1, 4), *q = calloc(1, 4); if (!p) y = 1; if (!q) y = 2; if (p && q) assert(*p + *q);",
    "open",
    HEAP,
  ],
  [
    "int *p = 0, *q; while (unknown()) if (q = calloc(1, 4)) p = q; else if (p) y = 9 / *p;",
    "!division-by-zero",
    HEAP,
  ],
]);

outlines("a round that is unrolled stays apart, though a test has fixed a pointer that has copies", [[
  "int *a[3]; for (int i = 0; i < 3; i++) if (!(a[i] = malloc(4))) return 1; for (int i = 0; i < 3; i++) free(a[i]);",
  "",
  HEAP,
]], { domain: "interval", widening: "unroll(4)" });

Deno.test("a function that is given a va_list moves its caller's on x86-64, and not on i386", () => {
  const text = `#include <stdarg.h>
int next(va_list list) { return va_arg(list, int); }
int peek(va_list list) { va_list own; va_copy(own, list); return va_arg(own, int); }
int f(int n, ...) { va_list list; va_start(list, n); peek(list); next(list); return next(list); }
int main() { int x = f(0, 1, 2); __goblint_check(x == 1); __goblint_check(x == 2); }`;
  assert.deepEqual([outline(text), outline(text, { dataModel: "ilp32" })], ["open proved", "proved open"]);
});

outlines("an access far into a huge object lets the run go on", [
  ["long n = rand(1, 9223372036854775807L); char *s = malloc(n); assume(s); s[n - 1] = 0; assert(0);", "open", HEAP],
  [
    "long n = rand(0, 9) + (1L << 60); int *s = malloc(4 * n); assume(s); s[n - 1] = 0; y = s[n - 1]; assert(0);",
    "open",
    HEAP,
  ],
  [
    "long n = rand(0, 9) + (1L << 60); char *s = calloc(n, 1); assume(s); memset(s + 1, 1, n - 1); assert(!s[n - 1]);",
    "open",
    HEAP,
  ],
], { domain: "polyhedra" });

const FILLS = [
  ["int a[1000]; for (int i = 0; i < 1000; i++) a[i] = 7; assert(a[rand(0, 999)] == 7);", "proved"],
  ["int a[1000]; for (int i = 0; i < 999; i++) a[i] = 7; assert(a[rand(0, 999)] == 7);", "open"],
  ["int a[1000]; for (int i = 999; i >= 0; i--) a[i] = 7; assert(a[rand(0, 999)] == 7);", "proved"],
  ["int a[1000]; for (int i = 5; i < 1000; i++) a[i] = 7; assert(a[rand(5, 999)] == 7);", "proved"],
  [
    "int a[1000]; fill(a, 1000, 1); fill(a, 1000, 2); assert(a[rand(0, 999)] == 2);",
    "proved",
    "void fill(int *to, int n, int v) { for (int i = 0; i < n; i++) to[i] = v; }",
  ],
  [
    "int a[500]; for (int i = 0; i < 500; i++) if (unknown()) a[i] = 1; else a[i] = 2; assert(a[rand(0, 499)] > 0);",
    "proved",
  ],
];

outlines("a loop that fills an array proves what it holds", FILLS);
for (const domain of ["zone", "octagon", "polyhedra"]) outlines(`it does so with ${domain} too`, FILLS, { domain });

const ARRAYS = "int a[500], b[500], i, k = rand(0, 499);";
const GREATEST = `${ARRAYS} x = 0; for (i = 0; i < 500; i++) if (a[i] > x) x = a[i];`;

outlines("by default an index is checked against a length that varies", [
  ["x = rand(1, 99); int *p = malloc(x * sizeof *p); if (p) for (int i = 0; i < x; i++) p[i] = i;", "", HEAP],
  ["x = rand(1, 99); int a[x]; for (int i = 0; i < x; i++) a[i] = i;", ""],
  ["x = rand(1, 99); int a[x]; for (int i = 0; i <= x; i++) a[i] = i;", "!out-of-bounds"],
]);

outlines("what a loop learns of each member holds of them all", [
  [`${GREATEST} assert(a[k] <= x);`, "proved"],
  [`${GREATEST} assert(a[k] < x);`, "open"],
  [`${GREATEST} assert(b[k] <= x);`, "open"],
  [`${GREATEST} a[7] = unknown(); assert(a[k] <= x);`, "open"],
  [`${GREATEST} x = unknown(); assert(a[k] <= x);`, "open"],
  [`${ARRAYS} x = a[0]; for (i = 1; i < 500; i++) if (a[i] < x) x = a[i]; assert(a[k] >= x);`, "proved"],
  [`${ARRAYS} x = a[0]; for (i = 0; i < 500; i++) if (a[i] < x) x = a[i]; assert(a[k] >= x);`, "proved"],
  [`${ARRAYS} x = a[1]; for (i = 1; i < 500; i++) if (a[i] < x) x = a[i]; assert(a[k] >= x);`, "open"],
  [`${ARRAYS} x = 0; for (i = 0; i < 499; i++) if (a[i] > x) x = a[i]; assert(a[k] <= x);`, "open"],
  [`${ARRAYS} x = 0; for (i = 0; i < 500; i += 2) if (a[i] > x) x = a[i]; assert(a[k] <= x);`, "open"],
  [`${ARRAYS} for (i = 0; i < 500; i++) x = a[i]; assert(a[k] <= x);`, "open"],
  [`${ARRAYS} for (i = 0; i < 500; i++) a[i] = x; assert(a[k] == x);`, "proved"],
  [`${ARRAYS} for (i = 0; i < 500 && a[i] < x; i++); assume(k < i); assert(a[k] < x);`, "proved"],
  [`${ARRAYS} for (i = 0; i < 500 && a[i] < x; i++); assume(k <= i); assert(a[k] < x);`, "open"],
  [`${ARRAYS} for (i = 0; i < 500; i++) if (a[i] != b[i]) return 0; assert(a[k] == b[k]);`, "proved"],
]);

Deno.test("a member that a join relates to a counter leaves the loop with an invariant", () => {
  const text = `int main() { int n = rand(1, 99), at = 0; unsigned char t[n];
    while (at < n) { int first = t[at], width = first < 128 ? 1 : first < 224 ? 2 : 3; if (at + width > n) break; at += width; } }`;
  for (const widening of ["narrow", "unroll(1)+narrow"]) {
    assert.equal(analyse(c, text, { domain: "octagon", widening, certify: true }).status, "complete");
  }
});

Deno.test("a bound on a stretch is named by its variable", () => {
  const text = `int main() { int x; ${GREATEST}\n return x; }`;
  const { points } = analyse(c, text, { domain: "octagon", widening: "narrow", points: true });
  assert.match(points.find(({ loop }) => loop).before.text, /a\[0\.\.i-1\] ≤ x/);
});

for (const [domain, widening] of [["octagon", "narrow"], ["polyhedra", "unroll(1)+delay(1)+partition(2)"]]) {
  Deno.test(`random loops over arrays lie within their analysis by ${domain}`, () => {
    const programs = seeds(0, 12).map(generateScans);
    assert.ok(assertSound(c, { domain, widening, work: 300_000 }, programs, { runs: 12, steps: 3000 }) > 500);
  });
}

outlines("lengths, pointers and copies are related to counters", [
  [
    "int n = rand(1, 9999), a[n]; for (int i = 0; i < n; i++) a[i] = 0; for (int i = 0; i < n; i++) assert(a[i] == 0);",
    "proved",
  ],
  ["int a[1000]; for (int *p = a; p < a + 1000; p++) *p = 7; assert(a[rand(0, 999)] == 7);", "proved"],
  [
    "int a[900], b[900]; for (int i = 0; i < 900; i++) b[i] = a[i]; int k = rand(0, 899); assert(a[k] == b[k]);",
    "proved",
  ],
  [
    "int a[900], b[900]; for (int i = 0; i < 900; i++) b[i] = a[i]; a[3] = 0; int k = rand(0, 899); assert(a[k] == b[k]);",
    "open",
  ],
], { preset: "precise" });

Deno.test("an array of a billion members takes the iterations of one of a hundred", () => {
  const [small, large] = [100, 1_000_000_000].map((n) =>
    analyse(
      c,
      `int a[${n}]; int main() { for (int i = 0; i < ${n}; i++) a[i] = 1; assert(a[rand(0, ${n - 1})] == 1); }`,
    )
  );
  assert.deepEqual([large.assertions[0].verdict, large.alarms], ["proved", []]);
  assert.ok(large.stats.iterations <= small.stats.iterations);
});

Deno.test("memory is named as the program names it", () => {
  const text = `struct { int len; } s; char buf[40];
int main() {
  int a[500], n = rand(1, 9);
  s.len = rand(0, 9);
  assume(s.len <= n);
  char *p = buf + 4 * rand(0, 9);
  for (int i = 0; i < 500; i++)
    a[i] = 0;
}`;
  const { points } = analyse(c, text, { domain: "polyhedra", points: true });
  const { before } = points.find(({ line }) => line === 8);
  for (const part of ["a[0..i-1] = 0", "p → &buf + [0, 36]", "s.len ≤ n"]) {
    assert.ok(before.text.includes(part), before.text);
  }
});

Deno.test("a range of a matrix is named by its rows and columns", () => {
  const { result } = analyse(
    c,
    "int a[2][3], b[4][9], d[2][3] = {1, 1, 0, 0, 0, 1}; int main() { a[0][0] = a[1][0] = 1; return b[0][0] + d[0][0]; }",
  );
  for (const part of ["a[0][1..2] = 0", "a[1][0] = 1", "a[1][1..2] = 0", "b[0..3][0..8] = 0", "d[0][2]..[1][1] = 0"]) {
    assert.ok(result.text.includes(part), result.text);
  }
});

Deno.test("an edit to a memory rule changes runs and analyses alike", () => {
  const { semantics } = c.definition;
  const text = semantics.text.replace(
    "| True -> (s, zero)\n  | False ->\n    match isAllocated",
    "| True -> invalidFree e\n  | False ->\n    match isAllocated",
  );
  assert.notEqual(text, semantics.text);
  const program = "#include <stdlib.h>\nint main() { free(0); return 0; }";
  const kinds = (language) =>
    [run(language, program).failures, analyse(language, program).alarms].flat().map(({ kind }) => kind);
  assert.deepEqual(kinds(c), []);
  assert.deepEqual(kinds(c.withSemantics({ ...semantics, text })), ["invalid-free", "invalid-free"]);
});

const CASES = new URL("../cases/c/", import.meta.url);
for (const { name } of Deno.readDirSync(CASES)) {
  Deno.test(`cases/c/${name} has the answer that it states`, () => {
    const text = Deno.readTextFileSync(new URL(name, CASES)), entry = text.match(/--entry (\w+)/)?.[1];
    assert.equal(outline(text, { entry }), text.includes("assert(") ? "proved" : "");
    if (text.includes("fails on ILP32")) assert.equal(outline(text, { dataModel: "ilp32", witness: true }), "witness");
  });
}

const SETTINGS = [
  { domain: "interval", widening: "narrow" },
  { domain: "interval", widening: "follow(40)+unroll(2)+thresholds", overflow: "assume" },
  { domain: "octagon", widening: "narrow" },
  { domain: "polyhedra", widening: "unroll(1)+narrow" },
  { domain: "interval*congruence", widening: "partition(3)+delay(1)" },
  { domain: "set(2)", widening: "plain" },
];

for (const [i, options] of SETTINGS.entries()) {
  Deno.test(`random programs with memory lie within their analysis by ${options.domain} and ${options.widening}`, () => {
    const programs = seeds(100 * i, 5).map((seed) => generateMemoryC(seed));
    assert.ok(assertSound(c, { ...options, work: 300_000 }, programs, { runs: 4, steps: 3000 }) > 500);
  });
}

Deno.test("only calls and jumps send every visit to the solver, which would slow each expression down", () => {
  const recursion = findRecursion(c.stage.routines, c.stage.programSorts);
  assert.deepEqual([...recursion].filter(([, { always }]) => always).map(([{ name }]) => name).sort(), [
    "invoke",
    "seek",
  ]);
});
