import { OutOfBudget } from "./budget.ts";
import type { Args, Callable } from "./callable.ts";
import type { Solving } from "./frame.ts";
import { Runtime } from "./runtime.ts";

/** The paper leaves termination to the update functions. A call nested in itself this often has none that work. */
const MOST_NESTED = 1000;

/** The paper's own algorithm. Its answer may be unsound; the analyser checks it with the real solver. */
export class PaperSolver extends Runtime {
  readonly #stacks = new Map<string, { version: number; args: Args }[]>();

  answer(routine: number, args: Args): unknown {
    return this.enter(routine, args);
  }

  protected *call(callable: Callable, given: Args): Solving<unknown> {
    const { routine, args: lattice } = callable;
    const key = `${routine.id}:${callable.keyOf(given)}`;
    const stack = this.#stacks.get(key) ?? [];
    const { version } = this.context;
    const args = lattice.forget(given);
    if (stack.length > 0) this.iterations++;
    // Spec-Loop
    if (
      stack.some((call) => call.version === version && lattice.leq(args, call.args) && lattice.leq(call.args, args))
    ) {
      return undefined;
    }
    if (stack.length >= MOST_NESTED) {
      throw new OutOfBudget(`the paper's algorithm does not stop on \`${routine.name}\``);
    }
    this.#stacks.set(key, stack);
    stack.push({ version, args });
    const result = this.isStepwise ? yield { args, frame: null } : this.body(callable, args, null); // Spec
    stack.pop();
    if (stack.length === 0) this.#stacks.delete(key);
    return result;
  }
}
