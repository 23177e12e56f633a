import type { Samples } from "../../lib/mod.ts";

/** Programs for `validate`. Every function declares the same variables, so that any statement fits in any of them. */
export const samples: Samples = {
  program: [
    "int g = $number;\nint f(int a, int b);\n" +
    "void h(int a) {\nint b = 0; $type c = 1;\n$statement\n}\n" +
    "int f(int a, int b) {\n$type c = $number;\n$statement\nif (a > 0 && a < 4) b = f(a - 1, $value);\nreturn $value;\n}\n" +
    "int main() {\nint a = $input, b = $input; $type c = $input;\n$call\n$statement\n$jump\n$call\n$statement\n$last\n}\n",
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
  check: ["assert(a <= b);", "assert($test);", "assume($test);", "exit($value);", "abort();"],
  last: ["return 0;", "$check", "assert($test);"],
};
