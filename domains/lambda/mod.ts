import { Language, type Name, parseWith, syntax, withShortErrors } from "../../lib/mod.ts";
import * as ready from "../primitives/core.ts";
import { parse } from "./parser.generated.js";
import semantics from "./semantics.sk" with { type: "text" };
import { showTerm } from "./show.ts";

/** The paper's lambda calculus, with its control-flow analysis. */
export const lambda: Language = new Language({
  name: "lambda",
  extensions: [".lam"],
  semantics: { file: "lambda.sk", text: semantics },
  entry: "eval",
  parse: (source, { constructors }) => ({
    root: parseWith(withShortErrors(parse), source, { syntax, hasLet: constructors?.has("Let") ?? true }),
  }),
  calls: {
    sites: ["App"],
    functions: ["Lam"],
    nameOf: (program, point) => `λ${(program.unfold(point)[0] as Name).text}`,
  },
  sharesCalls: true,
  ladder: [{ context: 0 }, { context: 2 }],
  types: { ident: ready.names, env: ready.environments("clos"), clos: ready.closures(showTerm) },
  values: { extEnv: ready.extend, getEnv: ready.lookUp, mkClos: ready.makeClosure, getClos: ready.openClosure },
  updates: { eval: ready.controlFlow(["App"]) },
});
