/** The relational domains. Each is exact at any size, and splits its variables into independent blocks. */
import type { DomainHooks, NumericDomain } from "../domain.ts";
import { AffineSpaces } from "./affine.ts";
import { blockDomain } from "./block_domain.ts";
import { Octagons } from "./octagons.ts";
import { Polyhedra, type SizeLimit } from "./polyhedra.ts";

export type { SizeLimit };

/** Bounds on each `x` and `x - y` (Miné, 2001). A block has at most 128 variables. */
export function zones(hooks: DomainHooks = {}): NumericDomain {
  return blockDomain(new Octagons("zone", hooks), hooks);
}

/** Bounds on each `x` and `x ± y` (Miné, 2006). A block has at most 128 variables. */
export function octagons(hooks: DomainHooks = {}): NumericDomain {
  return blockDomain(new Octagons("octagon", hooks), hooks);
}

/** Linear equalities (Karr, 1976). A block has at most 128 variables. */
export function affineEqualities(hooks: DomainHooks = {}): NumericDomain {
  return blockDomain(new AffineSpaces(hooks), hooks);
}

/** Linear inequalities (Cousot and Halbwachs, 1978). Past the size limit it drops relations, and tells `hooks`. */
export function polyhedra(hooks: DomainHooks = {}, sizeLimit: SizeLimit = {}): NumericDomain {
  return blockDomain(new Polyhedra(hooks, sizeLimit), hooks);
}
