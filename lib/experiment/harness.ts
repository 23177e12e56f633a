/** Measures cells, alike in a worker and in the calling thread. */
import { Analyser } from "../language/analyser.ts";
import { Interpreter } from "../language/interpreter.ts";
import type { Language } from "../language/language.ts";
import { configurationsOf } from "../language/options.ts";
import { isProved } from "../language/summary.ts";
import type { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import type { Analysis, Description, PointValues } from "../model/analysis.ts";
import type { Column } from "./configurations.ts";
import { Evidence } from "./evidence.ts";
import { type Measurement, type PointSample, unmeasured } from "./records.ts";

/** The files that were read beside another, each under the request for it. */
export type Readings = readonly (readonly [name: string, from: string, found: Source])[];

/** One cell to measure. If its column is plain, a worker can be sent it. */
export interface Task {
  readonly program: {
    readonly id: string;
    readonly source: Source;
    readonly includes: Readings;
    readonly options?: ParseOptions;
  };
  readonly column: Column;
}

const DEFAULT_POINTS = 100;

/** With more variables than this, fewer points are kept, so that a cell stays small. */
const VARIABLES_PER_POINT = 20;

/**
 * A configuration's code counts as cold until it has run for this long. With `repeats` no cold run is timed; without, a
 * cold cell runs twice, and its better time counts.
 */
const WARM_UP_MS = 40;

/** An analysis that takes longer is timed by its one run. */
const LONG_MS = 500;

/** Serves what was read before. */
export function replay(readings: Readings): ReadBeside {
  return (name, from) => readings.find((reading) => reading[0] === name && reading[1] === from)?.[2];
}

/** The measurement of a cell that threw: "error" for bad input, and "failed" for anything else. */
export function faultOf(error: unknown, file?: string): Measurement {
  // Not `instanceof`: a user's language may bring its own copy of the library.
  if (!(error instanceof Error && error.name === "InputError")) return unmeasured("failed", String(error));
  const { kind, message, line, column, file: inside } = error as InputError;
  const place = line === undefined ? "" : `${inside === file ? "" : `${inside}:`}${line}:${column}: `;
  return unmeasured("error", `${place}${kind}: ${message}`);
}

/** At most so many of the items, evenly spread. */
function spread<T>(items: readonly T[], most: number): T[] {
  const kept = Math.min(items.length, most);
  return Array.from({ length: kept }, (_, i) => items[Math.floor((i + 0.5) * items.length / kept)]);
}

/**
 * An even sample of the points, and one of the loop heads. Which are kept depends on the program alone, so that any two
 * of its samples can be compared.
 */
function sampleOf(points: readonly PointValues[], program: Program, wanted: number): PointSample {
  const variables = program.names.filter(({ hidden }) => !hidden).length;
  const most = Math.min(wanted, Math.ceil(wanted * VARIABLES_PER_POINT / Math.max(variables, 1)));
  const chosen = new Set([...spread(points, most), ...spread(points.filter(({ loop }) => loop), most)]);
  const kept = points.filter((point) => chosen.has(point));
  const positions = new Map<string, number>();
  const positionOf = (value: Description): number => {
    const text = JSON.stringify(value);
    if (!positions.has(text)) positions.set(text, positions.size);
    return positions.get(text)!;
  };
  const at = kept.map(({ id, line, column, before, after }) =>
    [id, line, column, positionOf(before), positionOf(after)] as const
  );
  const values = [...positions.keys()].map((text) => JSON.parse(text));
  return { total: points.length, values, at, loops: kept.filter(({ loop }) => loop).map(({ id }) => id) };
}

function timed(analyser: Analyser, program: Program): [Analysis, number] {
  const started = performance.now();
  return [analyser.analyse(program), performance.now() - started];
}

/** The analysers of one configuration: one keeps the values at points, and with `repeats` another is timed. */
interface Compiled {
  readonly detailed: Analyser;
  bare?: Analyser;
  warmUp: number;
}

/** Measures the cells of one language. It keeps each configuration compiled, and the latest program loaded. */
export class Harness {
  readonly #language: Language;
  /** A sweep treats overflow in one way, so one interpreter serves all its cells. */
  #interpreter?: Interpreter;
  readonly #compiled = new Map<string, Compiled>();
  #latest?: { readonly id: string; readonly program: Program; evidence?: Evidence };

  constructor(language: Language) {
    this.#language = language;
  }

  /** Refuses what no program could be analysed with. A language reads its domain when its analyser is made. */
  check(columns: readonly Column[]): this {
    const language = this.#language;
    for (const { settings } of columns) configurationsOf(language.definition, { ...settings, points: false });
    for (const domain of new Set(columns.map(({ settings }) => settings.domain))) new Analyser(language, { domain });
    return this;
  }

  /** Never throws: a fault is the cell's status. */
  measure(task: Task): Measurement {
    try {
      return this.#measure(task);
    } catch (error) {
      this.#compiled.delete(task.column.id);
      return faultOf(error, task.program.options?.link ? undefined : task.program.source.file);
    }
  }

  #measure({ program: { id, source, includes, options }, column }: Task): Measurement {
    if (this.#latest?.id !== id) this.#latest = { id, program: this.#language.load(source, replay(includes), options) };
    const [latest, { settings }] = [this.#latest, column];
    const { program } = latest;
    const [analysis, first] = timed(this.#compile(column).detailed, program);
    const { status, notes, assertions, alarms, stats, points } = analysis;
    const ms = first > LONG_MS || status === "budget" ? first : this.#bestTime(column, program, first);
    const sample = points && sampleOf(points, program, settings.points ?? DEFAULT_POINTS);
    this.#interpreter ??= new Interpreter(this.#language, settings);
    // The columns of a sweep share their limits, so what runs show of a program serves them all.
    const evidence = sample &&
      (latest.evidence ??= new Evidence(this.#interpreter, program, sample, settings.gap ?? true));
    const falseProof = evidence?.against(sample!, assertions);
    const gap = falseProof === undefined ? evidence?.gapOf(sample!) : undefined;
    const assumes = [...new Set(analysis.assumptions.map(({ kind }) => kind))];
    return {
      status,
      notes,
      assertions: assertions.length,
      proved: assertions.filter(({ verdict }) => isProved(verdict)).length,
      alarms: alarms.length,
      iterations: stats.iterations,
      widenings: stats.widenings,
      ms: Number(ms.toPrecision(4)),
      ...assumes.length === 0 ? {} : { assumes },
      ...gap === undefined ? {} : { gap },
      ...falseProof === undefined ? {} : { falseProof },
      ...sample ? { points: sample } : {},
    };
  }

  #compile({ id, settings }: Column): Compiled {
    if (!this.#compiled.has(id)) {
      const detailed = new Analyser(this.#language, { ...settings, points: true, confirm: false });
      this.#compiled.set(id, { detailed, warmUp: WARM_UP_MS });
    }
    return this.#compiled.get(id)!;
  }

  #bestTime(column: Column, program: Program, first: number): number {
    const [compiled, { repeats }] = [this.#compile(column), column.settings];
    if (repeats === undefined) {
      const again = compiled.warmUp > 0 ? timed(compiled.detailed, program)[1] : first;
      compiled.warmUp -= again;
      return Math.min(first, again);
    }
    compiled.bare ??= new Analyser(this.#language, { ...column.settings, points: false, confirm: false });
    let best = Infinity;
    for (let left = repeats; left > 0;) {
      const [, ms] = timed(compiled.bare, program);
      best = Math.min(best, ms);
      if (compiled.warmUp > 0) compiled.warmUp -= Math.max(ms, 0.01);
      else left--;
    }
    return best;
  }
}
