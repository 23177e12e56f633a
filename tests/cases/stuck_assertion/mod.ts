import { Language, ready } from "@marrow/marrow";
import text from "./semantics.sk" with { type: "text" };
export default new Language({
  name: "unwired",
  semantics: { file: "semantics.sk", text },
  entry: "exec",
  assertions: ["Assert"],
  types: { lit: ready.literals, int: ready.integers },
  values: { number: ready.toInteger, isTrue: ready.isNotZero },
});
