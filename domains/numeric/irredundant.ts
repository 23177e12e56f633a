/** Shortens a conjunction for people to read. */
import type { Integer } from "../../lib/mod.ts";
import { addBounds, multiplyBounds, opposite } from "./bound.ts";
import { sumOfTerms, testOf } from "./constraint_tests.ts";
import type { Constraint, NumericDomain } from "./domain.ts";
import { classOverSolutions } from "./integer_solutions.ts";
import { EVERYTHING, type Interval, meetIntervals } from "./interval.ts";
import { negateInterval } from "./interval_arithmetic.ts";
import { negateTerms, type Terms } from "./relational/linear.ts";
import { polyhedra } from "./relational/mod.ts";
import { ANY_RESIDUE, isSubclass, residue } from "./residue.ts";

/** The sum of the terms, whose first coefficient is positive, is in the range. */
export interface SumRange {
  readonly terms: Terms;
  readonly range: Interval;
}

/** Of more related constraints than this, only those that repeat one or follow from bounds are dropped. */
const MOST_COMPARED = 32;

/** The values that an equality or an inequality allows the sum of its terms. */
function rangeOf({ kind, constant }: Constraint): Interval {
  return { low: opposite(constant), high: kind === "equality" ? opposite(constant) : Infinity };
}

/** The equalities and inequalities, gathered by their sums; `undefined` if two contradict each other. */
export function sumRanges(constraints: readonly Constraint[]): SumRange[] | undefined {
  const sums = new Map<string, SumRange>();
  for (const constraint of constraints) {
    if (constraint.kind === "congruence") continue;
    const flips = constraint.terms.length > 0 && constraint.terms[0][1] < 0;
    const terms = flips ? negateTerms(constraint.terms) : constraint.terms, key = terms.join(" ");
    const known = sums.get(key)?.range ?? (terms.length === 0 ? { low: 0, high: 0 } : EVERYTHING);
    const range = meetIntervals(known, flips ? negateInterval(rangeOf(constraint)) : rangeOf(constraint));
    if (range === undefined) return undefined;
    if (terms.length > 0) sums.set(key, { terms, range });
  }
  return [...sums.values()];
}

function constraintsOf({ terms, range: { low, high } }: SumRange): Constraint[] {
  if (low === high) return [{ kind: "equality", terms, constant: opposite(low) }];
  const found: Constraint[] = [];
  if (low !== -Infinity) found.push({ kind: "inequality", terms, constant: opposite(low) });
  if (high !== Infinity) found.push({ kind: "inequality", terms: negateTerms(terms), constant: high });
  return found;
}

function followsFromBounds({ kind, terms, constant }: Constraint, box: ReadonlyMap<number, Interval>): boolean {
  let least: Integer = constant;
  for (const [index, coefficient] of terms) {
    const { low, high } = box.get(index) ?? EVERYTHING;
    if (kind === "equality" && low !== high) return false;
    least = addBounds(least, multiplyBounds(coefficient, coefficient > 0 ? low : high));
  }
  return kind === "equality" ? least === 0 : least >= 0;
}

function assuming(oracle: NumericDomain, given: unknown, constraints: readonly Constraint[]): unknown {
  return constraints.reduce<unknown>((state, constraint) => state && oracle.assume(state, testOf(constraint)), given);
}

/** Drops, first to last, those that follow from `given` and the rest. Halving the list shares the work. */
function prune(oracle: NumericDomain, given: unknown, candidates: readonly Constraint[]): readonly Constraint[] {
  if (given === undefined) return [];
  if (candidates.length === 1) {
    const known = oracle.bounds(given, sumOfTerms(candidates[0].terms)), needed = rangeOf(candidates[0]);
    return known === undefined || meetIntervals(known, needed) === known ? [] : candidates;
  }
  const half = candidates.length >> 1, later = candidates.slice(half);
  const earlier = prune(oracle, assuming(oracle, given, later), candidates.slice(0, half));
  return [...earlier, ...prune(oracle, assuming(oracle, given, earlier), later)];
}

function pruneCongruences(congruences: readonly Constraint[], linear: readonly Constraint[]): Constraint[] {
  const equalities = linear.filter(({ kind }) => kind === "equality");
  const classOf = ({ modulus, constant }: Constraint) => residue(modulus ?? 0, opposite(constant));
  const kept = new Set(congruences);
  for (const congruence of congruences.toReversed()) {
    kept.delete(congruence);
    const isOnVariable = (other: Constraint, index: number) => other.terms.join() === `${index},1`;
    const known = classOverSolutions(sumOfTerms(congruence.terms), equalities, (part) => {
      const other = part.kind === "variable" ? [...kept].find((other) => isOnVariable(other, part.index)) : undefined;
      return other === undefined ? ANY_RESIDUE : classOf(other);
    });
    if (known === undefined || !isSubclass(known, classOf(congruence))) kept.add(congruence);
  }
  return congruences.filter((congruence) => kept.has(congruence));
}

/** Constraints with the same integer solutions, less those that follow from others; `undefined` if they clash. */
export function irredundant(constraints: readonly Constraint[]): Constraint[] | undefined {
  const sums = sumRanges(constraints);
  if (sums === undefined) return undefined;
  const isBound = ({ terms }: { readonly terms: Terms }) => terms.length === 1 && terms[0][1] === 1;
  const box = new Map(sums.filter(isBound).map(({ terms, range }) => [terms[0][0], range]));
  const relations = sums.filter((sum) => !isBound(sum)).flatMap(constraintsOf)
    .filter((constraint) => !followsFromBounds(constraint, box));
  const related = new Set(relations.flatMap(({ terms }) => terms.map(([index]) => index)));
  const bounds = sums.filter(isBound).flatMap(constraintsOf);
  // Inequalities go before equalities, and long constraints before short ones.
  const rank = ({ kind, terms }: Constraint) => (kind === "equality" ? related.size + 1 : 0) - terms.length;
  let linked: readonly Constraint[] = [...relations, ...bounds.filter(({ terms }) => related.has(terms[0][0]))]
    .sort((a, b) => rank(a) - rank(b));
  if (linked.length > 1 && linked.length <= MOST_COMPARED) {
    const oracle = polyhedra({}, { generators: 64 });
    if (assuming(oracle, oracle.top, linked) === undefined) return undefined;
    linked = prune(oracle, oracle.top, linked);
  }
  const linear = [...bounds.filter(({ terms }) => !related.has(terms[0][0])), ...linked];
  return [...linear, ...pruneCongruences(constraints.filter(({ kind }) => kind === "congruence"), linear)];
}
