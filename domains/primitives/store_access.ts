/** Primitives on stores. They take their arguments in any order. */
import {
  type AbstractContext,
  type ConcreteContext,
  type Name,
  type Primitive,
  type Signature,
  type Sort,
  Variant,
} from "../../lib/mod.ts";
import { type Expression, variable } from "../numeric/expression.ts";
import { EMPTY, get, set } from "../numeric/vector.ts";
import { isLike } from "./fitting.ts";
import { integers } from "./integers.ts";
import { INPUTS, type Store, Stores } from "./stores.ts";
import { AbstractInteger, type AbstractStore } from "./symbolic.ts";
import { ANY_TOKEN, names, type Token } from "./tokens.ts";

type Side = (...args: never[]) => unknown;

/** Where a primitive takes its name and its store. */
function layoutOf(signature: Signature, count: number, expected: string): { leaf: Stores; order: number[] } {
  const { parameters } = signature;
  const name = parameters.findIndex((sort) => isLike(signature, sort, names));
  const store = parameters.findIndex((sort) => signature.leaf(sort) instanceof Stores);
  if (name < 0 || store < 0 || parameters.length !== count) signature.misfit(expected);
  const order = [name, store, ...[...parameters.keys()].filter((i) => i !== name && i !== store)];
  return { leaf: signature.leaf(parameters[store]) as Stores, order };
}

function requireContents(signature: Signature, { contents }: Stores, sort: Sort): void {
  if (contents ? contents.sort === sort : isLike(signature, sort, integers)) return;
  const name = sort.declaration?.name;
  signature.misfit(`the values that the store holds${name === undefined ? "" : `; write \`stores("${name}")\``}`);
}

/** The primitive that passes its arguments on in `order`, and then its context. */
function reordered(order: readonly number[], primitive: Primitive): Primitive {
  if (order.every((from, to) => from === to)) return primitive;
  const adapt = (side: Side): Side => (...args) => side(...order.map((from) => args[from]), args[order.length]);
  return { concrete: adapt(primitive.concrete), abstract: adapt(primitive.abstract) };
}

/** A tagged value with `change` applied to its integer. */
function withInteger(
  value: unknown,
  tag: number | undefined,
  change: (old: AbstractInteger) => AbstractInteger,
): unknown {
  if (tag === undefined) return value;
  return (value as Variant).alternatives().reduceRight<Variant | null>((next, cell) => {
    if (cell.tag !== tag || next?.tag === tag) {
      return cell.tag === tag ? next : new Variant(cell.tag, cell.payload, cell.point, cell.size, next);
    }
    return new Variant(tag, change(cell.payload as AbstractInteger), -1, 0, next);
  }, null);
}

/** `(name, store) -> value`. Concretely it fails if the variable is not set. */
export function read(signature: Signature): Primitive {
  const { leaf, order } = layoutOf(signature, 2, "a name and a store");
  const { contents } = leaf;
  const variables: Expression[] = [];
  requireContents(signature, leaf, signature.result);
  return reordered(order, {
    concrete: (name: Name, store: Store, context: ConcreteContext) =>
      get(store, name.index) ?? context.stuck(`\`${name.text}\` is read before it is set`),
    abstract(name: Token<Name>, store: AbstractStore, context: AbstractContext): unknown {
      if (name === ANY_TOKEN || (contents && store.slots === undefined)) return contents?.lattice.top ?? integers.top;
      if (!leaf.isSet(store, name.index)) return void context.grow(INPUTS, name.index, true);
      const number = AbstractInteger.over(variables[name.index] ??= variable(name.index), store, 1);
      if (contents === undefined || number === undefined) return number;
      return withInteger(contents.lattice.forget(get(store.slots!, name.index)!.value), contents.tag, () => number);
    },
  });
}

/** `(name, store, value) -> store`. */
export function write(signature: Signature): Primitive {
  const { leaf, order } = layoutOf(signature, 3, "a name, a store and a value");
  const { contents, domain } = leaf;
  requireContents(signature, leaf, signature.parameters[order[2]]);
  if (signature.leaf(signature.result) !== leaf) signature.misfit("the store as its result");

  function writeTagged({ index }: Name, store: AbstractStore, value: unknown): AbstractStore | undefined {
    const { lattice, tag } = contents!;
    const cells = tag === undefined ? [] : (value as Variant).alternatives();
    const numbers = cells.filter((cell) => cell.tag === tag).map((cell) => cell.payload as AbstractInteger);
    // An expression speaks only for the paths on which the value is an integer.
    const number = cells.length === 1
      ? numbers[0]
      : numbers.reduce((a, b) => integers.join(a, b), numbers[0])?.untied();
    const state = number
      ? domain.assign(store.state, index, number.expressionOver(store))
      : domain.forget(store.state, [index]);
    const slot = { numeric: number !== undefined, value: lattice.forget(withInteger(value, tag, () => integers.top)) };
    return leaf.make(state, store.slots && set(store.slots, index, slot), store.context);
  }

  return reordered(order, {
    concrete: (name: Name, store: Store, value: unknown) => set(store, name.index, value),
    abstract(name: Token<Name>, store: AbstractStore, value: unknown): AbstractStore | undefined {
      if (name === ANY_TOKEN) return leaf.top;
      return contents ? writeTagged(name, store, value) : leaf.assign(store, name.index, value as AbstractInteger);
    },
  });
}

/** `store`, or `() -> store`: the store in which no variable is set. */
export function emptyStore(signature: Signature): Primitive {
  const leaf = signature.leaf(signature.result);
  if (!(leaf instanceof Stores) || signature.parameters.length > 0) {
    return signature.misfit("no argument, and a store as its result");
  }
  return { concrete: () => EMPTY, abstract: (context: AbstractContext) => leaf.abstractInitial(context) };
}
