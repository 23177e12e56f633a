/** Gives a sweep what touches the system: programs from files, a results file, and workers. */
import { Gauge } from "../experiment/gauge.ts";
import { mergeSweeps } from "../experiment/records.ts";
import { Results } from "../experiment/results.ts";
import { sweep, type SweepOptions, type SweepProgram } from "../experiment/sweep.ts";
import type { Workers } from "../experiment/worker_pool.ts";
import { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import { Arguments } from "./arguments.ts";
import type { Context } from "./command.ts";
import { asInputError, refuse } from "./errors.ts";
import { Files } from "./files.ts";
import { importFor, LANGUAGE_OPTIONS, type LanguageRecipe, Languages } from "./languages.ts";
import { extensionOf } from "./paths.ts";
import { readResultsFile, ResultsFile } from "./results_file.ts";
import type { Shipped } from "./shipped.ts";

/** The choice of a language. */
export interface LanguageChoice {
  /** A language, or what `--lang` takes: a shipped one's name, or the path of one's own. By default, by extension. */
  readonly language?: Language | string;
}

/** What `compare` runs, and how. */
export interface CompareOptions extends SweepOptions, LanguageChoice {
  /** A results file. Cells are added to it as they finish, and those that it has are not run again. */
  readonly save?: string;
  /** How many workers run cells. By default one for each core. With 0, all run in the calling thread. */
  readonly workers?: number;
  /** The seconds that a worker may take beyond its cell's budget, before it is stopped. By default 30. */
  readonly grace?: number;
}

/** The part of a command's context that experiments use. */
type Surroundings = Pick<Context, "files" | "languages" | "shipped">;

const DEFAULT_GRACE = 30;

/** The surroundings of a call from a script or a notebook. They need no permission until a file is touched. */
export async function surroundingsOf(shipped: Shipped, { language }: LanguageChoice): Promise<Surroundings> {
  const files = new Files({
    get directory(): string {
      return Deno.cwd();
    },
    readInput: (buffer) => Deno.stdin.readSync(buffer),
  });
  const args = await Arguments.parse(typeof language === "string" ? [`--lang=${language}`] : [], LANGUAGE_OPTIONS);
  return { files, shipped, languages: new Languages(shipped.languages, files, args) };
}

/** A gauge from the copy of the library that made the language. */
export async function gaugeFor(language: Language): Promise<Gauge> {
  if (language instanceof Language) return new Gauge(language);
  return new (await importFor<{ Gauge: typeof Gauge }>(language, "experiment/gauge")).Gauge(language);
}

/** Workers load modules. Without the permission, they would prompt or fail. */
function mayLoadModules(): boolean {
  const here = new URL(import.meta.url);
  return here.protocol !== "file:" || Deno.permissions.querySync({ name: "read", path: here }).state === "granted";
}

/** They come from `node:worker_threads`, since a plain `Worker` does not say when it has ended. */
async function workersOf(
  { workers: count = navigator.hardwareConcurrency, grace = DEFAULT_GRACE }: CompareOptions,
): Promise<Workers | undefined> {
  if (!Number.isInteger(count) || count < 0) refuse(`\`workers\` is a whole number from 0 up, not ${count}`);
  if (!(grace > 0)) refuse(`\`grace\` is a number of seconds above 0, not ${grace}`);
  if (count === 0 || !mayLoadModules()) return undefined;
  const module = new URL(`sweep_worker${extensionOf(import.meta.url)}`, import.meta.url);
  const { Worker } = await import("node:worker_threads");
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

/** The programs that FILE|DIR arguments stand for. One that cannot be read is among them, with its error. */
export async function programsIn(
  paths: readonly string[],
  choice: LanguageChoice,
  surroundings: Surroundings,
): Promise<SweepProgram[]> {
  const { files, languages } = surroundings;
  const own = typeof choice.language === "object" ? choice.language.definition.extensions ?? [".term"] : undefined;
  const extensions = own?.map((extension) => extension.toLowerCase()) ?? await languages.extensions();
  const programs: SweepProgram[] = [];
  for (const { file, error } of files.expand(paths, extensions)) {
    let program: SweepProgram = { file, text: "", error };
    try {
      if (error === undefined) program = { ...files.read(file), read: files.beside };
    } catch (fault) {
      program = { ...program, error: asInputError(fault, false) };
    }
    programs.push(await withLanguage(program, choice, surroundings));
  }
  return programs;
}

/** Runs a sweep. */
export async function runSweep(options: CompareOptions, surroundings: Surroundings): Promise<Results> {
  if (!Array.isArray(options.programs) || options.programs.length === 0) refuse("`programs` takes a list of programs");
  const workers = await workersOf(options);
  await surroundings.languages.named();
  const programs: SweepProgram[] = [];
  for (const given of options.programs) {
    if (typeof given?.file !== "string" || typeof given.text !== "string") {
      refuse("a program has a `file` and a `text`; `readPrograms` reads them from paths");
    }
    const program = await withLanguage(given, options, surroundings);
    const { language, recipe = workers && language && await recipeOf(language, surroundings.shipped) } = program;
    programs.push({ ...program, recipe });
  }
  using store = options.save === undefined ? undefined : new ResultsFile(surroundings.files, options.save);
  return await sweep({ ...options, programs }, { store, workers, gaugeFor });
}

/** The results in some files, merged. */
export async function resultsIn(
  paths: readonly string[],
  { language }: LanguageChoice,
  { files, languages, shipped }: Surroundings,
): Promise<Results> {
  const data = mergeSweeps(paths.map((path) => readResultsFile(files, path)));
  if (data.programs.length === 0) throw new InputError("results error", `there is no sweep in ${paths.join(", ")}`);
  const own = typeof language === "object" ? language : (await languages.named())?.language;
  const known = own === undefined ? [] : [own];
  for (const { name, module, exportName } of shipped.languages) {
    if (data.programs.some((program) => program.language === name)) known.push((await import(module))[exportName]);
  }
  return new Results(data, known);
}
