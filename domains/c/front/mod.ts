/** The C front end: the preprocessor, the grammar, and the translation into the syntax of `semantics.sk`. */
import type { ParseContext, Parsed, Source } from "../../../lib/mod.ts";
import { Expressions } from "./expressions.ts";
import { withFallbacks } from "./fallback.ts";
import { parseExpression, parseFile } from "./parser.ts";
import { preprocess } from "./preprocessor.ts";
import { translateProgram } from "./program.ts";
import type { Tokens } from "./tokens.ts";
import { Frame, Unit } from "./unit.ts";

function decide(condition: Tokens): boolean {
  return new Expressions(new Frame(new Unit(condition))).directive(parseExpression(condition));
}

/** Gives a tree of the semantics' type `program`, with its names. Throws an `InputError` for all but integer C. */
export function parseC(source: Source, context: ParseContext): Parsed {
  const tokens = preprocess(source, context.read, decide, context.options);
  const parsed = translateProgram(tokens, parseFile(tokens));
  return context.constructors === undefined ? parsed : withFallbacks(parsed, source, context.constructors);
}
