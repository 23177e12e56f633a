/** How Scheme writes its values, concrete and abstract. */
import type {
  AbstractInteger,
  Description,
  Integer,
  Manner,
  Member,
  Program,
  Resolver,
  Sort,
  Variant,
} from "../../lib/mod.ts";
import { showInterval } from "../numeric/mod.ts";
import { inSourceOrder } from "../primitives/closures_addresses.ts";
import type { AbstractClosure, AbstractFloat, AbstractRational, AbstractString, Closure } from "../primitives/core.ts";
import type { Closures, counted, References } from "../primitives/core.ts";
import { type Numeral, writeFloat, writeNumeral } from "./numerals.ts";
import { headerAt, procedureName } from "./tokens.ts";

/** A cycle has no end, and sharing can make a text exponentially long, so it is cut after this many parts. */
const MOST_WRITTEN = 2_000_000;

/** The characters that have a name. Where two names share one, it is written by the first. */
export const CHARACTER_NAMES: ReadonlyMap<string, number> = new Map(
  Object.entries(
    { space: 32, newline: 10, tab: 9, return: 13, nul: 0, alarm: 7, backspace: 8, delete: 127, esc: 27, page: 12 },
  ).concat([["linefeed", 10], ["null", 0], ["rubout", 127], ["escape", 27], ["altmode", 27]]),
);

const ATOMS = new Map([["True", "#t"], ["False", "#f"], ["Nil", "()"], ["Void", "#<void>"]]);
const ESCAPES = new Map([["\n", "\\n"], ["\t", "\\t"], ["\r", "\\r"]]);

export const GREATEST_CODE_POINT = 0x10FFFF;

/** Whether an integer is the code of a character. Half of a surrogate pair is none. */
export function isCodePoint(code: Integer): boolean {
  return (code >= 0 && code < 0xD800) || (code > 0xDFFF && code <= GREATEST_CODE_POINT);
}

function writeCharacter(code: number): string {
  const name = [...CHARACTER_NAMES].find(([, named]) => named === code)?.[0];
  return `#\\${name ?? (code < 32 || !isCodePoint(code) ? `x${code.toString(16)}` : String.fromCodePoint(code))}`;
}

function writeString(text: string): string {
  return `"${text.replace(/["\\\n\t\r]/g, (special) => ESCAPES.get(special) ?? `\\${special}`)}"`;
}

/** The notation of the type `value`, in one instantiation. */
export class Notation implements Manner {
  /** A test must know which paths give `#f`. */
  readonly keepsApart = ["False"];
  readonly #resolver: Resolver;
  readonly #sort: Sort;

  constructor(resolver: Resolver, sort: Sort) {
    this.#resolver = resolver;
    this.#sort = sort;
  }

  /** As `write` prints a value or, if `isBare`, as `display` does. Its objects are as in the heap that was used last. */
  show(whole: Variant, program: Program, isBare = false): string {
    const { cases } = this.#sort;
    let text = "";
    /** What is left to write, last first. An array holds the tail of an open list. */
    const pending: (string | Variant | [Variant])[] = [whole];
    for (let count = 0; pending.length > 0; count++) {
      if (count >= MOST_WRITTEN) return `${text}…`;
      const next = pending.pop()!;
      if (typeof next === "string") {
        text += next;
        continue;
      }
      const isTail = Array.isArray(next), value = isTail ? next[0] : next, { name } = cases[value.tag];
      if (name === "Pair" && (value.payload as counted.Pointer).members.length === 2) {
        const [car, cdr] = (value.payload as counted.Pointer).members as Variant[];
        text += isTail ? " " : "(";
        pending.push([cdr], car);
      } else if (isTail) pending.push(...name === "Nil" ? [")"] : [")", value, " . "]);
      else if (name === "Vector") {
        const elements = (value.payload as [counted.Pointer])[0].members.slice(0, MOST_WRITTEN) as Variant[];
        text += "#(";
        pending.push(")");
        for (let i = elements.length - 1; i >= 0; i--) pending.push(elements[i], i > 0 ? " " : "");
        count += elements.length >> 1;
      } else text += this.#atom(name, value.payload, program, isBare);
    }
    return text;
  }

  /** As `{#f, [0, 9], pair@3:5, λx}`. */
  describe(alternatives: readonly Variant[], program: Program): Description {
    const payloads = new Map(alternatives.map(({ tag, payload }) => [this.#sort.cases[tag].name, payload]));
    const listed = [...ATOMS].filter(([name]) => payloads.has(name)).map(([, text]) => named("atom", text));
    for (const name of KINDS) if (payloads.has(name)) listed.push(...this.#members(name, payloads.get(name), program));
    const texts = listed.map(([, text]) => text), members = listed.map(([member]) => member);
    const closures = members.flatMap(({ kind, name }) => kind === "closure" ? [name!.slice(1)] : []);
    const isTop = alternatives.length === this.#sort.cases.length && payloads.get("Pair") === "any";
    if (isTop) return { reachable: true, text: "⊤" };
    return { reachable: true, text: texts.length === 1 ? texts[0] : `{${texts.join(", ")}}`, closures, members };
  }

  #atom(name: string, payload: unknown, program: Program, isBare: boolean): string {
    switch (name) {
      case "Int":
      case "Ratio":
      case "Float":
        return writeNumeral({ tag: name, payload } as Numeral);
      case "Char":
        return isBare && isCodePoint(payload as number)
          ? String.fromCodePoint(payload as number)
          : writeCharacter(payload as number);
      case "String":
      case "Symbol":
        return isBare || name === "Symbol" ? payload as string : writeString(payload as string);
      case "Procedure": {
        const closures = this.#resolver.baseType(this.#resolver.sort("clos")) as Closures;
        return `#<procedure ${procedureName(program, closures.functionOf((payload as Closure).parts, program))}>`;
      }
      default:
        return ATOMS.get(name) ?? `#<${name.toLowerCase()}>`;
    }
  }

  #members(name: string, payload: unknown, program: Program): Listed[] {
    const kind = name.toLowerCase();
    switch (name) {
      case "Int": {
        const { bounds } = payload as AbstractInteger;
        const end = (bound: unknown): string => `${bound}`.replace(/^Infinity/, "+oo").replace("Infinity", "oo");
        return [[{ kind: "integer", range: [end(bounds.low), end(bounds.high)] }, showInterval(bounds)]];
      }
      case "Ratio": {
        const ratio = payload as AbstractRational;
        return [named(kind, ratio === "any" ? undefined : writeNumeral({ tag: name, payload: ratio }))];
      }
      case "Float": {
        const { low, high, nan } = payload as AbstractFloat;
        if (nan) return [named(kind, low > high ? writeFloat(NaN) : undefined)];
        return [
          low === high && low !== 0
            ? named(kind, writeFloat(low))
            : [{ kind }, `[${writeFloat(low)}, ${writeFloat(high)}]`],
        ];
      }
      case "Char": {
        const { low, high } = (payload as AbstractInteger).bounds;
        const isOne = low === high && isCodePoint(low);
        return [named("character", isOne ? writeCharacter(Number(low)) : undefined)];
      }
      case "String":
      case "Symbol": {
        const texts = payload as AbstractString;
        return texts === "any"
          ? [named(kind)]
          : texts.map((text) => named(kind, name === "String" ? writeString(text) : `'${text}`));
      }
      case "Procedure":
        return procedures(payload as AbstractClosure, program);
      case "Continuation":
        return [named("atom", `#<${kind}>`)];
      default: {
        const pointers = this.#resolver.baseType(this.#resolver.sort("pointer")) as counted.Pointers;
        const pointer = (name === "Vector" ? (payload as unknown[])[0] : payload) as References;
        return pointers.placesOf(pointer, program)?.map((place) => named(kind, kind + place)) ?? [named(kind)];
      }
    }
  }
}

/** The constructors that are no atoms, in the order in which they are listed. */
const KINDS = [
  "Int",
  "Ratio",
  "Float",
  "Char",
  "String",
  "Symbol",
  "Pair",
  "Vector",
  "Cell",
  "Continuation",
  "Procedure",
];

/** A member of a description, with its text. */
type Listed = [Member, string];

/** One value of a kind or, with no name, any. */
function named(kind: string, name?: string): Listed {
  return name === undefined ? [{ kind }, `any ${kind}`] : [{ kind, name }, name];
}

function procedures({ functions }: AbstractClosure, program: Program): Listed[] {
  const points = functions === "any"
    ? program.pointsWith(["Lambda"])
    : inSourceOrder(functions).map(({ point }) => point);
  const headers = [...new Set(points)].map((point) => headerAt(program, point));
  const builtIns = new Set(headers.flatMap(({ builtIn, name }) => builtIn ? [name!] : []));
  const parameters = headers.flatMap(({ builtIn, parameter }) => builtIn ? [] : [parameter]);
  return [
    ...[...builtIns].sort().map((name) => named("built-in", name)),
    ...parameters.sort().map((parameter) => named("closure", `λ${parameter}`)),
  ];
}
