/** What `analyse` and `run` work on: a program in a file, or the skeleton of `--eval`. */
import type { Language } from "../language/language.ts";
import type { Source } from "../model/source.ts";
import type { Arguments, Options } from "./arguments.ts";
import type { Context } from "./command.ts";
import { refuse } from "./errors.ts";
import { extensionOf } from "./paths.ts";

/** The option that `subjectOf` reads. */
export const EVAL_OPTION: Options = {
  eval: { value: "SKELETON", help: "evaluate a closed skeleton over a .sk file, or over the semantics of --lang" },
};

/** A language, and how to get the program that it is given. */
interface Subject {
  /** Files of one language get the same object. */
  readonly language: Language;
  /** Reads the program. */
  source(): Source;
}

/** Stands for the file where `--eval` needs none. */
const NO_FILE = "--eval";

/** The command's FILE arguments. */
export function pathsOf(command: string, args: Arguments): readonly string[] {
  if (args.positionals.length > 0) return args.positionals;
  if (args.has("eval") && args.has("lang")) return [NO_FILE];
  refuse(`\`${command}\` needs a ${args.has("eval") ? ".sk file or --lang" : "file"}; see \`${command} --help\``);
}

/** Refuses a program where `reader` takes a semantics: Skel's syntax error would not name the mistake. */
export function refuseProgram(file: string, reader: string, { languages }: Context["shipped"]): void {
  const language = languages.find(({ extensions }) => extensions.includes(extensionOf(file)));
  if (language !== undefined) refuse(`${reader} takes a Skel file, but ${file} is a ${language.name} program`);
}

/** What a file stands for under the options. */
export async function subjectOf(file: string, args: Arguments, context: Context): Promise<Subject> {
  const { files, languages, shipped } = context;
  const skeleton = args.text("eval");
  if (skeleton === undefined) {
    if (extensionOf(file) === ".sk") {
      refuse(`${file} is a semantics, not a program; give it to --semantics, to \`check\`, or add --eval 'SKELETON'`);
    }
    return { language: (await languages.of(file)).language, source: () => files.read(file) };
  }
  const source = (): Source => ({ file, text: skeleton });
  const named = (await languages.named())?.language;
  if (named !== undefined && file === NO_FILE) return { language: named.withSkeleton(skeleton), source };
  if (args.has("semantics")) refuse(`with --eval, ${file} is the semantics, so --semantics cannot be given too`);
  refuseProgram(file, "--eval", shipped);
  const semantics = files.read(file);
  if (named !== undefined) {
    return { language: named.withSemantics(semantics, files.beside).withSkeleton(skeleton), source };
  }
  const { Language } = await import("../language/language.ts");
  return { language: Language.ofSkeleton(semantics, skeleton, files.beside), source };
}
