/** What explains a run, as plain data: its derivation, and where it got stuck. */
import type { Place } from "./analysis.ts";

/** One call of a function of the semantics. Its place is that of the program point under evaluation. */
export interface Judgement extends Partial<Place> {
  /** How many judgements it is a premise of, directly or not. */
  readonly depth: number;
  /** The function called, specified or not. */
  readonly function: string;
  /** The constructor of the part of the program that it is given, if it is specified and is given one. */
  readonly rule?: string;
  /** Present if it is specified, and the judgement above it only passes its result on. */
  readonly isTailCall?: true;
  /** Its arguments, each cut short if it is long. A part of the program stands between `‹` and `›`. */
  readonly arguments: readonly string[];
  /** Absent if the path ended inside the call. */
  readonly result?: string;
}

/** The calls on one path of a run. */
export interface Derivation {
  /** How the path ended. "stopped": by a failure, or by an exit. */
  readonly ending: "result" | "stopped" | "stuck" | "budget";
  /** In preorder: each is followed by its premises. */
  readonly judgements: readonly Judgement[];
  /** How many later judgements were not kept. */
  readonly omitted: number;
}

/** Where a path has no way on. Its own place is that of the program point under evaluation. */
export interface StuckAt extends Partial<Place> {
  /** The rule under evaluation: the latest specified function to be given a part of the program, and that part's constructor. */
  readonly rule?: { readonly function: string; readonly name: string };
  /** The call, the pattern, the `match` or the `branch` that has no result, and the function in whose text it stands. */
  readonly semantics: Required<Place> & { readonly function?: string; readonly text: string };
}
