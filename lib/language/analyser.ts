import { Budget } from "../fixpoint/budget.ts";
import type { InputError } from "../model/input_error.ts";
import { Program } from "../model/program.ts";
import type { ReadBeside } from "../model/source.ts";
import type { Analysis, Assertion, Description, TraceStep, WitnessInput } from "../model/analysis.ts";
import type { Goal, PortfolioEntry } from "./definition.ts";
import { Engine, type Outcome } from "./engine.ts";
import { deadlineAfter, Interpreter } from "./interpreter.ts";
import type { Language, Text } from "./language.ts";
import {
  type AnalysisOptions,
  type Configuration,
  configurationsOf,
  isSameConfiguration,
  presetOf,
} from "./options.ts";
import { isWorthTrying, type Preset } from "./portfolio.ts";
import { alarmsOf, assertionsOf, assumptionsOf, bySource, callsOf, isProved, pointsOf, verdictOf } from "./summary.ts";
import { mergingNotes, provenanceOf } from "./summary.ts";
import { tightened } from "./tightened.ts";
import { findWitnesses, type Target, targetOf } from "./witness.ts";

/** The budget when no timeout and no work are given: about ten seconds, and more for a long program. */
const DEFAULT_WORK = 10_000_000;
const WORK_PER_POINT = 500;

/** The steps of the search for witnesses: when it is asked for, and when it may spare the rest of a portfolio. */
const WITNESS_STEPS = 20_000_000;
const REFUTATION_STEPS = 100_000;

/** The steps and the runs of the search for one that reaches an assertion whose verdict is "fails". */
const CONFIRMATION_STEPS = 500_000;
const CONFIRMATION_RUNS = 32;

/** The part of a timeout that the search for witnesses keeps for itself. */
const WITNESS_SHARE = 0.25;

const DEFAULT_TRACE = 5000;

/** An outcome with the steps that led to it. */
interface Attempt extends Outcome {
  readonly trace: readonly TraceStep[];
  /** The configuration that it was made for. Its engine may be that of an equal one. */
  readonly configuration: Configuration;
  /** The work that it took. */
  readonly spent: number;
}

/** By point, the inputs of a run that makes the assertion fail. */
type Witnesses = ReadonlyMap<Target, WitnessInput[]>;

/** The attempts that prove anything, and the assertions that none of them proves. */
function standingOf(
  attempts: readonly Attempt[],
  declared: readonly number[],
): { complete: Attempt[]; unproved: number[] } {
  const complete = attempts.filter(({ status }) => status === "complete");
  return {
    complete,
    unproved: assertionsOf(complete, declared).filter((point) => !isProved(verdictOf(complete, point))),
  };
}

/** The static analyser that a language's semantics defines, under one choice of options. */
export class Analyser {
  /** The language that it analyses. */
  readonly language: Language;
  readonly #options: AnalysisOptions;
  readonly #preset: Preset;
  readonly #configurations: readonly Configuration[];
  readonly #engines: Engine[] = [];
  readonly #interpreter: Interpreter;

  /** Compiles the analyser, which then serves any number of programs. Throws an `InputError` if it cannot be made. */
  constructor(language: Language, options: AnalysisOptions = {}) {
    this.language = language;
    this.#options = options;
    this.#preset = presetOf(options);
    this.#configurations = configurationsOf(language.definition, options);
    this.#interpreter = new Interpreter(language, options);
    this.#engine(this.#configurations[0]);
  }

  /** Analyses a program. Throws an `InputError` if it cannot be read. `read` serves the files that it includes. */
  analyse(text: Text | Program, read?: ReadBeside): Analysis {
    return this.explain(text, read).analysis;
  }

  /** @internal The analysis, with the setting whose values it reports, numbered as for `onStep`. */
  explain(
    text: Text | Program,
    read?: ReadBeside,
  ): { analysis: Analysis; setting: number; configuration: Configuration } {
    const started = performance.now();
    const { language } = this;
    const { witness, points, trace, timeout } = this.#options;
    const reserve = witness && timeout !== undefined ? 1000 * timeout * WITNESS_SHARE : 0;
    const deadline = deadlineAfter(timeout) - reserve;
    const program = text instanceof Program ? text : language.load(text, read ?? this.#options.read, this.#options);
    const checks = program.pointsWith(language.definition.assertions ?? []);
    const { attempts, refuted } = this.#search(program, checks, deadline);
    const isLate = performance.now() > deadline;
    const { complete, unproved } = standingOf(attempts, checks);
    const best = this.#best(attempts, checks);
    const alarms = alarmsOf(complete, program);
    const sought: Target[] = unproved.filter((point) =>
      !refuted.has(point) && (witness || this.#options.confirm !== false && verdictOf(complete, point) === "fails")
    );
    // A path that is stuck has no ending, so no run shows that alarm.
    if (witness) { for (const alarm of alarms) if (alarm.kind !== "stuck") sought.push(targetOf(alarm)); }
    const [steps, runs] = witness ? [WITNESS_STEPS, Infinity] : [CONFIRMATION_STEPS, CONFIRMATION_RUNS];
    // The search has its share even if the analysis, or compiling the interpreter, overran the rest.
    if (sought.length > 0) this.#interpreter.compile();
    const end = Math.max(deadline, performance.now()) + reserve;
    const witnesses = new Map([...refuted, ...findWitnesses(this.#interpreter, program, sought, steps, end, runs)]);
    const assertions = assertionsOf(complete, checks).map((point): Assertion => {
      const verdict = verdictOf(complete, point), provedBy = provenanceOf(complete, point);
      return {
        ...program.placeOf(point),
        verdict,
        ...provedBy && { provedBy },
        variables: program.namesIn(point).map((name) => name.text),
        ...witness && witnesses.has(point) ? { witness: witnesses.get(point) } : {},
        ...verdict === "fails" && witnesses.has(point) ? { reached: true } : {},
      };
    });
    const { status, engine } = best;
    const beside = complete.filter((each) =>
      each !== best && this.#preset.tightens && each.configuration.entry.tightens
    );
    const resultOf = (each: Attempt): Description =>
      each.engine.describe(language.stage.entry.result, each.result, each.context.program);
    const { calls } = language.definition;
    const total = (count: "iterations" | "widenings"): number =>
      attempts.reduce((sum, each) => sum + (each.configuration.isBackup ? 0 : each[count]), 0);
    const isOutOfTime = status === "complete" && unproved.length > 0 && attempts.length > 1 && isLate;
    const analysis: Analysis = {
      schema: 1,
      file: program.source.file,
      language: language.name,
      status,
      ...this.#options.certify
        ? { certified: status === "complete" && complete.every((each) => each.isCertified) }
        : {},
      ...status === "budget" ? {} : { result: tightened(resultOf(best), beside.map(resultOf)) },
      assertions: assertions.sort(bySource),
      alarms: alarms.map((alarm) => {
        const inputs = witness ? witnesses.get(targetOf(alarm)) : undefined;
        return inputs === undefined ? alarm : { ...alarm, witness: inputs };
      }),
      assumptions: assumptionsOf(complete, program),
      notes: [
        ...best.notes,
        ...status === "complete" && alarms.length + unproved.length > 0 ? mergingNotes(best, program, calls) : [],
        ...isOutOfTime ? ["time ran out before every setting was tried"] : [],
      ],
      ...calls && status === "complete" ? { calls: callsOf(best, program, calls) } : {},
      ...points && status === "complete" ? { points: pointsOf(best, beside) } : {},
      ...trace ? { trace: best.trace } : {},
      stats: {
        ms: Math.round(100 * (performance.now() - started)) / 100,
        iterations: total("iterations"),
        widenings: total("widenings"),
      },
    };
    return { analysis, setting: this.#engines.indexOf(engine), configuration: engine.configuration };
  }

  /** @internal The abstract values that each configuration finds, at every point. */
  inspect(program: Program): Outcome[] {
    const deadline = deadlineAfter(this.#options.timeout);
    return this.#configurations.filter((each, at) => this.#numberOf(each) === at && !each.isBackup)
      .map((each) => this.#attempt(each, program, deadline, true, Infinity));
  }

  /** Tries the first configuration, and then each time the first untried one that may help with what is left. */
  #search(program: Program, checks: readonly number[], deadline: number): { attempts: Attempt[]; refuted: Witnesses } {
    const { persists, work = Infinity, workPerPoint = 0 } = this.#preset;
    const attempts: Attempt[] = [], traits = new Map<string, number>();
    let untried = this.#configurations, refuted: Witnesses | undefined;
    let left = work + workPerPoint * program.nodes.length;
    for (let next: Configuration | undefined = untried[0]; next !== undefined;) {
      const attempt = this.#attempt(next, program, deadline, this.#options.points ?? false, left);
      const { configuration, status } = attempt, { exhaustion, work: own } = configuration.entry;
      // A solution that the plain interpreter rejects shows a fault in the engine, so nothing else is believed.
      if (attempt.isCertified === false) return { attempts: [attempt], refuted: new Map() };
      attempts.push(attempt);
      untried = untried.filter((each) => !isSameConfiguration(each, configuration));
      if (own !== undefined && this.#options.work === undefined) left -= attempt.spent;
      // A short try that is allowed less than the first one took would only run out.
      if (attempts.length === 1 && status === "complete" && !persists && this.#options.work === undefined) {
        untried = untried.filter(({ entry, isBackup }) => isBackup || this.#ownWork(entry, program) >= attempt.spent);
      }
      if (left <= 0) untried = untried.filter(({ entry }) => entry.isSpare);
      if (untried.length === 0 || performance.now() > deadline) break;
      for (const [trait, count] of attempt.traits) traits.set(trait, Math.max(count, traits.get(trait) ?? 0));
      if (status === "budget" && exhaustion !== undefined) traits.set(exhaustion, 1);
      const { complete, unproved } = standingOf(attempts, checks);
      if (complete.length === 0 && !persists && exhaustion === undefined) break;
      const raised = alarmsOf(complete, program), alarms = raised.map(targetOf);
      for (const { kind } of raised) traits.set(kind, 1);
      if (attempts.length > 1 && complete.length > 0) {
        const targets = [...unproved, ...persists ? alarms : []];
        refuted ??= findWitnesses(this.#interpreter, program, targets, REFUTATION_STEPS, deadline);
      }
      const goals: Goal[] = [];
      if (complete.length === 0 || unproved.some((point) => !refuted?.has(point))) goals.push("assertion");
      if (alarms.some((alarm) => !refuted?.has(alarm))) goals.push("alarm");
      if (assertionsOf(complete, checks).length === 0) goals.push("invariant");
      next = untried.find(({ entry }) => isWorthTrying(entry, { goals, traits }));
    }
    return { attempts, refuted: refuted ?? new Map() };
  }

  /** The attempt whose values are reported: the one that leaves least in doubt. */
  #best(attempts: readonly Attempt[], checks: readonly number[]): Attempt {
    const doubts = (attempt: Attempt): number =>
      attempt.status !== "complete" || attempt.configuration.isBackup
        ? Infinity
        : attempt.context.findings.alarms.size + standingOf([attempt], checks).unproved.length;
    // Among equals the earliest, but one whose bounds will be shown in any case comes after the others.
    const rank = ({ configuration }: Attempt): number =>
      Number(this.#preset.tightens && configuration.entry.tightens || false);
    return attempts.toSorted((a, b) => rank(a) - rank(b)).reduce((best, each) =>
      doubts(each) < doubts(best) ? each : best
    );
  }

  /** `left` is what remains of the work that the preset allows all of its configurations. */
  #attempt(configuration: Configuration, program: Program, deadline: number, points: boolean, left: number): Attempt {
    const { timeout, onStep, trace: wanted = false } = this.#options;
    const { entry } = configuration, own = this.#ownWork(entry, program), setting = this.#numberOf(configuration);
    const fallback = timeout ? Infinity : DEFAULT_WORK + WORK_PER_POINT * program.nodes.length;
    const work = this.#options.work ??
      (entry.work === undefined ? fallback : Math.min(own, entry.isSpare ? Infinity : left));
    const most = wanted === true ? DEFAULT_TRACE : Number(wanted);
    const trace: TraceStep[] = [];
    let steps = 0;
    const listener = (describe: () => TraceStep): void => {
      if (++steps > most && onStep === undefined) return;
      const step = describe();
      if (steps <= most) trace.push(step);
      onStep?.(step, setting);
    };
    const budget = new Budget(work, deadline);
    const outcome = this.#engine(configuration).analyse({
      program,
      budget,
      points,
      listener: wanted || onStep ? listener : undefined,
    });
    const cut = wanted && steps > most ? [`the trace holds the first ${most} of ${steps} steps`] : [];
    return { ...outcome, configuration, spent: budget.spent, trace, notes: [...outcome.notes, ...cut] };
  }

  /** The budget that an entry sets itself for a program. */
  #ownWork(
    { work = Infinity, workPerPoint = this.#preset.workPerPoint ?? 0 }: PortfolioEntry,
    program: Program,
  ): number {
    return work + workPerPoint * program.nodes.length;
  }

  /** The place in the portfolio of the first configuration that equals this one. */
  #numberOf(configuration: Configuration): number {
    return this.#configurations.findIndex((each) => isSameConfiguration(each, configuration));
  }

  /** Only the first surveys the program, and only if a later one asks what it finds. */
  #engine(configuration: Configuration): Engine {
    const number = this.#numberOf(configuration);
    const surveys = number === 0 && this.#configurations.some(({ entry }) => entry.needs !== undefined);
    return this.#engines[number] ??= new Engine(this.language, this.#configurations[number], surveys);
  }
}

/** Analyses one program. To analyse many, make an `Analyser`. */
export function analyse(language: Language, program: Text | Program, options?: AnalysisOptions): Analysis {
  return new Analyser(language, options).analyse(program);
}

/** The analysis of a file that could not be read. */
export function failedAnalysis(file: string, language: string, error: InputError): Analysis {
  const { line, column } = error;
  const place = line === undefined ? {} : { line, column, ...error.file === file ? {} : { file: error.file } };
  return {
    schema: 1,
    file,
    language,
    status: "error",
    error: { message: `${error.kind}: ${error.message}`, ...place },
    assertions: [],
    alarms: [],
    assumptions: [],
    notes: [],
    stats: { ms: 0, iterations: 0, widenings: 0 },
  };
}
