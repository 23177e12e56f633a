export type { Constraint, NumericDomain } from "../../lib/mod.ts";

/** How a domain talks to the analysis that uses it. */
export interface DomainHooks {
  /** Told when a size limit costs precision. */
  onLoss?(message: string): void;
  /** Told of costly work, in units of about a microsecond. It may throw, to end the analysis. */
  onWork?(units: number): void;
  /** The name that the program under analysis gives a variable, if it gives one. */
  nameOf?(variable: number): string | undefined;
}
