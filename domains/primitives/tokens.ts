/** Unspecified types whose values come from the program's text: names, literals, operators. */
import { type BaseType, exact, type Integer, type Name, type Random } from "../../lib/mod.ts";

/** The ⊤ of a flat lattice: any token. */
export const ANY_TOKEN: unique symbol = Symbol("any token");

/** An abstract token: the token itself, or any. */
export type Token<T> = T | typeof ANY_TOKEN;

/** A flat lattice over values that `===` compares. */
export function tokens<T>(show: (value: T) => string = String): BaseType<T, Token<T>> {
  const join = (a: Token<T>, b: Token<T>): Token<T> => a === b ? a : ANY_TOKEN;
  return {
    top: ANY_TOKEN,
    leq: (a, b) => a === b || b === ANY_TOKEN,
    join,
    widen: join,
    abstract: (value) => value,
    contains: (abstract, value) => abstract === value || abstract === ANY_TOKEN,
    constants: (abstract) => abstract === ANY_TOKEN ? undefined : [abstract],
    show: (value) => show(value),
    describe: (abstract) => ({ reachable: true, text: abstract === ANY_TOKEN ? "⊤" : show(abstract) }),
    exact: true,
  };
}

/** Identifiers. A parser gives each as a string, or as a `Name` of its own making. */
export const names: BaseType<Name, Token<Name>> = {
  ...tokens<Name>((name) => name.text),
  load: (raw, loading) =>
    typeof raw === "string"
      ? loading.name(raw)
      : typeof raw === "object" && raw && "index" in raw
      ? raw as Name
      : undefined,
  generate: (random, program) => program.names.length > 0 ? random.pick(program.names) : { index: 0, text: "x" },
  key: (name) => name === ANY_TOKEN ? -1 : name.index,
};

/** An integer from `-most` to `most`. A lower choice gives one nearer to zero, so that counterexamples shrink. */
export function smallInteger(random: Random, most: number): number {
  const choice = random.below(2 * most + 1);
  return choice % 2 === 1 ? (choice + 1) / 2 : 0 - choice / 2;
}

/** Integer literals. */
export const literals: BaseType<Integer, Token<Integer>> = {
  ...tokens<Integer>(),
  load(raw, loading) {
    if (typeof raw !== "bigint" && !Number.isSafeInteger(raw)) return undefined;
    const value = exact.integer(raw as Integer);
    loading.constant(value);
    return value;
  },
  generate: (random) => smallInteger(random, 6),
};
