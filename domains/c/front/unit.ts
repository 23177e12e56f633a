import type { Name } from "../../../lib/mod.ts";
import { type Qualified, type Routine, Scope, type Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Enumeration, Expression } from "./tree.ts";
import type { IntegerType } from "./types.ts";

/** An expression that may depend on the order of evaluation. */
export interface Suspect {
  /** The whole expression. */
  readonly root: Expression;
  /** The function that it is in. */
  readonly within: Routine | undefined;
  /** The variable or function of each name in it. */
  readonly meanings: ReadonlyMap<Expression, Variable | Routine>;
  /** The `Hazard`s that its parts have by themselves. */
  readonly hazards: ReadonlyMap<Expression, number>;
}

/** A call of a function that is known only by its type. */
export interface OutsideCall {
  /** The call. */
  readonly call: Expression;
  /** The function that it is in. */
  readonly within: Routine | undefined;
  /** Whether its result is used. */
  readonly isUsed: boolean;
}

/** What the translation of one program shares. */
export class Unit {
  /** The program's tokens. */
  readonly tokens: Tokens;
  /** The names in scope. */
  readonly scope: Scope = new Scope();
  /** Every name made, by index. */
  readonly names: { readonly index: number; text: string; readonly hidden?: boolean }[] = [];
  /** The globals and static locals. */
  readonly lasting: Variable[] = [];
  /** The globals, by their name in C. */
  readonly globals: Map<string, Variable> = new Map();
  /** The functions, by name. */
  readonly routines: Map<string, Routine> = new Map();
  /** The type of each enumeration that has been defined. */
  readonly enumerations: Map<Enumeration, IntegerType> = new Map();
  /** The expressions that may depend on the order of evaluation. */
  readonly suspects: Suspect[] = [];
  /** The calls of functions that have no body and are not built in. */
  readonly outsideCalls: OutsideCall[] = [];
  /** The library's `errno`, if its header is included. */
  errno?: Variable;
  /** How many calls have been numbered. */
  sites = 0;
  /** How many labels have been numbered. */
  labels = 0;

  /** For the program made of `tokens`. */
  constructor(tokens: Tokens) {
    this.tokens = tokens;
  }

  /** A new name that reports leave out. */
  hidden(text: string): Name {
    return this.names[this.names.length] = { index: this.names.length, text, hidden: true };
  }

  /** A new variable, named by the token `at`. It is not yet in scope. */
  variable(at: number, { type, volatile, readOnly }: Qualified<IntegerType>, lasting: boolean): Variable {
    const text = this.scope.displayText(this.tokens.texts[at]);
    const name = { index: this.names.length, text, range: type.range.high === Infinity ? undefined : type.range };
    this.names.push(name);
    const variable: Variable = {
      kind: "variable",
      name,
      at,
      type,
      volatile,
      readOnly,
      lasting,
      mentioned: false,
      defined: false,
      initial: undefined,
    };
    if (lasting) this.lasting.push(variable);
    return variable;
  }

  /** The function of that name, declared or not. */
  routine(text: string): Routine {
    let routine = this.routines.get(text);
    if (!routine) {
      routine = { kind: "function", hazards: 0, callers: new Set(), touched: new Set(), written: new Set() };
      this.routines.set(text, routine);
    }
    return routine;
  }
}

/** The function whose expressions are being translated. */
export class Frame {
  /** The whole program. */
  readonly unit: Unit;
  /** The program's tokens. */
  readonly tokens: Tokens;
  /** Absent outside functions. */
  readonly routine?: Routine;
  /** The `Hazard`s of the part of an expression that is being translated. */
  hazards = 0;
  /** Counts the signed operations on constants that overflow. */
  constantOverflows = 0;
  readonly #temporaries: Name[] = [];

  /** For the body of `routine`. */
  constructor(unit: Unit, routine?: Routine) {
    this.unit = unit;
    this.tokens = unit.tokens;
    this.routine = routine;
  }

  /** The temporary of that number. */
  temporary(index: number): Name {
    return this.#temporaries[index] ??= this.unit.hidden(`${this.routine?.callable?.name ?? ""}.t${index}`);
  }
}
