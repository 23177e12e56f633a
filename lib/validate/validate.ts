import { Analyser } from "../language/analyser.ts";
import { Engine } from "../language/engine.ts";
import { Interpreter } from "../language/interpreter.ts";
import type { Language } from "../language/language.ts";
import { type AnalysisOptions, configurationsOf } from "../language/options.ts";
import { InputError } from "../model/input_error.ts";
import { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import { checkContainment } from "./containment.ts";
import { isThin, RuleCounter } from "./coverage.ts";
import { Draws } from "./draws.ts";
import { hypothesesOf, type Hypothesis } from "./hypotheses.ts";
import { type Claim, Claims, type Violation } from "./claims.ts";
import { type Programs, programsOf } from "./programs.ts";
import { shrinkChoices, shrinkProgram } from "./shrink.ts";
import { ChoiceSequence } from "./choice_sequence.ts";
import type { Counterexample, Property, Validation } from "./validation.ts";
import { walk } from "./walk.ts";
import { Fixture } from "./fixture.ts";

/** What `validate` tests, and how hard. */
export interface ValidationOptions extends Pick<AnalysisOptions, "domain" | "widening" | "context"> {
  /** Of every random choice. By default 0. */
  readonly seed?: number;
  /** How many programs are made. Each serves a few cases of every property. By default 50. */
  readonly runs?: number;
}

const DEFAULT_RUNS = 50;
const MOST_RUNS = 100_000;

/** The experiments on each hypothesis in each run, and in the search for a simple case of one that is false. */
const EXPERIMENTS_A_RUN = { type: 2, value: 8, update: 4, programs: 0 };
const SEARCHES = 400;

/** The budget for the analysis of one program, and the share of analyses that may use it up before the rest are left. */
const WORK = 100_000;
const SECONDS = 2;
const MOST_UNFINISHED = 0.1;

/** The concrete runs of each program. */
const TRIAL = { runs: 3, steps: 500 };

/** With how many seeds a smaller program is tried. */
const RETRIES = 3;

type Found = Omit<Counterexample, "seed">;

/** A counterexample that is yet to be shrunk. */
type Lead = () => Found | Promise<Found>;

class Validator {
  readonly notes = new Set<string>();
  readonly counter: RuleCounter;
  readonly #interpreter: Interpreter;
  readonly #analyser: Analyser;
  readonly #engine: Engine;
  readonly #programs: Programs;
  readonly #claims = new Claims();
  readonly #plan: ReturnType<typeof hypothesesOf>;
  readonly #whole: Claim;
  readonly #leads = new Map<Claim, Lead>();
  #unfinished = 0;

  constructor(language: Language, options: AnalysisOptions) {
    this.#interpreter = new Interpreter(language.check());
    this.counter = new RuleCounter(language.stage);
    this.#analyser = new Analyser(language, { ...options, certify: true, work: WORK, timeout: SECONDS });
    this.#engine = new Engine(language, configurationsOf(language.definition, options)[0]);
    this.#programs = programsOf(this.#interpreter);
    this.#plan = hypothesesOf(this.#engine, this.#claims);
    this.#whole = this.#claims.of("programs", language.name);
  }

  async properties(seed: number, runs: number): Promise<Property[]> {
    const random = new Random(seed);
    for (let run = 0; run < runs; run++) {
      const program = this.#programs.next(random);
      this.#testHypotheses(program, random);
      const seed = random.below(2 ** 30);
      if (program !== undefined && this.#unfinished <= MOST_UNFINISHED * runs) this.#testProgram(program, seed);
    }
    if (this.#unfinished > 0) {
      const compared = `${this.#whole.cases} were compared with their runs`;
      this.notes.add(`the analysis of ${this.#unfinished} programs did not complete within the budget; ${compared}`);
    }
    const { limit } = this.#programs;
    if (limit !== undefined) this.notes.add(limit);
    const all = [...this.#plan.hypotheses, {
      claim: this.#whole,
      ifUntested: "no program could be both run and analysed",
    }];
    // Shrinking counts cases too, so the counts are copied first.
    const claims = new Map(all.map(({ claim, ifUntested }) => [claim, { ...claim, ifUntested }]));
    const properties: Property[] = [];
    for (const [claim, { ifUntested, ...counted }] of claims) {
      const reason = this.#leads.size > 0
        ? `a failure may have cut its cases short; otherwise, ${ifUntested}`
        : ifUntested;
      const found = await this.#leads.get(claim)?.();
      if (found !== undefined) properties.push({ ...counted, status: "failed", counterexample: { ...found, seed } });
      else {properties.push(
          counted.cases > 0 ? { ...counted, status: "held" } : { ...counted, status: "untested", reason },
        );}
    }
    return properties;
  }

  #testHypotheses(program: Program | undefined, random: Random): void {
    const fixture = new Fixture(this.#engine, this.#claims, program ?? Program.empty({ file: "program", text: "" }));
    const seed = random.below(2 ** 30);
    const inWalk = program && fixture.attempt(() => walk(fixture, new Random(seed), this.counter));
    for (const hypothesis of this.#plan.hypotheses) {
      // A case without a program is the simpler one, so it is worth a search.
      const count = hypothesis.claim === inWalk?.claim ? SEARCHES : EXPERIMENTS_A_RUN[hypothesis.claim.kind];
      for (let i = 0; i < count && !this.#leads.has(hypothesis.claim); i++) {
        this.#experiment(fixture, hypothesis, random);
      }
    }
    if (inWalk === undefined || this.#leads.has(inWalk.claim) || inWalk.claim === this.#whole) return;
    const check = (smaller: Program, seed: number): string | undefined => {
      const again = new Fixture(this.#engine, this.#claims, smaller);
      const violation = again.attempt(() => walk(again, new Random(seed)));
      return violation?.claim === inWalk.claim ? violation.message : undefined;
    };
    this.#leads.set(inWalk.claim, () => this.#shrunkProgram(program!, seed, inWalk.message, check));
  }

  #play(fixture: Fixture, { experiment }: Hypothesis, sequence: ChoiceSequence): Violation | undefined {
    return experiment && fixture.attempt(() => experiment(new Draws(fixture, this.#plan.repertoire, sequence)));
  }

  #experiment(fixture: Fixture, hypothesis: Hypothesis, random: Random): void {
    const sequence = new ChoiceSequence(random);
    const violation = this.#play(fixture, hypothesis, sequence);
    if (violation === undefined || this.#leads.has(violation.claim)) return;
    this.#leads.set(violation.claim, () => this.#shrunkCase(fixture, violation, hypothesis, sequence));
  }

  /** The violation may have arisen while the arguments of another hypothesis were drawn. */
  async #shrunkCase(
    fixture: Fixture,
    { claim, message }: Violation,
    first: Hypothesis,
    sequence: ChoiceSequence,
  ): Promise<Found> {
    let best = { text: message, hypothesis: first, sequence };
    const improves = (hypothesis: Hypothesis, sequence: ChoiceSequence): boolean => {
      const again = this.#play(fixture, hypothesis, sequence);
      if (again?.claim !== claim || again.message.length > best.text.length) return false;
      best = { text: again.message, hypothesis, sequence };
      return true;
    };
    // Shrinking keeps a case's structure, so a simpler structure is looked for first.
    for (const own of this.#plan.hypotheses.filter((each) => each.claim === claim)) {
      for (let seed = 0; seed < SEARCHES; seed++) improves(own, new ChoiceSequence(new Random(seed)));
    }
    if (
      !await shrinkChoices(best.sequence.choices, (choices) => improves(best.hypothesis, new ChoiceSequence(choices)))
    ) {
      this.notes.add("fast-check could not be loaded, so some counterexamples are not shrunk");
    }
    return { text: best.text };
  }

  /** Tests the theorem's conclusion. */
  #testProgram(first: Program, firstSeed: number): void {
    if (this.#leads.has(this.#whole)) return;
    const check = (program: Program, seed: number): string | undefined => {
      try {
        const trial = { seed, ...TRIAL };
        const { compared, violation, finished, ended } = checkContainment(
          this.#analyser,
          this.#interpreter,
          program,
          trial,
        );
        if (program === first) this.counter.programs++;
        if (program === first && ended) this.counter.ended++;
        if (compared > 0) this.#whole.cases++;
        if (!finished) this.#unfinished++;
        return violation;
      } catch (error) {
        if (!(error instanceof InputError)) return `it throws ${error}`;
        this.notes.add(`some programs cannot be run: ${error.message}`);
      }
    };
    const text = check(first, firstSeed);
    if (text !== undefined) this.#leads.set(this.#whole, () => this.#shrunkProgram(first, firstSeed, text, check));
  }

  #shrunkProgram(
    first: Program,
    seed: number,
    text: string,
    check: (program: Program, seed: number) => string | undefined,
  ): Found {
    let found: Found = { text, program: first.source.text };
    shrinkProgram(first, (program, point) => this.#programs.smallest(program.sortOf(point)), (candidate) => {
      try {
        const program = this.#programs.load(candidate);
        for (let retry = 0; retry < RETRIES; retry++) {
          const text = check(program, seed + retry);
          if (text === undefined) continue;
          found = { text, program: candidate };
          return program;
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    });
    return found;
  }
}

/**
 * Tests an instantiation against the hypotheses of the soundness theorem, and whole programs against its conclusion.
 * The tests are random and seeded: a pass is evidence, not proof. Rejects with an `InputError` if the language or an
 * option is ill-formed.
 *
 * @example
 * ```ts
 * import { showValidation, validate, whileLanguage } from "@marrow/marrow";
 *
 * console.log(showValidation(await validate(whileLanguage, { domain: "octagon", runs: 10 })));
 * ```
 */
export async function validate(language: Language, options: ValidationOptions = {}): Promise<Validation> {
  const { seed = 0, runs = DEFAULT_RUNS, domain, widening, context } = options;
  if (!Number.isSafeInteger(seed)) throw new InputError("usage", `the seed is a whole number, not ${seed}`);
  if (!Number.isInteger(runs) || runs < 1 || runs > MOST_RUNS) {
    throw new InputError("usage", `the number of runs is a whole number from 1 to ${MOST_RUNS}, not ${runs}`);
  }
  const validator = new Validator(language, { domain, widening, context });
  const properties = await validator.properties(seed, runs);
  const has = (status: Property["status"]): boolean => properties.some((each) => each.status === status);
  const { coverage } = validator.counter;
  const status = has("failed") ? "failed" : has("untested") || isThin(coverage) ? "incomplete" : "passed";
  if (status !== "failed" && coverage.programs > 0 && isThin(coverage)) {
    validator.notes.add("the programs ran too little of the semantics; more `runs`, or `samples`, may help");
  }
  return { schema: 1, language: language.name, status, seed, runs, properties, coverage, notes: [...validator.notes] };
}
