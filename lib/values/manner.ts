import type { Description } from "../model/analysis.ts";
import type { Program } from "../model/program.ts";
import type { Variant } from "../model/value.ts";

/** What a language may say of a variant type that its semantics specifies. None of it changes what a value means. */
export interface Manner {
  /** Only these constructors keep the results of paths apart, from one another and from the rest. By default all do. */
  readonly keepsApart?: readonly string[];
  /** A concrete value in the language's own notation. */
  show?(value: Variant, program: Program): string;
  /** The same, for the alternatives of an abstract value. */
  describe?(alternatives: readonly Variant[], program: Program): Description;
}
