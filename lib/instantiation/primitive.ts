import type { Fact } from "../values/fact.ts";
import type { Choices, Halt } from "./signal.ts";
import type { UNIT, Variant } from "../model/value.ts";
import { isUnit, showSort, type Sort } from "../model/sort.ts";
import type { AbstractContext, ConcreteContext } from "../values/context.ts";
import type { Primitive, Resolver, Signature, TypeItem, ValueItem } from "./instantiation.ts";
import type { Tuples } from "../values/tuples.ts";
import type { BaseType } from "../values/base_type.ts";

/**
 * What a hand-written primitive expects of an argument or of its result: a base type, a class of them, or a function
 * that makes one; an array of shapes, for a tuple or a record; any variant; `()`; or any type at all.
 */
export type Shape =
  | BaseType
  | (abstract new (...args: never[]) => BaseType)
  | ((resolver: Resolver, sort: Sort) => BaseType)
  | readonly Shape[]
  | "variant"
  | "()"
  | "any";

/** The concrete values of a shape. */
export type ConcreteOf<S> = S extends "()" ? typeof UNIT
  : S extends "variant" ? Variant
  : S extends "any" ? unknown
  : S extends readonly [unknown, ...unknown[]] ? { readonly [I in keyof S]: ConcreteOf<S[I]> }
  : S extends abstract new (...args: never[]) => infer L ? ConcreteOf<L>
  : S extends (...args: never[]) => infer L ? ConcreteOf<L>
  : S extends { show(value: infer C, ...rest: never[]): string } ? C
  : never;

/** The abstract values of a shape. Those of a tuple are an array, or `Tuples` for several. */
export type AbstractOf<S> = S extends "()" ? typeof UNIT | Fact
  : S extends "variant" ? Variant
  : S extends "any" ? unknown
  : S extends readonly [unknown, ...unknown[]] ? { readonly [I in keyof S]: AbstractOf<S[I]> } | Tuples
  : S extends abstract new (...args: never[]) => infer L ? AbstractOf<L>
  : S extends (...args: never[]) => infer L ? AbstractOf<L>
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

function isTupleShape(shape: Shape): shape is readonly Shape[] {
  return Array.isArray(shape);
}

/** Of all functions, only a class has a prototype that cannot be replaced. */
function isClass(shape: object): shape is abstract new (...args: never[]) => BaseType {
  return Object.getOwnPropertyDescriptor(shape, "prototype")?.writable === false;
}

function fits(signature: Signature, sort: Sort, shape: Shape): boolean {
  if (typeof shape === "string") return shape === "any" || (shape === "()" ? isUnit(sort) : sort.kind === "variant");
  if (isTupleShape(shape)) {
    const isAsLong = sort.kind === "tuple" && sort.items.length === shape.length;
    return isAsLong && shape.every((item, i) => fits(signature, sort.items[i], item));
  }
  const type = signature.baseType(sort);
  if (type === undefined) return false;
  if (typeof shape !== "function") return type.leq === shape.leq;
  if (isClass(shape)) return type instanceof shape;
  return signature.typeItem(sort) === shape || type.leq === shape(signature, sort).leq;
}

/**
 * A hand-written primitive. TypeScript infers the types of both sides from the shapes, and the shapes are checked
 * against the semantics when the language is loaded. A type also fits a copy of itself that keeps its `leq`. Sides
 * that depend on the settings or on the declared type are given as a function of the `Signature`.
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
  sides: NoInfer<Sides<P, R> | ((signature: Signature) => Sides<P, R>)>,
): (signature: Signature) => Primitive {
  return (signature) => {
    const { length } = parameters;
    if (signature.parameters.length !== length) signature.misfit(`${length} argument${length === 1 ? "" : "s"}`);
    const shapes = [...parameters, result];
    for (const [i, sort] of [...signature.parameters, signature.result].entries()) {
      if (fits(signature, sort, shapes[i])) continue;
      signature.misfit(`another type than ${showSort(sort)} as ${i < length ? `argument ${i + 1}` : "its result"}`);
    }
    return (typeof sides === "function" ? sides(signature) : sides) as unknown as Primitive;
  };
}

/**
 * The same item, which is no surplus if the semantics does not declare it. A language that gains an item marks it so,
 * and its tables then still fit the copies that others made of its semantics.
 */
export function optional(item: ValueItem): ValueItem;
/** The same, for a type. */
export function optional(item: TypeItem): TypeItem;
export function optional(item: TypeItem | ValueItem): unknown {
  const make = (...args: never[]): unknown => typeof item === "function" ? Reflect.apply(item, undefined, args) : item;
  return Object.assign(make, { isOptional: true });
}
