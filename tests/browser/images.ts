/** Writes the pictures in docs/images/. Run it with `deno task images`. */
import { analyseToHtml, c, plotInvariant } from "../../mod.ts";
import { launch, withPage } from "./chromium.ts";

const STEPS = `int main() {
  int x = 0, y = 0;
  while (x < 20) {
    if (x < 10) y = y + rand(0, 2);
    else y = y + rand(0, 1);
    x = x + 1;
  }
  assert(x == 20);
  assert(y >= 0);
  assert(y <= 2 * x);

  int parts = rand(0, 5);
  int share = y / parts;
  return share;
}
`;

const CLIMB = `int main() {
  int x = 0, y = 0;
  while (x < 24) {
    if (rand(0, 1)) x = x + 2, y = y + 1;
    else x = x + 1;
  }
}
`;

const source = { file: "steps.c", text: STEPS };
const pathOf = (name: string) => new URL(`../../docs/images/${name}`, import.meta.url);

const invariant = plotInvariant(c, { file: "climb.c", text: CLIMB }, { domain: ["interval", "octagon", "polyhedra"] });
await Deno.writeTextFile(pathOf("invariant.svg"), await invariant.svg());

const browser = await launch();
try {
  const { html } = analyseToHtml(c, source, {});
  await withPage(browser, html, { viewport: { width: 1100, height: 580 } }, async (page) => {
    await page.click("#findings .finding.unknown .summary");
    await page.mouse.move(0, 0);
    await Deno.writeFile(pathOf("report.png"), await page.screenshot());
  });

  const page = await browser.newPage({ viewport: { width: 1280, height: 700 } });
  await page.goto(new URL("../../playground/index.html", import.meta.url).href);
  await page.selectOption("#language", "c");
  await page.selectOption("#example", "thresholds_ring.c");
  const reports = ["left", "right"].map((side) => page.frameLocator(`#${side}[data-state=done] iframe`));
  for (const report of reports) await report.locator(".finding").first().waitFor();
  for (let step = 0; step < 2; step++) await page.click("#forward");
  for (const report of reports) await report.getByRole("heading", { name: "Step 2" }).waitFor();
  await Deno.writeFile(pathOf("playground.png"), await page.screenshot());
} finally {
  await browser.close();
}
