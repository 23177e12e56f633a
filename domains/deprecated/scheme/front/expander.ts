/** Turns data into the syntax of the semantics. It resolves names and expands forms, and evaluates nothing. */
import { InputError, type Source, type Syntax } from "../../../../lib/mod.ts";
import { BUILTINS } from "../builtins/mod.ts";
import { Sym } from "../data.ts";
import { type Datum, type Extent, isString, type List } from "./datum.ts";
import { expressions, node } from "./nodes.ts";
import { featureOf } from "./outside.ts";
import { type Binding, Scope } from "./scope.ts";

/** An expansion that yields each expansion within it, and is given the result. So nesting takes no stack. */
export type Expanding<T = Syntax> = Generator<Expanding, T, Syntax>;

/** Expands a special form, from the data after its keyword. */
export type Form = (expander: Expander, operands: readonly Datum[], form: List) => Expanding | Syntax;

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

export class Expander {
  readonly scope = new Scope();
  readonly #source: Source;
  readonly #forms: ReadonlyMap<string, Form>;
  readonly #symbols = new Map<string, Sym>();

  constructor(source: Source, forms: ReadonlyMap<string, Form>) {
    this.#source = source;
    this.#forms = forms;
  }

  *expression(datum: Datum): Expanding {
    if (datum.kind === "refused") this.unsupported(datum.what, datum);
    if (datum.kind === "literal") return node("Const", [datum.value], datum);
    if (datum.kind === "symbol") {
      const builtin = this.scope.find(datum.name) ? undefined : BUILTINS.get(datum.name);
      return builtin ? node("Const", [builtin], datum) : node("Var", [this.variable(datum.name, datum)], datum);
    }
    const [head, ...operands] = this.items(datum, "a call or a form");
    if (head === undefined) this.malformed("`()` is no expression; the empty list is `'()`", datum);
    const form = this.#forms.get(this.keyword(head) ?? "");
    if (form === undefined) {
      // `error` ignores its operands, so a message needs no value.
      const valued = this.keyword(head) === "error" ? operands.filter((each) => !isString(each)) : operands;
      return node("Call", [yield this.expression(head), expressions(yield* this.all(valued), datum)], datum);
    }
    const expansion = form(this, operands, datum);
    const result = "tag" in expansion ? expansion : yield expansion;
    return result.start === result.end ? node(result.tag, result.args, datum) : result;
  }

  *all(data: readonly Datum[]): Expanding<Syntax[]> {
    const results: Syntax[] = [];
    for (const datum of data) results.push(yield this.expression(datum));
    return results;
  }

  /** The name of a symbol that no variable hides. */
  keyword(datum: Datum | undefined): string | undefined {
    return datum?.kind === "symbol" && this.scope.find(datum.name) === undefined ? datum.name : undefined;
  }

  /** A use of the variable that a name stands for. */
  variable(name: string, at: Extent): Binding {
    const variable = this.scope.find(name);
    if (variable !== undefined) return this.scope.mention(variable);
    if (BUILTINS.has(name)) this.unsupported(`assigning the built-in \`${name}\``, at);
    if (this.#forms.has(name) || name === "else") this.malformed(`\`${name}\` is a keyword, not a variable`, at);
    const feature = featureOf(name);
    if (feature !== undefined) this.unsupported(`\`${name}\` (${feature})`, at);
    return this.malformed(`the variable \`${name}\` is unbound`, at);
  }

  symbol(name: string): Sym {
    let symbol = this.#symbols.get(name);
    if (symbol === undefined) this.#symbols.set(name, symbol = new Sym(this.#symbols.size, name));
    return symbol;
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

  /** The names that one form binds. */
  distinctNames(data: readonly Datum[]): string[] {
    const names = new Set<string>();
    for (const datum of data) {
      const name = this.name(datum);
      if (names.has(name)) this.malformed(`\`${name}\` is bound twice`, datum);
      names.add(name);
    }
    return [...names];
  }

  malformed(message: string, { start, end }: Extent): never {
    throw new InputError("syntax error", message, { source: this.#source, start, end });
  }

  unsupported(what: string, { start, end }: Extent): never {
    throw new InputError("unsupported", `${what} is outside the subset of Scheme`, {
      source: this.#source,
      start,
      end,
    });
  }
}
