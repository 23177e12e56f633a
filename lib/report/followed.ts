import { Analyser } from "../language/analyser.ts";
import type { Language } from "../language/language.ts";
import type { AnalysisOptions, Configuration } from "../language/options.ts";
import type { Program } from "../model/program.ts";
import type { Analysis, TraceStep } from "../model/analysis.ts";

/** Gathers something from the steps of an iteration. */
export interface Listener {
  add(step: TraceStep): void;
}

/** An analysis with its `points`, the setting that they come from, and the listener that followed that setting. */
interface Followed<L extends Listener> {
  readonly analysis: Analysis;
  readonly configuration: Configuration;
  readonly listener: L;
}

/** Analyses a program, with a new listener for each setting that the preset tries. */
export function followed<L extends Listener>(
  language: Language,
  program: Program,
  options: AnalysisOptions,
  listen: () => L,
): Followed<L> {
  const listeners: L[] = [];
  const onStep = (step: TraceStep, setting: number): void => {
    (listeners[setting] ??= listen()).add(step);
    options.onStep?.(step, setting);
  };
  const analyser = new Analyser(language, { ...options, onStep, points: true });
  const { analysis, setting, configuration } = analyser.explain(program);
  return { analysis, configuration, listener: listeners[setting] ?? listen() };
}
