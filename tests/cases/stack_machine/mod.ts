import { Language, ready } from "@marrow/marrow";
import text from "./semantics.sk" with { type: "text" };
export default new Language({
  name: "vm",
  semantics: { file: "semantics.sk", text },
  entry: "main",
  assertions: ["Assert"],
  observe: ["step"],
  focus: "store",
  ladder: ready.NUMERIC_LADDER,
  types: { name: ready.names, lit: ready.literals, int: ready.integers, store: ready.stores() },
  values: {
    number: ready.toInteger,
    input: ready.between,
    zero: ready.integerConstant(0),
    one: ready.integerConstant(1),
    add: ready.arithmetic("+"),
    sub: ready.arithmetic("-"),
    lt: ready.comparison("<"),
    isZero: ready.isZero,
    read: ready.read,
    write: ready.write,
    holds: ready.assertionHolds,
    fails: ready.assertionFails,
  },
});
