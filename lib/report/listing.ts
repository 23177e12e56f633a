/** The program, with values, verdicts and alarms in a column beside it. */
import type { Alarm, Analysis, Assertion, Assumption, Place, Verdict } from "../model/analysis.ts";
import { shownVerdict, underAssumptions } from "./phrases.ts";
import { areStatements, type Remark, storeBefore, storesBeside, valueBeside } from "./row_values.ts";
import { type Row, rowAt, rowsOf } from "./rows.ts";
import { clipped, type Paint, printable, type Tone, widthOf, wrapped } from "./terminal.ts";

/** The column of values starts no further right than this. A longer row has its values below it. */
const CODE_WIDTH = 56;

/** The most cells shown of one row, and of one value. */
const LONGEST_ROW = 160;
const LONGEST_VALUE = 400;

/** A value is never wrapped to less than this. */
const NARROWEST_VALUE = 30;

/** A text beside a row. */
interface Label {
  readonly text: string;
  readonly tone: Tone;
}

const VERDICTS: Readonly<Record<Verdict, Label>> = {
  proved: { text: "✓ proved", tone: "good" },
  unreachable: { text: "✓ proved (unreachable)", tone: "good" },
  unknown: { text: "? unknown", tone: "doubtful" },
  fails: { text: "✗ fails whenever reached", tone: "bad" },
};

const TONES: Readonly<Record<Remark["kind"], Tone>> = { value: "value", invariant: "strong", dead: "faint" };

/** The verdict "fails", where no run is known to reach the assertion. */
const NOT_EXCLUDED: Label = { text: "? unknown (holds only if unreachable)", tone: "doubtful" };

/** What a witness adds to the label of its finding. */
function afterLabel(witness: Alarm["witness"]): string {
  if (witness === undefined) return "";
  const inputs = witness.map(({ name, value }) => `${name} = ${value}`).join(", ");
  return `; witness: fails ${inputs ? `with ${inputs}` : "on any run"}`;
}

/** What is said of an assertion, an alarm or an assumption, in an analysis with that many `assumptions`. */
export function labelOf(finding: Assertion | Alarm | Assumption, assumptions = 0): Label {
  if ("message" in finding) return { text: `~ assumes ${finding.message}`, tone: "doubtful" };
  if (!("verdict" in finding)) return { text: `! alarm: ${finding.kind}${afterLabel(finding.witness)}`, tone: "bad" };
  const { verdict, witness } = finding;
  if (shownVerdict(finding) !== verdict) return NOT_EXCLUDED;
  if (witness === undefined) {
    const { text, tone } = VERDICTS[verdict];
    return { text: tone === "good" ? text + underAssumptions(assumptions) : text, tone };
  }
  return { text: VERDICTS[verdict].text + afterLabel(witness), tone: "bad" };
}

function byRow<T extends Place>(rows: readonly Row[], places: readonly T[], listed?: string): Map<number, T[]> {
  const groups = new Map<number, T[]>();
  for (const place of places.filter(({ file }) => file === listed)) {
    const index = rowAt(rows, place);
    if (!groups.get(index)?.push(place)) groups.set(index, [place]);
  }
  return groups;
}

/** The listing of the analysed file, or of the file `listed`. Values are wrapped to `columns`, if that is given. */
export function* listing(
  analysis: Analysis,
  text: string,
  paint: Paint,
  columns = Infinity,
  listed?: string,
): Generator<string> {
  const points = analysis.points?.filter(({ file }) => file === listed) ?? [];
  const statements = areStatements(points);
  const rows = rowsOf(text, points, statements ? CODE_WIDTH : undefined);
  const findings = byRow(rows, [...analysis.assertions, ...analysis.alarms], listed);
  const { assumptions = [] } = analysis;
  const assumed = byRow(rows, assumptions, listed);
  const calls = byRow(rows, analysis.calls ?? [], listed);

  let indent = "";
  const entries = rows.map((row, index) => {
    const found = findings.get(index) ?? [];
    const labels = found.map((finding): Label => {
      const { text, tone } = labelOf(finding, assumptions.length);
      return { text: found.length > 1 ? `${text} (column ${finding.column})` : text, tone };
    });
    const assertions = found.filter((finding) => "verdict" in finding);
    const unproved = assertions.find(({ verdict }) => verdict === "unknown" || verdict === "fails");
    const remarks = !statements ? valueBeside(row) : [
      ...unproved === undefined ? [] : storeBefore(rows, index, unproved),
      // Where the row is nothing but an assertion, the verdict says it all.
      ...assertions.length > 0 && row.starts.length === 1 && !row.starts[0].loop
        ? []
        : storesBeside(rows, index, calls.has(index)),
    ];
    for (const { text, kind } of remarks) labels.push({ text: clipped(text, LONGEST_VALUE), tone: TONES[kind] });
    for (const assumption of assumed.get(index) ?? []) {
      const label = labelOf(assumption);
      if (!labels.some(({ text }) => text === label.text)) labels.push(label);
    }
    if (row.column === 1) indent = row.text.slice(0, row.text.length - row.text.trimStart().length);
    const code = (row.column === 1 ? row.text : indent + row.text).slice(0, 4 * LONGEST_ROW).trimEnd();
    // The copy has no spare room, which counts in a long program.
    return { row, code: clipped(printable(code), LONGEST_ROW), labels: labels.slice() };
  });

  const gutter = Math.max(3, String(rows[rows.length - 1].line).length);
  const limit = Math.min(CODE_WIDTH, Math.floor(columns / 2));
  const width = entries.reduce((most, { code, labels }) => {
    const own = labels.length > 0 ? widthOf(code) : 0;
    return own <= limit ? Math.max(most, own) : most;
  }, 0);
  const room = Math.max(NARROWEST_VALUE, columns - gutter - width - 5);
  const bar = paint("faint", "│");
  const [margin, separator, indented] = [" ".repeat(gutter + 2 + width), ` ${bar} `, ` ${bar}   `];
  for (const { row, code, labels } of entries) {
    const number = paint("faint", (row.column === 1 ? String(row.line) : "").padStart(gutter));
    const spare = width - widthOf(code);
    let left = [number, code.padEnd(code.length + spare)].join("  ");
    if (spare < 0 || labels.length === 0) {
      yield spare < 0 ? left : `${left} ${bar}`;
      left = "";
    }
    for (const { text, tone } of labels) {
      const parts = wrapped(printable(text), room - 2);
      for (let i = 0; i < parts.length; i++) {
        yield (left || margin) + (i > 0 ? indented : separator) + paint(tone, parts[i]);
        left = "";
      }
    }
  }
}
