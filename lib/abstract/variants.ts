import type { AbstractContext } from "../instantiation/context.ts";
import { ANY, BUILT, UNIT, Variant } from "../model/value.ts";
import type { Sort } from "../staging/sort.ts";
import type { Limits } from "./lattice.ts";
import { HEAVIEST, Lifted, type Traits } from "./lifted.ts";

/** How many constructors deep a value that was too heavy is kept. */
const DEPTH_WHEN_CUT = 4;

/** Values of a recursive type may be large, so each level of an operation on them counts against the budget. */
const WORK_PER_VISIT = 0.5;

/** What a variant's lattice knows of its sort beyond its traits. */
export interface VariantRole {
  /** Its values may hold values of the same sort. */
  readonly recursive: boolean;
  /** Programs have values of it. */
  readonly program: boolean;
  /** Charges the running analysis, in units of about a microsecond. */
  work(units: number): void;
}

/** Links alternatives that were made for the purpose. */
function link(cells: readonly Variant[]): Variant | undefined {
  for (let i = 1; i < cells.length; i++) cells[i - 1].next = cells[i];
  return cells[0];
}

function copy(cell: Variant): Variant {
  return new Variant(cell.tag, cell.payload, cell.point, cell.size);
}

/**
 * Variants and closures: for each constructor, `ANY`, or else some program points and at most one built value. A point
 * is below no built value, since what is recorded at a point must not be lost.
 */
export class VariantLattice extends Lifted {
  readonly #role: VariantRole;
  readonly #latticeOf: (sort: Sort) => Lifted;
  readonly #payloads: Lifted[] = [];
  #top?: Variant;

  constructor(sort: Sort, traits: Traits, role: VariantRole, latticeOf: (sort: Sort) => Lifted) {
    super(sort, traits);
    this.#role = role;
    this.#latticeOf = latticeOf;
  }

  /** The lattice of a constructor's argument. */
  payload(tag: number): Lifted {
    return this.#payloads[tag] ??= this.#latticeOf(this.sort.cases.find((each) => each.tag === tag)!.payload);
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
  build(tag: number, payload: unknown): Variant {
    const cell = this.#cell(tag, payload);
    return cell.size > HEAVIEST ? this.#cell(tag, this.payload(tag).lighten(payload, DEPTH_WHEN_CUT)) : cell;
  }

  leq(a: unknown, b: unknown): boolean {
    if (a === b) return true;
    let bound = b as Variant | null;
    for (let cell = a as Variant | null; cell !== null; cell = cell.next) {
      const { tag, point } = cell;
      while (bound !== null && (bound.tag < tag || (bound.tag === tag && bound.point !== ANY && bound.point < point))) {
        bound = bound.next;
      }
      if (bound === null || bound.tag !== tag) return false;
      if (bound.point === ANY) continue;
      if (bound.point !== point || (point === BUILT && !this.payload(tag).leq(cell.payload, bound.payload))) {
        return false;
      }
    }
    return true;
  }

  merge(a: unknown, b: unknown, limits: Limits | undefined): unknown {
    if (a === b) return a;
    if (this.#role.recursive) this.#role.work(WORK_PER_VISIT);
    let left = a as Variant | null;
    let right = b as Variant | null;
    let first: Variant | undefined;
    let last: Variant | undefined;
    while (left !== null || right !== null) {
      const order = left === null ? 1 : right === null ? -1 : left.tag - right.tag || left.point - right.point;
      const taken = (order <= 0 ? left : right)!;
      if (last === undefined || last.point !== ANY || last.tag !== taken.tag) {
        const cell = order === 0 && taken.point === BUILT
          ? this.build(taken.tag, this.payload(taken.tag).merge(taken.payload, right!.payload, limits))
          : copy(taken);
        if (last === undefined) first = cell;
        else last.next = cell;
        last = cell;
      }
      if (order <= 0) left = left!.next;
      if (order >= 0) right = right!.next;
    }
    return first;
  }

  map(value: unknown, change: (lattice: Lifted, part: unknown) => unknown): unknown {
    const first = value as Variant;
    if (this.#role.recursive) this.#role.work(WORK_PER_VISIT);
    if (first.next === null) {
      const payload = first.point === BUILT ? change(this.payload(first.tag), first.payload) : first.payload;
      return payload === first.payload ? first : payload === undefined ? undefined : this.#cell(first.tag, payload);
    }
    const cells: Variant[] = [];
    let changed = false;
    for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
      const payload = cell.point === BUILT ? change(this.payload(cell.tag), cell.payload) : cell.payload;
      changed ||= payload !== cell.payload;
      if (payload !== undefined) cells.push(payload === cell.payload ? copy(cell) : this.#cell(cell.tag, payload));
    }
    return changed ? link(cells) : value;
  }

  override cut(value: unknown, depth: number): unknown {
    if (!this.#role.recursive) return super.cut(value, depth);
    if (depth > 0) return super.cut(value, depth - 1);
    const cells = (value as Variant).alternatives().map((cell) => cell.point === BUILT ? this.#any(cell.tag) : cell);
    return cells.reduce((all, cell) => this.join(all, cell) as Variant);
  }

  override weight(value: unknown): number {
    let total = 0;
    for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
      total += cell.point === BUILT ? cell.size : 0;
    }
    return total;
  }

  key(value: unknown, depth: number): string {
    if (!this.traits.keyed) return "";
    return this.#text(value, (cell) => depth > 0 ? this.payload(cell.tag).key(cell.payload, depth - 1) : "");
  }

  shape(value: unknown): string {
    const isOpaque = this.#role.recursive || this.#role.program;
    return this.#text(value, (cell) => isOpaque ? "" : this.payload(cell.tag).shape(cell.payload));
  }

  abstract(value: unknown, context: AbstractContext, depth: number = HEAVIEST): unknown {
    const { tag, payload, point } = value as Variant;
    if (point >= 0) return context.program.nodes[point];
    return depth === 0 ? this.#any(tag) : this.build(tag, this.payload(tag).abstract(payload, context, depth - 1));
  }

  contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    const { tag, payload, point } = value as Variant;
    for (let cell = abstract as Variant | null; cell !== null; cell = cell.next) {
      if (cell.tag !== tag) continue;
      if (cell.point === ANY) return true;
      if (cell.point === point && (point >= 0 || this.payload(tag).contains(cell.payload, payload, context))) {
        return true;
      }
    }
    return false;
  }

  #any(tag: number): Variant {
    return new Variant(tag, this.payload(tag).top, ANY);
  }

  #cell(tag: number, payload: unknown): Variant {
    return new Variant(tag, payload, BUILT, this.traits.deep ? 1 + this.payload(tag).weight(payload) : 0);
  }

  #text(value: unknown, inner: (cell: Variant) => string): string {
    let text = "";
    for (let cell = value as Variant | null; cell !== null; cell = cell.next) {
      text += cell.point >= 0 ? `@${cell.point}` : cell.point === ANY ? `*${cell.tag}` : `#${cell.tag}(${inner(cell)})`;
    }
    return text;
  }
}
