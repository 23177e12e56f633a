import { InputError } from "../../lib/model/input_error.ts";
import { Random } from "../../lib/model/random.ts";
import { SKEL_NESTING_LIMIT } from "../../lib/skel/parse.ts";
import { inferenceRules } from "../../lib/skel/rules.ts";
import { assert } from "../assert.ts";
import { FILES, load, refusal, textsIn } from "./load.ts";

const PRELUDE = `type n = Z | S n | P (n, n)  type r = (f: r)  type box<a> = Box a  type k = K (() -> k)
val bind<a, b> ((x, f): (a, a -> b)): b = f x  binder @ = bind
`;
const times = (count, text, separator = " ") =>
  Array.from({ length: count }, (_, index) => text(index)).join(separator);
const nest = (depth, open, core, close = "") => open.repeat(depth) + core + close.repeat(depth);

const NESTED = {
  "brackets": (depth) => `val x : n = ${nest(depth, "(", "Z", ")")}`,
  "constructors": (depth) => `val f (): n = ${nest(depth, "P (Z, ", "Z", ")")}`,
  "records": (depth) => `val f (x: r): r = ${nest(depth, "(f = ", "x", ")")}`,
  "updates": (depth) => `val f (x: r): r = ${nest(depth >> 1, "x <- (f = ", "x", ")")}`,
  "projections": (depth) => `val f (x: r): r = x${".f".repeat(depth)}`,
  "lambdas": (depth) => `val f (): k = ${nest(depth >> 1, "K (\\() -> ", "f ()", ")")}`,
  "patterns": (depth) => `val f (x: n): n = let ${nest(depth, "P (Z, Z | ", "_", ")")} = x in x`,
  "matches": (depth) => `val f (x: n): n = ${nest(depth, "match x with _ -> ", "x", " end")}`,
  "branches": (depth) => `val f (x: n): n = ${nest(depth, "branch ", "x", " end")}`,
  "lets": (depth) => `val f (x: n): n = ${nest(depth, "let y =@ ", "x", " in y")}`,
  "bracketed types": (depth) => `val x : ${nest(depth, "(", "n", ")")}`,
};

for (const [name, text] of Object.entries(NESTED)) {
  Deno.test(`${name} nest up to the limit, and are refused past it`, () => {
    inferenceRules(load(PRELUDE + text(SKEL_NESTING_LIMIT - 2)));
    for (const depth of [SKEL_NESTING_LIMIT + 4, 20_000]) {
      const { message, line } = refusal(() => load(PRELUDE + text(depth)));
      assert.deepEqual([message, line], [`nested more than ${SKEL_NESTING_LIMIT} deep`, 3]);
    }
  });
}

Deno.test("rows of projections, arrows and parameters add up across brackets", () => {
  const texts = [
    `val f (x: r): r = ${nest(100, "(", "x", `${".f".repeat(150)})`)}`,
    `val x : ${nest(100, `(${"n -> ".repeat(150)}`, "n", ")")}`,
    `val x : n = ${nest(100, `\\${"_ ".repeat(150)} -> `, "Z")}`,
  ];
  for (const text of texts) assert.match(refusal(() => load(PRELUDE + text)).message, /nested more than \d+ deep/);
});

Deno.test("flat repetition has no limit", () => {
  const count = 3000;
  const texts = [
    `val f (x: n): n = ${"let x = S x in ".repeat(count)} x`,
    `val f (x: n): n = ${"f x; ".repeat(count)} x`,
    `val f (x: n): n = ${"let x =@ f x in f x ;@ ".repeat(count / 2)} x`,
    `val f (x: n): n = ${"let x = P (x, x) in ".repeat(count)} x`,
    `type t = ${times(count, (i) => `| C${i}`)} val f (x: t): t = match x with ${
      times(count, (i) => `| C${i} -> x`)
    } end`,
    `type t = ${times(count, (i) => `| C${i}`)} val f (x: t): t = let ${times(count, (i) => `C${i}`, "|")} = x in x`,
    `${
      times(count, (i) => `type t${i} = t${i + 1} val c${i} : t0 = S c${i + 1}`)
    } type t${count} = n val c${count} : n`,
    `type w = (a: n, b: n) val f (x: w): w = x ${"<- (a = Z) ".repeat(250)}`,
  ];
  for (const text of texts) assert.ok(inferenceRules(load(PRELUDE + text)).length > 0);
  const modules = new Map(
    Array.from({ length: count }, (_, i) => [`m${i}.sk`, i ? `require m${i - 1} type t` : "type t"]),
  );
  assert.equal(load(`require m${count - 1}`, modules).types.size, count);
});

Deno.test("types that grow too large are refused", () => {
  const texts = [
    `type t0 = n ${times(100, (i) => `type t${i + 1} = (t${i}, t${i})`)}`,
    `type t0<a> = (a, a) ${times(100, (i) => `type t${i + 1}<a> = t${i}<t${i}<a>>`)}`,
    `type t0<a> = box<a> ${times(100, (i) => `type t${i + 1}<a> = t${i}<t${i}<a>>`)}`,
    `val f (x: n): () = ${"let x = (x, x) in ".repeat(100)} ()`,
    `val f (x: n): () = ${"let x = (x, x) in ".repeat(100)} x`,
    `val f (x: n): () = ${"let x = Box x in ".repeat(5000)} ()`,
    `val f (x: n): () = ${"let x = (x, Z) in ".repeat(20_000)} Box x`,
    `val f ${"(x: n) ".repeat(20_000)}: n = x`,
  ];
  for (const text of texts) {
    const { kind, message, line } = refusal(() => load(PRELUDE + text));
    assert.deepEqual([kind, line], ["limit", 3]);
    assert.match(message, /the type here (has over \d+ parts|is over \d+ deep)/);
  }
});

Deno.test("an error deep inside brackets is found without trying them again", () => {
  for (const open of ["(", "(f = ", "S (", "\\x -> ", "let x = ", "match ", "x <- (f = ", "x<", "branch x or "]) {
    assert.equal(
      refusal(() => load(`val f (): n = ${open.repeat(100)} #`)).kind,
      "syntax error",
    );
  }
});

Deno.test("a damaged file gives a valid core or a located error", () => {
  const samples = textsIn(FILES);
  const random = new Random(1);
  const outcomes = new Set();
  for (let round = 0; round < 1500; round++) {
    const tokens = random.pick([...samples.values()]).match(/\w+\s*|->\s*|[^]\s*/g);
    tokens.splice(random.below(tokens.length), random.below(2), ...random.below(3) ? [random.pick(tokens)] : []);
    try {
      inferenceRules(load(tokens.join(""), samples));
      outcomes.add("accepted");
    } catch (error) {
      if (!(error instanceof InputError && error.line >= 1)) throw new Error(tokens.join(""), { cause: error });
      assert.doesNotMatch(error.message, /did not expect|undefined/);
      outcomes.add(error.kind);
    }
  }
  assert.ok(["accepted", "syntax error", "type error"].every((outcome) => outcomes.has(outcome)));
});
