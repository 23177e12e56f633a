/**
 * Drafts the instantiation of a semantics from the ready-made items, for `new --from`.
 *
 * @module
 */
import type { Choice, Draft } from "../../lib/language/draft.ts";
import { InputError, Language, type Primitive, type ReadBeside, type Signature, type Source } from "../../lib/mod.ts";
import type { TypeItem, ValueItem } from "../../lib/mod.ts";
import { checkSemantics } from "../../lib/skel/check.ts";
import type { Semantics, ValueDeclaration } from "../../lib/skel/core.ts";
import { sameType, showType } from "../../lib/skel/types.ts";
import { entriesOf, type Entry, programOf } from "./entry.ts";
import { item, made, type Named, says } from "./items.ts";
import { rulesUsing } from "./rules.ts";
import { declarationsIn, guessTypes } from "./types.ts";
import { candidatesFor } from "./values.ts";

/** Thrown when a candidate does not fit. */
class Unfit extends Error {}

/** The candidates for one value. Each use of the value strikes out those that do not fit it. */
class Trial {
  readonly declaration: ValueDeclaration;
  #candidates: Named[];
  #isUsed = false;

  constructor(declaration: ValueDeclaration, types: ReadonlyMap<string, Named>) {
    const { name, type } = declaration;
    const isConversion = type.kind === "arrow" && !sameType(type.from, type.to);
    const takesBoolean = type.kind === "arrow" && types.get(showType(type.from))?.name === "booleans";
    this.declaration = declaration;
    this.#candidates = [...candidatesFor(name, { isConversion, takesBoolean }), made("gap", name)];
  }

  /** A value that is never used has no type to try, so it stays a gap. */
  get choice(): Named {
    return this.#candidates.at(this.#isUsed ? 0 : -1)!;
  }

  readonly item = (signature: Signature): Primitive => {
    this.#isUsed = true;
    const misfit = (): never => {
      throw new Unfit();
    };
    for (;; this.#candidates.shift()) {
      try {
        return (this.choice.item as Exclude<ValueItem, Primitive>)({ ...signature, misfit });
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
      }
    }
  };
}

function choiceOf(name: string, { name: chosen, code }: Named, type?: string): Choice {
  return { name, type, code, isGap: chosen === "gap" || chosen === "gapType" };
}

/** The functions on statements, if the entry takes something that only wraps them. */
function observed({ values }: Semantics, { declaration, syntax }: Entry): string[] | undefined {
  const program = programOf(declaration);
  const recursive = [...syntax].filter((type) =>
    type.parameters.length === 0 && type.members.some((member) => declarationsIn(member.type).has(type))
  );
  if (program?.kind === "named" && recursive.includes(program.declaration)) return undefined;
  const sizeOf = (type: typeof recursive[number]): number =>
    declarationsIn({ kind: "named", declaration: type, args: [] }).size +
    +says(type.name, "stmt|statement|cmd|com|command");
  const [largest] = recursive.sort((a, b) => sizeOf(b) - sizeOf(a));
  const names = [...values.values()].filter((value) => {
    const own = value.body && programOf(value);
    return own?.kind === "named" && own.declaration === largest;
  }).map(({ name }) => name);
  return names.length === 0 ? undefined : names;
}

function draftFor(source: Source, modules: ReadBeside, semantics: Semantics, entry: Entry): Draft {
  const types = guessTypes(semantics, entry.syntax);
  const trials = [...semantics.values.values()].filter(({ body }) => body === undefined).map((each) =>
    new Trial(each, types)
  );
  const definition = {
    name: "draft",
    semantics: source,
    modules,
    entry: entry.declaration.name,
    types: Object.fromEntries([...types].map(([name, { item }]) => [name, item as TypeItem])),
  };
  const valuesBy = (itemOf: (trial: Trial) => ValueItem): Record<string, ValueItem> =>
    Object.fromEntries(trials.map((trial) => [trial.declaration.name, itemOf(trial)]));
  // A later use may strike out what an earlier one chose, so the earlier ones are asked again until none does.
  let language!: Language;
  for (let before = "", after = "none"; before !== after;) {
    language = new Language({ ...definition, values: valuesBy(({ item }) => item) }).check();
    [before, after] = [after, trials.map(({ choice }) => choice.code).join()];
  }
  const users = (item: string): string[] | undefined =>
    rulesUsing(
      language,
      trials.filter(({ choice }) => choice.name === item).map(({ declaration }) => declaration.name),
    );
  const [sites, functions] = [users("openClosure"), users("makeClosure")];
  const calls = sites && functions && { sites, functions };
  const final = (choice: Named): Named => calls && choice.name === "openClosure" ? item("callClosure") : choice;
  const kinds = [...types.values()].map(({ name }) => name);
  const stores = [...types].filter(([, { name }]) => name === "stores");
  // A store that is one part of a larger state is worth showing alone.
  const isInState = kinds.includes("heaps") ||
    [...semantics.types.values()].some(({ kind, members }) =>
      kind === "record" && members.some(({ type }) => showType(type) === stores[0]?.[0])
    );
  const constructors = [...entry.syntax].flatMap(({ kind, members }) => kind === "variant" ? members : []);
  return {
    entry: entry.declaration.name,
    entryType: showType(entry.declaration.type),
    assertions: constructors.map(({ name }) => name).filter((name) => says(name, "[a-z]?assert|assertion|check")),
    observe: observed(semantics, entry),
    focus: stores.length === 1 && isInState ? stores[0][0] : undefined,
    calls,
    isNumeric: kinds.includes("integers"),
    types: [...types].map(([name, chosen]) => choiceOf(name, chosen)),
    values: trials.map(({ declaration: { name, type }, choice }) => choiceOf(name, final(choice), showType(type))),
  };
}

/** An instantiation that loads. It throws an `InputError` if the text is no semantics, or defines no language. */
export function draft(source: Source, modules: ReadBeside): Draft {
  const semantics = checkSemantics(source, modules);
  let refusal: InputError | undefined;
  for (const entry of entriesOf(semantics)) {
    try {
      return draftFor(source, modules, semantics, entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
    }
  }
  const cause = refusal?.message ?? "no function without type parameters takes a value of a variant type, as a program";
  throw new InputError("instantiation error", `${source.file} defines no language: ${cause}`, {
    source,
    start: 0,
    end: 0,
  });
}
