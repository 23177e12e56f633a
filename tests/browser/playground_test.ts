/** Builds the playground, and drives it from its files with no network. */
import { pathToFileURL } from "node:url";
import { encode } from "../../tools/playground/link.ts";
import { assert } from "../assert.ts";
import { folder, ROOT, spawn, WHILE_SK } from "../cli/support.ts";
import { launch } from "./chromium.ts";

let browser, here, home;
Deno.test.beforeAll(async () => {
  here = folder({}, "marrow-playground-");
  const { status, err } = await spawn(Deno.execPath(), ["task", "-q", "playground", here.directory], { cwd: ROOT });
  assert.equal(status, 0, err);
  home = pathToFileURL(`${here.directory}/index.html`).href;
  browser = await launch();
});
Deno.test.afterAll(async () => {
  await browser?.close();
  here[Symbol.dispose]();
});

/** A test of the page, which must also log nothing, throw nothing, and ask for nothing but its own files. */
function playgroundTest(name, use, { state, viewport = { width: 1440, height: 850 } } = {}) {
  Deno.test(name, { sanitizeOps: false, sanitizeResources: false }, async () => {
    const page = await browser.newPage({ viewport, offline: true });
    page.setDefaultTimeout(90_000);
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    page.on("request", (request) => /^(file|blob):/.test(request.url()) || faults.push(request.url()));
    try {
      await page.goto(state === undefined ? home : `${home}#${await encode(state)}`);
      await use(page);
      assert.deepEqual(faults, []);
    } finally {
      await page.close();
    }
  });
}

const report = (page, side) => page.frameLocator(`#${side}[data-state=done] iframe`);

/** Waits until a side's findings hold the text. */
const shows = (page, side, text) => report(page, side).locator("#findings").getByText(text, { exact: true }).waitFor();

async function type(page, editor, text) {
  await page.click(`#${editor}-tab`);
  await page.click(`#${editor} .cm-content`);
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}

const setting = (widening) => ({ domain: "interval", widening, context: "0" });

playgroundTest("two strategies stand side by side, and are stepped through together", async (page) => {
  await shows(page, "left", "x ∈ [3, +∞]");
  await shows(page, "right", "x ∈ [3, 3]");
  for (let step = 0; step < 3; step++) await page.click("#forward");
  await report(page, "left").getByText("Step 3 of 3", { exact: false }).first().waitFor();
  await report(page, "right").locator(".step .narrow").waitFor();
  await page.selectOption("#left [data-choice=widening] select", "other…");
  await page.fill("#left [data-choice=widening] input", "delay(5)");
  await page.keyboard.press("Enter");
  await shows(page, "left", "x ∈ [3, 3]");
});

playgroundTest("an edit of the semantics changes the analyser, and lives in the link", async (page) => {
  await type(page, "program", "x := 5 + 3");
  await shows(page, "left", "x ∈ [8, 8]");
  await type(page, "semantics", WHILE_SK.replace("add (v1, v2)", "mul (v1, v2)"));
  await shows(page, "left", "x ∈ [15, 15]");
  await page.reload();
  await shows(page, "right", "x ∈ [15, 15]");
  await page.click("#reset");
  await shows(page, "right", "x ∈ [8, 8]");
});

playgroundTest("errors are shown in place, and no result stays beside them", async (page) => {
  await shows(page, "left", "x ∈ [3, +∞]");
  await type(page, "program", "x := 1;\ny := * 2");
  assert.match(await page.innerText("#faults button"), /^program\.while:2:6: syntax error/);
  assert.equal(await page.innerText("#program .cm-lintRange-error"), "*");
  await page.waitForSelector("#run:visible");
  assert.equal(await page.locator("iframe").count(), 0);

  await type(page, "program", "x := 1");
  await type(page, "semantics", `${WHILE_SK.replace("add (v1, v2)", "add (v1, s)")}\nval f (x: int): store = x`);
  await page.locator("#faults button").nth(1).waitFor();
  await page.click("#program-tab");
  await page.locator("#faults button").first().click();
  assert.match(await page.locator("#semantics .cm-activeLine").innerText(), /add \(v1, s\)/);
});

playgroundTest("an analysis that does not end can be stopped, and the next one runs", async (page) => {
  await shows(page, "right", "x ∈ [9999999999, 9999999999]");
  await page.click("#stop");
  assert.match(await page.innerText("#left [role=status]"), /^Stopped/);
  while (page.workers().length > 1) await page.waitForTimeout(100);
  await page.selectOption("#left [data-choice=widening] select", "standard");
  await shows(page, "left", "x ∈ [9999999999, +∞]");
}, {
  state: {
    language: "while",
    program: "x := 0; while (x < 9999999999) x := x + 1",
    sides: [setting("none"), setting("narrow")],
  },
});

const MARKUP = `</script><img src=x onerror="alert(1)">\${alert(1)}`;

playgroundTest("all that a link holds stays text", async (page) => {
  await shows(page, "right", "x ∈ [1, 1]");
  assert.ok((await report(page, "right").locator("#source").innerText()).includes(MARKUP));
  assert.ok((await page.innerText("#faults")).includes("<img src=x"));
  await page.goto(`${home}#${await encode({ language: "constructor", program: "", sides: [] })}`);
  await page.waitForSelector("#notice:visible");
  await shows(page, "right", "x ∈ [3, 3]");
}, {
  state: {
    language: "while",
    program: `x := 1 // ${MARKUP}`,
    semantics: `${WHILE_SK}(* ${MARKUP} *)`,
    sides: [setting(MARKUP), setting("narrow")],
  },
});

playgroundTest("each language analyses its first example, within a phone's width", async (page) => {
  for (const language of await page.locator("#language option").allInnerTexts()) {
    await page.selectOption("#language", language);
    await report(page, "right").getByText(`language ${language}`).waitFor();
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 390);
  }
}, { viewport: { width: 390, height: 844 } });
