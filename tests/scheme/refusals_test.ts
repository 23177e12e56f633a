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
    ['(define (error m) m) (error §"a")', /a string/],
    ['(error (list §"a"))', /a string/],
    ['(if #f §"a\\"b" 1)', /a string/],
    ["'(1 (§1.5))", /not an exact integer/],
    ...["1/2", "1+2/3i", "1@2", "+i", "1e2-3.5e1i", "-inf.0+nan.0i", "+inf.0i", "1d3", "12#", ".5"].map((
      word,
    ) => [`'§${word}`, /not an exact integer/]),
    ["§-1e3", /not an exact integer/],
    ["(list §#(1 2))", /a vector/],
    ["(list §#\\))", /a character/],
    ["§#lang racket", /`#lang`/],
    ["(§call/cc car)", /`call\/cc` \(continuations\)/],
    ["(§define-syntax a (syntax-rules ()))", /macros/],
    ["§`(1 ,2)", /quasiquotation/],
    ["(lambda §args 1)", /a rest parameter/],
    ["(define (f a . §b) 1)", /a rest parameter/],
    ["(define (§(f a) b) 1)", /curried/],
    ["(cond (1 §=> car))", /`=>`/],
    ["(§set-car! '(1) 2)", /mutable pairs/],
    ["(set! §car 1)", /assigning the built-in `car`/],
  ]);
});

Deno.test("a malformed program is refused at its place", () => {
  checkRefusals("syntax error", [
    ["(lambda () §y)", /`y` is unbound/],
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
