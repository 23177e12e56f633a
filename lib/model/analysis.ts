/** The result of an analysis, as plain data. `analyse --json` prints it as it is. */

/** The sum of `coefficients[x]·x` and `constant` is `≥ 0`, `= 0`, or a multiple of `modulus`. Numbers are decimal. */
export interface Relation {
  /** Which of the three it states. */
  readonly kind: "inequality" | "equality" | "congruence";
  /** By variable name. */
  readonly coefficients: Readonly<Record<string, string>>;
  /** The constant term. */
  readonly constant: string;
  /** For a congruence. */
  readonly modulus?: string;
}

/** Some of the values that a functional language's expression may have. With only a `kind`, it is all of that kind. */
export interface Member {
  /** Such as "closure", "integer" or "symbol". */
  readonly kind: string;
  /** Which value of the kind it is. Two closures may share a name, and are then two members. */
  readonly name?: string;
  /** For integers: their bounds, as decimal strings, "-oo" or "+oo". */
  readonly range?: readonly [string, string];
}

/** An abstract value, for people and for programs. Records keyed by a user's names have no prototype. */
export interface Description {
  /** False for ⊥. */
  readonly reachable: boolean;
  /** As people write it: `x ∈ [3, 3]`, `0 ≤ i ≤ n ∧ x + y = n`. */
  readonly text: string;
  /** Numeric languages: each variable's bounds, as decimal strings, "-oo" or "+oo". */
  readonly bounds?: Readonly<Record<string, readonly [string, string]>>;
  /** Numeric languages, where the value says more than `bounds`: all of it, as a disjunction of conjunctions. */
  readonly relations?: readonly (readonly Relation[])[];
  /** Functional languages: the closures, each by its first parameter. */
  readonly closures?: readonly string[];
  /** Functional languages with other values than closures: all that the value may be, its closures included. */
  readonly members?: readonly Member[];
  /** Languages with a heap: its objects, by allocation site. */
  readonly objects?: readonly HeapNode[];
  /** With `objects`: what points to them from outside the heap. */
  readonly pointers?: readonly Pointer[];
  /** With `objects`: the text without the heap. */
  readonly rest?: string;
}

/** The text of a store with no variable. */
export const EMPTY_STORE = "no variable is set";

/** An address that a variable, a field or a value may hold. */
export interface Pointer {
  /** The variable or the field; empty for any other place. */
  readonly label: string;
  /** The `name` of the objects that it may point to. */
  readonly to: string;
}

/** The objects that one place in the program allocates. */
export interface HeapNode {
  /** As `@3:14`, for that line and column. */
  readonly name: string;
  /** What the latest holds and, if there may be others, what they hold. */
  readonly texts: readonly string[];
  /** What they point to. */
  readonly pointers: readonly Pointer[];
}

/** A place in the analysed program. */
export interface Place {
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;
  /** Only where it is not the analysed file, as in an included one. */
  readonly file?: string;
}

/** What is known of an assertion. "fails" means that it fails whenever it is reached. */
export type Verdict = "proved" | "unreachable" | "unknown" | "fails";

/** A choice that a concrete run made. */
export interface WitnessInput extends Partial<Place> {
  /** What was chosen: a variable's name, or the text of the call. */
  readonly name: string;
  /** The value chosen. */
  readonly value: string;
}

/** The options that stand for one configuration of a preset. One that is left out has its default. */
export interface Provenance {
  /** Only for the paper's algorithm, which takes no strategy. */
  readonly preset?: "paper";
  /** As `--domain` spells it. */
  readonly domain?: string;
  /** As `--widening` spells it. */
  readonly widening?: string;
  /** As `--context`. */
  readonly context?: number;
  /** As `--cases`. */
  readonly cases?: number;
}

/** An assertion with its verdict. */
export interface Assertion extends Place {
  /** Joined over all contexts. */
  readonly verdict: Verdict;
  /** If it is proved or unreachable: the first configuration that showed it to be either. */
  readonly provedBy?: Provenance;
  /** The variables that it mentions. */
  readonly variables: readonly string[];
  /** With `witness`: the choices, in order, of a run that makes it fail. */
  readonly witness?: readonly WitnessInput[];
  /** With the verdict "fails": present if a concrete run reaches it. Without this, it may be unreachable. */
  readonly reached?: true;
}

/** A run-time error that may happen. */
export interface Alarm extends Place {
  /** Such as "division-by-zero". */
  readonly kind: string;
  /** With `witness`: the choices, in order, of a run in which it happens. */
  readonly witness?: readonly WitnessInput[];
}

/** Something that the analysis took to be so, and did not show. Its proofs hold for the runs in which it is so. */
export interface Assumption extends Place {
  /** What would go wrong otherwise, such as "signed-overflow". */
  readonly kind: string;
  /** What is assumed, as a clause: "no signed overflow". */
  readonly message: string;
}

/** The values around a program point, joined over all contexts. */
export interface PointValues extends Place {
  /** The point's number: the same in every analysis of the program. */
  readonly id: number;
  /** Its constructor in the semantics. */
  readonly kind: string;
  /** Where its text ends. */
  readonly end: Place;
  /** What reaches it. */
  readonly before: Description;
  /** What it gives. */
  readonly after: Description;
  /** Present if the semantics comes back to it, as to a loop. `before` is then the invariant. */
  readonly loop?: true;
  /**
   * @internal `before` or `after`, cheaply: in a program with more than `few` variables, only of the first `most` that
   * are among `words`. A copy of the point lacks it.
   */
  about?(side: "before" | "after", words: Iterable<string>, few: number, most: number): Description;
  /** @internal `before.reachable`, cheaply. A copy of the point lacks it. */
  readonly isReached?: boolean;
}

/** A function of the analysed program. */
export interface Callee extends Partial<Place> {
  /** Its name, or `λx` for one that has none. A built-in function has no place. */
  readonly name: string;
}

/** A call, with all that it may call. */
export interface Call extends Place {
  /** The function whose body holds the call; absent at the top level. */
  readonly caller?: Callee;
  /** Empty if the call is never made. */
  readonly callees: readonly Callee[];
}

/** One step of the iteration at a cycle head. */
export interface TraceStep extends Partial<Place> {
  /** "enter" starts a visit and "stable" ends it; the others name what changed the value. */
  readonly kind: "enter" | "unroll" | "join" | "widen" | "narrow" | "stable";
  /** The head's program point, if it has one. */
  readonly point?: number;
  /** The specified function that the head calls. */
  readonly function: string;
  /** Whether `value` is the head's argument or, in recursion that is not a tail call, its result. */
  readonly part: "argument" | "result";
  /** How often the head's body has been evaluated in this visit. */
  readonly round: number;
  /** The value after the step. */
  readonly value: Description;
  /** For "widen": what a join would have given. A bound that is looser in `value` was given up here. */
  readonly joined?: Description;
}

/** What an analysis cost. */
export interface Stats {
  /** Wall-clock time, parsing included. */
  readonly ms: number;
  /** Evaluations of a cycle head's body. */
  readonly iterations: number;
  /** Steps that went beyond a join. */
  readonly widenings: number;
}

/** The analysis of one file. Only the status "complete" proves anything. */
export interface Analysis {
  /** The version of this format. */
  readonly schema: 1;
  /** As it was named. */
  readonly file: string;
  /** The language's name. */
  readonly language: string;
  /** "unverified": a check rejected the answer. "budget": the analysis was cut short. */
  readonly status: "complete" | "unverified" | "budget" | "error";
  /** With `certify`: whether the plain interpreter has accepted every solution that this analysis rests on. */
  readonly certified?: boolean;
  /** With the status "error". */
  readonly error?: { readonly message: string } & Partial<Place>;
  /** The program's final value. Absent with the status "error" or "budget". */
  readonly result?: Description;
  /** In source order. */
  readonly assertions: readonly Assertion[];
  /** In source order. */
  readonly alarms: readonly Alarm[];
  /** What the verdicts, the values and the absence of other alarms rest on. In source order. */
  readonly assumptions: readonly Assumption[];
  /** Where precision was given up, or why the analysis stopped. */
  readonly notes: readonly string[];
  /** What it cost. */
  readonly stats: Stats;
  /** Languages with calls. In source order. */
  readonly calls?: readonly Call[];
  /** With `points`. In source order, an enclosing point first. */
  readonly points?: readonly PointValues[];
  /** With `trace`. In the order of the steps; a note says so if it was cut. */
  readonly trace?: readonly TraceStep[];
}
