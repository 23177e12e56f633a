import type { TraceStep } from "../../model/analysis.ts";
import { Visits } from "../visits.ts";
import { OMITTED, type ValueTable } from "./value_table.ts";

/** A step, with its values as numbers in a `ValueTable`. */
interface LoggedStep extends Omit<TraceStep, "value" | "joined"> {
  /** The value that this part of the head had before the step. */
  readonly previous: number;
  /** The latest value of the head's other part: the result beside an argument, and the argument beside a result. */
  readonly other: number;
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
  /** How many of them were widenings. */
  widenings = 0;
  readonly #values: ValueTable;
  readonly #latest = new Visits(() => ({ argument: OMITTED, result: OMITTED }));

  constructor(values: ValueTable) {
    this.#values = values;
  }

  add(step: TraceStep): void {
    if (step.kind === "widen") this.widenings++;
    if (++this.total > MOST_STEPS) return;
    const latest = this.#latest.of(step);
    const value = this.#values.add(step.value.text);
    const joined = step.joined === undefined ? OMITTED : this.#values.add(step.joined.text);
    const other = latest[step.part === "result" ? "argument" : "result"];
    this.steps.push({ ...step, previous: latest[step.part], other, joined, value });
    latest[step.part] = value;
  }
}
