import { type ChoiceOptions, Choices, exact, type Integer, type Sampling } from "../../lib/mod.ts";
import { includes, type Interval } from "../numeric/interval.ts";

/** Backtracking searches through a range up to this size. */
const SEARCHABLE = 1 << 16;

function nearestZero({ low, high }: Interval): Integer {
  return low > 0 ? low : high < 0 ? high : 0;
}

/** The members of a range, outward from `start`. */
function* outward(range: Interval, start: Integer): Generator<Integer> {
  yield start;
  for (let distance = 1;; distance++) {
    const members = [exact.add(start, distance), exact.subtract(start, distance)].filter((each) =>
      includes(range, each)
    );
    if (members.length === 0) return;
    yield* members;
  }
}

/**
 * Favours what makes programs turn: zero, small values, the program's own literals, the ends of the range, and the
 * latest input, give or take a literal.
 */
function sample(range: Interval, { random, spread, constants }: Sampling, latest: unknown): Integer {
  const { low, high } = range;
  const isFinite = low !== -Infinity && high !== Infinity;
  if (isFinite && exact.subtract(high, low) <= SEARCHABLE && random.fraction() < 0.75) return random.between(low, high);
  const near = (centre: Integer, reach: number): Integer => exact.add(centre, random.below(2 * reach + 1) - reach);
  const centre = nearestZero(range);
  if (random.fraction() < 0.45 * (1 - spread) ** 2 + 0.005) return centre;

  function candidate(kind: number): Integer {
    const end = kind === 0 ? low : high;
    if (kind < 2 && end !== Infinity && end !== -Infinity && random.fraction() < spread) return near(end, 1);
    if (kind < 4 && constants.length > 0) return near(random.pick(constants), 2);
    if (kind === 4 && (typeof latest === "number" || typeof latest === "bigint") && constants.length > 0) {
      return exact.add(latest, exact.multiply(random.below(3) - 1, random.pick(constants)));
    }
    return near(centre, Math.ceil(2 ** (1 + 12 * spread * random.fraction() ** 2)));
  }

  for (;;) {
    const value = candidate(random.below(8));
    if (includes(range, value)) return value;
  }
}

/** The integers of a range, as a lazy set of results that starts from `first`: by default, the nearest to zero. */
export function integersIn(
  range: Interval,
  input?: ChoiceOptions<Integer>["input"],
  first: Integer = nearestZero(range),
): Choices<Integer> {
  const open = range.low === -Infinity || range.high === Infinity || exact.subtract(range.high, range.low) > SEARCHABLE;
  return new Choices(() => outward(range, first), {
    sample: (sampling, latest) => sample(range, sampling, latest),
    open,
    input,
  });
}
