/** Builds abstract integers, and the guards that tests on them give. */
import { type AbstractContext, AbstractInteger, Fact, Guard, type StateView, UNIT } from "../../lib/mod.ts";
import { boundsOf } from "../numeric/evaluate.ts";
import type { Comparison, Expression } from "../numeric/expression.ts";
import { EVERYTHING, type Interval } from "../numeric/interval.ts";

/** A larger expression is replaced by its bounds. */
const LARGEST_EXPRESSION = 100;

function anything(): Interval {
  return EVERYTHING;
}

/** The value of an expression of `size` nodes over the symbols of `view`; `undefined` if it plainly has none. */
export function integerOver(
  expression: Expression,
  view: StateView | undefined,
  size: number,
): AbstractInteger | undefined {
  if (view !== undefined && size <= LARGEST_EXPRESSION) return new AbstractInteger(expression, view, size);
  const range = view === undefined ? boundsOf(expression, anything) : view.domain.bounds(view.state, expression);
  return range && AbstractInteger.within(range);
}

/** The abstract `()` of a filter that passes where `test` holds in `view`; `undefined` if it never does. */
export function assuming(test: Comparison, view: StateView | undefined, context: AbstractContext): unknown {
  if (view === undefined) return boundsOf(test, anything)?.high === 1 ? UNIT : undefined;
  context.conditions?.set(JSON.stringify(test, (_, part) => typeof part === "bigint" ? `${part}` : part), test);
  const state = view.domain.assume(view.state, test);
  return state === undefined ? undefined : Fact.of(new Guard(view, test, state));
}
