import { OutOfBudget } from "./budget.ts";
import type { Arguments } from "../abstract/passing.ts";
import type { Callable } from "./callable.ts";
import type { Solving } from "./frame.ts";
import { Runtime } from "./runtime.ts";

/** The paper leaves termination to the update functions. A call nested in itself this often has none that work. */
const MOST_NESTED = 1000;

/** The paper's own algorithm. Its answer may be unsound; the analyser checks it with the real solver. */
export class PaperSolver extends Runtime {
  readonly #stacks = new Map<string, { version: number; args: unknown }[]>();

  answer(routine: number, start: () => Arguments | undefined): unknown {
    return this.enter(routine, start);
  }

  protected *call(callable: Callable, given: Arguments): Solving<unknown> {
    const { routine, args: { values: lattice } } = callable;
    const key = `${routine.id}:${callable.keyOf(given)}`;
    const stack = this.#stacks.get(key) ?? [];
    const { version } = this.context;
    const args = lattice.detach(given);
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
    const result = this.isStepwise ? yield { args: given, frame: null } : this.body(callable, given, null); // Spec
    stack.pop();
    if (stack.length === 0) this.#stacks.delete(key);
    return result;
  }
}
