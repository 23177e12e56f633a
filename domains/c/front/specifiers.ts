/** Reads the types out of specifiers and declarators. */
import type { Qualified } from "./scope.ts";
import type { Tokens } from "./tokens.ts";
import type { Declarator, Derivation, Enumeration, Specifier, Typed } from "./tree.ts";
import { BOOL, INT, ofRank, type Type, VOID } from "./types.ts";
import type { Unit } from "./unit.ts";

/** What the specifiers of a declaration say. */
export interface Specified extends Qualified {
  /** `typedef`, `extern`, `static`, `auto` or `register`. */
  readonly storage?: string;
  /** `_Noreturn`, or the attribute. */
  readonly noreturn: boolean;
}

/** Attributes that cannot change what an integer program computes. Others, such as `mode` and `cleanup`, can. */
const HARMLESS_ATTRIBUTE = new RegExp(
  "^(?:noreturn|nothrow|leaf|const|pure|unused|maybe_unused|used|nonnull|returns_nonnull|format|format_arg|malloc|" +
    "alloc_size|alloc_align|access|warn_unused_result|deprecated|warning|noinline|noclone|noipa|always_inline|" +
    "gnu_inline|artificial|flatten|cold|hot|aligned|section|visibility|weak|fallthrough|sentinel|no_sanitize\\w*|" +
    "no_instrument_function|cdecl|stdcall|regparm)$",
);

function plain(word: string): string {
  return word.replace(/^__|__$/g, "");
}

/** Refuses any attribute that matters, and tells whether one is `noreturn`. */
export function readAttributes(tokens: Tokens, specifiers: readonly Specifier[]): boolean {
  let noreturn = false;
  for (const { kind, at } of specifiers) {
    if (kind !== "attribute") continue;
    const name = plain(tokens.texts[at]);
    if (!HARMLESS_ATTRIBUTE.test(name)) tokens.refuse(`the attribute \`${name}\``, at);
    noreturn ||= name === "noreturn";
  }
  return noreturn;
}

const RANKS = new Map([["char", 1], ["short", 2], ["", 3], ["long", 4], ["long long", 5]]);

function typeOfWords(words: readonly string[]): Type | undefined {
  const floating = words.find((word) => /^(?:float|double|_Complex)$/.test(word));
  if (floating) return { kind: "foreign", name: `the floating-point type \`${floating}\`` };
  if (words.includes("int128")) return { kind: "foreign", name: "the type `__int128`" };
  if (words.length === 1 && (words[0] === "void" || words[0] === "_Bool")) return words[0] === "void" ? VOID : BOOL;
  const signs = words.filter((word) => word.endsWith("signed"));
  const sizes = words.filter((word) => !word.endsWith("signed") && word !== "int");
  const rank = RANKS.get(sizes.join(" "));
  const ints = words.length - signs.length - sizes.length;
  if (rank === undefined || signs.length > 1 || ints > Number(rank > 1)) return undefined;
  return ofRank(rank, signs[0] !== "unsigned");
}

function enumerationType(unit: Unit, enumeration: Enumeration): Type {
  const tokens: Tokens = unit.tokens;
  const { at, tag, members } = enumeration;
  if (members) {
    return unit.enumerations.get(enumeration) ?? tokens.refuse("an enum defined in an expression or a parameter", at);
  }
  const entity = tag === null ? undefined : unit.scope.find(`enum ${tokens.texts[tag]}`, at);
  if (entity?.kind !== "type") tokens.invalid("this enum is not defined", at, tag ?? at);
  return entity.meaning.type;
}

/** Reads specifiers. An enumeration that they define must have been entered in the unit. */
export function specified(unit: Unit, specifiers: readonly Specifier[]): Specified {
  const tokens: Tokens = unit.tokens;
  const words: string[] = [];
  const named: Type[] = [];
  let storage: string | undefined;
  let [volatile, readOnly, noreturn] = [false, false, readAttributes(tokens, specifiers)];
  for (const specifier of specifiers) {
    const text = tokens.texts[specifier.at];
    if (specifier.kind === "type") words.push(plain(text));
    else if (specifier.kind === "enum") named.push(enumerationType(unit, specifier));
    else if (specifier.kind === "aggregate") named.push({ kind: "foreign", name: `a ${text}` });
    else if (specifier.kind === "alias") {
      const entity = unit.scope.find(text, specifier.at);
      // The one alias that needs no declaration is `bool`.
      const meaning = entity?.kind === "type" ? entity.meaning : { type: BOOL, volatile, readOnly };
      named.push(meaning.type);
      volatile ||= meaning.volatile;
      readOnly ||= meaning.readOnly;
    } else if (specifier.kind === "qualifier") {
      const word = plain(text);
      volatile ||= word === "volatile";
      readOnly ||= word === "const";
      noreturn ||= word === "_Noreturn";
      if (/^(?:typedef|extern|static|auto|register)$/.test(word)) {
        if (storage) tokens.invalid(`\`${word}\` cannot go with \`${storage}\``, specifier.at);
        storage = word;
      }
    }
  }
  let type: Type | undefined;
  if (named.length > 0) type = named.length + words.length === 1 ? named[0] : undefined;
  else type = words.length === 1 && words[0] === "int" ? INT : typeOfWords(words);
  if (!type) tokens.invalid("these words name no type", specifiers[0].at, specifiers.at(-1)!.at);
  return { type, volatile, readOnly, storage, noreturn };
}

const DERIVED = { pointer: "a pointer", array: "an array", function: "a function type" };

/** The type that `base` becomes under a declarator's step, if there is one. */
export function derived(base: Type, derivation: Derivation | undefined): Type {
  return derivation ? { kind: "foreign", name: DERIVED[derivation.kind] } : base;
}

/** The type that a declarator gives to its name. */
export function declared(tokens: Tokens, base: Qualified, declarator: Declarator): Qualified {
  readAttributes(tokens, declarator.attributes);
  return { type: derived(base.type, declarator.derivations[0]), volatile: base.volatile, readOnly: base.readOnly };
}

/** The type of a parameter, of a cast or of a `sizeof`. */
export function typeOf(unit: Unit, { specifiers, declarator }: Typed): Qualified {
  return declared(unit.tokens, specified(unit, specifiers), declarator);
}
