/**
 * C's calling convention. A callee starts from a store of its own, which holds its parameters and the globals that it
 * may touch. Both sides of each primitive only move values between stores, so they share their code.
 */
import {
  AbstractInteger,
  type ContainerLattice,
  type Integer,
  type Name,
  onPath,
  primitive,
  type Program,
  type ValueItem,
  type Variant,
} from "../../lib/mod.ts";
import { type AbstractStore, ANY_TOKEN, integers, type Store, Stores, vector } from "../primitives/core.ts";
import type { CallSite } from "./host_values.ts";
import { without } from "./stores.ts";
import { callables, sites } from "./types.ts";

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

/** The part of the program that defines a function. */
export const definition: ValueItem = primitive([callables], "variant", ({ lattice, result }) =>
  onPath({
    concrete: (callee, { program }) => program.derive(functionsOf).get(callee),
    abstract: (callee, { program }) =>
      callee === ANY_TOKEN ? lattice(result).top as Variant : program.derive(functionsOf).get(callee),
  }));

/** The callee of the call at a point, and its first store. */
export const enter: ValueItem = primitive(["variant", sites, Stores], [callables, Stores], (signature) => {
  const { baseType, lattice, result, settings } = signature;
  const stores = baseType(result.items[1]) as Stores;
  const cells = lattice(result.items[1]) as ContainerLattice;
  return onPath({
    concrete: (_call, site, caller) => [site.callee, calleeStore(site, caller)],
    abstract(call, site, caller, context) {
      if (site === ANY_TOKEN) return [ANY_TOKEN, stores.top];
      const { callee } = site;
      context.called(call, context.program.derive(functionsOf).get(callee)!);
      let store: AbstractStore | undefined = stores.of(caller.cells && calleeStore(site, caller.cells));
      // A function is tabulated on the integers that its caller does not share, so a table needs each argument copied.
      for (const { index } of settings.cases > 0 ? callee.parameters : []) {
        const argument: unknown = store?.cells && vector.get(store.cells, index);
        if (argument instanceof AbstractInteger) {
          store = cells.write(store, index, argument, context.path, true) as typeof store;
        }
      }
      return store && [callee, store];
    },
  });
});

/** The caller's store while a call runs. It lacks what the callee will give back, so the old values are not kept alive. */
export const suspend: ValueItem = primitive([sites, Stores], Stores, ({ baseType, result, settings }) => {
  const stores = baseType(result) as Stores;
  return onPath({
    concrete: (site, caller) => without(caller, site.callee.written),
    // A table is split on what the caller does not share, and the globals are not to split it.
    abstract: (site, caller) =>
      site === ANY_TOKEN || settings.cases > 0
        ? caller
        : stores.of(caller.cells && without(caller.cells, site.callee.written)),
  });
});

/** The caller's store, with what the callee's last store says. */
export const leave: ValueItem = primitive([sites, Stores, Stores], Stores, ({ baseType, result }) => {
  const stores = baseType(result) as Stores;
  return onPath({
    concrete: callerStore,
    abstract: (site, { cells: caller }, { cells: final }) =>
      site === ANY_TOKEN ? stores.top : stores.of(caller && final && callerStore(site, caller, final)),
  });
});

/** The value of a call that has returned. It is 0 if the result is a pointer, which stays in its variable. */
export const resultOf: ValueItem = primitive(
  [sites, Stores],
  integers,
  onPath({
    concrete: ({ result }, store) => {
      const value = result === undefined ? 0 : vector.get(store, result.index);
      return typeof value === "object" ? 0 : value as Integer | undefined;
    },
    abstract(site, { cells }) {
      if (site === ANY_TOKEN || cells === undefined) return integers.top;
      if (site.result === undefined) return AbstractInteger.of(0);
      const value = vector.get(cells, site.result.index);
      return value === undefined || value instanceof AbstractInteger ? value : AbstractInteger.of(0);
    },
  }),
);
