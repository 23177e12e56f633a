/** The options that say how files are read as programs, which `analyse`, `run` and `compare` share. */
import type { Source } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import type { Arguments, Options } from "./arguments.ts";
import type { Context } from "./command.ts";
import { refuse } from "./errors.ts";
import type { Files, Input } from "./files.ts";
import { system } from "./system.ts";

/** For a command's table of options. */
export const PROGRAM_OPTIONS: Options = {
  link: { help: "the files given, and those below the directories, are one program" },
  define: { short: "D", value: "NAME[=TEXT]", multiple: true, help: "define a macro" },
  include: { short: "I", value: "DIR", multiple: true, help: "seek included files in this directory too" },
  entry: { value: "FUNCTION", help: "start at this function, with any arguments" },
  "data-model": { value: "MODEL", help: "the widths of long and of pointers: lp64 (the default) or ilp32" },
};

/** What `PROGRAM_OPTIONS` were given as, but for `--link`. The language checks them. */
export function programOptions(args: Arguments): ParseOptions {
  return {
    define: args.texts("define"),
    include: args.texts("include"),
    entry: args.text("entry"),
    dataModel: args.text("data-model")?.toLowerCase() as ParseOptions["dataModel"],
  };
}

/** The inputs, without those that name a file again. */
export function distinctInputs(inputs: readonly Input[], files: Files): Input[] {
  const identityOf = ({ file }: Input): string =>
    files.stat(file)?.isFile ? system.realPath(files.resolve(file)) : file;
  return [...Map.groupBy(inputs, identityOf).values()].map(([first]) => first);
}

/** Reads the files that are linked with `first`. Refuses one that is of another language. */
export async function readLinked(
  first: string,
  others: readonly Input[],
  { files, languages }: Pick<Context, "files" | "languages">,
  isLanguageGiven = false,
): Promise<Source[]> {
  const sources: Source[] = [];
  for (const { file, error } of others) {
    if (error !== undefined) throw error;
    if (!isLanguageGiven && (await languages.of(file)).language !== (await languages.of(first)).language) {
      refuse(`${file} cannot be linked with ${first}, which is of another language`);
    }
    sources.push(files.read(file));
  }
  return sources;
}
