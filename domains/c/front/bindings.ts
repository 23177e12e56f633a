import type { Addressed, Specifier } from "./tree.ts";

/** The names of types that need no declaration. A program may declare them otherwise, as old headers do. */
const BUILT_IN_TYPES = /^(?:bool|_Float(?:16|32x?|64x?|128)|__float(?:80|128)|__u?int128_t|__builtin_va_list)$/;

interface Binding {
  readonly isType: boolean;
  /** The token that declares it, unless it is a global. */
  readonly local: number | undefined;
  readonly outer: Binding | undefined;
}

/** What the grammar knows of names: which are types, and which variables have their address taken. */
export class Bindings {
  /** So far. */
  readonly addressed: Addressed = { locals: new Set(), globals: new Set() };
  readonly #texts: readonly string[];
  readonly #bindings = new Map<string, Binding | undefined>();
  readonly #bound: string[] = [];
  readonly #marks: number[] = [];

  /** `texts` are the spellings of the tokens. */
  constructor(texts: readonly string[]) {
    this.#texts = texts;
  }

  /** Enters a block. */
  open(): void {
    this.#marks.push(this.#bound.length);
  }

  /** Leaves a block. */
  close(): void {
    for (const mark = this.#marks.pop()!; this.#bound.length > mark;) {
      const text = this.#bound.pop()!;
      this.#bindings.set(text, this.#bindings.get(text)!.outer);
    }
  }

  /** Declares the name at a token, if there is one. It gives `true` so that it can stand as a predicate. */
  declare(at: number | null, specifiers: readonly Specifier[] = []): true {
    if (at === null) return true;
    const has = (word: string): boolean => specifiers.some((specifier) => this.#texts[specifier.at] === word);
    const text = this.#texts[at];
    const local = this.#marks.length === 0 || has("extern") ? undefined : at;
    this.#bindings.set(text, { isType: has("typedef"), local, outer: this.#bindings.get(text) });
    this.#bound.push(text);
    return true;
  }

  /** Whether the name is that of a type here. */
  isType(text: string): boolean {
    return this.#bindings.get(text)?.isType ?? BUILT_IN_TYPES.test(text);
  }

  /** Notes that `&` stands before the name. */
  takeAddress(text: string): void {
    const local = this.#bindings.get(text)?.local;
    if (local === undefined) this.addressed.globals.add(text);
    else this.addressed.locals.add(local);
  }
}
