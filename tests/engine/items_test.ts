/** The ready-made items beyond integers, each through a skeleton or a program of a small language. */
import { analyse, Language, ready, run, validate } from "../../mod.ts";
import { assert } from "../assert.ts";
import { generateHeapLanguage } from "./generate_heap_language.ts";

const { language: ITEMS } = generateHeapLanguage(0, 0);
const START = "let two = add (one, one) in let bit01 = rand (zero, one) in ";

/** The result of a skeleton, in which `h`, `m` and `z` are an empty heap, map and set. */
function both(skeleton, options = {}) {
  const { semantics, values } = ITEMS.definition;
  const text = `${semantics.text}\nval h : heap<value>\nval m : map<value>\nval z : set<int>`;
  const empties = { h: ready.empty, m: ready.empty, z: ready.empty };
  const language = new Language({
    ...ITEMS.definition,
    semantics: { ...semantics, text },
    values: { ...values, ...empties },
  })
    .withSkeleton(START + skeleton);
  const { result, certified } = analyse(language, "", { ...options, certify: true });
  assert.equal(certified, true);
  return [result.text, run(language, "", { all: true }).results.toSorted()];
}

Deno.test("the latest object of a site is updated strongly, and older ones weakly", () => {
  const objects = "let (a, h) = alloc (h, Int zero) in let (b, h) = alloc (h, Int zero) in ";
  assert.deepEqual(both(`${objects}let h = save (h, b, Int two) in load (h, b)`), ["Int [2, 2]", ["Int 2"]]);
  assert.deepEqual(both(`${objects}let h = save (h, b, Int two) in load (h, a)`), ["Int [0, 0]", ["Int 0"]]);
  assert.deepEqual(both(`${objects}let h = save (h, a, Int two) in load (h, a)`), ["Int [0, 2]", ["Int 2"]]);
  assert.deepEqual(both(`${objects}eq (a, b)`), ["False", ["False"]]);
});

Deno.test("an address is stuck in a heap that lacks its object", () => {
  assert.deepEqual(both("let (a, _) = alloc (h, Null) in let (_, g) = alloc (h, Null) in load (g, a)")[1], []);
});

Deno.test("a guard refines a heap cell, and an array's length is related to what it came from", () => {
  const cell =
    "let (a, h) = alloc (h, Int bit01) in let Int n = load (h, a) in let True = less (n, one) in load (h, a)";
  assert.deepEqual(both(cell), ["Int [0, 0]", ["Int 0"]]);
  const array =
    "let n = add (bit01, one) in let (a, h) = newArray (h, n, Null) in let l = length (h, a) in less (bit01, l)";
  assert.deepEqual(both(array, { domain: "octagon" }), ["True", ["True"]]);
});

Deno.test("a map knows the keys that it surely has, and may have", () => {
  const map = "let m = put (m, one, Int two) in let m = put (m, bit01, Null) in ";
  assert.deepEqual(both(`${map}has (m, one)`), ["True", ["True"]]);
  assert.deepEqual(both(`${map}has (m, zero)`), ["{True, False}", ["False", "True"]]);
  assert.deepEqual(both(`${map}find (m, two)`), ["None", ["None"]]);
  assert.deepEqual(both(`${map}let m = drop (m, one) in has (m, one)`), ["False", ["False"]]);
  assert.deepEqual(both("let z = with_member (z, one) in let z = without (z, bit01) in z"), ["{1?}", ["{1}", "{}"]]);
});

Deno.test("a lifted function is applied to each of a few constants", () => {
  assert.deepEqual(both("let w = decimal bit01 in concat (ab, w)"), ['{"ab0", "ab1"}', ['"ab0"', '"ab1"']]);
});

Deno.test("floats have the infinities and NaN", () => {
  const quotient = "let a = real bit01 in let b = real zero in over (a, b)";
  assert.deepEqual(both(quotient), ["[-Infinity, Infinity] or NaN", ["Infinity", "NaN"]]);
  assert.deepEqual(both("let a = real one in let b = real two in over (a, b)"), ["[0.5, 0.5]", ["0.5"]]);
});

Deno.test("every operation on floats contains its results, on all ranges between some awkward floats", () => {
  const points = [-Infinity, -1e308, -1, -5e-324, -0, 0, 0.1, 1e308, Infinity];
  const ranges = points.flatMap((low, i) => points.slice(i).map((high) => ({ low, high, nan: false })));
  const { floats } = ready;
  const sort = { kind: "leaf" };
  const signature = { parameters: [sort, sort], result: sort, baseType: () => floats };
  const members = (range) => points.filter((each) => floats.contains(range, each));
  for (const operator of ["+", "-", "*", "/"]) {
    const { concrete, abstract } = ready.floatArithmetic(operator)(signature);
    for (const [a, b] of ranges.flatMap((a) => ranges.map((b) => [a, b]))) {
      const result = abstract(a, b);
      const holds = members(a).every((x) => members(b).every((y) => floats.contains(result, concrete(x, y))));
      assert.ok(holds, `[${a.low}, ${a.high}] ${operator} [${b.low}, ${b.high}]`);
    }
  }
});

for (const [domain, seed] of [["interval", 1], ["polyhedra", 2]]) {
  Deno.test(`the items keep the laws under ${domain}, with maps that hold maps`, async () => {
    const { properties } = await validate(generateHeapLanguage(seed, 0).language, { domain, seed, runs: 3 });
    assert.deepEqual(properties.filter(({ status }) => status === "failed"), []);
    assert.ok(properties.filter(({ status }) => status === "held").length > 80);
  });
}

Deno.test("the connectives follow their truth tables", () => {
  const text = "type b = | False | True\nval not : b -> b\nval both : (b, b) -> b\nval either : (b, b) -> b";
  const values = { not: ready.connective("not"), both: ready.connective("and"), either: ready.connective("or") };
  const language = new Language({ name: "logic", semantics: { file: "logic.sk", text }, entry: "", values });
  const pairs = ["(False, False)", "(False, True)", "(True, False)", "(True, True)"];
  const calls = [
    "not False",
    "not True",
    ...["both", "either"].flatMap((name) => pairs.map((pair) => `${name} ${pair}`)),
  ];
  assert.equal(calls.map((call) => analyse(language.withSkeleton(call), "").result.text[0]).join(""), "TFFFFTFTTT");
});
