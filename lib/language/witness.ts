import { type InputLog, Machine } from "../concrete/machine.ts";
import { Halt } from "../instantiation/signal.ts";
import type { Program } from "../model/program.ts";
import { nearestPoint, type Variant } from "../model/value.ts";
import { Random } from "../model/random.ts";
import type { Alarm, WitnessInput } from "../model/analysis.ts";
import { type Interpreter, randomSearch } from "./interpreter.ts";

/** What a run is charged at least, and what the first may take. Every few runs, one may take far more. */
const LEAST_STEPS = 100;
const SHORT_RUN = 3000;
const LONG_RUN_EVERY = 256;

/** By how much runs get longer when one is cut short before it has made a choice. */
const GROWTH = 4;

/** Over this many runs, the values tried spread from the smallest to any. */
const WARM_UP = 200;

function inputsOf(program: Program, log: InputLog | undefined): WitnessInput[] {
  const inputs: WitnessInput[] = [];
  for (let each = log; each !== undefined; each = each.earlier) {
    const { name, at, show = String } = each.input;
    inputs.push({
      name,
      value: show(each.value),
      ...at !== undefined && at.point >= 0 ? program.placeOf(at.point) : {},
    });
  }
  return inputs.reverse();
}

/** What a witness is sought for: the point of an assertion, or the `targetOf` an alarm. */
export type Target = number | string;

/** Alarms of one kind at one place read alike, so one witness serves them all. */
export function targetOf({ kind, file, line, column }: Alarm): Target {
  return JSON.stringify([kind, file, line, column]);
}

/** What a run shows that fails in this way at a node. */
function targetAt(program: Program, kind: string, at: Variant): Target {
  const point = Math.max(nearestPoint(at), 0);
  return kind === "assertion" ? point : targetOf({ ...program.placeOf(point), kind });
}

/**
 * Searches, by seeded random runs of the derived interpreter, for inputs that make the `targets` fail. A run that breaks
 * an assumption shows only that breach, since what follows cannot happen. If `runs` is given, the last of them may take
 * all the steps that are left.
 */
export function findWitnesses(
  interpreter: Interpreter,
  program: Program,
  targets: readonly Target[],
  steps: number,
  deadline: number,
  runs = Infinity,
): Map<Target, WitnessInput[]> {
  const wanted = new Set(targets);
  const found = new Map<Target, WitnessInput[]>();
  const random = new Random(0);
  /** The steps that every run takes before its first choice, as far as they are known. */
  let prefix = 0;
  for (let run = 1, left = steps; run <= runs && left > 0 && wanted.size > 0 && performance.now() < deadline; run++) {
    const allowed = run === runs
      ? left
      : run % LONG_RUN_EVERY === 0
      ? prefix + Math.ceil(left / 4)
      : SHORT_RUN + Math.min(prefix, left);
    const machine = new Machine(program, allowed, deadline);
    const search = randomSearch(program, random, "sampled", random.fraction() * Math.min(1, run / WARM_UP));
    for (const { value, inputs, breach } of interpreter.explore(machine, search)) {
      const fault = breach ?? (value instanceof Halt ? value : undefined);
      const target = fault?.at && targetAt(program, fault.kind, fault.at);
      if (target !== undefined && wanted.delete(target)) found.set(target, inputsOf(program, inputs));
    }
    // A run that chose nothing and ended has shown all that there is.
    if (!machine.committed && !machine.exhausted) break;
    if (!machine.committed) prefix = GROWTH * allowed;
    left -= Math.max(LEAST_STEPS, allowed - machine.steps);
  }
  return found;
}
