import type { Rung } from "../../lib/mod.ts";

/** The preset `precise` for a language with numeric stores: cheap settings first. */
export const NUMERIC_LADDER: readonly Rung[] = [
  { domain: "interval", widening: "narrow(2)" },
  { domain: "polyhedra", widening: "unroll(1)+delay(1)+up-to+narrow(2)", work: 1_000_000 },
];
