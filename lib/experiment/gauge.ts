/** Measures cells, alike in a worker and in the calling thread. */
import { Analyser } from "../language/analyser.ts";
import { Interpreter } from "../language/interpreter.ts";
import type { Language } from "../language/language.ts";
import { configurationsOf } from "../language/options.ts";
import { isProved } from "../language/summary.ts";
import type { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import type { Analysis, Description, PointValues } from "../model/analysis.ts";
import { type ConcreteStates, statesSeenBy } from "./concrete_states.ts";
import type { Column } from "./configurations.ts";
import { gapOf, leavesOf } from "./precision.ts";
import { type Measurement, type PointSample, unmeasured } from "./records.ts";

/** The files that were read beside another, each under the request for it. */
export type Readings = readonly (readonly [name: string, from: string, found: Source])[];

/** One cell to measure. If its column is plain, a worker can be sent it. */
export interface Task {
  readonly program: { readonly id: string; readonly source: Source; readonly includes: Readings };
  readonly column: Column;
}

const DEFAULT_POINTS = 100;

/** With more variables than this, fewer points are kept, so that a cell stays small. */
const VARIABLES_PER_POINT = 20;

/** A quick analysis is repeated, and its best time counts: in these bounds, and for longer while its code is cold. */
const [LEAST_REPEATS, MOST_REPEATS] = [3, 9];
const REPEAT_MS = 10;
const WARM_UP_MS = 40;

/** An analysis that takes longer is timed by its one run. */
const LONG_MS = 500;

/** The steps for following every run of a program, beyond a few for each of its points. */
const ENUMERATION_STEPS = 200_000;
const STEPS_PER_POINT = 4;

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

/** Which points are kept depends on the program alone, so that any two of its samples can be compared. */
function sampleOf(points: readonly PointValues[], program: Program, most: number): PointSample {
  const variables = program.names.filter(({ hidden }) => !hidden).length;
  const kept = Math.min(points.length, most, Math.ceil(most * VARIABLES_PER_POINT / Math.max(variables, 1)));
  const positions = new Map<string, number>();
  const positionOf = (value: Description): number => {
    const text = JSON.stringify(value);
    if (!positions.has(text)) positions.set(text, positions.size);
    return positions.get(text)!;
  };
  const at = Array.from({ length: kept }, (_, i) => {
    const { id, line, column, before, after } = points[Math.floor((i + 0.5) * points.length / kept)];
    return [id, line, column, positionOf(before), positionOf(after)] as const;
  });
  return { total: points.length, values: [...positions.keys()].map((text) => JSON.parse(text)), at };
}

function timed(analyser: Analyser, program: Program): [Analysis, number] {
  const started = performance.now();
  return [analyser.analyse(program), performance.now() - started];
}

/** The analysers of one configuration: one keeps the values at points, and the other is timed. */
interface Compiled {
  readonly detailed: Analyser;
  readonly bare: Analyser;
  warmUp: number;
}

/** Measures the cells of one language. It keeps each configuration compiled, and the latest program loaded. */
export class Gauge {
  readonly #language: Language;
  /** A sweep treats overflow in one way, so one interpreter serves all its cells. */
  #interpreter?: Interpreter;
  readonly #compiled = new Map<string, Compiled>();
  #latest?: { readonly id: string; readonly program: Program; states?: ConcreteStates };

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
      return faultOf(error, task.program.source.file);
    }
  }

  #measure({ program: { id, source, includes }, column }: Task): Measurement {
    if (this.#latest?.id !== id) this.#latest = { id, program: this.#language.load(source, replay(includes)) };
    const { program } = this.#latest;
    const compiled = this.#compile(column);
    const [{ status, notes, assertions, alarms, stats, points }, first] = timed(compiled.detailed, program);
    const ms = first > LONG_MS || status === "budget" ? first : this.#bestTime(compiled, program);
    const sample = points && sampleOf(points, program, column.settings.points ?? DEFAULT_POINTS);
    this.#interpreter ??= new Interpreter(this.#language, column.settings);
    const gap = sample && this.#gap(sample);
    return {
      status,
      notes,
      assertions: assertions.length,
      proved: assertions.filter(({ verdict }) => isProved(verdict)).length,
      alarms: alarms.length,
      iterations: stats.iterations,
      widenings: stats.widenings,
      ms: Number(ms.toPrecision(4)),
      ...gap === undefined ? {} : { gap },
      ...sample ? { points: sample } : {},
    };
  }

  #compile({ id, settings }: Column): Compiled {
    if (!this.#compiled.has(id)) {
      const [detailed, bare] = [true, false].map((points) => new Analyser(this.#language, { ...settings, points }));
      this.#compiled.set(id, { detailed, bare, warmUp: WARM_UP_MS });
    }
    return this.#compiled.get(id)!;
  }

  #bestTime(compiled: Compiled, program: Program): number {
    let best = Infinity;
    for (let repeats = 0, spent = 0; repeats < (spent < REPEAT_MS ? MOST_REPEATS : LEAST_REPEATS);) {
      const [, ms] = timed(compiled.bare, program);
      best = Math.min(best, ms);
      if (compiled.warmUp > 0) compiled.warmUp -= Math.max(ms, 0.01);
      else [repeats, spent] = [repeats + 1, spent + ms];
    }
    return best;
  }

  #gap(sample: PointSample): number | undefined {
    const latest = this.#latest!;
    const store = leavesOf(this.#language).find((leaf) => leaf.count && leaf.valuation);
    if (store === undefined || sample.at.length === 0) return undefined;
    latest.states ??= statesSeenBy(this.#interpreter!, latest.program, {
      points: sample.at.map(([id]) => id),
      steps: ENUMERATION_STEPS + STEPS_PER_POINT * latest.program.nodes.length,
      runs: 0,
    });
    return latest.states.complete ? gapOf(sample, latest.states, store) : undefined;
  }
}
