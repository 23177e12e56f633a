import type { Fact } from "../values/fact.ts";
import type { Random } from "../model/random.ts";
import type { PrimitiveUse } from "../staging/code.ts";
import type { Sort } from "../model/sort.ts";
import { apply } from "./calls.ts";
import { expect } from "./claims.ts";
import { randomValue } from "./terms.ts";
import type { Fixture, Sample } from "./fixture.ts";

/** The primitives that may be called on any arguments. */
export interface Repertoire {
  /** Those whose result may hold a value of a sort. */
  giving(sort: Sort): readonly PrimitiveUse[];
  /** Those whose result may hold a fact. */
  readonly tests: readonly PrimitiveUse[];
  /** The unspecified types that guards refine and that a run starts with: stores and environments. */
  readonly stores: readonly Sort[];
}

type Way = "generated" | "harvested" | "reused" | "joined" | "computed" | "guarded" | "moved" | "built";

/** The ways to draw a sample, simplest first, each as often as it should be taken. */
const PLAIN_WAYS: readonly Way[] = ["generated", "harvested", "reused", "reused"];
const ALL_WAYS: readonly Way[] = [
  ...PLAIN_WAYS,
  "joined",
  "joined",
  "joined",
  "computed",
  "computed",
  "built",
  "guarded",
  "moved",
];

/** How many operations deep a sample is built. */
const DEPTH = 3;

/** How far a recursive type is unfolded before its sample is given up. */
const DEEPEST_UNFOLDING = 6;

/**
 * The samples of one experiment. They are generated, taken from a run, or grown from others by joins and primitives.
 * Earlier ones are reused, so that arguments share stores. A choice of 0 is always the simplest, for shrinking.
 */
export class Draws {
  readonly fixture: Fixture;
  readonly random: Random;
  readonly #repertoire: Repertoire;
  readonly #facts: Fact[] = [];
  #live: Sample[] = [];
  /** If there are any, the sorts of the first samples, from which the others should be computed. */
  #roots: readonly Sort[] = [];

  constructor(fixture: Fixture, repertoire: Repertoire, random: Random) {
    this.fixture = fixture;
    this.random = random;
    this.#repertoire = repertoire;
  }

  /** What one round of a random loop makes of `head`. Equal choices give the same loop. */
  round(head: Sample, random: Random): Sample | undefined {
    const body = new Draws(this.fixture, this.#repertoire, random);
    const { fixture } = this;
    // Each round has a path of its own, as at the head of a loop.
    return fixture.path.under(fixture.path.start, () => {
      body.#live.push(fixture.adopted(head));
      body.#roots = [head.sort];
      const result = body.#computed(head.sort, 2) ?? body.one(head.sort, 0);
      return result && fixture.detach(result);
    });
  }

  /** A sample of a sort; `undefined` if none could be made. */
  one(sort: Sort, depth: number = DEPTH): Sample | undefined {
    if (this.fixture.binding.programSorts.has(sort)) return this.random.pick(this.fixture.kept(sort));
    const way = this.random.pick(this.#waysTo(sort, depth));
    const drawn = this.#drawn(sort, way, depth - 1) ?? this.#drawn(sort, "harvested", 0) ??
      this.#drawn(sort, "generated", 0) ?? this.#built(sort, depth - 1);
    const sample = drawn && this.fixture.adopted(drawn);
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

  /** Checks a primitive on arguments of its own drawing. */
  call(use: PrimitiveUse, depth: number = DEPTH): Sample | undefined {
    const args = this.each(use.parameters, depth);
    const applied = args && apply(this.fixture, use, args, { live: this.#live, facts: this.#facts }, this.random);
    if (applied) this.#live = this.#live.map((sample) => applied.refined.get(sample) ?? sample);
    return applied?.result;
  }

  /** Checks a primitive on arguments that are read from wide stores, so that they have symbols and a guard has an effect. */
  callOnStores(use: PrimitiveUse): void {
    const { fixture, random } = this;
    const { stores, tests } = this.#repertoire;
    const wide = stores.flatMap((sort) => [sort, sort]).flatMap((sort) => {
      const [a, b] = this.each([sort, sort], 1) ?? [];
      return a ? [fixture.adopted(fixture.join(a, b, random.below(2) === 1))] : [];
    });
    [this.#live, this.#roots] = [wide, stores];
    for (let left = tests.length > 0 ? random.below(3) : 0; left > 0; left--) this.call(random.pick(tests), 1);
    this.call(use, 1 + random.below(2));
  }

  /** A concrete value of an unspecified type, from its own generator. */
  #generated(sort: Sort): unknown {
    const { fixture } = this;
    fixture.law(sort, "abstract");
    return randomValue(fixture.binding.typeOf(sort), this.random, fixture.program);
  }

  #waysTo(sort: Sort, depth: number): readonly Way[] {
    if (this.#roots.length === 0) return depth > 0 ? ALL_WAYS : PLAIN_WAYS;
    const isComputed = depth > 0 && !this.#roots.includes(sort) && this.#repertoire.giving(sort).length > 0;
    return isComputed ? ["built", "computed", "computed", "computed"] : ["generated", "reused", "reused", "reused"];
  }

  #drawn(sort: Sort, way: Way, depth: number): Sample | undefined {
    const { fixture, random } = this;
    switch (way) {
      case "generated": {
        const concrete = sort.kind === "leaf" ? this.#generated(sort) : undefined;
        return concrete === undefined ? undefined : fixture.abstracted(sort, concrete);
      }
      case "harvested":
        return this.#harvested(sort);
      case "reused":
        return random.pick(this.#live.filter((sample) => sample.sort === sort).reverse()) ??
          this.#drawn(sort, "generated", depth);
      case "joined": {
        const [a, b] = this.each([sort, sort], depth) ?? [];
        return a && fixture.join(a, b, random.below(2) === 1);
      }
      case "computed":
        return this.#computed(sort, depth);
      case "guarded":
        return this.#guarded(sort, depth);
      case "moved":
        return sort.kind === "leaf" ? this.#moved(sort, depth) : this.#built(sort, depth);
      case "built":
        return this.#built(sort, depth);
    }
  }

  #harvested(sort: Sort): Sample | undefined {
    const { fixture } = this;
    const kept: Sample | undefined = this.random.pick(fixture.kept(sort));
    if (kept === undefined || sort.kind !== "leaf") return kept;
    expect(
      fixture.law(sort, "monotonic"),
      fixture.contains(sort, kept.abstract, kept.concrete),
      () => `${fixture.show(kept)} was in ${fixture.describe(sort, kept.abstract)} until the AI-state grew`,
    );
    return kept;
  }

  /** A part of the result of a primitive. */
  #computed(sort: Sort, depth: number): Sample | undefined {
    const givers = this.#repertoire.giving(sort);
    const readers = givers.filter(({ parameters }) => parameters.some((each) => this.#roots.includes(each)));
    const prefersReader = readers.length > 0 && this.random.below(depth + 2) < 2;
    const use: PrimitiveUse | undefined = this.random.pick(prefersReader ? readers : givers);
    const result = use && this.call(use, depth);
    return result && this.fixture.within(result).find((part) => part.sort === sort);
  }

  /** A sample, after a test that may refine it. */
  #guarded(sort: Sort, depth: number): Sample | undefined {
    const sample = this.one(sort, depth);
    const test: PrimitiveUse | undefined = this.random.pick(this.#repertoire.tests);
    if (sample === undefined || test === undefined) return sample;
    const at = this.#live.indexOf(sample);
    this.call(test, depth + 1);
    return this.#live[at];
  }

  /** Another member of a sample's abstract value, or of ⊤. The symbols of the first say nothing of it. */
  #moved(sort: Sort, depth: number): Sample | undefined {
    const { fixture } = this;
    const sample = this.one(sort, depth);
    if (sample === undefined) return undefined;
    const abstract = this.random.below(3) === 2 ? fixture.lattice(sort).top : fixture.detach(sample).abstract;
    const concrete = [this.#generated(sort), sample.concrete].find((each) =>
      each !== undefined && fixture.contains(sort, abstract, each)
    );
    return concrete === undefined ? sample : { sort, concrete, abstract };
  }

  #built(sort: Sort, depth: number): Sample | undefined {
    const { fixture } = this;
    if (sort.kind === "leaf") return depth < 0 ? undefined : this.#computed(sort, depth);
    if (sort.kind === "function" || depth < -DEEPEST_UNFOLDING) return undefined;
    if (sort.kind === "tuple") {
      const items = this.each(sort.items, depth);
      return items && fixture.tuple(sort, items);
    }
    if (sort.cases.length === 0) return undefined;
    const { tag, payload } = this.random.pick(sort.cases);
    const argument = this.one(payload, depth);
    return argument && fixture.construct(sort, tag, argument);
  }
}
