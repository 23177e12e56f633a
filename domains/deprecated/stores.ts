/** Stores as the first release showed them: a numeric state over the indices of names, and a slot for each variable. */
import { AbstractInteger, type Expression, type StateView, substituted, Variant } from "../../lib/mod.ts";
import { combine, EMPTY, forEach, get, type Vector } from "../../lib/values/vector.ts";
import { anyOf, EVERYTHING, type NumericDomain, variable } from "../numeric/mod.ts";
import { cellsOf, type Flat, stateOf } from "../primitives/detached_stores.ts";
import { AbstractStore, integers } from "../primitives/mod.ts";

/** @deprecated What is known of a variable beside the numeric state. */
export interface Slot {
  /** Whether it may hold an integer. */
  readonly numeric: boolean;
  /** In a store of tagged values: the value. */
  readonly value?: unknown;
}

/** @deprecated The slot of a variable in a store of integers. */
export const INTEGER_SLOT: Slot = { numeric: true };

/** The integer in a cell, by itself or under a constructor. */
function integerIn(cell: unknown): AbstractInteger | undefined {
  const parts = cell instanceof Variant ? cell.alternatives().map(({ payload }) => payload) : [cell];
  return parts.find((part) => part instanceof AbstractInteger);
}

function integersIn({ cells = EMPTY }: AbstractStore): [index: number, value: AbstractInteger][] {
  const found: [number, AbstractInteger][] = [];
  forEach(cells, (cell, index) => {
    const value = integerIn(cell);
    if (value !== undefined) found.push([index, value]);
  });
  return found;
}

function viewOf(store: AbstractStore): StateView | undefined {
  return integersIn(store).find(([, { view }]) => view !== undefined)?.[1].view;
}

/** The numeric state of a store. */
export function stateIn(store: AbstractStore): unknown {
  return store.flat?.state ?? stateOf(store.domain, integersIn(store));
}

/** The slots of a store. */
export function slotsIn({ cells }: AbstractStore): Vector<Slot> | undefined {
  const slotOf = (cell: unknown): Slot =>
    cell instanceof AbstractInteger ? INTEGER_SLOT : { numeric: integerIn(cell) !== undefined, value: cell };
  return cells && combine<unknown>(cells, EMPTY, slotOf) as Vector<Slot>;
}

/** The cells, and the flat form, of the store that has a state and slots. */
export function storeOf(
  domain: NumericDomain,
  state: unknown,
  slots: Vector<Slot> | undefined,
): [cells: Vector<unknown> | undefined, flat?: Flat] {
  if (slots === undefined) return [undefined];
  const flat = { variables: slots, state };
  let isTagged = false;
  const cells = combine<unknown>(cellsOf(domain, flat), EMPTY, (symbol, _, index) => {
    const { numeric, value } = get(slots, index)!;
    if (value === undefined) return symbol;
    isTagged = true;
    if (!numeric) return value;
    const held = integerIn(value);
    return (value as Variant).alternatives().reduceRight<Variant | null>(
      (next, { tag, payload, point, size }) =>
        payload === held ? new Variant(tag, symbol, -1, size, next) : new Variant(tag, payload, point, size, next),
      null,
    );
  });
  return isTagged ? [cells] : [cells, flat];
}

/** An expression over the variables of a store, as one over the symbols of a view. */
export function inView(
  expression: Expression,
  over: StateView | AbstractStore | undefined,
): [Expression, StateView | undefined] {
  if (!(over instanceof AbstractStore)) return [expression, over];
  const view = viewOf(over);
  const valueOf = (index: number): Expression =>
    (integerIn(get(over.cells ?? EMPTY, index)) ?? integers.top).expressionIn(view);
  return [substituted(expression, valueOf), view];
}

/** An expression for an integer over the variables of a store, or over the symbols of a view. */
export function overStore(value: AbstractInteger, over: StateView | AbstractStore | undefined): Expression {
  if (!(over instanceof AbstractStore)) return value.expressionIn(over);
  const held = integersIn(over).filter(([, { view }]) => view === value.view);
  const indices = new Map(held.map(([index, { dimension }]) => [dimension, index]));
  let isKnown = true;
  const expression = substituted(value.expression, (dimension) => {
    isKnown &&= indices.has(dimension);
    return isKnown ? variable(indices.get(dimension)!) : anyOf(EVERYTHING);
  });
  return isKnown ? expression : anyOf(value.bounds);
}
