import * as d from "../../domains/numeric/nonrelational.ts";
import { testDomainLaws } from "./laws.ts";

for (const make of [d.constantDomain, d.signDomain, d.congruenceDomain, d.intervalDomain]) {
  testDomainLaws(make().name, make, { trials: 600 });
}
