import { analyseToHtml, c, lambda, plotBounds, plotCalls, plotInvariant, scheme } from "../../mod.ts";
import { assert } from "../assert.ts";
import { COUNTING, HOSTILE, longProgram, MARKUP } from "../report/programs.ts";
import { imagePage, launch, withPage } from "./chromium.ts";

let browser;
Deno.test.beforeAll(async () => void (browser = await launch()));
Deno.test.afterAll(() => browser.close());

/** A test of one page, which must also log nothing, throw nothing and request nothing. */
function pageTest(name, html, use, options = {}) {
  Deno.test(name, { sanitizeOps: false, sanitizeResources: false }, async () => {
    await withPage(browser, await html(), options, async (page, faults) => {
      await use(page);
      assert.deepEqual(faults, []);
    });
  });
}

const report = (source, options = {}, language = c) => () => analyseToHtml(language, source, options).html;
const marked = (page) => page.innerText("#source mark");
const cells = (page) => page.locator("[role=tabpanel]:visible td").allInnerTexts();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Clicks towards the right edge of a character, where the nearest caret is already past it. */
async function clickAt(page, row, column) {
  const { x, y } = await page.locator(`[data-row="${row}"] code`).evaluate((code, column) => {
    const texts = document.createTreeWalker(code, NodeFilter.SHOW_TEXT);
    while (texts.nextNode().length <= column) column -= texts.currentNode.length;
    const range = new Range();
    range.setStart(texts.currentNode, column);
    range.setEnd(texts.currentNode, column + 1);
    const { right, top } = range.getBoundingClientRect();
    return { x: right - 2, y: top + 5 };
  }, column);
  await page.mouse.click(x, y);
}

pageTest("a click chooses the statement under the pointer", report(COUNTING), async (page) => {
  await clickAt(page, 3, 5);
  assert.deepEqual(await cells(page), ["i ∈ [0, 99]", "i ∈ [1, 100]"]);
  await clickAt(page, 3, 17);
  assert.equal(await marked(page), "j = j + 2;");
  assert.deepEqual(await cells(page), ["j ∈ [10, +∞]", "j ∈ [12, +∞]"]);
  await page.click("text=Enclosing");
  assert.equal(await marked(page), "while (i < 100) {");
});

pageTest("the keyboard reaches points, findings, steps and tabs", report(COUNTING), async (page) => {
  await press(page, "Tab", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight");
  assert.equal(await marked(page), "j = j + 2;");
  assert.match(await page.textContent("[role=status]"), /line 4, column 16.*j ∈ \[12, \+∞\]/);
  await press(page, "n");
  assert.equal(await marked(page), "assert(j <= i + 110);");
  await press(page, "p");
  assert.equal(await marked(page), "return j / d;");
  await press(page, "]", "]");
  assert.match(await page.innerText("#iteration h2"), /Step 2 of \d+\s+widen/);
  await press(page, "Tab", "ArrowRight");
  assert.equal(await page.innerText("[role=tab][aria-selected=true]:focus"), "Findings");
});

pageTest("the keys work with nothing focused, and from every tab and panel", report(COUNTING), async (page) => {
  await press(page, "]", "]");
  assert.match(await page.innerText("#iteration h2"), /Step 2 of/);
  for (const id of ["findings", "values", "iteration"]) {
    for (const focused of [`#${id}-tab`, `#${id}`]) {
      await page.click(`#${id}-tab`);
      await page.focus(focused);
      await press(page, "n");
      assert.ok(await page.isVisible("#values .finding"), focused);
      await press(page, "]");
      assert.ok(await page.isVisible("#iteration h2"), focused);
    }
  }
  await page.focus("input[type=range]");
  await press(page, "Home", "ArrowRight", "]");
  assert.match(await page.innerText("#iteration h2"), /Step 3 of/);
});

const sum = {
  file: "sum.c",
  text: "int sum(int n) { return n <= 0 ? 0 : 2 + sum(n - 1); }\nint main() { assert(sum(rand(0, 99)) >= 0); }",
};
pageTest(
  "the stepper shows a recursive function's result, and ends with its summary",
  report(sum, { domain: "polyhedra" }),
  async (page) => {
    const shown = [];
    const [, count] = /(\d+) steps/.exec(await page.innerText(".settings"));
    for (let step = 1; step <= count; step++) {
      await press(page, "]");
      shown.push(await page.innerText("#iteration"));
    }
    assert.ok(
      shown.some((text) => /result of a recursive call[^]*sum\.result[^]*For these arguments[^]*n/i.test(text)),
    );
    assert.match(
      shown.at(-1),
      new RegExp(`Step ${count} of ${count}[^]*Summary of the result[^]*(2·n = sum.result|sum.result = 2·n)`, "i"),
    );
  },
);

const term = { file: "term.lam", text: "(λf. f (λy. y)) (λx. x)" };
pageTest("nested points on one line can each be chosen", report(term, {}, lambda), async (page) => {
  await clickAt(page, 0, 5);
  assert.equal(await marked(page), "f");
  assert.match(await page.innerText("#values"), /Value\s+λx\s+Before\s+f ↦ λx/);
  await press(page, "u");
  assert.equal(await marked(page), "f (λy. y)");
  assert.match(await page.innerText("#values"), /Calls\s+At column 6: λx \(1:18\)/);
  await press(page, "ArrowRight", "ArrowRight");
  assert.equal(await marked(page), "λy. y");
});

pageTest("an unproved assertion leads to its widening", report(COUNTING, { witness: true }), async (page) => {
  assert.match(
    await page.innerText("#findings"),
    /gave up j ≤ 12, and no bound came back[^]*A run fails here with .* = 3/,
  );
  await page.click("text=The widening at line 3");
  assert.deepEqual(await page.locator("#iteration .lost").allInnerTexts(), ["i ∈ [0, +∞]", "j ∈ [10, +∞]"]);
  await page.click("text=Step →");
  assert.deepEqual(await cells(page), ["i ∈ [0, +∞]", "i ∈ [0, 100]"]);
  await page.getByRole("slider").fill("1");
  assert.match(await page.innerText("#iteration h2"), /Step 1 of \d+\s+enter/);
});

pageTest(
  "a page that ran out says so, and still steps",
  report(COUNTING, { widening: "none", work: 500 }),
  async (page) => {
    assert.match(await page.innerText("header"), /Out of budget: nothing is proved/);
    await page.click('[data-row="3"]');
    await press(page, "ArrowDown", "n", "]", "]");
    assert.match(await page.innerText("#iteration h2"), /Step 2 of \d+\s+join/);
    assert.equal(await page.locator(".badge.proved").count(), 0);
  },
);

const omega = { file: "omega.lam", text: "(λx. x x) (λx. x x)" };
pageTest("a page with no finding and no value takes every key", report(omega, { work: 1 }, lambda), async (page) => {
  await press(page, "Tab", "n", "p", "u", "[", "]", "End");
  assert.match(await page.innerText("#findings"), /Nothing was checked/);
});

pageTest("markup in a program or its name stays text", report(HOSTILE), async (page) => {
  assert.equal(await page.title(), `${HOSTILE.file} · Marrow`);
  assert.deepEqual(await page.locator("#source code").allTextContents(), HOSTILE.text.split("\n"));
  await press(page, "Tab", "]", "n");
  assert.ok((await page.innerText("#values")).includes("assert(y<script)"));
  assert.deepEqual([await page.locator("script").count(), await page.locator("img").count()], [2, 0]);
});

const quoted = JSON.stringify(MARKUP), string = { file: "string.scm", text: `(car ${quoted})` };
pageTest("markup in a finding or a value stays text", report(string, {}, scheme), async (page) => {
  assert.equal(await page.textContent("#findings .summary code"), string.text);
  await clickAt(page, 0, 6);
  assert.ok((await page.locator("#values td").allTextContents()).includes(quoted));
  assert.deepEqual([await page.locator("script").count(), await page.locator("img").count()], [2, 0]);
});

pageTest("a narrow dark screen needs no sideways scrolling", report(HOSTILE), async (page) => {
  await page.click("#findings .summary");
  const overflows = await page.locator("html, #source, #values").evaluateAll((parts) =>
    parts.map((part) => part.scrollWidth - part.clientWidth)
  );
  assert.deepEqual(overflows, [0, 0, 0]);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 24, 31)");
}, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });

pageTest("the report of 10,000 statements opens and responds", () => {
  const html = report(longProgram(10_000))();
  assert.ok(html.length < 4_000_000, `${html.length} characters`);
  return html;
}, async (page) => {
  await page.click("#findings .unknown .summary");
  assert.equal(await marked(page), "assert(last < 5);");
  const { y } = await page.locator("#source mark").boundingBox();
  assert.ok(y > 0 && y < page.viewportSize().height, `the assertion is at ${y}, out of view`);
  await page.click("#values .losses button");
  assert.match(await page.innerText("#iteration .lost"), /^last ∈/);
  await page.focus("#source");
  await press(page, "Home", "PageDown");
  assert.equal(await marked(page), "int v24 = 24;");
  assert.ok(await page.locator(".line").count() < 1000, "lines are drawn only when they come into view");
});

for (const plot of [plotBounds, plotInvariant, plotCalls]) {
  pageTest(
    `${plot.name} gives well-formed SVG, even of markup`,
    async () => imagePage(await plot(c, HOSTILE).svg()),
    async (page) => {
      assert.ok(await page.locator("img").evaluate((image) => image.naturalWidth) > 300);
    },
  );
}

Deno.test("a page's faults are noticed", { sanitizeOps: false, sanitizeResources: false }, async () => {
  const html = '<img src="missing.png"><script>console.error("logged"); throw new Error("thrown")</script>';
  const faults = await withPage(browser, html, {}, (_, faults) => Promise.resolve(faults.join("\n")));
  for (const fault of [/request: .*missing\.png/, /console: logged/, /error: thrown/]) assert.match(faults, fault);
});

const PAIRS = { file: "pairs.scm", text: "(define p (cons 1 'a))\n(list (+ (cdr p) 1) 2)" };

pageTest(
  "an expression shows its value, and each binding that it starts from",
  report(PAIRS, {}, scheme),
  async (page) => {
    assert.equal(await page.innerText("#findings .summary code"), "(+ (cdr p) 1)");
    await clickAt(page, 1, 9);
    assert.deepEqual(await page.locator("[role=tabpanel]:visible .facts li").allInnerTexts(), [
      "'a",
      "p ↦ pair@1:11",
      "Inner",
      "@1:11 ↦ ([1, 1], 'a)",
    ]);
  },
);
