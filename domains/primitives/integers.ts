import { exact, type Integer, type Leaf } from "../../lib/mod.ts";
import { EVERYTHING, includes, intervals, isWithin, showInterval } from "../numeric/interval.ts";
import { AbstractInteger, Guard } from "./symbolic.ts";
import { literals, smallInteger } from "./tokens.ts";

/** Exact integers. Abstractly, an expression over the store that it was read from, or else an interval. */
export const integers: Leaf<Integer, AbstractInteger> = {
  top: AbstractInteger.within(EVERYTHING),
  leq: (a, b) => isWithin(a.bounds, b.bounds),
  join: (a, b) => AbstractInteger.within(intervals.join(a.bounds, b.bounds)),
  widen: (previous, next, limits) => AbstractInteger.within(intervals.widen(previous.bounds, next.bounds, limits)),
  abstract: AbstractInteger.of,
  contains: (abstract, value) => includes(abstract.bounds, value),
  show: String,
  describe: ({ bounds }) => ({ reachable: true, text: showInterval(bounds) }),
  load: literals.load,
  generate: (random) =>
    random.below(8) < 7
      ? smallInteger(random, random.pick([1, 3, 10]))
      : exact.multiply(smallInteger(random, 2 ** 29), 2 ** 30 + 1),
  forget: (value) => value.untied(),
  refine(value, claim) {
    if (value.store === undefined || !(claim instanceof Guard)) return value;
    const store = value.store.refine(claim);
    return store === value.store ? value : store && new AbstractInteger(value.expression, store, value.size);
  },
};

const TRUTHS = new Map<unknown, Integer>([["false", 0], [false, 0], ["true", 1], [true, 1]]);

/** Booleans, as the integers 0 and 1: every primitive on integers takes them, and they carry the test that made them. */
export const booleans: Leaf<Integer, AbstractInteger> = {
  ...integers,
  show: (value) => String(value !== 0),
  describe: ({ bounds: { low, high } }) => ({
    reachable: true,
    text: low === high ? String(low !== 0) : "{false, true}",
  }),
  load: (raw) => TRUTHS.get(raw),
  generate: (random) => random.below(2),
  enumerate: () => [0, 1],
};
