/** The Chromium on PATH, or the one that CHROMIUM names, with a page that records all that it should not do. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "npm:playwright-core@1.64.1";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export function launch(): Promise<Browser> {
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
  const executablePath = Deno.env.get("CHROMIUM") ??
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (executablePath === undefined) throw new Error("no Chromium is on PATH; install it, or set CHROMIUM to its path");
  return chromium.launch({
    executablePath,
    // Chromium refuses to start its sandbox as root.
    chromiumSandbox: Deno.uid() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}

/** Opens markup from a file. `faults` lists console messages, errors, dialogs and requests for anything else. */
export async function withPage<T>(
  browser: Browser,
  html: string,
  options: BrowserContextOptions,
  use: (page: Page, faults: string[]) => Promise<T>,
): Promise<T> {
  const file = await Deno.makeTempFile({ suffix: ".html" });
  const url = pathToFileURL(file).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
  try {
    const faults: string[] = [];
    page.on("console", (message) => faults.push(`console: ${message.text()}`));
    page.on("pageerror", (error) => faults.push(`error: ${error.message}`));
    page.on("request", (request) => request.url() === url || faults.push(`request: ${request.url()}`));
    page.on("dialog", (dialog) => {
      faults.push(`dialog: ${dialog.message()}`);
      dialog.dismiss();
    });
    await Deno.writeTextFile(file, html);
    await page.goto(url);
    return await use(page, faults);
  } finally {
    await page.close();
    await Deno.remove(file);
  }
}

/** A page that shows an SVG as an image, as Jupyter and GitHub do. */
export function imagePage(svg: string): string {
  const source = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  return `<!doctype html><meta name="color-scheme" content="light dark"><img src="${source}">`;
}
