/** Random C programs that use their memory in every way: mostly within bounds, so that runs go far, but not always. */
import { Random } from "../../mod.ts";

const PRELUDE = `#include <stdlib.h>
#include <string.h>
struct node { int v; struct node *next; short t[2]; };
struct bits { unsigned a : 3; int b : 7; unsigned char c; unsigned d : 20; };
union word { int i; unsigned u; float f; unsigned char c[4]; short h[2]; };
int ga[6] = {1, 2, 3}; long big[300]; int grid[3][4]; struct node gs[3]; union word gw = {7}; int *gp; int g;
struct node *push(struct node *rest, int v) {
  struct node *n = malloc(sizeof *n);
  if (!n) abort();
  n->v = v; n->next = rest;
  return n;
}
void fill(int *to, int n, int v) { for (int k = 0; k < n; k++) to[k] = v; }
int deep(int *outer, int n) {
  int own[2] = {n, *outer};
  if (n > 0 && n < 4) own[0] = deep(own + 1, n - 1);
  if (n == 7) gp = own;
  return ++*outer + own[0] + own[1];
}
`;

const RULES = {
  number: ["0", "0", "1", "2", "3", "5", "(-1)", "42", "256", "(-70000)"],
  small: ["0", "1", "2", "3", "i", "j", "rand(0, 3)", "(x & 3)"],
  index: [
    "$small",
    "$small",
    "$small",
    "$small",
    "$small",
    "$small",
    "$small",
    "$small",
    "$small",
    "$small + 2",
    "$far",
  ],
  far: ["5", "4", "x", "6", "i - 1"],
  array: ["a", "a", "ga", "u", "h", "h", "vla", "p", "grid[1]"],
  place: [
    ...["x", "y", "g", "z", "$array[$index]", "$array[$index]", "$array[$index]", "*p", "*q", "grid[j % 3][$small]"],
    ...["s.v", "s.t[i & 1]", "gs[j % 3].v", "gs[1].t[1]", "list->v", "b.a", "b.b", "b.c", "b.d", "big[$small * 70]"],
    ...["$word.i", "$word.u", "$word.c[$small]", "$word.h[1]", "((char *) $array)[$small + $small]"],
    "((unsigned *) $array)[$small]",
  ],
  word: ["w", "gw"],
  value: ["$number", "$place", "$place", "i", "$place + $number", "$place - $place", "rand(-2, 4)", "($test)", "$rare"],
  rare: ["p - a", "(int) $float", "deep(&z, $small)", "(long) q != 0"],
  float: ["f", "0.5f", "d", "w.f", "fs[$small]", "($float $operator $float)", "(double) $place", "(-$float)", "0.0"],
  operator: ["+", "-", "*", "/"],
  pointer: ["a", "ga", "&z", "h", "u + 1", "&s.v", "q", "p", "ps[$small]", "&list->v", "&$array[$small]", "&w.i"],
  wide: ["a", "ga", "h", "u", "vla", "ga + 1", "grid[0]", "($test ? a : h)"],
  test: [
    ...["$place $comparator $number", "$place $comparator $place", "unknown()", "q == $pointer", "p != $pointer"],
    ...["list->next", "q", "$float $comparator $float", "p < a + 1", "list == s.next"],
  ],
  comparator: ["<", "<=", "==", "!=", ">"],
  bytes: ["4", "8", "16", "3", "6", "$small", "4 * $small"],
  risk: [
    ...["$array[$far + $small] = 1;", "x = $array[$small - 1];", "p += $small;\nx = p[3];", "x = list->next->v;"],
    ...[
      "if ($test) free(h);\nx = $place;",
      "if ($test) free(list);\nx = list->v;",
      "free($test ? h : h + 1);\nfree(h);",
    ],
    ...["{ int t[2] = {1}; q = t; }\nx = *q;", "deep(&z, 7);\nx = *gp;", "memset($wide, 0, 8 * $small + 4);"],
    ...["x = $float * 1e9;", "x = $place * 1000000000;", "x = 9 / $place;", "x = 1 << $place;", "s.t[$small] = 1;"],
  ],
  statement: [
    ...["$place = $value;", "$place = $value;", "$place = $value;", "x = $place;", "y = $place;", "$place++;"],
    ...["p = $wide;", "q = $pointer;", "ps[$small] = $pointer;", "f = $float;", "d = $float;", "w.f = $float;"],
    "fs[$small] = $float;",
    "$statement\n$statement",
    "$statement\n$statement",
    "if ($test) {\n$statement\n}",
    "if ($test) {\n$statement\n} else {\n$statement\n}",
    "for (int i = 0; i < 4; i++) {\n$array[i] = $value;\n}",
    "for (int i = $small; i < n; i++) {\n$array[i] = $number;\n$statement\n}",
    "for (int j = 3; j >= 0; j--) {\n$array[j] = $value;\nif ($test) break;\n}",
    "for (int i = 0; i < 4; i++) if ($test) $array[i] = $number; else $array[i] = $number;",
    "for (int i = 0; i < 300; i += 100) big[i] = $value;",
    "for (int *r = $wide, *end = r + 3; r < end; r++) *r = $value;",
    "while (unknown()) {\n$statement\n}",
    "fill($wide, $small, $value);",
    "memset($wide, $number, $bytes);",
    "memmove($wide, $wide, $bytes);",
    "memcpy(&$word, $wide, 4);",
    "memset(vla, 0, n * sizeof(int));",
    "memset(&s, 0, sizeof s);",
    ...["s = gs[j % 3];", "gs[i % 3] = s;", "w = gw;", "s.next = list;", "*list = s;"],
    "list = push(list, $value);",
    "for (int i = 0; i < rand(0, 30); i++) list = push(list, i);",
    "if (list->next) { struct node *old = list; list = list->next; if ($test) free(old); }",
    "for (struct node *c = list; c; c = c->next) { x = c->v; c->v = $number; }",
    "if ($test) { free(h); h = calloc(n + 2, sizeof *h); if (!h) return 0; }",
    "{ int t[4] = {$value, $number}; int *kept = q; q = t + 1; $statement\nif ($test) q = kept; }",
  ],
};

/** The text of a program. One that `isRisky` more often has a fault. */
export function generateMemoryC(seed, isRisky = false) {
  const random = new Random(seed);
  const phrase = (name, depth) =>
    RULES[name][depth < 6 ? random.below(RULES[name].length) : 0]
      .replace(/\$(\w+)/g, (_, inner) => phrase(inner, depth + 1));
  const body = Array.from(
    { length: 3 + random.below(8) },
    () => phrase(isRisky && random.below(3) === 0 ? "risk" : "statement", 0),
  );
  return `${PRELUDE}int main(void) {
int x = rand(0, 3), y = 1, z = 2, i = rand(0, 3), j = 1, n = rand(4, 6);
int a[6] = {0}, u[6], vla[n], *h = malloc(n * sizeof(int)), *p = a, *q = &z, *ps[4] = {a, ga, &z, a};
float f = 1.5f, fs[4] = {1, 2}; double d = rand(-2, 2);
struct node s = {1}, *list = push(0, 3); struct bits b = {1, -2}; union word w = {0};
if (!h) return 0;
${body.join("\n")}
x = ${phrase("place", 0)}; y = ${phrase("array", 0)}[${phrase("small", 0)}];
return 0;
}
`;
}

/** A loop that scans two arrays of inputs, often with a slip, and then reads at any index. */
export function generateScans(seed) {
  const random = new Random(seed), pick = (...all) => random.pick(all);
  const order = () => pick("<", ">", "<=", ">=");
  const scan = pick(
    `if (a[i] ${order()} x) x = a[i];`,
    `if (a[i] ${order()} x) x = a[i] + ${pick(1, -1)};`,
    `if (a[i] ${order()} x) break;`,
    "if (a[i] != b[i]) break;",
    `a[i] = x + ${pick(0, 1)};`,
  );
  const slips = ["x--;", "a[1] = y;", "a[i + 1]++;", "b[i] = y;", "if (y) continue;", "x = a[i];"];
  const slip = () => random.below(5) === 0 ? pick(...slips) : "";
  const loop = `for (i = ${pick(0, 0, 1)}; i < n; i += ${pick(1, 1, 1, 1, 2)}) { ${slip()} ${scan} ${slip()} }`;
  return `int main() { int a[70], b[70], i, n = rand(1, 4), x = rand(-2, 2), y = rand(-2, 2), k = rand(0, 3);
    for (i = 0; i < 5; i++) { a[i] = rand(-2, 2); b[i] = rand(0, 1); }
    ${pick("", "x = a[0];")} ${pick("", "", "while (unknown())")} ${loop} ${pick("", "", "", "x++;", "a[k] = y;")}
    if (k ${pick("<", "<", "<=")} i) { int u = a[k], v = b[k];
      return u; } }`;
}
