/**
 * The npm packages that Marrow uses, each loaded when it is first needed. They go by their full names, which resolve
 * under any configuration or none, so that `mod.ts` works wherever it is imported from. `package.json` lists the
 * same versions, and in the npm package each name is bare.
 */

/** Observable Plot. */
export const plot = () => import("npm:@observablehq/plot@0.6.19");

/** The DOM that Plot draws in. */
export const linkedom = () => import("npm:linkedom@0.18.15");

/** Lays out graphs. */
export const dagre = () => import("npm:@dagrejs/dagre@3.1.4");

/** Shrinks counterexamples. */
export const fastCheck = () => import("npm:fast-check@4.11.1");

/** Reads YAML. */
export const yaml = () => import("npm:js-yaml@5.6.0");

/** Writes PDF. */
export const pdfkit = () => import("npm:pdfkit@0.21.0");

/** Draws SVG with PDFKit. */
export const svgToPdfkit = () => import("npm:svg-to-pdfkit@0.1.8");

/** Draws SVG as PNG. */
export const resvg = () => import("npm:@resvg/resvg-wasm@2.6.2");

/** Takes the types out of a user's module, for Node. */
export const sucrase = () => import("npm:sucrase@3.35.1");

/** The URL of the WebAssembly of `resvg`, once that has been loaded. */
export function resvgCode(): string {
  return import.meta.resolve("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm");
}

/** The URL of a font of the DejaVu family. */
export async function dejaVu(font: string): Promise<string> {
  // The package has no module, so importing its description is what makes Deno fetch it.
  if ("Deno" in globalThis) await import("npm:dejavu-fonts-ttf@2.37.3/package.json", { with: { type: "json" } });
  return import.meta.resolve(`npm:dejavu-fonts-ttf@2.37.3/ttf/${font}.ttf`);
}
