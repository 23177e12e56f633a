import type { TraceStep } from "../../model/analysis.ts";
import { Visits } from "../visits.ts";
import { OMITTED, type ValueTable } from "./value_table.ts";

/** A step, with its values as numbers in a `ValueTable`. */
interface LoggedStep extends Omit<TraceStep, "value" | "joined"> {
  /** The value that this part of the head had before the step. */
  readonly previous: number;
  readonly joined: number;
  readonly value: number;
}

/** How many steps a page holds. */
const MOST_STEPS = 50_000;

/** The first steps of an iteration, kept compactly as they come. */
export class StepLog {
  readonly steps: LoggedStep[] = [];
  /** How many steps there were, kept or not. */
  total = 0;
  readonly #values: ValueTable;
  readonly #latest = new Visits(() => ({ argument: OMITTED, result: OMITTED }));

  constructor(values: ValueTable) {
    this.#values = values;
  }

  add(step: TraceStep): void {
    if (++this.total > MOST_STEPS) return;
    const latest = this.#latest.of(step);
    const value = this.#values.add(step.value.text);
    const joined = step.joined === undefined ? OMITTED : this.#values.add(step.joined.text);
    this.steps.push({ ...step, previous: latest[step.part], joined, value });
    latest[step.part] = value;
  }
}
