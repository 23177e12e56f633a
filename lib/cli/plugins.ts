/** A user's own domains and strategies, from the modules of `--use`. */
import type { Strategy } from "../fixpoint/strategy.ts";
import { parseStrategy, type StrategyEntry } from "../fixpoint/strategy_text.ts";
import type { Vocabulary } from "../experiment/configurations.ts";
import { digest } from "../experiment/records.ts";
import type { AnalysisOptions } from "../language/options.ts";
import { InputError } from "../model/input_error.ts";
import type { Integer } from "../model/integer.ts";
import { causeOf } from "./errors.ts";
import type { Files } from "./files.ts";
import { extensionOf, fileUrlOf, folderOf, join } from "./paths.ts";
import type { DomainReader, MakeDomain, Shipped } from "./shipped.ts";
import { system } from "./system.ts";

/** The members that the engine calls on a numeric domain. */
const DOMAIN_METHODS = "leq join widen meet assign assume bounds forget keep rename changed constraints".split(" ");

/** The paths that a module imports from beside itself. */
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g;

type Settings = Pick<AnalysisOptions, "domain" | "widening">;

/** All that is needed to load the modules again. It is plain data, so a worker can be sent it. */
export interface PluginRecipe {
  /** Absolute. */
  readonly paths: readonly string[];
  /** Where Marrow's own modules are. */
  readonly shipped: Pick<Shipped, "library" | "domainReader">;
}

function refuse(file: string, cause: string): never {
  throw new InputError("module error", `cannot use ${file}: ${cause}`);
}

/** The texts of a module and of what it imports by relative paths, Marrow itself aside. */
function textsBelow(path: string, files: Files, library: string): string[] {
  const paths = new Map([[fileUrlOf(path), path]]);
  return paths.values().map((each) => {
    const { text } = files.read(each);
    for (const [, name] of text.matchAll(RELATIVE_IMPORT)) {
      const next = join(folderOf(each), name);
      if (fileUrlOf(next) === library || paths.has(fileUrlOf(next)) || !files.stat(next)?.isFile) continue;
      paths.set(fileUrlOf(next), next);
    }
    return text;
  }).toArray();
}

function domainMaker(file: string, name: string, given: unknown): MakeDomain {
  return (hooks) => {
    const domain = typeof given === "function" ? given(hooks) : given;
    const lacking = ["name", "top"].filter((member) => domain?.[member] === undefined)
      .concat(DOMAIN_METHODS.filter((method) => typeof domain?.[method] !== "function"));
    return lacking.length === 0 ? domain : refuse(file, `the domain \`${name}\` lacks ${lacking.join(", ")}`);
  };
}

function strategyEntry(file: string, name: string, given: unknown): StrategyEntry {
  const make = (...args: Integer[]): Strategy => {
    const strategy: Partial<Strategy> | undefined = typeof given === "function" ? given(...args) : given;
    if (typeof strategy?.apply !== "function" || !Array.isArray(strategy.parts)) {
      refuse(file, `\`${name}\` is not a strategy; make one with \`widening\` or \`compose\``);
    }
    // Results are saved under this text, so it must read back as the same strategy, arguments included.
    const text = args.length === 0 ? name : `${name}(${args.join(", ")})`;
    return { text, parts: strategy.parts, apply: (plan) => strategy.apply!(plan) };
  };
  return { name, takes: typeof given === "function" ? "integers" : "nothing", summary: "", citation: file, make };
}

function reads(read: () => unknown): boolean {
  try {
    read();
    return true;
  } catch {
    return false;
  }
}

class Catalogue implements Vocabulary {
  readonly recipe: PluginRecipe;
  readonly id: string;
  readonly #readDomain: DomainReader;
  readonly #domains = new Map<string, MakeDomain>();
  readonly #strategies: StrategyEntry[] = [];

  constructor(recipe: PluginRecipe, id: string, readDomain: DomainReader) {
    this.recipe = recipe;
    this.id = id;
    this.#readDomain = readDomain;
  }

  add(file: string, { domains = {}, strategies = {} }: Record<string, unknown>): void {
    const entriesOf = (what: string, table: unknown): [string, unknown][] =>
      typeof table === "object" && table !== null && !Array.isArray(table)
        ? Object.entries(table).map(([name, value]) => [name.toLowerCase(), value])
        : refuse(file, `\`${what}\` is an object with a member for each name`);
    const claim = (name: string, read: () => unknown): void => {
      if (!/^[a-z][\w-]*$/.test(name)) {
        refuse(file, `the name \`${name}\` is not a letter, then letters, digits, - or _`);
      }
      if (reads(read)) refuse(file, `the name \`${name}\` is taken`);
    };
    const [ownDomains, ownStrategies] = [entriesOf("domains", domains), entriesOf("strategies", strategies)];
    if (ownDomains.length + ownStrategies.length === 0) {
      refuse(file, "it exports no `domains` and no `strategies`; write `export const domains = { name: domain }`");
    }
    for (const [name, value] of ownDomains) {
      claim(name, () => this.#readDomain(name, undefined, this.#domains));
      this.#domains.set(name, domainMaker(file, name, value));
    }
    for (const [name, value] of ownStrategies) {
      claim(name, () => this.#strategies.some((each) => each.name === name) || parseStrategy(name));
      this.#strategies.push(strategyEntry(file, name, value));
    }
  }

  resolve<T extends Settings>(settings: T): T {
    const { domain, widening } = settings;
    const own: { domain?: object; widening?: Strategy } = {};
    if (typeof domain === "string" && !reads(() => this.#readDomain(domain))) {
      // Each analyser makes its own, so that the shipped parts of a product still charge their work to its budget.
      const make: MakeDomain = (hooks) => this.#readDomain(domain, hooks, this.#domains);
      make();
      own.domain = Object.defineProperty(make, "name", { value: domain });
    }
    if (typeof widening === "string" && !reads(() => parseStrategy(widening))) {
      own.widening = parseStrategy(widening, this.#strategies);
    }
    return { ...settings, ...own };
  }
}

/** Imports modules that export `domains` or `strategies`. Throws an `InputError` if one cannot serve. */
export async function loadPlugins(
  modules: readonly string[],
  files: Files,
  { library, domainReader }: PluginRecipe["shipped"],
): Promise<Vocabulary> {
  const given = new Map(modules.map((file) => [files.resolve(file), file]));
  for (const file of modules) {
    if (!/^\.m?[jt]s$/.test(extensionOf(file))) refuse(file, "it is not a TypeScript or JavaScript module");
    if (!files.stat(file)?.isFile) refuse(file, "there is no such file");
  }
  const paths = [...given.keys()];
  const id = await digest(paths.map((path) => textsBelow(path, files, library)));
  const catalogue = new Catalogue(
    { paths, shipped: { library, domainReader } },
    id,
    (await import(domainReader)).parseDomain,
  );
  for (const [path, file] of given) {
    // The query makes a notebook's kernel import the module again once it has been edited.
    const exports = await system.importOwn(`${fileUrlOf(path)}?${id}`).catch((cause) => refuse(file, causeOf(cause)));
    catalogue.add(file, exports);
  }
  return catalogue;
}
