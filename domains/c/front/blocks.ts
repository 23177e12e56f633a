import { sequence, type Syntax } from "../../../lib/mod.ts";
import { LIMITS } from "./limits.ts";
import type { Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import { anyValue, node } from "./values.ts";

/** An automatic variable, linked to the one that was declared before it and is in scope there. */
export interface Local {
  /** The variable. */
  readonly variable: Variable;
  /** Where it is declared. */
  readonly block: Block;
  /** The next one outward. */
  readonly previous: Local | undefined;
}

/** A list of statements: the inside of braces, or a branch. */
export interface Block {
  /** The item of the enclosing block that holds it. */
  readonly place: Place | undefined;
  /** Translated so far. */
  readonly items: Syntax[];
  /** For each label, the first and last of the items that its `Catch` must enclose. */
  catches: Map<number, { from: number; to: number }> | undefined;
  /** Its last token. */
  readonly last: number;
  /** Whether items are still being added. */
  open: boolean;
}

/** The position of a statement. */
export interface Place {
  /** The list that it is in. */
  readonly block: Block;
  /** Its index there. */
  readonly index: number;
  /** The innermost variable in scope. */
  readonly locals: Local | undefined;
}

interface Label {
  readonly number: number;
  target?: Place;
  /** The gotos that came before it. */
  readonly waiting: Jump[];
}

interface Jump {
  readonly place: Place;
  readonly at: number;
  readonly goto: Syntax;
}

/** The statements in order, or `Skip`. */
export function inOrder(items: readonly Syntax[]): Syntax {
  return items.length === 0 ? node("Skip") : sequence("Seq", items);
}

/** Gives the variable any value of its type. */
export function forget(tokens: Tokens, { name, type, at }: Variable): Syntax {
  return node("Eval", node("Assign", name, anyValue(tokens, name.text, type, at)));
}

/** Wraps each run of items in its `Catch`. A run that overlaps an earlier one grows to the left, to hold it. */
function withCatches({ items, catches }: Block): Syntax[] {
  if (!catches) return items;
  const runs = [...catches].sort(([, a], [, b]) => a.to - b.to || b.from - a.from);
  const groups: Syntax[] = [];
  const ends: number[] = [];
  let next = 0;
  for (const [label, { from, to }] of runs) {
    for (; next <= to; next++) {
      groups.push(items[next]);
      ends.push(next);
    }
    const start = ends.findLastIndex((end) => end < from) + 1;
    groups.push(node("Catch", label, inOrder(groups.splice(start))));
    ends.splice(start, Infinity, to);
  }
  return groups.concat(items.slice(next));
}

/**
 * The blocks of one function, with its labels and gotos. A goto is caught in the innermost block that also holds its
 * label, so that it ends no variable that is in scope at both. A label so has one `Catch` for each such block.
 */
export class Blocks {
  /** The innermost variable in scope. */
  locals: Local | undefined;
  readonly #tokens: Tokens;
  readonly #newLabel: () => number;
  readonly #labels = new Map<string, Label>();
  #current: Block | undefined;
  #skipped = 0;

  /** `newLabel` gives numbers that are unique in the program. */
  constructor(tokens: Tokens, newLabel: () => number) {
    this.#tokens = tokens;
    this.#newLabel = newLabel;
  }

  #here(): Place {
    return { block: this.#current!, index: this.#current!.items.length, locals: this.locals };
  }

  /** Starts a block that ends at the token `last`. Gives the list that its statements go in. */
  open(last: number): Syntax[] {
    this.#current = { place: this.#current && this.#here(), items: [], catches: undefined, last, open: true };
    return this.#current.items;
  }

  /** Adds a variable to the innermost block. */
  declare(variable: Variable): void {
    this.locals = { variable, block: this.#current!, previous: this.locals };
  }

  /** Ends the innermost block. A function's outermost block does not end its variables. */
  close(): Syntax {
    const block = this.#current!;
    const body = inOrder(withCatches(block));
    block.open = false;
    this.#current = block.place?.block;
    if (!block.place) {
      for (const [name, { target, waiting }] of this.#labels) {
        if (!target) this.#tokens.invalid(`there is no label \`${name}\``, waiting[0].at);
      }
      return body;
    }
    const names = [];
    for (; this.locals?.block === block; this.locals = this.locals.previous) names.push(this.locals.variable.name);
    return names.length === 0 ? body : node("Block", names.reverse(), body);
  }

  #label(name: string): Label {
    if (!this.#labels.has(name)) this.#labels.set(name, { number: this.#newLabel(), waiting: [] });
    return this.#labels.get(name)!;
  }

  /** The next item is the label `name`, written at the token `at`. Gives its number. */
  label(name: string, at: number): number {
    const label = this.#label(name);
    if (label.target) this.#tokens.invalid(`the label \`${name}\` is already defined`, at);
    label.target = this.#here();
    for (const jump of label.waiting) this.#connect(label, jump, jump.place);
    return label.number;
  }

  /** The next item is a goto at the token `at`. `make` builds its node, which may later grow in place. */
  goto(name: string, at: number, make: (label: number) => Syntax): Syntax {
    const label = this.#label(name);
    const jump = { place: this.#here(), at, goto: make(label.number) };
    if (label.target) this.#connect(label, jump, label.target);
    else label.waiting.push(jump);
    return jump.goto;
  }

  /** Joins a goto and its label, of which one is here and the other at `earlier`. */
  #connect({ number, target }: Label, { at, goto }: Jump, earlier: Place): void {
    while (!earlier.block.open) earlier = earlier.block.place!;
    const catches = earlier.block.catches ??= new Map();
    const from = Math.min(earlier.index, catches.get(number)?.from ?? Infinity);
    catches.set(number, { from, to: earlier.block.items.length });

    const steps = [node("Goto", number)];
    let local = target!.locals;
    for (; local && (at < local.variable.at || at > local.block.last); local = local.previous) {
      if (++this.#skipped > LIMITS.skippedDeclarations) {
        this.#tokens.fail("limit", `gotos jump past more than ${LIMITS.skippedDeclarations} declarations in all`, at);
      }
      steps.push(forget(this.#tokens, local.variable));
    }
    const { tag, args } = inOrder(steps.reverse());
    Object.assign(goto, { tag, args });
  }
}
