import type { Strategy } from "../fixpoint/strategy.ts";
import type { HeapMode, Instantiation, Settings } from "../instantiation/instantiation.ts";
import type { Program } from "../model/program.ts";
import type { Random } from "../model/random.ts";
import type { ReadBeside, Source } from "../model/source.ts";
import type { ParseContext, Parsed, ParseOptions } from "../model/syntax.ts";

/** The name of a preset. */
export type PresetName = "paper" | "default" | "precise";

/** What an analysis may still be after: an unproved assertion, an alarm, or the invariants of a program that asserts nothing. */
export type Goal = "assertion" | "alarm" | "invariant";

/**
 * One configuration of a portfolio, with when to try it. The first is always tried. After each, the next is the first
 * untried one whose conditions hold.
 */
export interface PortfolioEntry {
  /** As the option `domain`. */
  readonly domain?: string;
  /** As the option `widening`. */
  readonly widening?: string | Strategy;
  /** As the option `context`. */
  readonly context?: number;
  /** As the option `heap`. */
  readonly heap?: HeapMode;
  /** As the option `cases`. */
  readonly cases?: number;
  /** The work after which this setting is given up, in units of about a microsecond. */
  readonly work?: number;
  /** What each point of the program adds to `work`, in place of the preset's figure. */
  readonly workPerPoint?: number;
  /** Its work does not count among what the preset allows in all, and it is tried even when that is spent. */
  readonly isSpare?: boolean;
  /** It is tried only while one of these is open; by default an assertion or an alarm. */
  readonly goals?: readonly Goal[];
  /**
   * It is tried only if each of these traits was found at least so often. The solver finds "cycle" and "recursion"; an
   * instantiation reports others through `Settings.survey`.
   */
  readonly needs?: Readonly<Record<string, number>>;
  /** It is not tried once one of these traits is found. */
  readonly unless?: readonly string[];
  /** The trait that is found if it runs out of budget. The portfolio then goes on, even with no answer so far. */
  readonly exhaustion?: string;
  /** It is left out if the options choose a domain or a strategy. */
  readonly isFixed?: boolean;
  /** Under `precise`, its bounds tighten the values shown, and another's values are shown in preference. */
  readonly tightens?: boolean;
  /**
   * Of the first entry: whether a domain that the options choose can state all that its own can. Its own is then tried
   * too at what the chosen one leaves, so that the stronger domain never proves less.
   */
  isRefinedBy?(domain: string | object): boolean;
}

/** The earlier name of `PortfolioEntry`. */
export type Rung = PortfolioEntry;

/** What each preset tries in a language. */
export type Portfolios = { readonly [Name in PresetName]?: readonly PortfolioEntry[] };

/** How a language's calls and functions appear in its programs. */
export interface CallSyntax {
  /** The constructors of calls. */
  readonly sites: readonly string[];
  /** The constructors of functions. */
  readonly functions: readonly string[];
  /** The name of the function at a point. */
  nameOf(program: Program, point: number): string;
  /** Whether reports list the call at a point. By default they list all. */
  isShown?(program: Program, point: number): boolean;
  /**
   * For a parser that puts the code of built-in functions in the program: the one that the function at a point belongs
   * to, or whose call was expanded in place at that point.
   */
  builtInAt?(program: Program, point: number): string | undefined;
}

/**
 * Random programs in a language's own syntax: a function that writes one, or a grammar. In a grammar, the first rule
 * gives the program, `$name` stands for an alternative of the rule `name`, and a rule's first alternative must end.
 */
export type Samples = Readonly<Record<string, readonly string[]>> | ((random: Random) => string);

/** All that makes a language: a semantics, its instantiation, and how its programs are read. */
export interface LanguageDefinition extends Instantiation {
  /** For `--lang` and for reports. */
  readonly name: string;
  /** Of its program files, each with its dot. */
  readonly extensions?: readonly string[];
  /** The Skel file. */
  readonly semantics: Source;
  /** @internal The semantics, staged ahead of time. It is ignored once the text or the entry differs. */
  readonly snapshot?: string;
  /** Reads the modules that the Skel file requires. */
  readonly modules?: ReadBeside;
  /**
   * The function that runs a program, as a Skel term: usually a name. Its first argument of a variant type is the
   * program; each other starts as the `initial` value of its unspecified type, or as its first constant constructor.
   */
  readonly entry: string;
  /** Reads a program. Without it, programs are Skel terms. */
  parse?(source: Source, context: ParseContext): Parsed;
  /** The options that `parse` obeys. Any other is refused. */
  readonly parseOptions?: readonly (keyof ParseOptions)[];
  /** If a semantics with just these constructors cannot honour the settings, says why, as a predicate: "has no …". */
  refuses?(settings: Settings, constructors: ReadonlySet<string>): string | undefined;
  /** The functions whose arguments and results are the values at a point. By default, those on the program's type. */
  readonly observe?: readonly string[];
  /** The unspecified type that reports show, where a value holds one. By default they show the whole value. */
  readonly focus?: string;
  /** The constructors of assertions. */
  readonly assertions?: readonly string[];
  /** The exit status of a run, from its final value. */
  exit?(value: unknown, program: Program): number | undefined;
  /** For languages with calls. */
  readonly calls?: CallSyntax;
  /** Calls with equal keys always share one analysis, as in a CFA. By default only a cycle, or a crowd of calls, does. */
  readonly sharesCalls?: boolean;
  /** What the presets try, where that is not the library's choice. */
  readonly portfolios?: Portfolios;
  /** Short for a portfolio for `precise` alone. */
  readonly ladder?: readonly PortfolioEntry[];
  /** For `validate`, if programs have invariants beyond their types. By default it generates terms from the types. */
  readonly samples?: Samples;
  /** The primitives, and functions with updates, that `validate` calls only as runs do: not on any arguments. */
  readonly preconditions?: readonly string[];
}
