import { compose, narrow, type Strategy } from "../fixpoint/strategy.ts";
import { parseStrategy } from "../fixpoint/strategy_text.ts";
import type { Cfa, HeapMode, Overflow } from "../instantiation/instantiation.ts";
import { InputError } from "../model/input_error.ts";
import type { TraceStep } from "../model/analysis.ts";
import type { ReadBeside } from "../model/source.ts";
import type { ParseOptions } from "../model/syntax.ts";
import { DEFAULT_DOMAIN } from "../values/settings.ts";
import type { LanguageDefinition, PortfolioEntry, PresetName } from "./definition.ts";
import { portfolioOf, type Preset, PRESETS } from "./portfolio.ts";

/** The values of the option `overflow`. */
export const OVERFLOWS: readonly Overflow[] = ["assume", "alarm", "wrap"];

const CFAS: readonly Cfa[] = ["m", "k"];
const HEAP_MODES: readonly HeapMode[] = ["collected", "uncollected", "global"];

/** How a program is analysed. An option that is given overrides the preset. */
export interface AnalysisOptions extends ParseOptions {
  /**
   * "default": one quick configuration, and short further tries at what that leaves unproved. "paper": the paper's own
   * algorithm. "precise": a portfolio, chosen from by what the program does, which stops once all is proved.
   */
  readonly preset?: PresetName;
  /** The numeric domain, as text, an object, or a function from hooks to one. A language with no numbers ignores it. */
  readonly domain?: string | object;
  /** The whole strategy, as text or as a value. */
  readonly widening?: string | Strategy;
  /** How many of the latest call sites tell contexts apart. */
  readonly context?: number;
  /** With a `context`, a closure has one call string ("m", the default) or one for each of its variables ("k"). */
  readonly cfa?: Cfa;
  /**
   * For a counted heap. "collected", the default: it follows each path, and loses its unreachable objects. "uncollected":
   * it keeps them. "global": one heap holds all that is ever written, which is the cheapest.
   */
  readonly heap?: HeapMode;
  /** Tabulates functions: a call is split and told apart by the values, from 0 up to this, of its arguments. */
  readonly cases?: number;
  /**
   * "assume", the default: each possible overflow is a stated assumption, and a certain one an alarm. "alarm": each
   * possible one is an alarm. "wrap": arithmetic wraps. A language whose integers have no limits ignores it.
   */
  readonly overflow?: Overflow;
  /** Whether conditions refine the store. */
  readonly guards?: boolean;
  /** In seconds, for each program. */
  readonly timeout?: number;
  /** A budget that stops every run at the same place, in units of about a microsecond. */
  readonly work?: number;
  /** Adds the values before and after every program point. */
  readonly points?: boolean;
  /** Adds the steps of the iteration: the first 5,000, or as many as given. */
  readonly trace?: boolean | number;
  /** Is told of every step of the iteration, as it is taken, and of the preset's setting that takes it, from 0. */
  readonly onStep?: (step: TraceStep, setting: number) => void;
  /** Whether a run is sought that reaches each assertion which "fails", to set its `reached`. By default true. */
  readonly confirm?: boolean;
  /** Searches for inputs that make the unproved assertions fail, or raise the alarms. It keeps a quarter of a `timeout`. */
  readonly witness?: boolean;
  /** Has the plain interpreter check each solution, so that neither the solver nor the generated code is trusted. */
  readonly certify?: boolean;
  /** Raises the alarm "stuck" wherever a run may have no way on, so that its absence is a proof of progress. */
  readonly stuck?: boolean;
  /** Serves the files that a program includes. */
  readonly read?: ReadBeside;
}

/** One complete way to analyse. */
export interface Configuration {
  readonly paper: boolean;
  readonly domain: string | object;
  readonly strategy: Strategy;
  readonly context: number;
  readonly cfa: Cfa;
  readonly heap: HeapMode;
  readonly cases: number;
  readonly overflow: Overflow;
  readonly guards: boolean;
  readonly certify: boolean;
  readonly stuck: boolean;
  /** The entry of the portfolio that it comes from, which says when to try it. */
  readonly entry: PortfolioEntry;
  /** Whether it only stands behind a domain that the options chose. */
  readonly isBackup: boolean;
}

/** The largest `context`: call strings any longer only multiply the work. */
const DEEPEST_CONTEXT = 64;

/** The most `cases`. */
const MOST_CASES = 1024;

function refuse(message: string): never {
  throw new InputError("usage", message);
}

/** The option `overflow`, checked, or its default. */
export function overflowOf({ overflow = "assume" }: { readonly overflow?: Overflow }): Overflow {
  if (OVERFLOWS.includes(overflow)) return overflow;
  refuse(`\`${overflow}\` is no way to treat overflow; choose ${OVERFLOWS.join(", ")}`);
}

/** The preset that the options name. */
export function presetOf({ preset = "default" }: AnalysisOptions): Preset {
  if (Object.hasOwn(PRESETS, preset)) return PRESETS[preset];
  refuse(`there is no preset \`${preset}\`; choose ${Object.keys(PRESETS).join(", ")}`);
}

/** Whether the two analyse alike. */
export function isSameConfiguration(a: Configuration, b: Configuration): boolean {
  return a.domain === b.domain && a.strategy.text === b.strategy.text && a.context === b.context && a.heap === b.heap &&
    a.cases === b.cases;
}

/** The configurations that the options stand for, in the order of their portfolio. Some may be the same. */
export function configurationsOf(definition: LanguageDefinition, options: AnalysisOptions): Configuration[] {
  const { context = 0, cfa = "m", heap, cases = 0, timeout = 1, work = 1 } = options;
  const { isPaper: paper = false } = presetOf(options);
  if (!Number.isInteger(context) || context < 0 || context > DEEPEST_CONTEXT) {
    refuse(`the context is a whole number from 0 to ${DEEPEST_CONTEXT}, not ${context}`);
  }
  if (!CFAS.includes(cfa)) refuse(`\`${cfa}\` is no kind of CFA; choose ${CFAS.join(", ")}`);
  if (heap !== undefined && !HEAP_MODES.includes(heap)) {
    refuse(`\`${heap}\` is no way to analyse a heap; choose ${HEAP_MODES.join(", ")}`);
  }
  if (!Number.isInteger(cases) || cases < 0 || cases > MOST_CASES) {
    refuse(`the number of cases is a whole number from 0 to ${MOST_CASES}, not ${cases}`);
  }
  if (!(timeout > 0 && work > 0)) refuse("a timeout or a budget of work is a number above 0");
  if (paper && options.widening !== undefined) {
    refuse("the preset `paper` widens at every statement, so it takes no strategy; use the preset `default`");
  }
  const isChosen = options.domain !== undefined || options.widening !== undefined;
  const entries = portfolioOf(definition, options.preset ?? "default")
    .filter(({ isFixed }, at) => at === 0 || !isFixed || !isChosen);
  const configurations = entries.map((entry): Configuration => {
    const widening = options.widening ?? entry.widening ?? (paper ? compose() : narrow());
    return {
      paper,
      domain: options.domain ?? entry.domain ?? DEFAULT_DOMAIN,
      strategy: typeof widening === "string" ? parseStrategy(widening) : widening,
      context: options.context ?? entry.context ?? 0,
      cfa,
      heap: heap ?? entry.heap ?? "collected",
      cases: options.cases ?? entry.cases ?? 0,
      overflow: overflowOf(options),
      guards: options.guards ?? !paper,
      certify: options.certify ?? false,
      stuck: options.stuck ?? false,
      entry,
      isBackup: false,
    };
  });
  const [{ domain = DEFAULT_DOMAIN, isRefinedBy }] = entries;
  if (options.domain === undefined || options.domain === domain || !isRefinedBy?.(options.domain)) {
    return configurations;
  }
  return configurations.concat(configurations.map((each) => {
    const goals = each.entry.goals?.filter((goal) => goal !== "invariant");
    return { ...each, domain, entry: { ...each.entry, goals, tightens: false }, isBackup: true };
  }));
}
