/** `analyse` and `run` for notebooks. The command line calls the plain ones, and so loads no view. */
import { analyse as plainAnalyse } from "../../language/analyser.ts";
import { type Run, run as plainRun, type RunOptions } from "../../language/interpreter.ts";
import type { Language, Text } from "../../language/language.ts";
import type { AnalysisOptions } from "../../language/options.ts";
import { Program } from "../../model/program.ts";
import type { Analysis } from "../../model/analysis.ts";
import type { View } from "../view.ts";
import { derivationView } from "./derivation.ts";
import { analysisView } from "./source.ts";

/** The method is not enumerable, so the data stays plain: copies, comparisons and JSON do not see it. */
function showing<T extends object>(data: T, view: () => View): T {
  return Object.defineProperty(data, Symbol.for("Jupyter.display"), { value: () => view().bundle() });
}

/**
 * Analyses one program. The result is plain data that shows itself in Jupyter, with the source if the options ask for
 * `points`. To analyse many programs, make an `Analyser`.
 */
export function analyse(language: Language, program: Text | Program, options?: AnalysisOptions): Analysis {
  const analysis = plainAnalyse(language, program, options);
  const source = program instanceof Program ? program.source : program;
  return showing(analysis, () => analysisView(analysis, typeof source === "string" ? source : source.text));
}

/** Runs one program. The result is plain data that shows itself in Jupyter. To run many, make an `Interpreter`. */
export function run(language: Language, program: Text | Program, options?: RunOptions): Run {
  const result = plainRun(language, program, options);
  return showing(result, () => derivationView(result));
}
