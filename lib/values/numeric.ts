/** What the engine asks of a numeric domain. The domains themselves come from the instantiation. */
import type { Integer } from "../model/integer.ts";
import type { Lattice } from "./lattice.ts";

/** The integers from `low` to `high`; never empty. `low` may be `-Infinity` and `high` may be `Infinity`. */
export interface Interval {
  /** The least member. */
  readonly low: Integer;
  /** The greatest member. */
  readonly high: Integer;
}

/** `/` rounds toward zero and `%` takes the dividend's sign; both have no value at a zero divisor. */
export type Arithmetic = "+" | "-" | "*" | "/" | "%";

/** On two's complement of unbounded width. A shift has no value unless its count is in `[0, 64)`. */
export type Bitwise = "&" | "|" | "^" | "<<" | ">>";

/** `>` and `≥` are written by swapping the operands. */
export type Comparator = "<" | "<=" | "==" | "!=";

/** A test. As an expression it is 1 or 0. */
export interface Comparison {
  /** Tells it from other expressions. */
  readonly kind: "compare";
  /** The relation tested. */
  readonly operator: Comparator;
  /** The left operand. */
  readonly left: Expression;
  /** The right operand. */
  readonly right: Expression;
}

/** An integer expression over numbered variables. It has at most a few hundred nodes, so recursion on it is safe. */
export type Expression =
  | { readonly kind: "constant"; readonly value: Integer }
  /** Any member of the interval, chosen anew at each occurrence. */
  | { readonly kind: "range"; readonly range: Interval }
  | { readonly kind: "variable"; readonly index: number }
  | {
    readonly kind: "binary";
    readonly operator: Arithmetic | Bitwise;
    readonly left: Expression;
    readonly right: Expression;
  }
  /** The member of the finite interval that is congruent to the operand, modulo the interval's size. */
  | { readonly kind: "wrap"; readonly operand: Expression; readonly range: Interval }
  | Comparison;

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
  /** Whether a state is just the bounds of each variable, so that those which an operation does not touch cost nothing. */
  readonly knowsOnlyBounds?: boolean;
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
  /** A residue class that contains every value of the expression, in a domain that knows congruences. */
  residue?(state: S, value: Expression): { readonly modulus: Integer; readonly remainder: Integer } | undefined;
}
