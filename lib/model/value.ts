/**
 * The values of Skel's own types. A tuple or a record is an array; a value of an unspecified type is whatever its
 * instantiation chooses, except `undefined`.
 */

/** The value `()`. */
export const UNIT: readonly never[] = Object.freeze([]);

/** The `point` of a value that the semantics built. */
export const BUILT = -1;

/** The `point` of an abstract value that stands for everything with its constructor. */
export const ANY = -2;

/** The `point` of an abstract value of a recursive type that is folded. */
export const FOLDED = -3;

/**
 * A constructor with its argument, or a closure with what it captures. A node of the program is one too, and is its
 * own abstraction. An abstract value lists its alternatives through `next`, by ascending `tag` and `point`.
 */
export class Variant {
  /** The constructor's place in its declaration. */
  declare readonly tag: number;
  /** Its argument; `UNIT` if it has none. */
  declare payload: unknown;
  /** Its program point, numbered in preorder from 0; negative if it is no part of the program. */
  declare readonly point: number;
  /** For a program point, the number of points in its subterm. For a built abstract value, its weight. */
  declare size: number;
  /** The next alternative. Always `null` in a concrete value. */
  declare next: Variant | null;
  /** For a term that the semantics built: the program point that it was evaluating. Otherwise -1. */
  declare readonly origin: number;

  /** By default a single alternative that is no part of the program. */
  constructor(
    tag: number,
    payload: unknown,
    point: number = BUILT,
    size = 1,
    next: Variant | null = null,
    origin = -1,
  ) {
    this.tag = tag;
    this.payload = payload;
    this.point = point;
    this.size = size;
    this.next = next;
    this.origin = origin;
  }

  /** This alternative without the others. */
  alone(): Variant {
    return this.next === null ? this : new Variant(this.tag, this.payload, this.point, this.size, null, this.origin);
  }

  /** Each alternative, alone. */
  alternatives(): Variant[] {
    const all = [this.alone()];
    for (let each = this.next; each !== null; each = each.next) all.push(each.alone());
    return all;
  }
}

/** The nearest program point to a term: its own, or else its origin; -1 if it has neither, or has several. */
export function nearestPoint({ point, origin, next }: Variant): number {
  return next !== null ? -1 : point >= 0 ? point : origin;
}
