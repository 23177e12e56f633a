import { assert } from "../assert.ts";
import { COUNT, folder, inMain, WHILE_SK } from "./support.ts";

Deno.test("run gives the first result, all of them, or a seeded one", async () => {
  using here = folder({ "dice.while": "x := rand(1, 3)", "wide.while": "x := rand(1, 1000000)" });
  assert.equal((await here.run("run", "dice.while")).out, "x = 1\n");
  assert.equal((await here.run("run", "dice.while", "--all")).out, "x = 1\nx = 2\nx = 3\n");
  assert.deepEqual((await here.run("run", "dice.while", "--all", "--json")).json, [
    {
      schema: 1,
      file: "dice.while",
      status: "complete",
      results: ["x = 1", "x = 2", "x = 3"],
      failures: [],
      output: "",
    },
  ]);
  const seeded = async (seed: number) => (await here.run("run", "wide.while", `--seed=${seed}`)).out;
  assert.equal(await seeded(1), await seeded(1));
  assert.ok(new Set(await Promise.all([1, 2, 3, 4, 5, 6].map(seeded))).size > 1);
});

Deno.test("a run that fails says where, with the status 1", async () => {
  using here = folder({
    "assert.c": inMain("assert(0);"),
    "zero.c": inMain("int z = 0;\nreturn 1 / z;"),
    "stuck.c": inMain("assume(0);"),
    "some.c": inMain("int x = rand(0, 1);\nassert(x);"),
    "abort.c": inMain("if (rand(0, 1)) abort();"),
  });
  const cases = [
    [["assert.c"], 1, /^assert.c:2:1: the assertion fails/],
    [["zero.c"], 1, /^zero.c:3:\d+: run-time error: division-by-zero/],
    [["stuck.c"], 1, /^stuck.c: no result/],
    [["some.c", "--all"], 1, /^some.c:3:1: the assertion fails/],
    [["abort.c", "--all"], 0, /aborted/],
  ] as const;
  for (const [args, expected, message] of cases) {
    const { status, err } = await here.run("run", ...args);
    assert.equal(status, expected);
    assert.match(err, message);
  }
});

Deno.test("a run out of budget still prints what it found", async () => {
  using here = folder({ "many.while": "x := rand(0, 1); while (x) skip", "loop.while": "while (1) skip" });
  const { status, out, err } = await here.run("run", "many.while", "--all", "--steps", "1000");
  assert.deepEqual([status, out], [3, "x = 0\n"]);
  assert.match(err, /out of budget/);
  assert.equal((await here.run("run", "loop.while", "--timeout", "0.02")).status, 3);
});

Deno.test("run --json reports an error as JSON", async () => {
  using here = folder({ "bad.while": "x :=" });
  const { status, json: [run] } = await here.run("run", "bad.while", "--json");
  assert.deepEqual([status, run.status, run.results, run.error.line], [2, "error", [], 1]);
});

Deno.test("--eval runs a skeleton over a .sk file and its modules, or over a language", async () => {
  using here = folder({
    "sk/nat.sk": "type nat = | Z | S nat",
    "sk/main.sk": "open nat\nval upTo (n: nat): nat = branch n or let S m = n in upTo m end",
    "more.sk": `${WHILE_SK}\nval idle: stmt = Seq (Skip, Skip)`,
  });
  assert.equal((await here.run("run", "sk/main.sk", "--all", "--eval", "upTo (S Z)")).out, "S Z\nZ\n");
  assert.equal((await here.run("run", "--lang", "while", "--eval", "Skip")).out, "Skip\n");
  assert.equal((await here.run("run", "more.sk", "--lang", "while", "--eval", "idle")).out, "Seq (Skip, Skip)\n");
  assert.match((await here.run("run", "sk/main.sk", "--eval", "upTo ()")).err, /^--eval:1:\d+: type error/);
});

Deno.test("a program may be a Skel term, or come from standard input", async () => {
  using here = folder({ "p.TERM": 'Assign ("x", Plus (Const 1, Const 2))' });
  assert.equal((await here.run("run", "p.TERM", "--lang", "while")).out, "x = 3\n");
  assert.match((await here.run("analyse", ".", "--lang", "while")).out, /^result: x ∈ \[3, 3\]$/m);

  const bytes = [...new TextEncoder().encode(COUNT)];
  const readInput = (buffer: Uint8Array) => bytes.length === 0 ? null : (buffer[0] = bytes.shift()!, 1);
  assert.equal((await here.runWith({ readInput }, "run", "-", "--lang", "while")).out, "x = 3\n");
});
