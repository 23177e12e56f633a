import type { Sort } from "../model/sort.ts";
import { BUILT, Variant } from "../model/value.ts";
import { BaseLattice } from "./base_lattices.ts";
import { type BaseType, type Container, detachBy } from "./base_type.ts";
import { AbstractInteger, type StateView } from "./integer.ts";
import type { Limits } from "./lattice.ts";
import type { Change, ContainerLattice, Family, IntegerChange, Lifted, Traits, Unifier } from "./lifted.ts";
import { oneSided, onSide } from "./lifted.ts";
import { VectorSum } from "./vector_sum.ts";
import type { Path } from "./path.ts";
import { bitOf, type Symbols } from "./symbols.ts";
import { type Assignment, projected } from "./transfers.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "./vector.ts";

/** What some cells hold, in all. */
interface Contents {
  readonly symbols: Symbols;
  /** Those that two of the cells mention. */
  readonly shared: Symbols;
  readonly weight: number;
}

const NO_CONTENTS: Contents = { symbols: 0n, shared: 0n, weight: 0 };

function together(a: Contents, b: Contents): Contents {
  if (a === NO_CONTENTS || b === NO_CONTENTS) return a === NO_CONTENTS ? b : a;
  const shared = a.shared | b.shared | (a.symbols & b.symbols);
  return { symbols: a.symbols | b.symbols, shared, weight: a.weight + b.weight };
}

/** The integer in a value that is one, or that is one constructor around one. */
function soleInteger(value: unknown): AbstractInteger | undefined {
  if (value instanceof AbstractInteger) return value;
  const inner = value instanceof Variant && value.next === null && value.point === BUILT ? value.payload : value;
  return inner instanceof AbstractInteger ? inner : undefined;
}

/** A base type that holds other values. All that it does with them is derived from its `Container`. */
export class CellsLattice extends BaseLattice implements ContainerLattice {
  readonly #container: Container<unknown>;
  readonly #measure = new VectorSum(NO_CONTENTS, together);
  readonly #contentsOf = (member: unknown): Contents => {
    const lattice = this.#latticeOf(member), symbols = lattice.symbols(member), weight = lattice.weight(member);
    return symbols === 0n && weight === 0 ? NO_CONTENTS : { symbols, shared: 0n, weight };
  };
  #members?: Lifted;

  constructor(sort: Sort, traits: Traits, family: Family, type: BaseType) {
    super(sort, traits, family, type);
    this.#container = type.container!;
  }

  /** The lattice of the members. They may hold such containers in turn, so it is asked for only when it is needed. */
  get members(): Lifted {
    const { members } = this.#container;
    return this.#members ??= members === undefined ? this.family.integers! : this.family.of(members);
  }

  write(value: unknown, key: number, given: unknown, path?: Path, copies = false): unknown {
    const container = this.#container;
    const cells = container.cells(value);
    if (cells === undefined) return value;
    const members = this.#latticeOf(given);
    let member = members.traits.claims ? members.withoutClaims(given) : given;
    if (container.isSummary?.(value, key)) member = members.detach(member);
    else if (path !== undefined && members.traits.symbolic) member = this.#held(cells, key, member, path, copies);
    if (member === undefined) return undefined;
    const written = set(cells, key, member);
    if (members.traits.symbolic && path !== undefined) path.collect(this.#contentsAfter(cells, key, written).symbols);
    return written === cells ? value : container.withCells(value, written);
  }

  override leq(a: unknown, b: unknown, isLoose = false): boolean {
    if (a === b || (this.type.isStore && !isLoose)) return super.leq(a, b);
    const container = this.#container;
    const [inner, outer] = [container.cells(a), container.cells(b)];
    if (!super.leq(container.withCells(a, EMPTY), container.withCells(b, EMPTY))) return false;
    if (inner === undefined || outer === undefined) return outer === undefined;
    return everyDifference(inner, outer, (x, y, key) => {
      return x === undefined ||
        (y !== undefined && this.#latticeOf(x).leq(x, y, isLoose && !container.isSummary?.(b, key)));
    });
  }

  override merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier, depth = 0): unknown {
    // A detached store has relations of its own, which only its type knows how to merge.
    if (a === b || (this.type.isStore && unifier === undefined)) return super.merge(a, b, limits);
    const container = this.#container;
    const [left, right] = [container.cells(a), container.cells(b)];
    const [empty, other] = [container.withCells(a, EMPTY), container.withCells(b, EMPTY)];
    const shell = super.merge(empty, other, limits);
    const cells = left && right && combine<unknown>(left, right, (x, y, key) => {
      const members = this.#latticeOf(x ?? y);
      const isSummary = container.isSummary?.(shell, key);
      if (isSummary) {
        if (x !== undefined) x = onSide(unifier, "left", () => members.detach(x));
        if (y !== undefined) y = onSide(unifier, "right", () => members.detach(y));
      }
      const own = isSummary ? undefined : unifier;
      if (x !== undefined && y !== undefined) return members.merge(x, y, limits, own, depth);
      return oneSided(members, x ?? y, x === undefined ? "right" : "left", limits, own, depth);
    });
    return cells === left && shell === empty ? a : container.withCells(shell, cells);
  }

  override map(value: unknown, change: Change): unknown {
    const cells = this.#container.cells(value);
    let changed = cells;
    if (cells === undefined) return value;
    forEach(cells, (member, key) => changed = set(changed!, key, change(this.#latticeOf(member), member, key)));
    return changed === cells ? value : this.#container.withCells(value, changed);
  }

  override mapIntegers(value: unknown, change: IntegerChange, position?: string): unknown {
    if (!this.traits.symbolic) return value;
    return this.map(value, (members, member, key) => {
      if (this.#container.isSummary?.(value, key)) return member;
      return members.mapIntegers(member, change, position && `${position}.${key}`);
    });
  }

  override symbols(value: unknown): Symbols {
    return this.traits.symbolic ? this.#contents(this.#container.cells(value) ?? EMPTY).symbols : 0n;
  }

  override weight(value: unknown): number {
    return this.traits.deep ? this.#contents(this.#container.cells(value) ?? EMPTY).weight : 0;
  }

  override detach(value: unknown): unknown {
    const own = detachBy(this.type, value);
    return this.type.isStore || !this.traits.symbolic ? own : this.map(own, (members, each) => members.detach(each));
  }

  override attach(value: unknown): unknown {
    return value;
  }

  override adopt(value: unknown, loan: StateView): unknown {
    if (!this.traits.symbolic) return value;
    const { path } = this.family;
    const imported = this.type.isStore ? this.#imported(value) : value;
    if (imported === undefined) return undefined;
    return this.map(imported, (members, member, key) => {
      if (this.#container.isSummary?.(value, key)) return members.detach(member);
      const isRange = member instanceof AbstractInteger && member.expression.kind === "range";
      return isRange ? path.name(member, path.dimensions.home(this, key)) : members.adopt(member, loan, true);
    });
  }

  #latticeOf(member: unknown): Lifted {
    if (member instanceof AbstractInteger) return this.family.integers!;
    return this.#container.sortOf === undefined ? this.members : this.family.of(this.#container.sortOf(member));
  }

  /** A detached store, with a copy of its relations on the path. Each copy has symbols of its own. */
  #imported(store: unknown): unknown {
    const { path } = this.family;
    const assignments: Assignment[] = [];
    let view: StateView | undefined;
    let { symbols } = path.condition;
    const imported = this.map(store, (_, member, key) => {
      if (!(member instanceof AbstractInteger && member.view?.isPrivate && member.view === (view ??= member.view))) {
        return member;
      }
      const home = path.dimensions.home(this, key);
      const target = (symbols & bitOf(home)) === 0n ? home : path.dimensions.temporary(symbols);
      symbols |= bitOf(target);
      assignments.push([target, member.expression]);
      return path.symbol(target);
    });
    if (view === undefined) return store;
    const relations = projected(path.domain, view.state, assignments);
    const state = relations === undefined ? undefined : path.domain.meet(path.state, relations);
    if (state === undefined) return undefined;
    path.condition = path.condition.with(state, symbols);
    return imported;
  }

  /** A member as a cell holds it: each integer is a symbol, a constant or a test. */
  #held(cells: Vector<unknown>, key: number, member: unknown, path: Path, copies: boolean): unknown {
    const integer = soleInteger(member);
    if (integer === undefined) return this.#latticeOf(member).adopt(member, path, true);
    const { kind } = integer.expression;
    if (!copies && (kind === "variable" || kind === "constant" || kind === "compare")) return member;
    const home = path.dimensions.home(this, key);
    const { symbols, shared } = this.#contents(cells);
    const old = soleInteger(get(cells, key))?.dimension ?? -1;
    const isAliased = shared !== 0n && old >= 0 && (shared & bitOf(old)) !== 0n;
    const isAtHome = old === home && !isAliased;
    let symbol: AbstractInteger | undefined;
    if (isAtHome && path.roots === null) symbol = path.define(home, integer, true);
    else {
      const others = path.reserved | (old < 0 || isAliased ? symbols : symbols ^ bitOf(old));
      const free = [home, old].find((dimension) => dimension >= 0 && (others & bitOf(dimension)) === 0n);
      symbol = free === undefined ? path.name(integer) : path.define(free, integer);
    }
    if (member === integer || symbol === undefined) return symbol;
    const { tag, size, origin } = member as Variant;
    return new Variant(tag, symbol, BUILT, size, null, origin);
  }

  #contents(cells: Vector<unknown>): Contents {
    return this.#measure.of(cells, this.#contentsOf);
  }

  /** The contents of `written`, which differs from `cells` at most at `key`. Most writes need not look at the rest. */
  #contentsAfter(cells: Vector<unknown>, key: number, written: Vector<unknown>): Contents {
    const known = written === cells ? undefined : this.#measure.known(cells);
    if (known === undefined) return this.#contents(written);
    const old = get(cells, key), gone = old === undefined ? NO_CONTENTS : this.#contentsOf(old);
    const added = this.#contentsOf(get(written, key));
    if (added.symbols === gone.symbols && added.weight === gone.weight) return this.#measure.remember(written, known);
    if ((gone.symbols & known.shared) !== 0n) return this.#contents(written);
    const rest = { symbols: known.symbols ^ gone.symbols, shared: known.shared, weight: known.weight - gone.weight };
    return this.#measure.remember(written, together(rest, added));
  }
}
