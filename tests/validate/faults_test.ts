import { showValidation, validate } from "../../mod.ts";
import { assert } from "../assert.ts";
import { FAULTS } from "./faults.ts";

for (const [name, language, [subject, law, text = /./]] of FAULTS) {
  Deno.test(`validate catches ${name}`, async () => {
    const validation = await validate(language, { runs: 20 });
    const isBlamed = (property) =>
      property.status === "failed" && law.test(property.law) && text.test(property.counterexample.text) &&
      (typeof subject === "string" ? property.subject === subject : subject.test(property.subject));
    assert.equal(validation.status, "failed");
    assert.ok(validation.properties.some(isBlamed), showValidation(validation));
  });
}
