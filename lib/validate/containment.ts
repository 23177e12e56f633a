import type { Findings } from "../abstract/findings.ts";
import { Halt } from "../concrete/signal.ts";
import type { Analyser } from "../language/analyser.ts";
import type { Outcome } from "../language/engine.ts";
import type { Interpreter } from "../language/interpreter.ts";
import type { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Variant } from "../model/value.ts";
import type { Sort } from "../staging/sort.ts";

/** How much of a program's behaviour is tried. */
interface Trial {
  /** For the random choices. */
  readonly seed?: number;
  /** The number of random runs. With 0, every path is followed in turn. */
  readonly runs?: number;
  /** For each run. */
  readonly steps?: number;
}

/** What a trial found. */
interface Containment {
  /** How many concrete values were compared with an abstract one. */
  readonly compared: number;
  /** The first that was not in it, in words. */
  readonly violation?: string;
  /** Whether some analysis was complete. If not, there was nothing to compare with. */
  readonly finished: boolean;
}

/** Whether the findings deny that a run can stop like this. A stop with no place in the program is never denied. */
export function isRuledOut({ kind, at, result }: Halt, { failed, alarms }: Findings): boolean {
  if (at === undefined || at.point < 0 || kind === "abort" || result !== undefined) return false;
  if (kind === "assertion") return !failed.has(at.point) && !failed.has(-1);
  return !alarms.get(at.point)?.has(kind) && !alarms.get(0)?.has(kind);
}

/**
 * The soundness theorem's conclusion, as a test: each concrete value at each point, each result, each failed assertion
 * and each run-time error must be covered by every complete analysis that the analyser's options stand for.
 */
export function checkContainment(
  analyser: Analyser,
  interpreter: Interpreter,
  program: Program,
  trial: Trial = {},
): Containment {
  const { seed = 0, runs = 4, steps = 2000 } = trial;
  const { stage, binding } = analyser.language;
  const outcomes = analyser.inspect(program).filter(({ status }) => status === "complete");
  let compared = 0;
  let violation: string | undefined;

  const placeOf = (point: number): string => `${program.placeOf(point).line}:${program.placeOf(point).column}`;

  function expect(
    { engine, context }: Outcome,
    sort: Sort,
    abstract: unknown,
    value: unknown,
    where: () => string,
  ): void {
    compared++;
    if (violation !== undefined) return;
    if (abstract !== undefined && engine.binding.latticeOf(sort).contains(abstract, value, context)) return;
    const claimed = engine.describe(sort, abstract, context.program).text;
    violation = `${where()}, a run has ‹${binding.show(sort, value, program)}›, but the analysis has ‹${claimed}›`;
  }

  function observe(id: number, args: readonly unknown[], result?: unknown): void {
    for (const outcome of outcomes) {
      const callable = outcome.engine.observed.find(({ routine }) => routine.id === id)!;
      const { point, tag } = callable.pointOf(args) as Variant;
      if (point < 0) return;
      const around = outcome.points?.at(callable, point, tag);
      const { parameters, result: sort } = callable.routine;
      const where = (side: string) => (): string => `${side} the ${program.constructorOf(point)} at ${placeOf(point)}`;
      if (result !== undefined) expect(outcome, sort, around?.result, result, where("after"));
      else parameters.forEach(({ sort }, i) => expect(outcome, sort, around?.args[i], args[i], where("before")));
    }
  }

  const random = runs > 0 ? new Random(seed) : undefined;
  for (const { value } of interpreter.watch(program, observe, steps, random, Math.max(runs, 1))) {
    const final = value instanceof Halt ? value.result : value;
    for (const outcome of outcomes) {
      if (final !== undefined) expect(outcome, stage.entry.result, outcome.result, final, () => "at the end");
      if (!(value instanceof Halt) || value.at === undefined) continue;
      compared++;
      if (isRuledOut(value, outcome.context.findings)) {
        violation ??= `a run stops at ${placeOf(value.at.point)} (${value.kind}), which the analysis rules out`;
      }
    }
    if (violation !== undefined) break;
  }
  return { compared, violation, finished: outcomes.length > 0 };
}
