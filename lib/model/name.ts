import type { Integer } from "./integer.ts";

/** An identifier of a program. Identity is object identity. */
export interface Name {
  /** Its place in the program's list of names. */
  readonly index: number;
  /** As reports show it. */
  readonly text: string;
  /** The values that its type allows, if they are fewer than the integers. Reports show no others. */
  readonly range?: { readonly low: Integer; readonly high: Integer };
  /** Made by the front end or by a primitive, and left out of reports. */
  readonly hidden?: boolean;
  /** A hidden name that holds what a function returns. The steps of an iteration show it in that function's result. */
  readonly isResult?: boolean;
}
