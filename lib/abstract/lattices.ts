import type { Leaf } from "../instantiation/leaf.ts";
import { isUnit, type Sort, sortsWithin } from "../staging/sort.ts";
import { LeafLattice, UnitLattice } from "./leaves.ts";
import type { Lifted, Traits } from "./lifted.ts";
import { TupleLattice } from "./tuples.ts";
import { VariantLattice } from "./variants.ts";

/** Gives the lattice of each sort, made on demand from those of the unspecified types. */
export function liftLattices(
  leafOf: (sort: Sort) => Leaf,
  programSorts: ReadonlySet<Sort>,
  work: (units: number) => void,
): (sort: Sort) => Lifted {
  const lattices = new Map<Sort, Lifted>();
  const contents = new Map<Sort, ReadonlySet<Sort>>();

  function within(sort: Sort): ReadonlySet<Sort> {
    let found = contents.get(sort);
    if (found === undefined) contents.set(sort, found = sortsWithin(sort));
    return found;
  }

  function traitsOf(sort: Sort): Traits {
    const all = [sort, ...within(sort)];
    const leaves = all.filter((each) => each.kind === "leaf").map(leafOf);
    const facts = all.some(isUnit);
    return {
      deep: all.some((each) => within(each).has(each)),
      keyed: all.some((each) => each.kind === "function" || programSorts.has(each)) || leaves.some((leaf) => leaf.key),
      refinable: leaves.some((leaf) => leaf.refine),
      stores: leaves.some((leaf) => leaf.isStore),
      facts,
      tied: facts || leaves.some((leaf) => leaf.forget),
    };
  }

  function make(sort: Sort): Lifted {
    const traits = traitsOf(sort);
    if (sort.kind === "leaf") return new LeafLattice(sort, traits, leafOf(sort));
    if (sort.kind === "tuple") {
      return isUnit(sort) ? new UnitLattice(sort, traits) : new TupleLattice(sort, traits, latticeOf);
    }
    const role = { recursive: within(sort).has(sort), program: programSorts.has(sort), work };
    return new VariantLattice(sort, traits, role, latticeOf);
  }

  function latticeOf(sort: Sort): Lifted {
    let lattice = lattices.get(sort);
    if (lattice === undefined) lattices.set(sort, lattice = make(sort));
    return lattice;
  }
  return latticeOf;
}
