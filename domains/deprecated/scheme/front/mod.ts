import type { Parsed, Source } from "../../../../lib/mod.ts";
import { program } from "./bodies.ts";
import { readData } from "./datum.ts";
import { complete, Expander } from "./expander.ts";
import { FORMS } from "./forms.ts";

/** Reads a Scheme program as a term of the semantics. What is outside the subset is refused. */
export function parseScheme(source: Source): Parsed {
  const expander = new Expander(source, FORMS);
  const root = complete(program(expander, readData(source), { start: 0, end: source.text.length }));
  return { root, names: expander.scope.variables };
}
