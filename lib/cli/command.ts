/** The contract of a command. Each module in `commands/` exports one as `command`, and has a line in `main.ts`. */
import type { Arguments, Options } from "./arguments.ts";
import type { Files } from "./files.ts";
import type { Host } from "./host.ts";
import type { Languages } from "./languages.ts";
import type { Shipped } from "./shipped.ts";

/** What a command works with. */
export interface Context {
  /** Output, and what is known of the terminal. */
  readonly host: Host;
  /** Reads, expands and writes files. */
  readonly files: Files;
  /** Follows `LANGUAGE_OPTIONS`, in a command that has them. */
  readonly languages: Languages;
  /** The shipped languages and domains, and the URL of the library. */
  readonly shipped: Shipped;
  /** Shows a fault on standard error, for a command that goes on after it. `file` is named if the fault has no place. */
  report(error: unknown, file?: string): void;
}

/** A command. */
export interface Command {
  /** What follows its name, such as "FILE|DIR... [OPTIONS]". */
  readonly usage: string;
  /** A few lines for its `--help`. */
  readonly about: string;
  /** Its options. The help lists the presets, domains and strategies if it has `preset`, `domain` and `widening`. */
  readonly options: Options;
  /** Gives the exit status, one of `EXIT`. Whatever it throws is shown as a short message, with the status 2. */
  run(args: Arguments, context: Context): number | Promise<number>;
}
