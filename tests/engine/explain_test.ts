/** What explains a run: where it is stuck, and its derivation. */
import { c, Interpreter, lambda, Language, ready, run, showDerivation, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { folder, inMain, WHILE_SK } from "../cli/support.ts";
import { generateSemantics } from "../skel/generate_semantics.ts";
import { skeletonOver } from "./support.ts";

const MONADIC = `type int  type value = | Num int | Nothing  type option<a> = | None | Some a
type expr = | Const int | Null | Add (expr, expr) | Pick (int, int) | Either (expr, expr) | Zero expr | Todo
val add : (int, int) -> int  val between : (int, int) -> int  val isZero : int -> ()
val bind<a, b> (o: option<a>) (f: a -> option<b>): option<b> = match o with None -> None | Some v -> f v end
binder ? = bind
val number (v: value): int = let Num n = v in n
val eval (e: expr): option<value> =
  match e with
  | Const n -> Some (Num n)
  | Null -> Some Nothing
  | Add (e1, e2) ->
    let v1 =? eval e1 in
    let Num n2 =? eval e2 in
    let n1 = number v1 in
    let n = add (n1, n2) in Some (Num n)
  | Pick (low, high) -> let n = between (low, high) in Some (Num n)
  | Either (e1, e2) -> branch eval e1 or eval e2 end
  | Zero e1 -> let Num n =? eval e1 in branch isZero n; Some Nothing end
  end`;

const monadic = new Language({
  name: "monadic",
  semantics: { file: "m.sk", text: MONADIC },
  entry: "eval",
  types: { int: ready.integers },
  values: { add: ready.arithmetic("+"), between: ready.between, isZero: ready.isZero },
});

Deno.test("a stuck run names the cause, the rule, its line and the program point", () => {
  const cases = [
    ["Add (Const 1, Todo)", 15, "Todo", "eval", 8, "no pattern matches `‹Todo›`"],
    ["Add (Const 1, Add (Const 2, Null))", 15, "Add", "eval", 13, "no pattern matches `Nothing`"],
    ["Add (Null, Const 1)", 1, "Add", "number", 6, "no pattern matches `Nothing`"],
    ["Zero (Pick (2, 1))", 7, "Pick", "eval", 16, "`between (2, 1)` has no result"],
    ["Add (Zero (Const 3), Null)", 6, "Zero", "eval", 18, "no branch applies"],
    // Of several paths, the one that got furthest counts, whether it is tried first or last.
    ["Either (Todo, Add (Const 1, Null))", 15, "Add", "eval", 13, "no pattern matches `Nothing`"],
    ["Either (Add (Const 1, Null), Todo)", 9, "Add", "eval", 13, "no pattern matches `Nothing`"],
  ];
  const interpreter = new Interpreter(monadic);
  for (const [program, ...expected] of cases) {
    for (const options of [{}, { all: true }, { seed: 1 }, { derivation: true }]) {
      const { stuck, stuckAt: { column, rule, semantics } } = interpreter.run(program, options);
      assert.deepEqual([column, rule.name, semantics.function, semantics.line, stuck], expected, program);
    }
  }
  assert.equal(interpreter.run("Either (Todo, Null)").stuckAt, undefined);
});

Deno.test("`run` prints those places, after a long loop and under a semantics in small steps too", async () => {
  const read = (name) => Deno.readTextFileSync(new URL(`files/while_${name}.sk`, import.meta.url));
  using here = folder({
    "p.while": "i := 0; while (i < 20000) i := i + 1;\nx := i + y",
    "small.sk": read("syntax") + read("small_steps"),
    "p.c": inMain("int x = 3;\n  assume(x < 2);"),
  });
  const line = WHILE_SK.split("\n").findIndex((text) => text.includes("-> read (x, s)")) + 1;
  assert.deepEqual((await here.run("run", "p.while")).err.split("\n"), [
    "p.while: no result: `y` is read before it is set",
    "p.while:2:10: stuck here, in the rule Var of `eval_expr`",
    `while.sk:${line}:14: \`eval_expr\` cannot get past \`read (x, s)\``,
    "",
  ]);
  const small = await here.run("run", "p.while", "--semantics", "small.sk");
  assert.match(small.err, /^p.while:2:10: stuck here, in the rule Var of `reduce`\nsmall.sk:\d+:\d+: /m);
  assert.match((await here.run("run", "p.c")).err, /`No \{x = 3\}`\np.c:3:3: stuck here, in the rule Assume/);
});

const outline = ({ derivation }) =>
  derivation.judgements.map((each) => `${each.depth} ${each.rule ?? each.function} ${each.result}`);

Deno.test("a derivation has the calls of the one path that gave the result", () => {
  const result = run(monadic, "Zero (Either (Todo, Add (Pick (1, 3), Const -2)))", { derivation: true });
  assert.deepEqual(outline(result), [
    "0 Zero Some Nothing",
    "1 Either Some (Num 0)",
    "2 Add Some (Num 0)",
    "3 Pick Some (Num 2)",
    "4 between 2",
    "3 Const Some (Num -2)",
    "3 number 2",
    "3 add 0",
    "1 isZero ()",
  ]);
  assert.deepEqual(result.derivation.judgements[2], {
    depth: 2,
    function: "eval",
    rule: "Add",
    isTailCall: true,
    line: 1,
    column: 21,
    arguments: ["‹Add (Pick (1, 3), Const -2)›"],
    result: "Some (Num 0)",
  });
});

Deno.test("a derivation says how its path ends short", () => {
  const last = (language, program, steps) => {
    const { ending, judgements } = run(language, program, { derivation: true, steps }).derivation;
    return [ending, judgements.findLast(({ result }) => result === undefined).function];
  };
  assert.deepEqual(last(whileLanguage, "x := y"), ["stuck", "read"]);
  assert.deepEqual(last(c, inMain("assert(0);")), ["stopped", "violated"]);
  assert.deepEqual(last(lambda, "(λx. x x) (λx. x x)", 100), ["budget", "eval"]);
  assert.throws(() => run(lambda, "λx. x", { derivation: true, all: true }), /one path/);
});

Deno.test("on generated semantics, tracing changes no run, and every stuck one is placed", () => {
  let [stuck, derived] = [0, 0];
  for (let seed = 0; seed < 25; seed++) {
    const { text, skeletons } = generateSemantics(seed);
    for (const skeleton of skeletons) {
      const interpreter = new Interpreter(skeletonOver(text, skeleton));
      const options = { steps: 2000, seed: seed % 2 ? seed : undefined };
      const plain = interpreter.run("", options);
      if (plain.status === "budget") continue;
      const { derivation, ...traced } = interpreter.run("", { ...options, steps: 20_000, derivation: true });
      assert.deepEqual(traced, plain, `${text}\n${skeleton}`);
      if (plain.results.length === 0) assert.ok(plain.stuckAt.semantics.line > 0 && ++stuck);
      else assert.ok(derivation.judgements.every(({ result }) => result !== undefined));
      derived += derivation.judgements.length;
    }
  }
  assert.ok(stuck > 0 && derived > 50, `${stuck} ${derived}`);
});

Deno.test("a deep derivation takes no stack, and its view is small and ends where the run does", async () => {
  const deep = `${"Add (Const 1, ".repeat(20_000)}Todo${")".repeat(20_000)}`;
  const { derivation } = JSON.parse(JSON.stringify(run(monadic, deep, { derivation: true })));
  assert.deepEqual([derivation.judgements.length, derivation.judgements.at(-1).depth], [40_001, 20_000]);
  const view = showDerivation(monadic, deep);
  assert.match(view.text, /\(level 20000\) \[Todo\] eval \(‹Todo›\) ⇓ stuck\nno result/);
  const html = await view.html();
  assert.ok(html.length < 1e6 && html.split("<details").length < 50 && html.includes("[Todo]"));
  const long = run(whileLanguage, "i := 0; while (i < 9000) i := i + 1", { derivation: true }).derivation;
  assert.deepEqual([long.judgements.length, long.omitted > 0, long.judgements[0].result], [
    100_000,
    true,
    "{i = 9000}",
  ]);
});

Deno.test("--derivation prints a loop as a list, folded at --depth", async () => {
  using here = folder({ "p.while": "x := 0;\nwhile (x < 1) x := x + 1" });
  assert.deepEqual((await here.run("run", "p.while", "--derivation", "--depth", "1")).out.split("\n"), [
    "1:1  [Seq] eval_stmt ({no variable is set}, Seq (‹x := 0›, ‹while (x < 1) x := x + 1›)) ⇓ {x = 1}",
    "     │ … 4 judgements",
    "2:1  then [While] eval_stmt ({x = 0}, ‹while (x < 1) x := x + 1›) ⇓ {x = 1}",
    "     │ … 15 judgements",
    "2:1  then [While] eval_stmt ({x = 1}, ‹while (x < 1) x := x + 1›) ⇓ {x = 1}",
    "     │ … 7 judgements",
    "x = 1",
    "",
  ]);
  assert.equal((await here.run("run", "p.while", "--derivation", "--json")).json[0].derivation.judgements.length, 29);
  for (const options of [["--derivation", "--all"], ["--depth", "2"], ["--derivation", "--depth", "0"]]) {
    assert.equal((await here.run("run", "p.while", ...options)).status, 2);
  }
});

Deno.test("the view is well nested, unfolds the way to a stuck call, and keeps a user's text as text", async () => {
  const program = "a := 1 + 1; b := 1 + /*<img src=x>\x1B*/ (2 + y)";
  const { text } = showDerivation(whileLanguage, program);
  const html = await showDerivation(whileLanguage, program, { depth: 1 }).html();
  assert.ok(!html.includes("<img") && html.includes("&lt;img") && !(html + text).includes("\x1B"));
  const open = [];
  for (const [, closes, tag] of html.matchAll(/<(\/?)(\w+)/g)) closes ? assert.equal(open.pop(), tag) : open.push(tag);
  assert.deepEqual(open, []);
  const unfolded = [...html.matchAll(/<details open>.*?\[(\w+)\]/g)].map(([, rule]) => rule);
  assert.deepEqual(unfolded, ["Assign", "Plus", "Plus", "Var"]);
  const shown = await run(whileLanguage, program, { derivation: true })[Symbol.for("Jupyter.display")]();
  assert.equal(shown["text/plain"], text);
});
