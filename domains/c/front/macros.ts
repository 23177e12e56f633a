import { promisedCheck } from "./built_ins.ts";
import { kindOf } from "./lexer.ts";
import { LIMITS } from "./limits.ts";
import { isWord, Kind, type Tokens } from "./tokens.ts";

/** A token on its way through macro expansion. */
export interface Piece {
  /** Its `Kind`. */
  readonly kind: number;
  /** Its spelling. */
  readonly text: string;
  /** Whether white space comes before it. */
  readonly spaced: boolean;
  /** The macro in whose body it was written, or a checking macro whose body uses that one. */
  readonly macro?: string;
  /** The token of the file whose line it has: itself, or the use of the macro whose body it comes from. */
  readonly at?: number;
  /** It named a macro inside that macro's own expansion, and is never expanded. */
  readonly painted?: boolean;
}

interface Macro {
  /** Each parameter's position. Absent for an object-like macro. */
  readonly parameters?: ReadonlyMap<string, number>;
  readonly variadic?: boolean;
  /** A function for the macros whose value changes. */
  readonly body: readonly Piece[] | ((at: number) => Piece);
  /** Whether its expansion is being read. */
  active?: boolean;
}

/** The token `at` of a file. */
export function pieceAt(file: Tokens, at: number): Piece {
  return { kind: file.kinds[at], text: file.texts[at], spaced: file.starts[at] > file.ends[at - 1], at };
}

/** The macro that the body of a use is credited to. A checking macro keeps those that it uses to do its work. */
function ownerOf({ macro, text }: Piece): string {
  const outer = promisedCheck(macro);
  if (outer === undefined) return text;
  const inner = promisedCheck(text);
  return inner === undefined || inner === "perhaps" ? macro! : text;
}

function numberPiece(value: number): Piece {
  return { kind: Kind.number, text: String(value), spaced: true };
}

/** Refuses, at the token `at`, a pragma that changes what a name means. */
export function checkPragma(file: Tokens, at: number, name: string): void {
  if (/^(?:push_macro|pop_macro|weak|redefine_extname|scalar_storage_order|ms_struct)$/.test(name)) {
    file.refuse(`\`#pragma ${name}\``, at);
  }
}

/** A place in a file. */
export interface Cursor {
  /** The file's tokens. */
  readonly file: Tokens;
  /** The first token that has not been read. */
  next: number;
}

/** What is still to be scanned: a stack of expansions, and under them the rest of a file. */
class Input {
  readonly #stack: { readonly pieces: readonly Piece[]; readonly macro?: Macro; next: number }[] = [];
  readonly #rest?: Cursor;

  constructor(pieces: readonly Piece[], rest?: Cursor) {
    this.push(pieces);
    this.#rest = rest;
  }

  push(pieces: readonly Piece[], macro?: Macro): void {
    if (macro) macro.active = true;
    this.#stack.push({ pieces, macro, next: 0 });
  }

  /** Leaves the expansions that have been read, and tells whether one remains. */
  pending(): boolean {
    for (let top; (top = this.#stack.at(-1)); this.#stack.pop()) {
      if (top.next < top.pieces.length) return true;
      if (top.macro) top.macro.active = false;
    }
    return false;
  }

  peek(): Piece | undefined {
    if (this.pending()) {
      const top = this.#stack.at(-1)!;
      return top.pieces[top.next];
    }
    const rest = this.#rest;
    if (!rest || rest.next === rest.file.count || rest.file.kinds[rest.next] === Kind.directive) return undefined;
    return pieceAt(rest.file, rest.next);
  }

  take(): Piece | undefined {
    const piece = this.peek();
    if (piece) (this.#stack.at(-1) ?? this.#rest!).next++;
    return piece;
  }
}

/** The macros in force, and their expansion (C17 6.10.3). */
export class Macros {
  readonly #table = new Map<string, Macro>();
  /** The names that `#undef` has removed. */
  readonly #removed = new Set<string>();
  /** The names that `defined` has been asked about in the latest condition. */
  readonly tested: Set<string> = new Set();
  #file!: Tokens;
  #at = 0;
  #inCondition = false;
  #work = 0;
  #workLimit = 0;

  /** `lineOf` gives the value of `__LINE__` at a token, and `fileName` the literal that `__FILE__` is. */
  constructor(lineOf: (file: Tokens, at: number) => number, fileName: () => string) {
    let counter = 0;
    this.#table.set("__LINE__", { body: (at) => numberPiece(lineOf(this.#file, at)) });
    this.#table.set("__FILE__", { body: () => ({ kind: Kind.string, text: fileName(), spaced: true }) });
    this.#table.set("__COUNTER__", { body: () => numberPiece(counter++) });
  }

  /** Whether `name` is a macro. */
  has(name: string): boolean {
    return this.#table.has(name);
  }

  /** Obeys `#undef`. */
  undefine(name: string): void {
    this.#table.delete(name);
    this.#removed.add(name);
  }

  /** Whether the program neither defines nor undefines the name, so that something else might. */
  isOpen(name: string): boolean {
    return !this.#table.has(name) && !this.#removed.has(name);
  }

  /** Obeys the `#define` whose name is the token `from`, and whose line ends at the token `to`. */
  define(file: Tokens, from: number, to: number): void {
    const { texts } = file;
    const name = texts[from];
    let at = from + 1;
    let parameters: Map<string, number> | undefined;
    let variadic = false;
    if (texts[at] === "(" && !pieceAt(file, at).spaced) {
      parameters = new Map();
      if (texts[at + 1] === ")") at++;
      else {
        do {
          const named = isWord(file.kinds[++at]) && !parameters.has(texts[at]);
          if (!named && texts[at] !== "...") file.fail("preprocessor error", "expected a new parameter name", at);
          parameters.set(named ? texts[at++] : "__VA_ARGS__", parameters.size);
          variadic = texts[at] === "...";
          if (variadic) at++;
        } while (!variadic && texts[at] === ",");
      }
      if (texts[at] !== ")") file.fail("preprocessor error", "expected `)` after the macro's parameters", at);
      at++;
    }
    const body: Piece[] = [];
    for (; at < to; at++) {
      if (texts[at] === "__VA_OPT__") file.refuse("`__VA_OPT__`", at);
      if (texts[at] === "##" && (body.length === 0 || at + 1 === to)) {
        file.fail("preprocessor error", "`##` needs a token on each side", at);
      }
      if (texts[at] === "#" && parameters && !parameters.has(texts[at + 1])) {
        file.fail("preprocessor error", "`#` needs a parameter after it", at);
      }
      body.push(pieceAt(file, at));
    }
    this.#table.set(name, { parameters, variadic, body });
  }

  /** Expands the macro that is named at the cursor, and moves the cursor past its use. */
  expandUse(cursor: Cursor): Piece[] {
    this.#begin(cursor.file, cursor.next, false);
    return this.#expand(new Input([pieceAt(cursor.file, cursor.next++)], cursor), 0);
  }

  /** Expands the tokens `[from, to)` of a directive. In a condition, `defined` is an operator. */
  expandLine(file: Tokens, from: number, to: number, inCondition: boolean): Piece[] {
    this.#begin(file, from, inCondition);
    this.tested.clear();
    return this.#expand(new Input(Array.from({ length: to - from }, (_, index) => pieceAt(file, from + index))), 0);
  }

  #begin(file: Tokens, at: number, inCondition: boolean): void {
    this.#file = file;
    this.#at = at;
    this.#inCondition = inCondition;
    this.#workLimit = Math.min(this.#work + LIMITS.expansion, LIMITS.tokens);
  }

  #fail(message: string, kind = "preprocessor error"): never {
    this.#file.fail(kind, message, this.#at);
  }

  #spend(work: number): void {
    this.#work += work;
    if (this.#work <= this.#workLimit) return;
    const limit = this.#workLimit === LIMITS.tokens ? `${LIMITS.tokens} tokens in all` : `${LIMITS.expansion} tokens`;
    this.#fail(`macro expansion takes more than ${limit}`, "limit");
  }

  #take(input: Input): Piece | undefined {
    const piece = input.take();
    this.#spend(1);
    return piece && isWord(piece.kind) && this.#table.get(piece.text)?.active ? { ...piece, painted: true } : piece;
  }

  #expand(input: Input, depth: number): Piece[] {
    if (depth > LIMITS.macroDepth) this.#fail(`macro uses are nested more than ${LIMITS.macroDepth} deep`, "limit");
    const output: Piece[] = [];
    while (input.pending()) {
      const piece = this.#take(input)!;
      const macro = isWord(piece.kind) && !piece.painted ? this.#table.get(piece.text) : undefined;
      if (this.#inCondition && piece.text === "defined") output.push(this.#defined(input));
      else if (!macro || (macro.parameters && input.peek()?.text !== "(")) output.push(piece);
      else if (typeof macro.body === "function") {
        output.push({ ...macro.body(piece.at ?? this.#at), spaced: piece.spaced });
      } else {
        const actuals = macro.parameters ? this.#arguments(input, piece.text, macro) : [];
        if (piece.text === "_Pragma") this.#pragma(actuals.flat(), depth);
        const owner = ownerOf(piece);
        const body = macro.body.map(({ kind, text, spaced }, index): Piece => ({
          kind,
          text,
          spaced: index === 0 ? piece.spaced : spaced,
          macro: owner,
          at: piece.at,
        }));
        input.push(this.#substitute(macro, body, actuals, depth), macro);
      }
    }
    return output;
  }

  #pragma(operand: readonly Piece[], depth: number): void {
    const text = spell(this.#expand(new Input(operand), depth + 1));
    const name = /"\s*(\w+)/.exec(text)?.[1] ?? "";
    if (name === "pack") this.#file.refuse("`pack` in `_Pragma`, and not in `#pragma`,", this.#at);
    checkPragma(this.#file, this.#at, name);
  }

  #defined(input: Input): Piece {
    const bracketed = input.peek()?.text === "(";
    if (bracketed) input.take();
    const name = input.take();
    if (!name || !isWord(name.kind) || (bracketed && input.take()?.text !== ")")) this.#fail("`defined` needs a name");
    this.tested.add(name.text);
    return numberPiece(Number(this.has(name.text)));
  }

  #arguments(input: Input, name: string, { parameters, variadic }: Macro): Piece[][] {
    const count = parameters!.size;
    const actuals: Piece[][] = [[]];
    input.take();
    for (let depth = 0;;) {
      const piece = this.#take(input);
      if (!piece) this.#fail(`the arguments of the macro \`${name}\` do not end before the next directive or the end`);
      if (piece.text === "(") depth++;
      if (piece.text === ")" && depth-- === 0) break;
      if (piece.text === "," && depth === 0 && !(variadic && actuals.length === count)) actuals.push([]);
      else actuals.at(-1)!.push(piece);
    }
    if (count === 0 && actuals.length === 1 && actuals[0].length === 0) return [];
    if (variadic && actuals.length === count - 1) actuals.push([]);
    if (actuals.length !== count) {
      this.#fail(`the macro \`${name}\` takes ${count} argument${count === 1 ? "" : "s"}, not ${actuals.length}`);
    }
    return actuals;
  }

  #substitute({ parameters, variadic }: Macro, body: readonly Piece[], actuals: Piece[][], depth: number): Piece[] {
    const expanded: Piece[][] = [];
    const output: Piece[] = [];
    // Where the operand on the left of a `##` starts; it may be empty.
    let operandStart = 0;
    for (let at = 0; at < body.length; at++) {
      const pasted = body[at].text === "##";
      if (pasted) at++;
      else operandStart = output.length;
      const position = parameters?.get(body[at].text);
      const { spaced } = body[at];
      let pieces: readonly Piece[];
      if (parameters && body[at].text === "#") pieces = [this.#stringify(actuals[parameters.get(body[++at].text)!])];
      else if (position === undefined) pieces = [body[at]];
      else if (pasted || body[at + 1]?.text === "##") pieces = actuals[position];
      else pieces = expanded[position] ??= this.#expand(new Input(actuals[position]), depth + 1);
      if (position !== undefined) this.#spend(1 + pieces.length);
      let next = 0;
      if (pasted && variadic && position === actuals.length - 1 && body[at - 2].text === ",") {
        // GNU C: `, ## __VA_ARGS__` pastes nothing, and drops the comma if no argument follows.
        if (pieces.length === 0) output.pop();
      } else if (pasted && pieces.length > 0 && output.length > operandStart) {
        output.push(this.#paste(output.pop()!, pieces[next++]));
      }
      if (!pasted && pieces.length > 0 && pieces[0].spaced !== spaced) output.push({ ...pieces[next++], spaced });
      while (next < pieces.length) output.push(pieces[next++]);
    }
    return output;
  }

  #paste(left: Piece, right: Piece): Piece {
    const text = left.text + right.text;
    this.#spend(text.length);
    const kind = kindOf(text);
    if (kind === undefined) this.#fail(`pasting \`${left.text}\` and \`${right.text}\` gives no token`);
    return { kind, text, spaced: left.spaced, at: left.at };
  }

  #stringify(pieces: readonly Piece[]): Piece {
    for (const piece of pieces) this.#spend(piece.text.length);
    const escaped = pieces.map((piece) => /["']/.test(piece.text) ? { ...piece, text: escape(piece.text) } : piece);
    return { kind: Kind.string, text: `"${spell(escaped)}"`, spaced: true };
  }
}

/** A text as it is written between the quotes of a string literal. */
export function escape(text: string): string {
  return text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
}

/** The text of some tokens, with single spaces where they had white space. */
export function spell(pieces: readonly Piece[]): string {
  return pieces.map(({ text, spaced }, index) => spaced && index > 0 ? ` ${text}` : text).join("");
}
