/**
 * `ready`, as users see it: today's items, with the forms that the first release gave some of them. That release kept a
 * numeric state in each store, and tied an integer to the store that it was read from.
 *
 * @module
 */
import { AbstractInteger as Integers, type Expression, type Signature, type StateView } from "../../lib/mod.ts";
import type { AbstractContext, Comparison } from "../../lib/mod.ts";
import type { NumericDomain, Vector } from "../numeric/mod.ts";
import { AbstractStore as Store, integerOver, truthResult as resultOf } from "../primitives/mod.ts";
import type { TruthResult as Truths } from "../primitives/mod.ts";
import { inView, type Slot, storeOf } from "./stores.ts";
import "./aliases.ts";

export * from "../primitives/mod.ts";
export { INTEGER_SLOT, type Slot } from "./stores.ts";

/** An abstract integer: a small expression over the symbols of a view or, with no view, a constant or a range. */
export class AbstractInteger extends Integers {
  /** By default an integer that mentions no symbol. The first release gave a store in place of the view. */
  constructor(expression: Expression, view?: StateView | Store, size = 1) {
    const [own, over] = inView(expression, view);
    const value = integerOver(own, over, size) ?? Integers.of(0);
    super(value.expression, value.view, value.size);
  }

  /** @deprecated Use `integerOver`. The variables of the expression are those of the store. */
  static over(expression: Expression, store: StateView | Store | undefined, size: number): Integers | undefined {
    return integerOver(...inView(expression, store), size);
  }

  /** Every abstract integer is one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Integers;
  }
}

/** The concrete stores that set only variables with a cell, each to a member of that cell. */
export class AbstractStore extends Store {
  /** @deprecated Use `Stores.of`. */
  constructor(
    domain: NumericDomain,
    _identity: number,
    state: unknown,
    slots: Vector<Slot> | undefined,
    _context: string,
  ) {
    super(domain, ...storeOf(domain, state, slots));
  }

  /** Every abstract store is one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Store;
  }
}

/** Makes the result of a test. */
export interface TruthResult extends Truths {
  /** The result of a test over a view. The first release gave a store, whose variables the test mentions. */
  abstract(test: Comparison, view: StateView | Store | undefined, size: number, context: AbstractContext): unknown;
}

/** A test may give `()` or fail, or give an integer, a boolean, `True` or `False`, or a constructor around one. */
export function truthResult(signature: Signature): TruthResult {
  const { concrete, abstract } = resultOf(signature);
  return {
    concrete,
    abstract(test, store, size, context) {
      const [own, view] = inView(test, store);
      return abstract(own as Comparison, view, size, context);
    },
  };
}
