import { type Analyser, failedAnalysis } from "../../language/analyser.ts";
import type { Language } from "../../language/language.ts";
import type { AnalysisOptions } from "../../language/options.ts";
import { isProved } from "../../language/summary.ts";
import type { Analysis } from "../../model/analysis.ts";
import { counted, printable } from "../../report/terminal.ts";
import { annotatedPieces } from "../../report/text.ts";
import { ANALYSIS_OPTIONS, analysisOptions } from "../analysis_options.ts";
import type { Arguments } from "../arguments.ts";
import type { Command, Context } from "../command.ts";
import { asInputError, EXIT } from "../errors.ts";
import type { Input } from "../files.ts";
import { importFor, LANGUAGE_OPTIONS } from "../languages.ts";
import { pagesOf } from "../pages.ts";
import { distinctInputs, PROGRAM_OPTIONS, programOptions, readLinked } from "../program_options.ts";
import { EVAL_OPTION, pathsOf, subjectOf } from "../subjects.ts";

/** What each exit status says of a file, in the summary of several. */
const OUTCOMES = ["with nothing unproved", "with something unproved", "not analysed", "out of budget"];

function exitStatusOf({ status, assertions, alarms }: Analysis): number {
  if (status === "error") return EXIT.badInput;
  if (status === "budget") return EXIT.outOfBudget;
  const isSafe = status === "complete" && alarms.length === 0 && assertions.every(({ verdict }) => isProved(verdict));
  return isSafe ? EXIT.proved : EXIT.unproved;
}

/** One call of the command. It prints each file as it is done, and keeps only the counts. */
class Batch {
  readonly #args: Arguments;
  readonly #context: Context;
  readonly #analysers = new Map<Language, Promise<Analyser>>();
  /** How many files got each exit status. */
  readonly #counts = OUTCOMES.map(() => 0);
  #assertions = 0;
  #proved = 0;
  #alarms = 0;
  #assumptions = 0;

  constructor(args: Arguments, context: Context) {
    this.#args = args;
    this.#context = context;
  }

  async run(paths: readonly string[]): Promise<number> {
    const [args, { files, languages, host }] = [this.#args, this.#context];
    let inputs: readonly Input[] = paths.map((file) => ({ file }));
    try {
      const extensions = args.has("eval") ? [".sk"] : await languages.extensions();
      inputs = files.expand(paths, extensions);
      const linked = args.has("link") ? distinctInputs(inputs, files).slice(1) : [];
      if (args.has("link")) inputs = inputs.slice(0, 1);
      if (linked.length > 0 && inputs[0].error !== undefined) throw inputs[0].error;
      const options: AnalysisOptions = {
        ...programOptions(args),
        link: await readLinked(inputs[0].file, linked, this.#context),
        ...await analysisOptions(args, this.#context),
        points: args.has("points") || !args.has("json"),
        trace: args.has("trace"),
        witness: args.has("witness"),
        certify: args.has("certify"),
        stuck: args.has("stuck"),
      };
      const pages = args.has("html") ? pagesOf(args.text("html")!, inputs, files, extensions) : [];
      for (const [i, input] of inputs.entries()) await this.#analyse(input, options, pages[i], inputs.length > 1);
    } catch (error) {
      for (const { file } of inputs) this.#fail(error, file);
      return EXIT.badInput;
    }
    if (inputs.length > 1 && !args.has("json")) host.print(this.#summary(inputs.length));
    return this.#counts.findLastIndex((count) => count > 0);
  }

  async #analyse(
    { file, error }: Input,
    options: AnalysisOptions,
    page: string | undefined,
    isOneOfMany: boolean,
  ): Promise<void> {
    const [args, { files, host }] = [this.#args, this.#context];
    let name: string | undefined;
    try {
      if (error !== undefined) throw error;
      const { language, source: read } = await subjectOf(file, args, this.#context);
      name = language.name;
      const analyser = await this.#analyser(language, options);
      const source = read();
      let analysis: Analysis;
      if (page === undefined) analysis = analyser.analyse(source, files.beside);
      else {
        type Html = typeof import("../../report/html/mod.ts");
        const { analyseToHtml } = await importFor<Html>(language, "report/html/mod");
        const made = analyseToHtml(language, source, options, files.beside);
        files.write(page, made.html);
        analysis = made.analysis;
      }
      if (args.has("json")) host.print(`${JSON.stringify(analysis)}\n`);
      else {
        const shown = { ...host, points: args.has("points"), link: options.link };
        if (isOneOfMany) host.print(`── ${printable(file)}\n`);
        for (const piece of annotatedPieces(analysis, source.text, shown)) host.print(piece);
        if (isOneOfMany) host.print("\n");
      }
      this.#count(analysis);
    } catch (fault) {
      this.#fail(fault, file, name);
    }
  }

  #analyser(language: Language, options: AnalysisOptions): Promise<Analyser> {
    if (!this.#analysers.has(language)) {
      const loading = importFor<{ Analyser: typeof Analyser }>(language, "language/analyser");
      this.#analysers.set(language, loading.then(({ Analyser }) => new Analyser(language, options)));
    }
    return this.#analysers.get(language)!;
  }

  #fail(error: unknown, file: string, language = ""): void {
    const { host, report } = this.#context;
    report(error, file);
    const analysis = failedAnalysis(file, language, asInputError(error, host.debug));
    if (this.#args.has("json")) host.print(`${JSON.stringify(analysis)}\n`);
    this.#count(analysis);
  }

  #count(analysis: Analysis): void {
    this.#counts[exitStatusOf(analysis)]++;
    this.#assertions += analysis.assertions.length;
    this.#proved += analysis.assertions.filter(({ verdict }) => isProved(verdict)).length;
    this.#alarms += analysis.alarms.length;
    this.#assumptions += analysis.assumptions?.length ?? 0;
  }

  #summary(files: number): string {
    const outcomes = this.#counts.flatMap((count, status) => count === 0 ? [] : [`${count} ${OUTCOMES[status]}`]);
    const proofs = this.#assertions > 0 ? `; ${this.#proved} of ${counted(this.#assertions, "assertion")} proved` : "";
    const alarms = this.#alarms > 0 ? `; ${counted(this.#alarms, "alarm")}` : "";
    const assumptions = this.#assumptions > 0 ? `; ${counted(this.#assumptions, "assumption")}` : "";
    return `${files} files: ${outcomes.join(", ")}${proofs}${alarms}${assumptions}\n`;
  }
}

/** `marrow analyse`. */
export const command: Command = {
  usage: "FILE|DIR... [OPTIONS]",
  about:
    "Analyses programs by abstract interpretation, and prints each with its values, verdicts, alarms and assumptions.\n" +
    "The language follows the extension. A directory stands for the programs below it, and - for standard input.",
  options: {
    ...LANGUAGE_OPTIONS,
    ...PROGRAM_OPTIONS,
    ...ANALYSIS_OPTIONS,
    stuck: { help: "raise an alarm wherever a run may have no way on" },
    certify: { help: "have the plain interpreter check the solution" },
    witness: { help: "search for inputs that make the unproved assertions fail, or raise the alarms" },
    points: { help: "add the whole values before and after every program point" },
    trace: { help: "add the steps of the iteration" },
    json: { help: "print one JSON object a line, one for each file" },
    html: { value: "FILE", help: "also write a self-contained page; for several files, give a directory" },
    ...EVAL_OPTION,
  },
  run: (args, context) => new Batch(args, context).run(pathsOf("analyse", args)),
};
