/** The built-in headers and functions, against gcc and the system's own. */
import { mayBePredefined, standardHeader } from "../../domains/c/front/headers.ts";
import { ISO_HEADERS } from "../../domains/c/front/iso_headers.ts";
import { analyse, c, Interpreter, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { gccTest, linesFromGcc, withGcc } from "./gcc.ts";
import { outlines, rejection, translate } from "./support.ts";

const HEADERS = [...ISO_HEADERS.keys()];
const include = (names) => names.map((name) => `#include <${name}>\n`).join("");
const ownText = (name) => standardHeader(name).text.replace(/^#include <(.*)>$/gm, (_, inner) => ownText(inner));
const macrosIn = (text) => [...text.matchAll(/^#define (\w+)/gm)].map(([, name]) => name);
const preprocessed = (text, flags) => withGcc(text, ["-E", ...flags], Deno.readTextFileSync);
const valuesOf = (result) =>
  [...result.matchAll(/\bv(\d+) = (-?\d+)/g)].sort((a, b) => a[1] - b[1]).map((match) => match[2]);

/** The other headers respell operators and keywords, or are about floating point alone. */
const isPlain = (name) => !/^(?:iso646|stdalign|stdnoreturn|tgmath|complex)\.h$/.test(name);

Deno.test("every header parses, alone and with all the others", () => {
  for (const names of [...HEADERS.map((name) => [name]), HEADERS]) assert.equal(translate("1;", include(names)), "1");
});

gccTest("each header has every function and macro that the system's has in ISO C", () => {
  // C reserves these forms, so glibc may add to them even in strict mode.
  const isExtra = (name) => /^(?:_[^IE]|_IO_|_I[^O]|_E[^x]|E[A-Z\d]|SIG|LC_|FP_FAST)/.test(name);
  const everywhere = new Set(macrosIn(preprocessed("", ["-std=c17", "-dM"])));
  for (const header of HEADERS.filter((name) => name !== "tgmath.h")) {
    const words = new Set(ownText(header).match(/\w+/g));
    const macros = macrosIn(preprocessed(include([header]), ["-std=c17", "-dM"]));
    const functions = preprocessed(include([header]), ["-std=c17", "-P"]).matchAll(/^extern [^(;]*?(\w+) \((?!\*)/gm);
    const names = [...macros, ...[...functions].map(([, name]) => name)];
    assert.deepEqual(names.filter((name) => !words.has(name) && !everywhere.has(name) && !isExtra(name)), [], header);
  }
});

gccTest("the declarations have the system's types", () => {
  const declarations = HEADERS.filter((name) => name !== "errno.h").map(ownText).join("\n")
    .replace(/^#.*$|^typedef struct .*$|^ *struct \w+ \{.*$/gm, "").replace(/\b__va_list\b/g, "va_list").replace(
      /\b__FILE\b/g,
      "FILE",
    )
    .replace(/typedef FILE FILE;/, "");
  const system = include(HEADERS.filter((name) => name !== "tgmath.h"));
  const functions = [...declarations.matchAll(/(\w+)\(/g)].map(([, name]) => `#undef ${name}\n`).join("");
  assert.ok(functions.split("\n").length > 450);
  // gcc refuses a second declaration with another type.
  withGcc(system + functions + declarations, ["-c", "-Werror=incompatible-pointer-types"], () => {});
});

gccTest("the integer macros have the system's values and types", () => {
  const headers = HEADERS.filter(isPlain);
  const names = [...new Set(headers.flatMap((header) => macrosIn(ownText(header))))].filter((name) => {
    const definition = headers.map(ownText).join("\n").match(new RegExp(`^#define ${name}\\b(.*)$`, "m"))[1];
    return /^ [^"*.]+$/.test(definition) &&
      !/\de\d|0x1p|_Bool|assert|errno|setjmp|std(?:in|out|err)|__builtin/.test(definition);
  });
  assert.ok(names.length > 140);
  const probes = names.flatMap((name) => [name, `sizeof(${name})`, `(${name}) * 0 - 1 < 0`]);
  const printing = probes.map((probe) => `printf("%lld\\n", (long long)(${probe}));`).join("\n");
  const expected = linesFromGcc(`${include(headers)}int main() { ${printing} }`);
  const own = probes.map((probe, i) => `long long v${i} = ${probe};`).join("\n");
  const found = valuesOf(run(c, `${include(headers)}int main() { ${own} }`).results[0]);
  assert.deepEqual(probes.map((probe, i) => [probe, found[i]]), probes.map((probe, i) => [probe, expected[i]]));
});

gccTest("a test of any other macro that the system defines is a stated assumption", () => {
  const headers = [...HEADERS.filter(isPlain), "unistd.h", "sys/types.h"];
  const own = new Set(headers.flatMap((header) => macrosIn(ownText(header))));
  const others = macrosIn(preprocessed(include(headers), ["-dM"])).filter((name) => !own.has(name));
  assert.deepEqual(others.filter((name) => !mayBePredefined(name, true)), []);
});

gccTest("the pure functions agree with the system's on every character", () => {
  const classes = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split(" ");
  const calls = [...classes.map((name) => `is${name}`), "tolower", "toupper", "abs", "labs", "llabs", "imaxabs"]
    .map((name) => `${name}(x + 0)`);
  const headers = include(["ctype.h", "inttypes.h", "stdio.h", "stdlib.h"]);
  const printing = calls.map((call) => `printf("%d ", (int)${call});`).join("");
  const expected = linesFromGcc(`${headers}int main() { for (int x = -1; x < 256; x++) { ${printing} puts(""); } }`);
  const own = calls.map((call, i) => `int v${i} = ${call};`).join("");
  const { results } = new Interpreter(c).run(`${headers}int main() { int x = rand(-1, 255); ${own} }`, { all: true });
  assert.deepEqual(results.map((result) => valuesOf(result).join(" ")), expected.map((line) => line.trim()));
});

Deno.test("other functions keep to their documented range", () => {
  const boundsOf = (call) =>
    `${analyse(c, `${include(["stdio.h", "time.h"])}int main() { long v = ${call}; }`).result.bounds.v}`;
  assert.deepEqual(
    ["getchar()", "fgetc(stdin)", "putchar(65)", "fflush(NULL)", "clock()", "time(NULL) + time(0)"].map(boundsOf),
    ["-1,255", "-1,255", "-1,65", "-1,0", "-1,9223372036854775807", "-oo,+oo"],
  );
});

outlines("a program's own function of a library's name is its own", [
  ["assert(abs(-1) == 7);", "proved", "#include <stdlib.h>\nint abs(int a) { return 7; }"],
  ["assert(abs(1) == 1);", "open", "char abs(char);"],
  ["assert(labs(-5000000000) == 5000000000);", "proved"],
]);

Deno.test("what the subset lacks is refused by name where it is used", () => {
  for (
    const [header, code, message] of [
      ["complex.h", "int x = cabs(1);", /`_Complex`/],
      ["setjmp.h", "longjmp(0, 1);", /`longjmp`|jmp_buf/],
    ]
  ) {
    const { message: found, line } = rejection(`#include <${header}>\nint main() { ${code} }`);
    assert.match(found, message);
    assert.equal(line, 2);
  }
});

const PROGRAMS = ["printing", "strings", "numbers", "objects", "mathematics"];
const sample = (name) => Deno.readTextFileSync(new URL(`library/${name}`, import.meta.url));
const interpreter = new Interpreter(c);

function assertPrints(name, text, dataModel) {
  const { output, exit, failures, broken } = interpreter.run(text, { dataModel });
  assert.deepEqual([output, exit, failures, broken], [sample(`${name}.out`), 0, [], undefined], `${name} ${dataModel}`);
}

Deno.test("a run prints what gcc's program printed, under each data model", () => {
  for (const name of PROGRAMS) for (const model of ["lp64", "ilp32"]) assertPrints(name, sample(`${name}.c`), model);
});

gccTest("it does so too after gcc -E, with the system's headers", () => {
  for (const name of PROGRAMS) assertPrints(name, preprocessed(sample(`${name}.c`), []));
});
