/**
 * Abstract stores and integers, and the tie between them that lets a guard refine a store that it never sees.
 *
 * A store has an identity: on any one path, live stores with the same identity stand for the same concrete store. An
 * integer read from a store is an expression over it. A test on such integers gives a `Guard`, which refines the stores
 * with that identity and no other. Every write, join and cycle makes a new identity, so a stale guard finds nothing.
 */
import { type AbstractContext, Fact, type Integer, UNIT } from "../../lib/mod.ts";
import type { NumericDomain } from "../numeric/domain.ts";
import { boundsOf } from "../numeric/evaluate.ts";
import { anyOf, type Comparison, constant, type Expression } from "../numeric/expression.ts";
import { EVERYTHING, type Interval, singleton } from "../numeric/interval.ts";
import type { Vector } from "../numeric/vector.ts";

/** What is known of a variable beside the numeric state. */
export interface Slot {
  /** Whether it may hold an integer. If not, the numeric state says nothing of it. */
  readonly numeric: boolean;
  /** In a store of tagged values: the value, with ⊤ for its integer. */
  readonly value?: unknown;
}

/** The concrete stores that set only variables with a slot, and that the numeric state allows. */
export class AbstractStore {
  /** The domain of `state`. */
  declare readonly domain: NumericDomain;
  /** 0 for a store that may stand for several at once, and so takes no guard. */
  declare readonly identity: number;
  /** The integers of the variables, by the `index` of their names. */
  declare readonly state: unknown;
  /** `undefined` if any variable may be set, to anything. */
  declare readonly slots: Vector<Slot> | undefined;
  /** The latest call sites, which keep calls apart. */
  declare readonly context: string;

  /** Stores come from a `Stores`. */
  constructor(
    domain: NumericDomain,
    identity: number,
    state: unknown,
    slots: Vector<Slot> | undefined,
    context: string,
  ) {
    this.domain = domain;
    this.identity = identity;
    this.state = state;
    this.slots = slots;
    this.context = context;
  }

  /** The store where the guard holds; `undefined` if it cannot. */
  refine(guard: Guard): AbstractStore | undefined {
    if (guard.store.identity !== this.identity) return this;
    const state = guard.store.state === this.state ? guard.state : this.domain.assume(this.state, guard.test);
    if (state === this.state) return this;
    return state === undefined
      ? undefined
      : new AbstractStore(this.domain, this.identity, state, this.slots, this.context);
  }
}

/** The claim that `test` holds of the concrete store behind `store`. */
export class Guard {
  /** The store that was tested. */
  declare readonly store: AbstractStore;
  /** What holds. */
  declare readonly test: Comparison;
  /** The state of `store` where it does. */
  declare readonly state: unknown;

  /** Guards come from `assuming`. */
  constructor(store: AbstractStore, test: Comparison, state: unknown) {
    this.store = store;
    this.test = test;
    this.state = state;
  }
}

/** A larger expression is replaced by its bounds. */
const LARGEST_EXPRESSION = 100;

/** An abstract integer: an expression over a store, or just a range. */
export class AbstractInteger {
  /** Without a store, it has no variable. */
  declare readonly expression: Expression;
  /** The store whose variables it mentions. */
  declare readonly store: AbstractStore | undefined;
  /** The number of nodes in the expression. */
  declare readonly size: number;

  /** By default an integer with no tie. */
  constructor(expression: Expression, store?: AbstractStore, size = 1) {
    this.expression = expression;
    this.store = store;
    this.size = size;
  }

  /** One integer. */
  static of(value: Integer): AbstractInteger {
    return new AbstractInteger(constant(value));
  }

  /** Any integer of a range. */
  static within(range: Interval): AbstractInteger {
    return new AbstractInteger(anyOf(range));
  }

  /** The value of an expression over `store`; `undefined` if it plainly has none. */
  static over(expression: Expression, store: AbstractStore | undefined, size: number): AbstractInteger | undefined {
    if (store !== undefined && store.identity !== 0 && size <= LARGEST_EXPRESSION) {
      return new AbstractInteger(expression, store, size);
    }
    const range = boundsIn(store, expression);
    // An expression over ranges can say more than its bounds: `4 * rand(0, 9)` has a stride.
    const isKept = store === undefined && size <= LARGEST_EXPRESSION && range?.low !== range?.high;
    return isKept ? new AbstractInteger(expression, undefined, size) : range && AbstractInteger.within(range);
  }

  /** Contains all its values. */
  get bounds(): Interval {
    // An expression with no value is in any range.
    return boundsIn(this.store, this.expression) ?? singleton(0);
  }

  /** Just its bounds. */
  untied(): AbstractInteger {
    return this.store === undefined && this.size === 1 ? this : AbstractInteger.within(this.bounds);
  }

  /** An expression for it that is valid over `store`. */
  expressionOver(store: AbstractStore | undefined): Expression {
    return this.store === undefined || this.store.identity === store?.identity ? this.expression : anyOf(this.bounds);
  }
}

function anything(): Interval {
  return EVERYTHING;
}

function boundsIn(store: AbstractStore | undefined, expression: Expression): Interval | undefined {
  return store === undefined ? boundsOf(expression, anything) : store.domain.bounds(store.state, expression);
}

/** The abstract `()` of a filter that passes where `test` holds over `store`; `undefined` if it never does. */
export function assuming(test: Comparison, store: AbstractStore | undefined, context: AbstractContext): unknown {
  if (store === undefined) return boundsOf(test, anything)?.high === 1 ? UNIT : undefined;
  context.conditions?.set(JSON.stringify(test, (_, part) => typeof part === "bigint" ? `${part}` : part), test);
  const state = store.domain.assume(store.state, test);
  return state === undefined ? undefined : Fact.of(new Guard(store, test, state));
}
