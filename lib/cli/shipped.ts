import type { Draft } from "../language/draft.ts";
import type { ReadBeside, Source } from "../model/source.ts";

/** Where a language is exported. It is plain data, so a worker can be sent it. */
export interface LanguageExport {
  /** The URL of the module. */
  readonly module: string;
  /** The name of the export. */
  readonly exportName: string;
}

/** A language that is known without being loaded. */
export interface ShippedLanguage extends LanguageExport {
  /** For `--lang`. */
  readonly name: string;
  /** In lower case, each with its dot. */
  readonly extensions: readonly string[];
}

/** Something that `--help` lists with its paper. */
export interface Cited {
  /** As an option spells it. */
  readonly name: string;
  /** What it does. */
  readonly summary: string;
  /** Where it comes from. */
  readonly citation: string;
}

/** Makes a numeric domain. `hooks` are how it talks to the analysis that uses it. */
export type MakeDomain = (hooks?: object) => object;

/** Makes the domain that a text names, which may use those of `own`. Throws an `InputError` if it names none. */
export type DomainReader = (text: string, hooks?: object, own?: ReadonlyMap<string, MakeDomain>) => object;

/** What `cli.ts` hands over, since `lib/` knows no language and no domain. */
export interface Shipped {
  /** As in deno.json. */
  readonly version: string;
  /** The languages. */
  readonly languages: readonly ShippedLanguage[];
  /** The URL of `mod.ts`. */
  readonly library: string;
  /** Loads what drafts an instantiation from the ready-made items. */
  drafter(): Promise<(semantics: Source, modules: ReadBeside) => Draft>;
  /** Loads the list of numeric domains. */
  domains(): Promise<readonly Cited[]>;
  /** The URL of a module that exports the reader of their texts, a `DomainReader`, as `parseDomain`. */
  readonly domainReader: string;
}
