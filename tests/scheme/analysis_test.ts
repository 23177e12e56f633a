import { scheme } from "../../domains/scheme/mod.ts";
import { Analyser } from "../../lib/language/analyser.ts";
import { Interpreter } from "../../lib/language/interpreter.ts";
import { assert } from "../assert.ts";
import { checkSoundness, generated } from "../lambda/soundness.ts";
import { callRecorder } from "./calls.ts";
import { generateScheme } from "./generate.ts";

const analysers = [0, 1, 2].map((context) => new Analyser(scheme, { context }));
const interpreter = new Interpreter(scheme);

/** The result, then the kinds of the alarms. */
function summary(text, analyser = analysers[0]) {
  const { status, result, alarms } = analyser.analyse(text);
  assert.equal(status, "complete");
  return [result.text, ...alarms.map(({ kind }) => kind)].join(" ");
}

/** Any integer, to the analysis. */
const UNKNOWN = "(define n 0) (let loop ((i 0)) (when (< i 9) (set! n (- i n)) (loop (+ i 1))))";

Deno.test("results are as tight as expected, with no false alarm", () => {
  for (
    const [text, expected] of [
      ["(lambda (x y) x)", "λx"],
      ["(if (< 1 2) 'a (car 1))", "'a"],
      ["(cadr '(1 #t 3))", "#t"],
      ["(cdr (list 1 2))", "pair@1:6"],
      ["(let loop ((i 0)) (if (< i 10) (loop (+ i 1)) i))", "[10, 10]"],
      ["(define (f n) (if (<= n 0) 0 (+ 1 (f (- n 1))))) (f 5)", "[0, +∞]"],
      ["(define (f) (f)) (f)", "⊥"],
      [
        "(define (up n) (if (= n 0) '() (cons n (up (- n 1))))) (let ((l (up 3))) (and (pair? l) (null? (cdr l))))",
        "{#t, #f}",
      ],
      ["(define (f x) (or x 1)) (f #f) (f '())", "{(), [1, 1]}"],
      ["(define (f) (g)) (define (g) a) (define a 1) (f)", "[1, 1]"],
      ["(define (f n) (define a (if (< n 1) 0 (f (- n 1)))) (define (g) (g)) a) (f 3)", "[0, 0]"],
      [`${UNKNOWN} (list (modulo n 5)) (modulo n -3)`, "[-2, 0]"],
      [`${UNKNOWN} (let ((k (abs n))) (if (zero? k) 0 (quotient 8 k)))`, "[0, 8]"],
    ]
  ) assert.equal(summary(text), expected, text);
});

Deno.test("a test says nothing of a variable that is assigned, nor of another call's", () => {
  assert.match(summary("(define x '(1)) (if (pair? x) (begin (set! x 1) (car x)))"), /not-a-pair/);
  assert.match(summary("(define (f x top) (if top (if (f '(1) #f) (car x)) (pair? x))) (f 1 #t)"), /not-a-pair/);
});

Deno.test("the examples show what each context adds", () => {
  for (
    const [name, value, ...expected] of [
      ["identity", "7", "[7, 7] not-a-number", "[7, 7]", "[7, 7]"],
      ["wrapper", "#f", "{#t, #f}", "{#t, #f}", "#f"],
      ["callbacks", "#t", `{#t, #f, [41, 83]}${" not-a-number".repeat(3)}`, "#t", "#t"],
      ["counter", "3", "[0, +∞]", "[0, +∞]", "[0, +∞]"],
    ]
  ) {
    const text = Deno.readTextFileSync(new URL(`../../examples/${name}.scm`, import.meta.url));
    assert.deepEqual([...interpreter.run(text).results, ...analysers.map((each) => summary(text, each))], [
      value,
      ...expected,
    ]);
  }
});

Deno.test("calls and closures are reported by name", () => {
  const { calls, result } = analysers[0].analyse(
    "(define (use f) (f 1) f)\n(use add1) (use (lambda (z) z)) (use (lambda (b) b))",
  );
  const members = [["built-in", "add1"], ["closure", "λb"], ["closure", "λz"]].map(([kind, name]) => ({ kind, name }));
  assert.deepEqual(result, { reachable: true, text: "{add1, λb, λz}", closures: ["b", "z"], members });
  assert.deepEqual(calls[0], {
    line: 1,
    column: 17,
    caller: { name: "use", line: 1, column: 1 },
    callees: [{ name: "λz", line: 2, column: 17 }, { name: "λb", line: 2, column: 38 }, { name: "add1" }],
  });
  assert.deepEqual(calls.slice(1).map(({ callees }) => callees[0].name), ["use", "use", "use"]);
});

Deno.test("long and deep programs take no stack", () => {
  const many = (count, item) => Array.from({ length: count }, (_, i) => item(i)).join(" ");
  for (
    const [text, value, abstract = `[${value}, ${value}]`] of [
      [`(define x0 0) ${many(10_000, (i) => `(define x${i + 1} (add1 x${i}))`)} x10000`, "10000"],
      [`(length '(${many(10_000, String)}))`, "10000", "[1, +∞]"],
      [`(+ ${many(10_000, () => 1)})`, "10000"],
      [`(let ((x 9999)) (cond ${many(10_000, (i) => `((= x ${i}) ${i})`)}))`, "9999"],
      [`${"(+ 1 ".repeat(1000)}0${")".repeat(1000)}`, "1000"],
      [`${"(define (f) ".repeat(1000)}1${") (f)".repeat(1000)}`, "1"],
    ]
  ) {
    const program = scheme.load(text);
    assert.deepEqual([interpreter.run(program).results[0], summary(program)], [value, abstract]);
  }
});

Deno.test("generated programs: each value, error and call is covered", () => {
  const texts = generated(generateScheme, 120);
  const options = [{}, { context: 1 }, { context: 2 }];
  const { compared, calls } = checkSoundness(scheme, texts, options, callRecorder());
  assert.ok(compared > 100_000 && calls > 3000, JSON.stringify({ compared, calls }));
  const runs = texts.map((text) => interpreter.run(text, { steps: 3000 }));
  assert.ok(runs.filter(({ results }) => results.length > 0).length > 60);
  assert.ok(new Set(runs.flatMap(({ failures }) => failures.map(({ kind }) => kind))).size >= 5);
  checkSoundness(scheme, texts.slice(0, 20), [{ preset: "paper" }, { guards: false }], callRecorder());
});

Deno.test("what was computed before a call turned out to be a cycle head is computed again", () => {
  checkSoundness(scheme, ["(let loop ((done #f)) (if done 1 (loop #t)))"], [{ preset: "paper" }], callRecorder());
});
