import { isUnit, type Sort, sortsWithin } from "../model/sort.ts";
import { BaseLattice, CompoundLattice, engineIntegers, IntegerLattice, UnitLattice } from "./base_lattices.ts";
import type { BaseType } from "./base_type.ts";
import type { Manner } from "./manner.ts";
import { CellsLattice } from "./containers.ts";
import type { Family, Lifted, Traits } from "./lifted.ts";
import { type Numeric, Path } from "./path.ts";
import { RecursiveLattice } from "./recursive.ts";
import { ArgumentsLattice, TupleLattice } from "./tuples.ts";
import { VariantLattice } from "./variants.ts";

/** What the lattices of an instantiation are made from. */
interface Ingredients {
  readonly typeOf: (sort: Sort) => BaseType;
  readonly mannerOf: (sort: Sort) => Manner;
  /** The variants that programs are made of. */
  readonly programSorts: ReadonlySet<Sort>;
  /** Absent in a language with no integers. */
  readonly numeric: () => Numeric | undefined;
  /** Whether some type has a `refine` of its own. */
  readonly hasClaims: () => boolean;
  readonly work: (units: number) => void;
}

const PLAIN: Traits = {
  deep: false,
  keyed: false,
  shaped: false,
  symbolic: false,
  refinable: false,
  stores: false,
  heaps: false,
  containers: false,
  facts: false,
  claims: false,
  tied: false,
};

function unnamed(kind: Sort["kind"], items: readonly Sort[]): Sort {
  return { id: -1, kind, args: [], items, cases: [] };
}

/** The lattice of each sort, made on demand from those of the base types. */
export class Lattices implements Family {
  readonly work: (units: number) => void;
  readonly mannerOf: (sort: Sort) => Manner;
  readonly #from: Ingredients;
  readonly #lattices = new Map<Sort, Lifted>();
  readonly #within = new Map<Sort, ReadonlySet<Sort>>();
  #path?: Path;
  #integers?: Lifted;

  constructor(ingredients: Ingredients) {
    this.#from = ingredients;
    this.work = ingredients.work;
    this.mannerOf = ingredients.mannerOf;
  }

  get path(): Path {
    return this.#path ??= new Path(this.#from.numeric());
  }

  get integers(): Lifted | undefined {
    if (this.#integers !== undefined || this.path.numeric === undefined) return this.#integers;
    const traits = { ...PLAIN, symbolic: true };
    return this.#integers = new IntegerLattice(unnamed("leaf", []), traits, this, engineIntegers(this) as BaseType);
  }

  readonly of = (sort: Sort): Lifted => {
    let lattice = this.#lattices.get(sort);
    if (lattice === undefined) this.#lattices.set(sort, lattice = this.#make(sort));
    return lattice;
  };

  /** The lattice of the arguments of a call. */
  ofArguments(sorts: readonly Sort[]): ArgumentsLattice {
    const sort = unnamed("tuple", sorts);
    return new ArgumentsLattice(sort, sorts.length === 0 ? PLAIN : this.#traitsOf(sort), this);
  }

  /** All the sorts that a value may hold, in containers too. */
  #reach(sort: Sort): ReadonlySet<Sort> {
    const heldBy = (each: Sort): Sort[] => [this.#from.typeOf(each).container?.members ?? []].flat();
    let found = this.#within.get(sort);
    if (found === undefined) this.#within.set(sort, found = sortsWithin(sort, heldBy));
    return found;
  }

  #traitsOf(sort: Sort): Traits {
    const { typeOf, programSorts } = this.#from;
    const typesIn = (sorts: readonly Sort[]): BaseType[] => sorts.filter(({ kind }) => kind === "leaf").map(typeOf);
    // Keys, facts and claims stop at a container. Symbols and recursion go through it.
    const open = [sort, ...sortsWithin(sort)];
    const all = [sort, ...this.#reach(sort)];
    const types = typesIn(open);
    const facts = open.some(isUnit);
    const keyed = open.some((each) => each.kind === "function" || programSorts.has(each)) ||
      types.some(({ key }) => key);
    const hasChoice = (each: Sort): boolean =>
      each.kind === "variant" && each.cases.length > 1 && !programSorts.has(each);
    const hasIntegers = ({ numeric, container }: BaseType): boolean => !!(numeric ?? (container && !container.members));
    const isNamed = (type: BaseType): boolean => !type.numeric && (type.detach ?? type.forget) !== undefined;
    const symbolic = this.path.numeric !== undefined && (all.some(hasChoice) || typesIn(all).some(hasIntegers));
    const claims = (facts && this.#from.hasClaims()) || types.some(isNamed);
    return {
      deep: all.some((each) => each.kind !== "leaf" && this.#reach(each).has(each)),
      keyed,
      shaped: keyed || open.some(({ kind }) => kind === "variant"),
      symbolic,
      refinable: types.some(({ refine, numeric }) => refine && !numeric),
      stores: types.some(({ isStore }) => isStore),
      heaps: types.some(({ isHeap }) => isHeap),
      containers: types.some(({ container }) => container),
      facts,
      claims,
      tied: claims || symbolic,
    };
  }

  #make(sort: Sort): Lifted {
    const traits = this.#traitsOf(sort);
    if (sort.kind === "leaf") {
      const type = this.#from.typeOf(sort);
      const Plain = type.numeric ? IntegerLattice : BaseLattice;
      return new (type.container ? CellsLattice : type.compound ? CompoundLattice : Plain)(sort, traits, this, type);
    }
    if (sort.kind === "tuple") return new (isUnit(sort) ? UnitLattice : TupleLattice)(sort, traits, this);
    const isProgram = this.#from.programSorts.has(sort);
    if (!this.#reach(sort).has(sort)) return new VariantLattice(sort, traits, this, isProgram);
    return new RecursiveLattice(sort, traits, this, isProgram, (whole, part) => this.#reach(whole).has(part));
  }
}
