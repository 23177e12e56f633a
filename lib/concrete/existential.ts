import type { BaseType } from "../values/base_type.ts";
import { InputError } from "../model/input_error.ts";
import type { Program } from "../model/program.ts";
import { Random } from "../model/random.ts";
import type { Span } from "../model/source.ts";
import { UNIT, Variant } from "../model/value.ts";
import { showSort, type Sort, sortsWithin } from "../model/sort.ts";
import { Choices } from "../instantiation/signal.ts";

/** The values of `let p : t in ...`: all of a finite type, or else those of the instantiation's generators. */
export function anyValue(root: Sort, typeOf: (sort: Sort) => BaseType, program: Program, span?: Span): Choices {
  const sorts = [root, ...sortsWithin(root)];
  for (const sort of sorts) {
    const cause = sort.kind === "function"
      ? "is a function type"
      : sortsWithin(sort).has(sort)
      ? "is recursive"
      : sort.kind === "leaf" && !typeOf(sort).enumerate && !typeOf(sort).generate
      ? "is unspecified, and its instantiation has no `generate` or `enumerate`"
      : undefined;
    if (cause === undefined) continue;
    throw new InputError("run error", `cannot pick a value of ${showSort(root)}: ${showSort(sort)} ${cause}`, span);
  }

  function* tuples(items: readonly Sort[]): Generator<unknown[]> {
    if (items.length === 0) yield [];
    else for (const first of all(items[0])) for (const rest of tuples(items.slice(1))) yield [first, ...rest];
  }

  function* all(sort: Sort): Generator<unknown> {
    if (sort.kind === "leaf") yield* typeOf(sort).enumerate!(program);
    else if (sort.kind === "tuple") yield* sort.items.length === 0 ? [UNIT] : tuples(sort.items);
    else for (const { tag, payload } of sort.cases) for (const value of all(payload)) yield new Variant(tag, value);
  }

  function one(sort: Sort, random: Random): unknown {
    if (sort.kind === "leaf") return typeOf(sort).generate?.(random, program) ?? random.pick([...all(sort)]);
    if (sort.kind === "tuple") return sort.items.length === 0 ? UNIT : sort.items.map((item) => one(item, random));
    const { tag, payload } = random.pick(sort.cases);
    return new Variant(tag, one(payload, random));
  }

  function* endless(): Generator<unknown> {
    for (const random = new Random(0);;) yield one(root, random);
  }

  const open = sorts.some((sort) => sort.kind === "leaf" && !typeOf(sort).enumerate);
  return new Choices(open ? endless : () => all(root), { open, sample: ({ random }) => one(root, random) });
}
