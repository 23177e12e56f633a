import { analyse, c, run, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, inMain } from "./support.ts";

Deno.test("-D defines a macro, in each spelling", async () => {
  using here = folder({ "p.c": inMain("return TWICE(N) + ON;") });
  const { json: [{ exit }] } = await here.run("run", "p.c", "-DN=20", "-D", "ON", "-DTWICE(x)=2*(x)", "--json");
  assert.equal(exit, 41);
  assert.match((await here.run("run", "p.c", "-D", "1=2")).err, /-D takes NAME or NAME=TEXT/);
  assert.equal(analyse(c, inMain("assert(N == 3);"), { define: ["N=3"] }).assertions[0].verdict, "proved");
});

Deno.test("-I is searched in order, after the including file's directory and before the built-in headers", async () => {
  using here = folder({
    "src/p.c": '#include "a.h"\n#include <b.h>\n#include "../one/b.h"\n#include <limits.h>\n' +
      inMain("return A + b + INT_MAX;"),
    "src/a.h": "#define A 1",
    "one/a.h": "#define A 2",
    "one/b.h": "#pragma once\nint b = 10;",
    "two/b.h": "int b = 20;",
    "two/limits.h": "#define INT_MAX 100",
  });
  assert.equal((await here.run("run", "src/p.c", "-Ione", "-I", "two/", "--json")).json[0].exit, 111);
});

Deno.test("the data model decides the limits in the headers", () => {
  const text = "#include <limits.h>\n#include <stdint.h>\n#if LONG_MAX == INT_MAX && SIZE_MAX == UINT_MAX\n" +
    "#define NARROW 1\n#else\n#define NARROW 0\n#endif\n" + inMain("return NARROW;");
  assert.deepEqual([run(c, text).exit, run(c, text, { dataModel: "ilp32" }).exit], [0, 1]);
  assert.throws(() => run(c, text, { dataModel: "llp64" }), /`llp64` is no data model; choose lp64, ilp32/);
});

Deno.test("a language refuses an option that it does not take", async () => {
  using here = folder({ "a.while": COUNT, "b.while": COUNT, "c.c": inMain("") });
  for (const command of ["analyse", "run"]) {
    const { status, err } = await here.run(command, "--link", "a.while", "b.while");
    assert.equal(status, 2);
    assert.match(err, /the language while does not take the option `link` \(--link\)/);
  }
  assert.match((await here.run("analyse", "--link", "c.c", "a.while")).err, /a.while cannot be linked with c.c/);
  assert.throws(() => run(whileLanguage, COUNT, { entry: "f" }), /does not take the option `entry`/);
});

Deno.test("a sweep that is resumed under other options runs again, in workers too", async () => {
  using here = folder({ "p.c": inMain("assert(N == 3);") });
  const proved = async (define: string, workers: string) =>
    (await here.run("compare", "p.c", "--domain=interval", "--save=r.jsonl", "--json", define, workers)).json[0].proved;
  assert.deepEqual([await proved("-DN=3", "--workers=1"), await proved("-DN=4", "--workers=0")], [1, 0]);
});

Deno.test("a task of SV-COMP has its own data model", async () => {
  using here = folder({
    "p.c": inMain("assert(__SIZEOF_LONG__ == 4);"),
    "p.yml": "input_files: p.c\nproperties:\n  - property_file: unreach-call.prp\n    expected_verdict: true\n" +
      "options:\n  data_model: ILP32\n",
  });
  for (const args of [["p.yml"], ["p.c", "--expect=p.yml"]]) {
    assert.equal((await here.run("compare", ...args, "--domain=interval", "--workers=0", "--json")).json[0].proved, 1);
  }
});

const LINKED = {
  "one/main.c": "int ratio(int);\nint main() { return ratio(rand(0, 9) * 5); }\n",
  "one/util.c": "int ratio(int n) {\n  return 100 / n;\n}\n",
  "two/a.c": "int f(void);\nint main() { assert(f() == 2); }\n",
  "two/more/b.c": "int f(void) { return 2; }\n",
};

Deno.test("--link makes one program, and each of its files is listed", async () => {
  using here = folder(LINKED);
  const { status, out } = await here.run("analyse", "--link", "one", "one/util.c", "--html", "page.html");
  assert.equal(status, 1);
  assert.match(out, /── one\/main.c\n[^]*── one\/util.c\n.*\n.*100 \/ n; +│ ! alarm: division-by-zero\n/);
  assert.match(here.read("page.html"), /return 100 \/ n/);
  const { json } = await here.run("analyse", "--link", "one", "--json");
  assert.deepEqual(json.map(({ file, alarms }) => [file, alarms[0].file, alarms[0].line]), [[
    "one/main.c",
    "one/util.c",
    2,
  ]]);
  assert.equal((await here.run("run", "--link", "two/more/b.c", "two/a.c", "--json")).json[0].exit, 0);
  assert.equal((await here.run("run", "--link", "two", "--entry", "f", "--json")).json[0].exit, 2);
});

Deno.test("compare --link takes a program from each directory, and notices an edit to any of its files", async () => {
  using here = folder({ ...LINKED, "verdicts.tsv": "two\tsafe\n" });
  const cells = async () =>
    (await here.run(
      "compare",
      "--link",
      ".",
      "--domain=interval",
      "--expect=verdicts.tsv",
      "--save=r.jsonl",
      "--workers=1",
      "--json",
    ))
      .json.map(({ file, proved, alarms, expected }) => [file, proved, alarms, expected]);
  assert.deepEqual(await cells(), [["./one", 0, 1, undefined], ["./two", 1, 0, "safe"]]);
  Deno.writeTextFileSync(`${here.directory}/two/more/b.c`, "int f(void) { return 3; }\n");
  assert.equal((await cells())[1][1], 0);
});

Deno.test("run prints the output before the result, and gives a terminal no control character", async () => {
  using here = folder({ "p.c": inMain('int n = 2; printf("a\\033[2J%d", n);') });
  assert.match((await here.run("run", "p.c")).out, /^a.\[2J2\nn = 2/);
  assert.match((await here.runWith({ columns: 80 }, "run", "p.c")).out, /^a␛\[2J2\nn = 2/);
  assert.match((await here.run("run", "p.c", "--all")).out, /^n = 2/);
});
