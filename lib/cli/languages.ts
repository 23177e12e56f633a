import type { LanguageDefinition } from "../language/definition.ts";
import type { Language } from "../language/language.ts";
import { InputError } from "../model/input_error.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import type { Arguments, Options } from "./arguments.ts";
import { causeOf, refuse } from "./errors.ts";
import { type Files, STANDARD_INPUT } from "./files.ts";
import { extensionOf, fileUrlOf, folderOf, join, pathOf } from "./paths.ts";
import type { LanguageExport, ShippedLanguage } from "./shipped.ts";
import { system } from "./system.ts";

/** The options that `Languages` reads. */
export const LANGUAGE_OPTIONS: Options = {
  lang: { value: "NAME|PATH", help: "the language: a shipped one, or a folder or module that exports one" },
  semantics: { value: "FILE.sk", help: "an edited semantics, with the language's own parser and primitives" },
};

/** The extension of a program that is written as a Skel term. */
const TERM = ".term";

/** All that is needed to make a language again. It is plain data, so a worker can be sent it. */
export interface LanguageRecipe extends LanguageExport {
  /** Whether the module is a user's. */
  readonly isOwn?: boolean;
  /** From `--semantics`. */
  readonly semantics?: Source;
  /** Whether programs are Skel terms, for which the language's parser is not used. */
  readonly terms: boolean;
}

/** A language, and how it was made. */
interface Chosen {
  /** With `--semantics` applied. */
  readonly language: Language;
  /** For `makeLanguage`. */
  readonly recipe: LanguageRecipe;
}

/** Not `instanceof`: a user's language may bring its own copy of the library. */
function isLanguage(value: unknown): value is Language {
  return typeof (value as Partial<Language> | undefined)?.withSemantics === "function";
}

function languageError(file: string, cause: string): InputError {
  return new InputError("language error", `cannot load ${file}: ${cause}`);
}

/**
 * Imports a module of `lib/`, named without its extension, from the copy of the library that made a language. The
 * engine tells values apart by their classes, so that of another copy would misread them.
 */
export function importFor<T>({ home }: Language, path: string): Promise<T> {
  return import(new URL(`../${path}${extensionOf(home)}`, home).href);
}

/** Serves the modules beside a semantics, whose own file is named as the language's module would name it. */
function modulesBeside(module: string, { file }: Source, files: Pick<Files, "beside">): ReadBeside {
  const path = file.startsWith("file:") ? pathOf(file) : join(folderOf(pathOf(module)), file);
  return (name, from) => files.beside(name, from === file ? path : from);
}

/** The language of a recipe. `files` serves the modules of a semantics that has no reader of its own. */
export async function makeLanguage(recipe: LanguageRecipe, files: Pick<Files, "beside">): Promise<Language> {
  const exports = await (recipe.isOwn ? system.importOwn(recipe.module) : import(recipe.module));
  let language: Language = exports[recipe.exportName];
  if (recipe.terms) {
    const Own = language.constructor as new (definition: LanguageDefinition) => Language;
    language = new Own({ ...language.definition, parse: undefined });
  }
  if (recipe.semantics !== undefined) return language.withSemantics(recipe.semantics, files.beside);
  const { modules, semantics } = language.definition;
  // A language that an earlier copy of the library made has no `withModules`.
  const needsReader = modules === undefined && recipe.module.startsWith("file:") && "withModules" in language &&
    /\b(?:open|require)\b/.test(semantics?.text);
  return needsReader ? language.withModules(modulesBeside(recipe.module, semantics, files)) : language;
}

/** The languages that `--lang`, `--semantics` and the extensions of files choose. Each is loaded once, if needed. */
export class Languages {
  readonly #shipped: readonly ShippedLanguage[];
  readonly #files: Files;
  readonly #named?: string;
  readonly #semantics?: string;
  #edited?: Source;
  readonly #chosen = new Map<string, Promise<Chosen>>();

  /** Loads nothing yet. */
  constructor(shipped: readonly ShippedLanguage[], files: Files, args: Arguments) {
    this.#shipped = shipped;
    this.#files = files;
    this.#named = args.text("lang");
    this.#semantics = args.text("semantics");
  }

  /** The language of `--lang`, if that was given. */
  async named(): Promise<Chosen | undefined> {
    return this.#named === undefined ? undefined : await this.#choose(this.#named, false);
  }

  /** The extensions of the files to take from a directory. */
  async extensions(): Promise<string[]> {
    const named = await this.named();
    if (named === undefined) return this.#shipped.flatMap(({ extensions }) => extensions);
    return [...new Set([...named.language.definition.extensions ?? [], TERM].map((each) => each.toLowerCase()))];
  }

  /** The language of a file. Files of one language get the same object. */
  async of(file: string): Promise<Chosen> {
    const extension = extensionOf(file);
    const name = this.#named ?? this.#shipped.find(({ extensions }) => extensions.includes(extension))?.name;
    if (name === undefined) {
      // That it is missing, or no text at all, is the better message.
      if (file !== STANDARD_INPUT) this.#files.read(file);
      const known = this.#shipped.map(({ name, extensions }) => `${name} (${extensions.join(", ")})`).join(", ");
      const subject = file === STANDARD_INPUT ? "standard input" : file;
      refuse(`cannot tell the language of ${subject}; give --lang with a path or one of ${known}`);
    }
    const own = await this.#choose(name, false);
    const isTerm = extension === TERM && !own.language.definition.extensions?.includes(TERM);
    return isTerm ? this.#choose(name, true) : own;
  }

  #choose(name: string, terms: boolean): Promise<Chosen> {
    const key = `${terms} ${name}`;
    if (!this.#chosen.has(key)) this.#chosen.set(key, this.#make(name, terms));
    return this.#chosen.get(key)!;
  }

  async #make(name: string, terms: boolean): Promise<Chosen> {
    const shipped = this.#shipped.find((each) => each.name === name.toLowerCase());
    const { module, exportName } = shipped ?? await this.#findExport(name);
    if (this.#semantics !== undefined) this.#edited ??= this.#files.read(this.#semantics);
    const recipe = { module, exportName, isOwn: shipped === undefined, semantics: this.#edited, terms };
    return { language: await makeLanguage(recipe, this.#files), recipe };
  }

  async #findExport(path: string): Promise<LanguageExport> {
    const isFolder = this.#files.stat(path)?.isDirectory ??
      refuse(`--lang ${path} is no folder, no module, and not one of ${this.#shipped.map((l) => l.name).join(", ")}`);
    const file = isFolder ? join(path, "mod.ts") : path;
    const fail = (cause: string): never => {
      throw languageError(file, cause);
    };
    if (!/^\.m?[jt]s$/.test(extensionOf(file))) fail("--lang takes a folder, or a TypeScript or JavaScript module");
    if (!this.#files.stat(file)?.isFile) fail("there is no such file");
    const module = fileUrlOf(this.#files.resolve(file));
    const exports = await system.importOwn(module).catch((cause) => {
      throw Object.assign(languageError(file, causeOf(cause)), { cause });
    });
    const names = Object.keys(exports).filter((name) => isLanguage(exports[name]));
    if (names.includes("default")) return { module, exportName: "default" };
    if (names.length === 0) fail("it exports no Language");
    if (new Set(names.map((name) => exports[name])).size > 1) {
      fail(`it exports several languages (${names.join(", ")}); make one the default export`);
    }
    return { module, exportName: names[0] };
  }
}
