// Ready-made types and primitives only.
import { Language, ready } from "@marrow/marrow";
import text from "./semantics.sk" with { type: "text" };
export default new Language({
  name: "twostores",
  semantics: { file: "semantics.sk", text },
  entry: "exec",
  assertions: ["Same"],
  types: {
    ident: ready.names,
    lit: ready.literals,
    int: ready.integers,
    globals: ready.stores(),
    locals: ready.stores(),
  },
  values: {
    litToInt: ready.toInteger,
    rand: ready.between,
    equal: ready.comparison("=="),
    readGlobal: ready.read,
    writeGlobal: ready.write,
    readLocal: ready.read,
    writeLocal: ready.write,
    holds: ready.assertionHolds,
    violated: ready.assertionFails,
  },
});
