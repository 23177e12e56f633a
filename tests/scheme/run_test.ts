import { scheme } from "../../domains/scheme/mod.ts";
import { Analyser } from "../../lib/language/analyser.ts";
import { Interpreter, run } from "../../lib/language/interpreter.ts";
import { assert } from "../assert.ts";
import { CORPORA, corpusTest } from "../corpora.ts";
import { checkSoundness } from "../lambda/soundness.ts";
import { callRecorder } from "./calls.ts";

const interpreter = new Interpreter(scheme);
/** With all of these given, an analyser has one setting, and no portfolio. */
const CONTEXTS = [0, 1].map((context) => ({ context, domain: "interval", widening: "narrow", heap: "collected" }));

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
  ["(define (car constructor) 7) (list (car 1) (map cadr '((1 2))))", "(7 (2))"],
  ["#lang racket\n(define (f x) (if x 1 never-bound)) (f #t)", "1"],
  ["(let ((p (list 1 2))) (set-car! p 3) (set-cdr! (cdr p) 4) p)", "(3 2 . 4)"],
  [
    "(let ((v (make-vector 2 'a))) (vector-set! v 1 '#(1 (2))) (list v (vector) (vector-length v)))",
    "(#(a #(1 (2))) #() 2)",
  ],
  ["(let ((v (list->vector '(1 2)))) (vector-fill! v 0) (list (vector->list v) (equal? v #(0 0))))", "((0 0) #t)"],
  [String.raw`(list "a\n\"\x41;" #\a #\space #\( #\x41 #\λ)`, String.raw`("a\n\"A" #\a #\space #\( #\A #\λ)`],
  [
    '(list (string-append "a" "𝄞" "c") (substring "a𝄞c" 1 2) (string->list "a𝄞") (string<? "a" "ab"))',
    '("a𝄞c" "𝄞" (#\\a #\\𝄞) #t)',
  ],
  [
    '(list (string->number "1/2") (string->number "ff" 16) (string->number "x") (number->string 10 2))',
    '(1/2 255 #f "1010")',
  ],
  ["(list (char-upcase #\\a) (char-numeric? #\\1) (char-alphabetic? #\\1) (make-string 2 #\\z))", '(#\\A #t #f "zz")'],
  [
    "(list (/ 6 4) (/ 6 3) (+ 1/2 1/2) (* 1/2 1.0) (/ 2) (- 0.0) (/ 1 0.) 1e21 .5 #xff #e1.5 #i1/4)",
    "(3/2 2 1 0.5 1/2 -0.0 +inf.0 1.0e21 0.5 255 3/2 0.25)",
  ],
  [
    "(list (round 5/2) (round 3.5) (floor -1/2) (ceiling 1.2) (truncate -7/2) (exact .25) (max 1 2.))",
    "(2 4.0 -1 2.0 -3 1/4 2.0)",
  ],
  [
    "(list (sqrt 16) (sqrt 1/4) (sqrt 2.25) (expt 2 70) (expt 2 -2) (expt 4 .5) (gcd 12 -18) (lcm 4 6))",
    "(4 1/2 1.5 1180591620717411303424 1/4 2.0 6 12)",
  ],
  [
    "(list (integer? 2.) (integer? 1/2) (exact? 1/2) (eqv? 1 1.) (= 1 1.) (< 1/3 .5) (modulo 7. -2))",
    "(#t #f #t #f #t #t -1.0)",
  ],
  [
    "(define (f a . r) (cons r a)) (list (f 1) (f 1 2 3) (apply f 1 '(2)) (apply apply (list + 1 '(2))))",
    "((() . 1) ((2 3) . 1) ((2) . 1) 3)",
  ],
  ["(let ((l (list 1))) (list (eq? l (apply list l)) (eq? car car) (eq? car cdr)))", "(#f #t #f)"],
  [
    "(list (map + '(1 2) '(3 4) '(5 6)) (assoc '(1) '(((1) . 2))) (memq 'c '(a)) (list-ref '(1 2) 1))",
    "((9 12) ((1) . 2) #f 2)",
  ],
  ["(do ((i 0 (+ i 1)) (l '() (cons i l)) (k 7)) ((= i 2) (cons k l)))", "(7 1 0)"],
  [
    "(list (case 3 ((1) 'a) ((2 3) 'b)) (case 'z ((a) 1) (else => list)) (cond ((assv 1 '((1 . 2))) => cdr)))",
    "(b (z) 2)",
  ],
  ["(let ((l '(1 2))) `(0 ,@l #(,(car l) ,@l) `(,,(cadr l)) . ,l))", "(0 1 2 #(1 1 2) (quasiquote ((unquote 2))) 1 2)"],
  ["(+ 1 (call/cc (lambda (k) (+ 10 (k 2)))))", "3"],
  [
    "(define k #f) (define n 0) (define l (list n (call/cc (lambda (c) (set! k c) 0)))) (set! n (+ n 1)) (if (< n 3) (k n) l)",
    "(0 2)",
  ],
  ["(define n 0) (define p (delay (begin (set! n (+ n 1)) n))) (list (force p) (force p))", "(1 1)"],
  ["(let ((l (list 1))) (set-cdr! l l) (list? l))", "#f"],
  ["(let loop ((i 0)) (if (< i 1) (begin (set! loop list) (loop 5))))", "(5)"],
  ["(define (f) (g)) (define a 1) (define (g) a) (f)", "1"],
  ["(list (max 1 +nan.0) (max +nan.0 1) (min 1 +nan.0) (min +nan.0 1))", "(+nan.0 +nan.0 +nan.0 +nan.0)"],
];

const FAILURES = [
  ["1 (1 2)", "not-a-procedure", 3],
  ["1 ((lambda (x) x))", "wrong-argument-count", 3],
  ["((lambda () 1) 2)", "wrong-argument-count", 1],
  ["(list (cons 1))", "wrong-argument-count", 7],
  ["(list (cadr '(1)))", "not-a-pair", 7],
  ["(list (< 1 2 #t))", "not-a-number", 7],
  ["(list (map car '(1)))", "not-a-pair", 12],
  ["(list (map car 1))", "not-a-list", 7],
  ["(list (apply + 1))", "not-a-list", 7],
  ["(list (apply cons '(1)))", "wrong-argument-count", 7],
  ["(list (vector-ref (vector 1) 1))", "out-of-range", 7],
  ["(list (vector-set! (vector 1) -1 0))", "out-of-range", 7],
  ["(list (vector-ref '(1) 0))", "not-a-vector", 7],
  ["(list (make-vector 1.5))", "not-an-integer", 7],
  ["(list (quotient 1/2 1))", "not-an-integer", 7],
  ["(list (/ 1.5 0))", "division-by-zero", 7],
  ["(list (sqrt -1))", "out-of-range", 7],
  ["(list (log 0))", "out-of-range", 7],
  ["(list (gcd 1/2 0))", "not-an-integer", 7],
  ["(list (make-string 0 1))", "not-a-character", 7],
  ["(list (exact +nan.0))", "out-of-range", 7],
  ["(list (integer->char 55296))", "out-of-range", 7],
  ['(list (substring "ab" 1 3))', "out-of-range", 7],
  ["(list (string-length 'a))", "not-a-string", 7],
  ["(list (char<? 1 2))", "not-a-character", 7],
  ["(list (symbol->string 1))", "not-a-symbol", 7],
  ["(define (f) y) (f)", "unbound-variable", 13],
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

Deno.test("when a continuation returns again, a definition assigns, a vector is new, and a constant is the same", () => {
  const prelude = "(define k #f) (define old #f) (define (here) (call/cc (lambda (c) (set! k c) 1)))";
  const again = (kept) => `(unless old (set! old ${kept}) (k 2))`;
  const cases = [
    [`(define x (here)) ${again("(lambda () x)")} (old)`, "2"],
    [`(define x (here)) (define y (list x)) (define (get) y) ${again("get")} (old)`, "(2)"],
    [`(letrec ((x (here)) (get (lambda () x))) ${again("get")} (old))`, "2"],
    [`(let ((v (vector 0 (here)))) ${again("v")} (list old v))`, "(#(0 1) #(0 2))"],
    [`(let ((v \`#(0 ,(here)))) ${again("v")} (list old v))`, "(#(0 1) #(0 2))"],
    [`(here) (let ((l '(1))) ${again("l")} (eq? old l))`, "#t"],
  ].map(([text, value]) => [`${prelude} ${text}`, value]);
  for (const [text, value] of cases) assert.deepEqual(interpreter.run(text).results, [value], text);
  checkSoundness(scheme, cases.map(([text]) => text), CONTEXTS, callRecorder());
  const twice = "(define (f) (define a (here)) (+ a 1)) (f) (f)";
  assert.deepEqual(new Analyser(scheme).analyse(`${prelude} ${twice}`).alarms, []);
});

Deno.test("`display` and `write` print, and the cases give what they say", () => {
  const { output } = interpreter.run(`(display '("a" #\\b 1.5)) (newline) (write '("a" #\\b)) (write-char #\\!)`);
  assert.equal(output, '(a b 1.5)\n("a" #\\b)!');
  const outcomes = ["display", "factorial", "map", "or_guard"].map((name) => {
    const text = Deno.readTextFileSync(new URL(`../cases/scheme/${name}.scm`, import.meta.url));
    const { results, output } = interpreter.run(text), { result, alarms } = new Analyser(scheme).analyse(text);
    assert.deepEqual(alarms, [], name);
    return name === "factorial" ? `${results} ${result.text}` : output || results[0];
  });
  assert.deepEqual(outcomes, ["8\n", "120 [1, +∞]", "(2 3 4)", "(5 7 9 11)"]);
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
    "| Or (e1, e2) -> branch eval e1 r at s or eval e2 r at s end\n| Or (e1, e2) ->",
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
