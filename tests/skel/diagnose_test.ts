/** What `check` reports: every type error, and the missing and unreachable arms. */
import { Random } from "../../lib/model/random.ts";
import { checkSemantics, diagnose } from "../../lib/skel/check.ts";
import { assert } from "../assert.ts";
import { folder } from "../cli/support.ts";
import { generateSemantics } from "./generate_semantics.ts";

const NAT = "type nat = | Z | S nat  type bit = | O | I  type pair = (a: bit, b: nat)  val inc : nat -> nat\n";
const diagnosed = (text) => diagnose({ file: "main.sk", text });

/** The findings of one kind must be at just the places between « and ». Gives their messages. */
function assertMarked(kind, marked) {
  const text = NAT + marked.replace(/[«»]/g, "");
  const found = diagnosed(text);
  if (kind === "warnings") assert.deepEqual(found.errors, []);
  const remarked = found[kind].reduceRight(
    (all, { span: { start, end } }) => `${all.slice(0, start)}«${all.slice(start, end)}»${all.slice(end)}`,
    text,
  );
  assert.equal(remarked.slice(NAT.length), marked, found[kind].map(({ message }) => message).join("\n"));
  return found[kind].map(({ message }) => message);
}

Deno.test("every error is given: in declarations, arms, branches, lets and the parts of a term", () => {
  const cases = [
    "type t = | A «nta» | B («bti», nat)  val f : «foo» -> «bar»  val g (x: nat): bit = «x»",
    "val f (x: nat): nat = match x with | Z -> «O» | S n -> «inc» | «I» -> «y» end",
    "val f (x: nat): nat = branch «O» or x or inc «I» end",
    "val f (x: nat): nat = let y = inc «O» in let z = inc «w» in «I»",
    "val f (x: nat): (nat, nat, pair) = («p», «q», (a = «Z», b = «O»))",
    "val f «(x)» «(y)»: nat = «z»",
    "type t  type «t»  val v : nat  val «v» : bit  val c : nat = S «c»",
  ];
  for (const marked of cases) assertMarked("errors", marked);
});

Deno.test("one error causes no others", () => {
  const cases = [
    "val f (x: «nta»): nat = let y = inc x in match x with | O -> y | I -> x.1 end",
    "val f (x: nat): nat = let (y, z) = «dec» x in let u = z.2 in let I = y in inc y",
    "val f (x: nat): nat = match x with | «Succ» (m, k) -> inc m | Z -> x end",
    "type m = «nta»  val g : m -> m  val f (x: nat): bit = let y = g x in g y",
    "binder @ = «bnid»  val f (x: nat): nat = let y =@ inc x in let z =@ y in z",
    "type other = | O  val f (x: nat): nat = «g» O (O, []) (\\y : nat -> O)",
    "type u = v  type v = «u»  val f (x: u): nat = x",
    "val f<a> (x: a) (y: «nta»): a = f x y",
  ];
  for (const marked of cases) assertMarked("errors", marked);
});

Deno.test("a damaged semantics has errors just if it is refused, and that error is among them", () => {
  const random = new Random(0);
  let several = 0;
  for (let seed = 0; seed < 60; seed++) {
    const words = generateSemantics(seed).text.split(/\b/);
    const isName = (word) => /^[a-z]/i.test(word) && !/^(type|val|binder|let|in|branch|or|end|match|with)$/.test(word);
    const places = [...words.keys()].filter((i) => isName(words[i]));
    for (let edits = random.below(4); edits > 0; edits--) {
      const at = random.pick(places);
      words[at] = random.pick(places.map((i) => words[i]).filter((word) => word < "a" === words[at] < "a"));
    }
    const source = { file: "main.sk", text: words.join("") };
    const errors = diagnose(source).errors.map((error) => error.render());
    if (errors.length > 1) several++;
    if (errors.length === 0) checkSemantics(source);
    else assert.throws(() => checkSemantics(source), (first) => errors.includes(first.render()), source.text);
  }
  assert.ok(several > 10);
});

Deno.test("a missing arm is named by a pattern, and an unreachable one is pointed at", () => {
  const warned = (body) => assertMarked("warnings", `val f (x: nat) (y: bit) (r: pair): () = ${body} end`);
  assert.match(warned("«match x» with Z -> () | S Z -> ()")[0], /no arm for `S \(S _\)`$/);
  assert.match(warned("«match (x, y)» with (Z, _) -> () | (_, I) -> ()")[0], /no arm for `\(S _, O\)`$/);
  assert.match(warned("«match r» with (a = O) -> ()")[0], /no arm for `\(a = I, b = _\)`$/);
  assert.match(warned("match x with Z | S Z -> () | «S Z» -> () | S _ -> () | «n» -> ()")[0], /unreachable/);
  assert.deepEqual(warned("let S n = x in match (y, n) with (O, _) | (_, Z) -> () | (I, S _) -> ()"), []);
});

Deno.test("the warnings of random matches agree with trying every value", () => {
  const random = new Random(1);
  const part = (depth) =>
    depth > 0 && random.below(4) === 0
      ? { choices: [part(depth - 1), part(depth - 1)] }
      : random.pick([{}, { name: "A" }, { name: "B" }, { name: "C", inner: {} }, { name: "C", inner: { name: "O" } }]);
  const show = ({ choices, name = "_", inner }) =>
    choices ? `(${choices.map(show).join(" | ")})` : inner ? `${name} ${show(inner)}` : name;
  const takes = ({ choices, name, inner }, value) =>
    choices?.some((each) => takes(each, value)) ??
      (name === undefined || (name === value[0] && (!inner || takes(inner, value.slice(1)))));
  const singles = ["A", "B", "CO", "CI"];
  const values = singles.flatMap((a) => singles.map((b) => [a, b]));
  for (let round = 0; round < 150; round++) {
    const arms = Array.from({ length: 1 + random.below(7) }, () => [part(2), part(2)]);
    const lines = arms.map((arm) => `\n| (${arm.map(show)}) -> ()`).join("");
    const text = `type b = O | I  type t = A | B | C b  val f (x: (t, t)): () = match x with ${lines} end`;
    const taken = values.map((value) => arms.findIndex((arm) => arm.every((each, i) => takes(each, value[i]))));
    const expected = [-1, ...arms.keys()].filter((arm) => taken.includes(arm) === arm < 0).map((arm) => arm + 2);
    assert.deepEqual(diagnosed(text).warnings.map(({ line }) => line), expected, text);
  }
});

Deno.test("a match may have thousands of arms", () => {
  const names = Array.from({ length: 3000 }, (_, i) => `C${i}`);
  const arms = names.slice(1).map((name) => `| ${name} -> ()`).join(" ");
  const { warnings } = diagnosed(`type t = ${names.join(" | ")}  val f (x: t): () = match x with ${arms} end`);
  assert.deepEqual(warnings.map(({ message }) => message), ["this `match` has no arm for `C0`"]);
});

Deno.test("`check` fails on errors, passes on warnings, and shows a module's once", async () => {
  using here = folder({
    "bad/m.sk": "val f : a -> b",
    "bad/user.sk": "require m\nval g : c",
    "partial.sk": `${NAT}val f (x: bit): () = match x with O -> () end`,
  });
  const bad = await here.run("check", "bad");
  assert.deepEqual([bad.status, bad.out], [2, ""]);
  assert.deepEqual(bad.err.match(/^\S+: type error/gm).map((line) => line.split(": ")[0]), [
    "bad/m.sk:1:9",
    "bad/m.sk:1:14",
    "bad/user.sk:2:9",
  ]);
  const { status, out, err } = await here.run("check", "partial.sk");
  assert.deepEqual([status, out], [0, "partial.sk: ok, with 1 warning\n"]);
  assert.match(err, /^partial.sk:2:22: warning: this `match` has no arm for `I`\n/);
});
