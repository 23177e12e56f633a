import { assert } from "../assert.ts";
import { ROOT, spawn } from "../cli/support.ts";
import { launch } from "./chromium.ts";

Deno.test("a page can import the npm package's library", { sanitizeOps: false, sanitizeResources: false }, async () => {
  const { status, err } = await spawn(Deno.execPath(), ["task", "-q", "package", "--no-types"], { cwd: ROOT });
  assert.equal(status, 0, err);
  await using browser = await launch();
  const page = await browser.newPage();
  // Every request is answered from `dist/`, so none leaves the browser.
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill(
      pathname.endsWith(".js") ? { path: `${ROOT}/dist${pathname}` } : { contentType: "text/html", body: "" },
    );
  });
  await page.goto("http://localhost/");
  const result = await page.evaluate(`import("/mod.js").then(({ analyse, c }) =>
    analyse(c, "int main() { int x = 1; assert(x == 1); }").assertions[0].verdict)`);
  assert.equal(result, "proved");
});
