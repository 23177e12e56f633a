import { childrenOf, type Routine } from "./code.ts";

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
 * needs is an `Import`, passed as a value, so no name or text of a user's can become code.
 */
export class Script<Import> {
  readonly #lines: string[] = [];
  readonly #imports: Import[] = [];
  readonly #importNames = new Map<unknown, Map<string, string>>();
  #names = 0;

  /** A new identifier. */
  fresh(prefix: "v" | "L" | "k"): string {
    return `${prefix}${this.#names++}`;
  }

  /** The identifier of a value supplied at link time. Equal `owner` and `purpose` share one. */
  import(owner: unknown, purpose: string, request: Import): string {
    let names = this.#importNames.get(owner);
    if (names === undefined) this.#importNames.set(owner, names = new Map());
    let name = names.get(purpose);
    if (name === undefined) names.set(purpose, name = `c${this.#imports.push(request) - 1}`);
    return name;
  }

  write(...lines: string[]): void {
    this.#lines.push(...lines);
  }

  /** Compiles the script, which ends by returning its exports. The result links it, as often as needed. */
  compile<Exports>(): (resolve: (request: Import) => unknown) => Exports {
    const imports = this.#imports.map((_, i) => `const c${i} = imports[${i}];`);
    const link = new Function("imports", ['"use strict";', ...imports, ...this.#lines].join("\n"));
    return (resolve) => link(this.#imports.map(resolve)) as Exports;
  }
}
