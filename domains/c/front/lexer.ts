import type { Source } from "../../../lib/mod.ts";
import { Kind, Tokens } from "./tokens.ts";

/** Makes a table from rows that hold a kind and then its spellings. */
function kindTable(rows: readonly string[]): Map<string, number> {
  const table = new Map<string, number>();
  for (const row of rows) for (const text of row.slice(2).split(" ")) table.set(text, row.charCodeAt(0));
  return table;
}

const KEYWORDS = kindTable([
  "I if",
  "E else",
  "W while",
  "D do",
  "F for",
  "S switch",
  "C case",
  "O default",
  "B break continue",
  "R return",
  "G goto",
  "Z sizeof _Alignof __alignof __alignof__",
  "N enum",
  "U struct union",
  "A __attribute__ __attribute",
  "X _Static_assert static_assert",
  "T void _Bool char short int long signed __signed __signed__ unsigned float double __int128 __auto_type",
  "Q typedef extern static auto register inline __inline __inline__ _Noreturn const __const __const__",
  "Q volatile __volatile __volatile__ restrict __restrict __restrict__",
  "Q _Atomic _Thread_local __thread _Complex __complex__",
  "L _Alignas",
  "P typeof __typeof __typeof__",
  "H _Generic",
  "V __builtin_va_arg __builtin_offsetof __builtin_types_compatible_p",
  "M asm __asm __asm__",
  "K __label__",
  "Y __real__ __imag__",
  "s __func__ __FUNCTION__ __PRETTY_FUNCTION__",
]);

const LONG_PUNCTUATORS = kindTable([
  "b << >> <= >= == != && || += -= *= /= %= &= |= ^= <<= >>=",
  "p ++ --",
  ". ->",
  "e ...",
  "x ##",
]);
const ACSL_PUNCTUATORS = kindTable(["b ==> <==> ^^"]);

/** Other spellings of punctuation (C17 6.4.6). */
const DIGRAPHS = new Map(Object.entries({ "<:": "[", ":>": "]", "<%": "{", "%>": "}", "%:": "#" }));

/** The words that open an ACSL annotation. Any other comment that starts with `@` is prose, or for another tool. */
const ACSL_OPENING = new RegExp(
  "^[\\s@]*((?:loop|global|type)\\s+\\w+|assert|assumes?|check|admit|requires|ensures|assigns|invariant|" +
    "variant|decreases|terminates|behaviou?r|complete|disjoint|allocates|frees|exits|breaks|continues|returns|ghost|" +
    "lemma|axiom|axiomatic|predicate|logic|inductive|volatile|for)\\b",
);

/** A check in an annotation that opens with something else. */
const LATER_CLAUSE = /(?:;|[\r\n])[\s@]*(?:assert|check)\b[^]*;|;[\s@]*assert\b/;

/** A comment within an annotation. */
const INNER_COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//g;

const enum Class {
  Other,
  Blank,
  LineEnd,
  Letter,
  Digit,
  /** Punctuation that may be the second character of a longer token. */
  Joining,
  Punctuation,
}

const CLASSES = new Uint8Array(128);
for (
  const [characters, type] of [
    [" \t\f\v", Class.Blank],
    ["\r\n", Class.LineEnd],
    ["abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$", Class.Letter],
    ["0123456789", Class.Digit],
    ["=<>+-&|.#^", Class.Joining],
    ["()[]{},;:?~!*/%", Class.Punctuation],
  ] as const
) for (let at = 0; at < characters.length; at++) CLASSES[characters.charCodeAt(at)] = type;

function classOf(code: number): Class {
  if (code < 128) return CLASSES[code];
  const character = String.fromCharCode(code);
  return /[\s\u200b]/.test(character) ? Class.Blank : /\p{L}/u.test(character) ? Class.Letter : Class.Other;
}

const LINE_END = /[\r\n]|$/g;

/** Cuts a text without line splices into tokens. What is no token becomes a `foreign` one, to be refused if it is used. */
class Lexer {
  readonly tokens: Tokens;
  /** Where a comment that never ends starts. */
  openComment?: number;
  readonly #text: string;
  /** Keeps one string for each word. */
  readonly #words = new Map<string, { readonly kind: number; readonly text: string }>();
  #inAnnotation = false;

  constructor(source: Source, text: string) {
    this.tokens = new Tokens([source], text.length >> 1);
    this.#text = text;
  }

  scan(from: number, to: number): void {
    const text = this.#text;
    const tokens = this.tokens;
    let lineStart = this.#inAnnotation ? -1 : 0;
    let inDirective = false;
    for (let at = from; at < to;) {
      const code = text.charCodeAt(at);
      if (code === 32) {
        at++;
        continue;
      }
      const type = classOf(code);
      if (type === Class.Letter) at = this.#word(at, to);
      else if (type === Class.Digit) at = this.#number(at, to);
      else if (type === Class.Blank) at++;
      else if (type === Class.LineEnd) {
        if (inDirective) tokens.push(Kind.endOfDirective, "", at, at, 0);
        inDirective = false;
        if (lineStart >= 0) lineStart = tokens.count;
        at++;
      } else if (lineStart === tokens.count && (code === 35 || (code === 37 && text[at + 1] === ":"))) {
        inDirective = true;
        at = this.#emit(Kind.directive, at, at + (code === 35 ? 1 : 2));
      } else if (type === Class.Other) at = this.#other(at, to);
      else at = this.#punctuation(code, at, to);
    }
    if (inDirective) tokens.push(Kind.endOfDirective, "", to, to, 0);
  }

  #emit(kind: number, start: number, end: number): number {
    this.tokens.push(kind, this.#text.slice(start, end), start, end, 0);
    return end;
  }

  #endOfWord(start: number, to: number): number {
    let end = start + 1;
    for (; end < to; end++) {
      const type = classOf(this.#text.charCodeAt(end));
      if (type !== Class.Letter && type !== Class.Digit) break;
    }
    return end;
  }

  #word(start: number, to: number): number {
    const { tokens } = this;
    const end = this.#endOfWord(start, to);
    const word = this.#text.slice(start, end);
    const next = end < to ? this.#text.charCodeAt(end) : 0;
    if ((next === 34 || next === 39) && /^(?:[LuU]|u8)$/.test(word)) return this.#quoted(start, end, to);
    if (this.#inAnnotation && /^[@;]$/.test(tokens.texts[tokens.count - 1])) {
      const clause = ACSL_OPENING.exec(this.#text.slice(start, to))?.[1].replace(/\s+/, " ") ?? word;
      tokens.push(/^(?:assert|check|admit)$/.test(clause) ? Kind.clause : Kind.foreign, `@${clause}`, start, end, 0);
    } else {
      let known = this.#words.get(word);
      if (!known) this.#words.set(word, known = { kind: KEYWORDS.get(word) ?? Kind.name, text: word });
      tokens.push(known.kind, known.text, start, end, 0);
    }
    return end;
  }

  /** A preprocessing number, which takes in letters, dots and the sign of an exponent. */
  #number(start: number, to: number): number {
    const text = this.#text;
    let end = this.#endOfWord(start, to);
    while (text[end] === "." || ((text[end] === "+" || text[end] === "-") && "eEpP".includes(text[end - 1]))) {
      end = this.#endOfWord(end, to);
    }
    return this.#emit(Kind.number, start, end);
  }

  #quoted(start: number, opening: number, to: number): number {
    const quote = this.#text[opening];
    for (let at = opening + 1; at < to; at++) {
      const character = this.#text[at];
      if (character === quote) return this.#emit(quote === '"' ? Kind.string : Kind.character, start, at + 1);
      if (character === "\n" || character === "\r") return this.#emit(Kind.foreign, start, at);
      if (character === "\\") at++;
    }
    return this.#emit(Kind.foreign, start, to);
  }

  #other(start: number, to: number): number {
    const character = this.#text[start];
    if (character === '"' || character === "'") return this.#quoted(start, start, to);
    if (this.#inAnnotation && character === "@") return start + 1;
    if (this.#inAnnotation && character === "\\") {
      const end = this.#endOfWord(start, to);
      return this.#emit(/^\\(?:true|false)$/.test(this.#text.slice(start, end)) ? Kind.name : Kind.foreign, start, end);
    }
    return this.#emit(Kind.foreign, start, start + (this.#text.codePointAt(start)! > 0xffff ? 2 : 1));
  }

  #punctuation(code: number, start: number, to: number): number {
    const next = start + 1 < to ? this.#text.charCodeAt(start + 1) : 0;
    if (code === 47 && (next === 47 || next === 42)) return this.#comment(start, to);
    const meant = next === 58 || next === 37 || next === 62
      ? DIGRAPHS.get(this.#text.slice(start, start + 2))
      : undefined;
    if (meant !== undefined) {
      const isPaste = this.#text.startsWith("%:%:", start);
      const end = start + (isPaste ? 4 : 2);
      this.tokens.push(
        isPaste ? LONG_PUNCTUATORS.get("##")! : meant.charCodeAt(0),
        isPaste ? "##" : meant,
        start,
        end,
        0,
      );
      return end;
    }
    const following = classOf(next);
    if (code === 46 && following === Class.Digit) return this.#number(start, to);
    if (following === Class.Joining) {
      for (let end = Math.min(start + (this.#inAnnotation ? 4 : 3), to); end > start + 1; end--) {
        const text = this.#text.slice(start, end);
        const kind = LONG_PUNCTUATORS.get(text) ?? (this.#inAnnotation ? ACSL_PUNCTUATORS.get(text) : undefined);
        if (kind !== undefined) return this.#emit(kind, start, end);
      }
    }
    return this.#emit(code, start, start + 1);
  }

  #comment(start: number, to: number): number {
    const text = this.#text;
    const isBlock = text[start + 1] === "*";
    LINE_END.lastIndex = start;
    const close = isBlock ? text.indexOf("*/", start + 2) : LINE_END.exec(text)!.index;
    if (close < 0) {
      this.openComment = start;
      return to;
    }
    const end = isBlock ? close + 2 : close;
    if (text[start + 2] === "@" && !this.#inAnnotation) this.#annotation(start, close, end);
    return end;
  }

  #annotation(start: number, close: number, end: number): void {
    const body = this.#text.slice(start + 3, close).replace(INNER_COMMENT, " ");
    if (!ACSL_OPENING.test(body) && !LATER_CLAUSE.test(body)) return;
    this.tokens.push(Kind.annotation, "@", start, start + 3, 0);
    this.#inAnnotation = true;
    this.scan(start + 3, close);
    this.#inAnnotation = false;
    this.tokens.push(Kind.endOfAnnotation, "", close, end, 0);
  }
}

const SPLICE = /\\[ \t]*(?:\r\n?|\n)/g;

/** Turns offsets into the text without its splices, in rising order, into offsets into `text`. */
function restoreOffsets(text: string, offsets: Int32Array): void {
  let next = 0;
  let removed = 0;
  for (const splice of text.matchAll(SPLICE)) {
    while (next < offsets.length && offsets[next] + removed < splice.index) offsets[next++] += removed;
    removed += splice[0].length;
  }
  while (next < offsets.length) offsets[next++] += removed;
}

/** The preprocessing tokens of a file. A directive is closed by a token, and so is an ACSL annotation. */
export function tokenize(source: Source): Tokens {
  const text = source.text.replace(SPLICE, "");
  const lexer = new Lexer(source, text);
  lexer.scan(0, text.length);
  const { tokens, openComment } = lexer;
  if (openComment !== undefined) tokens.push(Kind.foreign, "/*", openComment, openComment + 2, 0);
  if (text.length < source.text.length) {
    restoreOffsets(source.text, tokens.starts.subarray(0, tokens.count));
    restoreOffsets(source.text, tokens.ends.subarray(0, tokens.count));
  }
  if (openComment !== undefined) tokens.fail("syntax error", "this comment never ends", tokens.count - 1);
  return tokens;
}

/** The kind of `text` if it is exactly one token. */
export function kindOf(text: string): number | undefined {
  const lexer = new Lexer({ file: "", text }, text);
  lexer.scan(0, text.length);
  return lexer.tokens.texts[0] === text ? lexer.tokens.kinds[0] : undefined;
}
