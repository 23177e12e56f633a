/** The sets of integer valuations that numeric descriptions stand for: their inclusion and their size. */
import type { Description, Relation } from "../../lib/mod.ts";
import { type Charge, combine, directionOf, floorDivide, scale, shadow, solvable, type Sum } from "./omega.ts";

/** The sum is `≥ 0` or, with a modulus, a multiple of it. */
interface Condition extends Sum {
  readonly modulus?: bigint;
}

type Conjunction = readonly Condition[];

/** The work, in conditions handled, after which a question stays open: about a tenth of a second. */
const MOST_WORK = 200_000;

class TooCostly extends Error {}

function withinWork<T>(answer: (charge: Charge) => T): T | undefined {
  let spent = 0;
  try {
    return answer((units) => {
      if ((spent += units + 1) > MOST_WORK) throw new TooCostly();
    });
  } catch (error) {
    if (error instanceof TooCostly) return undefined;
    throw error;
  }
}

function term(variable: number, coefficient: bigint, constant = 0n): Sum {
  return { terms: new Map([[variable, coefficient]]), constant };
}

/** A description's cases over `names`, each of which is numbered by its place. Other variables are projected away. */
function casesOver(names: readonly string[], { bounds = {}, relations }: Description, charge: Charge): Conjunction[] {
  const numbers = new Map([...new Set([...names, ...Object.keys(bounds)])].map((name, i) => [name, i]));
  const box = Object.entries(bounds).flatMap(([name, [low, high]]) => [
    ...low === "-oo" ? [] : [term(numbers.get(name)!, 1n, -BigInt(low))],
    ...high === "+oo" ? [] : [term(numbers.get(name)!, -1n, BigInt(high))],
  ]);
  const conditionsOf = ({ kind, coefficients, constant, modulus }: Relation): Condition[] => {
    const terms = new Map(
      Object.entries(coefficients).map(([name, factor]) => {
        if (!numbers.has(name)) numbers.set(name, numbers.size);
        return [numbers.get(name)!, BigInt(factor)];
      }),
    );
    const sum = { terms, constant: BigInt(constant) };
    if (modulus !== undefined) return [{ ...sum, modulus: BigInt(modulus) }];
    return kind === "equality" ? [sum, scale(-1n, sum)] : [sum];
  };
  return (relations ?? [[]]).map((conjunction) => {
    let conditions: Conjunction = [...box, ...conjunction.flatMap(conditionsOf)];
    for (let other = names.length; other < numbers.size; other++) {
      const kept = conditions.filter(({ terms, modulus }) => modulus === undefined || !terms.has(other));
      conditions = shadow("real", other, kept, charge);
    }
    return conditions;
  });
}

/** The conditions that are linked, through shared variables, to one of `start`. */
function linkedTo(start: Iterable<number>, conditions: Conjunction): Conjunction {
  const variables = new Set(start);
  const linked = new Set<Condition>();
  for (const variable of variables) {
    for (const condition of conditions) {
      if (!condition.terms.has(variable)) continue;
      linked.add(condition);
      for (const other of condition.terms.keys()) variables.add(other);
    }
  }
  return [...linked];
}

/** `low ≤ sum - modulus·k ≤ high`, where the variable `fresh` is `k`. */
function remainderWithin(sum: Sum, modulus: bigint, low: bigint, high: bigint, fresh: number): Sum[] {
  const remainder = combine(1n, sum, -modulus, term(fresh, 1n));
  return [scale(1n, remainder, -low), scale(-1n, remainder, high)];
}

function keyOf(condition: Condition): string {
  return `${directionOf(condition)} ${condition.constant} ${condition.modulus}`;
}

/** Whether every solution of one of `inner` is a solution of one of `outer`. */
function isCovered(inner: readonly Conjunction[], outer: readonly Conjunction[], charge: Charge): boolean {
  let fresh = 0;
  const isSolvable = (conditions: Conjunction): boolean =>
    solvable(conditions.flatMap((c) => c.modulus ? remainderWithin(c, c.modulus, 0n, 0n, --fresh) : [c]), charge);
  // Whatever `added` is not linked to is known to have a solution.
  const admits = (known: Conjunction, added: Conjunction): boolean =>
    isSolvable([...added, ...linkedTo(added.flatMap(({ terms }) => [...terms.keys()]), known)]);

  // What a case leaves over is split by the first of its conditions that fails.
  function covers(piece: Conjunction, from: number): boolean {
    if (from === outer.length) return false;
    const stated = new Set(piece.map(keyOf));
    for (const condition of outer[from]) {
      if (stated.has(keyOf(condition))) continue;
      const { modulus } = condition;
      const fails = modulus
        ? remainderWithin(condition, modulus, 1n, modulus - 1n, --fresh)
        : [scale(-1n, condition, -1n)];
      if (!admits(piece, fails)) continue;
      if (!covers([...piece, ...fails], from + 1)) return false;
      if (!admits(piece, [condition])) return true;
      piece = [...piece, condition];
    }
    return true;
  }

  const isInhabited = (conjunction: Conjunction): boolean => {
    const related = conjunction.flatMap(({ terms, modulus }) => terms.size > 1 || modulus ? [...terms.keys()] : []);
    const alone = Map.groupBy(conjunction.filter(({ terms }) => terms.size < 2), ({ terms }) => [...terms.keys()][0]);
    return [linkedTo(related, conjunction), ...alone.values()].every(isSolvable);
  };
  return inner.every((conjunction) => covers(conjunction, 0) || !isInhabited(conjunction));
}

function boxWithin({ bounds: inner = {} }: Description, { bounds: outer = {} }: Description): boolean {
  const valueOf = (bound: string): bigint | number =>
    bound === "-oo" ? -Infinity : bound === "+oo" ? Infinity : BigInt(bound);
  return Object.entries(inner).every(([name, [low, high]]) =>
    valueOf(outer[name][0]) <= valueOf(low) && valueOf(high) <= valueOf(outer[name][1])
  );
}

/** Whether each valuation of `inner` is one of `outer`; `undefined` if one is not numeric, or it is too costly. */
export function entails(inner: Description, outer: Description): boolean | undefined {
  const { bounds } = outer;
  if (inner.bounds === undefined || bounds === undefined) return undefined;
  const names = Object.keys(inner.bounds);
  // A description stands for the stores that set no variable but its own.
  if (!names.every((name) => Object.hasOwn(bounds, name))) return false;
  if (outer.relations === undefined && boxWithin(inner, outer)) return true;
  if (outer.relations === undefined && inner.relations === undefined) return false;
  return withinWork((charge) => isCovered(casesOver(names, inner, charge), casesOver(names, outer, charge), charge));
}

/** The conjunction with a value for one variable; `undefined` if that makes a condition false. */
function substitute(conjunction: Conjunction, variable: number, value: bigint): Conjunction | undefined {
  const rest: Condition[] = [];
  for (const condition of conjunction) {
    const { modulus } = condition;
    const factor = condition.terms.get(variable);
    const sum = factor === undefined ? condition : combine(1n, condition, factor, term(variable, -1n, value));
    if (sum.terms.size > 0) rest.push({ ...sum, modulus });
    else if (modulus ? sum.constant % modulus !== 0n : sum.constant < 0n) return undefined;
  }
  return rest;
}

/** The values that the conditions on a variable alone allow it; `undefined` if they are unbounded. */
function rangeIn(conjunction: Conjunction, variable: number): [low: bigint, high: bigint] | undefined {
  let low: bigint | undefined;
  let high: bigint | undefined;
  for (const { terms, constant, modulus } of conjunction) {
    const factor = terms.get(variable);
    if (factor === undefined || terms.size > 1 || modulus) continue;
    const bound = factor > 0n ? -floorDivide(constant, factor) : floorDivide(constant, -factor);
    if (factor > 0n && (low === undefined || bound > low)) low = bound;
    if (factor < 0n && (high === undefined || bound < high)) high = bound;
  }
  return low === undefined || high === undefined ? undefined : [low, high];
}

/** Counts by trying each value of the first variable. A variable that is linked to no other is a factor of its own. */
function countSolutions(cases: readonly Conjunction[], variables: number[], most: number, charge: Charge): number {
  if (cases.length === 0 || variables.length === 0) return Math.min(cases.length, 1);
  const [first, ...others] = variables;
  const ranges = cases.map((conjunction) => rangeIn(conjunction, first));
  if (!ranges.every((range) => range !== undefined)) return most;
  const low = ranges.map(([low]) => low).reduce((a, b) => a < b ? a : b);
  const high = ranges.map(([, high]) => high).reduce((a, b) => a > b ? a : b);
  const own = cases.map((conjunction) => conjunction.filter(({ terms }) => terms.has(first)));
  const isAlone = own.every((conditions) => conditions.every(({ terms }) => terms.size === 1)) &&
    own.every((conditions) => conditions.map(keyOf).join() === own[0].map(keyOf).join());
  if (isAlone && others.length > 0) {
    charge(others.length);
    const rest = cases.map((conjunction) => conjunction.filter(({ terms }) => !terms.has(first)));
    return Math.min(most, countSolutions([own[0]], [first], most, charge) * countSolutions(rest, others, most, charge));
  }
  if (isAlone && own[0].every(({ modulus }) => !modulus)) return Math.min(most, Math.max(0, Number(high - low) + 1));
  let count = 0;
  for (let value = low; value <= high && count < most; value++) {
    charge(cases.length);
    const live = cases.map((conjunction) => substitute(conjunction, first, value));
    count += countSolutions(live.filter((conjunction) => conjunction !== undefined), others, most - count, charge);
  }
  return count;
}

/** How many valuations of `names` a description allows, up to `most`; `undefined` if it costs too much to tell. */
export function countStates(description: Description, names: readonly string[], most: number): number | undefined {
  return withinWork((charge) => countSolutions(casesOver(names, description, charge), [...names.keys()], most, charge));
}
