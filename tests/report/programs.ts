/** Programs that the tests of the views and of the page share. */

/** Intervals lose the upper bound of `j` at line 3, and narrowing wins back only that of `i`. */
export const COUNTING = {
  file: "count.c",
  text: `int main() {
  int i = 0, j = 10;
  while (i < 100) {
    i = i + 1; j = j + 2;
  }
  assert(i == 100);
  assert(j <= i + 110);
  int d = rand(0, 5);
  assert(d != 3);
  return j / d;
}
`,
};

export const MARKUP = `</script><script>alert(1)</script><!-- <img src=x onerror=alert(2)> &amp; & "'`;

/** Its name and its text look like markup. */
export const HOSTILE = {
  file: `${MARKUP}.c`,
  text: `int __proto__(int n) { return n; } // ${MARKUP}
int main() {
  int constructor = 0, script = 1, y = 0;
  while (constructor<script&&y>-1) { y = y + __proto__(2); constructor++; } /* ${MARKUP} */
  assert(y<script); // ${MARKUP}
}`,
};

/** At least `count` statements over 50 variables, in loops one after another. Only the last assertion is unproved. */
export function longProgram(count: number) {
  const names = Array.from({ length: 48 }, (_, i) => `v${i}`);
  const lines = ["int main() {", "int i; int last = 0;", ...names.map((name, i) => `int ${name} = ${i};`)];
  for (let loop = 0; 8 * loop < count; loop++) {
    const [a, b, c] = [7, 11, 13].map((stride, i) => names[(loop * stride + i) % names.length]);
    lines.push("i = 0;", `while (i < ${loop + 10}) {`, `  ${a} = ${b} + 1;`, `  if (${a} < ${c})`, `    ${c} = i;`);
    lines.push("  i = i + 1;", "}", `assert(i == ${loop + 10});`, `${b} = ${loop};`);
  }
  lines.push("while (unknown()) last = last + 1;", "assert(last < 5);", "}");
  return { file: "long.c", text: lines.join("\n") };
}
