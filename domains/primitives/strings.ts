/** Strings. An abstract one is a small set of them. */
import { type AbstractContext, AbstractInteger, type BaseType, type Primitive, type Signature } from "../../lib/mod.ts";
import { lift } from "./constants.ts";
import { decided, integerResult, isLike, readyMade, truthResult } from "./fitting.ts";

/** Some strings, sorted, or any. */
export type AbstractString = readonly string[] | "any";

/** A larger set is taken for any string. */
const MOST_STRINGS = 8;
/** So is a longer string, since doubling one in a loop would soon fill the memory. */
const LONGEST = 1000;

/** A program's symbols are mostly those that it spells, so many more are kept apart. */
const MOST_SYMBOLS = 64;

function leq(a: AbstractString, b: AbstractString): boolean {
  if (a === "any" || b === "any") return b === "any";
  let at = 0;
  return a.every((each) => (at = b.indexOf(each, at)) >= 0);
}

function joinUpTo(most: number): (a: AbstractString, b: AbstractString) => AbstractString {
  return (a, b) => {
    if (leq(b, a)) return a;
    const all = a === "any" || b === "any" ? undefined : [...new Set([...a, ...b])].sort();
    return all === undefined || all.length > most ? "any" : all;
  };
}

/** Strings of Unicode code points. A program gives each as a string, or as a bare name. */
export const strings: BaseType<string, AbstractString> = {
  top: "any",
  leq,
  join: joinUpTo(MOST_STRINGS),
  widen: joinUpTo(MOST_STRINGS),
  abstract: (text) => text.length > LONGEST ? "any" : [text],
  contains: (abstract, text) => abstract === "any" || abstract.includes(text),
  constants: (abstract) => abstract === "any" ? undefined : abstract,
  show: (text) => JSON.stringify(text),
  describe(abstract) {
    const texts = abstract === "any" ? ["⊤"] : abstract.map((each) => JSON.stringify(each));
    return { reachable: true, text: texts.length === 1 ? texts[0] : `{${texts.join(", ")}}` };
  },
  load: (raw) => typeof raw === "string" ? raw : undefined,
  generate: (random) => random.pick(["", "a", "b", "ab", "é𝄞"]),
};

/** Strings that serve as names, as Lisp's symbols do. Every primitive on strings takes them. */
export const symbols: BaseType<string, AbstractString> = {
  ...strings,
  join: joinUpTo(MOST_SYMBOLS),
  widen: joinUpTo(MOST_SYMBOLS),
};

function requireStrings(signature: Signature, count: number): void {
  const { parameters } = signature;
  if (parameters.length === count && parameters.every((sort) => isLike(signature, sort, strings))) return;
  signature.misfit(count === 1 ? "one argument, a string" : `${count} arguments, strings`);
}

/** `(string, string) -> string`. */
export function concatenate(signature: Signature): Primitive {
  requireStrings(signature, 2);
  if (!isLike(signature, signature.result, strings)) signature.misfit("a string as its result");
  const { abstract } = lift((a: string, b: string) => a + b)(signature);
  return readyMade({
    concrete: (a: string, b: string, context: { giveUp(): undefined }) =>
      a.length + b.length > 2 ** 24 ? context.giveUp() : a + b,
    abstract,
  });
}

/** `(string, string) ->` truth: whether they are equal. */
export function sameString(signature: Signature): Primitive {
  requireStrings(signature, 2);
  const result = truthResult(signature);
  return readyMade({
    concrete: (a: string, b: string) => result.concrete(a === b),
    abstract(a: AbstractString, b: AbstractString, context: AbstractContext): unknown {
      if (a === "any" || b === "any") return decided(result, true, true, context);
      const mayHold = a.some((each) => b.includes(each));
      return decided(result, mayHold, !mayHold || a.length + b.length > 2, context);
    },
  });
}

/** `string -> int`: the number of code points. */
export function stringLength(signature: Signature): Primitive {
  requireStrings(signature, 1);
  const result = integerResult(signature);
  const lengthOf = (text: string): number => [...text].length;
  return readyMade({
    concrete: (text: string) => result(lengthOf(text)),
    abstract(texts: AbstractString): unknown {
      const lengths = texts === "any" ? [0, Infinity] : texts.map(lengthOf);
      return result(AbstractInteger.within({ low: Math.min(...lengths), high: Math.max(...lengths) }));
    },
  });
}
