/** Abstract values that stand for just a few concrete ones, and the primitives that compute on those. */
import type { AbstractContext, Lifted, Primitive, Resolver, Signature, Sort } from "../../lib/mod.ts";
import { promising, Tuples, UNIT, Variant } from "../../lib/mod.ts";

/** More values than this are not listed. */
const MOST_LISTED = 64;

function product(lists: readonly (readonly unknown[] | undefined)[]): unknown[][] | undefined {
  let rows: unknown[][] = [[]];
  for (const list of lists) {
    if (list === undefined || rows.length * list.length > MOST_LISTED) return undefined;
    rows = rows.flatMap((row) => list.map((item) => [...row, item]));
  }
  return rows;
}

function flattened(lists: readonly (readonly unknown[] | undefined)[]): unknown[] | undefined {
  return lists.includes(undefined) ? undefined : lists.flatMap((list) => list!);
}

/** All that an abstract value stands for, if that is little. Recursive data and closures are never listed. */
export function constantsOf(resolver: Resolver, sort: Sort, value: unknown): readonly unknown[] | undefined {
  if (sort.kind === "leaf") return resolver.baseType(sort)!.constants?.(value);
  if (sort.kind === "tuple") {
    if (sort.items.length === 0) return [UNIT];
    const listed = (member: readonly unknown[]): unknown[] | undefined =>
      product(sort.items.map((item, i) => constantsOf(resolver, item, member[i])));
    return flattened(Tuples.membersOf(value).map(listed));
  }
  if (sort.kind === "function" || resolver.lattice(sort).traits.deep) return undefined;
  return flattened(
    (value as Variant).alternatives().map(({ tag, payload }) =>
      payload === undefined
        ? undefined
        : constantsOf(resolver, sort.cases[tag].payload, payload)?.map((each) => new Variant(tag, each))
    ),
  );
}

/** The join of some abstract values; `undefined` if there is none. */
export function joinAll(lattice: Lifted, values: readonly unknown[]): unknown {
  return values.length === 0 ? undefined : values.reduce((a, b) => lattice.join(a, b));
}

/**
 * A primitive from a pure function alone, which gives `undefined` where it has no result. Abstractly it is applied to
 * each choice of arguments, while there are few, and otherwise gives ⊤.
 *
 * @example
 * ```ts
 * import { ready } from "@marrow/marrow";
 *
 * const upper = ready.lift((text: string) => text.toUpperCase());
 * ```
 */
export function lift(pure: (...args: never[]) => unknown): (signature: Signature) => Primitive {
  return (signature) => {
    const { parameters } = signature;
    const lattice = signature.lattice(signature.result);
    const apply = (args: readonly unknown[]): unknown => pure(...args.slice(0, parameters.length) as never[]);
    return promising({ neverFails: true }, {
      concrete: (...args: unknown[]) => apply(args),
      abstract(...args: unknown[]): unknown {
        const context = args[parameters.length] as AbstractContext;
        const results = product(parameters.map((sort, i) => constantsOf(signature, sort, args[i])))?.map(apply);
        if (results === undefined) return lattice.top;
        if (results.includes(undefined)) context.mayBeStuck?.();
        return joinAll(lattice, results.flatMap((each) => each === undefined ? [] : [lattice.abstract(each, context)]));
      },
    });
  };
}
