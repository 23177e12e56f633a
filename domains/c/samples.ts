import type { Samples } from "../../lib/mod.ts";

/** Programs for `validate`. Each function of `integers` declares the same variables, so that any statement fits in it. */
export const samples: Samples = {
  program: ["$integers", "$memory", "$memory"],
  integers: [
    "int g = $number;\nint f(int a, int b);\n" +
    "void h(int a) {\nint b = 0; $type c = 1;\n$statement\n}\n" +
    "int f(int a, int b) {\n$type c = $number;\n$statement\nif (a > 0 && a < 4) b = f(a - 1, $value);\nreturn $value;\n}\n" +
    "int main() {\nint a = $input, b = $input; $type c = $input;\n$call\n$statement\n$jump\n$call\n$statement\n$last\n}\n",
  ],
  memory: [
    "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nstruct pair { int x; int *to; } s;\nint g = $number;\nvoid fill(int *);\n" +
    "int next(int n) { return n + 1; }\n" +
    'int main() {\nint a = $input, b = 1, c = 2, t[4] = {1, 2}, *p = t;\nchar text[8] = "ab";\n' +
    "volatile int v = 1;\ndouble d = a;\n$bytes\nint *h = malloc(16);\nif (!h) return 0;\n$access\n$access\n$access\nfree(h);\n$last\n}\n",
  ],
  pointer: ["t", "h", "p", "t + 1", "($test ? t : h)"],
  member: ["t[b]", "*p", "h[a & 3]", "s.x", "t[rand(0, 3)]", "p[c]"],
  access: [
    "$member = $value;",
    "$variable = $member;",
    "p = $pointer;",
    "s.to = $pointer;\np = s.to;",
    "for (int i = 0; i < 4; i++) h[i] = $member;",
    "memset($pointer, $number, 8);",
    "memmove($pointer, $pointer, 8);",
    "if (p == $pointer || p < t + 1) $access",
    "d = (float) d $operation 0.5;\nif (d $comparator $number) $variable = d;",
    "free(h);",
    "p = (int *) (long) t;",
    'printf("%d", snprintf(text, 8, "%d", t[1]));',
  ],
  operation: ["+", "-", "*", "/"],
  bytes: [
    "s.to = t;\nmemmove(t, s.to, 4);\nmemset(t, v, 4);\nt[b] = t[0] + strlen(text) + (p - t);\nfill(p);\n" +
    "free(malloc(1));\nfree(malloc(2));\n{ int u = next(b), *q = &u; c = *q; }\nfor (int i = 0; i < 2; i++) if (t[i] > a) break;\n/*@ assert (b << c) == 4; */",
  ],
  type: ["int", "int", "unsigned", "unsigned char", "_Bool"],
  number: ["0", "1", "2", "3", "7", "(-1)", "(-4)", "255"],
  input: ["$number", "unknown()", "rand(-3, 6)"],
  variable: ["a", "b", "c", "g"],
  value: ["a", "$variable", "$variable", "$number", "($variable $operator $value)", "($value + $number)", "$rare"],
  rare: ["b", "($test)", "($test ? $value : $value)", "($variable $risky $value)", "($type) $value", "rand(0, $value)"],
  operator: ["+", "-", "+", "-", "*", "&", "|", "^"],
  risky: ["/", "%", "<<", ">>"],
  test: ["a < b", "$variable $comparator $value", "$variable $comparator $number", "!($test) $logic $test"],
  comparator: ["<", "<=", "==", "!=", ">", ">="],
  logic: ["&&", "||"],
  call: ["h(b);", "$variable = f($value, $value);", "h($value);", "a = a $risky $value;"],
  statement: [
    "a = b;",
    "$variable = $value;",
    "$variable = $value;\n$statement",
    "$variable++;",
    "if ($test) {\n$statement\n} else {\n$statement\n}",
    "for (int i = 0; i < 3; i++) {\n$statement\nif ($test) $leave;\nb += i;\n}",
    "while (a < $number) {\n$statement\na++;\n}",
    "do {\n$statement\n} while (unknown());",
    "switch ($value) {\ncase 0:\n$statement\ncase 1:\n$statement\nbreak;\ndefault:\n$statement\n}",
    "if ($test) $check",
  ],
  leave: ["break", "continue"],
  jump: [";", "if ($test) goto on;\n$statement\non: ;", "back: b++;\n$statement\nif (b < 3) goto back;"],
  check: [
    "assert(a <= b);",
    "assert($test);",
    "assume($test);",
    "exit($value);",
    "abort();",
    "{ /*@ assert (a << 2) != 1; */ }",
  ],
  last: ["return 0;", "$check", "assert($test);"],
};
