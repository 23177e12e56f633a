import type { NumericDomain } from "./domain.ts";
import type { Expression } from "./expression.ts";
import type { Residue } from "./residue.ts";

/** A domain that may also know congruences. In a product, those that do share them with the others. */
export interface ResidueDomain<S = unknown> extends NumericDomain<S> {
  /** Contains every value of the expression. */
  readonly residue?: (state: S, value: Expression) => Residue | undefined;
}
