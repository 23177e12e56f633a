/** Programs of any language, written as Skel terms. */
import { withShortErrors } from "./expectations.ts";
import { InputError } from "./input_error.ts";
import { integer } from "./integer.ts";
import { parseWith } from "./parse.ts";
import type { Source } from "./source.ts";
import { type Parsed, type Syntax, syntax } from "./syntax.ts";
import { parse } from "./term.generated.js";
import { ListTerm, StringTerm, unwrapped } from "./term_lists.ts";

/** How deep the brackets of a term may go. */
export const TERM_DEPTH_LIMIT = 500_000;

/** How much of a token a message quotes. */
const LONGEST_QUOTED = 40;

interface Token {
  readonly kind: "(" | ")" | "[" | "]" | "," | ";" | "constructor" | "field" | "name" | "integer" | "string" | "end";
  /** Without a module, type arguments, or a field's `=`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** An open bracket, or the whole text. */
interface Group {
  readonly opening: Token | undefined;
  /** The terms that are complete; a record has them by field. */
  items: unknown[] | Map<string, unknown>;
  /** In a list: the first offset of each term that has begun. */
  readonly starts: number[] | undefined;
  /** The field that is being read. */
  field: string | undefined;
  /** A constructor that may yet get an argument. */
  head: Token | undefined;
  /** The term that is being read, once nothing can be added to it. */
  value: unknown;
}

function group(opening: Token | undefined): Group {
  return {
    opening,
    items: [],
    starts: opening?.kind === "[" ? [] : undefined,
    field: undefined,
    head: undefined,
    value: undefined,
  };
}

/** Builds a term from its tokens. */
class TermBuilder {
  readonly #source: Source;
  readonly #outer: Group[] = [];
  #group = group(undefined);

  constructor(source: Source) {
    this.#source = source;
  }

  take(token: Token): void {
    const current = this.#group;
    const isList = current.starts !== undefined;
    if (token.kind === "," || (isList && token.kind === ";")) return this.#comma(token);
    if (token.kind === (isList ? "]" : ")")) return this.#close(token);
    if (token.kind === ";" || token.kind === "]" || token.kind === ")") this.#unexpected(token);
    if (current.head === undefined) current.starts?.push(token.start);
    if (current.value !== undefined) this.#unexpected(token);
    if (token.kind === "field") return this.#field(token);
    if (current.items instanceof Map && current.field === undefined) this.#unexpected(token);
    if (token.kind === "(" || token.kind === "[") return this.#open(token);
    if (token.kind === "constructor" && current.head === undefined) current.head = token;
    else this.#complete(this.#atom(token), token.end);
  }

  finish(): unknown {
    const { opening } = this.#group;
    if (opening !== undefined) this.#refuse(`this \`${opening.text}\` is never closed`, opening);
    const { length } = this.#source.text;
    return this.#value({ kind: "end", text: "", start: length, end: length });
  }

  #atom(token: Token): unknown {
    if (token.kind === "constructor") return syntax(token.text, [], token.start, token.end);
    if (token.kind === "integer") return integer(token.text);
    if (token.kind === "name") return token.text;
    try {
      return new StringTerm(JSON.parse(token.text.replaceAll("\t", "\\t")), token.start, token.end);
    } catch {
      return this.#refuse(
        'a string may hold no control character, and no escape but those of JSON, such as \\"',
        token,
      );
    }
  }

  /** `value` is the whole of the current term, or the argument of its constructor. */
  #complete(value: unknown, end: number): void {
    const current = this.#group;
    const { head } = current;
    current.value = head ? syntax(head.text, Array.isArray(value) ? value : [value], head.start, end) : value;
    current.head = undefined;
  }

  /** Ends the current term at `next`. */
  #value(next: Token): unknown {
    const current = this.#group;
    const value = current.head === undefined ? current.value : this.#atom(current.head);
    if (value === undefined) this.#unexpected(next);
    current.head = current.value = undefined;
    return value;
  }

  #field(token: Token): void {
    const current = this.#group;
    if (current.opening?.kind !== "(" || current.head || current.field !== undefined) this.#unexpected(token);
    if (Array.isArray(current.items)) {
      if (current.items.length > 0) this.#refuse("a tuple has no fields; in a record, name every one", token);
      current.items = new Map();
    }
    if (current.items.has(token.text)) this.#refuse(`the field \`${token.text}\` is given twice`, token);
    current.field = token.text;
  }

  #comma(token: Token): void {
    const current = this.#group;
    if (current.opening === undefined) this.#unexpected(token);
    const value = this.#value(token);
    if (Array.isArray(current.items)) current.items.push(value);
    else current.items.set(current.field as string, value);
    current.field = undefined;
  }

  #open(token: Token): void {
    if (this.#outer.length === TERM_DEPTH_LIMIT) {
      this.#refuse(`the term is nested more than ${TERM_DEPTH_LIMIT} deep`, token, "limit");
    }
    this.#outer.push(this.#group);
    this.#group = group(token);
  }

  #close(token: Token): void {
    const { items, starts, head, value, opening } = this.#group;
    const isUnit = opening && Array.isArray(items) && items.length === 0 && !head && value === undefined;
    if (!isUnit) this.#comma(token);
    this.#group = this.#outer.pop() as Group;
    if (starts) this.#complete(new ListTerm(items as unknown[], starts, opening!.start, token.end), token.end);
    else this.#complete(Array.isArray(items) && items.length === 1 ? items[0] : items, token.end);
  }

  #unexpected(token: Token): never {
    const { opening, items, field, head, value } = this.#group;
    let expected = items instanceof Map && field === undefined ? "a field and `=`" : "a term";
    if (head !== undefined || value !== undefined) {
      expected = opening === undefined
        ? "the end of the text"
        : opening.kind === "["
        ? "`;`, `,` or `]`"
        : "`,` or `)`";
    }
    const quoted = this.#source.text.slice(token.start, Math.min(token.end, token.start + LONGEST_QUOTED));
    const found = token.kind === "end" ? "the end of the text" : `\`${quoted.replace(/\s+/g, " ")}\``;
    const surplus = value !== undefined && !["field", ",", ";", ")", "]"].includes(token.kind);
    const advice = surplus ? "; a constructor takes one argument, as in `C (a, b)` or `C (D a)`" : "";
    return this.#refuse(`expected ${expected} but found ${found}${advice}`, token);
  }

  #refuse(message: string, { start, end }: Token, kind = "syntax error"): never {
    throw new InputError(kind, message, { source: this.#source, start, end });
  }
}

/** Parses a program that is a term, for `load`. Throws an `InputError`. */
export function readTerm(source: Source): Parsed {
  const builder = new TermBuilder(source);
  parseWith(withShortErrors(parse), source, { take: (token: Token): void => builder.take(token) });
  return { root: builder.finish() as Syntax, isTerm: true };
}

/**
 * Parses a term with no semantics at hand. A constructor gives a `Syntax`, a tuple or a list an array, a record a
 * `Map`, an integer an `Integer`, and a lower-case name or a quoted string a string. Throws an `InputError`.
 */
export function parseTerm(source: Source): unknown {
  return unwrapped(readTerm(source).root);
}
