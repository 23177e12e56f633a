import type { NumericDomain } from "./domain.ts";
import type { Expression } from "./expression.ts";
import type { Residue } from "./residue.ts";

/** A domain with what it may offer beyond the common interface. Every `NumericDomain` is one. */
export interface CapableDomain<S = unknown> extends NumericDomain<S> {
  /** Contains every value of the expression. A product shares congruences between the factors that have it. */
  residue?(state: S, value: Expression): Residue | undefined;
  /** A state says no more than the bounds of its variables, so there is no need to look for relations. */
  readonly knowsOnlyBounds?: boolean;
}
