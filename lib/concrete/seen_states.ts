/** Tells whether a search has been in a state before, so that paths which meet go on as one. */
import { Variant } from "../model/value.ts";

/** A continuation, as the machine keeps it. */
export interface Continuation {
  readonly resume: unknown;
  readonly locals: readonly unknown[];
  readonly next: Continuation | undefined;
}

/** Past this many states and parts of states, all are forgotten. That costs only time. */
const MOST_KNOWN = 2_000_000;

/** After this many new states in a row, the search is taken to have no paths that meet, and is looked at less. */
const WINDOW = 2_000;

/** The most states that then pass unseen between two such windows. */
const LONGEST_REST = 64 * WINDOW;

/** A `Map` would take it for zero. */
const NEGATIVE_ZERO = Symbol("-0");

/**
 * Gives equal values one number (hash-consing). Constructors and arrays, and so tuples, closures of the semantics and
 * vectors, are equal by their contents. Any other object is equal only to itself, since a type may rely on its identity.
 */
export class SeenStates {
  #numbers = new WeakMap<object, number>();
  readonly #byContents = new Map<unknown, number>();
  readonly #atoms = new Map<unknown, number>();
  readonly #seen = new Set<string>();
  #count = 0;
  #misses = 0;
  #rest = WINDOW;
  #resting = 0;

  /** Whether these values have come with this continuation before. It may forget, and so say no, but never errs by yes. */
  repeats(values: readonly unknown[], continuation: Continuation | undefined): boolean {
    if (this.#resting > 0) {
      this.#resting--;
      return false;
    }
    if (this.#seen.size + this.#byContents.size + this.#atoms.size > MOST_KNOWN) this.#forget();
    const state = `${this.#ofContinuation(continuation)}:${values.map((value) => this.#of(value))}`;
    if (this.#seen.has(state)) {
      this.#misses = 0;
      this.#rest = WINDOW;
      return true;
    }
    this.#seen.add(state);
    if (++this.#misses === WINDOW) {
      this.#misses = 0;
      this.#resting = this.#rest;
      this.#rest = Math.min(2 * this.#rest, LONGEST_REST);
    }
    return false;
  }

  #forget(): void {
    this.#numbers = new WeakMap();
    for (const table of [this.#byContents, this.#atoms, this.#seen]) table.clear();
  }

  #numberIn(table: Map<unknown, number>, key: unknown): number {
    let number = table.get(key);
    if (number === undefined) table.set(key, number = ++this.#count);
    return number;
  }

  #ofContinuation(top: Continuation | undefined): number {
    const fresh: Continuation[] = [];
    let frame = top;
    for (; frame !== undefined && !this.#numbers.has(frame); frame = frame.next) fresh.push(frame);
    let number = frame === undefined ? 0 : this.#numbers.get(frame)!;
    for (const each of fresh.reverse()) {
      number = this.#numberIn(this.#byContents, `${number}<${this.#of(each.resume)}<${this.#of(each.locals)}`);
      this.#numbers.set(each, number);
    }
    return number;
  }

  /** The number of a value, unless its parts must be numbered first. */
  #known(value: unknown): number | undefined {
    if (Object(value) !== value) return this.#numberIn(this.#atoms, Object.is(value, -0) ? NEGATIVE_ZERO : value);
    let number = this.#numbers.get(value as object);
    const hasParts = Array.isArray(value) || (value instanceof Variant && value.point < 0);
    if (number === undefined && !hasParts) this.#numbers.set(value as object, number = ++this.#count);
    return number;
  }

  /** It uses no recursion. */
  #of(root: unknown): number {
    const pending = [root];
    while (pending.length > 0) {
      const value = pending[pending.length - 1] as Variant | unknown[];
      if (this.#known(value) !== undefined) {
        pending.pop();
        continue;
      }
      const waiting = pending.length;
      let key = value instanceof Variant ? `${value.tag}@${value.origin}` : "";
      for (const part of value instanceof Variant ? [value.payload] : value) {
        const number = this.#known(part);
        if (number === undefined) pending.push(part);
        key += ` ${number}`;
      }
      if (pending.length === waiting) this.#numbers.set(value, this.#numberIn(this.#byContents, key));
    }
    return this.#known(root)!;
  }
}
