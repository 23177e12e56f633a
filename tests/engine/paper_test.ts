/** The paper's results, and the places where its rules had to be repaired. */
import { widenAtEveryPoint } from "../../lib/abstract/paper_updates.ts";
import { Machine } from "../../lib/concrete/machine.ts";
import { AnalysisContext } from "../../lib/abstract/findings.ts";
import { ClosedLattice } from "../../lib/values/unify.ts";
import { analyse, Interpreter, Language, run, Variant, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { skeletonOver } from "./support.ts";

const LOOP = "x := 0; while (x < 3) x := x + 1";
const CONCLUSION = "if (x == 0) skip else x := 0";

const textOf = (semantics, skeleton, options) => analyse(skeletonOver(semantics, skeleton), "", options).result.text;

Deno.test("the paper's loop runs to x = 3, and its algorithm gives [0, +∞]", () => {
  assert.deepEqual(run(whileLanguage, LOOP).results, ["x = 3"]);
  const { status, result } = analyse(whileLanguage, LOOP, { preset: "paper" });
  assert.deepEqual([status, result.text], ["complete", "x ∈ [0, +∞]"]);
});

Deno.test("the point 01 of the paper's program is Const 0, and unfolds to its literal", () => {
  const terms = new Language({ ...whileLanguage.definition, parse: undefined });
  const program = terms.load("Seq(Assign(x, Const 0), Assign(y, Const 1))");
  const { point } = program.at([0, 1]);
  assert.deepEqual([program.constructorOf(point), ...program.unfold(point)], ["Const", 0]);
  assert.deepEqual(program.pathOf(point), [0, 1]);
  assert.equal(program.at([0, 0]).text, "x");
  assert.deepEqual(program.unfold(0), [program.at([0]), program.at([1])]);
  assert.equal(program.at([2]), undefined);
});

Deno.test("the interpreter gives the same result on a plain term as on program points", () => {
  const program = whileLanguage.load(LOOP);
  const plain = (value) =>
    value instanceof Variant
      ? new Variant(value.tag, plain(value.payload))
      : Array.isArray(value)
      ? value.map(plain)
      : value;
  const interpreter = new Interpreter(whileLanguage);
  const endings = interpreter.explore(
    new Machine(program, 1000, Infinity),
    { commits: "never" },
    false,
    plain(program.nodes[0]),
  );
  assert.deepEqual([...endings].map(({ value }) => interpreter.show(program, value)), ["x = 3"]);
});

Deno.test("1: recursion that is no tail call is iterated, and Spec-Loop's answer is rejected", () => {
  const language = skeletonOver("type r = | A | B\nval f (u: ()): r = branch A or let A = f u in B end", "f ()");
  assert.deepEqual(run(language, "", { all: true, steps: 100 }).results, ["A", "B"]);
  const [repaired, paper] = [analyse(language, ""), analyse(language, "", { preset: "paper" })];
  assert.deepEqual([repaired.status, repaired.result.text], ["complete", "{A, B}"]);
  assert.deepEqual([paper.status, paper.result.text], ["unverified", "A"]);
});

function contextFor(program) {
  const { binding, stage } = whileLanguage;
  return new AnalysisContext(program, new ClosedLattice(binding.latticeOf(stage.entry.result)));
}

Deno.test("2: update_in widens the stored value by the incoming one", () => {
  const { binding } = whileLanguage;
  const sort = binding.sortNamed("int");
  const { before } = widenAtEveryPoint({ parameters: [sort], result: sort, lattice: binding.latticeOf });
  const context = contextFor(whileLanguage.load("skip"));
  const after = [0, 1].map((value) => before([binding.latticeOf(sort).abstract(value, context)], context)[0].bounds);
  assert.deepEqual(after, [{ low: 0, high: 0 }, { low: 0, high: Infinity }]);
});

Deno.test("3: an abstract store contains the stores that set fewer variables", () => {
  const lattice = whileLanguage.binding.latticeOf(whileLanguage.binding.sortNamed("store"));
  const program = whileLanguage.load("x := 1; if (rand(0, 1)) y := 2 else skip");
  const context = contextFor(program);
  const endings = new Interpreter(whileLanguage).explore(new Machine(program, 100, Infinity), { commits: "never" });
  const [fewer, more] = [...endings].map(({ value }) => value);
  const [small, large] = [fewer, more].map((store) => lattice.abstract(store, context));
  assert.ok(lattice.leq(small, large) && lattice.contains(large, fewer, context));
  assert.ok(!lattice.leq(large, small) && !lattice.contains(small, more, context));
  assert.equal(analyse(whileLanguage, program).result.text, "x ∈ [1, 1], y ∈ [2, 2]");
});

const NAT = "type nat = | Z | S nat  type r = | A | B | C  type list = | Nil | Cons (r, list)\n";

Deno.test("4: ⊤ matches every pattern, and binds ⊤ below", () => {
  assert.equal(textOf(NAT, "let n : nat in let S (S m) = n in (A, m)"), "(A, ⊤)");
});

Deno.test("5: a join keeps one payload for each constructor, and a widening bounds the depth", () => {
  const semantics = `${NAT} type out = | Ok r | Error nat | Other  val up (n: nat): nat = branch n or up (S n) end`;
  assert.equal(textOf(semantics, "branch Ok A or Error (S Z) or Ok B end"), "{Ok {A, B}, Error (S Z)}");
  assert.match(textOf(semantics, "up (S Z)"), /^S /);
});

Deno.test("6: growing sets of tuples and of closures are widened, and subsumed members dropped", () => {
  const semantics = `${NAT}
    val pairs (p: (nat, nat)): (nat, nat) = let (a, b) = p in branch p or pairs (S b, a) end
    val wrap (f: r -> r): r -> r = branch f or wrap (λ x : r → let y = f x in f y) end
    val longer (l: list): list = branch l or longer (Cons (A, l)) end
    val forever (l: list): list = let m = forever (Cons (A, l)) in Cons (B, m)`;
  for (const skeleton of ["pairs (Z, Z)", "wrap (λ x : r → x) A", "longer Nil", "forever Nil"]) {
    assert.equal(analyse(skeletonOver(semantics, skeleton), "").status, "complete", skeleton);
  }
  assert.equal(textOf(semantics, "let x : r in branch (A, C) or (x, C) end"), "({A, B, C}, C)");
  assert.equal(textOf(semantics, "branch (A, B) or (B, A) end"), "{(A, B), (B, A)}");
});

Deno.test("7: the first arm that matches wins, and every arm that may be the first is taken", () => {
  const arms = "match x with | A -> B | (A | B) -> C | _ -> x end";
  for (
    const [x, results] of [["A", "B"], ["B", "C"], ["branch A or B end", "{B, C}"], ["branch A or C end", "{B, C}"]]
  ) {
    assert.equal(textOf(NAT, `let x = ${x} in ${arms}`), results);
  }
  const failing = skeletonOver(NAT, "match A with | A -> (branch end : r) | _ -> B end");
  assert.deepEqual(run(failing, "", { all: true }).results, []);
  assert.equal(analyse(failing, "").result.reachable, false);
});

function assertGuardsRefine(language) {
  assert.equal(analyse(language, LOOP).result.text, "x ∈ [3, 3]");
  assert.equal(analyse(language, CONCLUSION).result.text, "x ∈ [0, 0]");
  assert.equal(analyse(language, `x := rand(-5, 5); ${CONCLUSION}`).result.text, "x ∈ [0, 0]");
  assert.equal(analyse(language, CONCLUSION, { preset: "paper" }).result.text, "x ∈ [-∞, +∞]");
}

Deno.test("8: guards refine the store", () => assertGuardsRefine(whileLanguage));

corpusTest("8: guards refine the store under the paper's own while.sk", () => {
  const file = new URL("../paper/while.sk", CORPORA);
  assertGuardsRefine(whileLanguage.withSemantics({ file: "while.sk", text: Deno.readTextFileSync(file) }));
});
