import { Random } from "../model/random.ts";

/** A fraction is a choice among this many. */
const RESOLUTION = 1 << 16;

/** Past its end a record gives this many zeros. Arbitrary choices follow, so that a generator that rejects 0 ends. */
const ZEROS = 1000;

/**
 * A source of choices that records those of another, or replays a record. Whatever is generated from it can be shrunk
 * by shrinking the record (MacIver and Donaldson, "Test-case reduction via test-case generation", 2020).
 */
export class ChoiceSequence extends Random {
  /** The choices made so far. */
  readonly choices: number[] = [];
  readonly #source: Random | readonly number[];

  constructor(source: Random | readonly number[]) {
    super(0);
    this.#source = source;
  }

  override fraction(): number {
    return this.below(RESOLUTION) / RESOLUTION;
  }

  override below(count: number): number {
    if (count <= 1) return 0;
    const choice = this.#next(count);
    this.choices.push(choice);
    return choice;
  }

  #next(count: number): number {
    const source = this.#source;
    if (source instanceof Random) return source.below(count);
    const at = this.choices.length;
    return at < source.length + ZEROS ? (source[at] ?? 0) % count : Math.floor(super.fraction() * count);
  }
}
