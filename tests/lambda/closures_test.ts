import { lambda } from "../../domains/lambda/mod.ts";
import * as ready from "../../domains/primitives/mod.ts";
import { Membership } from "../../domains/primitives/closures_membership.ts";
import { analyse, Analyser } from "../../lib/language/analyser.ts";
import { Interpreter, run } from "../../lib/language/interpreter.ts";
import { Language } from "../../lib/language/language.ts";
import { checkContainment } from "../../lib/validate/containment.ts";
import { assert } from "../assert.ts";

/** Closures inside a variant, integers in environments, and every primitive's arguments in another order. */
const SEMANTICS = `
type name type lit type int type scope type fun
type term = | Num lit | Add (term, term) | Var name | Fun (name, term) | Apply (term, term)
type value = | Int int | Proc fun
val number : lit -> int
val plus : (int, int) -> int
val none : scope
val find : scope -> name -> value
val bind : (value, name, scope) -> scope
val close : (scope, term, name) -> fun
val reopen : fun -> (term, name, scope)
val eval (t: term) (s: scope): value =
  match t with
  | Num l -> let n = number l in Int n
  | Add (a, b) -> let Int m = eval a s in let Int n = eval b s in let k = plus (m, n) in Int k
  | Var x -> find s x
  | Fun (x, body) -> let f = close (s, body, x) in Proc f
  | Apply (a, b) ->
    let Proc f = eval a s in let v = eval b s in
    let (body, x, inner) = reopen f in let s1 = bind (v, x, inner) in eval body s1
  end
val main (t: term): value = eval t none`;

const DEFINITION = {
  name: "own",
  semantics: { file: "own.sk", text: SEMANTICS },
  entry: "main",
  observe: ["eval"],
  sharesCalls: true,
  calls: { sites: ["Apply"], functions: ["Fun"], nameOf: (program, point) => program.unfold(point)[0].text },
  types: {
    name: ready.names,
    lit: ready.literals,
    int: ready.integers,
    scope: ready.environments("value"),
    fun: ready.closures(),
  },
  values: {
    number: ready.toInteger,
    plus: ready.arithmetic("+"),
    none: ready.emptyEnvironment,
    find: ready.lookUp,
    bind: ready.extend,
    close: ready.makeClosure,
    reopen: ready.openClosure,
  },
  updates: { eval: ready.controlFlow(["Apply"]) },
};

function contained(language, text, options, steps) {
  const trial = { runs: 1, steps };
  return checkContainment(new Analyser(language, options), new Interpreter(language), language.load(text), trial);
}

Deno.test("a table gives a language of one's own a CFA", () => {
  const own = new Language(DEFINITION);
  const text = "Apply (Fun (f, Add (Apply (Var f, Num 1), Apply (Var f, Num 10))), Fun (x, Var x))";
  assert.deepEqual(run(own, text).results, ["Int 11"]);
  assert.equal(analyse(own, text).result.text, "Int [2, 11]");
  assert.equal(analyse(own, text, { context: 1 }).result.text, "Int [11, 11]");
  assert.deepEqual(analyse(own, text).calls.map(({ callees }) => callees.map(({ name }) => name)), [["f"], ["x"], [
    "x",
  ]]);
  assert.equal(contained(own, text).violation, undefined);
});

Deno.test("integers in environments are widened", () => {
  const count = "Fun (f, Fun (n, Apply (Apply (Var f, Var f), Add (Var n, Num 1))))";
  const own = new Language(DEFINITION);
  const text = `Apply (Apply (${count}, ${count}), Num 0)`;
  assert.equal(analyse(own, text).status, "complete");
  const { compared, violation } = contained(own, text);
  assert.deepEqual([compared > 1000, violation], [true, undefined]);
});

Deno.test("a primitive that does not fit says what it expects", () => {
  const misfit = (values) => () => new Language({ ...DEFINITION, values: { ...DEFINITION.values, ...values } }).check();
  assert.throws(misfit({ find: ready.extend }), /an environment, a name and a value/);
  assert.throws(misfit({ bind: ready.makeClosure }), /a closure as its result/);
  assert.throws(misfit({ close: ready.openClosure }), /one argument, a closure/);
});

Deno.test("membership looks inside a closure", () => {
  const { values } = lambda.definition;
  const forgetful = (signature) => {
    const { concrete, abstract } = values.mkClos(signature);
    return {
      concrete,
      abstract: (x, body, _, context) => abstract(x, body, { values: ready.vector.EMPTY, calls: "" }, context),
    };
  };
  const faulty = new Language({ ...lambda.definition, values: { ...values, mkClos: forgetful } });
  assert.equal(contained(lambda, "(λx y. y) (λz. z)").violation, undefined);
  assert.match(contained(faulty, "(λx y. y) (λz. z)").violation, /after the Lam/);
});

Deno.test("membership takes no stack, visits a shared object once, and ends on a cycle", () => {
  const membership = new Membership();
  const address = { index: 0, point: 0, calls: "", label: "" };
  let checks = 0;
  const holds = (node) => membership.holds(node, address, () => ++checks && node.good && node.parts.every(holds));
  const bottom = { good: true, parts: [] };
  let top = bottom;
  for (let i = 0; i < 50_000; i++) top = { good: true, parts: [top, top] };
  bottom.parts.push(top);
  assert.deepEqual([holds(top), checks], [true, 50_001]);
  bottom.good = false;
  assert.equal(holds(top), false);
});

Deno.test("a closure that shares what it captures has a short text", () => {
  const text = `(λd. ${"d (".repeat(60)}λz. z${")".repeat(60)}) (λv. (λa b c. c a b) v v)`;
  const [result] = run(lambda, text).results;
  assert.ok(result.startsWith("λc. c a b [a ↦ λc. c a b [") && result.length < 10_000);
  assert.equal(contained(lambda, text).violation, undefined);
});
