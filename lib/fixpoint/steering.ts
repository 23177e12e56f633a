/**
 * What steers a semantics: a program counter, a continuation, the term that small steps have left. Such a part of the
 * arguments belongs to the key of a call for as long as it takes few values. Recursion on it is then followed call by
 * call, and only the program's own loops come round to the same key and are widened.
 */
import { type Arguments, isTransparent } from "../abstract/passing.ts";
import { AbstractInteger } from "../values/integer.ts";
import type { Lifted } from "../values/lifted.ts";
import { VariantLattice } from "../values/variants.ts";
import type { Callable } from "./callable.ts";

/** A place in the arguments of one routine. */
interface Position {
  /** The parameter that it lies in, from 0. */
  readonly parameter: number;
  readonly values: Set<string>;
  /** Whether it has held something that no program counter would: an unknown integer, or one beyond the program. */
  looksLikeData: boolean;
  steers: boolean;
}

/** What is known of one routine's arguments. */
interface Steered {
  readonly positions: Map<string, Position>;
  /** The keys that its positions have made together. */
  readonly keys: Set<string>;
}

/** A counter may take as many values as the program has points, and this many more. */
const SPARE_VALUES = 64;
/** Data may take this many times as many, since each point is rewritten in several steps. */
const STEPS_PER_POINT = 8;
/** All the positions of a routine together may take this many times as many. */
const COMBINATIONS = 32;

/** The steering positions of one analysis. */
export class Steering {
  readonly #most: number;
  readonly #note: (message: string) => void;
  readonly #routines = new Map<Callable, Steered>();

  /** `size` is the number of the program's points. */
  constructor(size: number, note: (message: string) => void) {
    this.#most = size + SPARE_VALUES;
    this.#note = note;
  }

  /** What a call adds to its key. */
  keyOf(callable: Callable, args: Arguments): string {
    let steered = this.#routines.get(callable);
    if (steered === undefined) this.#routines.set(callable, steered = { positions: new Map(), keys: new Set() });
    const { positions, keys } = steered;
    const mayLoop = callable.always || callable.loops.size > 0;
    let key = "";
    const visit = (lattice: Lifted, value: unknown, place: string, parameter: number): unknown => {
      if (isTransparent(lattice, value)) {
        if (lattice instanceof VariantLattice) key += `${lattice.shape(value)},`;
        return lattice.map(value, (inner, part, at) => visit(inner, part, `${place}.${at}`, parameter));
      }
      const isInteger = value instanceof AbstractInteger;
      if (!isInteger && !(lattice instanceof VariantLattice)) return value;
      if (lattice instanceof VariantLattice && lattice.isProgram && lattice.weight(value) === 0) return value;
      let position = positions.get(place);
      if (position === undefined) {
        positions.set(place, position = { parameter, values: new Set(), looksLikeData: false, steers: true });
      }
      if (!position.steers) return value;
      const text = lattice.outline(value, true);
      // Calls on ever smaller terms end by themselves.
      if (callable.always || parameter !== callable.points[0]) {
        position.values.add(text);
        position.looksLikeData ||= isInteger && (text === "" || Math.abs(Number(text)) > this.#most);
        const isMany = position.values.size > this.#most * (isInteger ? 1 : STEPS_PER_POINT);
        if (isMany || lattice.weight(value) > this.#most) this.#giveUp(callable, position);
      }
      if (position.steers) key += `${text},`;
      return value;
    };
    callable.parameters.forEach((lattice, i) => visit(lattice, args[i], `${i}`, i));
    if (mayLoop && keys.add(key).size > this.#most * COMBINATIONS) {
      // A program counter takes more values than any register that stays within its bound.
      const rank = ({ looksLikeData, values }: Position): number => looksLikeData ? -values.size : values.size;
      const [weakest] = [...positions.values()].filter(({ steers, values }) => steers && values.size > 1)
        .sort((a, b) => rank(a) - rank(b));
      if (weakest !== undefined) this.#giveUp(callable, weakest);
      keys.clear();
    }
    return key;
  }

  #giveUp({ routine }: Callable, position: Position): void {
    position.steers = false;
    position.values.clear();
    this.#note(
      `argument ${position.parameter + 1} of \`${routine.name}\` takes too many values to follow one by one, so they ` +
        "are merged and widened; if it chooses the code to run, keep the data in it apart, in a store or a list",
    );
  }
}
