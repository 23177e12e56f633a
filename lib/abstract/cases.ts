/** Splits a call by the values of its arguments, so that a function is tabulated: the option `cases`. */
import { remainder } from "../model/integer.ts";
import type { Lifted } from "../values/lifted.ts";
import type { Comparator, Expression, NumericDomain } from "../values/numeric.ts";
import type { Condition } from "../values/path.ts";
import { constant } from "../values/transfers.ts";
import type { Arguments } from "./passing.ts";

/** A state with the values of some of the arguments, as text. */
type Piece = readonly [state: unknown, values: string];

/** The parts of a state in which an argument is negative, has each small value, or is larger: even or odd, if known. */
function casesOf(domain: NumericDomain, state: unknown, argument: Expression, largest: number): Piece[] {
  const where = (whole: unknown, left: Expression, operator: Comparator, right: Expression): unknown =>
    whole === undefined ? undefined : domain.assume(whole, { kind: "compare", operator, left, right });
  const above = where(state, constant(largest), "<", argument);
  const parity: Expression = { kind: "binary", operator: "%", left: argument, right: constant(2) };
  const parts: Piece[] = [[where(state, argument, "<", constant(0)), "<"]];
  if (domain.residue === undefined) parts.push([above, ">"]);
  else parts.push(...[0, 1].map((bit): Piece => [where(above, parity, "==", constant(bit)), `>${bit}`]));
  const { low, high } = domain.bounds(state, argument) ?? { low: 0, high: -1 };
  for (let value = Number(low > 0 ? low : 0); value <= high && value <= largest; value++) {
    parts.push([where(state, argument, "==", constant(value)), `${value}`]);
  }
  return parts.filter(([part]) => part !== undefined);
}

/** What tells an argument that is not split from others: its parity, if that is known. */
function parityOf(domain: NumericDomain, state: unknown, argument: Expression): string {
  const known = domain.residue?.(state, argument);
  return known !== undefined && remainder(known.modulus, 2) === 0 ? `%${remainder(known.remainder, 2)}` : "";
}

/**
 * Conditions that together cover the current one, each with a text that names it. Every integer that the callers do
 * not share with the call is split in turn, from 0 to `largest`, for as long as there are at most `most` pieces.
 */
export function byCases(
  lattice: Lifted,
  args: Arguments,
  largest: number,
  most: number,
): { condition: Condition; values: string }[] {
  const { path } = lattice.family;
  const { domain, reserved, condition } = path;
  let pieces: Piece[] = [[condition.state, ""]];
  lattice.mapIntegers(args, (integer) => {
    const { expression, dimension, symbols } = integer;
    if (dimension >= 0 && (symbols & reserved) !== 0n) return integer;
    const finer = pieces.flatMap(([whole, values]) =>
      casesOf(domain, whole, expression, largest).map(([part, value]): Piece => [part, `${values},${value}`])
    );
    pieces = finer.length <= most
      ? finer
      : pieces.map(([whole, values]) => [whole, `${values},${parityOf(domain, whole, expression)}`]);
    return integer;
  });
  return pieces.map(([state, values]) => ({ condition: condition.with(state), values }));
}
