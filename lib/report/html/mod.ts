/** The report of one analysis, as a page that needs no other file and no network. */
import { Analyser } from "../../language/analyser.ts";
import type { Language } from "../../language/language.ts";
import { type AnalysisOptions, configurationsOf } from "../../language/options.ts";
import type { ReadBeside, Source } from "../../program/source.ts";
import type { Analysis, TraceStep } from "../analysis.ts";
import { Losses } from "../losses.ts";
import { nameOf } from "../phrases.ts";
import { pageMarkup } from "./document.ts";
import { pageData } from "./page_data.ts";
import { StepLog } from "./step_log.ts";
import { ValueTable } from "./value_table.ts";

function settingsOf({ preset = "default", domain, widening, context, guards }: AnalysisOptions): string[] {
  return [
    `preset ${preset}`,
    ...domain === undefined ? [] : [`domain ${nameOf(domain)}`],
    ...widening === undefined ? [] : [`widening ${nameOf(widening)}`],
    ...context === undefined ? [] : [`context ${context}`],
    ...guards === undefined ? [] : [guards ? "guards" : "no guards"],
  ];
}

/**
 * Analyses a program and makes its report. The analysis has `points` and `trace` only if the options ask for them.
 * Throws an `InputError` if the program cannot be read. `read` serves the files that it includes.
 */
export function analyseToHtml(
  language: Language,
  source: Source,
  options: AnalysisOptions,
  read?: ReadBeside,
): { analysis: Analysis; html: string } {
  const values = new ValueTable();
  const [log, losses] = [new StepLog(values), new Losses()];
  const gather = (step: TraceStep): void => {
    log.add(step);
    losses.add(step);
  };
  const onStep = (step: TraceStep): void => {
    gather(step);
    options.onStep?.(step);
  };
  // On a ladder `onStep` hears every setting, while the trace is that of the setting whose values are shown.
  const isLadder = configurationsOf(language.definition, options).length > 1;
  const listening = isLadder ? { trace: options.trace || true } : { onStep };
  const analyser = new Analyser(language, { ...options, ...listening, points: true });
  const program = language.load(source, read);
  const full = analyser.analyse(program);
  if (isLadder) full.trace?.forEach(gather);

  const sources = new Map([[source.file, source]]);
  for (const { point } of program.nodes) {
    const { source } = program.spanOf(point);
    if (!sources.has(source.file)) sources.set(source.file, source);
  }
  const html = pageMarkup(full, settingsOf(options), pageData(full, [...sources.values()], { values, log, losses }));
  const { points, trace, ...rest } = full;
  const notes = rest.notes.filter((note) => options.trace || !note.startsWith("the trace holds"));
  return {
    analysis: { ...rest, notes, ...options.points && points ? { points } : {}, ...options.trace ? { trace } : {} },
    html,
  };
}
