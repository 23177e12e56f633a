import { scheme } from "../../domains/scheme/mod.ts";
import { InputError } from "../../lib/model/input_error.ts";
import { Random } from "../../lib/model/random.ts";
import { assert } from "../assert.ts";
import { generateScheme } from "./generate.ts";

/** `§` marks the place of the fault. */
function checkRefusals(kind, cases) {
  for (const [marked, message] of cases) {
    const column = marked.indexOf("§") + 1;
    assert.throws(() => scheme.load(marked.replace("§", "")), { kind, message, line: 1, column }, marked.slice(0, 60));
  }
}

Deno.test("what is outside the subset is refused by name, even where it would not run", () => {
  checkRefusals("unsupported", [
    ...["1+2/3i", "1@2", "+i", "1e2-3.5e1i", "-inf.0+nan.0i", "+inf.0i", "1/0"].map((
      word,
    ) => [`'§${word}`, /the number/]),
    ['(if #f §"a\\qb" 1)', /the escape `\\q`/],
    ["(list §#\\bell)", /the character/],
    ["(list §#u8(1 2))", /a byte vector/],
    ["1 §#lang racket", /`#lang`/],
    ["(lambda () (§dynamic-wind car car car))", /`dynamic-wind` \(dynamic state\)/],
    ["(§define-syntax a (syntax-rules ()))", /`define-syntax` \(macros\)/],
    ["(lambda () (§let-syntax () 1))", /macros/],
    ["(lambda (s) (§string-set! s 0 #\\a))", /mutable strings/],
    ["(lambda (t) (§hash-ref t 1))", /hash tables/],
    ["(§open-input-file 1)", /ports/],
    ["(define (§(f a) b) 1)", /curried/],
    ["(set! §car 1)", /assigning the built-in `car`/],
  ]);
});

Deno.test("a malformed program is refused at its place", () => {
  checkRefusals("syntax error", [
    ["(list §y)", /`y` is unbound/],
    ["(§%fail error)", /`%fail` is unbound/],
    ["(list §map/2)", /unbound/],
    ["(list (§unquote 1))", /keyword/],
    ["`§,@'(1)", /only in a list/],
    ["(cond §(1 => car cdr))", /RECEIVER/],
    ["(do (§(i)) (#t))", /STEP/],
    ["(case 1 (§1 2))", /a list of data/],
    ["'#(1 . §2)", /vector cannot have/],
    ["(let ((x 1)) x) §x", /`x` is unbound/],
    ["(set! §constructor 1)", /unbound/],
    ["1 §(list (list)", /`\(` is not closed/],
    ["(list 1§]", /expected `\)` but found `]`/],
    ["1 §)", /expected a datum but found `\)`/],
    ["1 §#| a", /comment is not closed/],
    ['1 §"a', /string is not closed/],
    ["(list §#;)", /after `#;`/],
    ["'(1 §. 2 3)", /a `\.` stands only/],
    ["'§.", /a `\.` stands only/],
    ["(+ 1 . §2)", /cannot have a `\.`/],
    ["§()", /no expression/],
    ["§(if 1)", /expected `\(if /],
    ["(list §if)", /keyword/],
    ["(lambda (x §x) x)", /bound twice/],
    ["(let (§(x)) x)", /expected a binding/],
    ["(let ((§1 2)) 3)", /expected a name/],
    ["§(let () (define x 1))", /must end with an expression/],
    ["(let () (define x 1) (define §x 2) x)", /defined twice/],
    ["(if 1 §(define x 1))", /only at the top level or in a body/],
    ["§(define x)", /expected `\(define/],
    ["(cond §(else 1) (2))", /last clause/],
    ...["(", "'", "#;", "#|"].map((
      opener,
    ) => [`${opener.repeat(1201)}§${opener.repeat(1_000_000)}`, /nested more than/]),
  ]);
});

Deno.test("any text gives a program or a located error", () => {
  const random = new Random(1);
  const pieces = [
    ..."()[]'`,.;#|\"\\ \n",
    "#;",
    "#|",
    "define",
    "lambda",
    "let",
    "else",
    "begin",
    "quote",
    "()",
    " . ",
  ];
  let refused = 0;
  for (let seed = 0; seed < 600; seed++) {
    const tokens = generateScheme(seed % 50).split(/([ ()])/);
    tokens.splice(random.below(tokens.length), random.below(3), random.pick(pieces));
    try {
      scheme.load(tokens.join(""));
    } catch (error) {
      if (!(error instanceof InputError && error.line > 0)) throw error;
      refused++;
    }
  }
  assert.ok(refused > 200 && refused < 600);
});
