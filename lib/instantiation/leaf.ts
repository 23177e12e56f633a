import type { Lattice } from "../abstract/lattice.ts";
import type { Integer } from "../model/integer.ts";
import type { Loading } from "../model/load.ts";
import type { Program } from "../model/program.ts";
import type { Random } from "../model/random.ts";
import type { Description } from "../model/analysis.ts";
import type { AbstractContext } from "./context.ts";

/** The instantiation of an unspecified type: concrete values `C`, and a lattice of abstract values `A`. */
export interface Leaf<C = unknown, A = unknown> extends Lattice<A> {
  /** An abstract value that contains `value`. */
  abstract(value: C, context: AbstractContext): A;
  /** Membership in γ. It is monotonic in `abstract` and in the AI-state. */
  contains(abstract: A, value: C, context: AbstractContext): boolean;
  /** A concrete value as text. Equal texts mean equal results of a run. */
  show(value: C, program: Program): string;
  /** An abstract value, for reports. */
  describe(abstract: A, program: Program): Description;

  /** The value with which a run starts, if the entry function takes one of this type. */
  readonly initial?: C;
  /** What an analysis starts with, where it is more than the abstraction of `initial`. */
  abstractInitial?(context: AbstractContext): A;
  /** The value that a parser's host value stands for; `undefined` if it is none. Without it, the host value itself. */
  load?(raw: unknown, loading: Loading): C | undefined;
  /** Every concrete value is its own abstraction, so the program needs no abstract copy. */
  readonly exact?: boolean;
  /** A random value, for existentials and for `validate`. */
  generate?(random: Random, program: Program): C;
  /** Every value, for existentials, if there are few. */
  enumerate?(program: Program): Iterable<C>;

  /** Calls and tuples whose keys differ are kept apart. A program may give only finitely many keys. */
  key?(abstract: A): string | number;
  /** `abstract` where a guard is known to hold; `undefined` if it cannot. The guard is the `claim` of a `Fact`. */
  refine?(abstract: A, claim: unknown): A | undefined;
  /** The same set of values, without its ties to other values. It is called wherever a value outlives its path. */
  forget?(abstract: A): A;
  /** It is a store: what guards say ends up in it, and reports take their bounds from it. */
  readonly isStore?: boolean;
  /** For a store: the integer in each visible variable that holds one, under the name that `describe` gives it. */
  valuation?(value: C, program: Program): ReadonlyMap<string, Integer>;
  /** For experiments: whether all that `inner` describes is in `outer`; `undefined` if it cannot tell. Neither is ⊥. */
  entails?(inner: Description, outer: Description): boolean | undefined;
  /** For a store: how many valuations of `names` a description allows, up to `most`; `undefined` if it cannot tell. */
  count?(description: Description, names: readonly string[], most: number): number | undefined;
}
