/** Thrown, and caught by the analyser, when an analysis must stop. */
export class OutOfBudget extends Error {}

/** Thrown when no guess at some head passes the closing check. */
export class Unverified extends Error {
  /** `name` is that of the head's function. */
  constructor(name: string) {
    super(`no invariant of \`${name}\` passed the closing check`);
  }
}

/** What the solver charges for a call that it sees. Units are about a microsecond. */
export const CALL_COST = 4;

/** How many units pass between two looks at the clock. */
const SLICE = 500;

/** With no deadline, an analysis still stops once it has taken this many times its work, and at least this long. */
const SLOWEST = 3;
const LEAST_MILLISECONDS = 15_000;

/** The work and the time that an analysis may take. Work is counted, so a limit on it stops every run alike. */
export class Budget {
  spent = 0;
  readonly #work: number;
  readonly #deadline: number;
  #nextLook = 0;

  /** `deadline` is a value of `performance.now()`. */
  constructor(work: number, deadline: number) {
    this.#work = work;
    const allowed = Math.max(LEAST_MILLISECONDS, SLOWEST * work / 1000);
    this.#deadline = deadline === Infinity ? performance.now() + allowed : deadline;
  }

  /** With 0 units it only looks at the clock. That is for a user's own code, whose work is not counted. */
  spend(units: number): void {
    if ((this.spent += units) < this.#nextLook && units > 0) return;
    if (units > 0) this.#nextLook = this.spent + SLICE;
    if (units > 0 && this.spent > this.#work) throw new OutOfBudget("the analysis used up its budget of work");
    if (performance.now() > this.#deadline) throw new OutOfBudget("the analysis ran out of time");
  }
}
