import type { Integer } from "../../lib/mod.ts";
import { addBounds } from "./bound.ts";
import { type Comparison, type Expression, negate } from "./expression.ts";
import { includes, singleton } from "./interval.ts";
import { compareIntervals } from "./interval_arithmetic.ts";
import type { ValueDomain } from "./value_domain.ts";
import { get, set, type Vector } from "../../lib/values/vector.ts";

/**
 * Evaluates expressions and tests on stores that give each variable a value; ⊤ is left out. A test refines the store
 * by a pass from its root to its variables (HC4: Benhamou, Goualard, Granvilliers and Puget, 1999).
 */
export class ValueStores<V> {
  readonly #values: ValueDomain<V>;

  constructor(values: ValueDomain<V>) {
    this.#values = values;
  }

  /** The value as a store holds it. */
  entry(value: V): V | undefined {
    const values = this.#values;
    return values.leq(values.top, value) ? undefined : value;
  }

  /** The store with what a variable remembers of `value`; the same store if that is nothing new. */
  write(store: Vector<V>, index: number, value: V): Vector<V> {
    const values = this.#values;
    if (values.coarsen !== undefined) value = values.coarsen(value);
    const old = get(store, index);
    if (old !== undefined && values.leq(old, value) && values.leq(value, old)) return store;
    return set(store, index, this.entry(value));
  }

  /** Contains every value of the expression. */
  evaluate(store: Vector<V>, expression: Expression): V | undefined {
    const values = this.#values;
    switch (expression.kind) {
      case "variable":
        return get(store, expression.index) ?? values.top;
      case "constant":
        return values.of(singleton(expression.value));
      case "range":
        return values.of(expression.range);
      case "wrap": {
        const operand = this.evaluate(store, expression.operand);
        return operand === undefined ? undefined : values.wrap(operand, expression.range);
      }
    }
    const left = this.evaluate(store, expression.left), right = this.evaluate(store, expression.right);
    if (left === undefined || right === undefined) return undefined;
    if (expression.kind === "binary") return values.operate(expression.operator, left, right);
    const { operator } = expression;
    if ((operator === "==" || operator === "!=") && values.meet(left, right) === undefined) {
      return values.of(singleton(operator === "==" ? 0 : 1));
    }
    return values.of(compareIntervals(operator, values.bounds(left), values.bounds(right)));
  }

  /** Keeps the valuations where the test may hold. */
  assume(store: Vector<V>, { operator, left, right }: Comparison): Vector<V> | undefined {
    if (operator === "!=") return this.#assumeDifferent(store, left, right);
    if (operator === "==") {
      if (right.kind === "constant") return this.#confine(store, left, right.value, right.value);
      return this.#assumeEqual(store, left, right);
    }
    const gap = operator === "<" ? 1 : 0;
    if (right.kind === "constant") return this.#confine(store, left, -Infinity, addBounds(right.value, 0 - gap));
    if (left.kind === "constant") return this.#confine(store, right, addBounds(left.value, gap), Infinity);
    const values = this.#values;
    const a = this.evaluate(store, left), b = this.evaluate(store, right);
    if (a === undefined || b === undefined) return undefined;
    const lesser = values.clamp(a, -Infinity, addBounds(values.bounds(b).high, 0 - gap));
    const greater = values.clamp(b, addBounds(values.bounds(a).low, gap), Infinity);
    return this.#refine(this.#refine(store, left, a, lesser), right, b, greater);
  }

  #confine(store: Vector<V>, expression: Expression, low: Integer, high: Integer): Vector<V> | undefined {
    const value = this.evaluate(store, expression);
    if (value === undefined) return undefined;
    return this.#refine(store, expression, value, this.#values.clamp(value, low, high));
  }

  #assumeEqual(store: Vector<V>, left: Expression, right: Expression): Vector<V> | undefined {
    const a = this.evaluate(store, left), b = this.evaluate(store, right);
    if (a === undefined || b === undefined) return undefined;
    return this.#refine(this.#refine(store, left, a, this.#values.meet(a, b)), right, b, this.#values.meet(b, a));
  }

  #assumeDifferent(store: Vector<V>, left: Expression, right: Expression): Vector<V> | undefined {
    const a = this.evaluate(store, left), b = this.evaluate(store, right);
    if (a === undefined || b === undefined) return undefined;
    return this.#refine(this.#refine(store, left, a, this.#apart(a, b)), right, b, this.#apart(b, a));
  }

  /** The members of `a` that may differ from a member of `b`. */
  #apart(a: V, b: V): V | undefined {
    const { low, high } = this.#values.bounds(b);
    return low === high ? this.#values.without(a, low) : a;
  }

  /** Keeps the valuations where the expression, whose values are in `known`, may have one in `wanted`. */
  #refine(
    store: Vector<V> | undefined,
    expression: Expression,
    known: V,
    wanted: V | undefined,
  ): Vector<V> | undefined {
    if (store === undefined || wanted === undefined) return undefined;
    if (wanted === known) return store;
    const values = this.#values;
    switch (expression.kind) {
      case "constant":
      case "range":
        return store;
      case "variable": {
        // Another occurrence may have refined it since `known` was read.
        const current = get(store, expression.index) ?? values.top;
        const value = current === known ? wanted : values.meet(current, wanted);
        return value === undefined ? undefined : this.write(store, expression.index, value);
      }
      case "compare": {
        const truth = values.bounds(wanted);
        if (!includes(truth, 0)) return this.assume(store, expression);
        return includes(truth, 1) ? store : this.assume(store, negate(expression));
      }
      case "wrap": {
        const operand = this.evaluate(store, expression.operand);
        if (operand === undefined) return undefined;
        return this.#refine(store, expression.operand, operand, values.unwrap(operand, expression.range, wanted));
      }
      case "binary": {
        const { operator, left, right } = expression;
        const a = this.evaluate(store, left), b = this.evaluate(store, right);
        if (a === undefined || b === undefined) return undefined;
        const refined = values.refineLeft(operator, a, b, wanted);
        if (refined === undefined) return undefined;
        const rest = this.#refine(store, left, a, refined);
        return this.#refine(rest, right, b, values.refineRight(operator, refined, b, wanted));
      }
    }
  }
}
