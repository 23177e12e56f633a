/** The page's markup. Its policy allows its own script and style, by their hashes, and nothing else. */
import type { Analysis } from "../../model/analysis.ts";
import { embeddedJson, escapeMarkup } from "../escape.ts";
import { headline } from "../phrases.ts";
import data from "./page/data.js" with { type: "text" };
import dom from "./page/dom.js" with { type: "text" };
import findings from "./page/findings.js" with { type: "text" };
import main from "./page/main.js" with { type: "text" };
import layout from "./page/layout.css" with { type: "text" };
import panels from "./page/panels.css" with { type: "text" };
import source from "./page/source.js" with { type: "text" };
import stepper from "./page/stepper.js" with { type: "text" };
import theme from "./page/theme.css" with { type: "text" };
import values from "./page/values.js" with { type: "text" };
import type { PageData } from "./page_data.ts";

/** Each after those that it imports. They become one module, so their top-level names must differ. */
const MODULES = [data, dom, values, source, findings, stepper, main];

const TABS = ["Findings", "Values", "Iteration"];

const WARNINGS: Partial<Record<Analysis["status"], string>> = {
  budget: "The analysis was cut short, so it has no invariants. The iteration shows how far it came.",
  unverified: "The closing check rejected the answer, so the result may leave out states that the program reaches.",
};

/** An inline element, and the source expression that allows it. A browser hashes it with LF line endings. */
async function inline(tag: string, attributes: string, text: string): Promise<{ markup: string; hash: string }> {
  const content = text.replace(/\r\n?/g, "\n");
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(content))).toBase64();
  return { markup: `<${tag}${attributes}>${content}</${tag}>`, hash: `'sha256-${hash}'` };
}

const script = await inline("script", ' type="module"', MODULES.join("\n").replace(/^import [^;]*;\r?\n/gm, ""));
const sheet = await inline("style", "", theme + layout + panels);

/** What a page that frames the report must allow in its own policy, since the frame inherits that. */
export const SCRIPT_HASH: string = script.hash;

function header(analysis: Analysis, settings: readonly string[]): string {
  const { file, language, status, notes } = analysis;
  const { text, tone } = headline(analysis);
  const items = (texts: readonly string[]): string => texts.map((each) => `<li>${escapeMarkup(each)}</li>`).join("");
  const withCode = (markup: string): string => markup.replace(/`([^`<]+)`/g, "<code>$1</code>");
  const remarks = [WARNINGS[status] ?? [], notes].flat();
  return `<header>
<div class="title"><span class="brand">Marrow</span><h1>${escapeMarkup(file)}</h1>
<p id="headline" class="badge ${tone}">${escapeMarkup(text)}</p></div>
<ul class="settings" aria-label="Settings and cost">${items([`language ${language}`, ...settings])}</ul>
${remarks.length === 0 ? "" : `<ul class="notes ${status}" aria-label="Notes">${withCode(items(remarks))}</ul>`}
</header>`;
}

/** The whole page. `settings` are the options and the cost, in words. */
export function pageMarkup(analysis: Analysis, settings: readonly string[], page: PageData): string {
  const policy = `default-src 'none'; script-src ${script.hash}; style-src ${sheet.hash}; base-uri 'none'; ` +
    "form-action 'none'; require-trusted-types-for 'script'";
  const eachTab = (markup: (id: string, name: string) => string): string =>
    TABS.map((name) => markup(name.toLowerCase(), name)).join("\n");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeMarkup(analysis.file)} · Marrow</title>
${sheet.markup}
</head>
<body>
${header(analysis, settings)}
<noscript>The source and its values need JavaScript.</noscript>
<main>
<section id="source" tabindex="0" aria-label="Source" aria-describedby="keys"></section>
<div class="side">
<div role="tablist" aria-label="Details">
${eachTab((id, name) => `<button role="tab" id="${id}-tab" aria-controls="${id}">${name}</button>`)}
</div>
${eachTab((id) => `<section role="tabpanel" id="${id}" aria-labelledby="${id}-tab" tabindex="0" hidden></section>`)}
</div>
</main>
<footer id="keys">Keys: <kbd>↑</kbd> <kbd>↓</kbd> line, <kbd>←</kbd> <kbd>→</kbd> point,
<kbd>U</kbd> enclosing point, <kbd>N</kbd> <kbd>P</kbd> finding, <kbd>[</kbd> <kbd>]</kbd> step</footer>
<p id="announcement" class="unseen" role="status"></p>
<script type="application/json" id="data">${embeddedJson(page)}</script>
${script.markup}
</body>
</html>
`;
}
