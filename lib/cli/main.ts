import { Arguments } from "./arguments.ts";
import type { Command, Context } from "./command.ts";
import { asInputError, EXIT, refuse } from "./errors.ts";
import { Files } from "./files.ts";
import { type Host, processHost } from "./host.ts";
import { Languages } from "./languages.ts";
import type { Shipped } from "./shipped.ts";

type Entry = readonly [name: string, summary: string, load: () => Promise<{ command: Command }>];

/** In the order of the help. Only the one that is asked for is loaded. */
const COMMANDS: readonly Entry[] = [
  ["check", "parse and type-check Skel", () => import("./commands/check.ts")],
];

async function dispatch(
  args: readonly string[],
  shipped: Shipped,
  host: Host,
  report: Context["report"],
): Promise<number> {
  const [word, ...rest] = args;
  const [, , load] = COMMANDS.find(([name]) => name === word) ?? refuse(`there is no command \`${word}\``);
  const { command } = await load();
  const parsed = new Arguments(rest, command.options);
  const files = new Files(host);
  const languages = new Languages(shipped.languages, files, parsed);
  return command.run(parsed, { host, files, languages, shipped, report });
}

/** Runs a command line, and gives its exit status. */
export async function main(args: readonly string[], shipped: Shipped, host: Host = processHost()): Promise<number> {
  const report: Context["report"] = (error) => host.warn(`${asInputError(error, host.debug).render()}\n`);
  try {
    return await dispatch(args, shipped, host, report);
  } catch (error) {
    report(error);
    return EXIT.badInput;
  }
}
