/** Lists in brackets, in a semantics and in a program that is a term; and strings in the latter. */
import { analyse, c, Language, ready, run } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertRefused, load } from "./load.ts";

const TYPES = `type bit = | O | I  type list<a> = | Nil | Cons (a, list<a>)
  type stack = | Push (stack, bit) | Bottom  type table = | Row (bit, bit, table) | End\n`;

function valueOf(declarations, skeleton) {
  load(TYPES + declarations);
  return run(Language.ofSkeleton({ file: "main.sk", text: TYPES + declarations }, skeleton), "").results[0];
}

Deno.test("brackets write a term of any list-shaped type", () => {
  const cases = [
    ["list<bit>", "[O; I]", "Cons (O, Cons (I, Nil))"],
    ["list<list<bit>>", "[[], [I]]", "Cons (Nil, Cons (Cons (I, Nil), Nil))"],
    ["list<(bit, bit)>", "[(O, I)]", "Cons ((O, I), Nil)"],
    ["stack", "[O; I]", "Push (Push (Bottom, O), I)"],
    ["table", "[(O, I); both]", "Row (O, I, Row (I, O, End))"],
  ];
  for (const [type, term, value] of cases) {
    assert.equal(valueOf(`val both: (bit, bit) = (I, O)  val v: ${type} = ${term}`, "v"), value);
  }
});

Deno.test("brackets are patterns too", () => {
  const f = "val f (t: table): bit = match t with [] | [_] -> O | [(_, x); (I, _)] -> x | _ -> O end";
  assert.deepEqual(["[]", "[(O, I); (I, O)]", "[(O, I); (O, O)]"].map((list) => valueOf(f, `f ${list}`)), [
    "O",
    "I",
    "O",
  ]);
});

Deno.test("a list of no expected type has the only list type, or is refused", () => {
  load("type b = O  type l<a> = N | C (a, l<a>)  val f (x: b): l<b> = let y = [x; O] in y");
  const cases = [
    [`${TYPES} val f (): () = let y = «[O]» in ()`, "may be of the type list, stack or table"],
    ["type b = O  val f (): () = let y = «[O]» in ()", "no type here is a list"],
    [`${TYPES} val v: bit = «[O]»`, "this is a list but bit is expected"],
    [`${TYPES} val v: stack = [O; «End»]`, "has type table but bit is expected"],
    [`${TYPES} val f (t: table): () = let [«x»] = t in ()`, "matched by a tuple of 2"],
    [`${TYPES} val v: stack = [O; «]»`, "syntax error"],
  ];
  for (const [marked, cause] of cases) assertRefused(load, marked, cause);
  load(`${TYPES} val v: stack = [${"O; ".repeat(280)}I]`);
  assert.throws(() => load(`${TYPES} val v: stack = [${"O; ".repeat(5000)}I]`), /nested more than 300 deep/);
});

const echo = new Language({
  name: "echo",
  semantics: {
    file: "echo.sk",
    text: `${TYPES} type int  type name
      type p = | Bits list<bit> | Stack stack | Table table | Codes list<int> | Letters list<name> | Name name
      val go (x: p): p = x`,
  },
  entry: "go",
  types: { int: ready.integers, name: ready.names },
});

Deno.test("a program writes lists with brackets, and lists of characters as strings", () => {
  const cases = [
    ["Bits [O; I]", "Bits (Cons (O, Cons (I, Nil)))"],
    ["Bits [ ]", "Bits Nil"],
    ["Stack [O, I]", "Stack (Push (Push (Bottom, O), I))"],
    ["Table [(O, I)]", "Table (Row (O, I, End))"],
    ['Letters "a😀"', "Letters (Cons (a, Cons (😀, Nil)))"],
    ['Letters ["ab"; c]', "Letters (Cons (ab, Cons (c, Nil)))"],
    ['Codes "A\\n"', "Codes (Cons (65, Cons (10, Nil)))"],
    ['Name "ab"', "Name ab"],
  ];
  for (const [program, value] of cases) assert.deepEqual(run(echo, program).results, [value]);
  assert.equal(analyse(echo, "Codes [1; 2]").status, "complete");
});

Deno.test("each link of a program's list has the place of its member, and a list has any length", () => {
  const program = echo.load("Bits [O;\n  I]");
  assert.deepEqual(program.pointsWith(["Cons"]).map((point) => program.placeOf(point)), [{ line: 1, column: 6 }, {
    line: 2,
    column: 3,
  }]);
  assert.equal(echo.load(`Codes [${"1; ".repeat(50_000)}2]`).nodes.length, 50_003);
});

Deno.test("a list or a string in the wrong place is refused", () => {
  const cases = [
    ["«Letters ab»", "expected list<name> but found `ab`"],
    ["«Name [a]»", "expected name but found a list"],
    ["Bits «[[O]]»", "expected bit but found a list"],
    ['Bits «"O"»', "expected bit but found a character of a string"],
    ["Table [(O, I); «O]»", "but found a tuple of 2"],
  ];
  for (const [marked, cause] of cases) assertRefused((text) => echo.load(text), marked, cause);
});

Deno.test("an unspecified type is given a list as an array", () => {
  const terms = new Language({ ...c.definition, parse: undefined });
  const body = 'Seq (Eval (Assign (z, Const 2)), Block ([x; "y"], Eval (Assign (y, Const 1))))';
  assert.deepEqual(run(terms, `Program (Skip, main, [Function (main, ${body})])`).results, ["z = 2"]);
});
