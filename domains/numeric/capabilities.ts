import type { Integer } from "../../lib/mod.ts";
import type { Constraint, NumericDomain } from "./domain.ts";
import type { Comparison, Expression } from "./expression.ts";
import type { Interval } from "./interval.ts";
import type { Residue } from "./residue.ts";

/** A fact that no linear constraint can state, such as `x ≠ 0`, `x & 4 = 0` or `x = y²`. */
export interface Formula {
  /** The variables that it mentions. */
  readonly variables: readonly number[];
  /** Whether it is true of these values. */
  holds(valueOf: (variable: number) => Integer): boolean;
  /** As people write it; empty if it adds nothing to the constraints beside it. */
  show(nameOf: (variable: number) => string): string;
}

/** The valuations that meet all of the constraints and all of the formulas. */
export interface Conjunction {
  /** Its linear part. */
  readonly constraints: readonly Constraint[];
  /** The rest. */
  readonly formulas: readonly Formula[];
}

/** Contains every value of an expression, by what the other factors of a product know. */
export type Oracle = (value: Expression) => Interval | undefined;

/** A domain with what it may offer beyond the common interface. Every `NumericDomain` is one. */
export interface CapableDomain<S = unknown> extends NumericDomain<S> {
  /** As in `NumericDomain`. Within a product, `oracle` speaks of the state before the assignment. */
  assign(state: S, target: number, value: Expression, oracle?: Oracle): S | undefined;
  /** Contains every value of the expression. A product shares congruences between the factors that have it. */
  residue?(state: S, value: Expression): Residue | undefined;
  /** A test that agrees with this one wherever it has a value in the state, and is simpler; `undefined` if none is. */
  restate?(state: S, test: Comparison): Comparison | undefined;
  /** All that the state says, as a disjunction. It is needed if `constraints` can give only the linear part. */
  conjunctions?(state: S): Conjunction[];
}

/** All that a state of any domain says, as a disjunction. */
export function conjunctionsOf<S>(domain: CapableDomain<S>, state: S): Conjunction[] {
  return domain.conjunctions?.(state) ??
    domain.constraints(state).map((constraints) => ({ constraints, formulas: [] }));
}

/** The valuations that are in both disjunctions. */
export function conjoin(a: readonly Conjunction[], b: readonly Conjunction[]): Conjunction[] {
  return a.flatMap((first) =>
    b.map((second) => ({
      constraints: [...first.constraints, ...second.constraints],
      formulas: [...first.formulas, ...second.formulas],
    }))
  );
}
