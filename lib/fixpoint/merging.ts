/** Calls whose visits are merged: one summary serves them all, and is computed again when their arguments grow. */
import type { AnalysisContext } from "../abstract/findings.ts";
import type { Args, Callable } from "./callable.ts";
import type { Entry, Summary } from "./frame.ts";
import { ENTRY, isCovered } from "./partitions.ts";

/** How often, in one pass, a shared function is analysed again as soon as a call gives it something new. */
const PROMPT_GROWTHS = 24;

export class Merging {
  /** The program points of the functions that the closing pass has analysed for more than some call's own arguments. */
  readonly points = new Set<number>();
  readonly #context: AnalysisContext;
  readonly #joins: number;
  readonly #shares: boolean;

  /** What enters a call grows `joins` times by a join, and is then widened. If it `shares`, every call is merged. */
  constructor(context: AnalysisContext, joins: number, shares: boolean) {
    this.#context = context;
    this.#joins = joins;
    this.#shares = shares;
  }

  /** The arguments of a call together with those of its earlier visits. */
  merge({ args: lattice }: Callable, entry: Entry, args: Args): Args {
    const earlier = entry.merged?.solution.entry ?? entry.backlog?.args;
    if (earlier === undefined) return args;
    if (lattice.leq(args, earlier)) return earlier;
    const joined = lattice.join(earlier, args);
    return ++entry.growths > this.#joins ? lattice.widen(earlier, joined) : joined;
  }

  /**
   * A shared function that many calls each give something new would be analysed again for each. Past a bound, such a call
   * only adds to a backlog, and goes on with the result so far. That makes the pass stale, and the next one analyses the
   * function once for the whole backlog.
   */
  putsOff({ args: lattice }: Callable, entry: Entry, args: Args): boolean {
    if (!this.#shares || entry.merged === undefined || entry.growths < PROMPT_GROWTHS) return false;
    const { args: earlier, growths } = entry.backlog ?? { args: entry.merged.solution.entry, growths: 0 };
    const joined = lattice.join(lattice.join(earlier, entry.merged.solution.entry), args);
    entry.backlog = {
      args: growths > this.#joins ? lattice.widen(earlier, joined) : joined,
      growths: growths + 1,
    };
    return this.#context.stale = true;
  }

  /** Notes a call of a function whose earlier visits had arguments that it does not have. */
  note(callable: Callable, { merged }: Entry, args: Args): void {
    if (merged === undefined || !callable.always || !this.#context.closing) return;
    const point = callable.pointOf(args.value)?.point ?? -1;
    if (point >= 0 && !this.points.has(point) && !callable.args.leq(merged.solution.entry, args)) {
      this.points.add(point);
    }
  }

  /** The one solution for all visits, if it contains these arguments. */
  summaryFor({ merged }: Entry, { args: lattice }: Callable, args: Args): Summary | undefined {
    if (merged === undefined) return undefined;
    const { entry, parts } = merged.solution;
    return lattice.leq(args, entry) || isCovered(lattice, ENTRY, args, parts) ? merged : undefined;
  }
}
