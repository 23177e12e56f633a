import type { Lattice } from "./lattice.ts";
import type { Path } from "./path.ts";
import type { Program } from "../model/program.ts";
import type { Variant } from "../model/value.ts";

/** What a concrete primitive is given after its arguments. */
export interface ConcreteContext {
  /** The program that runs. */
  readonly program: Program;
  /** Makes the path fail, and says why in case no path succeeds. */
  stuck(reason: string): undefined;
  /** Ends the run with no answer: as out of budget, when a result would be too large to hold, or for another reason. */
  giveUp(reason?: string): undefined;
  /** Records that the path goes on although an assumption is false at a point. Such a path is never a witness. */
  breaks(at: Variant, kind: string, message: string): void;
  /** Adds a text, or one byte of UTF-8, to the output of the path. Backtracking takes it back. */
  print(text: string | number): void;
}

/** What is known of a claim, over all the concrete values that one abstract call stands for. */
export type Truth = "true" | "false" | "unknown";

/** One part of the paper's AI-state: a map that only grows. This object names it; each analysis has its own entries. */
export interface StateTable<T> {
  /** The lattice of its entries. */
  readonly lattice: Lattice<T> & {
    /** The engine calls it on each value that goes in or comes out. */
    detach?(value: T): T;
    /** @deprecated The name of `detach` in the first release. */
    forget?(value: T): T;
  };
  /** How often an entry grows by a join before it is widened. Absent for a lattice of finite height. */
  readonly joins?: number;
}

/** Where the analysis is. */
export interface Site {
  /** The program point under evaluation; negative if there is none. */
  readonly point: number;
  /** Whether `point` is only the first of those that share this evaluation. It may still name things. */
  readonly isShared?: boolean;
  /** The latest calls, as many as the option `context` asks for. */
  readonly calls: string;
}

/** What an abstract primitive or an update function is given after its arguments. */
export interface AbstractContext {
  /** The program that is analysed. */
  readonly program: Program;
  /** The path under evaluation. Only a primitive that is `onPath` is given it. */
  readonly path?: Path;
  /** An entry of the AI-state. If it grows later, all that was computed from it is computed again. */
  read<T>(table: StateTable<T>, key: number | string): T | undefined;
  /** Makes an entry contain `value`, and gives the entry. */
  grow<T>(table: StateTable<T>, key: number | string, value: T): T;
  /** Present while conditions are gathered for the strategy `up-to`: a guard adds its own, under a text that names it. */
  readonly conditions?: Map<string, unknown>;
  /** Where the analysis is, for a primitive that promises `needsSite`. */
  site(): Site;
  /** Present while progress is checked: says that the concrete side may have no result, where `fact` holds if it is given. */
  readonly mayBeStuck?: (fact?: unknown) => void;
  /** Whether what is recorded now is kept. While it is not, a primitive may skip work that only serves a record. */
  readonly isRecording: boolean;
  /** Records that the assertion at a point may hold, or may fail. */
  assertion(at: Variant, holds: boolean): void;
  /** Records that a run-time error may happen at a point. */
  alarm(at: Variant, kind: string): void;
  /**
   * Records that the analysis goes on from a point as if `message` were so. It is reported as an assumption, unless it
   * is "true" at every visit, when nothing is reported, or "false" at every visit, when it is an alarm of that kind.
   */
  assumes(at: Variant, kind: string, message: string, truth?: Truth): void;
  /** Records that the call at a point may call the function at another, or a built-in one. */
  called(at: Variant, callee: Variant | string): void;
  /** Records that the program may end here, with this final value. */
  exit(result: unknown): void;
}
