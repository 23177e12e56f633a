/** `quote` and `quasiquote`: the code that builds a datum. */
import { sequence, type Syntax } from "../../../lib/mod.ts";
import { integer, NIL, VOID } from "../tokens.ts";
import type { Datum, Extent, List } from "./datum.ts";
import type { Expander, Expanding } from "./expander.ts";
import { cons, constant, implied, operation } from "./nodes.ts";

/** A new vector of the items. */
export function vectorOf(expander: Expander, items: readonly Syntax[], at: Extent): Syntax {
  if (!expander.mayReenter) return filledVector(expander, items, at);
  // An item that returns again must make another vector, so all are evaluated first.
  const held = items.map((item) => item.tag === "Const" ? undefined : expander.scope.hidden("item"));
  return held.reduceRight(
    (inner, variable, i) => variable ? implied("Let", [variable, items[i], inner], at) : inner,
    filledVector(expander, held.map((variable, i) => variable ? implied("Var", [variable], at) : items[i]), at),
  );
}

/** The vector is made once its first item is known, so that it never holds anything else. */
function filledVector(expander: Expander, items: readonly Syntax[], at: Extent): Syntax {
  const variable = expander.scope.hidden("vector");
  const vector = (): Syntax => implied("Var", [variable], at);
  const [first = constant(VOID, at), ...others] = items;
  const made = implied("Binary", [operation(["MakeVector"], at), constant(integer(items.length), at), first], at);
  const writes = others.map((item, i) =>
    implied("VectorSet", [operation(["Within"], at), vector(), constant(integer(i + 1), at), item], at)
  );
  return implied("Let", [variable, made, sequence("Seq", [...writes, vector()])], at);
}

/** One quotation. All its objects are made at its own place, and its pairs are numbered. */
class Builder {
  /** Whether a part of it is evaluated. */
  hasUnquote = false;
  readonly #expander: Expander;
  readonly #at: Extent;
  #pairs = 0;

  constructor(expander: Expander, at: Extent) {
    this.#expander = expander;
    this.#at = at;
  }

  /** `depth` counts the quasiquotes around the datum, less the unquotes. It is infinite under `quote`. */
  *build(datum: Datum, depth: number): Expanding {
    if (datum.kind === "refused") return this.#expander.unsupported(datum.what, datum);
    if (datum.kind === "literal") return constant(datum.value, this.#at);
    if (datum.kind === "symbol") return constant({ tag: "Symbol", payload: datum.name }, this.#at);
    if (datum.kind === "list") return yield this.#list(datum, depth, true);
    if (datum.items.some((item) => this.#spliced(item, depth))) {
      const items = yield this.#list({ ...datum, kind: "list" }, depth, false);
      return yield this.#expander.library("list->vector", [items], this.#at);
    }
    const elements: Syntax[] = [];
    for (const item of datum.items) elements.push(yield this.build(item, depth));
    return vectorOf(this.#expander, elements, this.#at);
  }

  /** The operand of `,@`, if the datum is one that is evaluated. */
  #spliced(datum: Datum, depth: number): Datum | undefined {
    const isPrefixed = depth === 1 && datum.kind === "list" && datum.items.length === 2 && datum.tail === undefined;
    return isPrefixed && this.#expander.keyword(datum.items[0]) === "unquote-splicing" ? datum.items[1] : undefined;
  }

  /** In a list, `(a . ,b)` is `(a unquote b)`, so its last two items may be a prefix and its operand. */
  *#list({ items, tail }: List, depth: number, mayEndInPrefix: boolean): Expanding {
    const expander = this.#expander, at = this.#at;
    const prefix = mayEndInPrefix && tail === undefined ? expander.keyword(items.at(-2)) : undefined;
    if (prefix === "unquote-splicing" && depth === 1) expander.malformed("`,@` stands only in a list", items.at(-2)!);
    const isEvaluated = prefix === "unquote" && depth === 1;
    const change = prefix === "quasiquote" ? 1 : prefix === "unquote" || prefix === "unquote-splicing" ? -1 : 0;
    const parts: { ordinal?: number; code: Syntax }[] = [];
    for (const [i, item] of (isEvaluated ? items.slice(0, -2) : items).entries()) {
      const own = i === items.length - 1 ? depth + change : depth, spliced = this.#spliced(item, own);
      if (spliced !== undefined) parts.push({ code: yield this.#evaluated(spliced) });
      else parts.push({ ordinal: this.#pairs++, code: yield this.build(item, own) });
    }
    let rest: Syntax | undefined = isEvaluated
      ? yield this.#evaluated(items.at(-1)!)
      : tail && (yield this.build(tail, depth));
    for (const { ordinal, code } of parts.reverse()) {
      if (ordinal !== undefined) rest = cons(ordinal, code, rest ?? constant(NIL, at), at);
      else rest = rest === undefined ? code : yield expander.library("append", [code, rest], at);
    }
    return rest ?? constant(NIL, at);
  }

  #evaluated(datum: Datum): Expanding {
    this.hasUnquote = true;
    return this.#expander.expression(datum);
  }
}

/** A constant is the same object whenever it is evaluated, so one that may be evaluated again is built at the start. */
export function* quotation(expander: Expander, datum: Datum, at: Extent, isQuasi = false): Expanding {
  const { scope, constants } = expander;
  const builder = new Builder(expander, at);
  const code = yield builder.build(datum, isQuasi ? 1 : Infinity);
  if (builder.hasUnquote || code.tag === "Const" || (scope.level === 0 && !expander.mayReenter)) return code;
  const variable = scope.hidden("constant", 0);
  constants.push([variable, code]);
  return expander.read(variable, at);
}
