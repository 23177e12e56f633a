/** Gives a sweep what touches the system: programs from files, a results file, and workers. */
import { Harness } from "../experiment/harness.ts";
import { mergeSweeps } from "../experiment/records.ts";
import { Results } from "../experiment/results.ts";
import { sweep, type SweepOptions, type SweepProgram } from "../experiment/sweep.ts";
import type { Workers } from "../experiment/worker_pool.ts";
import { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import { Arguments } from "./arguments.ts";
import type { Context } from "./command.ts";
import { asInputError, refuse } from "./errors.ts";
import { Files, type Input } from "./files.ts";
import { importFor, LANGUAGE_OPTIONS, type LanguageRecipe, Languages } from "./languages.ts";
import { extensionOf, folderOf, join } from "./paths.ts";
import { loadPlugins } from "./plugins.ts";
import { distinctInputs, readLinked } from "./program_options.ts";
import { readResultsFile, ResultsFile } from "./results_file.ts";
import type { Shipped } from "./shipped.ts";
import { isTask, readTask, Verdicts } from "./verdicts.ts";
import { system } from "./system.ts";

/** The choice of a language. */
export interface LanguageChoice {
  /** A language, or what `--lang` takes: a shipped one's name, or the path of one's own. By default, by extension. */
  readonly language?: Language | string;
}

/** How programs or results are read. */
export interface ReadOptions extends LanguageChoice {
  /** Where the expected verdicts are: tables of files and verdicts, SV-COMP's `.yml` tasks, or folders of tasks. */
  readonly expect?: string | readonly string[];
}

/** How programs are read. */
export interface ProgramsOptions extends ReadOptions {
  /**
   * Makes one program of the files below each directory, and one of all the other files. A directory with no such file of
   * its own stands for the directories in it.
   */
  readonly link?: boolean;
}

/** What `compare` runs, and how. */
export interface CompareOptions extends SweepOptions, ReadOptions {
  /** Modules that export `domains` or `strategies`, whose names the texts of `domains` and `widenings` may then use. */
  readonly use?: string | readonly string[];
  /** A results file. Cells are added to it as they finish, and those that it has are not run again. */
  readonly save?: string;
  /** How many workers run cells. By default one for each core. With 0, all run in the calling thread. */
  readonly workers?: number;
  /** The seconds that a worker may take beyond its cell's budget, before it is stopped. By default 30. */
  readonly grace?: number;
}

/** The part of a command's context that experiments use. */
type Surroundings = Pick<Context, "files" | "languages" | "shipped">;

/** What the caller of a sweep hears of it, beside its progress. */
interface Listeners {
  /** Is shown the results with no cell yet. It may throw to refuse the sweep. */
  readonly preview?: (results: Results) => void;
  /** Is told, at the end, if the results file stopped taking cells. */
  readonly onUnsaved: (fault: InputError) => void;
}

const DEFAULT_GRACE = 30;

/** The surroundings of a call from a script or a notebook. They need no permission until a file is touched. */
export function surroundingsOf(shipped: Shipped, { language }: LanguageChoice): Surroundings {
  const files = new Files({
    get directory(): string {
      return system.directory();
    },
    readInput: (buffer) => system.input.readSync(buffer),
  });
  const args = Arguments.parse(typeof language === "string" ? [`--lang=${language}`] : [], LANGUAGE_OPTIONS);
  return { files, shipped, languages: new Languages(shipped.languages, files, args) };
}

/** A harness from the copy of the library that made the language. */
export async function harnessFor(language: Language): Promise<Harness> {
  if (language instanceof Language) return new Harness(language);
  return new (await importFor<{ Harness: typeof Harness }>(language, "experiment/harness")).Harness(language);
}

/** Workers load modules. Without the permission, they would prompt or fail. */
function mayLoadModules(): boolean {
  const here = new URL(import.meta.url);
  return here.protocol === "file:" ? system.mayRead(here) : "Deno" in globalThis;
}

/** They come from `node:worker_threads`, since a plain `Worker` does not say when it has ended. */
function workersOf(
  { workers: count = mayLoadModules() ? system.cores() : 0, grace = DEFAULT_GRACE }: CompareOptions,
): Workers | undefined {
  if (!Number.isInteger(count) || count < 0) refuse(`\`workers\` is a whole number from 0 up, not ${count}`);
  if (!(grace > 0)) refuse(`\`grace\` is a number of seconds above 0, not ${grace}`);
  if (count === 0 || !mayLoadModules()) return undefined;
  const module = new URL(`sweep_worker${extensionOf(import.meta.url)}`, import.meta.url);
  const { Worker } = system.threads();
  const start: Workers["start"] = (onReply, onLoss) =>
    new Worker(module, { env: {} })
      .on("message", onReply)
      .on("error", (error) => onLoss(String(error)))
      .on("exit", (status) => onLoss(`it ended with the status ${status}`));
  return { count, grace, start };
}

/** How a worker can make a language object: only if it is a shipped one itself, not an edited copy. */
async function recipeOf(language: Language, { languages }: Shipped): Promise<LanguageRecipe | undefined> {
  const entry = languages.find(({ name }) => name === language.name);
  if (entry === undefined || (await import(entry.module))[entry.exportName] !== language) return undefined;
  return { module: entry.module, exportName: entry.exportName, terms: false };
}

/** The program with its language or, if it has none, with the reason. */
async function withLanguage(
  program: SweepProgram,
  { language: chosen }: LanguageChoice,
  { languages }: Surroundings,
): Promise<SweepProgram> {
  const language = program.language ?? (typeof chosen === "object" ? chosen : undefined);
  if (language !== undefined || program.error !== undefined) return { ...program, language };
  try {
    return { ...program, ...await languages.of(program.file) };
  } catch (error) {
    return { ...program, error: asInputError(error, false) };
  }
}

/** The programs, each with the verdict that the files of `expect` give it, if they give one. */
async function withVerdicts<T extends Pick<SweepProgram, "file" | "label" | "expected" | "dataModel">>(
  programs: readonly T[],
  { expect = [] }: ReadOptions,
  files: Files,
): Promise<T[]> {
  if (expect.length === 0) return [...programs];
  const verdicts = (await Verdicts.read([expect].flat(), files)).of(programs.map(({ file, label }) => label ?? file));
  return programs.map((program, i) => {
    const { expected = program.expected, dataModel } = verdicts[i] ?? {};
    return { ...program, expected, ...dataModel && { dataModel } };
  });
}

/** The files of one program, and what it is called if that is not by the first. */
interface Group {
  readonly inputs: readonly Input[];
  readonly label?: string;
}

/** The programs that `link` makes of the files below a directory, whose path ends in its separator. */
function groupsBelow(directory: string, inputs: readonly Input[]): Group[] {
  const below = ({ file }: Input): string => /^[^\\/]*[\\/]/.exec(folderOf(file).slice(directory.length))?.[0] ?? "";
  const parts = Map.groupBy(inputs, below);
  if (parts.has("")) return [{ inputs, label: directory.slice(0, -1) }];
  return [...parts].flatMap(([name, part]) => groupsBelow(directory + name, part));
}

function linkedGroups(paths: readonly string[], extensions: readonly string[], files: Files): Group[] {
  const isLoose = (path: string): boolean => !files.stat(path)?.isDirectory && !isTask(path);
  const first = paths.findIndex(isLoose);
  return paths.flatMap((path, at): Group[] => {
    if (isLoose(path) && at !== first) return [];
    const inputs = distinctInputs(files.expand(at === first ? paths.filter(isLoose) : [path], extensions), files);
    return files.stat(path)?.isDirectory ? groupsBelow(folderOf(join(path, "_")), inputs) : [{ inputs }];
  });
}

/**
 * The programs that FILE|DIR arguments stand for. One that cannot be read is among them, with its error. A task of
 * SV-COMP stands for its program, with its verdict.
 */
export async function programsIn(
  paths: readonly string[],
  choice: ProgramsOptions,
  surroundings: Surroundings,
): Promise<SweepProgram[]> {
  const { files, languages } = surroundings;
  const own = typeof choice.language === "object" ? choice.language.definition.extensions ?? [".term"] : undefined;
  const extensions = own?.map((extension) => extension.toLowerCase()) ?? await languages.extensions();
  const programs: SweepProgram[] = [];
  const groups: Group[] = choice.link
    ? linkedGroups(paths, extensions, files)
    : files.expand(paths, extensions).map((input) => ({ inputs: [input] }));
  for (const { inputs: [{ file, error }, ...others], label } of groups) {
    let program: SweepProgram = { file, text: "", error };
    try {
      const task = error === undefined && isTask(file) && !extensions.includes(extensionOf(file))
        ? await readTask(file, files)
        : undefined;
      if (error === undefined) program = { ...files.read(task?.file ?? file), read: files.beside };
      if (task?.expected !== undefined) program = { ...program, expected: task.expected };
      if (task?.dataModel !== undefined) program = { ...program, dataModel: task.dataModel };
      if (others.length > 0) {
        program = { ...program, link: await readLinked(file, others, surroundings, own !== undefined) };
      }
    } catch (fault) {
      program = { ...program, error: asInputError(fault, false) };
    }
    programs.push(await withLanguage(label ? { ...program, label } : program, choice, surroundings));
  }
  return withVerdicts(programs, choice, files);
}

/** Runs a sweep. */
export async function runSweep(
  options: CompareOptions,
  surroundings: Surroundings,
  { preview, onUnsaved }: Listeners,
): Promise<Results> {
  const { files, shipped } = surroundings;
  if (!Array.isArray(options.programs) || options.programs.length === 0) refuse("`programs` takes a list of programs");
  const workers = workersOf(options);
  await surroundings.languages.named();
  const programs: SweepProgram[] = [];
  for (const given of options.programs) {
    if (typeof given?.file !== "string" || typeof given.text !== "string") {
      refuse("a program has a `file` and a `text`; `readPrograms` reads them from paths");
    }
    const program = await withLanguage(given, options, surroundings);
    const { language, recipe = workers && language && await recipeOf(language, shipped) } = program;
    programs.push({ ...program, recipe });
  }
  const modules = [options.use ?? []].flat();
  const vocabulary = modules.length > 0 ? await loadPlugins(modules, files, shipped) : undefined;
  const judged = await withVerdicts(programs, options, files);
  using store = options.save === undefined ? undefined : new ResultsFile(files, options.save);
  const results = await sweep({ ...options, programs: judged }, { store, workers, vocabulary, preview, harnessFor });
  if (store?.fault !== undefined) onUnsaved(store.fault);
  return results;
}

/** The results in some files, merged. */
export async function resultsIn(
  paths: readonly string[],
  options: ReadOptions,
  { files, languages, shipped }: Surroundings,
): Promise<Results> {
  const data = mergeSweeps(paths.map((path) => readResultsFile(files, path)));
  if (data.programs.length === 0) throw new InputError("results error", `there is no sweep in ${paths.join(", ")}`);
  const { language } = options;
  const own = typeof language === "object" ? language : (await languages.named())?.language;
  const known = own === undefined ? [] : [own];
  for (const { name, module, exportName } of shipped.languages) {
    if (data.programs.some((program) => program.language === name)) known.push((await import(module))[exportName]);
  }
  return new Results({ ...data, programs: await withVerdicts(data.programs, options, files) }, known);
}
