import { STRATEGIES } from "../fixpoint/strategy_text.ts";
import type { Command } from "./command.ts";
import type { Cited, Shipped } from "./shipped.ts";

type Rows = readonly (readonly [string, string])[];

const PRESETS: Rows = [
  ["default", "intervals, with guards and narrowing; then partitions and sets, at what is left"],
  ["precise", "a portfolio of settings, chosen by what the program does; it stops once all is proved"],
  ["paper", "widen at every statement and ignore guards [Jensen, Rébiscoul and Schmitt 2023]"],
];

const OVERFLOWS: Rows = [
  ["assume", "compute exactly; each possible overflow is a stated assumption, and a certain one is an alarm"],
  ["alarm", "each possible overflow is an alarm, and ends the run"],
  ["wrap", "wrap around, as gcc does with -fwrapv"],
];

const EXIT_STATUSES: Rows = [
  ["0", "complete, with nothing unproved"],
  ["1", "an unproved assertion or an alarm, or an unverified result"],
  ["2", "bad input or usage"],
  ["3", "out of budget"],
  ["4", "`compare` found a false proof"],
];

const ARGUMENTS = { "nothing": "", "a count": "(N)", "integers": "(N, ...)" };

function table(title: string, rows: Rows): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return [`${title}:`, ...rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`)].join("\n");
}

function cited({ name, summary, citation }: Cited): [string, string] {
  return [name, `${summary} [${citation.replace(/, (?=\d{4}$)/, " ")}]`];
}

/** The tables of the values that these options take. */
async function choicesOf(options: readonly string[], shipped: Shipped): Promise<string[]> {
  const strategies = STRATEGIES.map((entry) => cited({ ...entry, name: entry.name + ARGUMENTS[entry.takes] }));
  const tables = new Map([
    ["lang", table("Languages", shipped.languages.map(({ name, extensions }) => [name, extensions.join(" ")]))],
    ["preset", table("Presets (--preset)", PRESETS)],
    ["overflow", table("Signed overflow (--overflow)", OVERFLOWS)],
    ["domain", table("Domains (--domain)", (await shipped.domains()).map(cited))],
    ["widening", table("Strategies (--widening; join them with +; the default of N is in brackets)", strategies)],
  ]);
  return [...tables].filter(([option]) => options.includes(option)).map(([, text]) => text);
}

function optionsOf({ options }: Command): Rows {
  return Object.entries(options).map((
    [name, { value, short, help }],
  ) => [`${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`, help]);
}

/** `marrow COMMAND --help`. */
export async function commandHelp(name: string, command: Command, shipped: Shipped): Promise<string> {
  return [
    `Usage: marrow ${name} ${command.usage}`,
    command.about,
    table("Options", [...optionsOf(command), ["--help", "show this text"]]),
    ...await choicesOf(Object.keys(command.options), shipped),
  ].join("\n\n") + "\n";
}

/** `marrow --help`. It has the options of `analyse`, which most people come for. */
export async function generalHelp(commands: Rows, analyse: Command, shipped: Shipped): Promise<string> {
  return [
    "Marrow derives an interpreter and a sound static analyser from a semantics written in Skel.",
    "Usage: marrow COMMAND [ARGUMENTS]    or, in a checkout: deno task COMMAND [ARGUMENTS]\n" +
    "       marrow COMMAND --help\n       marrow --version",
    table("Commands", commands),
    table("Options of analyse", optionsOf(analyse)),
    ...await choicesOf(Object.keys(analyse.options), shipped),
    table("Exit status (with several files, the highest)", EXIT_STATUSES),
  ].join("\n\n") + "\n";
}
