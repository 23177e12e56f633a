/** The tables of a sweep. */
import { type Grid, sumOf } from "./grid.ts";
import { checkChoice, type Measure, MEASURES, PRECISION_KEY, readingOf } from "./measures.ts";
import { showShare, showTime, titleOf } from "./measures.ts";
import { type Precision, STANDINGS } from "./precision.ts";
import { Table, type TableEntry } from "./table.ts";

/** "summary": a row for each configuration. "cells": a row for each cell. A measure: programs by configurations. */
export type TableKind = "summary" | "cells" | Measure;

/** Every kind of table. */
export const TABLE_KINDS: readonly TableKind[] = ["summary", "cells", ...MEASURES];

/** How many of the cells that are not complete are explained under a table. */
const MOST_EXPLAINED = 8;

const BLANK: TableEntry = { text: "", value: "" };
const count = (value: number): TableEntry => ({ text: String(value), value });
const time = (ms: number): TableEntry => ({ text: showTime(ms), value: Number(ms.toPrecision(4)) });
const share = (value?: number): TableEntry =>
  value === undefined ? BLANK : { text: showShare(value), value: Number(value.toFixed(4)) };
const standings = (precision: Precision): TableEntry[] => STANDINGS.map((standing) => count(precision[standing]));

/** The cells that are not complete: how many there are, and the first few with their reasons. */
function faultsOf({ cells, names, labels }: Grid): string[] {
  const open = cells.flat().filter(({ status }) => status !== "complete");
  if (open.length === 0) return [];
  const counts = [...Map.groupBy(open, ({ status }) => status)].map(([status, each]) => `${each.length} ${status}`);
  const reasons = cells.flatMap((row, i) => {
    const columns = [...row.keys()].filter((j) => row[j].status !== "complete" && row[j].status !== "missing");
    return [...Map.groupBy(columns, (j) => row[j].notes.at(-1) ?? row[j].status)].map(([reason, where]) =>
      `${names[i]}${where.length === row.length ? "" : ` (${where.map((j) => labels[j]).join("; ")})`}: ${reason}`
    );
  });
  const more = reasons.length > MOST_EXPLAINED ? ['The table "cells" has the rest.'] : [];
  return [`Cells that are not complete: ${counts.join(", ")}.`, ...reasons.slice(0, MOST_EXPLAINED), ...more];
}

function summaryTable(grid: Grid, baseline: number): Table {
  const { cells, labels } = grid;
  const summaries = grid.summaries(baseline);
  const columns: [string, (summary: typeof summaries[number]) => TableEntry][] = [
    ["configuration", ({ configuration }) => configuration],
    ["complete", ({ complete }) => ({ text: `${complete}/${cells.length}`, value: complete })],
    ["proved", ({ proved, assertions }) => ({ text: `${proved}/${assertions}`, value: proved })],
    ["alarms", ({ alarms }) => count(alarms)],
    ...STANDINGS.map((each): typeof columns[number] => [each, ({ precision }) => count(precision[each])]),
    ["gap", ({ gap }) => share(gap)],
    ["iterations", ({ iterations }) => count(iterations)],
    ["widenings", ({ widenings }) => count(widenings)],
    ["ms", ({ ms }) => time(ms)],
  ];
  const enumerated = cells.filter((row) => row.some(({ gap }) => gap !== undefined)).length;
  const isIdle = new Map([
    ["proved", summaries.every(({ assertions }) => assertions === 0)],
    ["undecided", summaries.every(({ precision }) => precision.undecided === 0)],
    ["gap", enumerated === 0],
  ]);
  const shown = columns.filter(([name]) => !isIdle.get(name));
  const kept = sumOf([...cells.keys()], (row) => grid.mostIn(row, ({ points }) => points?.at.length));
  const all = sumOf([...cells.keys()], (row) => grid.mostIn(row, ({ points }) => points?.total));
  return new Table(shown.map(([name]) => name), summaries.map((summary) => shown.map(([, entry]) => entry(summary))), [
    `Precision is against ${labels[baseline]}, at ${kept === all ? all : `${kept} of ${all}`} points.`,
    ...enumerated === 0
      ? []
      : [`The gap is over the programs whose states are known: ${enumerated} of ${cells.length}.`],
    ...faultsOf(grid),
  ]);
}

function cellTable(grid: Grid, baseline: number): Table {
  const found = ["proved", "alarms", ...STANDINGS, "gap"];
  const header = [
    "program",
    "configuration",
    "status",
    "assertions",
    ...found,
    "iterations",
    "widenings",
    "ms",
    "notes",
  ];
  const rows = grid.cells.flatMap((cells, row) =>
    cells.map(({ status, assertions, proved, alarms, gap, iterations, widenings, ms, notes }, column) => [
      grid.data.programs[row].file,
      grid.labels[column],
      status,
      count(assertions),
      ...status === "complete"
        ? [count(proved), count(alarms), ...standings(grid.precisionIn(row, column, baseline)), share(gap)]
        : found.map(() => BLANK),
      count(iterations),
      count(widenings),
      time(ms),
      notes.join("; "),
    ])
  );
  return new Table(header, rows, [`Precision is against ${grid.labels[baseline]}.`]);
}

/** A table of a sweep. */
export function tableOf(grid: Grid, kind: TableKind, baseline: number): Table {
  checkChoice("table", kind, TABLE_KINDS);
  if (kind === "summary") return summaryTable(grid, baseline);
  if (kind === "cells") return cellTable(grid, baseline);
  const { names, labels } = grid;
  const rows = names.map((name, row) => [name, ...labels.map((_, j) => readingOf(grid, kind, row, j, baseline))]);
  const title = `${titleOf(kind, labels[baseline])}${kind === "precision" ? `: ${PRECISION_KEY}` : ""}.`;
  return new Table(["program", ...labels], rows, [title, ...faultsOf(grid)]);
}
