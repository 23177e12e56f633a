/** What names mean. */
import type { InputError, Integer, Name, ParserAssumption, Syntax } from "../../../lib/mod.ts";
import type { Origin } from "../../primitives/memory/mod.ts";
import type { Callable } from "../host_values.ts";
import type { CheckKind } from "./built_ins.ts";
import type { Text } from "./literals.ts";
import type { Tokens } from "./tokens.ts";
import type { Definition } from "./tree.ts";
import type { FunctionType, IntegerType, Qualified, Type } from "./types.ts";
import type { Value } from "./values.ts";

/** A host value while it is being filled in. */
export type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

/** A variable of the user's, or an object with no name, such as a string literal. */
export interface Variable extends Qualified {
  /** Tells it from other entities. */
  readonly kind: "variable";
  /** A later declaration, or its initialiser, may give an array its length. */
  type: Type;
  /** Whether it is an object of the memory. If not, it is a variable of the store. */
  readonly inMemory: boolean;
  /** Its leaf in the tree; for an automatic object, the hidden pointer to it. A lasting object has none. */
  readonly name?: Name;
  /** What makes the object. */
  readonly origin?: Draft<Origin>;
  /** Its translation unit's. */
  readonly tokens: Tokens;
  /** The token that first declares it. */
  readonly at: number;
  /** Whether it lives as long as the program: a global, a static local, a string or a function. */
  readonly lasting: boolean;
  /** Whether other files can name it: a global that is not `static`. */
  external?: boolean;
  /** Whether an expression has named it yet. */
  mentioned: boolean;
  /** Whether a pointer may lead to it. */
  escapes?: boolean;
  /** For a lasting variable, the translation unit that defines it, if any does. */
  definedIn?: Tokens;
  /** For a lasting variable, whether it has an initialiser. */
  isInitialised?: boolean;
  /** For a lasting number in the store, the value of its initialiser. */
  initial?: Integer;
  /** For a lasting pointer in the store that is `const`: its initialiser, which stands for it wherever it is read. */
  target?: Value<Type>;
  /** The `expr`s that do what `initial` cannot: they store pointers, or let the semantics judge an overflow. */
  setup?: readonly Syntax[];
  /** What its initialiser assumes. */
  assumptions?: readonly ParserAssumption[];
  /** Its size, where its initialiser gives elements to a flexible array member. */
  size?: number;
  /** Its characters, if it is a string literal. */
  text?: Text;
  /** The function whose address it is. */
  routine?: Routine;
  /** Why it cannot be used, if its initialiser is outside the subset. */
  refusal?: InputError;
}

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
  /** Divides by zero, shifts too far, or misuses memory. */
  Traps = 16,
  Overflows = 32,
  /** Reads through a pointer. */
  Loads = 64,
  /** Writes through a pointer. */
  Stores = 128,
}

/** What some code may do: that of a function, of a call through a pointer, or of a statement expression. */
export interface Effects {
  /** The `Hazard`s of its own text; at the end, also those of all that it may call. */
  hazards: number;
  /** The code that calls it. */
  readonly callers: Set<Effects>;
  /** The variables from outside that its own text uses; at the end, also those of all that it may call. */
  readonly touched: Set<Variable>;
  /** Those of `touched` that may be written. */
  readonly written: Set<Variable>;
}

/** The effects of code that is still to be translated. */
export function noEffects(): Effects {
  return { hazards: 0, callers: new Set(), touched: new Set(), written: new Set() };
}

/** A function, with or without a body. */
export interface Routine extends Effects {
  /** Tells it from other entities. */
  readonly kind: "function";
  /** Its name. */
  readonly text: string;
  /** Absent if it is never declared. */
  signature?: FunctionType;
  /** Declared never to return. */
  noreturn?: boolean;
  /** Declared by a built-in header. */
  inLibrary?: boolean;
  /** Declared `static`. */
  internal?: boolean;
  /** Whether another definition may replace its own, which is `inline` or weak; or if it has none, whether it is weak. */
  isWeak?: boolean;
  /** Present if its body only spells out a check. */
  check?: CheckingFunction;
  /** What its body does, once that has been asked. */
  deed?: Deed;
  /** Whether its own body calls `exit`. */
  exits?: boolean;
  /** Its text, if it has a body. */
  definition?: Definition;
  /** Present if calls run its body. They do not if it spells out a built-in, or if each call gets its own instance. */
  callable?: Draft<Callable>;
  /** The object that a pointer to it points to, once one is made. */
  object?: Variable;
  /** What its body assumes. That is stated if a run can reach it. */
  readonly assumptions: ParserAssumption[];
  /** Why it cannot be called, if it is outside the subset. */
  refusal?: InputError;
}

/** A function of which nothing is known yet. */
export function newRoutine(text: string): Routine {
  return { kind: "function", text, assumptions: [], ...noEffects() };
}

/** What a name stands for. A `refused` one has a declaration that is outside the subset, and so cannot be used. */
export type Entity =
  | Variable
  | Routine
  | { readonly kind: "constant"; readonly type: IntegerType; readonly value: Integer }
  | { readonly kind: "type"; readonly meaning: Qualified }
  | { readonly kind: "refused"; readonly message: string };

interface Binding {
  readonly entity: Entity;
  readonly at: number;
  readonly depth: number;
  readonly outer: Binding | undefined;
  /** How many variables have this name here, the shadowed ones too. */
  readonly variables: number;
}

/** The names in scope. A tag is bound with its keyword, as `enum tag`. */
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

  /** Leaves every block, as is needed after a refusal. */
  closeAll(): void {
    while (!this.atFileLevel) this.close();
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
