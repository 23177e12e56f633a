import { confine, congruenceTest, testOf } from "./constraint_tests.ts";
import type { Constraint, DomainHooks } from "./domain.ts";
import { binary, compare, type Comparison, type Expression, variable } from "./expression.ts";
import { EVERYTHING, type Interval, meetIntervals } from "./interval.ts";
import { equalitiesAmong, isLinear, Knowledge, passing, relatives } from "./product_knowledge.ts";
import { isSubclass } from "./residue.ts";
import { type CapableDomain, conjoin, conjunctionsOf, type Oracle } from "./capabilities.ts";
import { type Stride, stride } from "./stride.ts";
import { variablesOf } from "./variables.ts";

/** One state for each factor. It stands for what they all contain. */
export type ProductState = readonly unknown[];

/** Exchanges could go on tightening for ever; they stop after so many rounds. */
const REDUCTION_ROUNDS = 3;

/** What an exchange costs for each factor, beside what the factor itself reports. */
const WORK_PER_FACTOR = 3;

/** Applies `apply` to each factor's state. It gives `states` itself if none changes. */
function mapFactors(states: ProductState, apply: (state: unknown, at: number) => unknown): ProductState {
  const results = states.map(apply);
  return results.every((result, at) => result === states[at]) ? states : results;
}

function inhabited(states: ProductState): ProductState | undefined {
  return states.includes(undefined) ? undefined : states;
}

/** Tells each factor that the expression's values are in `value`. `known` holds the bounds that each has for it. */
function impose(
  domains: readonly CapableDomain[],
  states: ProductState,
  expression: Expression,
  value: Stride,
  known = domains.map((domain, at) => domain.bounds(states[at], expression)),
): ProductState | undefined {
  return inhabited(mapFactors(states, (state, at) => {
    const domain = domains[at], confined = confine(domain, state, expression, value, known[at]);
    if (confined === undefined || value.modulus < 2) return confined;
    const members = domain.residue?.(confined, expression);
    if (members === undefined || isSubclass(members, value)) return confined;
    return domain.assume(confined, congruenceTest(expression, value.modulus, value.remainder));
  }));
}

function shareValue(domains: readonly CapableDomain[], states: ProductState, index: number): ProductState | undefined {
  const subject = variable(index);
  const known = domains.map((domain, at) => domain.bounds(states[at], subject));
  const range = known.reduce((a: Interval | undefined, b) => a && b && meetIntervals(a, b), EVERYTHING);
  const value = stride(range, new Knowledge(domains, states).residue(subject));
  return value && impose(domains, states, subject, value, known);
}

/** Gives the other factors the equalities that the factor at `source` has among the variables. */
function shareEqualities(
  domains: readonly CapableDomain[],
  states: ProductState,
  source: number,
  variables: readonly number[],
): ProductState | undefined {
  const tests = equalitiesAmong(domains[source], states[source], variables).map(testOf);
  return inhabited(mapFactors(states, (state, at) => {
    if (at === source) return state;
    return tests.reduce((now, test) => now === undefined ? now : domains[at].assume(now, test), state);
  }));
}

/** Exchanges what the factors know about the variables on which `after` differs from `before`, and `involved`. */
function reduce(
  domains: readonly CapableDomain[],
  before: ProductState,
  after: ProductState | undefined,
  involved?: Expression,
): ProductState | undefined {
  for (let round = 0; round < REDUCTION_ROUNDS && after !== undefined && after !== before; round++) {
    const start = after;
    const changes = domains.map((domain, at) => domain.changed(before[at], start[at]));
    const touched = new Set(changes.flat());
    if (touched.size === 0) break;
    if (round === 0 && involved !== undefined) variablesOf(involved, touched);
    const variables = [...touched];
    for (const index of variables) after &&= shareValue(domains, after, index);
    for (let at = 0; after !== undefined && at < domains.length; at++) {
      // A factor that changed has named the variables that it relates. One that did not must be asked.
      const among = changes[at].length > 0 ? variables : relatives(domains[at], after[at], variables);
      after = shareEqualities(domains, after, at, among);
    }
    before = start;
  }
  return after;
}

function assumeInEach(domains: readonly CapableDomain[], states: ProductState, test: Comparison) {
  return inhabited(mapFactors(states, (state, at) => domains[at].assume(state, test)));
}

function assume(domains: readonly CapableDomain[], states: ProductState, test: Comparison): ProductState | undefined {
  const knowledge = new Knowledge(domains, states);
  const left = knowledge.simplify(test.left), right = knowledge.simplify(test.right);
  if (left === undefined || right === undefined) return undefined;
  const gap = knowledge.gap(left, right), wanted = gap && passing(test.operator, gap);
  if (wanted === undefined) return undefined;
  let after = assumeInEach(domains, states, compare(test.operator, left.expression, right.expression));
  for (let at = 0; after !== undefined && at < domains.length; at++) {
    const simpler = domains[at].restate?.(states[at], test);
    if (simpler !== undefined) after = assumeInEach(domains, after, simpler);
  }
  // Together the factors may make more of the test: `x < y` on even numbers, or `x % 2 != 1` on natural ones.
  if (wanted !== gap && test.operator !== "==" && (wanted.modulus !== 1 || test.operator === "!=")) {
    after &&= impose(domains, after, binary("-", left.expression, right.expression), wanted);
  }
  return reduce(domains, states, after, test);
}

function assign(domains: readonly CapableDomain[], states: ProductState, target: number, source: Expression) {
  const oracle: Oracle = (value) => new Knowledge(domains, states).simplify(value)?.value;
  const assignInEach = (value: Expression) =>
    inhabited(mapFactors(states, (state, at) => domains[at].assign(state, target, value, oracle)));
  if (isLinear(source)) return reduce(domains, states, assignInEach(source), source);
  const simplified = new Knowledge(domains, states).simplify(source);
  if (simplified === undefined) return undefined;
  const after = assignInEach(simplified.expression);
  return reduce(domains, states, after && impose(domains, after, variable(target), simplified.value), source);
}

function conjoinLinear(a: Constraint[][], b: Constraint[][]): Constraint[][] {
  return a.flatMap((first) => b.map((second) => [...first, ...second]));
}

/**
 * The reduced product (Cousot and Cousot, 1979), by local iterations (Granger, 1992): after a test, an assignment or a
 * meet, the factors exchange the bounds, congruences and equalities of the variables touched. Joins and widenings are
 * not reduced, since that could undo a widening for ever.
 */
export function product(...domains: readonly CapableDomain[]): CapableDomain<ProductState> {
  return productOf(domains, {});
}

/** `product`, which tells `hooks` of the work of its exchanges. */
export function productOf(domains: readonly CapableDomain[], hooks: DomainHooks): CapableDomain<ProductState> {
  const charged = <T>(result: T): T => (hooks.onWork?.(WORK_PER_FACTOR * domains.length), result);
  const valueOf = (states: ProductState, value: Expression) => new Knowledge(domains, states).simplify(value)?.value;
  return {
    name: domains.map(({ name }) => name).join("*"),
    top: domains.map(({ top }) => top),
    leq: (a, b) => a === b || domains.every((domain, at) => domain.leq(a[at], b[at])),
    join: (a, b) => mapFactors(a, (state, at) => domains[at].join(state, b[at])),
    widen: (previous, next, limits) => mapFactors(previous, (state, at) => domains[at].widen(state, next[at], limits)),
    meet: (a, b) =>
      charged(reduce(domains, a, inhabited(mapFactors(a, (state, at) => domains[at].meet(state, b[at]))))),
    assign: (states, target, value) => charged(assign(domains, states, target, value)),
    assume: (states, test) => charged(assume(domains, states, test)),
    bounds(states, expression) {
      const value = valueOf(states, expression);
      return value && { low: value.low, high: value.high };
    },
    residue: domains.some(({ residue }) => residue !== undefined) ? valueOf : undefined,
    forget: (states, variables) => mapFactors(states, (state, at) => domains[at].forget(state, variables)),
    keep: (states, variables) => mapFactors(states, (state, at) => domains[at].keep(state, variables)),
    rename: (states, moves) => mapFactors(states, (state, at) => domains[at].rename(state, moves)),
    changed: (a, b) => [...new Set(domains.flatMap((domain, at) => domain.changed(a[at], b[at])))],
    constraints: (states) => domains.map((domain, at) => domain.constraints(states[at])).reduce(conjoinLinear, [[]]),
    conjunctions: (states) => domains.map((domain, at) => conjunctionsOf(domain, states[at])).reduce(conjoin),
  };
}
