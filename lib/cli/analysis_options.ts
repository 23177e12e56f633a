import type { AnalysisOptions } from "../language/options.ts";
import type { Arguments, Options } from "./arguments.ts";
import type { Context } from "./command.ts";

/** The option that `analyse`, `run` and `compare` share. */
export const OVERFLOW_OPTION: Options = {
  overflow: { value: "MODE", help: "what a signed overflow does: assume (the default), alarm or wrap" },
};

/** What `OVERFLOW_OPTION` was given as. The library checks the name. */
export function overflowOption(args: Arguments): AnalysisOptions["overflow"] {
  return args.text("overflow") as AnalysisOptions["overflow"];
}

/** The options that say how to analyse. */
export const ANALYSIS_OPTIONS: Options = {
  preset: { value: "NAME", help: "paper, default or precise; another option overrides its part of the preset" },
  domain: { value: "NAME", help: "the numeric domain" },
  widening: { value: "SPEC", help: "the whole strategy, such as 'delay(2)+thresholds+narrow(3)'" },
  use: { value: "MODULE", multiple: true, help: "a module of your own domains and strategies, for those two to name" },
  context: { value: "K", help: "tell calls apart by their K latest call sites" },
  cfa: { value: "KIND", help: "with --context: m (the default) for m-CFA, or k for k-CFA" },
  heap: { value: "MODE", help: "how a counted heap is analysed: collected (the default), uncollected or global" },
  cases: { value: "N", help: "tabulate functions on the values 0 to N of their arguments" },
  ...OVERFLOW_OPTION,
  timeout: { value: "SECONDS", help: "the budget for each file" },
};

/** What `ANALYSIS_OPTIONS` were given as. The analyser checks the names. */
export async function analysisOptions(args: Arguments, { files, shipped }: Context): Promise<AnalysisOptions> {
  const options = {
    preset: args.text("preset") as AnalysisOptions["preset"],
    domain: args.text("domain"),
    widening: args.text("widening"),
    context: args.integer("context"),
    cfa: args.text("cfa") as AnalysisOptions["cfa"],
    heap: args.text("heap") as AnalysisOptions["heap"],
    cases: args.integer("cases"),
    overflow: overflowOption(args),
    timeout: args.seconds("timeout"),
  };
  if (!args.has("use")) return options;
  const { loadPlugins } = await import("./plugins.ts");
  return (await loadPlugins(args.texts("use"), files, shipped)).resolve(options);
}
