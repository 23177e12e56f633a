/**
 * Mutable variables. A cell holds its value in the latest store that was used, and each other store records how it
 * differs from a later one (Baker, "Shallow binding makes functional arrays fast", 1991). So backtracking can return to
 * any store, and the garbage collector frees the cells and the stores that a run has left behind. In an analysis the
 * AI-state holds all that is ever written to a cell, and a store says nothing.
 */
import {
  type AbstractContext,
  type BaseType,
  primitive,
  type Resolver,
  type StateTable,
  type ValueItem,
} from "../../../lib/mod.ts";
import {
  type Address,
  addressOf,
  type IndexedSet,
  inSourceOrder,
  membersOf,
} from "../../primitives/closures_addresses.ts";
import { setOf, sets } from "../../primitives/closures_addresses.ts";
import { ANY_TOKEN, type Closures, Environments, names } from "../../primitives/core.ts";
import { type AbstractValue, abstractValues, either, JOINS } from "./abstract_value.ts";
import type { Value } from "./data.ts";
import { values } from "./values.ts";

export interface Cell {
  /** The index of its variable. */
  readonly variable: number;
  /** Absent until the first write. */
  value: Value | undefined;
}

export interface Store {
  /** This store is `from`, with `value` in `cell`. Absent for the store that the cells hold now. */
  difference: { readonly cell: Cell; readonly value: Value | undefined; readonly from: Store } | undefined;
}

type AbstractCell = IndexedSet<Address>;

/** The one abstract store. */
const ANY_STORE = "·";

const CONTENTS: StateTable<AbstractValue> = { lattice: abstractValues, joins: JOINS };

/** The key of what was written to a cell that the analysis lost track of. */
const ANY_CELL = -1;

/** Makes the cells hold `to`, which differs in one cell from `from`, the store that they hold now. */
function move(from: Store, to: Store, cell: Cell, value: Value | undefined): Store {
  from.difference = { cell, value: cell.value, from: to };
  cell.value = value;
  to.difference = undefined;
  return to;
}

/** Makes the cells hold this store. */
function restored(store: Store): Store {
  if (store.difference === undefined) return store;
  const path: Store[] = [];
  for (let each = store; each.difference !== undefined; each = each.difference.from) path.push(each);
  for (const each of path.reverse()) move(each.difference!.from, each, each.difference!.cell, each.difference!.value);
  return store;
}

/** The value of a cell in a store, if it has one. */
export function contentOf(cell: Cell, store: Store): Value | undefined {
  restored(store);
  return cell.value;
}

function heldAt({ index }: Address, context: AbstractContext): AbstractValue | undefined {
  return either(context.read(CONTENTS, index), context.read(CONTENTS, ANY_CELL));
}

function cellAddress(variable: number, calls: string, { program }: AbstractContext): Address {
  return addressOf(program, -1, calls, `cell ${variable}`);
}

function newStore(): Store {
  return { difference: undefined };
}

export const stores: BaseType<Store, typeof ANY_STORE> = {
  top: ANY_STORE,
  leq: () => true,
  join: () => ANY_STORE,
  widen: () => ANY_STORE,
  abstract: () => ANY_STORE,
  contains: () => true,
  show: () => ANY_STORE,
  describe: () => ({ reachable: true, text: ANY_STORE }),
  generate: newStore,
};

/** An address stands for the cells of one variable whose value is in its entry of the AI-state. */
export function cells(resolver: Resolver): BaseType<Cell, AbstractCell> {
  const values = resolver.baseType(resolver.sort("value")) as BaseType<Value, AbstractValue>;
  const { membership } = resolver.baseType(resolver.sort("clos")) as Closures;
  return {
    ...sets<Address>(),
    abstract({ variable, value }, context) {
      const address = cellAddress(variable, "", context);
      if (value !== undefined) context.grow(CONTENTS, address.index, values.abstract(value, context));
      return setOf(address);
    },
    contains: (abstract, cell, context) =>
      abstract === "any" ||
      membersOf(abstract).some((address) =>
        address === cellAddress(cell.variable, address.calls, context) && membership.holds(cell, address, () => {
          const held = heldAt(address, context);
          return cell.value === undefined || (held !== undefined && values.contains(held, cell.value, context));
        })
      ),
    show: ({ value }, program) => value === undefined ? "undefined" : values.show(value, program),
    describe: () => ({ reachable: true, text: "cell" }),
    generate: (random, program) => ({
      variable: random.below(program.names.length),
      value: random.fraction() < 0.25 ? undefined : values.generate!(random, program),
    }),
  };
}

export const emptyStore: ValueItem = primitive([], stores, { concrete: newStore, abstract: () => ANY_STORE });

export const newCell: ValueItem = primitive([names, Environments], cells, {
  concrete: ({ index }) => ({ variable: index, value: undefined }),
  abstract: (name, { calls }, context) => name === ANY_TOKEN ? "any" : setOf(cellAddress(name.index, calls, context)),
});

export const read: ValueItem = primitive([cells, stores], values, {
  concrete: (cell, store, context) => contentOf(cell, store) ?? context.stuck("a cell is read before it is written"),
  abstract: (cell, _store, context) =>
    cell === "any"
      ? abstractValues.top
      : inSourceOrder(cell).map((each) => heldAt(each, context)).reduce(either, undefined),
});

export const write: ValueItem = primitive([cells, values, stores], stores, {
  concrete: (cell, value, store) => move(restored(store), newStore(), cell, value),
  abstract(cell, value, store, context) {
    for (const key of cell === "any" ? [ANY_CELL] : membersOf(cell).map(({ index }) => index)) {
      context.grow(CONTENTS, key, value);
    }
    return store;
  },
});
