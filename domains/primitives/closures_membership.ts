import type { Address } from "./closures_addresses.ts";

/** The claim that one concrete object is among those that one address stands for. */
interface Goal {
  readonly check: () => boolean;
  /** True until it is refuted. */
  holds: boolean;
  /** The goals whose checks have assumed it. */
  readonly users: Set<Goal>;
}

/**
 * Decides membership in γ for objects that hold other objects. It computes a greatest fixpoint with a worklist, so
 * depth takes no stack, a shared object is one goal, and a cycle ends.
 */
export class Membership {
  readonly #goals = new Map<object, Map<Address, Goal>>();
  readonly #pending: Goal[] = [];
  #current: Goal | undefined;

  /** Whether `address` stands for `object`. `check` tests one level, and asks this method of what the object holds. */
  holds(object: object, address: Address, check: () => boolean): boolean {
    let goals = this.#goals.get(object);
    if (goals === undefined) this.#goals.set(object, goals = new Map());
    let goal = goals.get(address);
    if (goal === undefined) {
      goals.set(address, goal = { check, holds: true, users: new Set() });
      this.#pending.push(goal);
    }
    if (this.#current === undefined) this.#solve();
    else goal.users.add(this.#current);
    return goal.holds;
  }

  #solve(): void {
    try {
      while ((this.#current = this.#pending.pop()) !== undefined) {
        const goal = this.#current;
        if (!goal.holds || goal.check()) continue;
        goal.holds = false;
        for (const user of goal.users) this.#pending.push(user);
      }
    } finally {
      this.#current = undefined;
      this.#pending.length = 0;
      this.#goals.clear();
    }
  }
}
