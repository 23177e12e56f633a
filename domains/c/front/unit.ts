import type { Name, ParserAssumption } from "../../../lib/mod.ts";
import { type Qualified, type Routine, Scope, type Variable } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Enumeration, Expression } from "./tree.ts";
import type { IntegerType } from "./types.ts";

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
  /** The expressions that may depend on the order of evaluation, with the variable or function of each name in them. */
  readonly suspects: { readonly root: Expression; readonly meanings: Map<Expression, Variable | Routine> }[] = [];
  /** What the translation has assumed. */
  readonly assumptions: ParserAssumption[] = [];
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
    const name = { index: this.names.length, text: this.scope.displayText(this.tokens.texts[at]) };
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

  /** States an assumption that the tokens from `first` to `last` need. */
  assume(kind: string, message: string, first: number, last: number): void {
    this.assumptions.push({ span: this.tokens.span(first, last), kind, message });
  }

  /** The function of that name, declared or not. */
  routine(text: string): Routine {
    let routine = this.routines.get(text);
    if (!routine) {
      routine = { kind: "function", callers: new Set(), touched: new Set(), written: new Set() };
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
  /** Counts the signed operations that may overflow, and those on constants that do. */
  readonly overflows: { possible: number; certain: number } = { possible: 0, certain: 0 };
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
