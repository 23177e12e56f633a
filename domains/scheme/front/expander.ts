/** Turns data into the syntax of the semantics. It resolves names and expands forms, and evaluates nothing. */
import { InputError, type Source, type Syntax } from "../../../lib/mod.ts";
import type { Datum, Extent, List } from "./datum.ts";
import { call, implied, node } from "./nodes.ts";
import { featureOf } from "./outside.ts";
import type { Binding, Scope } from "./scope.ts";

/** An expansion that yields each expansion within it, and is given the result. So nesting takes no stack. */
export type Expanding<T = Syntax> = Generator<Expanding, T, Syntax>;

/** Expands a special form, from the data after its keyword. */
export type Form = (expander: Expander, operands: readonly Datum[], form: List) => Expanding | Syntax;

/** What the names mean that no variable hides. */
export interface Vocabulary {
  readonly forms: ReadonlyMap<string, Form>;
  isBuiltIn(name: string): boolean;
  /** A built-in procedure as a value or, with operands, a call of it. */
  builtIn(expander: Expander, name: string, at: Extent, operands?: readonly Syntax[]): Expanding;
  /** A vector that stands for itself. */
  quotation(expander: Expander, datum: Datum, at: Extent): Expanding;
}

/** Runs an expansion to its end. */
export function complete(first: Expanding): Syntax {
  const stack = [first];
  let result: Syntax | undefined;
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next(result!);
    result = step.done ? step.value : undefined;
    if (step.done) stack.pop();
    else stack.push(step.value);
  }
  return result!;
}

/** The words that mean something only inside some form. */
const AUXILIARY = ["else", "=>", "unquote", "unquote-splicing"];

export class Expander {
  readonly scope: Scope;
  /** The constants that are built when the program starts, each with its variable. */
  readonly constants: [Binding, Syntax][] = [];
  /** While a definition of the library is expanded: the built-in procedure that the program mentions. */
  builtIn?: string;
  /** Whether the program captures a continuation, so that an expression may return more than once. */
  mayReenter = false;
  readonly #source: Source;
  readonly #vocabulary: Vocabulary;

  constructor(source: Source, vocabulary: Vocabulary, scope: Scope) {
    this.#source = source;
    this.#vocabulary = vocabulary;
    this.scope = scope;
  }

  *expression(datum: Datum): Expanding {
    if (datum.kind === "refused") this.unsupported(datum.what, datum);
    if (datum.kind === "literal") return node("Const", [datum.value], datum);
    const expansion = datum.kind === "vector"
      ? this.#vocabulary.quotation(this, datum, datum)
      : datum.kind === "symbol"
      ? this.#mention(datum.name, datum)
      : this.#combination(datum);
    const result = "tag" in expansion ? expansion : yield expansion;
    // A loop leaves its text to its call.
    const isLoop = result.tag === "Fix" && (result.args[1] as Syntax).end === datum.end;
    return result.start === result.end && !isLoop ? node(result.tag, result.args, datum) : result;
  }

  *all(data: readonly Datum[]): Expanding<Syntax[]> {
    const results: Syntax[] = [];
    for (const datum of data) results.push(yield this.expression(datum));
    return results;
  }

  /** A call of a built-in procedure, whatever the program means by its name. */
  library(name: string, operands: readonly Syntax[], at: Extent): Expanding {
    return this.#vocabulary.builtIn(this, name, { start: at.start, end: at.start }, operands);
  }

  /** The name of a symbol that no variable hides. Only the library sees those that start with `%`. */
  keyword(datum: Datum | undefined): string | undefined {
    if (datum?.kind !== "symbol" || this.scope.find(datum.name) !== undefined) return undefined;
    return this.builtIn !== undefined || !datum.name.startsWith("%") ? datum.name : undefined;
  }

  /** The variable that a name stands for. */
  variable(datum: Datum): Binding {
    const name = this.name(datum), variable = this.scope.find(name);
    if (variable !== undefined) return variable;
    if (this.#vocabulary.isBuiltIn(this.keyword(datum) ?? "")) {
      this.unsupported(`assigning the built-in \`${name}\``, datum);
    }
    if (this.#isKeyword(datum)) this.malformed(`\`${name}\` is a keyword, not a variable`, datum);
    const feature = featureOf(name);
    if (feature !== undefined) this.unsupported(`\`${name}\` (${feature})`, datum);
    return this.malformed(`the variable \`${name}\` is unbound`, datum);
  }

  /** The variable whose cell a use at the current place goes through, if there is one. */
  cellOf(variable: Binding): Binding | undefined {
    if (variable.isDefined) return variable.isAssigned ? this.scope.mention(variable) : undefined;
    variable.early ??= variable.isAssigned ? variable : this.scope.hidden(variable.text, variable.level);
    return this.scope.mention(variable.early);
  }

  /** The value of a variable. */
  read(variable: Binding, at: Extent): Syntax {
    const cell = this.cellOf(variable);
    if (cell === undefined) return implied("Var", [this.scope.mention(variable)], at);
    const value = implied("Fetch", [cell], at);
    return variable.isDefined ? value : implied("Await", [cell, value], at);
  }

  /** The items of a datum that must be a list without a dot. */
  items(datum: Datum, expected: string): readonly Datum[] {
    if (datum.kind === "refused") this.unsupported(datum.what, datum);
    if (datum.kind !== "list") this.malformed(`expected ${expected}`, datum);
    if (datum.tail !== undefined) this.malformed(`${expected} cannot have a \`.\``, datum.tail);
    return datum.items;
  }

  /** The name in a datum that must be a symbol. */
  name(datum: Datum): string {
    if (datum.kind === "refused") this.unsupported(datum.what, datum);
    return datum.kind === "symbol" ? datum.name : this.malformed("expected a name", datum);
  }

  /** Opens the variables that one form binds. */
  open(names: readonly Datum[]): Binding[] {
    const first = this.scope.variables.length;
    return names.map((datum) => {
      const name = this.name(datum);
      if ((this.scope.find(name)?.index ?? -1) >= first) this.malformed(`\`${name}\` is bound twice`, datum);
      return this.scope.open(name, datum);
    });
  }

  malformed(message: string, { start, end }: Extent): never {
    throw new InputError("syntax error", message, { source: this.#source, start, end });
  }

  unsupported(what: string, { start, end }: Extent): never {
    const span = { source: this.#source, start, end };
    throw new InputError("unsupported", `${what} is outside the subset of Scheme`, span);
  }

  #isKeyword(datum: Datum): boolean {
    const keyword = this.keyword(datum) ?? "";
    return this.#vocabulary.forms.has(keyword) || AUXILIARY.includes(keyword);
  }

  #mention(name: string, datum: Datum): Expanding | Syntax {
    const isBuiltIn = this.#vocabulary.isBuiltIn(this.keyword(datum) ?? "");
    if (isBuiltIn) return this.#vocabulary.builtIn(this, name, datum);
    // A procedure may mention an unbound variable, as long as no run gets there.
    const isUnbound = this.scope.find(name) === undefined && featureOf(name) === undefined && !this.#isKeyword(datum);
    if (isUnbound && this.scope.level > 0) return implied("Fail", ["unbound-variable"], datum);
    return this.read(this.variable(datum), datum);
  }

  *#combination(datum: List): Expanding {
    const [head, ...operands] = this.items(datum, "a call or a form");
    if (head === undefined) this.malformed("`()` is no expression; the empty list is `'()`", datum);
    const keyword = this.keyword(head) ?? "";
    const expansion = this.#vocabulary.forms.get(keyword)?.(this, operands, datum);
    if (expansion !== undefined) return "tag" in expansion ? expansion : yield expansion;
    if (this.#vocabulary.isBuiltIn(keyword)) {
      return yield this.#vocabulary.builtIn(this, keyword, datum, yield* this.all(operands));
    }
    const operator = yield this.expression(head);
    const variable = head.kind === "symbol" ? this.scope.find(head.name) : undefined;
    return call(variable !== undefined && this.scope.isNear(variable), operator, yield* this.all(operands), datum);
  }
}
