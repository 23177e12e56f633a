import { Language, ready } from "@marrow/marrow";
import text from "./semantics.sk" with { type: "text" };
export default new Language({
  name: "desugar",
  semantics: { file: "semantics.sk", text },
  entry: "eval",
  assertions: ["Assert"],
  types: { lit: ready.literals, int: ready.integers },
  values: {
    number: ready.toInteger,
    isZero: ready.isZero,
    holds: ready.assertionHolds,
    fails: ready.assertionFails,
    divByZero: ready.alarm("division-by-zero"),
  },
});
