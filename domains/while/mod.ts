import {
  exact,
  InputError,
  Language,
  optional,
  type ParseContext,
  type Parsed,
  parseWith,
  sequence,
  type Source,
  syntax,
  withShortErrors,
} from "../../lib/mod.ts";
import * as ready from "../primitives/core.ts";
import { parse } from "./parser.generated.js";
import snapshot from "./semantics.generated.txt" with { type: "text" };
import semantics from "./semantics.sk" with { type: "text" };

/** Adds to a syntax error how While writes what other languages write otherwise. */
function withHint(text: string): (message: string, token: string, offset: number) => string {
  return (message, token, offset) => {
    const before = text.slice(Math.max(0, offset - 80), offset);
    if (/\b(?:if|while)\s*$/.test(before)) return `${message}; a test stands in brackets`;
    if (token === "=" && /(?:^|[;{)\n]|else)\s*\w+\s*$/.test(before)) {
      return `${message}; an assignment is written \`x := e\``;
    }
    return /^[/%=!&|]$/.test(token) ? `${message}; the operators are \`* + - < <= > >= == !=\`` : message;
  };
}

function parseWhile(source: Source, { constructors }: ParseContext): Parsed {
  /** Gives the constructor for the word from `start` to `end`, unless an edited semantics lacks it. */
  function need(tag: string, { start, end }: { start: number; end: number }): string {
    if (constructors === undefined || constructors.has(tag)) return tag;
    const message = `\`${source.text.slice(start, end)}\` needs the constructor \`${tag}\`, which this semantics lacks`;
    throw new InputError("unsupported", message, { source, start, end });
  }
  const actions = { syntax, sequence, integer: exact.integer, need };
  return { root: parseWith(withShortErrors(parse, withHint(source.text)), source, actions) };
}

/** The paper's While, over any numeric domain. */
export const whileLanguage: Language = new Language({
  name: "while",
  extensions: [".while"],
  semantics: { file: "while.sk", text: semantics },
  snapshot,
  entry: "eval_stmt",
  parse: parseWhile,
  assertions: ["Assert"],
  // `precise` stands under its released name, so that a copy of this definition may replace either.
  portfolios: { ...ready.NUMERIC_PORTFOLIOS, precise: undefined },
  ladder: ready.NUMERIC_LADDER,
  types: { ident: ready.names, lit: ready.literals, int: ready.integers, store: ready.stores() },
  values: {
    litToInt: ready.toInteger,
    add: ready.arithmetic("+"),
    lt: ready.comparison("<"),
    eq: ready.comparison("=="),
    rand: ready.between,
    isZero: ready.isZero,
    isNotZero: ready.isNotZero,
    read: ready.read,
    write: ready.write,
    // The paper's semantics has none of these.
    sub: optional(ready.arithmetic("-")),
    mul: optional(ready.arithmetic("*")),
    le: optional(ready.comparison("<=")),
    gt: optional(ready.comparison(">")),
    ge: optional(ready.comparison(">=")),
    ne: optional(ready.comparison("!=")),
    holds: optional(ready.assertionHolds),
    violated: optional(ready.assertionFails),
  },
});
