/**
 * Cells by label, as heaps and maps keep them. A group of cells stands for one table, such as an object. Its member
 * with a label is in the cell of that label or in the cell `OTHER`, which stands for any number of members.
 */
import { AbstractInteger, type Lifted, type Path, type Program, type Resolver, type Sort } from "../../lib/mod.ts";
import { get, set, type Vector } from "../../lib/values/vector.ts";
import { constantsOf, joinAll } from "./constants.ts";

/** The label of the members whose own label is not known. */
export const OTHER = "*";

/** The labels that an abstract key may have; `undefined` for any. */
export type Labels = readonly string[] | undefined;

/** A text that is longer, or a number that is larger, gets no cell of its own. So there are finitely many cells. */
const UNBOUNDED = /^.{48}|\d{3}/s;

/** The label of a concrete key. Keys are equal if their labels are. */
export function labelOf(resolver: Resolver, sort: Sort, key: unknown, program: Program): string {
  return `.${resolver.show(sort, key, program)}`;
}

/** The labels of an abstract key. */
export function labelsOf(resolver: Resolver, sort: Sort, key: unknown, program: Program): Labels {
  const labels = constantsOf(resolver, sort, key)?.map((each) => labelOf(resolver, sort, each, program));
  const isFromProgram = resolver.baseType(sort)?.exact;
  return isFromProgram || !labels?.some((label) => UNBOUNDED.test(label)) ? labels : undefined;
}

/** Whether a cell stands for several members at once. */
export function isSummary(key: number): boolean {
  return key % 2 === 1;
}

/** The labels that two sets share. It is `a` itself if that is all of them. */
export function common(a: ReadonlySet<string>, b: ReadonlySet<string>): ReadonlySet<string> {
  return a.isSubsetOf(b) ? a : a.intersection(b);
}

/** Gives out the keys of cells. */
export class Group {
  /** The key of each label that has been asked for. */
  readonly keys: Map<string, number> = new Map();
  readonly #next: () => number;
  readonly #isMany: boolean;

  /** `next` counts the cells of the container. With `isMany`, the group stands for several tables. */
  constructor(next: () => number, isMany = false) {
    this.#next = next;
    this.#isMany = isMany;
  }

  /** The key of a label's cell. */
  key(label: string): number {
    if (!this.keys.has(label)) this.keys.set(label, 2 * this.#next() + (this.#isMany || label === OTHER ? 1 : 0));
    return this.keys.get(label)!;
  }

  /** The keys of the cells that may hold a member with one of these labels. Any label is that of a key, not of an index. */
  holding(labels: Labels): number[] {
    const all = labels ?? [...this.keys.keys()].filter((label) => label.startsWith("."));
    return [...all, OTHER].flatMap((label) => this.keys.get(label) ?? []);
  }
}

/** Reads and writes the cells of one container, for a primitive that is `onPath`. */
export class Cells {
  /** As they are now. */
  cells: Vector<unknown>;
  readonly #members: Lifted;
  readonly #path: Path | undefined;

  /** Without a path, every value stays detached. */
  constructor(cells: Vector<unknown>, members: Lifted, path: Path | undefined) {
    this.cells = cells;
    this.#members = members;
    this.#path = path;
  }

  /** What some cells hold. Only a cell that is alone and no summary gives its own symbols. */
  read(keys: readonly number[]): unknown {
    const present = keys.filter((key) => get(this.cells, key) !== undefined);
    if (present.length === 0) return undefined;
    const values = present.map((key) => get(this.cells, key));
    const lattice = this.#latticeOf(values[0]);
    if (present.length === 1 && !isSummary(present[0])) return lattice.withoutClaims(values[0]);
    return this.held(joinAll(lattice, values.map((value) => lattice.detach(value))));
  }

  /** A strong update; `undefined` empties the cell. */
  replace(key: number, value: unknown): void {
    const member = value === undefined
      ? value
      : isSummary(key)
      ? this.#latticeOf(value).detach(value)
      : this.held(value);
    this.cells = set(this.cells, key, member);
  }

  /** A weak update. */
  add(key: number, value: unknown): void {
    const lattice = this.#latticeOf(value);
    const old = get(this.cells, key);
    this.replace(
      key,
      old === undefined ? lattice.detach(value) : lattice.join(lattice.detach(old), lattice.detach(value)),
    );
  }

  /** The value as the path holds it: with a symbol for each integer. */
  held(value: unknown): unknown {
    const lattice = this.#latticeOf(value);
    return this.#path === undefined ? value : lattice.adopt(lattice.withoutClaims(value), this.#path, true);
  }

  #latticeOf(value: unknown): Lifted {
    return value instanceof AbstractInteger ? this.#members.family.integers! : this.#members;
  }
}
