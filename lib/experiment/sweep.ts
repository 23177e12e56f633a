/** Runs programs × configurations. It does no I/O: it takes texts, and hands each line of results to a sink. */
import type { Language } from "../language/language.ts";
import { parseOptionsIn } from "../language/parse_options.ts";
import { InputError } from "../model/input_error.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import { checkSemantics } from "../skel/check.ts";
import { type Axes, type CellLimits, columnsOf, type Vocabulary } from "./configurations.ts";
import { faultOf, type Harness, type Readings, type Task } from "./harness.ts";
import { baseTypesOf, type Scope } from "./precision.ts";
import { type Cell, digest, type Expected, keyOf, type Measurement } from "./records.ts";
import type { ProgramRecord, SweepData } from "./records.ts";
import { checkBaseline, checkScope, Results } from "./results.ts";
import { cellLine, sweepLine } from "./results_format.ts";
import { measureInWorkers, type Request, type Workers } from "./worker_pool.ts";

/** A program for a sweep. Its own `ParseOptions` override those of the sweep. */
export interface SweepProgram extends Source, ParseOptions {
  /** What results call it, if not by its `file`: the directory of a linked program. */
  readonly label?: string;
  /** By default the sweep's, or else that of its extension. */
  readonly language?: Language;
  /** Serves the files that it includes. */
  readonly read?: ReadBeside;
  /** Why it could not be read. Each of its cells then says so. */
  readonly error?: InputError;
  /** Its known answer. A proof of an unsafe program is a false proof, and only safe ones count in scores. */
  readonly expected?: Expected;
  /** @internal Plain data from which a worker makes the language. */
  readonly recipe?: unknown;
}

/** How far a sweep has come. */
export interface Progress {
  /** The cells that are finished, those from an earlier run too. */
  readonly done: number;
  /** The cells of this sweep, or of this shard of it. */
  readonly total: number;
  /** The one that has just finished. */
  readonly cell: Cell;
  /** The file of its program. */
  readonly file: string;
  /** The label of its configuration. */
  readonly label: string;
}

/** What a sweep runs. */
export interface SweepOptions extends Axes, CellLimits, Omit<ParseOptions, "link"> {
  /** The rows. */
  readonly programs: readonly SweepProgram[];
  /** The configuration that precision is measured against, by label or by position from 0. By default the first. */
  readonly baseline?: string | number;
  /** Where precision is compared. By default at all points. */
  readonly at?: Scope;
  /** Runs only the `index`th of `count` equal parts of the cells, counted from 1. */
  readonly shard?: readonly [index: number, count: number];
  /** Is told of each cell as it finishes. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Where a sweep keeps its results. */
export interface Store {
  /** What earlier runs left. */
  readonly saved: SweepData;
  /** Takes each line that follows the header of a results file, as it comes, with its newline. */
  append(line: string): void;
}

/** What a sweep is given beside its options. */
interface Means {
  readonly store?: Store;
  readonly workers?: Workers;
  readonly vocabulary?: Vocabulary;
  /** Is shown the results with no cell yet, before anything runs or is written. It may throw to refuse the sweep. */
  readonly preview?: (results: Results) => void;
  /** Makes what measures a language's cells in the calling thread. */
  harnessFor(language: Language): Promise<Harness>;
}

/** A program, ready to run. */
interface Row extends ProgramRecord {
  readonly program: Task["program"];
  readonly given: SweepProgram;
  /** What every cell of it is, if it cannot be loaded. */
  readonly fault?: Measurement;
}

function recording(read: ReadBeside, readings: Readings[number][]): ReadBeside {
  return (name, from) => {
    const found = read(name, from);
    if (found !== undefined) readings.push([name, from, found]);
    return found;
  };
}

/** The digest of a language's name and semantics, with the modules that went into it. */
export async function identify({ definition }: Language): Promise<{ id: string; modules: Readings }> {
  const { name, entry, semantics, modules: read } = definition;
  const modules: Readings[number][] = [];
  if (read !== undefined) checkSemantics(semantics, recording(read, modules));
  return { id: await digest([name, entry, semantics.text, modules.map(([, , { text }]) => text)]), modules };
}

async function rowOf(given: SweepProgram, languageId: string | undefined, shared: ParseOptions): Promise<Row> {
  const options = parseOptionsIn(shared, given);
  const { file, label = file, text, language, read, error, expected } = given;
  if (![undefined, "safe", "unsafe"].includes(expected)) {
    throw new InputError("usage", `the expected verdict of ${file} is "safe" or "unsafe", not ${expected}`);
  }
  const includes: Readings[number][] = [];
  let fault: Measurement | undefined;
  try {
    if (error !== undefined) throw error;
    if (language === undefined) throw new InputError("usage", `cannot tell the language of ${file}`);
    // Only loading tells which files a program includes.
    if (read !== undefined) language.load({ file, text }, recording(read, includes), options);
  } catch (cause) {
    fault = faultOf(cause, label);
  }
  // What the folders of `include` hold is among the includes. With no other option, a program has the id of version 1.
  const { include: _, link, ...named } = options;
  const rest = link === undefined && Object.keys(named).length === 0 ? [] : [named, link?.map(({ text }) => text)];
  const id = await digest([languageId, text, includes.map(([, , { text }]) => text), fault?.notes, ...rest]);
  const program = { id, source: { file, text }, includes, options };
  return { id, file: label, language: language?.name ?? "", program, given, fault };
}

function checkShard([index, count]: readonly [number, number]): void {
  if (Number.isInteger(index) && Number.isInteger(count) && 1 <= index && index <= count) return;
  throw new InputError("usage", `there is no shard ${index}/${count}; the shards of N are 1/N to N/N`);
}

/** A task as plain data. The values of a vocabulary cannot be sent, so their texts go, for the worker to read again. */
function requestFor(
  { program, column }: Task,
  language: Request["language"],
  vocabulary?: Vocabulary,
): Omit<Request, "hungAfter"> {
  if (!column.usesVocabulary) return { program, column, language };
  const { domain, widening } = column.options as Record<string, string | undefined>;
  const settings = { ...column.settings, domain, widening };
  const { recipe, id } = vocabulary!;
  return { program, column: { ...column, settings }, language, vocabulary: { recipe, id } };
}

/** The calling thread lets timers and output run after this many milliseconds of cells. */
const SLICE_MS = 100;

/** Runs the cells that `store` does not have yet. Bad options are refused before anything is run or written. */
export async function sweep(options: SweepOptions, means: Means): Promise<Results> {
  const { store, workers, vocabulary, harnessFor } = means;
  const { programs, baseline, at = "points", shard = [1, 1], onProgress } = options;
  checkShard(shard);
  checkScope(at);
  const languages = [...new Set(programs.flatMap(({ language }) => language ?? []))];
  const hasNumbers = languages.some((language) => baseTypesOf(language).some((type) => type.valuation));
  const columns = await columnsOf(options, hasNumbers || languages.length === 0, vocabulary);
  const harnesses = new Map<Language, Harness>();
  for (const language of languages) harnesses.set(language, (await harnessFor(language)).check(columns));
  checkBaseline(columns, baseline);
  const identities = new Map(await Promise.all(languages.map(async (each) => [each, await identify(each)] as const)));
  const rows: Row[] = [];
  for (const given of programs) {
    rows.push(await rowOf(given, given.language && identities.get(given.language)!.id, options));
  }
  const record = {
    programs: rows.map(({ id, file, language, given: { expected } }) => ({
      id,
      file,
      language,
      ...expected && { expected },
    })),
    configurations: columns.map(({ id, label, options }) => ({ id, label, options })),
  };
  means.preview?.(new Results({ ...record, cells: [] }, languages, baseline, at));
  const isKnown = store !== undefined && sweepLine(store.saved) === sweepLine(record);

  const saved = new Map(store?.saved.cells.map((cell) => [keyOf(cell), cell]));
  // Programs with one text share their cells.
  const rowsById = new Map([...Map.groupBy(rows, ({ id }) => id)].map(([id, [first]]) => [id, first]));
  const all = [...rowsById.values()].flatMap(({ program }) => columns.map((column): Task => ({ program, column })));
  const cells: Cell[] = [];
  const tasks: Task[] = [];
  let total = 0;
  for (const [i, task] of all.entries()) {
    const earlier = saved.get(keyOf({ program: task.program.id, configuration: task.column.id }));
    const isOwn = i % shard[1] === shard[0] - 1;
    const lacksLoops = at === "loops" && earlier?.points !== undefined && earlier.points.loops === undefined;
    const isStale = earlier === undefined || earlier.status === "failed" || !task.column.isPlain || lacksLoops;
    if (isOwn && isStale) tasks.push(task);
    else if (earlier !== undefined) cells.push(earlier);
    total += Number(isOwn);
  }

  // Even a known sweep writes something first, so that a store which cannot be written is found out before any work.
  if (!isKnown || tasks.length > 0) store?.append(isKnown ? "" : sweepLine(record));

  let done = total - tasks.length;
  const finish = ({ program, column }: Task, measurement: Measurement): void => {
    const cell = { program: program.id, configuration: column.id, ...measurement };
    cells.push(cell);
    store?.append(cellLine(cell));
    onProgress?.({ done: ++done, total, cell, file: rowsById.get(program.id)!.file, label: column.label });
  };
  const requests: Omit<Request, "hungAfter">[] = [];
  const local: Task[] = [];
  for (const task of tasks) {
    const { fault, given: { language, recipe } } = rowsById.get(task.program.id)!;
    if (fault !== undefined) finish(task, fault);
    else if (workers === undefined || recipe === undefined || !task.column.isPlain) local.push(task);
    else requests.push(requestFor(task, { ...identities.get(language!)!, recipe }, vocabulary));
  }
  // The calling thread waits for the workers: while it computed, it could neither feed them nor watch them.
  const refused = workers === undefined ? [] : await measureInWorkers(requests, workers, finish);
  let paused = performance.now();
  for (const { program, column: { id } } of [...refused, ...local]) {
    const task = { program, column: columns.find((column) => column.id === id)! };
    finish(task, harnesses.get(rowsById.get(program.id)!.given.language!)!.measure(task));
    if (performance.now() - paused < SLICE_MS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    paused = performance.now();
  }
  return new Results({ ...record, cells }, languages, baseline, at);
}
