import type { Variable } from "../pending.ts";

/** A variable, with what has been seen of its uses. That is complete once its scope has been expanded. */
export interface Binding extends Variable {
  /** How many procedures are around it. */
  readonly level: number;
  isAssigned: boolean;
  /** False until the end of its definition. */
  isDefined: boolean;
  isMentionedEarly: boolean;
}

/** Resolves names to variables, of which each binding has its own. */
export class Scope {
  /** By index. */
  readonly variables: Binding[] = [];
  /** For each name, its bindings, the innermost last. */
  readonly #visible = new Map<string, Binding[]>();
  /** The free variables of the procedures around the current place, the innermost last. */
  readonly #free: Set<Binding>[] = [];

  /** A variable that is visible until it is closed. One that a `body` defines starts undefined. */
  open(text: string, body?: number): Binding {
    const [index, level, isDefined] = [this.variables.length, this.#free.length, body === undefined];
    const variable = { index, text, body, level, isAssigned: false, isDefined, isMentionedEarly: false };
    this.variables.push(variable);
    const bindings = this.#visible.get(text);
    if (bindings === undefined) this.#visible.set(text, [variable]);
    else bindings.push(variable);
    return variable;
  }

  close(variables: readonly Binding[]): void {
    for (const { text } of variables) this.#visible.get(text)!.pop();
  }

  find(text: string): Binding | undefined {
    return this.#visible.get(text)?.at(-1);
  }

  /** Notes a use of the variable at the current place. */
  mention(variable: Binding): Binding {
    variable.isMentionedEarly ||= !variable.isDefined;
    for (let i = this.#free.length - 1; i >= variable.level && !this.#free[i].has(variable); i--) {
      this.#free[i].add(variable);
    }
    return variable;
  }

  enterProcedure(): void {
    this.#free.push(new Set());
  }

  /** Gives its free variables. */
  leaveProcedure(): Binding[] {
    return [...this.#free.pop()!];
  }
}
