/**
 * A store of integers away from any path, as the AI-state holds one. It has a numeric state of its own, in which each
 * variable's dimension is the index of its name, so it keeps its relations.
 */
import {
  AbstractInteger,
  isWithinPadded,
  type Limits,
  padded,
  projected,
  type StateView,
  widenedWithNew,
} from "../../lib/mod.ts";
import { combine, EMPTY, everyDifference, forEach, type Vector } from "../../lib/values/vector.ts";
import type { NumericDomain } from "../numeric/domain.ts";
import { type Expression, variable } from "../numeric/expression.ts";

/** Some variables, with a state over their indices. */
export interface Flat {
  /** Has an entry for each variable. */
  readonly variables: Vector<unknown>;
  readonly state: unknown;
}

/** What is known of some integers, as a state in which each has the dimension that it is listed with. */
export function stateOf(domain: NumericDomain, integers: readonly (readonly [number, AbstractInteger])[]): unknown {
  const view = integers.find(([, { view }]) => view !== undefined)?.[1].view;
  const assignments = integers.map(([index, value]): [number, Expression] => [index, value.expressionIn(view)]);
  // With an integer that has no value the store is in no run, and any state will do for it.
  return projected(domain, view === undefined ? domain.top : view.state, assignments) ?? domain.top;
}

/** The flat form of some cells. */
export function flattened(domain: NumericDomain, cells: Vector<unknown>): Flat {
  const integers: [number, AbstractInteger][] = [];
  forEach(cells, (cell, index) => integers.push([index, cell as AbstractInteger]));
  return { variables: cells, state: stateOf(domain, integers) };
}

/** Cells whose symbols are those of a flat form. */
export function cellsOf(domain: NumericDomain, { variables, state }: Flat): Vector<unknown> {
  const view: StateView = { domain, state, isPrivate: true };
  return combine<unknown>(variables, EMPTY, (_, __, index) => new AbstractInteger(variable(index), view));
}

/** The variables that `a` lacks and `b` has. */
function lacking(a: Flat, b: Flat): number[] {
  const indices: number[] = [];
  everyDifference(a.variables, b.variables, (x, _, index) => x !== undefined || indices.push(index) > 0);
  return indices;
}

/** The order. */
export function isFlatWithin(domain: NumericDomain, a: Flat, b: Flat): boolean {
  return lacking(b, a).length === 0 && isWithinPadded(domain, a.state, lacking(a, b), b.state);
}

/** The join or, given `limits`, the widening. */
export function mergeFlat(domain: NumericDomain, a: Flat, b: Flat, limits: Limits | undefined): Flat {
  const unset = lacking(a, b);
  const right = padded(domain, b.state, lacking(b, a), a.state);
  const variables = combine<unknown>(a.variables, b.variables, (x, y) => x ?? y);
  if (limits === undefined) {
    return { variables, state: domain.join(padded(domain, a.state, unset, b.state), right) };
  }
  const state = unset.length === 0
    ? domain.widen(a.state, right, limits)
    : widenedWithNew(domain, a.state, unset, right, limits);
  return { variables, state };
}
