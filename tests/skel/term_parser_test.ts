import { InputError } from "../../lib/model/input_error.ts";
import { Random } from "../../lib/model/random.ts";
import { syntax } from "../../lib/model/syntax.ts";
import { parseTerm, TERM_DEPTH_LIMIT } from "../../lib/model/term_parser.ts";
import { assert } from "../assert.ts";
import { assertRefused, refusal } from "./load.ts";

const parse = (text) => parseTerm({ file: "program", text });

Deno.test("a constructor has one argument for each component, and the offsets of its text", () => {
  const cases = [
    [" C ", syntax("C", [], 1, 2)],
    ["C () ", syntax("C", [], 0, 4)],
    ["C a", syntax("C", ["a"], 0, 3)],
    ["C D", syntax("C", [syntax("D", [], 2, 3)], 0, 3)],
    ["(C((a, b)))", syntax("C", ["a", "b"], 1, 10)],
    ["C((a, b), ())", syntax("C", [["a", "b"], []], 0, 13)],
    ["C (D -1)", syntax("C", [syntax("D", [-1], 3, 7)], 0, 8)],
    ["m::C<l<a -> b>, (m::t)> ", syntax("C", [], 0, 23)],
    ["C<t>(m::f = x)", syntax("C", [new Map([["f", "x"]])], 0, 14)],
  ];
  for (const [text, tree] of cases) assert.deepEqual(parse(text), tree, text);
});

Deno.test("integers are exact, and names and strings are text", () => {
  assert.deepEqual(parse("(-0, +7, 9007199254740991, -9007199254740993)"), [0, 7, 2 ** 53 - 1, -9007199254740993n]);
  assert.deepEqual(parse(`(x', end, _é, "", "A \\"(* b *)\\"\\n")`), ["x'", "end", "_é", "", 'A "(* b *)"\n']);
  assert.deepEqual(parse("(__proto__ = 0, g = ())"), new Map([["__proto__", 0], ["g", []]]));
});

Deno.test("comments and blanks mean nothing", () => {
  assert.deepEqual(parse("\ufeff(* a (* b *) *)(\ta(**),\u00a0b\r\n)(** c **)"), ["a", "b"]);
});

Deno.test("a malformed term is refused with its cause and place", () => {
  const cases = [
    ["«»", "expected a term but found the end of the text"],
    ["A «(»b, (c)", "this `(` is never closed"],
    ["A«)»", "expected the end of the text but found `)`"],
    ["a«,» b", "expected the end of the text but found `,`"],
    ["(a,«)»", "expected a term but found `)`"],
    ["(Plus a «b»)", "a constructor takes one argument"],
    ["f «(»a)", "expected the end of the text"],
    ["(f = a, «b»)", "expected a field and `=`"],
    ["(f = «)»", "expected a term"],
    ["(a, «f» = b)", "a tuple has no fields"],
    ["(f = a, «f» = b)", "the field `f` is given twice"],
    ["(«F» = a)", "a field's name starts with a lower-case letter"],
    ["«m::x»", "only a constructor"],
    ["C «1.5»", "not a decimal integer"],
    ["C «0x10»", "not a decimal integer"],
    ['C «"»a\nb"', "this string is not closed"],
    ['C «"\\q"»', "no escape but"],
    ["C«<»t 1", "not closed by `>`"],
    ["C «(*» (* *)", "this comment is never closed"],
    ["C «{»a}", "expected a term but found `{`"],
    ["C «[»a; b", "this `[` is never closed"],
    ["C [a«)»", "expected `;`, `,` or `]` but found `)`"],
    ["C (a«;» b)", "expected `,` or `)` but found `;`"],
    ["C (a«]»", "expected `,` or `)` but found `]`"],
    ["C [a;«]»", "expected a term but found `]`"],
    ["C [«f» = a]", "expected a term"],
  ];
  for (const [marked, cause] of cases) assertRefused(parse, marked, cause);
});

Deno.test("a term may be 100,000 deep, and is refused past the limit", () => {
  let depth = 0;
  for (let node = parse(`${"Seq(A, ".repeat(1e5)}A${")".repeat(1e5)}`); node.tag === "Seq"; node = node.args[1]) {
    depth++;
  }
  assert.equal(depth, 1e5);
  const { kind, column } = refusal(() => parse("(".repeat(1e6)));
  assert.deepEqual([kind, column], ["limit", TERM_DEPTH_LIMIT + 1]);
});

Deno.test("any row of tokens gives a term or a located error", () => {
  const random = new Random(2);
  const tokens = ["(", "(", ")", ")", ",", "C ", "x ", "f =", "1 ", '"s"', "<", ">", "::", "(*", "*)", "[", "]", ";"];
  let accepted = 0;
  for (let round = 0; round < 5000; round++) {
    const text = Array.from({ length: random.below(7) }, () => random.pick(tokens)).join("");
    try {
      assert.notEqual(parse(text), undefined);
      accepted++;
    } catch (error) {
      assert.ok(error instanceof InputError && error.line === 1, `${text}: ${error}`);
    }
  }
  assert.ok(accepted > 100);
});
