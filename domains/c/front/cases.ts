import type { Integer, Syntax } from "../../../lib/mod.ts";
import type { Blocks } from "./blocks.ts";
import type { Variable } from "./scope.ts";
import type { Evaluator } from "./specifiers.ts";
import type { Expression } from "./tree.ts";
import type { IntegerType } from "./types.ts";
import type { Frame } from "./unit.ts";
import { converted, node } from "./values.ts";

interface Case {
  readonly low: Integer;
  readonly high: Integer;
  readonly label: number;
  readonly at: number;
}

/** The cases of one `switch`. */
export class Cases {
  /** The variables whose declarations some case comes after. */
  readonly skipped: Set<Variable> = new Set();
  readonly #frame: Frame;
  readonly #evaluator: Evaluator;
  readonly #blocks: Blocks;
  readonly #at: number;
  readonly #type: IntegerType;
  readonly #cases: Case[] = [];
  #default: number | undefined;

  /** For the `switch` at the token `at`, whose value has `type`. */
  constructor(frame: Frame, evaluator: Evaluator, blocks: Blocks, at: number, type: IntegerType) {
    this.#frame = frame;
    this.#evaluator = evaluator;
    this.#blocks = blocks;
    this.#at = at;
    this.#type = type;
  }

  /** Enters the case at the token `at`, which is `default` if it has no value. Gives its label. */
  add(value: Expression | null, end: Expression | null, at: number): number {
    const { linker, tokens } = this.#frame;
    const label = linker.labels++;
    const constant = (source: Expression): Integer =>
      converted(this.#evaluator.constant(source, "a case"), this.#type).constant!;
    if (value) {
      const low = constant(value);
      const high = end ? constant(end) : low;
      if (low <= high) this.#cases.push({ low, high, label, at });
    } else if (this.#default === undefined) this.#default = label;
    else tokens.invalid("this switch already has a default", at);
    this.#blocks.checkEntry(this.#at);
    let local = this.#blocks.locals;
    for (; local && local.variable.at > this.#at && !this.skipped.has(local.variable); local = local.previous) {
      this.skipped.add(local.variable);
    }
    return label;
  }

  /** The semantics' `cases`, once all have been entered. */
  table(): Syntax {
    const sorted = this.#cases.toSorted((a, b) => a.low < b.low ? -1 : Number(a.low > b.low));
    for (const [index, { low, at }] of sorted.slice(1).entries()) {
      if (low > sorted[index].high) continue;
      this.#frame.tokens.invalid(`this switch already has the case ${low}`, Math.max(at, sorted[index].at));
    }
    return this.#cases.reduceRight(
      (rest, { low, high, label }) =>
        low === high ? node("Case", low, label, rest) : node("Cases", low, high, label, rest),
      this.#default === undefined ? node("NoDefault") : node("Default", this.#default),
    );
  }
}
