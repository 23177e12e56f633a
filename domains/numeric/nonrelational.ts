import { opposite } from "./bound.ts";
import type { Constraint, NumericDomain } from "./domain.ts";
import type { Interval } from "./interval.ts";
import { constantValues, intervalValues, signValues } from "./interval_values.ts";
import { withinLimits } from "./limits.ts";
import type { CapableDomain, Formula } from "./capabilities.ts";
import { congruenceValues, type Stride } from "./stride.ts";
import type { ValueDomain } from "./value_domain.ts";
import { ValueStores } from "./value_store.ts";
import {
  combine,
  EMPTY,
  everyDifference,
  forEach,
  get,
  type OnDifference,
  set,
  type Vector,
} from "../../lib/values/vector.ts";

function addConstraints<V>(values: ValueDomain<V>, value: V, index: number, found: Constraint[]): void {
  const { low, high } = values.bounds(value);
  if (low === high) {
    found.push({ kind: "equality", terms: [[index, 1]], constant: opposite(low) });
    return;
  }
  if (low !== -Infinity) found.push({ kind: "inequality", terms: [[index, 1]], constant: opposite(low) });
  if (high !== Infinity) found.push({ kind: "inequality", terms: [[index, -1]], constant: high });
  const members = values.residue?.(value);
  if (members === undefined || members.modulus < 2) return;
  const { modulus, remainder } = members;
  found.push({ kind: "congruence", terms: [[index, 1]], constant: opposite(remainder), modulus });
}

/** The domain that gives each variable a value of its own, and knows no relation between them. */
export function nonrelational<V>(values: ValueDomain<V>): CapableDomain<Vector<V>> {
  const stores = new ValueStores(values);
  const leqEntries: OnDifference<V, boolean> = (a, b) => b === undefined || (a !== undefined && values.leq(a, b));
  const joinEntries: OnDifference<V, V | undefined> = (a, b) =>
    a === undefined || b === undefined ? undefined : stores.entry(values.join(a, b));

  const domain: CapableDomain<Vector<V>> = {
    name: values.name,
    knowsOnlyBounds: values.residue === undefined && values.formula === undefined,
    top: EMPTY,
    leq: (a, b) => everyDifference(a, b, leqEntries),
    join: (a, b) => combine(a, b, joinEntries),
    widen(previous, next, limits) {
      const widened = combine(
        previous,
        next,
        (a, b) => a === undefined || b === undefined ? undefined : stores.entry(values.widen(a, b, limits)),
      );
      return withinLimits(domain, next, widened, limits, previous);
    },
    meet(a, b) {
      let isEmpty = false;
      const both = combine(a, b, (x, y) => {
        const value = x === undefined || y === undefined ? x ?? y : values.meet(x, y);
        isEmpty ||= value === undefined;
        return value;
      });
      return isEmpty ? undefined : both;
    },
    assign(state, target, expression) {
      const value = stores.evaluate(state, expression);
      return value === undefined ? undefined : stores.write(state, target, value);
    },
    assume: (state, test) => stores.assume(state, test),
    bounds(state, expression) {
      const value = stores.evaluate(state, expression);
      return value === undefined ? undefined : values.bounds(value);
    },
    residue: values.residue && ((state, expression) => {
      const value = stores.evaluate(state, expression);
      return value === undefined ? undefined : values.residue?.(value);
    }),
    forget(state, variables) {
      for (const index of variables) state = set(state, index, undefined);
      return state;
    },
    keep(state, variables) {
      let kept: Vector<V> = EMPTY;
      for (const index of variables) kept = set(kept, index, get(state, index));
      return kept;
    },
    rename(state, moves) {
      let moved = state;
      for (const [from] of moves) moved = set(moved, from, undefined);
      for (const [from, to] of moves) moved = set(moved, to, get(state, from));
      return moved;
    },
    changed(a, b) {
      const found: number[] = [];
      everyDifference(a, b, (x, y, index) => {
        if (!leqEntries(x, y, index) || !leqEntries(y, x, index)) found.push(index);
        return true;
      });
      return found;
    },
    constraints(state) {
      const found: Constraint[] = [];
      forEach(state, (value, index) => addConstraints(values, value, index, found));
      return [found];
    },
    conjunctions: values.formula && ((state) => {
      const formulas: (Formula | undefined)[] = [];
      forEach(state, (value, index) => formulas.push(values.formula?.(value, index)));
      return [{ constraints: domain.constraints(state)[0], formulas: formulas.filter((each) => each !== undefined) }];
    }),
  };
  return domain;
}

/** Each variable is one integer, or any. */
export function constantDomain(): NumericDomain<Vector<Interval>> {
  return nonrelational(constantValues);
}

/** Each variable has a sign. */
export function signDomain(): NumericDomain<Vector<Interval>> {
  return nonrelational(signValues);
}

/** Each variable is in a residue class. */
export function congruenceDomain(): CapableDomain<Vector<Stride>> {
  return nonrelational(congruenceValues);
}

/** Each variable is in an interval. */
export function intervalDomain(): NumericDomain<Vector<Interval>> {
  return nonrelational(intervalValues);
}
