/** An analysis as plain text, for a terminal. */
import type { Analysis, Assumption, Call, Callee, Place, PointValues, TraceStep, Verdict } from "../model/analysis.ts";
import type { Source } from "../model/source.ts";
import { labelOf, listing } from "./listing.ts";
import { shownVerdict, underAssumptions } from "./phrases.ts";
import { counted, type Paint, painter, printable, type Tone, wrapped } from "./terminal.ts";

/** How `annotate` writes. */
export interface AnnotateOptions {
  /** Uses ANSI colours. */
  readonly colour?: boolean;
  /** The width to which values are wrapped. By default they are not. */
  readonly columns?: number;
  /** Also lists the whole values before and after every program point. */
  readonly points?: boolean;
  /** The other files of the program, which are listed too. */
  readonly link?: readonly Source[];
}

/** The summary names no more lines than this for one kind of finding. */
const MOST_LINES = 6;

/** `4:3`, after the name of the file if there is one. Empty if there is no place. */
export function showPlace({ file, line, column }: Partial<Place>): string {
  return line === undefined ? "" : `${file === undefined ? "" : `${file}:`}${line}:${column}`;
}

/** A function, with its place if it has one. */
export function showCallee(callee: Callee): string {
  return callee.line === undefined ? callee.name : `${callee.name} (${showPlace(callee)})`;
}

function showCall(call: Call): string {
  const callees = call.callees.length === 0 ? "nothing" : call.callees.map(showCallee).join(", ");
  return `${showPlace(call)}${call.caller ? ` in ${call.caller.name}` : ""} → ${callees}`;
}

function showPoint(point: PointValues): string[] {
  return [`${showPlace(point)} ${point.kind}`, `  before: ${point.before.text}`, `  after:  ${point.after.text}`];
}

function showStep(step: TraceStep): string {
  const { kind, part, round, value, joined } = step;
  const head = `${showPlace(step) || step.function} round ${round} ${kind.padEnd(6)}`;
  return `${head} ${part === "result" ? "result " : ""}${value.text}${joined ? `  (a join gives ${joined.text})` : ""}`;
}

function atLines(places: readonly Place[]): string {
  const lines = [...new Set(places.map(({ file, line }) => file === undefined ? `${line}` : `${file}:${line}`))];
  const more = lines.length > MOST_LINES ? ", …" : "";
  return `(line${lines.length > 1 ? "s" : ""} ${lines.slice(0, MOST_LINES).join(", ")}${more})`;
}

/** In one line: what was proved and what was not. */
function summaryOf({ status, assertions, alarms, assumptions = [], error }: Analysis): [Tone, string] {
  if (status === "error") return ["bad", error?.message ?? status];
  if (status === "budget") return ["bad", "out of budget, so nothing is proved"];
  if (status === "unverified") return ["bad", "unverified, so nothing is proved"];
  const having = (wanted: Verdict): Place[] => assertions.filter((each) => shownVerdict(each) === wanted);
  const [unknown, failing] = [having("unknown"), having("fails")];
  const proved = assertions.length - unknown.length - failing.length;
  const parts = [
    assertions.length === 0 ? "no assertions" : `${proved} of ${counted(assertions.length, "assertion")} proved`,
    ...unknown.length > 0 ? [`${unknown.length} unknown ${atLines(unknown)}`] : [],
    ...failing.length > 0 ? [`${failing.length} failing ${atLines(failing)}`] : [],
    alarms.length === 0 ? "no alarms" : `${counted(alarms.length, "alarm")} ${atLines(alarms)}`,
  ];
  const tone = failing.length + alarms.length > 0 ? "bad" : unknown.length > 0 ? "doubtful" : "good";
  const proviso = assumptions.length === 0 ? "" : `,${underAssumptions(assumptions.length)} ${atLines(assumptions)}`;
  return [tone, `complete; ${parts.join(", ")}${proviso}`];
}

/** One line for each thing that is assumed, with all the places that assume it. */
function showAssumptions(assumptions: readonly Assumption[]): string[] {
  return [...Map.groupBy(assumptions, ({ message }) => message)].map(([text, places]) => `${text} ${atLines(places)}`);
}

function section(title: string, lines: readonly string[], paint: Paint): string[] {
  return lines.length === 0 ? [] : [paint("strong", `${title}:`), ...lines.map((line) => `  ${printable(line)}`)];
}

/**
 * The report that `analyse` prints: the program with its values, verdicts, alarms and assumptions beside it, then the
 * result and a summary. `text` is the program's; it is listed if the analysis was made with the option `points`.
 *
 * @example
 * ```ts
 * import { analyse, annotate, whileLanguage } from "@marrow/marrow";
 *
 * const program = "x := 0;\nwhile (x < 3)\n  x := x + 1";
 * console.log(annotate(analyse(whileLanguage, program, { points: true }), program));
 * ```
 */
export function annotate(analysis: Analysis, text: string, options: AnnotateOptions = {}): string {
  return [...annotatedPieces(analysis, text, options)].join("");
}

/** How many lines a piece of a report has. */
const PIECE = 2000;

/** @internal The text of `annotate` in pieces, so that a long report need never be in memory whole. */
export function* annotatedPieces(analysis: Analysis, text: string, options: AnnotateOptions): Generator<string> {
  let lines: string[] = [];
  for (const part of partsOf(analysis, text, options)) {
    for (const line of part) {
      if (lines.push(line) < PIECE) continue;
      yield `${lines.join("\n")}\n`;
      lines = [];
    }
  }
  if (lines.length > 0) yield `${lines.join("\n")}\n`;
}

/** The lines of each part of a report. */
function partsOf(analysis: Analysis, text: string, options: AnnotateOptions): Iterable<string>[] {
  const { file, status, result, points = [], calls = [], trace = [], assertions, alarms, notes, stats } = analysis;
  const { assumptions = [] } = analysis;
  const { colour = false, columns = Infinity } = options;
  const paint = painter(colour);
  const isListed = points.length > 0;
  // A file in which no run can be is left out.
  const linked = options.link?.filter((each) => points.some(({ file }) => file === each.file)) ?? [];
  const listingOf = (text: string, other?: string): Iterable<string>[] => [
    linked.length > 0 ? [paint("strong", `── ${printable(other ?? file)}`)] : [],
    listing(analysis, text, paint, columns, other),
    [""],
  ];
  const isElsewhere = ({ file }: Place): boolean => file !== undefined && !linked.some((each) => each.file === file);
  const unlisted = [...assertions, ...alarms]
    .filter((finding) => status === "complete" ? !isListed || isElsewhere(finding) : "witness" in finding)
    .map((finding) => {
      const { tone, text } = labelOf(finding, assumptions.length);
      return `${printable(showPlace({ file, ...finding }))}: ${paint(tone, printable(text))}`;
    });
  // Where the result is a store, each call names its one callee already.
  const shownCalls = result?.bounds === undefined && result?.reachable !== false || calls.some(isAmbiguous)
    ? calls
    : [];
  const heading = status === "complete" ? "result:" : "unverified result:";
  const value = result === undefined ? [] : wrapped(
    printable(result.reachable ? result.text : "⊥ (the program gives no result)"),
    columns - heading.length - 1,
  );
  const [tone, summary] = summaryOf(analysis);
  const cost = `(${counted(stats.iterations, "iteration")}, ${counted(stats.widenings, "widening")})`;
  return [
    ...isListed ? listingOf(text) : [],
    ...linked.flatMap((each) => listingOf(each.text, each.file)),
    section("points", options.points ? points.flatMap(showPoint) : [], paint),
    section("trace", trace.map(showStep), paint),
    unlisted,
    value.map((line, i) => `${i === 0 ? paint("strong", heading) : " ".repeat(heading.length)} ${line}`),
    section("calls", shownCalls.map(showCall), paint),
    section("assumptions", status === "complete" ? showAssumptions(assumptions) : [], paint),
    notes.map((note) => `${paint("strong", "note:")} ${printable(note)}`),
    [`${printable(file)}: ${paint(tone, printable(summary))} ${paint("faint", cost)}`],
  ];
}

function isAmbiguous({ callees }: Call): boolean {
  return callees.length > 1;
}
