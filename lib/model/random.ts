import { type Integer, integer } from "./integer.ts";

/** A seeded source of random choices (Tommy Ettinger's Mulberry32). */
export class Random {
  #state: number;

  /** Equal seeds give equal sequences. */
  constructor(seed: number) {
    this.#state = (seed ^ Math.floor(seed / 2 ** 32)) | 0;
  }

  /** A number in `[0, 1)`. */
  fraction(): number {
    let bits = this.#state = (this.#state + 0x6d2b79f5) | 0;
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  /** An integer in `[0, count)`. */
  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  /** An integer in `[low, high]`, at any size. */
  between(low: Integer, high: Integer): Integer {
    const count = BigInt(high) - BigInt(low) + 1n;
    let bits = 0n;
    for (let reach = count << 16n; reach > 0n; reach >>= 32n) bits = (bits << 32n) | BigInt(this.below(2 ** 32));
    return integer(BigInt(low) + bits % count);
  }

  /** One item of a list that is not empty. */
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
