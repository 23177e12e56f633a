import { withShortErrors } from "../program/expectations.ts";
import { parseWith } from "../program/parse.ts";
import type { Source } from "../program/source.ts";
import { parse } from "./parser.generated.js";
import type { Declaration, Expression } from "./syntax_tree.ts";

function explain(text: string, offset: number): string | undefined {
  const rest = text.slice(offset, offset + 40);
  const directive = /^#\s*(include|define|undef|ifdef|ifndef|if|pragma)\b/.exec(rest)?.[1];
  if (directive !== undefined) {
    const instead = directive === "include" ? ", or write `require m` to read m.sk" : "";
    return `\`#${directive}\` is not Skel: run the file through \`cpp -P\` first${instead}`;
  }
  if (/^["\d]/.test(rest)) return "Skel has no literals: declare a constructor or an unspecified value instead";
  return undefined;
}

/** Parses a `.sk` file. Throws an `InputError`. */
export function parseDeclarations(source: Source): Declaration[] {
  return parseWith(withShortErrors(parse, explain), source, { source, startRule: "File" });
}

/** Parses one skeleton. Throws an `InputError`. */
export function parseSkeleton(source: Source): Expression {
  return parseWith(withShortErrors(parse, explain), source, { source, startRule: "Closed" });
}
