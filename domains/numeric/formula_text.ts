/** Writes a conjunction as people do: `0 ≤ i ≤ n ∧ x + y = n`. */
import type { Integer } from "../../lib/mod.ts";
import { magnitude, modulo, opposite } from "./bound.ts";
import type { Constraint } from "./domain.ts";
import { showInterval } from "./interval.ts";
import { type SumRange, sumRanges } from "./irredundant.ts";

/** Terms by variable name, in alphabetical order. */
type Sum = readonly (readonly [name: string, coefficient: Integer])[];

/** `sides[0] signs[0] sides[1] ...`, ascending. */
interface Chain {
  readonly sides: string[];
  readonly signs: string[];
}

/** The order in which names are shown. */
export function compareTexts(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function showSum(sum: Sum, constant: Integer = 0): string {
  if (sum.length === 0) return String(constant);
  const parts = sum.map(([name, coefficient], at) => {
    const sign = coefficient < 0 ? (at === 0 ? "-" : " - ") : at === 0 ? "" : " + ";
    return magnitude(coefficient) === 1 ? sign + name : `${sign}${magnitude(coefficient)}·${name}`;
  });
  return parts.join("") + (constant === 0 ? "" : `${constant < 0 ? " - " : " + "}${magnitude(constant)}`);
}

const negated = (sum: Sum): Sum => sum.map(([name, coefficient]) => [name, opposite(coefficient)]);
const positivePart = (sum: Sum): Sum => sum.filter(([, coefficient]) => coefficient > 0);

/** `sum = value`, with the longer side first, or else the one that is a bare variable. */
function showEquality(sum: Sum, value: Integer): string {
  const [plus, minus] = [positivePart(sum), positivePart(negated(sum))];
  const swaps = minus.length > plus.length || (minus.length === plus.length && minus[0][1] < plus[0][1]);
  return swaps
    ? `${showSum(minus)} = ${showSum(plus, opposite(value))}`
    : `${showSum(plus)} = ${showSum(minus, value)}`;
}

/** `sum ≤ bound`, with no negative coefficient. */
function atMost(sum: Sum, bound: Integer): Chain {
  const [plus, minus] = [positivePart(sum), positivePart(negated(sum))];
  if (plus.length === 0) return { sides: [String(opposite(bound)), showSum(minus)], signs: ["≤"] };
  if (minus.length > 0 && bound === -1) return { sides: [showSum(plus), showSum(minus)], signs: ["<"] };
  return { sides: [showSum(plus), showSum(minus, bound)], signs: ["≤"] };
}

const isNumber = (side: string) => /^-?\d+$/.test(side);

/** Links chains that end and start with the same side. */
function linked(chains: readonly Chain[]): Chain[] {
  const rest = [...chains], result: Chain[] = [];
  const take = (side: string, end: 0 | -1) => {
    const at = isNumber(side) ? -1 : rest.findIndex(({ sides }) => sides.at(end) === side);
    return at < 0 ? undefined : rest.splice(at, 1)[0];
  };
  const append = (a: Chain, b: Chain) => ({
    sides: [...a.sides, ...b.sides.slice(1)],
    signs: [...a.signs, ...b.signs],
  });
  for (let chain = rest.shift(); chain !== undefined; chain = rest.shift()) {
    for (let next; (next = take(chain.sides[chain.sides.length - 1], 0));) chain = append(chain, next);
    for (let first; (first = take(chain.sides[0], -1));) chain = append(first, chain);
    result.push(chain);
  }
  return result;
}

function showChain({ sides, signs }: Chain): string {
  if (sides.length === 2 && isNumber(sides[0])) return `${sides[1]} ≥ ${sides[0]}`;
  return sides.map((side, at) => at === 0 ? side : `${signs[at - 1]} ${side}`).join(" ");
}

/** The bounds of unrelated variables, then inequalities, equalities and congruences. The constraints do not clash. */
export function showConjunction(constraints: readonly Constraint[], nameOf: (variable: number) => string): string {
  const named = (terms: SumRange["terms"]): Sum =>
    terms.map(([index, coefficient]) => [nameOf(index), coefficient] as const).sort(([a], [b]) => compareTexts(a, b));
  const sums = (sumRanges(constraints) ?? []).map(({ terms, range: { low, high } }) => {
    const sum = named(terms);
    return sum[0][1] > 0 ? { sum, low, high } : { sum: negated(sum), low: opposite(high), high: opposite(low) };
  }).sort((a, b) => compareTexts(a.sum[0][0], b.sum[0][0]) || a.sum.length - b.sum.length);
  const ordered = sums.filter(({ sum, low, high }) =>
    sum.length > 1 && low !== high && (low === -Infinity || high === Infinity)
  );
  const chained = new Set(ordered.flatMap(({ sum }) => sum.map(([name]) => name)));
  const bounds: string[] = [], chains: Chain[] = [], equalities: string[] = [];
  for (const { sum, low, high } of sums) {
    if (sum.length === 1 && sum[0][1] === 1 && !chained.has(sum[0][0])) {
      bounds.push(`${sum[0][0]} ∈ ${showInterval({ low, high })}`);
    } else if (low === high) equalities.push(showEquality(sum, low));
    else if (sum.length > 1 && low !== -Infinity && high !== Infinity) {
      chains.push({ sides: [String(low), showSum(sum), String(high)], signs: ["≤", "≤"] });
    } else {
      if (low !== -Infinity) chains.push(atMost(negated(sum), opposite(low)));
      if (high !== Infinity) chains.push(atMost(sum, high));
    }
  }
  const congruences = constraints.flatMap(({ terms, constant, modulus }) =>
    modulus === undefined ? [] : [`${showSum(named(terms))} ≡ ${modulo(opposite(constant), modulus)} (mod ${modulus})`]
  ).sort(compareTexts);
  return [...bounds, ...linked(chains).map(showChain), ...equalities, ...congruences].join(" ∧ ") || "⊤";
}
