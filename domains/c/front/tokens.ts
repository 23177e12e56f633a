import { InputError, type ParserAssumption, type Source, type Span, type Syntax } from "../../../lib/mod.ts";
import { LIMITS } from "./limits.ts";

/** The character that stands for each sort of token. `lexer.ts` adds keywords and punctuation. */
export const Kind = {
  name: 97, // a
  character: 99, // c
  directive: 100, // d
  clause: 107, // k
  endOfDirective: 110, // n
  string: 115, // s
  foreign: 120, // x
  number: 48, // 0
  annotation: 64, // @
  endOfAnnotation: 36, // $
} as const;

/** Whether tokens of this kind are names to the preprocessor. Keywords have capital letters for kinds. */
export function isWord(kind: number): boolean {
  return kind === Kind.name || (kind >= 65 && kind <= 90);
}

function grown<T extends Uint8Array | Uint16Array | Int32Array>(from: T, to: T): T {
  to.set(from);
  return to;
}

/** A list of tokens, kept in columns. Every later stage refers to a place by its token's index. */
export class Tokens {
  /** How many there are. */
  count = 0;
  /** Each token's `Kind`. */
  kinds: Uint8Array;
  /** Each token's first offset. A token that a macro gave has the offsets of the outermost use. */
  starts: Int32Array;
  /** One past each token's last offset. */
  ends: Int32Array;
  /** Each token's file, as an index into `sources`. */
  files: Uint16Array;
  /** Each token's spelling. */
  readonly texts: string[] = [];
  /** The program's own file, then the others. */
  readonly sources: readonly Source[];
  /** For each token that comes from the body of a macro, the macro's name, or that of a checking macro around it. */
  readonly macros: Map<number, string> = new Map();
  /** What was assumed in making these tokens, and in translating them. */
  readonly assumptions: ParserAssumption[] = [];
  /** Each `#pragma pack`: the token that follows it, and the words between its parentheses. */
  readonly packings: { readonly at: number; readonly words: readonly string[] }[] = [];
  /** Whether the first of `sources` is the file that reports are about, and not one that is linked with it. */
  isPrincipal = true;

  /** An empty list, with room for `capacity` tokens before it must grow. */
  constructor(sources: readonly Source[], capacity: number) {
    const room = Math.min(capacity + 1, LIMITS.tokens);
    this.sources = sources;
    this.kinds = new Uint8Array(room);
    this.starts = new Int32Array(room);
    this.ends = new Int32Array(room);
    this.files = new Uint16Array(room);
  }

  /** Appends a token. */
  push(kind: number, text: string, start: number, end: number, file: number): void {
    const at = this.count;
    if (at === this.kinds.length) this.#grow();
    this.kinds[at] = kind;
    this.starts[at] = start;
    this.ends[at] = end;
    this.files[at] = file;
    this.texts.push(text);
    this.count = at + 1;
  }

  #grow(): void {
    if (this.count === LIMITS.tokens) this.fail("limit", `more than ${LIMITS.tokens} tokens`, this.count - 1);
    const room = Math.min(2 * this.count, LIMITS.tokens);
    this.kinds = grown(this.kinds, new Uint8Array(room));
    this.starts = grown(this.starts, new Int32Array(room));
    this.ends = grown(this.ends, new Int32Array(room));
    this.files = grown(this.files, new Uint16Array(room));
  }

  #end(first: number, last: number): number {
    return this.files[first] === this.files[last] ? Math.max(this.ends[first], this.ends[last]) : this.ends[first];
  }

  /** The text of the tokens from `first` to `last`. Past the last token, it is the empty text after it. */
  span(first: number, last: number = first): Span {
    if (this.count === 0) return { source: this.sources[0], start: 0, end: 0 };
    if (first >= this.count) {
      const span = this.span(this.count - 1);
      return { ...span, start: span.end };
    }
    return { source: this.sources[this.files[first]], start: this.starts[first], end: this.#end(first, last) };
  }

  /** A node that spans the tokens from `first` to `last`. */
  node(tag: string, args: readonly unknown[], first: number, last: number): Syntax {
    const file = this.files[first];
    const start = this.starts[first];
    const end = this.#end(first, last);
    if (file === 0 && this.isPrincipal) return { tag, args, start, end };
    return { tag, args, start, end, source: this.sources[file] };
  }

  /** States an assumption that the tokens from `first` to `last` need. */
  assume(kind: string, message: string, first: number, last: number = first): void {
    this.assumptions.push({ span: this.span(first, last), kind, message });
  }

  /** Throws an `InputError` at the tokens from `first` to `last`. */
  fail(kind: string, message: string, first: number, last: number = first): never {
    throw new InputError(kind, message, this.span(first, last));
  }

  /** Rejects what is not valid C. */
  invalid(message: string, first: number, last: number = first): never {
    this.fail("invalid C", message, first, last);
  }

  /** Rejects a construct that is outside the subset. */
  refuse(construct: string, first: number, last: number = first): never {
    this.fail("unsupported", `${construct} is outside the subset of C`, first, last);
  }
}

/** The same tokens, but every node and every error that is made from them stands at some tokens of `outer`. */
export function relocated(tokens: Tokens, outer: Tokens, first: number, last: number): Tokens {
  return Object.assign(new Tokens(tokens.sources, 0), tokens, {
    span: (): Span => outer.span(first, last),
    node: (tag: string, args: readonly unknown[]): Syntax => outer.node(tag, args, first, last),
  });
}
