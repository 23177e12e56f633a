import type { Integer, Lattice } from "../../lib/mod.ts";
import type { Comparison, Expression } from "./expression.ts";
import type { Interval } from "./interval.ts";

/** The sum of `coefficient · variable` over `terms`, plus `constant`, is `≥ 0`, `= 0`, or a multiple of `modulus`. */
export interface Constraint {
  /** Which of the three it states. */
  readonly kind: "inequality" | "equality" | "congruence";
  /** By ascending variable, with no zero coefficient. */
  readonly terms: readonly (readonly [variable: number, coefficient: Integer])[];
  /** The constant term. */
  readonly constant: Integer;
  /** For a congruence: 2 or more. */
  readonly modulus?: Integer;
}

/**
 * Sets of valuations of the variables 0, 1, 2, ... A state says nothing of a variable that it has not met, so it
 * needs no declarations. States are immutable and share structure: an operation costs what it touches. `undefined`
 * is the empty set. The `conditions` among a widening's limits are `Comparison`s; any other is ignored.
 */
export interface NumericDomain<S = unknown> extends Lattice<S> {
  /** As `--domain` spells it. */
  readonly name: string;
  /** Contains all that is in both. */
  meet(a: S, b: S): S | undefined;
  /** Gives `target` any value of the expression. Valuations where it has none are dropped. */
  assign(state: S, target: number, value: Expression): S | undefined;
  /** Keeps the valuations where the test may hold. */
  assume(state: S, test: Comparison): S | undefined;
  /** Contains every value of the expression. */
  bounds(state: S, value: Expression): Interval | undefined;
  /** Lets the variables take any value. */
  forget(state: S, variables: readonly number[]): S;
  /** Lets every other variable take any value. */
  keep(state: S, variables: readonly number[]): S;
  /** Moves each `from` to its `to`, all at once. Each `to` is forgotten first; a `from` that is no `to` ends free. */
  rename(state: S, moves: readonly (readonly [from: number, to: number])[]): S;
  /** Includes every variable whose constraints differ between the two. It skips what they share. */
  changed(a: S, b: S): number[];
  /** All that the state says, as a disjunction of conjunctions. */
  constraints(state: S): Constraint[][];
}

/** How a domain talks to the analysis that uses it. */
export interface DomainHooks {
  /** Told when a size limit costs precision. */
  onLoss?(message: string): void;
  /** Told of costly work, in units of about a microsecond. It may throw, to end the analysis. */
  onWork?(units: number): void;
  /** The name that the program under analysis gives a variable, if it gives one. */
  nameOf?(variable: number): string | undefined;
}
