/** Each strategy and each domain, on the same program. */
import { Analyser, c, numeric, STRATEGIES } from "../mod.ts";
import { C, nest, sequence } from "./programs.ts";

const programs = [c.load(sequence(C, 160)), c.load(nest(C, 3, 10).replace("s = s + 1;", "s = i0;"))];

function measure(group: string, name: string, baseline: boolean, analyser: Analyser, which = programs): void {
  Deno.bench(name, { group, baseline }, () => which.forEach((program) => analyser.analyse(program)));
}

for (const { name } of STRATEGIES) {
  if (name !== "none") measure("strategies", name, name === "standard", new Analyser(c, { widening: name }));
}
// Plain iteration stops only where every variable is bounded.
for (const name of ["standard", "none"]) {
  measure(
    "bounded loops",
    `${name}, bounded`,
    name === "standard",
    new Analyser(c, { widening: name }),
    programs.slice(1),
  );
}

const bases = numeric.DOMAINS.map(({ name }) => name).filter((name) => /^[a-z]+$/.test(name));
for (const domain of [...bases, "interval*congruence", "disjunction(interval)"]) {
  measure("domains", domain, domain === "interval", new Analyser(c, { domain, widening: "narrow" }));
}
