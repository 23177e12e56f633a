/** Translates a program: first all that is declared at the top of its files, then the bodies of its functions. */
import type { Name, Parsed, Source } from "../../../lib/mod.ts";
import type { Origin } from "../../primitives/memory/mod.ts";
import { stateAssumptions } from "./assumptions.ts";
import { inOrder } from "./blocks.ts";
import type { DataModel } from "./data_model.ts";
import { checkLabels, checkLinkage, declareUnit, prepare } from "./functions.ts";
import { dispatch } from "./indirect_calls.ts";
import { Bodies, keptUnreached, Reach, type Survey } from "./reach.ts";
import type { Draft, Effects, Routine, Variable } from "./scope.ts";
import { entrySetup, lastingSetup } from "./setup.ts";
import type { Tokens } from "./tokens.ts";
import type { File } from "./tree.ts";
import { Linker, Unit } from "./unit.ts";
import { node } from "./values.ts";

/** Passes what each piece of code does to lasting variables on to its callers. */
function propagate(code: Iterable<Effects>, set: "touched" | "written"): void {
  const pending = [...code].flatMap((callee) => [...callee[set]].map((variable) => ({ callee, variable })));
  for (let next; (next = pending.pop());) {
    const { callee, variable } = next;
    for (const caller of callee.callers) {
      if (caller[set].has(variable)) continue;
      caller[set].add(variable);
      pending.push({ callee: caller, variable });
    }
  }
}

/** Fills in the `globals` and the `written` of each function. `users` are those whose own code uses the memory. */
function listGlobals(
  routines: readonly Routine[],
  lasting: readonly Variable[],
  users: Set<Effects>,
  memory?: Name,
): void {
  // The store at an `exit` is the program's result, so it must hold every lasting variable.
  for (const routine of routines.filter(({ exits }) => exits)) {
    for (const variable of lasting) if (!variable.inMemory) routine.touched.add(variable);
    users.add(routine);
  }
  propagate(routines, "touched");
  for (const { callers } of users) for (const caller of callers) users.add(caller);
  for (const routine of routines) {
    const namesOf = (variables: Set<Variable>): Name[] =>
      [...[...variables].flatMap(({ name }) => name ?? []), ...memory && users.has(routine) ? [memory] : []]
        .sort((a, b) => a.index - b.index);
    if (routine.callable) {
      Object.assign(routine.callable, { globals: namesOf(routine.touched), written: namesOf(routine.written) });
    }
  }
}

/** Gives each of `texts` a suffix where it would otherwise be among `taken`, or be equal to an earlier one. */
function distinguished(texts: readonly string[], taken: Set<string>): string[] {
  const suffixes = new Map<string, number>();
  return texts.map((text) => {
    const base = text.replace(/#\d+$/, "");
    while (taken.has(text)) {
      suffixes.set(base, (suffixes.get(base) ?? 1) + 1);
      text = `${base}#${suffixes.get(base)}`;
    }
    taken.add(text);
    return text;
  });
}

/** Lasting variables are in every store, so a static local, or a `static` of a linked file, needs a text of its own. */
function distinguish(linker: Linker, lasting: readonly Variable[]): void {
  const isPlain = ({ external, tokens }: Variable): boolean =>
    external === true || (external === false && tokens.isPrincipal);
  const names = lasting.filter((variable) => !isPlain(variable)).flatMap(({ name }) =>
    name ? linker.names[name.index] : []
  );
  const origins = lasting.filter(({ text }) => !text).sort((a, b) => Number(isPlain(b)) - Number(isPlain(a)))
    .flatMap(({ origin }) => origin ?? []);
  distinguished(origins.map(({ name }) => name), new Set()).forEach((text, index) => origins[index].name = text);
  if (names.length === 0) return;
  const own = new Set(names);
  const taken = new Set(linker.names.filter((name) => !own.has(name)).map(({ text }) => text));
  distinguished(names.map(({ text }) => text), taken).forEach((text, index) => names[index].text = text);
}

/** Numbers from 0, in their present order, the origins and the calls that are left. */
function renumber(surveys: readonly Survey[], lasting: readonly Variable[]): void {
  const origins = new Set<Draft<Origin>>(lasting.flatMap(({ origin }) => origin ?? []));
  for (const survey of surveys) for (const origin of survey.origins) origins.add(origin);
  for (const numbered of [[...origins], surveys.flatMap(({ sites }) => sites)] as { index: number }[][]) {
    numbered.sort((a, b) => a.index - b.index).forEach((each, index) => each.index = index);
  }
}

/**
 * The lasting variables that the program has: those that a run can reach, and the integers that are declared at the top
 * of a file or in a function that is kept. The system's headers declare many that a program never names, so where a file
 * may hold their text, its variables need a definition.
 */
function lastingOf(linker: Linker, reached: ReadonlySet<Variable>, declared: ReadonlySet<Variable>): Variable[] {
  const isShown = ({ inMemory, type, name, refusal, setup, initial }: Variable): boolean =>
    !inMemory && type.kind === "integer" && !name!.hidden && !refusal && (initial !== undefined || !setup?.length);
  const mayHoldHeaders = new Set(linker.units.filter(({ hasRecords }) => hasRecords).map(({ tokens }) => tokens));
  return linker.lasting.filter((variable) =>
    reached.has(variable) ||
    (declared.has(variable) && isShown(variable) && (variable.definedIn || !mayHoldHeaders.has(variable.tokens)))
  );
}

function entryOf(linker: Linker, name: string): Routine {
  const { tokens } = linker.units[0];
  const routine = linker.units.map((unit) => unit.findRoutine(name)).find((found) => found?.callable ?? found?.refusal);
  if (routine?.refusal) throw routine.refusal;
  return routine ?? tokens.invalid(`there is no function \`${name}\``, tokens.count);
}

/** The `Program` that some files make together, which starts in the function `entryName`. */
export function translateProgram(
  files: readonly [Tokens, File][],
  model: DataModel,
  entryName: string,
  readLibrary: (file: Source) => [Tokens, File],
): Parsed {
  const linker = new Linker(model);
  const library = new Map<Source, Unit>();
  linker.libraryUnit = (file) => {
    if (!library.has(file)) {
      const [tokens, { addressed, items }] = readLibrary(file);
      library.set(file, new Unit(linker, tokens, addressed, true));
      declareUnit(library.get(file)!, items);
    }
    return library.get(file)!;
  };
  const units = files.map(([tokens, { addressed }]) => new Unit(linker, tokens, addressed));
  units.forEach((unit, index) => declareUnit(unit, files[index][1].items));
  checkLinkage(linker);
  const defined = [...linker.homes].filter(([, { unit }]) => !unit.isLibrary).map(([routine]) => routine);
  for (const routine of defined) prepare(linker, routine);
  const declared = new Set(linker.lasting);
  const bodies = new Bodies(linker);
  for (const routine of defined) if (routine.callable) bodies.of(routine);
  checkLabels(linker);
  const entry = entryOf(linker, entryName);
  const parameterSetup = entrySetup(linker, entry, bodies.of(entry)!.parameters);

  const reach = new Reach(linker, bodies, entry, parameterSetup);
  const unreached = keptUnreached(linker, bodies, reach.routines);
  const kept = bodies.all().filter((routine) => reach.routines.has(routine) || unreached.has(routine));
  const surveys = [
    ...reach.surveys,
    ...[...unreached].map((routine) => [bodies.of(routine)!.survey, routine] as const),
  ];
  for (const routine of kept) for (const variable of bodies.of(routine)!.statics) declared.add(variable);
  const lasting = lastingOf(linker, reach.variables, declared);
  distinguish(linker, lasting);
  renumber(surveys.map(([survey]) => survey), lasting);
  for (const [failure, call] of linker.indirectCalls) dispatch(failure, call);

  const routines = [...reach.routines, ...unreached];
  propagate(routines, "touched");
  propagate(routines, "written");
  const stated = stateAssumptions(linker, routines, reach.routines, lasting);
  const memory = surveys.some(([{ needsMemory }]) => needsMemory) ? linker.name("memory", undefined, true) : undefined;
  if (memory) memory.holds = "memory";
  const users = new Set<Effects>(surveys.flatMap(([{ usesMemory }, owner]) => usesMemory && owner ? [owner] : []));
  listGlobals(routines, lasting, users, memory);
  const setup = inOrder([...lastingSetup(linker, lasting), ...parameterSetup]);
  const functions = kept.reduceRight(
    (rest, routine) => node("Define", bodies.of(routine)!.tree, rest),
    node("NoFunctions"),
  );
  const assumptions = [
    ...linker.units.flatMap(({ tokens, isLibrary }) => isLibrary ? [] : tokens.assumptions),
    ...stated,
  ];
  return { root: node("Program", setup, entry.callable, functions), names: linker.names, assumptions };
}
