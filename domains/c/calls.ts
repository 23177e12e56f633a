/**
 * C's calling convention. A callee starts from a store of its own, with hidden copies of its arguments and of the
 * globals that it may write. Its final store so relates what it leaves to what it was given: with a relational domain
 * that is a summary, which holds for every call that the analysis merged into it.
 */
import {
  type AbstractContext,
  type ConcreteContext,
  exact,
  type Name,
  type Primitive,
  type Program,
  type Signature,
  Tuples,
  type Variant,
} from "../../lib/mod.ts";
import {
  binary,
  type CapableDomain,
  compare,
  type Comparison,
  constant,
  EVERYTHING,
  type Expression,
  variable,
} from "../numeric/mod.ts";
import {
  AbstractInteger,
  type AbstractStore,
  ANY_TOKEN,
  INTEGER_SLOT,
  integers,
  type Store,
  type Stores,
  type Token,
  vector,
} from "../primitives/mod.ts";
import type { Callable, CallSite } from "./leaves.ts";

type Move = readonly [from: number, to: number];

function indices(names: readonly Name[]): number[] {
  return names.map(({ index }) => index);
}

function moves(from: readonly Name[], to: readonly Name[]): Move[] {
  return from.map(({ index }, i) => [index, to[i].index]);
}

function copied(source: Store, target: Store, pairs: readonly Move[]): Store {
  return pairs.reduce((store, [from, to]) => vector.set(store, to, vector.get(source, from)), target);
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

/** The most cases into which one call is split. */
const MOST_PIECES = 160;

/** A state with the values of some of the arguments, as text. */
type Piece = readonly [state: unknown, values: string];

/** The parts of a state in which an argument is negative, has each small value, or is larger: even or odd, if known. */
function casesOf(domain: CapableDomain, state: unknown, argument: Expression, largest: number): Piece[] {
  const where = (whole: unknown, test: Comparison): unknown =>
    whole === undefined ? undefined : domain.assume(whole, test);
  const above = where(state, compare("<", constant(largest), argument));
  const parities = [0, 1].map((bit) => compare("==", binary("%", argument, constant(2)), constant(bit)));
  const parts: Piece[] = [[where(state, compare("<", argument, constant(0))), "<"]];
  if (domain.residue === undefined) parts.push([above, ">"]);
  else parts.push(...parities.map((test, bit): Piece => [where(above, test), `>${bit}`]));
  const { low, high } = domain.bounds(state, argument) ?? EVERYTHING;
  for (let value = Number(low > 0 ? low : 0); value <= high && value <= largest; value++) {
    parts.push([where(state, compare("==", argument, constant(value))), `${value}`]);
  }
  return parts.filter(([part]) => part !== undefined);
}

/** What tells an argument that is not split from others: its parity, if that is known. */
function parityOf(domain: CapableDomain, state: unknown, argument: Expression): string {
  const known = domain.residue?.(state, argument);
  return known !== undefined && exact.remainder(known.modulus, 2) === 0
    ? `%${exact.remainder(known.remainder, 2)}`
    : "";
}

/** Splits a state by the cases of each argument in turn, for as long as there are at most `most` pieces. */
function byCases(
  domain: CapableDomain,
  state: unknown,
  names: readonly Name[],
  largest: number,
  most: number,
): Piece[] {
  let pieces: Piece[] = [[state, ""]];
  for (const { index } of largest > 0 ? names : []) {
    const argument = variable(index);
    const finer = pieces.flatMap(([whole, values]) =>
      casesOf(domain, whole, argument, largest).map(([part, value]): Piece => [part, `${values},${value}`])
    );
    pieces = finer.length <= most
      ? finer
      : pieces.map(([whole, values]) => [whole, `${values},${parityOf(domain, whole, argument)}`]);
  }
  return pieces;
}

/** `(expr, site, store) -> (func, store)`: the callee and its first store. */
export function enter({ leaf, lattice, result, settings }: Signature): Primitive {
  const stores = leaf(result.items[1]) as Stores;
  const { domain } = stores;
  return {
    concrete(_call: Variant, { callee, arguments: given }: CallSite, caller: Store): unknown {
      const passed = [...moves(callee.globals, callee.globals), ...moves(given, callee.parameters)];
      return [callee, copied(caller, vector.EMPTY, passed)];
    },
    abstract(call: Variant, site: Token<CallSite>, caller: AbstractStore, context: AbstractContext): unknown {
      if (site === ANY_TOKEN) return lattice(result).top;
      const { callee } = site;
      const { globals, written, parameters, entryValues } = callee;
      context.called(call, context.program.derive(functionsOf).get(callee)!);
      const copies = [
        ...moves(entryValues, parameters),
        ...written.map((each): Move => [each.global.index, each.onEntry.index]),
      ];
      let slots: AbstractStore["slots"] = vector.EMPTY;
      for (const index of [...indices(globals), ...copies.flat()]) slots = vector.set(slots!, index, INTEGER_SLOT);
      // A row of a table must serve every call with the same arguments, whatever the globals then hold.
      const known = settings.cases > 0
        ? globals.filter((name) => !written.some(({ global }) => global === name))
        : globals;
      const passed = domain.rename(
        domain.keep(caller.state, indices([...known, ...site.arguments])),
        moves(site.arguments, entryValues),
      );
      const sites = [site.index, ...caller.context.split(",")[0].split(" ")].slice(0, settings.context).join(" ");
      // Inside a table, splitting again would multiply the work at each level.
      const most = caller.context.includes(",") ? 1 : MOST_PIECES;
      return Tuples.of(
        byCases(domain, passed, entryValues, settings.cases, most).flatMap(([piece, values]) => {
          let state = piece;
          for (const [from, to] of copies) if (state !== undefined) state = domain.assign(state, to, variable(from));
          return state === undefined ? [] : [[callee, stores.make(state, slots, sites + values)]];
        }),
      );
    },
  };
}

/** `(site, store, store) -> store`: the caller's store, with what the callee's last store says. */
export function leave({ leaf, result }: Signature): Primitive {
  const stores = leaf(result) as Stores;
  const { domain } = stores;
  const returned = ({ callee, result }: CallSite): Move[] =>
    callee.result && result ? [[callee.result.index, result.index]] : [];
  return {
    concrete(site: CallSite, caller: Store, final: Store): Store {
      const written = site.callee.written.map(({ global }) => global);
      const cleared = site.arguments.reduce((store, { index }) => vector.set(store, index, undefined), caller);
      return copied(final, cleared, [...moves(written, written), ...returned(site)]);
    },
    abstract(site: Token<CallSite>, caller: AbstractStore, final: AbstractStore): unknown {
      if (site === ANY_TOKEN) return stores.top;
      const { globals, written, entryValues } = site.callee;
      const results = returned(site);
      const handedBack = [
        ...moves(entryValues, site.arguments),
        ...written.map((each): Move => [each.onEntry.index, each.beforeCall.index]),
        ...results,
      ];
      const summary = domain.rename(
        domain.keep(final.state, [...indices(globals), ...handedBack.map(([from]) => from)]),
        handedBack,
      );
      const before = domain.rename(caller.state, written.map((each) => [each.global.index, each.beforeCall.index]));
      const both = domain.meet(domain.forget(before, results.map(([, to]) => to)), summary);
      const spent = indices([...site.arguments, ...written.map((each) => each.beforeCall)]);
      let { slots } = caller;
      for (const index of spent) slots &&= vector.set(slots, index, undefined);
      for (const [, index] of results) slots &&= vector.set(slots, index, INTEGER_SLOT);
      return stores.make(both === undefined ? undefined : domain.forget(both, spent), slots, caller.context);
    },
  };
}

/** `(site, store) -> int`: the value of a call that has returned. */
export const resultOf: Primitive = {
  concrete: ({ result }: CallSite, store: Store) => result === undefined ? 0 : vector.get(store, result.index),
  abstract(site: Token<CallSite>, store: AbstractStore): unknown {
    if (site === ANY_TOKEN) return integers.top;
    return site.result === undefined
      ? AbstractInteger.of(0)
      : AbstractInteger.over(variable(site.result.index), store, 1);
  },
};
