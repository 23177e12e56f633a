/** The cells of a sweep by row and column, and what is derived from them. Tables and plots are drawn from this. */
import type { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import { comparePoints, type Inclusion, inclusionIn, type PointComparison } from "./precision.ts";
import { type Precision, type Standing, STANDINGS } from "./precision.ts";
import { type Cell, keyOf, type SweepData, unmeasured } from "./records.ts";

/** What one configuration found in all programs. */
export interface Summary {
  /** The configuration's label. */
  readonly configuration: string;
  /** The cells whose status is "complete". */
  readonly complete: number;
  /** Of all programs, whether or not this configuration finished them. */
  readonly assertions: number;
  /** The assertions that are proved or unreachable. */
  readonly proved: number;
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

/** A cell for each program and configuration, with those that are not known as "missing". */
export class Grid {
  readonly data: SweepData;
  /** The programs, by a short name. */
  readonly names: readonly string[];
  /** The configurations. */
  readonly labels: readonly string[];
  /** By program, then by configuration. */
  readonly cells: readonly (readonly Cell[])[];
  readonly #languages: readonly Language[];
  readonly #inclusions = new Map<string, Inclusion>();
  readonly #precisions = new Map<string, Precision>();

  constructor(data: SweepData, languages: readonly Language[]) {
    const known = new Map(data.cells.map((cell) => [keyOf(cell), cell]));
    this.data = data;
    this.names = distinguished(shortened(data.programs.map(({ file }) => file)));
    this.labels = labelsOf(data.configurations);
    this.cells = data.programs.map(({ id: program }) =>
      data.configurations.map(({ id: configuration }) =>
        known.get(keyOf({ program, configuration })) ?? { program, configuration, ...unmeasured("missing") }
      )
    );
    this.#languages = languages;
  }

  /** The most of something that any configuration found in a program. */
  mostIn(row: number, amount: (cell: Cell) => number | undefined): number {
    return Math.max(0, ...this.cells[row].map((cell) => amount(cell) ?? 0));
  }

  /** A program's points under two configurations; none unless both are complete. */
  points(row: number, first: number, second: number): PointComparison[] {
    const [one, other] = [this.cells[row][first].points, this.cells[row][second].points];
    const { language } = this.data.programs[row];
    if (!this.#inclusions.has(language)) {
      this.#inclusions.set(language, inclusionIn(this.#languages.find(({ name }) => name === language)));
    }
    return one && other ? comparePoints(one, other, this.#inclusions.get(language)!) : [];
  }

  /** How a configuration stands to another in one program. */
  precisionIn(row: number, first: number, second: number): Precision {
    const key = `${row} ${first} ${second}`;
    if (!this.#precisions.has(key)) {
      const found = Map.groupBy(this.points(row, first, second), ({ standing }) => standing);
      const unseen = found.size > 0 ? 0 : this.mostIn(row, ({ points }) => points?.at.length);
      this.#precisions.set(key, tally((each) => found.get(each)?.length ?? (each === "undecided" ? unseen : 0)));
    }
    return this.#precisions.get(key)!;
  }

  /** The same over all programs. */
  precision(first: number, second: number): Precision {
    return tally((standing) => sumOf([...this.cells.keys()], (row) => this.precisionIn(row, first, second)[standing]));
  }

  /** One for each configuration. */
  summaries(baseline: number): Summary[] {
    const assertions = sumOf([...this.cells.keys()], (row) => this.mostIn(row, (cell) => cell.assertions));
    const enumerated = this.cells.filter((row) => row.some(({ gap }) => gap !== undefined));
    return this.labels.map((configuration, column) => {
      const total = (amount: (cell: Cell) => number): number => sumOf(this.cells, (row) => amount(row[column]));
      const gaps = sumOf(enumerated, (row) => row[column].gap ?? 1);
      return {
        configuration,
        complete: total(({ status }) => Number(status === "complete")),
        assertions,
        proved: total(({ proved }) => proved),
        alarms: total(({ alarms }) => alarms),
        precision: this.precision(column, baseline),
        ...enumerated.length === 0 ? {} : { gap: gaps / enumerated.length },
        iterations: total(({ iterations }) => iterations),
        widenings: total(({ widenings }) => widenings),
        ms: total(({ ms }) => ms),
      };
    });
  }
}
