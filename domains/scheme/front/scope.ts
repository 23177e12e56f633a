import type { Name } from "../../../lib/mod.ts";
import type { Datum } from "./datum.ts";

/** A variable, with what has been seen of its uses. */
export interface Binding extends Name {
  /** The symbol that binds it, if it has one. */
  readonly site?: Datum;
  /** How many procedures are around it. */
  readonly level: number;
  /** Whether `set!` assigns it, or its definition may run again. It then holds a cell. */
  readonly isAssigned: boolean;
  /** False until the end of its definition. */
  isDefined: boolean;
  /** Whether a `Fix` binds it. */
  isProcedure: boolean;
  /** If it is mentioned before its definition: the variable that holds the cell which those mentions use. */
  early?: Binding;
}

/** A procedure around the current place. */
interface Procedure {
  readonly free: Set<Binding>;
  /** The variable that a `Fix` binds to it. */
  readonly self?: Binding;
}

/** Resolves names to variables, of which each binding has its own. */
export class Scope {
  /** By index. */
  readonly variables: Binding[] = [];
  /** The symbols that bind an assigned variable. An expansion adds to it, so a second one knows them from its start. */
  readonly assigned: Set<Datum | undefined>;
  /** For each name, its bindings, the innermost last. */
  visible = new Map<string, Binding[]>();
  /** The innermost last. */
  readonly #procedures: Procedure[] = [];

  constructor(assigned: Set<Datum | undefined>) {
    this.assigned = assigned;
  }

  /** How many procedures are around the current place. */
  get level(): number {
    return this.#procedures.length;
  }

  /** A variable that no name stands for. */
  hidden(text: string, level = this.level): Binding {
    return this.#add({ text, level, hidden: true, isAssigned: false });
  }

  /** A variable that is visible until it is closed. One whose symbol has no text of its own is hidden from reports. */
  open(text: string, site: Datum): Binding {
    const hidden = site.start === site.end || undefined;
    const variable = this.#add({ text, site, hidden, level: this.level, isAssigned: this.assigned.has(site) });
    const bindings = this.visible.get(text);
    if (bindings === undefined) this.visible.set(text, [variable]);
    else bindings.push(variable);
    return variable;
  }

  close(variables: readonly Binding[]): void {
    for (const { text } of variables) this.visible.get(text)!.pop();
  }

  find(text: string): Binding | undefined {
    return this.visible.get(text)?.at(-1);
  }

  /** Notes a use of the variable at the current place. */
  mention(variable: Binding): Binding {
    for (let i = this.level - 1; i >= variable.level && !this.#procedures[i].free.has(variable); i--) {
      this.#procedures[i].free.add(variable);
    }
    return variable;
  }

  /** Whether the current place has the very variables that a procedure has captured. */
  isNear(variable: Binding): boolean {
    const isAround = variable.level === this.level || this.#procedures.at(-1)?.self === variable;
    return variable.isProcedure && variable.isDefined && isAround;
  }

  enterProcedure(self?: Binding): void {
    this.#procedures.push({ free: new Set(), self });
  }

  /** Gives its free variables. */
  leaveProcedure(): Binding[] {
    return [...this.#procedures.pop()!.free].sort((a, b) => a.index - b.index);
  }

  #add(parts: Omit<Binding, "index" | "isDefined" | "isProcedure">): Binding {
    this.variables.push({ ...parts, index: this.variables.length, isDefined: true, isProcedure: false });
    return this.variables.at(-1)!;
  }
}
