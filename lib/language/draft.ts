/** An instantiation that has been guessed from a semantics, as text for its author to review. */

/** What is chosen for one unspecified type or value. */
export interface Choice {
  /** As the semantics declares it. */
  readonly name: string;
  /** For a value: its type. */
  readonly type?: string;
  /** The item, as TypeScript in which `ready` is in scope. */
  readonly code: string;
  /** Whether no item was found, so that `code` only stands in. */
  readonly isGap: boolean;
}

/** The fields of a `LanguageDefinition`. */
export interface Draft {
  /** The function that runs a program. */
  readonly entry: string;
  /** Its type. */
  readonly entryType: string;
  /** The constructors of assertions. */
  readonly assertions: readonly string[];
  /** Absent if the default will do. */
  readonly observe?: readonly string[];
  /** Absent if reports show whole values. */
  readonly focus?: string;
  /** The constructors of calls and of functions, if the rules make and open closures. */
  readonly calls?: { readonly sites: readonly string[]; readonly functions: readonly string[] };
  /** Whether the language has integers, so that the preset `precise` has settings to try. */
  readonly isNumeric: boolean;
  /** In the order of the semantics. */
  readonly types: readonly Choice[];
  /** In the order of the semantics. */
  readonly values: readonly Choice[];
}
