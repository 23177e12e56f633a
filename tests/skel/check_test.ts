import { parseTerm } from "../../lib/model/term_parser.ts";
import { checkSemantics } from "../../lib/skel/check.ts";
import { sameType, showType, substitute } from "../../lib/skel/types.ts";
import { assert } from "../assert.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { EXPECTED } from "./files/expected.ts";
import { FILES, load, skeletonIn, textsIn } from "./load.ts";
import { resultsOf } from "./reference.ts";
import { validateSemantics } from "./validate_core.ts";

const SAMPLES = textsIn(FILES);
const sample = (file) => load(SAMPLES.get(file), SAMPLES);
const results = (semantics, text) => [...resultsOf(skeletonIn(semantics, text)).results];

corpusTest("every public Skel file is well typed", () => {
  const texts = textsIn(new URL("skel/", CORPORA));
  assert.ok(texts.has("nat_open.sk") && texts.has("sudoku.sk"));
  for (const text of texts.values()) assert.ok(load(text, texts).values.size > 0);
});

Deno.test("every shipped semantics is well typed", () => {
  const domains = new URL("../../domains/", import.meta.url);
  const folders = [...Deno.readDirSync(domains)].filter((entry) => entry.isDirectory);
  const texts = folders.flatMap(({ name }) => [...textsIn(new URL(`${name}/`, domains)).values()]);
  assert.ok(texts.length > 0);
  for (const text of texts) load(text);
});

for (const file of SAMPLES.keys()) {
  Deno.test(`the core of ${file} gives the expected results`, () => {
    const semantics = sample(file);
    assert.ok([...semantics.values.values()].every((value) => value.body));
    const rows = EXPECTED.filter((row) => row.file === file);
    assert.ok(rows.length > 0);
    for (const { skeleton, results } of rows) {
      assert.deepEqual(
        resultsOf(skeletonIn(semantics, skeleton)),
        { results: new Set(results), complete: true },
        skeleton,
      );
    }
  });
}

Deno.test("the examples of the manual are right", () => {
  const manual = Deno.readTextFileSync(new URL("../../docs/skel.md", import.meta.url));
  const [semantics, term] = [...manual.matchAll(/```skel\n(.*?)```/gs)].map((block) => block[1]);
  const [, skeleton, result] = /The skeleton `(.*?)` gives\s`(.*?)`/s.exec(manual);
  assert.deepEqual(results(load(semantics), skeleton), [result]);
  assert.equal(parseTerm({ file: "manual", text: term }).tag, "Seq");
});

Deno.test("the validator notices a wrong type, a wrong index and a free variable", () => {
  const faults = [
    (arm) => arm.body.type = { kind: "tuple", items: [] },
    (arm) => arm.pattern.index = 0,
    (arm) => arm.body.args[0].variable = { ...arm.body.args[0].variable },
  ];
  for (const plant of faults) {
    const semantics = sample("peano.sk");
    plant(semantics.values.get("add").body.body.term.body.arms[1]);
    assert.throws(() => validateSemantics(semantics), assert.AssertionError);
  }
});

Deno.test("type arguments are inferred, and default to ()", () => {
  const semantics = sample("functions.sk");
  const typeOf = (text) => showType(skeletonIn(semantics, text).type);
  assert.equal(typeOf("map succ"), "list<nat> -> list<nat>");
  assert.equal(typeOf("map"), "(() -> ()) -> list<()> -> list<()>");
  assert.equal(typeOf("(Nil, Cons (Nil<nat>, Nil))"), "(list<()>, list<list<nat>>)");
  assert.equal(typeOf("branch end"), "()");
  assert.equal(typeOf("\\f x -> let S _ = f (S x) in x"), "(nat -> nat) -> nat -> nat");
  assert.deepEqual(skeletonIn(semantics, "map even").callee.typeArgs.map(showType), ["nat", "()"]);
});

Deno.test("aliases are expanded, and types can be compared and instantiated", () => {
  const { types, values } = load(`
    type t  type box<_>  type m<a> = s -> (a, s)  type s := box<t>
    val get<a> : m<a>  val plain : box<t> -> (t, box<t>)  val one : t`);
  const [get, plain, one] = [...values.values()].map((value) => value.type);
  assert.deepEqual([...types.keys()], ["t", "box"]);
  assert.equal(showType(get), "box<t> -> (a, box<t>)");
  assert.ok(!sameType(get, plain));
  assert.ok(sameType(substitute(get, [one]), plain));
  assert.ok(!sameType(one, load("type t val one : t").values.get("one").type));
});

Deno.test("a module is read once, beside the file that needs it, and its names are qualified", () => {
  const reads = [];
  const semantics = checkSemantics({ file: "modules.sk", text: SAMPLES.get("modules.sk") }, (file, from) => {
    reads.push(`${from} reads ${file}`);
    return { file, text: SAMPLES.get(file) };
  });
  assert.deepEqual(reads, ["modules.sk reads stack.sk", "modules.sk reads peano.sk"]);
  assert.deepEqual([...semantics.types.keys()], ["peano::nat", "stack::stack", "stack::popped", "queue"]);
  assert.equal(showType(semantics.values.get("stack::pop").type), "stack::stack -> stack::popped");
});

Deno.test("a file's own names hide opened ones, and a later `open` hides an earlier", () => {
  const modules = new Map([
    ["a.sk", "type t = A val x : t = A val y : t = A val z : t = A"],
    ["b.sk", "type t = B val x : t = B val y : t = B"],
  ]);
  const semantics = load("open a open b type u = C val x : u = C", modules);
  assert.deepEqual(results(semantics, "(x, y, z, a::x)"), ["(C, B, A, A)"]);
});

Deno.test("a shared constructor is told apart by its argument, and a shared field by the other fields", () => {
  const semantics = load("type t = A | B  type u = A t  type p = (x: t)  type q = (x: t, y: t)");
  assert.equal(showType(skeletonIn(semantics, "(A, A A, (x = B), (y = B, x = B))").type), "(t, u, p, q)");
});

Deno.test("a curried binder over a monad of pairs is not taken for a paired one", () => {
  const semantics = load(`
    type t = A | B  type m<a> = (a, t -> t)
    val bind<a, b> ((v, _): m<a>) (f: a -> m<b>): m<b> = f v
    val ret<a> (v: a): m<a> = (v, \\x: t -> x)`);
  assert.deepEqual(results(semantics, "let (v, _) = let x =%bind ret A in ret (x, B) in v"), ["(A, B)"]);
});

Deno.test("a file may be saved in many ways", () => {
  const text = SAMPLES.get("state_monad.sk");
  const variants = [
    `\ufeff${text}`,
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    text.replaceAll(" ", "\t"),
    text.replaceAll(" ", "\u00a0"),
    text.trimEnd(),
    text.replaceAll("\n", "(* é (* nested *) ( * *)(**)"),
    text.replaceAll("→", "->").replaceAll("λ", "\\"),
  ];
  const { skeleton, results: expected } = EXPECTED.find((row) => row.file === "state_monad.sk");
  for (const variant of variants) assert.deepEqual(results(load(variant), skeleton), expected);
  assert.equal(load("").values.size, 0);
});

Deno.test("names that JavaScript or other languages reserve are ordinary", () => {
  const semantics = load(`
    type __proto__ = | Object | É'1  type constructor = (toString: __proto__, __proto__: __proto__)  type void = |
    val valueOf ((if, true): (constructor, __proto__)): constructor = if <- (__proto__ = true)
    val letter (inner: __proto__) (ending: ()) (order: ()): __proto__ = let fun = inner in fun`);
  assert.deepEqual(
    results(semantics, "let x = letter É'1 () () in valueOf ((toString = Object, __proto__ = Object), x)"),
    [
      "(toString = Object, __proto__ = É'1)",
    ],
  );
});

Deno.test("a node's span is its text, without the blanks after it", () => {
  const text = "let (a, S b)  =  (Z, S Z)  in  add a (S b)  (* done *) ";
  const { span, pattern, bound, body } = skeletonIn(sample("peano.sk"), text);
  const spans = [span, pattern.span, pattern.items[1].span, bound.span, body.callee.span, body.span];
  assert.deepEqual(spans.map(({ start, end }) => text.slice(start, end)), [
    "let (a, S b)  =  (Z, S Z)  in  add a (S b)",
    "(a, S b)",
    "S b",
    "(Z, S Z)",
    "add",
    "add a (S b)",
  ]);
});
