import type { Lattice, Limits } from "../values/lattice.ts";
import { InputError } from "../model/input_error.ts";
import * as exact from "../model/integer.ts";
import type { Integer } from "../model/integer.ts";
import type { Description } from "../model/analysis.ts";

/** One step upward at a cycle head whose value is not stable yet. */
export interface Ascent<T> {
  /** The lattice of the head's values. */
  readonly lattice: Lattice<T>;
  /** The value so far. */
  readonly previous: T;
  /** Its join with what came round the cycle. */
  readonly next: T;
  /** The number of steps before this one, in this visit of the head. */
  readonly round: number;
  /** What the standard widening will be told to respect. */
  readonly limits: Limits;
  /** The program's integer literals, ascending. */
  readonly constants: readonly Integer[];
  /** The conditions that the program tests, if a strategy asked for them. */
  readonly conditions: readonly unknown[];
  /** A value's text and bounds. */
  describe(value: T): Description;
}

/** Gives a value above `next`. One that does not may run out of budget, but cannot make a result unsound. */
export type Widen = <T>(step: Ascent<T>) => T;

/** How the solver iterates. */
export interface Plan {
  /** The step upward. */
  readonly widen: Widen;
  /** The most descending steps in one visit of a head. */
  readonly descents: number;
  /** How often the iteration may go up again after a descent that is no post-fixpoint. */
  readonly resumes: number;
  /** The rounds of a loop, and the levels of a recursion, that are analysed one by one. */
  readonly unroll: number;
  /** A loop that no path has left is unrolled further, until it and the loops within it have had this many rounds. */
  readonly follows?: number;
  /** The most paths that are kept apart. */
  readonly partitions: number;
  /** Whether only what comes round a head's own cycle is widened. */
  readonly localised: boolean;
  /** Whether the domain should widen a pilot value ahead of the main one. */
  readonly lookahead: boolean;
  /** Whether a first pass gathers the conditions that the program tests. */
  readonly gathers: boolean;
  /** Whether the domain should record the operations that make each value. */
  readonly records?: boolean;
  /** How often the iteration starts again from a seed, after it has descended. */
  readonly restarts?: number;
}

/** A change to the way the solver iterates. Strategies compose: in a list, each wraps those after it. */
export interface Strategy {
  /** As `--widening` spells it. */
  readonly text: string;
  /** The names of the basic strategies in it. */
  readonly parts: readonly string[];
  /** The plan with this strategy added. */
  apply(plan: Plan): Plan;
}

const STANDARD: Plan = {
  widen: ({ lattice, previous, next, limits }) => lattice.widen(previous, next, limits),
  descents: 0,
  resumes: 0,
  unroll: 0,
  partitions: 1,
  localised: true,
  lookahead: false,
  gathers: false,
};

/** Limits apply for this many rounds of a visit; the standard widening then makes sure that it ends. */
const LIMITED_ROUNDS = 24;

function basic(name: string, args: readonly unknown[], change: (plan: Plan) => Partial<Plan>): Strategy {
  const text = args.length === 0 ? name : `${name}(${args.join(", ")})`;
  return { text, parts: [name], apply: (plan) => ({ ...plan, ...change(plan) }) };
}

function counted(name: string, count: number, least: number, change: (plan: Plan) => Partial<Plan>): Strategy {
  if (!Number.isSafeInteger(count) || count < least) {
    throw new InputError("usage", `\`${name}\` takes a whole number from ${least} up, not ${count}`);
  }
  return basic(name, [count], change);
}

function limited(inner: Widen, limitsOf: (step: Ascent<unknown>) => Limits): Widen {
  return (step) =>
    inner(step.round < LIMITED_ROUNDS ? { ...step, limits: { ...step.limits, ...limitsOf(step) } } : step);
}

/** The domain's own widening, and nothing else (Cousot and Cousot, 1977). */
export function standard(): Strategy {
  return basic("standard", [], () => ({}));
}

/** Plain iteration by joins (Kleene). Only the budget stops it. */
export function none(): Strategy {
  return basic("none", [], () => ({ widen: ({ next }) => next }));
}

/** Joins for the first `rounds` steps (Blanchet et al., 2003). */
export function delay(rounds = 1): Strategy {
  return counted("delay", rounds, 0, ({ widen }) => ({
    widen: (step) => step.round < rounds ? step.next : widen({ ...step, round: step.round - rounds }),
  }));
}

function ascending(values: Iterable<Integer>): Integer[] {
  return [...new Set(values)].sort((a, b) => a < b ? -1 : 1);
}

/**
 * Widens a bound to the next threshold (Blanchet et al., 2003). With none given, they are the program's literals, their
 * neighbours and their opposites.
 */
export function thresholds(...given: readonly Integer[]): Strategy {
  const fixed = ascending(given.map(exact.integer));
  const gathered = new WeakMap<readonly Integer[], Integer[]>();
  const around = (constants: readonly Integer[]): Integer[] => {
    const near = (
      value: Integer,
    ): Integer[] => [exact.subtract(0, value), ...[-1, 0, 1].map((by) => exact.add(value, by))];
    if (!gathered.has(constants)) gathered.set(constants, ascending([0, ...constants].flatMap(near)));
    return gathered.get(constants)!;
  };
  return basic("thresholds", fixed, ({ widen }) => ({
    widen: limited(widen, ({ constants }) => ({ thresholds: fixed.length > 0 ? fixed : around(constants) })),
  }));
}

/** Keeps each of the program's conditions that still holds (Halbwachs, Proy and Roumanoff, 1997). */
export function upTo(): Strategy {
  return basic(
    "up-to",
    [],
    ({ widen }) => ({ gathers: true, widen: limited(widen, ({ conditions }) => ({ conditions })) }),
  );
}

/** Extrapolates just as far as it takes to change the answer of one of the program's conditions (Simon and King, 2006). */
export function landmarks(): Strategy {
  return basic(
    "landmarks",
    [],
    ({ widen }) => ({ gathers: true, widen: limited(widen, ({ conditions }) => ({ landmarks: conditions })) }),
  );
}

/** Tries tighter upper bounds before the standard widening of polyhedra (Bagnara, Hill, Ricci and Zaffanella, 2005). */
export function bhrz(): Strategy {
  return basic("bhrz", [], ({ widen }) => ({ widen: limited(widen, () => ({ bhrz: true })) }));
}

/** Has the domain solve the recorded equations of the loop, for the first `rounds` steps. */
function solving(solve: Limits["solve"], rounds: number): (plan: Plan) => Partial<Plan> {
  return ({ widen }) => ({
    records: true,
    widen: (step) =>
      widen(
        step.round < rounds ? { ...step, limits: { solve, ...step.limits } } : { ...step, round: step.round - rounds },
      ),
  });
}

/**
 * For the first `rounds` steps, takes each path that adds constants to variables any number of times at once (Gonnord
 * and Halbwachs, 2006).
 */
export function accelerate(rounds = 2): Strategy {
  return counted("accelerate", rounds, 0, solving("acceleration", rounds));
}

/** For the first `rounds` steps, solves the loop's equations on bounds by policy iteration (Costan et al., 2005). */
export function policy(rounds = 8): Strategy {
  return counted("policy", rounds, 0, solving("policies", rounds));
}

/** After the descent, ascends again from the bounds that do not feed themselves (Halbwachs and Henry, 2012). */
export function restart(times = 1): Strategy {
  return counted("restart", times, 0, () => ({ records: true, restarts: times }));
}

/** Lets each phase of a loop settle before the next is explored (Gopan and Reps, 2006). */
export function lookahead(): Strategy {
  return basic("lookahead", [], () => ({ lookahead: true }));
}

/** Descends from the post-fixpoint for at most `steps` steps (Cousot and Cousot, 1977). */
export function narrow(steps = 2): Strategy {
  return counted("narrow", steps, 0, () => ({ descents: steps }));
}

/** Descends where the value is stable and widens where it is not, turning at most `turns` times (Apinis et al., 2013). */
export function warrow(turns = 4): Strategy {
  return counted("warrow", turns, 1, () => ({ descents: 4 * turns, resumes: turns }));
}

/** Analyses the first `rounds` rounds of each loop, and levels of each recursion, one by one (Blanchet et al., 2003). */
export function unroll(rounds = 1): Strategy {
  return counted("unroll", rounds, 0, () => ({ unroll: rounds }));
}

/**
 * Analyses the rounds of a loop one by one for as long as no path has left it, so a loop of known count is followed to
 * its end. It gives up after `rounds` rounds, counting those of the loops within.
 */
export function follow(rounds = 1000): Strategy {
  return counted("follow", rounds, 0, () => ({ follows: rounds }));
}

/** Keeps up to `paths` paths apart, through branches and round loops (Mauborgne and Rival, 2005). */
export function partition(paths = 8): Strategy {
  return counted("partition", paths, 1, () => ({ partitions: paths }));
}

/** Widens only what comes round a head's own cycle (Amato and Scozzari, 2013). This is the default. */
export function localised(): Strategy {
  return basic("localised", [], () => ({ localised: true }));
}

/** Widens all that reaches a head, from outside its cycle too (Bourdoncle, 1993). */
export function plain(): Strategy {
  return basic("plain", [], () => ({ localised: false }));
}

/**
 * A widening of one's own. `inner` is what the strategies after it would do.
 *
 * @example
 * ```ts
 * import { widening } from "@marrow/marrow";
 *
 * const powers = [1, 10, 100, 1000];
 * const byDecades = widening("decades", (step, inner) => inner({ ...step, limits: { thresholds: powers } }));
 * ```
 */
export function widening(name: string, widen: <T>(step: Ascent<T>, inner: Widen) => T): Strategy {
  return basic(name, [], (plan) => ({ widen: (step) => widen(step, plan.widen) }));
}

/** The pairs that cannot work together, with the reason. */
const CONFLICTS: readonly (readonly [string, readonly string[], string])[] = [
  ["none", ["standard", "delay", "thresholds", "up-to", "lookahead", "plain", "warrow"], "`none` never widens"],
  ["none", ["landmarks", "bhrz", "accelerate", "policy", "restart"], "`none` never widens"],
  ["narrow", ["warrow"], "each decides when to descend"],
  ["plain", ["localised"], "they are opposites"],
  ["plain", ["unroll", "follow"], "`plain` merges all that reaches a head, so no round is analysed alone"],
];

/** All of the strategies; each wraps those after it. A combination that cannot work is refused. */
export function compose(...strategies: readonly Strategy[]): Strategy {
  const parts = strategies.flatMap((strategy) => strategy.parts);
  const repeated = parts.find((part, i) => parts.indexOf(part) < i);
  if (repeated !== undefined) throw new InputError("usage", `the strategy \`${repeated}\` is given twice`);
  for (const [first, others, reason] of CONFLICTS) {
    const second = others.find((other) => parts.includes(first) && parts.includes(other));
    if (second) throw new InputError("usage", `\`${first}\` and \`${second}\` cannot be combined: ${reason}`);
  }
  return {
    text: strategies.map((strategy) => strategy.text).join("+") || "standard",
    parts,
    apply: (plan) => strategies.reduceRight((inner, strategy) => strategy.apply(inner), plan),
  };
}

/** The most rounds of one loop that a plan analyses one by one. */
export function roundsApart({ unroll, follows = 0 }: Plan): number {
  return Math.max(unroll, follows);
}

/** What the solver does under a strategy. */
export function planOf(strategy: Strategy): Plan {
  return strategy.apply(STANDARD);
}
