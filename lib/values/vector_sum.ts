/** Sums over the entries of vectors. That of each node is kept, so a vector costs only what is new in it. */
import { EMPTY, type Vector } from "./vector.ts";

/** One way to sum up immutable values. */
export class VectorSum<M extends NonNullable<unknown>> {
  readonly #zero: M;
  readonly #sum: (a: M, b: M) => M;
  readonly #known = new WeakMap<object, M>();
  /** A run of writes asks only about the latest vector. Keeping that one apart spares the weak map, which is slow. */
  #latest: object = EMPTY;
  #total: M;

  /** `zero` is the sum of nothing. */
  constructor(zero: M, sum: (a: M, b: M) => M) {
    this.#zero = this.#total = zero;
    this.#sum = sum;
  }

  /** The sum of `measureOf` over the entries. A vector must always be given the same `measureOf`. */
  of<T>(vector: Vector<T>, measureOf: (value: T) => M): M {
    return vector === this.#latest ? this.#total : this.remember(vector, this.#ofNode(vector, measureOf));
  }

  /** The sum of a vector, if that needs no work. */
  known(vector: object): M | undefined {
    return vector === this.#latest ? this.#total : this.#known.get(vector);
  }

  /** Takes a vector's sum from a caller that has worked it out, and gives it. */
  remember(vector: object, total: M): M {
    this.#latest = vector;
    return this.#total = total;
  }

  #ofNode<T>(node: Vector<T>, measureOf: (value: T) => M): M {
    let total = node === EMPTY ? this.#zero : this.#known.get(node);
    if (total !== undefined) return total;
    total = this.#zero;
    for (let slot = 1; slot < node.length; slot++) {
      const item = node[slot];
      if (item === undefined) continue;
      total = this.#sum(total, node[0] === 0 ? measureOf(item as T) : this.#ofNode(item as Vector<T>, measureOf));
    }
    this.#known.set(node, total);
    return total;
  }
}
