/** The tables of a sweep. */
import { counted } from "../report/terminal.ts";
import { type Grid, type Summary, sumOf } from "./grid.ts";
import { FALSE_PROOF, type Measure, PRECISION_KEY, readingOf } from "./measures.ts";
import { showShare, showTime, titleOf } from "./measures.ts";
import { type Precision, STANDINGS } from "./precision.ts";
import { Table, type TableEntry } from "./table.ts";

/** How many of the cells that are not complete are explained under a table, and of the programs with a false proof. */
const [MOST_EXPLAINED, MOST_REFUTED] = [8, 3];

/** An entry where a measure does not apply. */
export const BLANK: TableEntry = { text: "", value: "" };

/** The entry of a count. */
export const count = (value: number): TableEntry => ({ text: String(value), value });

/** The entry of a time in milliseconds. */
export const time = (ms: number): TableEntry => ({ text: showTime(ms), value: Number(ms.toPrecision(4)) });

/** The entry of a share. */
export const share = (value?: number): TableEntry =>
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

/** The false proofs: how many there are, and the first few with what refutes them. */
function refutationsOf({ cells, names, labels }: Grid): string[] {
  const reasons = cells.flatMap((row, i) =>
    row.flatMap(({ falseProof }, j) =>
      falseProof === undefined ? [] : [[i, `${names[i]} (${labels[j]}): ${falseProof}`]]
    )
  );
  if (reasons.length === 0) return [];
  const examples = [...Map.groupBy(reasons, ([row]) => row).values()].slice(0, MOST_REFUTED).map(([[, text]]) =>
    `${text}`
  );
  const more = reasons.length > examples.length ? ['The table "cells" has the rest.'] : [];
  return [`UNSOUND: ${counted(reasons.length, FALSE_PROOF)}.`, ...examples, ...more];
}

/** What proofs rest on, and in how many programs. */
function assumptionsOf({ cells }: Grid): string[] {
  const kinds = cells.flatMap((
    row,
  ) => [...new Set(row.flatMap(({ proved, assumes = [] }) => proved > 0 ? assumes : []))]);
  const counts = [...Map.groupBy(kinds, (kind) => kind)].map(([kind, { length }]) =>
    `${kind} in ${counted(length, "program")}`
  );
  return counts.length === 0 ? [] : [`Some proofs rest on assumptions: ${counts.join(", ")}.`];
}

/** What every table says last: what is refuted, what is assumed, and what is not complete. */
export function warningsOf(grid: Grid): string[] {
  return [...refutationsOf(grid), ...assumptionsOf(grid), ...faultsOf(grid)];
}

/** Which programs count in scores, if not all do. */
export function scoringOf({ hasVerdicts, data: { programs } }: Grid): string[] {
  const having = (verdict?: string): number => programs.filter(({ expected }) => expected === verdict).length;
  const unknown = having(undefined) > 0 ? `, and ${having(undefined)} with no verdict` : "";
  const others = `They leave out ${having("unsafe")} unsafe${unknown}.`;
  return hasVerdicts ? [`Scores count the ${counted(having("safe"), "safe program")}. ${others}`] : [];
}

/** How many points are compared, as the end of a sentence, and a further sentence if some are not known. */
export function coverageOf(grid: Grid): string {
  const kept = sumOf(grid.rows, (row) => grid.comparedIn(row));
  const all = sumOf(grid.rows, (row) => grid.mostIn(row, ({ points }) => points?.total));
  if (grid.scope === "points") return `at ${kept === all ? all : `${kept} of ${all}`} points.`;
  const old = grid.rows.filter((row) =>
    grid.headsIn(row) === undefined && grid.cells[row].some(({ points }) => points)
  );
  const advice = ` Of ${counted(old.length, "program")} no loop heads were saved; run the sweep again, at loops.`;
  return `at ${counted(kept, "loop head")}.${old.length > 0 ? advice : ""}`;
}

/** A row for each configuration. A column that would say nothing is left out, unless it is among those `wanted`. */
export function summaryTable(grid: Grid, baseline: number, wanted: readonly string[] = []): Table {
  const { cells, labels } = grid;
  const summaries = grid.summaries(baseline);
  const tasks = grid.rows.filter((row) => grid.isTask(row)).length;
  const columns: [string, (summary: Summary) => TableEntry][] = [
    ["configuration", ({ configuration }) => configuration],
    ["false proofs", ({ falseProofs: value }) => ({ text: `${value}`, value, isFlagged: value > 0 })],
    ["complete", ({ complete }) => ({ text: `${complete}/${cells.length}`, value: complete })],
    ["programs", ({ programs }) => ({ text: `${programs}/${tasks}`, value: programs })],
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
    ["false proofs", !grid.hasVerdicts && summaries.every(({ falseProofs }) => falseProofs === 0)],
    ["programs", !grid.hasVerdicts],
    ["proved", summaries.every(({ assertions }) => assertions === 0)],
    ["undecided", summaries.every(({ precision }) => precision.undecided === 0)],
    ["gap", enumerated === 0],
  ]);
  const shown = columns.filter(([name]) => !isIdle.get(name) || wanted.includes(name));
  return new Table(shown.map(([name]) => name), summaries.map((summary) => shown.map(([, entry]) => entry(summary))), [
    `Precision is against ${labels[baseline]}, ${coverageOf(grid)}`,
    ...scoringOf(grid),
    ...enumerated === 0
      ? []
      : [`The gap is over the programs whose states are known: ${enumerated} of ${cells.length}.`],
    ...warningsOf(grid),
  ]);
}

/** A row for each cell. */
export function cellTable(grid: Grid, baseline: number): Table {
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
    ...grid.hasVerdicts ? ["expected"] : [],
  ];
  const rows = grid.cells.flatMap((cells, row) =>
    cells.map(({ status, assertions, proved, alarms, gap, iterations, widenings, ms, notes, falseProof }, column) => [
      grid.data.programs[row].file,
      grid.labels[column],
      falseProof === undefined ? status : { text: FALSE_PROOF, value: FALSE_PROOF, isFlagged: true },
      count(assertions),
      ...status === "complete" && falseProof === undefined
        ? [count(proved), count(alarms), ...standings(grid.precisionIn(row, column, baseline)), share(gap)]
        : found.map(() => BLANK),
      count(iterations),
      count(widenings),
      time(ms),
      [falseProof ?? [], notes].flat().join("; "),
      ...grid.hasVerdicts ? [grid.data.programs[row].expected ?? ""] : [],
    ])
  );
  return new Table(header, rows, [`Precision is against ${grid.labels[baseline]}, ${coverageOf(grid)}`]);
}

/** One measure, with a row for each program and a column for each configuration. */
export function measureTable(grid: Grid, measure: Measure, baseline: number): Table {
  const { names, labels } = grid;
  const rows = names.map((name, row) => [name, ...labels.map((_, j) => readingOf(grid, measure, row, j, baseline))]);
  const title = `${titleOf(grid, measure, baseline)}${measure === "precision" ? `: ${PRECISION_KEY}` : ""}.`;
  return new Table(["program", ...labels], rows, [title, ...warningsOf(grid)]);
}
