/** A preset is a portfolio of configurations. This file holds the library's own, and the rule that chooses from one. */
import type { Goal, PortfolioEntry, Portfolios, PresetName } from "./definition.ts";

/** How a portfolio is used. */
export interface Preset {
  /** What is tried in a language that has no portfolio of this name. */
  readonly portfolio: readonly PortfolioEntry[];
  /** Whether the paper's algorithm takes the place of the solver. */
  readonly isPaper?: boolean;
  /** Whether a language's `ladder` stands for its portfolio, and its default portfolio does if it has neither. */
  readonly takesLadder?: boolean;
  /** Whether it goes on when every configuration so far has run out of budget. */
  readonly persists?: boolean;
  /** The work that all the configurations with a budget of their own may take together. */
  readonly work?: number;
  /** What each point of the program adds to those budgets. */
  readonly workPerPoint?: number;
  /** Whether the entries that say so tighten the values shown. */
  readonly tightens?: boolean;
}

const TWO_TRIES: readonly PortfolioEntry[] = [
  { tightens: true },
  { widening: "partition(2)+thresholds+narrow(2)", goals: ["assertion"], work: 150_000 },
];

/** The presets, by name. */
export const PRESETS: Readonly<Record<PresetName, Preset>> = {
  paper: { portfolio: [{}], isPaper: true },
  default: { portfolio: TWO_TRIES },
  precise: {
    portfolio: TWO_TRIES,
    takesLadder: true,
    persists: true,
    work: 3_000_000,
    workPerPoint: 30,
    tightens: true,
  },
};

/** What a language says of presets. */
interface Portfolioed {
  readonly portfolios?: Portfolios;
  readonly ladder?: readonly PortfolioEntry[];
}

/** The entries of a preset in a language. In a `ladder`, the second entry is the one that gives invariants. */
export function portfolioOf({ portfolios, ladder = [] }: Portfolioed, name: PresetName): readonly PortfolioEntry[] {
  const { portfolio, takesLadder } = PRESETS[name], own = portfolios?.[name];
  if (own?.length || !takesLadder) return own?.length ? own : portfolio;
  const roles: PortfolioEntry[] = [{ tightens: true }, { goals: ["assertion", "alarm", "invariant"] }];
  return ladder.length > 0
    ? ladder.map((entry, at) => ({ ...roles[at], ...entry }))
    : portfolioOf({ portfolios }, "default");
}

/** What the configurations tried so far have left open, and have found out. */
export interface Standing {
  /** The goals that are still open. */
  readonly goals: readonly Goal[];
  /** How often each trait was found. */
  readonly traits: ReadonlyMap<string, number>;
}

/** Whether an entry is worth trying now. */
export function isWorthTrying(entry: PortfolioEntry, standing: Standing): boolean {
  const { goals = ["assertion", "alarm"], needs = {}, unless = [] } = entry;
  const count = (trait: string): number => standing.traits.get(trait) ?? 0;
  return goals.some((goal) => standing.goals.includes(goal)) &&
    Object.entries(needs).every(([trait, least]) => count(trait) >= least) &&
    unless.every((trait) => count(trait) === 0);
}
