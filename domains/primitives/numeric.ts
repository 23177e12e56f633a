/** What the ready-made integers and stores give the engine. */
import { AbstractInteger, type Lattice, type Numeric, type Settings } from "../../lib/mod.ts";
import { parseDomain } from "../numeric/catalogue.ts";
import type { NumericDomain } from "../numeric/domain.ts";
import { EVERYTHING, intervals, isWithin } from "../numeric/interval.ts";
import { lookahead } from "../numeric/lookahead.ts";
import { satisfies } from "../numeric/membership.ts";
import { recording } from "../numeric/recording.ts";

/** Integers, by their bounds alone. */
export const ranges: Lattice<AbstractInteger> = {
  top: AbstractInteger.within(EVERYTHING),
  leq: (a, b) => isWithin(a.bounds, b.bounds),
  join: (a, b) => AbstractInteger.within(intervals.join(a.bounds, b.bounds)),
  widen: (previous, next, limits) => AbstractInteger.within(intervals.widen(previous.bounds, next.bounds, limits)),
};

function domainFor({ domain, lookahead: looksAhead, records, note, work }: Settings): NumericDomain {
  const chosen = typeof domain === "string"
    ? parseDomain(domain, { onLoss: note, onWork: work })
    : typeof domain === "function"
    ? domain({ onLoss: note, onWork: work }) as NumericDomain
    : domain as NumericDomain;
  const piloted = looksAhead ? lookahead(chosen) : chosen;
  return records ? recording(piloted, { onWork: work }) : piloted;
}

/** The domain that the settings choose. */
export function numeric(settings: Settings): Numeric {
  const domain = domainFor(settings);
  return { domain, ranges, satisfies: (state, valuation) => satisfies(domain, state, valuation) };
}
