import { DOMParser } from "npm:linkedom@0.18.15";
import { escapeMarkup } from "../../lib/report/escape.ts";
import { analyse, c, InputError, lambda, plotBounds, plotCalls, plotInvariant, run } from "../../mod.ts";
import { showRules, showSource, whileLanguage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNTING, HOSTILE, longProgram, MARKUP } from "./programs.ts";

const DISPLAY = Symbol.for("Jupyter.display");
const FAN = "x := 0; y := 0; while (x < 4) { x := x + 1; y := y + rand(0, 2) }";

const parse = (markup) => new DOMParser().parseFromString(`<html><body>${markup}</body></html>`, "text/html");
const textsOf = (markup) => [...parse(markup).querySelectorAll("text")].map((node) => node.textContent);
const refuses = (make, message) =>
  assert.throws(make, (error) => error instanceof InputError && message.test(error.message));

Deno.test("results show themselves and stay plain data", async () => {
  const analysis = analyse(c, COUNTING, { points: true });
  const shown = await analysis[DISPLAY]();
  assert.match(shown["text/plain"], /while \(i < 100\).*i ∈ \[0, 100\]/);
  assert.equal(parse(shown["text/html"]).querySelector("pre").textContent, shown["text/plain"]);
  assert.ok(!shown["text/plain"].includes("\x1B"));

  const result = run(whileLanguage, "x := rand(1, 2)", { all: true });
  assert.equal((await result[DISPLAY]())["text/plain"], "x = 1\nx = 2");
  assert.deepEqual(result, JSON.parse(JSON.stringify(result)));
  assert.deepEqual(structuredClone(result), result);
});

Deno.test("a run that fails or is cut short says so", async () => {
  const textOf = async (result) => (await result[DISPLAY]())["text/plain"];
  assert.match(await textOf(run(c, "int main() { assert(0); }")), /stopped: assertion at 1:14/);
  assert.match(await textOf(run(whileLanguage, "while (1) skip", { steps: 100 })), /no result\nout of budget/);
});

Deno.test("the source says which widening lost a bound, and which bound came back", () => {
  assert.deepEqual(showSource(c, COUNTING).text.split("\n").slice(-3), [
    "bounds given up, for the assertion at 7:3:",
    "  the widening at 3:3 gave up j ≤ 12, and no bound came back.",
    "  the widening at 3:3 gave up i ≤ 1; it settled at i ≤ 100.",
  ]);
});

Deno.test("a long listing is abridged, and keeps its summary", () => {
  const { text } = showSource(c, longProgram(600));
  assert.ok(text.split("\n").length < 450);
  assert.match(text, /lines left out[^]*75 of 76 assertions proved/);
});

Deno.test("bounds are plotted step by step, for each strategy", async () => {
  const view = plotBounds(c, COUNTING, { variables: ["i"], widening: ["standard", "narrow"] });
  assert.deepEqual(view.text.split("\n").slice(5), [
    "narrow",
    "  enter  i ∈ [0, 0]",
    "  widen  i ∈ [0, +∞]  (a join gives i ∈ [0, 1])",
    "  narrow i ∈ [0, 100]",
    "  stable i ∈ [0, 100]",
  ]);
  const texts = textsOf(await view.svg());
  for (const wanted of ["i · standard", "last step: [0, +∞]", "last step: [0, 100]", "+∞", "widen"]) {
    assert.ok(texts.includes(wanted), wanted);
  }
  const bundle = await view[DISPLAY]();
  assert.deepEqual(Object.keys(bundle), ["text/plain", "image/svg+xml", "text/html"]);
  const [, image] = /^<img alt="[^"<]+" style="[^"]+" src="data:image\/svg\+xml;base64,(.*)">$/.exec(
    bundle["text/html"],
  );
  assert.equal(new TextDecoder().decode(Uint8Array.fromBase64(image)), bundle["image/svg+xml"]);
});

Deno.test("an analysis that runs out is drawn as such", async () => {
  const endless = "x := 0; y := 0; while (1) x := x + 1";
  const options = { widening: ["none", "narrow"], work: 5000 };
  assert.ok(textsOf(await plotBounds(whileLanguage, endless, options).svg()).includes("out of budget"));
  assert.match(plotInvariant(whileLanguage, endless, options).text, /none: Out of budget[^]*from some runs/);
  assert.match(plotCalls(c, COUNTING, { widening: "none", work: 500 }).text, /Out of budget/);
});

Deno.test("an invariant is drawn over every concrete state", async () => {
  const view = plotInvariant(whileLanguage, FAN, { domain: ["interval", "polyhedra"] });
  assert.match(view.text, /interval: x ∈ \[0, 4\], y ∈ \[0, \+∞\]\n.*y ≤ 2·x\n {2}25 concrete states, from all runs/);
  const page = parse(await view.svg());
  assert.equal(page.querySelectorAll('[aria-label="dot"] circle').length, 25);
  // The box is open at the top, and the polyhedron is a triangle.
  assert.deepEqual([...page.querySelectorAll('[aria-label="link"]')].map(({ children }) => children.length), [3, 3]);
});

Deno.test("huge, constant and unbounded values give finite pictures", async () => {
  for (const start of ["0", `1${"0".repeat(20)}`, `-1${"0".repeat(400)}`]) {
    const program = `k := ${start}; x := ${start}; while (rand(0, 1)) x := x + rand(-1, 1)`;
    for (const plot of [plotBounds, plotInvariant]) {
      assert.doesNotMatch(
        await plot(whileLanguage, program, { variables: ["k", "x"] }).svg(),
        /NaN|Infinity|undefined/,
      );
    }
  }
});

Deno.test("a call graph has an arrow for each caller and callee", async () => {
  const view = plotCalls(lambda, "(λx. x x) (λy. y y)");
  assert.deepEqual(view.text.split("\n").slice(2), [
    "  top level → λx (1:2) at 1:1",
    "  λx (1:2) → λy (1:12) at 1:6",
    "  λy (1:12) → λy (1:12) at 1:16",
  ]);
  const svg = await view.svg();
  assert.deepEqual(textsOf(svg).filter((text) => text.startsWith("λ")), ["λx", "λy"]);
  assert.doesNotMatch(svg, /NaN/);
  assert.ok(textsOf(await plotCalls(lambda, "λx. x").svg()).some((text) => text.startsWith("0 calls")));
});

Deno.test("a semantics is shown as rules", async () => {
  const view = showRules(whileLanguage, { functions: ["eval_stmt"] });
  assert.match(view.text, /isZero v\s*\n─+ While-2\n\s*eval_stmt \(s, While \(e, body\)\) ⇓ s/);
  // With no style at all, each rule is a paragraph with its name, its premises, a bar and its conclusion.
  const rules = [...parse(await view.html()).querySelectorAll("p")].map(({ textContent }) => textContent);
  assert.equal(rules.filter((text) => /^[A-Z][^─]*─+eval_stmt[^─]*$/.test(text)).length, 9);
  assert.equal(showRules(whileLanguage.definition.semantics).text, showRules(whileLanguage).text);
  await assert.rejects(view.svg(), InputError);
});

Deno.test("a request that cannot be met names the choices", () => {
  refuses(() => plotBounds(c, COUNTING, { variables: ["toString"] }), /`toString` is not.*choose among i, j/);
  refuses(() => plotBounds(c, COUNTING, { line: 2 }), /there are some at 3:3/);
  refuses(() => plotBounds(whileLanguage, "skip"), /no step at a loop/);
  refuses(() => plotBounds(c, COUNTING, { domain: [] }), /cannot be empty/);
  refuses(() => plotInvariant(c, COUNTING, { variables: ["i", "i"] }), /two different/);
  refuses(() => plotInvariant(c, COUNTING, { line: 99 }), /nothing starts at line 99/);
  refuses(() => plotInvariant(c, COUNTING, { window: [[1, 0], [0, 1]] }), /window/);
  refuses(() => plotCalls(whileLanguage, "skip"), /has no calls/);
  refuses(() => showRules(whileLanguage, { functions: ["add"] }), /choose among eval_expr, eval_stmt/);
});

Deno.test("markup in a program or its name stays text in every view", async () => {
  for (const show of [showSource, plotBounds, plotInvariant, plotCalls]) {
    const page = parse(await show(c, HOSTILE).html());
    assert.equal(page.querySelector("script, img"), null, show.name);
    assert.ok(
      page.querySelector("pre, title").textContent.includes(show === showSource ? MARKUP : "alert(1)"),
      show.name,
    );
  }
  assert.equal(escapeMarkup("<&>\"'\0\ud800😀\n"), "&lt;&amp;&gt;&quot;&#39;\ufffd\ufffd😀\n");
});
