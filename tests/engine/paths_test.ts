/** Guards and relations reach an integer wherever it is held, in a language that has no store. */
import { analyse, Language, primitive, ready, UNIT, validate, Variant } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSound, skeletonOver } from "./support.ts";

const truth = (holds) => new Variant(holds ? 0 : 1, UNIT);

const functional = new Language({
  name: "functional",
  semantics: { file: "functional.sk", text: Deno.readTextFileSync(new URL("files/functional.sk", import.meta.url)) },
  entry: "main",
  observe: ["eval"],
  assertions: ["Assert"],
  types: { name: ready.names, lit: ready.literals, int: ready.integers, env: ready.environments("value") },
  values: {
    number: ready.toInteger,
    zero: ready.integerConstant(0),
    one: ready.integerConstant(1),
    rand: ready.between,
    add: ready.arithmetic("+"),
    sub: ready.arithmetic("-"),
    mul: ready.arithmetic("*"),
    less: ready.comparison("<"),
    equal: ready.comparison("=="),
    same: (signature) =>
      primitive([ready.names, ready.names], "variant", {
        concrete: (a, b) => truth(a === b),
        abstract: (a, b) => [a, b].includes(ready.ANY_TOKEN) ? signature.lattice(signature.result).top : truth(a === b),
      })(signature),
    empty: ready.emptyEnvironment,
    lookUp: ready.lookUp,
    extend: ready.extend,
    holds: ready.assertionHolds,
    fails: ready.assertionFails,
    typeError: ready.alarm("type-error"),
  },
});

/** The certified analysis of a program, which must also contain its runs. */
function checked(program, options = {}) {
  const text = program.startsWith("Define") ? program : `Main (${program})`;
  assert.ok(assertSound(functional, options, [text], { runs: 12 }) > 0);
  return analyse(functional, text, options);
}

const verdictOf = (program, options) => checked(program, options).assertions.map(({ verdict }) => verdict).join();
const bound = (name, value, body) => `Let (${name}, ${value}, ${body})`;
const COIN = "Less (Rand (0, 1), Num 1)";

Deno.test("a guard refines an integer in an environment, a pair and a list", () => {
  const places = [
    ["Rand (0, 10)", "Var x"],
    ["Both (Rand (0, 10), Num 1)", "First (Var x)"],
    ["Push (Rand (0, 10), Empty)", "Head (Var x)"],
  ];
  for (const [value, read] of places) {
    assert.equal(checked(bound("x", value, `If (Less (${read}, Num 5), ${read}, Num 0)`)).result.text, "Int [0, 4]");
  }
});

Deno.test("a numeric domain relates integers in different places", () => {
  const program = bound(
    "p",
    "Both (Rand (0, 9), Num 0)",
    bound("l", "Push (Add (First (Var p), Rand (1, 2)), Empty)", "Assert (Less (First (Var p), Head (Var l)))"),
  );
  assert.deepEqual([{}, { domain: "octagon" }].map((options) => verdictOf(program, options)), ["unknown", "proved"]);
});

Deno.test("a match narrows the place that its value came from", () => {
  // The parameter joins both kinds of value, as a recursion's does.
  const program = (use) => `Define (f, x, If (${COIN}, Call (f, Nothing), ${use}), Main (Call (f, Rand (0, 9))))`;
  const use = "Add (Var x, Num 1)";
  assert.deepEqual(checked(program(use)).alarms.map(({ kind }) => kind), ["type-error"]);
  const guarded = checked(program(`If (IsNothing (Var x), Num 0, ${use})`));
  assert.deepEqual([guarded.alarms, guarded.result.text], [[], "Int [0, 10]"]);
});

const DOUBLE = "Define (double, n, If (Less (Var n, Num 1), Num 0, Add (Num 2, Call (double, Add (Var n, Num -1)))), ";

Deno.test("a recursive function has a relational summary", () => {
  const program = `${DOUBLE}Main (${
    bound("a", "Rand (0, 999)", "Assert (Equal (Call (double, Var a), Add (Var a, Var a)))")
  }))`;
  assert.deepEqual([{}, { domain: "polyhedra" }].map((options) => verdictOf(program, options)), ["unknown", "proved"]);
});

Deno.test("a folded list keeps its members, and its length as a number", () => {
  const list = "Repeat (Var n, Rand (3, 7))";
  const withN = (body) => bound("n", "Rand (0, 500)", body);
  assert.equal(checked(withN(`Head (${list})`)).result.text, "Int [3, 7]");
  assert.equal(verdictOf(withN(`Assert (Equal (Length (${list}), Var n))`), { domain: "polyhedra" }), "proved");
  assert.equal(verdictOf(withN(`Assert (Less (Length (${list}), Var n))`), { domain: "polyhedra" }), "fails");
  assert.match(checked(withN(list), { domain: "octagon" }).result.text, /Cons \(\[3, 7\], ints\).*length \[0, 49\d\]/);
});

Deno.test("two reads of a folded list are not one integer", () => {
  const program = "Define (f, l, If (" + COIN + ", Call (f, Push (Rand (0, 1), Var l)), " +
    "Assert (Equal (Head (Var l), Head (Call (g, Var l))))), " +
    "Define (g, l, Push (Rand (0, 1), Var l), Main (Call (f, Push (Num 0, Empty)))))";
  assert.equal(verdictOf(program, { domain: "polyhedra" }), "unknown");
});

Deno.test("contexts and cases need no help from the language", () => {
  const factorial =
    "Define (fact, n, If (Less (Var n, Num 1), Num 1, Mul (Var n, Call (fact, Add (Var n, Num -1)))), " +
    "Main (Assert (Less (Call (fact, Rand (0, 4)), Num 25))))";
  const verdicts = [{}, { cases: 5 }, { context: 6 }].map((options) => verdictOf(factorial, options));
  assert.deepEqual(verdicts, ["unknown", "proved", "proved"]);
});

Deno.test("recursion that constants steer is followed, and a widening of any other is named", () => {
  const exact = checked("Length (Repeat (Num 40, Num 1))");
  assert.deepEqual([exact.result.text, exact.notes, exact.stats.widenings], ["Int [40, 40]", [], 0]);
  assert.match(
    checked("Length (Repeat (Rand (0, 40), Num 1))").notes.join(),
    /`repeat` recurses on values that are not/,
  );
  assert.match(
    checked("Length (Repeat (Num 4000, Num 1))").notes.join(),
    /argument 1 of `repeat` takes too many values/,
  );
});

Deno.test("a tree folds to its members", () => {
  const semantics = `type t = | A | B  type tree = | Tip t | Node (tree, tree)
    val grow (): tree = branch Tip A or let l = grow () in let r = grow () in Node (l, r) end
    val pick (x: tree): t = match x with Tip a -> a | Node (l, r) -> branch pick l or pick r end end`;
  assert.equal(analyse(skeletonOver(semantics, "let x = grow () in pick x"), "", { certify: true }).result.text, "A");
});

Deno.test("the language validates", async () => {
  const { properties } = await validate(functional, { runs: 8, domain: "octagon" });
  assert.deepEqual(properties.filter(({ status }) => status === "failed"), []);
});
