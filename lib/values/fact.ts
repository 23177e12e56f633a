import { UNIT } from "../model/value.ts";
import type { StateView } from "./integer.ts";
import type { Comparison } from "./numeric.ts";

/** Past this many claims a fact is weakened, so that applying one stays cheap. */
const MOST_CLAIMS = 24;

/**
 * What a test has shown. It is the abstract value of `()`: a filter returns one, and a constant constructor such as
 * `True` holds one. `UNIT` is the fact that says nothing.
 */
export class Fact {
  /** A single claim, or the conjunction or disjunction of `parts`. */
  declare readonly kind: "claim" | "and" | "or";
  /** A `Guard`, which the engine adds to the path condition; or anything that a type's own `refine` reads. */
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

/** The claim that a test on the symbols of a view holds. */
export class Guard {
  /** Whose symbols the test mentions. */
  declare readonly view: StateView;
  /** What holds. */
  declare readonly test: Comparison;
  /** The state of the view when it was tested. */
  declare readonly before: unknown;
  /** That state where the test holds. */
  declare readonly after: unknown;

  /** `after` is `view.state` under the assumption of `test`. */
  constructor(view: StateView, test: Comparison, after: unknown) {
    this.view = view;
    this.test = test;
    this.before = view.state;
    this.after = after;
  }
}

/** Whether a value is a fact with a guard in it. */
export function holdsGuard(value: unknown): value is Fact {
  return value instanceof Fact &&
    (value.kind === "claim" ? value.claim instanceof Guard : value.parts.some(holdsGuard));
}
