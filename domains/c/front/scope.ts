/** What names mean. */
import type { Integer, Name, Syntax } from "../../../lib/mod.ts";
import type { Callable } from "../host_values.ts";
import type { CheckKind } from "./built_ins.ts";
import type { Definition } from "./tree.ts";
import type { IntegerType, Type } from "./types.ts";

/** A type with its qualifiers. */
export interface Qualified<T extends Type = Type> {
  /** Without qualifiers. */
  readonly type: T;
  /** `volatile`. */
  readonly volatile: boolean;
  /** `const`. */
  readonly readOnly: boolean;
}

/** A variable of the user's. */
export interface Variable extends Qualified<IntegerType> {
  /** Tells it from other entities. */
  readonly kind: "variable";
  /** Its leaf in the tree. */
  readonly name: Name;
  /** The token that first declares it. */
  readonly at: number;
  /** Whether it lives as long as the program: a global or a static local. */
  readonly lasting: boolean;
  /** Whether other files can name it: a global that is not `static`. */
  external?: boolean;
  /** Whether an expression has named it yet. */
  mentioned: boolean;
  /** For a lasting variable, whether some declaration defines it. */
  defined: boolean;
  /** For a lasting variable, the value of its initialiser. */
  initial: Integer | undefined;
  /** That initialiser, if it overflows: the semantics then says what it gives. */
  overflowing?: Syntax;
}

/** The types that a function takes and gives. */
export interface Signature {
  /** `void` for none. */
  readonly result: Type;
  /** Empty also where they are not stated. */
  readonly parameters: readonly Type[];
}

/** A `Callable` while its lists are being filled. */
export type Draft = { -readonly [Key in keyof Callable]: Callable[Key] };

/** What a piece of code does, as far as it matters to an assertion that a program spells out. */
export interface Deed {
  /** `spins` is `L: goto L;`, and `other` is all that is not understood. */
  readonly ending: "goes on" | "fails" | "stops" | "spins" | "other";
  /** Whether it prints on its way. */
  readonly prints: boolean;
}

/** A function that does no more than check one of its arguments. */
export interface CheckingFunction {
  /** The check. */
  readonly kind: CheckKind;
  /** The position of the argument. */
  readonly index: number;
}

/** What evaluating something may do beside giving a value and changing variables. A set of these is their sum. */
export const enum Hazard {
  /** Ends the run, or drops it, with nothing at fault. */
  Quits = 1,
  /** Ends the run with a result. */
  Exits = 2,
  Hangs = 4,
  Asserts = 8,
  /** Divides by zero, or shifts too far. */
  Traps = 16,
  Overflows = 32,
}

/** A function, with or without a body. */
export interface Routine {
  /** Tells it from other entities. */
  readonly kind: "function";
  /** Absent if it is never declared. */
  signature?: Signature;
  /** Declared never to return. */
  noreturn?: boolean;
  /** Declared by a built-in header. */
  inLibrary?: boolean;
  /** Declared `static`. */
  internal?: boolean;
  /** Present if its body only spells out a check. */
  check?: CheckingFunction;
  /** What its body does, once that has been asked. */
  deed?: Deed;
  /** The `Hazard`s of its body; at the end, also those of all that it may call. */
  hazards: number;
  /** Whether its own body calls `exit`. */
  exits?: boolean;
  /** Its text, if it has a body. */
  definition?: Definition;
  /** Present if calls run its body, which they do not if it is a built-in that the program spells out. */
  callable?: Draft;
  /** The functions whose bodies call it. */
  readonly callers: Set<Routine>;
  /** The lasting variables that its body names; at the end, also those of all that it may call. */
  readonly touched: Set<Variable>;
  /** Those of `touched` that may be written. */
  readonly written: Set<Variable>;
}

/** What a name stands for. A `foreign` one may be declared but not used, like `argv`. A `string` may be printed. */
export type Entity =
  | Variable
  | Routine
  | { readonly kind: "constant"; readonly value: Integer }
  | { readonly kind: "type"; readonly meaning: Qualified }
  | { readonly kind: "string" }
  | { readonly kind: "foreign"; readonly construct: string };

interface Binding {
  readonly entity: Entity;
  readonly at: number;
  readonly depth: number;
  readonly outer: Binding | undefined;
  /** How many variables have this name here, the shadowed ones too. */
  readonly variables: number;
}

/** The names in scope. A tag of an enumeration is bound as `enum tag`. */
export class Scope {
  readonly #bindings = new Map<string, Binding | undefined>();
  readonly #bound: string[] = [];
  readonly #marks: number[] = [];

  /** Whether no block is open. */
  get atFileLevel(): boolean {
    return this.#marks.length === 0;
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

  /** Binds a name from the token `at` to the end of the innermost block. */
  bind(text: string, entity: Entity, at: number): void {
    const outer = this.#bindings.get(text);
    const variables = (outer?.variables ?? 0) + Number(entity.kind === "variable");
    this.#bindings.set(text, { entity, at, depth: this.#marks.length, outer, variables });
    this.#bound.push(text);
  }

  /** What the name means at the token `at`. */
  find(text: string, at: number): Entity | undefined {
    const binding = this.#bindings.get(text);
    return binding !== undefined && binding.at <= at ? binding.entity : undefined;
  }

  /** What the innermost block itself binds the name to. */
  findInBlock(text: string): Entity | undefined {
    const binding = this.#bindings.get(text);
    return binding?.depth === this.#marks.length ? binding.entity : undefined;
  }

  /** How reports show a variable that is declared now: with a suffix if it shadows another. */
  displayText(text: string): string {
    const shadowed = this.#bindings.get(text)?.variables ?? 0;
    return shadowed === 0 ? text : `${text}#${shadowed + 1}`;
  }
}
