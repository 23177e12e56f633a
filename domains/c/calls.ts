/**
 * C's calling convention. A callee starts from a store of its own, which holds its parameters and the globals that it
 * may touch. Both sides of each primitive only move values between stores, so they share their code.
 */
import { AbstractInteger, type ContainerLattice, type Name, type Program, type Variant } from "../../lib/mod.ts";
import type { AbstractContext, ConcreteContext, Primitive, Signature } from "../../lib/mod.ts";
import {
  type AbstractStore,
  ANY_TOKEN,
  integers,
  type Store,
  type Stores,
  type Token,
  vector,
} from "../primitives/mod.ts";
import type { Callable, CallSite } from "./leaves.ts";

/** `target`, with the value that each of `from` has in `source` given to its counterpart in `to`. */
function copied(source: Store, from: readonly Name[], target: Store, to: readonly Name[] = from): Store {
  return from.reduce((store, { index }, i) => vector.set(store, to[i].index, vector.get(source, index)), target);
}

function calleeStore({ callee, arguments: given }: CallSite, caller: Store): Store {
  return copied(caller, given, copied(caller, callee.globals, vector.EMPTY), callee.parameters);
}

function callerStore({ callee, arguments: given, result }: CallSite, caller: Store, final: Store): Store {
  const store = copied(final, callee.written, copied(vector.EMPTY, given, caller));
  return callee.result && result ? copied(final, [callee.result], store, [result]) : store;
}

function functionsOf(program: Program): Map<unknown, Variant> {
  return new Map(program.pointsWith(["Function"]).map((point) => [program.unfold(point)[0], program.nodes[point]]));
}

/** `func -> function`. */
export function definition({ lattice, result }: Signature): Primitive {
  const find = (callee: Token<Callable>, { program }: ConcreteContext | AbstractContext): unknown =>
    callee === ANY_TOKEN ? lattice(result).top : program.derive(functionsOf).get(callee);
  return { concrete: find, abstract: find };
}

/** `(expr, site, store) -> (func, store)`: the callee and its first store. */
export function enter({ baseType, lattice, result, settings }: Signature): Primitive {
  const stores = baseType(result.items[1]) as Stores;
  const cells = lattice(result.items[1]) as ContainerLattice;
  return {
    concrete: (_call: Variant, site: CallSite, caller: Store) => [site.callee, calleeStore(site, caller)],
    abstract(call: Variant, site: Token<CallSite>, caller: AbstractStore, context: AbstractContext): unknown {
      if (site === ANY_TOKEN) return lattice(result).top;
      const { callee } = site;
      context.called(call, context.program.derive(functionsOf).get(callee)!);
      let store: AbstractStore | undefined = stores.of(caller.cells && calleeStore(site, caller.cells));
      // A function is tabulated on the integers that its caller does not share, so a table needs each argument copied.
      for (const { index } of settings.cases > 0 ? callee.parameters : []) {
        const argument: unknown = store?.cells && vector.get(store.cells, index);
        if (argument !== undefined) store = cells.write(store, index, argument, context.path, true) as typeof store;
      }
      return store && [callee, store];
    },
  };
}

/** `(site, store, store) -> store`: the caller's store, with what the callee's last store says. */
export function leave({ baseType, result }: Signature): Primitive {
  const stores = baseType(result) as Stores;
  return {
    concrete: callerStore,
    abstract: (site: Token<CallSite>, { cells: caller }: AbstractStore, { cells: final }: AbstractStore) =>
      site === ANY_TOKEN ? stores.top : stores.of(caller && final && callerStore(site, caller, final)),
  };
}

/** `(site, store) -> int`: the value of a call that has returned. */
export const resultOf: Primitive = {
  concrete: ({ result }: CallSite, store: Store) => result === undefined ? 0 : vector.get(store, result.index),
  abstract(site: Token<CallSite>, { cells }: AbstractStore): unknown {
    if (site === ANY_TOKEN || cells === undefined) return integers.top;
    return site.result === undefined ? AbstractInteger.of(0) : vector.get(cells, site.result.index);
  },
};
