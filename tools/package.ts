/**
 * `deno task package [--no-types]`: builds the npm package into `dist/`. A module that is loaded by its URL keeps its path, and the
 * rest is split into chunks by who needs it, so a command loads only its own.
 */
import { build, type Plugin, stop } from "npm:esbuild@0.28.2";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { shipped } from "../shipped.ts";
import { declarations } from "./declarations.ts";
// This makes Deno fetch what the polyfills import.
import "./polyfills.js";

const { name: PACKAGE, optionalDependencies } = manifest;
const ROOT = fileURLToPath(new URL("../", import.meta.url));
const DIST = join(ROOT, "dist");

/** The modules with which a process or a thread may start, and which so must see to the polyfills. */
const STARTS = ["mod.ts", "lib/cli/sweep_worker.ts"];

const BY_URL = [
  ...[...shipped.languages.map(({ module }) => module), shipped.domainReader].map((url) => fileURLToPath(url)),
  ...["cli.ts", "lib/cli/node_hooks.ts", "lib/cli/jupyter/main.ts"],
  // These are the ones that `importFor` is asked for.
  ...["language/analyser", "language/interpreter", "report/html/mod", "validate/validate", "experiment/harness"]
    .map((path) => `lib/${path}.ts`),
];

/** Stands for the way from an output to `dist/`, which is known only once the chunks are. */
const TO_DIST = "%TO_DIST%";

const slashed = (path: string): string => path.replaceAll("\\", "/");

/** Gives a module the URL that it would have unbundled, and names packages as npm knows them. */
const asInstalled: Plugin = {
  name: "as installed",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const own = `${TO_DIST}/${slashed(relative(ROOT, path)).replace(/ts$/, "js")}`;
      const contents = Deno.readTextFileSync(path)
        .replaceAll("import.meta.url", `new URL(${JSON.stringify(own)}, import.meta.url).href`)
        .replace(/(?<=["`])npm:(@?[^@"`]+)@[\d.]+/g, "$1");
      return { contents, loader: "ts" };
    });
  },
};

/** A checkout has no `node_modules`, so Deno says where a package is. */
const fromDeno: Plugin = {
  name: "from Deno",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^npm:/ }, ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)) })),
};

function write(path: string, text: string): void {
  const file = join(DIST, path);
  Deno.mkdirSync(dirname(file), { recursive: true });
  Deno.writeTextFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : undefined });
}

const common = {
  absWorkingDir: ROOT,
  bundle: true,
  write: false,
  format: "esm",
  target: "node20.16",
  minifyWhitespace: true,
  minifySyntax: true,
  outdir: DIST,
} as const;
const { outputFiles } = await build({
  ...common,
  entryPoints: [...STARTS, ...BY_URL],
  outbase: ROOT,
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  external: ["node:*", ...Object.keys(optionalDependencies)],
  define: { "import.meta.main": "true" },
  plugins: [asInstalled],
});
const polyfills = await build({ ...common, entryPoints: ["tools/polyfills.js"], plugins: [fromDeno], minify: true });
await stop();

await Deno.remove(DIST, { recursive: true }).catch(() => {});
for (const { path, text } of outputFiles) {
  const [name, toDist] = [slashed(relative(DIST, path)), slashed(relative(dirname(path), DIST)) || "."];
  const prelude = STARTS.includes(name.replace(/js$/, "ts")) ? `import"${toDist}/polyfills.js";` : "";
  write(name, prelude + text.replaceAll(TO_DIST, toDist));
}
write("polyfills.js", polyfills.outputFiles[0].text);
write("marrow.js", '#!/usr/bin/env node\nimport "./polyfills.js";\nimport "./cli.js";\n');
// `deno task install` runs the bundle where it is built, so with no `node_modules` around it.
const imports = Object.entries(optionalDependencies).map(([name, version]) => [name, `npm:${name}@${version}`]);
const configuration = {
  imports: { [PACKAGE]: "./mod.js", ...Object.fromEntries(imports) },
  nodeModulesDir: "none",
  lock: false,
  unstable: ["lazy-dynamic-imports"],
};
write("install.json", JSON.stringify(configuration));
if (!Deno.args.includes("--no-types")) { for (const [path, text] of declarations(ROOT)) write(path, text); }
