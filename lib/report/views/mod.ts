/** What the public API offers of the views. */
export { analyseToHtml } from "../html/mod.ts";
export { type BoundsOptions, plotBounds } from "./bounds.ts";
export { plotCalls } from "./calls.ts";
export { plotHeap } from "./heap.ts";
export type { ComparisonOptions } from "./comparison.ts";
export { type DerivationOptions, showDerivation } from "./derivation.ts";
export { type InvariantOptions, plotInvariant } from "./invariant.ts";
export { type RulesOptions, showRules } from "./rules.ts";
export { analyse, run } from "./self_showing.ts";
export { showSource } from "./source.ts";
