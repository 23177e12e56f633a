import { exact, Language, parseWith, sequence, syntax, withShortErrors } from "../../lib/mod.ts";
import * as ready from "../primitives/mod.ts";
import { parse } from "./parser.generated.js";
import semantics from "./semantics.sk" with { type: "text" };

/** The paper's While, over any numeric domain. */
export const whileLanguage: Language = new Language({
  name: "while",
  extensions: [".while"],
  semantics: { file: "while.sk", text: semantics },
  entry: "eval_stmt",
  parse: (source) => ({
    root: parseWith(withShortErrors(parse), source, { syntax, sequence, integer: exact.integer }),
  }),
  ladder: ready.NUMERIC_LADDER,
  types: { ident: ready.names, lit: ready.literals, int: ready.integers, store: ready.stores() },
  values: {
    litToInt: ready.toInteger,
    add: ready.arithmetic("+"),
    lt: ready.comparison("<"),
    eq: ready.comparison("=="),
    rand: ready.between,
    isZero: ready.isZero,
    isNotZero: ready.isNotZero,
    read: ready.read,
    write: ready.write,
  },
});
