/** Primitives that make integers. An argument may be an integer or a literal. */
import {
  type AbstractContext,
  AbstractInteger,
  type ConcreteContext,
  exact,
  type Integer,
  type Primitive,
  type Signature,
  type ValueItem,
  type Variant,
} from "../../lib/mod.ts";
import { applyExactly, SHIFT_COUNTS } from "../numeric/exact_operation.ts";
import { type Arithmetic, binary, type Bitwise } from "../numeric/expression.ts";
import { EVERYTHING, includes, interval, isWithin } from "../numeric/interval.ts";
import { integersIn } from "./choices.ts";
import { integerArguments, integerResult, isLike, readyMade } from "./fitting.ts";
import { integers } from "./integers.ts";
import { integerOver } from "./expressions.ts";

/** A run that makes an integer of more bits than this is out of budget. */
const MOST_BITS = 1 << 20;

/** `a operator b`, exactly. A division by zero has no result. */
export function calculate(
  operator: Arithmetic | Bitwise,
  a: Integer,
  b: Integer,
  context: ConcreteContext,
): Integer | undefined {
  const value = applyExactly(operator, a, b) ?? context.stuck(`${a} ${operator} ${b} has no value`);
  return typeof value === "bigint" && BigInt.asIntN(MOST_BITS, value) !== value ? context.giveUp() : value;
}

/** `a operator b`, abstractly. */
export function combine(
  operator: Arithmetic | Bitwise,
  a: AbstractInteger,
  b: AbstractInteger,
): AbstractInteger | undefined {
  const view = b.view ?? a.view;
  return integerOver(binary(operator, a.expressionIn(view), b.expression), view, a.size + b.size + 1);
}

/** Whether the right operand may be a zero divisor, or a count that `applyExactly` does not shift by. */
function mayHaveNoValue(operator: Arithmetic | Bitwise, { bounds }: AbstractInteger): boolean {
  if (operator === "/" || operator === "%") return includes(bounds, 0);
  return (operator === "<<" || operator === ">>") && !isWithin(bounds, SHIFT_COUNTS);
}

/** `(int, int) -> int`. `/` rounds toward zero and `%` takes the dividend's sign; both fail at a zero divisor. */
export function arithmetic(operator: Arithmetic | Bitwise): ValueItem {
  return (signature) => {
    const [left, right] = integerArguments(signature, 2);
    const result = integerResult(signature);
    return readyMade({
      concrete: operator === "+"
        ? (a: Integer, b: Integer) => result(exact.add(a, b))
        : (a: Integer, b: Integer, context: ConcreteContext) => result(calculate(operator, a, b, context)),
      abstract(a: never, b: never, context?: AbstractContext): unknown {
        if (context?.mayBeStuck && mayHaveNoValue(operator, right(b))) context.mayBeStuck();
        return result(combine(operator, left(a), right(b)));
      },
    });
  };
}

/** `int -> int`: minus the integer. */
export function opposite(signature: Signature): Primitive {
  const [read] = integerArguments(signature, 1);
  const result = integerResult(signature);
  return readyMade({
    concrete: (value: Integer) => result(exact.subtract(0, value)),
    abstract: (value: never) => result(combine("-", AbstractInteger.of(0), read(value))),
  });
}

/** `lit -> int`. Also the identity between two types that are both instantiated by integers or booleans. */
export function toInteger(signature: Signature): Primitive {
  const [read] = integerArguments(signature, 1);
  const result = integerResult(signature);
  return readyMade({ concrete: result, abstract: (value: never) => result(read(value)) });
}

/** `int`, or `() -> int`: this one integer. */
export function integerConstant(value: Integer): ValueItem {
  return (signature) => {
    integerArguments(signature, 0);
    const result = integerResult(signature);
    const [concrete, abstract] = [result(exact.integer(value)), result(AbstractInteger.of(exact.integer(value)))];
    return readyMade({ concrete: () => concrete, abstract: () => abstract });
  };
}

function requirePlainResult(signature: Signature): void {
  if (!isLike(signature, signature.result, integers)) signature.misfit("an integer as its result");
}

/** Any integer from `low` to `high`, as an input of the program at `at`. */
export function chooseBetween(low: Integer, high: Integer, at?: Variant): unknown {
  const range = interval(low, high);
  return low === high ? low : range && integersIn(range, { name: `rand(${low}, ${high})`, at }, low);
}

/** Any integer from `low` to `high`, abstractly. */
export function anyBetween(low: AbstractInteger, high: AbstractInteger): AbstractInteger | undefined {
  const range = interval(low.bounds.low, high.bounds.high);
  return range && AbstractInteger.within(range);
}

/** `(int, int) -> int`: any integer from the first to the second. */
export function between(signature: Signature): Primitive {
  const [low, high] = integerArguments(signature, 2);
  requirePlainResult(signature);
  return readyMade({
    concrete: (a: Integer, b: Integer) => chooseBetween(a, b),
    abstract(a: never, b: never, context?: AbstractContext): unknown {
      if (low(a).bounds.high > high(b).bounds.low) context?.mayBeStuck?.();
      return anyBetween(low(a), high(b));
    },
  });
}

/** `int`, or `() -> int`: any integer, as an input of the program. */
export function anyInteger(signature: Signature): Primitive {
  integerArguments(signature, 0);
  requirePlainResult(signature);
  return readyMade({ concrete: () => integersIn(EVERYTHING, { name: "input" }), abstract: () => integers.top });
}
