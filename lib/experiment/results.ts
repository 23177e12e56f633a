import type { Language } from "../language/language.ts";
import type { MediaBundle, View } from "../report/view.ts";
import { type CactusOptions, cactusPlot } from "./cactus_plot.ts";
import { type CostAxes, costPlot } from "./cost_plot.ts";
import { type MatrixMeasure, matrixTable, type PivotOptions, pivotTable } from "./cross_tables.ts";
import { type Facet, type Filter, filtered, groupsOf } from "./facets.ts";
import { Grid, labelsOf, positionOf, type Summary } from "./grid.ts";
import { heatMap } from "./heat_map.ts";
import { checkChoice, type Measure, MEASURES, usualMeasure } from "./measures.ts";
import type { PointComparison, Precision, Scope } from "./precision.ts";
import { type Cell, type ConfigurationRecord, type Expected, keyOf, type Measurement } from "./records.ts";
import type { ProgramRecord, SweepData } from "./records.ts";
import { cellLine, HEADER, sweepLine } from "./results_format.ts";
import { scatterPlot } from "./scatter_plot.ts";
import type { LatexOptions, Table } from "./table.ts";
import { cellTable, measureTable, summaryTable } from "./tables.ts";

/**
 * "summary": a row for each configuration. "cells": a row for each cell. "matrix" and "pivot": as the methods of those
 * names give by default. A measure: programs by configurations.
 */
export type TableKind = "summary" | "cells" | "matrix" | "pivot" | Measure;

/** Every kind of table. */
export const TABLE_KINDS: readonly TableKind[] = ["summary", "cells", "matrix", "pivot", ...MEASURES];

/** A cell as `compare --json` prints it. */
export interface CellReport extends Omit<Measurement, "points"> {
  /** The version of this format. */
  readonly schema: 1;
  /** The program, as it was named. */
  readonly file: string;
  /** Its language's name. */
  readonly language: string;
  /** Its expected verdict, if it has one. */
  readonly expected?: Expected;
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

/** Refuses what is not a scope. */
export function checkScope(scope: Scope): void {
  checkChoice("scope", scope, ["points", "loops"]);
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
  constructor(data: SweepData, languages: readonly Language[], baseline?: string | number, scope: Scope = "points") {
    checkScope(scope);
    this.#grid = new Grid(data, languages, scope);
    this.#languages = languages;
    this.#baseline = checkBaseline(data.configurations, baseline);
    this.programs = data.programs;
    this.configurations = data.configurations.map((each, i) => ({ ...each, label: this.#grid.labels[i] }));
  }

  /** The label of the configuration that precision is measured against. */
  get baseline(): string {
    return this.#grid.labels[this.#baseline];
  }

  /** The same results, with precision measured against another configuration. */
  against(baseline: string | number): Results {
    return new Results(this.#grid.data, this.#languages, baseline, this.#grid.scope);
  }

  /** The same results, with precision compared at all points, or by the invariants at loop heads alone. */
  at(scope: Scope): Results {
    return new Results(this.#grid.data, this.#languages, this.#baseline, scope);
  }

  /** The results of some of the programs and configurations. The baseline stays, or else becomes the first that is left. */
  filter(filter: Filter): Results {
    return this.#part(filtered(this.#labelled(), filter));
  }

  /** The results split by a facet, or by what a function says of each program, in the order in which the groups come. */
  groupBy(facet: Facet | ((program: ProgramRecord) => string)): Map<string, Results> {
    return new Map(groupsOf(this.#labelled(), facet).map(([name, data]) => [name, this.#part(data)]));
  }

  /** The same results with other expected verdicts, which a function gives for each program. */
  expecting(verdictOf: (program: ProgramRecord) => Expected | undefined): Results {
    const programs = this.programs.map((program): ProgramRecord => {
      const [{ expected: _, ...others }, expected] = [program, verdictOf(program)];
      if (expected !== undefined) checkChoice("expected verdict", expected, ["safe", "unsafe"]);
      return { ...others, ...expected && { expected } };
    });
    return this.#part({ ...this.#grid.data, programs });
  }

  /** One cell. */
  cell(program: string | number, configuration: string | number): Cell {
    return this.#grid.cells[this.#row(program)][this.#column(configuration)];
  }

  /** Every cell, program by program. */
  cells(): CellReport[] {
    return this.programs.flatMap(({ file, language, expected }, row) =>
      this.configurations.map(({ label, options }, column) => {
        const { program: _program, configuration: _id, points: _points, ...measured } = this.cell(row, column);
        const precision = this.#grid.precisionIn(row, column, this.#baseline);
        const program = { file, language, ...expected && { expected } };
        return { schema: 1 as const, ...program, configuration: label, options, ...measured, precision };
      })
    );
  }

  /** The cells that a concrete run or an expected verdict refutes. Each says how, in `falseProof`. */
  falseProofs(): CellReport[] {
    return this.#grid.cells.flat().some(({ falseProof }) => falseProof)
      ? this.cells().filter(({ falseProof }) => falseProof !== undefined)
      : [];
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

  /** A table, which shows itself and has each of the exports below. By default it has all columns that say something. */
  table(kind: TableKind = "summary", columns?: readonly string[]): Table {
    checkChoice("table", kind, TABLE_KINDS);
    const table = this.#table(kind, columns);
    return columns === undefined ? table : table.select(columns);
  }

  /** Every configuration against every other: at how many points a row is tighter, or what it proves beyond a column. */
  matrix(measure: MatrixMeasure = "precision"): Table {
    return matrixTable(this.#grid, measure);
  }

  /** One total for each pair of values of two facets. By default, what is proved with each domain and strategy. */
  pivot(options: PivotOptions = {}): Table {
    return pivotTable(this.#grid, options, this.#baseline);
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

  /** A table as LaTeX that fits the page, for the packages `booktabs`, `graphicx` and `longtable`. */
  toLatex(kind?: TableKind, { columns, width }: LatexOptions = {}): string {
    return this.table(kind, columns).toLatex({ width });
  }

  /** A table as a fragment of HTML. */
  toHtml(kind?: TableKind): string {
    return this.table(kind).toHtml();
  }

  /** The text of a results file that holds these results. */
  toJsonLines(): string {
    // The cells as they were measured, so that a verdict which is later corrected leaves no false proof behind.
    const measured = new Map(this.#grid.data.cells.map((cell) => [keyOf(cell), cell]));
    const shown = new Set(this.#grid.cells.flat().map(keyOf));
    const lines = [...shown].flatMap((key) => measured.get(key) ?? []).map(cellLine);
    return HEADER + sweepLine(this.#grid.data) + lines.join("");
  }

  /**
   * A measure for each program and configuration. By default assertions, or precision if most programs have none. The
   * programs on which all configurations agree share a few rows, unless `fold` is false.
   */
  heatMap(measure: Measure = usualMeasure(this.#grid), { fold = true }: { readonly fold?: boolean } = {}): View {
    return heatMap(this.#grid, measure, this.#baseline, fold);
  }

  /** For each configuration, how many programs it proves for what cost, the cheapest first. */
  cactus(options: CactusOptions = {}): View {
    return cactusPlot(this.#grid, options);
  }

  /** A dot for each program, with a measure under `first` along the x axis and under `second` along the y axis. */
  scatter(first: string | number, second: string | number, measure: Measure = "ms"): View {
    return scatterPlot(this.#grid, this.#column(first), this.#column(second), measure);
  }

  /** Each configuration as a dot, with the best that can be had for a cost as a line. */
  precisionAgainstCost(axes: CostAxes = {}): View {
    return costPlot(this.#grid, axes, this.#baseline);
  }

  /** What Jupyter shows. */
  [Symbol.for("Jupyter.display")](): MediaBundle {
    return this.table().bundle();
  }

  /** What `console.log` prints. */
  [Symbol.for("Deno.customInspect")](): string {
    return this.toText();
  }

  #table(kind: TableKind, columns?: readonly string[]): Table {
    if (kind === "summary") return summaryTable(this.#grid, this.#baseline, columns);
    if (kind === "cells") return cellTable(this.#grid, this.#baseline);
    if (kind === "matrix") return this.matrix();
    return kind === "pivot" ? this.pivot() : measureTable(this.#grid, kind, this.#baseline);
  }

  /** The data, with the labels that tables show. */
  #labelled(): SweepData {
    return { ...this.#grid.data, configurations: this.configurations };
  }

  #part(data: SweepData): Results {
    const baseline = data.configurations.findIndex(({ id }) => id === this.configurations[this.#baseline].id);
    return new Results(data, this.#languages, Math.max(0, baseline), this.#grid.scope);
  }

  #row(program: string | number): number {
    return positionOf("program", program, this.#grid.names, this.programs.map(({ file }) => file));
  }

  #column(configuration: string | number): number {
    return positionOf("configuration", configuration, this.#grid.labels);
  }
}
