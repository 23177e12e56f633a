/** What a sweep finds, as plain data. A results file holds it as it is. */
import type { Analysis, Description } from "../model/analysis.ts";

/** "safe": no run fails an assertion. "unsafe": some run does. */
export type Expected = "safe" | "unsafe";

/** A program of a sweep. */
export interface ProgramRecord {
  /** A digest of its text, the files that it includes, and its language's name and semantics. */
  readonly id: string;
  /** As it was named. */
  readonly file: string;
  /** The language's name; empty if it has none. */
  readonly language: string;
  /** Its known answer, if one was given. It is no part of `id`. */
  readonly expected?: Expected;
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
  /** The ids of the loop heads among `at`. Absent in results that were saved before they were recorded. */
  readonly loops?: readonly number[];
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
  /** The time of the analysis, without parsing. */
  readonly ms: number;
  /** The share of the allowed states that no run reaches, from 0 to 1, if every run could be followed. */
  readonly gap?: number;
  /** The kinds of assumption that its proofs rest on, such as "signed-overflow", if there are any. */
  readonly assumes?: readonly string[];
  /** What shows that the analysis is unsound: a concrete run, or the program's expected verdict. */
  readonly falseProof?: string;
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

/** Whether a cell claims that its program is safe. Where there is no assertion, the claim is that it has no alarm. */
export function provesProgram({ status, assertions, proved, alarms }: Omit<Measurement, "points">): boolean {
  return status === "complete" && proved === assertions && (assertions > 0 || alarms === 0);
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
  const programs = Map.groupBy(sweeps.flatMap(({ programs }) => programs), ({ id, file }) => `${id} ${file}`);
  return {
    // If the sweeps disagree on a verdict, "unsafe" counts, so that no false proof is hidden.
    programs: [...programs.values()].map((same) =>
      same.find(({ expected }) => expected === "unsafe") ?? same.find(({ expected }) => expected) ?? same[0]
    ),
    configurations: distinct(sweeps.flatMap(({ configurations }) => configurations), ({ id }) => id),
    // A failure gives way to the same cell from a run that went better.
    cells: [...cells.filter(({ status }) => status === "failed"), ...cells.filter(({ status }) => status !== "failed")],
  };
}
