import type { Parsed, Program, Source } from "../../../lib/mod.ts";
import { headerAt } from "../tokens.ts";
import { program } from "./bodies.ts";
import { builtIn, isBuiltIn } from "./built_ins.ts";
import { type Datum, readData } from "./datum.ts";
import { complete, Expander, type Vocabulary } from "./expander.ts";
import { FORMS } from "./forms.ts";
import { quotation } from "./quotation.ts";
import { Scope } from "./scope.ts";

const VOCABULARY: Vocabulary = { forms: FORMS, isBuiltIn, builtIn, quotation };

/** Reads a Scheme program as a term of the semantics. What is outside the subset is refused. */
export function parseScheme(source: Source): Parsed {
  const data = readData(source), assigned = new Set<Datum | undefined>();
  let mayReenter = false;
  const expand = (): Parsed => {
    const expander = new Expander(source, VOCABULARY, new Scope(assigned));
    expander.mayReenter = mayReenter;
    const root = complete(program(expander, data, { start: 0, end: source.text.length }));
    mayReenter = expander.mayReenter;
    return { root, names: expander.scope.variables };
  };
  // The first expansion finds the variables that are assigned and any `call/cc`, and a second allows for them.
  const parsed = expand();
  return assigned.size === 0 && !mayReenter ? parsed : expand();
}

/** The built-in procedure whose code is the `Lambda` at a point, or whose call was expanded in place there. */
export function builtInAt(program: Program, point: number): string | undefined {
  const constructor = program.constructorOf(point), { builtIn, name } = headerAt(program, point);
  if (constructor === "Lambda" || constructor === "Call" || point === 0) return builtIn && name;
  const { source, start, end } = program.spanOf(point);
  const head = /^[([]\s*([^\s()[\]"';]+)/.exec(source.text.slice(start, Math.min(end, start + 64)))?.[1];
  return head !== undefined && isBuiltIn(head) ? head : undefined;
}
