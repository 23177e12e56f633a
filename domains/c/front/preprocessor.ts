import { InputError, LineIndex, type ParseOptions, type ReadBeside, type Source } from "../../../lib/mod.ts";
import { type Model, modelOf } from "./header_text.ts";
import { Header, mayBePredefined, predefinedMacros, standardHeader } from "./headers.ts";
import { tokenize } from "./lexer.ts";
import { LIMITS } from "./limits.ts";
import { checkPragma, type Cursor, escape, Macros, pieceAt, spell } from "./macros.ts";
import { isWord, Kind, Tokens } from "./tokens.ts";

/** Tells whether the constant expression of an `#if` is other than zero. */
export type Decide = (condition: Tokens) => boolean;

/** One `#if` that is open. */
interface Conditional {
  readonly at: number;
  /** Whether its current group is part of the program. */
  live: boolean;
  /** Whether no later group may be. */
  settled: boolean;
  sawElse: boolean;
}

interface File {
  readonly tokens: Tokens;
  /** Its place in the output's sources. */
  readonly index: number;
  lines?: LineIndex;
}

/** One reading of a file. */
interface Reading extends Cursor {
  readonly entry: File;
  readonly conditionals: Conditional[];
  /** What `#line` adds to `__LINE__`. */
  lineShift: number;
  /** The literal that `#line` has made of `__FILE__`. */
  fileName?: string;
}

const ERROR = "preprocessor error";

class Preprocessor {
  readonly output: Tokens;
  readonly #sources: Source[] = [];
  readonly #files = new Map<string, File>();
  readonly #readings: Reading[] = [];
  readonly #macros = new Macros((_, at) => this.#line(at) + this.#readings.at(-1)!.lineShift, () => this.#fileName());
  /** The texts that say `#pragma once`. One file may be reached by several paths. */
  readonly #once = new Set<string>();
  readonly #model: Model;
  readonly #folders: readonly string[];
  readonly #read: ReadBeside;
  readonly #decide: Decide;
  #includes = 0;
  #hasHeader = false;
  #includedTokens = 0;

  constructor(main: Tokens, read: ReadBeside, decide: Decide, options: ParseOptions) {
    this.output = new Tokens(this.#sources, main.count);
    this.#read = read;
    this.#decide = decide;
    this.#model = modelOf(options.dataModel);
    this.#folders = options.include?.map((folder) => folder.replace(/(?<=[^/])$/, "/")) ?? [];
    this.#open(this.#register(main));
    for (const each of options.define?.toReversed() ?? []) this.#open(this.#register(tokenize(definitionOf(each))));
    this.#open(this.#register(tokenize(predefinedMacros(this.#model))));
  }

  run(): void {
    for (let reading; (reading = this.#readings.at(-1));) {
      const { file, next, conditionals } = reading;
      if (next === file.count) {
        if (conditionals.length > 0) file.fail(ERROR, "this conditional has no `#endif`", conditionals.at(-1)!.at);
        this.#readings.pop();
      } else if (file.kinds[next] === Kind.directive) this.#directive(reading);
      else if (conditionals.at(-1)?.live === false) reading.next++;
      else this.#text(reading);
    }
  }

  #register(tokens: Tokens): File {
    const [source] = tokens.sources;
    const entry = { tokens, index: this.#sources.push(source) - 1 };
    this.#files.set(source.file, entry);
    return entry;
  }

  #open(entry: File): void {
    this.#readings.push({ entry, file: entry.tokens, next: 0, conditionals: [], lineShift: 0 });
  }

  #line(at: number): number {
    const { entry, file } = this.#readings.at(-1)!;
    entry.lines ??= new LineIndex(file.sources[0].text);
    return entry.lines.position(file.starts[at]).line;
  }

  #fileName(): string {
    const { file, fileName } = this.#readings.at(-1)!;
    return fileName ?? `"${escape(file.sources[0].file)}"`;
  }

  /** Copies and expands the tokens up to the next directive. */
  #text(reading: Reading): void {
    const { output } = this;
    const { count, kinds, texts, starts, ends } = reading.file;
    const { index } = reading.entry;
    for (let at = reading.next; at < count && kinds[at] !== Kind.directive; at = reading.next) {
      if (isWord(kinds[at]) && this.#macros.has(texts[at])) {
        for (const { kind, text, macro } of this.#macros.expandUse(reading)) {
          if (macro !== undefined) output.macros.set(output.count, macro);
          output.push(kind, text, starts[at], ends[reading.next - 1], index);
        }
      } else {
        output.push(kinds[at], texts[at], starts[at], ends[at], index);
        reading.next++;
      }
    }
  }

  #directive(reading: Reading): void {
    const file: Tokens = reading.file;
    const at = reading.next + 1;
    const end = file.kinds.indexOf(Kind.endOfDirective, at);
    const name = file.texts[at];
    reading.next = end + 1;
    if (/^(?:(?:el)?if(?:n?def)?|else|endif)$/.test(name)) this.#conditional(reading, at, end);
    else if (reading.conditionals.at(-1)?.live === false) return;
    else if (name === "define") return this.#macros.define(file, macroName(file, at), end);
    else if (name === "undef") this.#macros.undefine(file.texts[macroName(file, at)]);
    else if (name === "include") this.#include(file, at, end);
    else if (name === "error") file.fail(ERROR, `#${spellLine(file, at, end)}`, at - 1, end);
    else if (name === "pragma") {
      const pragma = file.texts[at + 1];
      if (pragma === "once") this.#once.add(file.sources[0].text);
      if (pragma === "pack") {
        const words = file.texts.slice(at + 2, end).filter((word) => /\w/.test(word));
        this.output.packings.push({ at: this.output.count, words });
      }
      checkPragma(file, at, pragma);
    } else if (name === "line" || file.kinds[at] === Kind.number) {
      const [number, named] = this.#macros.expandLine(file, name === "line" ? at + 1 : at, end, false);
      const line = number?.text;
      if (named?.kind === Kind.string) reading.fileName = named.text;
      if (!/^\d{1,10}$/.test(line)) file.fail(ERROR, "expected a line number", at);
      reading.lineShift = Number(line) - this.#line(end) - 1;
    } else if (at < end && name !== "warning" && name !== "ident") file.refuse(`the directive \`#${name}\``, at);
    const annotation = file.kinds.subarray(at, end).indexOf(Kind.annotation);
    if (annotation >= 0) file.refuse("an annotation on the line of a directive", at + annotation);
  }

  #conditional(reading: Reading, at: number, end: number): void {
    const file: Tokens = reading.file;
    const { conditionals } = reading;
    const name = file.texts[at];
    if (name.startsWith("if")) {
      conditionals.push({ at, live: false, settled: conditionals.at(-1)?.live === false, sawElse: false });
    }
    const open = conditionals.at(-1);
    if (!open) file.fail(ERROR, `\`#${name}\` without \`#if\``, at);
    if (name === "endif") return void conditionals.pop();
    if (open.sawElse) file.fail(ERROR, `\`#${name}\` after \`#else\``, at);
    open.sawElse = name === "else";
    open.live = !open.settled && (open.sawElse || this.#holds(file, at, end));
    open.settled ||= open.live;
  }

  #holds(file: Tokens, at: number, end: number): boolean {
    const name = file.texts[at];
    if (name.endsWith("def")) {
      const macro = file.texts[macroName(file, at)];
      this.#tested(file, at, end, macro);
      return this.#macros.has(macro) !== name.endsWith("ndef");
    }
    const pieces = this.#macros.expandLine(file, at + 1, end, true);
    if (pieces.length === 0) file.fail(ERROR, `\`#${name}\` needs a condition`, at);
    const { tested } = this.#macros;
    for (const macro of tested) this.#tested(file, at, end, macro);
    for (const { kind, text } of pieces) {
      // In `defined N && N > 1`, the program has thought of the case.
      if (kind === Kind.name && !tested.has(text) && this.#macros.isOpen(text)) {
        this.#assumeUndefined(file, at, end, text);
      }
    }
    const condition = new Tokens(file.sources, pieces.length);
    for (const { kind, text } of pieces) {
      // Here a name is zero, and every integer is as wide as `long long`.
      const spelling = isWord(kind) ? "0LL" : kind === Kind.number ? `${text.replace(/l/gi, "")}LL` : text;
      condition.push(isWord(kind) ? Kind.number : kind, spelling, file.starts[at + 1], file.ends[end - 1], 0);
    }
    return this.#decide(condition);
  }

  /** The directive from `at` to `end` asks whether a macro is defined, which a real compiler may answer otherwise. */
  #tested(file: Tokens, at: number, end: number, macro: string): void {
    if (!this.#macros.isOpen(macro) || !mayBePredefined(macro, this.#hasHeader)) return;
    const isGuard = file.texts[end + 2] === "define" && file.texts[end + 3] === macro &&
      (file.kinds[end + 4] === Kind.endOfDirective || /_H_*$/.test(macro));
    if (!isGuard) this.#assumeUndefined(file, at, end, macro);
  }

  #assumeUndefined(file: Tokens, at: number, end: number, macro: string): void {
    const message = `that the macro \`${macro}\` is not defined`;
    this.output.assumptions.push({ span: file.span(at - 1, end), kind: "undefined-macro", message });
  }

  #include(file: Tokens, at: number, end: number): void {
    const operand = isWord(file.kinds[at + 1])
      ? spell(this.#macros.expandLine(file, at + 1, end, false))
      : spellLine(file, at + 1, end);
    const [, local, standard] = /^(?:"([^"]+)"|<([^>]+)>)/.exec(operand) ?? [];
    const name = local ?? standard;
    if (name === undefined) file.fail(ERROR, '`#include` needs "FILE" or <FILE>', at);
    if (++this.#includes > LIMITS.includes) file.fail("limit", `more than ${LIMITS.includes} includes`, at + 1);
    const beside = (): Source | undefined => this.#read(name, file.sources[0].file);
    const sought = (): Source | undefined => this.#inFolders(name) ?? standardHeader(name, this.#model);
    const source = local ? beside() ?? sought() : sought() ?? beside();
    if (!source && local) file.fail(ERROR, `cannot find the file "${name}"; -I adds a directory to search`, at + 1);
    if (!source) file.refuse(`the header <${name}>`, at + 1, end);
    this.#hasHeader ||= source instanceof Header && name !== "assert.h";
    if (this.#once.has(source.text)) return;
    const entry = this.#files.get(source.file) ?? this.#register(tokenize(source));
    this.#includedTokens += entry.tokens.count;
    if (this.#readings.length > LIMITS.includeDepth) {
      const cause = this.#readings.some((reading) => reading.entry === entry) ? `: "${name}" includes itself` : "";
      file.fail("limit", `includes are nested more than ${LIMITS.includeDepth} deep${cause}`, at + 1);
    }
    if (this.#includedTokens > LIMITS.tokens) file.fail("limit", `more than ${LIMITS.tokens} included tokens`, at + 1);
    this.#open(entry);
  }

  #inFolders(name: string): Source | undefined {
    for (const folder of this.#folders) {
      const source = this.#read(name, folder);
      if (source !== undefined) return source;
    }
  }
}

/** The directive that an option `-D` stands for. */
function definitionOf(option: string): Source {
  const [, head, body = "1"] = /^([\p{L}_$][\p{L}\d_$]*(?:\([^=()]*\))?)(?:=(.*))?$/u.exec(option) ?? [];
  if (head === undefined) {
    throw new InputError("usage", `-D takes NAME or NAME=TEXT, on one line, and not ${JSON.stringify(option)}`);
  }
  return { file: "<command line>", text: `#define ${head} ${body}\n` };
}

/** The token after the directive's name at `at`, which must name a macro. */
function macroName(file: Tokens, at: number): number {
  if (!isWord(file.kinds[at + 1])) file.fail(ERROR, `\`#${file.texts[at]}\` needs a name`, at);
  return at + 1;
}

function spellLine(file: Tokens, from: number, to: number): string {
  return spell(Array.from({ length: to - from }, (_, index) => pieceAt(file, from + index)));
}

/** Matches at least the names of the predefined macros, and any name that a splice has cut. */
const MAY_USE_PREDEFINED = /__\b|_Pragma|_LP64|_ILP32|\\[ \t]*[\r\n]/;

/** The tokens of a program, once its directives are obeyed and its macros expanded. */
export function preprocess(source: Source, read: ReadBeside, decide: Decide, options: ParseOptions = {}): Tokens {
  const tokens = tokenize(source);
  const isPlain = !tokens.kinds.includes(Kind.directive) && !MAY_USE_PREDEFINED.test(source.text);
  if (isPlain && !options.define?.length) return tokens;
  const preprocessor = new Preprocessor(tokens, read, decide, options);
  preprocessor.run();
  return preprocessor.output;
}
