import type { Sort } from "../model/sort.ts";
import { ANY, BUILT, UNIT, Variant } from "../model/value.ts";
import type { Manner } from "./manner.ts";
import type { AbstractContext } from "./context.ts";
import { AbstractInteger, hasPart, type StateView } from "./integer.ts";
import type { Limits } from "./lattice.ts";
import { type Change, type Family, HEAVIEST, Lifted, oneSided, type Traits, type Unifier } from "./lifted.ts";
import type { Symbols } from "./symbols.ts";

/** The key, among the parts of a variant, of the integer that the engine adds to it. */
export const OWN_INTEGER = -1;

/**
 * The first of several alternatives, with an integer that equals the tag of the concrete value. A `match` adds the tag
 * that it finds to the path condition, and so narrows every place that holds the value.
 */
class Selected extends Variant {
  declare readonly selector: AbstractInteger;

  constructor({ tag, payload, point, size, next, origin }: Variant, selector: AbstractInteger) {
    super(tag, payload, point, size, next, origin);
    this.selector = selector;
  }
}

/** Links alternatives that were made for the purpose. */
function link(cells: readonly Variant[]): Variant | undefined {
  for (let i = 1; i < cells.length; i++) cells[i - 1].next = cells[i];
  return cells[0];
}

function copy({ tag, payload, point, size, origin }: Variant): Variant {
  return new Variant(tag, payload, point, size, null, origin);
}

function selectorOf(value: Variant): AbstractInteger {
  if (value instanceof Selected) return value.selector;
  let last = value;
  while (last.next !== null) last = last.next;
  return AbstractInteger.within({ low: value.tag, high: last.tag });
}

/** Naming such an integer would drop the runs in which it has no value, even those that take another alternative. */
function isPartial({ expression }: AbstractInteger): boolean {
  return hasPart(expression, (part) => part.kind === "binary" && !"+-*&|^".includes(part.operator));
}

/**
 * Variants and closures: for each constructor, `ANY`, or else some program points and at most one built value. A point
 * is below no built value, since what is recorded at a point must not be lost.
 */
export class VariantLattice extends Lifted {
  /** Programs have values of it. */
  readonly isProgram: boolean;
  /** What the language says of the type. */
  readonly manner: Manner;
  /** By tag, if only some constructors keep paths apart: the bit that a constructor adds to a shape. */
  readonly #bits?: readonly number[];
  /** Whether a value with several alternatives gets a selector. */
  readonly #selects: boolean;
  readonly #payloads: Lifted[] = [];
  #top?: Variant;

  constructor(sort: Sort, traits: Traits, family: Family, isProgram: boolean) {
    super(sort, traits, family);
    this.isProgram = isProgram;
    const { keepsApart } = this.manner = family.mannerOf(sort);
    this.#bits = keepsApart && sort.cases.map(({ name }) => 1 << (keepsApart.indexOf(name) + 1));
    this.#selects = traits.symbolic && !isProgram && sort.kind === "variant";
  }

  /** The lattice of a constructor's argument. */
  payload(tag: number): Lifted {
    return this.#payloads[tag] ??= this.family.of(this.sort.cases.find((each) => each.tag === tag)!.payload);
  }

  get top(): unknown {
    if (this.#top === undefined) {
      // Stored before it is filled: the ⊤ of a recursive type is cyclic.
      const cells = this.sort.cases.map(({ tag }) => new Variant(tag, UNIT, ANY));
      this.#top = link(cells);
      for (const cell of cells) cell.payload = this.payload(cell.tag).top;
    }
    return this.#top;
  }

  /** A constructor applied to an abstract value. */
  build(tag: number, payload: unknown, origin = -1): Variant {
    return this.cell(tag, this.payload(tag).bounded(payload), origin);
  }

  /** Whether a value is plainly ⊤. */
  isTop(value: Variant): boolean {
    if (value instanceof Selected) return false;
    const cells = value.alternatives();
    return cells.length === this.sort.cases.length && cells.every(({ point }) => point === ANY);
  }

  /** The alternatives that a `match` must try. */
  alternativesOf(value: Variant): Variant {
    return value;
  }

  /** Adds to the path that a value is one of its alternatives, and gives that alone; `undefined` if it cannot be. */
  select(value: Variant, cell: Variant): Variant | undefined {
    const { path } = this.family;
    if (value instanceof Selected) {
      const right = AbstractInteger.of(cell.tag).expression;
      if (!path.assume({ kind: "compare", operator: "==", left: value.selector.expression, right })) return undefined;
      path.decide(cell.tag);
    }
    if (cell.point !== ANY || !this.#selects) return cell.alone();
    const payload = this.payload(cell.tag).adopt(cell.payload, path);
    return payload === cell.payload ? cell.alone() : this.cell(cell.tag, payload);
  }

  override possible(value: unknown): unknown {
    return this.feasible(value as Variant);
  }

  /** The alternatives that the path allows, with no selector. */
  feasible(value: Variant): Variant {
    if (!(value instanceof Selected)) return value;
    const { domain, state } = this.family.path;
    const left = value.selector.expression;
    const isPossible = ({ tag }: Variant): boolean =>
      domain.assume(state, { kind: "compare", operator: "==", left, right: AbstractInteger.of(tag).expression }) !==
        undefined;
    const cells = value.alternatives().filter(isPossible);
    // With no alternative left the value is in no run, and any value will do for it.
    return link((cells.length > 0 ? cells : [value]).map(copy))!;
  }

  leq(a: unknown, b: unknown, isLoose = false): boolean {
    if (a === b) return true;
    let bound = b as Variant | null;
    for (let cell = a as Variant | null; cell !== null; cell = cell.next) {
      const { tag, point } = cell;
      while (bound !== null && (bound.tag < tag || (bound.tag === tag && bound.point !== ANY && bound.point < point))) {
        bound = bound.next;
      }
      if (bound === null || bound.tag !== tag) return false;
      if (bound.point === ANY) continue;
      if (bound.point !== point || (bound.origin >= 0 && bound.origin !== cell.origin)) return false;
      if (point === BUILT && !this.payload(tag).leq(cell.payload, bound.payload, isLoose)) return false;
    }
    return true;
  }

  merge(a: unknown, b: unknown, limits: Limits | undefined, unifier?: Unifier, depth = 0): unknown {
    if (a === b) return a;
    let left = a as Variant | null;
    let right = b as Variant | null;
    let first: Variant | undefined;
    let last: Variant | undefined;
    while (left !== null || right !== null) {
      const order = left === null ? 1 : right === null ? -1 : left.tag - right.tag || left.point - right.point;
      const taken = (order <= 0 ? left : right)!;
      if (last === undefined || last.point !== ANY || last.tag !== taken.tag) {
        let cell: Variant;
        if (taken.point !== BUILT) cell = copy(taken);
        else {
          const inner = this.payload(taken.tag);
          const payload = order === 0
            ? inner.merge(taken.payload, right!.payload, limits, unifier, depth)
            : oneSided(inner, taken.payload, order < 0 ? "left" : "right", limits, unifier, depth);
          cell = this.cell(taken.tag, payload, order !== 0 || taken.origin === right!.origin ? taken.origin : -1);
        }
        if (last === undefined) first = cell;
        else last.next = cell;
        last = cell;
      }
      if (order <= 0) left = left!.next;
      if (order >= 0) right = right!.next;
    }
    if (unifier === undefined || !this.#selects || first!.next === null) return first;
    return new Selected(first!, unifier.integers(selectorOf(a as Variant), selectorOf(b as Variant)));
  }

  map(value: unknown, change: Change): unknown {
    const first = value as Variant;
    if (first.next === null) {
      if (first.point !== BUILT) return first;
      const payload = change(this.payload(first.tag), first.payload, first.tag);
      if (payload === first.payload) return first;
      return payload === undefined ? undefined : this.cell(first.tag, payload, first.origin);
    }
    const cells: Variant[] = [];
    let changed = false;
    for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
      const payload = cell.point === BUILT ? change(this.payload(cell.tag), cell.payload, cell.tag) : cell.payload;
      changed ||= payload !== cell.payload;
      if (payload === cell.payload) cells.push(copy(cell));
      else if (payload !== undefined) cells.push(this.cell(cell.tag, payload, cell.origin));
    }
    if (!(first instanceof Selected) || cells.length < 2) return changed ? link(cells) : value;
    const selector = change(this.family.integers!, first.selector, OWN_INTEGER) as AbstractInteger | undefined;
    return !changed && selector === first.selector ? value : selector && new Selected(link(cells)!, selector);
  }

  override symbols(value: unknown): Symbols {
    const { tag, payload, point, next } = value as Variant;
    return next === null && point === BUILT ? this.payload(tag).symbols(payload) : super.symbols(value);
  }

  override detach(value: unknown): unknown {
    return super.detach(this.feasible(value as Variant));
  }

  override lend(value: unknown, loan: StateView): unknown {
    return super.lend(this.feasible(value as Variant), loan);
  }

  override adopt(value: unknown, loan: StateView, namesAll = false): unknown {
    const first = value as Variant;
    if (!this.traits.symbolic || first instanceof Selected) return value;
    if (first.next === null) return super.adopt(this.#opened(first), loan, namesAll);
    const total = this.mapIntegers(first, (integer) => isPartial(integer) ? integer.detached() : integer) as Variant;
    const cells = link(total.alternatives().map((cell) => copy(this.#opened(cell))));
    const adopted = super.adopt(cells, loan, namesAll) as Variant | undefined;
    if (adopted === undefined || adopted.next === null || !this.#selects) return adopted;
    return new Selected(adopted, this.family.path.name(selectorOf(adopted))!);
  }

  override weight(value: unknown): number {
    let total = 0;
    for (let cell = value as Variant | null; cell !== null && this.traits.deep; cell = cell.next) {
      total += cell.point === BUILT ? cell.size : 0;
    }
    return total;
  }

  key(value: unknown, depth: number): string {
    if (!this.traits.keyed) return "";
    return this.text(value, (cell) => depth > 0 ? this.payload(cell.tag).key(cell.payload, depth - 1) : "");
  }

  shape(value: unknown, isCoarse = false): string {
    if (this.#bits) return `${this.#bitsOf(value as Variant)}`;
    return this.text(value, (cell) => this.isOpaque ? "" : this.payload(cell.tag).shape(cell.payload, isCoarse));
  }

  override isAlike(a: unknown, b: unknown): boolean {
    const x = a as Variant, y = b as Variant;
    if (this.#bits) return this.#bitsOf(x) === this.#bitsOf(y);
    if (x.next !== null || y.next !== null) return super.isAlike(a, b);
    if (x.tag !== y.tag || x.point !== y.point || x.origin !== y.origin) return false;
    return x.point !== BUILT || this.isOpaque || this.payload(x.tag).isAlike(x.payload, y.payload);
  }

  override outline(value: unknown, constants: boolean): string {
    return this.text(value, (cell) => this.payload(cell.tag).outline(cell.payload, constants && !this.isOpaque));
  }

  abstract(value: unknown, context: AbstractContext, depth: number = HEAVIEST): unknown {
    const { tag, payload, point, origin } = value as Variant;
    if (point >= 0) return context.program.nodes[point];
    if (depth === 0) return new Variant(tag, this.payload(tag).top, ANY);
    return this.build(tag, this.payload(tag).abstract(payload, context, depth - 1), origin);
  }

  contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    const { tag, payload, point } = value as Variant;
    if (abstract instanceof Selected && !abstract.selector.admits(tag)) return false;
    for (let cell = abstract as Variant | null; cell !== null; cell = cell.next) {
      if (cell.tag !== tag) continue;
      if (cell.point === ANY) return true;
      if (cell.point === point && (point >= 0 || this.payload(tag).contains(cell.payload, payload, context))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the shape of a value stops at its constructor. */
  protected get isOpaque(): boolean {
    return this.isProgram;
  }

  protected cell(tag: number, payload: unknown, origin = -1): Variant {
    return new Variant(tag, payload, BUILT, this.traits.deep ? 1 + this.payload(tag).weight(payload) : 0, null, origin);
  }

  protected text(value: unknown, inner: (cell: Variant) => string): string {
    let text = "";
    for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
      if (cell.point >= 0) text += `@${cell.point}`;
      else if (cell.point !== BUILT) text += `*${cell.tag}`;
      else text += `#${cell.tag}${cell.origin < 0 ? "" : `@${cell.origin}`}(${inner(cell)})`;
    }
    return text;
  }

  #bitsOf(value: Variant): number {
    let bits = 0;
    for (let cell: Variant | null = value; cell !== null; cell = cell.next) bits |= this.#bits![cell.tag];
    return bits;
  }

  /** A constructor around any integer, in the form whose integer can have a symbol. */
  #opened(cell: Variant): Variant {
    const opens = cell.point === ANY && this.#selects && cell.payload instanceof AbstractInteger;
    return opens ? this.cell(cell.tag, cell.payload) : cell;
  }
}
