import type { Fact } from "../values/fact.ts";
import type { Choices, Halt } from "./signal.ts";
import type { UNIT, Variant } from "../model/value.ts";
import { isUnit, showSort, type Sort } from "../model/sort.ts";
import type { AbstractContext, ConcreteContext } from "../values/context.ts";
import type { Primitive, Signature, ValueItem } from "./instantiation.ts";
import type { BaseType } from "../values/base_type.ts";

/** What a hand-written primitive expects of an argument or of its result: a base type, a class of them, a variant or `()`. */
export type Shape = BaseType | (abstract new (...args: never[]) => BaseType) | "variant" | "()";

/** The concrete values of a shape. */
export type ConcreteOf<S> = S extends "()" ? typeof UNIT
  : S extends "variant" ? Variant
  : S extends abstract new (...args: never[]) => infer L ? ConcreteOf<L>
  : S extends { show(value: infer C, ...rest: never[]): string } ? C
  : never;

/** The abstract values of a shape. */
export type AbstractOf<S> = S extends "()" ? typeof UNIT | Fact
  : S extends "variant" ? Variant
  : S extends abstract new (...args: never[]) => infer L ? AbstractOf<L>
  : S extends { readonly top: infer A } ? A
  : never;

/** A `Primitive` whose arguments have the shapes `P`, and whose result has the shape `R`. */
export interface Sides<P extends readonly Shape[], R extends Shape> {
  /** Gives the one result, `undefined` for none, `Choices` for several, or a `Halt`. */
  readonly concrete: (
    ...args: [...{ [I in keyof P]: ConcreteOf<P[I]> }, context: ConcreteContext]
  ) => ConcreteOf<R> | Choices<ConcreteOf<R>> | Halt | undefined;
  /** Gives a value that contains every concrete result; `undefined` if there is none. */
  readonly abstract: (
    ...args: [...{ [I in keyof P]: AbstractOf<P[I]> }, context: AbstractContext]
  ) => AbstractOf<R> | undefined;
}

function fits(signature: Signature, sort: Sort, shape: Shape): boolean {
  if (typeof shape === "string") return shape === "()" ? isUnit(sort) : sort.kind === "variant";
  const type = signature.baseType(sort);
  return typeof shape === "function" ? type instanceof shape : type?.leq === shape.leq;
}

/**
 * A hand-written primitive. TypeScript infers the types of both sides from the shapes, and the shapes are checked
 * against the semantics when the language is loaded. A type also fits a copy of itself that keeps its `leq`.
 *
 * @example
 * ```ts
 * import { primitive, ready } from "@marrow/marrow";
 *
 * const either = primitive([ready.integers, ready.integers], ready.integers, {
 *   concrete: (a, b) => a === 0 ? b : a,
 *   abstract: (a, b) => ready.integers.join(a, b),
 * });
 * ```
 */
export function primitive<const P extends readonly Shape[], const R extends Shape>(
  parameters: P,
  result: R,
  sides: NoInfer<Sides<P, R>>,
): ValueItem {
  return (signature) => {
    const { length } = parameters;
    if (signature.parameters.length !== length) signature.misfit(`${length} argument${length === 1 ? "" : "s"}`);
    const shapes = [...parameters, result];
    for (const [i, sort] of [...signature.parameters, signature.result].entries()) {
      if (fits(signature, sort, shapes[i])) continue;
      signature.misfit(`another type than ${showSort(sort)} as ${i < length ? `argument ${i + 1}` : "its result"}`);
    }
    return sides as unknown as Primitive;
  };
}

/** What the engine may take for granted about the abstract side of a primitive. */
export interface Promises {
  /**
   * It keeps no argument but in its result, and none inside a type that is no `Container`. It is then given the path
   * and the path's own integers, and not copies, which is faster and lets it write to a container in place. What it
   * has written over is gone, so it must use each container once.
   */
  readonly onPath?: boolean;
  /** With `onPath`: a range that it gives is stored before it is used twice, so it needs no symbol until then. */
  readonly usedOnce?: boolean;
  /** It never reports that an assertion fails. */
  readonly neverFails?: boolean;
}

/** The same sides, with promises. These belong to the abstract function, so one that wraps it makes none. */
export function promising<S extends { readonly abstract: object }>(promises: Promises, sides: S): S {
  Object.assign(sides.abstract, { promises: { ...promisesOf(sides), ...promises } });
  return sides;
}

/** The same sides, with the promise `onPath`. */
export function onPath<S extends { readonly abstract: object }>(sides: S): S {
  return promising({ onPath: true }, sides);
}

/** What was promised of a primitive. */
export function promisesOf({ abstract }: { readonly abstract: object }): Promises {
  return (abstract as { promises?: Promises }).promises ?? {};
}
