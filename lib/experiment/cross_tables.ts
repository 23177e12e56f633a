/** The tables that set configurations against each other: the pairwise matrix, and the pivot. */
import { counted } from "../report/terminal.ts";
import { LABEL_SEPARATOR, WORDS } from "./configurations.ts";
import { type Facet, isOfPrograms, valuesOf } from "./facets.ts";
import type { Grid } from "./grid.ts";
import { checkChoice, FALSE_PROOF, type Measure, MEASURES, PRECISION_KEY } from "./measures.ts";
import { showPrecision, titleOf, usualMeasure } from "./measures.ts";
import { Table, type TableEntry } from "./table.ts";
import { BLANK, count, coverageOf, scoringOf, share, time, warningsOf } from "./tables.ts";

/** What a matrix counts: the points where a row is tighter than a column, or the programs that only the row proves. */
export type MatrixMeasure = "precision" | "proved";

/** The layout of a pivot table. */
export interface PivotOptions {
  /** By default "domain". */
  readonly rows?: Facet;
  /** By default "widening". */
  readonly columns?: Facet;
  /** "programs" counts those that are wholly proved. By default assertions, or precision if most programs have none. */
  readonly measure?: Measure | "programs";
}

/** The columns are numbered, since labels would make the table too wide to read. */
export function matrixTable(grid: Grid, measure: MatrixMeasure): Table {
  checkChoice("measure for a matrix", measure, ["precision", "proved"]);
  const wins = (first: number, second: number): number =>
    measure === "precision"
      ? grid.precision(first, second).tighter
      : grid.rows.filter((row) => grid.solves(row, first) && !grid.solves(row, second)).length;
  const rows = grid.labels.map((label, first): TableEntry[] => {
    const [name, refuted] = [`${first + 1}. ${label}`, grid.falseProofs(first)];
    const text = `${name} (${counted(refuted, FALSE_PROOF)})`;
    return [
      refuted === 0 ? name : { text, value: text, isFlagged: true },
      ...grid.labels.map((_, second) => first === second ? { text: "–", value: "" } : count(wins(first, second))),
    ];
  });
  const meaning = measure === "precision"
    ? [`How often the row is tighter than the column, ${coverageOf(grid)}`]
    : ["The programs that the row proves and the column does not.", ...scoringOf(grid)];
  return new Table(["configuration", ...grid.labels.map((_, i) => `${i + 1}`)], rows, [
    ...meaning,
    ...warningsOf(grid),
  ]);
}

/** For each configuration, what tells it from those that the facets do not tell it from. */
function remaindersOf(grid: Grid, facets: readonly Facet[]): string[] {
  const { configurations } = grid.data;
  const shown = facets.filter((facet) => !isOfPrograms(facet)).map((facet) => valuesOf(grid.data, facet));
  const areApart = (remainders: readonly string[]): boolean =>
    new Set(remainders.map((rest, i) => JSON.stringify([rest, shown.map((values) => values[i])]))).size ===
      remainders.length;
  const varying = WORDS.filter(([name]) =>
    !facets.includes(name as Facet) && new Set(configurations.map(({ options }) => options[name])).size > 1
  );
  const others = configurations.map(({ options }) =>
    varying.filter(([name]) => name in options).map(([name, word]) => word(options[name])).join(LABEL_SEPARATOR)
  );
  return [configurations.map(() => ""), others].find(areApart) ?? [...grid.labels];
}

function totalOf(
  grid: Grid,
  measure: Measure | "programs",
  rows: number[],
  column: number,
  baseline: number,
): TableEntry {
  const summary = grid.summary(column, baseline, rows);
  const { proved, assertions, programs, precision, falseProofs } = summary;
  const tasks = rows.filter((row) => grid.isTask(row)).length;
  const entry = {
    programs: { text: `${programs}/${tasks}`, value: programs },
    proved: { text: `${proved}/${assertions}`, value: proved },
    precision: { text: showPrecision(precision), value: precision.tighter - precision.looser },
    alarms: count(summary.alarms),
    gap: share(summary.gap),
    iterations: count(summary.iterations),
    widenings: count(summary.widenings),
    ms: time(summary.ms),
  }[measure];
  if (falseProofs === 0 || typeof entry === "string") return entry;
  const text = `${entry.text} (${counted(falseProofs, FALSE_PROOF)})`;
  return { text, value: text, isFlagged: true };
}

/** An entry is of one configuration. Those that would share an entry get a row each, named by how they differ. */
export function pivotTable(grid: Grid, options: PivotOptions, baseline: number): Table {
  const { rows: down = "domain", columns: across = "widening", measure = usualMeasure(grid) } = options;
  checkChoice("measure", measure, ["programs", ...MEASURES]);
  const data = {
    ...grid.data,
    configurations: grid.data.configurations.map((each, i) => ({ ...each, label: grid.labels[i] })),
  };
  const [rowOf, columnOf] = [down, across].map((facet) => {
    const [values, byProgram] = [valuesOf(data, facet), isOfPrograms(facet)];
    return (program: number, configuration: number): string => values[byProgram ? program : configuration];
  });
  const remainders = remaindersOf(grid, [down, across]);
  const cells = grid.labels.flatMap((_, configuration) =>
    grid.rows.map((program) => ({
      program,
      configuration,
      row: [rowOf(program, configuration), remainders[configuration]].filter(Boolean).join(LABEL_SEPARATOR),
      column: columnOf(program, configuration),
    }))
  );
  const columns = [...new Set(cells.map(({ column }) => column))];
  const lines = [...Map.groupBy(cells, ({ row }) => row)].map(([name, line]) => {
    const groups = Map.groupBy(line, ({ column }) => column);
    return [
      name,
      ...columns.map((column) => {
        const group = groups.get(column);
        return group
          ? totalOf(grid, measure, group.map(({ program }) => program), group[0].configuration, baseline)
          : BLANK;
      }),
    ];
  });
  const title = measure === "programs" ? "Programs proved" : titleOf(grid, measure, baseline);
  const isScore = ["programs", "proved", "alarms"].includes(measure);
  return new Table([down, ...columns], lines, [
    `${title}${measure === "precision" ? `: ${PRECISION_KEY}` : ""}.`,
    ...isScore ? scoringOf(grid) : [],
    ...warningsOf(grid),
  ]);
}
