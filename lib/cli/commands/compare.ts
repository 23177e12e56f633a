import type { Axes } from "../../experiment/configurations.ts";
import { type CostAxes, GAINS } from "../../experiment/cost_plot.ts";
import { checkChoice, type Measure, MEASURES } from "../../experiment/measures.ts";
import type { CellReport, Results } from "../../experiment/results.ts";
import type { Progress } from "../../experiment/sweep.ts";
import { TABLE_KINDS, type TableKind } from "../../experiment/tables.ts";
import { OVERFLOW_OPTION, overflowOption } from "../analysis_options.ts";
import type { Arguments, Options } from "../arguments.ts";
import type { Command, Context } from "../command.ts";
import { EXIT, refuse } from "../errors.ts";
import { programsIn, resultsIn, runSweep } from "../experiments.ts";
import { LANGUAGE_OPTIONS } from "../languages.ts";
import { fileUrlOf } from "../paths.ts";
import { checkReplaceable } from "../results_file.ts";

/** What `--table` and `--measure` chose. */
interface Choices {
  readonly table?: TableKind;
  readonly measure?: Measure;
}

type Export = readonly [
  option: string,
  help: string,
  make: (results: Results, choices: Choices) => string | Promise<string>,
];

const EXPORTS: readonly Export[] = [
  ["csv", "write the table as CSV", (results, { table }) => results.toCsv(table)],
  ["markdown", "write the table as Markdown", (results, { table }) => results.toMarkdown(table)],
  ["latex", "write the table as a LaTeX tabular", (results, { table }) => results.toLatex(table)],
  ["html", "write the table and both plots as a page", pageOf],
  ["heat-map", "write the heat map as SVG", (results, { measure }) => results.heatMap(measure).svg()],
  ["plot", "write precision against cost as SVG", plotOf],
];

/** The options that say what to run, which have no sense beside `--merge`. */
const SWEEP_OPTIONS: Options = {
  domain: { value: "NAME", multiple: true, help: "a numeric domain; repeat it for several" },
  widening: { value: "SPEC", multiple: true, help: "a strategy to try with each domain; repeat it for several" },
  preset: { value: "NAME", multiple: true, help: "a preset, as a further configuration; repeat it for several" },
  context: { value: "K", multiple: true, help: "a depth of context to try with each; repeat it for several" },
  ...OVERFLOW_OPTION,
  timeout: { value: "SECONDS", help: "the time for each cell" },
  work: { value: "N", help: "the work for each cell, in units of about a microsecond; alike on every machine" },
  points: { value: "N", help: "the most points of a program that are compared (100)" },
  workers: { value: "N", help: "the number of workers (one for each core); 0 for none" },
  shard: { value: "I/N", help: "run only the Ith of N parts, counted from 1" },
};

function plotOf(results: Results, { measure }: Choices): Promise<string> {
  const isGain = measure !== undefined && GAINS.includes(measure);
  const cost = measure === "iterations" ? measure : "ms";
  return results.precisionAgainstCost({ measure: isGain ? measure as CostAxes["measure"] : undefined, cost }).svg();
}

async function pageOf(results: Results, choices: Choices): Promise<string> {
  const plots = [await plotOf(results, choices), await results.heatMap(choices.measure).svg()];
  return '<!doctype html>\n<html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">' +
    '<title>Marrow: a comparison</title><body style="font:14px system-ui,sans-serif;margin:24px">\n' +
    `${results.toHtml(choices.table)}${plots.map((plot) => `<p>${plot}</p>\n`).join("")}</body></html>\n`;
}

function shardOf(args: Arguments): [number, number] | undefined {
  const text = args.text("shard");
  if (text === undefined) return undefined;
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? refuse(`--shard takes I/N, such as 2/8, not \`${text}\``);
  if (!args.has("save")) refuse("--shard needs --save FILE, so that the shards can be merged");
  return [Number(index), Number(count)];
}

/** A label, or else a row of the summary, counted from 1. */
function baselineOf(args: Arguments): string | number | undefined {
  const text = args.text("baseline");
  return text !== undefined && /^\d+$/.test(text) ? args.integer("baseline", 1)! - 1 : text;
}

/** Refuses outputs that cannot be written, or that would replace results or each other. */
function checkOutputs(args: Arguments, { files }: Context): void {
  const targets = [...EXPORTS.map(([option]) => option), "save"].flatMap((option) => args.text(option) ?? []);
  const places = targets.map((file) => fileUrlOf(files.resolve(file)));
  for (const [i, file] of targets.entries()) {
    if (places.indexOf(places[i]) < i) refuse(`${file} is given for two outputs`);
    files.checkWritable(file);
    if (file !== args.text("save")) checkReplaceable(files, file);
  }
}

async function sweep(args: Arguments, context: Context): Promise<Results> {
  const { host } = context;
  const programs = await programsIn(args.positionals, {}, context);
  checkOutputs(args, context);
  const show = (text: string): void => host.interactive ? host.warn(`\r\x1b[K${text}`) : undefined;
  try {
    return await runSweep({
      programs,
      domains: args.texts("domain"),
      widenings: args.texts("widening"),
      presets: args.texts("preset") as Axes["presets"],
      contexts: args.texts("context").map((text) =>
        /^\d+$/.test(text) ? Number(text) : refuse(`--context takes a whole number from 0 up, not \`${text}\``)
      ),
      overflow: overflowOption(args),
      timeout: args.seconds("timeout"),
      work: args.integer("work", 1),
      points: args.integer("points"),
      workers: args.integer("workers"),
      shard: shardOf(args),
      baseline: baselineOf(args),
      save: args.text("save"),
      onProgress: ({ done, total }: Progress) => show(`${done} of ${total} cells`),
    }, context);
  } finally {
    show("");
  }
}

async function merge(args: Arguments, context: Context): Promise<Results> {
  const { files } = context;
  const idle = Object.keys(SWEEP_OPTIONS).find((option) => args.has(option));
  if (idle !== undefined) refuse(`--merge runs nothing, so it takes no --${idle}`);
  checkOutputs(args, context);
  const save = args.text("save");
  // What the target already holds is merged too, so that writing it loses nothing.
  const paths = [...args.positionals, ...save !== undefined && files.stat(save) ? [save] : []];
  const results = (await resultsIn(paths, {}, context)).against(baselineOf(args) ?? 0);
  if (save !== undefined) files.write(save, results.toJsonLines());
  return results;
}

function exitStatusOf({ status, assertions, proved, alarms }: CellReport): number {
  if (status === "budget" || status === "missing") return EXIT.outOfBudget;
  if (status === "error" || status === "failed") return EXIT.badInput;
  return status === "complete" && proved === assertions && alarms === 0 ? EXIT.proved : EXIT.unproved;
}

async function run(args: Arguments, context: Context): Promise<number> {
  const { files, host } = context;
  if (args.positionals.length === 0) refuse("`compare` needs a file or a directory; see `compare --help`");
  const choices = { table: args.text("table"), measure: args.text("measure") } as Choices;
  if (choices.table !== undefined) checkChoice("table", choices.table, TABLE_KINDS);
  if (choices.measure !== undefined) checkChoice("measure", choices.measure, MEASURES);
  const results = await (args.has("merge") ? merge : sweep)(args, context);
  // The cells of the other shards are not this one's to answer for.
  const cells = results.cells().filter(({ status }) => status !== "missing" || !args.has("shard"));
  for (const [option, , make] of EXPORTS) {
    if (args.has(option)) files.write(args.text(option)!, await make(results, choices));
  }
  host.print(
    args.has("json") ? cells.map((cell) => `${JSON.stringify(cell)}\n`).join("") : results.toText(choices.table),
  );
  return cells.reduce<number>((highest, cell) => Math.max(highest, exitStatusOf(cell)), EXIT.proved);
}

/** `marrow compare`. */
export const command: Command = {
  usage: "FILE|DIR... [OPTIONS]",
  about: "Analyses each program under each configuration, and compares their precision and cost.\n" +
    "By default it tries three domains with three strategies or, for a language without numbers, three contexts.",
  options: {
    ...LANGUAGE_OPTIONS,
    ...SWEEP_OPTIONS,
    save: { value: "FILE", help: "keep the results as they come; run the same command again to resume" },
    merge: { help: "run nothing: the FILEs are saved results, which are shown as one" },
    baseline: { value: "LABEL|N", help: "the configuration that precision is measured against (the first)" },
    table: { value: "KIND", help: `the table to print and export: ${TABLE_KINDS.join(", ")}` },
    measure: { value: "NAME", help: `what the plots show: ${MEASURES.join(", ")}` },
    json: { help: "print one JSON object a line, one for each cell" },
    ...Object.fromEntries(EXPORTS.map(([option, help]) => [option, { value: "FILE", help }])),
  },
  run,
};
