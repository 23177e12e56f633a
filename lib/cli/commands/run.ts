import { failedAnalysis } from "../../language/analyser.ts";
import type { Failure, Interpreter, Run } from "../../language/interpreter.ts";
import { derivationLines, stuckLines } from "../../report/derivation.ts";
import { printable } from "../../report/terminal.ts";
import { OVERFLOW_OPTION, overflowOption } from "../analysis_options.ts";
import type { Arguments } from "../arguments.ts";
import type { Command, Context } from "../command.ts";
import { asInputError, EXIT, refuse } from "../errors.ts";
import type { Input } from "../files.ts";
import { importFor, LANGUAGE_OPTIONS } from "../languages.ts";
import { distinctInputs, PROGRAM_OPTIONS, programOptions, readLinked } from "../program_options.ts";
import { EVAL_OPTION, pathsOf, subjectOf } from "../subjects.ts";

async function interpret(
  [{ file, error }, ...linked]: readonly Input[],
  args: Arguments,
  context: Context,
): Promise<Run> {
  if (error !== undefined) throw error;
  if (args.has("all") && args.has("seed")) refuse("--all makes every choice, so it takes no --seed");
  if (args.has("all") && args.has("derivation")) {
    refuse("--derivation shows one path, so it takes no --all; --seed picks another");
  }
  if (args.has("depth") && (!args.has("derivation") || args.has("json"))) {
    refuse("--depth folds what --derivation prints as text");
  }
  const options = {
    ...programOptions(args),
    link: await readLinked(file, linked, context),
    derivation: args.has("derivation"),
    all: args.has("all"),
    seed: args.integer("seed"),
    steps: args.integer("steps", 1),
    timeout: args.seconds("timeout"),
    overflow: overflowOption(args),
    read: context.files.beside,
  };
  const { language, source } = await subjectOf(file, args, context);
  const library = await importFor<{ Interpreter: typeof Interpreter }>(language, "language/interpreter");
  return new library.Interpreter(language).run(source(), options);
}

/** Why a run did not simply give its results. */
function remarksOn({ file, status, results, failures, broken = [], stuck, stuckAt }: Run): string[] {
  const showFailure = ({ kind, line, column, file: own = file }: Failure): string => {
    const cause = kind === "assertion"
      ? "the assertion fails"
      : kind === "abort"
      ? "aborted"
      : `run-time error: ${kind}`;
    return `${own}${line === undefined ? "" : `:${line}:${column}`}: ${cause}`;
  };
  const remarks = [
    ...broken.map(({ line, column, message, file: own = file }) =>
      `${own}:${line}:${column}: the run goes on, but breaks an assumption: ${message}`
    ),
    ...failures.map(showFailure),
  ];
  if (status === "budget") {
    const loss = results.length === 0 ? "before any result" : "so there may be more results";
    remarks.push(`${file}: out of budget, ${loss}; --steps and --timeout set it`);
  } else if (results.length + failures.length === 0) {
    remarks.push(`${file}: no result: ${stuck ?? "every path is stuck"}`, ...stuckAt ? stuckLines(stuckAt, file) : []);
  }
  return remarks;
}

/** A path that aborts is no error, as it is no alarm of the analysis. It only has no result. */
function exitStatusOf({ status, results, failures }: Run): number {
  if (status === "budget") return EXIT.outOfBudget;
  return results.length > 0 && failures.every(({ kind }) => kind === "abort") ? EXIT.proved : EXIT.unproved;
}

function asLines(texts: readonly string[]): string {
  return texts.map((text) => `${printable(text)}\n`).join("");
}

/** A program's output, in whole lines. A terminal is not given its control characters. */
function shownOutput(output: string, isTerminal: boolean): string {
  if (output === "") return "";
  const text = output.endsWith("\n") ? output : `${output}\n`;
  return isTerminal ? asLines(text.split(/\r?\n/).slice(0, -1)) : text;
}

/** `marrow run`. */
export const command: Command = {
  usage: "FILE [OPTIONS]  or  --link FILE|DIR... [OPTIONS]",
  about: "Runs a program with the concrete interpreter, and prints its output and its first result.\n" +
    "The exit status is 1 for a failed assertion, a run-time error, or no result.",
  options: {
    ...LANGUAGE_OPTIONS,
    ...PROGRAM_OPTIONS,
    all: { help: "print every distinct result, one a line" },
    seed: { value: "N", help: "make the choices at random, from this seed" },
    derivation: { help: "first print the derivation of the result, or of the path that got furthest" },
    depth: { value: "N", help: "with --derivation: fold all below the first N levels" },
    steps: { value: "N", help: "the budget, in calls of recursive functions (200000000)" },
    timeout: { value: "SECONDS", help: "the budget, in time" },
    ...OVERFLOW_OPTION,
    json: { help: "print one JSON object" },
    ...EVAL_OPTION,
  },
  async run(args, context) {
    const { host, report, files, languages } = context;
    const [file, ...others] = pathsOf("run", args);
    if (others.length > 0 && !args.has("link")) {
      refuse(`\`run\` takes one file, but was also given ${others[0]}; --link makes one program of several`);
    }
    try {
      const depth = args.integer("depth", 1);
      const inputs = args.has("link")
        ? distinctInputs(files.expand([file, ...others], await languages.extensions()), files)
        : [{ file }];
      const run = await interpret(inputs, args, context);
      if (args.has("json")) host.print(`${JSON.stringify(run)}\n`);
      else {
        const derivation = run.derivation ? derivationLines(run.derivation, depth) : [];
        const output = args.has("all") ? "" : shownOutput(run.output, host.colour || host.columns !== undefined);
        host.print(asLines(derivation) + output + asLines(run.results));
        host.warn(asLines(remarksOn(run)));
      }
      return exitStatusOf(run);
    } catch (fault) {
      report(fault, file);
      const { schema, status, error } = failedAnalysis(file, "", asInputError(fault, host.debug));
      if (args.has("json")) {
        host.print(`${JSON.stringify({ schema, file, status, error, results: [], failures: [], output: "" })}\n`);
      }
      return EXIT.badInput;
    }
  },
};
