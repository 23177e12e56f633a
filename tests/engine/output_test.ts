import { c, Language, primitive, ready, run, UNIT } from "../../mod.ts";
import { assert } from "../assert.ts";

const SEMANTICS = `
type lit
type program = | Say lit | Fail | Both (program, program) | Either (program, program) | Tried (lit, program) | Forever lit
val say : lit -> ()
val go (p: program): () =
  match p with
  | Say l -> say l
  | Fail -> (branch end : ())
  | Both (a, b) -> go a; go b
  | Either (a, b) -> branch go a or go b end
  | Tried (l, a) -> branch say l; go a or say l; go Fail end
  | Forever l -> say l; go p
  end`;

const bytes = new Language({
  name: "bytes",
  semantics: { file: "bytes.sk", text: SEMANTICS },
  entry: "go",
  types: { lit: ready.literals },
  values: {
    say: primitive([ready.literals], "()", {
      concrete: (byte, context) => (context.print(byte === 0 ? "💥".repeat(5000) : byte), UNIT),
      abstract: () => UNIT,
    }),
  },
});

Deno.test("the output is that of the path that gave the result", () => {
  assert.equal(run(bytes, "Both (Say 97, Either (Both (Say 98, Fail), Say 99))").output, "ac");
  assert.equal(run(bytes, "Either (Say 97, Say 98)", { all: true }).output, "a");
});

Deno.test("a filter at the head of a branch prints once", () => {
  assert.equal(run(bytes, "Tried (97, Say 98)").output, "ab");
  assert.equal(run(bytes, "Tried (97, Say 98)", { derivation: true }).output, "ab");
});

Deno.test("a run that is stuck has the output of the path that got furthest", () => {
  assert.equal(run(bytes, "Either (Both (Say 97, Both (Say 98, Fail)), Both (Say 99, Fail))").output, "ab");
});

Deno.test("bytes are read as UTF-8", () => {
  assert.equal(run(bytes, "Both (Say 195, Both (Say 169, Say 255))").output, "é\uFFFD");
});

Deno.test("endless output puts a run out of budget, and is kept", () => {
  const { status, output } = run(bytes, "Forever 0");
  assert.deepEqual([status, output.slice(0, 4)], ["budget", "💥💥"]);
});

Deno.test("a C program's exit status is the value of main or of exit", () => {
  const bodies = ["return 3;", "", "exit(-4);", "assert(0);"];
  assert.deepEqual(bodies.map((body) => run(c, `int main() { ${body} }`).exit), [3, 0, -4, undefined]);
});
