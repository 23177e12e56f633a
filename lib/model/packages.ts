/**
 * The npm packages that Marrow uses, each loaded when it is first needed. They go by their full names, which resolve
 * under any configuration or none, so that `mod.ts` works wherever it is imported from. `deno.json` lists the same versions.
 */
// deno-lint-ignore-file no-import-prefix

/** A copy of Marrow that npm installed knows only bare names. `deno pack` rewrites those of modules, but not of files. */
const IS_INSTALLED_BY_NPM = import.meta.url.includes("/node_modules/");

/** Observable Plot. */
export const plot = () => import("npm:@observablehq/plot@0.6.19");

/** The DOM that Plot draws in. */
export const linkedom = () => import("npm:linkedom@0.18.15");

/** Lays out graphs. */
export const dagre = () => import("npm:@dagrejs/dagre@3.1.4");

/** Shrinks counterexamples. */
export const fastCheck = () => import("npm:fast-check@5.0.1");

/** Reads YAML. */
export const yaml = () => import("npm:js-yaml@5.6.0");

/** Writes PDF. */
export const pdfkit = () => import("npm:pdfkit@0.21.0");

/** Draws SVG with PDFKit. */
export const svgToPdfkit = () => import("npm:svg-to-pdfkit@0.1.8");

/** Draws SVG as PNG. */
export const resvg = () => import("npm:@resvg/resvg-wasm@2.6.2");

/** The URL of the WebAssembly of `resvg`, once that has been loaded. */
export function resvgCode(): string {
  return import.meta.resolve(
    `${IS_INSTALLED_BY_NPM ? "@resvg/resvg-wasm" : "npm:@resvg/resvg-wasm@2.6.2"}/index_bg.wasm`,
  );
}

/** The URL of a font of the DejaVu family. */
export async function dejaVu(font: string): Promise<string> {
  // The package has no module, so importing its description is what fetches it.
  if (!IS_INSTALLED_BY_NPM) await import("npm:dejavu-fonts-ttf@2.37.3/package.json", { with: { type: "json" } });
  return import.meta.resolve(
    `${IS_INSTALLED_BY_NPM ? "dejavu-fonts-ttf" : "npm:dejavu-fonts-ttf@2.37.3"}/ttf/${font}.ttf`,
  );
}
