import { ALL_LIVE, type Closed, type Path } from "../values/path.ts";
import { describe } from "../values/describe.ts";
import type { AnalysisContext } from "../abstract/findings.ts";
import type { Lifted } from "../values/lifted.ts";
import { Tuples } from "../values/tuples.ts";
import type { VariantLattice } from "../values/variants.ts";
import type { Binding } from "../instantiation/binding.ts";
import type { Engine } from "../language/engine.ts";
import type { Program } from "../model/program.ts";
import { ANY, UNIT, Variant } from "../model/value.ts";
import { showSort, type Sort } from "../model/sort.ts";
import { type Claim, type Claims, expect, type TYPE_LAWS, Violation } from "./claims.ts";

/** A concrete value, with an abstract one that contains it. */
export interface Sample {
  readonly sort: Sort;
  readonly concrete: unknown;
  readonly abstract: unknown;
}

/** A longer value is cut short in a counterexample. */
const LONGEST_TEXT = 400;

function clipped(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/**
 * One program, one AI-state, and samples that could all be live on one path of its analysis, so that what their symbols
 * say is true. Every sample is checked as it is made: the first `Violation` is at the operation at fault.
 */
export class Fixture {
  readonly engine: Engine;
  readonly binding: Binding;
  readonly claims: Claims;
  readonly program: Program;
  /** The claim that is blamed if the instantiation throws. */
  #suspect?: Claim;
  #doing?: () => string;
  #context?: AnalysisContext;
  readonly #kept = new Map<Sort, Sample[]>();

  constructor(engine: Engine, claims: Claims, program: Program) {
    this.engine = engine;
    this.binding = engine.binding;
    this.claims = claims;
    this.program = program;
  }

  get context(): AnalysisContext {
    if (this.#context !== undefined) return this.#context;
    this.#context = this.engine.contextFor(this.program);
    this.#context.closing = true;
    return this.#context;
  }

  /** The violation that an action meets, if any. What the instantiation throws is one. */
  attempt(action: () => void): Violation | undefined {
    this.test(this.claims.of("programs", this.engine.language.name));
    try {
      // The samples that are kept are detached, so each attempt can start from a path that knows nothing.
      this.path.begin();
      this.path.roots = ALL_LIVE;
      action();
    } catch (error) {
      if (error instanceof Violation) return error;
      return new Violation(this.#suspect!, `${this.#doing?.() ?? "it"} throws ${error}`);
    }
  }

  /** The path that the samples lie on. */
  get path(): Path {
    return this.context.path!;
  }

  /** The sample with symbols on the path, so that guards can refine it. */
  adopted(sample: Sample): Sample {
    const abstract = this.lattice(sample.sort).adopt(sample.abstract, this.path);
    return abstract === sample.abstract || abstract === undefined ? sample : { ...sample, abstract };
  }

  /** Starts a check of a claim. `doing` names the call that is about to be made. */
  test(claim: Claim, doing?: () => string): Claim {
    this.#doing = doing;
    return this.#suspect = claim;
  }

  /** Starts a check of a law of an unspecified type. */
  law(sort: Sort, law: keyof typeof TYPE_LAWS): Claim {
    return this.test(this.claims.ofType(sort.declaration!.name, law));
  }

  lattice(sort: Sort): Lifted {
    return this.binding.latticeOf(sort);
  }

  contains(sort: Sort, abstract: unknown, concrete: unknown): boolean {
    return abstract !== undefined && this.lattice(sort).contains(abstract, concrete, this.context);
  }

  show({ sort, concrete }: Omit<Sample, "abstract">): string {
    return clipped(this.#bracketed(sort, this.binding.show(sort, concrete, this.program)));
  }

  describe(sort: Sort, abstract: unknown): string {
    return this.describePaths(
      sort,
      abstract === undefined ? [] : [{ value: abstract, condition: this.path.condition }],
    );
  }

  describePaths(sort: Sort, paths: readonly Closed[]): string {
    const { text } = describe(this.lattice(sort), paths, this.context.program);
    return clipped(paths.length === 0 ? text : this.#bracketed(sort, text));
  }

  /** The samples of a sort that a run has met. */
  kept(sort: Sort): readonly Sample[] {
    return this.#kept.get(sort) ?? [];
  }

  /** Adds a sample, and those inside it, to those that later checks draw on. */
  keep(sample: Sample): void {
    for (const part of this.within(sample)) {
      const each = { ...part, abstract: this.lattice(part.sort).detach(part.abstract) };
      const samples = this.#kept.get(each.sort);
      if (samples === undefined) this.#kept.set(each.sort, [each]);
      else samples.push(each);
    }
  }

  /** The subterm at a point. */
  node(point: number): Sample {
    const { program, context } = this;
    return { sort: program.sortOf(point), concrete: program.nodes[point], abstract: context.program.nodes[point] };
  }

  /** A concrete value with its abstraction. */
  abstracted(sort: Sort, concrete: unknown): Sample {
    const lift = (): unknown => this.lattice(sort).abstract(concrete, this.context);
    return sort.kind === "leaf" ? this.#lifted(sort, concrete, "abstract", lift) : { sort, concrete, abstract: lift() };
  }

  /** What a run and an analysis start with. */
  initial(sort: Sort): Sample {
    const type = this.binding.typeOf(sort);
    if (type.abstractInitial === undefined) return this.abstracted(sort, type.initial);
    return this.#lifted(sort, type.initial, "abstractInitial", () => type.abstractInitial!(this.context));
  }

  construct(sort: Sort, tag: number, payload: Sample): Sample {
    const abstract = (this.lattice(sort) as VariantLattice).build(tag, payload.abstract);
    return { sort, concrete: new Variant(tag, payload.concrete), abstract };
  }

  tuple(sort: Sort, items: readonly Sample[]): Sample {
    const side = (name: "concrete" | "abstract"): unknown => items.length > 0 ? items.map((item) => item[name]) : UNIT;
    return { sort, concrete: side("concrete"), abstract: side("abstract") };
  }

  /** The components of a tuple, or the argument of a constructor. */
  parts({ sort, concrete, abstract }: Sample): Sample[] {
    if (sort.kind === "leaf") return [];
    if (sort.kind === "tuple") {
      const members = Tuples.membersOf(abstract);
      // Of several members, the one that holds the value may have the symbols of another path.
      const member = members.length === 1
        ? members[0]
        : this.lattice(sort).detach(members.find((each) => this.contains(sort, each, concrete))) as unknown[];
      return sort.items.map((item, i) => ({ sort: item, concrete: (concrete as unknown[])[i], abstract: member[i] }));
    }
    const { tag, payload, point } = concrete as Variant;
    const lattice = this.lattice(sort) as VariantLattice;
    let cell = lattice.alternativesOf(abstract as Variant);
    while (cell.tag !== tag || (cell.point !== ANY && cell.point !== point)) cell = cell.next!;
    cell = lattice.select(abstract as Variant, cell) ?? cell;
    return [{ sort: sort.cases.find((each) => each.tag === tag)!.payload, concrete: payload, abstract: cell.payload }];
  }

  /** A sample and those inside it, down to the program's own subterms and to a modest depth. */
  within(sample: Sample, depth = 4): Sample[] {
    const isClosed = depth === 0 || (sample.sort.kind === "variant" && (sample.concrete as Variant).point >= 0);
    return [sample, ...isClosed ? [] : this.parts(sample).flatMap((part) => this.within(part, depth - 1))];
  }

  /** The concrete value of `a`, in the join of both abstract ones. */
  join(a: Sample, b: Sample, swapped: boolean): Sample {
    const { sort } = a;
    const [left, right] = swapped ? [b, a] : [a, b];
    const claim = sort.kind === "leaf" ? this.law(sort, "join") : undefined;
    const abstract = this.lattice(sort).join(left.abstract, right.abstract);
    // A fault in a part is left for the laws of that part's type to find.
    if (claim === undefined) return this.contains(sort, abstract, a.concrete) ? { ...a, abstract } : a;
    this.expectBound(claim, "join", [left, right], abstract);
    return { ...a, abstract };
  }

  /** Checks that an operation on samples of an unspecified type gave an upper bound of them. */
  expectBound(claim: Claim, operation: string, samples: readonly Sample[], bound: unknown): void {
    const { sort } = samples[0];
    const call = (): string =>
      `${operation}(${samples.map(({ abstract }) => this.describe(sort, abstract)).join(", ")})`;
    for (const sample of samples) {
      expect(
        this.test(claim),
        bound !== undefined && this.lattice(sort).leq(sample.abstract, bound),
        () => `${call()} is ${this.describe(sort, bound)}, which is not above ${this.describe(sort, sample.abstract)}`,
      );
      this.expectMonotonic(sample, bound);
    }
  }

  /** Checks that an abstract value which is above a sample's contains its concrete value. */
  expectMonotonic(sample: Sample, above: unknown): void {
    const { sort, concrete, abstract } = sample;
    expect(
      this.law(sort, "monotonic"),
      this.contains(sort, above, concrete),
      () =>
        `${this.show(sample)} is in ${this.describe(sort, abstract)}, which \`leq\` puts below ` +
        `${this.describe(sort, above)}, but it is not in that`,
    );
  }

  /** A sample of an unspecified type, with no symbol of the path. */
  detach(sample: Sample): Sample {
    const { sort, concrete } = sample;
    const { detach, forget } = this.binding.typeOf(sort);
    if (!detach && !forget) return { ...sample, abstract: this.lattice(sort).detach(sample.abstract) };
    const claim = this.law(sort, "detach");
    const abstract = this.lattice(sort).detach(sample.abstract);
    expect(
      claim,
      this.contains(sort, abstract, concrete),
      () =>
        `detach(${this.describe(sort, sample.abstract)}) is ${this.describe(sort, abstract)}, ` +
        `which has lost ${this.show(sample)}`,
    );
    return { sort, concrete, abstract };
  }

  #lifted(sort: Sort, concrete: unknown, member: string, lift: () => unknown): Sample {
    const claim = this.law(sort, "abstract");
    const sample = { sort, concrete, abstract: lift() };
    expect(
      claim,
      this.contains(sort, sample.abstract, concrete),
      () =>
        `the ${showSort(sort)} ${this.show(sample)} is not in ${this.describe(sort, sample.abstract)}, ` +
        `which \`${member}\` gives for it`,
    );
    return sample;
  }

  #bracketed(sort: Sort, text: string): string {
    return sort.kind === "leaf" && this.binding.typeOf(sort).isStore ? `{${text}}` : text;
  }
}
