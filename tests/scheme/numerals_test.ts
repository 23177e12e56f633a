import { floatOfRatio, ratio, ratioOfFloat } from "../../domains/primitives/rationals.ts";
import { scheme } from "../../domains/scheme/mod.ts";
import { readNumeral, writeNumeral } from "../../domains/scheme/numerals.ts";
import { Interpreter } from "../../lib/language/interpreter.ts";
import { Random } from "../../lib/model/random.ts";
import { assert } from "../assert.ts";

Deno.test("a fraction rounds to the float that division gives, and a float is its own fraction", () => {
  for (let a = -40; a <= 40; a++) for (let b = 1; b <= 40; b++) assert.equal(floatOfRatio(ratio(a, b)), a / b);
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const value = (random.fraction() - 0.5) * 10 ** (random.below(600) - 300);
    assert.equal(floatOfRatio(ratioOfFloat(value)), value);
    assert.deepEqual(readNumeral(writeNumeral({ tag: "Float", payload: value })), { tag: "Float", payload: value });
  }
  assert.equal(floatOfRatio(ratio(10n ** 400n + 1n, 3n * 10n ** 400n)), 1 / 3);
});

Deno.test("what is no real number is not read as one", () => {
  for (const text of ["", ".", "-", "1/", "1/0", "1_0", "1e", "#x1.5", "#e+inf.0", "#x#b1", "#e1e99999"]) {
    assert.equal(readNumeral(text), undefined, text);
  }
});

Deno.test("division and rounding agree with the host on small integers", () => {
  const interpreter = new Interpreter(scheme);
  const range = Array.from({ length: 13 }, (_, i) => i - 6);
  for (const b of range.filter((each) => each !== 0)) {
    const text =
      `(map (lambda (a) (list (- a) (quotient a ${b}) (modulo a ${b}) (floor (/ a ${b})) (ceiling (/ a ${b}))))
      '(${range.join(" ")}))`;
    const row = (a) =>
      [-a, Math.trunc(a / b), a - b * Math.floor(a / b), Math.floor(a / b), Math.ceil(a / b)].join(" ");
    assert.deepEqual(interpreter.run(text).results, [`((${range.map(row).join(") (")}))`]);
  }
});

Deno.test("a run whose fractions keep growing is out of budget", () => {
  assert.equal(new Interpreter(scheme).run("(let loop ((x 3/2)) (loop (* x x)))").status, "budget");
});
