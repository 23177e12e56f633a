import { childrenOf, type Local, type Routine } from "./code.ts";

/** How much of the JavaScript stack generated code may use, in units of about 100 bytes. */
export const STACK_LIMIT = 3000;

/** Generous: what one activation of the routine takes of `STACK_LIMIT`. */
export function stackWeight(routine: Routine): number {
  const nodes = [routine.body];
  for (const code of nodes) nodes.push(...childrenOf(code));
  return 3 + (nodes.length >> 2);
}

/**
 * JavaScript under construction. It is written from fixed fragments and numbers alone: every other thing that it
 * needs is passed as a value, so no name or text of a user's can become code.
 */
export class Script {
  readonly #lines: string[] = [];
  readonly #values = new Map<unknown, string>();
  readonly #locals = new Map<Local, string>();
  #names = 0;

  /** A new identifier. */
  fresh(prefix: "v" | "L" | "k"): string {
    return `${prefix}${this.#names++}`;
  }

  /** The identifier of a local. */
  local(local: Local): string {
    let name = this.#locals.get(local);
    if (name === undefined) this.#locals.set(local, name = this.fresh("v"));
    return name;
  }

  /** The identifier of a value that the script is given. */
  value(value: unknown): string {
    let name = this.#values.get(value);
    if (name === undefined) this.#values.set(value, name = `c${this.#values.size}`);
    return name;
  }

  write(...lines: string[]): void {
    this.#lines.push(...lines);
  }

  /** Runs the script, which ends by returning its exports. */
  run<Exports>(): Exports {
    const constants = [...this.#values.values()].map((name, i) => `const ${name} = values[${i}];`);
    return new Function("values", ['"use strict";', ...constants, ...this.#lines].join("\n"))([...this.#values.keys()]);
  }
}
