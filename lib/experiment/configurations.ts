/** The columns of a sweep: from its axes to a list of labelled configurations. */
import type { Strategy } from "../fixpoint/strategy.ts";
import { parseStrategy } from "../fixpoint/strategy_text.ts";
import type { AnalysisOptions } from "../language/options.ts";
import { InputError } from "../model/input_error.ts";
import { type ConfigurationRecord, digest } from "./records.ts";

/** One way to analyse. */
export interface Variation
  extends Pick<AnalysisOptions, "preset" | "domain" | "widening" | "context" | "cfa" | "heap" | "guards" | "cases"> {
  /** What tables and plots call it. By default, the options in which it differs from the others. */
  readonly label?: string;
}

/** The configurations of a sweep. With none of these, it is a default one. */
export interface Axes {
  /** Each is tried with each strategy. By default intervals. */
  readonly domains?: readonly (string | object)[];
  /** Each is tried with each domain. By default `narrow`. */
  readonly widenings?: readonly (string | Strategy)[];
  /** Each is a configuration of its own, after those of the domains and strategies. */
  readonly presets?: readonly NonNullable<AnalysisOptions["preset"]>[];
  /** Each of the above is tried with each of these. */
  readonly contexts?: readonly number[];
  /** Further configurations, taken as they are. */
  readonly configurations?: readonly Variation[];
}

/** What each cell may spend and keep. */
export interface CellLimits extends Pick<AnalysisOptions, "timeout" | "work" | "overflow"> {
  /** The most points of a program whose values are kept and compared. By default 100. */
  readonly points?: number;
  /** Whether the gap is measured, which means following every run of each program that has few. By default true. */
  readonly gap?: boolean;
  /** Times each cell by the best of so many warm runs that record no points. By default its one run is timed. */
  readonly repeats?: number;
}

/** The names that a user's modules add to the texts of domains and strategies. */
export interface Vocabulary {
  /** Plain data from which a worker loads the modules. */
  readonly recipe: unknown;
  /** A digest of the modules' texts, and of the files that they import by relative paths. */
  readonly id: string;
  /** The settings, with a value in place of each text that uses one of the names. Throws an `InputError` for bad text. */
  resolve<T extends Pick<AnalysisOptions, "domain" | "widening">>(settings: T): T;
}

/** A configuration, ready to run. */
export interface Column extends ConfigurationRecord {
  readonly settings: Variation & CellLimits;
  /** Whether text says all of it. An object cannot be sent to a worker, and may have changed since it was saved. */
  readonly isPlain: boolean;
  /** Whether its texts use a name of the vocabulary. `settings` then hold the values that they stand for. */
  readonly usesVocabulary: boolean;
}

const NUMERIC_SWEEP: Axes = {
  domains: ["interval", "octagon", "polyhedra"],
  widenings: ["standard", "narrow", "thresholds+narrow"],
};
const CONTEXT_SWEEP: Axes = { contexts: [0, 1, 2] };

function refuse(message: string): never {
  throw new InputError("usage", message);
}

function variationsOf(axes: Axes): Variation[] {
  for (const name of ["domains", "widenings", "presets", "contexts", "configurations"] as const) {
    if (!Array.isArray(axes[name] ?? [])) refuse(`\`${name}\` takes a list`);
  }
  const { domains = [], widenings = [], presets = [], contexts = [], configurations = [] } = axes;
  const or = <T>(given: readonly T[], otherwise: T): readonly T[] => given.length > 0 ? given : [otherwise];
  const hasGrid = domains.length + widenings.length > 0 || presets.length === 0 && contexts.length > 0;
  const grid = or(domains, "interval").flatMap((domain) =>
    or(widenings, "narrow").map((widening): Variation => ({ domain, widening }))
  );
  return [...hasGrid ? grid : [], ...presets.map((preset) => ({ preset }))]
    .flatMap((each) => or<number | undefined>(contexts, undefined).map((context): Variation => ({ ...each, context })))
    .concat(configurations);
}

function optionsOf({ label: _, domain, widening, ...others }: Column["settings"]): ConfigurationRecord["options"] {
  if (widening !== undefined && typeof widening !== "string" && typeof widening?.text !== "string") {
    refuse("a widening is a text or a strategy");
  }
  const domainText = typeof domain !== "string" ? (domain as { name?: unknown } | null | undefined)?.name : domain;
  if (domain !== undefined && typeof domainText !== "string") refuse("a domain is a text, or an object with a `name`");
  const all = { ...others, domain: domainText, widening: typeof widening === "object" ? widening.text : widening };
  const given = Object.entries(all).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.sort(([a], [b]) => a < b ? -1 : 1)) as ConfigurationRecord["options"];
}

/** How each option reads in a label. */
export const WORDS: readonly (readonly [option: string, word: (value: unknown) => string])[] = [
  ["preset", (name) => `preset ${name}`],
  ["domain", String],
  ["widening", String],
  ["context", (depth) => `k=${depth}`],
  ["cfa", (kind) => `${kind}-CFA`],
  ["heap", (mode) => `${mode} heap`],
  ["cases", (count) => `cases=${count}`],
  ["guards", (isOn) => isOn ? "guards" : "no guards"],
  ["overflow", (mode) => `overflow ${mode}`],
];

/** Between the parts of a label. */
export const LABEL_SEPARATOR = " · ";

function labelOf(options: ConfigurationRecord["options"], all: readonly ConfigurationRecord["options"][]): string {
  const given = WORDS.filter(([name]) => name in options);
  const varying = given.filter(([name]) => all.some((other) => other[name] !== options[name]));
  return (varying.length > 0 ? varying : given).map(([name, word]) => word(options[name])).join(LABEL_SEPARATOR) ||
    "default";
}

/** The distinct configurations of a sweep. The default sweep is over domains if the programs have numbers. */
export async function columnsOf(
  options: Axes & CellLimits,
  hasNumbers: boolean,
  vocabulary?: Vocabulary,
): Promise<Column[]> {
  const { timeout, work, points, repeats, gap } = options;
  for (const [name, count, least] of [["points", points, 0], ["repeats", repeats, 1]] as const) {
    if (count === undefined || Number.isInteger(count) && count >= least) continue;
    refuse(`\`${name}\` is a whole number from ${least} up, not ${count}`);
  }
  // Defaults are left out, so that saved results keep their keys.
  const overflow = options.overflow === "assume" ? undefined : options.overflow;
  const limits = { timeout, work, points, repeats, overflow, gap: gap === false ? gap : undefined };
  const given = variationsOf(options);
  const variations = given.length > 0 ? given : variationsOf(hasNumbers ? NUMERIC_SWEEP : CONTEXT_SWEEP);
  const all = variations.map((variation) => optionsOf({ ...variation, ...limits }));
  const columns = new Map<string, Column>();
  for (const [i, variation] of variations.entries()) {
    const { domain, widening, label = labelOf(all[i], all) } = variation;
    const isPlain = [domain, widening].every((each) => each === undefined || typeof each === "string");
    const settings = { ...vocabulary?.resolve(variation) ?? variation, ...limits };
    const usesVocabulary = settings.domain !== domain || settings.widening !== widening;
    const strategy = typeof settings.widening === "string" ? parseStrategy(settings.widening) : settings.widening;
    const spelling = strategy === undefined ? {} : { widening: strategy.text };
    // Two objects may have one name, so their place tells them apart.
    const id = await digest([{ ...all[i], ...spelling }, isPlain || i, ...usesVocabulary ? [vocabulary!.id] : []]);
    if (!columns.has(id)) columns.set(id, { id, label, options: all[i], settings, isPlain, usesVocabulary });
  }
  return [...columns.values()];
}
