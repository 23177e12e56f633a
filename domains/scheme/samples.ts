import type { Samples } from "../../lib/mod.ts";

/** Programs for `validate`. `a` and `b` mostly hold integers, `l` a list, and `f` and `g` procedures of one argument. */
export const samples: Samples = {
  program: [
    "(define a $literal)\n(define b $literal)\n(define l '(1 2 3))\n(define (f a) $plain)\n" +
    "(define (g b)\n(if (and (number? b) (< 0 b 4)) (g (- b 1)) $number))\n$effect\n$effect\n$any\n",
  ],
  literal: ["0", "1", "2", "-3", "7"],
  plain: ["a", "(+ a $literal)", "(begin (set! b (* a 2)) b)", "(if (< a b) a b)"],
  number: [
    "a",
    "b",
    "$literal",
    "(f $number)",
    "($arithmetic $number $number)",
    "(if $test $number $number)",
    "(let ((a $number)) $effect $number)",
    "(length $list)",
    "($procedure $number)",
  ],
  arithmetic: ["+", "-", "*", "+", "min", "max", "quotient", "remainder", "modulo"],
  test: [
    "#t",
    "($comparison a $number)",
    "($sign b)",
    "($kind $any)",
    "($kind l)",
    "($sameness $any $any)",
    "(not $test)",
    "(and $test $test)",
    "(or $test $test)",
  ],
  comparison: ["<", "=", ">", "<=", ">="],
  sign: ["zero?", "positive?", "negative?", "even?", "odd?"],
  kind: ["null?", "pair?", "number?", "boolean?", "symbol?", "procedure?", "list?"],
  sameness: ["eq?", "eqv?", "equal?"],
  list: ["l", "'()", "(cons $any $list)", "(list $number $any)", "(append $list $list)", "(reverse $list)", "(cdr l)"],
  procedure: ["f", "abs", "(lambda (b) $number)", "(if $test f abs)", "((lambda (a) (lambda (b) $number)) $number)"],
  any: ["a", "$number", "$test", "$list", "$procedure", "'s", "(car $list)", "(or $test $any)", "(cons $any $any)"],
  effect: [
    "(f a)",
    "(g 3)",
    "(set! a $number)",
    "(set! l $list)",
    "(if $test $effect $effect)",
    "(letrec ((h (lambda (l) (if (pair? l) (h (cdr l)) $any)))) (h $list))",
    "(letrec ((p (lambda () q)) (q (if $test $any (p)))) (p))",
    "(if $test $any $fault)",
  ],
  fault: ["(a)", "(f)", "(car a)", "(+ l 1)", "($any $any)"],
};
