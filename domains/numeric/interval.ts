import type { Integer } from "../../lib/mod.ts";

/** The integers from `low` to `high`; never empty. `low` may be `-Infinity` and `high` may be `Infinity`. */
export interface Interval {
  /** The least member. */
  readonly low: Integer;
  /** The greatest member. */
  readonly high: Integer;
}
