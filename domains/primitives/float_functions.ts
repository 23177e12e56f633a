/** The functions of C's math.h, on floats and on intervals of them. */
import type { AbstractFloat } from "./floats.ts";
import type { Format } from "./ranks.ts";

/** Both sides of a function. One of one argument ignores the second. */
export interface FloatFunction {
  concrete(a: number, b: number, format: Format): number;
  abstract(a: AbstractFloat, b: AbstractFloat, format: Format): AbstractFloat;
}

/** By the name of the function on doubles. */
export const FLOAT_FUNCTIONS: Readonly<Record<string, FloatFunction>> = {
  sqrt: {
    concrete: Math.sqrt,
    abstract: ({ low, high, nan }) => ({
      low: Math.sqrt(Math.max(low, 0)),
      high: high < 0 ? -Infinity : Math.sqrt(high),
      nan: nan || low < 0,
    }),
  },
};
