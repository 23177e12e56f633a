/** How much of a semantics the walks have been through. */
import { LineIndex } from "../model/source.ts";
import { childrenOf, type Code, FAIL, type SwitchCase } from "../staging/code.ts";
import type { Stage } from "../staging/stage.ts";
import type { Coverage } from "./validation.ts";

/** Counts the rules that are taken. A rule is an arm of a `match` on the program. */
export class RuleCounter {
  /** The programs that have been run, and those of which some run came to an end. */
  programs = 0;
  ended = 0;
  /** Staging may copy an arm, so rules are told apart by their names. */
  readonly #names = new Map<SwitchCase, string>();
  readonly #reached = new Set<string | undefined>();

  constructor({ routines, programSorts }: Stage) {
    const lines = new Map<unknown, LineIndex>();
    const pending: Code[] = routines.map(({ body }) => body);
    for (const code of pending) {
      pending.push(...childrenOf(code));
      if (code.kind !== "switch" || code.span === undefined || !programSorts.has(code.local.sort)) continue;
      const { source, start } = code.span;
      if (!lines.has(source)) lines.set(source, new LineIndex(source.text));
      const place = `${source.file}:${lines.get(source)!.position(start).line}`;
      for (const arm of code.cases) {
        if (arm.body !== FAIL) this.#names.set(arm, `${code.local.sort.cases[arm.tag].name} (${place})`);
      }
    }
  }

  take(arm: SwitchCase): void {
    this.#reached.add(this.#names.get(arm));
  }

  get coverage(): Coverage {
    const rules = [...new Set(this.#names.values())];
    const unreached = rules.filter((rule) => !this.#reached.has(rule));
    return { programs: this.programs, ended: this.ended, rules: rules.length, unreached };
  }
}

/** Whether so little was run that finding no counterexample says little. */
export function isThin({ programs, ended, rules, unreached }: Coverage): boolean {
  return 2 * unreached.length > rules || (programs > 0 && ended === 0);
}
