import { withShortErrors } from "../model/expectations.ts";
import { parseWith } from "../model/parse.ts";
import type { Source } from "../model/source.ts";
import { parse } from "./parser.generated.js";
import type { Declaration, Expression } from "./syntax_tree.ts";

/** How deep skeletons, terms, patterns and types may nest. A level costs the parser about ten stack frames. */
export const SKEL_NESTING_LIMIT = 300;

const KEYWORDS = new Set("type val binder let in branch or end match with require open".split(" "));

function explain(message: string, token: string, rest: string): string {
  const directive = /^#\s*(include|define|undef|ifdef|ifndef|if|pragma)\b/.exec(rest)?.[1];
  if (directive !== undefined) {
    const instead = directive === "include" ? ", or write `require m` to read m.sk" : "";
    return `\`#${directive}\` is not Skel: run the file through \`cpp -P\` first${instead}`;
  }
  if (/^["\d]/.test(token)) return `${message}; Skel has no literals, so declare a constructor or a value`;
  return KEYWORDS.has(token) && / name| pattern/.test(message) ? `${message}, which is a keyword` : message;
}

function parseAs<T>(startRule: "File" | "Closed", source: Source): T {
  const parser = withShortErrors(parse, (message, token, at) => explain(message, token, source.text.slice(at)));
  return parseWith(parser, source, { source, startRule, keywords: KEYWORDS, nestingLimit: SKEL_NESTING_LIMIT });
}

/** Parses a `.sk` file. Throws an `InputError`. */
export function parseDeclarations(source: Source): Declaration[] {
  return parseAs("File", source);
}

/** Parses one skeleton. Throws an `InputError`. */
export function parseSkeleton(source: Source): Expression {
  return parseAs("Closed", source);
}
