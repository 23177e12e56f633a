import { InputError } from "./input_error.ts";
import type { Source } from "./source.ts";

/** How deep brackets and other nested constructs may go. Flat repetition, such as a long sum, has no limit. */
export const NESTING_LIMIT = 1200;

/** The `parse` function of a parser that Peggy generated. */
export type PeggyParse = (text: string, options: Record<string, unknown>) => unknown;

/**
 * Runs a Peggy parser, and turns its failure into a located `InputError`. The grammar sees `options`, and also
 * `options.nestingLimit`, which it must enforce wherever it recurses.
 */
export function parseWith<T>(parse: PeggyParse, source: Source, options: Record<string, unknown> = {}): T {
  try {
    return parse(source.text, { nestingLimit: NESTING_LIMIT, ...options }) as T;
  } catch (error) {
    if (error instanceof RangeError) {
      throw new InputError("limit", "the text is nested too deeply", { source, start: 0, end: 0 });
    }
    if (!(error instanceof SyntaxError && "location" in error)) throw error;
    const { start, end } = error.location as Record<"start" | "end", { offset: number }>;
    const message = error.message.replace(/^Expected/, "expected").replace(/\.$/, "");
    throw new InputError("syntax error", message, { source, start: start.offset, end: end.offset });
  }
}
