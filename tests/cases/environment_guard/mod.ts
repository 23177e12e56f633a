import { Language, ready } from "@marrow/marrow";
import text from "./semantics.sk" with { type: "text" };
export default new Language({
  name: "guard",
  semantics: { file: "semantics.sk", text },
  entry: "eval",
  types: { name: ready.names, lit: ready.literals, int: ready.integers, env: ready.environments("int") },
  values: { rand: ready.between, less: ready.comparison("<"), lookup: ready.lookUp, extend: ready.extend },
});
