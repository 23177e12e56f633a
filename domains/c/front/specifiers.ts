/** Reads the types out of specifiers and declarators. */
import { type Integer, type Name, NESTING_LIMIT } from "../../../lib/mod.ts";
import { type Attributes, plain, readAttributes } from "./attributes.ts";
import type { DataModel } from "./data_model.ts";
import { incomplete } from "./pointers.ts";
import { type Declared, enumerationType, type MemberReader, recordType } from "./tags.ts";
import {
  type Declaration,
  type Declarator,
  type Derivation,
  type Expression,
  type Parameters,
  postorder,
  type Specifier,
  type StaticAssertion,
  type Typed,
} from "./tree.ts";
import {
  BOOL,
  CHAR,
  DOUBLE,
  FLOAT,
  type FunctionType,
  INT,
  LONG_DOUBLE,
  pointerTo,
  type Qualified,
  SIGNED_CHAR,
  type Type,
  unqualified,
  VOID,
} from "./types.ts";
import type { Frame } from "./unit.ts";
import { after, assigning, Effect, inTurn, node, reading, settled, type Value, value } from "./values.ts";

/** What the specifiers of a declaration say. */
export interface Specified extends Declared {
  /** `typedef`, `extern`, `static`, `auto` or `register`. */
  readonly storage?: string;
  /** `inline`. */
  readonly isInline: boolean;
  /** `__auto_type`: the type is that of the initialiser. */
  readonly isInferred: boolean;
}

/** A type within an expression. */
export interface Written {
  /** The type. */
  readonly meaning: Qualified;
  /** Evaluates its variable lengths. */
  readonly lengths: Value<Type>;
}

/** What is needed of the expressions that stand in types. */
export interface Evaluator {
  /** An integer that is computed when the run comes to it. */
  value(root: Expression): Value;
  /** An integer that C needs to be constant. `role` names it in the message. */
  constant(root: Expression, role: string): Value & { readonly constant: Integer };
  /** The type of an expression that is not evaluated. */
  typeOf(root: Expression): Qualified;
}

const RANKS = new Map([["char", 1], ["short", 2], ["", 3], ["long", 4], ["long long", 5]]);
const MODES = new Map([["QI", 1], ["byte", 1], ["HI", 2], ["SI", 3], ["word", 4], ["pointer", 4], ["DI", 5]]);

const OTHER_TYPES = new Map<string, Type>(Object.entries({
  "void": VOID,
  "__auto_type": VOID,
  "_Bool": BOOL,
  "bool": BOOL,
  "float": FLOAT,
  "double": DOUBLE,
  "double long": LONG_DOUBLE,
  "long double": LONG_DOUBLE,
  "_Float32": FLOAT,
  "_Float64": DOUBLE,
  "_Float32x": DOUBLE,
  "_Float64x": LONG_DOUBLE,
  "__float80": LONG_DOUBLE,
}));

/** The most bytes in an object, which keeps its offsets in bits exact. */
const LARGEST_SIZE = 2 ** 49;

function typeOfWords(model: DataModel, words: readonly string[]): Type | undefined {
  const signs = words.filter((word) => word.endsWith("signed"));
  const sizes = words.filter((word) => !word.endsWith("signed") && word !== "int");
  const rank = RANKS.get(sizes.join(" "));
  const ints = words.length - signs.length - sizes.length;
  if (rank === undefined) return OTHER_TYPES.get(words.join(" "));
  if (signs.length > 1 || ints > Number(rank > 1)) return undefined;
  const signed = signs[0] !== "unsigned";
  return rank === 1 && signed && signs.length === 1 ? SIGNED_CHAR : model.ofRank(rank, signed);
}

/** Reads the types of one function, or of the top of one file. It leaves variable lengths in the frame's `lengths`. */
export class TypeReader implements MemberReader {
  readonly #frame: Frame;
  readonly #evaluator: Evaluator;
  /** What each definition gave, since some types are read twice. */
  readonly #defined = new Map<Specifier, Type>();
  readonly #written = new Map<Expression, Written>();
  /** The names of the parameters of the prototypes that are being read. No length is evaluated there. */
  readonly #prototypes: Set<string>[] = [];

  /** For the text of `frame`. */
  constructor(frame: Frame, evaluator: Evaluator) {
    this.#frame = frame;
    this.#evaluator = evaluator;
  }

  constant(root: Expression, role: string): Integer {
    return this.#evaluator.constant(root, role).constant;
  }

  verify({ value, first, last }: StaticAssertion): void {
    if (this.constant(value, "the condition of `static_assert`") !== 0) return;
    this.#frame.tokens.invalid("this static assertion is false", first, last);
  }

  attributes(specifiers: readonly Specifier[], earlier?: Attributes): Attributes {
    return readAttributes(
      this.#frame.tokens,
      specifiers,
      (root) => Number(this.constant(root, "an alignment")),
      earlier,
    );
  }

  members({ specifiers, items }: Declaration): Declared[] {
    const base = this.specified(specifiers);
    return items.length === 0 ? [base] : items.map(({ declarator }) => this.declared(base, declarator));
  }

  /** Reads specifiers, and defines what they define. `isAlone` says that no declarator follows. */
  specified(specifiers: readonly Specifier[], isAlone = false): Specified {
    const { tokens, model } = this.#frame;
    const words: string[] = [];
    const named: Qualified[] = [];
    let storage: string | undefined;
    let [volatile, readOnly, isInline, noreturn] = [false, false, false, false];
    for (const specifier of specifiers) {
      const word = plain(tokens.texts[specifier.at]);
      if (specifier.kind === "type") words.push(word === "auto_type" ? "__auto_type" : word);
      else if (specifier.kind === "qualifier") {
        volatile ||= word === "volatile";
        readOnly ||= word === "const";
        isInline ||= word === "inline";
        noreturn ||= word === "_Noreturn";
        if (word === "_Complex" || word === "complex") tokens.refuse("a `_Complex` type", specifier.at);
        if (/^(?:typedef|extern|static|auto|register)$/.test(word)) {
          if (storage) tokens.invalid(`\`${word}\` cannot go with \`${storage}\``, specifier.at);
          storage = word;
        }
      } else if (specifier.kind !== "attribute") named.push(this.#named(specifier, isAlone));
    }
    if (words.includes("int128")) tokens.refuse("the type `__int128`", specifiers[0].at, specifiers.at(-1)!.at);
    let type: Type | undefined;
    if (named.length > 0) type = named.length + words.length === 1 ? named[0].type : undefined;
    else type = words.length === 1 && words[0] === "int" ? INT : typeOfWords(model, words);
    const attributes = this.attributes(specifiers);
    return {
      type: type ?? tokens.invalid("these words name no type", specifiers[0].at, specifiers.at(-1)!.at),
      volatile: volatile || named[0]?.volatile === true,
      readOnly: readOnly || named[0]?.readOnly === true,
      alignment: named[0]?.alignment,
      attributes: noreturn ? { ...attributes, noreturn } : attributes,
      storage,
      isInline,
      isInferred: words[0] === "__auto_type",
    };
  }

  #named(specifier: Specifier, isAlone: boolean): Qualified {
    const frame = this.#frame;
    const { at } = specifier;
    if (specifier.kind === "typeof") {
      return specifier.type ? this.typeOf(specifier.type) : this.#evaluator.typeOf(specifier.value!);
    }
    if (specifier.kind === "enum" || specifier.kind === "aggregate") {
      const type = this.#defined.get(specifier) ??
        (specifier.kind === "enum"
          ? enumerationType(frame, this, specifier)
          : recordType(frame, this, specifier, isAlone));
      if (specifier.members) this.#defined.set(specifier, this.#measured(type, at));
      return unqualified(type);
    }
    const text = frame.tokens.texts[at];
    const entity = frame.unit.scope.find(text, at);
    if (entity?.kind === "refused") frame.tokens.fail("unsupported", entity.message, at);
    if (entity?.kind === "type") return entity.meaning;
    if (text === "__builtin_va_list") return unqualified(frame.model.vaList);
    return unqualified(OTHER_TYPES.get(text) ?? frame.tokens.refuse(`the type \`${text}\``, at));
  }

  /** The type, once it is known not to be too large or too deep. Only the parts of an object count for its depth. */
  #measured(type: Type, at: number): Type {
    const { tokens, model, linker: { depths } } = this.#frame;
    const parts = type.kind === "array"
      ? [type.element]
      : type.kind === "record"
      ? type.body?.fields.map(({ type }) => type)
      : [];
    const depth = 1 + (parts ?? []).reduce((most, part) => Math.max(most, depths.get(part) ?? 0), 0);
    if (depth > NESTING_LIMIT) tokens.fail("limit", `this type is nested more than ${NESTING_LIMIT} deep`, at);
    depths.set(type, depth);
    const size = model.sizeOf(type) ?? 0;
    if (size > LARGEST_SIZE || size > model.difference.limits.high) tokens.invalid("this type is too large", at);
    return type;
  }

  /** The type that a declarator gives to its name. */
  declared(base: Declared, declarator: Declarator): Declared {
    const { derivations } = declarator;
    const attributes = this.attributes(declarator.attributes, base.attributes);
    let meaning: Qualified = base;
    for (let index = derivations.length - 1; index >= 0; index--) meaning = this.#derived(meaning, derivations[index]);
    const { volatile, readOnly, alignment } = meaning;
    const type = attributes.mode === undefined ? meaning.type : this.#inMode(meaning.type, attributes.mode);
    return { type, volatile, readOnly, alignment, attributes };
  }

  #inMode(type: Type, at: number): Type {
    const { tokens, model } = this.#frame;
    const rank = MODES.get(plain(tokens.texts[at]));
    if (rank === undefined || type.kind !== "integer") {
      return tokens.refuse(`the attribute \`mode(${tokens.texts[at]})\``, at);
    }
    // gcc takes the first of `int`, `char`, `short`, `long` and `long long` that has the size.
    const { size } = model.ofRank(rank, true);
    const chosen = [3, 1, 2, 4, 5].map((rank) => model.ofRank(rank, type.signed)).find((each) => each.size === size)!;
    return chosen === CHAR ? SIGNED_CHAR : chosen;
  }

  #derived(base: Qualified, derivation: Derivation): Qualified {
    const { tokens, model } = this.#frame;
    const { type } = base;
    const { at } = derivation;
    if (derivation.kind === "pointer") {
      const words = derivation.qualifiers.map(({ at }) => plain(tokens.texts[at]));
      return { type: pointerTo(base), volatile: words.includes("volatile"), readOnly: words.includes("const") };
    }
    if (derivation.kind === "function") {
      if (type.kind === "array" || type.kind === "function") {
        tokens.invalid(`a function cannot give this ${type.kind}`, at);
      }
      return unqualified(this.#functionType(type, derivation));
    }
    if (type.kind === "void" || type.kind === "function") tokens.invalid(`an element cannot be a ${type.kind}`, at);
    const isOpen = type.kind === "array" ? type.length === undefined : model.sizeOf(type) === undefined;
    if (isOpen && this.#prototypes.length === 0) incomplete(this.#frame, type, { first: at, last: at });
    const length = derivation.length ? this.#length(derivation.length) : undefined;
    return { ...base, type: this.#measured({ kind: "array", element: type, length }, at) };
  }

  #length(source: Expression): number | Name | undefined {
    const frame = this.#frame;
    const { first, last } = source;
    const isParameter = ({ kind, text }: Expression): boolean =>
      kind === "name" && this.#prototypes.some((names) => names.has(text));
    if (this.#prototypes.length > 0 && postorder(source).some(isParameter)) return undefined;
    const isFixed = frame.unit.scope.atFileLevel && this.#prototypes.length === 0;
    const length = isFixed ? this.#evaluator.constant(source, "this length") : settled(this.#evaluator.value(source));
    if (length.constant !== undefined) {
      if (length.constant < 0) frame.tokens.invalid("the length of an array cannot be negative", first, last);
      return Number(length.constant);
    }
    if (this.#prototypes.length > 0) return undefined;
    const name = frame.hidden("length");
    // Where the length is a variable, it is the variable that the check should refine.
    const isVariable = length.expr.tag === "Var";
    const checked = isVariable ? { ...length.expr } : reading(name, length.type).expr;
    const check = value(VOID, frame.tokens.node("Index", [node("Const", 0), checked], first, last), Effect.Observable);
    frame.lengths.push(isVariable ? after(check, assigning(name, length)) : after(assigning(name, length), check));
    return name;
  }

  /** The parameters of a function's declarator. `(void)` has none. */
  parametersOf({ parameters }: Parameters): readonly Typed[] {
    if (parameters.length !== 1) return parameters;
    const [{ specifiers, declarator }] = parameters;
    const isBare = declarator.name === null && declarator.derivations.length === 0 &&
      specifiers.every(({ kind }) => kind === "type" || kind === "alias");
    return isBare && this.specified(specifiers).type === VOID ? [] : parameters;
  }

  #functionType(result: Type, derivation: Parameters): FunctionType {
    const isPrototype = derivation.parameters.some(({ specifiers }) => specifiers.length > 0);
    const parameters = isPrototype ? this.prototype(this.parametersOf(derivation)) : [];
    return { kind: "function", result, parameters, isPrototype, isVariadic: derivation.isVariadic };
  }

  /** The types of parameters, as callers see them. */
  prototype(parameters: readonly Typed[]): Type[] {
    const names = new Set<string>();
    this.#prototypes.push(names);
    try {
      return parameters.map((parameter) => {
        const { type } = this.parameter(parameter);
        if (type === VOID) this.#frame.tokens.invalid("a parameter cannot be `void`", parameter.first);
        if (parameter.declarator.name !== null) names.add(this.#frame.tokens.texts[parameter.declarator.name]);
        return type;
      });
    } finally {
      this.#prototypes.pop();
    }
  }

  /** The type of a parameter, which is a pointer where an array or a function is written. */
  parameter({ specifiers, declarator }: Typed): Qualified {
    const [own, ...rest] = declarator.derivations;
    const derivations = own?.kind === "array" ? [{ ...own, length: null }, ...rest] : declarator.derivations;
    const meaning = this.declared(this.specified(specifiers), { ...declarator, derivations });
    if (own?.kind === "array" && own.length && this.#prototypes.length === 0) {
      const length = this.#evaluator.value(own.length);
      if (length.effect === Effect.Changes) this.#frame.lengths.push(length);
    }
    const { type } = meaning;
    if (type.kind === "array") return unqualified(pointerTo({ ...meaning, type: type.element }));
    return type.kind === "function" ? unqualified(pointerTo(type)) : meaning;
  }

  /** The type that a type name stands for. */
  typeOf({ specifiers, declarator }: Typed): Qualified {
    return this.declared(this.specified(specifiers), declarator);
  }

  /** The type in a cast, a `sizeof` or the like. It is read once, however often it is asked for. */
  written(part: Expression): Written {
    if (!this.#written.has(part)) {
      const { lengths } = this.#frame;
      const mark = lengths.length;
      this.#written.set(part, { meaning: this.typeOf(part.type!), lengths: inTurn(lengths.splice(mark)) });
    }
    return this.#written.get(part)!;
  }
}
