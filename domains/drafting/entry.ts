/** Guesses which function of a semantics runs a program. */
import type { Semantics, Type, TypeDeclaration, ValueDeclaration } from "../../lib/skel/core.ts";
import { says } from "./items.ts";
import { declarationsIn, headOf, shapeOf } from "./types.ts";

/** A function that could be the entry. */
export interface Entry {
  readonly declaration: ValueDeclaration;
  /** The types that its programs are made of. */
  readonly syntax: ReadonlySet<TypeDeclaration>;
}

/** The first argument of a variant type, which is where an entry takes its program. */
export function programOf(declaration: ValueDeclaration): Type | undefined {
  return shapeOf(declaration).takes.find((each) => headOf(each)?.kind === "variant");
}

function rank({ declaration, syntax }: Entry): number[] {
  const root = headOf(programOf(declaration));
  const isSyntax = root !== undefined &&
    says(
      root.name,
      "prog|program|module|stmt|statement|cmd|com|command|expr|exp|expression|term|instr|code|block|list",
    );
  const isOneStep = shapeOf(declaration).gives.some((part) => headOf(part) === root);
  const isMain = says(declaration.name, "main|prog|program|top|toplevel");
  return [
    +(isMain && isSyntax),
    +isSyntax,
    syntax.size,
    +!isOneStep,
    +(isMain || says(declaration.name, "run|interpret")),
    +says(declaration.name, "eval|exec|evaluate|execute"),
    declaration.span.start,
  ];
}

/** The functions of the main file that take a variant, likeliest first: the one on the largest syntax, which runs it to its end. */
export function entriesOf({ values }: Semantics): Entry[] {
  const entries = [...values.values()].flatMap((declaration) => {
    const program = programOf(declaration);
    const isClosed = declaration.body !== undefined && declaration.parameters.length === 0 &&
      !declaration.name.includes("::");
    return isClosed && program !== undefined ? [{ declaration, syntax: declarationsIn(program) }] : [];
  });
  return entries.map((entry) => ({ entry, rank: rank(entry) }))
    .sort((a, b) => b.rank.map((each, i) => each - a.rank[i]).find((difference) => difference !== 0) ?? 0)
    .map(({ entry }) => entry);
}
