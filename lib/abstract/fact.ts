import { UNIT } from "../model/value.ts";

/** Past this many claims a fact is weakened, so that applying one stays cheap. */
const MOST_CLAIMS = 24;

/**
 * What a guard has shown. It is the abstract value of `()`: a filter returns one, and a constant constructor such as
 * `True` holds one. Code that binds it goes on with its live values refined. `UNIT` is the fact that says nothing.
 */
export class Fact {
  /** A single claim, or the conjunction or disjunction of `parts`. */
  declare readonly kind: "claim" | "and" | "or";
  /** What the primitive gave; only the `refine` of an unspecified type reads it. */
  declare readonly claim: unknown;
  /** For a conjunction or a disjunction. */
  declare readonly parts: readonly Fact[];
  /** The number of claims in it. */
  declare readonly size: number;

  private constructor(kind: Fact["kind"], claim: unknown, parts: readonly Fact[], size: number) {
    this.kind = kind;
    this.claim = claim;
    this.parts = parts;
    this.size = size;
  }

  /** The fact that a claim holds. */
  static of(claim: unknown): Fact {
    return new Fact("claim", claim, UNIT, 1);
  }

  /** Both hold. Either may be `UNIT`. */
  static and(a: unknown, b: unknown): unknown {
    if (!(a instanceof Fact)) return b;
    if (!(b instanceof Fact) || a === b || a.size + b.size > MOST_CLAIMS) return a;
    return new Fact("and", undefined, [a, b], a.size + b.size);
  }

  /** At least one holds. Either may be `UNIT`. */
  static or(a: unknown, b: unknown): unknown {
    if (a === b) return a;
    if (!(a instanceof Fact && b instanceof Fact) || a.size + b.size > MOST_CLAIMS) return UNIT;
    return new Fact("or", undefined, [a, b], a.size + b.size);
  }
}
