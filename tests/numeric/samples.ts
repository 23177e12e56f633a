/** Random expressions, and what they mean on concrete valuations. */
import { applyExactly, compareExactly, wrapExactly } from "../../domains/numeric/exact_operation.ts";
import { anyOf, binary, compare, constant, variable } from "../../domains/numeric/expression.ts";
import { showInterval } from "../../domains/numeric/interval.ts";
import { exact } from "../../lib/mod.ts";

export const OPERATORS = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];
export const COMPARATORS = ["<", "<=", "==", "!="];

/** Spread over several nodes of a vector. A valuation is a list of their values, in this order. */
export const VARIABLES = [0, 1, 2, 300];

/** The integers from `low` to `high`. */
export function span(low, high) {
  const members = [];
  for (let value = low; value <= high; value = exact.add(value, 1)) members.push(value);
  return members;
}

/** All members of a finite interval; of another, those near its ends and some far off. */
export function membersOf({ low, high }) {
  if (low !== -Infinity && high !== Infinity) return span(low, high);
  const far = [-(2n ** 70n) - 1n, -1001, -1000, 1000, 1001, 2n ** 70n + 1n].filter((n) => low <= n && n <= high);
  if (low !== -Infinity) return [...span(low, exact.add(low, 3)), ...far];
  return [...(high === Infinity ? span(-2, 2) : span(exact.subtract(high, 3), high)), ...far];
}

/** The values of an expression. */
export function valuesOf(expression, valuation) {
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
  const { kind, operator, left, right } = expression;
  const found = new Set();
  const rights = valuesOf(right, valuation);
  for (const a of valuesOf(left, valuation)) {
    for (const b of rights) {
      found.add(kind === "binary" ? applyExactly(operator, a, b) : +compareExactly(operator, a, b));
    }
  }
  found.delete(undefined);
  return [...found];
}

export function randomRange(random) {
  const low = random.below(9) - 5, high = low + random.below(5);
  return { low: random.below(8) === 0 ? -Infinity : low, high: random.below(8) === 0 ? Infinity : high };
}

function randomConstant(random) {
  if (random.below(25) > 0) return constant(random.below(11) - 4);
  return constant(exact.multiply(random.pick([1, -1]), exact.add(2n ** 53n, random.below(4) - 2)));
}

export function randomExpression(random, depth) {
  const operand = () => randomExpression(random, depth - 1 - random.below(2));
  const choice = random.below(depth <= 0 ? 10 : 32);
  if (choice < 7) return variable(random.pick(VARIABLES));
  if (choice < 9) return randomConstant(random);
  if (choice < 10) return anyOf(randomRange(random));
  if (choice < 20) return binary(random.pick(["+", "-"]), operand(), operand());
  if (choice < 22) return binary("*", randomConstant(random), operand());
  if (choice < 25) return binary(random.pick(["/", "%", "%", "&", ">>"]), operand(), randomConstant(random));
  if (choice < 28) return binary(random.pick(OPERATORS), operand(), operand());
  if (choice < 30) return randomTest(random, depth - 1);
  const range = random.pick([{ low: 0, high: 7 }, { low: -4, high: 3 }, { low: 1, high: 3 }, { low: 0, high: 255 }]);
  return { kind: "wrap", operand: operand(), range };
}

export function randomTest(random, depth) {
  const sides = [
    randomExpression(random, depth),
    random.below(2) ? randomConstant(random) : randomExpression(random, depth),
  ];
  if (random.below(2)) sides.reverse();
  return compare(random.pick(COMPARATORS), ...sides);
}

export function show(expression) {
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
