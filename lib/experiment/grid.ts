/** The cells of a sweep by row and column, and what is derived from them. Tables and plots are drawn from this. */
import type { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import { comparePoints, type Inclusion, inclusionIn, type PointComparison } from "./precision.ts";
import { type Precision, type Scope, type Standing, STANDINGS } from "./precision.ts";
import { type Cell, keyOf, provesProgram, type SweepData, unmeasured } from "./records.ts";

/**
 * What one configuration found in all programs. If some have expected verdicts, then the scores, which are `assertions`,
 * `proved`, `programs` and `alarms`, are over the safe programs alone.
 */
export interface Summary {
  /** The configuration's label. */
  readonly configuration: string;
  /** The cells whose status is "complete". */
  readonly complete: number;
  /** Of all programs, whether or not this configuration finished them. */
  readonly assertions: number;
  /** The assertions that are proved or unreachable, those of a false proof aside. */
  readonly proved: number;
  /** The programs whose assertions are all proved, of those that are expected to be safe or else have an assertion. */
  readonly programs: number;
  /** The cells that a concrete run or an expected verdict refutes. */
  readonly falseProofs: number;
  /** Of the cells that are complete. */
  readonly alarms: number;
  /** Against the baseline. */
  readonly precision: Precision;
  /** The mean over the programs that have a gap in some configuration. A cell without one counts as 1. */
  readonly gap?: number;
  /** In all. */
  readonly iterations: number;
  /** In all. */
  readonly widenings: number;
  /** In all. */
  readonly ms: number;
}

/** The sum of an amount over some items. */
export function sumOf<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((sum, item) => sum + amount(item), 0);
}

function tally(count: (standing: Standing) => number): Precision {
  return Object.fromEntries(STANDINGS.map((standing) => [standing, count(standing)])) as Precision;
}

/** Numbers the repeats of a name. */
function distinguished(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let own = name;
    for (let count = 2; taken.has(own); count++) own = `${name} (${count})`;
    taken.add(own);
    return own;
  });
}

/** The paths without the directory that they share. */
function shortened(files: readonly string[]): string[] {
  const shared = files.reduce((folder, file) => {
    while (!file.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, "");
    return folder;
  }, files[0]?.slice(0, files[0].lastIndexOf("/") + 1));
  return files.map((file) => file.slice(shared.length) || file);
}

/** The position of an item that is given by its position or by one of its names. */
export function positionOf(what: string, wanted: string | number, ...namings: (readonly string[])[]): number {
  const positions = namings.map((names) =>
    typeof wanted === "string" ? names.indexOf(wanted) : wanted in names ? wanted : -1
  );
  const position = positions.find((each) => each >= 0);
  if (position !== undefined) return position;
  const known = namings[0].slice(0, 40).map((name) => JSON.stringify(name)).join(", ");
  // The command line counts from 1 and the library from 0, so a position is not quoted.
  const which = typeof wanted === "string" ? JSON.stringify(wanted) : "at that position";
  throw new InputError("usage", `there is no ${what} ${which}; there are ${known || "none"}`);
}

/** The labels of configurations, no two alike. */
export function labelsOf(configurations: SweepData["configurations"]): string[] {
  return distinguished(configurations.map(({ label }) => label));
}

const PROVES_UNSAFE = "the program is proved, but is expected to be unsafe";

/** A cell for each program and configuration, with those that are not known as "missing". */
export class Grid {
  readonly data: SweepData;
  /** The programs, by a short name. */
  readonly names: readonly string[];
  /** The configurations. */
  readonly labels: readonly string[];
  /** By program, then by configuration. */
  readonly cells: readonly (readonly Cell[])[];
  /** Where precision is compared. */
  readonly scope: Scope;
  /** Whether some program has an expected verdict. */
  readonly hasVerdicts: boolean;
  /** The positions of all programs. */
  readonly rows: readonly number[];
  readonly #languages: readonly Language[];
  readonly #inclusions = new Map<string, Inclusion>();
  readonly #precisions = new Map<string, Precision>();

  constructor(data: SweepData, languages: readonly Language[], scope: Scope) {
    const known = new Map(data.cells.map((cell) => [keyOf(cell), cell]));
    this.data = data;
    this.names = distinguished(shortened(data.programs.map(({ file }) => file)));
    this.labels = labelsOf(data.configurations);
    this.cells = data.programs.map(({ id: program, expected }) =>
      data.configurations.map(({ id: configuration }) => {
        const cell = known.get(keyOf({ program, configuration })) ??
          { program, configuration, ...unmeasured("missing") };
        return expected === "unsafe" && provesProgram(cell) ? { falseProof: PROVES_UNSAFE, ...cell } : cell;
      })
    );
    this.scope = scope;
    this.hasVerdicts = data.programs.some(({ expected }) => expected !== undefined);
    this.rows = [...data.programs.keys()];
    this.#languages = languages;
  }

  /** The most of something that any configuration found in a program. */
  mostIn(row: number, amount: (cell: Cell) => number | undefined): number {
    return Math.max(0, ...this.cells[row].map((cell) => amount(cell) ?? 0));
  }

  /** Whether a program counts in scores: any does if no verdict is known, and otherwise only a safe one. */
  isScored(row: number): boolean {
    return !this.hasVerdicts || this.data.programs[row].expected === "safe";
  }

  /** Whether a program counts among those to be proved. */
  isTask(row: number): boolean {
    return this.hasVerdicts ? this.isScored(row) : this.mostIn(row, ({ assertions }) => assertions) > 0;
  }

  /** Whether a configuration proves a program that counts, and nothing refutes it. */
  solves(row: number, column: number): boolean {
    const cell = this.cells[row][column];
    return this.isTask(row) && provesProgram(cell) && cell.falseProof === undefined;
  }

  /** How many false proofs a configuration has in some programs. */
  falseProofs(column: number, rows = this.rows): number {
    return rows.filter((row) => this.cells[row][column].falseProof !== undefined).length;
  }

  /** The ids of a program's loop heads; `undefined` if no cell has recorded them. */
  headsIn(row: number): readonly number[] | undefined {
    return this.cells[row].find(({ points }) => points?.loops)?.points?.loops;
  }

  /** How many of a program's points are compared. */
  comparedIn(row: number): number {
    return this.scope === "loops"
      ? this.headsIn(row)?.length ?? 0
      : this.mostIn(row, ({ points }) => points?.at.length);
  }

  /** A program's points under two configurations; none unless both are complete. */
  points(row: number, first: number, second: number): PointComparison[] {
    const [one, other] = [this.cells[row][first].points, this.cells[row][second].points];
    const { language } = this.data.programs[row];
    if (!this.#inclusions.has(language)) {
      this.#inclusions.set(language, inclusionIn(this.#languages.find(({ name }) => name === language)));
    }
    const heads = this.scope === "loops" ? new Set(this.headsIn(row)) : undefined;
    return one && other ? comparePoints(one, other, this.#inclusions.get(language)!, heads) : [];
  }

  /** How a configuration stands to another in one program. An unsound value is no tighter for it, but undecided. */
  precisionIn(row: number, first: number, second: number): Precision {
    const key = `${row} ${first} ${second}`;
    if (!this.#precisions.has(key)) {
      const isRefuted = [first, second].some((column) => this.cells[row][column].falseProof !== undefined);
      const found = Map.groupBy(isRefuted ? [] : this.points(row, first, second), ({ standing }) => standing);
      const unseen = found.size > 0 ? 0 : this.comparedIn(row);
      this.#precisions.set(key, tally((each) => found.get(each)?.length ?? (each === "undecided" ? unseen : 0)));
    }
    return this.#precisions.get(key)!;
  }

  /** The same over some programs, by default all. */
  precision(first: number, second: number, rows = this.rows): Precision {
    return tally((standing) => sumOf(rows, (row) => this.precisionIn(row, first, second)[standing]));
  }

  /** What a configuration found in some programs, by default all. */
  summary(column: number, baseline: number, rows = this.rows): Summary {
    const scored = rows.filter((row) => this.isScored(row));
    const enumerated = rows.filter((row) => this.cells[row].some(({ gap }) => gap !== undefined));
    const total = (over: readonly number[], amount: (cell: Cell) => number): number =>
      sumOf(over, (row) => amount(this.cells[row][column]));
    return {
      configuration: this.labels[column],
      complete: total(rows, ({ status }) => Number(status === "complete")),
      assertions: sumOf(scored, (row) => this.mostIn(row, (cell) => cell.assertions)),
      proved: total(scored, ({ proved, falseProof }) => falseProof === undefined ? proved : 0),
      programs: rows.filter((row) => this.solves(row, column)).length,
      falseProofs: this.falseProofs(column, rows),
      alarms: total(scored, ({ alarms }) => alarms),
      precision: this.precision(column, baseline, rows),
      ...enumerated.length === 0 ? {} : { gap: total(enumerated, ({ gap }) => gap ?? 1) / enumerated.length },
      iterations: total(rows, ({ iterations }) => iterations),
      widenings: total(rows, ({ widenings }) => widenings),
      ms: total(rows, ({ ms }) => ms),
    };
  }

  /** One for each configuration. */
  summaries(baseline: number): Summary[] {
    return this.labels.map((_, column) => this.summary(column, baseline));
  }
}
