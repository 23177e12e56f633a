/** The solver's solution, as data. The plain interpreter trusts none of it: it only says what to check. */
import type { Routine } from "../staging/code.ts";
import type { Site } from "../values/context.ts";
import type { Closed } from "../values/path.ts";
import type { Arguments, Passing } from "./passing.ts";
import type { Paths } from "./results.ts";

/** The claim that each call within one of `cases` gives only results within `result`, or those of a tail call. */
export interface Invariant {
  readonly cases: Case[];
  /** Arguments that are within some case, and may be easier to compare a call with. */
  readonly entry?: Closed<Arguments>;
  result: Paths | undefined;
}

/** Some calls of one routine, and how to evaluate its body on them. */
export interface Case {
  readonly routine: Routine;
  readonly args: Closed<Arguments>;
  readonly hints: Hint[];
}

/** A call is answered by an invariant. */
export interface Use {
  readonly kind: "invariant";
  readonly invariant: Invariant;
  /** Those of its cases that may contain the call. */
  readonly cases: readonly Case[];
  readonly passing: Passing;
  /** It is a tail call, and what it gives is left to the invariant's own users. */
  readonly isOmitted: boolean;
}

/** How to answer a call that the solver may see. There is one for each such call, in the order of evaluation. */
export type Hint =
  /** Evaluate the callee. */
  | undefined
  /** The same, once the arguments are constants where they can be. */
  | { readonly kind: "body" }
  /** Make one call for each program point that the argument `at` may be. */
  | { readonly kind: "points"; readonly at: number }
  /** Make one call for each case of the arguments. */
  | { readonly kind: "cases"; readonly most: number }
  /** Make the call between the routine's update functions. */
  | { readonly kind: "updates" }
  | Use
  /** Not for a call but for a `grow`: the entry of the AI-state as it was then. */
  | { readonly kind: "entry"; readonly value: unknown }
  /** Not for a call but for `context.site`. */
  | { readonly kind: "site"; readonly site: Site };
