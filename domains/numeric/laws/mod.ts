/** The law suite for numeric domains. It stands apart from `../mod.ts`, so that an analysis does not load it. */
import { InputError, type LawCheck, type LawOptions } from "../../../lib/mod.ts";
import type { NumericDomain } from "../domain.ts";
import { BrokenLaw, Trial } from "./trial.ts";

/** The operations in one trial. */
const STEPS = 14;

/**
 * Tests a `NumericDomain` on random operations and loops, beside concrete valuations: each operation keeps those that it
 * must, the order is sound, joins and widenings are upper bounds, widening stops, and no state is changed in place.
 *
 * @example
 * ```ts
 * import { checkDomainLaws, numeric } from "@marrow/marrow";
 *
 * const hasty = { ...numeric.intervalDomain(), join: (first: never) => first };
 * console.log(checkDomainLaws(hasty).counterexample);
 * ```
 */
export function checkDomainLaws(domain: object, { trials = 60, seed = 1 }: LawOptions = {}): LawCheck {
  if (!Number.isInteger(trials) || trials < 1) {
    throw new InputError("usage", `\`trials\` is a whole number from 1 up, not ${trials}`);
  }
  const found: string[] = [];
  for (let trial = 0; trial < trials; trial++) {
    const start = (): Trial => new Trial(domain as NumericDomain, seed + trial);
    try {
      start().run(STEPS);
      if (trial % 2 === 0) start().runLoop();
    } catch (error) {
      found.push(`${error instanceof BrokenLaw ? error.message : `it throws ${error}`} (seed ${seed + trial})`);
    }
  }
  const [counterexample] = found.sort((a, b) => a.length - b.length);
  return counterexample === undefined ? { passed: true, trials } : { passed: false, trials, counterexample };
}
