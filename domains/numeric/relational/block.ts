/** What a relational domain supplies: operations on the few variables that are related to one another. */
import type { Integer } from "../../../lib/mod.ts";
import type { Constraint } from "../domain.ts";
import type { Linear, Terms } from "./linear.ts";

/** A set of valuations, never empty, of some variables. A list of blocks with no variable in common is their product. */
export interface Block {
  /** Ascending. A negative variable is a temporary of one operation. */
  readonly variables: readonly number[];
  /** How many of the widenings that made this block `crept`. */
  readonly strain: number;
}

/**
 * `"inward"` gives a bound on the integer points. `"outward"` gives one on the rational points too, as the lattice
 * operations need, because the order compares those.
 */
export type Rounding = "inward" | "outward";

/** The outcome of widening one group of blocks. */
export interface Widened<B> {
  /** The widened product. */
  readonly blocks: readonly B[];
  /** Whether the step kept what a chain that must stop cannot keep for ever, such as a bound that moved. */
  readonly crept: boolean;
}

/**
 * Operations take the product of `parts`, in which a variable of no part is free, and return it split into the
 * smallest independent blocks, less those that say nothing. Any that builds blocks may throw `TooLarge`.
 */
export interface Algebra<B extends Block> {
  /** As `--domain` spells it. */
  readonly name: string;
  /** Whether a block can hold an inequality. */
  readonly isOrdered: boolean;
  /** The same algebra under tighter limits, if its cost calls for one. It makes the joins of crowded states. */
  readonly frugal?: Algebra<B>;
  /** An upper bound of terms over the block's variables. */
  upper(block: B, terms: Terms, rounding: Rounding): Integer;
  /** Adds constraints, each with at least one term. */
  constrain(parts: readonly B[], constraints: readonly Constraint[]): readonly B[] | undefined;
  /** Assigns a form that has terms; `undefined` if the algebra knows no better way than adding an equality. */
  assign?(parts: readonly B[], target: number, form: Linear): readonly B[] | undefined;
  /** Keeps some of the block's variables, given in ascending order. */
  project(block: B, kept: readonly number[]): readonly B[];
  /** Gives each variable the name at its position. */
  rename(block: B, names: readonly number[]): B;
  /** Whether two blocks over the same variables are one set. */
  equal(a: B, b: B): boolean;
  /** Whether the product of `parts`, which cover the block's variables, is within the block. */
  entails(parts: readonly B[], block: B): boolean;
  /** The least upper bound of two products. */
  join(a: readonly B[], b: readonly B[]): readonly B[];
  /** Widens by a product that contains `previous`. A chain of `cautious` steps stops, whether or not bounds creep. */
  widen(previous: readonly B[], next: readonly B[], cautious: boolean): Widened<B>;
  /** A product between `next` and `widened`, where a heuristic finds one that still lets the chain stop. */
  tighten?(previous: readonly B[], next: readonly B[], widened: readonly B[]): readonly B[] | undefined;
  /** A system with no redundant member. */
  constraints(block: B): Constraint[];
  /** Constraints that hold of the block's integer points, and not of all its rational ones. */
  integerCuts?(block: B): Constraint[];
  /** Whether the block is far enough below the size limit to be worked on. */
  hasRoom(block: B): boolean;
}

/** An exact result would pass a size limit. The message names the limit. */
export class TooLarge extends Error {}

/** Throws `TooLarge` if `count` is past `limit`. */
export function checkSize(count: number, limit: number, unit: string): void {
  if (count > limit) throw new TooLarge(`more than ${limit} ${unit}`);
}

/** The most variables in one block of zones, octagons or equalities, whose cost is polynomial. */
export const MOST_VARIABLES = 128;

/** The union of two ascending lists. */
export function union(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a.length === 0) return b;
  const all: number[] = [];
  let i = 0;
  for (let j = 0; j < b.length; j++) {
    while (i < a.length && a[i] < b[j]) all.push(a[i++]);
    if (i < a.length && a[i] === b[j]) i++;
    all.push(b[j]);
  }
  while (i < a.length) all.push(a[i++]);
  return all.length === a.length ? a : all;
}

/** Sorts numbers into ascending order, in place. */
export function ascending(numbers: number[]): number[] {
  return numbers.sort((a, b) => a - b);
}

/** The variables of a product and of some constraints or forms, ascending. */
export function scopeOf(parts: readonly Block[], uses: readonly { readonly terms: Terms }[] = []): readonly number[] {
  let scope: readonly number[] = [];
  if (parts.length > 16) scope = ascending(parts.flatMap((part) => part.variables));
  else for (let i = 0; i < parts.length; i++) scope = union(scope, parts[i].variables);
  for (let i = 0; i < uses.length; i++) scope = union(scope, uses[i].terms.map((term) => term[0]));
  return scope;
}

/** Whether two lists have the same items in the same order. */
export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** For each of `count` items, the least item that a chain of `links` connects it to. A link connects all it lists. */
export function leadersOf(count: number, links: readonly (readonly number[])[]): number[] {
  const leaders: number[] = [];
  for (let item = 0; item < count; item++) leaders.push(item);
  const find = (item: number): number => {
    while (leaders[item] !== item) item = leaders[item] = leaders[leaders[item]];
    return item;
  };
  for (const link of links) {
    for (let i = 1; i < link.length; i++) {
      const a = find(link[0]), b = find(link[i]);
      leaders[Math.max(a, b)] = Math.min(a, b);
    }
  }
  for (let item = 0; item < count; item++) leaders[item] = leaders[leaders[item]];
  return leaders;
}
