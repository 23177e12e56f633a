import type { PeggyParse } from "./parse.ts";

/** The name of a rule that a syntax error does not list. */
const UNLISTED = "-";

/** `a`, `a or b`, `a, b or c`. */
export function alternatives(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}

function tokenAt(text: string, offset: number): string {
  // A literal with Unicode classes would be checked at every start-up.
  const token = new RegExp("[\\p{L}\\p{N}_']{1,40}|->|<-|::|:=|[^]", "uy");
  token.lastIndex = offset;
  return token.exec(text)?.[0] ?? "";
}

function showToken(token: string): string {
  if (token === "") return "the end of the text";
  if (!new RegExp("[\\p{C}\\p{Z}`]", "u").test(token)) return `\`${token}\``;
  return `the character U+${token.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

interface Failure extends SyntaxError {
  expected: readonly { readonly type: string; readonly description?: string }[] | null;
  location: Record<"start" | "end", { offset: number }>;
}

/**
 * Shortens a parser's syntax errors: they list only its named rules, other than "-", and quote the whole word that
 * was found. `explain` may improve a message, given the token that was found and its offset.
 */
export function withShortErrors(
  parse: PeggyParse,
  explain?: (message: string, token: string, offset: number) => string,
): PeggyParse {
  return (text, options) => {
    try {
      return parse(text, options);
    } catch (error) {
      const failure = error as Failure;
      if (!(error instanceof SyntaxError) || !failure.expected) throw error;
      const start = failure.location.start.offset;
      const token = tokenAt(text, start);
      const names = new Set(failure.expected.map((each) => each.description ?? UNLISTED));
      names.delete(UNLISTED);
      const wanted = names.size === 0 ? "did not expect" : `expected ${alternatives([...names])} but found`;
      const message = `${wanted} ${showToken(token)}`;
      failure.message = explain?.(message, token, start) ?? message;
      failure.location.end = { offset: start + token.length };
      throw failure;
    }
  };
}
