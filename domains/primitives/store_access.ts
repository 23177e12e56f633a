/** Primitives on stores. They take their arguments in any order. */
import { type ContainerLattice, promising } from "../../lib/mod.ts";
import type { AbstractContext, ConcreteContext, Name, Primitive, Signature, Sort } from "../../lib/mod.ts";
import { EMPTY, get, set } from "../../lib/values/vector.ts";
import { isBound, withBound } from "./bound.ts";
import { isLike, readyMade } from "./fitting.ts";
import { integers } from "./integers.ts";
import { type AbstractStore, INPUTS, type Store, Stores } from "./stores.ts";
import { ANY_TOKEN, names, type Token } from "./tokens.ts";

type Side = (...args: never[]) => unknown;

/** Where a primitive takes its name and its store. */
function layoutOf(signature: Signature, count: number, expected: string): { type: Stores; order: number[] } {
  const { parameters } = signature;
  const name = parameters.findIndex((sort) => isLike(signature, sort, names));
  const store = parameters.findIndex((sort) => signature.baseType(sort) instanceof Stores);
  if (name < 0 || store < 0 || parameters.length !== count) signature.misfit(expected);
  const order = [name, store, ...[...parameters.keys()].filter((i) => i !== name && i !== store)];
  return { type: signature.baseType(parameters[store]) as Stores, order };
}

function requireContents(signature: Signature, { contents }: Stores, sort: Sort): void {
  if (contents ? contents.sort === sort : isLike(signature, sort, integers)) return;
  const name = sort.declaration?.name;
  signature.misfit(`the values that the store holds${name === undefined ? "" : `; write \`stores("${name}")\``}`);
}

/** The primitive that passes its arguments on in `order`, and then its context. */
function reordered(order: readonly number[], primitive: Primitive): Primitive {
  if (order.every((from, to) => from === to)) return primitive;
  const [i, j, k = 2, last = 3] = order;
  const adapt = (side: Side): Side => (...args) => side(args[i], args[j], args[k], args[last]);
  return { concrete: adapt(primitive.concrete), abstract: adapt(primitive.abstract) };
}

/** `(name, store) -> value`. Concretely it fails if the variable is not set. */
export function read(signature: Signature): Primitive {
  const { type, order } = layoutOf(signature, 2, "a name and a store");
  requireContents(signature, type, signature.result);
  const members = signature.lattice(signature.result);
  return readyMade(reordered(order, {
    concrete: (name: Name, store: Store, context: ConcreteContext) =>
      get(store, name.index) ?? context.stuck(`\`${name.text}\` is read before it is set`),
    abstract(name: Token<Name>, { cells, bound }: AbstractStore, context: AbstractContext): unknown {
      if (context.mayBeStuck && (name === ANY_TOKEN || !isBound(bound, name.index))) context.mayBeStuck();
      if (name === ANY_TOKEN || cells === undefined) return members.top;
      const cell = get(cells, name.index);
      if (cell === undefined) return void context.grow(INPUTS, name.index, true);
      return members.traits.claims ? members.withoutClaims(cell) : cell;
    },
  }));
}

/** `(name, store, value) -> store`. */
export function write(signature: Signature): Primitive {
  const { type, order } = layoutOf(signature, 3, "a name, a store and a value");
  requireContents(signature, type, signature.parameters[order[2]]);
  if (signature.baseType(signature.result) !== type) signature.misfit("the store as its result");
  const lattice = signature.lattice(signature.result) as ContainerLattice;
  const { stuck } = signature.settings;
  return readyMade(reordered(order, {
    concrete: (name: Name, store: Store, value: unknown) => set(store, name.index, value),
    abstract(name: Token<Name>, given: AbstractStore, value: unknown, context?: AbstractContext): unknown {
      if (name === ANY_TOKEN) return type.top;
      const store = stuck ? type.of(given.cells, withBound(given.bound, name.index)) : given;
      return lattice.write(store, name.index, value, context?.path, true);
    },
  }));
}

/** `store`, or `() -> store`: the store in which no variable is set. */
export function emptyStore(signature: Signature): Primitive {
  const type = signature.baseType(signature.result);
  if (!(type instanceof Stores) || signature.parameters.length > 0) {
    return signature.misfit("no argument, and a store as its result");
  }
  return promising({ reportsStuck: true }, {
    concrete: () => EMPTY,
    abstract: (context: AbstractContext) => type.abstractInitial(context),
  });
}
