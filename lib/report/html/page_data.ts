/** What the page's script reads. Rows and columns count from 0; rows run on through the included files. */
import { isProved } from "../../language/summary.ts";
import type { Source } from "../../model/source.ts";
import type { Alarm, Analysis, Assertion, Assumption, Call, Place, Provenance } from "../../model/analysis.ts";
import { type Losses, showLoss } from "../losses.ts";
import { shownVerdict, showWitness } from "../phrases.ts";
import { showCallee } from "../text.ts";
import type { StepLog } from "./step_log.ts";
import { OMITTED, type ValueNode, type ValueTable } from "./value_table.ts";

/** Records of one shape, as a list for each field, so that no field's name is repeated. */
type Columns = Record<string, unknown[]>;

/** An assertion, an alarm or an assumption. */
interface Finding {
  readonly row: number;
  readonly column: number;
  /** A verdict, "alarm" or "assumption". */
  readonly kind: string;
  readonly label: string;
  /** What is assumed. */
  readonly message?: string;
  readonly witness?: string;
  /** The options that proved it. */
  readonly provedBy?: string;
  /** Only of an unproved assertion in a complete analysis. */
  readonly blame?: {
    readonly variables: readonly string[];
    readonly losses: readonly { readonly step: number; readonly row: number; readonly text: string }[];
    readonly more: number;
  };
}

/** All that the page shows below its header. */
export interface PageData {
  readonly files: readonly { readonly name: string; readonly firstRow: number }[];
  readonly lines: readonly string[];
  readonly values: readonly ValueNode[];
  readonly result: number;
  readonly isComplete: boolean;
  /** In source order, an enclosing point first. */
  readonly points: Columns;
  readonly steps: Columns;
  readonly totalSteps: number;
  readonly findings: readonly Finding[];
  readonly calls: readonly { readonly row: number; readonly column: number; readonly callees: readonly string[] }[];
}

/** What was gathered while the analysis ran. */
export interface Gathered {
  readonly values: ValueTable;
  readonly log: StepLog;
  readonly losses: Losses;
}

/** How much text of values is read. Describing a point takes time in the number of its variables. */
const MOST_CHARACTERS = 200_000_000;

function columnsOf(records: readonly Record<string, unknown>[]): Columns {
  return Object.fromEntries(Object.keys(records[0] ?? {}).map((key) => [key, records.map((record) => record[key])]));
}

/** As they are typed on a command line. */
function showOptions(options: Provenance): string {
  return Object.entries(options).map(([name, value]) => `--${name} ${/^[\w+-]+$/.test(value) ? value : `'${value}'`}`)
    .join(" ");
}

/** `sources` starts with the analysed file. */
export function pageData(analysis: Analysis, sources: readonly Source[], { values, log, losses }: Gathered): PageData {
  const texts = sources.map(({ text }) => text.replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/));
  const files = sources.map(({ file }, i) => ({
    name: file,
    firstRow: texts.slice(0, i).reduce((sum, lines) => sum + lines.length, 0),
  }));
  const rowOf = ({ line, file }: Partial<Place>): number => {
    const index = file === undefined ? 0 : files.findLastIndex(({ name }) => name === file);
    return line === undefined || index < 0 ? -1 : files[index].firstRow + Math.min(line, texts[index].length) - 1;
  };
  const at = (place: Place): { row: number; column: number } => ({ row: rowOf(place), column: place.column - 1 });
  const isComplete = analysis.status === "complete";

  const ofAssertion = (assertion: Assertion): Finding => {
    const { witness, variables, provedBy } = assertion;
    const verdict = shownVerdict(assertion);
    const finding = { ...at(assertion), kind: verdict, label: verdict, witness: witness && showWitness(witness) };
    if (isProved(verdict) || !isComplete) return { ...finding, provedBy: provedBy && showOptions(provedBy) };
    const { losses: found, more } = losses.blame(assertion);
    const shown = found.map((loss) => ({ step: loss.step, row: rowOf(loss), text: showLoss(loss) }));
    return { ...finding, blame: { variables, losses: shown, more } };
  };
  const ofAlarm = (alarm: Alarm): Finding => ({
    ...at(alarm),
    kind: "alarm",
    label: alarm.kind,
    witness: alarm.witness && showWitness(alarm.witness),
  });
  const ofAssumption = (each: Assumption): Finding => ({
    ...at(each),
    kind: "assumption",
    label: "assumption",
    message: each.message,
  });
  const ofCall = (call: Call): PageData["calls"][number] => ({ ...at(call), callees: call.callees.map(showCallee) });

  const heads = new Set(log.steps.map(({ point }) => point));
  let characters = 0;
  const points = (analysis.points ?? []).map((point) => {
    const texts = characters < MOST_CHARACTERS ? [point.before.text, point.after.text] : [];
    for (const text of texts) characters += text.length;
    const [before = OMITTED, after = OMITTED] = texts.map((text) => values.add(text));
    const { row: endRow, column: endColumn } = at(point.end);
    return {
      ...at(point),
      endRow,
      endColumn,
      kind: point.kind,
      isHead: Number(point.loop ?? heads.has(point.id)),
      before,
      after,
    };
  });
  const steps = log.steps.map((step) => {
    const { kind, part, round, previous, other, joined, value, column = 1 } = step;
    return {
      row: rowOf(step),
      column: column - 1,
      name: step.function,
      kind,
      part,
      round,
      previous,
      other,
      joined,
      value,
    };
  });
  return {
    files,
    lines: texts.flat(),
    result: analysis.result === undefined ? OMITTED : values.add(analysis.result.text),
    values: values.nodes,
    isComplete,
    points: columnsOf(points.filter(({ row }) => row >= 0).sort((a, b) => a.row - b.row)),
    steps: columnsOf(steps),
    totalSteps: log.total,
    findings: [
      ...analysis.assertions.map(ofAssertion),
      ...analysis.alarms.map(ofAlarm),
      ...analysis.assumptions.map(ofAssumption),
    ],
    calls: (analysis.calls ?? []).map(ofCall),
  };
}
