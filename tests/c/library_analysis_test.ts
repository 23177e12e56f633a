/** What analyses and runs make of calls of the C library. */
import { analyse, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { nodes, outline, outlines, parse, rejection } from "./support.ts";

const H = ["math", "stdio", "stdlib", "string"].map((name) => `#include <${name}.h>\n`).join("");
const main = (body, prelude = H) => `${prelude}\nint main() { int x = unknown(), y = unknown();\n${body}\n}`;

outlines("allocation", [
  ["int *p = calloc(100, 4); if (p && x >= 0 && x < 100) assert(p[x] == 0);", "proved", H],
  ["int *p = malloc(8); if (!p) return 0; p[1] = 2; int *q = realloc(p, 16); if (q) assert(q[1] == 2);", "proved", H],
  ["int *p = malloc(8); if (p && realloc(p, 16)) *p = 1;", "!use-after-free", H],
  ["int *p = calloc(2, 4); *p = 1;", "!null-dereference", H],
  ["int *p = alloca(8); p[1] = 3; assert(p[1] == 3);", "proved ~alloca", H],
  ["int a[2], b[3] = { 0 }; memcpy(a, b, sizeof b);", "!out-of-bounds", H],
  ['memset("text", 0, 1);', "!read-only-write", H],
  ["char b[9]; if (fgets(b, 9, stdin)) { char *p = strdup(b); if (p) puts(p); free(p); }", "", H],
  ["int a[3] = {0}; qsort(a, 3, 4, same);", "", `${H}int same(const void *a, const void *b) { return 0; }`],
  ["int a[3]; qsort(a, 4, 4, same);", "!out-of-bounds", `${H}int same(const void *a, const void *b) { return 0; }`],
]);

outlines("what the library lends may be read, but neither changed nor freed", [
  ['char *e = getenv("A"); if (e) puts(e); puts(strerror(x));', "", H],
  ['char *e = getenv("A"); if (e) y = e[1];', "!out-of-bounds", H],
  ['free(getenv("A"));', "!invalid-free", H],
  ["*strerror(x) = 0;", "!read-only-write", H],
  ["free(alloca(4));", "!invalid-free ~alloca", H],
]);

Deno.test("the arguments of main cannot be freed, and that of another entry can", () => {
  const text = `${H}int main(int n, char **v) { if (n > 1) free(v); } void f(int *p) { free(p); }`;
  assert.deepEqual([outline(text), outline(text, { entry: "f" })], ["!invalid-free", "~entry-argument"]);
});

outlines("input", [
  ['int n = 5; scanf("%d", &n); assert(n == 5);', "open", H],
  ['int n = 5; if (scanf("%d", &n) < 1) assert(n != 5);', "open", H],
  ['char b[16]; if (scanf("%d %15s", &x, b) == 2) puts(b);', "", H],
  ['char b[16]; if (scanf("%d %15s", &x, b) > 0) puts(b);', "!out-of-bounds", H],
  ['char b[16]; if ((x = scanf("%15s", b)) == 1) reach_error(); assert(x == -1);', "open open", H],
  ['char b[16]; scanf("%s", b);', "!out-of-bounds", H],
  ["char b[16]; while (fgets(b, sizeof b, stdin) != NULL) puts(b);", "", H],
  ["char b[16]; fgets(b, sizeof b, stdin); puts(b);", "!out-of-bounds", H],
  ['FILE *f = fopen("a", "r"); fgetc(f); fclose(f); fgetc(f);', "!null-dereference !use-after-free", H],
  ["FILE *f = tmpfile(); ungetc(1, f);", "!null-dereference", H],
  ["FILE *f = tmpfile(); ftell(f);", "!null-dereference", H],
  ["FILE *f = tmpfile(); setbuf(f, NULL);", "!null-dereference", H],
  ["y = ungetc(257, stdin); assert(y == 1 || y == EOF); assert(y == 1);", "proved open", H],
  ["assert(ftell(stdin) >= -1); assert(ftell(stdin) < 1L << 40);", "proved open", H],
  ["char b[9]; setvbuf(stdout, b, _IOFBF, 9);", "~no-body", H],
]);

outlines("output", [
  ['char b[11]; sprintf(b, "%d", x);', "!out-of-bounds", H],
  ['char b[4]; if (x >= 0 && x < 1000) sprintf(b, "%d", x);', "", H],
  ['assert(snprintf(NULL, 0, "%5s%3d", "a", 1) == 8);', "proved", H],
  ['assert(printf("ab") == 2);', "open", H],
  ['printf("%s", x);', "!out-of-bounds", H],
  ["puts(0);", "!null-dereference", H],
  ['printf("100%!");', "~invalid-argument", H],
]);

outlines("mathematics and gcc's built-ins", [
  ["double d = __VERIFIER_nondet_double(); if (d >= 0 && d <= 100) assert((int)sqrt(d) <= 10);", "proved", H],
  ["double d = __VERIFIER_nondet_double(); if (isfinite(d)) assert(cos(d) <= 1);", "proved", H],
  ["assert(sin(0.5) == 0.479425538604203);", "open", H],
  ["assert(__builtin_popcount(x) <= 32 && __builtin_popcount(7) == 3);", "proved"],
  ["__builtin_clz(0);", "!invalid-argument"],
  ["if (x) __builtin_unreachable();", "!unreachable-reached"],
]);

outlines("a function with a library's name but another type is unknown", [
  ["assert(div(4, 2) == 2);", "open", "int div(int, int);"],
]);

Deno.test("a literal format of numbers and literals needs no memory and no function", () => {
  const text = main(
    'fprintf(stderr, "%d %s\\n", x, y ? "yes" : "no"); x = printf("%*d", y, x); puts("a"); fflush(stdout);',
  );
  const tags = new Set(nodes(parse(text).root).map(({ tag }) => tag));
  assert.deepEqual(["Print", "Call", "Reserve", "Effect"].filter((tag) => tags.has(tag)), ["Print"]);
});

Deno.test("a program that prints is analysed under the first release's semantics", () => {
  const file = new URL("../compatibility/0.1.0/semantics/c.sk", import.meta.url);
  const released = c.withSemantics({ file: "c.sk", text: Deno.readTextFileSync(file) });
  const text = main(
    'x = 3; fprintf(stderr, "%d %s", x, "a"); y = printf("%d", x); putchar(getchar()); assert(x == 3);',
  );
  assert.equal(analyse(released, text).assertions[0].verdict, "proved");
  assert.deepEqual([run(released, text).output, run(released, text).exit], ["", 0]);
});

Deno.test("an alarm in the library stands at the call, with a witness, and its workings stay out of reports", () => {
  const text = main('char b[4];\n  strcpy(b, x == 7 ? "long" : "ok");', "#include <string.h>");
  const { alarms, calls, points } = analyse(c, text, { witness: true, points: true });
  assert.deepEqual(alarms.map(({ line, column, file, witness }) => [line, column, file, witness[0].value]), [[
    4,
    3,
    undefined,
    "7",
  ]]);
  assert.deepEqual(calls, []);
  assert.deepEqual([...new Set(points.flatMap(({ after }) => Object.keys(after.bounds ?? {})))], ["x", "y"]);
});

Deno.test("a witness shows what scanf read, a float as a float", () => {
  const text = main('double d = 0; scanf("%lf", &d); assert(d < 0.5 || d > 100);');
  const { name, value } = analyse(c, text, { witness: true }).assertions[0].witness.at(-1);
  assert.ok(name === "d" && !(Number(value) < 0.5 || Number(value) > 100), `${name} = ${value}`);
});

Deno.test("what cannot be followed soundly is refused by name", () => {
  for (
    const [code, message] of [
      ['char f[] = "%d"; scanf(f, &x);', /`scanf` with a format that is not a literal/],
      ['printf("%ls", L"a");', /the directive `%ls` of `printf`/],
      ['printf("%1$d", x);', /the directive `%1\$` of `printf`/],
      ['scanf("%d");', /`%d` needs a pointer/],
      ["atexit(abort);", /`atexit`/],
      ["stdout = stderr;", /`=` needs a variable/],
    ]
  ) assert.match(rejection(main(code)).message, message);
});
