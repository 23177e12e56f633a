/**
 * The packages that pictures need, each loaded when it is first used. They go by their full names, which resolve under
 * any configuration or none, so that plots work wherever `mod.ts` is imported from. `deno.json` lists the same versions.
 */
// deno-lint-ignore-file no-import-prefix

/** Observable Plot. */
export const plot = () => import("npm:@observablehq/plot@0.6.19");

/** The DOM that Plot draws in. */
export const linkedom = () => import("npm:linkedom@0.18.15");

/** Lays out graphs. */
export const dagre = () => import("npm:@dagrejs/dagre@3.1.4");
