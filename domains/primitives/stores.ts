import {
  AbstractInteger,
  type BaseType,
  type Container,
  type Description,
  EMPTY_STORE,
  type Integer,
} from "../../lib/mod.ts";
import type { AbstractContext, Lifted, Limits, Name, Numeric, Program, Random, Resolver } from "../../lib/mod.ts";
import type { Settings, Sort, StateTable, TypeItem, Variant } from "../../lib/mod.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "../../lib/values/vector.ts";
import { describeState } from "../numeric/describe.ts";
import type { NumericDomain } from "../numeric/domain.ts";
import { compareTexts } from "../numeric/formula_text.ts";
import { satisfies } from "../numeric/membership.ts";
import { bindsAll, type Bound, boundInBoth } from "./bound.ts";
import { countStates, entails } from "./described_states.ts";
import { cellsOf, type Flat, flattened, isFlatWithin, mergeFlat, stateOf } from "./detached_stores.ts";
import { integerCase } from "./fitting.ts";
import { integers } from "./integers.ts";
import { numeric } from "./numeric.ts";

/** A concrete store: the values of the variables that are set, by the `index` of their names. */
export type Store = Vector<unknown>;

/** The concrete stores that set only variables with a cell, each to a member of that cell. */
export class AbstractStore {
  /** The domain of its integers. */
  declare readonly domain: NumericDomain;
  /** The abstract value of each variable, by the `index` of its name. Absent if any may be set, to anything. */
  declare readonly cells: Vector<unknown> | undefined;
  /** @internal Present if it is detached, and holds plain integers. */
  declare readonly flat: Flat | undefined;
  /** @internal The variables that are surely set. */
  declare readonly bound: Bound;

  /** Stores come from a `Stores`. */
  constructor(domain: NumericDomain, cells: Vector<unknown> | undefined, flat?: Flat, bound?: Bound) {
    this.domain = domain;
    this.cells = cells;
    this.flat = flat;
    this.bound = bound;
  }
}

/** The variables that may be read before they are set. The analysis starts with any value in each. */
export const INPUTS: StateTable<true> = {
  lattice: { top: true, leq: () => true, join: () => true, widen: () => true },
};

/** What a store holds, where that is not plain integers. */
export interface Contents {
  /** The type of the values. */
  readonly sort: Sort;
  /** Its abstract values. */
  readonly lattice: Lifted;
  /** The constructor whose integers the numeric domain tracks, if there is one. */
  readonly tag?: number;
}

/** Stores, from names to values. Each integer in one has a symbol of its own, in any numeric domain. */
export class Stores implements BaseType<Store, AbstractStore> {
  /** The domain that the settings chose. */
  readonly domain: NumericDomain;
  /** Absent in a store of integers. */
  readonly contents?: Contents;
  /** Any store. */
  readonly top: AbstractStore;
  /** The store in which no variable is set. */
  readonly empty: AbstractStore;
  /** No variable is set. */
  readonly initial: Store = EMPTY;
  /** Always true. */
  readonly isStore = true;
  /** That of the ready-made integers. */
  readonly numeric: (settings: Settings) => Numeric = numeric;
  /** A cell for each variable. */
  readonly container: Container<AbstractStore>;
  readonly #resolver: Resolver;

  /** `holding` names the type of the values, if they are not integers. */
  constructor(resolver: Resolver, holding?: string) {
    this.#resolver = resolver;
    this.domain = resolver.shared(numeric).domain;
    this.top = new AbstractStore(this.domain, undefined);
    this.empty = new AbstractStore(this.domain, EMPTY);
    const held = holding === undefined ? undefined : resolver.sort(holding);
    const sort = held === undefined || resolver.baseType(held)?.leq === integers.leq ? undefined : held;
    this.container = {
      members: sort,
      cells: ({ cells }) => cells,
      withCells: ({ bound }, cells) => this.of(cells, bound),
    };
    if (sort === undefined) return;
    // Asked for late: the values may hold stores, whose lattice is this one.
    this.contents = {
      sort,
      get lattice(): Lifted {
        return resolver.lattice(sort);
      },
      tag: integerCase(resolver, sort)?.tag,
    };
  }

  /** The store with these cells. */
  of(cells: Vector<unknown> | undefined, bound?: Bound): AbstractStore {
    return cells === EMPTY && bound === undefined
      ? this.empty
      : new AbstractStore(this.domain, cells, undefined, bound);
  }

  /** The order, with the relations that each store has within itself. */
  leq(a: AbstractStore, b: AbstractStore): boolean {
    const { contents } = this;
    if (!bindsAll(a.bound, b.bound)) return false;
    if (a.cells === undefined || b.cells === undefined) return b.cells === undefined;
    if (contents === undefined) return isFlatWithin(this.domain, this.#flat(a), this.#flat(b));
    return everyDifference(
      a.cells,
      b.cells,
      (x, y) => x === undefined || (y !== undefined && contents.lattice.leq(x, y)),
    );
  }

  /** An upper bound that shares no symbol with either. */
  join(a: AbstractStore, b: AbstractStore): AbstractStore {
    return this.#merge(a, b, undefined);
  }

  /** The domain's widening. */
  widen(previous: AbstractStore, next: AbstractStore, limits: Limits = {}): AbstractStore {
    return this.#merge(previous, next, limits);
  }

  /** The same stores, with symbols of their own. One of plain integers keeps its relations. */
  detach(store: AbstractStore): AbstractStore {
    const { contents } = this;
    if (store.cells === undefined || store.flat !== undefined) return store;
    if (contents === undefined) return this.#detached(this.#flat(store), store.bound);
    return this.of(combine<unknown>(store.cells, EMPTY, (cell) => contents.lattice.detach(cell)), store.bound);
  }

  /** The abstraction of one store. */
  abstract(store: Store, context: AbstractContext): AbstractStore {
    const lift = (value: unknown): unknown =>
      this.contents?.lattice.abstract(value, context) ?? AbstractInteger.of(value as Integer);
    return this.of(combine<unknown>(store, EMPTY, lift));
  }

  /** No variable is set, but those that the program may read first. */
  abstractInitial(context: AbstractContext): AbstractStore {
    let cells: Vector<unknown> = EMPTY;
    for (const { index, text } of context.program.names) {
      if (!context.read(INPUTS, index)) continue;
      cells = set(cells, index, this.contents?.lattice.top ?? integers.top);
      this.#resolver.settings.note(`\`${text}\` may be read before it is set, so it starts with any value`);
    }
    return this.of(cells);
  }

  /** Membership in γ. */
  contains({ cells, flat, bound }: AbstractStore, store: Store, context: AbstractContext): boolean {
    if (!bindsAll(store, bound)) return false;
    if (cells === undefined) return true;
    const members = this.contents?.lattice ?? integers;
    const isInCell = (value: unknown, _: unknown, index: number): boolean => {
      const cell = get(cells, index);
      return cell !== undefined && members.contains(cell as never, value as never, context);
    };
    return everyDifference(store, EMPTY, isInCell) &&
      (flat === undefined || satisfies(this.domain, flat.state, (index) => get(store, index) as Integer | undefined));
  }

  /** A store over some of the program's names. */
  generate(random: Random, program: Program): Store {
    const names = this.contents === undefined ? program.names.filter(() => random.below(8) > 0) : [];
    return names.reduce<Store>((store, { index }) => set(store, index, integers.generate!(random, program)), EMPTY);
  }

  /** As `x = 3, y = 4`. */
  show(store: Store, program: Program): string {
    const { contents } = this;
    const texts = this.#namesIn(store, program).map(({ index, text }) => {
      const value = get(store, index);
      return `${text} = ${contents ? this.#resolver.show(contents.sort, value, program) : value}`;
    });
    return texts.join(", ") || EMPTY_STORE;
  }

  /** The integers in a store, by name. */
  valuation(store: Store, program: Program): ReadonlyMap<string, Integer> {
    const values = new Map<string, Integer>();
    for (const { index, text } of this.#namesIn(store, program)) {
      const value = this.#integerIn(get(store, index));
      if (value !== undefined) values.set(text, value);
    }
    return values;
  }

  /** Inclusion between the integer valuations of two descriptions, whatever domains they come from. */
  entails(inner: Description, outer: Description): boolean | undefined {
    return entails(inner, outer);
  }

  /** The number of a description's integer valuations. */
  count(description: Description, names: readonly string[], most: number): number | undefined {
    return countStates(description, names, most);
  }

  /** As `x ∈ [0, 3]`, or in whatever terms the domain has. */
  describe({ cells }: AbstractStore, program: Program): Description {
    const { contents, domain } = this;
    if (cells === undefined) return describeState(domain, domain.top, program.shown ?? program.names);
    if (cells === EMPTY) return { ...describeState(domain, domain.top, []), text: EMPTY_STORE };
    const names = this.#namesIn(cells, program);
    if (contents === undefined) return this.#describeIntegers(names, (index) => get(cells, index) as AbstractInteger);
    const numbers = new Map<number, AbstractInteger>();
    const others = names.flatMap(({ index, text }) => {
      const value = contents.lattice.possible(get(cells, index));
      const shown = (part: unknown): string => this.#resolver.describe(contents.sort, part, program).text;
      const alternatives = contents.tag === undefined ? [] : (value as Variant).alternatives();
      const number = alternatives.find(({ tag }) => tag === contents.tag)?.payload;
      if (number === undefined) return [`${text} ∈ ${shown(value)}`];
      numbers.set(index, number as AbstractInteger);
      const rest = alternatives.filter(({ tag }) => tag !== contents.tag);
      return rest.length === 0 ? [] : [`${text} may also be ${rest.map(shown).join(" or ")}`];
    });
    const numeric = this.#describeIntegers(
      names.filter(({ index }) => numbers.has(index)),
      (index) => numbers.get(index)!,
    );
    return others.length === 0
      ? numeric
      : { ...numeric, text: [...numeric.text === "⊤" ? [] : [numeric.text], ...others].join(", ") };
  }

  /** The visible names of a vector, sorted, and each with a text of its own. */
  #namesIn(vector: Vector<unknown>, program: Program): Name[] {
    const names: Name[] = [];
    const add = (_: unknown, index: number): void => {
      const name = program.nameAt(index) ?? { index, text: `#${index}` };
      if (!name.hidden) names.push(name);
    };
    if (program.shown === undefined) forEach(vector, add);
    else names.push(...program.shown.filter(({ index }) => get(vector, index) !== undefined));
    names.sort((a, b) => compareTexts(a.text, b.text));
    return names.map((name, i) =>
      name.text === names[i - 1]?.text ? { ...name, text: `${name.text}#${name.index}` } : name
    );
  }

  #integerIn(value: unknown): Integer | undefined {
    if (this.contents === undefined || value === undefined) return value as Integer | undefined;
    return this.contents.tag !== undefined && (value as Variant).tag === this.contents.tag
      ? (value as Variant).payload as Integer
      : undefined;
  }

  #describeIntegers(names: readonly Name[], valueOf: (index: number) => AbstractInteger): Description {
    const view = names.length === 0 ? undefined : valueOf(names[0].index).view;
    const isAtHome = ({ index }: Name): boolean => valueOf(index).dimension === index && valueOf(index).view === view;
    const state = view !== undefined && names.every(isAtHome)
      ? view.state
      : stateOf(this.domain, names.map(({ index }) => [index, valueOf(index)]));
    return describeState(this.domain, state, names);
  }

  #flat({ cells, flat }: AbstractStore): Flat {
    return flat ?? flattened(this.domain, cells!);
  }

  #detached(flat: Flat, bound: Bound): AbstractStore {
    return new AbstractStore(this.domain, cellsOf(this.domain, flat), flat, bound);
  }

  #merge(a: AbstractStore, b: AbstractStore, limits: Limits | undefined): AbstractStore {
    const { contents } = this;
    if (a.cells === undefined || b.cells === undefined) return this.top;
    const bound = boundInBoth(a.bound, b.bound);
    if (contents === undefined) {
      return this.#detached(mergeFlat(this.domain, this.#flat(a), this.#flat(b), limits), bound);
    }
    return this.of(
      combine<unknown>(
        a.cells,
        b.cells,
        (x, y) => x !== undefined && y !== undefined ? contents.lattice.merge(x, y, limits) : x ?? y,
      ),
      bound,
    );
  }
}

/**
 * Stores of integers or, if `holding` names a type, of its values. In a variant such as `Int int | Bool boolean` the
 * numeric domain tracks the integers.
 */
export function stores(holding?: string): TypeItem {
  return (resolver) => new Stores(resolver, holding);
}
