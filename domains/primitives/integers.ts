import { AbstractInteger, type BaseType, exact, type Integer } from "../../lib/mod.ts";
import { showInterval } from "../numeric/interval.ts";
import { numeric, ranges } from "./numeric.ts";
import { literals, smallInteger } from "./tokens.ts";

/** A wider range is not listed. */
const MOST_CONSTANTS = 16;

/** Exact integers. Abstractly, an expression over the symbols of the path, or else an interval. */
export const integers: BaseType<Integer, AbstractInteger> = {
  ...ranges,
  numeric,
  abstract: AbstractInteger.of,
  contains: (abstract, value) => abstract.admits(value),
  constants({ bounds: { low, high } }) {
    const count = low === -Infinity || high === Infinity ? Infinity : exact.subtract(exact.add(high, 1), low);
    return count > MOST_CONSTANTS ? undefined : Array.from({ length: Number(count) }, (_, i) => exact.add(low, i));
  },
  show: String,
  describe: ({ bounds }) => ({ reachable: true, text: showInterval(bounds) }),
  load: literals.load,
  generate: (random) =>
    random.below(8) < 7
      ? smallInteger(random, random.pick([1, 3, 10]))
      : exact.multiply(smallInteger(random, 2 ** 29), 2 ** 30 + 1),
  detach: (value) => value.detached(),
};

const TRUTHS = new Map<unknown, Integer>([["false", 0], [false, 0], ["true", 1], [true, 1]]);

/** Booleans, as the integers 0 and 1: every primitive on integers takes them, and they carry the test that made them. */
export const booleans: BaseType<Integer, AbstractInteger> = {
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
