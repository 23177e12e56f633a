/** Programs and results as preformatted text, which keeps its shape even where a viewer strips all styles. */
import type { Run } from "../../language/interpreter.ts";
import type { Language, Text } from "../../language/language.ts";
import type { AnalysisOptions } from "../../language/options.ts";
import { isProved } from "../../language/summary.ts";
import { Program } from "../../model/program.ts";
import type { Analysis } from "../../model/analysis.ts";
import { stuckLines } from "../derivation.ts";
import { escapeMarkup } from "../escape.ts";
import { followed } from "../followed.ts";
import { Losses, showLoss } from "../losses.ts";
import { counted, painter, printable } from "../terminal.ts";
import { annotate, showPlace } from "../text.ts";
import { Variables } from "../variables.ts";
import { View } from "../view.ts";

const COLUMNS = 110;

/** A notebook holds no more lines of one output than this. The last ones have the summary. */
const [FIRST_LINES, LAST_LINES] = [400, 40];

/** By ANSI code. A colour is mixed with that of the text around it, so that it suits any theme. */
const STYLES = new Map([
  ["1", "font-weight:600"],
  ["2", "opacity:.65"],
  ...[["31", "#f0323c"], ["32", "#12a150"], ["33", "#e07b00"], ["36", "#2a7fff"]].map(([code, colour]) =>
    [code, `color:${colour};color:color-mix(in srgb,${colour} 72%,currentColor)`] as const
  ),
]);

function abridged(text: string): string {
  const lines = text.trimEnd().split("\n");
  const left = lines.length - FIRST_LINES - LAST_LINES;
  if (left > 1) lines.splice(FIRST_LINES, left, `… ${counted(left, "line")} left out …`);
  return lines.join("\n");
}

/** A view of text for a terminal, in which no escape character is a user's. */
function terminalView(coloured: string): View {
  const [first, ...rest] = abridged(coloured).split("\x1B[");
  const runs = [["0", first], ...rest.map((part) => /^(\d+)m(.*)$/s.exec(part)!.slice(1))];
  const span = ([code, text]: string[]): string =>
    STYLES.has(code) ? `<span style="${STYLES.get(code)}">${escapeMarkup(text)}</span>` : escapeMarkup(text);
  return new View(
    runs.map(([, text]) => text).join(""),
    "html",
    () => `<pre style="line-height:1.4;white-space:pre;overflow-x:auto">${runs.map(span).join("")}</pre>`,
  );
}

/** For each unproved assertion, the widenings that gave up a bound on its variables. */
function explanations({ status, assertions }: Analysis, losses: Losses): string[] {
  const unproved = status === "complete" ? assertions.filter(({ verdict }) => !isProved(verdict)) : [];
  return unproved.flatMap((assertion) => {
    const { losses: found, more } = losses.blame(assertion);
    return found.length === 0 ? [] : [
      painter(true)("strong", printable(`bounds given up, for the assertion at ${showPlace(assertion)}:`)),
      ...found.map((loss) => printable(`  the widening${loss.line ? ` at ${showPlace(loss)}` : ""} ${showLoss(loss)}`)),
      ...more > 0 ? [`  and ${more} more`] : [],
    ];
  });
}

/** The view of an analysis. `text` is the program's; it is listed if the analysis has `points`. */
export function analysisView(analysis: Analysis, text: string, losses?: Losses, link?: AnalysisOptions["link"]): View {
  const report = annotate(analysis, text, { colour: true, columns: COLUMNS, link });
  return terminalView(report + (losses ? explanations(analysis, losses).join("\n") : ""));
}

/** The view of a run. */
export function runView({ status, results, failures, output, broken = [], stuck, stuckAt }: Run): View {
  const paint = painter(true);
  const lines = [
    ...output ? output.replace(/\r?\n$/, "").split(/\r?\n/).map(printable) : [],
    ...results.map((result) => paint("value", printable(result))),
    ...broken.map((each) =>
      paint("doubtful", printable(`breaks an assumption at ${showPlace(each)}: ${each.message}`))
    ),
    ...failures.map((each) =>
      paint("bad", printable(`stopped: ${each.kind}${each.line ? ` at ${showPlace(each)}` : ""}`))
    ),
    ...results.length + failures.length === 0 ? [printable(`no result${stuck === undefined ? "" : `: ${stuck}`}`)] : [],
    ...stuckAt === undefined ? [] : stuckLines(stuckAt).map(printable),
    ...status === "budget" ? [paint("doubtful", "out of budget, so there may be more results")] : [],
  ];
  return terminalView(lines.join("\n"));
}

/**
 * A program with its invariants, verdicts and alarms beside it, and the bounds that widenings gave up on the variables
 * of each unproved assertion.
 *
 * @example
 * ```ts
 * import { showSource, whileLanguage } from "@marrow/marrow";
 *
 * console.log(showSource(whileLanguage, "x := 0;\nwhile (x < 3)\n  x := x + 1").text);
 * ```
 */
export function showSource(language: Language, text: Text | Program, options: AnalysisOptions = {}): View {
  const program = text instanceof Program ? text : language.load(text, options.read, options);
  const { analysis, listener } = followed(
    language,
    program,
    options,
    () => new Losses(new Variables(language, program)),
  );
  return analysisView(analysis, program.source.text, listener, options.link);
}
