import { sequence, type Syntax } from "../../../lib/mod.ts";
import { LIMITS } from "./limits.ts";
import type { Variable } from "./scope.ts";
import { withStorage } from "./temporaries.ts";
import type { Tokens } from "./tokens.ts";
import type { ScalarType } from "./types.ts";
import type { Storage } from "./unit.ts";
import { assigning, effectsOf, indeterminate, node } from "./values.ts";

/** An automatic variable of the store, linked to the one that was declared before it and is in scope there. */
export interface Local {
  /** The variable. */
  readonly variable: Variable;
  /** Where it is declared. */
  readonly block: Block;
  /** The next one outward. */
  readonly previous: Local | undefined;
}

/** A list of statements: the inside of braces, a branch, or the rest of one of those after a variable length. */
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
  /** The objects that last as long as it does. */
  readonly objects: Storage[];
  /** If it is the rest of another block: the token that declares a name with a variable length. */
  readonly restrictedAt: number | undefined;
  /** How many labels had been defined when it began. */
  readonly earlierLabels: number;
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

/** The `expr` that leaves a variable of the store uninitialised. */
export function forget({ tokens, name, type, at }: Variable): Syntax {
  return effectsOf(assigning(name!, indeterminate(tokens, name!.text, type as ScalarType, at)));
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
  readonly #isEnclosed: boolean;
  #current: Block | undefined;
  #skipped = 0;
  #defined = 0;
  #hasRestriction = false;

  /** `newLabel` gives numbers that are unique in the program. `isEnclosed` is for those of a statement expression. */
  constructor(tokens: Tokens, newLabel: () => number, isEnclosed: boolean) {
    this.#tokens = tokens;
    this.#newLabel = newLabel;
    this.#isEnclosed = isEnclosed;
  }

  /** Whether the innermost block has had a label, from which a run may come here again. */
  get hasLabel(): boolean {
    return this.#defined > this.#current!.earlierLabels;
  }

  #here(): Place {
    return { block: this.#current!, index: this.#current!.items.length, locals: this.locals };
  }

  /** Starts a block that ends at the token `last`. */
  open(last: number, restrictedAt?: number): void {
    const place = this.#current && this.#here();
    const earlierLabels = this.#defined;
    this.#current = {
      place,
      items: [],
      catches: undefined,
      last,
      open: true,
      objects: [],
      restrictedAt,
      earlierLabels,
    };
  }

  /** Adds a statement to the innermost block. */
  add(item: Syntax): void {
    this.#current!.items.push(item);
  }

  /** Adds a variable of the store to it. */
  declare(variable: Variable): void {
    let block = this.#current!;
    while (block.restrictedAt !== undefined) block = block.place!.block;
    this.locals = { variable, block, previous: this.locals };
  }

  /** Adds an object to it. */
  keep(object: Storage): void {
    this.#current!.objects.push(object);
  }

  /** The name at the token `at` has a variable length, so no jump may enter the rest of the block. */
  restrict(at: number, object?: Storage): void {
    this.#hasRestriction = true;
    this.open(this.#current!.last, at);
    if (object) this.keep(object);
  }

  /** Rejects a jump to `target`, or to here, from the token `from` if it enters the scope of a variable length. */
  checkEntry(from: number, target: Place = this.#here()): void {
    if (!this.#hasRestriction) return;
    for (let block: Block | undefined = target.block; block; block = block.place?.block) {
      const at = block.restrictedAt;
      if (at === undefined || (from > at && from <= block.last)) continue;
      this.#tokens.invalid(
        `this jumps into the scope of \`${this.#tokens.texts[at]}\`, whose length is variable`,
        from,
      );
    }
  }

  /** Ends the innermost block. A function's outermost block does not end its variables of the store. */
  close(): Syntax {
    for (;;) {
      const block = this.#current!;
      const body = withStorage(block.objects, inOrder(withCatches(block)));
      block.open = false;
      this.#current = block.place?.block;
      if (block.restrictedAt === undefined) return this.#ended(block, body);
      this.add(body);
    }
  }

  #ended(block: Block, body: Syntax): Syntax {
    if (!block.place) {
      for (const [name, { target, waiting }] of this.#labels) {
        if (target) continue;
        if (this.#isEnclosed) this.#tokens.refuse("a jump out of a statement expression", waiting[0].at);
        this.#tokens.invalid(`there is no label \`${name}\``, waiting[0].at);
      }
      if (!this.#isEnclosed) return body;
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
    this.#defined++;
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
    this.checkEntry(at, target);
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
      steps.push(node("Eval", forget(local.variable)));
    }
    const { tag, args } = inOrder(steps.reverse());
    Object.assign(goto, { tag, args });
  }
}
