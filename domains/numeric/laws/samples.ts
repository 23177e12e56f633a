/** Random expressions, and what they mean on concrete valuations. */
import { applyExactly, compareExactly, wrapExactly } from "../exact_operation.ts";
import { anyOf, binary, compare, constant, variable } from "../expression.ts";
import type { Comparison, Expression } from "../expression.ts";
import { type Interval, showInterval } from "../interval.ts";
import { exact, type Integer, type Random } from "../../../lib/mod.ts";

/** Every binary operator. */
export const OPERATORS = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"] as const;

/** Every comparator. */
export const COMPARATORS = ["<", "<=", "==", "!="] as const;

/** Spread over several nodes of a vector. A valuation is a list of their values, in this order. */
export const VARIABLES = [0, 1, 2, 300];

/** The integers from `low` to `high`. */
export function span(low: Integer, high: Integer): Integer[] {
  const members: Integer[] = [];
  for (let value = low; value <= high; value = exact.add(value, 1)) members.push(value);
  return members;
}

/** All members of a finite interval; of another, those near its ends and some far off. */
export function membersOf({ low, high }: Interval): Integer[] {
  if (low !== -Infinity && high !== Infinity) return span(low, high);
  const far = [-(2n ** 70n) - 1n, -1001, -1000, 1000, 1001, 2n ** 70n + 1n].filter((n) => low <= n && n <= high);
  if (low !== -Infinity) return [...span(low, exact.add(low, 3)), ...far];
  return [...(high === Infinity ? span(-2, 2) : span(exact.subtract(high, 3), high)), ...far];
}

/** The values of an expression. */
export function valuesOf(expression: Expression, valuation: readonly Integer[]): Integer[] {
  switch (expression.kind) {
    case "constant":
      return [expression.value];
    case "range":
      return membersOf(expression.range);
    case "variable":
      return [valuation[VARIABLES.indexOf(expression.index)]];
    case "wrap":
      return valuesOf(expression.operand, valuation).map((value) => wrapExactly(value, expression.range));
  }
  const found = new Set<Integer>();
  const rights = valuesOf(expression.right, valuation);
  for (const a of valuesOf(expression.left, valuation)) {
    for (const b of rights) {
      const value = expression.kind === "binary"
        ? applyExactly(expression.operator, a, b)
        : Number(compareExactly(expression.operator, a, b));
      if (value !== undefined) found.add(value);
    }
  }
  return [...found];
}

/** A small interval, which is sometimes open at an end. */
export function randomRange(random: Random): Interval {
  const low = random.below(9) - 5, high = low + random.below(5);
  return { low: random.below(8) === 0 ? -Infinity : low, high: random.below(8) === 0 ? Infinity : high };
}

function randomConstant(random: Random): Expression {
  if (random.below(25) > 0) return constant(random.below(11) - 4);
  return constant(exact.multiply(random.pick([1, -1]), exact.add(2n ** 53n, random.below(4) - 2)));
}

/** An expression of at most this depth. */
export function randomExpression(random: Random, depth: number): Expression {
  const operand = (): Expression => randomExpression(random, depth - 1 - random.below(2));
  const choice = random.below(depth <= 0 ? 10 : 32);
  if (choice < 7) return variable(random.pick(VARIABLES));
  if (choice < 9) return randomConstant(random);
  if (choice < 10) return anyOf(randomRange(random));
  if (choice < 20) return binary(random.pick(["+", "-"] as const), operand(), operand());
  if (choice < 22) return binary("*", randomConstant(random), operand());
  if (choice < 25) return binary(random.pick(["/", "%", "%", "&", ">>"] as const), operand(), randomConstant(random));
  if (choice < 28) return binary(random.pick(OPERATORS), operand(), operand());
  if (choice < 30) return randomTest(random, depth - 1);
  const range = random.pick([{ low: 0, high: 7 }, { low: -4, high: 3 }, { low: 1, high: 3 }, { low: 0, high: 255 }]);
  return { kind: "wrap", operand: operand(), range };
}

/** A comparison of expressions of at most this depth. */
export function randomTest(random: Random, depth: number): Comparison {
  const sides: [Expression, Expression] = [
    randomExpression(random, depth),
    random.below(2) ? randomConstant(random) : randomExpression(random, depth),
  ];
  if (random.below(2)) sides.reverse();
  return compare(random.pick(COMPARATORS), ...sides);
}

/** An expression as text, with `v0` for the variable 0. */
export function show(expression: Expression): string {
  switch (expression.kind) {
    case "constant":
      return String(expression.value);
    case "range":
      return showInterval(expression.range);
    case "variable":
      return `v${expression.index}`;
    case "wrap":
      return `wrap(${show(expression.operand)}, ${showInterval(expression.range)})`;
    default:
      return `(${show(expression.left)} ${expression.operator} ${show(expression.right)})`;
  }
}
