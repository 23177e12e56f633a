/** Fits ready-made primitives to the types that a semantics gives them. */
import {
  type AbstractContext,
  AbstractInteger,
  type BaseType,
  type Case,
  type Integer,
  isUnit,
  type Primitive,
  promising,
  type Resolver,
  type Signature,
  type Sort,
  type StateView,
  UNIT,
  Variant,
} from "../../lib/mod.ts";
import { compare, type Comparison, constant, negate } from "../numeric/expression.ts";
import { integers } from "./integers.ts";
import { assuming, integerOver } from "./expressions.ts";
import { ANY_TOKEN, literals, type Token } from "./tokens.ts";

/** Whether a sort is instantiated by `model`, or by a copy of it that shares its order. */
export function isLike<C, A>(resolver: Resolver, sort: Sort, model: BaseType<C, A>): boolean {
  return resolver.baseType(sort)?.leq === model.leq;
}

/** The constructor of a variant such as `Int int | Bool bool` that holds its integers. */
export function integerCase(resolver: Resolver, sort: Sort): Case | undefined {
  const cases = sort.kind === "variant" ? sort.cases.filter(({ payload }) => isLike(resolver, payload, integers)) : [];
  return cases.find(({ payload }) => resolver.baseType(payload)?.enumerate === undefined);
}

function same<T>(value: T): T {
  return value;
}

/** Literals below this are abstracted once. */
const SMALL_LITERALS = 1024;

function literalReader(): (literal: Token<Integer>) => AbstractInteger {
  const small = new Array<AbstractInteger | undefined>(SMALL_LITERALS).fill(undefined);
  return (literal) => {
    if (typeof literal === "number" && literal >= 0 && literal < SMALL_LITERALS) {
      return small[literal] ??= AbstractInteger.of(literal);
    }
    return literal === ANY_TOKEN ? integers.top : AbstractInteger.of(literal);
  };
}

/** For each of `count` arguments, integers or literals, the function that reads it as an abstract integer. */
export function integerArguments(signature: Signature, count: number): ((value: never) => AbstractInteger)[] {
  const { parameters } = signature;
  const expected = count === 1 ? "one argument, an integer or a literal" : `${count} arguments, integers or literals`;
  if (parameters.length !== count) signature.misfit(expected);
  return parameters.map((sort) =>
    isLike(signature, sort, integers)
      ? same
      : isLike(signature, sort, literals)
      ? literalReader()
      : signature.misfit(expected)
  );
}

/** Makes the result, concrete or abstract, from an integer: the integer itself, or a constructor around it. */
export function integerResult(signature: Signature): (value: unknown) => unknown {
  if (isLike(signature, signature.result, integers)) return same;
  const { tag } = integerCase(signature, signature.result) ?? signature.misfit("an integer as its result");
  return (value) => value === undefined ? undefined : new Variant(tag, value);
}

/** Makes the result of a test. */
export interface TruthResult {
  concrete(holds: boolean): unknown;
  abstract(test: Comparison, view: StateView | undefined, size: number, context: AbstractContext): unknown;
}

const AS_INTEGER: TruthResult = { concrete: (holds) => holds ? 1 : 0, abstract: integerOver };

const AS_FILTER: TruthResult = {
  concrete: (holds) => holds ? UNIT : undefined,
  abstract(test, view, _size, context) {
    const failure = context.mayBeStuck && assuming(negate(test), view, context);
    if (failure !== undefined) context.mayBeStuck!(failure);
    return assuming(test, view, context);
  },
};

/** The tags of true and of false, if the sort is a variant such as `True | False`. */
export function truthTags({ kind, cases }: Sort): [yes: number, no: number] | undefined {
  const yes = cases.findIndex(({ name }) => ["true", "tt", "t", "yes"].includes(name.toLowerCase()));
  const fits = kind === "variant" && cases.length === 2 && yes >= 0 && cases.every(({ payload }) => isUnit(payload));
  return fits ? [yes, 1 - yes] : undefined;
}

function asVariant([yes, no]: [number, number]): TruthResult {
  const [truth, falsehood] = [new Variant(yes, UNIT), new Variant(no, UNIT)];
  return {
    concrete: (holds) => holds ? truth : falsehood,
    abstract(test, view, _size, context) {
      const first = assuming(yes === 0 ? test : negate(test), view, context);
      const second = assuming(yes === 0 ? negate(test) : test, view, context);
      const rest = second === undefined ? undefined : new Variant(1, second);
      return first === undefined ? rest : new Variant(0, first, -1, 0, rest ?? null);
    },
  };
}

function plainTruth(resolver: Resolver, sort: Sort): TruthResult | undefined {
  const tags = truthTags(sort);
  return isUnit(sort) ? AS_FILTER : isLike(resolver, sort, integers) ? AS_INTEGER : tags && asVariant(tags);
}

/** A test may give `()` or fail, or give an integer, a boolean, `True` or `False`, or a constructor around one. */
export function truthResult(signature: Signature): TruthResult {
  const { result } = signature;
  const plain = plainTruth(signature, result);
  if (plain !== undefined) return plain;
  const isBoolean = ({ payload }: Case): boolean =>
    truthTags(payload) !== undefined ||
    (isLike(signature, payload, integers) && signature.baseType(payload)?.enumerate !== undefined);
  const { tag, payload } = (result.kind === "variant" ? result.cases.find(isBoolean) : undefined) ??
    integerCase(signature, result) ?? signature.misfit("`()`, an integer or a boolean as its result");
  const inner = plainTruth(signature, payload)!;
  return {
    concrete: (holds) => new Variant(tag, inner.concrete(holds)),
    abstract(test, view, size, context) {
      const value = inner.abstract(test, view, size, context);
      return value === undefined ? undefined : new Variant(tag, value);
    },
  };
}

/** The result of a test of which only this is known: whether it may hold, and whether it may fail. */
export function decided(result: TruthResult, mayHold: boolean, mayFail: boolean, context: AbstractContext): unknown {
  if (!mayHold && !mayFail) return undefined;
  const { expression } = AbstractInteger.within({ low: mayFail ? 0 : 1, high: mayHold ? 1 : 0 });
  return result.abstract(compare("==", expression, constant(1)), undefined, 3, context);
}

/** The same sides, with the promises that most ready-made primitives keep. */
export function readyMade(sides: Primitive): Primitive {
  return promising({ onPath: true, reportsStuck: true, neverFails: true }, sides);
}

/** What a container holds: the type that `holding` names, or else its last type argument. */
export function contentsOf(resolver: Resolver, sort: Sort, holding: string | undefined): Sort {
  if (holding !== undefined) return resolver.sort(holding);
  return sort.args.at(-1) ?? resolver.misfit("a type argument, or the name of the type that it holds");
}

/** Finds the arguments of a primitive by their types. Each is found once. */
export class Parameters {
  readonly #signature: Signature;
  readonly #expected: string;
  readonly #left: Set<number>;

  /** `expected` describes the arguments, for a primitive that does not fit. */
  constructor(signature: Signature, expected: string) {
    this.#signature = signature;
    this.#expected = expected;
    this.#left = new Set(signature.parameters.keys());
  }

  /** The position of the last that passes a test; -1 if none does. */
  last(test: (sort: Sort) => boolean): number {
    const at = [...this.#left].findLast((i) => test(this.#signature.parameters[i])) ?? -1;
    this.#left.delete(at);
    return at;
  }

  /** The position of the first that passes a test. */
  required(test: (sort: Sort) => boolean): number {
    const at = [...this.#left].find((i) => test(this.#signature.parameters[i])) ??
      this.#signature.misfit(this.#expected);
    this.#left.delete(at);
    return at;
  }

  /** The position and the type of the first whose type is of a class. */
  typed<T>(kind: abstract new (...args: never[]) => T): [number, T] {
    const { baseType, parameters } = this.#signature;
    const at = this.required((sort) => baseType(sort) instanceof kind);
    return [at, baseType(parameters[at]) as T];
  }

  /** The position of the context, once all have been found. */
  end(isComplete = true): number {
    if (this.#left.size > 0 || !isComplete) this.#signature.misfit(this.#expected);
    return this.#signature.parameters.length;
  }
}
