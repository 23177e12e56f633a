/** The presets of a language with integers. The traits that they ask about are those of `../numeric/survey.ts`, and of a memory. */
import type { Goal, PortfolioEntry, Portfolios } from "../../lib/mod.ts";
import { anyOf, variable } from "../numeric/expression.ts";
import { domainOf } from "./numeric.ts";

/** Whether a domain can state any bounds, as intervals can. */
function hasBounds(chosen: string | object): boolean {
  const domain = domainOf(chosen, {}), state = domain.assign(domain.top, 0, anyOf({ low: -13, high: 77 }));
  const range = state === undefined ? undefined : domain.bounds(state, variable(0));
  return range?.low === -13 && range.high === 77;
}

const EVERY_GOAL: readonly Goal[] = ["assertion", "alarm", "invariant"];

/** For a test that an integer is not zero, or is one of a few. */
const SETS = { domain: "set(2)", widening: "narrow(2)", isFixed: true, work: 50_000, workPerPoint: 0, tightens: true };

const DEFAULT: readonly PortfolioEntry[] = [
  { domain: "interval", widening: "narrow(2)", isRefinedBy: hasBounds, tightens: true },
  {
    domain: "interval",
    widening: "partition(2)+thresholds+narrow(2)",
    goals: ["assertion"],
    work: 150_000,
    workPerPoint: 0,
    tightens: true,
  },
  // A loop over an array: the end of a segment must follow the counter, from where the first round leaves it.
  {
    domain: "octagon",
    widening: "unroll(1)+narrow(2)",
    goals: ["assertion"],
    needs: { "array indexed": 1 },
    isFixed: true,
    work: 150_000,
    workPerPoint: 0,
  },
  // An index that is below a length: only a relation to the object's size clears its alarm.
  {
    domain: "polyhedra",
    widening: "narrow(2)",
    goals: ["alarm"],
    needs: { "varying size": 1 },
    isFixed: true,
    work: 100_000,
    workPerPoint: 0,
  },
  // Other alarms of a memory are too common, and too seldom cleared by sets, to be worth a try.
  { ...SETS, unless: ["object"] },
  { ...SETS, needs: { "division-by-zero": 1 } },
  { ...SETS, goals: ["assertion"] },
];

/** Learnt when polyhedra run out of budget. Whatever is built on them would too. */
const COSTLY = "costly relations";

/** Learnt when a disjunction of polyhedra does. */
const MANY_CASES = "costly disjunctions";

/** Learnt when following the inner loops alone runs out of budget. */
const LONG = "long loops";

const FOLLOWING: PortfolioEntry = { domain: "interval", goals: ["alarm"], needs: { cycle: 1 }, isSpare: true };

const SHORT_LOOPS = { domain: "interval", widening: "follow(300)+unroll(12)+thresholds+narrow(1)", work: 200_000 };

const STATES = { domain: "modes(set(2))", widening: "thresholds+narrow(1)", work: 2_000_000 };

/**
 * The preset `precise`. It starts as the default does. Then come the settings for what the program is seen to do, and
 * last the general ones, each of which adds one kind of power.
 */
export const NUMERIC_LADDER: readonly PortfolioEntry[] = [
  ...DEFAULT,
  SETS,
  // Small arrays and lists, member by member.
  { ...SHORT_LOOPS, needs: { object: 1 } },
  // The same, with the success of a call kept apart from its failure.
  {
    domain: "interval",
    widening: "unroll(12)+partition(4)+narrow(1)",
    needs: { object: 1 },
    goals: ["alarm"],
    work: 100_000,
  },
  // State machines that take a few steps, then any state machines, and flags.
  { ...SHORT_LOOPS, needs: { "value set": 64, cycle: 1 } },
  { ...STATES, needs: { "value set": 8, "value tested": 8 } },
  // Strides and parity.
  { domain: "interval*congruence", widening: "thresholds+narrow(2)", needs: { modular: 1 }, work: 50_000 },
  // Masks.
  { domain: "bits", widening: "thresholds+narrow(2)", needs: { bitwise: 1 }, work: 100_000 },
  // Products of variables.
  {
    domain: "polynomial(3)*interval*congruence",
    widening: "unroll(1)+narrow(1)",
    needs: { product: 1 },
    work: 300_000,
  },
  { domain: "polynomial(6)*interval", widening: "narrow(1)", needs: { degree: 4 }, work: 300_000 },
  { domain: "polynomial*polyhedra*congruence", widening: "unroll(1)+narrow(1)", needs: { product: 1 }, work: 200_000 },
  { domain: "polynomial*octagon", widening: "unroll(1)+narrow(1)", needs: { product: 1 }, work: 100_000 },
  // Words that are packed or shuffled.
  { domain: "bits*bit-equalities", widening: "unroll(64)+narrow(1)", needs: { bitwise: 1 }, work: 200_000 },
  // Linear relations.
  {
    domain: "polyhedra",
    widening: "unroll(1)+delay(1)+accelerate(1)+up-to+narrow(2)",
    goals: EVERY_GOAL,
    work: 300_000,
    exhaustion: COSTLY,
  },
  // The ends of segments are variables too, and unrolling adds more of them.
  { domain: "polyhedra", widening: "narrow(2)", needs: { "array indexed": 1 }, work: 150_000 },
  // Bounds on what an array holds, which no descent finds once a weak update has kept them wide.
  { domain: "octagon", widening: "thresholds+narrow(2)", needs: { "array indexed": 1 }, work: 150_000 },
  // Bounds that no descent finds.
  {
    domain: "interval",
    widening: "policy+narrow(2)+restart",
    goals: EVERY_GOAL,
    needs: { cycle: 1 },
    work: 100_000,
    tightens: true,
  },
  // A few flags.
  { ...STATES, needs: { "value set": 2 } },
  // Relations in programs too large for polyhedra.
  { domain: "octagon", widening: "thresholds+narrow(2)", goals: EVERY_GOAL, needs: { [COSTLY]: 1 }, work: 500_000 },
  // Branches and phases of a loop, kept apart by their guards.
  {
    domain: "polyhedra",
    widening: "partition(4)+up-to+narrow(2)",
    unless: [COSTLY],
    work: 200_000,
    exhaustion: COSTLY,
  },
  // Recursive functions that compute a product.
  { domain: "polynomial*interval", widening: "narrow(1)", needs: { recursion: 1 }, work: 50_000 },
  // Relations that hold in one mode.
  {
    domain: "modes(polyhedra)",
    widening: "up-to+narrow(2)",
    needs: { "value set": 2, "value tested": 2 },
    unless: [COSTLY, "recursion"],
    work: 200_000,
  },
  // Divisors with few values, and remainders that leave their dividend as it is.
  { domain: "modes(interval*congruence, 1024)", widening: "narrow(1)", needs: { divisor: 1 }, work: 200_000 },
  {
    domain: "disjunction(octagon)",
    widening: "unroll(2)+partition(32)+narrow(1)",
    needs: { divisor: 1 },
    work: 200_000,
  },
  // Cases that no guard separates, and summaries by cases.
  {
    domain: "disjunction(polyhedra)",
    widening: "delay(2)+up-to+narrow(2)",
    unless: [COSTLY],
    work: 150_000,
    exhaustion: MANY_CASES,
  },
  // Parity, and unsigned arithmetic that wraps.
  {
    domain: "disjunction(polyhedra*congruence)",
    widening: "thresholds+narrow(2)",
    unless: [COSTLY, MANY_CASES],
    work: 200_000,
  },
  // Functions whose result follows the parity of an argument.
  {
    domain: "polyhedra*congruence",
    widening: "partition(16)+narrow(2)",
    cases: 2,
    needs: { recursion: 1 },
    work: 15_000,
  },
  // Loops and recursions that are short enough to follow to their end.
  { domain: "interval*congruence", widening: "unroll(128)+thresholds+narrow(2)", work: 50_000 },
  // Functions that are not linear, tabulated on their smallest arguments and then on more.
  { domain: "polyhedra", widening: "partition(32)+narrow(1)", cases: 3, needs: { recursion: 1 }, work: 150_000 },
  { domain: "polyhedra", widening: "partition(128)+narrow(2)", cases: 48, needs: { recursion: 1 }, work: 600_000 },
  // Inner loops of known count, such as those that walk an array with a pointer.
  { ...FOLLOWING, widening: "follow(400)+up-to+narrow(1)", work: 4_000_000, exhaustion: LONG },
  // A computation on fixed data, to its end.
  { ...FOLLOWING, widening: "follow(100000)+unroll(16)+narrow(1)", unless: [LONG], work: 5_000_000 },
];

/** All the presets of a language with integers. */
export const NUMERIC_PORTFOLIOS: Portfolios = {
  paper: [{ domain: "interval" }],
  default: DEFAULT,
  precise: NUMERIC_LADDER,
};
