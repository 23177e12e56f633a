/** Numeric abstract domains, their combinators, and what is needed to write another. */
export { bitEqualities } from "./bit_equalities.ts";
export type { Literal, Word } from "./bit_words.ts";
export type { BitPattern } from "./bit_pattern.ts";
export { type CapableDomain, type Conjunction, conjunctionsOf, type Formula, type Oracle } from "./capabilities.ts";
export { type DomainEntry, DOMAINS, type OwnDomains, parseDomain } from "./catalogue.ts";
export { describeState } from "./describe.ts";
export { disjunction, type DisjunctionState } from "./disjunction.ts";
export type { Constraint, DomainHooks, NumericDomain } from "./domain.ts";
export { boundsOf } from "./evaluate.ts";
export { applyExactly, compareExactly, wrapExactly } from "./exact_operation.ts";
export * from "./expression.ts";
export { compareTexts } from "./formula_text.ts";
export type { Operation, Recorded, Transfer } from "./history.ts";
export {
  EVERYTHING,
  includes,
  type Interval,
  interval,
  intervals,
  meetIntervals,
  showInterval,
  singleton,
} from "./interval.ts";
export { compareIntervals, operate, wrapInterval } from "./interval_arithmetic.ts";
export { intervalValues } from "./interval_values.ts";
export { type Limitable, withinLimits } from "./limits.ts";
export { lookahead, type LookaheadState } from "./lookahead.ts";
export { satisfies, type Valuation } from "./membership.ts";
export { bitsDomain, type KnownBits } from "./known_bits.ts";
export {
  type Group,
  type Label,
  type Member,
  modes,
  type ModesOptions,
  type ModesState,
  type Usage,
} from "./modes/mod.ts";
export { congruenceDomain, constantDomain, intervalDomain, nonrelational, signDomain } from "./nonrelational.ts";
export {
  type Monomial,
  type Polynomial,
  polynomials,
  type PolynomialState,
  type Term,
  type Variety,
} from "./polynomial/mod.ts";
export { product, type ProductState } from "./product.ts";
export { recording } from "./recording.ts";
export { affineEqualities, octagons, polyhedra, type SizeLimit, zones } from "./relational/mod.ts";
export type { Residue } from "./residue.ts";
export { setDomain, type SmallSet } from "./small_set.ts";
export type { Stride } from "./stride.ts";
export type { ValueDomain } from "./value_domain.ts";
export type { Vector } from "../../lib/values/vector.ts";
