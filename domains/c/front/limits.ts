/** The limits on a C program's size, beside the library's `NESTING_LIMIT`. All are far above real use. */
export const LIMITS = {
  /** Tokens in one file, tokens in the program, and tokens that the preprocessor handles on the way. */
  tokens: 5_000_000,
  /** Tokens handled to expand one use of a macro. */
  expansion: 1_000_000,
  /** Macro uses inside one another's arguments. */
  macroDepth: 200,
  /** Files that are being included at once. */
  includeDepth: 200,
  /** `#include` lines obeyed. */
  includes: 10_000,
  /** Declarations that a function's gotos jump past, summed over the gotos. */
  skippedDeclarations: 500_000,
} as const;
