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
      ["(define x 1) (set! x 42) x", "[42, 42]"],
      ["(define f #f) (set! f (lambda () 1)) (f)", "[1, 1]"],
      ["(define p (cons 1 2)) (define (f q) (set-car! q 'a)) (f p) (car p)", "'a"],
      ["(define i 0) (let loop () (when (< i 10) (set! i (+ i 1)) (loop))) i", "[10, 10]"],
      ["(define v (make-vector 9 0)) (do ((i 0 (+ i 1))) ((>= i 9) (vector-length v)) (vector-set! v i i))", "[9, 9]"],
      ["(apply (lambda (a b) b) '(1 #t))", "#t"],
      ["(call/cc (lambda (k) (k 1) 'a))", "[1, 1]"],
      ['(list (/ 1 2)) (if (< (random 2) 1) (/ 1 2) (if (< (random 2) 1) "a" #\\b))', '{1/2, #\\b, "a"}'],
      ["(define (f x) (or x 1)) (f #f) (f '())", "{(), [1, 1]}"],
      ["(define (f) (g)) (define (g) a) (define a 1) (f)", "[1, 1]"],
      ["(define (f n) (define a (if (< n 1) 0 (f (- n 1)))) (define (g) (g)) a) (f 3)", "[0, 0]"],
      [`${UNKNOWN} (list (modulo n 5)) (modulo n -3)`, "[-2, 0]"],
      [`${UNKNOWN} (let ((k (abs n))) (if (zero? k) 0 (quotient 8 k)))`, "[0, 8]"],
    ]
  ) assert.equal(summary(text), expected, text);
});

function alarmsIn(text, options = {}) {
  return new Analyser(scheme, options).analyse(text).alarms.map(({ kind }) => kind);
}

Deno.test("tests narrow through `and`, `or`, `not` and the program's own predicates", () => {
  const prelude =
    `(define x (case (random 4) ((0) 1) ((1) 'a) ((2) '()) (else '(2)))) (define y (if (< (random 2) 1) x '(3)))
    (define (leaf x) (not (pair? x))) (define (tagged? e tag) (and (pair? e) (eq? (car e) tag)))
    (define (if? e) (tagged? e 'if)) (define (other z) z) (leaf 1) (leaf '(1)) (if? 1) (other x)`;
  for (
    const text of [
      "(if (and (pair? x) (pair? y)) (list (car x) (car y)))",
      "(if (or (not (pair? x)) (not (pair? y))) 0 (list (car x) (car y)))",
      "(if (leaf x) 0 (car x))",
      "(if (if? x) (cdr x))",
      "(cond ((symbol? x) 0) ((number? x) (+ x 1)) ((null? x) 0) (else (car x)))",
      "(set! x y) (if (pair? x) (car x))",
      "(define (f a) (if (pair? a) (begin (other 1) (car a)))) (f x) (f y)",
    ]
  ) assert.deepEqual(alarmsIn(`${prelude} ${text}`), [], text);
  assert.deepEqual(alarmsIn(`${prelude} (if (leaf x) (car x))`), ["not-a-pair"]);
});

Deno.test("collection lets an address be used again, and a global heap forgets the order of writes", () => {
  const text = "(define (f) (let ((c #f)) (set! c 1) c)) (f) (+ (f) 1)";
  const under = (heap) => new Analyser(scheme, { heap }).analyse(text);
  assert.deepEqual(["collected", "uncollected", "global"].map((heap) => under(heap).alarms.length), [0, 1, 1]);
  assert.match(under("global").notes.join(), /one heap stands for the whole run/);
  assert.throws(() => under("none"), /no way to analyse a heap/);
});

Deno.test("a call leaves alone what it cannot reach, and what it does not write", () => {
  const text = `(define (peek p) (car p)) (define a (list 1)) (define b (list 2))
    (peek a) (set-car! a 'x) (peek b) (peek a) (car a)`;
  assert.equal(summary(text), "'x");
});

Deno.test("the domain relates Scheme's integers", () => {
  const text = `(define n (random 100)) (define v (make-vector n 0))
    (do ((i 0 (+ i 1))) ((>= i n)) (vector-set! v i i))`;
  assert.deepEqual([alarmsIn(text), alarmsIn(text, { domain: "octagon" })], [["out-of-range"], []]);
});

Deno.test("k-CFA keeps apart what a closure captured, where m-CFA merges it", () => {
  const text = `(define (const x) (lambda () (lambda () x))) (define (open c) (c))
    (define a (open (const 1))) (define b (open (const #t))) (b)`;
  const results = ["m", "k"].map((cfa) => new Analyser(scheme, { context: 1, cfa }).analyse(text).result.text);
  assert.deepEqual(results, ["{#t, [1, 1]}", "#t"]);
});

Deno.test("a note names the calls that were merged, if an alarm is left", () => {
  const text = "(define (id x) x)\n(id #t) (+ (id 1) 1)";
  assert.match(analysers[0].analyse(text).notes.join(), /share one analysis of `id` at 1:1/);
  assert.deepEqual(analysers[1].analyse(text).notes, []);
  assert.deepEqual(analysers[0].analyse("(define (id x) x) (id #t) (id 1)").notes, []);
});

Deno.test("hundreds of calls of a guarded `map` raise no alarm", () => {
  const own = "(define (map f l) (if (null? l) '() (cons (f (car l)) (map f (cdr l)))))";
  const calls = Array.from({ length: 260 }, (_, i) => `(map add (list ${i} 2))`).join(" ");
  assert.match(summary(`${own} (define (add x) (+ x 1)) ${calls}`), /^\{.*\}$/);
});

Deno.test("a test says nothing of a variable once it is assigned, nor of another call's", () => {
  assert.match(summary("(define x '(1)) (if (pair? x) (begin (set! x 1) (car x)))"), /not-a-pair/);
  assert.match(summary("(define (f x top) (if top (if (f '(1) #f) (car x)) (pair? x))) (f 1 #t)"), /not-a-pair/);
});

Deno.test("the examples show what each context adds", () => {
  for (
    const [name, value, ...expected] of [
      ["identity", "7", "[7, 7] not-a-number", "[7, 7]", "[7, 7]"],
      ["wrapper", "#f", "{#t, #f}", "{#t, #f}", "#f"],
      ["callbacks", "#t", `{#t, #f, [41, 83]}${" not-a-number".repeat(3)}`, "#t", "#t"],
      ["counter", "3", "[0, +∞]", "[0, +∞]", "[1, +∞]"],
    ]
  ) {
    const text = Deno.readTextFileSync(new URL(`../../examples/${name}.scm`, import.meta.url));
    assert.deepEqual([...interpreter.run(text).results, ...analysers.map((each) => summary(text, each))], [
      value,
      ...expected,
    ]);
  }
});

Deno.test("a definition shows its procedure, and a built-in lists what it calls", () => {
  const { points, calls } = new Analyser(scheme, { points: true }).analyse("(define (f x) x)\n(map f '(1))");
  assert.deepEqual(points.filter(({ line, column }) => line === 1 && column === 1).map(({ after }) => after.text), [
    "λx",
  ]);
  assert.deepEqual(calls.map(({ line, callees }) => [line, callees[0].name]), [[2, "f"], [2, "map"]]);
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
  const texts = generated(generateScheme, 48);
  const settings = [
    { certify: true },
    { context: 1, heap: "uncollected" },
    { context: 2, cfa: "k", domain: "set" },
    { heap: "global", guards: false },
    { context: 1, domain: "octagon" },
    { preset: "paper", widening: undefined },
  ];
  const totals = settings.map((setting, i) => {
    const options = { domain: "interval", widening: "narrow", heap: "collected", ...setting };
    return checkSoundness(scheme, texts.slice(8 * i, 8 * i + 8), [options], callRecorder());
  });
  assert.ok(totals.every(({ compared, calls }) => compared > 1000 && calls > 5), JSON.stringify(totals));
  const runs = generated(generateScheme, 120).map((text) => interpreter.run(text, { steps: 3000 }));
  assert.ok(runs.filter(({ results }) => results.length > 0).length > 60);
  assert.ok(new Set(runs.flatMap(({ failures }) => failures.map(({ kind }) => kind))).size >= 5);
});

Deno.test("what was computed before a call turned out to be a cycle head is computed again", () => {
  checkSoundness(scheme, ["(let loop ((done #f)) (if done 1 (loop #t)))"], [{ preset: "paper" }], callRecorder());
});
