import type { Findings } from "../abstract/findings.ts";
import { Halt } from "../instantiation/signal.ts";
import type { Analyser } from "../language/analyser.ts";
import type { Outcome } from "../language/engine.ts";
import type { Interpreter } from "../language/interpreter.ts";
import type { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Lifted } from "../values/lifted.ts";
import type { Closed } from "../values/path.ts";
import { nearestPoint, type Variant } from "../model/value.ts";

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
  /** Whether some run came to an end: a result, a failed assertion or an error. */
  readonly ended: boolean;
}

/** Whether the findings deny that a run can stop like this. */
export function isRuledOut({ kind, at, result }: Halt, { failed, alarms }: Findings): boolean {
  if (at === undefined || kind === "abort" || result !== undefined) return false;
  const point = nearestPoint(at);
  if (kind === "assertion") return !failed.has(point) && !failed.has(-1);
  return !alarms.get(point)?.has(kind) && !alarms.get(0)?.has(kind);
}

/**
 * The soundness theorem's conclusion, as a test: each concrete value at each point, each result, each failed assertion
 * and each run-time error must be covered by every complete analysis that the analyser's options stand for. With the
 * option `certify`, the plain interpreter must also accept each solution.
 */
export function checkContainment(
  analyser: Analyser,
  interpreter: Interpreter,
  program: Program,
  trial: Trial = {},
): Containment {
  const { seed = 0, runs = 4, steps = 2000 } = trial;
  const { stage, binding } = analyser.language;
  const inspected = analyser.inspect(program);
  const outcomes = inspected.filter(({ status }) => status === "complete");
  let compared = 0;
  let ended = false;
  let violation = inspected.find(({ isCertified }) => isCertified === false)?.notes.at(-1);

  const placeOf = (point: number): string => `${program.placeOf(point).line}:${program.placeOf(point).column}`;

  function expect(
    { engine, context }: Outcome,
    lattice: Lifted,
    paths: readonly Closed[],
    value: unknown,
    where: () => string,
  ): void {
    compared++;
    const { path } = lattice.family;
    const isIn = ({ value: abstract, condition }: Closed): boolean =>
      path.admitting(condition, () => lattice.contains(abstract, value, context));
    if (violation !== undefined || paths.some(isIn)) return;
    const claimed = engine.describe(lattice.sort, paths, context.program).text;
    violation = `${where()}, a run has ‹${
      binding.show(lattice.sort, value, program)
    }›, but the analysis has ‹${claimed}›`;
  }

  function observe(id: number, args: readonly unknown[], result?: unknown): void {
    for (const outcome of outcomes) {
      const callable = outcome.engine.observed.find(({ routine }) => routine.id === id)!;
      const { point, tag } = callable.pointOf(args) as Variant;
      if (point < 0) return;
      const around = outcome.points?.at(callable, point, tag);
      const where = (side: string) => (): string => `${side} the ${program.constructorOf(point)} at ${placeOf(point)}`;
      if (result !== undefined) {
        expect(outcome, callable.result.values, around?.result ?? [], result, where("after"));
        continue;
      }
      // One by one for a clear message, then together, for the relations between them.
      const part = (i: number): Closed[] => around ? [{ ...around.args, value: around.args.value[i] }] : [];
      callable.parameters.forEach((lattice, i) => expect(outcome, lattice, part(i), args[i], where("before")));
      if (callable.parameters.filter(({ traits }) => traits.symbolic).length < 2 || around === undefined) continue;
      const sorts = outcome.engine.language.stage.sorts.tuple(callable.args.values.sort.items);
      expect(outcome, outcome.engine.binding.latticeOf(sorts), [around.args], args, where("before"));
    }
  }

  const random = runs > 0 ? new Random(seed) : undefined;
  for (const { value } of interpreter.watch(program, observe, steps, random, Math.max(runs, 1))) {
    ended = true;
    const final = value instanceof Halt ? value.result : value;
    for (const outcome of outcomes) {
      if (final !== undefined) {
        expect(
          outcome,
          outcome.engine.binding.latticeOf(stage.entry.result),
          outcome.result,
          final,
          () => "at the end",
        );
      }
      if (!(value instanceof Halt) || value.at === undefined) continue;
      compared++;
      if (isRuledOut(value, outcome.context.findings)) {
        violation ??= `a run stops at ${
          placeOf(Math.max(nearestPoint(value.at), 0))
        } (${value.kind}), which the analysis rules out`;
      }
    }
    if (violation !== undefined) break;
  }
  return { compared, violation, finished: outcomes.length > 0, ended };
}
