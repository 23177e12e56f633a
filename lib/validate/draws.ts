import type { Random } from "../program/random.ts";
import type { PrimitiveUse } from "../staging/code.ts";
import type { Sort } from "../staging/sort.ts";
import { apply } from "./calls.ts";
import { expect } from "./ledger.ts";
import type { Sample, World } from "./world.ts";

/** The primitives that may be called on any arguments. */
export interface Repertoire {
  /** Those whose result may hold a value of a sort. */
  giving(sort: Sort): readonly PrimitiveUse[];
  /** Those whose result may hold a fact. */
  readonly tests: readonly PrimitiveUse[];
}

/** How many operations deep a sample is built. */
const DEPTH = 3;

/** How far a recursive type is unfolded before its sample is given up. */
const DEEPEST_UNFOLDING = 6;

/** How many members of an enumerated type are read. */
const MOST_MEMBERS = 256;

/**
 * The samples of one experiment. They are generated, taken from a run, or grown from others by joins and primitives.
 * Earlier ones are reused, so that arguments share stores. A choice of 0 is always the simplest, for shrinking.
 */
export class Draws {
  readonly world: World;
  readonly random: Random;
  readonly #repertoire: Repertoire;
  #live: Sample[];

  constructor(world: World, repertoire: Repertoire, random: Random, live: readonly Sample[] = []) {
    this.world = world;
    this.random = random;
    this.#repertoire = repertoire;
    this.#live = [...live];
  }

  /** Draws from the same world, in which only `live` has been drawn so far. */
  restart(random: Random, live: readonly Sample[]): Draws {
    return new Draws(this.world, this.#repertoire, random, live);
  }

  /** A sample of a sort; `undefined` if none could be made. */
  one(sort: Sort, depth: number = DEPTH): Sample | undefined {
    if (this.world.binding.programSorts.has(sort)) return this.random.pick(this.world.kept(sort));
    const way = this.random.below(depth > 0 ? 12 : 4);
    const sample = (way < 4 ? this.#plain(sort, way) : this.#grown(sort, way, depth - 1)) ?? this.#plain(sort, 1) ??
      this.#plain(sort, 0) ?? this.#built(sort, depth - 1);
    if (sample !== undefined && !this.#live.includes(sample)) this.#live.push(sample);
    return sample;
  }

  /** A sample of each sort. */
  each(sorts: readonly Sort[], depth: number = DEPTH): Sample[] | undefined {
    const samples: Sample[] = [];
    for (const sort of sorts) {
      const sample = this.one(sort, depth);
      if (sample === undefined) return undefined;
      samples.push(sample);
    }
    return samples;
  }

  /** A sample of a sort, out of the result of a primitive. */
  computed(sort: Sort, depth: number = DEPTH): Sample | undefined {
    const use: PrimitiveUse | undefined = this.random.pick(this.#repertoire.giving(sort));
    const result = use && this.call(use, depth);
    return result && this.world.within(result).find((part) => part.sort === sort);
  }

  /** Checks a primitive on arguments of its own drawing. */
  call(use: PrimitiveUse, depth: number = DEPTH): Sample | undefined {
    const args = this.each(use.parameters, depth);
    const applied = args && apply(this.world, use, args, this.#live, this.random);
    if (applied) this.#live = this.#live.map((sample) => applied.refined.get(sample) ?? sample);
    return applied?.result;
  }

  /** A concrete value of an unspecified type, from its own generator. */
  #generated(sort: Sort): unknown {
    const { binding, program } = this.world;
    const leaf = binding.leafOf(sort);
    this.world.law(sort, "abstract");
    if (leaf.generate) return leaf.generate(this.random, program);
    return leaf.enumerate && this.random.pick(Iterator.from(leaf.enumerate(program)).take(MOST_MEMBERS).toArray());
  }

  #plain(sort: Sort, way: number): Sample | undefined {
    const { world, random } = this;
    const live = way > 1 ? this.#live.filter((sample) => sample.sort === sort) : [];
    if (live.length > 0) return live[live.length - 1 - random.below(live.length)];
    const generated = way !== 1 && sort.kind === "leaf" ? this.#generated(sort) : undefined;
    if (generated !== undefined) return world.abstracted(sort, generated);
    const kept: Sample | undefined = random.pick(world.kept(sort));
    if (kept === undefined || sort.kind !== "leaf") return kept;
    expect(
      world.law(sort, "monotonic"),
      world.contains(sort, kept.abstract, kept.concrete),
      () => `${world.show(kept)} was in ${world.describe(sort, kept.abstract)} until the AI-state grew`,
    );
    return kept;
  }

  #grown(sort: Sort, way: number, depth: number): Sample | undefined {
    const { world, random } = this;
    if (way < 7 || sort.kind !== "leaf") {
      if (way >= 7) return way % 2 === 0 ? this.computed(sort, depth) : this.#built(sort, depth);
      const [a, b] = this.each([sort, sort], depth) ?? [];
      return a && world.join(a, b, random.below(2) === 1);
    }
    if (way < 10) return this.computed(sort, depth);
    const sample = this.one(sort, depth);
    if (sample === undefined) return undefined;
    if (way === 10) {
      const at = this.#live.indexOf(sample);
      const test: PrimitiveUse | undefined = random.pick(this.#repertoire.tests);
      if (test) this.call(test, depth + 1);
      return this.#live[at];
    }
    // Another member of the same abstract value, or of ⊤, which the ties of the first say nothing about.
    const { abstract } = random.below(3) === 2 ? { abstract: world.lattice(sort).top } : world.forget(sample);
    const concrete = [this.#generated(sort), sample.concrete].find((each) =>
      each !== undefined && world.contains(sort, abstract, each)
    );
    return concrete === undefined ? sample : { sort, concrete, abstract };
  }

  #built(sort: Sort, depth: number): Sample | undefined {
    const { world } = this;
    if (sort.kind === "leaf") return depth < 0 ? undefined : this.computed(sort, depth);
    if (sort.kind === "function" || depth < -DEEPEST_UNFOLDING) return undefined;
    if (sort.kind === "tuple") {
      const items = this.each(sort.items, depth);
      return items && world.tuple(sort, items);
    }
    if (sort.cases.length === 0) return undefined;
    const { tag, payload } = this.random.pick(sort.cases);
    const argument = this.one(payload, depth);
    return argument && world.construct(sort, tag, argument);
  }
}
