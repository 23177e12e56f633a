import { assert } from "../assert.ts";
import { nodes, parse, rejection } from "./support.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const program = (body) => `int f(int a) { return a; }\nint main() { int x = 0;\n${body}\n}`;
const nested = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);

const LARGE = [
  ["100,000 statements", "x = x + 1;\n".repeat(100_000), "Signed", 100_000],
  ["10,000 else if", times(10_000, (n) => `if (x == ${n}) x++; else `) + ";", "If", 10_000],
  ["a sum of 10,000 terms", `x = x${" + x".repeat(10_000)};`, "Signed", 10_000],
  ["a sum of 10,000 calls", `x = f(0)${" + f(x)".repeat(10_000)};`, "Call", 10_001],
  ["10,000 &&", `if (x${" && x++".repeat(10_000)});`, "And", 10_000],
  ["a chain of 10,000 ?:", `x = ${times(10_000, (n) => `x == ${n} ? 1 : `)}0;`, "Choose", 10_000],
  ["10,000 prefixes", `x = ${"- (int)".repeat(10_000)}x;`, "Signed", 10_000],
  ["10,000 case labels", `switch (x) ${times(10_000, (n) => `case ${n}: `)};`, "Case", 10_000],
  ["10,000 gotos that overlap", times(10_000, (n) => `if (x) goto L${n + 1}; L${n}: `) + "L10000: ;", "Catch", 10_000],
  ["a chain of 10,000 comparisons", `//@ assert x${" <= x".repeat(10_000)};`, "Compare", 10_000],
  [
    "a chain of 10,000 macros",
    times(10_000, (n) => `#define M${n} M${n + 1}\n`) + "#define M10000 -x\nM0;",
    "Signed",
    1,
  ],
  ["1,000 nested blocks", nested(1000, "{ int x = 1;", "", "}"), "Block", 1000],
  ["1,000 nested loops", nested(1000, "for (x = 0; x < 2; x++) { ", ";", "}"), "Loop", 1000],
  ["1,000 nested ifs", nested(1000, "if (x) x++; else {", ";", "}"), "If", 1000],
  ["1,000 nested parentheses", `x = ${nested(1000, "(1 + ", "x", ")")};`, "Signed", 1000],
  ["1,000 nested subscripts", `int a[2]; x = ${nested(1000, "a[", "x", "]")};`, "Index", 1000],
  ["a chain of 10,000 ->", `struct s { struct s *n; } *p; p${"->n".repeat(10_000)};`, "LoadPointer", 10_000],
  ["10,000 stars", `int ${"*".repeat(10_000)}p; ${"*".repeat(10_000)}p;`, "LoadPointer", 9_999],
  ["10,000 arrays in a block", times(10_000, (n) => `int a${n}[1];`), "Local", 10_000],
  ["an initialiser of 20,000 values", `int a[] = { ${"x, ".repeat(20_000)} };`, "Store", 20_000],
  ["20,000 designators in reverse", `int a[] = { ${times(20_000, (n) => `[${20_000 - n}] = x, `)} };`, "Store", 20_000],
  ["300 nested structures", `${nested(300, "struct { ", "int a;", " } a;")} a${".a".repeat(300)} = 1;`, "Store", 1],
  ["300 nested lists", `int a${"[1]".repeat(300)} = ${nested(300, "{", "x", "}")};`, "Store", 1],
  ["300 nested statement expressions", `x = ${nested(300, "({ ", "x", "; })")};`, "Do", 300],
  ["300 nested lengths", `x = -${nested(300, "(int)sizeof(char[", "x", "])")};`, "Index", 300],
  ["1,000 nested calls", `x = ${nested(1000, "f(1 + ", "x", ")")};`, "Call", 1000],
];
for (const [name, body, tag, count] of LARGE) {
  Deno.test(`translates ${name}`, () => {
    assert.equal(nodes(parse(program(body)).root).filter((node) => node.tag === tag).length, count);
  });
}

const TOO_DEEP = /nested more than 1200 deep/;
const doubling = (count) => times(count, (n) => `#define M${n} M${n + 1} M${n + 1}\n`);

const EXCESSIVE = [
  ["a million parentheses", `x = ${nested(1_000_000, "(", "x", ")")};`, TOO_DEEP],
  ["deep blocks", nested(5000, "{", "", "}"), TOO_DEEP],
  ["deep ifs without braces", nested(5000, "if (x) ", ";", ""), TOO_DEEP],
  ["deep calls", `${nested(5000, "f(1 + ", "x", ")")};`, TOO_DEEP],
  ["deep middles of ?:", `${nested(5000, "x ? ", "x", " : 0")};`, TOO_DEEP],
  ["deep declarators", `int ${nested(5000, "(", "y", ")")};`, TOO_DEEP],
  ["deep parameters", `${nested(5000, "int h(", "", ")")};`, /nested/],
  ["deep enums", `${nested(5000, "sizeof(enum { A = ", "1", "})")};`, /nested/],
  ["deep subscripts", `${nested(5000, "x[", "x", "]")};`, TOO_DEEP],
  ["deep structures", nested(5000, "struct { ", "int a;", " } a;"), /nested/],
  ["deep lists", `int a = ${nested(5000, "{", "x", "}")};`, /nested/],
  ["deep statement expressions", `x = ${nested(1190, "({ ", "x", "; })")}${nested(5000, "(", "x", ")")};`, /nested/],
  ["an array of deep rank", `int a${"[1]".repeat(5000)};`, TOO_DEEP],
  ["a huge range", "static char a[] = { [0 ... 1L << 40] = 1 };", /more than 5000000 values/],
  ["a macro that doubles", `${doubling(60)}M0`, /expansion takes more than 1000000 tokens/],
  [
    "a name that doubles",
    `#define C(a) a##a\n#define D(a) C(a)\n${nested(60, "D(", "x", ")")}`,
    /expansion takes more/,
  ],
  ["deep macro uses", `#define I(a) a\n${nested(300, "I(", "x", ")")};`, /nested more than 200 deep/],
  [
    "many gotos past many declarations",
    times(1100, (n) => `if (x) goto E; int y${n};`) + "E: ;",
    /jump past more than/,
  ],
];
for (const [name, body, message] of EXCESSIVE) {
  Deno.test(`refuses ${name}`, () => {
    const error = rejection(program(body));
    assert.equal(error.kind, "limit");
    assert.match(error.message, message);
    assert.equal(error.line, 2 + body.split("\n").length);
  });
}

Deno.test("refuses a header that includes itself, and headers that double", () => {
  assert.match(rejection('#include "a.h"', { "a.h": '#include "a.h"' }).message, /"a.h" includes itself/);
  const files = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [n, `#include "${n + 1}"\n`.repeat(2)]));
  assert.match(rejection('#include "0"', { ...files, 40: "" }).message, /more than 10000 includes/);
});

Deno.test("refuses a number of ten million digits", () => {
  assert.match(rejection(program(`x = ${"1".repeat(10_000_000)};`)).message, /too long/);
});

Deno.test("a syntax error under deep nesting is found without backtracking", () => {
  const shapes = [
    ["if (x) x++; else if (x) {", "}"],
    ["if (x) if (x) ; else {", "}"],
    ["for (int i = 0;;) L: ", ""],
    ["(", ")"],
    ["(int) f(x ? ", " : 1)"],
    ["sizeof(bool[", "])"],
    ["int h(int (", "))"],
  ];
  for (const [open, close] of shapes) {
    assert.equal(rejection(program(`${nested(200, open, "\n) else", close)};`)).kind, "syntax error", open);
  }
});
