/** The report of one analysis, as a page that needs no other file and no network. */
import type { Language } from "../../language/language.ts";
import type { AnalysisOptions, Configuration } from "../../language/options.ts";
import type { ReadBeside, Source } from "../../model/source.ts";
import type { Analysis, TraceStep } from "../../model/analysis.ts";
import { followed, type Listener } from "../followed.ts";
import { Losses } from "../losses.ts";
import { nameOf } from "../phrases.ts";
import { counted } from "../terminal.ts";
import { Variables } from "../variables.ts";
import { pageMarkup } from "./document.ts";
import { type Gathered, pageData } from "./page_data.ts";
import { StepLog } from "./step_log.ts";
import { ValueTable } from "./value_table.ts";
import { DEFAULT_DOMAIN } from "../../values/settings.ts";

function gatherer(variables: Variables): Gathered & Listener {
  const values = new ValueTable();
  const [log, losses] = [new StepLog(values), new Losses(variables)];
  const add = (step: TraceStep): void => {
    log.add(step);
    losses.add(step);
  };
  return { values, log, losses, add };
}

/** In words, the setting whose values the page shows. */
function settingsOf({ result }: Analysis, configuration: Configuration): string[] {
  const { paper, domain, strategy, context, cfa, heap, guards, overflow } = configuration;
  const isOnlyClosures = result?.closures !== undefined && result.bounds === undefined && result.members === undefined;
  return [
    ...domain === DEFAULT_DOMAIN || isOnlyClosures ? [] : [`domain ${nameOf(domain)}`],
    paper ? "the paper's algorithm" : `strategy ${strategy.text}`,
    ...context > 0 ? [`context ${context}${cfa === "k" ? ", as k-CFA" : ""}`] : [],
    ...heap === "collected" ? [] : [`heap ${heap}`],
    ...guards ? [] : ["no guards"],
    ...overflow === "assume" ? [] : [`overflow ${overflow}`],
  ];
}

/**
 * Analyses a program and makes its report: one page that works from a file. The analysis has `points` and `trace` only
 * if the options ask for them. Throws an `InputError` if the program cannot be read. `read` serves its included files.
 */
export function analyseToHtml(
  language: Language,
  source: Source,
  options: AnalysisOptions,
  read?: ReadBeside,
): { analysis: Analysis; html: string } {
  const program = language.load(source, read ?? options.read, options);
  const variables = new Variables(language, program);
  const { analysis, configuration, listener } = followed(language, program, options, () => gatherer(variables));
  const sources = new Map([[source.file, source]]);
  for (const each of [...options.link ?? [], ...program.sources]) {
    if (!sources.has(each.file)) sources.set(each.file, each);
  }
  const page = pageData(analysis, [...sources.values()], listener);
  const { points: _, ...withoutPoints } = analysis;
  // `stats` are of all the settings that were tried. These counts are of the one whose steps the page holds.
  const counts = [counted(listener.log.total, "step"), counted(listener.log.widenings, "widening")];
  return {
    analysis: options.points ? analysis : withoutPoints,
    html: pageMarkup(analysis, [...settingsOf(analysis, configuration), ...counts], page),
  };
}
