/** What a sweep finds, as plain data. A results file holds it as it is. */
import type { Analysis, Description } from "../model/analysis.ts";

/** A program of a sweep. */
export interface ProgramRecord {
  /** A digest of its text, the files that it includes, and its language's name and semantics. */
  readonly id: string;
  /** As it was named. */
  readonly file: string;
  /** The language's name; empty if it has none. */
  readonly language: string;
}

/** A configuration of a sweep. */
export interface ConfigurationRecord {
  /** A digest of its options and of the sweep's limits. */
  readonly id: string;
  /** What tables and plots call it. */
  readonly label: string;
  /** The options and limits that were given, each domain and strategy by its text. */
  readonly options: Readonly<Record<string, string | number | boolean>>;
}

/** What a sweep sets out to do: one cell for each program and configuration. */
export interface SweepRecord {
  /** The rows. */
  readonly programs: readonly ProgramRecord[];
  /** The columns. */
  readonly configurations: readonly ConfigurationRecord[];
}

/** The values at a program's points or, in a large one, at an even sample of them. */
export interface PointSample {
  /** How many points the program has. */
  readonly total: number;
  /** The distinct values. */
  readonly values: readonly Description[];
  /** In source order. `before` and `after` are positions in `values`. */
  readonly at: readonly (readonly [id: number, line: number, column: number, before: number, after: number])[];
}

/** What one configuration found in one program. */
export interface Measurement {
  /** As in an analysis, or "failed" for an exception or a lost worker, or "missing" for a cell that was not run. */
  readonly status: Analysis["status"] | "failed" | "missing";
  /** Why the status is not "complete", or where precision was given up. */
  readonly notes: readonly string[];
  /** How many the program has. */
  readonly assertions: number;
  /** The assertions that are proved or unreachable. */
  readonly proved: number;
  /** The run-time errors that may happen. */
  readonly alarms: number;
  /** Evaluations of a cycle head's body. */
  readonly iterations: number;
  /** Steps that went beyond a join. */
  readonly widenings: number;
  /** The time of a warm analysis, without parsing. */
  readonly ms: number;
  /** The share of the allowed states that no run reaches, from 0 to 1, if every run could be followed. */
  readonly gap?: number;
  /** With the status "complete". */
  readonly points?: PointSample;
}

/** A measurement, with what it is of. */
export interface Cell extends Measurement {
  /** The program's `id`. */
  readonly program: string;
  /** The configuration's `id`. */
  readonly configuration: string;
}

/** A sweep with the cells that are known of it. Of two cells with one key, the later counts. */
export interface SweepData extends SweepRecord {
  /** In any order. */
  readonly cells: readonly Cell[];
}

/** The measurement of a cell in which no analysis ended. */
export function unmeasured(status: Measurement["status"], ...notes: string[]): Measurement {
  return { status, notes, assertions: 0, proved: 0, alarms: 0, iterations: 0, widenings: 0, ms: 0 };
}

/** Identifies a cell. */
export function keyOf({ program, configuration }: Pick<Cell, "program" | "configuration">): string {
  return `${program} ${configuration}`;
}

/** A name for plain data: 64 bits of the SHA-256 of its JSON. */
export async function digest(data: unknown): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(data)));
  return new DataView(hash).getBigUint64(0).toString(16).padStart(16, "0");
}

/** All the programs, configurations and cells of several sweeps, each in the order in which it is first met. */
export function mergeSweeps(sweeps: readonly SweepData[]): SweepData {
  const distinct = <T>(items: readonly T[], nameOf: (item: T) => string): T[] =>
    [...Map.groupBy(items, nameOf).values()].map(([first]) => first);
  const cells = sweeps.flatMap(({ cells }) => cells);
  return {
    programs: distinct(sweeps.flatMap(({ programs }) => programs), ({ id, file }) => `${id} ${file}`),
    configurations: distinct(sweeps.flatMap(({ configurations }) => configurations), ({ id }) => id),
    // A failure gives way to the same cell from a run that went better.
    cells: [...cells.filter(({ status }) => status === "failed"), ...cells.filter(({ status }) => status !== "failed")],
  };
}
