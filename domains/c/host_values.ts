/** The host values that the front end puts at the unspecified types of `semantics.sk`. */
import type { Integer, Name } from "../../lib/mod.ts";
import type { Interval } from "../numeric/mod.ts";
import type { Format } from "../primitives/ranks.ts";

/** The type `var`. */
export interface Variable extends Name {
  /**
   * What it holds, if not an integer. One hidden variable holds the memory, in a program that has any object: it is among
   * the `globals` and the `written` of each function that may use the memory, even only to read it.
   */
  readonly holds?: "pointer" | "memory" | Format;
}

/** The type `conversion`: one directive of `printf` with no `*` and no length, such as `%-8.3f`, or plain text. */
export type Conversion = { readonly directive: string } | { readonly text: string };

/** The type `input`: a value that comes from outside the program. */
export interface Input {
  /** How a witness names it: the variable, or the text of the call. */
  readonly name: string;
  /** The values that it may have. */
  readonly limits: Interval;
  /** What the analysis takes for them where overflow is assumed away: the limits of `int` and `long` are left off. */
  readonly range: Interval;
  /** Where the C library chooses the value: the one that glibc chooses, and so the one that a run takes. */
  readonly usual?: Integer;
  /** Present if it is a float. Its `limits` and its `range` are then ranks. */
  readonly format?: Format;
}

/** The type `premise`: that a value lies in a range. */
export interface Premise {
  /** As in the report's `Assumption`. */
  readonly kind: string;
  /** What is assumed, as a clause. */
  readonly message: string;
  /** The values that meet it. */
  readonly range: Interval;
}

/** The type `func`: a function with a body. All its calls share this object. */
export interface Callable {
  /** As declared. */
  readonly name: string;
  /** Whether it is a copy of a function of the C library, made for one call. */
  readonly isInstance?: boolean;
  /** In order. */
  readonly parameters: readonly Name[];
  /** The hidden variable that `return e` assigns. Absent for `void`. */
  readonly result?: Name;
  /** The globals and static locals that it, or anything that it may call, reads or writes. */
  readonly globals: readonly Name[];
  /** Those of `globals` that may be written. */
  readonly written: readonly Name[];
}

/** The type `site`: one call. */
export interface CallSite {
  /** Numbers the calls of a program from 0. */
  readonly index: number;
  /** The function called. */
  readonly callee: Callable;
  /** The caller's hidden variables that `args` assigns, one for each parameter. */
  readonly arguments: readonly Name[];
  /** The caller's hidden variable that receives the result. Absent for `void`. */
  readonly result?: Name;
}
