/** Runs programs × configurations. It does no I/O: it takes texts, and hands each line of results to a sink. */
import type { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import { checkSemantics } from "../skel/check.ts";
import { type Axes, type CellLimits, columnsOf } from "./configurations.ts";
import { faultOf, type Gauge, type Readings, type Task } from "./gauge.ts";
import { leavesOf } from "./precision.ts";
import { type Cell, digest, keyOf, type Measurement, type ProgramRecord, type SweepData } from "./records.ts";
import { checkBaseline, Results } from "./results.ts";
import { cellLine, sweepLine } from "./results_format.ts";
import { measureInWorkers, type Request, type Workers } from "./worker_pool.ts";

/** A program for a sweep. */
export interface SweepProgram extends Source {
  /** By default the sweep's, or else that of its extension. */
  readonly language?: Language;
  /** Serves the files that it includes. */
  readonly read?: ReadBeside;
  /** Why it could not be read. Each of its cells then says so. */
  readonly error?: InputError;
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
export interface SweepOptions extends Axes, CellLimits {
  /** The rows. */
  readonly programs: readonly SweepProgram[];
  /** The configuration that precision is measured against, by label or by position from 0. By default the first. */
  readonly baseline?: string | number;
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
  /** Makes what measures a language's cells in the calling thread. */
  gaugeFor(language: Language): Promise<Gauge>;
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

async function rowOf(given: SweepProgram, languageId: string | undefined): Promise<Row> {
  const { file, text, language, read, error } = given;
  const includes: Readings[number][] = [];
  let fault: Measurement | undefined;
  try {
    if (error !== undefined) throw error;
    if (language === undefined) throw new InputError("usage", `cannot tell the language of ${file}`);
    // Only loading tells which files a program includes.
    if (read !== undefined) language.load({ file, text }, recording(read, includes));
  } catch (cause) {
    fault = faultOf(cause, file);
  }
  const id = await digest([languageId, text, includes.map(([, , { text }]) => text), fault?.notes]);
  return { id, file, language: language?.name ?? "", program: { id, source: { file, text }, includes }, given, fault };
}

function checkShard([index, count]: readonly [number, number]): void {
  if (Number.isInteger(index) && Number.isInteger(count) && 1 <= index && index <= count) return;
  throw new InputError("usage", `there is no shard ${index}/${count}; the shards of N are 1/N to N/N`);
}

/** Lets timers and output run between the cells of the calling thread. */
function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Runs the cells that `store` does not have yet. Bad options are refused before anything is run or written. */
export async function sweep(options: SweepOptions, { store, workers, gaugeFor }: Means): Promise<Results> {
  const { programs, baseline, shard = [1, 1], onProgress } = options;
  checkShard(shard);
  const languages = [...new Set(programs.flatMap(({ language }) => language ?? []))];
  const hasNumbers = languages.some((language) => leavesOf(language).some((leaf) => leaf.valuation));
  const columns = await columnsOf(options, options, hasNumbers || languages.length === 0);
  const gauges = new Map<Language, Gauge>();
  for (const language of languages) gauges.set(language, (await gaugeFor(language)).check(columns));
  checkBaseline(columns, baseline);
  const identities = new Map(await Promise.all(languages.map(async (each) => [each, await identify(each)] as const)));
  const rows: Row[] = [];
  for (const given of programs) rows.push(await rowOf(given, given.language && identities.get(given.language)!.id));
  const record = {
    programs: rows.map(({ id, file, language }) => ({ id, file, language })),
    configurations: columns.map(({ id, label, options }) => ({ id, label, options })),
  };
  if (store !== undefined && sweepLine(store.saved) !== sweepLine(record)) store.append(sweepLine(record));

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
    if (isOwn && (earlier === undefined || earlier.status === "failed" || !task.column.isPlain)) tasks.push(task);
    else if (earlier !== undefined) cells.push(earlier);
    total += Number(isOwn);
  }

  let done = total - tasks.length;
  const finish = ({ program, column }: Task, measurement: Measurement): void => {
    const cell = { program: program.id, configuration: column.id, ...measurement };
    cells.push(cell);
    store?.append(cellLine(cell));
    onProgress?.({ done: ++done, total, cell, file: program.source.file, label: column.label });
  };
  const requests: Omit<Request, "patience">[] = [];
  const local: Task[] = [];
  for (const task of tasks) {
    const { fault, given: { language, recipe } } = rowsById.get(task.program.id)!;
    if (fault !== undefined) finish(task, fault);
    else if (workers === undefined || recipe === undefined || !task.column.isPlain) local.push(task);
    else requests.push({ ...task, language: { ...identities.get(language!)!, recipe } });
  }
  // The calling thread waits for the workers: while it computed, it could neither feed them nor watch them.
  const refused = workers === undefined ? [] : await measureInWorkers(requests, workers, finish);
  for (const task of [...refused, ...local]) {
    finish(task, gauges.get(rowsById.get(task.program.id)!.given.language!)!.measure(task));
    await pause();
  }
  return new Results({ ...record, cells }, languages, baseline);
}
