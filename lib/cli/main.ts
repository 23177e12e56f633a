import { Arguments } from "./arguments.ts";
import type { Command, Context } from "./command.ts";
import { EXIT, refuse, reporter } from "./errors.ts";
import { Files } from "./files.ts";
import { type Host, processHost } from "./host.ts";
import { Languages } from "./languages.ts";
import type { Shipped } from "./shipped.ts";

type Entry = readonly [name: string, summary: string, load: () => Promise<{ command: Command }>];

/** In the order of the help. Only the one that is asked for is loaded. */
const COMMANDS: readonly Entry[] = [
  ["analyse", "analyse programs by abstract interpretation (also: analyze)", () => import("./commands/analyse.ts")],
  ["run", "run a program with the concrete interpreter", () => import("./commands/run.ts")],
  ["compare", "sweep domains and strategies, and compare precision and cost", () => import("./commands/compare.ts")],
  ["check", "parse and type-check Skel", () => import("./commands/check.ts")],
  ["validate", "test an instantiation against the soundness theorem", () => import("./commands/validate.ts")],
  ["new", "start a language of your own, or a study in a notebook", () => import("./commands/new.ts")],
];

async function load(word: string): Promise<[name: string, command: Command]> {
  const [name, , module] = COMMANDS.find(([name]) => name === word.replace(/^analyze$/, "analyse")) ??
    refuse(`there is no command \`${word}\`; the commands are ${COMMANDS.map(([name]) => name).join(", ")}`);
  return [name, (await module()).command];
}

async function helpOn(word: string | undefined, shipped: Shipped): Promise<string> {
  const { commandHelp, generalHelp } = await import("./help.ts");
  const [name, command] = await load(word ?? "analyse");
  if (word !== undefined) return commandHelp(name, command, shipped);
  return generalHelp(COMMANDS.map(([name, summary]) => [name, summary]), command, shipped);
}

async function dispatch(args: readonly string[], base: Pick<Context, "host" | "shipped" | "report">): Promise<number> {
  const { host, shipped } = base;
  const [word, ...rest] = args;
  if (word === undefined) {
    host.warn(await helpOn(undefined, shipped));
    return EXIT.badInput;
  }
  if (["help", "--help", "-h"].includes(word)) host.print(await helpOn(rest[0], shipped));
  else if (["--version", "-V"].includes(word)) host.print(`marrow ${shipped.version}\n`);
  else {
    const [, command] = await load(word);
    const parsed = Arguments.parse(rest, command.options);
    if (!parsed.has("help")) {
      const files = new Files(host);
      return command.run(parsed, { ...base, files, languages: new Languages(shipped.languages, files, parsed) });
    }
    host.print(await helpOn(word, shipped));
  }
  return 0;
}

/** Runs a command line, and gives its exit status. */
export async function main(args: readonly string[], shipped: Shipped, host: Host = processHost()): Promise<number> {
  const report = reporter(host);
  try {
    return await dispatch(args, { host, shipped, report });
  } catch (error) {
    report(error);
    return EXIT.badInput;
  }
}
