import config from "../../deno.json" with { type: "json" };
import { shipped } from "../../shipped.ts";
import { DOMAINS } from "../../domains/numeric/catalogue.ts";
import { STRATEGIES } from "../../lib/fixpoint/strategy_text.ts";
import { PRESETS } from "../../lib/language/portfolio.ts";
import { assert } from "../assert.ts";
import { COUNT, folder, WHILE_SK } from "./support.ts";

const FILES = {
  "p.while": COUNT,
  "bad.while": "x := 1;\ny := + ;",
  "notes.txt": "hello",
  "good.sk": WHILE_SK,
  "typo.sk": WHILE_SK.replace("add (v1, v2)", "add (v1, s)"),
  "more.sk": WHILE_SK.replace("add (v1, v2)", "times (v1, v2)") + "\nval times : (int, int) -> int",
  "empty/readme.md": "",
  "escape.while": "x := \x1B[31m",
};

const REFUSALS: [string, RegExp][] = [
  ["analyse bad.while", /^bad.while:2:6: syntax error: .*\n +2 \| y := \+ ;\n +\| +\^/],
  ["run bad.while", /^bad.while:2:6: syntax error/],
  ["check typo.sk", /^typo.sk:\d+:\d+: type error: `add`/],
  ["analyse p.while --semantics typo.sk", /^typo.sk:\d+:\d+: type error/],
  ["analyse p.while --semantics more.sk", /times/],
  ["run p.while --semantics more.sk", /times/],
  ["analyse missing.while", /cannot read missing.while: no such file/],
  ["analyse missing", /cannot read missing: no such file/],
  ["run missing.c", /cannot read missing.c: no such file/],
  ["check missing.sk", /cannot read missing.sk: no such file/],
  ["analyse escape.while", /^escape.while:1:6: syntax error/],
  ["analyse notes.txt", /cannot tell the language of notes.txt; give --lang/],
  ["analyse -", /cannot tell the language of standard input; give --lang/],
  ["analyse good.sk", /is a semantics, not a program/],
  ["analyse empty", /the directory empty holds no .while/],
  ["run empty --lang while", /cannot read empty: it is a directory/],
  ["analyse p.while --lang pascal", /--lang pascal is no folder, no module, and not one of while/],
  ["analyse p.while --preset best", /there is no preset `best`/],
  ["analyse p.while --domain circle", /cannot read the domain "circle"/],
  ["analyse p.while --widening wild", /cannot read the strategy "wild"/],
  ["analyse p.while --timeout -1", /--timeout takes a number of seconds above 0/],
  ["analyse p.while --context 1.5", /--context takes a whole number/],
  ["analyse p.while --html --json", /--html needs a value/],
  ["analyse p.while --json=yes", /--json takes no value/],
  ["analyse p.while --constructor", /there is no option `--constructor`/],
  ["analyse p.while --__proto__", /there is no option `--__proto__`/],
  ["analyse", /`analyse` needs a file/],
  ["check", /`check` needs a Skel file/],
  ["run --eval A", /needs a .sk file or --lang/],
  ["run p.while p.while", /takes one file/],
  ["run p.while --all --seed 1", /takes no --seed/],
  ["prove p.while", /there is no command `prove`/],
];

Deno.test("bad input and bad usage give a message and the status 2", async () => {
  using here = folder(FILES);
  for (const [line, message] of REFUSALS) {
    const { status, out, err } = await here.run(...line.split(" "));
    assert.deepEqual([line, status, out], [line, 2, ""]);
    assert.match(err, message);
    assert.ok(!/^\s+at /m.test(err) && !err.includes("\x1B"), err);
  }
});

Deno.test("check goes on after a bad file", async () => {
  using here = folder(FILES);
  const { status, out } = await here.run("check", "typo.sk", "good.sk");
  assert.deepEqual([status, out], [2, "good.sk: ok\n"]);
  assert.equal((await here.run("check", "good.sk")).status, 0);
});

Deno.test("the help lists every preset, domain and strategy, and each command has its own", async () => {
  using here = folder();
  const general = await here.run("--help");
  for (const { status, out } of [general, await here.run("analyze", "-h")]) {
    assert.equal(status, 0);
    for (const name of Object.keys(PRESETS)) assert.ok(out.includes(`\n  ${name} `), name);
    for (const { name, citation } of [...DOMAINS, ...STRATEGIES]) {
      const line = out.split("\n").find((each) => each.startsWith(`  ${name}`));
      assert.ok(line?.includes(citation.slice(-4)), name);
    }
  }
  for (const name of ["analyse", "run", "check", "compare", "validate", "new"]) {
    assert.ok(general.out.includes(`\n  ${name} `) && name in config.tasks, name);
    assert.ok((await here.run(name, "--help")).out.startsWith(`Usage: marrow ${name} `));
  }
  const bare = await here.run();
  assert.deepEqual([bare.status, bare.err], [2, general.out]);
});

Deno.test("cli.ts says of the package and its languages what they say themselves", async () => {
  using here = folder();
  assert.equal((await here.run("--version")).out, `marrow ${config.version}\n`);
  for (const { name, extensions, module, exportName } of shipped.languages) {
    const { definition } = (await import(module))[exportName];
    assert.deepEqual([definition.name, definition.extensions], [name, extensions]);
  }
});
