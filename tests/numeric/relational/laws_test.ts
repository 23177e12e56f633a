import { blockDomain } from "../../../domains/numeric/relational/block_domain.ts";
import { Polyhedra } from "../../../domains/numeric/relational/polyhedra.ts";
import { affineEqualities, octagons, polyhedra, zones } from "../../../domains/numeric/relational/mod.ts";
import { testDomainLaws } from "../laws.ts";

testDomainLaws("zone", zones);
testDomainLaws("octagon", octagons);
testDomainLaws("affine", affineEqualities);
testDomainLaws("polyhedra", polyhedra);
testDomainLaws("polyhedra with few generators", () => polyhedra({}, { generators: 8, constraints: 9 }));
testDomainLaws("polyhedra with small blocks", () => polyhedra({}, { variables: 3, coefficientBits: 3 }));
testDomainLaws("polyhedra, as a crowded state joins them", () => blockDomain(new Polyhedra({}, {}).frugal!, {}));
