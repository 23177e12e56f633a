import { compose, type Strategy, widening } from "../fixpoint/strategy.ts";
import { Analyser } from "../language/analyser.ts";
import { Interpreter } from "../language/interpreter.ts";
import type { Language } from "../language/language.ts";
import type { AnalysisOptions } from "../language/options.ts";
import { InputError } from "../model/input_error.ts";
import type { LawCheck, LawOptions } from "../model/law_check.ts";
import { Random } from "../model/random.ts";
import { programsOf } from "./programs.ts";

/** A head that still grows after this many steps of one visit is taken to grow for ever. */
const MOST_ROUNDS = 500;

/** The budget of each analysis. */
const WORK = 500_000;

class BrokenLaw extends Error {}

/** Stands outside the strategy under test, and so sees each step that the solver is handed. */
const CHECKER = widening("law check", (step, inner) => {
  const { lattice, next, round, describe } = step;
  if (round >= MOST_ROUNDS) {
    throw new BrokenLaw(`the value still grows after ${round} steps, at ${describe(next).text}`);
  }
  const value = inner(step);
  if (value !== undefined && lattice.leq(next, value)) return value;
  const given = value === undefined ? "no value" : describe(value).text;
  throw new BrokenLaw(`a step gives ${given}, which does not include ${describe(next).text}`);
});

/** Tests a strategy on a language's random programs: each step gives a value that includes `next`, and the steps stop. */
export function strategyLaws(
  language: Language,
  strategy: Strategy,
  { trials = 60, seed = 1, domain }: LawOptions & Pick<AnalysisOptions, "domain"> = {},
): LawCheck {
  if (!Number.isInteger(trials) || trials < 1) {
    throw new InputError("usage", `\`trials\` is a whole number from 1 up, not ${trials}`);
  }
  const programs = programsOf(new Interpreter(language));
  const analyser = new Analyser(language, { domain, widening: compose(CHECKER, strategy), work: WORK });
  const found: string[] = [];
  for (let trial = 0; trial < trials; trial++) {
    const program = programs.next(new Random(seed + trial));
    if (program === undefined) throw new InputError("usage", `cannot test a strategy, since ${programs.limit}`);
    try {
      analyser.analyse(program);
    } catch (error) {
      const law = error instanceof BrokenLaw ? error.message : `it throws ${error}`;
      found.push(`${law} (seed ${seed + trial}), in the program\n${program.source.text}`);
    }
  }
  const [counterexample] = found.sort((a, b) => a.length - b.length);
  return counterexample === undefined ? { passed: true, trials } : { passed: false, trials, counterexample };
}
