/**
 * A stage as text, so that a shipped semantics need not be parsed, checked and lowered at every start. The first line
 * has the declarations, and each other the body of one routine, which is read only if that routine is wanted.
 *
 * Each line is JSON. What has an identity stands as a reference: `#`, a letter for its kind, and numbers.
 */
import type { Sort } from "../model/sort.ts";
import type { Source } from "../model/source.ts";
import type { TypeDeclaration, ValueDeclaration } from "../skel/core.ts";
import { type Code, FAIL, Liveness, type Local, local, type PrimitiveUse, type Routine } from "./code.ts";
import { calleesOf, type Recursion } from "./recursion.ts";
import { SortTable } from "./sort_table.ts";
import type { Stage } from "./stage.ts";

/** The first line, with its references resolved. */
interface Head {
  readonly types: TypeDeclaration[];
  readonly values: ValueDeclaration[];
  readonly primitives: PrimitiveUse[];
  readonly routines: Routine[];
  readonly closures: [Sort, Sort["cases"]][];
  readonly recursion: [Routine, always: boolean, loops: number[], machine: Routine[] | null][];
  readonly programSorts: Sort[];
  readonly buildsTerms: boolean;
  readonly entry: Routine;
}

/** What the first line has beside that. A sort is its kind and its parts, the first of which may be a declaration. */
interface Keys {
  readonly texts: readonly string[];
  readonly sorts: readonly (readonly [kind: "tuple" | "arrow" | "named", ...parts: string[]])[];
}

/** The snapshot of a stage whose semantics has no modules and no polymorphic recursion. */
export function snapshotOf(stage: Stage, entryText: string): string {
  const { semantics: { source }, routines, primitives } = stage;
  const [types, values] = [[...stage.semantics.types.values()], [...stage.semantics.values.values()]];
  const references = new Map<unknown, string>([[FAIL, "#f"]]);
  for (const [letter, all] of Object.entries({ t: types, v: values, p: primitives, r: routines })) {
    for (const [at, each] of all.entries()) references.set(each, `#${letter}${at}`);
  }
  const sorts: Sort[] = [];
  let locals = 0;

  function encode(value: unknown): unknown {
    if (typeof value !== "object" || value === null || references.has(value)) return references.get(value) ?? value;
    if (Array.isArray(value)) return value.map(encode);
    if ("start" in value && "end" in value && "source" in value) {
      return `#@${Number(value.source !== source)} ${value.start} ${value.end}`;
    }
    if ("cases" in value && "items" in value) references.set(value, `#s${sorts.push(value as Sort) - 1}`);
    if ((value as Local).kind === "local") {
      references.set(value, `#l${locals++} ${`${encode((value as Local).sort)}`.slice(2)}`);
    }
    return references.get(value) ?? fields(value);
  }
  function fields(value: object): object {
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, encode(part)]));
  }

  const bodies = routines.map(({ body }) => encode(body));
  const head = {
    types: types.map(fields),
    values: values.map((each) => fields({ ...each, body: each.body && true })),
    primitives: primitives.map(fields),
    routines: routines.map((each) => fields({ ...each, body: undefined, callees: [...calleesOf(each)] })),
    ...fields({
      recursion: [...stage.recursion].map((
        [routine, { always, loops, machine }],
      ) => [routine, always, [...loops], machine ? [...machine] : null]),
      programSorts: [...stage.programSorts],
      buildsTerms: stage.buildsTerms,
      entry: stage.entry,
    }),
    closures: [] as unknown[],
  };
  // A named type may hold a function that no code mentions, so all that the table has is written.
  stage.sorts.all.filter(({ kind }) => kind === "function").forEach(encode);
  const recipes: unknown[] = [];
  for (const sort of sorts) {
    const { kind, declaration, args, items, cases } = sort;
    const recipe = declaration
      ? ["named", declaration, ...args]
      : kind === "tuple"
      ? [kind, ...items]
      : ["arrow", ...args];
    recipes.push(encode(recipe));
    if (kind !== "function") continue;
    head.closures.push(encode([sort, cases.slice(1).map(({ tag, name, payload }) => ({ tag, name, payload }))]));
  }
  const first = [{ texts: [source.text, entryText], sorts: recipes }, head];
  return [first, ...bodies].map((line) => `${JSON.stringify(line)}\n`).join("");
}

/** The stage in a snapshot, if that was made from just these texts. Its declarations only tell whether they have a body. */
export function restore(snapshot: string, source: Source, entry: Source): Stage | undefined {
  const lines = snapshot.split("\n");
  const [{ texts, sorts: recipes }, written] = JSON.parse(lines[0]) as [Keys, Head];
  if (texts?.[0] !== source.text || texts[1] !== entry.text) return undefined;
  const sorts = new SortTable();
  const tables: Record<string, unknown[]> = {
    t: written.types,
    v: written.values,
    p: written.primitives,
    r: written.routines,
  };
  const known = new Map<string, unknown>([["#f", FAIL]]);

  function made(reference: string): unknown {
    const [letter, numbers] = [reference[1], reference.slice(2).split(" ")];
    if (letter === "@") return { source: numbers[0] === "0" ? source : entry, start: +numbers[1], end: +numbers[2] };
    if (letter === "l") return local(resolved(`#s${numbers[1]}`) as Sort);
    if (letter !== "s") return tables[letter][+numbers[0]];
    const [kind, ...rest] = recipes[+numbers[0]], parts = rest.map(resolved) as Sort[];
    if (kind === "named") return sorts.named(parts[0] as unknown as TypeDeclaration, parts.slice(1));
    return kind === "tuple" ? sorts.tuple(parts) : sorts.arrow(parts[0], parts[1]);
  }
  /** Puts what each reference stands for in its place. */
  function resolved(value: unknown): unknown {
    if (typeof value === "string" && value[0] === "#") {
      if (!known.has(value)) known.set(value, made(value));
      return known.get(value);
    }
    if (typeof value !== "object") return value;
    const holder = value as Record<string, unknown>;
    if (Array.isArray(value)) { for (let at = 0; at < value.length; at++) value[at] = resolved(value[at]); }
    else for (const key in holder) holder[key] = resolved(holder[key]);
    return value;
  }

  const { types, values, routines, closures, recursion, programSorts, ...rest } = resolved(written) as Head;
  for (const [sort, cases] of closures) for (const each of cases) sorts.addCase(sort, each);
  for (const routine of routines) {
    let body: Code | undefined;
    Object.defineProperty(routine, "body", { get: () => body ??= resolved(JSON.parse(lines[routine.id + 1])) as Code });
  }
  // The members of a machine know one another by sharing one set.
  const machines = new Map(recursion.map(([, , , members]) => [members?.[0], members ? new Set(members) : undefined]));
  const byName = <T extends { name: string }>(all: T[]): Map<string, T> =>
    new Map(all.map((each) => [each.name, each]));
  return {
    ...rest,
    semantics: { source, types: byName(types), values: byName(values) },
    sorts,
    routines,
    programSorts: new Set(programSorts),
    liveness: new Liveness(),
    recursion: new Map(
      recursion.map((
        [routine, always, loops, machine],
      ): [Routine, Recursion] => [routine, { always, loops: new Set(loops), machine: machines.get(machine?.[0]) }]),
    ),
  };
}
