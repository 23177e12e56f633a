import type { AbstractContext } from "../instantiation/context.ts";
import type { Leaf } from "../instantiation/leaf.ts";
import { UNIT } from "../model/value.ts";
import type { Sort } from "../staging/sort.ts";
import { Fact } from "./fact.ts";
import type { Limits } from "./lattice.ts";
import { joinEither, Lifted, type Traits } from "./lifted.ts";

/** An unspecified type: the instantiation's own lattice. */
export class LeafLattice extends Lifted {
  readonly leaf: Leaf;

  constructor(sort: Sort, traits: Traits, leaf: Leaf) {
    super(sort, traits);
    this.leaf = leaf;
  }

  get top(): unknown {
    return this.leaf.top;
  }

  leq(a: unknown, b: unknown): boolean {
    return a === b || this.leaf.leq(a, b);
  }

  merge(a: unknown, b: unknown, limits: Limits | undefined): unknown {
    if (a === b) return a;
    return limits === undefined ? this.leaf.join(a, b) : this.leaf.widen(a, b, limits);
  }

  map(value: unknown): unknown {
    return value;
  }

  override forget(value: unknown): unknown {
    return this.leaf.forget === undefined ? value : this.leaf.forget(value);
  }

  override refine(value: unknown, fact: Fact): unknown {
    if (this.leaf.refine === undefined) return value;
    if (fact.kind === "claim") return this.leaf.refine(value, fact.claim);
    const [first, second] = fact.parts;
    const refined = this.refine(value, first);
    if (fact.kind === "or") return joinEither(this, refined, this.refine(value, second));
    return refined === undefined ? undefined : this.refine(refined, second);
  }

  key(value: unknown): string {
    return this.leaf.key === undefined ? "" : `${this.leaf.key(value)}`;
  }

  shape(value: unknown): string {
    return this.key(value);
  }

  abstract(value: unknown, context: AbstractContext): unknown {
    return this.leaf.abstract(value, context);
  }

  contains(abstract: unknown, value: unknown, context: AbstractContext): boolean {
    return this.leaf.contains(abstract, value, context);
  }
}

/** `()`: an abstract value is a `Fact`, or `UNIT`. */
export class UnitLattice extends Lifted {
  get top(): unknown {
    return UNIT;
  }

  leq(a: unknown, b: unknown): boolean {
    return a === b || !(b instanceof Fact);
  }

  merge(a: unknown, b: unknown): unknown {
    return Fact.or(a, b);
  }

  map(value: unknown): unknown {
    return value;
  }

  override forget(): unknown {
    return UNIT;
  }

  override attach(value: unknown, fact: unknown): unknown {
    return Fact.and(value, fact);
  }

  key(): string {
    return "";
  }

  shape(): string {
    return "";
  }

  abstract(): unknown {
    return UNIT;
  }

  contains(): boolean {
    return true;
  }
}
