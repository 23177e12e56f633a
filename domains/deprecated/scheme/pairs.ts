/** Abstract pairs. An address stands for those that one point makes, and the AI-state holds their fields. */
import type { AbstractContext, StateTable } from "../../../lib/mod.ts";
import { singleton } from "../../numeric/mod.ts";
import { type Address, addressOf, type CallString, inSourceOrder, setOf } from "../../primitives/closures_addresses.ts";
import type { Closure } from "../../primitives/core.ts";
import { type AbstractValue, abstractValues, ATOMS, either, JOINS, Kind, kindOf, only } from "./abstract_value.ts";
import { valueOf } from "./abstract_value.ts";
import { type Builtin, isInteger, Pair, Sym, type Value } from "./data.ts";

export type Field = "car" | "cdr";

export const FIELDS: Readonly<Record<Field, StateTable<AbstractValue>>> = {
  car: { lattice: abstractValues, joins: JOINS },
  cdr: { lattice: abstractValues, joins: JOINS },
};

/** Of the pairs that a point makes at once, this many have an address each, and the others share one. */
export const DISTINCT_PAIRS = 16;

/** Where pairs are made. */
export interface Site {
  readonly point: number;
  readonly calls: CallString;
  readonly context: AbstractContext;
}

function addressAt({ point, calls, context }: Site, position: number): Address {
  return addressOf(context.program, point, calls, String(Math.min(position, DISTINCT_PAIRS)));
}

/** The pair at a position among those that the site makes. */
export function pairAt(site: Site, position: number): AbstractValue {
  return valueOf({ pairs: setOf(addressAt(site, position)) });
}

/** Makes that pair, with these fields. */
export function allocate(site: Site, position: number, car: AbstractValue, cdr: AbstractValue): AbstractValue {
  const address = addressAt(site, position);
  site.context.grow(FIELDS.car, address.index, car);
  site.context.grow(FIELDS.cdr, address.index, cdr);
  return valueOf({ pairs: setOf(address) });
}

/** One field of the pairs in a value. */
export function fieldOf({ pairs }: AbstractValue, field: Field, context: AbstractContext): AbstractValue | undefined {
  if (pairs === "any") return abstractValues.top;
  return inSourceOrder(pairs).map(({ index }) => context.read(FIELDS[field], index)).reduce(either, undefined);
}

/** What is met along the cdrs of a value: the items, and the values that end it. */
export function spineOf(
  list: AbstractValue,
  context: AbstractContext,
): { items?: AbstractValue; ends?: AbstractValue } {
  let tails = list;
  for (;;) {
    const more = fieldOf(tails, "cdr", context);
    if (more === undefined || abstractValues.leq(more, tails)) break;
    tails = abstractValues.join(tails, more);
  }
  return { items: fieldOf(tails, "car", context), ends: only(tails, ~Kind.pair) };
}

/** An abstract value that contains a concrete one, whose pairs are made at the site. */
export function abstractAt(site: Site, whole: Value, ofClosure: (closure: Closure) => AbstractValue): AbstractValue {
  const positions = new Map<Pair, number>();
  const shared = whole instanceof Pair ? pairAt(site, DISTINCT_PAIRS) : undefined;
  const shallow = (value: Value): AbstractValue => {
    if (isInteger(value)) return valueOf({ integers: singleton(value) });
    if (value instanceof Sym) return valueOf({ symbols: setOf(value) });
    if (value instanceof Pair) {
      const position = positions.get(value) ?? positions.size;
      positions.set(value, position);
      return position < DISTINCT_PAIRS ? pairAt(site, position) : shared!;
    }
    const kind = kindOf(value);
    if (kind & ATOMS) return valueOf({ atoms: kind });
    return kind === Kind.builtin ? valueOf({ builtins: setOf(value as Builtin) }) : ofClosure(value as Closure);
  };
  const result = shallow(whole);
  // The fields at the shared address are joined here, since the AI-state would widen them.
  let cars: AbstractValue | undefined;
  let cdrs: AbstractValue | undefined;
  for (const [{ car, cdr }, position] of positions) {
    if (position < DISTINCT_PAIRS) allocate(site, position, shallow(car), shallow(cdr));
    else [cars, cdrs] = [either(cars, shallow(car)), either(cdrs, shallow(cdr))];
  }
  if (cars && cdrs) allocate(site, DISTINCT_PAIRS, cars, cdrs);
  return result;
}
