import type {
  AbstractContext,
  Description,
  Integer,
  Leaf,
  Lifted,
  Limits,
  Name,
  Program,
  Random,
  Settings,
  Sort,
  StateTable,
  TypeItem,
  Variant,
  Workshop,
} from "../../lib/mod.ts";
import { parseDomain } from "../numeric/catalogue.ts";
import { describeState } from "../numeric/describe.ts";
import type { NumericDomain } from "../numeric/domain.ts";
import { compare, constant, variable } from "../numeric/expression.ts";
import { compareTexts } from "../numeric/formula_text.ts";
import { lookahead } from "../numeric/lookahead.ts";
import { satisfies } from "../numeric/membership.ts";
import { recording } from "../numeric/recording.ts";
import { combine, EMPTY, everyDifference, forEach, get, set, type Vector } from "../numeric/vector.ts";
import { countStates, entails } from "./described_states.ts";
import { integerCase } from "./fitting.ts";
import { integers } from "./integers.ts";
import { type AbstractInteger, AbstractStore, Guard, type Slot } from "./symbolic.ts";

/** A concrete store: the values of the variables that are set, by the `index` of their names. */
export type Store = Vector<unknown>;

/** The slot of a variable in a store of integers. */
export const INTEGER_SLOT: Slot = { numeric: true };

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

/** All the store types of one analyser number their identities together. */
const IDENTITIES = new WeakMap<Settings, { last: number }>();

/**
 * Gives each variable that is not set in `state` one value, from those that it has in `other`. Any value would be
 * sound, since no run reads it. Projecting it out of `other` would not be: a projection may enlarge the state.
 */
function padded(
  domain: NumericDomain,
  state: unknown,
  unset: readonly number[],
  other: unknown,
  end: "low" | "high",
): unknown {
  let guide = unset.length === 0 ? other : domain.meet(state, other) ?? other;
  for (const index of unset) {
    const { low, high } = domain.bounds(guide, variable(index)) ?? { low: 0, high: 0 };
    const value = constant(
      (end === "low" ? [low, high] : [high, low]).find((bound) => -Infinity < bound && bound < Infinity) ?? 0,
    );
    guide = domain.assume(guide, compare("==", variable(index), value)) ?? guide;
    state = domain.assign(state, index, value);
  }
  return state;
}

function domainFor({ domain, lookahead: looksAhead, records, note, work }: Settings): NumericDomain {
  const chosen = typeof domain === "string"
    ? parseDomain(domain, { onLoss: note, onWork: work })
    : typeof domain === "function"
    ? domain({ onLoss: note, onWork: work }) as NumericDomain
    : domain as NumericDomain;
  const piloted = looksAhead ? lookahead(chosen) : chosen;
  return records ? recording(piloted, { onWork: work }) : piloted;
}

/** Stores, from names to values, over any numeric domain. An abstract one stands for those that set no other variable. */
export class Stores implements Leaf<Store, AbstractStore> {
  /** The domain that the settings chose. */
  readonly domain: NumericDomain;
  /** Absent in a store of integers. */
  readonly contents?: Contents;
  /** Any store. */
  readonly top: AbstractStore;
  /** No variable is set. */
  readonly initial: Store = EMPTY;
  /** Always true. */
  readonly isStore = true;
  /** The call string, if contexts are told apart. */
  readonly key?: (store: AbstractStore) => string;
  readonly #workshop: Workshop;
  /** For each variable, the latest slots found to have it. Slots seldom change, so this spares most searches. */
  readonly #lastSetIn: (Vector<Slot> | undefined)[] = [];
  readonly #identities: { last: number };

  /** `holding` names the type of the values, if they are not integers. */
  constructor(workshop: Workshop, holding?: string) {
    this.#workshop = workshop;
    IDENTITIES.set(workshop.settings, this.#identities = IDENTITIES.get(workshop.settings) ?? { last: 0 });
    this.domain = domainFor(workshop.settings);
    this.top = new AbstractStore(this.domain, 0, this.domain.top, undefined, "");
    if (workshop.settings.context > 0 || workshop.settings.cases > 0) this.key = (store) => store.context;
    const sort = holding === undefined ? undefined : workshop.sort(holding);
    if (sort === undefined || workshop.leaf(sort)?.leq === integers.leq) return;
    // Asked for late: the values may hold stores, whose lattice is this one.
    this.contents = {
      sort,
      get lattice(): Lifted {
        return workshop.lattice(sort);
      },
      tag: integerCase(workshop, sort)?.tag,
    };
  }

  /** A store with a new identity; `undefined` if the state is empty. */
  make(state: unknown, slots: Vector<Slot> | undefined, context: string): AbstractStore | undefined {
    return state === undefined
      ? undefined
      : new AbstractStore(this.domain, ++this.#identities.last, state, slots, context);
  }

  /** A store of integers after an assignment; `undefined` if the value is none. */
  assign(store: AbstractStore, index: number, value: AbstractInteger): AbstractStore | undefined {
    const state = this.domain.assign(store.state, index, value.expressionOver(store));
    return this.make(
      state,
      this.isSet(store, index) ? store.slots : set(store.slots!, index, INTEGER_SLOT),
      store.context,
    );
  }

  /** Whether a variable may be set. */
  isSet({ slots }: AbstractStore, index: number): boolean {
    if (slots === undefined || this.#lastSetIn[index] === slots) return true;
    if (get(slots, index) === undefined) return false;
    while (this.#lastSetIn.length < index) this.#lastSetIn.push(undefined);
    this.#lastSetIn[index] = slots;
    return true;
  }

  /** The order. */
  leq(a: AbstractStore, b: AbstractStore): boolean {
    if (a.slots === b.slots || b.slots === undefined) return this.domain.leq(a.state, b.state);
    const unset: number[] = [];
    const isWithin = a.slots !== undefined && everyDifference(a.slots, b.slots, (x, y, index) => {
      if (y?.numeric && !x?.numeric) unset.push(index);
      return x === undefined || (y !== undefined && (this.contents?.lattice.leq(x.value, y.value) ?? true));
    });
    return isWithin &&
      (["low", "high"] as const).some((end) =>
        this.domain.leq(padded(this.domain, a.state, unset, b.state, end), b.state)
      );
  }

  /** An upper bound. Two refinements of one store keep its identity. */
  join(a: AbstractStore, b: AbstractStore): AbstractStore {
    return this.#merge(a, b, undefined);
  }

  /** The domain's widening. */
  widen(previous: AbstractStore, next: AbstractStore, limits: Limits = {}): AbstractStore {
    return this.#merge(previous, next, limits);
  }

  /** The same store under a new identity. */
  forget(store: AbstractStore): AbstractStore {
    return this.make(store.state, store.slots, store.context)!;
  }

  /** Applies a guard that is about this store. */
  refine(store: AbstractStore, claim: unknown): AbstractStore | undefined {
    return claim instanceof Guard && claim.store.domain === this.domain ? store.refine(claim) : store;
  }

  /** The abstraction of one store. */
  abstract(store: Store, context: AbstractContext): AbstractStore {
    let state = this.domain.top;
    let slots: Vector<Slot> = EMPTY;
    forEach(store, (value, index) => {
      const number = this.#integerIn(value);
      if (number !== undefined) state = this.domain.assign(state, index, constant(number));
      const slot = this.contents &&
        { numeric: number !== undefined, value: this.contents.lattice.abstract(value, context) };
      slots = set(slots, index, slot ?? INTEGER_SLOT);
    });
    return this.make(state, slots, "")!;
  }

  /** No variable is set, but those that the program may read first. */
  abstractInitial(context: AbstractContext): AbstractStore {
    const { contents } = this;
    const slot = contents ? { numeric: contents.tag !== undefined, value: contents.lattice.top } : INTEGER_SLOT;
    let slots: Vector<Slot> = EMPTY;
    for (const { index, text } of context.program.names) {
      if (!context.read(INPUTS, index)) continue;
      slots = set(slots, index, slot);
      this.#workshop.settings.note(`\`${text}\` may be read before it is set, so it starts with any value`);
    }
    return this.make(this.domain.top, slots, "")!;
  }

  /** Membership in γ. */
  contains({ state, slots }: AbstractStore, store: Store, context: AbstractContext): boolean {
    let isAllowed = true;
    forEach(store, (value, index) => {
      const slot = slots && get(slots, index);
      isAllowed &&= slots === undefined ||
        (slot !== undefined && (this.contents?.lattice.contains(slot.value, value, context) ?? true));
    });
    return isAllowed && satisfies(this.domain, state, (index) => this.#integerIn(get(store, index)));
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
      return `${text} = ${contents ? this.#workshop.show(contents.sort, value, program) : value}`;
    });
    return texts.join(", ") || "no variable is set";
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
  describe({ state, slots }: AbstractStore, program: Program): Description {
    const names = slots === undefined ? program.shown ?? program.names : this.#namesIn(slots, program);
    const { contents } = this;
    if (contents === undefined || slots === undefined) return describeState(this.domain, state, names);
    const numeric = describeState(this.domain, state, names.filter(({ index }) => get(slots, index)!.numeric));
    const others = names.flatMap(({ index, text }) => {
      const { numeric, value } = get(slots, index)!;
      const shown = (part: unknown): string => this.#workshop.describe(contents.sort, part, program).text;
      if (!numeric) return [`${text} ∈ ${shown(value)}`];
      const rest = (value as Variant).alternatives().filter(({ tag }) => tag !== contents.tag);
      return rest.length === 0 ? [] : [`${text} may also be ${rest.map(shown).join(" or ")}`];
    });
    return others.length === 0
      ? numeric
      : { ...numeric, text: [...numeric.text === "⊤" ? [] : [numeric.text], ...others].join(", ") };
  }

  /** The visible names of a vector, sorted, and each with a text of its own. */
  #namesIn(vector: Vector<unknown>, program: Program): Name[] {
    const names: Name[] = [];
    const add = (_: unknown, index: number): void => {
      const name = program.names[index] ?? { index, text: `#${index}` };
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

  #merge(a: AbstractStore, b: AbstractStore, limits: Limits | undefined): AbstractStore {
    const { domain } = this;
    let left = a.state;
    let right = b.state;
    let slots = a.slots === b.slots ? a.slots : undefined;
    if (a.slots !== b.slots && a.slots !== undefined && b.slots !== undefined) {
      const [onlyLeft, onlyRight]: number[][] = [[], []];
      slots = combine(a.slots, b.slots, (x, y, index) => {
        if ((x?.numeric ?? false) !== (y?.numeric ?? false)) (x?.numeric ? onlyLeft : onlyRight).push(index);
        if (x === undefined || y === undefined) return x ?? y;
        const { lattice } = this.contents!;
        return {
          numeric: x.numeric || y.numeric,
          value: limits ? lattice.widen(x.value, y.value, limits) : lattice.join(x.value, y.value),
        };
      });
      left = padded(domain, left, onlyRight, b.state, "low");
      right = padded(domain, right, onlyLeft, a.state, "low");
    }
    const state = limits === undefined
      ? domain.join(left, right)
      : domain.widen(left, left === a.state ? right : domain.join(left, right), limits);
    const identity = a.identity === b.identity ? a.identity : ++this.#identities.last;
    return new AbstractStore(domain, identity, state, slots, a.context === b.context ? a.context : "");
  }
}

/**
 * Stores of integers or, if `holding` names a type, of its values. In a variant such as `Int int | Bool boolean` the
 * numeric domain tracks the integers.
 */
export function stores(holding?: string): TypeItem {
  return (workshop) => new Stores(workshop, holding);
}
