import type { Strategy } from "../fixpoint/strategy.ts";
import type { Instantiation } from "../instantiation/instantiation.ts";
import type { Program } from "../program/program.ts";
import type { ReadBeside, Source } from "../program/source.ts";
import type { ParseContext, Parsed } from "../program/syntax.ts";

/** One setting of the preset `precise`. */
export interface Rung {
  /** As the option `domain`. */
  readonly domain?: string;
  /** As the option `widening`. */
  readonly widening?: string | Strategy;
  /** As the option `context`. */
  readonly context?: number;
  /** The work after which this setting is given up, in units of about a microsecond. */
  readonly work?: number;
}

/** How a language's calls and functions appear in its programs. */
export interface CallSyntax {
  /** The constructors of calls. */
  readonly sites: readonly string[];
  /** The constructors of functions. */
  readonly functions: readonly string[];
  /** The name of the function at a point. */
  nameOf(program: Program, point: number): string;
}

/** All that makes a language: a semantics, its instantiation, and how its programs are read. */
export interface LanguageDefinition extends Instantiation {
  /** For `--lang` and for reports. */
  readonly name: string;
  /** Of its program files, each with its dot. */
  readonly extensions?: readonly string[];
  /** The Skel file. */
  readonly semantics: Source;
  /** Reads the modules that the Skel file requires. */
  readonly modules?: ReadBeside;
  /**
   * The function that runs a program, as a Skel term: usually a name. Its first argument of a variant type is the
   * program; each other starts as the `initial` value of its unspecified type.
   */
  readonly entry: string;
  /** Reads a program. Without it, programs are Skel terms. */
  parse?(source: Source, context: ParseContext): Parsed;
  /** The functions whose arguments and results are the values at a point. By default, those on the program's type. */
  readonly observe?: readonly string[];
  /** The unspecified type that reports show, where a value holds one. By default they show the whole value. */
  readonly focus?: string;
  /** The constructors of assertions. */
  readonly assertions?: readonly string[];
  /** For languages with calls. */
  readonly calls?: CallSyntax;
  /** Calls with equal keys always share one analysis, as in a CFA. By default only a cycle, or a crowd of calls, does. */
  readonly sharesCalls?: boolean;
  /** The settings that the preset `precise` tries in turn. */
  readonly ladder?: readonly Rung[];
}
