/** `deno task playground [FOLDER]`: writes the playground, which works from any static server or from the files. */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { DOMAINS } from "../../domains/numeric/catalogue.ts";
import { STRATEGIES } from "../../lib/fixpoint/strategy_text.ts";
import type { Language } from "../../lib/mod.ts";
import { embeddedJson } from "../../lib/report/escape.ts";
import { SCRIPT_HASH } from "../../lib/report/html/document.ts";
import theme from "../../lib/report/html/page/theme.css" with { type: "text" };
import { shipped } from "../../shipped.ts";
import template from "./index.html" with { type: "text" };
import style from "./playground.css" with { type: "text" };
import type { Catalogue, Setting } from "./protocol.ts";

const ROOT = new URL("../../", import.meta.url);

const USUAL: Setting = { domain: "interval", widening: "narrow", context: "0" };

/** One script for a browser, with all that it imports. */
function bundled(module: string): string {
  const entry = fileURLToPath(new URL(module, import.meta.url));
  const args = ["bundle", "-q", "--lock=deno.lock", "--platform=browser", "--minify", entry];
  const { success, stdout } = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stderr: "inherit" }).outputSync();
  if (!success) throw new Error(`cannot bundle ${module}`);
  // Neither may be a module, since a page that was opened from a file can load none.
  return `"use strict";(async()=>{${
    new TextDecoder().decode(stdout).replaceAll("import.meta.url", '""')
  }})().catch(reportError);\n`;
}

/** The setting of a comment such as `// wins: --domain zone --widening narrow`. */
function settingIn(program: string, label: string): Setting | undefined {
  const line = new RegExp(`^// ${label}: (.*)$`, "m").exec(program)?.[1];
  const options = [...line?.matchAll(/--(\w+) (\S+)/g) ?? []];
  return line === undefined ? undefined : { ...USUAL, ...Object.fromEntries(options.map(([, ...pair]) => pair)) };
}

/** A language's examples, but for those that need an option which the page lacks. */
function examplesOf({ name: language, definition }: Language): Catalogue["examples"] {
  const names = [...Deno.readDirSync(new URL("examples", ROOT))].map(({ name }) => name).sort();
  const [left, right] = definition.sharesCalls
    ? [USUAL, { ...USUAL, context: "1" }]
    : [{ ...USUAL, widening: "standard" }, USUAL];
  return names.filter((name) => name.endsWith(definition.extensions![0])).flatMap((name) => {
    const program = Deno.readTextFileSync(new URL(`examples/${name}`, ROOT));
    const sides = [settingIn(program, "loses") ?? left, settingIn(program, "wins") ?? right] as const;
    if (sides.some((side) => Object.keys(side).some((option) => !(option in USUAL)))) return [];
    return [{ name, state: { language, program: program.replace(/^\/\/ (wins|loses): .*\n/gm, ""), sides } }];
  });
}

const languages: Language[] = await Promise.all(
  shipped.languages.map(async ({ module, exportName }) => (await import(module))[exportName]),
);
const catalogue: Catalogue = {
  languages: languages.map(({ name, definition }) => ({ name, semantics: definition.semantics.text })),
  examples: languages.flatMap(examplesOf),
  choices: {
    domain: DOMAINS.filter(({ name }) => /^[a-z-]+$/.test(name)).map(({ name, summary }) => [name, summary]),
    widening: STRATEGIES.map(({ name, summary }) => [name, summary]),
    context: ["0", "1", "2", "3"].map((depth) => [depth, `tell calls apart by their ${depth} latest call sites`]),
  },
  worker: bundled("worker.ts"),
};
const page = bundled("page.ts");

// Workers and reports inherit the policy. A worker needs `eval` for the analyser that it generates, which `Script`
// writes from fixed fragments alone. Nothing may be fetched.
const policy = `default-src 'none'; script-src 'self' 'unsafe-eval' ${SCRIPT_HASH}; worker-src blob:; ` +
  "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
const files = {
  "index.html": template.replace("%POLICY%", policy).replace('"%CATALOGUE%"', () => embeddedJson(catalogue)),
  "playground.css": theme + style,
  "playground.js":
    `/*! Includes CodeMirror and Lezer, by Marijn Haverbeke and others, under the MIT licence. */\n${page}`,
};
const folder = Deno.args.length > 0
  ? resolve(Deno.env.get("INIT_CWD") ?? ".", Deno.args[0])
  : fileURLToPath(new URL("playground", ROOT));
Deno.mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(resolve(folder, name), text);
console.log(`Wrote the playground. Open ${resolve(folder, "index.html")}`);
