/** The type `values`: the operands of one call, as a list. An abstract list has one abstract value for each. */
import type { BaseType, Resolver } from "../../../lib/mod.ts";
import { type AbstractValue, abstractValues, detached } from "./abstract_value.ts";
import type { Value } from "./data.ts";

export type Operands<T> = "none" | {
  readonly first: T;
  readonly rest: Operands<T>;
  /** Whether an abstract value in the list has a provenance. */
  readonly hasProvenance?: boolean;
};

export type AbstractOperands = Operands<AbstractValue> | "any";

export function operandsIn<T>(list: Operands<T>): T[] {
  const items: T[] = [];
  for (; list !== "none"; list = list.rest) items.push(list.first);
  return items;
}

function operandsOf<T>(items: readonly T[], tail: Operands<T> = "none"): Operands<T> {
  return items.reduceRight((rest: Operands<T>, first) => ({ first, rest }), tail);
}

/** Whether the two lists are as long, and `holds` at each position. */
function pairwise<A, B>(a: Operands<A>, b: Operands<B>, holds: (x: A, y: B) => boolean): boolean {
  for (; a !== "none" && b !== "none"; a = a.rest, b = b.rest) if (!holds(a.first, b.first)) return false;
  return a === b;
}

function leq(a: AbstractOperands, b: AbstractOperands): boolean {
  return b === "any" || (a !== "any" && pairwise(a, b, abstractValues.leq));
}

function merge(a: AbstractOperands, b: AbstractOperands, both: typeof abstractValues.join): AbstractOperands {
  const items: AbstractValue[] = [];
  return a !== "any" && b !== "any" && pairwise(a, b, (x, y) => items.push(both(x, y)) > 0) ? operandsOf(items) : "any";
}

export function operands(resolver: Resolver): BaseType<Operands<Value>, AbstractOperands> {
  const values = resolver.baseType(resolver.sort("value")) as BaseType<Value, AbstractValue>;
  return {
    top: "any",
    leq,
    join: (a, b) => merge(a, b, abstractValues.join),
    widen: (a, b, limits) => merge(a, b, (x, y) => abstractValues.widen(x, y, limits)),
    detach(list) {
      if (list === "any") return list;
      const items: AbstractValue[] = [];
      for (; list !== "none" && list.hasProvenance; list = list.rest) items.push(detached(list.first));
      return operandsOf(items, list);
    },
    abstract: (list, context) => operandsOf(operandsIn(list).map((value) => values.abstract(value, context))),
    contains: (abstract, list, context) =>
      abstract === "any" || pairwise(abstract, list, (x, y) => values.contains(x, y, context)),
    show: (list, program) => `(${operandsIn(list).map((value) => values.show(value, program)).join(" ")})`,
    describe: (list, program) => ({
      reachable: true,
      text: list === "any"
        ? "⊤"
        : `(${operandsIn(list).map((value) => values.describe(value, program).text).join(" ")})`,
    }),
    generate: (random, program) =>
      operandsOf(Array.from({ length: random.pick([0, 1, 1, 2, 2, 3]) }, () => values.generate!(random, program))),
  };
}

/** The abstract list with one more value in front. */
export function prepended(first: AbstractValue, rest: AbstractOperands): AbstractOperands {
  return rest === "any"
    ? rest
    : { first, rest, hasProvenance: first.provenance !== undefined || (rest !== "none" && rest.hasProvenance) };
}
