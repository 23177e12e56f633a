import { asTyped, InputError } from "../model/input_error.ts";
import { type Integer, integer } from "../model/integer.ts";
import * as strategies from "./strategy.ts";
import type { Strategy } from "./strategy.ts";

/** A strategy that `--widening` can name. */
export interface StrategyEntry {
  /** Its name. */
  readonly name: string;
  /** What may follow the name in brackets. */
  readonly takes: "nothing" | "a count" | "integers";
  /** What it does. */
  readonly summary: string;
  /** Where it comes from. */
  readonly citation: string;
  /** Makes it. */
  make(...args: never[]): Strategy;
}

function entry(make: () => Strategy, takes: StrategyEntry["takes"], summary: string, citation: string): StrategyEntry {
  return { name: make().parts[0], takes, summary, citation, make };
}

/** Every strategy that `--widening` can name. */
export const STRATEGIES: readonly StrategyEntry[] = [
  entry(strategies.none, "nothing", "plain iteration, until stable or out of budget", "Kleene 1952"),
  entry(strategies.standard, "nothing", "the domain's own widening", "Cousot and Cousot 1977"),
  entry(strategies.delay, "a count", "join for N rounds first (1)", "Blanchet et al. 2003"),
  entry(strategies.thresholds, "integers", "stop at these bounds (the program's literals)", "Blanchet et al. 2003"),
  entry(strategies.upTo, "nothing", "keep the program's conditions that still hold", "Halbwachs et al. 1997"),
  entry(strategies.landmarks, "nothing", "extrapolate until a condition changes its answer", "Simon and King 2006"),
  entry(strategies.bhrz, "nothing", "try tighter widenings of polyhedra first", "Bagnara et al. 2005"),
  entry(
    strategies.accelerate,
    "a count",
    "sum up translations, in the first N steps (2)",
    "Gonnord and Halbwachs 2006",
  ),
  entry(strategies.policy, "a count", "solve for bounds by policies, in the first N steps (8)", "Costan et al. 2005"),
  entry(strategies.lookahead, "nothing", "settle each phase of a loop before the next", "Gopan and Reps 2006"),
  entry(strategies.narrow, "a count", "descend for at most N steps (2)", "Cousot and Cousot 1977"),
  entry(strategies.warrow, "a count", "widen and narrow by turns, at most N times (4)", "Apinis et al. 2013"),
  entry(strategies.restart, "a count", "ascend again from a seed, at most N times (1)", "Halbwachs and Henry 2012"),
  entry(strategies.unroll, "a count", "analyse N rounds or levels one by one (1)", "Blanchet et al. 2003"),
  entry(strategies.follow, "a count", "unroll a loop of known count, up to N rounds (1000)", "Blanchet et al. 2003"),
  entry(strategies.partition, "a count", "keep up to N paths apart (8)", "Mauborgne and Rival 2005"),
  entry(strategies.localised, "nothing", "widen only a head's own cycle (the default)", "Amato and Scozzari 2013"),
  entry(strategies.plain, "nothing", "widen all that reaches a head", "Bourdoncle 1993"),
];

const SPELLINGS = new Map([
  ["threshold", "thresholds"],
  ["upto", "up-to"],
  ["landmark", "landmarks"],
  ["bhrz03", "bhrz"],
  ["acceleration", "accelerate"],
  ["policies", "policy"],
  ["policy-iteration", "policy"],
  ["narrowing", "narrow"],
  ["warrowing", "warrow"],
  ["unrolling", "unroll"],
  ["localized", "localised"],
]);

/**
 * Reads `NAME[(N, ...)]`, joined by `+` or `,`, as in `delay(2)+thresholds+narrow(3)`. A name is that of a shipped
 * strategy, or of one of `own`.
 */
export function parseStrategy(given: string, own: readonly StrategyEntry[] = []): Strategy {
  const text = asTyped(given).replace(/^['"](.*)['"]$/, "$1");
  const known = [...STRATEGIES, ...own];
  const item = /\s*([a-zA-Z][\w-]*)\s*(?:\(([^()]*)\))?\s*(?:[+,](?=.)|$)/y;
  const parts: Strategy[] = [];
  const refuse = (cause: string): never => {
    throw new InputError("usage", `cannot read the strategy ${JSON.stringify(given)}: ${cause}`);
  };
  do {
    const column = item.lastIndex + 1;
    const [, word, inside = ""] = item.exec(text) ?? refuse(`expected NAME or NAME(N) at column ${column}`);
    const name = SPELLINGS.get(word.toLowerCase()) ?? word.toLowerCase();
    const { takes, make } = known.find((each) => each.name === name) ??
      refuse(`\`${word}\` is not one of ${known.map((each) => each.name).join(", ")}`);
    const args = inside.trim() === "" ? [] : inside.split(",").map((arg) => arg.trim());
    const most = { "nothing": 0, "a count": 1, "integers": Infinity }[takes];
    if (args.length > most || !args.every((arg) => /^[+-]?\d+$/.test(arg))) refuse(`\`${name}\` takes ${takes}`);
    parts.push((make as (...args: Integer[]) => Strategy)(...args.map(integer)));
  } while (item.lastIndex < text.length);
  return strategies.compose(...parts);
}
