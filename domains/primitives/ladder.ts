import type { Rung } from "../../lib/mod.ts";

/** The preset `precise` for a language with numeric stores. Each setting adds one kind of power; cheap ones go first. */
export const NUMERIC_LADDER: readonly Rung[] = [
  { domain: "interval", widening: "narrow(2)" },
  // Linear relations.
  { domain: "polyhedra", widening: "unroll(1)+delay(1)+up-to+narrow(2)", work: 500_000 },
  // Branches and phases of a loop, kept apart by their guards.
  { domain: "polyhedra", widening: "partition(4)+up-to+narrow(2)", work: 500_000 },
  // Cases that no guard separates, and summaries by cases.
  { domain: "disjunction(polyhedra)", widening: "delay(2)+up-to+narrow(2)", work: 400_000 },
  // Parity, and unsigned arithmetic that wraps.
  { domain: "disjunction(polyhedra*congruence)", widening: "thresholds+narrow(2)", work: 300_000 },
  // Functions whose result follows the parity of an argument.
  { domain: "polyhedra*congruence", widening: "partition(16)+narrow(2)", cases: 2, work: 30_000 },
  // Loops and recursions that are short enough to follow to their end.
  { domain: "interval*congruence", widening: "unroll(128)+thresholds+narrow(2)", work: 100_000 },
  // Functions that are not linear, tabulated on their small arguments.
  { domain: "polyhedra", widening: "partition(128)+narrow(2)", cases: 48, work: 1_000_000 },
  // Masks and flags in a word.
  { domain: "bits", widening: "thresholds+narrow(2)", work: 100_000 },
  { domain: "bits*bit-equalities", widening: "unroll(64)+narrow(1)", work: 300_000 },
  // State machines, and flags.
  { domain: "modes(set(2))", widening: "thresholds+narrow(1)", work: 1_500_000 },
  // Products of variables.
  { domain: "polynomial(3)*interval*congruence", widening: "unroll(1)+narrow(1)", work: 300_000 },
  // Bounds that no descent finds.
  { domain: "interval", widening: "policy+narrow(2)", work: 100_000 },
  // Loops of several paths that each add constants.
  { domain: "polyhedra", widening: "accelerate+bhrz+narrow(2)", work: 100_000 },
  // Relations in programs too large for polyhedra.
  { domain: "octagon", widening: "thresholds+narrow(2)", work: 500_000 },
];
