/** Checks the options that say how a text is read as a program. */
import { InputError } from "../model/input_error.ts";
import type { Source } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import type { LanguageDefinition } from "./definition.ts";

/** Each option as the command line spells it. */
const FLAGS: Readonly<Record<keyof ParseOptions, string>> = {
  entry: "--entry",
  dataModel: "--data-model",
  define: "-D",
  include: "-I",
  link: "--link",
};

const DATA_MODELS = ["lp64", "ilp32"];

function refuse(message: string): never {
  throw new InputError("usage", message);
}

function isListOf(list: unknown, fits: (item: unknown) => boolean): boolean {
  return Array.isArray(list) && list.every(fits);
}

const isText = (item: unknown): boolean => typeof item === "string";
const isSource = (item: unknown): boolean => isText((item as Source)?.file) && isText((item as Source).text);

/**
 * The options of a parser among some sets of options, checked, and without those that say nothing. A later set overrides
 * an earlier one. Equal options have equal JSON.
 */
export function parseOptionsIn(...sets: readonly (ParseOptions | undefined)[]): ParseOptions {
  const given = (Object.keys(FLAGS) as (keyof ParseOptions)[]).flatMap((name) => {
    const value = sets.findLast((set) => set?.[name] !== undefined && set[name]?.length !== 0)?.[name];
    return value === undefined ? [] : [[name, value]];
  });
  const options: ParseOptions = Object.fromEntries(given);
  const { entry = "", dataModel = DATA_MODELS[0], define = [], include = [], link = [] } = options;
  if (!isText(entry)) refuse("`entry` takes the name of a function");
  if (!DATA_MODELS.includes(dataModel)) refuse(`\`${dataModel}\` is no data model; choose ${DATA_MODELS.join(", ")}`);
  if (!isListOf(define, isText) || !isListOf(include, isText)) refuse("`define` and `include` take lists of strings");
  if (!isListOf(link, isSource)) refuse("`link` takes a list of files, each with a `file` and a `text`");
  return link.length === 0 ? options : { ...options, link: link.map(({ file, text }) => ({ file, text })) };
}

/** Refuses an option that the language's parser would ignore. */
export function checkTaken({ name, parse, parseOptions = [] }: LanguageDefinition, options: ParseOptions): void {
  for (const option of Object.keys(options) as (keyof ParseOptions)[]) {
    if (parse !== undefined && parseOptions.includes(option)) continue;
    const reader = parse === undefined ? "a program that is a Skel term" : `the language ${name}`;
    refuse(`${reader} does not take the option \`${option}\` (${FLAGS[option]})`);
  }
}
