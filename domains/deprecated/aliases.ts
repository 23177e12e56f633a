/** Gives today's classes the members that they had in the first release. No shipped language uses any of them. */
import { AbstractInteger, type Expression, type StateView } from "../../lib/mod.ts";
import { Lifted } from "../../lib/values/lifted.ts";
import { get, set, type Vector } from "../../lib/values/vector.ts";
import { type AbstractClosure, AbstractStore, booleans, Closures, integers, Stores } from "../primitives/mod.ts";
import { overStore, type Slot, slotsIn, stateIn, storeOf } from "./stores.ts";

declare module "../../lib/values/lifted.ts" {
  interface Lifted {
    /** @deprecated Use `detach`. */
    forget(value: unknown): unknown;
  }
}

declare module "../../lib/values/integer.ts" {
  interface AbstractInteger {
    /** @deprecated Use `view`. */
    readonly store: StateView | undefined;
    /** @deprecated Use `detached`. */
    untied(): AbstractInteger;
    /** @deprecated Use `expressionIn`. */
    expressionOver(store: StateView | AbstractStore | undefined): Expression;
  }
}

declare module "../primitives/stores.ts" {
  interface AbstractStore {
    /** @deprecated Use `cells`. */
    readonly state: unknown;
    /** @deprecated Use `cells`. */
    readonly slots: Vector<Slot> | undefined;
    /** @deprecated Always 0, which said that no guard names the store: guards refine the path. */
    readonly identity: number;
    /** @deprecated Always empty: the solver keeps the context. */
    readonly context: string;
    /** @deprecated Gives the store itself: guards refine the path. */
    refine(guard: unknown): AbstractStore | undefined;
  }

  interface Stores {
    /** @deprecated Always absent: the solver keeps the context. */
    readonly key?: (store: AbstractStore) => string;
    /** @deprecated Use `of`. */
    make(state: unknown, slots: Vector<Slot> | undefined, context: string): AbstractStore | undefined;
    /** @deprecated Use `write` of the store's lattice. */
    assign(store: AbstractStore, index: number, value: AbstractInteger): AbstractStore | undefined;
    /** @deprecated Use `cells`. */
    isSet(store: AbstractStore, index: number): boolean;
    /** @deprecated Use `detach`. */
    forget(store: AbstractStore): AbstractStore;
    /** @deprecated Gives the store itself: guards refine the path. */
    refine(store: AbstractStore, claim: unknown): AbstractStore | undefined;
  }
}

declare module "../primitives/closures.ts" {
  interface Closures {
    /** @deprecated Use `detach`. */
    forget(closure: AbstractClosure): AbstractClosure;
  }
}

/** Adds members, getters too, to an object. */
function extend<T extends object>(target: T, members: Partial<T> & ThisType<T>): void {
  Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));
}

/** Reads `detach` from its receiver, so that a copy or a subclass may replace either name. */
function forget<A>(this: { detach?(value: A): A } | undefined, value: A): A {
  return this?.detach?.(value) ?? integers.detach!(value as AbstractInteger) as A;
}

extend(Lifted.prototype, { forget });
extend(Closures.prototype, { forget });
for (const type of [integers, booleans]) extend(type, { forget, refine: (value) => value });

extend(AbstractInteger.prototype, {
  get store() {
    return this.view;
  },
  untied() {
    return this.detached();
  },
  expressionOver(store) {
    return overStore(this, store);
  },
});

extend(AbstractStore.prototype, {
  get state() {
    return stateIn(this as AbstractStore);
  },
  get slots() {
    return slotsIn(this as AbstractStore);
  },
  identity: 0,
  context: "",
  refine() {
    return this;
  },
});

extend(Stores.prototype, {
  make(state, slots) {
    return state === undefined ? undefined : new AbstractStore(this.domain, ...storeOf(this.domain, state, slots));
  },
  assign(store, index, value) {
    return this.of(store.cells && set(store.cells, index, value));
  },
  isSet: ({ cells }, index) => cells === undefined || get(cells, index) !== undefined,
  forget,
  refine: (store) => store,
});
