// Ready-made types and primitives only.
import { Language, ready } from "@marrow/marrow";
import text from "./semantics.sk" with { type: "text" };
export default new Language({
  name: "snap",
  semantics: { file: "semantics.sk", text },
  entry: "exec",
  assertions: ["Same", "Unchanged"],
  focus: "store",
  ladder: ready.NUMERIC_LADDER,
  types: {
    ident: ready.names,
    lit: ready.literals,
    int: ready.integers,
    store: ready.stores(),
    env: ready.environments("saved"),
    clos: ready.closures(),
  },
  values: {
    litToInt: ready.toInteger,
    add: ready.arithmetic("+"),
    rand: ready.between,
    equal: ready.comparison("=="),
    read: ready.read,
    write: ready.write,
    lookUp: ready.lookUp,
    extend: ready.extend,
    mkClos: ready.makeClosure,
    getClos: ready.openClosure,
    holds: ready.assertionHolds,
    violated: ready.assertionFails,
  },
});
