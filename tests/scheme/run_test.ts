import { scheme } from "../../domains/scheme/mod.ts";
import { Analyser } from "../../lib/language/analyser.ts";
import { Interpreter, run } from "../../lib/language/interpreter.ts";
import { assert } from "../assert.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { checkSoundness } from "../lambda/soundness.ts";
import { callRecorder } from "./calls.ts";

const interpreter = new Interpreter(scheme);
const CONTEXTS = [{ context: 0 }, { context: 1 }];

const VALUES = [
  ["", "#<void>"],
  ["(define x 1)", "#<void>"],
  ["'(1 2 . 3)", "(1 2 . 3)"],
  ["'(a (b . (c)) () [#t #false] 'd ... 1+ -)", "(a (b c) () (#t #f) (quote d) ... 1+ -)"],
  ["(list car (lambda (x) x) (let ((f (λ () 1))) f))", "(#<procedure car> #<procedure λx> #<procedure f>)"],
  ['; a\n#| b #| c |# |# (+ 1 #;(f "d" 1.5) #; #; 7 8 +2)', "3"],
  [
    "(list (+) (*) (- 5) (- 5 1 1) (* 99999999999 99999999999) (min 3 1 2) (abs -4))",
    "(0 1 -5 3 9999999999800000000001 1 4)",
  ],
  ["(list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (modulo -6 2))", "(-3 -1 1 -1 0)"],
  ["(list (< 1 2 3) (< 1 3 2) (> 3 2 1) (>= 2 2 3) (= 1) (even? -2) (odd? -3) (zero? 1))", "(#t #f #t #f #t #t #t #f)"],
  ["(list (eq? 'a 'a) (eq? (list 1) (list 1)) (equal? '(1 (2)) '(1 (2))) (eqv? '() #f))", "(#t #f #t #f)"],
  ["(define (f) '(1)) (eq? (f) (f))", "#t"],
  ["(list (cadr '(1 2)) (cdadr '(1 (2 3))) (length '(1 2)) (list? '(1 . 2)) (reverse '(1 2)))", "(2 (3) 2 #f (2 1))"],
  ["(list (append) (append '(1) '() '(2) 3) (procedure? car) (symbol? 'a) (boolean? '()))", "(() (1 2 . 3) #t #t #f)"],
  ["(list (and) (or) (and 1 2) (and #f (car 1)) (or #f 3 (car 1)) (if 0 1 2) (if #f 1))", "(#t #f 2 #f 3 1 #<void>)"],
  ["(list (cond (#f 1) (2)) (cond (#f 1) (else 2 3)) (cond) (when 1 2 3) (unless 1 2))", "(2 3 #<void> 3 #<void>)"],
  ["(let ((x 1)) (list (let ((x 2) (y x)) y) (let* ((x 2) (x (+ x 1))) x)))", "(1 3)"],
  ["(let ((loop 3)) (let loop ((i loop) (s 0)) (if (= i 0) s (loop (- i 1) (+ s i)))))", "6"],
  ["(letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1))))) (o? (lambda (n) (and (> n 0) (e? (- n 1)))))) (e? 9))", "#f"],
  ["(letrec* ((a 1) (b (+ a 1))) (define a 5) (list a b))", "(5 2)"],
  ["(define (f) (begin (define a 1) (define (g) (+ a b))) (define b 2) (set! b 3) (g)) (f)", "4"],
  ["(define x 1) (define (f) x) (define x (+ x 1)) (f)", "2"],
  ["(define (make) (let ((n 0)) (lambda () (set! n (+ n 1)) n))) (define a (make)) (a) (list (a) ((make)))", "(2 1)"],
  ["(let ((if list) (else #f) (__proto__ 1)) (if (cond (else 1) (#t 2)) __proto__))", "(2 1)"],
  ["(define (car constructor) 7) (car 1)", "7"],
];

const FAILURES = [
  ["1 (1 2)", "not-a-procedure", 3],
  ["1 ((lambda (x) x))", "wrong-argument-count", 3],
  ["((lambda () 1) 2)", "wrong-argument-count", 1],
  ["(list (cons 1))", "wrong-argument-count", 7],
  ["(list (cadr '(1)))", "not-a-pair", 7],
  ["(list (< 2 1 #t))", "not-a-number", 7],
  ["(list (modulo 1 0))", "division-by-zero", 7],
  ["(list (length '(1 . 2)))", "not-a-list", 7],
  ["(list (error 'bad 1))", "error", 7],
  ["(letrec ((a b) (b 1)) a)", "used-before-definition", 13],
  ["(define (f) x) (f) (define x 1)", "used-before-definition", 13],
  ["(set! x 2) (define x 1)", "used-before-definition", 1],
  ["(define (f n) (define (g) a) (define a (if n (g) 1)) a) (f #f) (f #t)", "used-before-definition", 27],
];

Deno.test("programs run to their values, which the analysis contains", () => {
  for (const [text, value] of VALUES) assert.deepEqual(interpreter.run(text).results, [value], text);
  checkSoundness(scheme, VALUES.map(([text]) => text), CONTEXTS, callRecorder());
});

Deno.test("an error ends the run, and is an alarm at the same place", () => {
  const analyser = new Analyser(scheme);
  for (const [text, kind, column] of FAILURES) {
    const { results, failures } = interpreter.run(text);
    assert.deepEqual([results, failures], [[], [{ kind, line: 1, column }]], text);
    assert.deepEqual(analyser.analyse(text).alarms, failures, text);
  }
});

Deno.test("tail calls take no space, and other calls no stack", () => {
  const loop =
    "(define n 0) (let loop ((i 0)) (cond ((< i 1000000) (set! n (+ n i)) (and #t (or #f (loop (+ i 1))))) (else n)))";
  assert.deepEqual(interpreter.run(loop).results, ["499999500000"]);
  const deep =
    "(define (nest n) (if (= n 0) '() (list (nest (- n 1))))) (if (equal? (nest 30000) (nest 30000)) (nest 30000))";
  assert.equal(interpreter.run(deep).results[0], "(".repeat(30_001) + ")".repeat(30_001));
});

Deno.test("backtracking undoes assignments", () => {
  const { text } = scheme.definition.semantics;
  const choosing = text.replace(
    "| Or (e1, e2) ->",
    "| Or (e1, e2) -> branch eval e1 r d s or eval e2 r d s end\n| Or (e1, e2) ->",
  );
  const language = scheme.withSemantics({ file: "choice.sk", text: choosing });
  const program = "(define n 1) (or (set! n (+ n 1)) (set! n (+ n 2))) (or (set! n (* n 10)) 0) n";
  assert.deepEqual(run(language, program, { all: true }).results, ["20", "2", "30", "3"]);
});

corpusTest("the CFA benchmarks run to their values, which 0-CFA and 1-CFA contain", () => {
  const read = (file) => Deno.readTextFileSync(new URL(`cfa/${file}`, CORPORA));
  const rows = read("values.tsv").trim().split("\n").slice(1).map((row) => row.split("\t"));
  assert.ok(rows.length > 0);
  const analysers = CONTEXTS.map((options) => new Analyser(scheme, options));
  for (const [file, value] of rows) {
    assert.deepEqual(interpreter.run(read(file)).results, [value], file);
    for (const { text } of analysers.map((analyser) => analyser.analyse(read(file)).result)) {
      const [, low, high] = text.replaceAll("∞", "Infinity").match(/\[(.*), (.*)\]/) ?? [];
      assert.ok(value.startsWith("#") ? text.includes(value) : +low <= +value && +value <= +high, `${file}: ${text}`);
    }
  }
  checkSoundness(scheme, rows.map(([file]) => read(file)), CONTEXTS, callRecorder());
  assert.deepEqual(analysers.map((analyser) => analyser.analyse(read("eta.scm")).result.text), ["{#t, #f}", "#f"]);
  assert.equal(new Analyser(scheme, { work: 100_000 }).analyse(read("kcfa-worst-case-64.scm")).status, "complete");
});

Deno.test("`error` takes strings, and still evaluates its other operands", () => {
  const faults = (operand) => {
    const text = `(define (f x) (if (< x 0) (error "negative:" ${operand} "!") x)) (f 1) (f -1)`;
    return [run(scheme, text).failures, new Analyser(scheme, {}).analyse(text).alarms].flat().map(({ kind }) => kind);
  };
  assert.deepEqual(faults("x"), ["error", "error"]);
  assert.deepEqual(faults("(car x)"), ["not-a-pair", "not-a-pair"]);
});
