/**
 * Primitives that test integers. Each may give `()` or fail, as a filter does, or give an integer, a boolean, or a
 * variant such as `True | False`. In every form, what the test shows refines the path.
 */
import type { AbstractContext, AbstractInteger, Integer, ValueItem } from "../../lib/mod.ts";
import { compareExactly } from "../numeric/exact_operation.ts";
import { type Comparator, compare, constant, negate } from "../numeric/expression.ts";
import { integerArguments, readyMade, type TruthResult, truthResult } from "./fitting.ts";

/** The result of testing `a operator b`, abstractly. */
export function testBoth(
  result: TruthResult,
  operator: Comparator,
  a: AbstractInteger,
  b: AbstractInteger,
  context: AbstractContext,
): unknown {
  const view = b.view ?? a.view;
  return result.abstract(compare(operator, a.expressionIn(view), b.expression), view, a.size + b.size + 1, context);
}

/** A test of two integers. */
export function comparison(operator: Comparator | ">" | ">="): ValueItem {
  const swaps = operator === ">" || operator === ">=";
  const tested = swaps ? operator === ">" ? "<" : "<=" : operator;
  return (signature) => {
    const [left, right] = integerArguments(signature, 2);
    const result = truthResult(signature);
    return readyMade({
      concrete: (a: Integer, b: Integer) =>
        result.concrete(swaps ? compareExactly(tested, b, a) : compareExactly(tested, a, b)),
      abstract: (a: never, b: never, context: AbstractContext) =>
        swaps
          ? testBoth(result, tested, right(b), left(a), context)
          : testBoth(result, tested, left(a), right(b), context),
    });
  };
}

const ZERO = constant(0);

function truth(wanted: boolean): ValueItem {
  return (signature) => {
    const [read] = integerArguments(signature, 1);
    const result = truthResult(signature);
    return readyMade({
      concrete: (value: Integer) => result.concrete((value !== 0) === wanted),
      abstract(value: never, context: AbstractContext): unknown {
        const { expression, view, size } = read(value);
        const test = expression.kind === "compare" ? expression : compare("!=", expression, ZERO);
        return result.abstract(wanted ? test : negate(test), view, size + 2, context);
      },
    });
  };
}

/** The test that an integer is zero, or a boolean false. With a boolean result it is negation. */
export const isZero: ValueItem = truth(false);

/** The test that an integer is not zero, or a boolean true. */
export const isNotZero: ValueItem = truth(true);
