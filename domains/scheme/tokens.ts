/** What a program holds beside its tree: constants, the headers of procedures, and the host's pure functions. */
import { type BaseType, exact, type Integer, type Name, type Program, UNIT } from "../../lib/mod.ts";
import { literals, type Token, tokens } from "../primitives/core.ts";
import type { Numeral } from "./numerals.ts";

/** A value that needs no heap, by its constructor in the semantics. */
export type Constant =
  | Numeral
  | { readonly tag: "Char"; readonly payload: number }
  | { readonly tag: "String" | "Symbol"; readonly payload: string }
  | { readonly tag: "Nil" | "False" | "True" | "Void"; readonly payload: typeof UNIT };

export const NIL: Constant = { tag: "Nil", payload: UNIT };
export const FALSE: Constant = { tag: "False", payload: UNIT };
export const TRUE: Constant = { tag: "True", payload: UNIT };
export const VOID: Constant = { tag: "Void", payload: UNIT };

export function integer(payload: Integer): Constant {
  return { tag: "Int", payload };
}

/** In a Skel term, a constant is an integer. */
export const constants: BaseType<Constant, Token<Constant>> = {
  ...tokens<Constant>(({ tag, payload }) => payload === UNIT ? tag : `${tag} ${payload}`),
  load(raw, loading) {
    const isWhole = typeof raw === "bigint" || Number.isSafeInteger(raw);
    const constant = isWhole ? integer(exact.integer(raw as Integer)) : raw as Constant;
    if (constant.tag === "Int") loading.constant(constant.payload);
    return constant.payload === undefined ? undefined : constant;
  },
  generate: (random) => random.pick([NIL, FALSE, TRUE, integer(random.below(9) - 3), { tag: "Symbol", payload: "a" }]),
};

/** Unlike the program's own integers, they make no thresholds. */
export const ordinals: BaseType<Integer, Token<Integer>> = {
  ...literals,
  load: (raw) => Number.isSafeInteger(raw) ? raw as number : undefined,
};

/** The kinds of the errors that the reader and the library raise. */
export const FAULTS: readonly string[] = [
  "error",
  "unbound-variable",
  "out-of-range",
  "not-a-list",
  "not-a-number",
  "not-an-integer",
  "not-a-string",
];

export const faults: BaseType<string, Token<string>> = {
  ...tokens<string>(),
  load: (raw) => FAULTS.find((kind) => kind === raw),
  generate: (random) => random.pick(FAULTS),
};

/** What a `Lambda` says of its procedure. */
export interface Header {
  /** The variable that it is directly bound to, if any. */
  readonly name?: string;
  /** Its first parameter, or `()`. */
  readonly parameter: string;
  readonly free: readonly Name[];
  /** Present in the library: whether it is the built-in procedure `name`, or only a part of that. */
  readonly builtIn?: "whole" | "part";
}

/** In a Skel term, a header is the tuple of the free variables. */
export const headers: BaseType<Header, Token<Header>> = {
  ...tokens<Header>(({ name, parameter }) => name ?? `λ${parameter}`),
  load(raw, loading): Header | undefined {
    if (typeof raw === "object" && raw !== null && "free" in raw) return raw as Header;
    const free = [raw].flat();
    return free.every((name) => typeof name === "string") ? { parameter: "", free: free.map(loading.name) } : undefined;
  },
};

const NO_HEADER: Header = { parameter: "()", free: [] };

/** The header of the `Lambda` at a point. */
export function headerAt(program: Program, point: number): Header {
  const first = (program.nodes[point]?.payload as (Partial<Header> | undefined)[] | undefined)?.[0];
  return first?.free === undefined ? NO_HEADER : first as Header;
}

/** The name of the procedure at a point, or `λx` if it has none. */
export function procedureName(program: Program, point: number): string {
  const { name, parameter } = headerAt(program, point);
  return name ?? `λ${parameter}`;
}

/** A change of case that keeps a character one character. */
function recased(change: (text: string) => string): (code: number) => number {
  return (code) => {
    const [first, second] = change(String.fromCodePoint(code));
    return second === undefined ? first.codePointAt(0)! : code;
  };
}

/** Each class of characters, with the character that stands for it. Those of letters are the greatest. */
const CATEGORIES = [[/\p{Lu}/u, "A"], [/\p{Ll}/u, "a"], [/\p{L}/u, "x"], [/\p{Nd}/u, "0"], [
  /\p{White_Space}/u,
  " ",
]] as const;

/** The pure functions, by the constructor that applies them and then by their names in the library. */
export const FUNCTIONS: Readonly<Record<string, Readonly<Record<string, (...args: never[]) => unknown>>>> = {
  OnFloat: {
    exp: Math.exp,
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    "%log": Math.log,
    "%asin": Math.asin,
    "%acos": Math.acos,
    "%atan": Math.atan,
    "%sqrt": Math.sqrt,
    "%floor": Math.floor,
    "%round": (x: number) => Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x),
  },
  OnFloats: { "%atan2": Math.atan2, "%power": Math.pow },
  OnChar: {
    "char-upcase": recased((text) => text.toUpperCase()),
    "char-downcase": recased((text) => text.toLowerCase()),
    "%category": (code: number) =>
      (CATEGORIES.find(([pattern]) => pattern.test(String.fromCodePoint(code)))?.[1] ?? ".").charCodeAt(0),
  },
  OnString: {
    "string-upcase": (text: string) => text.toUpperCase(),
    "string-downcase": (text: string) => text.toLowerCase(),
  },
};

const FUNCTION_NAMES = Object.values(FUNCTIONS).flatMap((table) => Object.keys(table));

/** A program holds each function by its name. */
export const functions: BaseType<string, Token<string>> = {
  ...tokens<string>(),
  load: (raw) => FUNCTION_NAMES.find((name) => name === raw),
  generate: (random) => random.pick(FUNCTION_NAMES),
};
