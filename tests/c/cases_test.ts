/** The inputs in tests/cases/trust. The first line of each gives its answer, which is model-labelled. */
import { analyse, annotate, c, scheme } from "../../mod.ts";
import { assert } from "../assert.ts";
import { outline } from "./support.ts";

const FOLDER = new URL("../cases/trust/", import.meta.url);
const textOf = (file) => Deno.readTextFileSync(new URL(file, FOLDER));

const ANSWERS = {
  "acsl_after_comment.c": "witness",
  "acsl_shift.c": "proved witness",
  "argument_order.c": "proved ~evaluation-order",
  "cprover_assert.c": "witness",
  "goblint_check.c": "witness",
  "ikos_assert.c": "witness",
  "library_result_type.c": "witness",
  "line_in_macro.c": "proved",
  "missing_macro.c": "proved ~undefined-macro",
  "no_body_writes.c": "proved ~no-body",
  "overflow_possible.c": "proved ~signed-overflow",
  "overflow_product.c": "proved !signed-overflow",
  "overflow_remainder.c": "proved !signed-overflow",
  "own_assert.c": "witness",
  "witness_abs.c": "proved",
  "witness_outside_int.c": "open",
};

for (const [file, answer] of Object.entries(ANSWERS)) {
  Deno.test(`${file}: ${answer}`, () => {
    for (const preset of ["default", "precise"]) assert.equal(outline(textOf(file), { preset, witness: true }), answer);
  });
}

Deno.test("overflow_possible.c has an alarm on demand", () => {
  assert.equal(outline(textOf("overflow_possible.c"), { overflow: "alarm" }), "proved !signed-overflow");
});

Deno.test("witness_outside_int.c does not read as failing, and is proved once integers have limits", () => {
  const text = textOf("witness_outside_int.c");
  const analysis = analyse(c, text, { points: true });
  assert.equal(analysis.assertions[0].verdict, "fails");
  assert.doesNotMatch(annotate(analysis, text), /fail/);
  assert.equal(outline(text, { overflow: "alarm" }), "proved");
});

Deno.test("witness_starved.c has its witness even if the analysis takes all the time that it may", () => {
  // The first step outlasts the timeout.
  const started = performance.now();
  const onStep = () => {
    while (performance.now() - started < 2100);
  };
  const { assertions } = analyse(c, textOf("witness_starved.c"), {
    preset: "precise",
    timeout: 2,
    witness: true,
    onStep,
  });
  assert.deepEqual(assertions[0].witness, []);
});

Deno.test("complex_number.scm is refused", () => {
  assert.throws(() => analyse(scheme, textOf("complex_number.scm")), { message: /the number `1\+2\/3i`/, line: 2 });
});

Deno.test("every input has its test", () => {
  const others = [...Deno.readDirSync(FOLDER)].map(({ name }) => name).filter((name) => !(name in ANSWERS));
  assert.deepEqual(others.sort(), ["complex_number.scm", "witness_starved.c"]);
});
