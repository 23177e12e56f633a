/** The C front end: the preprocessor, the grammar, and the translation into the syntax of `semantics.sk`. */
import type { ParseContext, Parsed, ParseOptions, Source } from "../../../lib/mod.ts";
import { DataModel } from "./data_model.ts";
import { Expressions } from "./expressions.ts";
import { withFallbacks } from "./fallback.ts";
import { parseExpression, parseFile } from "./parser.ts";
import { preprocess } from "./preprocessor.ts";
import { translateProgram } from "./program.ts";
import type { Tokens } from "./tokens.ts";
import type { File } from "./tree.ts";
import { Frame, Linker, Unit } from "./unit.ts";

/** Whether the condition of an `#if` holds. */
export function decide(condition: Tokens): boolean {
  const unit = new Unit(new Linker(new DataModel()), condition, { locals: new Set(), globals: new Set() });
  return new Expressions(new Frame(unit)).directive(parseExpression(condition));
}

/** Gives a tree of the semantics' type `program`, with its names. Throws an `InputError` for all but sequential C. */
export function parseC(source: Source, { read, constructors, options = {} }: ParseContext): Parsed {
  const parse = (file: Source, given: ParseOptions): [Tokens, File] => {
    const tokens = preprocess(file, read, decide, given);
    tokens.isPrincipal = file === source;
    return [tokens, parseFile(tokens)];
  };
  const files = [source, ...options.link ?? []].map((file) => parse(file, options));
  const readLibrary = (file: Source): [Tokens, File] => parse(file, { dataModel: options.dataModel });
  const parsed = translateProgram(files, new DataModel(options.dataModel), options.entry ?? "main", readLibrary);
  return constructors === undefined ? parsed : withFallbacks(parsed, source, constructors);
}
