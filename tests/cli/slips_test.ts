/** What a new user is told after a likely slip. */
import { assert } from "../assert.ts";
import { COUNT, folder } from "./support.ts";

for (
  const [line, message] of [
    ["analyse count.while --html -", /cannot write -: an output needs the name of a file/],
    ["compare count.while --csv -", /cannot write -: an output needs the name of a file/],
    ["analyse - - --lang while", /cannot read standard input: it has been read already/],
    ["check count.while", /`check` takes a Skel file, but count.while is a while program/],
    ["run count.while --eval Z", /--eval takes a Skel file, but count.while is a while program/],
    ["compare count.while --widening narrow --baseline 2", /no configuration at that position; there are "interval/],
  ]
) {
  Deno.test(`\`${line}\` is refused with its cause`, async () => {
    using here = folder({ "count.while": COUNT });
    const { status, err } = await here.run(...line.split(" "));
    assert.match(err, message);
    assert.deepEqual([status, here.list()], [2, ["count.while"]]);
  });
}

Deno.test("`new` suggests commands in the form in which it was started", async () => {
  using here = folder();
  assert.match((await here.runWith({ isTask: true }, "new", "a")).out, /^ {2}deno task validate --lang \.\/a$/m);
  assert.match((await here.run("new", "b")).out, /^ {2}marrow validate --lang \.\/b$/m);
});

Deno.test("a syntax error in While says how the usual syntax of other languages is written", async () => {
  for (
    const [text, ending] of [
      ["x = 1", "; an assignment is written `x := e`"],
      ["x := y / 2", "; the operators are `* + - < <= > >= == !=`"],
      ["while (x < 3 && y) skip", "; the operators are `* + - < <= > >= == !=`"],
      ["if (x % 3) skip", "; the operators are `* + - < <= > >= == !=`"],
      ["if (x = 3) skip", "; the operators are `* + - < <= > >= == !=`"],
      ["while x < 1 do skip", "; a test stands in brackets"],
      ["x := ;", "but found `;`"],
    ]
  ) {
    using here = folder({ "p.while": text });
    const [first] = (await here.run("run", "p.while")).err.split("\n");
    assert.ok(first.endsWith(ending), first);
  }
});
