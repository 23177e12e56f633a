import { lookahead, parseDomain } from "../../domains/numeric/mod.ts";
import { testDomainLaws } from "./laws.ts";

for (const name of ["constant", "sign", "congruence", "interval"]) {
  testDomainLaws(name, () => parseDomain(name), { trials: 120 });
}

const COMBINED = [
  "interval*congruence",
  "sign*constant*congruence",
  "interval*affine",
  "zone*affine",
  "octagon*congruence",
  "polyhedra*congruence",
  "disjunction(interval)",
  "disjunction(interval, 1)",
  "disjunction(congruence)*interval",
  "disjunction(octagon, 3)",
  "disjunction(affine, 2)",
  "disjunction(polyhedra)",
  "disjunction(polyhedra*congruence)",
  "disjunction(disjunction(sign, 2), 2)",
];
for (const name of COMBINED) testDomainLaws(name, () => parseDomain(name), { trials: 30 });

for (const name of ["interval", "octagon", "polyhedra*congruence", "disjunction(polyhedra)"]) {
  testDomainLaws(`lookahead on ${name}`, () => lookahead(parseDomain(name)), { trials: 30 });
}
