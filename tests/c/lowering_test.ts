/** The trees that objects and pointers become, and the alarms and assumptions that follow from them. */
import { parseC } from "../../domains/c/front/mod.ts";
import { analyse, c } from "../../mod.ts";
import { assert } from "../assert.ts";
import { nodes, outlines, parse } from "./support.ts";

/** A tree as text, without its scalars, limits and formats. */
function brief(item) {
  if (typeof item !== "object") return String(item);
  if (!item.tag) return item.text?.replace(/^\w*\./, "") ?? item.callee?.name ?? item.name;
  const parts = item.args.filter((arg) => !Array.isArray(arg)).map(brief).filter((part) => part !== undefined);
  if (/^(?:Const|Var|PointerVar|Static|Eval|Effect|Seq|Block)$/.test(item.tag)) return parts.join("; ");
  return parts.length === 0 ? item.tag : `${item.tag}(${parts.join(", ")})`;
}

const PRELUDE = `int i, a[4], m[2][3], *p, *q; double d; struct s { int x, y[2], z[1]; } v, w, *r;
  int f(void) { return 1; }`;

function table(name, rows) {
  Deno.test(name, () => {
    for (const [code, expected] of rows) {
      const { root } = parse(`${PRELUDE} void main() { ${code} }`);
      assert.equal(brief(nodes(root).findLast(({ tag }) => tag === "Function").args[1]), expected, code);
    }
  });
}

table("an index is checked where an element is used, and constant moves are folded", [
  ["a[i];", "Load(Move(a, Index(i, 4), 4))"],
  ["m[1][2]; v.y[1]; a[4];", "Load(Move(m, 20, 1)); Load(Move(v, 8, 1)); Load(Move(a, Index(4, 4), 4))"],
  ["p = &a[i]; p = m[i];", "AssignPointer(p, Move(a, i, 4)); AssignPointer(p, Move(m, i, 12))"],
  ["p[i]; r->z[i];", "Load(Move(p, i, 4)); Load(Move(Move(r, 12, 1), i, 4))"],
  ["v = w;", "Copy(v, w, 16)"],
]);

table("an address needs a temporary only if it has effects", [
  ["*p |= 1;", "Store(p, Arith(|, Load(p), 1))"],
  [
    "*p++ |= 1;",
    "Comma(AssignPointer(t2_pointer, Move(AssignPointer(p, Move(p, 4, 1)), -4, 1)), Store(t2_pointer, Arith(|, Load(t2_pointer), 1)))",
  ],
  ["a[i] = f();", "Comma(Assign(t0, Call(f, NoArgs)), Store(Move(a, Index(i, 4), 4), t0))"],
]);

table("CIL's arithmetic on addresses stays arithmetic on pointers", [
  ["(unsigned long)p == (unsigned long)q; (long)p != 0;", "Test(Same(p, q)); Test(Not(Same(p, Null)))"],
  ["*(int *)((unsigned long)r + 4);", "Load(Move(r, 4, 1))"],
  ["(unsigned long)&((struct s *)0)->y[1];", "8"],
  ["(int)p == 0;", "Test(Compare(==, Wrap(Address(p)), 0))"],
]);

table("a comparison of floats is never turned into its opposite", [
  ["d > 0; !(d <= 0);", "Test(FloatCompare(<, 64, 0, d)); Test(Not(FloatCompare(<=, 64, d, 0)))"],
]);

Deno.test("an allocation has the layout that its call suggests", () => {
  for (
    const [code, expected] of [
      ["r = malloc(sizeof *r);", "record"],
      ["r = malloc(2 * sizeof *r);", "array of record"],
      ["void *any = malloc(i * sizeof(double));", "array of 64"],
      ["(short *)malloc(10);", "array of 16"],
      ["int *own = malloc(4);", "32"],
      ["malloc(i);", "array of 8"],
    ]
  ) {
    const { root } = parse(`${PRELUDE}\nint main() { ${code} }`);
    const [{ name, layout }] = nodes(root).find(({ tag }) => tag === "Allocate").args;
    const kindOf = ({ kind, element, scalar }) => element ? `array of ${kindOf(element)}` : `${scalar?.bits ?? kind}`;
    assert.deepEqual([name, kindOf(layout)], ["malloc@3", expected], code);
  }
});

outlines("faults are alarms", [
  ["int m[2][3] = { 0 }; m[0][3];", "!out-of-bounds"],
  ["struct { int a[2], b; } v = { 0 }; v.a[2];", "!out-of-bounds"],
  ["int a[2], *end = &a[2];", ""],
  ["long n = rand(1, 1L << 62); char *s = malloc(n); if (s) { s[n - 1] = 0; assert(y); }", "open"],
  ["char a[x];", "!out-of-bounds"],
  ["if (x > 0) { char a[x]; }", ""],
  ["struct { int a, b; } *p = 0; p->b;", "!null-dereference"],
  ["int *p; { int z = 1; p = &z; } *p;", "!use-after-free"],
  ["(int)1e10;", "!float-to-integer"],
  ["void (*f)(void) = 0; f();", "!null-dereference"],
  ["((int (*)(double))one)(1);", "!invalid-call", "int one(void) { return 1; }"],
]);

Deno.test("an alarm stands at the expression that is at fault", () => {
  const line = "int main() { int a[2] = { 0 }, *p = 0; return unknown() ? 1 + a[2] : 2 + *p; }";
  assert.deepEqual(analyse(c, line).alarms.map(({ column }) => line.substr(column - 1, 2)), ["a[", "*p"]);
});

outlines("what a declaration has not set is unknown", [
  ["int a[1]; assert(a[0] == 0);", "open"],
  ["if (x) goto late; int a[1] = { 1 }; late: assert(a[0] == 1);", "open"],
  ["switch (x) { case 0: ; int a[1] = { 1 }; default: assert(a[0] == 1); }", "open"],
  ["x = 0; again: ; int a[1]; if (x) assert(a[0] == 1); a[0] = 1; if (!x++) goto again;", "open"],
  ["assert(a[0] == 0);", "open", "extern int a[1];"],
  ["a[0] = 1; assert(a[0] == 1);", "open", "volatile int a[1];"],
]);

outlines("a function without a body may write what it is given", [
  ["int z = 1; fill(&z); assert(z == 1);", "open ~no-body", "void fill(int *);"],
  ["int z = 1; look(&z); assert(z == 1);", "proved ~no-body", "void look(const int *);"],
  ['name("text", 0);', "", "void name(char *, int *);"],
  ["assert(get().a == 0);", "open", "struct s { int a; } get(void);"],
]);

const WRITERS = "int a[2], b[2]; int setA(void) { a[0] = 1; return 0; } int set(int *p) { *p = 1; return 0; }";

outlines(
  "an order that could matter through the memory is assumed",
  [
    ["assert((a[0] | setA()) == 0);", "proved ~evaluation-order"],
    ["a[0] | set(a);", "~evaluation-order"],
    ["int c[2] = { x++ & 0, x & 0 };", "~evaluation-order ~signed-overflow"],
    ["b[0] | setA(); b[0] | set(a); a[0] = setA(); a[0] |= setA();", ""],
  ].map((row) => [...row, WRITERS]),
);

outlines("what is only approximated is assumed", [
  ["long double z = 1;", "~long-double"],
  ["sizeof(long double);", "", "long double unused(void) { return 1.0L; }"],
  ["int *volatile p = &x; *p;", "~volatile"],
]);

Deno.test("a semantics that lacks a constructor refuses the construct at its place", () => {
  const released = Deno.readTextFileSync(new URL("../compatibility/0.1.0/semantics/c.sk", import.meta.url));
  const constructors = new Set(released.match(/(?<=\| )[A-Z]\w+/g));
  const parseOld = (code) =>
    parseC({ file: "a.c", text: `int main() { int x = 0;\n${code}\n}` }, { read() {}, constructors });
  for (
    const [code, message] of [
      ["static int a[2]; a[1] = 1;", /an object in memory needs/],
      ["int *p = 0;", /a pointer needs/],
      ["x = x * 1.5;", /floating point needs/],
      ["x = ({ 1; });", /a statement expression needs the constructor `Do`/],
      ["switch (x) { case 1 ... 2: ; }", /a case range needs/],
    ]
  ) assert.throws(() => parseOld(code), { kind: "unsupported", message, line: 2 }, code);
  assert.ok(nodes(parseOld("volatile int v = 1; x = v;").root).some(({ tag }) => tag === "Any"));
});
