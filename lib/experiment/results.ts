import type { Language } from "../language/language.ts";
import type { MediaBundle, View } from "../report/view.ts";
import { type CostAxes, costPlot } from "./cost_plot.ts";
import { Grid, labelsOf, positionOf, type Summary } from "./grid.ts";
import { heatMap } from "./heat_map.ts";
import { type Measure, usualMeasure } from "./measures.ts";
import type { PointComparison, Precision } from "./precision.ts";
import { type Cell, type ConfigurationRecord, keyOf, type Measurement } from "./records.ts";
import type { ProgramRecord, SweepData } from "./records.ts";
import { cellLine, HEADER, sweepLine } from "./results_format.ts";
import type { Table } from "./table.ts";
import { type TableKind, tableOf } from "./tables.ts";

/** A cell as `compare --json` prints it. */
export interface CellReport extends Omit<Measurement, "points"> {
  /** The version of this format. */
  readonly schema: 1;
  /** The program, as it was named. */
  readonly file: string;
  /** Its language's name. */
  readonly language: string;
  /** The configuration's label. */
  readonly configuration: string;
  /** The configuration's options. */
  readonly options: ConfigurationRecord["options"];
  /** Against the baseline. */
  readonly precision: Precision;
}

/** The position of the baseline. It is refused if it names no configuration. */
export function checkBaseline(configurations: readonly ConfigurationRecord[], baseline: string | number = 0): number {
  return positionOf("configuration", baseline, labelsOf(configurations));
}

/**
 * What a sweep found. In Jupyter it shows itself as its summary table. A configuration is named by its label or by its
 * position from 0, and a program by its file, by its name in tables, or by its position.
 */
export class Results {
  /** The rows. */
  readonly programs: readonly ProgramRecord[];
  /** The columns. */
  readonly configurations: readonly ConfigurationRecord[];
  readonly #grid: Grid;
  readonly #languages: readonly Language[];
  readonly #baseline: number;

  /** Results come from `compare` and `readResults`. The languages order the values of their programs. */
  constructor(data: SweepData, languages: readonly Language[], baseline?: string | number) {
    this.#grid = new Grid(data, languages);
    this.#languages = languages;
    this.#baseline = checkBaseline(data.configurations, baseline);
    this.programs = data.programs;
    this.configurations = data.configurations.map((each, i) => ({ ...each, label: this.#grid.labels[i] }));
  }

  /** The same results, with precision measured against another configuration. */
  against(baseline: string | number): Results {
    return new Results(this.#grid.data, this.#languages, baseline);
  }

  /** One cell. */
  cell(program: string | number, configuration: string | number): Cell {
    return this.#grid.cells[this.#row(program)][this.#column(configuration)];
  }

  /** Every cell, program by program. */
  cells(): CellReport[] {
    return this.programs.flatMap(({ file, language }, row) =>
      this.configurations.map(({ label, options }, column) => {
        const { program: _program, configuration: _id, points: _points, ...measured } = this.cell(row, column);
        const precision = this.#grid.precisionIn(row, column, this.#baseline);
        return { schema: 1 as const, file, language, configuration: label, options, ...measured, precision };
      })
    );
  }

  /** The totals of each configuration. */
  summary(): Summary[] {
    return this.#grid.summaries(this.#baseline);
  }

  /** At how many points of all programs `first` is tighter than `second`, looser, and so on. */
  precision(first: string | number, second: string | number = this.#baseline): Precision {
    return this.#grid.precision(this.#column(first), this.#column(second));
  }

  /** A program's values under two configurations, point by point. It is empty unless both cells are complete. */
  points(
    program: string | number,
    first: string | number,
    second: string | number = this.#baseline,
  ): PointComparison[] {
    return this.#grid.points(this.#row(program), this.#column(first), this.#column(second));
  }

  /** A table, which shows itself and has each of the exports below. */
  table(kind: TableKind = "summary"): Table {
    return tableOf(this.#grid, kind, this.#baseline);
  }

  /** A table in aligned columns. */
  toText(kind?: TableKind): string {
    return this.table(kind).toText();
  }

  /** A table as CSV. */
  toCsv(kind?: TableKind): string {
    return this.table(kind).toCsv();
  }

  /** A table as Markdown. */
  toMarkdown(kind?: TableKind): string {
    return this.table(kind).toMarkdown();
  }

  /** A table as a LaTeX `tabular`, for the package `booktabs`. */
  toLatex(kind?: TableKind): string {
    return this.table(kind).toLatex();
  }

  /** A table as a fragment of HTML. */
  toHtml(kind?: TableKind): string {
    return this.table(kind).toHtml();
  }

  /** The text of a results file that holds these results. */
  toJsonLines(): string {
    const known = new Map(this.#grid.cells.flat().map((cell) => [keyOf(cell), cell]));
    const lines = [...known.values()].filter(({ status }) => status !== "missing").map(cellLine);
    return HEADER + sweepLine(this.#grid.data) + lines.join("");
  }

  /** A measure for each program and configuration. By default assertions, or precision if most programs have none. */
  heatMap(measure: Measure = usualMeasure(this.#grid)): View {
    return heatMap(this.#grid, measure, this.#baseline);
  }

  /** Each configuration as a dot, with the best that can be had for a cost as a line. */
  precisionAgainstCost(axes: CostAxes = {}): View {
    return costPlot(this.#grid, axes, this.#baseline);
  }

  /** What Jupyter shows. */
  [Symbol.for("Jupyter.display")](): MediaBundle {
    return { "text/plain": this.toText(), "text/html": this.toHtml() };
  }

  /** What `console.log` prints. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toText();
  }

  #row(program: string | number): number {
    return positionOf("program", program, this.#grid.names, this.programs.map(({ file }) => file));
  }

  #column(configuration: string | number): number {
    return positionOf("configuration", configuration, this.#grid.labels);
  }
}
