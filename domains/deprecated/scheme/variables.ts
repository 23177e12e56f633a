/** Environments of slots, and how a test narrows the variables that it reads. */
import { type BaseType, Fact, primitive, type Program, type Sides, UNIT, type ValueItem } from "../../../lib/mod.ts";
import type { Resolver, Variant } from "../../../lib/mod.ts";
import { EVERYTHING } from "../../numeric/mod.ts";
import { EMPTY, get, set, type Vector } from "../../../lib/values/vector.ts";
import {
  type AbstractEnvironment,
  ANY_TOKEN,
  Environments,
  lookUp,
  names,
  type Token,
  tokens,
} from "../../primitives/core.ts";
import { type AbstractValue, type Claim, Kind, kindsOf, only } from "./abstract_value.ts";
import type { Header } from "./data.ts";
import { resultsOf } from "./results.ts";
import { values } from "./values.ts";

export class Slots extends Environments {
  readonly #resolver: Resolver;

  constructor(resolver: Resolver) {
    super(resolver, "slot");
    this.#resolver = resolver;
  }

  /** The slot with `change` applied to the value in it. What a cell holds may be assigned, so it is left alone. */
  withValue(slot: unknown, change: (value: AbstractValue) => AbstractValue | undefined): unknown {
    const sort = this.#resolver.sort("value");
    return this.lattice.map(slot, (lattice, part) => lattice.sort === sort ? change(part as AbstractValue) : part);
  }

  /** A claim speaks only of the very environment that its variable was read from. */
  refine(environment: AbstractEnvironment, claims: unknown): AbstractEnvironment | undefined {
    let { values } = environment;
    for (const claim of claims as readonly Claim[]) {
      if (claim.environment !== environment || values === undefined) continue;
      const slot = this.withValue(get(values, claim.variable), (value) => only(value, claim.kinds, claim.range));
      if (slot === undefined) return undefined;
      values = set(values, claim.variable, slot);
    }
    return values === environment.values ? environment : { values, calls: environment.calls };
  }

  override describeValue(slot: unknown, program: Program): string {
    const { tag, payload, next } = slot as Variant;
    if (next !== null) return super.describeValue(slot, program);
    return this.#resolver.describe(this.contents.cases[tag].payload, payload, program).text;
  }
}

/** Gives the value of a variable that variable as its provenance. */
export const getEnv: ValueItem = primitive([names, Slots], "any", (signature) => {
  const { concrete, abstract } = lookUp(signature) as Sides<[typeof names, typeof Slots], "any">;
  const type = signature.baseType(signature.parameters[1]) as Slots;
  return {
    concrete,
    abstract(name, environment, context) {
      const slot = abstract(name, environment, context);
      if (slot === undefined || name === ANY_TOKEN) return slot;
      const origin = { environment, variable: name.index };
      const claim = (kinds: number): Claim[] => [{ environment, variable: name.index, kinds, range: EVERYTHING }];
      const provenance = { origin, whenTrue: claim(~Kind.false), whenFalse: claim(Kind.false) };
      return type.withValue(slot, (value) => ({ ...value, provenance }));
    },
  };
});

export const isTrue: ValueItem = primitive([values], "variant", (signature) => {
  const results = resultsOf(signature, ["True", "False"]);
  const [yes, no] = [results.one("True"), results.one("False")];
  const factOf = (claims: readonly Claim[] = []): unknown => claims.length === 0 ? UNIT : Fact.of(claims);
  return {
    concrete: (value) => value === false ? no : yes,
    abstract: (value) =>
      results.among({
        True: kindsOf(value) & ~Kind.false ? factOf(value.provenance?.whenTrue) : undefined,
        False: value.atoms & Kind.false ? factOf(value.provenance?.whenFalse) : undefined,
      }),
  };
});

export const unlessFalse: ValueItem = primitive([values], values, {
  concrete: (value) => value === false ? undefined : value,
  abstract: (value) => only(value, ~Kind.false),
});

export const headers: BaseType<Header, Token<Header>> = {
  ...tokens<Header>(({ name, parameter }) => name ?? `λ${parameter}`),
  // In a Skel term, a header is the tuple of the free variables.
  load(raw, loading): Header | undefined {
    if (typeof raw === "object" && raw !== null && "free" in raw) return raw as Header;
    const free = [raw].flat();
    return free.every((name) => typeof name === "string") ? { parameter: "", free: free.map(loading.name) } : undefined;
  },
  generate: (random, { names }) => ({ parameter: "x", free: names.filter(() => random.fraction() < 0.8) }),
};

function restricted({ free }: Header, slots: Vector<unknown>): Vector<unknown> {
  return free.reduce<Vector<unknown>>((kept, { index }) => set(kept, index, get(slots, index)), EMPTY);
}

/** A closure keeps only its free variables, so it keeps nothing else alive. */
export const capture: ValueItem = primitive([headers, Environments], Environments, {
  concrete: restricted,
  abstract: (header, { values, calls }) => ({
    values: header === ANY_TOKEN ? values : values && restricted(header, values),
    calls,
  }),
});
