/** The columns of a sweep: from its axes to a list of labelled configurations. */
import type { Strategy } from "../fixpoint/strategy.ts";
import { parseStrategy } from "../fixpoint/strategy_text.ts";
import type { AnalysisOptions } from "../language/options.ts";
import { InputError } from "../model/input_error.ts";
import { type ConfigurationRecord, digest } from "./records.ts";

/** One way to analyse. */
export interface Variation
  extends Pick<AnalysisOptions, "preset" | "domain" | "widening" | "context" | "guards" | "cases"> {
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
}

/** A configuration, ready to run. */
export interface Column extends ConfigurationRecord {
  readonly settings: Variation & CellLimits;
  /** Whether text says all of it. An object cannot be sent to a worker, and may have changed since it was saved. */
  readonly isPlain: boolean;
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
  const domainText = typeof domain === "object" ? (domain as { name?: unknown } | null)?.name : domain;
  if (domain !== undefined && typeof domainText !== "string") refuse("a domain is a text, or an object with a `name`");
  const all = { ...others, domain: domainText, widening: typeof widening === "object" ? widening.text : widening };
  const given = Object.entries(all).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.sort(([a], [b]) => a < b ? -1 : 1)) as ConfigurationRecord["options"];
}

/** How each option reads in a label. */
const WORDS: readonly (readonly [option: string, word: (value: unknown) => string])[] = [
  ["preset", (name) => `preset ${name}`],
  ["domain", String],
  ["widening", String],
  ["context", (depth) => `k=${depth}`],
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
export async function columnsOf(axes: Axes, limits: CellLimits, hasNumbers: boolean): Promise<Column[]> {
  const { timeout, work, points } = limits;
  // The default is left out, so that saved results keep their keys.
  const overflow = limits.overflow === "assume" ? undefined : limits.overflow;
  if (points !== undefined && !(Number.isInteger(points) && points >= 0)) {
    refuse(`\`points\` is a whole number from 0 up, not ${points}`);
  }
  const given = variationsOf(axes);
  const variations = given.length > 0 ? given : variationsOf(hasNumbers ? NUMERIC_SWEEP : CONTEXT_SWEEP);
  const all = variations.map((variation) => optionsOf({ ...variation, timeout, work, points, overflow }));
  const columns = new Map<string, Column>();
  for (const [i, variation] of variations.entries()) {
    const { domain, widening, label = labelOf(all[i], all) } = variation;
    const isPlain = typeof domain !== "object" && typeof widening !== "object";
    const spelling = typeof widening === "string" ? { widening: parseStrategy(widening).text } : {};
    // Two objects may have one name, so their place tells them apart.
    const id = await digest([{ ...all[i], ...spelling }, isPlain || i]);
    if (columns.has(id)) continue;
    columns.set(id, {
      id,
      label,
      options: all[i],
      settings: { ...variation, timeout, work, points, overflow },
      isPlain,
    });
  }
  return [...columns.values()];
}
