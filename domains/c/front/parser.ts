import { NESTING_LIMIT, type PeggyParse } from "../../../lib/mod.ts";
import { parse } from "./parser.generated.js";
import { Kind, type Tokens } from "./tokens.ts";
import type { Expression, File } from "./tree.ts";

/** What Peggy throws. */
interface Failure {
  readonly location: { readonly start: { readonly offset: number } };
  readonly expected: readonly { readonly text?: string }[];
}

function isFailure(error: unknown): error is Failure {
  return error instanceof SyntaxError && "location" in error;
}

function run(tokens: Tokens, startRule: string): unknown {
  const kinds = new TextDecoder().decode(tokens.kinds.subarray(0, tokens.count));
  try {
    return (parse as PeggyParse)(kinds, { startRule, tokens, nestingLimit: NESTING_LIMIT });
  } catch (error) {
    if (error instanceof RangeError) tokens.fail("limit", "the text is nested too deeply", 0);
    if (!isFailure(error)) throw error;
    return startRule === "QuietFile" ? run(tokens, "File") : explain(tokens, error);
  }
}

/** Refuses the token `at` if no rule of the grammar takes it. */
function refuseForeign(tokens: Tokens, at: number): void {
  const text = tokens.texts[at];
  const kind = tokens.kinds[at];
  if (kind === Kind.annotation) tokens.refuse("an annotation that does not stand where a statement may", at);
  if (kind !== Kind.foreign) return;
  if (/^@./.test(text)) tokens.refuse(`the ACSL annotation \`${text.slice(1)}\``, at);
  if (/^\\./.test(text)) tokens.refuse(`ACSL's \`${text}\``, at);
  if (/["']/.test(text)) tokens.fail("syntax error", "this literal has no closing quote", at);
  const code = text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  tokens.fail("syntax error", /^[!-~]+$/.test(text) ? `stray \`${text}\`` : `stray character U+${code}`, at);
}

function explain(tokens: Tokens, { location, expected }: Failure): never {
  const at = location.start.offset;
  const { kinds, texts, count } = tokens;
  if (at < count) refuseForeign(tokens, at);
  if (at < count && kinds[at] === Kind.name && kinds[at - 1] === Kind.name && /^[;{}(,]?$/.test(texts[at - 2] ?? "")) {
    tokens.invalid(`\`${texts[at - 1]}\` is not the name of a type`, at - 1);
  }
  const wanted = new Set(expected.map(({ text }) => text));
  const closers = [";", ")", "]", "}", ":"].filter((text) => wanted.has(text)).map((text) => `\`${text}\``);
  let wish = closers.join(" or ") || (wanted.has("a") ? "a name" : wanted.has("(") ? "`(`" : "a declaration");
  if (wanted.has("0")) wish = wanted.has("W") ? "a statement" : "an expression";
  else if (wanted.has("X")) wish = "a declaration";
  else if (wanted.has("W")) wish = "`while`";
  const found = at >= count ? "the end" : texts[at] === "" ? "the annotation's end" : `\`${texts[at].slice(0, 40)}\``;
  tokens.fail("syntax error", `expected ${wish} but found ${found}`, at);
}

/** The declarations and definitions of a program. */
export function parseFile(tokens: Tokens): File {
  return run(tokens, "QuietFile") as File;
}

/** The expression that is all of `tokens`. */
export function parseExpression(tokens: Tokens): Expression {
  return run(tokens, "Expression") as Expression;
}
