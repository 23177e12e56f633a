import type { Axes } from "../../experiment/configurations.ts";
import type { Scope } from "../../experiment/precision.ts";
import { type CellReport, checkScope, type Results } from "../../experiment/results.ts";
import { counted } from "../../report/terminal.ts";
import { ANALYSIS_OPTIONS, OVERFLOW_OPTION, overflowOption } from "../analysis_options.ts";
import type { Arguments, Options } from "../arguments.ts";
import type { Command, Context } from "../command.ts";
import { configurationNamed, OUTPUT_OPTIONS, Outputs } from "../compare_outputs.ts";
import { EXIT, refuse } from "../errors.ts";
import { programsIn, resultsIn, runSweep } from "../experiments.ts";
import { LANGUAGE_OPTIONS } from "../languages.ts";
import { PROGRAM_OPTIONS, programOptions } from "../program_options.ts";
import { progressLine } from "../progress.ts";

/** The options that say what to run, which have no sense beside `--merge`. */
const SWEEP_OPTIONS: Options = {
  ...PROGRAM_OPTIONS,
  link: { help: "each directory is one program, and so are all the other files together" },
  domain: { value: "NAME", multiple: true, help: "a numeric domain; repeat it for several" },
  widening: { value: "SPEC", multiple: true, help: "a strategy to try with each domain; repeat it for several" },
  use: ANALYSIS_OPTIONS.use,
  preset: { value: "NAME", multiple: true, help: "a preset, as a further configuration; repeat it for several" },
  context: { value: "K", multiple: true, help: "a depth of context to try with each; repeat it for several" },
  ...OVERFLOW_OPTION,
  timeout: { value: "SECONDS", help: "the time for each cell" },
  work: { value: "N", help: "the work for each cell, in units of about a microsecond; alike on every machine" },
  points: { value: "N", help: "the most points of a program that are compared (100)" },
  "no-gap": { help: "do not measure the gap, which means following every run of each program that has few" },
  repeats: { value: "N", help: "time each cell by the best of N warm runs, as for a paper" },
  workers: { value: "N", help: "the number of workers (one for each core); 0 for none" },
  shard: { value: "I/N", help: "run only the Ith of N parts, counted from 1" },
};

function shardOf(args: Arguments): [number, number] | undefined {
  const text = args.text("shard");
  if (text === undefined) return undefined;
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? refuse(`--shard takes I/N, such as 2/8, not \`${text}\``);
  if (!args.has("save")) refuse("--shard needs --save FILE, so that the shards can be merged");
  return [Number(index), Number(count)];
}

async function sweep(args: Arguments, context: Context, outputs: Outputs): Promise<Results> {
  const { host } = context;
  const programs = await programsIn(
    args.positionals,
    { expect: args.texts("expect"), link: args.has("link") },
    context,
  );
  await outputs.check();
  const show = (text: string): void => host.interactive ? host.warn(`\r\x1b[K${text}`) : undefined;
  try {
    return await runSweep(
      {
        programs,
        ...programOptions(args),
        domains: args.texts("domain"),
        widenings: args.texts("widening"),
        use: args.texts("use"),
        presets: args.texts("preset") as Axes["presets"],
        contexts: args.texts("context").map((text) =>
          /^\d+$/.test(text) ? Number(text) : refuse(`--context takes a whole number from 0 up, not \`${text}\``)
        ),
        overflow: overflowOption(args),
        timeout: args.seconds("timeout"),
        work: args.integer("work", 1),
        points: args.integer("points"),
        gap: !args.has("no-gap"),
        repeats: args.integer("repeats", 1),
        workers: args.integer("workers"),
        shard: shardOf(args),
        baseline: configurationNamed(args, "baseline"),
        at: args.text("at") as Scope | undefined,
        save: args.text("save"),
        onProgress: progressLine(show),
      },
      context,
      { preview: (results) => outputs.rehearse(results), onUnsaved: (fault) => outputs.unsaved(fault) },
    );
  } finally {
    show("");
  }
}

async function merge(args: Arguments, context: Context, outputs: Outputs): Promise<Results> {
  const { files } = context;
  const idle = Object.keys(SWEEP_OPTIONS).find((option) => args.has(option));
  if (idle !== undefined) refuse(`--merge runs nothing, so it takes no --${idle}; --only shows a part of the results`);
  const save = args.text("save");
  // What the target already holds is merged too, so that writing it loses nothing.
  const paths = [...args.positionals, ...save !== undefined && files.stat(save) ? [save] : []];
  const results = (await resultsIn(paths, { expect: args.texts("expect") }, context))
    .against(configurationNamed(args, "baseline") ?? 0).at(args.text("at") as Scope ?? "points");
  await outputs.check();
  if (save !== undefined) files.write(save, results.toJsonLines());
  return results;
}

function exitStatusOf({ status, assertions, proved, alarms, expected, falseProof }: CellReport): number {
  if (falseProof !== undefined) return EXIT.falseProof;
  if (status === "budget" || status === "missing") return EXIT.outOfBudget;
  if (status === "error" || status === "failed") return EXIT.badInput;
  const isAsWanted = expected === "unsafe" || proved === assertions && alarms === 0;
  return status === "complete" && isAsWanted ? EXIT.proved : EXIT.unproved;
}

async function run(args: Arguments, context: Context): Promise<number> {
  if (args.positionals.length === 0) refuse("`compare` needs a file or a directory; see `compare --help`");
  checkScope(args.text("at") as Scope ?? "points");
  const outputs = new Outputs(args, context);
  const all = await (args.has("merge") ? merge : sweep)(args, context, outputs);
  const results = outputs.shown(all);
  // The cells of the other shards are not this one's to answer for.
  const cells = results.cells().filter(({ status }) => status !== "missing" || !args.has("shard"));
  const isWritten = await outputs.write(all, results);
  context.host.print(
    args.has("json") ? cells.map((cell) => `${JSON.stringify(cell)}\n`).join("") : outputs.table(results).toText(),
  );
  // Leaving some programs out does not make a configuration sound.
  const labels = results.configurations.map(({ label }) => label);
  const hidden = all.filter({ configuration: labels }).falseProofs().length - results.falseProofs().length;
  if (hidden > 0) {
    context.host.warn(`UNSOUND: --only hides ${counted(hidden, "false proof")} of these configurations.\n`);
  }
  const least = hidden > 0 ? EXIT.falseProof : isWritten ? EXIT.proved : EXIT.badInput;
  return cells.reduce<number>((highest, cell) => Math.max(highest, exitStatusOf(cell)), least);
}

/** `marrow compare`. */
export const command: Command = {
  usage: "FILE|DIR... [OPTIONS]",
  about: "Analyses each program under each configuration, and compares their precision and cost.\n" +
    "By default it tries three domains with three strategies or, for a language without numbers, three contexts.",
  options: {
    ...LANGUAGE_OPTIONS,
    ...SWEEP_OPTIONS,
    expect: { value: "FILE|DIR", multiple: true, help: "the expected verdicts: a TSV table, or SV-COMP's .yml tasks" },
    save: { value: "FILE", help: "keep the results as they come; run the same command again to resume" },
    merge: { help: "run nothing: the FILEs are saved results, which are shown as one" },
    baseline: { value: "LABEL|N", help: "the configuration that precision is measured against (the first)" },
    at: { value: "points|loops", help: "compare precision at all points, or by the invariants at loop heads alone" },
    json: { help: "print one JSON object a line, one for each cell" },
    ...OUTPUT_OPTIONS,
  },
  run,
};
