/** What an analysis knows of where strings end. */
import { Analyser, c, Interpreter, Random } from "../../mod.ts";
import { assert } from "../assert.ts";
import { outlines } from "./support.ts";

const HEADERS = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";
const NAMES = `${HEADERS}const char *names[] = { "a", "bcd", "efghij" };`;

outlines("each string that a pointer may reach is measured by itself", [
  ["if (x >= 0 && x < 3) { puts(names[x]); assert(strlen(names[x]) <= 6); }", "proved", NAMES],
  ["char b[7]; if (x >= 0 && x < 3) { strcpy(b, names[x]); puts(b); }", "", NAMES],
  ["char b[6]; if (x >= 0 && x < 3) strcpy(b, names[x]);", "!out-of-bounds", NAMES],
  ['char b[16]; strcpy(b, "hello"); strcat(b, " you"); assert(strlen(b) == 9);', "proved", HEADERS],
  ['char *p = strdup("abc"); if (p) assert(strlen(p) == 3);', "proved", HEADERS],
  ["char b[4] = { 1, 2, 3, 4 }; assert(strnlen(b, 4) == 4); strlen(b);", "proved !out-of-bounds", HEADERS],
  ["char b[4]; puts(b);", "!out-of-bounds", HEADERS],
]);

outlines("a 0 at an unknown place ends a string, until it may be overwritten", [
  ['char b[12]; sprintf(b, "%d", x); assert(strlen(b) < 12);', "proved", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; puts(b); }", "", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; puts(b + 1); }", "!out-of-bounds", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; b[3] = 1; puts(b); }", "!out-of-bounds", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) { b[x] = 0; memset(b, 1, 2); puts(b); }", "!out-of-bounds", HEADERS],
  ["char b[8]; if (x >= 0 && x < 8) b[x] = 0; puts(b);", "!out-of-bounds", HEADERS],
  ["char a[8], b[8], *p = y ? a : b; if (x >= 0 && x < 8) { p[x] = 0; puts(a); }", "!out-of-bounds", HEADERS],
]);

/** Statements on two buffers and a pointer, some of which are at fault for some inputs. */
function randomStatement(random) {
  const to = () => random.pick(["a", "a", "b", "p", "a + 2", "p + 1"]);
  const from = () => random.pick(['""', '"ab"', '"12 7"', '(rand(0, 1) ? "x" : "wxyz")', "a", "b", "p", "p + 1"]);
  const count = () => random.pick(["0", "2", "5", "rand(0, 5)", "rand(1, 8)"]);
  return random.pick([
    () => `strcpy(${to()}, ${from()});`,
    () => `strcat(${to()}, ${from()});`,
    () => `strncpy(${to()}, ${from()}, ${count()});`,
    () => `(${to()})[${count()}] = ${random.pick(["0", "0", "'k'", "rand(0, 1)"])};`,
    () => `memset(${to()}, ${random.below(2)}, ${count()});`,
    () => `snprintf(${to()}, ${count()}, "%d%s", rand(-20, 200), ${from()});`,
    () => `sprintf(${to()}, "%x", rand(0, 300));`,
    () => `if (fgets(${to()}, ${count()}, stdin)) n = strlen(${from()});`,
    () => `n = strlen(${from()});`,
    () => `n = strnlen(${from()}, ${count()});`,
    () => `n = strcmp(${from()}, ${from()}) < 0;`,
    () => `n = strspn(${from()}, "ab1");`,
    () => `p = ${random.pick(["a", "b", "rand(0, 1) ? a : b", "a + rand(0, 3)"])};`,
  ])();
}

Deno.test("on random programs, each fault of a run has its alarm, and each length lies in its bounds", () => {
  const [random, analyser, interpreter] = [new Random(7), new Analyser(c), new Interpreter(c)];
  const seen = { faults: 0, results: 0 };
  for (let trial = 0; trial < 25; trial++) {
    const body = Array.from(
      { length: 4 },
      () => `${random.below(4) ? "" : "if (rand(0, 1)) "}${randomStatement(random)}`,
    );
    const start = `char a[9] = "abc", b[6]${random.pick(["", ' = "hello"'])}, *p = a; long n = 0;`;
    const text = `${HEADERS}int main() { ${start}\n${body.join("\n")}\nn += 10 * strnlen(a, 9); }`;
    const program = c.load(text), { alarms, result } = analyser.analyse(program);
    for (let seed = 0; seed < 30; seed++) {
      const { failures, results } = interpreter.run(program, { seed });
      for (const { kind, line } of failures) {
        assert.ok(alarms.some((alarm) => alarm.kind === kind && alarm.line === line), `${kind} at ${line}\n${text}`);
        seen.faults++;
      }
      for (const n of results.map((each) => Number(/\bn = (\d+)/.exec(each)[1]))) {
        assert.ok(!(n < Number(result.bounds.n[0])) && !(n > Number(result.bounds.n[1])), `n = ${n}\n${text}`);
        seen.results++;
      }
    }
  }
  assert.ok(seen.faults > 50 && seen.results > 200, JSON.stringify(seen));
});
