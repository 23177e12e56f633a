/** Whole programs: several files, another entry, and what no run can reach. */
import { parseC } from "../../domains/c/front/mod.ts";
import { analyse, c, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { gccTest, withGcc } from "./gcc.ts";
import { functionOf, nodes, outline, parse, rejection, show } from "./support.ts";

const linking = (...texts) => ({ link: texts.map((text, index) => ({ file: `${index + 1}.c`, text })) });

Deno.test("linked files share external names, and keep their own statics, macros and types", () => {
  for (
    const [exit, main, ...others] of [
      [3, "extern int g; int f(void); int main() { g = 2; return f(); }", "int g; int f(void) { return g + 1; }"],
      [
        12,
        "static int n = 1; static int own(void) { return n; } int main() { return own() * 10 + other(); }",
        "static int n = 2; static int own(void) { return n; } int other(void) { return own(); }",
      ],
      [7, "extern int t[]; int main() { return t[1]; }", "int t[] = { 6, 7 };"],
      [5, "int g; void set(void); int main() { set(); return g; }", "extern int g; void set(void) { *&g = 5; }"],
      [
        4,
        "struct s { int a; }; struct s *get(void); extern struct s *p; int main() { return get()->a + p->a; }",
        "struct s; extern struct s *p; struct s *get(void) { return p; }",
        "struct s { int a; } v = { 2 }, *p = &v;",
      ],
      [
        3,
        "struct s { int a, b; }; struct s swap(struct s); int main() { return swap((struct s){ 3, 4 }).b; }",
        "struct s { int a, b; }; struct s swap(struct s v) { return (struct s){ v.b, v.a }; }",
      ],
      [
        9,
        "#define N 1\ntypedef char T; int main() { return f() + N; }",
        "typedef long T; int N; int f() { return sizeof(T); }",
      ],
      [
        2,
        "inline int f(void) { return 2; } int main() { return f(); }",
        "inline int f(void) { return 2; } extern int f(void);",
      ],
      [2, "__attribute__((weak)) int f(void) { return 1; } int main() { return f(); }", "int f(void) { return 2; }"],
      [1, "int one(void) { return 1; }", "extern int one(void); int (*f)(void) = one; int main() { return f(); }"],
    ]
  ) assert.equal(run(c, main, linking(...others)).exit, exit, main);
});

Deno.test("reports tell the files and their statics apart", () => {
  const main = "static int n = 1; int main() { return f(0); }";
  const { alarms, result } = analyse(
    c,
    main,
    linking("static int n = 2;\nint f(int a) { return unknown() ? n / a : 0; }"),
  );
  assert.deepEqual(alarms.map(({ file, line }) => [file, line]), [["1.c", 2]]);
  assert.deepEqual([result.bounds.n, result.bounds["n#2"]], [["1", "1"], ["2", "2"]]);
});

Deno.test("files that cannot be linked are rejected", () => {
  for (
    const [main, other, message, file] of [
      ["int f() { return 0; }", "int f() { return 1; }", /`f` is already defined in main.c/, "1.c"],
      ["int g = 1;", "int g = 2;", /`g` is already defined in main.c/, "1.c"],
      ["int g;", "int g;", /`g` is already defined in main.c/, "1.c"],
      ["int g;", "extern long g;", /`g` is already declared with another type in main.c/, "1.c"],
      ["struct s { int a; } g;", "extern struct s { int a, b; } g;", /another type/, "1.c"],
      ["extern int *g;", "int g[2];", /another type/, "1.c"],
      ["int f(int);", "int f(double x) { return 0; }", /`f` is declared with another type in main.c/, "1.c"],
      ["int f;", "int f() { return 0; }", /`f` is a function in another file/, "main.c"],
    ]
  ) {
    const source = { file: "main.c", text: `${main} int main() {}` };
    assert.throws(() => parseC(source, { read() {}, options: linking(other) }), { message, file, line: 1 }, other);
  }
});

Deno.test("an entry function is given any arguments", () => {
  for (
    const [text, expected] of [
      ["int f(char v) { assert(v < 128); assert(v < 127); return v; }", "proved open"],
      ["int f(int v) { int *p = &v; assert(*p == 0); return 0; }", "open"],
      ["void f(float v) { assert(v == v); }", "open"],
      ["struct s { char a; }; struct s f(struct s v) { assert(v.a < 128); assert(v.a); return v; }", "proved open"],
      ["int f(int *p) { return *p; }", "!null-dereference !out-of-bounds ~entry-argument"],
      ["int f(int *p) { return p ? *p : 0; }", "!out-of-bounds ~entry-argument"],
      ["static int g = 1; static void f(int *unused) { assert(g == 1); }", "proved"],
    ]
  ) assert.equal(outline(text, { entry: "f" }), expected, text);
  assert.throws(() => analyse(c, "int main() {}", { entry: "f" }), /no function `f`/);
});

Deno.test("argv holds argc strings and then a null pointer", () => {
  const text = "int main(int argc, char **argv) { return (argv[argc] != 0) + (argc > 0 && !argv[argc - 1]); }";
  assert.equal(run(c, text).exit, 0);
  assert.equal(outline("int main(int argc, char **argv) { assert(argv); }"), "proved");
  assert.match(outline("int main(int argc, char **argv) { return *argv[1]; }"), /!out-of-bounds/);
  assert.match(outline("int main(int argc, char **argv) { if (argc > 1) assert(*argv[1] == 0); }"), /^open/);
});

const UNSUPPORTED = `typedef double _Complex Z; Z z, twice(Z); enum { A = sizeof(Z), B };
  struct holder { Z member; } *holder; __int128 wide; __int128 *wider(void) { return &wide; }
  int odd __attribute__((vector_size(16))); long size = sizeof(Z), *indirect = &size;
  void spin(void) { asm("pause"); } void outer(void) { assert(0); spin(); } void (*table[])(void) = { outer };
  asm(".text");\n`;

Deno.test("what no run can reach need only parse", () => {
  assert.equal(outline(`${UNSUPPORTED}int main() { assert(holder == 0); }`), "proved");
  assert.equal(outline(`${UNSUPPORTED}int main() { void (*f)(void) = spin; assert(f); }`), "proved");
});

Deno.test("and is refused where a run can reach it", () => {
  for (
    const [code, message, line] of [
      ["z;", /`_Complex`/, 6],
      ["Z y;", /`_Complex`/, 6],
      ["twice(1);", /`_Complex`/, 6],
      ["B;", /`_Complex`/, 6],
      ["holder->member;", /`_Complex`/, 6],
      ["wider();", /`__int128`/, 6],
      ["odd;", /`vector_size`/, 6],
      ["*indirect;", /`_Complex`/, 6],
      ["outer();", /assembly/, 4],
      ["table[0]();", /assembly/, 4],
    ]
  ) {
    const error = rejection(`${UNSUPPORTED}int main() { ${code} }`);
    assert.deepEqual([error.kind, error.line], ["unsupported", line], code);
    assert.match(error.message, message);
  }
});

Deno.test("an uncalled function keeps its assertions", () => {
  const { assertions } = analyse(c, "int g[2]; void f(int *p) { assert(*p == g[1]); } int main() {}");
  assert.deepEqual(assertions.map(({ verdict }) => verdict), ["unreachable"]);
});

Deno.test("only what a run can reach is reserved, and only a program with objects has a memory", () => {
  const hasMemory = (text) => parse(text).names.some(({ holds }) => holds === "memory");
  const prelude = 'int a[2], b[2], *p = b; char *s = "s"; int peek(int *q) { return *q + a[0]; }';
  const reserved = (code) =>
    nodes(parse(`${prelude} int main() { ${code} }`).root).filter(({ tag }) => tag === "Reserve")
      .map(({ args }) => args[0].name);
  assert.deepEqual(["sizeof a;", "*p;", "peek(0); *s;"].map(reserved), [[], ["b"], ["a", '"s"']]);
  assert.ok(!hasMemory(`${prelude} int main() { int *q = 0; return q == 0; }`));
  assert.ok(hasMemory("int main() { int *q = 0; return *q; }"));
});

Deno.test("the memory is passed to just the functions that may use it", () => {
  const parsed = parse(`int a[1], g; int pure(void) { return g; } int reads(void) { return a[0]; }
    int outer(void) { return reads(); } int main() { pure(); outer(); }`);
  const lists = ["pure", "reads", "outer"].map((name) => functionOf(parsed, name).args[0])
    .map(({ globals, written }) => show(globals) + show(written));
  assert.deepEqual(lists, ["[g][]", "[memory][memory]", "[memory][memory]"]);
});

Deno.test("variables that an expanded header declares are left out unless they are named", () => {
  const text = "struct tm { int a; }; extern int daylight, optind; int main() { return optind; }";
  assert.deepEqual(Object.keys(analyse(c, text).result.bounds), ["optind"]);
});

gccTest("a program may come preprocessed, with the system's headers", () => {
  const headers = "assert complex ctype math pthread setjmp signal stdarg stddef stdio stdlib string sys/socket wchar";
  const text = `${headers.replace(/\S+ ?/g, (name) => `#include <${name.trim()}.h>\n`)}
    int second(int n, ...) { va_list l; va_start(l, n); n = va_arg(l, int); va_end(l); return n; }
    int main(void) { char s[4]; strcpy(s, "ab"); assert(second(0, 5) == 5); assert(unknown()); return s[1]; }`;
  for (const flags of [[], ["-O2", "-D_GNU_SOURCE", "-D_FORTIFY_SOURCE=2"]]) {
    assert.equal(outline(withGcc(text, ["-E", ...flags], Deno.readTextFileSync)), "proved open", `${flags}`);
  }
});
