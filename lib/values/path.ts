/**
 * The path under evaluation.
 *
 * A **symbol** stands for one concrete integer on the current path. Abstract values mention symbols, wherever they
 * hold an integer, and the **path condition** is one numeric state over them all. A guard only ever strengthens that
 * state, so it refines every value at once, and no value can go stale.
 *
 * A symbol never changes while a live value mentions it. Once none does, its dimension is dropped or given to a new
 * symbol; this is how a store's variable keeps one dimension. The live values are those that the operation at hand is
 * given, and the **roots**: what the callers will still read.
 */
import type { Integer } from "../model/integer.ts";
import { type Fact, Guard } from "./fact.ts";
import { AbstractInteger, type StateView } from "./integer.ts";
import type { Lattice } from "./lattice.ts";
import type { Comparison, NumericDomain } from "./numeric.ts";
import { bitOf, Dimensions, dimensionsOf, type Symbols } from "./symbols.ts";

/** What an instantiation with integers gives the engine. */
export interface Numeric {
  /** The domain of path conditions. */
  readonly domain: NumericDomain;
  /** The lattice of integers that mention no symbol. */
  readonly ranges: Lattice<AbstractInteger>;
  /** Whether a state has a valuation that agrees with one of some of its variables. */
  satisfies(state: unknown, valuation: (dimension: number) => Integer | undefined): boolean;
}

/** A path condition. */
export class Condition {
  /** A state of the numeric domain. */
  declare readonly state: unknown;
  /** The symbols in use. The state says nothing of any other dimension. */
  declare readonly symbols: Symbols;
  /** With partitioning: a hash of the tests on the way here. It only decides what is joined, so it may collide. */
  declare readonly label: number;
  /** With partitioning: the number of paths that go through the same code beside this one. */
  declare readonly width: number;

  /** By default no partition is kept apart. */
  constructor(state: unknown, symbols: Symbols, label = 0, width = 1) {
    this.state = state;
    this.symbols = symbols;
    this.label = label;
    this.width = width;
  }

  /** The same partition with another state. */
  with(state: unknown, symbols: Symbols = this.symbols): Condition {
    return new Condition(state, symbols, this.label, this.width);
  }

  /** The same state in another partition. */
  labelled(label: number, width: number = this.width): Condition {
    return label === this.label && width === this.width ? this : new Condition(this.state, this.symbols, label, width);
  }
}

/** The label of a path after one more decision. */
export function extend(label: number, decision: number): number {
  return (Math.imul(Math.imul(label, 0x01000193) + decision + 1, 0x2c1b3c6d) >>> 4) + 1;
}

/** A value with the condition that gives its symbols their meaning. */
export interface Closed<T = unknown> {
  /** The value. */
  readonly value: T;
  /** Its path condition. */
  readonly condition: Condition;
}

/** A value that a caller will still read, and the roots below it. */
export class Root {
  declare readonly lattice: { symbols(value: unknown): Symbols };
  declare readonly value: unknown;
  declare readonly next: Root | null;
  /** The symbols of this root and of all below it, once they have been asked for. */
  declare symbols: Symbols | undefined;

  constructor(lattice: Root["lattice"], value: unknown, next: Root | null) {
    this.lattice = lattice;
    this.value = value;
    this.next = next;
    this.symbols = undefined;
  }
}

/** A root that keeps every symbol alive. */
export const ALL_LIVE: Root = new Root({ symbols: () => -1n }, undefined, null);

/** The registers of an abstract interpreter. One path serves an analyser, and is reset for each program. */
export class Path implements StateView {
  /** Absent in a language with no integers, whose values mention no symbol. */
  readonly numeric: Numeric | undefined;
  /** The domain of `state`. */
  readonly domain: NumericDomain;
  /** @internal What is known on the way here. */
  condition: Condition;
  /** @internal */
  roots: Root | null = null;
  /** @internal The program point under evaluation, where contexts need it; otherwise -1. */
  at = -1;
  /** @internal */
  dimensions: Dimensions = new Dimensions(0);
  /** @internal Whether tests label the path, for partitioning. */
  labels = false;
  readonly #symbols: AbstractInteger[] = [];
  #valuation?: Map<number, Integer>;

  /** Paths come from the engine. */
  constructor(numeric: Numeric | undefined) {
    this.numeric = numeric;
    this.domain = numeric?.domain as NumericDomain;
    this.condition = this.start;
  }

  /** The numeric state of the path condition. */
  get state(): unknown {
    return this.condition.state;
  }

  /** @internal The condition that says nothing. */
  get start(): Condition {
    return new Condition(this.numeric?.domain.top ?? null, 0n);
  }

  /** @internal The symbols that outlive whatever the current operation does. */
  get reserved(): Symbols {
    if (this.roots === null) return this.dimensions.parameters;
    const pending: Root[] = [];
    let root: Root | null = this.roots;
    for (; root !== null && root.symbols === undefined; root = root.next) pending.push(root);
    let symbols = root?.symbols ?? 0n;
    while ((root = pending.pop() ?? null) !== null) symbols = root.symbols = symbols | root.lattice.symbols(root.value);
    return symbols | this.dimensions.parameters;
  }

  /** @internal Starts an evaluation with no caller. */
  begin(condition: Condition = this.start, at = -1): void {
    this.condition = condition;
    this.roots = null;
    this.at = at;
  }

  /** @internal Computes something under another condition. */
  under<T>(condition: Condition, compute: () => T): T {
    const outer = this.condition;
    this.condition = condition;
    try {
      return compute();
    } finally {
      this.condition = outer;
    }
  }

  /** @internal The symbol that has a dimension. It is always the same object, so unchanged values stay identical. */
  symbol(dimension: number): AbstractInteger {
    while (this.#symbols.length <= dimension) {
      this.#symbols.push(new AbstractInteger({ kind: "variable", index: this.#symbols.length }, this));
    }
    return this.#symbols[dimension];
  }

  /** @internal A new symbol that equals the value, in the dimension `preferred` if that is not in use. */
  name(value: AbstractInteger, preferred = -1): AbstractInteger | undefined {
    const { symbols } = this.condition;
    const isFree = preferred >= 0 && (symbols & bitOf(preferred)) === 0n;
    return this.define(isFree ? preferred : this.dimensions.temporary(symbols), value);
  }

  /** @internal Gives a dimension that no live value mentions to a new symbol that equals the value. */
  define(dimension: number, value: AbstractInteger, isInUse = false): AbstractInteger | undefined {
    const { condition } = this;
    const state = this.domain.assign(condition.state, dimension, value.expressionIn(this));
    if (state === undefined) return undefined;
    this.condition = condition.with(state, isInUse ? condition.symbols : condition.symbols | bitOf(dimension));
    return this.symbol(dimension);
  }

  /** @internal Drops the symbols that are neither in `kept` nor reserved. */
  collect(kept: Symbols): void {
    if (this.condition.symbols !== kept) this.condition = this.restricted(this.condition, kept | this.reserved);
  }

  /** @internal The condition without the symbols that are not in `kept`. */
  restricted(condition: Condition, kept: Symbols): Condition {
    const dead = condition.symbols & ~kept;
    if (dead === 0n) return condition;
    return condition.with(this.domain.forget(condition.state, dimensionsOf(dead)), condition.symbols ^ dead);
  }

  /** @internal Adds a test to the path condition; false if it cannot hold. */
  assume(test: Comparison): boolean {
    return this.#goOn(this.domain.assume(this.condition.state, test));
  }

  /** @internal Adds the guards of a fact that are about `view`: this path, or a copy of it as it is now. */
  learn(fact: Fact, view: StateView): boolean {
    return this.#goOn(this.#where(this.condition.state, fact, view));
  }

  /** @internal With partitioning, adds a decision to the label of the path. */
  decide(decision: number): void {
    if (this.labels) this.condition = this.condition.labelled(extend(this.condition.label, decision));
  }

  /** @internal Whether `test`, which tests membership, passes with one value for each symbol that the state allows. */
  admitting(condition: Condition, test: () => boolean): boolean {
    const outer = this.#valuation;
    const valuation = this.#valuation = new Map<number, Integer>();
    try {
      return this.under(condition, test) &&
        (valuation.size === 0 || this.numeric!.satisfies(condition.state, (dimension) => valuation.get(dimension)));
    } finally {
      this.#valuation = outer;
    }
  }

  /** @internal */
  admit(dimension: number, value: Integer): boolean {
    const known = this.#valuation?.get(dimension) ?? value;
    this.#valuation?.set(dimension, known);
    return known === value;
  }

  #goOn(state: unknown): boolean {
    if (state !== undefined && state !== this.condition.state) this.condition = this.condition.with(state);
    return state !== undefined;
  }

  #where(state: unknown, { kind, claim, parts }: Fact, view: StateView): unknown {
    if (kind === "claim") {
      if (!(claim instanceof Guard) || claim.view !== view) return state;
      return claim.before === state ? claim.after : this.domain.assume(state, claim.test);
    }
    const first = this.#where(state, parts[0], view);
    if (kind === "and") return first === undefined ? undefined : this.#where(first, parts[1], view);
    const second = this.#where(state, parts[1], view);
    return first === undefined || second === undefined ? first ?? second : this.domain.join(first, second);
  }
}
