import type { TraceStep } from "../model/analysis.ts";

/** What tells the head of a step from every other. */
export function headOf(step: TraceStep): string {
  return `${step.function} ${step.point}`;
}

/** Something for each visit of a head, from its "enter" to its "stable". Visits of one head nest, in other contexts. */
export class Visits<T> {
  readonly #open = new Map<string, T[]>();
  readonly #start: () => T;

  constructor(start: () => T) {
    this.#start = start;
  }

  /** That of a step's visit. It must be asked once for each step, in their order. */
  of(step: TraceStep): T {
    const open = this.#open.get(headOf(step)) ?? [];
    this.#open.set(headOf(step), open);
    if (step.kind === "enter" || open.length === 0) open.push(this.#start());
    return step.kind === "stable" ? open.pop()! : open[open.length - 1];
  }
}
