import { lookahead, parseDomain, recording } from "../../domains/numeric/mod.ts";
import { testDomainLaws } from "./laws.ts";

for (const name of ["constant", "sign", "congruence", "interval", "set", "set(2)", "bits"]) {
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
  "bits*polyhedra",
  "bit-equalities",
  "bits*bit-equalities",
  "polynomial",
  "polynomial(3)*interval*congruence",
  "modes(set(2))",
  "modes(interval, 2)",
  "modes(sign, 4)",
  "modes(polyhedra)",
];
for (const name of COMBINED) testDomainLaws(name, () => parseDomain(name), { trials: 30 });

for (const name of ["interval", "octagon", "polyhedra*congruence", "disjunction(polyhedra)"]) {
  testDomainLaws(`lookahead on ${name}`, () => lookahead(parseDomain(name)), { trials: 30 });
}

testDomainLaws("modes by name", () => parseDomain("modes(interval, 16, v0, v1)", { nameOf: (at) => `v${at}` }));

/** The domain, whose widening is given these limits wherever the law suite gives it some. */
function limitedBy(domain, more) {
  return { ...domain, widen: (previous, next, limits) => domain.widen(previous, next, limits && more(limits)) };
}

const TECHNIQUES = {
  bhrz: () => limitedBy(parseDomain("polyhedra"), () => ({ bhrz: true })),
  landmarks: () => limitedBy(parseDomain("octagon"), ({ conditions }) => ({ landmarks: conditions })),
  acceleration: () => limitedBy(recording(parseDomain("polyhedra")), () => ({ solve: "acceleration" })),
  policies: () => limitedBy(recording(parseDomain("interval")), () => ({ solve: "policies" })),
};
for (const [name, make] of Object.entries(TECHNIQUES)) testDomainLaws(`widening by ${name}`, make, { trials: 40 });
