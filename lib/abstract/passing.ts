/**
 * How a call meets a summary.
 *
 * A summary is a relation: for any values of the **parameters**, it maps arguments to results. The parameters are
 * symbols that its body never assigns or drops, so the results may mention them. A caller may use it in two ways.
 *
 * - **In place.** If the callers need no symbol but their own parameters, the path condition goes in whole, and that
 *   of a result takes its place. Loops are entered like this, at no cost.
 * - **By parameters.** Otherwise each integer of the arguments becomes the parameter of its position, and the rest of
 *   the path condition waits. A result is renamed back, and met with it. So the result stays related to the
 *   arguments, and through them to all that the caller holds.
 */
import { BUILT, type Variant } from "../model/value.ts";
import { BaseLattice } from "../values/base_lattices.ts";
import { AbstractInteger, substituted } from "../values/integer.ts";
import type { Lifted } from "../values/lifted.ts";
import { type Closed, Condition, type Path } from "../values/path.ts";
import { RecursiveLattice } from "../values/recursive.ts";
import { bitOf, dimensionsOf, type Symbols } from "../values/symbols.ts";
import { type Assignment, projected } from "../values/transfers.ts";
import type { ClosedLattice } from "../values/unify.ts";
import { VariantLattice } from "../values/variants.ts";
import { type Paths, resultOf, type Results } from "./results.ts";

/** The arguments of a call. */
export type Arguments = readonly unknown[];

/**
 * "relational" always passes by parameters. The others pass in place if they can; when they cannot, "steered" leaves
 * constants as they are.
 */
export type Passing = "cheapest" | "relational" | "steered";

/** A call that has been made ready for a summary. */
export interface Passed {
  readonly args: Closed<Arguments>;
  readonly caller: Condition;
  /** If it passes by parameters: the caller's symbol for each, and the symbols that its callers need. */
  readonly parameters?: { readonly sources: ReadonlyMap<number, number>; readonly reserved: Symbols };
}

/** Whether a value is data that constants may steer by: not a container, recursive data or a part of the program. */
export function isTransparent(lattice: Lifted, value: unknown): boolean {
  if (lattice instanceof BaseLattice || lattice instanceof RecursiveLattice) return false;
  if (!(lattice instanceof VariantLattice)) return Array.isArray(value);
  return !lattice.isProgram && (value as Variant).next === null && (value as Variant).point === BUILT;
}

/** The value with a constant for each integer in its transparent parts that the path fixes. */
export function withConstants(lattice: Lifted, value: unknown): unknown {
  if (!lattice.traits.symbolic) return value;
  if (!(value instanceof AbstractInteger)) {
    return isTransparent(lattice, value) ? lattice.map(value, withConstants) : value;
  }
  const bounds = value.view && value.bounds;
  return bounds !== undefined && bounds.low === bounds.high ? AbstractInteger.of(bounds.low) : value;
}

/** A list that ends in a folded one is folded whole, so that its length has the same position in every call. */
function withLengths(lattice: Lifted, value: unknown): unknown {
  if (!lattice.traits.deep) return value;
  if (!(lattice instanceof RecursiveLattice)) {
    return isTransparent(lattice, value) ? lattice.map(value, withLengths) : value;
  }
  return lattice.isMeasured && lattice.endsFolded(value as Variant) ? lattice.fold(value as Variant) : value;
}

/** Makes a call of the current path ready for a summary; `undefined` if an argument has no value. */
export function pass(lattice: ClosedLattice<Arguments>, given: Arguments, passing: Passing): Passed | undefined {
  const { values } = lattice;
  const { path } = values.family;
  const { dimensions } = path;
  const isInPlace = passing !== "relational" && (path.roots === null || path.reserved === dimensions.parameters);
  if (isInPlace || path.numeric === undefined) return { args: lattice.close(given), caller: path.condition };

  const sources = new Map<number, number>();
  const targets = new Map<number, number>();
  const args = values.mapIntegers(
    passing === "relational" ? withLengths(values, given) : given,
    (integer, position) => {
      if (passing === "steered" && integer.expression.kind === "constant") return integer;
      const source = (integer.dimension < 0 ? path.name(integer) : integer)?.dimension;
      if (source === undefined) return undefined;
      if (!targets.has(source)) {
        while (sources.has(dimensions.parameter(position!))) position += "'";
        targets.set(source, dimensions.parameter(position!));
        sources.set(targets.get(source)!, source);
      }
      return path.symbol(targets.get(source)!);
    },
    "argument",
  );
  if (args === undefined) return undefined;
  const assignments = [...sources].map(([target, source]): Assignment => [target, path.symbol(source).expression]);
  const condition = new Condition(projected(path.domain, path.state, assignments), maskOf(sources.keys()));
  const { reserved } = path;
  return {
    args: { value: values.withoutClaims(args) as Arguments, condition },
    caller: path.restricted(path.condition, reserved | maskOf(sources.values())),
    parameters: { sources, reserved },
  };
}

/** What a call gives, on its own path, when its summary has these results. */
export function resume(results: Results, { caller, parameters }: Passed, summary: Paths | undefined): unknown {
  const { values } = results;
  if (summary === undefined) return undefined;
  const paths = parameters
    ? summary.flatMap((each) => received(values, each, caller, parameters) ?? [])
    : receivedInPlace(values.family.path, summary, caller);
  // Each use of a summary gets values of its own, so that a claim about one says nothing of another.
  const own = values.traits.claims
    ? paths.map((each) => ({ ...each, value: values.withoutClaims(each.value) }))
    : paths;
  return resultOf(results.relabel(own, caller.label, caller.width), values.family.path);
}

function maskOf(dimensions: Iterable<number>): Symbols {
  let mask = 0n;
  for (const dimension of dimensions) mask |= bitOf(dimension);
  return mask;
}

function renamed(path: Path, state: unknown, names: ReadonlyMap<number, number>): unknown {
  const moves = [...names].filter(([from, to]) => from !== to);
  return moves.length === 0 ? state : path.domain.rename(state, moves);
}

/** A summary that other calls share may know less of the caller's parameters than the caller does, so that is added. */
function receivedInPlace(path: Path, summary: Paths, caller: Condition): Paths {
  if ((caller.symbols & path.dimensions.parameters) === 0n) return summary;
  const { state: known, symbols } = path.restricted(caller, path.dimensions.parameters);
  return summary.flatMap(({ value, condition }) => {
    const state = path.domain.leq(condition.state, known) ? condition.state : path.domain.meet(condition.state, known);
    return state === undefined ? [] : [{ value, condition: condition.with(state, condition.symbols | symbols) }];
  });
}

/** One result of a summary in the caller's own symbols; `undefined` if this caller cannot have it. */
function received(
  values: Lifted,
  { value, condition }: Closed,
  caller: Condition,
  { sources, reserved }: NonNullable<Passed["parameters"]>,
): Closed | undefined {
  const { path } = values.family;
  const { parameters } = path.dimensions;
  // A parameter becomes the caller's symbol. Any other keeps its dimension, or moves aside if the caller has that.
  const names = new Map<number, number>();
  const displaced = new Map<number, number>();
  let symbols = caller.symbols | (condition.symbols & ~parameters);
  for (const dimension of dimensionsOf(condition.symbols)) {
    const isClear = ((caller.symbols | parameters) & bitOf(dimension)) === 0n;
    const name = sources.get(dimension) ?? (isClear ? dimension : path.dimensions.temporary(symbols));
    if (!isClear && !sources.has(dimension) && (parameters & bitOf(dimension)) === 0n) displaced.set(name, dimension);
    names.set(dimension, name);
    symbols |= bitOf(name);
  }
  const state = path.domain.meet(caller.state, renamed(path, condition.state, names));
  if (state === undefined) return undefined;
  const mentioned = dimensionsOf(values.symbols(value));
  const met = path.restricted(
    condition.with(state, symbols),
    reserved | maskOf(mentioned.map((each) => names.get(each)!)),
  );

  // What moved aside goes back if the caller's symbol has died, so that a store's variable keeps its home.
  const returns = new Map(
    [...displaced].filter(([aside, home]) => (met.symbols & (bitOf(aside) | bitOf(home))) === bitOf(aside)),
  );
  for (const home of returns.values()) names.set(home, home);
  const final = met.with(
    renamed(path, met.state, returns),
    met.symbols ^ maskOf(returns.keys()) ^ maskOf(returns.values()),
  );
  const own = values.mapIntegers(value, (integer) => {
    const { expression, view, size } = integer;
    if (view === undefined) return integer;
    const moved = substituted(expression, (dimension) => path.symbol(names.get(dimension)!).expression);
    return moved.kind === "variable" ? path.symbol(moved.index) : new AbstractInteger(moved, path, size);
  });
  return { value: own, condition: final };
}
