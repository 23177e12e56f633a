/** Expected verdicts, from tables of files and from the task definitions of SV-COMP. */
import type { Expected } from "../experiment/records.ts";
import { InputError } from "../model/input_error.ts";
import { yaml } from "../model/packages.ts";
import type { Source, Span } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import { refuse } from "./errors.ts";
import type { Files } from "./files.ts";
import { extensionOf, fileUrlOf, folderOf, join, nameOf } from "./paths.ts";
import { system } from "./system.ts";

/** What one line or task says of one program. */
interface Entry {
  /** As it is written, with `/` between folders. */
  readonly name: string;
  /** The path that it has if it is relative to the file that names it. */
  readonly file: string;
  readonly expected?: Expected;
  /** The one under which a task has its verdict. */
  readonly dataModel?: ParseOptions["dataModel"];
  readonly span: Span;
}

/** A cell of a table. */
interface Field extends Span {
  readonly text: string;
}

const TASK_EXTENSIONS = [".yml", ".yaml"];

/** The property of SV-COMP that no assertion fails. Marrow checks none of the others. */
const REACHABILITY = /^unreach-call\b/;

const WORDS = new Map<string, Expected | undefined>([
  ["safe", "safe"],
  ["true", "safe"],
  ["unsafe", "unsafe"],
  ["false", "unsafe"],
  ["unknown", undefined],
]);

const FILE_HEADING = /^(input[ _-]?)?(file|program|path|task|benchmark|name)([ _-]?name|s)?$/i;
const VERDICT_HEADING = /^(expected|(expected[ _-]?)?(verdict|result|answer))s?$/i;

function fail(message: string, span: Span): never {
  throw new InputError("verdict error", message, span);
}

/** The rows of a table that say something. Fields are parted by tabs, or else by semicolons, commas or spaces. */
function rowsOf(source: Source): Field[][] {
  const lines = [...source.text.matchAll(/^(?![ \t]*#).*\S.*$/gm)];
  const mark = ["\t", ";", ","].find((each) =>
    2 * lines.filter(([line]) => line.includes(each)).length >= lines.length
  );
  const field = mark === undefined
    ? / *(?:"((?:[^"]|"")*)"|(\S+))\s*/dgy
    : new RegExp(`(?:^|${mark}) *(?:"((?:[^"]|"")*)" *|([^${mark}]*))`, "dgy");
  return lines.map(({ 0: line, index }) =>
    // An empty first field matches nothing, so a space stands in for it.
    [...(line[0] === mark ? ` ${line}` : line).matchAll(field)].map((match): Field => {
      const [start, end] = (match.indices![1] ?? match.indices![2]!).map((at) => index + at - Number(line[0] === mark));
      return { source, start: Math.max(start, index), end, text: (match[1]?.replaceAll('""', '"') ?? match[2]).trim() };
    })
  ).filter((row) => row.some(({ text }) => text !== ""));
}

/** A table has a column of files and one of verdicts: those that a header names, or else its first two. */
function entriesOfTable(source: Source): Entry[] {
  const rows = rowsOf(source);
  const headedBy = (row: readonly Field[], heading: RegExp): number[] =>
    [...row.keys()].filter((i) => heading.test(row[i].text));
  const header = rows.find((row) =>
    headedBy(row, FILE_HEADING).length > 0 && headedBy(row, VERDICT_HEADING).length > 0
  );
  const [[names], [verdicts, rival]] = header
    ? [headedBy(header, FILE_HEADING), headedBy(header, VERDICT_HEADING)]
    : [[0], [1]];
  if (rival !== undefined) {
    fail(`both this column and \`${header![verdicts].text}\` could hold the verdicts; keep one`, header![rival]);
  }
  const entries = rows.slice(header ? rows.indexOf(header) + 1 : 0).flatMap((row): Entry[] => {
    const [named, verdict] = [row[names], row[verdicts]];
    // Tables that were put end to end repeat their header.
    if (named?.text === header?.[names].text && verdict?.text === header?.[verdicts].text) return [];
    const advice = header ? "" : ", or start the table with the header `file` and `verdict`";
    if (!named?.text || !verdict?.text) {
      fail(`expected a file and its verdict, with a tab between them${advice}`, row[0]);
    }
    const word = verdict.text.toLowerCase().replace(/\(unreach-call\)$/, "");
    if (!WORDS.has(word)) {
      fail(`\`${verdict.text}\` is no verdict; write ${[...WORDS.keys()].join(", ")}${advice}`, verdict);
    }
    const name = named.text.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
    return [{ name, file: join(folderOf(source.file), name), expected: WORDS.get(word), span: named }];
  });
  return entries.length > 0 ? entries : fail("the table gives no verdict", { source, start: 0, end: 0 });
}

/** Whether a file's name is that of a task definition. */
export function isTask(file: string): boolean {
  return TASK_EXTENSIONS.includes(extensionOf(file));
}

/** The program of a task definition, with its verdict if the task has one on the failing of assertions. */
export async function readTask(file: string, files: Files): Promise<Entry> {
  const source = files.read(file);
  const spanOf = (word: string): Span => {
    const start = Math.max(0, source.text.indexOf(word));
    return { source, start, end: start + word.length };
  };
  const { load } = await yaml();
  let task:
    | { input_files?: unknown; properties?: unknown; options?: { data_model?: unknown } | null }
    | null
    | undefined;
  try {
    // After a no-break space from a web page, YAML would see no value, and a verdict would be lost unnoticed.
    task = load(source.text.replaceAll("\u00A0", " ")) as typeof task;
  } catch (error) {
    const { reason = String(error), mark } = error as { reason?: string; mark?: { position: number } };
    fail(`this is not YAML: ${reason}`, { source, start: mark?.position ?? 0, end: mark?.position ?? 0 });
  }
  const [name, ...others] = [task?.input_files].flat();
  if (typeof name !== "string" || others.length > 0) {
    fail("a task names its one program in `input_files`", spanOf("input_files"));
  }
  const properties = [task?.properties].flat() as ({ property_file?: unknown; expected_verdict?: unknown } | null)[];
  const verdicts = properties.filter((each) => REACHABILITY.test(nameOf(`${each?.property_file}`.trim())))
    .flatMap((each) => each?.expected_verdict ?? []).map((verdict) => `${verdict}`.toLowerCase());
  const unread = verdicts.find((verdict) => !WORDS.has(verdict) || verdict !== verdicts[0]);
  if (unread !== undefined) {
    fail("`unreach-call` has one `expected_verdict`, which is true or false", spanOf("expected_verdict"));
  }
  const dataModel = task?.options?.data_model?.toString().trim().toLowerCase();
  if (dataModel !== undefined && dataModel !== "lp64" && dataModel !== "ilp32") {
    fail("a `data_model` is ILP32 or LP64", spanOf("data_model"));
  }
  return { name, file: join(folderOf(file), name), expected: WORDS.get(verdicts[0]), dataModel, span: spanOf(name) };
}

/** The verdicts of some files. */
export class Verdicts {
  readonly #paths: readonly string[];
  readonly #entries: readonly Entry[];
  readonly #files: Files;

  private constructor(paths: readonly string[], entries: readonly Entry[], files: Files) {
    this.#paths = paths;
    this.#entries = entries;
    this.#files = files;
  }

  /** Reads tables, tasks, and the tasks below folders. A table may name a task in place of its program. */
  static async read(paths: readonly string[], files: Files): Promise<Verdicts> {
    const entries: Entry[] = [];
    for (const { file, error } of files.expand(paths, TASK_EXTENSIONS)) {
      if (error !== undefined) throw error;
      // A folder may hold YAML files that are not tasks.
      if (!paths.includes(file) && !files.read(file).text.includes("input_files")) continue;
      for (const entry of isTask(file) ? [await readTask(file, files)] : entriesOfTable(files.read(file))) {
        const isIndirect = isTask(entry.file) && files.stat(entry.file)?.isFile;
        entries.push(
          isIndirect ? { ...await readTask(entry.file, files), expected: entry.expected, span: entry.span } : entry,
        );
      }
    }
    return new Verdicts(paths, entries, files);
  }

  /**
   * The verdict of each program. An entry that names a file from its own folder means that file. Any other means the
   * one program whose path ends with it, and so does every entry for a program that is no longer on disk.
   */
  of(programs: readonly string[]): (Pick<Entry, "expected" | "dataModel"> | undefined)[] {
    const known = programs.map((file, position) => ({ file, position, ...this.#identify(file) }));
    const [byIdentity, byName] = [Map.groupBy(known, ({ id }) => id), Map.groupBy(known, ({ file }) => nameOf(file))];
    const found: (Entry | undefined)[] = programs.map(() => undefined);
    for (const entry of this.#entries.filter(({ expected }) => expected !== undefined)) {
      const { id, exists } = this.#identify(entry.file);
      const meant = byIdentity.get(id) ??
        (byName.get(nameOf(entry.name)) ?? []).filter((program) =>
          !(exists && program.exists) && `/${program.file.replaceAll("\\", "/")}`.endsWith(`/${entry.name}`)
        );
      const other = meant.find((program) => program.id !== meant[0].id);
      if (other !== undefined) {
        fail(`this could be ${meant[0].file} or ${other.file}; give more of its path`, entry.span);
      }
      for (const { file, position } of meant) {
        const { expected, span } = found[position] ??= entry;
        if (expected !== entry.expected) {
          fail(`${file} is ${entry.expected} here, but also ${expected} in ${span.source.file}`, entry.span);
        }
      }
    }
    if (found.every((entry) => entry === undefined)) {
      const example = this.#entries.length > 0 ? `, such as ${programs[0]}; it speaks of ${this.#entries[0].file}` : "";
      refuse(`${this.#paths.join(", ")} gives no verdict on assertions for any of the programs${example}`);
    }
    return found;
  }

  /** What all paths of one file have in common. */
  #identify(file: string): { id: string; exists: boolean } {
    const [path, exists] = [this.#files.resolve(file), this.#files.stat(file) !== undefined];
    return { id: fileUrlOf(exists ? system.realPath(path) : path), exists };
  }
}
