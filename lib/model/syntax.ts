import type { Name } from "./name.ts";
import type { ReadBeside, Source, Span } from "./source.ts";

/**
 * What a language's parser gives: a constructor of the semantics, by name, with its arguments. An argument is a
 * `Syntax` for a variant, an array for a tuple or a record, and a host value (a string, an integer) for an
 * unspecified type. A tree shares no node.
 */
export interface Syntax {
  /** The constructor's name. */
  readonly tag: string;
  /** One for each component of the constructor's argument; none for `()`. */
  readonly args: readonly unknown[];
  /** The first offset of the node's text. */
  readonly start: number;
  /** One past the last offset. A node with no text of its own has `end === start`, and is not reported. */
  readonly end: number;
  /** The file that the offsets index, where it is not the program's own. */
  readonly source?: Source;
}

/** Builds a node. */
export function syntax(tag: string, args: readonly unknown[], start = 0, end: number = start): Syntax {
  return { tag, args, start, end };
}

/** Lists up to this long nest to the right, as people write them; longer ones are halved. */
const LONGEST_CHAIN = 32;

/** Combines one or more nodes with an associative binary constructor, into a tree of logarithmic depth. */
export function sequence(tag: string, items: readonly Syntax[]): Syntax {
  const build = (from: number, to: number): Syntax => {
    if (to - from === 1) return items[from];
    const middle = to - from <= LONGEST_CHAIN ? from + 1 : (from + to) >> 1;
    return syntax(tag, [build(from, middle), build(middle, to)], items[from].start);
  };
  return build(0, items.length);
}

/** How a text is read as a program. A language refuses those that its `parseOptions` do not list. */
export interface ParseOptions {
  /** The function at which runs start, with any arguments. */
  readonly entry?: string;
  /** The widths of `long` and of pointers. By default "lp64". */
  readonly dataModel?: "lp64" | "ilp32";
  /** Macros, each as `NAME`, `NAME=TEXT` or `NAME(X)=TEXT`. */
  readonly define?: readonly string[];
  /** The folders in which included files are sought, in order. */
  readonly include?: readonly string[];
  /** The other files of the program. */
  readonly link?: readonly Source[];
}

/** What a parser is given beside the text. */
export interface ParseContext {
  /** Reads an included file. */
  readonly read: ReadBeside;
  /** The constructors that programs may use, which an edited semantics decides. If absent, any may be used. */
  readonly constructors?: ReadonlySet<string>;
  /** Those that were given, among the language's `parseOptions`. */
  readonly options?: ParseOptions;
}

/** Something that a parser took to be so, in order to read a text as one program. */
export interface ParserAssumption {
  /** The text that needs it. */
  readonly span: Span;
  /** As in the report's `Assumption`. */
  readonly kind: string;
  /** What is assumed, as a clause. */
  readonly message: string;
}

/** A parsed program. */
export interface Parsed {
  /** The whole program. */
  readonly root: Syntax;
  /** The names in the tree, by `index`, if the parser made them itself instead of giving strings. */
  readonly names?: readonly Name[];
  /** Every analysis of the program reports these. */
  readonly assumptions?: readonly ParserAssumption[];
  /** @internal It comes from `readTerm`, so its lists and its strings are still to be told their types. */
  readonly isTerm?: boolean;
}
