/** Operations on numeric states that move integers from one naming to another. */
import { add, divide, type Integer, multiply, subtract } from "../model/integer.ts";
import type { Limits } from "./lattice.ts";
import type { Constraint, Expression, Interval, NumericDomain } from "./numeric.ts";
import { dimensionsOf, symbolsIn } from "./symbols.ts";

/** A dimension, with the value that it is to take. */
export type Assignment = readonly [target: number, value: Expression];

/** What a state says of some expressions, as a state over their targets alone; `undefined` if one has no value. */
export function projected<S>(domain: NumericDomain<S>, whole: S, assignments: readonly Assignment[]): S | undefined {
  const mentioned = dimensionsOf(assignments.reduce((all, [, value]) => all | symbolsIn(value), 0n));
  let state: S | undefined = domain.keep(whole, mentioned);
  let spare = (mentioned.at(-1) ?? -1) + 1;
  const sources = new Set<number>();
  const moves: [from: number, to: number][] = [];
  for (const [target, value] of assignments) {
    const isOwn = value.kind === "variable" && !sources.has(value.index);
    const source = isOwn ? value.index : spare++;
    if (!isOwn && (state = domain.assign(state, source, value)) === undefined) return undefined;
    sources.add(source);
    if (source !== target) moves.push([source, target]);
  }
  const unused = mentioned.filter((dimension) => !sources.has(dimension));
  if (unused.length > 0) state = domain.forget(state, unused);
  return moves.length === 0 ? state : domain.rename(state, moves);
}

/** The expression for one integer. */
export function constant(value: Integer): Expression {
  return { kind: "constant", value };
}

function isFinite(bound: Integer): boolean {
  return -Infinity < bound && bound < Infinity;
}

/**
 * Gives one value to each dimension that holds nothing in `state`, such as a variable that is not set. Any value would
 * be sound, since no run reads it; one that it has in `other` loses least in a join with `other`. To compare the two
 * states, it would not be sound to project the dimension out of `other` instead: a projection may enlarge a state.
 */
export function padded<S>(domain: NumericDomain<S>, state: S, unset: readonly number[], other: S): S {
  let guide = unset.length === 0 ? other : domain.meet(state, other) ?? other;
  for (const index of unset) {
    const variable: Expression = { kind: "variable", index };
    const { low, high } = domain.bounds(guide, variable) ?? { low: 0, high: 0 };
    const value = constant([low, high].find(isFinite) ?? domain.residue?.(guide, variable)?.remainder ?? 0);
    if (index !== unset.at(-1)) {
      guide = domain.assume(guide, { kind: "compare", operator: "==", left: variable, right: value }) ?? guide;
    }
    state = domain.assign(state, index, value)!;
  }
  return state;
}

/** A value for a dimension with which all of `state` may meet some constraints: a constant, or else one of its bounds. */
function witnessFor<S>(
  domain: NumericDomain<S>,
  state: S,
  index: number,
  constraints: readonly Constraint[],
): Expression {
  let [low, high]: Integer[] = [-Infinity, Infinity];
  let bound: Expression | undefined;
  for (const { kind, terms, constant: offset } of constraints) {
    const own = terms.find(([variable]) => variable === index)?.[1];
    if (own === undefined || kind === "congruence") continue;
    // The constraint says that `size` times the dimension is at least, at most, or just `limit`.
    const sign = own > 0 ? -1 : 1;
    const size = multiply(own, -sign);
    const limit = terms.filter(([variable]) => variable !== index).reduce(
      (left: Expression, [variable, by]): Expression => {
        const scaled = constant(multiply(by, sign));
        const right: Expression = {
          kind: "binary",
          operator: "*",
          left: scaled,
          right: { kind: "variable", index: variable },
        };
        return { kind: "binary", operator: "+", left, right };
      },
      constant(multiply(offset, sign)),
    );
    if (size === 1 && kind === "equality") return limit;
    if (size === 1 && terms.length > 1) bound ??= limit;
    const range: Interval = domain.bounds(state, limit) ?? { low, high };
    if (own > 0 || kind === "equality") {
      const least: Integer = isFinite(range.high)
        ? divide(add(range.high, range.high > 0 ? subtract(size, 1) : 0), size)
        : Infinity;
      if (least > low) low = least;
    }
    if (own < 0 || kind === "equality") {
      const most = isFinite(range.low)
        ? divide(subtract(range.low, range.low < 0 ? subtract(size, 1) : 0), size)
        : -Infinity;
      if (most < high) high = most;
    }
  }
  const hasConstant = low <= high && low !== Infinity && high !== -Infinity;
  return (hasConstant ? undefined : bound) ?? constant([low, high].find(isFinite) ?? 0);
}

/** Whether `state` is within `other` once the dimensions that hold nothing in it are given suitable values. */
export function isWithinPadded<S>(domain: NumericDomain<S>, state: S, unset: readonly number[], other: S): boolean {
  if (domain.leq(padded(domain, state, unset, other), other)) return true;
  // The projection may be too large, so it can only rule out. Past that, the search for values is worth its cost.
  if (unset.length === 0 || !domain.leq(state, domain.forget(other, unset))) return false;
  let filled = state;
  for (const [i, index] of unset.entries()) {
    const [constraints = []] = domain.constraints(domain.forget(other, unset.slice(i + 1)));
    filled = domain.assign(filled, index, witnessFor(domain, filled, index, constraints))!;
  }
  return domain.leq(filled, other);
}

/**
 * Widens a state in which some dimensions hold nothing yet. They start with all the values that they have in `next`, so
 * being new is not taken for growth. The result contains `next`, whatever they start with.
 */
export function widenedWithNew<S>(
  domain: NumericDomain<S>,
  previous: S,
  unset: readonly number[],
  next: S,
  limits: Limits,
): S {
  const start = unset.length === 0 ? previous : domain.meet(previous, domain.keep(next, unset)) ?? previous;
  return domain.widen(start, domain.join(start, next), limits);
}
